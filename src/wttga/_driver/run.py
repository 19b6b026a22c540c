"""Drive a search to its end, then the proof."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._driver.options import Options
from wttga._driver.runner import Runner
from wttga._driver.watch import MakeProgress, Watch
from wttga._input.jobs import Jobs


class Outcome(NamedTuple):
    """The fields of `wttga.Result`, in its order, without the problem."""

    sequence: NDArray[np.int64]
    cost: int | float
    lower_bound: int | float
    stop_reason: str
    generations: int
    runtime: float
    seed: int
    history: NDArray[np.void]


def make_runner(jobs: Jobs, options: Options) -> Runner:
    if options.workers == 1:
        return Runner(jobs, options)
    from wttga._driver.islands import Islands  # loads concurrent.futures

    return Islands(jobs, options)


def run(
    runner: Runner,
    began: float,
    make_progress: MakeProgress,
    cancelled: Callable[[], bool] | None = None,
) -> Outcome:
    """Ctrl-C ends the run with the reason "interrupted"; the caller raises it again."""
    watch = Watch(runner.options, began, make_progress, cancelled)
    try:
        try:
            reason = (
                _search_and_prove(runner, watch) if runner.options.prove else _search(runner, watch)
            )
        finally:
            runner.close()
            watch.close()
        return _outcome(runner, reason, began)
    except KeyboardInterrupt:
        runner.close()
        return _outcome(runner, "interrupted", began)


def _search(runner: Runner, watch: Watch) -> str:
    reason = None
    while reason is None:
        runner.step(watch.deadline)
        reason = watch.check(runner)
        if reason != "callback":
            if runner.is_over:
                return "converged"
            if runner.generation >= runner.options.max_generations:
                return "max_generations"
    return reason


def _search_and_prove(runner: Runner, watch: Watch) -> str:
    from wttga._driver.prove import prove  # loads the compiled proof

    deadline = watch.deadline
    watch.deadline = (watch.began + deadline) / 2
    search_reason = _search(runner, watch)
    watch.deadline = deadline
    if search_reason == "callback" or runner.best()[0] <= max(runner.options.target, runner.bound):
        return search_reason
    reason = prove(runner, watch)
    if search_reason == "time_limit" and reason not in (
        "optimal",
        "target",
        "callback",
        "time_limit",
    ):
        _search(runner, watch)  # the proof gave up, so the search has the rest of the time
    return reason


def _outcome(runner: Runner, reason: str, began: float) -> Outcome:
    cost, packed = runner.best()
    bound = min(runner.bound, cost)
    if reason != "interrupted":
        if cost == bound:
            reason = "optimal"
        elif cost <= runner.options.target:
            reason = "target"
    generations = max(runner.generation, 0)
    return Outcome(
        np.frombuffer(packed, np.int64),
        cost,
        bound,
        reason,
        generations,
        perf_counter() - began,
        runner.options.seed,
        runner.history(generations, cost),
    )
