"""What holds for the jobs on every machine, beyond their weights and due dates."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import column_for_jobs
from wttga._input.constraints import Constraints
from wttga._input.dtypes import whole_if_possible
from wttga._input.indexes import Index
from wttga._input.precedence import check_precedence
from wttga._input.setup_times import Setups
from wttga._input.setups import check_setups

_NO_PAIRS = np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class SideConstraints:
    """A field is None where it would change nothing. All but `precedence` are columns by job."""

    release: NDArray[Any] | None = None  # None of these is before the start.
    precedence: NDArray[np.int64] | None = None

    def columns(self) -> dict[str, NDArray[Any]]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SideConstraints):
            return NotImplemented
        own, others = self.columns(), other.columns()
        return own.keys() == others.keys() and all(np.array_equal(own[k], others[k]) for k in own)

    @property
    def is_integer(self) -> bool:
        return self.release is None or self.release.dtype.kind == "i"

    def only(self, jobs: NDArray[np.int64], start: float) -> Self:
        """Return the constraints of these jobs, which are in rising order, from a later start."""
        own: dict[str, Any] = {k: v[jobs] for k, v in self.columns().items() if k != "precedence"}
        if self.release is not None:
            waits = (own["release"] > start).any()
            own["release"] = np.maximum(own["release"], start) if waits else None
        if self.precedence is not None:
            pairs = self.precedence[np.isin(self.precedence, jobs).all(axis=1)]
            own["precedence"] = np.searchsorted(jobs, pairs) if len(pairs) else None
        return replace(self, **own)

    def compiled(self, n: int, start: int | float, shift: int) -> dict[str, NDArray[Any]]:
        """Return the columns that `JobArrays` takes, with `shift` taken off the clock."""
        return self.columns() | {
            "release": np.full(n, start - shift) if self.release is None else self.release - shift,
            "precedence": _NO_PAIRS if self.precedence is None else self.precedence.ravel(),
        }


NO_SIDE_CONSTRAINTS = SideConstraints()


def check_constraints(
    given: Constraints, n: int, start: int | float, index: Index | None
) -> tuple[Setups | None, SideConstraints, Constraints]:
    """The last item is `given` in read-only copies, which make the same problem."""
    setups, kept = check_setups(given, n, index)
    release = None if given.release is None else _check_release(given.release, n)
    kept = kept._replace(release=release, precedence=check_precedence(given.precedence, n))
    for array in [value for value in kept if isinstance(value, np.ndarray)]:
        array.setflags(write=False)
    waits = release is not None and (release > start).any()
    release = whole_if_possible(np.maximum(kept.release, start)) if waits else None
    return setups, SideConstraints(release, kept.precedence), kept


def _check_release(release: Any, n: int) -> NDArray[Any]:
    times = column_for_jobs("release", release, n)
    for job in np.flatnonzero(~(times < 2**62))[:1]:
        raise ValueError(
            f"release[{job}] is {'NaN (missing)' if np.isnan(times[job]) else times[job]}; give "
            "a time below 2**62, or that of the start for a job that is ready"
        )
    return times
