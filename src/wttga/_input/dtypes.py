"""Bring an array to one of the two types that the compiled code reads."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

INT64, FLOAT64 = np.dtype(np.int64), np.dtype(np.float64)
EXACT_LIMIT = 2**53
NEVER = 2**63 - 1  # This stands for an infinite time among integers.
LATEST = 2**62  # A deadline or the end of a break counts as infinite from here on.
Positions: TypeAlias = "np.ndarray[tuple[int], np.dtype[np.int64]]"


def as_type(array: NDArray[Any], dtype: np.dtype[Any]) -> NDArray[Any]:
    """Copy only where needed.

    `astype(copy=False)` alone would keep a type that NumPy counts as equal, and with it another
    buffer format: long double is such an equal of float64 on Windows, and on macOS on arm64.
    """
    return array.astype(dtype, copy=array.dtype.char != dtype.char)


def whole_if_possible(times: NDArray[Any]) -> NDArray[Any]:
    """A blank in a table makes floats of it, which should not make a float of the cost."""
    is_whole = (
        times.dtype.kind == "f"
        and np.abs(times).max(initial=0) < EXACT_LIMIT
        and not (times % 1).any()
    )
    return times.astype(np.int64) if is_whole else times


def times_or_never(times: NDArray[Any]) -> NDArray[Any]:
    """Return a copy of int64 with NEVER if every finite time is whole, and else of float64."""
    is_never = np.asarray(times >= LATEST, bool)
    finite = np.where(is_never, 0, np.maximum(times, -LATEST if times.dtype.kind != "u" else 0))
    if not (finite % 1).any():
        return np.where(is_never, NEVER, finite.astype(np.int64))
    return np.where(is_never, np.inf, finite.astype(np.float64))


def with_infinity(times: NDArray[Any]) -> NDArray[Any]:
    """Turn NEVER into inf, unless a float could not hold the other times."""
    is_never = times >= LATEST
    if not is_never.any() or np.abs(times[~is_never]).max(initial=0) >= EXACT_LIMIT:
        return times
    return np.where(is_never, np.inf, times)


def after(times: NDArray[Any], shift: int | float) -> NDArray[np.float64]:
    """Return such times as the compiled code takes them, with `shift` taken off the clock."""
    is_never = times >= LATEST
    return np.where(is_never, np.inf, np.where(is_never, 0, times) - shift)
