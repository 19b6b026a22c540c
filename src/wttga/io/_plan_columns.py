"""The columns that a written plan adds, by which reading knows one again."""

from collections.abc import Sequence

SCHEDULE_COLUMNS = ("start", "finish", "tardiness", "cost")
# They come first, in a plan whose constraints were used. Plans of version 1 never have them.
CONSTRAINT_COLUMNS = ("setup", "wait")
# Version 3 puts it between those, where no user's column of that name can have stood before.
MACHINE_COLUMN = "machine"
INSTANCE_COLUMN = "instance"
SCHEDULE_SHEET, DOUBTS_SHEET, SETTINGS_SHEET = "Schedule", "Doubts", "Settings"
UNUSED_SHEET, HELP_SHEET = "Not used", "Help"
_MARK = "scheduled "  # It stands before ours where the user has a column of that name.


def added_columns(has_constraints: bool, has_machines: bool) -> tuple[str, ...]:
    first = (
        CONSTRAINT_COLUMNS * (has_constraints or has_machines) + (MACHINE_COLUMN,) * has_machines
    )
    return first + SCHEDULE_COLUMNS


def plan_columns(names: Sequence[str]) -> dict[str, int]:
    """Find ours in a header, by their plain names, in any case and order. A plan has them all."""
    as_written = columns_as_written(names)
    folded = [name.strip().casefold() for name in names]
    found = {name: k for k, name in enumerate(folded)}
    found |= {name[len(_MARK) :]: k for k, name in enumerate(folded) if name.startswith(_MARK)}
    for ours in (added_columns(True, True), added_columns(True, False), SCHEDULE_COLUMNS):
        if found.keys() >= {*ours}:
            is_whole = len(as_written) >= min(len(ours), len(added_columns(True, False)))
            return as_written if is_whole else {name: found[name] for name in ours}
    return {}


def columns_as_written(names: Sequence[str]) -> dict[str, int]:
    own = tuple(name.removeprefix(_MARK) for name in names)
    for stop in range(len(own), 3, -1):
        for ours in (added_columns(True, True), added_columns(True, False), SCHEDULE_COLUMNS):
            if own[max(stop - len(ours), 0) : stop] == ours:
                return dict(zip(ours, range(stop - len(ours), stop), strict=True))
    return {}
