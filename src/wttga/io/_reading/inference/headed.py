"""From the columns of a table to instances."""

from __future__ import annotations

from dataclasses import dataclass, replace

from wttga.io._cells import as_text
from wttga.io._errors import Doubt, ReadError, listed
from wttga.io._instance import Instance, Source, source_of
from wttga.io._plan_columns import MACHINE_COLUMN, plan_columns
from wttga.io._reading.building.assembly import Assembly
from wttga.io._reading.building.carried import carried_sheets
from wttga.io._reading.building.constraints import (
    Arguments,
    labels_of,
)
from wttga.io._reading.building.old_plan import NO_PLAN, read_old_plan
from wttga.io._reading.building.predecessors import read_predecessors
from wttga.io._reading.checks.plausibility import with_doubts
from wttga.io._reading.checks.reading import Reading
from wttga.io._reading.fields import CONSTRAINTS, FIELDS
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.inference.account import account, advice
from wttga.io._reading.inference.by_machine import (
    MachineColumns,
    StackedTimes,
    eligible_column,
    find_machine_columns,
    machines_named_in,
    read_eligible,
    read_flags,
)
from wttga.io._reading.inference.columns import kept_columns, rows_by_instance
from wttga.io._reading.inference.headers import Header, find_header
from wttga.io._reading.inference.ids import ids_from_index, likely_id, read_ids
from wttga.io._reading.inference.layouts import read_layout
from wttga.io._reading.inference.refusals import missing_fields
from wttga.io._reading.inference.rows import job_rows, rows_where, without_suspects
from wttga.io._reading.settings import Settings, parse_start
from wttga.io._reading.side_tables.changeovers import family_column
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.tables.headings import parse_heading, rate_unit
from wttga.io._reading.values.fields import Fields
from wttga.io._reading.values.priorities import as_weights, priority_column
from wttga.io._reading.values.timing import moments_in, read_times

_LABELS = ("id", "family", "after", "by", "eligible")  # the roles that are no numbers


@dataclass
class _Table:
    header: Header
    all_rows: list[int]  # of jobs, with those that were left out
    settings: Settings
    sides: SideTables
    by_machine: MachineColumns


def read_grid(grid: Grid, settings: Settings, sides: SideTables, source: Source) -> list[Instance]:
    """Each instance gets a copy of `source`, filled in."""
    by_machine = MachineColumns()
    if sides.machines is not None:
        by_machine = find_machine_columns(grid, sides.machines, settings.columns)
    header = find_header(grid, settings.columns | by_machine.wanted)
    if header is None:
        return _read_bare(grid, settings, sides, source)
    if not {"p", "d"} <= header.columns.keys():
        raise missing_fields(header, settings.columns)
    notes = source.notes
    if not (rows := job_rows(header, settings.skips_totals, notes)):
        raise ReadError(f"{header.grid.place(header.row)}: there are no jobs under the header")
    table = _Table(header, rows, settings, sides, by_machine)
    rows = rows_where(header, rows, settings.where, notes)
    groups = rows_by_instance(header, without_suspects(header, rows, settings.skip, notes))
    return [
        instance
        for name, group in groups.items()
        for instance in _instances(
            replace(table, sides=replace(sides)),
            group,
            replace(source, name=name, notes=list(notes)),
        )
    ]


def _read_bare(grid: Grid, settings: Settings, sides: SideTables, model: Source) -> list[Instance]:
    """Of a file with no header."""
    instances = []
    for fields, source in read_layout(grid, settings, model.notes):
        if settings.freeze_until is not None:
            raise ReadError(NO_PLAN)
        arguments, source.search = (
            read_times(fields, source, settings.start, settings),
            model.search,
        )
        assembly = Assembly(arguments, source, settings, sides, [], {})
        instances += _finished(assembly, Reading([], settings, grid, fields.columns), None)
    return instances


def _finished(assembly: Assembly, reading: Reading, fixed: list[str] | None) -> list[Instance]:
    machines = assembly.sides.machines
    reading.instances = (
        [assembly.on_chosen_machines(machines)] if machines else assembly.on_fixed_machines(fixed)
    )
    sheets = carried_sheets(
        reading.instances[0], reading.settings, reading.used, assembly.sides, assembly.changes
    )
    for instance in reading.instances:
        source_of(instance).sheets = sheets
    return with_doubts(reading)


