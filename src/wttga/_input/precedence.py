"""Check pairs (before, after), and sequences against them."""

from __future__ import annotations

import graphlib
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import LIMITS
from wttga._input.sizes import limited_list, shape_of

MAX_ARCS = LIMITS["pairs"]
_FORM = "pass pairs (before, after) of 0-based job positions, such as [(0, 2), (1, 2)]"


def check_precedence(pairs: Any, n: int) -> NDArray[np.int64] | None:
    """Return the distinct pairs in order, or None if there are none. Circles are found later."""
    if pairs is None:
        return None
    if isinstance(pairs, Mapping | str | bytes) or not isinstance(pairs, Iterable):
        raise TypeError(f"precedence is a {type(pairs).__name__}; {_FORM}")
    if hasattr(pairs, "mask") and np.ma.is_masked(pairs):
        raise ValueError(f"precedence has masked entries; {_FORM}")
    cure = "drop the pairs that others imply"
    items = (
        pairs if hasattr(pairs, "__array__") else limited_list("precedence", pairs, MAX_ARCS, cure)
    )
    if math.prod(shape := shape_of(items)) > 2 * MAX_ARCS:
        raise ValueError(
            f"precedence has shape {shape}, over the limit of {MAX_ARCS:,} pairs; {cure}"
        )
    try:
        array = np.asarray(items)
        array = np.array(array.tolist()) if array.dtype == object else array
    except ValueError:
        raise ValueError(f"precedence has items of unequal length; {_FORM}") from None
    if array.shape[:1] == (0,):
        return None
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"precedence has shape {array.shape}; {_FORM}")
    if array.dtype.kind not in "iuf":
        raise TypeError(f"precedence holds {array.dtype} values; {_FORM}")
    is_job = (array >= 0) & (array < np.float64(n)) & (array == np.floor(array))
    for row, side in np.argwhere(~is_job)[:1]:
        raise ValueError(
            f"precedence[{row}] is {tuple(array[row].tolist())}, but {array[row, side]} is no "
            f"job; positions run from 0 to {n - 1}"
        )
    before, after = array.astype(np.int64).T
    return np.stack(np.divmod(np.unique(before * n + after), n), axis=1)


def find_circle(pairs: Iterable[Iterable[int]]) -> list[int]:
    """Return jobs that each precede the next, with the first again at the end, or else none."""
    sorter: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter()
    for before, after in pairs:
        sorter.add(after, before)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        return list(error.args[1])
    return []


def describe_circle(names: list[Any]) -> str:
    shown = names if len(names) <= 12 else [*names[:10], "...", names[-1]]
    return " before ".join(map(str, shown))


def broken_pair(pairs: NDArray[np.int64], sequence: NDArray[np.int64]) -> tuple[int, int] | None:
    """Return the first pair that a permutation has the wrong way round."""
    positions = np.argsort(sequence)[pairs]
    for before, after in pairs[positions[:, 0] > positions[:, 1]][:1].tolist():
        return before, after
    return None
