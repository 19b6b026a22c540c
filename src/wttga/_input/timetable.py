"""When each job of one machine's sequence runs."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._input.side_constraints import Shop


class Timetable(NamedTuple):
    """For each job, in input order."""

    setup: NDArray[Any]
    start: NDArray[Any]
    completion: NDArray[Any]


def unfold(
    shop: Shop, start: float, sequence: NDArray[np.int64], p: NDArray[Any], is_integer: bool
) -> NDArray[Any]:
    """The three columns by position, as `p` is. They round as the evaluation does."""
    setups = shop.setups(sequence)
    is_whole = is_integer and setups.sum(dtype=float) + p.sum(dtype=float) < 2**61
    steps = np.zeros(2 * len(p) + 1, np.int64 if is_whole else np.float64)
    steps[0], steps[1::2], steps[2::2] = start, setups, p
    clock = steps.cumsum()
    if shop.release is not None:
        now = clock[0].item()
        times = [now]
        columns = steps[1::2], shop.release[sequence].astype(steps.dtype), steps[2::2]
        for setup, release, time in zip(*(column.tolist() for column in columns), strict=True):
            begin = max(now + setup, release)
            now = begin + time
            times += begin, now
        clock[:] = times
    return np.stack([steps[1::2], clock[1::2], clock[2::2]])


def by_job(sequence: NDArray[np.int64], by_position: NDArray[Any]) -> Timetable:
    columns = np.empty_like(by_position)
    columns[:, sequence] = by_position
    return Timetable(*columns)
