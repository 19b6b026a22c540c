"""Split a problem into groups of machines that share no job, in O(groups · n + nm)."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import TooLargeError
from wttga._input.features import (
    CALENDARS,
    FORBIDDEN_ARCS,
    OTHER_COSTS,
    PARALLEL,
    RELEASES,
    SETUPS,
)
from wttga._input.jobs import Jobs

# Under these features, a job's cost depends only on the jobs before it on its own machine.
_SUPPORTED = RELEASES | SETUPS | FORBIDDEN_ARCS | PARALLEL | CALENDARS | OTHER_COSTS

Positions = NDArray[np.int64]


class Group(NamedTuple):
    jobs: Jobs
    members: Positions  # These are its jobs' positions in the whole problem.
    machines: Positions

    def narrow(self, solution: Positions) -> Positions:
        """Return its part of a solution of the whole problem."""
        sequence, machine = np.split(solution, 2)
        own = np.searchsorted(self.members, sequence[np.isin(sequence, self.members)])
        homes = np.searchsorted(self.machines, machine[self.members])
        return np.concatenate([own, homes]) if len(self.machines) > 1 else own

    def put_into(self, solution: Positions, own: Positions) -> Positions:
        sequence, machine = np.split(solution.copy(), 2)
        order, homes = own[: len(self.members)], own[len(self.members) :]
        sequence[np.isin(sequence, self.members)] = self.members[order]
        machine[self.members] = self.machines[homes if len(homes) else 0]
        return np.concatenate([sequence, machine])


def independent_groups(jobs: Jobs) -> list[Group]:
    """Return none if the problem is in one piece. A machine that can run no job is in no group."""
    allowed = jobs.machines.allowed
    if not jobs.has_only(_SUPPORTED) or allowed.all():
        return []
    is_left = np.bincount(jobs.machines.group, minlength=len(allowed)) > 0
    groups = []
    while is_left.any():
        rows, machines = np.zeros_like(is_left), np.zeros(jobs.machine_count, bool)
        reached = allowed[is_left.argmax()]
        while reached.any():
            machines |= reached
            new_rows = is_left & allowed[:, reached].any(axis=1)
            rows, is_left = rows | new_rows, is_left & ~new_rows
            reached = allowed[new_rows].any(axis=0) & ~machines
        if machines.all():
            return []
        groups.append((np.flatnonzero(rows[jobs.machines.group]), np.flatnonzero(machines)))
    try:
        return [Group(_part(jobs, *group), *group) for group in groups]
    except TooLargeError:  # A part's costs may be integers where the whole problem's are floats.
        return []


def _part(jobs: Jobs, members: Positions, chosen: Positions) -> Jobs:
    whole = jobs.machines

    def pick(name: str) -> Any:
        return tuple(getattr(whole, name)[k] for k in chosen.tolist())

    machines = replace(
        whole,
        times=whole.times[:, chosen] if whole.times.ndim == 2 else whole.times,
        allowed=whole.allowed[:, chosen],
        costs=None if whole.costs is None else whole.costs[:, chosen],
        **{name: pick(name) for name in ("speeds", "starts", "setups", "frozen", "breaks")},
    )
    machines = machines.only(members, list(machines.starts))
    rows, group = np.unique(machines.group, return_inverse=True)
    machines = replace(machines, group=group.astype(np.int64), allowed=machines.allowed[rows])
    times = machines.shortest_times()
    if len(machines) == 1:
        machines = replace(machines, times=times, speeds=(1.0,))
    side = jobs.side.only(members, machines.start)
    return Jobs(times, jobs.w[members], jobs.d[members], machines.start, machines, side)
