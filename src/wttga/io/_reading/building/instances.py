"""Read the values of the mapped columns, and make an instance of them, or one for each machine."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from wttga.io._cells import Cell, as_text
from wttga.io._errors import Doubt, Findings, ReadError, Remedy, quoted
from wttga.io._instance import Instance, Source
from wttga.io._plan_columns import MACHINE_COLUMN, SLACK_COLUMN
from wttga.io._reading.building.assembly import Assembly
from wttga.io._reading.building.carried import carried_sheets
from wttga.io._reading.building.constraints import (
    Arguments,
    Part,
    labels_of,
    make_instance,
    read_resumable,
)
from wttga.io._reading.building.hours import Hours
from wttga.io._reading.building.old_plan import frozen_jobs, moment_of, move_costs, read_old_plan
from wttga.io._reading.building.predecessors import read_predecessors
from wttga.io._reading.building.progress import Progress, read_progress
from wttga.io._reading.building.rolling import rolled, without_waits_for
from wttga.io._reading.building.rounding import with_room_for_rounding
from wttga.io._reading.building.summed_setups import summed_setups, times_of
from wttga.io._reading.fields import CONSTRAINTS, FIELDS, LABELS, LATER_FIELDS
from wttga.io._reading.grid import Column
from wttga.io._reading.inference.by_machine import StackedTimes, read_eligible, read_flags
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.inference.headers import OPTION
from wttga.io._reading.settings import Settings, parse_start
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.values.fields import Fields
from wttga.io._reading.values.priorities import as_weights
from wttga.io._reading.values.scale import TimeScale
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
    arguments, notes, scale = dict(times.arguments), list(times.findings), times.scale
    setups, changes = next(iter(sides.setup_tables), None), arguments.pop("changes", [])
    had_setups = "setup" in found.plan and "setup" not in settings.columns
    if had_setups and not (setups or "setup" in arguments):
        arguments |= _planned_setups(found.plan["setup"], scale, notes)
    current = (
        found.grid.current if settings.current is settings.setups is None else settings.current
    )
    table_times = [changes] * bool(setups)
    if sides.are_setups_summed:
        table_times = [times_of(table, scale, notes) for table in sides.setup_tables]
        firsts = _first_families(current, machines)
        setups, changes, arguments["family"] = summed_setups(
            sides.setup_tables, table_times, found.families, firsts
        )
    spellings = dict(setups.spellings if setups else {})
    fixed = labels_of(fields["by"], "machine", {}) if "by" in fields else None
    if "family" in fields and "family" not in arguments:
        arguments["family"] = labels_of(_cured("family", found), "family", spellings)
    if "after" in fields:
        arguments["precedence"], written[fields["after"]] = _precedence(found, fixed, notes)
    if own_columns and not found.by_machine.heading:
        arguments["eligible"] = read_flags(own_columns, found.ids)
    elif "eligible" in fields and machines:
        column = fields["eligible"]
        arguments["eligible"] = read_eligible(column, machines, found.ids, settings.ignores, notes)
    arguments |= _rules(found, settings)
    source = _source(found, times, written, notes)
    has_rules = bool({*LATER_FIELDS, "setup_weight"} & arguments.keys() or sides.all_downtime)
    source.has_slack = has_rules or sides.is_elapsed or settings.now is not None
    source.has_slack |= SLACK_COLUMN in found.plan
    source.has_earliness = "earliness_weight" in arguments
    source.is_shop = bool(setups or source.has_slack or {*CONSTRAINTS, "precedence"} & {*arguments})
    source.is_shop |= had_setups and MACHINE_COLUMN not in found.plan
    if current is not None and "family" not in arguments and not source.old_plan:
        cure = "give --setups or --columns family=NAME"
        raise ReadError(f"--current needs setups and families; {cure}")
    whole = Assembly(arguments, source, scale, sides, setups, changes, spellings, current, notes)
    parts = [whole.on_chosen_machines(machines)] if machines else whole.on_fixed_machines(fixed)
    now = None if settings.now is None else moment_of("now", settings.now, scale, notes)
    now = None if now is None else max(now, arguments["start"])
    sheets = carried_sheets(parts[0][0], found, scale, sides, table_times, now)
    names = machines.names if machines else [part.machine for _, part, _ in parts]
    hours = Hours(sides, names, scale, notes)
    progress = None if now is None else read_progress(found, now, scale, notes)
    parts = [_completed(part, machines, hours, progress, notes) for part in parts]
    instances = [make_instance(own, replace(part, sheets=sheets)) for own, part, _ in parts]
    return Built(instances, [jobs for _, _, jobs in parts], scale, notes)


def _source(
    found: ColumnMap, times: Times, written: dict[Column, Sequence[Cell]], notes: Findings
) -> Source:
    fields, scale = found.fields, times.scale
    if "id" in fields and [*fields.values(), *found.families[1:]].count(fields["id"]) == 1:
        written = written | {fields["id"]: found.ids}
    columns = [(name, written.get(column, column.cells)) for name, column in found.kept]
    if "id" not in fields:
        columns.insert(0, ("index" if found.grid.row_labels else "job", found.ids))
    return Source(
        found.ids, columns, found.name, [], scale.unit, scale.clock, times.due_dates,
        found.stated_optimum, has_machines=found.machines is not None,
        old_plan=read_old_plan(found.plan, scale, notes), move_cost=scale.settings.move_cost,
    )  # fmt: skip


def _rules(found: ColumnMap, settings: Settings) -> Arguments:
    """Return what holds for every job, or is said by a column of yes and no."""
    options = {
        "resumable": ("--no-pause", False if settings.no_pause else None),
        "late_penalty": ("--late-penalty", settings.late_penalty),
        "setup_weight": ("--setup-weight", settings.setup_weight),
    }
    rules: Arguments = {name: value for name, (_, value) in options.items() if value is not None}
    for role in rules.keys() & found.fields.keys():
        finding = (
            f"{options[role][0]} is for every job, and so is {quoted(found.fields[role].name)}"
        )
        raise ReadError(finding, Remedy("columns", f"{role}=", "switches the column off"))
    if "resumable" in found.fields:
        rules["resumable"] = read_resumable(_cured("resumable", found))
    return rules


def _first_families(current: Any, machines: MachineTable | None) -> list[str]:
    if isinstance(current, str) and "=" in current:
        current = dict(pair.partition("=")[::2] for pair in current.split(","))
    given = current.values() if isinstance(current, dict) else [current]
    stated = machines.families or () if machines else ()
    return [as_text(one) for one in (*given, *stated) if one not in (None, "")]


def _completed(
    part: Part, machines: MachineTable | None, hours: Hours, progress: Progress | None,
    notes: Findings,
) -> Part:  # fmt: skip
    """Add the machines' breaks, and what a written plan holds fixed."""
    own, source, rows = part
    starts = [
        own["start"],
        *filter(None, source.old_plan.start if progress and source.old_plan else ()),
    ]
    now = progress.now if progress else own["start"]
    breaks = hours.breaks(machines.names if machines else [source.machine], own, min(starts), now)
    if machines:
        pairs = zip(own["machines"], breaks, strict=True)
        own = own | {"machines": tuple(replace(one, breaks=off) for one, off in pairs)}
    else:
        own = own | {"breaks": breaks[0]}
    if progress is not None:
        own, source, rows = rolled((own, source, rows), progress, hours.scale.settings, notes)
    own = own | {"frozen": frozen_jobs(source, machines, notes)}
    if source.past and source.past.starts and source.has_earliness:
        own = without_waits_for(own, source)
    if machines and source.move_cost:
        own["machine_cost"] = move_costs(source, machines, source.move_cost)
    return with_room_for_rounding(own), source, rows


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
    for setups in () if sides.are_setups_summed else sides.setup_tables:
        numeric["changes"], units["changes"] = setups.times, setups.unit
    rows = numeric["d"].rows
    clocks = {role: header.column(k, rows) for role, k in header.clocks.items()} if header else {}
    fields = Fields(numeric, units, bool(header and header.is_rate), bool(found.plan), clocks)
    start = settings.start
    start = parse_start(found.grid.start, settings.date_order) if start is None else start
    times = read_times(fields, start, settings, sides)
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
