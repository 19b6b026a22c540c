"""Drive a search to its end, with the bound and the proofs that go with it."""

from __future__ import annotations

import math
from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple, NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray

from wttga._driver.options import Options
from wttga._driver.policy import stages_for
from wttga._driver.runner import Runner
from wttga._driver.stages import run_stages
from wttga._driver.thresholds import SLICE
from wttga._driver.watch import MakeProgress, Watch
from wttga._input.jobs import Jobs
from wttga._input.solutions import cost_terms, forbidden_change


class Conflict(NamedTuple):
    jobs: tuple[int, ...]  # It is empty if no small set of jobs is known to be to blame.
    is_proved: bool


class Outcome(TypedDict):
    """The fields of `wttga.Result`, without the problem."""

    sequence: NDArray[np.int64]
    cost: int | float
    lower_bound: int | float
    stop_reason: str
    generations: int
    runtime: float
    seed: int
    _history: bytes  # These are rows of RECORD.
    _machine: NotRequired[NDArray[np.int64] | None]
    _was_gaining: NotRequired[bool | None]
    conflict: NotRequired[Conflict]  # Only a plan that misses a deadline has this.


def solve_jobs(jobs: Jobs, options: Options, began: float, make_progress: MakeProgress) -> Outcome:
    return run(_make_runner(jobs, options), began, make_progress)


def _make_runner(jobs: Jobs, options: Options) -> Runner:
    if options.workers == 1:
        return Runner(jobs, options)
    from wttga._driver.islands import Islands  # This loads concurrent.futures.

    return Islands(jobs, options)


def run(
    runner: Runner,
    began: float,
    make_progress: MakeProgress,
    cancelled: Callable[[], bool] | None = None,
) -> Outcome:
    """Ctrl-C ends the run with the reason "interrupted"; the caller raises it again."""
    try:
        if reason := _ends_at_once(runner):
            return _outcome(runner, reason, began)
        watch = Watch(runner.options, began, make_progress, cancelled)
        try:
            stages = stages_for(runner.jobs, runner.options, runner.search.hears_bound)
            reason = run_stages(runner, watch, stages)
        finally:
            runner.close()
            watch.close()
        return _outcome(runner, reason, began)
    except KeyboardInterrupt:
        runner.close()
        if runner.standing()[2] == math.inf:  # There is nothing to hand over.
            raise
        return _outcome(runner, "interrupted", began)


def _ends_at_once(runner: Runner) -> str | None:
    """Return the stop reason if the run ends without needing a clock or callbacks, else None."""
    options, search = runner.options, runner.search
    if not options.is_unwatched or runner.jobs.features:
        return None
    search.advance(SLICE, 0)
    if search.is_solved:
        return "target"
    is_done = search.generation >= options.max_generations and not search.is_over
    return "max_generations" if is_done and not (options.prove or options.gap) else None


def _outcome(runner: Runner, reason: str, began: float) -> Outcome:
    sequence, machine, cost, least = runner.standing()
    if cost == math.inf:
        return _infeasible(runner, sequence, machine, began)
    if type(cost) is float:
        runner.whole.checked_cost(cost)
    options, generations = runner.options, runner.generation
    generations = (generations if generations > 0 else 0) + runner.parts[0]
    if reason != "interrupted":
        if cost == least:
            reason = "optimal"
        elif cost <= options.target:
            reason = "target"
        elif (cost - least) / cost <= options.gap:
            reason = "gap"
    return {
        "sequence": sequence,
        "cost": cost,
        "lower_bound": least,
        "stop_reason": reason,
        "generations": generations,
        "seed": options.seed,
        "_history": runner.history(generations, cost),
        "_machine": machine,
        "_was_gaining": (reason == "converged" and (runner.search.was_gaining or runner.parts[1]))
        or None,
        "runtime": perf_counter() - began,
    }


def _infeasible(
    runner: Runner, sequence: NDArray[np.int64], machine: NDArray[np.int64] | None, began: float
) -> Outcome:
    """Describe the plan that misses its deadlines least, unless it makes a forbidden change."""
    whole, rest, culprits = runner.whole, runner.whole.rest, runner.conflict
    if forbidden_change(whole, sequence, machine):
        from wttga._driver.forbidden_arcs import NONE_EXISTS, NONE_FOUND

        raise ValueError(NONE_EXISTS if runner.bound == math.inf else NONE_FOUND)
    if rest is not None:
        culprits = rest.missing if len(rest.missing) else rest.free[culprits]
    cost: int | float = sum(cost_terms(whole, sequence, machine).by_job.tolist())
    generations = max(runner.generation, 0)
    return {
        "sequence": sequence,
        "cost": cost,
        "lower_bound": type(cost)(0),
        "stop_reason": "infeasible",
        "generations": generations,
        "seed": runner.options.seed,
        "_history": runner.history(generations, math.inf),
        "_machine": machine,
        "conflict": Conflict(
            tuple(culprits.tolist()), len(culprits) > 0 or runner.bound == math.inf
        ),
        "runtime": perf_counter() - began,
    }
