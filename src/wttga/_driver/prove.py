"""Choose how to bound or prove a schedule, and carry what is found back to the run."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from wttga._bindings import prover
from wttga._driver.options import MAX_SHOP_PROOF_JOBS, UNLIMITED
from wttga._driver.runner import Runner
from wttga._driver.units import Kernel, Restated, Unit, find_kernel, in_common_unit
from wttga._driver.watch import Watch
from wttga._input.dtypes import EXACT_LIMIT
from wttga._input.jobs import Jobs

MAX_PROOF_JOBS = 2_000
_MAX_NODES = 600_000_000  # jobs times ticks
_MAX_TICKS = 10_000_000
_MAX_SUBSET_JOBS = 26
_MAX_ENDING_JOBS = 256  # as in _exact/levels.pxd
_NODE_WORK = 60  # what the way by paths usually takes for each
_FIRST_TRY = 30_000_000  # the work that endings get where paths could follow
_LAST_TRY = 10_000_000_000  # and where nothing can: up to half a minute
_TOO_FINE = "too_fine"  # the numbers are of such different sizes that only labels can tell
_ENDED = ("optimal", "stopped", _TOO_FINE)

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

    def report(bound: Unit, sequence: NDArray[np.int64]) -> object:
        nonlocal stop_reason
        runner.offer(sequence)
        is_whole = problem.is_integer and bound < EXACT_LIMIT
        runner.raise_bound(math.ceil(bound) if is_whole else float(bound))
        if stop_reason is None:
            stop_reason = "target" if runner.is_solved else watch.check(runner)
        return stop_reason is not None or (watch.is_pressed() and prover.HURRY)

    sequence = np.frombuffer(runner.best()[1], np.int64)
    reason = task(Attempt(problem, sequence, runner.options.memory_limit, budget, report))
    reason = "too_large" if reason == _TOO_FINE else reason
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
        return self._run("prices", None, Restated(self.problem), self.budget)

    def prove(self) -> str:
        if self.problem.shop is not None or len(self.problem) > 50 * MAX_PROOF_JOBS:
            if self.bound() == "optimal":
                return "optimal"
            if self.problem.shop is None:  # even sorting would take too long
                return "too_large"
            return self.by_labels()
        reason = self.prove_plain()
        if reason == _TOO_FINE and len(self.problem) <= MAX_SHOP_PROOF_JOBS:
            return self.by_labels()
        return reason

    def prove_plain(self) -> str:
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

    def by_labels(self) -> str:
        return self._run("labels", None, Restated(self.problem), self.budget)

    def by_paths(self, kernel: Kernel) -> str:
        n = len(kernel.jobs)
        if n > min(MAX_PROOF_JOBS, math.sqrt(self.budget / _NODE_WORK)):
            return "too_large"
        if (whole := in_common_unit(kernel)) is None:
            return "no_common_unit"
        ticks = int(whole.problem.p.sum() // np.gcd.reduce(whole.problem.p))
        if ticks > min(_MAX_TICKS, min(_MAX_NODES, self.budget / _NODE_WORK) / n):
            return "too_large"
        return self._run("paths", kernel, whole, self.budget)

    def on_kernel(self, kernel: Kernel, way: str, budget: int) -> str:
        if len(kernel.jobs) == 0:
            return self._conclude(kernel.restated.fixed_cost, kernel.widen(kernel.jobs))
        return self._run(way, kernel, kernel.restated, budget)

    def _run(self, way: str, kernel: Kernel | None, restated: Restated, budget: int) -> str:
        """`restated` is the problem itself, or else the kernel's jobs."""
        bound: Unit = 0
        sequence = self.sequence

        def unpack(own_bound: float, packed: bytes) -> object:
            nonlocal bound, sequence
            bound, sequence = restated.whole_cost(own_bound), np.frombuffer(packed, np.int64)
            sequence = sequence if kernel is None else kernel.widen(sequence)
            answer = self.report(bound - restated.margin(bound), sequence)
            self.is_stopped |= bool(answer) and answer is not prover.HURRY
            return self.is_stopped or answer

        if self.is_stopped:
            return "stopped"
        known = self.sequence if kernel is None else kernel.narrow(self.sequence)
        reason, work = prover.prove(
            restated.problem.arrays, known, way, self.memory_limit, budget, unpack, self.unaided
        )
        self.budget = max(self.budget - work, 0)
        if reason == "optimal":
            return self._conclude(bound, sequence)
        self.sequence = min(sequence, self.sequence, key=self.problem.arrays.cost)
        return reason

    def _conclude(self, bound: Unit, sequence: NDArray[np.int64]) -> str:
        """A way has found the least cost on its own numbers, which may not settle the caller's."""
        arrays = self.problem.arrays
        self.sequence = min(sequence, self.sequence, key=arrays.cost)
        if not arrays.is_proved(self.sequence, float(bound)):
            return _TOO_FINE
        self.report(arrays.cost(self.sequence), self.sequence)
        return "optimal"
