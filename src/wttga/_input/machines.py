"""One or more machines, checked and in one form."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import LIMITS
from wttga._input.breaks import Breaks
from wttga._input.dtypes import EXACT_LIMIT
from wttga._input.setup_times import Setups

OPEN = -1  # In a solution, this marks a job that goes where it ends soonest.
TOO_MANY_SETUPS = (
    f"the machines' distinct setups come to over {LIMITS['cells']:,} times, the limit; "
    "let machines share a table, or group the jobs into fewer families"
)
_Places = tuple[int, int, int]  # The first setups, the setups by job and the table begin there.


@dataclass(eq=False, slots=True)
class Machines:
    """Nothing changes a field. The class is not frozen, as that would make it slow to build."""

    # There is one by job, or a row for each. A machine divides them by its speed.
    times: NDArray[Any]
    speeds: tuple[float, ...]
    starts: tuple[int | float, ...]
    setups: tuple[Setups | None, ...]  # Machines with the same setups share the object.
    group: NDArray[np.int64]  # This has each job's row of `allowed`.
    allowed: NDArray[np.bool_]  # A row has a flag for each machine.
    frozen: tuple[tuple[int, ...], ...]
    breaks: tuple[Breaks | None, ...]  # Machines with the same breaks share the object.
    costs: NDArray[Any] | None = None  # This has a row for each job, unless all are 0.

    def __len__(self) -> int:
        return len(self.speeds)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Machines):
            return NotImplemented
        plain = [(one.speeds, one.starts, one.frozen, one.breaks) for one in (self, other)]
        pairs = {(id(a), id(b)): (a, b) for a, b in zip(self.setups, other.setups, strict=False)}
        return (
            plain[0] == plain[1]
            and np.array_equal(self.times, other.times)
            and np.array_equal(self.allowed[self.group], other.allowed[other.group])
            and np.array_equal(self.costs, other.costs)  # type: ignore[arg-type]
            and all(a == b for a, b in pairs.values())
        )

    @property
    def distinct_setups(self) -> list[Setups]:
        return list({id(one): one for one in self.setups if one is not None}.values())

    @property
    def distinct_breaks(self) -> list[Breaks]:
        return list({id(one): one for one in self.breaks if one is not None}.values())

    @property
    def is_integer(self) -> bool:
        """Whether the setups, the breaks and the costs are whole."""
        if self.costs is not None and self.costs.dtype.kind == "f":
            return False
        distinct = {id(one): one for one in self.setups + self.breaks if one is not None}
        return all(one.is_integer for one in distinct.values())

    @property
    def start(self) -> int | float:
        """The earliest start, which is a float if any is."""
        is_whole = all(type(start) is int for start in self.starts)
        return min(self.starts) if is_whole else float(min(self.starts))

    @property
    def accepts_rounding(self) -> bool:
        """Whether some time was given as a float that is too large to be exact."""
        times = self.times
        has_huge_times = times.dtype.kind == "f" and (times[times < np.inf] >= EXACT_LIMIT).any()
        return bool(has_huge_times) or any(one.accepts_rounding for one in self.distinct_setups)

    def working_time(self, times: NDArray[Any], machine: NDArray[np.int64]) -> NDArray[Any]:
        """Return each time as the working time of the machine at the same index."""
        return self._convert(times, machine, Breaks.working_time)

    def clock_time(
        self, worked: NDArray[Any], machine: NDArray[np.int64], resuming: bool = False
    ) -> NDArray[Any]:
        return self._convert(worked, machine, partial(Breaks.clock_time, resuming=resuming))

    def _convert(
        self, times: NDArray[Any], machine: NDArray[np.int64], convert: Callable[..., NDArray[Any]]
    ) -> NDArray[Any]:
        for breaks in self.distinct_breaks:
            is_own = np.array([one is breaks for one in self.breaks])[machine]
            times = np.where(is_own, convert(breaks, times), times)
        return times

    def shortest_times(self) -> NDArray[Any]:
        """These are integers where every time on every machine is whole."""
        if {*self.speeds} == {1} and self.times.size == len(self.times):
            return self.times.ravel()
        times = self.extreme_times(np.fmin)
        is_whole = self._has_whole_times() and times.max(initial=0) < 2**62
        return times.astype(np.int64) if is_whole else times

    def extreme_times(self, pick: np.ufunc) -> NDArray[np.float64]:
        """Return each job's shortest or longest time, by np.fmin or np.fmax."""
        with np.errstate(over="ignore"):
            if self.times.ndim == 2:
                times = np.where(self.allowed[self.group], self.times / self.speeds, np.nan)
                return np.asarray(pick.reduce(times, axis=1))
            speeds = -pick.reduce(np.where(self.allowed, np.negative(self.speeds), np.nan), axis=1)
            return np.asarray(self.times / speeds[self.group])

    def _has_whole_times(self) -> bool:
        """A table that has inf may have been whole numbers otherwise."""
        times = self.times
        if times.dtype.kind == "f" and (times.ndim == 1 or np.isfinite(times).all()):
            return False
        with np.errstate(over="ignore"):
            columns = (
                [times / self.speeds] if times.ndim == 2 else (times / s for s in {*self.speeds})
            )
            return all(np.array_equal(column, np.floor(column)) for column in columns)

    def only(self, jobs: NDArray[np.int64], starts: list[Any]) -> Machines:
        """Return the machines for these jobs, once the frozen ones have ended at `starts`."""
        known: dict[Any, Setups | None] = {}
        setups = []
        for own, run in zip(self.setups, self.frozen, strict=True):
            key = id(own), own.family[run[-1]] if own and run else None
            if key not in known:
                known[key] = own.only(jobs, run[-1] if run else None) if own and len(jobs) else None
            setups.append(known[key])
        return replace(
            self,
            times=self.times[jobs],
            starts=tuple(starts),
            setups=tuple(setups),
            group=self.group[jobs],
            frozen=((),) * len(self),
            costs=None if self.costs is None else self.costs[jobs],
        )

    def compiled(self, shift: int) -> tuple[Any, ...]:
        """Return the parts that `JobArrays` takes, with `shift` taken off the clock.

        Each machine has its start and speed; where its first setups, its setups by job and its
        table begin among all setups; its count of frozen jobs; and its classes, as in jobs.pxd.
        `take_breaks` describes the calendars.
        """
        n, distinct = len(self.times), {id(one): one for one in self.setups}
        pool, allowed = _Pool(len(distinct) > 1), self.allowed.tobytes()
        places = {key: pool.places(setups, n) for key, setups in distinct.items()}
        some = next(filter(None, self.setups), None)
        family = some.family if some else np.zeros(n, np.int64)
        frozen = None
        if any(self.frozen):
            frozen = np.full(n, OPEN, np.int64), np.zeros(n, np.int64)
            for k, run in enumerate(map(list, self.frozen)):
                frozen[0][run], frozen[1][run] = k, range(len(run))
        return (
            self._rows(places, allowed, shift), self.times.ravel(), self.times.ndim == 2,
            tuple(pool.arrays), family, self.group if 0 in allowed else None, allowed, frozen,
            self._calendars(shift), None if self.costs is None else self.costs.ravel(),
        )  # fmt: skip

    def _rows(self, places: dict[int, _Places], allowed: bytes, shift: int) -> list[Any]:
        rows, count, is_by_machine = [], len(self.speeds), self.times.ndim == 2
        classes: dict[Any, int] = {}
        class_of = classes.setdefault
        for k in range(count):
            speed, start, frozen = self.speeds[k], self.starts[k], self.frozen[k]
            first, change, table = places[id(self.setups[k])]
            times = hash(self.times[:, k].tobytes()) if is_by_machine else 0
            costs = None if self.costs is None else hash(self.costs[:, k].tobytes())
            by_speed = class_of((speed, times), k)
            by_setups = class_of((by_speed, change, table, id(self.breaks[k])), k)
            by_all = class_of((by_setups, first, start, frozen, hash(allowed[k::count]), costs), k)
            own = by_speed, by_setups, by_all
            rows.append((start - shift, speed, first, change, table, len(frozen), *own))
        return rows

    def _calendars(self, shift: int) -> list[Any]:
        firsts: dict[int, int] = {}
        calendars: list[Any] = []
        for k, breaks in enumerate(self.breaks):
            if breaks is None or firsts.setdefault(id(breaks), k) < k:
                calendars.append(breaks and firsts[id(breaks)])
            else:
                calendars.append((breaks.closing - shift, breaks.pairs.ravel() - shift))
        return calendars


