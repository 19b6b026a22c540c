"""From a table with a header to the mapping of its columns, for each instance in it."""

from dataclasses import replace

from wttga.io._cells import as_text, is_blank
from wttga.io._errors import Doubt, Findings, ReadError, Remedy, listed
from wttga.io._plan_columns import INSTANCE_COLUMN, MACHINE_COLUMN, plan_columns
from wttga.io._reading.fields import FIELDS, PROGRESS
from wttga.io._reading.grid import Column, Grid, unclear
from wttga.io._reading.inference.account import account
from wttga.io._reading.inference.by_machine import (
    MachineColumns,
    eligible_column,
    find_machine_columns,
    machines_named_in,
)
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.inference.headers import Header, find_header
from wttga.io._reading.inference.ids import ids_and_done, likely_id
from wttga.io._reading.inference.layouts import read_layout
from wttga.io._reading.inference.refusals import missing_fields
from wttga.io._reading.inference.rows import job_rows, rows_where, without_suspects
from wttga.io._reading.settings import Settings
from wttga.io._reading.side_tables.changeovers import Changeovers, family_column
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.tables.headings import parse_heading, progress_field, rate_unit
from wttga.io._reading.tables.titles import labelled_values
from wttga.io._reading.values.priorities import priority_column

Fields = dict[str, Column]


def map_columns(grid: Grid, settings: Settings, sides: SideTables) -> list[ColumnMap]:
    by_machine = MachineColumns()
    if sides.machines is not None:
        by_machine = find_machine_columns(grid, sides.machines, settings.columns)

    def is_reserved(name: str) -> bool:
        return settings.ignores(name) or (settings.now is not None and bool(progress_field(name)))

    header = find_header(grid, settings.columns | by_machine.wanted, is_reserved)
    if header is None:
        return read_layout(grid, settings, sides.machines)
    if settings.common_due_date is not None:
        raise ReadError("--common-due-date is for files with no header; add a column Due instead")
    if not {"p", "d"} <= header.columns.keys():
        raise missing_fields(header, settings.columns)
    notes: Findings = []
    if not (all_rows := job_rows(header, settings.skips_totals, notes)):
        raise ReadError(f"{header.grid.place(header.row)}: there are no jobs under the header")
    rows = rows_where(header, all_rows, settings.where, notes)
    rows = without_suspects(header, rows, settings, notes)
    leftovers = [*grid.unused, *labelled_values(header.grid, header.top)]
    whole = ColumnMap(header.grid, {}, (), (), notes, sides.machines, leftovers, header=header)
    whole = replace(whole, by_machine=by_machine, all_rows=all_rows)
    groups: dict[str, list[int]] = {grid.name if grid.separator else "": rows}
    if (index := _instance_column(header)) is not None:
        groups = {}
        for row, cell in zip(rows, header.column(index, rows).cells, strict=True):
            groups.setdefault(as_text(cell), []).append(row)
    return [_mapped(replace(whole, name=n), header, groups[n], settings, sides) for n in groups]


def _instance_column(header: Header) -> int | None:
    """A plan that we wrote for several instances tells them apart by titles such as a.csv:2."""
    for index, name in enumerate(header.names if plan_columns(header.names) else ()):
        is_ours = index == 0 or ":" in as_text(header.column(index).cells[0])
        if name.casefold() == INSTANCE_COLUMN and is_ours:
            return index
    return None


def _mapped(
    whole: ColumnMap, header: Header, rows: list[int], settings: Settings, sides: SideTables
) -> ColumnMap:
    plan, notes = plan_columns(header.names), list(whole.findings)
    mapped = {*header.columns.values()}
    ours = {*plan.values(), _instance_column(header)} - mapped
    columns = {k: header.column(k, rows) for k in range(len(header.names)) if k not in ours}
    for k in [k for k in columns if not header.names[k] and k not in mapped]:
        if all(map(is_blank, columns[k].cells)):
            del columns[k]
    offered = {
        k: one for k, one in columns.items() if k in mapped or not settings.ignores(one.name)
    }
    fields = _fields(header, offered, settings, sides)
    families = _families(header, offered, fields, settings, sides)
    if families:
        fields["family"] = families[0]
    taken = {one.index for one in [*fields.values(), *families]}
    taken |= {*whole.by_machine.indexes, *header.clocks.values()}
    whole = replace(whole, plan={name: header.column(k, rows) for name, k in plan.items()})
    free = [column for k, column in offered.items() if k not in taken]
    machines, fields = _machines(whole, fields, free, settings, notes)
    unused = [c for k, c in columns.items() if k not in taken and c is not fields.get("eligible")]
    units = {role: parse_heading(column.name).unit for role, column in fields.items()}
    if header.is_rate:
        units["p"] = rate_unit(fields["p"].name)
    ids, done = ids_and_done(header, fields, whole.all_rows, notes)
    kept = [(header.names[k] or f"column {column.name}", column) for k, column in columns.items()]
    found = replace(whole, fields=fields, units=units, kept=kept, unused=unused)
    found = replace(found, ids=ids, done=done, machines=machines, families=families)
    first, *advice = account(found, header, settings)
    return replace(found, findings=[first, *notes, *advice])


