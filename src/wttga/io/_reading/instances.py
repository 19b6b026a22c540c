"""From the columns of a table to instances."""

from __future__ import annotations

from dataclasses import dataclass, replace

from wttga.io._cells import as_text
from wttga.io._errors import ReadError
from wttga.io._instance import Instance, Source
from wttga.io._plan_columns import plan_columns
from wttga.io._reading.doubts.checks import with_doubts
from wttga.io._reading.doubts.reading import Reading
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.roles import CONSTRAINTS, FIELDS
from wttga.io._reading.settings import Settings, parse_start
from wttga.io._reading.shop.changeovers import Changeovers, family_column
from wttga.io._reading.shop.constraints import (
    Arguments,
    current_families,
    labels_of,
    make_instance,
    part_of,
    setup_on,
)
from wttga.io._reading.shop.predecessors import read_predecessors
from wttga.io._reading.tables.account import account, advice
from wttga.io._reading.tables.columns import kept_columns, rows_by_instance
from wttga.io._reading.tables.headers import Header
from wttga.io._reading.tables.headings import parse_heading, rate_unit
from wttga.io._reading.tables.ids import ids_from_index, likely_id, read_ids
from wttga.io._reading.tables.layouts import read_layout
from wttga.io._reading.tables.refusals import missing_fields
from wttga.io._reading.tables.rows import job_rows, rows_where, without_suspects
from wttga.io._reading.values.fields import Fields
from wttga.io._reading.values.numbers import read_numbers
from wttga.io._reading.values.priorities import as_weights, priority_column
from wttga.io._reading.values.timing import read_times
from wttga.io._time_units import SECONDS
from wttga.io._words import label_key


@dataclass
class _Table:
    header: Header
    units: dict[str, str | None]  # by role
    all_rows: list[int]  # of jobs, with those that were left out
    settings: Settings
    setups: Changeovers | None


def read_table(
    header: Header, settings: Settings, setups: Changeovers | None, source: Source
) -> list[Instance]:
    """Each instance gets a copy of `source`, filled in."""
    if not {"p", "d"} <= header.columns.keys():
        raise missing_fields(header, settings.columns)
    notes = source.notes
    rows = job_rows(header, settings.skips_totals, notes)
    units = {role: parse_heading(header.names[k]).unit for role, k in header.columns.items()}
    if header.is_rate:
        units["p"] = rate_unit(header.names[header.columns["p"]])
    if not rows:
        raise ReadError(f"{header.grid.place(header.row)}: there are no jobs under the header")
    table = _Table(header, units, rows, settings, setups)
    rows = rows_where(header, rows, settings.where, notes)
    groups = rows_by_instance(header, without_suspects(header, rows, settings.skip, notes))
    return [
        instance
        for name, group in groups.items()
        for instance in _instances(table, group, replace(source, name=name, notes=list(notes)))
    ]


def read_bare(grid: Grid, settings: Settings, notes: list[str]) -> list[Instance]:
    """Of a file with no header."""
    instances = []
    for fields, source in read_layout(grid, settings, notes):
        instance = make_instance(read_times(fields, source, settings.start, settings), source)
        instances += with_doubts(Reading([instance], settings, grid, fields.columns))
    return instances