def identical_machines(
    p: NDArray[Any], start: int | float, setups: Setups | None = None, count: int = 1
) -> Machines:
    group, allowed = np.zeros(len(p), np.int64), _all_allowed(count)
    own = (1.0,) * count, (start,) * count, (setups,) * count
    return Machines(p, *own, group, allowed, ((),) * count, (None,) * count)


@cache
def _all_allowed(count: int) -> NDArray[np.bool_]:
    return np.frombuffer(b"\1" * count, bool).reshape(1, count)


class _Pool:
    """This lines up all machines' setups, among which equal ones may stand once."""

    def __init__(self, seeks_equals: bool) -> None:
        self.seeks_equals = seeks_equals
        self.offsets: dict[object, int] = {}
        self.arrays: list[NDArray[Any]] = []
        self.size = 0

    def places(self, setups: Setups | None, n: int) -> _Places:
        if setups is None:
            return (place := self._place(np.zeros(n))), place, -1
        if setups.times.ndim == 2:
            return self._place(setups.first), self._place(np.zeros(n)), self._place(setups.times)
        return self._place(setups.first), self._place(setups.times), -1

    def _place(self, setups: NDArray[Any]) -> int:
        key = setups.astype(np.float64).tobytes() if self.seeks_equals else id(setups)
        if key not in self.offsets:
            self.offsets[key], self.size = self.size, self.size + setups.size
            self.arrays.append(setups.ravel())
        if self.size > LIMITS["cells"]:
            raise ValueError(TOO_MANY_SETUPS)
        return self.offsets[key]
