"""Which rows under a header are jobs, and an account of the others."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from wttga.io._cells import Cell, as_text, is_blank, is_error
from wttga.io._errors import (
    Doubt,
    Findings,
    ReadError,
    counted,
    counted_from,
    listed,
    quoted,
    skip_or_keep,
)
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.settings import Settings
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.column_types import word_of
from wttga.io._reading.tables.headings import parse_heading, says_total
from wttga.io._reading.values.numbers import rough_value

_RULE = re.compile(r"[-=:+_| ]*")  # This is a drawn line, as under a Markdown header.
_SKIPPED = {
    "title": "above the header",
    "header": "repeating the header",
    "remark": "with no time or due date",
    "other": "of another table",
    "total": "taken as a total (--skip none)",
}


def job_rows(header: Header, skips_totals: bool, notes: Findings) -> list[int]:
    """Leave out what is no job: empty rows, lines, headers, totals and remarks under the table."""
    grid = header.grid
    below = range(header.row + 1, len(grid.rows))
    times, dues = (header.column(header.columns[role], below).cells for role in ("p", "d"))
    kinds: dict[str, list[int]] = {kind: [] for kind in ("job", "empty", *_SKIPPED)}
    kinds["title"] = [row for row in range(header.top) if not all(map(is_blank, grid.rows[row]))]
    rows = kinds["job"]
    for row, time, due in zip(below, times, dues, strict=True):
        looks_whole = (type(time) is not str or time[:1].isdigit()) and due != ""
        kinds[
            "job" if looks_whole and not grid.merged else _kind_of(header, row, skips_totals)
        ].append(row)
    # A remark among the jobs may be a job whose numbers are missing, so it stays, to be refused.
    gaps = {*kinds["empty"], *(row for row in kinds["remark"] if _is_beside(header, row))}
    if rows and max(gaps, default=0) > rows[0]:
        kinds["other"] = _other_tables(header, rows, gaps)
        rows = sorted({*rows} - {*kinds["other"]})
    inner = [
        row for row in kinds["remark"] if rows and row < rows[-1] and not {row, row - 1} & gaps
    ]
    if inner:
        rows = sorted(rows + inner)
        kinds["remark"] = sorted({*kinds["remark"]} - {*inner})
    if skips_totals and len(rows) > 1 and _is_sum(header, rows):
        kinds["total"].append(rows.pop())
    skipped = [
        f"{describe_rows(header, kinds[k])} {why}" for k, why in _SKIPPED.items() if kinds[k]
    ]
    if skipped:
        notes.append("skipped " + "; ".join(skipped))
    _refuse_shifted_cells(header, rows)
    return rows


def _other_tables(header: Header, rows: list[int], gaps: set[int]) -> list[int]:
    """After a gap, a row of words is another table's header, and all up to the next gap is its."""
    others, is_other = [], False
    for before, row in pairwise(rows):
        if not gaps.isdisjoint(range(before, row)):
            time, due = (header.column(header.columns[role], [row]).cells[0] for role in "pd")
            is_other = not (is_error(time) or re.search(r"^\W*\d", f"{time}\n{due}", re.M))
        others += [row] * is_other
    return others


def describe_rows(header: Header, rows: Sequence[int]) -> str:
    return counted_from(len(rows), "row", header.grid.place(rows[0]))


def rows_where(
    header: Header, rows: list[int], where: Mapping[str, str], notes: Findings
) -> list[int]:
    count = len(rows)
    for name, value in where.items():
        column = header.column(header.find(name), rows)
        column.refuse_errors()
        texts, wanted = list(map(as_text, column.cells)), value.strip().casefold()
        rows = [row for row, text in zip(rows, texts, strict=True) if text.casefold() == wanted]
        if not rows:
            values = listed(dict.fromkeys(texts))
            raise ReadError(f"no job has {quoted(value)} in column {name}, which holds {values}")
    if len(rows) < count:
        notes.append(f"--where left out {counted(count - len(rows), 'row')}")
    return rows


def without_suspects(
    header: Header, rows: list[int], settings: Settings, notes: Findings
) -> list[int]:
    """Rows that are hidden, finished or repeated stay unless `skip` names them. Either is noted."""
    for kind, find in (("hidden", _hidden), ("finished", _finished), ("repeated", _repeated)):
        suspects, evidence = find(header, rows)
        if not suspects or (kind == "finished" and _is_kept_as_done(settings)):
            continue
        where = describe_rows(header, suspects)
        facts = f"{kind}{evidence}: {where}"
        if kind in settings.skip:
            notes.append(f"{facts}, left out")
            rows = sorted({*rows} - {*suspects})
            continue
        notes.append(f"{facts}, scheduled all the same")
        # Like jobs with no ids are common, and each is meant.
        if not settings.settles("rows") and (kind != "repeated" or "id" in header.columns):
            finding = f"{kind} rows are planned too: {where}{evidence}"
            notes.append(Doubt(finding, *skip_or_keep(kind)))
    if not rows:
        raise ReadError("--skip leaves no jobs")
    return rows


