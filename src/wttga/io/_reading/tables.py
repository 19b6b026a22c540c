"""A table with a header, to instances."""

from __future__ import annotations

from wttga.io._cells import as_text, is_blank
from wttga.io._errors import ReadError, listed, quoted
from wttga.io._instance import Instance, Source
from wttga.io._plan_columns import INSTANCE_COLUMN, SCHEDULE_COLUMNS
from wttga.io._reading.grid import Column
from wttga.io._reading.headers import Header, parse_heading, plain
from wttga.io._reading.numbers import rough_value
from wttga.io._reading.rows import job_rows, rows_where, unit_row
from wttga.io._reading.settings import Settings, parse_start
from wttga.io._reading.timing import Fields, make_instance
from wttga.io._time_units import unit_of


def read_table(header: Header, settings: Settings, notes: list[str]) -> list[Instance]:
    rows = job_rows(header, notes)
    units = {role: parse_heading(header.names[k]).unit for role, k in header.columns.items()}
    if (cells := unit_row(header, rows)) is not None:
        for role, index in header.columns.items():
            units[role] = unit_of(as_text(cells[index])) if index < len(cells) else None
            if units[role] and role != "id":  # so that the unit is written out with the name
                header.names[index] += f" ({units[role]})"
        rows = rows[1:]
    if not rows:
        raise ReadError(f"{header.grid.place(header.row)}: there are no jobs under the header")
    groups = _by_instance(header, rows_where(header, rows, settings.where))
    return [
        _instance(header, group, dict(units), Source((), [], name, list(notes)), settings)
        for name, group in groups.items()
    ]


def _is_schedule(header: Header) -> bool:
    return set(SCHEDULE_COLUMNS) <= {name.removeprefix("scheduled ") for name in header.names}


def _by_instance(header: Header, rows: list[int]) -> dict[str, list[int]]:
    """A table that we wrote for several instances tells them apart in its first column."""
    if header.names[0] != INSTANCE_COLUMN or not _is_schedule(header):
        return {header.grid.name if header.grid.separator else "": rows}
    groups: dict[str, list[int]] = {}
    for row in rows:
        groups.setdefault(as_text(header.grid.rows[row][0]), []).append(row)
    return groups


def _instance(
    header: Header,
    rows: list[int],
    units: dict[str, str | None],
    source: Source,
    settings: Settings,
) -> Instance:
    columns = {
        index: Column(name or str(index + header.grid.first_column), header.grid, index, rows)
        for index, name in enumerate(header.names)
        if _is_kept(header, index, rows)
    }
    by_role = {role: columns[index] for role, index in header.columns.items()}
    named = by_role.pop("id", None) or _likely_id(header, columns)
    source.ids = _ids(named, len(rows), source.notes)
    source.columns = [(header.names[k] or f"column {c.name}", c.cells) for k, c in columns.items()]
    if named is None:
        source.columns.insert(0, ("job", source.ids))
    elif named not in by_role.values():
        named.cells[:] = source.ids
    _note_unused(header, columns, "w" in settings.columns, source.notes)
    start = settings.start
    if start is None:
        start = parse_start(header.grid.start, settings.date_order)
    return make_instance(Fields(by_role, units), source, start, settings)


def _is_kept(header: Header, index: int, rows: list[int]) -> bool:
    """All of the user's columns stay, but not empty nameless ones, nor an earlier schedule."""
    name = header.names[index]
    if index in header.columns.values():
        return True
    if _is_schedule(header):
        is_ours = (
            name.removeprefix("scheduled ") in SCHEDULE_COLUMNS and index >= len(header.names) - 4
        )
        if is_ours or (index == 0 and name == INSTANCE_COLUMN):
            return False
    return bool(name) or not all(map(is_blank, Column("", header.grid, index, rows).cells))


def _likely_id(header: Header, columns: dict[int, Column]) -> Column | None:
    """The first column, if it has no other use and holds distinct text."""
    index, column = next(iter(columns.items()))
    if index in header.columns.values() or parse_heading(column.name).role:
        return None
    is_text = not is_blank(column.cells[0]) and rough_value(column.cells[0]) is None
    return column if is_text and len(set(column.cells)) == len(column.cells) else None


def _ids(column: Column | None, count: int, notes: list[str]) -> list[str]:
    if column is None:
        return [str(job) for job in range(1, count + 1)]
    ids = [as_text(cell) or f"(job {job})" for job, cell in enumerate(column.cells, 1)]
    if len(set(ids)) < count:
        notes.append(f"some jobs share an id in column {column.name}; each row is a job of its own")
    return ids


def _note_unused(
    header: Header, columns: dict[int, Column], is_unweighted: bool, notes: list[str]
) -> None:
    unused = [column for index, column in columns.items() if index not in header.columns.values()]
    roles = [(parse_heading(column.name).role, column) for column in unused]
    if "w" not in header.columns and not is_unweighted:
        among = f" among {listed(column.name for column in unused)}" if unused else ""
        notes.append(f"no weights{among}, so every job has weight 1 (--columns w=NAME)")
        for role, column in roles:
            if role == "priority" and plain(column.name) != "cost":
                notes.append(
                    f"column {quoted(column.name)} is not taken as a weight, since 1 is often the "
                    f"highest; if more means more urgent, give --columns w={column.name}"
                )
    for role, column in roles:
        if role == "constraint":
            notes.append(f"column {quoted(column.name)} is ignored: wttga has no such constraint")
        if role == "machine" and len(machines := dict.fromkeys(map(as_text, column.cells))) > 1:
            notes.append(
                f"the jobs of {listed(machines)} are all put on one machine; "
                f"to pick one, give --where {column.name}=VALUE"
            )
