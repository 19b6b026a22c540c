"""Choose how to bound or prove a schedule, and carry what is found back to the run."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from wttga._bindings import prover
from wttga._driver.options import MAX_SHOP_PROOF_JOBS, UNLIMITED
from wttga._driver.runner import Runner
from wttga._driver.units import Kernel, Unit, find_kernel, in_common_unit
from wttga._driver.watch import Watch
from wttga._input.jobs import Jobs

MAX_PROOF_JOBS = 2_000
_MAX_NODES = 600_000_000  # jobs times ticks
_MAX_TICKS = 10_000_000
_MAX_SUBSET_JOBS = 26
_MAX_ENDING_JOBS = 256  # as in _exact/levels.pxd
_NODE_WORK = 60  # what the way by paths usually takes for each
_FIRST_TRY = 30_000_000  # the work that endings get where paths could follow
_LAST_TRY = 10_000_000_000  # and where nothing can: up to half a minute
_ENDED = ("optimal", "stopped")

# Hears a lower bound and a sequence, and answers as `prover.prove` describes.
Report = Callable[[Unit, NDArray[np.int64]], object]


def is_within_reach(jobs: Jobs) -> bool:
    """Whether a proof could make use of the best schedule that the search can find."""
    return len(jobs) <= (MAX_PROOF_JOBS if jobs.simplest().shop is None else MAX_SHOP_PROOF_JOBS)


def is_worth_a_try(runner: Runner, work: int) -> bool:
    """Whether a proof has a fair chance within so much work."""
    n = runner.search.contested
    if runner.jobs.shop is None:
        return _suits_endings(n, work)
    return n <= MAX_SHOP_PROOF_JOBS and 6 * n * 2**n < work


def _suits_endings(n: int, work: int) -> bool:
    return n <= _MAX_ENDING_JOBS and 5 * n**3 < work


def prove(runner: Runner, watch: Watch, budget: int = UNLIMITED) -> str:
    """Raise the runner's bound, and return why that ended."""
    return _assist(runner, watch, budget, Attempt.prove)


def bound(runner: Runner, watch: Watch, budget: int) -> str:
    """Likewise by prices alone, which never change the schedule."""
    return _assist(runner, watch, budget, Attempt.bound)


def _assist(runner: Runner, watch: Watch, budget: int, task: Callable[[Attempt], str]) -> str:
    if not watch.has_time():
        return "time_limit"
    problem = runner.jobs
    stop_reason = None
    rounding = 0 if problem.is_integer else _rounding(problem)

    def report(bound: Unit, sequence: NDArray[np.int64]) -> object:
        nonlocal stop_reason
        runner.offer(sequence)
        runner.raise_bound(math.ceil(bound) if problem.is_integer else float(bound) - rounding)
        if stop_reason is None:
            stop_reason = "target" if runner.is_solved else watch.check(runner)
        return stop_reason is not None or (watch.is_pressed() and prover.HURRY)

    sequence = np.frombuffer(runner.best()[1], np.int64)
    reason = task(Attempt(problem, sequence, runner.options.memory_limit, budget, report))
    if reason == "optimal":
        runner.raise_bound(runner.best()[0])
    return reason if reason == "optimal" or stop_reason is None else stop_reason


class Attempt:
    """Each way returns "optimal", "stopped", "unfinished", or what stood in its way."""

    def __init__(
        self,
        problem: Jobs,
        sequence: NDArray[np.int64],
        memory_limit: float,
        budget: int,
        report: Report,
        unaided: bool = False,  # for tests; see _exact/proof.pxd
    ) -> None:
        self.problem, self.sequence, self.report = problem, sequence, report
        self.memory_limit, self.budget, self.unaided = memory_limit, budget, unaided
        self.is_stopped = False

    def bound(self) -> str:
        """Not on the kernel, whose sequence could be cheaper than the caller's own."""
        return self._run("prices", self.problem, None, 1, self.budget)

    def prove(self) -> str:
        if self.problem.shop is not None or len(self.problem) > 50 * MAX_PROOF_JOBS:
            if self.bound() == "optimal":
                return "optimal"
            if self.problem.shop is None:  # even sorting would take too long
                return "too_large"
            return self._run("labels", self.problem, None, 1, self.budget)
        kernel = find_kernel(self.problem)
        n, first_try = len(kernel.jobs), min(self.budget // 4 * 3, _FIRST_TRY)
        if _suits_endings(n, _FIRST_TRY):
            if (reason := self.on_kernel(kernel, "endings", first_try)) in _ENDED:
                return reason
        else:
            first_try = 0
        if (obstacle := self.by_paths(kernel)) in _ENDED or self.budget <= first_try:
            return obstacle
        few = n <= _MAX_SUBSET_JOBS and 8 * 2**n < self.memory_limit and n * 2**n < self.budget
        reason = self.on_kernel(
            kernel, "subsets" if few else "endings", min(self.budget, _LAST_TRY)
        )
        return obstacle if reason == "unfinished" else reason

    def by_paths(self, kernel: Kernel) -> str:
        n = len(kernel.jobs)
        if n > min(MAX_PROOF_JOBS, math.sqrt(self.budget / _NODE_WORK)):
            return "too_large"
        whole = in_common_unit(kernel, 0 if self.problem.is_integer else self.problem.start)
        if whole is None:
            return "no_common_unit"
        ticks = int(whole.problem.p.sum() // np.gcd.reduce(whole.problem.p))
        if ticks > min(_MAX_TICKS, min(_MAX_NODES, self.budget / _NODE_WORK) / n):
            return "too_large"
        return self._run("paths", whole.problem, kernel, whole.unit, self.budget)

    def on_kernel(self, kernel: Kernel, way: str, budget: int) -> str:
        if len(kernel.jobs) == 0:
            self.report(kernel.fixed_cost, kernel.widen(kernel.jobs))
            return "optimal"
        return self._run(way, kernel.problem, kernel, 1, budget)

    def _run(self, way: str, jobs: Jobs, kernel: Kernel | None, unit: Unit, budget: int) -> str:
        """`jobs` are the problem's own, or a kernel's with their costs in `unit`."""

        def unpack(bound: float, packed: bytes) -> object:
            self.sequence = np.frombuffer(packed, np.int64)
            if kernel is not None:
                self.sequence = kernel.widen(self.sequence)
                bound = kernel.fixed_cost + (int(bound) if jobs.is_integer else bound) * unit
            answer = self.report(bound, self.sequence)
            self.is_stopped |= bool(answer) and answer is not prover.HURRY
            return self.is_stopped or answer

        if self.is_stopped:
            return "stopped"
        known = self.sequence if kernel is None else kernel.narrow(self.sequence)
        reason, work = prover.prove(
            jobs.arrays, known, way, self.memory_limit, budget, unpack, self.unaided
        )
        self.budget = max(self.budget - work, 0)
        return reason


def _rounding(problem: Jobs) -> float:
    """More than the cost of any sequence can be off by, in floating point."""
    late_from = problem.start - problem.d[problem.w > 0].min(initial=0).item()
    times = problem.p.sum().item() + 2 * abs(problem.start) + max(late_from, 0)
    if problem.shop is not None:
        times += problem.shop.longest_delay(problem.start)
    return float(16 * (len(problem) + 8) * np.finfo(float).eps * problem.w.sum(dtype=float) * times)
