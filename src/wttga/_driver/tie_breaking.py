"""The last stage of a run with setups: at the same cost, less setup time."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from wttga import _core
from wttga._driver.runner import Runner
from wttga._driver.thresholds import (
    EXACT_TIE_JOBS,
    LEAST_FOR_TIES,
    SEARCH_PER_TIES,
    SLICE,
    SORTING,
    TIE_PATIENCE,
    TIE_ROUNDS,
    UNLIMITED,
)
from wttga._driver.watch import Watch


def lower_setup_time(runner: Runner, watch: Watch, uses_all_time: bool) -> str | None:
    """Return "callback" if that has ended the run."""
    (cost, packed), jobs, seed = runner.best(), runner.jobs, runner.options.seed
    if cost == math.inf or not watch.has_time() or not jobs.has_only(_core.FEATURES_FOR_TIES):
        return None
    solution, stop = np.frombuffer(packed, np.int64), None
    breaker = _core.TieBreaker(jobs.arrays, solution, seed)
    if len(jobs) <= EXACT_TIE_JOBS and not breaker.is_exact:
        solution, stop = _by_labels(runner, watch, solution)
        breaker = _core.TieBreaker(jobs.arrays, solution, seed)
    if stop is None:
        stop = _by_annealing(runner, watch, breaker, uses_all_time)
    runner.search.prefer(np.frombuffer(breaker.finish(SORTING), np.int64))
    return stop if stop == "callback" else None


def _by_labels(
    runner: Runner, watch: Watch, solution: NDArray[np.int64]
) -> tuple[NDArray[np.int64], str | None]:
    """Also return why nothing more should be tried, if so."""
    stop = None

    def report(_: float, packed: bytes) -> bool:
        nonlocal solution, stop
        solution, stop = np.frombuffer(packed, np.int64), stop or watch.check(runner)
        return stop is not None

    memory = runner.options.memory_limit
    outcome, _ = _core.prove(
        runner.jobs.arrays, solution, "least setups", memory, UNLIMITED, report
    )
    return solution, stop or (outcome if outcome == "optimal" else None)


def _by_annealing(
    runner: Runner, watch: Watch, breaker: _core.TieBreaker, uses_all_time: bool
) -> str | None:
    budget, patience = max(TIE_ROUNDS * breaker.longest_round, LEAST_FOR_TIES), TIE_PATIENCE
    if uses_all_time:  # What is left was kept for this.
        budget, patience = UNLIMITED, 2**30
    elif not runner.options.seeks_bound or (runner.is_solved and runner.best()[0] > runner.bound):
        budget = min(LEAST_FOR_TIES + runner.work // SEARCH_PER_TIES, budget)
    while breaker.advance(min(breaker.work + SLICE, budget), patience) and breaker.work < budget:
        if (stop := watch.check(runner)) is not None:
            return stop
    return None
