"""One machine's sequence-dependent setup times, checked and in one form."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.dtypes import EXACT_LIMIT


@dataclass(frozen=True, eq=False)
class Setups:
    family: NDArray[np.int64]  # The families are numbered in order of first appearance.
    first: NDArray[Any]  # This has each job's setup if it goes first.
    times: NDArray[Any]  # A change of family takes this long: by job, or in a table from and to.

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Setups):
            return NotImplemented
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))

    @property
    def is_integer(self) -> bool:
        """An infinite or huge setup makes floats of all, though they may be whole."""
        return _is_whole(self.times) and _is_whole(self.first)

    @property
    def accepts_rounding(self) -> bool:
        """Whether some setup was given as a float that is too large to be exact."""
        return any(
            times.dtype.kind == "f" and _finite(times).max() >= EXACT_LIMIT
            for times in (self.times, self.first)
        )

    def only(self, jobs: NDArray[np.int64], last: int | None) -> Setups:
        """Return the setups of these jobs, once `last` has been done before them."""
        family, first = self.family[jobs], self.first[jobs]
        if last is not None and self.times.ndim == 2:
            first = self.times[self.family[last], family]
        elif last is not None:
            first = np.where(family != self.family[last], self.times[jobs], 0)
        present = family[np.sort(np.unique(family, return_index=True)[1])]
        numbers = np.zeros(self.family.max() + 1, np.int64)
        numbers[present] = range(len(present))
        if self.times.ndim == 1:
            return Setups(numbers[family], first, self.times[jobs])
        if len(present) == len(self.times):  # Machines that share the table then go on sharing it.
            return Setups(family, first, self.times)
        return Setups(numbers[family], first, self.times[np.ix_(present, present)])

    def fixed(self) -> NDArray[Any] | None:
        """Return each job's setup, if it is the same in every order."""
        stands_alone = self.family.max() == len(self.family) - 1
        return self.times if stands_alone and np.array_equal(self.times, self.first) else None

    def longest_total(self) -> float:
        """Return roughly the most that they can add to a schedule that is allowed."""
        most = _finite(self.times)
        most = most.max(axis=0)[self.family] if most.ndim == 2 else most
        return float(np.maximum(most, _finite(self.first)).sum(dtype=float))


def _is_whole(setups: NDArray[Any]) -> bool:
    return setups.dtype.kind == "i" or np.array_equal(setups, np.floor(setups))


def _finite(setups: NDArray[Any]) -> NDArray[Any]:
    return setups if setups.dtype.kind == "i" else np.where(setups < np.inf, setups, 0)
