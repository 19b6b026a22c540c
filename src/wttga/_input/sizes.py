"""Learn how large an argument is before it is copied, since it may be endless."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_MOST_DIMENSIONS = 4  # No argument has more than three, and a list may hold itself.


def limited_list(name: str, items: Iterable[_Item], most: int, cure: str) -> list[_Item]:
    taken = [] if _length(items) > most else list(islice(items, most + 1))
    if len(taken) > most or _length(items) > most:
        raise ValueError(f"{name} has more than {most:,} items; {cure}")
    return taken


def is_table(values: Any) -> bool:
    if isinstance(values, list | tuple):
        return any(map(_is_row, values[:1]))
    return len(getattr(values, "shape", ())) > 1


def _is_row(item: Any) -> bool:
    """Tell whether NumPy would take the item for a row, and not for one value."""
    if type(item) in (int, float) or isinstance(item, str | bytes | Mapping | Set):
        return False
    return bool(item.shape) if hasattr(item, "shape") else hasattr(item, "__len__")


def shape_of(values: Any) -> tuple[int, ...]:
    """Return the shape of the array that the values would make, going by their longest row."""
    shape: tuple[int, ...] = ()
    while _is_row(values) and len(shape) < _MOST_DIMENSIONS:
        if hasattr(values, "shape"):
            return (*shape, *values.shape)
        shape += (_length(values),)
        first = next(iter(values), None) if isinstance(values, Iterable) else None
        is_in_memory = isinstance(values, list | tuple)
        values = max(values, key=_length) if is_in_memory and _is_row(first) else first
    return shape


def _length(items: Any) -> int:
    try:
        return len(items)
    except TypeError:
        return 0
    except OverflowError:
        return sys.maxsize
