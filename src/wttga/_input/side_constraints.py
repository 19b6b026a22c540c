"""What a real shop adds to a problem, checked and in one form."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import column_for_jobs
from wttga._input.constraints import Constraints
from wttga._input.dtypes import EXACT_LIMIT, whole_if_possible
from wttga._input.indexes import Index
from wttga._input.precedence import check_precedence
from wttga._input.setups import check_setups


@dataclass(frozen=True, eq=False)
class Shop:
    """Each field is a keyword of `Problem` again, or None where it would change nothing.

    `setup`, `family` and `first_setup` are as in `Setups`, and come together.
    """

    release: NDArray[Any] | None  # none before the start
    setup: NDArray[Any] | None
    family: NDArray[np.int64] | None
    first_setup: NDArray[Any] | None
    precedence: NDArray[np.int64] | None

    def keywords(self) -> dict[str, NDArray[Any]]:
        return {name: value for name, value in vars(self).items() if value is not None}

    @property
    def is_integer(self) -> bool:
        """An infinite or huge setup makes floats of all, though they may be whole."""
        setups = [times for times in (self.setup, self.first_setup) if times is not None]
        return (self.release is None or self.release.dtype.kind == "i") and all(
            times.dtype.kind == "i" or np.array_equal(times, np.floor(times)) for times in setups
        )

    @property
    def accepts_rounding(self) -> bool:
        """Whether some setup was given as a float that is too large to be exact."""
        return any(
            times.dtype.kind == "f" and _finite(times).max() >= EXACT_LIMIT
            for times in (self.setup, self.first_setup)
            if times is not None
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Shop):
            return NotImplemented
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))

    def setups(self, sequence: NDArray[np.int64]) -> NDArray[Any]:
        """The setup before each position."""
        if self.setup is None or self.family is None or self.first_setup is None:
            return np.zeros(len(sequence), np.int64)
        before, after = self.family[sequence[:-1]], self.family[sequence[1:]]
        if self.setup.ndim == 2:
            changes = self.setup[before, after]
        else:
            changes = np.where(before != after, self.setup[sequence[1:]], 0)
        return np.concatenate([self.first_setup[sequence[:1]], changes])

    def forbidden_change(self, sequence: NDArray[np.int64]) -> tuple[int | None, int] | None:
        """The first that a sequence makes, from job to job; from None at the start."""
        for position in np.flatnonzero(self.setups(sequence) == np.inf)[:1]:
            return int(sequence[position - 1]) if position else None, int(sequence[position])
        return None

    def only(self, jobs: NDArray[np.int64], last: int | None) -> Shop:
        """The setups and releases of these jobs, once `last` has been done before them."""
        release = None if self.release is None else self.release[jobs]
        if self.setup is None or self.family is None or self.first_setup is None:
            return Shop(release, None, None, None, None)
        family, first = self.family[jobs], self.first_setup[jobs]
        setup = self.setup if self.setup.ndim == 2 else self.setup[jobs]
        if last is not None and setup.ndim == 2:
            first = setup[self.family[last], family]
        elif last is not None:
            first = np.where(family != self.family[last], setup, 0)
        return Shop(release, setup, family, first, None)

    def fixed_setups(self) -> NDArray[Any] | None:
        """Each job's setup, if it is the same in every order."""
        if self.setup is None or self.family is None or self.first_setup is None:
            return np.zeros((), np.int64)
        stands_alone = self.family.max() == len(self.family) - 1
        return self.setup if stands_alone and np.array_equal(self.setup, self.first_setup) else None

    def longest_delay(self, start: int | float) -> float:
        """Roughly the most that setups and waiting can add to a schedule that is allowed."""
        delay = 0.0 if self.release is None else float(self.release.max()) - start
        if self.setup is not None and self.family is not None and self.first_setup is not None:
            most = _finite(self.setup)
            most = most.max(axis=0)[self.family] if most.ndim == 2 else most
            delay += np.maximum(most, _finite(self.first_setup)).sum(dtype=float)
        return delay

    def compiled(self, n: int, start: int | float, shift: int) -> tuple[Any, ...]:
        """As `JobArrays` takes it, with `shift` taken off the clock."""
        zeros = np.zeros(n, np.int64)
        is_table = self.setup is not None and self.setup.ndim == 2
        return (
            np.full(n, start - shift) if self.release is None else self.release - shift,
            zeros if self.first_setup is None else self.first_setup,
            zeros if self.setup is None or is_table else self.setup,
            zeros if self.family is None else self.family,
            np.ravel(self.setup) if is_table else None,  # type: ignore[arg-type]
            zeros[:0] if self.precedence is None else self.precedence.ravel(),
        )


NO_SHOP = Shop(None, None, None, None, None)


def check_shop(
    given: Constraints, n: int, start: int | float, index: Index | None
) -> tuple[Shop | None, Constraints]:
    """None for a plain problem. Also `given` in read-only copies, which make the same shop."""
    setups, kept = check_setups(given, n, index)
    release = None if given.release is None else _check_release(given.release, n)
    kept = kept._replace(release=release, precedence=check_precedence(given.precedence, n))
    for array in [value for value in kept if isinstance(value, np.ndarray)]:
        array.setflags(write=False)
    waits = release is not None and (release > start).any()
    shop = Shop(
        whole_if_possible(np.maximum(kept.release, start)) if waits else None,
        setups and whole_if_possible(setups.times),
        setups and setups.family,
        setups and whole_if_possible(setups.first),
        kept.precedence,
    )
    return shop if shop.keywords() else None, kept


def _check_release(release: Any, n: int) -> NDArray[Any]:
    times = column_for_jobs("release", release, n)
    for job in np.flatnonzero(~(times < 2**62))[:1]:
        raise ValueError(
            f"release[{job}] is {'NaN (missing)' if np.isnan(times[job]) else times[job]}; give "
            "a time below 2**62, or that of the start for a job that is ready"
        )
    return times


def _finite(setups: NDArray[Any]) -> NDArray[Any]:
    return setups if setups.dtype.kind == "i" else np.where(setups < np.inf, setups, 0)
