"""A first order that minds the deadlines, and a search for a few jobs that cannot all meet theirs.

Three arguments prove a conflict: one job alone, the label DP on a few jobs, and the machines'
capacity within a time window. Each holds for the whole problem, as more jobs never help.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga import _core
from wttga._driver.thresholds import CONFLICT_CELLS, CONFLICT_JOBS, CONFLICT_WORK, SUSPECTS
from wttga._input.dtypes import LATEST, NEVER, after
from wttga._input.features import (
    CALENDARS,
    FORBIDDEN_ARCS,
    OTHER_COSTS,
    PARALLEL,
    PRECEDENCE,
    RELEASES,
    SETUPS,
    WAITS,
)
from wttga._input.jobs import Jobs
from wttga._input.setup_times import Setups
from wttga._input.side_constraints import SideConstraints
from wttga._input.solutions import as_solutions, cost_terms, split, timetable

# Waiting never helps to meet a deadline.
_SUPPORTED = (
    RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | CALENDARS | OTHER_COSTS | WAITS
)
_MOST_CLOSED_FAMILIES = 250  # The shortest paths between families take cubic time.

Positions = NDArray[np.int64]


def by_deadline(jobs: Jobs) -> Positions:
    """Jackson's rule meets every deadline that can be met on one machine with no delays."""
    order = np.lexsort((jobs.d, _inherited_deadlines(jobs))).astype(np.int64)
    return as_solutions(jobs, topological(jobs, order))


def find_conflict(jobs: Jobs, solution: Positions, memory_limit: float) -> Positions | None:
    """Return jobs that cannot all meet their deadlines, given a solution that misses some."""
    if not jobs.has_only(_SUPPORTED):
        return None
    if len(alone := np.flatnonzero(jobs.misses_alone(True))):
        return alone[:1]
    sequence, machine = split(jobs, solution)
    suspects = sequence[cost_terms(jobs, sequence, machine).overrun[sequence] > 0][:SUSPECTS]
    ends = timetable(jobs, sequence, machine).completion
    for core in _cores(jobs, suspects, ends):
        if (few := _conflict_among(jobs, core, memory_limit)) is not None:
            return few
    overloads = (_overload(jobs, job) for job in suspects)
    return min((one for one in overloads if one is not None), key=len, default=None)


def topological(jobs: Jobs, order: Positions) -> Positions:
    return np.frombuffer(_core.hold_back(jobs.arrays, order), np.int64)


def _inherited_deadlines(jobs: Jobs) -> NDArray[np.float64]:
    """Return the deadlines from the start on. A job must end before its successors must."""
    if jobs.side.deadline is None:
        return np.full(len(jobs), np.inf)
    deadlines = after(jobs.side.deadline, jobs.start)
    if (pairs := jobs.side.precedence) is None:
        return deadlines
    place, listed = np.argsort(topological(jobs, np.arange(len(jobs)))), deadlines.tolist()
    for before, later in pairs[np.argsort(-place[pairs[:, 0]])].tolist():
        listed[before] = min(listed[before], listed[later])
    return np.array(listed)


# The label DP on a few jobs


def _cores(jobs: Jobs, suspects: Positions, ends: NDArray[Any]) -> Iterator[Positions]:
    """Yield each suspect with the urgent jobs that end nearest to it and share its machines."""
    size, machines = CONFLICT_JOBS[jobs.machine_count > 1], jobs.machines
    if len(jobs) <= size:
        yield np.arange(len(jobs))
        return
    is_urgent = _inherited_deadlines(jobs) < np.inf
    for job in suspects:
        is_rival = (machines.allowed & machines.allowed[machines.group[job]]).any(axis=1)
        rivals = np.flatnonzero(is_urgent & is_rival[machines.group])
        nearest = rivals[np.argsort(np.abs(ends[rivals] - ends[job]), kind="stable")]
        yield np.union1d(nearest[: size - 1], [job])


