"""Which rows under a header are jobs."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence

from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import ReadError, listed, quoted
from wttga.io._reading.grid import Column
from wttga.io._reading.headers import Header, find_column
from wttga.io._reading.numbers import rough_value
from wttga.io._time_units import unit_of

_TOTAL = re.compile(
    r"\W*((grand|sub)[ -]?)?(totals?|sum|summe|suma|razem|gesamt|totaa?le?|average|mean)\b", re.I
)
_RULE = re.compile(r"[-=:+_| ]*")  # a drawn line, as under a Markdown header


def job_rows(header: Header, notes: list[str]) -> list[int]:
    """Leave out empty rows, drawn lines, repeated headers, totals and remarks under the table."""
    grid = header.grid
    below = range(header.row + 1, len(grid.rows))
    times, dues = (Column("", grid, header.columns[role], below).cells for role in ("p", "d"))
    p_name = header.names[header.columns["p"]]
    rows: list[int] = []
    remarks: list[int] = []
    for row, time, due in zip(below, times, dues, strict=True):
        looks_whole = (type(time) is not str or time[:1].isdigit()) and due != ""
        if not looks_whole:
            texts = [text for text in map(as_text, grid.rows[row]) if text]
            if _RULE.fullmatch("".join(texts)) or (as_text(time) == p_name and not rows + remarks):
                continue
            if list(map(as_text, grid.rows[row])) == header.names or _is_beside(header, row):
                continue
            if is_blank(due) and any(map(_TOTAL.match, texts)):
                notes.append(f"{grid.place(row)} is taken as a total, and is no job")
                continue
            if _is_remark(header, row, texts):
                remarks.append(row)
                continue
        rows.append(row)
    # A remark among the jobs may be a job whose numbers are missing, so it stays, to be refused.
    inner = [row for row in remarks if rows and row < rows[-1]]
    notes.extend(
        f"{grid.place(row)} has no numbers, and is no job" for row in remarks[len(inner) :][:3]
    )
    rows = sorted(rows + inner) if inner else rows
    if len(rows) > 1 and _is_sum(header, rows):
        notes.append(f"{grid.place(rows.pop())} is taken as a total, and is no job")
    _refuse_shifted_cells(header, rows)
    return rows


def unit_row(header: Header, rows: list[int]) -> Sequence[Cell] | None:
    """The first row, if it holds units in place of a job."""
    cell = Column("", header.grid, header.columns["p"], rows[:1]).cells
    return header.grid.rows[rows[0]] if cell and unit_of(as_text(cell[0])) else None


def rows_where(header: Header, rows: list[int], where: Mapping[str, str]) -> list[int]:
    for name, value in where.items():
        index = find_column(header.names, name, header.grid.place(header.row))
        texts = [as_text(cell) for cell in Column(name, header.grid, index, rows).cells]
        wanted = value.strip().casefold()
        rows = [row for row, text in zip(rows, texts, strict=True) if text.casefold() == wanted]
        if not rows:
            values = listed(dict.fromkeys(texts))
            raise ReadError(f"no job has {quoted(value)} in column {name}, which holds {values}")
    return rows


def _is_beside(header: Header, row: int) -> bool:
    """Whether the row is empty across the table, whatever stands next to it."""
    first, last = min(header.columns.values()), max(header.columns.values())
    while first > 0 and header.names[first - 1]:
        first -= 1
    return all(map(is_blank, header.grid.rows[row][first : last + 1]))


def _is_remark(header: Header, row: int, texts: list[str]) -> bool:
    cells = header.grid.rows[row]
    fields = [cells[k] for role, k in header.columns.items() if role != "id" and k < len(cells)]
    if texts and texts[0].startswith("#") and all(map(is_blank, fields[1:])):
        return True
    filled = [cell for cell in fields if not is_blank(cell)]
    return not filled or (len(texts) == 1 and rough_value(filled[0]) is None)


def _is_sum(header: Header, rows: list[int]) -> bool:
    """Whether the last row adds up the processing times, and is labelled so or has no id."""
    last = {
        role: Column("", header.grid, k, rows[-1:]).cells[0] for role, k in header.columns.items()
    }
    total = rough_value(last["p"])
    is_labelled = any(_TOTAL.match(as_text(cell)) for cell in header.grid.rows[rows[-1]])
    is_nameless = is_blank(last.get("id", "")) and ("id" in last or is_blank(last["d"]))
    if total is None or not (is_labelled or is_nameless):
        return False
    times = list(map(rough_value, Column("", header.grid, header.columns["p"], rows[:-1]).cells))
    return None not in times and math.isclose(sum(filter(None, times)), total, rel_tol=1e-3)


def _refuse_shifted_cells(header: Header, rows: list[int]) -> None:
    """In text, a separator inside a cell moves every later value to the wrong column."""
    grid, width = header.grid, len(header.names)
    if grid.separator is None or grid.is_turned:
        return
    for row in [row for row in rows if len(grid.rows[row]) != width]:
        cells = grid.rows[row]
        if not all(map(is_blank, cells[width:])) or (grid.separator == " " and len(cells) < width):
            raise ReadError(
                f"{grid.place(row)} has {len(cells)} cells but the header has {width}; "
                "fill every cell, and put quotes round any that holds the separator"
            )
