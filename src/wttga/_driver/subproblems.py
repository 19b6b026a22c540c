"""The stages that solve smaller problems for the sake of the whole one."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wttga._driver import stages
from wttga._driver.composites import composite_problem
from wttga._driver.groups import Group, GroupedSolution, problem_of
from wttga._driver.islands import Islands
from wttga._driver.runner import Runner
from wttga._driver.stages import Course, Stage, Step, run_stages
from wttga._driver.thresholds import COMPOSITE_EFFORT, GROUPS_EFFORT, OFFERS, SMALL_GROUP
from wttga._input.columns import TooLargeError
from wttga._input.solutions import settled
from wttga._methods import Memetic


def solve_groups(groups: list[Group], stages_of: Callable[[Runner], list[Stage]]) -> Step:
    """Each group of machines gets a run of its own. Their bounds add up."""

    def run(course: Course) -> str:
        runner, watch, count = course.runner, course.watch, len(course.runner.jobs)
        solution, left, unseen = GroupedSolution(*_best_of(runner), groups), count, 0
        bounds: list[int | float] = []
        reasons: list[str] = []
        try:
            for k, group in enumerate(groups):
                if not watch.has_time():
                    reasons.append("time_limit")
                    break
                size = len(group.members)
                bound, reason = _solve_group(course, solution, k, size / left, stages_of)
                bounds.append(bound)
                reasons.append(reason)
                if reason == "callback":
                    break
                left, unseen = left - size, unseen + size
                if unseen * OFFERS >= count:
                    runner.offer(solution.whole())
                    unseen = 0
        finally:  # Ctrl-C keeps what the groups have found.
            runner.offer(solution.whole())
        runner.raise_bound(_sum_of_bounds(runner, bounds, reasons == ["optimal"] * len(groups)))
        open_ends = [one for one in reasons if one not in ("optimal", "target", "converged")]
        return open_ends[-1] if open_ends else "target" if runner.is_solved else "converged"

    return run


def _solve_group(
    course: Course,
    solution: GroupedSolution,
    k: int,
    share_of_time: float,
    stages_of: Callable[[Runner], list[Stage]],
) -> tuple[int | float, str]:
    """Return the group's bound, and why its run ended."""
    runner, watch, size = course.runner, course.watch, len(solution.groups[k].members)
    try:
        jobs = problem_of(runner.jobs, *solution.groups[k])
    except TooLargeError:  # Its costs may be integers where the whole problem's are floats.
        jobs = problem_of(runner.jobs, *solution.groups[k], in_floats=True)
    effort = GROUPS_EFFORT * size / len(runner.jobs) * max(SMALL_GROUP / size, 1) ** 2
    options = runner.options.for_part(watch.time_left() * share_of_time, min(effort, 1))
    part = (Islands if options.workers > 1 else Runner)(jobs, options)
    try:
        if runner.options.initial is not None:
            part.search.start_from(solution.part(k))
        reason = run_stages(part, watch.of_helper(runner, options), stages_of(part))
    finally:
        part.close()
        part.search.prefer(solution.part(k))
        solution.set_part(k, *_best_of(part))
        runner.take_credit(part)
    is_optimal = part.bound >= part.best()[0] and reason != "callback"
    return min(part.bound, part.best()[0]), "optimal" if is_optimal else reason


def _best_of(runner: Runner) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the sequence, and each job's machine."""
    best, count = np.frombuffer(runner.best()[1], np.int64), len(runner.jobs)
    machine = best[count:] if runner.jobs.machine_count > 1 else None
    return best[:count], settled(runner.jobs, best[:count], machine)


def _sum_of_bounds(runner: Runner, bounds: list[int | float], are_optimal: bool) -> int | float:
    total = sum(bounds)
    if are_optimal or total == math.inf:
        return runner.best()[0] if are_optimal else total
    if type(total) is int and runner.jobs.is_integer:
        return total
    total *= 1 - 4 * len(runner.jobs) * sys.float_info.epsilon  # The whole sums in another order.
    return math.floor(total) if runner.jobs.is_integer else total


def start_from_composites(course: Course) -> str | None:
    runner, watch = course.runner, course.watch
    if not watch.has_time() or (composites := composite_problem(runner.jobs)) is None:
        return None
    options = runner.options.for_relaxation(watch.time_left())
    assert isinstance(options.method, Memetic)
    options.method = replace(options.method, effort=COMPOSITE_EFFORT * options.method.effort)
    smaller = Runner(composites.jobs, options)
    reason = run_stages(smaller, watch.of_helper(runner, options), [Stage(stages.search)])
    runner.offer(composites.expand(np.frombuffer(smaller.best()[1], np.int64)))
    return reason if reason == "callback" else None
