"""Cells in rows, whatever file they came from, and where each stood in it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from operator import itemgetter

from wttga.io._cells import UNCALCULATED, Cell, is_error
from wttga.io._errors import ReadError, Remedy, check_cell_count, listed, quoted

_UNCALCULATED = (
    "its formula was never calculated; open the workbook in a spreadsheet program, recalculate "
    "and save it, or write values in place of formulas"
)


@dataclass(frozen=True)
class Leftover:
    """A part of the file beside the table of jobs."""

    kind: str  # This is a word such as "sheet" or "key".
    name: str
    rows: Sequence[Sequence[Cell]]

    def __str__(self) -> str:
        return f"{self.kind} {quoted(self.name)}" if self.name else self.kind


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Sequence[Cell]]  # An empty cell is "".
    lines: Sequence[int]  # This has each row's number in the file.
    separator: str | None = None  # Only a text file has one, and " " stands for white space.
    row_word: str = "line"
    name: str = ""  # This names the sheet or the instance.
    first_column: int = 1
    is_turned: bool = False  # Rows and columns have changed places.
    start: Cell = None  # The file may state this.
    setups: Grid | None = None  # The file may state these, as a list from and to.
    current: str | None = None  # The first job follows this label of `setups`.
    is_frame: bool = False  # In a frame, a duration is never a time of day.
    row_labels: Sequence[int] | None = None  # This is a frame's bare index, unless it is 0, 1, 2...
    is_visible: bool = True  # A sheet may be hidden.
    is_trimmed: bool = False  # Any space that is left round a cell was then quoted.
    unused: tuple[Leftover, ...] = ()
    hidden: frozenset[int] = frozenset()  # These rows are hidden.
    merged: frozenset[tuple[int, int]] = frozenset()  # These cells repeat the one above.

    def turned(self) -> Grid:
        check_cell_count(len(self.rows) * max(map(len, self.rows), default=0))
        rows = list(zip_longest(*self.rows, fillvalue=""))
        return replace(self, rows=rows, is_turned=True, hidden=frozenset(), merged=frozenset())

    def place(self, row: int, column: int | None = None) -> str:
        if not self.is_turned:
            return f"{self.row_word} {self.lines[row]}"
        across = f"column {row + self.first_column}"
        return across if column is None else f"{self.row_word} {self.lines[column]}, {across}"


def from_records(
    records: Sequence[Mapping[str, Cell]], row_word: str, lines: Sequence[int] | None = None
) -> Grid:
    """Make a header of all the keys, and a row for each record."""
    keys = list(dict.fromkeys(key for record in records for key in record))
    check_cell_count(len(keys) * len(records))
    rows = [keys, *([record.get(key, "") for key in keys] for record in records)]
    return Grid(rows, lines or range(len(rows)), ",", row_word)


@dataclass(frozen=True, eq=False)
class Column:
    """The cells of one field, a job each."""

    name: str
    grid: Grid
    index: int
    rows: Sequence[int]
    cure: str = ""  # This ends every error.
    cells: Sequence[Cell] = ()  # By default they are taken from the grid.

    def __post_init__(self) -> None:
        if not self.cells:
            index, rows = self.index, list(map(self.grid.rows.__getitem__, self.rows))
            try:
                cells = list(map(itemgetter(index), rows))
            except IndexError:
                cells = [row[index] if index < len(row) else "" for row in rows]
            object.__setattr__(self, "cells", cells)

    def only(self, jobs: Sequence[int]) -> Column:
        return replace(self, rows=[self.rows[k] for k in jobs], cells=[self.cells[k] for k in jobs])

    def taken_as(self, role: str, effect: str = "", others: Sequence[Column] = ()) -> Remedy:
        """Name it by its number where one of the `others` has its name, or it has none to type."""
        is_shared = any(one.name == self.name and one is not self for one in others)
        is_odd = is_shared or self.name.isdigit() or re.search("[=\n]", self.name)
        return Remedy("columns", f"{role}={self.index + 1 if is_odd else self.name}", effect)

    def place(self, job: int) -> str:
        return self.grid.place(self.rows[job], self.index)

    def error(self, job: int, cause: str | ValueError) -> ReadError:
        cause, remedies = getattr(cause, "finding", str(cause)), getattr(cause, "remedies", ())
        if is_error(cell := self.cells[job]):  # This goes before whatever was expected of the cell.
            cause = (
                _UNCALCULATED
                if cell == UNCALCULATED
                else f"the cell shows the error {cell}; correct it, or remove the row"
            )
        label = f" ({self.name})" if self.grid.is_turned else f", column {self.name}"
        return ReadError(f"{self.place(job)}{label}: {cause}{self.cure}", *remedies)

    def refuse_errors(self) -> None:
        """For a column of text, in which an error would pass for a name."""
        for cell in filter(
            is_error, dict.fromkeys(self.cells) if self.grid.separator is None else ()
        ):
            raise self.error(self.cells.index(cell), "")


def single(name: str, cell: Cell) -> Column:
    """Make a column of an option's value, so that it is read as the file's cells are."""
    return Column(name, Grid([[cell]], [1], ",", "value"), 0, [0])


def gathered(name: str, grid: Grid, rows: Sequence[int], cells: Sequence[Cell]) -> Column:
    """Return cells from anywhere in these rows of the grid, as one column."""
    word = "column" if grid.is_turned else grid.row_word
    lines = [row + grid.first_column if grid.is_turned else grid.lines[row] for row in rows]
    alone = replace(grid, rows=list(zip(cells)), lines=lines, row_word=word, is_turned=False)
    return Column(name, alone, 0, range(len(cells)))


def setups_by_job(matrix: Sequence[Sequence[Cell]], ids: Sequence[Cell], line: int) -> Grid:
    """Restate a square matrix that stands in the file of its jobs, as a list from and to."""
    rows = [
        (origin, goal, time)
        for origin, times in zip(ids, matrix, strict=True)
        for goal, time in zip(ids, times, strict=True)
        if origin != goal
    ]
    return Grid([("from", "to", "setup"), *rows], [line] * (len(rows) + 1), ",")


def unclear(what: str, role: str, rivals: Sequence[Column]) -> ReadError:
    remedies = (column.taken_as(role, others=rivals) for column in rivals[:4])
    return ReadError(f"{what} could be any of {listed(one.name for one in rivals)}", *remedies)
