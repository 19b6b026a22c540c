"""Costs without what binary fractions leave over: 0, and not 2.8e-16."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.features import EARLINESS, OTHER_COSTS
from wttga._input.problem_data import jobs_of
from wttga._input.solutions import Timetable, as_solutions, times_and_costs, timetable
from wttga._problem import Problem

_NOISE = 1e-13  # Rounding noise is below this share of the times that a number was computed from.


def rounded(value: Any, scale: float = 0) -> Any:
    """27.2, not 27.200000000000003. A difference gives the size of its terms as `scale`."""
    if not isinstance(value, float) or not math.isfinite(value):
        return value
    if scale > abs(value):
        return round(value, -math.ceil(math.log10(_NOISE * scale + 1e-300)))
    return float(f"{value:.13g}")


def clean_tardiness(problem: Problem, completion: NDArray[Any]) -> NDArray[Any]:
    """Return the tardiness in input order. A job that is late by a rounding error is on time."""
    tardiness = jobs_of(problem).tardiness(completion)
    if tardiness.dtype.kind == "f":
        tardiness[tardiness <= _noise_in(problem, completion)] = 0
    return tardiness


def clean_earliness(problem: Problem, completion: NDArray[Any]) -> NDArray[Any]:
    """Likewise, return how early each job ends that has a weight for that."""
    due = np.where(jobs_of(problem).can_be_early(), problem.d, completion)
    earliness = np.maximum(due, completion) - completion
    if earliness.dtype.kind == "f":
        earliness[earliness <= _noise_in(problem, completion)] = 0
    return np.asarray(earliness)


def _noise_in(problem: Problem, completion: NDArray[Any]) -> NDArray[Any]:
    """Where machines wait, a job may end a sliver after a break, whose size goes by all dates."""
    latest = np.abs(problem.d[jobs_of(problem).can_be_early()]).max(initial=0)
    size = 3 * (latest + abs(problem.start)) if latest else abs(problem.start)
    return np.asarray(_NOISE * np.maximum(np.abs(completion), size))


def clean_timetable(problem: Problem, sequence: NDArray[np.int64], machine: Any) -> Timetable:
    """A job that does only a rounding error of work before a break begins after it."""
    jobs = jobs_of(problem)
    times, machines = timetable(jobs, sequence, machine), jobs.machines
    if times.start.dtype.kind != "f" or not any(machines.breaks):
        return times
    resumed = clean_beginning(problem, machines.working_time(times.start, machine), machine)
    is_later = resumed - times.start > _NOISE * np.abs(times.start)
    is_later &= resumed < times.completion
    return times._replace(start=np.where(is_later, resumed, times.start))


def clean_beginning(problem: Problem, worked: NDArray[Any], machine: Any) -> NDArray[Any]:
    """Return when work begins at each working time, which may be just before a break."""
    machines = jobs_of(problem).machines
    noise = _NOISE * np.abs(machines.clock_time(worked, machine)) if worked.dtype.kind == "f" else 0
    return np.asarray(machines.clock_time(worked + noise, machine, resuming=True) - noise)


def other_costs(problem: Problem, sequence: NDArray[np.int64], machine: Any) -> NDArray[Any]:
    """Return each job's cost beyond its tardiness, in input order."""
    jobs = jobs_of(problem)
    if not jobs.features & (OTHER_COSTS | EARLINESS):
        return np.zeros(len(jobs), np.int64)
    times, terms = times_and_costs(jobs, as_solutions(jobs, sequence, machine), len(jobs))
    earliness = terms.earliness * (clean_earliness(problem, times.completion) > 0)
    return np.asarray(terms.late_penalty + terms.setup + terms.machine + earliness)


def clean_cost(problem: Problem, sequence: NDArray[np.int64], machine: Any = None) -> int | float:
    completion = timetable(jobs_of(problem), sequence, machine).completion
    tardiness, others = (
        clean_tardiness(problem, completion),
        other_costs(problem, sequence, machine),
    )
    late = tardiness > 0
    costs = [*(problem.w[late] * tardiness[late]).tolist(), others.sum().item()]
    if tardiness.dtype.kind != "f":
        return int(sum(costs))
    weights = problem.w * late
    if problem.earliness_weight is not None:
        weights = weights + problem.earliness_weight * (clean_earliness(problem, completion) > 0)
    return float(rounded(math.fsum(costs), float(weights @ np.abs(completion))))
