"""Check that sequences are permutations, or say what is wrong."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import Permutations
from wttga._input.columns import MAX_JOBS
from wttga._input.dtypes import INT64
from wttga._input.sizes import shape_of

_MOST_POSITIONS = 2**31 - 1  # A batch of this size takes 17 GB.


def check_sequences(name: str, values: Any, n: int | None) -> NDArray[np.int64]:
    """Return one permutation of 0 to n - 1, or a row of them, as a C-ordered int64 array."""
    array = as_positions(name, values, n)
    try:
        Permutations(array, array.shape[-1])
    except ValueError:
        rows = np.atleast_2d(array)
        for row in np.flatnonzero((np.sort(rows) != np.arange(rows.shape[1])).any(axis=1))[:1]:
            label = name if array.ndim == 1 else f"{name}[{row}]"
            raise ValueError(_describe_fault(label, rows[row])) from None
        raise ValueError(f"{name} changed while it was being read; pass a copy") from None
    return array


def as_positions(name: str, values: Any, n: int | None) -> NDArray[np.int64]:
    """Check the type and shape alone."""
    is_ready = type(values) is np.ndarray and values.dtype is INT64 and values.flags.carray
    if is_ready and values.ndim == 1 and n in (None, len(values)):
        return np.asarray(values)
    if hasattr(values, "mask") and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; list each job once")
    if math.prod(shape := shape_of(values)) > MAX_JOBS:
        _check_shape(name, shape, n)
    try:
        array = np.asarray(values)
        if array.dtype == object:
            array = np.array(array.tolist())
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length; list each job once a row") from None
    _check_shape(name, array.shape, n)
    if array.dtype.kind == "f":
        whole = (array == np.rint(array)) & (np.abs(array) < np.float64(2**31))
        if not whole.all():
            raise ValueError(f"{name} holds {array[~whole][0]}; job positions are whole numbers")
    elif array.dtype.kind not in "iu" and array.size:
        raise TypeError(f"{name} holds {array.dtype} values; pass the jobs' 0-based positions")
    return array if array.dtype is INT64 and array.flags.carray else array.astype(np.int64, "C")


def _check_shape(name: str, shape: tuple[int, ...], n: int | None) -> None:
    if len(shape) not in (1, 2):
        raise ValueError(
            f"{name} has {len(shape)} dimensions; pass a list of job positions, or a row of them "
            "for each sequence"
        )
    if n is not None and shape[-1] != n:
        raise ValueError(f"{name} lists {shape[-1]} jobs but there are {n}; list each once")
    if shape[-1] > MAX_JOBS:
        raise ValueError(f"{name} is too large; the limit is {MAX_JOBS:,} jobs")
    if math.prod(shape) > _MOST_POSITIONS:
        raise ValueError(f"{name} has over {_MOST_POSITIONS:,} positions; pass fewer rows at once")


def check_machine(machine: Any, sequences: NDArray[np.int64], count: int) -> NDArray[np.int64]:
    """Return each job's machine in the sequences' shape, from one row for all or one for each."""
    positions = as_positions("machine", machine, None)
    if positions.shape not in (sequences.shape, sequences.shape[-1:]):
        raise ValueError(
            f"machine has shape {positions.shape}; give a machine's position for each of the "
            f"{sequences.shape[-1]} jobs, in input order"
        )
    for where in np.argwhere((positions < 0) | (positions >= count))[:1].tolist():
        raise ValueError(
            f"machine{where} is {positions[tuple(where)]}, which is no machine; give job "
            f"{where[-1]} a position from 0 to {count - 1}"
        )
    return np.broadcast_to(positions, sequences.shape)


def unpack(packed: bytes) -> NDArray[np.int64]:
    """Make a writable array of what the compiled code returns."""
    return np.frombuffer(bytearray(packed), INT64)


def _describe_fault(name: str, row: NDArray[np.int64]) -> str:
    n = len(row)
    if np.array_equal(np.sort(row), np.arange(1, n + 1)):
        return f"{name} looks 1-based (1 to {n}), but jobs count from 0; subtract 1"
    cure = f"it must be a permutation of 0 to {n - 1}"
    for position in np.flatnonzero((row < 0) | (row >= n))[:1]:
        return f"{name}[{position}] is {row[position]}, which is no job; {cure}"
    counts = np.bincount(row, minlength=n)
    return f"{name} repeats job {counts.argmax()} and leaves out job {counts.argmin()}; {cure}"
