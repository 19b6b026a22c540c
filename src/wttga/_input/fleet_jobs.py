"""A problem's numbers where there are several machines."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import check_columns
from wttga._input.constraints import NO_CONSTRAINTS
from wttga._input.dtypes import EXACT_LIMIT
from wttga._input.indexes import as_positions_in, common_index
from wttga._input.jobs import Jobs, jobs_in
from wttga._input.machines import OPEN, Fleet
from wttga._input.sequences import check_machine, check_sequences, unpack
from wttga._input.side_constraints import NO_SHOP, Shop
from wttga._input.timetable import Timetable, by_job, unfold

_MOST_TRIAL_STEPS = 50_000  # n²m: up to here, `improve` also tries every move on the sequence


class FleetJobs(Jobs):
    """`p` has each job's shortest time, `start` is the earliest, and `shop` has the releases alone.

    A plan is a sequence, and then each job's machine or OPEN.
    """

    __slots__ = ("fleet",)

    def __init__(self, fleet: Fleet, w: Any, d: Any, release: NDArray[Any] | None) -> None:
        self.fleet, self.start = fleet, min(fleet.starts)
        if any(type(start) is float for start in fleet.starts):
            self.start = float(self.start)
        p = fleet.extreme_times(np.fmin)
        is_whole = fleet.has_whole_times() and p.max(initial=0) < 2**62
        self.p, self.w, self.d = check_columns(
            p.astype(np.int64) if is_whole else p, w, d, self.start
        )
        kinds = {column.dtype.kind for column in (self.p, self.w, self.d)}
        self.is_integer = kinds == {"i"} and type(self.start) is int
        self.is_integer &= all(shop.is_integer for shop in fleet.distinct_shops)
        self.given, self.index, self.stated, self.rest = NO_CONSTRAINTS, None, None, None
        self.shop = replace(NO_SHOP, release=release) if len(p) else None
        self._compile(self.p, self.w, self.d, self.start)

    def _compiled_parts(self, shop: Shop, shift: int) -> tuple[Any, ...]:
        family, parts = self.fleet.compiled(shift)
        return replace(shop, family=family).compiled(len(self), self.start, shift), parts

    def reach(self) -> float:
        setups = max(shop.longest_delay(0) for shop in self.fleet.distinct_shops)
        return float(
            self.fleet.extreme_times(np.fmax).sum() + self._longest_wait() + len(self) * setups
        )

    def _longest_wait(self) -> float:
        return max(super()._longest_wait(), max(self.fleet.starts) - self.start)

    @property
    def accepts_rounding(self) -> bool:
        times = self.fleet.times
        has_huge_times = times.dtype.kind == "f" and (times[times < np.inf] >= EXACT_LIMIT).any()
        return bool(has_huge_times) or any(s.accepts_rounding for s in self.fleet.distinct_shops)

    @property
    def machine_count(self) -> int:  # type: ignore[override]
        return len(self.fleet)

    @property
    def starts(self) -> tuple[int | float, ...]:
        return self.fleet.starts

    @property
    def kind(self) -> str:
        return "machines"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FleetJobs) and super().__eq__(other) and self.fleet == other.fleet

    __hash__ = Jobs.__hash__

    def simplest(self) -> Jobs:
        return self if self.rest is None else self.rest.jobs

    def check_sequences(self, name: str, values: Any) -> NDArray[np.int64]:
        return np.ascontiguousarray(self.check_plans(name, values)[..., : len(self)])

    def check_plans(self, name: str, sequence: Any, machine: Any = None) -> NDArray[np.int64]:
        return self.priced_plans(name, sequence, machine)[0]

    def priced_plans(
        self, name: str, sequence: Any, machine: Any
    ) -> tuple[NDArray[np.int64], NDArray[Any]]:
        sequences = check_sequences(name, as_positions_in(self.index, name, sequence), len(self))
        if self.index is not None:
            common_index({"the problem": self.index.to_series(), "machine": machine})
        if machine is not None:
            machine = check_machine(machine, sequences, len(self.fleet))
        plans = as_plans(sequences, machine)
        costs = self.arrays.costs(plans)
        for row in np.flatnonzero(costs == np.inf)[:1]:
            label = name if plans.ndim == 1 else f"{name}[{row}]"
            raise ValueError(f"{label} {self.describe_fault(np.atleast_2d(plans)[row])}")
        return plans, costs

    def describe_fault(self, plan: NDArray[np.int64]) -> str:
        n, fleet = len(self), self.fleet
        placed, packed = self.arrays.settle(plan)
        if placed < n:
            job = plan[placed]
            for home, run in enumerate(fleet.frozen):
                if job in run:
                    return (
                        f"does not have job {job} in its frozen place, number {run.index(job) + 1} "
                        f"on machine {home}; keep the frozen jobs first, in their order"
                    )
            if plan[n + job] == OPEN or fleet.allowed[fleet.group[job], plan[n + job]]:
                return f"puts job {job} before its machine's frozen jobs; keep those first"
            return f"puts job {job} on machine {plan[n + job]}, where it cannot run; choose another"
        for machine, own in enumerate(lines_of(plan[:n], unpack(packed)[n:], len(fleet))):
            if change := fleet.shops[machine].forbidden_change(own):
                before = "the start" if change[0] is None else f"job {change[0]}"
                return (
                    f"puts job {change[1]} right after {before} on machine {machine}, a change "
                    "that an infinite setup forbids; solve gives a plan that is allowed"
                )
        return "changed while it was being read; pass a copy"

    def settled(self, sequence: NDArray[np.int64], machine: Any) -> NDArray[np.int64]:
        if len(self) == 0 or (machine is not None and OPEN not in machine):
            return sequence if machine is None else machine
        return unpack(self.arrays.settle(as_plans(sequence, machine))[1])[len(self) :]

    def timetable(self, sequence: NDArray[np.int64], machine: Any = None) -> Timetable:
        lines = lines_of(sequence, self.settled(sequence, machine), len(self.fleet))
        columns = [self.unfold_line(*line) for line in enumerate(lines)]
        return by_job(np.concatenate(lines), np.concatenate(columns, axis=1))

    def unfold_line(self, machine: int, jobs: NDArray[np.int64]) -> NDArray[Any]:
        shop = replace(self.fleet.shops[machine], release=(self.shop or NO_SHOP).release)
        times = self.fleet.times_on(machine, jobs)
        return unfold(shop, self.fleet.starts[machine], jobs, times, self.is_integer)

    def line(self, machine: int, jobs: NDArray[np.int64]) -> Jobs:
        """These jobs on that machine, as a problem of their own."""
        shop = replace(self.fleet.shops[machine], release=(self.shop or NO_SHOP).release)
        times = self.fleet.times_on(machine, jobs).astype(np.int64 if self.is_integer else float)
        start = self.fleet.starts[machine]
        return jobs_in(times, self.w[jobs], self.d[jobs], start, shop.only(jobs, None))

    def split(self, plan: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The sequence is in order of start."""
        sequence = plan[: len(self)]
        machine = self.settled(sequence, plan[len(self) :])
        starts = self.timetable(sequence, machine).start
        return sequence[np.argsort(starts[sequence], kind="stable")], machine

    def improve(self, plans: NDArray[np.int64]) -> NDArray[np.int64]:
        if self.rest is None:
            return super().improve(plans)
        return self.rest.widen(self.rest.jobs.improve(self.rest.narrow(plans)))

    def improve_sequences(self, sequences: NDArray[np.int64]) -> NDArray[np.int64]:
        """With its machines open, a plan's own order of starts may describe a worse one."""
        if self.rest is not None:
            plans = self.rest.narrow(as_plans(sequences))
            rest = self.rest.jobs.improve_sequences(plans[..., : len(self.rest.free)].copy())
            return self._cheaper(self.rest.widen_sequence(rest), sequences)
        found = self._cheaper(self.improve(as_plans(sequences))[..., : len(self)], sequences)
        if len(self) ** 2 * len(self.fleet) > _MOST_TRIAL_STEPS:
            return found
        return unpack(self.arrays.improve_in_turn(found)).reshape(found.shape)

    def _cheaper(self, new: NDArray[np.int64], old: NDArray[np.int64]) -> NDArray[np.int64]:
        is_cheaper = self.arrays.costs(as_plans(new)) <= self.arrays.costs(as_plans(old))
        return np.where(is_cheaper.reshape(*old.shape[:-1], 1), new, old)


def as_plans(sequences: NDArray[np.int64], machine: Any = None) -> NDArray[np.int64]:
    machine = np.full_like(sequences, OPEN) if machine is None else machine
    return np.concatenate([sequences, machine], axis=-1)


def lines_of(
    sequence: NDArray[np.int64], machine: NDArray[np.int64], count: int
) -> list[NDArray[np.int64]]:
    """Each machine's jobs, in order."""
    ordered = sequence[np.argsort(machine[sequence], kind="stable")]
    return np.split(ordered, np.bincount(machine, minlength=count).cumsum()[:-1])
