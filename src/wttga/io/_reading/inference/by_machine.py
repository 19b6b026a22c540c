"""What the table of jobs says about the machines: where each job may run, and how long."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from wttga.io._cells import as_text
from wttga.io._errors import ReadError, listed, quoted
from wttga.io._plan_columns import plan_columns
from wttga.io._reading.grid import Column, Grid, gathered
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.header_search import role_among
from wttga.io._reading.tables.headings import Heading, parse_heading, role_of, word_set
from wttga.io._reading.tables.looks import SAMPLE, look_of, names_in
from wttga.io._words import label_key, words_of

_YES, _NO = word_set(vocabulary.YES), word_set(vocabulary.NO) | {"", "na", "inf", "forbidden"}
_ANY = ("", "*", "-", "–", "any", "all")

Eligible = list[list[int] | None]


@dataclass
class MachineColumns:
    """Those that are named after the machines. They hold times, or else flags."""

    indexes: list[int] = field(default_factory=list)
    heading: Heading | None = None  # of the times, without the machine's name
    wanted: dict[str, str] = field(default_factory=dict)  # so that the first stands for p


def find_machine_columns(
    grid: Grid, machines: MachineTable, wanted: Mapping[str, str]
) -> MachineColumns:
    tops = [list(map(as_text, row[: 2 * len(machines.names) + SAMPLE])) for row in grid.rows[:30]]
    has_due = ["d" in {role_among(name, wanted) for name in names} for names in tops]
    if not (any(has_due) or (tops and "d" in wanted)):
        return MachineColumns()
    names = tops[row := has_due.index(True) if any(has_due) else 0]
    ours = [*plan_columns(names).values(), *(k for k, name in enumerate(names) if role_of(name))]
    found = {
        k: own for k, name in enumerate(names) if k not in ours and (own := _owner(name, machines))
    }
    indexes = {machine: k for k, (machine, _) in reversed(found.items())}
    below = range(row + 1, min(row + SAMPLE, len(grid.rows)))
    words = {_word(cell) for k in found for cell in Column("", grid, k, below).cells}
    has_p = "p" in wanted or any(
        role_of(name) == "p" for k, name in enumerate(names) if k not in found
    )
    are_flags = has_p and words <= _YES | _NO
    if not found or ("p" in wanted and not are_flags):
        return MachineColumns()
    for k in [k for k in range(len(machines.names)) if k not in indexes][:1]:
        raise ReadError(
            f"{grid.place(row)}: {listed(names[k] for k in found)} are named after machines, but "
            f"{quoted(machines.names[k])} has no column; add one, or leave that machine out"
        )
    columns = MachineColumns([indexes[k] for k in range(len(machines.names))])
    if are_flags:
        return columns
    if len(found) > len(indexes) or len({h for _, h in found.values()}) > 1:
        rivals = listed(names[k] for k in found)
        raise ReadError(
            f"{grid.place(row)}: {rivals} differ; give each machine one column, in one unit"
        )
    columns.heading = heading = found[columns.indexes[0]][1]
    columns.wanted = dict.fromkeys(
        ["p", "rate"][: 1 + (heading.role == "rate")], names[columns.indexes[0]]
    )
    if (heading.is_per_piece or heading.role == "rate") and "quantity" not in wanted:
        columns.wanted["quantity"] = next(
            (n for n in names if role_of(n) == "quantity"), "quantity"
        )
    return columns


def _owner(name: str, machines: MachineTable) -> tuple[int, Heading] | None:
    """Of "L1", "L1 (min)" or "Time on L1": the machine, and what the rest of the name says."""
    parts = re.split(r"([\s_:]+|(?=[(\[]))", name[:100])
    for size in range(len(parts), 0, -2):
        for first in range(0, len(parts) - size + 1, 2):
            if (found := machines.find("".join(parts[first : first + size]))) and name:
                rest = re.sub(r"\b(on|at)\b", "", "".join([*parts[:first], *parts[first + size :]]))
                heading = parse_heading(rest if role_of(rest) == "p" else f"time {rest}")
                if heading.role in ("p", "rate"):
                    return found[0], Heading(heading.role, 0, heading.unit, heading.is_per_piece)
    return None


def _word(cell: object) -> str:
    return (
        "".join(words_of(as_text(cell))) if not isinstance(cell, float) or cell < math.inf else ""
    )


class StackedTimes:
    """The filled cells of every machine's column as one, so that all are read alike."""

    def __init__(self, columns: list[Column]) -> None:
        self.columns = columns
        self.places = [
            (job, k)
            for k, column in enumerate(columns)
            for job, cell in enumerate(column.cells)
            if _word(cell) not in _NO - {"0"} | {"x"}
        ]
        self.column = self.like(columns)
        self.column.name = ", ".join(column.name for column in columns[:5])

    def like(self, columns: list[Column]) -> Column:
        """With a cell for each of ours, from one column or from one for each machine."""
        first = columns[0]
        cells = [columns[k % len(columns)].cells[job] for job, k in self.places]
        return gathered(first.name, first.grid, [first.rows[job] for job, _ in self.places], cells)

    def table(self, times: list[float]) -> list[list[float]]:
        """A row for each job. The machines' own columns get the cells as reading has left them."""
        table = [[math.inf] * len(self.columns) for _ in self.columns[0].cells]
        for (job, k), time, cell in zip(self.places, times, self.column.cells, strict=True):
            table[job][k], self.columns[k].cells[job] = time, cell
        return table


