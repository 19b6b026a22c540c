"""Check the positions that an operator is given: the same for all rows, or one for each."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.checks import whole_number
from wttga._input.sizes import shape_of


def check_places(name: str, given: Any, sequences: NDArray[np.int64], last: Any) -> Any:
    """Return None, an int, or an array by row. `last` is the highest allowed, perhaps by row."""
    if given is None:
        return None
    if not _is_by_row(given, sequences, 0):
        return whole_number(name, given, 0, int(np.min(last, initial=sequences.shape[-1])))
    places = _by_row(name, given, (len(sequences),))
    lasts = np.broadcast_to(last, places.shape)
    for row in np.flatnonzero((places < 0) | (places > lasts))[:1]:
        whole_number(f"{name}[{row}]", places[row].item(), 0, lasts[row].item())
    return places.astype(np.int64)


def check_spans(name: str, given: Any, sequences: NDArray[np.int64]) -> Any:
    """Return None, a tuple (first, stop), or an array with such a pair for each row."""
    if given is None:
        return None
    n = sequences.shape[-1]
    if not _is_by_row(given, sequences, 1):
        return _span(name, given, n)
    spans = _by_row(name, given, (len(sequences), 2))
    first, stop = spans.T
    for row in np.flatnonzero((first < 0) | (first > stop) | (stop > n))[:1]:
        _span(f"{name}[{row}]", spans[row].tolist(), n)
    return spans.astype(np.int64)


def _span(name: str, given: Any, n: int) -> tuple[int, int]:
    try:
        first, stop = given
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a pair (first, stop), not {given!r}") from None
    first = whole_number(f"{name}[0]", first, 0, n)
    return first, whole_number(f"{name}[1]", stop, first, n)


def _is_by_row(given: Any, sequences: NDArray[np.int64], own_dimensions: int) -> bool:
    return sequences.ndim == 2 and len(shape_of(given)) > own_dimensions


def _by_row(name: str, given: Any, shape: tuple[int, ...]) -> NDArray[Any]:
    cure = f"give one for all rows, or an array of shape {shape}"
    if shape_of(given) != shape:
        raise ValueError(f"{name} has shape {shape_of(given)}; {cure}")
    try:
        array = np.asarray(given)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length; {cure}") from None
    if (array.dtype.kind not in "iu" and array.size) or np.ma.is_masked(given):
        raise TypeError(f"{name} must hold whole numbers only, and holds {array.dtype} values")
    return array
