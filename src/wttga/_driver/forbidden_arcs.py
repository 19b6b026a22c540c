"""A first order that avoids forbidden and huge changes, or the reason why there is none."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import hold_back
from wttga._input.features import FORBIDDEN_ARCS, PRECEDENCE, RELEASES, SETUPS
from wttga._input.jobs import Jobs
from wttga._input.machines import Machines
from wttga._input.setup_times import Setups
from wttga._input.solutions import as_solutions, forbidden_change, machine_sequences

_CURE = "give one of those changes a finite time"
NONE_EXISTS = f"there is no allowed order: each makes a change that is forbidden; {_CURE}"
NONE_FOUND = (
    "no allowed order was found, though there may be one: each that was tried makes a change that "
    f"is forbidden; allow the search more time, pass an allowed order as initial, or {_CURE}"
)

_DEAD_END_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE

Links = NDArray[np.bool_]  # This says whether the row's family may be followed by the column's.


def first_solutions(jobs: Jobs, forbidden_from: float) -> NDArray[np.int64]:
    """Take each family in one run, as a dispatching rule would often go down a dead end."""
    if jobs.machine_count > 1:
        return _for_several_machines(jobs, forbidden_from)
    (setups,) = jobs.machines.distinct_setups
    order = np.frombuffer(
        hold_back(jobs.arrays, _in_batches(jobs.d, setups, forbidden_from)), np.int64
    )
    if jobs.has_only(_DEAD_END_FEATURES) and forbidden_change(jobs, order):
        _refuse_dead_ends(setups)
    return order


def _for_several_machines(jobs: Jobs, forbidden_from: float) -> NDArray[np.int64]:
    """List scheduling balances the load, but knows only one order of the families."""
    machines = jobs.machines
    from_any_start = replace(machines.distinct_setups[0], first=np.zeros(len(jobs)))
    order = _in_batches(jobs.d, from_any_start, forbidden_from)
    listed = as_solutions(jobs, order)
    if jobs.arrays.costs(listed).item() < np.inf:
        return listed
    machine = _dealt_out(order, machines, forbidden_from)
    sequences = [
        own[_in_batches(jobs.d[own], setups and setups.only(own, None), forbidden_from)]
        for setups, own in zip(
            machines.setups, machine_sequences(order, machine, len(machines)), strict=True
        )
    ]
    return as_solutions(jobs, np.concatenate(sequences), machine)


def _dealt_out(
    order: NDArray[np.int64], machines: Machines, forbidden_from: float
) -> NDArray[np.int64]:
    """Deal the jobs to the machines that could begin with them, or else that may run them."""
    choices = machines.allowed[machines.group]
    may_begin = choices.copy()
    for k, setups in enumerate(machines.setups):
        if setups is not None:
            may_begin[:, k] &= setups.first < forbidden_from
    choices = np.where(may_begin.any(axis=1, keepdims=True), may_begin, choices)
    turn = np.argsort(order) % choices.sum(axis=1)
    return np.asarray((choices.cumsum(1, np.int16) > turn[:, None]).argmax(axis=1), np.int64)


def _in_batches(
    due: NDArray[Any], setups: Setups | None, forbidden_from: float
) -> NDArray[np.int64]:
    """Order the families along allowed changes, and each family's jobs by due date."""
    by_due_date = np.argsort(due, kind="stable").astype(np.int64)
    if setups is None or not len(due):
        return by_due_date
    family, times, may_begin = setups.family, setups.times, setups.first < forbidden_from
    may_enter = may_begin | True if times.ndim == 2 else times < forbidden_from
    urgency = np.unique(family[by_due_date], return_index=True)[1]
    if times.ndim == 2:
        path = _greedy_path(times < forbidden_from, _for_any(may_begin, family), urgency)
    else:
        path = np.lexsort((urgency, ~_for_any(may_begin, family), _for_any(may_enter, family)))
    turn = np.argsort(path)[family]
    may_lead = np.where(turn == 0, may_begin, may_enter)
    return np.lexsort((due, ~may_lead, turn)).astype(np.int64)


def _for_any(by_job: NDArray[np.bool_], family: NDArray[np.int64]) -> NDArray[np.bool_]:
    return np.bincount(family, by_job) > 0


def _greedy_path(links: Links, choices: NDArray[np.bool_], urgency: NDArray[Any]) -> NDArray[Any]:
    """Go on to the family that has the fewest other ways in."""
    left, path = np.ones(len(links), bool), []
    ways_in = links.sum(axis=0) - links.diagonal()
    for _ in links:
        options = np.flatnonzero(left & choices if (left & choices).any() else left)
        options = options[ways_in[options] == ways_in[options].min()]
        family = options[urgency[options].argmin()]
        path.append(family)
        left[family], choices = False, links[family]
        ways_in -= choices
    return np.array(path)


def _refuse_dead_ends(setups: Setups) -> None:
    """Of any two families, allowed changes must lead from one to the other."""
    may_begin = _for_any(setups.first < np.inf, setups.family)
    if setups.times.ndim == 2:
        links = setups.times < np.inf
        groups = _strong_groups(links)
        apart = [(a[0], b[0]) for a, b in pairwise(groups) if not links[np.ix_(a, b)].any()]
        first = groups[0]
    else:
        first = np.flatnonzero(~_for_any(setups.times < np.inf, setups.family))
        apart = list(pairwise(first[:2]))
    for pair in apart[:1]:
        one, other = (np.argmax(setups.family == family) for family in pair)
        raise ValueError(
            f"there is no allowed order: changes that are forbidden leave no way from job {one} "
            f"to job {other}, nor back; {_CURE}"
        )
    if not may_begin[first if len(first) else ...].any():
        job = np.argmax(setups.family == first[0]) if len(first) else 0
        raise ValueError(
            "there is no allowed order: changes that are forbidden leave no way from the start "
            f"through job {job} to all the others; {_CURE}"
        )


def _strong_groups(links: Links) -> list[NDArray[Any]]:
    """Return Kosaraju's strongly connected components. None leads to an earlier one."""
    unseen, finished = np.ones(len(links), bool), []
    for root in range(len(links)):
        finished += _depth_first(links, root, unseen)
    unseen[:], backwards = True, np.ascontiguousarray(links.T)
    groups = (_depth_first(backwards, root, unseen) for root in reversed(finished))
    return [np.array(group) for group in groups if group]


def _depth_first(links: Links, root: int, unseen: NDArray[np.bool_]) -> list[int]:
    """Return what `root` leads to and was not seen before, in the order of finishing."""
    stack, finished = [root] if unseen[root] else [], []
    while stack:
        unseen[stack[-1]] = False
        if (ahead := links[stack[-1]] & unseen).any():
            stack.append(int(ahead.argmax()))
        else:
            finished.append(stack.pop())
    return finished