def eligible_column(candidates: list[Column], machines: MachineTable) -> Column | None:
    """By a name that says so; else by one for machines; else by cells that all name ours."""

    def names_ours(column: Column) -> bool:
        texts = {as_text(cell) for cell in column.cells[:SAMPLE]} - {""}
        names = [name for text in texts for name in names_in(text, machines.find)]
        return bool(names) and all(machines.find(name) and not name.isdigit() for name in names)

    best = (
        [column for column in candidates if parse_heading(column.name).role == "eligible"]
        or [column for column in candidates if look_of(column.name, column.cells) == "machine"]
        or list(filter(names_ours, candidates))
    )
    if len(best) > 1:
        raise ReadError(
            f"the jobs' machines could be in any of {listed(column.name for column in best)}; "
            "choose with --columns eligible=NAME"
        )
    return best[0] if best else None


def machines_named_in(column: Column, known: MachineTable) -> list[str]:
    names = (name for cell in set(column.cells) for name in names_in(as_text(cell), known.find))
    return list({label_key(n): n for n in sorted(names) if n.casefold() not in _ANY}.values())


def read_eligible(
    column: Column, machines: MachineTable, ids: Sequence[str], notes: list[str]
) -> Eligible:
    column.refuse_errors()
    known: dict[str, list[int] | None] = {}
    absent: dict[str, None] = {}
    texts = list(map(as_text, column.cells))
    for text in dict.fromkeys(texts):
        names = [
            n for n in names_in(text, machines.find) if machines.find(n) or n.casefold() not in _ANY
        ]
        known[text] = sorted({k for name in names for k in machines.find(name)}) if names else None
        absent |= dict.fromkeys(name for name in names if not machines.find(name))
        if known[text] == []:
            raise column.error(
                job := texts.index(text),
                f"no machine can do job {quoted(ids[job])}, as {quoted(text)} names none of "
                f"{listed(machines.names, 8)}; add one to --machines or to the cell, or switch the "
                "column off with --columns eligible=",
            )
    if absent:
        notes.append(f"column {column.name} also names {listed(absent, 8)}, which --machines lacks")
    return [known[text] for text in texts]


def read_flags(columns: list[Column], ids: Sequence[str]) -> Eligible:
    for column in columns:
        for job in [job for job, cell in enumerate(column.cells) if _word(cell) not in _YES | _NO][
            :1
        ]:
            raise column.error(
                job, f"write yes or no, for whether it can do job {quoted(ids[job])}"
            )
    rows = zip(*(column.cells for column in columns), strict=True)
    return [
        [k for k, cell in enumerate(row) if _word(cell) in _YES] if any(map(as_text, row)) else None
        for row in rows
    ]
