"""What is left to plan once the frozen jobs are done."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.dtypes import whole_if_possible
from wttga._input.features import (
    CALENDARS,
    EARLINESS,
    FORBIDDEN_ARCS,
    FROZEN,
    OTHER_COSTS,
    PARALLEL,
    PRECEDENCE,
    RELEASES,
    SETUPS,
)
from wttga._input.jobs import Jobs
from wttga._input.solutions import as_solutions, times_and_costs

_SUPPORTED = (
    RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | FROZEN | CALENDARS | OTHER_COSTS
) | EARLINESS


@dataclass(frozen=True)
class Rest:
    jobs: Jobs  # These are the other jobs, on machines that are free when the frozen ones end.
    free: NDArray[np.int64]  # These are their positions in the whole problem.
    frozen: NDArray[np.int64]  # These are listed machine by machine, each in order.
    homes: NDArray[np.int64] | None  # These are the frozen jobs' machines, if there are several.
    fixed_cost: int | float
    missing: NDArray[np.int64]  # These frozen jobs miss their deadlines.

    def narrow(self, solutions: NDArray[np.int64]) -> NDArray[np.int64]:
        """Take the frozen jobs out of one allowed solution, or a row of them."""
        n = len(self.free) + len(self.frozen)
        places = np.full(n, -1, np.int64)
        places[self.free] = range(len(self.free))
        order = places[solutions[..., :n]]
        order = order[order >= 0].reshape(*solutions.shape[:-1], len(self.free))
        machines = solutions[..., n:][..., self.free] if self.homes is not None else order[..., :0]
        return np.concatenate([order, machines], axis=-1)

    def widen(self, solutions: NDArray[np.int64]) -> NDArray[np.int64]:
        count, n = len(self.free), len(self.free) + len(self.frozen)
        whole = np.empty((*solutions.shape[:-1], n if self.homes is None else 2 * n), np.int64)
        whole[..., :n] = self.widen_sequence(solutions[..., :count])
        if self.homes is not None:
            whole[..., n + self.frozen], whole[..., n + self.free] = (
                self.homes,
                solutions[..., count:],
            )
        return whole

    def widen_sequence(self, sequences: NDArray[np.int64]) -> NDArray[np.int64]:
        frozen = np.broadcast_to(self.frozen, (*sequences.shape[:-1], len(self.frozen)))
        return np.concatenate([frozen, self.free[sequences]], axis=-1)


def rest_of(jobs: Jobs) -> Rest:
    if not jobs.has_only(_SUPPORTED):
        raise ValueError("frozen cannot be combined with one of the other keywords; leave it out")
    machines = jobs.machines
    frozen = np.array([job for run in machines.frozen for job in run], np.int64)
    free = np.setdiff1d(np.arange(len(jobs), dtype=np.int64), frozen)
    sequence, machine = np.concatenate([frozen, free]), np.zeros(len(jobs), np.int64)
    machine[frozen] = np.repeat(range(len(machines)), list(map(len, machines.frozen)))
    _refuse_frozen_successors(jobs, sequence, len(frozen))
    times, costs = times_and_costs(jobs, as_solutions(jobs, sequence, machine), len(frozen))
    for job in frozen[times.setup[frozen] == np.inf][:1]:
        raise ValueError(
            f"the change to the frozen job {job} is forbidden by an infinite setup; "
            "freeze fewer jobs, or allow that change"
        )
    starts = [
        times.completion[run[-1]].item() if run else start
        for run, start in zip(machines.frozen, machines.starts, strict=True)
    ]
    prefix_costs = _prefix_costs(jobs, starts) if jobs.features & EARLINESS else None
    later = machines.only(free, starts)
    side = replace(jobs.side_of(free, later.start), prefix_costs=prefix_costs)
    rest = Jobs(later.shortest_times(), jobs.w[free], jobs.d[free], later.start, later, side)
    fixed_cost = sum(costs.by_job[frozen].tolist())
    homes = machine[frozen] if len(machines) > 1 else None
    fixed_cost = int(fixed_cost) if jobs.is_integer else fixed_cost
    return Rest(rest, free, frozen, homes, fixed_cost, np.flatnonzero(costs.overrun))


def _prefix_costs(jobs: Jobs, starts: list[Any]) -> tuple[NDArray[Any] | None, ...] | None:
    """Frozen jobs may wait too. Set each start to their soonest end, and price the later ones."""
    found: list[NDArray[Any] | None] = []
    for k, run in enumerate(jobs.machines.frozen):
        rows = np.frombuffer(jobs.arrays.prefix_costs(k, np.array(run, np.int64))).reshape(-1, 3)
        soonest = rows[0, 0].item()
        starts[k] = int(soonest) + jobs.start if jobs.is_integer else soonest
        rows = rows - (soonest, rows[-1, 1], 0)
        rows[:, 1] = rows[:, 1].clip(0)
        found.append(whole_if_possible(rows) if len(rows) > 1 else None)
    return None if all(rows is None for rows in found) else tuple(found)


def _refuse_frozen_successors(jobs: Jobs, sequence: NDArray[np.int64], count: int) -> None:
    """The first `count` jobs of the sequence are the frozen ones."""
    if (pairs := jobs.side.precedence) is not None:
        turn = np.minimum(np.argsort(sequence), count)
        for before, after in pairs[turn[pairs[:, 0]] > turn[pairs[:, 1]]][:1]:
            raise ValueError(
                f"job {after} is frozen ahead of its predecessor {before}; "
                "freeze that one before it"
            )
