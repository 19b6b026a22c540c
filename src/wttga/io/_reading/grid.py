"""Cells in rows, whatever file they came from, and where each stood in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from operator import itemgetter

from wttga.io._cells import Cell
from wttga.io._errors import ReadError, check_cell_count


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Sequence[Cell]]  # an empty cell is ""
    lines: Sequence[int]  # each row's number in the file
    separator: str | None = None  # of a text file; " " for white space
    row_word: str = "line"
    name: str = ""  # of the sheet or the instance
    first_column: int = 1
    is_turned: bool = False  # rows and columns have changed places
    start: Cell = None  # stated in the file

    def turned(self) -> Grid:
        check_cell_count(len(self.rows) * max(map(len, self.rows), default=0))
        return replace(self, rows=list(zip_longest(*self.rows, fillvalue="")), is_turned=True)

    def place(self, row: int, column: int | None = None) -> str:
        if not self.is_turned:
            return f"{self.row_word} {self.lines[row]}"
        across = f"column {row + self.first_column}"
        return across if column is None else f"{self.row_word} {self.lines[column]}, {across}"


@dataclass
class Column:
    """The cells of one field, a job each."""

    name: str
    grid: Grid
    index: int
    rows: Sequence[int]
    cells: list[Cell] = field(init=False)

    def __post_init__(self) -> None:
        index, rows = self.index, list(map(self.grid.rows.__getitem__, self.rows))
        try:
            self.cells = list(map(itemgetter(index), rows))
        except IndexError:
            self.cells = [row[index] if index < len(row) else "" for row in rows]

    def error(self, job: int, cause: str) -> ReadError:
        place = self.grid.place(self.rows[job], self.index)
        label = f" ({self.name})" if self.grid.is_turned else f", column {self.name}"
        return ReadError(f"{place}{label}: {cause}")