def _fields(
    header: Header, columns: dict[int, Column], settings: Settings, sides: SideTables
) -> Fields:
    """Add to what the names say whatever the options and the values do."""
    setups, wanted = sides.setup_tables, settings.columns
    used = {role: columns[index] for role, index in header.columns.items()}
    if "id" not in used.keys() | wanted.keys() and (named := likely_id(header, columns)):
        used["id"] = named
    if settings.by is not None:
        index = header.find(settings.by)
        used["by"] = columns.get(index) or header.column(index, used["p"].rows)
    if settings.weights and "w" not in wanted:
        taken = [used.get(role) for role in FIELDS if role not in ("id", "family", "w")]
        candidates = [column for column in columns.values() if column not in taken]
        used["w"] = priority_column(candidates, settings.weights)
    if setups:
        if wanted.get("setup"):
            raise ReadError("--setups and --columns setup= both give the setups; keep one")
        used.pop("setup", None)
    elif "setup" not in used:
        used.pop("family", None)
    for role in [role for role in PROGRESS if settings.now is not None and role not in wanted]:
        rivals = [column for column in columns.values() if progress_field(column.name) == role]
        if rivals[1:]:
            raise unclear(f"the {role}", role, rivals)
        used |= {role: rivals[0]} if rivals else {}
    return used


def _families(
    header: Header, columns: dict[int, Column], used: Fields, settings: Settings, sides: SideTables
) -> list[Column]:
    """Return the column of jobs that each table of setups is for. One time for all needs none."""
    wanted, tables = settings.columns, [t for t in sides.setup_tables if t.keys is not None]
    labels = "id", "family", "by"
    taken = [column for role, column in used.items() if role not in labels]
    candidates = [column for column in columns.values() if column not in taken]
    if wanted.get("family") == "":  # Families are switched off, so a table can only be by job.
        candidates = [column for column in candidates if column is used.get("id")]

    def column_for(table: Changeovers) -> Column:
        if table.column:
            index = header.find(table.column)
            return columns.get(index) or header.column(index, used["p"].rows)
        if wanted.get("family") and table is tables[0]:
            return used["family"]
        return family_column(table, candidates)

    return list(map(column_for, tables))


def _machines(
    whole: ColumnMap, fields: Fields, free: list[Column], settings: Settings, notes: Findings
) -> tuple[MachineTable | None, Fields]:
    """Find the column of eligible machines, and the machines' names if no option gives them."""
    machines, own = whole.machines, whole.by_machine
    if own.indexes:
        what = "the times" if own.heading else "whether a job can run there"
        notes.append(f"the machines' own columns {listed(own.names, 8)} give {what}")
    if machines is None and MACHINE_COLUMN in whole.plan and "by" not in fields:
        names = {*map(as_text, whole.plan[MACHINE_COLUMN].cells)} - {""}
        machines = MachineTable(sorted(names) or ["M1"])
        confirm = Remedy("machines", ",".join(machines.names) + ",", "confirms that")
        notes.append(Doubt("without --machines, the plan's machines are taken as alike", confirm))
    is_open = "eligible" not in settings.columns and (own.heading or not own.indexes)
    if machines and is_open and (column := eligible_column(free, machines)):
        fields = {**fields, "eligible": column}
    if "eligible" in fields and "by" in fields:
        raise ReadError("--columns eligible= offers machines, and --by fixes them; keep one")
    if "eligible" in fields and (machines is None or machines.is_counted):
        named = machines_named_in(fields["eligible"], machines or MachineTable(["M1"]))
        if not machines or (len(named) == len(machines.names) and [] in map(machines.find, named)):
            machines = MachineTable(named)
    return machines, fields
