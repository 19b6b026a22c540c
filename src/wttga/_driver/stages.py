"""The stages of a run. Each returns why the run would end now, or None to leave that as it is."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from wttga._driver.runner import Runner
from wttga._driver.thresholds import (
    FEW_TO_RELAX,
    JOBS_PER_GENERATION,
    LAST_RESORT,
    LEAST_BOUND_WORK,
    NARROW_GAP,
    PROOF_PER_BOUND,
    QUICK_PROOF,
    SEARCH_PER_BOUND,
    early_bound_work,
)
from wttga._driver.watch import Watch
from wttga._input.features import DEADLINES

SETTLED = ("optimal", "target", "callback")  # No more search or proof follows one of these.


@dataclass(slots=True)
class Course:
    """This is what the stages of one run share."""

    runner: Runner
    watch: Watch
    reason: str = ""
    was_cut_short: bool = False  # The last search ran out of its share of the time.
    tried_cost: float = math.inf  # A proof has failed from this cost.
    tried_work: int = 0  # That proof had this much work.


Step = Callable[[Course], str | None]


class Stage(NamedTuple):
    run: Step
    end: float = 1  # It ends when this share of the time limit is gone.
    share: float = 1  # It also takes no more than this share.
    follows_success: bool = False  # Only a callback that ends the run makes it needless.


def run_stages(runner: Runner, watch: Watch, stages: list[Stage]) -> str:
    course = Course(runner, watch)
    for stage in stages:
        if course.reason == "callback" or (course.reason in SETTLED and not stage.follows_success):
            continue
        watch.begin_stage(stage.end, stage.share)
        course.reason = stage.run(course) or course.reason
    return course.reason


@cache
def _proofs() -> Any:
    """An import statement would cost a small call 1% each time."""
    from wttga._driver import prove

    return prove


def _if_settled(reason: str) -> str | None:
    return reason if reason in SETTLED else None


@cache
def search_until(generation: int) -> Callable[[Course], str]:
    return lambda course: search(course, generation)


def search_for(work: int) -> Callable[[Course], str]:
    return lambda course: search(course, work=work)


def search(course: Course, generation: float = math.inf, work: float = math.inf) -> str:
    runner, watch, reason = course.runner, course.watch, None
    last = int(min(generation, runner.options.max_generations))
    while reason is None:
        runner.step(watch.deadline, last)
        reason = watch.check(runner)
        if reason != "callback" and runner.is_over:
            reason = "target" if runner.is_solved else "converged"  # The outcome is more exact.
        elif reason != "callback" and (runner.generation >= last or runner.work >= work):
            reason = "max_generations"
    course.was_cut_short = reason == "time_limit"
    return reason


def _needs_little_search(runner: Runner) -> bool:
    """Return whether a proof finds the optimum sooner than the search would come to its own end."""
    jobs, options = runner.jobs, runner.options
    if not (options.prove and options.proof_work > 0 and options.time_limit == math.inf):
        return False
    is_sure: bool = _proofs().attempt_for(jobs).finds_its_own_optimum(jobs)
    return is_sure and _proofs().is_worth_a_try(runner, QUICK_PROOF) and runner.best()[0] < math.inf


def search_before_proof(course: Course) -> str:
    if _needs_little_search(course.runner):
        return search(course, course.runner.search.unfixed // JOBS_PER_GENERATION)
    return search(course)


def resume_search(course: Course) -> str | None:
    """A proof that the caller asked for keeps its own reason for failing."""
    runner = course.runner
    was_paused = course.was_cut_short or (runner.options.proof_work and not runner.is_over)
    if not (was_paused and course.watch.has_time()):
        return None
    reason = search(course)
    return _if_settled(reason) if runner.options.prove else reason


def bound_early(course: Course) -> str | None:
    """The quick proof makes this needless for few jobs."""
    runner = course.runner
    if _proofs().is_worth_a_try(runner, min(runner.options.proof_work, QUICK_PROOF)):
        return None
    return _if_settled(_proofs().bound(runner, course.watch, early_bound_work(len(runner.jobs))))


def bound(course: Course) -> str | None:
    """A proof that was worth a try has left its own bound."""
    runner = course.runner
    if _proofs().is_worth_a_try(runner, runner.options.proof_work):
        return None
    return _if_settled(_proofs().bound(runner, course.watch, _late_bound_work(runner)))


def _late_bound_work(runner: Runner) -> int:
    """A search that ends soon must not leave the bound too little work to begin."""
    least = min(LEAST_BOUND_WORK * len(runner.jobs), runner.options.proof_work // PROOF_PER_BOUND)
    return max(runner.work // SEARCH_PER_BOUND, least)


def bound_for(work: int) -> Step:
    return lambda course: _if_settled(_proofs().bound(course.runner, course.watch, work))


def in_turn(tight: Step, other: Step) -> Step:
    """Try the other bound only where the first has left a wide gap."""

    def run(course: Course) -> str | None:
        reason, runner = tight(course), course.runner
        is_narrow = runner.bound >= (1 - NARROW_GAP) * runner.best()[0]
        return reason if reason or is_narrow else other(course)

    return run


def relax(
    stages_of: Callable[[Runner, int], list[Stage]], lends_solution: bool, is_early: bool
) -> Step:
    """Bound the problem by running the stages on its relaxations, given the work for a bound."""

    def run(course: Course) -> str | None:
        from wttga._driver.relaxation import relaxations, whole_bound  # It is seldom needed.

        runner, watch = course.runner, course.watch
        work = early_bound_work(len(runner.jobs)) if is_early else _late_bound_work(runner)
        for jobs in (found := relaxations(runner.jobs) if watch.has_time() else []):
            options = runner.options.for_relaxation(watch.time_left())
            own_watch = watch.of_helper(runner, options)
            relaxed = Runner(jobs, options)
            if relaxed.jobs.features and len(jobs) > FEW_TO_RELAX:
                relaxed.search.start_from(np.frombuffer(runner.best()[1], np.int64))
            reason = run_stages(relaxed, own_watch, stages_of(relaxed, work // len(found)))
            runner.raise_bound(whole_bound(runner.jobs, min(relaxed.bound, relaxed.best()[0])))
            if lends_solution:
                runner.offer(np.frombuffer(relaxed.best()[1], np.int64))
            if reason == "callback" or runner.is_solved:
                return "callback" if reason == "callback" else "target"
        return None

    return run


def _try_proof(course: Course, work: int) -> str | None:
    runner = course.runner
    is_new = runner.best()[0] < course.tried_cost or work > course.tried_work
    if not (is_new and _proofs().is_worth_a_try(runner, work)):
        return None
    reason = _proofs().prove(runner, course.watch, work)
    course.tried_cost, course.tried_work = runner.best()[0], work
    return _if_settled(reason)


def prove_quickly(course: Course) -> str | None:
    if _needs_little_search(course.runner):
        return None
    return _try_proof(course, min(course.runner.options.proof_work, QUICK_PROOF))


def prove_again(course: Course) -> str | None:
    """Only a better schedule, or more work, could make the quick proof succeed now."""
    return _try_proof(course, course.runner.options.proof_work)


def prove(course: Course) -> str:
    reason: str = _proofs().prove(course.runner, course.watch)
    return reason


def seek_allowed_order(course: Course) -> None:
    """Where the search has found none, a proof may find one, or show that there is none."""
    runner, (cost, packed) = course.runner, course.runner.best()
    if cost < math.inf:
        return
    if runner.jobs.features & DEADLINES:
        from wttga._driver.deadlines import find_conflict  # It is seldom needed.

        solution = np.frombuffer(packed, np.int64)
        conflict = find_conflict(runner.jobs, solution, runner.options.memory_limit)
        if conflict is not None:
            runner.conflict = conflict
            return
    if runner.bound < math.inf and _proofs().is_within_reach(runner.jobs):
        _proofs().prove(runner, course.watch, LAST_RESORT)


def break_ties(course: Course) -> str | None:
    from wttga._driver.tie_breaking import lower_setup_time  # This loads compiled code.

    return lower_setup_time(course.runner, course.watch, course.reason == "time_limit")
