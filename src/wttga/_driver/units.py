"""Restate a problem in the small whole numbers that a proof needs."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import EXACT_LIMIT
from wttga._input.jobs import Jobs

_LARGEST_DENOMINATOR = 1_000_000
_ROUNDING = 4 * np.finfo(float).eps


@dataclass(frozen=True)
class Kernel:
    """The jobs whose order is in doubt, by due date, with time counted from the start."""

    jobs: NDArray[np.int64]
    first: NDArray[np.int64]  # the others: these take no time
    last: NDArray[np.int64]  # and these cost nothing at the end
    p: NDArray[Any]
    w: NDArray[Any]
    d: NDArray[Any]  # none negative
    fixed_cost: int | float  # of lateness before the start

    def narrow(self, sequence: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.argsort(np.argsort(sequence)[self.jobs]).astype(np.int64)

    def widen(self, sequence: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.concatenate([self.first, self.jobs[sequence], self.last])


@dataclass(frozen=True)
class Restated:
    """A kernel's jobs, in the same order, as a problem whose costs are multiples of `unit`."""

    problem: Jobs
    unit: Fraction


def find_kernel(problem: Jobs) -> Kernel:
    p, w = problem.p, problem.w
    due = np.where(w > 0, problem.due_after_start(), p.sum())
    fixed_cost = (w * (-due).clip(0)).sum().item()
    due = due.clip(0, p.sum())
    order = np.lexsort((-w, p, due)).astype(np.int64)
    first, order = order[p[order] == 0], order[p[order] > 0]
    late = np.flatnonzero((p[order].cumsum() > due[order]) & (due[order] < p.sum()))
    jobs, last = np.split(order, [late[-1] + 1 if len(late) else 0])
    return Kernel(jobs, first, last, p[jobs], w[jobs], due[jobs], fixed_cost)


def in_common_unit(kernel: Kernel, start: float) -> Restated | None:
    """The same problem in integers, if its numbers are fractions with a modest denominator."""
    times = _as_integers(
        np.concatenate([kernel.p, kernel.d]), np.repeat([0, abs(start)], len(kernel.p))
    )
    weights = _as_integers(kernel.w, np.zeros(len(kernel.w)))
    if times is None or weights is None:
        return None
    p, d = np.split(times[0], 2)
    try:
        return Restated(Jobs(p, weights[0], d), times[1] * weights[1])
    except ValueError:  # past the exact range
        return None


def rounded_down(kernel: Kernel, mean_ticks: float) -> Restated:
    """A coarser problem in which no sequence costs more."""
    # Powers of two, so that the divisions are exact.
    tick = 2.0 ** math.ceil(math.log2(max(kernel.p.mean() / mean_ticks, 1e-300)))
    grain = 2.0 ** math.ceil(math.log2(max(kernel.w.max() / 4096, 1e-300)))
    columns = np.floor(kernel.p / tick), np.floor(kernel.w / grain), np.ceil(kernel.d / tick)
    p, w, d = (column.astype(np.int64) for column in columns)
    return Restated(Jobs(p, w, d), Fraction(tick) * Fraction(grain))


def _as_integers(
    values: NDArray[Any], origins: NDArray[Any]
) -> tuple[NDArray[Any], Fraction] | None:
    """Whole multiples of one unit, to within the rounding of values taken from `origins`."""
    denominator = 1
    if values.dtype.kind == "f":
        for value, origin in set(zip(values.tolist(), origins.tolist(), strict=True)):
            fraction = _simple_fraction(value, _ROUNDING * (value + origin))
            denominator = math.lcm(denominator, fraction.denominator) if fraction is not None else 0
            if not 0 < denominator <= _LARGEST_DENOMINATOR or value * denominator >= EXACT_LIMIT:
                return None
        if values.max() * denominator >= EXACT_LIMIT / (1 if denominator == 1 else 64):
            return None
        values = np.rint(values * denominator).astype(np.int64)
    divisor = int(np.gcd.reduce(values))
    return values // divisor, Fraction(divisor, denominator)


def _simple_fraction(value: float, tolerance: float) -> Fraction | None:
    exact = Fraction(value)
    for limit in (1, 100, 10_000, _LARGEST_DENOMINATOR):
        fraction = exact.limit_denominator(limit)
        # Too close a net of fractions would catch any number.
        if fraction == exact or (abs(fraction - exact) <= tolerance < 0.01 / fraction.denominator):
            return fraction
    return None
