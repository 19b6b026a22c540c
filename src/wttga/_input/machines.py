"""Several machines, checked and in one form."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._bindings.job_arrays import LIMITS
from wttga._input.side_constraints import NO_SHOP, Shop

OPEN = -1  # in a plan, for a job that goes where it ends soonest
TOO_MANY_SETUPS = (
    f"the machines' distinct setups come to over {LIMITS['cells']:,} times, the limit; "
    "let machines share a table, or group the jobs into fewer families"
)


@dataclass(frozen=True, eq=False)
class Fleet:
    times: NDArray[Any]  # by job, or a row for each; a machine divides them by its speed
    speeds: tuple[float, ...]
    starts: tuple[int | float, ...]
    shops: tuple[Shop, ...]  # each machine's setups, which like machines share; no releases
    group: NDArray[np.int64]  # for each job, its row of `allowed`
    allowed: NDArray[np.bool_]  # a flag for each machine
    frozen: tuple[tuple[int, ...], ...]

    def __len__(self) -> int:
        return len(self.speeds)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Fleet):
            return NotImplemented
        plain = [(one.speeds, one.starts, one.frozen) for one in (self, other)]
        shops = {(id(a), id(b)): (a, b) for a, b in zip(self.shops, other.shops, strict=False)}
        return (
            plain[0] == plain[1]
            and np.array_equal(self.times, other.times)
            and np.array_equal(self.allowed[self.group], other.allowed[other.group])
            and all(a == b for a, b in shops.values())
        )

    @property
    def distinct_shops(self) -> list[Shop]:
        return list({id(shop): shop for shop in self.shops}.values())

    def times_on(self, machine: int, jobs: NDArray[np.int64]) -> NDArray[np.float64]:
        times = self.times[jobs] if self.times.ndim == 1 else self.times[jobs, machine]
        return np.asarray(times / self.speeds[machine])

    def extreme_times(self, pick: np.ufunc) -> NDArray[np.float64]:
        """Each job's shortest or longest, by np.fmin or np.fmax."""
        with np.errstate(over="ignore"):
            if self.times.ndim == 2:
                times = np.where(self.allowed[self.group], self.times / self.speeds, np.nan)
                return np.asarray(pick.reduce(times, axis=1))
            speeds = -pick.reduce(np.where(self.allowed, np.negative(self.speeds), np.nan), axis=1)
            return np.asarray(self.times / speeds[self.group])

    def has_whole_times(self) -> bool:
        """A table that has inf may have been whole numbers otherwise."""
        times = self.times
        if times.dtype.kind == "f" and (times.ndim == 1 or np.isfinite(times).all()):
            return False
        with np.errstate(over="ignore"):
            columns = (
                [times / self.speeds] if times.ndim == 2 else (times / s for s in {*self.speeds})
            )
            return all(np.array_equal(column, np.floor(column)) for column in columns)

    def only(self, jobs: NDArray[np.int64], starts: list[Any]) -> Fleet:
        """For these jobs, once the frozen ones have left each machine free from a new start."""
        shops: dict[Any, Shop] = {}
        keys = [
            (id(shop), shop.family[run[-1]] if run and shop.family is not None else None)
            for shop, run in zip(self.shops, self.frozen, strict=True)
        ]
        for key, shop, run in zip(keys, self.shops, self.frozen, strict=True):
            shops[key] = shops.get(key) or shop.only(jobs, run[-1] if run else None)
        return replace(
            self,
            times=self.times[jobs],
            starts=tuple(starts),
            shops=tuple(map(shops.__getitem__, keys)),
            group=self.group[jobs],
            frozen=((),) * len(self),
        )

    def compiled(self, shift: int) -> tuple[NDArray[np.int64], tuple[Any, ...]]:
        """The jobs' families, and the parts that `JobArrays` takes, with `shift` off the clock.

        For each machine: its start and speed; where its first setups, its setups by job and its
        table begin among all setups; its count of frozen jobs; and its likes, as in fleet.pxd.
        """
        n, pool, machines = len(self.times), _Pool(), []
        kept = next((shop for shop in self.shops if shop.family is not None), NO_SHOP)
        family = np.zeros(n, np.int64) if kept.family is None else kept.family
        tables = [s.setup for s in self.shops if s.setup is not None and s.setup.ndim == 2]
        places = {id(shop): pool.places(shop, n) for shop in self.distinct_shops}
        likes: dict[Any, int] = {}
        for k, (speed, start) in enumerate(zip(self.speeds, self.starts, strict=True)):
            first, change, table = places[id(self.shops[k])]
            timing = (speed, hash(self.times[:, k].tobytes()) if self.times.ndim == 2 else 0)
            model = (timing, change, table)
            twin = (model, first, start, self.frozen[k], hash(self.allowed[:, k].tobytes()))
            alike = (likes.setdefault(key, k) for key in (timing, model, twin))
            machines.append(
                (start - shift, speed, first, change, table, len(self.frozen[k]), *alike)
            )
        home = rank = None
        if any(self.frozen):
            home, rank = np.full(n, OPEN, np.int64), np.zeros(n, np.int64)
            for k, run in enumerate(map(list, self.frozen)):
                home[run], rank[run] = k, range(len(run))
        return family, (
            *(machines, self.times.ravel(), self.times.ndim == 2, pool.joined()),
            len(tables[0]) if tables else int(family.max()) + 1,
            *(None if self.allowed.all() else self.group, self.allowed.tobytes(), home, rank),
        )


class _Pool:
    """All machines' setups in one array, where equal ones stand once."""

    def __init__(self) -> None:
        self.offsets: dict[bytes, int] = {}
        self.size = 0

    def places(self, shop: Shop, n: int) -> tuple[int, int, int]:
        zeros = np.zeros(n)
        if shop.setup is None or shop.first_setup is None:
            return self._place(zeros), self._place(zeros), -1
        if shop.setup.ndim == 2:
            return self._place(shop.first_setup), self._place(zeros), self._place(shop.setup)
        return self._place(shop.first_setup), self._place(shop.setup), -1

    def joined(self) -> NDArray[np.float64]:
        return np.frombuffer(b"".join(self.offsets))

    def _place(self, setups: NDArray[Any]) -> int:
        data = setups.astype(np.float64).tobytes()
        if data not in self.offsets:
            self.offsets[data], self.size = self.size, self.size + setups.size
        if self.size > LIMITS["cells"]:
            raise ValueError(TOO_MANY_SETUPS)
        return self.offsets[data]
