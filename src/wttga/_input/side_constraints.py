"""What holds for the jobs on every machine, beyond their weights and due dates."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import column_for_jobs
from wttga._input.constraints import Constraints
from wttga._input.dtypes import LATEST, after, times_or_never, whole_if_possible, with_infinity
from wttga._input.indexes import Index
from wttga._input.other_costs import (
    check_costs,
    check_deadline,
    check_resumable,
    check_setup_weight,
)
from wttga._input.precedence import check_precedence
from wttga._input.setup_times import Setups
from wttga._input.setups import check_setups

_NOT_BY_JOB = "precedence", "setup_weight", "has_fractions", "prefix_costs"


@dataclass(frozen=True, eq=False)
class SideConstraints:
    """A field is None where it would change nothing. Most are columns by job."""

    release: NDArray[Any] | None = None  # None of these is before the start.
    precedence: NDArray[np.int64] | None = None
    resumable: NDArray[np.int64] | None = None
    deadline: NDArray[Any] | None = None  # These are in the form of `times_or_never`.
    late_penalty: NDArray[Any] | None = None
    setup_weight: int | float | None = None
    earliness_weight: NDArray[Any] | None = None
    # Only a part of a problem with earliness has the last two.
    has_fractions: bool | None = None  # Some time of the whole is one, so starts need not be whole.
    # Each machine's frozen jobs cost so much more if they must end by a time. A row has the time
    # from the machine's start, the cost and the slope.
    prefix_costs: tuple[NDArray[Any] | None, ...] | None = None

    def columns(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SideConstraints):
            return NotImplemented
        own, others = self.columns(), other.columns()
        return own.keys() == others.keys() and all(np.array_equal(own[k], others[k]) for k in own)

    @property
    def is_integer(self) -> bool:
        """A deadline has no part in the cost, so it may have a fraction."""
        columns = self.release, self.late_penalty, self.earliness_weight, *(self.prefix_costs or ())
        for column in columns:
            if column is not None and column.dtype.kind != "i":
                return False
        return type(self.setup_weight) is not float and not self.has_fractions

    def only(self, jobs: NDArray[np.int64], start: float) -> Self:
        """Return the constraints of these jobs, which are in rising order, from a later start."""
        own = {
            name: cells[jobs] for name, cells in self.columns().items() if name not in _NOT_BY_JOB
        }
        if self.release is not None:
            waits = (own["release"] > start).any()
            own["release"] = np.maximum(own["release"], start) if waits else None
        if self.precedence is not None:
            pairs = self.precedence[np.isin(self.precedence, jobs).all(axis=1)]
            own["precedence"] = np.searchsorted(jobs, pairs) if len(pairs) else None
        return replace(self, **own)

    def compiled(self, start: int | float, is_integer: bool) -> dict[str, Any]:
        """Return the columns that `JobArrays` takes. Among integers, the clock starts at 0."""
        shift = int(start) if is_integer else 0
        columns = self.columns()
        if self.release is not None:
            columns["release"] = self.release - shift
        if self.precedence is not None:
            columns["precedence"] = self.precedence.ravel()
        if self.prefix_costs is not None:
            columns["prefix_costs"] = tuple(
                None if rows is None else rows.ravel() for rows in self.prefix_costs
            )
        if (deadline := self.deadline) is not None:
            is_rounded = is_integer and deadline.dtype.kind == "f"
            columns["deadline"] = after(
                times_or_never(np.floor(deadline)) if is_rounded else deadline, shift
            )
        return columns


NO_SIDE_CONSTRAINTS = SideConstraints()


def check_constraints(
    given: Constraints, n: int, start: int | float, index: Index | None
) -> tuple[Setups | None, SideConstraints, Constraints]:
    """The last item is `given` in read-only copies, which make the same problem."""
    setups, kept = check_setups(given, n, index)
    side = NO_SIDE_CONSTRAINTS
    if given.release is not None or given.precedence is not None:
        side, kept = _with_waits(kept, n, start)
    if not (
        given.resumable is True
        and given.deadline is given.late_penalty is given.setup_weight is None
        and given.earliness_weight is None
    ):
        side, kept = _with_other_costs(side, kept, n)
    for value in kept:
        if value is not None and isinstance(value, np.ndarray):
            value.setflags(write=False)
    return setups, side, kept


def _with_waits(
    given: Constraints, n: int, start: int | float
) -> tuple[SideConstraints, Constraints]:
    release = None if given.release is None else _check_release(given.release, n)
    kept = given._replace(release=release, precedence=check_precedence(given.precedence, n))
    waits = release is not None and (release > start).any()
    release = whole_if_possible(np.maximum(kept.release, start)) if waits else None
    return SideConstraints(release, kept.precedence), kept


def _with_other_costs(
    side: SideConstraints, given: Constraints, n: int
) -> tuple[SideConstraints, Constraints]:
    resumable = check_resumable(given.resumable, n)
    deadline = None if given.deadline is None else check_deadline(given.deadline, n)
    penalty, earliness = (
        None if (values := getattr(given, name)) is None else check_costs(name, values, n)
        for name in ("late_penalty", "earliness_weight")
    )
    weight = None if given.setup_weight is None else check_setup_weight(given.setup_weight)
    side = replace(
        side,
        resumable=None if np.all(resumable) else np.full(n, resumable, np.int64),
        deadline=deadline if deadline is not None and (deadline < LATEST).any() else None,
        late_penalty=penalty if penalty is not None and penalty.any() else None,
        setup_weight=weight or None,
        earliness_weight=earliness if earliness is not None and earliness.any() else None,
    )
    return side, given._replace(
        resumable=resumable,
        deadline=None if deadline is None else with_infinity(deadline),
        late_penalty=penalty,
        setup_weight=weight,
        earliness_weight=earliness,
    )


def _check_release(release: Any, n: int) -> NDArray[Any]:
    times = column_for_jobs("release", release, n)
    for job in np.flatnonzero(~(times < LATEST))[:1]:
        raise ValueError(
            f"release[{job}] is {'NaN (missing)' if np.isnan(times[job]) else times[job]}; give "
            "a time below 2**62, or that of the start for a job that is ready"
        )
    return times
