"""A table with a header, to instances."""

from __future__ import annotations

from wttga.io._cells import as_text, is_blank
from wttga.io._errors import ReadError, counted
from wttga.io._instance import Instance, Source
from wttga.io._plan_columns import INSTANCE_COLUMN, SCHEDULE_COLUMNS
from wttga.io._reading.account import account, advice
from wttga.io._reading.grid import Column
from wttga.io._reading.headers import Header
from wttga.io._reading.headings import parse_heading
from wttga.io._reading.numbers import rough_value
from wttga.io._reading.rows import job_rows, rows_where, unit_row, without_suspects
from wttga.io._reading.settings import Settings, parse_start
from wttga.io._reading.timing import make_instance
from wttga.io._reading.values import Fields
from wttga.io._time_units import unit_of


def read_table(header: Header, settings: Settings, notes: list[str]) -> list[Instance]:
    rows = job_rows(header, "totals" in settings.skip, notes)
    units = {role: parse_heading(header.names[k]).unit for role, k in header.columns.items()}
    if (cells := unit_row(header, rows)) is not None:
        for role, index in header.columns.items():
            units[role] = unit_of(as_text(cells[index])) if index < len(cells) else None
            if units[role] and role != "id":  # so that the unit is written out with the name
                header.names[index] += f" ({units[role]})"
        rows = rows[1:]
    if not rows:
        raise ReadError(f"{header.grid.place(header.row)}: there are no jobs under the header")
    rows = without_suspects(
        header, rows_where(header, rows, settings.where, notes), settings.skip, notes
    )
    groups = _by_instance(header, rows)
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
        k: header.column(k, rows) for k in range(len(header.names)) if _is_kept(header, k, rows)
    }
    by_role = {role: columns[index] for role, index in header.columns.items()}
    if "id" not in by_role.keys() | settings.columns.keys() and (
        named := _likely_id(header, columns)
    ):
        by_role["id"] = named
    unused = [column for column in columns.values() if column not in by_role.values()]
    source.notes.insert(0, account(len(rows), by_role, unused, header.grid))
    source.notes += advice(unused, "w" not in by_role.keys() | settings.columns.keys())

    named = by_role.pop("id", None)
    source.ids = _ids(named, by_role["d"], source.notes)
    source.columns = [(header.names[k] or f"column {c.name}", c.cells) for k, c in columns.items()]
    if named is None:
        source.columns.insert(0, ("job", source.ids))
    elif named not in by_role.values():
        named.cells[:] = source.ids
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
    return bool(name) or not all(map(is_blank, header.column(index, rows).cells))


def _likely_id(header: Header, columns: dict[int, Column]) -> Column | None:
    """The first column, if it has no other use, and its cells are distinct names or numbers."""
    index, column = next(iter(columns.items()))
    if index in header.columns.values() or parse_heading(column.name).role:
        return None
    texts = list(map(as_text, column.cells))
    is_text = bool(texts[0]) and rough_value(column.cells[0]) is None
    is_numbering = (
        all(text.isdigit() for text in texts)
        and len(set(map(len, texts))) == 1
        and len(texts[0]) > 3
    )
    return column if (is_text or is_numbering) and len(set(texts)) == len(texts) else None


def _ids(column: Column | None, due: Column, notes: list[str]) -> list[str]:
    if column is None:
        return [str(job) for job in range(1, len(due.cells) + 1)]
    column.refuse_errors()
    ids = list(map(as_text, column.cells))
    if column.grid.is_trimmed:
        ids = [
            cell if cell.strip() == text else text
            for cell, text in zip(column.cells, ids, strict=True)
        ]
    for job in [job for job, name in enumerate(ids) if not name.strip()]:
        if is_blank(due.cells[job]):  # more likely a subtotal than a job
            raise due.error(
                job, "the cell is empty, and so is the id; fill one in, or remove the row"
            )
        ids[job] = f"(job {job + 1})"
    if repeats := len(ids) - len(set(ids)):
        notes.append(
            f"an earlier id in column {column.name} is repeated by {counted(repeats, 'row')}; "
            "each row is a job of its own (--columns id=NAME)"
        )
    return ids