def _is_kept_as_done(settings: Settings) -> bool:
    return settings.now is not None and "finished" not in settings.skip


def _hidden(header: Header, rows: list[int]) -> tuple[list[int], str]:
    return sorted(header.grid.hidden.intersection(rows)), ""


def _finished(header: Header, rows: list[int]) -> tuple[list[int], str]:
    for index, name in enumerate(header.names):
        words = {"status": vocabulary.FINISHED, "is_finished": vocabulary.YES}.get(
            parse_heading(name).role or ""
        )
        cells = header.column(index, rows).cells if words else []
        marks = {cell for cell in set(cells) if words and word_of(cell) in words}
        if marks:
            suspects = [row for row, cell in zip(rows, cells, strict=True) if cell in marks]
            return suspects, f", by {listed(sorted(map(as_text, marks)))} in column {name}"
    return [], ""


def _repeated(header: Header, rows: list[int]) -> tuple[list[int], str]:
    """Return the rows that equal an earlier one in every cell."""
    firsts: dict[tuple[Cell, ...], int] = {}
    cells = header.grid.rows
    if len({*header.column(header.columns.get("id", 0), rows).cells}) == len(rows):
        return [], ""
    return [row for row in rows if firsts.setdefault(tuple(cells[row]), row) != row], ""


def _kind_of(header: Header, row: int, skips_totals: bool) -> str:
    cells = header.grid.rows[row]
    texts = [text for text in map(as_text, cells[: header.span.stop]) if text]
    fields = {role: cells[k] if k < len(cells) else "" for role, k in header.columns.items()}
    if _RULE.fullmatch("".join(map(as_text, cells))) or _continues_above(header, row):
        return "empty"
    if any(texts) and cells[header.span] in [
        header.grid.rows[k][header.span] for k in (header.top, header.row)
    ]:
        return "header"
    if _is_beside(header, row):
        return "remark"
    if skips_totals and _has_no_due(fields) and any(map(says_total, texts)):
        return "total"
    filled = [
        cell for role, cell in fields.items() if role in ("p", "w", "d") and not is_blank(cell)
    ]
    if any(map(is_error, filled)):
        return "job"
    is_comment = texts[0].startswith("#") and len(filled) <= 1
    is_text = len(set(texts)) == 1 and all(rough_value(cell) is None for cell in filled)
    return "remark" if is_comment or is_text or not filled else "job"


def _has_no_due(fields: dict[str, Cell]) -> bool:
    # The label may be merged across cells.
    return is_blank(fields["d"]) or says_total(as_text(fields["d"]))


def _continues_above(header: Header, row: int) -> bool:
    """Return whether the row is only the lower part of merged cells, or its job is."""
    cells, merged = header.grid.rows[row], header.grid.merged
    own = (
        [header.columns[role] for role in ("id", "p")]
        if "id" in header.columns
        else range(len(cells))
    )
    return bool(merged) and all(
        (row, k) in merged or ("id" not in header.columns and is_blank(cells[k])) for k in own
    )


def _is_beside(header: Header, row: int) -> bool:
    """Return whether the row is empty across the table, whatever stands next to it."""
    first, last = header.span.start, max(header.columns.values())
    return all(map(is_blank, header.grid.rows[row][first : last + 1]))


def _is_sum(header: Header, rows: list[int]) -> bool:
    """Return whether the last row adds up the processing times, and is labelled so or has no id."""
    last = {role: header.column(k, rows[-1:]).cells[0] for role, k in header.columns.items()}
    total = rough_value(last["p"])
    labels = [last["id"]] if as_text(last.get("id", "")) else header.grid.rows[rows[-1]][:1]
    is_labelled = any(says_total(as_text(cell)) for cell in labels)
    is_nameless = is_blank(last.get("id", "")) and ("id" in last or is_blank(last["d"]))
    if total is None or not (is_labelled or is_nameless):
        return False
    times = list(map(rough_value, header.column(header.columns["p"], rows[:-1]).cells))
    return None not in times and math.isclose(sum(filter(None, times)), total, rel_tol=1e-3)


def _refuse_shifted_cells(header: Header, rows: list[int]) -> None:
    """In text, a separator too many or too few moves every later value to the wrong column."""
    grid, width = header.grid, len(header.names)
    if grid.separator is None or grid.is_turned or set(map(len, grid.rows)) <= {width, 0}:
        return
    least = width if grid.separator == " " else max(header.columns[role] for role in "pd") + 1
    for row in [row for row in rows if len(grid.rows[row]) != width]:
        cells = grid.rows[row]
        if not all(map(is_blank, cells[width:])) or len(cells) < least:
            raise ReadError(
                f"{grid.place(row)} has {len(cells)} cells but the header has {width}; "
                "fill every cell, and put quotes round any that holds the separator"
            )
