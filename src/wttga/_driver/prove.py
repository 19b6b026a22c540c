"""Choose how to prove a schedule optimal, and carry what the proof finds back to the run."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from wttga._bindings import prover
from wttga._driver.options import MAX_SHOP_PROOF_JOBS
from wttga._driver.runner import Runner
from wttga._driver.units import Kernel, find_kernel, in_common_unit, rounded_down
from wttga._driver.watch import Watch
from wttga._input.jobs import Jobs

MAX_PROOF_JOBS = 2_000
_MAX_NODES = 600_000_000  # jobs times ticks
_MAX_TICKS = 10_000_000
_MAX_SUBSET_JOBS = 26
_ROUNDED_NODES = 20_000_000

# Hears a lower bound and a sequence; true stops the proof.
Report = Callable[[Fraction, NDArray[np.int64]], bool]


def is_within_reach(jobs: Jobs) -> bool:
    """Whether a proof, or its bound, could make use of a good schedule."""
    return len(jobs) <= (MAX_PROOF_JOBS if jobs.simplest().shop is None else MAX_SHOP_PROOF_JOBS)


def prove(runner: Runner, watch: Watch) -> str:
    """Raise the runner's bound, and return why that ended."""
    problem = runner.jobs
    stop_reason = None
    rounding = _rounding(problem)

    def report(bound: Fraction, sequence: NDArray[np.int64]) -> bool:
        nonlocal stop_reason
        runner.offer(sequence)
        safe = math.ceil(bound) if problem.is_integer else float(bound) - rounding
        runner.proved_bound = max(runner.proved_bound, safe)
        if stop_reason is None:
            reached = runner.best()[0] <= max(runner.options.target, runner.bound)
            stop_reason = "target" if reached else watch.check(runner)
        return stop_reason is not None

    sequence = np.frombuffer(runner.best()[1], np.int64)
    if report(Fraction(0), sequence):
        return str(stop_reason)
    reason = prove_problem(problem, sequence, runner.options.memory_limit, report)
    if reason == "optimal":
        runner.proved_bound = runner.best()[0]
    return str(stop_reason) if reason == "stopped" else reason


def prove_problem(
    problem: Jobs,
    sequence: NDArray[np.int64],
    memory_limit: float,
    report: Report,
    way: str = "paths",
    use_subsets: bool = True,
) -> str:
    """Return "optimal", "stopped", or what stood in the way. `way` is as in `prover.prove`."""
    if problem.shop is not None:
        return _run(problem, sequence, way, memory_limit, report)
    if len(problem) > 50 * MAX_PROOF_JOBS:  # even sorting would take too long
        return "too_large"
    kernel = find_kernel(problem)
    n, fixed_cost = len(kernel.jobs), Fraction(kernel.fixed_cost)
    if n == 0:
        report(fixed_cost, kernel.widen(kernel.jobs[:0]))
        return "optimal"
    if n > MAX_PROOF_JOBS:
        return "too_large"
    known = kernel.narrow(sequence)

    def report_in(unit: Fraction) -> Report:
        return lambda bound, found: report(fixed_cost + bound * unit, kernel.widen(found))

    reason, ticks = "no_common_unit", math.inf
    whole = in_common_unit(kernel, 0 if problem.is_integer else problem.start)
    if whole is not None:
        reason, ticks = "too_large", int(whole.problem.p.sum() // np.gcd.reduce(whole.problem.p))
    subsets_fit = use_subsets and n <= _MAX_SUBSET_JOBS and 8 * 2**n < memory_limit
    subsets_are_quicker = subsets_fit and 2**n < 50 * ticks
    if whole and ticks <= min(_MAX_TICKS, _MAX_NODES / n) and not subsets_are_quicker:
        reason = _run(whole.problem, known, way, memory_limit, report_in(whole.unit))
    if reason in ("optimal", "stopped") or way == "bound":
        return reason
    if subsets_fit:
        few = Jobs(kernel.p, kernel.w, kernel.d)
        return _run(few, known, "subsets", memory_limit, report_in(Fraction(1)))
    if reason != "memory_limit" and _bound_by_rounding(kernel, known, memory_limit, report_in):
        return "stopped"
    return reason


def _run(
    problem: Jobs, known: NDArray[np.int64], way: str, memory_limit: float, report: Report
) -> str:
    def unpack(bound: float, packed: bytes) -> bool:
        return report(Fraction(bound), np.frombuffer(packed, np.int64))

    return prover.prove(problem.arrays, known, way, memory_limit, unpack)


def _bound_by_rounding(
    kernel: Kernel,
    known: NDArray[np.int64],
    memory_limit: float,
    report_in: Callable[[Fraction], Report],
) -> bool:
    """Prove a coarser problem, whose optimum is no higher. True if the caller stopped it."""
    mean_ticks = min(400, _ROUNDED_NODES / len(kernel.jobs) ** 2)
    if mean_ticks < 20:  # too much would be rounded away
        return False
    coarse = rounded_down(kernel, mean_ticks)
    report = report_in(coarse.unit)
    return prove_problem(coarse.problem, known, memory_limit, report, "bound", False) == "stopped"


def _rounding(problem: Jobs) -> float:
    """More than the cost of any sequence can be off by, in floating point."""
    late_from = problem.start - problem.d[problem.w > 0].min(initial=0).item()
    times = problem.p.sum().item() + 2 * abs(problem.start) + max(late_from, 0)
    if problem.shop is not None:
        times += problem.shop.longest_delay(problem.start)
    return float(16 * (len(problem) + 8) * np.finfo(float).eps * problem.w.sum(dtype=float) * times)