def _instances(table: _Table, rows: list[int], source: Source) -> list[Instance]:
    """The values are read once, so that those of all machines are read alike."""
    header, settings, sides, notes = table.header, table.settings, table.sides, source.notes
    columns = kept_columns(header, rows)
    used = _used_columns(table, columns)
    own_columns = [columns[index] for index in table.by_machine.indexes]
    taken = {*(column.index for column in [*used.values(), *own_columns]), *header.clocks.values()}
    free = [column for index, column in columns.items() if index not in taken]
    _settle_machines(table, used, free, notes)
    unused = [column for column in free if column is not used.get("eligible")]
    notes.insert(0, account(len(rows), used, unused, header))
    notes += advice(used, "w" not in used.keys() | settings.columns.keys())

    source.ids, done = _ids_and_done(table, used, notes)
    source.columns = [(header.names[k] or f"column {c.name}", c.cells) for k, c in columns.items()]
    if "id" not in used:
        source.columns.insert(0, ("index" if header.grid.row_labels else "job", source.ids))
    elif list(used.values()).count(used["id"]) == 1:
        used["id"].cells[:] = source.ids
    fixed = labels_of(used["by"], "machine", {}) if "by" in used else None
    spellings = dict(sides.setups.spellings if sides.setups else {})
    arguments = _numbers(table, used, own_columns, source)
    changes = arguments.pop("changes", [])
    if "family" in used:
        arguments["family"] = labels_of(used["family"], "family", spellings)
    if "after" in used:
        arguments["precedence"] = _precedence(table, used, source, done, fixed)
    if own_columns and not table.by_machine.heading:
        arguments["eligible"] = read_flags(own_columns, source.ids)
    elif "eligible" in used and sides.machines:
        arguments["eligible"] = read_eligible(used["eligible"], sides.machines, source.ids, notes)
    source.is_shop |= bool(sides.setups or {"release", "setup", "precedence"} & arguments.keys())
    source.old_plan = read_old_plan(header, rows, source, settings)

    current = (
        header.grid.current if settings.current is settings.setups is None else settings.current
    )
    if current is not None and "family" not in arguments and not source.old_plan:
        raise ReadError(
            "--current needs setups and families; give --setups or --columns family=NAME"
        )
    assembly = Assembly(arguments, source, settings, sides, changes, spellings, current)
    reading = Reading([], settings, header.grid, used, unused, header, table.all_rows)
    return _finished(assembly, reading, fixed)


def _settle_machines(
    table: _Table, used: dict[str, Column], free: list[Column], notes: list[str]
) -> None:
    """Find the column of eligible machines, and the machines' names if no option gives them."""
    sides, header = table.sides, table.header
    if table.by_machine.indexes:
        what = "the times" if table.by_machine.heading else "whether a job can run there"
        names = listed((header.names[k] for k in table.by_machine.indexes), 8)
        notes.append(f"the machines' own columns {names} give {what}")
    planned = plan_columns(header.names).get(MACHINE_COLUMN)
    if sides.machines is None and planned is not None and "by" not in used:
        stated = {*map(as_text, header.column(planned, used["p"].rows).cells)} - {""}
        sides.machines = MachineTable(sorted(stated) or ["M1"])
        notes.append(Doubt("the plan's machines are taken as alike; give --machines again"))
    is_open = "eligible" not in table.settings.columns and (
        table.by_machine.heading or not table.by_machine.indexes
    )
    if sides.machines and is_open and (column := eligible_column(free, sides.machines)):
        used["eligible"] = column
    if "eligible" in used and "by" in used:
        raise ReadError(
            "--columns eligible= lets wttga choose the machines, and --by fixes them; keep one"
        )
    if "eligible" in used and (sides.machines is None or sides.machines.is_counted):
        own = sides.machines
        named = machines_named_in(used["eligible"], own or MachineTable(["M1"]))
        if own is None or (len(named) == len(own.names) and not all(map(own.find, named))):
            sides.machines = MachineTable(named)


def _precedence(
    table: _Table, used: dict[str, Column], source: Source, done: list[str], fixed: list[str] | None
) -> list[tuple[int, int]]:
    column, machines = used["after"], table.sides.machines
    if "id" not in used and "0" in map(as_text, column.cells):
        raise ReadError("a predecessor 0 is unclear without ids; add a column of ids")
    pairs = read_predecessors(
        column, source.ids, done, fixed or [""] * len(source.ids), source.notes
    )
    if pairs and machines and len(machines.names) > 1:
        raise ReadError(
            f"column {column.name} makes jobs wait for each other, which wttga cannot keep across "
            "machines; switch it off with --columns after=, or use a tool such as PyJobShop"
        )
    return pairs


