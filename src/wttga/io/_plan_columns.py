"""The columns that a written plan adds, by which reading knows one again."""

from collections.abc import Sequence

FORMAT_VERSION = 4
SCHEDULE_COLUMNS = ("start", "finish", "tardiness", "cost")
# They come first, in a plan whose constraints were used. Plans of version 1 never have them.
CONSTRAINT_COLUMNS = ("setup", "wait")
# Version 3 puts it between those, where no user's column of that name can have stood before.
MACHINE_COLUMN = "machine"
# Version 4 puts it before the cost, in a plan with hours by machine, deadlines, fees or --now.
SLACK_COLUMN = "slack"
# It stands before that in a plan with earliness weights, and has the slack that costs something.
EARLINESS_COLUMN = "earliness"
DURATION_COLUMNS = (*CONSTRAINT_COLUMNS, "tardiness", EARLINESS_COLUMN, SLACK_COLUMN)
INSTANCE_COLUMN = "instance"
SCHEDULE_SHEET, DOUBTS_SHEET, SETTINGS_SHEET = "Schedule", "Doubts", "Settings"
UNUSED_SHEET, HELP_SHEET, REASONS_SHEET = "Not used", "Help", "Late and changed"
_MARK = "scheduled "  # It stands before ours where the user has a column of that name.


def added_columns(
    has_constraints: bool, has_machines: bool, has_slack: bool, has_earliness: bool
) -> tuple[str, ...]:
    first = CONSTRAINT_COLUMNS * (has_constraints or has_machines or has_slack)
    *times, cost = SCHEDULE_COLUMNS
    times += [EARLINESS_COLUMN] * has_earliness + [SLACK_COLUMN] * has_slack
    return (*first, *[MACHINE_COLUMN] * has_machines, *times, cost)


_LAYOUTS = (
    *(
        added_columns(True, machines, *later)
        for later in ((True, True), (True, False), (False, False))
        for machines in (True, False)
    ),
    SCHEDULE_COLUMNS,
)


def plan_columns(names: Sequence[str]) -> dict[str, int]:
    """Find ours in a header, by their plain names, in any case and order. A plan has them all."""
    as_written = columns_as_written(names)
    folded = [name.strip().casefold() for name in names]
    found = {name: k for k, name in enumerate(folded)}
    found |= {name[len(_MARK) :]: k for k, name in enumerate(folded) if name.startswith(_MARK)}
    for ours in sorted(_LAYOUTS, key=len, reverse=True):
        if found.keys() >= {*ours}:
            is_whole = len(as_written) >= min(len(ours), len(CONSTRAINT_COLUMNS + SCHEDULE_COLUMNS))
            return as_written if is_whole else {name: found[name] for name in ours}
    return {}


def columns_as_written(names: Sequence[str]) -> dict[str, int]:
    own = tuple(name.removeprefix(_MARK) for name in names)
    for stop in range(len(own), 3, -1):
        for ours in _LAYOUTS:
            if own[max(stop - len(ours), 0) : stop] == ours:
                return dict(zip(ours, range(stop - len(ours), stop), strict=True))
    return {}
