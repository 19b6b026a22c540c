"""The labelled numbers and dates that stand above a table's header."""

import re
from collections.abc import Sequence
from itertools import pairwise

from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._reading.grid import Grid, Leftover
from wttga.io._reading.tables.column_types import SAMPLE, is_value


def labelled_values(grid: Grid, top: int) -> list[Leftover]:
    """A label stands before its value, in the same cell or the one beside it, or else above it."""
    rows = [_cells_of(row[:SAMPLE]) for row in grid.rows[max(top - SAMPLE, 0) : top]]
    pairs: list[tuple[Cell, Cell]] = []
    for row, below in pairwise([*rows, []]):
        if len(row) == len(below) and all(map(is_value, below)):
            pairs += zip(row, below, strict=True)
        elif sum(map(is_value, row)) <= len(row) / 2:
            pairs += pairwise(row)
    return [
        Leftover("label", as_text(label).strip("#%/:= "), [[value]])
        for label, value in pairs
        if is_value(value) and not is_value(label)
    ]


def _cells_of(row: Sequence[Cell]) -> list[Cell]:
    parts = (re.split(r"(?<!\d)[:=]", cell) if type(cell) is str else [cell] for cell in row)
    return [part for cell in parts for part in cell if not is_blank(part)]
