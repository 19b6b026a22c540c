"""Read the values of the mapped columns, and make an instance of them, or one for each machine."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from wttga.io._cells import Cell, as_text
from wttga.io._errors import Doubt, Findings, ReadError, Remedy
from wttga.io._instance import Instance, Source
from wttga.io._plan_columns import MACHINE_COLUMN
from wttga.io._reading.building.assembly import Assembly
from wttga.io._reading.building.carried import carried_sheets
from wttga.io._reading.building.constraints import Arguments, labels_of, make_instance
from wttga.io._reading.building.old_plan import read_old_plan
from wttga.io._reading.building.predecessors import read_predecessors
from wttga.io._reading.fields import CONSTRAINTS, FIELDS, LABELS
from wttga.io._reading.grid import Column
from wttga.io._reading.inference.by_machine import StackedTimes, read_eligible, read_flags
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.inference.headers import OPTION
from wttga.io._reading.settings import Settings, parse_start
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.values.fields import Fields
from wttga.io._reading.values.priorities import as_weights
from wttga.io._reading.values.scale import TimeScale, zoned_among
from wttga.io._reading.values.timing import Times, read_times


@dataclass(frozen=True)
class Built:
    instances: list[Instance]  # There is one, or one for each machine of --by.
    jobs: list[Sequence[int]]  # These are each one's jobs, by their places in the mapped columns.
    scale: TimeScale
    findings: Findings


def build(found: ColumnMap, settings: Settings, sides: SideTables) -> Built:
    """The values are read once, so that those of all machines are read alike."""
    fields, machines = found.fields, found.machines
    own_columns = [one for k in found.by_machine.indexes for _, one in found.kept if one.index == k]
    times, written = _read_numbers(found, own_columns, settings, sides)
    arguments, notes = dict(times.arguments), list(times.findings)
    changes = arguments.pop("changes", [])
    had_setups = "setup" in found.plan and "setup" not in settings.columns
    if had_setups and not (sides.setups or "setup" in arguments):
        arguments |= _planned_setups(found.plan["setup"], times.scale, notes)
    spellings = dict(sides.setups.spellings if sides.setups else {})
    fixed = labels_of(fields["by"], "machine", {}) if "by" in fields else None
    if "family" in fields:
        arguments["family"] = labels_of(_cured("family", found), "family", spellings)
    if "after" in fields:
        arguments["precedence"], written[fields["after"]] = _precedence(found, fixed, notes)
    if own_columns and not found.by_machine.heading:
        arguments["eligible"] = read_flags(own_columns, found.ids)
    elif "eligible" in fields and machines:
        column = fields["eligible"]
        arguments["eligible"] = read_eligible(column, machines, found.ids, settings.ignores, notes)
    if "id" in fields and list(fields.values()).count(fields["id"]) == 1:
        written[fields["id"]] = found.ids
    columns = [(name, written.get(column, column.cells)) for name, column in found.kept]
    if "id" not in fields:
        columns.insert(0, ("index" if found.grid.row_labels else "job", found.ids))
    source = Source(
        found.ids, columns, found.name, [], times.scale.unit, times.scale.clock, times.due_dates,
        found.stated_optimum, has_machines=machines is not None,
        old_plan=read_old_plan(found.plan, times.scale, notes),
        is_shop=bool(sides.setups or {*CONSTRAINTS, "precedence"} & arguments.keys())
        or (had_setups and MACHINE_COLUMN not in found.plan),
    )  # fmt: skip
    current = (
        found.grid.current if settings.current is settings.setups is None else settings.current
    )
    if current is not None and "family" not in arguments and not source.old_plan:
        cure = "give --setups or --columns family=NAME"
        raise ReadError(f"--current needs setups and families; {cure}")
    whole = Assembly(arguments, source, times.scale, sides, changes, spellings, current, notes)
    parts = [whole.on_chosen_machines(machines)] if machines else whole.on_fixed_machines(fixed)
    sheets = carried_sheets(parts[0][0], found, times.scale, sides, changes)
    instances = [make_instance(own, replace(part, sheets=sheets)) for own, part, _ in parts]
    return Built(instances, [jobs for _, _, jobs in parts], times.scale, notes)


def _cured(role: str, found: ColumnMap) -> Column:
    """An error in a constraint that was found by its name also says how to switch that off."""
    is_named = found.header and found.header.evidence.get(role) != OPTION and role in CONSTRAINTS
    cure = f" (if this column is not the {FIELDS[role].title}, give --columns {role}=)"
    return replace(found.fields[role], cure=cure) if is_named else found.fields[role]


def _read_numbers(
    found: ColumnMap, own_columns: list[Column], settings: Settings, sides: SideTables
) -> tuple[Times, dict[Column, Sequence[Cell]]]:
    """Also return the cells that a written plan has in place of the file's own."""
    header, machines, units = found.header, found.machines, dict(found.units)
    numeric = {k: _cured(k, found) for k in found.fields if k in FIELDS and k not in LABELS}
    rewritten = set(numeric)
    if stacked := found.by_machine.heading and StackedTimes(own_columns):
        numeric["p"], units["p"] = stacked.column, found.by_machine.heading.unit
        if "quantity" in numeric:
            numeric["quantity"] = stacked.like([numeric["quantity"]])
        rewritten -= {"p", "quantity"}
    if machines and not units.get("p"):  # This is an amount, over an amount per unit of time.
        units["p"] = machines.speed_unit
    if settings.weights:
        numeric["w"], rewritten = as_weights(numeric["w"], settings.weights), rewritten - {"w"}
    if sides.setups is not None:
        numeric["changes"], units["changes"] = sides.setups.times, sides.setups.unit
    rows = numeric["d"].rows
    clocks = {role: header.column(k, rows) for role, k in header.clocks.items()} if header else {}
    fields = Fields(numeric, units, bool(header and header.is_rate), bool(found.plan), clocks)
    start = settings.start
    start = parse_start(found.grid.start, settings.date_order) if start is None else start
    others = [*(end for span in settings.holidays for end in span), settings.freeze_until or ""]
    others += machines.starts.cells if machines and machines.starts else ()
    times = read_times(fields, start, settings, zoned_among(others, settings.date_order))
    written = {found.fields[role]: times.written[role] for role in rewritten}
    if stacked:
        cells = [list(row) for row in zip(*(column.cells for column in own_columns), strict=True)]
        by_machine = zip(*stacked.table(times.written["p"], cells), strict=True)
        written |= zip(own_columns, by_machine, strict=True)
        table = stacked.table(times.arguments["p"], [[math.inf] * len(row) for row in cells])
        times = replace(times, arguments=times.arguments | {"p": table})
    return times, written


def _planned_setups(column: Column, scale: TimeScale, notes: Findings) -> Arguments:
    timeless = replace(scale, clock=None)  # A setup is no date, whatever its size.
    if not any(times := [time or 0 for time in timeless.moments_in(column, notes)]):
        return {}
    finding = "without --setups, the setups are those of the plan's own order"
    notes.append(Doubt(finding, Remedy("columns", "setup=", "drops them")))
    return {"setup": times}


def _precedence(
    found: ColumnMap, fixed: list[str] | None, notes: Findings
) -> tuple[list[tuple[int, int]], list[Cell]]:
    column = _cured("after", found)
    if "id" not in found.fields and "0" in map(as_text, column.cells):
        raise ReadError("a predecessor 0 is unclear without ids; add a column of ids")
    machines = fixed or [""] * len(found.ids)
    pairs, cells = read_predecessors(column, found.ids, found.done, machines, notes)
    if pairs and found.machines and len(found.machines.names) > 1:
        raise ReadError(
            f"column {column.name} makes jobs wait for each other, which wttga cannot keep across "
            "machines; use a tool such as PyJobShop",
            Remedy("columns", "after=", "switches it off"),
        )
    return pairs, cells
