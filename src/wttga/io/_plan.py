"""A sequence as a table: the user's own columns, and when each job runs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from wttga._input.dtypes import NEVER
from wttga._input.problem_data import jobs_of, machine_names
from wttga._input.solutions import machine_sequences, timetable
from wttga._problem import Problem
from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._plan_columns import MACHINE_COLUMN, added_columns
from wttga.io._rounding_noise import clean_tardiness, other_costs, rounded

if TYPE_CHECKING:
    from wttga.io._instance import Source

Table = dict[str, list[Cell]]


@dataclass(frozen=True)
class Plan:
    """An order and each job's machine. `solve` takes one as its `initial`, as it does a Result."""

    sequence: NDArray[np.int64]
    machine: NDArray[np.int64]

    @property
    def sequences(self) -> list[NDArray[np.int64]]:
        return machine_sequences(self.sequence, self.machine, 1)

    @property
    def by_machine(self) -> NDArray[np.int64]:
        return np.concatenate(self.sequences)


def in_order(cells: Sequence[Cell], sequence: NDArray[np.int64]) -> list[Cell]:
    return [cells[job] for job in sequence.tolist()]


def timed(problem: Problem, source: Source, plan: Plan) -> Table:
    """Return each job's setup, wait, times and cost, machine by machine."""
    jobs, sequence = jobs_of(problem), plan.by_machine
    times, machine = timetable(jobs, sequence, plan.machine), plan.machine[sequence]
    late = clean_tardiness(problem, times.completion)
    setup, start, finish, due, tardiness, weights = (
        column[sequence] for column in (*times, problem.d, late, problem.w)
    )
    is_first = np.diff(machine, prepend=-1) > 0
    free = np.where(is_first, np.take(jobs.machines.starts, machine), np.roll(finish, 1))
    worked = partial(jobs.machines.working_time, machine=machine)
    wait = worked(start) - (worked(free.astype(start.dtype)) + setup)
    costs = tardiness * weights + other_costs(problem, sequence, plan.machine)[sequence]
    sizes = np.abs(finish).astype(float)
    columns = {
        "setup": list(map(rounded, setup.tolist())),
        "wait": list(map(rounded, wait.tolist(), sizes.tolist())),
        MACHINE_COLUMN: in_order(machine_names(problem), machine),
        "start": list(map(rounded, start.tolist())),
        "finish": list(map(rounded, finish.tolist())),
        "due": list(map(rounded, due.tolist())),
        "tardiness": list(map(rounded, tardiness.tolist(), sizes.tolist())),
        "cost": list(map(rounded, costs.tolist(), (sizes * weights).tolist())),
    }
    if (clock := source.clock) is not None:
        columns["start"] = clock.dates(start, resuming=True)
        columns["finish"] = list(map(max, clock.dates(finish), columns["start"]))
        given = source.due_dates
        columns["due"] = in_order(given, sequence) if given else clock.dates(due.clip(-1e12, 1e12))
    for position in np.flatnonzero(due >= (NEVER if due.dtype.kind == "i" else np.inf)):
        columns["due"][position] = float("inf")
    return columns


def plan_table(
    source: Source, sequence: NDArray[np.int64], times: Table, has_constraints: bool
) -> Table:
    """The user's columns, then ours, under distinct names."""
    columns: Table = {}
    for name, cells in source.columns:
        label = name if name not in columns else f"{name} {len(columns) + 1}"
        columns[label] = in_order(cells, sequence)
    taken = {name.casefold() for name in columns}
    taken -= {MACHINE_COLUMN} - columns.keys()  # A user's "Machine" is common, and may stay beside.
    for name in added_columns(has_constraints, source.has_machines):
        while (label := name if name not in taken else f"scheduled {name}") in columns:
            columns[f"{label} {len(columns)}"] = columns.pop(label)
        columns[label] = times[name]
    return columns


def of_one_type(cells: list[Cell]) -> list[Cell]:
    """Return the column as a frame wants it: None for no value, and text where kinds are mixed."""
    cells = [None if is_blank(cell) or cell == math.inf else cell for cell in cells]
    kinds = set(map(type, cells)) - {type(None)}
    if kinds <= {int} or (len(kinds) == 1 and not issubclass(next(iter(kinds)), float)):
        return cells
    convert = float if all(issubclass(kind, int | float) for kind in kinds) else as_text
    return [cell if cell is None else convert(cell) for cell in cells]
