"""Bring an array to one of the two types that the compiled code reads."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

INT64, FLOAT64 = np.dtype(np.int64), np.dtype(np.float64)


def as_type(array: NDArray[Any], dtype: np.dtype[Any]) -> NDArray[Any]:
    """Copy only where needed.

    `astype(copy=False)` alone would keep a type that NumPy counts as equal, and with it another
    buffer format: long double is such a twin of float64 on Windows, and on macOS on arm64.
    """
    return array.astype(dtype, copy=array.dtype.char != dtype.char)
