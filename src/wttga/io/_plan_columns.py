"""The columns that a written plan adds, by which reading knows one again."""

from collections.abc import Sequence

SCHEDULE_COLUMNS = ("start", "finish", "tardiness", "cost")
# They come first, in a plan whose constraints were used. Plans of version 1 never have them.
SHOP_COLUMNS = ("setup", "wait")
INSTANCE_COLUMN = "instance"


def plan_columns(names: Sequence[str]) -> dict[str, int]:
    """Where ours stand in a header, by their plain names; empty if it is no plan's."""
    own = tuple(name.removeprefix("scheduled ") for name in names)
    for stop in range(len(own), 3, -1):
        for ours in (SHOP_COLUMNS + SCHEDULE_COLUMNS, SCHEDULE_COLUMNS):
            if own[max(stop - len(ours), 0) : stop] == ours:
                return dict(zip(ours, range(stop - len(ours), stop), strict=True))
    return {}
