"""Drive a search to its end, with the bound and the proofs that go with it."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from time import perf_counter
from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import NDArray

from wttga._driver.options import Options
from wttga._driver.runner import Runner
from wttga._driver.watch import MakeProgress, Watch
from wttga._driver.work import (
    BOUND_SHARE,
    LARGE_OPENING,
    LAST_RESORT,
    OPENING,
    QUICK_PROOF,
    early_bound_work,
)
from wttga._input.features import SETUPS
from wttga._input.jobs import Jobs
from wttga._methods import Memetic

_SETTLED = ("optimal", "target", "callback")  # whichever stage ends so, the run does
_TIES_SHARE = 0.05  # of a time limit


class Outcome(TypedDict):
    """The fields of `wttga.Result`, without the problem."""

    sequence: NDArray[np.int64]
    cost: int | float
    lower_bound: int | float
    stop_reason: str
    generations: int
    runtime: float
    seed: int
    history: NDArray[np.void]
    _machine: NDArray[np.int64] | None
    _was_gaining: bool | None


class _Try(NamedTuple):
    """A proof that failed: from which cost, and with how much work."""

    cost: float
    work: int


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
    try:
        if reason := runner.ends_at_once():
            return _outcome(runner, reason, began)
        watch = Watch(runner.options, began, make_progress, cancelled)
        try:
            stages = _stages_with_setups if runner.jobs.features & SETUPS else _all_stages
            reason = stages(runner, watch)
        finally:
            runner.close()
            watch.close()
        return _outcome(runner, reason, began)
    except KeyboardInterrupt:
        runner.close()
        if runner.best()[0] == math.inf:  # there is nothing to hand over
            raise
        return _outcome(runner, "interrupted", began)


@cache
def _proofs() -> Any:
    """Loaded when first needed. An import statement would cost a small call 1% each time."""
    from wttga._driver import prove

    return prove


def _all_stages(runner: Runner, watch: Watch) -> str:
    """The search, with a bound or a proof wherever the options ask for one."""
    options = runner.options
    if options.gap:
        pause = 1 if runner.search.hears_bound else OPENING
        if (reason := _bound_early(runner, watch, pause)) in _SETTLED:
            return reason
    elif options.proof_work and runner.search.hears_bound and not options.prove:
        if (reason := _bound_early(runner, watch, LARGE_OPENING)) in _SETTLED:
            return reason
        return _search(runner, watch, options.max_generations)
    if not (options.prove or options.seeks_bound):
        return _search(runner, watch, options.max_generations)

    watch.share(1 / 2)
    search_reason, tried = _search_with_quick_proof(runner, watch)
    if search_reason in _SETTLED:
        return search_reason
    watch.end_share()
    reason = _prove_or_bound(runner, watch, tried) or search_reason
    was_paused = search_reason == "time_limit" or (options.proof_work and not runner.is_over)
    if reason not in _SETTLED and was_paused and watch.has_time():
        search_reason = _search(runner, watch, options.max_generations)
    return reason if options.prove or reason in _SETTLED else search_reason


def _search_with_quick_proof(runner: Runner, watch: Watch) -> tuple[str, _Try]:
    options, tried = runner.options, _Try(math.inf, 0)
    reason = _search(runner, watch, options.first_pause)
    if reason in _SETTLED or not options.proof_work:
        return reason, tried
    proofs, work = _proofs(), min(options.proof_work, QUICK_PROOF)
    if options.prove and proofs.needs_little_search(runner):
        return _search(runner, watch, runner.search.contested // 5), tried
    if proofs.is_worth_a_try(runner, work):
        if (reason := proofs.prove(runner, watch, work)) in _SETTLED:
            return reason, tried
        tried = _Try(runner.best()[0], work)
    return _search(runner, watch, options.max_generations), tried


def _prove_or_bound(runner: Runner, watch: Watch, tried: _Try) -> str | None:
    """None where a proof would only fail again."""
    options, proofs = runner.options, _proofs()
    reason = None
    if options.prove:
        reason = proofs.prove(runner, watch)
    elif not proofs.is_worth_a_try(runner, options.proof_work):
        watch.share(1 / 4)
        reason = proofs.bound(runner, watch, runner.work // BOUND_SHARE)
        watch.end_share()
    elif runner.best()[0] < tried.cost or options.proof_work > tried.work:
        reason = proofs.prove(runner, watch, options.proof_work)
    return reason


def _bound_early(runner: Runner, watch: Watch, pause: int) -> str:
    """As soon as there is a fair schedule, so that the search can stop when it is near enough."""
    options = runner.options
    reason = _search(runner, watch, min(pause, options.max_generations))
    if reason in _SETTLED or _proofs().is_worth_a_try(runner, min(options.proof_work, QUICK_PROOF)):
        return reason
    watch.share(1 / 4)
    bound_reason: str = _proofs().bound(runner, watch, early_bound_work(len(runner.jobs)))
    watch.end_share()
    return bound_reason


def _stages_with_setups(runner: Runner, watch: Watch) -> str:
    """The paper's methods keep their own answers, so that they can be measured."""
    options = runner.options
    breaks_ties = isinstance(options.method, Memetic) and options.max_generations > 0
    watch.keep_back(_TIES_SHARE if breaks_ties else 0)
    reason = _all_stages(runner, watch)
    watch.keep_back(0)
    if runner.jobs.arrays.barrier is not None:
        _seek_allowed_order(runner, watch, reason)
    if not breaks_ties or reason == "callback":
        return reason
    from wttga._driver.ties import break_ties  # loads a compiled module

    return break_ties(runner, watch, reason)


def _seek_allowed_order(runner: Runner, watch: Watch, reason: str) -> None:
    """Where the search has found none, a proof may find one, or show that there is none."""
    is_open = runner.bound < runner.best()[0] == math.inf and reason != "callback"
    if is_open and _proofs().is_within_reach(runner.jobs):
        _proofs().prove(runner, watch, LAST_RESORT)


def _search(runner: Runner, watch: Watch, last_generation: int) -> str:
    reason = None
    while reason is None:
        runner.step(watch.deadline, last_generation)
        reason = watch.check(runner)
        if reason != "callback":
            if runner.is_over:
                return "target" if runner.is_solved else "converged"  # `_outcome` is more exact
            if runner.generation >= last_generation:
                return "max_generations"
    return reason


def _outcome(runner: Runner, reason: str, began: float) -> Outcome:
    sequence, machine, cost, least = runner.standing()
    if cost == math.inf:
        from wttga._driver.barriers import NONE_EXISTS, NONE_FOUND

        raise ValueError(NONE_EXISTS if runner.bound == math.inf else NONE_FOUND)
    if type(cost) is float:
        runner.whole.checked_cost(cost)
    options, generations = runner.options, runner.generation
    generations = generations if generations > 0 else 0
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
        "history": runner.history(generations, cost),
        "_machine": machine,
        "_was_gaining": (reason == "converged" and runner.search.was_gaining) or None,
        "runtime": perf_counter() - began,
    }
