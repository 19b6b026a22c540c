"""Check breaks, and hold one machine's in one form."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import LIMITS
from wttga._input.columns import check_number
from wttga._input.dtypes import LATEST, NEVER, times_or_never
from wttga._input.sizes import limited_list, shape_of

_CURE = "give pairs (begin, end), such as [(8, 9)]"
_FEWER = "leave out those that no plan can reach, or let machines share theirs"


@dataclass(frozen=True, eq=False)
class Breaks:
    pairs: NDArray[Any]  # The finite breaks rise, and no two touch.
    closing: int | float  # A last break begins then and never ends, or this is infinite.

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Breaks):
            return NotImplemented
        return self.closing == other.closing and np.array_equal(self.pairs, other.pairs)

    @property
    def is_integer(self) -> bool:
        return self.pairs.dtype.kind == "i"

    def working_time(self, times: Any) -> NDArray[Any]:
        """Return the times on a clock that stands still in each finite break."""
        begins, ends = self.pairs.T
        lost = np.concatenate([[0], (ends - begins).cumsum()])
        gap = np.searchsorted(ends, times, "right")
        if len(begins):
            times = np.where(
                gap < len(begins), np.minimum(times, begins.take(gap, mode="clip")), times
            )
        return np.asarray(times - lost[gap])

    def clock_time(self, worked: Any, resuming: bool = False) -> NDArray[Any]:
        """Undo `working_time`. A time at a break becomes its end if `resuming`."""
        begins, ends = self.pairs.T
        lost = np.concatenate([[0], (ends - begins).cumsum()])
        gap = np.searchsorted(begins - lost[:-1], worked, "right" if resuming else "left")
        return np.asarray(worked + lost[gap])

    def with_closing(self) -> NDArray[Any]:
        """Return all breaks as `check_breaks` does."""
        never = NEVER if self.is_integer else math.inf
        last = [[self.closing, never]] if self.closing < math.inf else self.pairs[:0]
        return np.concatenate([self.pairs, np.array(last, self.pairs.dtype)])


def check_breaks(breaks: Any) -> NDArray[Any]:
    """Return a private copy with a row for each, in the form of `times_or_never`."""
    if hasattr(breaks, "to_numpy"):
        breaks = breaks.to_numpy()
    if isinstance(breaks, str | bytes | Mapping) or not isinstance(breaks, Iterable):
        raise TypeError(f"breaks is a {type(breaks).__name__}; {_CURE}")
    if not (isinstance(breaks, np.ndarray) and breaks.ndim and len(breaks) <= LIMITS["breaks"]):
        if getattr(breaks, "ndim", 1) == 0:
            raise TypeError(f"breaks is one number; {_CURE}")
        breaks = limited_list("breaks", breaks, LIMITS["breaks"], _FEWER)
    if not len(breaks):
        return np.zeros((0, 2), np.int64)
    if (shape := shape_of(breaks))[1:] != (2,):
        raise ValueError(f"breaks has shape {shape}; {_CURE}")
    pairs = _as_numbers(breaks)
    for k in np.flatnonzero(~(pairs[:, 0] <= pairs[:, 1]))[:1]:
        begin, end = pairs[k].tolist()
        if math.isnan(begin) or math.isnan(end):
            raise ValueError(f"breaks[{k}] has NaN (missing); give numbers, or math.inf for no end")
        raise ValueError(
            f"breaks[{k}] ends at {end}, before it begins at {begin}; give it as (begin, end)"
        )
    return times_or_never(pairs)


def _as_numbers(breaks: Any) -> NDArray[Any]:
    """Integers too large for a float stay exact, in an array of objects."""
    try:
        pairs = np.array(breaks)
    except ValueError:
        raise ValueError(f"breaks has rows of unequal length; {_CURE}") from None
    if pairs.dtype.kind in "mM":
        check_number("breaks[0]", pairs.flat[0])
    is_typed = isinstance(breaks, np.ndarray) and pairs.dtype.kind == "f"
    if pairs.dtype.kind in "iu" or is_typed:
        return pairs
    if pairs.dtype.kind == "f" and not (np.abs(pairs[np.isfinite(pairs)]) >= 2**53).any():
        return pairs
    rows = [[check_number(f"breaks[{k}]", cell) for cell in row] for k, row in enumerate(breaks)]
    return np.array(rows, object)


def merged(parts: list[NDArray[Any]], start: int | float) -> Breaks | None:
    """Join checked breaks, as far as they lie after the start. Return None if none is left."""
    if not parts:
        return None
    pairs = np.maximum(np.concatenate(parts), math.floor(start))
    pairs = pairs[(pairs[:, 0] < pairs[:, 1]) & (pairs[:, 0] < LATEST) & (pairs[:, 1] > start)]
    if not len(pairs):
        return None
    begins, ends = pairs[np.argsort(pairs[:, 0], kind="stable")].T
    ends = np.maximum.accumulate(ends)
    is_first = np.concatenate([[True], begins[1:] > ends[:-1]])
    pairs = times_or_never(np.stack([begins[is_first], ends[np.roll(is_first, -1)]], axis=1))
    if pairs[-1, 1] < LATEST:
        return Breaks(pairs, math.inf)
    return Breaks(pairs[:-1], pairs[-1, 0].item())


def shared_by_all(calendars: list[NDArray[Any]]) -> NDArray[Any]:
    """Return the times in which no machine works. No two breaks of one machine overlap."""
    begins, ends = np.sort(np.concatenate(calendars), axis=0).T
    # All machines stand still from the k-th begin to the end that comes so many places earlier.
    begins = begins[len(calendars) - 1 :]
    pairs = np.stack([begins, ends[: len(begins)]], axis=1)
    return pairs[pairs[:, 0] < pairs[:, 1]]


def refuse_too_many(count: int) -> None:
    if count > LIMITS["breaks"]:
        raise ValueError(f"the machines have over {LIMITS['breaks']:,} breaks, the limit; {_FEWER}")


def by_machine(
    shared: NDArray[Any] | None, own: list[NDArray[Any] | None], start: int | float
) -> tuple[Breaks | None, ...]:
    """Return each machine's breaks. Machines with the same ones share the object."""
    keys = [None if part is None else (part.dtype.kind, part.tobytes()) for part in own]
    distinct = dict(zip(keys, own, strict=True))
    parts = {key: [p for p in (shared, part) if p is not None] for key, part in distinct.items()}
    refuse_too_many(sum(len(part) for some in parts.values() for part in some))
    known = {key: merged(some, start) for key, some in parts.items()}
    return tuple(known[key] for key in keys)
