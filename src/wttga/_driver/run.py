"""Drive a search to its end, then the proof, and make the result."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import TYPE_CHECKING

import numpy as np

from wttga._driver.runner import Runner
from wttga._driver.watch import Watch
from wttga._result import Interrupted, Result

if TYPE_CHECKING:
    from wttga._driver.options import Options
    from wttga._problem import Problem


def make_runner(problem: Problem, options: Options) -> Runner:
    if options.workers == 1:
        return Runner(problem, options)
    from wttga._driver.islands import Islands  # loads concurrent.futures

    return Islands(problem, options)


def run(runner: Runner, began: float, cancelled: Callable[[], bool] | None = None) -> Result:
    watch = Watch(runner.options, began, cancelled)
    try:
        try:
            reason = (
                _search_and_prove(runner, watch) if runner.options.prove else _search(runner, watch)
            )
        finally:
            runner.close()
            watch.close()
        return _result(runner, reason, began)
    except KeyboardInterrupt:
        runner.close()
        raise Interrupted(_result(runner, "interrupted", began)) from None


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


def _result(runner: Runner, reason: str, began: float) -> Result:
    cost, packed = runner.best()
    bound = min(runner.bound, cost)
    if reason != "interrupted":
        if cost == bound:
            reason = "optimal"
        elif cost <= runner.options.target:
            reason = "target"
    generations = max(runner.generation, 0)
    return Result(
        np.frombuffer(packed, np.int64),
        cost,
        bound,
        reason,
        generations,
        perf_counter() - began,
        runner.options.seed,
        runner.history(generations, cost),
        runner.problem,
    )
