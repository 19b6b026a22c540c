"""Bound or prove a run's schedule, and carry what is found back to the run."""

from __future__ import annotations

import math
from collections.abc import Callable
from operator import methodcaller

import numpy as np
from numpy.typing import NDArray

from wttga import _core
from wttga._driver.proofs.attempt import TOO_FINE, Attempt
from wttga._driver.proofs.general import GeneralAttempt
from wttga._driver.proofs.plain import PlainAttempt
from wttga._driver.proofs.units import Unit
from wttga._driver.runner import Runner
from wttga._driver.thresholds import UNLIMITED
from wttga._driver.watch import Watch
from wttga._input.dtypes import EXACT_LIMIT
from wttga._input.jobs import Jobs


def attempt_for(jobs: Jobs) -> type[Attempt]:
    return GeneralAttempt if jobs.simplest().features else PlainAttempt


def is_within_reach(jobs: Jobs) -> bool:
    """Return whether a proof could make use of the best schedule that the search can find."""
    return len(jobs.simplest()) <= attempt_for(jobs).most_jobs(jobs)


def is_worth_a_try(runner: Runner, work: int) -> bool:
    return attempt_for(runner.jobs).is_worth_a_try(runner.jobs, runner.search.unfixed, work)


def prove(runner: Runner, watch: Watch, budget: int = UNLIMITED) -> str:
    """Raise the runner's bound, and return why that ended."""
    return _assist(runner, watch, budget, methodcaller("prove"))


def bound(runner: Runner, watch: Watch, budget: int) -> str:
    """Raise the runner's bound by relaxations alone, which never change the schedule."""
    return _assist(runner, watch, budget, methodcaller("bound"))


def _assist(runner: Runner, watch: Watch, budget: int, task: Callable[[Attempt], str]) -> str:
    if not watch.has_time():
        return "time_limit"
    problem = runner.jobs
    stop_reason = None

    def report(bound: Unit, sequence: NDArray[np.int64]) -> object:
        nonlocal stop_reason
        runner.offer(sequence)
        is_whole = problem.is_integer and bound < EXACT_LIMIT
        runner.raise_bound(math.ceil(bound) if is_whole else float(bound))
        if stop_reason is None:
            stop_reason = "target" if runner.is_solved else watch.check(runner)
        return stop_reason is not None or (watch.is_pressed() and _core.HURRY)

    sequence = np.frombuffer(runner.best()[1], np.int64)
    reason = task(
        attempt_for(problem)(problem, sequence, runner.options.memory_limit, budget, report)
    )
    reason = "too_large" if reason == TOO_FINE else reason
    return reason if reason == "optimal" or stop_reason is None else stop_reason