def _conflict_among(jobs: Jobs, core: Positions, memory_limit: float) -> Positions | None:
    """Drop each deadline in turn, as long as the others still cannot be met."""
    machines = jobs.machines
    if len(core) < len(jobs):
        shortest = {
            id(one): _by_any_detour(one, jobs.is_integer) for one in machines.distinct_setups
        }
        machines = replace(machines, setups=tuple(shortest.get(id(one)) for one in machines.setups))
    machines = replace(machines.only(core, list(machines.starts)), costs=None)
    own = jobs.side.only(core, jobs.start)
    side = SideConstraints(own.release, own.precedence, own.resumable, own.deadline)

    def is_impossible(deadline: NDArray[Any] | None) -> bool:
        few = Jobs(jobs.p[core], 0, 0, jobs.start, machines, replace(side, deadline=deadline))
        bounds: list[float] = []
        order = as_solutions(few, topological(few, np.arange(len(core))))
        if few.features:
            _core.prove(
                few.arrays,
                order,
                "labels",
                memory_limit,
                CONFLICT_WORK,
                lambda b, _: bounds.append(b),
            )
        return math.inf in bounds

    if side.deadline is None or not is_impossible(side.deadline):
        return None
    deadline = side.deadline
    for place in np.flatnonzero(deadline < LATEST):
        looser = deadline.copy()
        looser[place] = NEVER if looser.dtype.kind == "i" else np.inf
        deadline = looser if is_impossible(looser) else deadline
    return core[deadline < LATEST] if (deadline < LATEST).any() else None


def _by_any_detour(setups: Setups, is_integer: bool) -> Setups:
    """Return setups that no way through other jobs undercuts, so that those may be left out."""
    family, count = setups.family, int(setups.family.max()) + 1
    first = np.full(count, np.inf)
    np.minimum.at(first, family, setups.first)
    if setups.times.ndim == 1:
        entry = np.full(count, np.inf)
        np.minimum.at(entry, family, setups.times)
        return Setups(family, np.minimum(first, entry)[family], entry[family])
    table = setups.times.astype(float)
    if count > _MOST_CLOSED_FAMILIES:
        entry = table.min(axis=0, where=~np.eye(count, dtype=bool), initial=np.inf)
        table = np.where(np.eye(count, dtype=bool), 0, entry)
    for k in range(count if count <= _MOST_CLOSED_FAMILIES else 0):
        join = np.add if is_integer else np.maximum  # A sum of floats could round upwards.
        table = np.minimum(table, join(table[:, k, None], table[k]))
    through = first[:, None] + table if is_integer else np.maximum(first[:, None], table)
    return Setups(family, np.minimum(first, through.min(axis=0))[family], table)


# The machines' capacity


def _overload(jobs: Jobs, suspect: int) -> Positions | None:
    """Return a few long jobs whose time window on the suspect's machines cannot hold them."""
    machines, origin = jobs.machines, jobs.start
    release = np.zeros(len(jobs)) if jobs.side.release is None else jobs.side.release - origin
    for is_used in (machines.allowed[machines.group[suspect]], np.ones(len(machines), bool)):
        used = np.flatnonzero(is_used).tolist()
        calendars = [machines.breaks[k] for k in used]
        closing = max(math.inf if one is None else one.closing - origin for one in calendars)
        deadline = np.minimum(_inherited_deadlines(jobs), closing)
        may_escape = np.asarray((machines.allowed & ~is_used).any(axis=1))[machines.group]
        is_bound = ~may_escape & (deadline < np.inf)
        begins = np.unique(release[is_bound & (release <= release[suspect])])
        count = max(CONFLICT_CELLS // (len(jobs) * len(used)), 1)
        for begin in [*begins[:0:-1][: count - 1], *begins[:1]]:
            inside = np.flatnonzero(is_bound & (release >= begin))
            inside = inside[np.argsort(deadline[inside], kind="stable")]
            room = 1e-12 * len(jobs) * np.abs(deadline[inside])  # This allows for rounding.
            room += 0 if jobs.is_integer else 1e-12 * len(jobs) * abs(origin)
            for k in used:
                room += _working_time_between(jobs, k, begin, deadline[inside])
            for last in np.flatnonzero(jobs.p[inside].cumsum() > room)[:1]:
                longest = inside[np.argsort(-jobs.p[inside[: last + 1]], kind="stable")]
                needed = np.searchsorted(jobs.p[longest].cumsum(), room[last], "right") + 1
                return np.sort(longest[:needed])
    return None


def _working_time_between(jobs: Jobs, machine: int, begin: float, ends: NDArray[Any]) -> Any:
    """All times count from the start."""
    breaks, begin = (
        jobs.machines.breaks[machine],
        max(begin, jobs.machines.starts[machine] - jobs.start),
    )
    if breaks is None:
        return (ends - begin).clip(0)
    breaks = replace(breaks, pairs=breaks.pairs - jobs.start, closing=breaks.closing - jobs.start)
    return (breaks.working_time(ends.clip(max=breaks.closing)) - breaks.working_time(begin)).clip(0)