def _used_columns(table: _Table, columns: dict[int, Column]) -> dict[str, Column]:
    """By role, with "by" for the machines."""
    header, setups, wanted = table.header, table.sides.setups, table.settings.columns
    used = {role: columns[index] for role, index in header.columns.items()}
    if "id" not in used.keys() | wanted.keys() and (named := likely_id(header, columns)):
        used["id"] = named
    if table.settings.by is not None:
        index = header.find(table.settings.by)
        used["by"] = columns.get(index) or header.column(index, used["p"].rows)
    if table.settings.weights and "w" not in wanted:
        taken = [used.get(role) for role in ("p", "d", "quantity", "release", "setup", "after")]
        free = [column for column in columns.values() if column not in taken]
        used["w"] = priority_column(free, table.settings.weights)
    if setups is not None:
        if wanted.get("setup"):
            raise ReadError("--setups and --columns setup= both give the setups; keep one")
        used.pop("setup", None)
    if setups is not None and setups.keys is not None and not wanted.get("family"):
        numeric = [used.get(role) for role in ("p", "w", "d", "quantity", "release", "after")]
        candidates = [column for column in columns.values() if column not in numeric]
        if "family" in wanted:  # switched off, so the table can only be by job
            candidates = [column for column in candidates if column is used.get("id")]
        used["family"] = family_column(setups, candidates)
    if setups is None and "setup" not in used:
        used.pop("family", None)
    for role in [role for role in CONSTRAINTS if role in used and role not in wanted]:
        used[role].cure = f" (if this column is not the {FIELDS[role]}, give --columns {role}=)"
    return used


def _numbers(
    table: _Table, used: dict[str, Column], own_columns: list[Column], source: Source
) -> Arguments:
    header, settings, setups = table.header, table.settings, table.sides.setups
    plan, rows = plan_columns(header.names), used["p"].rows
    numeric = {role: used[role] for role in used if role not in _LABELS}
    units = {role: parse_heading(header.names[k]).unit for role, k in header.columns.items()}
    fields = Fields(numeric, units, header.is_rate, bool(plan))
    fields.clocks = {role: header.column(k, rows) for role, k in header.clocks.items()}
    if header.is_rate:
        units["p"] = rate_unit(used["p"].name)
    if stacked := table.by_machine.heading and StackedTimes(own_columns):
        numeric["p"], units["p"] = stacked.column, table.by_machine.heading.unit
        if "quantity" in used:
            numeric["quantity"] = stacked.like([used["quantity"]])
    if table.sides.machines and not units["p"]:  # an amount, over an amount per unit of time
        units["p"] = table.sides.machines.speed_unit
    if settings.weights:
        numeric["w"] = as_weights(used["w"], settings.weights)
        if used["w"].index != header.columns.get("w"):
            units["w"] = None  # it was another column's
    if setups is not None:
        numeric["changes"], units["changes"] = setups.times, setups.unit
        source.notes += setups.notes
    start = settings.start
    if start is None:
        start = parse_start(header.grid.start, settings.date_order)
    arguments = read_times(fields, source, start, settings)
    if stacked:
        arguments["p"] = stacked.table(arguments["p"])
    if "setup" in plan and not {"setup", "changes"} & {*arguments, *settings.columns}:
        source.is_shop = MACHINE_COLUMN not in plan
        timeless = replace(source, clock=None)  # a setup is no date, whatever its size
        times = [t or 0 for t in moments_in(header.column(plan["setup"], rows), timeless, settings)]
        if any(times):
            arguments["setup"] = times
            cure = "to plan anew, give --setups again"
            source.notes.append(Doubt(f"the setups are those of the plan's own order; {cure}"))
    return arguments


def _ids_and_done(
    table: _Table, used: dict[str, Column], notes: list[str]
) -> tuple[list[str], list[str]]:
    """The jobs' ids, and if there are predecessors, those of the rows that were left out."""
    rows, named = used["p"].rows, used.get("id")
    if named is None and table.header.grid.row_labels and not table.header.grid.is_turned:
        by_row = ids_from_index(table.header.grid.row_labels, used.get("after"), notes)
        others = sorted({*table.all_rows} - {*rows})
        return [by_row[row - 1] for row in rows], [by_row[row - 1] for row in others]
    ids = read_ids(named, used["d"])
    if "after" not in used or not (
        table.settings.where or table.settings.skip - {"totals", "none"}
    ):
        return ids, []
    others = sorted({*table.all_rows} - {*rows})
    if named is not None:
        return ids, list(map(as_text, table.header.column(named.index, others).cells))
    numbers = {row: str(number) for number, row in enumerate(table.all_rows, 1)}
    return [numbers[row] for row in rows], [numbers[row] for row in others]
