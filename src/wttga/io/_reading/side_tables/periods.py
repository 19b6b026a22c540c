"""A table of downtime or overtime: a machine, from and to in each row."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import Findings, ReadError, Routine, counted, listed, quoted
from wttga.io._reading.grid import Column, Grid, Leftover
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.column_types import is_value, word_of
from wttga.io._reading.tables.headings import is_harmless, machine_field, split_name
from wttga.io._reading.tables.titles import labelled_values

_SEARCHED = 30  # The header is looked for in so many rows.
HEADER = "Machine", "From", "To", "Reason"


@dataclass(frozen=True)
class Periods:
    machines: Column | None  # An empty cell means all.
    begins: Column | None  # An empty cell means from the start.
    ends: Column | None  # An empty cell means for good.
    reasons: Column | None = None
    findings: Findings = field(default_factory=list)
    unused: Sequence[Leftover] = ()
    begins_after_day: bool = False  # A date alone among the begins is then the end of that day.

    @property
    def times(self) -> list[Column]:
        return [column for column in (self.begins, self.ends) if column is not None]

    def __len__(self) -> int:
        return len(self.times[0].rows)


def read_periods(grid: Grid, title: str) -> Periods:
    filled = [row for row, cells in enumerate(grid.rows) if not all(map(is_blank, cells))]
    for top in filled[:_SEARCHED]:
        roles = [_role(as_text(cell)) for cell in grid.rows[top][:200]]
        if "from" in roles and "to" in roles:
            break
    else:
        found = listed(grid.rows[filled[0]], 6) if filled else "nothing"
        raise ReadError(f"found {found}, where a header is expected such as {', '.join(HEADER)}")
    rows = [row for row in filled if row > top and any(map(word_of, grid.rows[row]))]
    names = list(map(as_text, grid.rows[top][:200]))
    columns = [Column(name or str(k + 1), grid, k, rows) for k, name in enumerate(names)]
    used: dict[str, Column] = {}
    for role, column in zip(roles, columns, strict=True):
        if role and used.setdefault(role, column) is not column and role != "reason":
            rivals = listed([used[role].name, column.name])
            raise ReadError(f"{grid.place(top)}: {rivals} both say {quoted(role)}; keep one")
    for row in [row for row in rows if not all(map(is_blank, grid.rows[row][len(names) :]))]:
        raise ReadError(f"{grid.place(row)} has more cells than the header; name each column")
    for k in range(len(rows)):
        if all(is_blank(used[role].cells[k]) for role in ("from", "to")):
            raise used["from"].error(k, "the period has no times; give them, or remove the row")
    others = [column for column in columns if column not in used.values()]
    unused = [Leftover(f"{title}, column", one.name, [one.cells]) for one in others]
    note = Routine(f"{counted(len(rows), 'period')} from {title}")
    parts = map(used.get, ("machine", "from", "to", "reason"))
    machines, begins, ends, reasons = parts
    return Periods(machines, begins, ends, reasons, [note], unused + labelled_values(grid, top))


def _role(name: str) -> str | None:
    words = {*split_name(name)[0]}
    if not name or is_value(name):
        return None
    if bool(words & vocabulary.BEGINS) != bool(words & vocabulary.ENDS):
        return "from" if words & vocabulary.BEGINS else "to"
    if machine_field(name) == "name":
        return "machine"
    return "reason" if words & vocabulary.REASONS or is_harmless(name) else None


def periods_as_grid(rows: Sequence[Sequence[Any]]) -> Grid:
    """Make a grid of a Python caller's rows, each with or without its machine."""
    whole = ([*[None] * (len(row) == 2), *row] for row in rows)
    cells = [HEADER, *(list(map(_as_cell, row)) for row in whole)]
    return Grid(cells, range(len(cells)), ",", "item", is_frame=True)


def _as_cell(value: Any) -> Cell:
    if isinstance(value, Real):
        return "" if abs(float(value)) == math.inf else float(value)
    return "" if value is None else value
