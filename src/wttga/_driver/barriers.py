"""A first order that avoids forbidden and huge changes, or the reason why there is none."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._bindings.dispatch import hold_back
from wttga._input.fleet_jobs import FleetJobs, as_plans, lines_of
from wttga._input.jobs import Jobs
from wttga._input.machines import Fleet
from wttga._input.side_constraints import Shop

_CURE = "give one of those changes a finite time"
NONE_EXISTS = f"there is no allowed order: each makes a change that is forbidden; {_CURE}"
NONE_FOUND = (
    "no allowed order was found, though there may be one: each that was tried makes a change that "
    f"is forbidden; allow the search more time, pass an allowed order as initial, or {_CURE}"
)

Links = NDArray[np.bool_]  # whether the row's family may be followed by the column's


def first_solutions(jobs: Jobs, barrier: float) -> NDArray[np.int64]:
    """Take each family in one run, as a dispatching rule would often go down a dead end."""
    if isinstance(jobs, FleetJobs):
        return _for_several_machines(jobs, barrier)
    assert jobs.shop is not None
    order = np.frombuffer(hold_back(jobs.arrays, _in_batches(jobs.d, jobs.shop, barrier)), np.int64)
    if jobs.shop.forbidden_change(order):
        _refuse_dead_ends(jobs.shop)
    return order


def _for_several_machines(jobs: FleetJobs, barrier: float) -> NDArray[np.int64]:
    """List scheduling balances the load, but knows only one order of the families."""
    fleet = jobs.fleet
    shop = next(shop for shop in fleet.shops if shop.setup is not None)
    from_any_start = replace(shop, first_setup=np.zeros(len(jobs)))
    order = _in_batches(jobs.d, from_any_start, barrier)
    listed = as_plans(order)
    if jobs.arrays.costs(listed).item() < np.inf:
        return listed
    machine = _dealt_out(order, fleet, barrier)
    lines = [
        line[_in_batches(jobs.d[line], own.only(line, None), barrier)]
        for own, line in zip(fleet.shops, lines_of(order, machine, len(fleet)), strict=True)
    ]
    return as_plans(np.concatenate(lines), machine)


def _dealt_out(order: NDArray[np.int64], fleet: Fleet, barrier: float) -> NDArray[np.int64]:
    """Deal the jobs to the machines that could begin with them, or else that may run them."""
    choices = fleet.allowed[fleet.group]
    may_begin = choices.copy()
    for k, shop in enumerate(fleet.shops):
        if shop.first_setup is not None:
            may_begin[:, k] &= shop.first_setup < barrier
    choices = np.where(may_begin.any(axis=1, keepdims=True), may_begin, choices)
    turn = np.argsort(order) % choices.sum(axis=1)
    return np.asarray((choices.cumsum(1, np.int16) > turn[:, None]).argmax(axis=1), np.int64)


def _in_batches(due: NDArray[Any], shop: Shop, barrier: float) -> NDArray[np.int64]:
    """Order the families along allowed changes, and each family's jobs by due date."""
    by_due_date = np.argsort(due, kind="stable").astype(np.int64)
    if shop.setup is None or shop.family is None or shop.first_setup is None or not len(due):
        return by_due_date
    present, family = np.unique(shop.family, return_inverse=True)
    may_begin = shop.first_setup < barrier
    may_enter = may_begin | True if shop.setup.ndim == 2 else shop.setup < barrier
    urgency = np.unique(family[by_due_date], return_index=True)[1]
    if shop.setup.ndim == 2:
        links = shop.setup[np.ix_(present, present)] < barrier
        path = _greedy_path(links, _for_any(may_begin, family), urgency)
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


def _refuse_dead_ends(shop: Shop) -> None:
    """Of any two families, allowed changes must lead from one to the other."""
    assert shop.setup is not None and shop.family is not None and shop.first_setup is not None
    may_begin = _for_any(shop.first_setup < np.inf, shop.family)
    if shop.setup.ndim == 2:
        links = shop.setup < np.inf
        groups = _strong_groups(links)
        apart = [(a[0], b[0]) for a, b in pairwise(groups) if not links[np.ix_(a, b)].any()]
        first = groups[0]
    else:
        first = np.flatnonzero(~_for_any(shop.setup < np.inf, shop.family))
        apart = list(pairwise(first[:2]))
    for pair in apart[:1]:
        one, other = (np.argmax(shop.family == family) for family in pair)
        raise ValueError(
            f"there is no allowed order: changes that are forbidden leave no way from job {one} "
            f"to job {other}, nor back; {_CURE}"
        )
    if not may_begin[first if len(first) else ...].any():
        job = np.argmax(shop.family == first[0]) if len(first) else 0
        raise ValueError(
            "there is no allowed order: changes that are forbidden leave no way from the start "
            f"through job {job} to all the others; {_CURE}"
        )


def _strong_groups(links: Links) -> list[NDArray[Any]]:
    """Kosaraju's groups of families that lead to each other. None leads to an earlier group."""
    unseen, finished = np.ones(len(links), bool), []
    for root in range(len(links)):
        finished += _depth_first(links, root, unseen)
    unseen[:], backwards = True, np.ascontiguousarray(links.T)
    groups = (_depth_first(backwards, root, unseen) for root in reversed(finished))
    return [np.array(group) for group in groups if group]


def _depth_first(links: Links, root: int, unseen: NDArray[np.bool_]) -> list[int]:
    """What `root` leads to and was not seen before, in the order of finishing."""
    stack, finished = [root] if unseen[root] else [], []
    while stack:
        unseen[stack[-1]] = False
        if (ahead := links[stack[-1]] & unseen).any():
            stack.append(int(ahead.argmax()))
        else:
            finished.append(stack.pop())
    return finished
