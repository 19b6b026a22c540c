"""Restate a problem for a proof: only the jobs in doubt, and in small whole numbers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wttga import _core
from wttga._input.dtypes import EXACT_LIMIT
from wttga._input.features import EARLINESS, RELEASES
from wttga._input.jobs import Jobs
from wttga._input.machines import identical_machines
from wttga._input.side_constraints import SideConstraints

if TYPE_CHECKING:
    from fractions import Fraction

Unit: TypeAlias = "float | Fraction"

_LARGEST_DENOMINATOR = 1_000_000
_ROUNDING = 4 * np.finfo(float).eps


@dataclass(frozen=True)
class Restated:
    """Some of a problem's jobs. The whole costs `fixed_cost`, and theirs in `unit`, or more."""

    problem: Jobs
    fixed_cost: int | float = 0
    unit: Unit = 1
    blur: float = 0  # A cost has changed by less than this where fractions were made whole.

    def whole_cost(self, cost: float) -> Unit:
        is_whole = self.problem.is_integer and cost < EXACT_LIMIT
        return self.fixed_cost + (int(cost) if is_whole else cost) * self.unit

    def margin(self, bound: Unit) -> Unit:
        is_rounded = type(self.fixed_cost) is float and (self.fixed_cost or self.blur)
        return self.blur + 1e-13 * bound if is_rounded else 0


@dataclass(frozen=True)
class ReducedInstance:
    """The jobs whose order is in doubt, by due date."""

    jobs: NDArray[np.int64]
    first: NDArray[np.int64]  # These other jobs take no time.
    last: NDArray[np.int64]  # These other jobs cost nothing at the end.
    restated: Restated

    def narrow(self, sequence: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.argsort(np.argsort(sequence)[self.jobs]).astype(np.int64)

    def widen(self, sequence: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.concatenate([self.first, self.jobs[sequence], self.last])


def reduce_instance(problem: Jobs) -> ReducedInstance:
    p, w, total = problem.p, problem.w, problem.p.sum()
    due = np.where(w > 0, problem.due_after_start(), total)
    overdue = -w * np.minimum(due, 0)
    packed, begin, end = _core.reduce(problem.arrays)
    order = np.frombuffer(packed, np.int64)
    first, jobs, last = order[:begin], order[begin:end], order[end:]
    if problem.is_integer:
        restated = Restated(Jobs(p[jobs], w[jobs], np.maximum(due[jobs], 0)), overdue.sum().item())
    else:  # On another clock, times would round otherwise.
        own = Jobs(p[jobs], w[jobs], problem.d[jobs].astype(float), problem.start)
        restated = Restated(own, math.fsum(overdue[first]) + math.fsum(overdue[last]))
    return ReducedInstance(jobs, first, last, restated)


def in_common_unit(reduced: ReducedInstance) -> Restated | None:
    """Return the same jobs in integers from time 0, if they are fractions with a modest
    denominator.
    """
    jobs, fixed_cost, blur = reduced.restated.problem, reduced.restated.fixed_cost, 0.0
    due, total, start = jobs.due_after_start(), jobs.p.sum(), abs(jobs.start)
    if not jobs.is_integer:
        fixed_cost += math.fsum(-jobs.w * np.minimum(due, 0))
        due = due.clip(0, total)
        blur = float((len(jobs) + 8) * _ROUNDING * jobs.w.sum(dtype=float) * (total + 2 * start))
    times = _as_integers(np.concatenate([jobs.p, due]), np.repeat([0, start], len(jobs)))
    weights = _as_integers(jobs.w, np.zeros(len(jobs)))
    if times is None or weights is None:
        return None
    p, d = np.split(times[0], 2)
    try:
        return Restated(Jobs(p, weights[0], d), fixed_cost, _simplest(times[1] * weights[1]), blur)
    except ValueError:  # The numbers are past the exact range.
        return None


def with_waits_in_common_unit(jobs: Jobs) -> Restated | None:
    """Likewise for releases and earliness. No cost jumps there, so no rounding decides one."""
    if not (jobs.features and jobs.has_only(RELEASES | EARLINESS)):
        return None
    n, start, reach, due = len(jobs), abs(jobs.start), jobs.reach(), jobs.due_after_start()
    release = np.zeros(n) if jobs.side.release is None else jobs.side.release - float(jobs.start)
    given = jobs.side.earliness_weight
    earliness = np.where(jobs.can_be_early() & (due > 0), 0 if given is None else given, 0)
    w = np.where(due <= reach, jobs.w, 0)
    times = np.concatenate([jobs.p, np.where(due <= reach, due.clip(0), 0), release])
    weights = np.concatenate([w, earliness.astype(float)])
    whole_times = _as_integers(times, np.repeat([0, start, start], n))
    if whole_times is None or (whole_weights := _as_integers(weights, np.zeros(2 * n))) is None:
        return None
    (p, d, release), (whole_w, earliness) = (
        np.split(whole_times[0], 3),
        np.split(whole_weights[0], 2),
    )
    side = SideConstraints(release if release.any() else None, earliness_weight=earliness)
    try:
        whole = Jobs(p, whole_w, d, 0, identical_machines(p, 0), side)
    except ValueError:  # The numbers are past the exact range.
        return None
    blur = float((n + 8) * _ROUNDING * weights.sum() * (reach + 2 * start))
    overdue = math.fsum(-w * np.minimum(due, 0))
    return (
        Restated(whole, overdue, whole_times[1] * whole_weights[1], blur)
        if whole.features
        else None
    )


def _simplest(unit: Fraction) -> Unit:
    """Each report multiplies by the unit, which is slow for a Fraction."""
    return unit.numerator if unit.denominator == 1 else unit


def _as_integers(
    values: NDArray[Any], origins: NDArray[Any]
) -> tuple[NDArray[Any], Fraction] | None:
    """Whole multiples of one unit, to within the rounding of values taken from `origins`."""
    from fractions import Fraction  # It is slow to import, and seldom needed.

    denominator = 1
    if values.dtype.kind == "f":
        for value, origin in set(zip(values.tolist(), origins.tolist(), strict=True)):
            fraction = _simple_fraction(Fraction(value), _ROUNDING * (value + origin))
            denominator = math.lcm(denominator, fraction.denominator) if fraction is not None else 0
            if not 0 < denominator <= _LARGEST_DENOMINATOR or value * denominator >= EXACT_LIMIT:
                return None
        if values.max() * denominator >= EXACT_LIMIT / (1 if denominator == 1 else 64):
            return None
        values = np.rint(values * denominator).astype(np.int64)
    divisor = int(np.gcd.reduce(values)) or 1
    return values // divisor, Fraction(divisor, denominator)


def _simple_fraction(exact: Fraction, tolerance: float) -> Fraction | None:
    for limit in (1, 100, 10_000, _LARGEST_DENOMINATOR):
        fraction = exact.limit_denominator(limit)
        # Too close a net of fractions would catch any number.
        if fraction == exact or (abs(fraction - exact) <= tolerance < 0.01 / fraction.denominator):
            return fraction
    return None
