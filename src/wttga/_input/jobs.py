"""A problem's numbers, checked: what the driver and the compiled code work on."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._bindings.job_arrays import JobArrays
from wttga._input.columns import (
    EXACT_CURE,
    EXACT_LIMIT,
    check_columns,
    check_start,
    describe_bad_value,
)


class Jobs:
    """The arguments are those of `wttga.Problem`. Nothing changes a field afterwards."""

    __slots__ = ("arrays", "d", "is_integer", "p", "start", "w")

    def __init__(self, p: Any, w: Any, d: Any, start: float = 0) -> None:
        self.start = origin = check_start(start)
        self.p, self.w, self.d = times, weights, due = check_columns(p, w, d, origin)
        self.is_integer = (
            times.dtype.kind == weights.dtype.kind == due.dtype.kind == "i" and type(origin) is int
        )
        if self.is_integer and origin:  # shifted here, as a double cannot hold a time in ns
            due, origin = self.due_after_start(), 0
        try:
            self.arrays = JobArrays(times, weights, due, origin, self.is_integer)
        except ValueError:
            raise ValueError(describe_bad_value(times, weights, due)) from None
        except OverflowError:
            raise ValueError(self._describe_overflow()) from None

    def __len__(self) -> int:
        return len(self.p)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Jobs):
            return NotImplemented
        columns = (self.p, self.w, self.d), (other.p, other.w, other.d)
        return self.start == other.start and all(map(np.array_equal, *columns))

    def __hash__(self) -> int:
        return hash((len(self), self.start, *self.p[:16].tolist()))

    def due_after_start(self) -> NDArray[Any]:
        if not self.is_integer:
            return np.asarray(self.d - float(self.start))
        reach = 4 * EXACT_LIMIT  # farther off, a due date is never met or always
        return np.asarray(self.d.clip(self.start - reach, self.start + reach) - self.start)

    def completion(self, sequence: NDArray[np.int64]) -> NDArray[Any]:
        times = np.empty(len(self) + 1, np.int64 if self.is_integer else np.float64)
        times[0], times[1:] = self.start, self.p[sequence]
        completion = np.empty_like(times[1:])
        completion[sequence] = times.cumsum()[1:]
        return completion

    def _describe_overflow(self) -> str:
        with np.errstate(all="ignore"):
            horizon = self.p.sum(dtype=float)
            worst = np.nan_to_num(self.w * (horizon + self.start - self.d).clip(0))
            job, total = worst.argmax(), worst.sum()
        cure = "keep times and weights below 1e150: use a larger unit"
        return (
            f"the numbers are too large: p adds up to {horizon:.3g} and a schedule could cost up "
            f"to {total:.3g}, most through job {job} (w={self.w[job]}, d={self.d[job]}); "
            f"{EXACT_CURE if self.is_integer else cure}"
        )
