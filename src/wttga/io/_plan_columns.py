"""The columns that a written plan adds, by which reading knows one again."""

from collections.abc import Sequence

SCHEDULE_COLUMNS = ("start", "finish", "tardiness", "cost")
# They come first, in a plan whose constraints were used. Plans of version 1 never have them.
SHOP_COLUMNS = ("setup", "wait")
# Version 3 puts it between those, where no user's column of that name can have stood before.
MACHINE_COLUMN = "machine"
INSTANCE_COLUMN = "instance"
SCHEDULE_SHEET, DOUBTS_SHEET, SETTINGS_SHEET = "Schedule", "Doubts", "Settings"


def added_columns(is_shop: bool, has_machines: bool) -> tuple[str, ...]:
    first = SHOP_COLUMNS * (is_shop or has_machines) + (MACHINE_COLUMN,) * has_machines
    return first + SCHEDULE_COLUMNS


def plan_columns(names: Sequence[str]) -> dict[str, int]:
    """Where ours stand in a header, by their plain names; empty if it is no plan's."""
    own = tuple(name.removeprefix("scheduled ") for name in names)
    for stop in range(len(own), 3, -1):
        for ours in (added_columns(True, True), added_columns(True, False), SCHEDULE_COLUMNS):
            if own[max(stop - len(ours), 0) : stop] == ours:
                return dict(zip(ours, range(stop - len(ours), stop), strict=True))
    return {}
