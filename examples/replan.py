"""Plan the orders in a pandas frame, then plan again when a rush order arrives."""

import pandas as pd

import wttga

orders = pd.DataFrame(
    {"hours": [5, 12, 3, 7, 4, 9], "penalty": [2, 6, 1, 4, 3, 2], "due": [16, 24, 8, 16, 32, 32]},
    index=["A", "B", "C", "D", "E", "F"],
)
result = wttga.solve(orders.hours, orders.penalty, orders.due)
plan = orders.assign(finish=result.completion).iloc[result.sequence]
print(plan, f"cost {result.cost}\n", sep="\n")

# At hour 9 a rush order comes in. Orders that have begun are not touched.
now = 9
has_begun = plan.finish - plan.hours < now
rush = pd.DataFrame({"hours": [2], "penalty": [20], "due": [22]}, index=["rush"])
waiting = pd.concat([plan[~has_begun], rush])

# The rows are in the old order, with the rush order last: a good sequence to start from.
result = wttga.solve(
    waiting.hours,
    waiting.penalty,
    waiting.due,
    start=max(now, plan.finish[has_begun].max()),
    initial=range(len(waiting)),
)
print(
    waiting.assign(finish=result.completion).iloc[result.sequence], f"cost {result.cost}", sep="\n"
)
assert result.tardiness[-1] == 0
