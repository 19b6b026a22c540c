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
from wttga._input.solutions import machine_sequences
from wttga._problem import Problem
from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._plan_columns import (
    CONSTRAINT_COLUMNS,
    EARLINESS_COLUMN,
    MACHINE_COLUMN,
    SLACK_COLUMN,
    added_columns,
)
from wttga.io._rounding_noise import (
    clean_earliness,
    clean_tardiness,
    clean_timetable,
    other_costs,
    rounded,
)

if TYPE_CHECKING:
    from wttga.io._instance import Row, Source

Table = dict[str, list[Cell]]
# A written setup or wait includes its part before --now, so that the plan can be rolled again.
_WITH_PAST = "whole "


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
    times, machine = clean_timetable(problem, sequence, plan.machine), plan.machine[sequence]
    late = clean_tardiness(problem, times.completion)
    setup, start, finish, due, tardiness, weights = (
        column[sequence] for column in (*times, problem.d, late, problem.w)
    )
    is_first = np.diff(machine, prepend=-1) > 0
    free = np.where(is_first, np.take(jobs.machines.starts, machine), np.roll(finish, 1))
    worked = partial(jobs.machines.working_time, machine=machine)
    wait = worked(start) - (worked(free.astype(start.dtype)) + setup)
    costs = tardiness * weights + other_costs(problem, sequence, plan.machine)[sequence]
    if problem.earliness_weight is not None:  # The weights now only say how much a cost rounds.
        weights = weights + problem.earliness_weight[sequence]
    sizes = np.abs(finish).astype(float)
    if source.past is not None:
        begun = [source.past.starts.get(job, math.inf) for job in sequence.tolist()]
        start = np.minimum(start, begun)
    slack = np.maximum(due.astype(float) - finish, 0)
    earliness = clean_earliness(problem, times.completion)[sequence]
    columns = {
        SLACK_COLUMN: list(map(rounded, slack.tolist(), sizes.tolist())),
        EARLINESS_COLUMN: list(map(rounded, earliness.tolist(), sizes.tolist())),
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
        columns["due"][position], columns[SLACK_COLUMN][position] = math.inf, ""
    for k, name in enumerate(CONSTRAINT_COLUMNS if source.past else ()):
        assert source.past is not None
        leads = np.where(is_first, np.take([one[k] for one in source.past.lead_times], machine), 0)
        columns[_WITH_PAST + name] = list(map(rounded, (columns[name] + leads).tolist()))
    return columns


def plan_table(
    source: Source, sequence: NDArray[np.int64], times: Table, together: Sequence[Source]
) -> Table:
    """Return the user's columns, then those of ours that any of the sources needs.

    Jobs that are done come first, and those on hold last.
    """
    done, held = (source.past.done, source.past.on_hold) if source.past else ([], [])
    columns: Table = {}
    for k, (name, cells) in enumerate(source.columns):
        label = name if name not in columns else f"{name} {len(columns) + 1}"
        before, after = ([row.cells[k] for row in rows] for rows in (done, held))
        columns[label] = before + in_order(cells, sequence) + after
    taken = {name.casefold() for name in columns}
    taken -= {MACHINE_COLUMN} - columns.keys()  # A user's "Machine" is common, and may stay beside.
    has_constraints, has_slack, has_earliness = (
        any(getattr(one, name) for one in together)
        for name in ("is_shop", "has_slack", "has_earliness")
    )
    for name in added_columns(has_constraints, source.has_machines, has_slack, has_earliness):
        while (label := name if name not in taken else f"scheduled {name}") in columns:
            columns[f"{label} {len(columns)}"] = columns.pop(label)
        own = times.get(_WITH_PAST + name, times[name])
        columns[label] = _past_cells(done, name, source) + own + [""] * len(held)
    return columns


def _past_cells(rows: list[Row], name: str, source: Source) -> list[Cell]:
    cells = [row.times.get(name, "") for row in rows]
    if source.clock is None or name not in ("start", "finish") or not rows:
        return cells
    dates = source.clock.dates([cell or 0 for cell in cells], resuming=name == "start")
    return [cell if cell == "" else date for cell, date in zip(cells, dates, strict=True)]


def of_one_type(cells: list[Cell]) -> list[Cell]:
    """Return the column as a frame wants it: None for no value, and text where kinds are mixed."""
    cells = [None if is_blank(cell) or cell == math.inf else cell for cell in cells]
    kinds = set(map(type, cells)) - {type(None)}
    if kinds <= {int} or (len(kinds) == 1 and not issubclass(next(iter(kinds)), float)):
        return cells
    convert = float if all(issubclass(kind, int | float) for kind in kinds) else as_text
    return [cell if cell is None else convert(cell) for cell in cells]
