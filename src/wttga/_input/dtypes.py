"""Bring an array to one of the two types that the compiled code reads."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

INT64, FLOAT64 = np.dtype(np.int64), np.dtype(np.float64)
EXACT_LIMIT = 2**53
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
