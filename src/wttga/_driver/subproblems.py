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
from wttga._driver.groups import Group
from wttga._driver.islands import Islands
from wttga._driver.runner import Runner
from wttga._driver.stages import Course, Stage, Step, run_stages
from wttga._driver.thresholds import COMPOSITE_EFFORT, GROUPS_EFFORT, SMALL_GROUP
from wttga._input.solutions import settled
from wttga._methods import Memetic


def solve_groups(groups: list[Group], stages_of: Callable[[Runner], list[Stage]]) -> Step:
    """Each group of machines gets a run of its own. Their bounds add up."""

    def run(course: Course) -> str:
        runner, watch, left = course.runner, course.watch, len(course.runner.jobs)
        sequence, machine = np.split(np.frombuffer(runner.best()[1], np.int64), 2)
        solution = np.concatenate([sequence, settled(runner.jobs, sequence, machine)])
        bounds, reasons = [], []
        for group in sorted(groups, key=lambda group: len(group.members)):
            size = len(group.members)
            effort = GROUPS_EFFORT * size / len(runner.jobs) * max(SMALL_GROUP / size, 1) ** 2
            options = runner.options.for_part(watch.time_left() * size / left, min(effort, 1))
            part = (Islands if options.workers > 1 else Runner)(group.jobs, options)
            left -= size
            try:
                if runner.options.initial is not None:
                    part.search.start_from(group.narrow(solution))
                reason = run_stages(part, watch.of_helper(runner, options), stages_of(part))
            finally:  # Ctrl-C keeps what the part has found.
                part.close()
                part.search.prefer(group.narrow(solution))
                solution = group.put_into(solution, _settled_best(part))
                runner.offer(solution)
                runner.take_credit(part)
            bounds.append(min(part.bound, part.best()[0]))
            reasons.append("optimal" if part.bound >= part.best()[0] else reason)
            if reason == "callback":
                break
        runner.raise_bound(_sum_of_bounds(runner, bounds, reasons == ["optimal"] * len(groups)))
        open_ends = [one for one in reasons if one not in ("optimal", "target", "converged")]
        return open_ends[-1] if open_ends else "target" if runner.is_solved else "converged"

    return run


def _settled_best(part: Runner) -> NDArray[np.int64]:
    best, count = np.frombuffer(part.best()[1], np.int64), len(part.jobs)
    if part.jobs.machine_count == 1:
        return best
    return np.concatenate([best[:count], settled(part.jobs, best[:count], best[count:])])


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
