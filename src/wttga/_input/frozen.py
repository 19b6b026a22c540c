"""What is left to plan once the frozen jobs are done."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import NEVER
from wttga._input.fleet_jobs import FleetJobs
from wttga._input.jobs import Jobs, jobs_in
from wttga._input.machines import Fleet
from wttga._input.side_constraints import Shop
from wttga._input.timetable import unfold


@dataclass(frozen=True)
class Rest:
    jobs: Jobs  # the others, on machines that are free when the frozen ones end
    free: NDArray[np.int64]  # their positions in the whole problem
    frozen: NDArray[np.int64]  # machine by machine, each in order
    homes: NDArray[np.int64] | None  # their machines, if there are several
    fixed_cost: int | float

    def narrow(self, plans: NDArray[np.int64]) -> NDArray[np.int64]:
        """From one allowed plan of the whole problem, or a row of them."""
        n = len(self.free) + len(self.frozen)
        places = np.full(n, -1, np.int64)
        places[self.free] = range(len(self.free))
        order = places[plans[..., :n]]
        order = order[order >= 0].reshape(*plans.shape[:-1], len(self.free))
        machines = plans[..., n:][..., self.free] if self.homes is not None else order[..., :0]
        return np.concatenate([order, machines], axis=-1)

    def widen(self, plans: NDArray[np.int64]) -> NDArray[np.int64]:
        count, n = len(self.free), len(self.free) + len(self.frozen)
        whole = np.empty((*plans.shape[:-1], n if self.homes is None else 2 * n), np.int64)
        whole[..., :n] = self.widen_sequence(plans[..., :count])
        if self.homes is not None:
            whole[..., n + self.frozen], whole[..., n + self.free] = self.homes, plans[..., count:]
        return whole

    def widen_sequence(self, sequences: NDArray[np.int64]) -> NDArray[np.int64]:
        frozen = np.broadcast_to(self.frozen, (*sequences.shape[:-1], len(self.frozen)))
        return np.concatenate([frozen, self.free[sequences]], axis=-1)


def rest_of(jobs: Jobs, fleet: Fleet, common: Shop) -> Rest:
    starts, fixed_cost = list(fleet.starts), jobs.w.dtype.type(0).item()
    for k, run in enumerate(np.array(run, np.int64) for run in fleet.frozen):
        if change := fleet.shops[k].forbidden_change(run):
            raise ValueError(
                f"the change to the frozen job {change[1]} is forbidden by an infinite setup; "
                "freeze fewer jobs, or allow that change"
            )
        shop = replace(fleet.shops[k], release=common.release)
        ends = unfold(shop, starts[k], run, fleet.times_on(k, run), jobs.is_integer)[2].tolist()
        for end, weight, due in zip(ends, jobs.w[run].tolist(), jobs.d[run].tolist(), strict=True):
            fixed_cost += weight * max(end - due, 0) if due != NEVER else 0
        starts[k] = ends[-1] if ends else starts[k]
    frozen = np.array([job for run in fleet.frozen for job in run], np.int64)
    free = np.setdiff1d(np.arange(len(jobs), dtype=np.int64), frozen)
    w, d = jobs.w[free], jobs.d[free]
    release = common.only(free, None).release
    if len(fleet) > 1:
        homes = np.repeat(np.arange(len(fleet), dtype=np.int64), list(map(len, fleet.frozen)))
        if release is not None:
            release = np.maximum(release, min(starts))
        return Rest(
            FleetJobs(fleet.only(free, starts), w, d, release), free, frozen, homes, fixed_cost
        )
    shop = replace(fleet.shops[0].only(free, frozen[-1]), release=release)
    if common.precedence is not None:
        pairs = common.precedence[np.isin(common.precedence, free).all(axis=1)]
        shop = replace(shop, precedence=np.searchsorted(free, pairs))
    return Rest(jobs_in(jobs.p[free], w, d, starts[0], shop), free, frozen, None, fixed_cost)
