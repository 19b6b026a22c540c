"""Split a problem into groups of machines that share no job, in O(groups · n + nm)."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._input.features import (
    CALENDARS,
    EARLINESS,
    FORBIDDEN_ARCS,
    OTHER_COSTS,
    PARALLEL,
    RELEASES,
    SETUPS,
)
from wttga._input.jobs import Jobs

# Under these features, a job's cost depends only on the jobs before it on its own machine.
_SUPPORTED = RELEASES | SETUPS | FORBIDDEN_ARCS | PARALLEL | CALENDARS | OTHER_COSTS | EARLINESS

Positions = NDArray[np.int64]


class Group(NamedTuple):
    members: Positions  # These are its jobs' positions in the whole problem.
    machines: Positions


class GroupedSolution:
    """A solution of the whole problem, in which a group's part takes O(its jobs) to reach."""

    def __init__(self, sequence: Positions, machine: Positions, groups: list[Group]) -> None:
        self.groups, self.machine = groups, machine.copy()
        owner = np.empty_like(sequence)
        for k, group in enumerate(groups):
            owner[group.members] = k
        ordered = sequence[np.argsort(owner[sequence], kind="stable")]
        self.sequences = np.split(ordered, np.bincount(owner).cumsum()[:-1])

    def part(self, k: int) -> Positions:
        members, machines = self.groups[k]
        order = np.searchsorted(members, self.sequences[k])
        homes = np.searchsorted(machines, self.machine[members])
        return np.concatenate([order, homes]) if len(machines) > 1 else order

    def set_part(self, k: int, order: Positions, homes: Positions) -> None:
        members, machines = self.groups[k]
        self.sequences[k], self.machine[members] = members[order], machines[homes]

    def whole(self) -> Positions:
        return np.concatenate([*self.sequences, self.machine])


def independent_groups(jobs: Jobs) -> list[Group]:
    """Return the smallest first, or none for a problem in one piece. Idle machines are in none."""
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
        groups.append(Group(np.flatnonzero(rows[jobs.machines.group]), np.flatnonzero(machines)))
    return sorted(groups, key=lambda group: len(group.members))


def problem_of(jobs: Jobs, members: Positions, chosen: Positions, in_floats: bool = False) -> Jobs:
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
    side = jobs.side_of(members, machines.start)
    weights = jobs.w[members].astype(float) if in_floats else jobs.w[members]
    return Jobs(times, weights, jobs.d[members], machines.start, machines, side)
