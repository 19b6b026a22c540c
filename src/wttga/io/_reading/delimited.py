"""Text to cells: finding the separator, and splitting by it."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from wttga.io._errors import MAX_CELLS, ReadError, check_cell_count
from wttga.io._reading.grid import Grid

_USUAL = ("\t", ";", ",", "|")
_WIDE_GAP = "  "  # columns lined up with spaces, whose names may hold single ones
_LISTS = "[]"  # p = [4, 2, 3]
_WORD = re.compile(r"[^\s,;=\[\]{}]+")
_SAMPLE_LINES = 1000
_SAMPLE_CHARACTERS = 300_000


def split_text(text: str, score: Callable[[Grid], int]) -> Grid:
    """Split by the most usual separator of the highest score, or else by the likeliest."""
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        return split_by(text[declared.end() - 1 :], declared[1])
    # Long lines are cut, so that a table on its side shows all its names.
    lines = text[: _SAMPLE_CHARACTERS * 100].split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    width = max(_SAMPLE_CHARACTERS // len(lines), 5000)
    sample = "\n".join(line[:width] for line in lines)
    scores = {}
    for separator in _candidates(sample):
        try:
            scores[separator] = score(split_by(sample, separator, strict=False))
        except ReadError:
            continue
    if any(scores.values()):
        return split_by(text, max(scores, key=scores.__getitem__))
    return split_by(text, likeliest_separator(lines))


def likeliest_separator(lines: list[str]) -> str:
    """For text whose header gives no help. Commas inside spaced numbers are decimal commas."""
    lines = [line.strip() for line in lines if any(map(str.isdigit, line))] or lines
    for separator in _USUAL:
        holders = [line for line in lines if separator in line]
        if 2 * len(holders) < len(lines) or not holders:
            continue
        if separator != "," or not all(re.search(r"\d +-?\d", line) for line in holders):
            return separator
    return " "


def split_by(text: str, separator: str, strict: bool = True) -> Grid:
    if separator not in (" ", _WIDE_GAP, _LISTS):
        check_cell_count(text.count(separator) + text.count("\n"))
    elif len(text) > MAX_CELLS:
        check_cell_count(text.count("\n") + sum(1 for _ in islice(_WORD.finditer(text), MAX_CELLS)))
    if separator in (_WIDE_GAP, _LISTS) or (separator == " " and '"' not in text):
        gap = re.compile(
            {_WIDE_GAP: r"\s{2,}|\t", _LISTS: r"[\s,;=\[\]{}]+", " ": r"\s+"}[separator]
        )
        rows = [
            gap.split(line.strip(" \t,;[]{}" if separator == _LISTS else None))
            for line in text.split("\n")
        ]
        return Grid(rows, range(1, len(rows) + 1), " ")
    if separator == " ":
        text = "\n".join(line.strip() for line in text.split("\n"))
    if (
        strict and '" ' in text
    ):  # spaces after a closing quote are harmless, but strict reading refuses them
        text = (
            re.sub(rf'" +(?={re.escape(separator)}|\n|$)', '"', text) if separator != " " else text
        )
    cells, lines, line = [], [], 1
    try:
        reader = csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict
        )
        for row in reader:
            cells.append(tuple(row))  # the garbage collector soon stops looking at tuples
            lines.append(line)
            line = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise ReadError(f"line {line}: {error}; look for a stray quotation mark") from None
    return Grid(cells, lines, separator)


def _candidates(sample: str) -> list[str]:
    marks = Counter(re.findall(r"""[^\w\s"'.\-()\[\]]|[\x1c-\x1f]""", sample))
    unusual = [mark for mark, count in marks.most_common(6) if count > 1 and mark not in _USUAL]
    return [*(mark for mark in _USUAL if mark in sample), *unusual, _WIDE_GAP, " ", _LISTS]
