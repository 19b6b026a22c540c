"""Plan a paint line's orders from a pandas frame, then plan again when a rush order arrives."""

import pandas as pd

import wttga

orders = pd.DataFrame(
    {
        "order": ["A", "B", "C", "D", "E", "F"],
        "colour": ["white", "black", "white", "red", "black", "red"],
        "duration": pd.to_timedelta([5, 9, 3, 7, 4, 6], unit="h"),
        "penalty": [2, 6, 1, 4, 3, 2],
        "due": pd.to_datetime([f"2027-03-0{day}" for day in (2, 3, 1, 2, 4, 5)]),
    }
)
colours = ["white", "red", "black"]
cleaning = pd.DataFrame([[0, 0.5, 0.5], [1.5, 0, 0.5], [2.5, 1, 0]], colours, colours)  # hours


def plan(orders, start, current_family):
    line = wttga.read(
        orders,
        start=start,
        calendar="mon-fri 08:00-16:00",
        unit="h",
        setups=cleaning,
        current=current_family,
    )
    result = line.solve()
    table = pd.DataFrame(line.table(result))
    print(table.to_string(index=False), f"cost {result.cost:g}\n", sep="\n")
    return table


first = plan(orders, "2027-03-01 08:00", "white")

# On Tuesday at nine a rush order comes in. Orders that have begun are not touched, and the line
# is then set up for the last of them.
now = pd.Timestamp("2027-03-02 09:00")
begun = first[first.start < now]
rush = ["rush", "red", pd.Timedelta(hours=2), 20, pd.Timestamp("2027-03-03")]
waiting = orders[~orders.order.isin(begun.order)].reset_index(drop=True)
waiting.loc[len(waiting)] = rush

second = plan(waiting, max(now, begun.finish.max()), begun.colour.iloc[-1])
assert second.set_index("order").tardiness["rush"] == 0
