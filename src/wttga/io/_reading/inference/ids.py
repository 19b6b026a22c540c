"""The names of the jobs."""

import re
from collections.abc import Mapping, Sequence

from wttga.io._cells import as_text, is_blank
from wttga.io._errors import Doubt, Findings
from wttga.io._reading.grid import Column
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.tables.headings import parse_heading
from wttga.io._reading.values.numbers import rough_value


def ids_and_done(
    header: Header, fields: Mapping[str, Column], all_rows: Sequence[int], notes: Findings
) -> tuple[list[str], list[str]]:
    """Return the jobs' ids, and for predecessors those of the rows that were left out."""
    rows, named, grid = fields["p"].rows, fields.get("id"), header.grid
    others = sorted({*all_rows} - {*rows}) if "after" in fields else []
    if named is not None:
        done = header.column(named.index, others).cells
        return _read_ids(named, fields["d"]), list(map(as_text, done))
    if grid.row_labels and not grid.is_turned:
        by_row = dict(enumerate(_ids_from_index(grid.row_labels, fields.get("after"), notes), 1))
    else:
        by_row = {row: str(k) for k, row in enumerate(all_rows if others else rows, 1)}
    return [by_row[row] for row in rows], [by_row[row] for row in others]


def _ids_from_index(labels: Sequence[int], after: Column | None, notes: Findings) -> list[str]:
    """Predecessors may name these labels, or the rows of the whole frame, which count from 1."""
    own, rows = ([str(label + shift) for label in labels] for shift in (0, 1))
    named = set(re.findall(r"\d+", " ".join(map(as_text, after.cells if after else ()))))
    if not named or not named <= set(rows):
        return own
    if named <= set(own) and 0 not in labels:
        cure = "if they name its rows before it was filtered, add a column of ids"
        notes.append(Doubt(f"the predecessors are matched with the frame's index; {cure}"))
        return own
    return rows


def likely_id(header: Header, columns: dict[int, Column]) -> Column | None:
    """Return the first column, if it has no other use and holds distinct names or numbers."""
    index, column = next(iter(columns.items()))
    if index in header.columns.values() or parse_heading(column.name).role:
        return None
    texts = list(map(as_text, column.cells))
    is_text = bool(texts[0]) and rough_value(column.cells[0]) is None
    is_numbering = all(text.isdigit() and len(text) == len(texts[0]) > 3 for text in texts)
    return column if (is_text or is_numbering) and len(set(texts)) == len(texts) else None


def _read_ids(column: Column, due: Column) -> list[str]:
    column.refuse_errors()
    ids = list(map(as_text, column.cells))
    if column.grid.is_trimmed:
        ids = [c if c.strip() == text else text for c, text in zip(column.cells, ids, strict=True)]
    if all(map(str.strip, ids)):
        return ids
    for job in [job for job, name in enumerate(ids) if not name.strip()]:
        if is_blank(due.cells[job]):  # This is more likely a subtotal than a job.
            cure = "fill one in, or remove the row"
            raise due.error(job, f"the cell is empty, and so is the id; {cure}")
        ids[job] = f"(job {job + 1})"
    return ids
