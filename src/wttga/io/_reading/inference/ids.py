"""The names of the jobs."""

from __future__ import annotations

import re
from collections.abc import Sequence

from wttga.io._cells import as_text, is_blank
from wttga.io._errors import Doubt
from wttga.io._reading.grid import Column
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.tables.headings import parse_heading
from wttga.io._reading.values.numbers import rough_value


def ids_from_index(labels: Sequence[int], after: Column | None, notes: list[str]) -> list[str]:
    """Predecessors may name these labels, or the rows of the whole frame, which count from 1."""
    own, rows = ([str(label + shift) for label in labels] for shift in (0, 1))
    named = set(re.findall(r"\d+", " ".join(map(as_text, after.cells if after else ()))))
    if not named or not named <= set(rows):
        return own
    if named <= set(own) and 0 not in labels:
        notes.append(
            Doubt(
                "the predecessors are matched with the frame's index; if they name its rows "
                "before it was filtered, add a column of ids"
            )
        )
        return own
    return rows


def likely_id(header: Header, columns: dict[int, Column]) -> Column | None:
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


def read_ids(column: Column | None, due: Column) -> list[str]:
    if column is None:
        return [str(job) for job in range(1, len(due.cells) + 1)]
    column.refuse_errors()
    ids = list(map(as_text, column.cells))
    if column.grid.is_trimmed:
        ids = [
            cell if cell.strip() == text else text
            for cell, text in zip(column.cells, ids, strict=True)
        ]
    if all(map(str.strip, ids)):
        return ids
    for job in [job for job, name in enumerate(ids) if not name.strip()]:
        if is_blank(due.cells[job]):  # more likely a subtotal than a job
            raise due.error(
                job, "the cell is empty, and so is the id; fill one in, or remove the row"
            )
        ids[job] = f"(job {job + 1})"
    return ids
