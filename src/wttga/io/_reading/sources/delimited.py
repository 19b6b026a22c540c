"""Text to cells: finding the separator, and splitting by it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice, pairwise

from wttga.io._errors import MAX_CELLS, ReadError, check_cell_count
from wttga.io._reading.grid import Grid
from wttga.io._reading.sources.labelled import read_labelled
from wttga.io._reading.tables.header_search import (
    find_header_row,
    find_loose_header_row,
    header_score,
)

_USUAL = ("\t", ";", ",", "|")
_WIDE_GAP = "  "  # This lines up columns, whose names may hold single spaces.
_WORD = re.compile(r"\S+")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_SAMPLE_LINES = 1000
_SAMPLE_CHARACTERS = 300_000


def split_text(text: str, wanted: Mapping[str, str]) -> Grid:
    """The structure comes first: a separator that most lines hold is never passed over."""
    if _DECLARED.match(text):
        return split_evenly(text)
    # Long lines are cut, so that a table on its side shows all its names.
    lines = text[: _SAMPLE_CHARACTERS * 100].split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    width = max(_SAMPLE_CHARACTERS // len(lines), 5000)
    lines = [line[:width] for line in lines]
    even = [mark for mark in _USUAL if _divides_most(mark, lines)]
    separator, score = _best_separator(even, lines, wanted, [])
    if separator is None:
        separator = next((mark for mark in even if _has_loose_header(mark, lines, wanted)), None)
    if score < 2 and (grid := read_labelled(text, wanted, needs_marks=True)):
        return grid
    if separator is not None:
        return split_by(text, _WIDE_GAP if separator == "\t" and _is_aligned(lines) else separator)
    separator, _ = _best_separator(_other_candidates(lines, even), lines, wanted, even)
    grid = split_by(text, separator or likeliest_separator(lines))
    found = find_header_row(grid, wanted)
    if found is not None and separator is None and even:  # This header was just turned down.
        return split_by(text, even[0])
    if grid.separator == " " and not even and '"' not in text and (found is None or found[0]):
        return read_labelled(text, wanted, needs_marks=False) or grid  # A label may hold spaces.
    return grid


def split_evenly(text: str) -> Grid:
    """By the structure alone, for a table that is not one of jobs."""
    if declared := _DECLARED.match(text):
        return split_by(text[declared.end() - 1 :], declared[1])
    lines = text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    header, *body = [line for line in lines if line.strip()] or [""]
    has_header = body and not any(map(str.isdigit, header))
    everywhere = (m for m in _USUAL if has_header and all(m in line for line in (header, *body)))
    return split_by(text, next(everywhere, None) or likeliest_separator(lines))


def _divides(mark: str, line: str) -> bool:
    return mark in line.strip().strip(mark)


def _divides_most(mark: str, lines: list[str]) -> bool:
    filled = [line for line in lines if line.strip(f" {mark}")]
    return 2 * sum(_divides(mark, line) for line in filled) > len(filled)


def _has_loose_header(mark: str, lines: list[str], wanted: Mapping[str, str]) -> bool:
    grid = split_by("\n".join(lines[:40]), mark, strict=False)
    return find_loose_header_row(grid, wanted) is not None


def _is_aligned(lines: list[str]) -> bool:
    """Return whether tabs only pad: lines differ in how many they have, but not in their filled
    cells.
    """
    rows = [line.strip().split("\t") for line in lines[:-1] if "\t" in line.strip()]
    filled = {sum(map(bool, map(str.strip, row))) for row in rows}
    return len(filled) == 1 < len(set(map(len, rows)))


def _other_candidates(lines: list[str], even: list[str]) -> list[str]:
    marks = Counter(re.findall(r"""[^\w\s"'.\-()\[\]]|[\t\x1c-\x1f]""", "\n".join(lines)))
    unusual = [mark for mark, count in marks.most_common(6) if count > 1 and mark not in _USUAL]
    return [
        *(mark for mark in _USUAL if marks[mark] and mark not in even),
        *unusual,
        _WIDE_GAP,
        " ",
    ]