def _instances(table: _Table, rows: list[int], source: Source) -> list[Instance]:
    """One, or one for each machine. The values are read once, so that all are read alike."""
    header, settings, notes = table.header, table.settings, source.notes
    columns = kept_columns(header, rows)
    used = _used_columns(table, columns)
    taken = {*(column.index for column in used.values()), *header.clocks.values()}
    unused = [column for index, column in columns.items() if index not in taken]
    notes.insert(0, account(len(rows), used, unused, header))
    notes += advice(used, "w" not in used.keys() | settings.columns.keys())

    source.ids, done = _ids_and_done(table, used, notes)
    source.columns = [(header.names[k] or f"column {c.name}", c.cells) for k, c in columns.items()]
    if "id" not in used:
        source.columns.insert(0, ("index" if header.grid.row_labels else "job", source.ids))
    elif list(used.values()).count(used["id"]) == 1:
        used["id"].cells[:] = source.ids
    machines = labels_of(used["by"], "machine", {}) if "by" in used else [""] * len(rows)
    spellings = dict(table.setups.spellings if table.setups else {})
    arguments = _arguments(table, used, source)
    changes = arguments.pop("changes", None)
    if "family" in used:
        arguments["family"] = labels_of(used["family"], "family", spellings)
    if "after" in used:
        if "id" not in used and "0" in map(as_text, used["after"].cells):
            raise ReadError("a predecessor 0 is unclear without ids; add a column of ids")
        arguments["precedence"] = read_predecessors(
            used["after"], source.ids, done, machines, notes
        )
    source.is_shop = bool(table.setups or {"release", "setup", "precedence"} & arguments.keys())

    jobs: dict[str, list[int]] = {} if "by" in used else {"": []}
    for job, machine in enumerate(machines if "by" in used else ()):
        jobs.setdefault(machine, []).append(job)
    current = (
        header.grid.current if settings.current is settings.setups is None else settings.current
    )
    if current is not None and "family" not in arguments and not plan_columns(header.names):
        raise ReadError(
            "--current needs setups and families; give --setups or --columns family=NAME"
        )
    families = {}
    if current is not None and "family" in arguments:
        families = current_families(current, list(jobs), spellings, notes)
    instances = []
    for machine, own_jobs in jobs.items():
        own, part = part_of(arguments, source, own_jobs) if machine else (arguments, source)
        part.name, part.machine = machine or source.name, machine
        own = own | {"current_family": families.get(machine)}
        if table.setups is not None:
            labels = [*own.get("family", ()), own["current_family"]]
            own["setup"] = setup_on(
                machine or _picked_machine(table), table.setups, changes, labels
            )
        instances.append(make_instance(own, part))
    reading = Reading(instances, settings, header.grid, used, unused, header, table.all_rows)
    return with_doubts(reading)


def _picked_machine(table: _Table) -> str:
    """The one that --where keeps, if the setups differ by machine."""
    named = {key[0] for key in table.setups.keys or ()} if table.setups else set()
    return next((name for name in table.settings.where.values() if label_key(name) in named), "")


def _used_columns(table: _Table, columns: dict[int, Column]) -> dict[str, Column]:
    """By role, with "by" for the machines."""
    header, setups, wanted = table.header, table.setups, table.settings.columns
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


def _arguments(table: _Table, used: dict[str, Column], source: Source) -> Arguments:
    header, settings = table.header, table.settings
    numeric = {role: used[role] for role in used if role not in ("id", "family", "after", "by")}
    fields = Fields(numeric, dict(table.units), header.is_rate)
    fields.clocks = {role: header.column(k, used["p"].rows) for role, k in header.clocks.items()}
    fields.is_plan = bool(plan_columns(header.names))
    if settings.weights:
        fields.columns["w"] = as_weights(used["w"], settings.weights)
        if used["w"].index != header.columns.get("w"):
            fields.units["w"] = None  # it was another column's
    if table.setups is not None:
        fields.columns["changes"], fields.units["changes"] = table.setups.times, table.setups.unit
        source.notes += table.setups.notes
    start = settings.start
    if start is None:
        start = parse_start(header.grid.start, settings.date_order)
    arguments = read_times(fields, source, start, settings)
    planned = plan_columns(header.names).get("setup")
    if planned is not None and not {"setup", "changes"} & {*arguments, *settings.columns}:
        column = header.column(planned, used["p"].rows)
        (arguments["setup"],) = read_numbers([column], settings.decimal, SECONDS, source.notes)
        if any(arguments["setup"]):
            source.notes.append(
                "the setups are those of the plan's own order; to plan anew, give --setups again"
            )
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
