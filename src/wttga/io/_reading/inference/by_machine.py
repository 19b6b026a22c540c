"""What the table of jobs says about the machines: where each job may run, and how long."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from wttga.io._cells import Cell, as_text
from wttga.io._errors import Doubt, Findings, ReadError, dismissal, listed, quoted
from wttga.io._plan_columns import plan_columns
from wttga.io._reading.grid import Column, Grid, gathered, unclear
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.tables.column_types import SAMPLE, names_in, names_machines, word_of
from wttga.io._reading.tables.header_search import role_among
from wttga.io._reading.tables.headings import Heading, parse_heading, role_of
from wttga.io._reading.tables.vocabulary import NO, YES
from wttga.io._words import label_key

_NO = NO | {"", "na", "inf", "forbidden"}
_ANY = ("", "*", "-", "–", "any", "all")

Eligible = list[list[int] | None]


@dataclass(frozen=True)
class MachineColumns:
    """These columns are named after the machines. They hold times, or else flags."""

    indexes: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    heading: Heading | None = None  # This heads the times, without the machine's name.
    wanted: dict[str, str] = field(default_factory=dict)  # This makes the first column stand for p.


def find_machine_columns(
    grid: Grid, machines: MachineTable, wanted: Mapping[str, str]
) -> MachineColumns:
    tops = [list(map(as_text, row[: 2 * len(machines.names) + SAMPLE])) for row in grid.rows[:30]]
    has_due = ["d" in {role_among(name, wanted) for name in names} for names in tops]
    if not (any(has_due) or (tops and "d" in wanted)):
        return MachineColumns()
    names = tops[row := has_due.index(True) if any(has_due) else 0]
    ours = [*plan_columns(names).values(), *(k for k, name in enumerate(names) if role_of(name))]
    owners = ((k, _owner(name, machines)) for k, name in enumerate(names) if k not in ours)
    found = {k: owner for k, owner in owners if owner}
    indexes = {machine: k for k, (machine, _) in reversed(found.items())}
    below = range(row + 1, min(row + SAMPLE, len(grid.rows)))
    words = {word_of(cell) for k in found for cell in Column("", grid, k, below).cells}
    has_p = "p" in wanted or "p" in [
        role_of(name) for k, name in enumerate(names) if k not in found
    ]
    are_flags = words <= YES | _NO and (has_p or {"0", "1"} <= words or not words & {"0", "1"})
    if not found or ("p" in wanted and not are_flags):
        return MachineColumns()
    for k in [k for k in range(len(machines.names)) if k not in indexes][:1]:
        raise ReadError(
            f"{grid.place(row)}: {listed(names[k] for k in found)} are named after machines, but "
            f"{quoted(machines.names[k])} has no column; add one, or leave that machine out"
        )
    own = [indexes[k] for k in range(len(machines.names))]
    if are_flags:
        return MachineColumns(own, [names[k] for k in own])
    if len(found) > len(indexes) or len({h for _, h in found.values()}) > 1:
        rivals = listed(names[k] for k in found)
        raise ReadError(
            f"{grid.place(row)}: {rivals} differ; give each machine one column, in one unit"
        )
    heading = found[own[0]][1]
    as_p = dict.fromkeys(["p", "rate"][: 1 + (heading.role == "rate")], names[own[0]])
    if (heading.is_per_piece or heading.role == "rate") and "quantity" not in wanted:
        as_p["quantity"] = next((n for n in names if role_of(n) == "quantity"), "quantity")
    return MachineColumns(own, [names[k] for k in own], heading, as_p)


def _owner(name: str, machines: MachineTable) -> tuple[int, Heading] | None:
    """Return the machine in "L1", "L1 (min)" or "Time on L1", and the rest of the name."""
    parts = re.split(r"([\s_:]+|(?=[(\[]))", name[:100])
    for size in range(len(parts), 0, -2):
        for first in range(0, len(parts) - size + 1, 2):
            if (found := machines.find("".join(parts[first : first + size]))) and name:
                rest = re.sub(r"\b(on|at)\b", "", "".join([*parts[:first], *parts[first + size :]]))
                heading = parse_heading(rest if role_of(rest) == "p" else f"time {rest}")
                if heading.role in ("p", "rate"):
                    return found[0], Heading(heading.role, 0, heading.unit, heading.is_per_piece)
    return None


class StackedTimes:
    """The filled cells of every machine's column as one, so that all are read alike."""

    def __init__(self, columns: list[Column]) -> None:
        self.columns = columns
        self.places = [
            (job, k)
            for k, column in enumerate(columns)
            for job, cell in enumerate(column.cells)
            if word_of(cell) not in _NO - {"0"} | {"x"}
        ]
        self.column = replace(self.like(columns), name=", ".join(one.name for one in columns[:5]))

    def like(self, columns: list[Column]) -> Column:
        """Return a column with a cell for each of ours, from one column or one for each machine."""
        first = columns[0]
        cells = [columns[k % len(columns)].cells[job] for job, k in self.places]
        return gathered(first.name, first.grid, [first.rows[job] for job, _ in self.places], cells)

    def table(self, values: Sequence[Cell], base: list[list[Cell]]) -> list[list[Cell]]:
        """Put values of the stacked column into `base`, which has a row for each job."""
        for (job, k), value in zip(self.places, values, strict=True):
            base[job][k] = value
        return base


def eligible_column(candidates: list[Column], machines: MachineTable) -> Column | None:
    """Find it by its own name, else by one for machines, else by cells that all name ours."""

    def names_ours(column: Column) -> bool:
        texts = {as_text(cell) for cell in column.cells[:SAMPLE]} - {""}
        names = [name for text in texts for name in names_in(text, machines.find)]
        return bool(names) and all(machines.find(name) and not name.isdigit() for name in names)

    best = (
        [column for column in candidates if parse_heading(column.name).role == "eligible"]
        or [column for column in candidates if names_machines(column)]
        or list(filter(names_ours, candidates))
    )
    if len(best) > 1:
        raise unclear("the jobs' machines", "eligible", best)
    return best[0] if best else None


def machines_named_in(column: Column, known: MachineTable) -> list[str]:
    names = (name for cell in set(column.cells) for name in names_in(as_text(cell), known.find))
    return list({label_key(n): n for n in sorted(names) if n.casefold() not in _ANY}.values())


def read_eligible(
    column: Column,
    machines: MachineTable,
    ids: Sequence[str],
    ignores: Callable[[str], bool],
    notes: Findings,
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
        absent |= dict.fromkeys(
            name for name in names if not (machines.find(name) or ignores(name))
        )
        if known[text] == []:
            raise column.error(
                job := texts.index(text),
                f"no machine can do job {quoted(ids[job])}, as {quoted(text)} names none of "
                f"{listed(machines.names, 8)}; add one to --machines or to the cell, or switch the "
                "column off with --columns eligible=",
            )
    if absent:
        finding = f"column {column.name} also names {listed(absent, 8)}, which --machines lacks"
        notes.append(Doubt(finding, dismissal(*absent)))
    return [known[text] for text in texts]


def read_flags(columns: list[Column], ids: Sequence[str]) -> Eligible:
    for column in columns:
        for k in (k for k, cell in enumerate(column.cells) if word_of(cell) not in YES | _NO):
            raise column.error(k, f"write yes or no, for whether it can do job {quoted(ids[k])}")
    rows = zip(*(column.cells for column in columns), strict=True)
    return [
        [k for k, cell in enumerate(row) if word_of(cell) in YES]
        if any(map(as_text, row))
        else None
        for row in rows
    ]