def _best_separator(
    candidates: list[str], lines: list[str], wanted: Mapping[str, str], even: list[str]
) -> tuple[str | None, int]:
    """Return the first with the best `header_score`, unless that is a line of an `even` table."""
    scores = {}
    for separator in candidates:
        try:
            grid = split_by("\n".join(lines), separator, strict=False)
        except ReadError:
            continue
        if (found := find_header_row(grid, wanted)) is not None:
            is_turned, row = found
            names = (
                [cells[row] for cells in grid.rows if row < len(cells)]
                if is_turned
                else grid.rows[row]
            )
            if not any(_divides(mark, " ".join(names)) for mark in even):
                scores[separator] = header_score(grid, wanted)
    return max(scores.items(), key=lambda item: item[1], default=(None, 0))


def likeliest_separator(lines: list[str]) -> str:
    """Guess it where the header gives no help. Commas inside spaced numbers are decimal commas."""
    lines = [line.strip() for line in lines if any(map(str.isdigit, line))] or lines
    for separator in _USUAL:
        holders = [line for line in lines if separator in line]
        if 2 * len(holders) < len(lines) or not holders:
            continue
        is_spaced = all(re.search(r"\d +-?\d+(?![\d:])", line) for line in holders)
        if separator != "," or not is_spaced or any(re.search(r",\D|\D,", x) for x in holders):
            return separator
    return " "


def split_by(text: str, separator: str, strict: bool = True) -> Grid:
    if separator.strip(" "):
        check_cell_count(text.count(separator) + text.count("\n"))
    elif len(text) > MAX_CELLS:
        check_cell_count(text.count("\n") + sum(1 for _ in islice(_WORD.finditer(text), MAX_CELLS)))
    if separator == _WIDE_GAP or (separator == " " and '"' not in text):
        gap = re.compile(r"\s+" if separator == " " else r"\s{2,}|\t")
        rows = [gap.split(line.strip()) for line in text.split("\n")]
        for row, below in pairwise(rows[:_SAMPLE_LINES]):
            is_comment = row[0] in ("#", "%", "//") and len(row) == len(below) + 1
            if is_comment and not any(word[0].isdigit() for word in row):  # It may be a header.
                row[:2] = [row[0] + row[1]]
        return Grid(rows, range(1, len(rows) + 1), " ")
    # The library is quicker, but it limits a cell's length, and knows nothing of padding.
    if separator != " " and '" ' not in text and ' "' not in text:
        cells, lines, line = [], [], 1
        reader = csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True
        )
        try:
            for row in reader:
                cells.append(tuple(row))  # The garbage collector soon stops looking at tuples.
                lines.append(line)
                line = reader.line_num + 1
            return Grid(cells, lines, separator)
        except (csv.Error, ValueError):
            pass
    numbered = list(_padded_rows(text, separator, strict))
    return Grid(
        [row for _, row in numbered], [line for line, _ in numbered], separator, is_trimmed=True
    )


def _padded_rows(text: str, separator: str, strict: bool) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Yield each row with its line.

    Padding goes, and what stands between quotes stays to the letter.
    """
    mark = re.escape(separator)
    pad, gap = (r"[ \t]*+", r"[ \t]++") if separator == " " else (rf"[^\S\n{mark}]*+", mark)
    after = "" if separator == " " else pad
    cell = re.compile(
        rf'{pad}(?:"((?:[^"]++|"")*+)"{after}|((?!")[^{mark}\n]*+))({pad}\n|{pad}\Z|{gap})'
    )
    row: list[str] = []
    position, line, row_start = 0, 1, 0
    while position < len(text) or row:
        if (found := cell.match(text, position)) is None:
            if not strict:  # A sample may end inside a cell.
                return
            raise ReadError(
                f"line {line}: a cell's quotes do not close it; look for a stray quotation mark"
            )
        row.append(found[2].strip() if found[1] is None else found[1].replace('""', '"'))
        position = found.end()
        if found[3].endswith("\n") or (
            position == len(text) and separator not in found[3].strip(" ")
        ):
            yield line, tuple(row)
            line += text.count("\n", row_start, position)
            row, row_start = [], position
