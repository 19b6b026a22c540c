"""The plan that a file itself gives, and keeping a new plan close to it."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.machines import OPEN
from wttga._input.problem_data import jobs_of, machine_names
from wttga._input.solutions import as_solutions, describe_fault, settled, timetable
from wttga.io._instance import Instance, source_of
from wttga.io._plan import Plan
from wttga.io._words import label_key

_MOST_STEPS = 100_000_000  # So many jobs are priced in one task here, which takes about a second.
_ROUNDING = 1e-12
# By default, a job leaves its machine only to save this share of the cheapest plan's cost. A mean
# job's weight times its time is added to that cost, which may be near 0.
_PRICE_OF_A_MOVE = 0.01
_FEW_JOBS = 12  # A planner takes in every change to so few at a glance, so they get the cheapest.

Ints = NDArray[np.int64]


def old_machines(instance: Instance) -> Ints:
    """OPEN where the file gives none, or one that is gone."""
    old, names = source_of(instance).old_plan, machine_names(instance)
    if old is None or len(names) == 1:
        return np.full(len(instance), OPEN if names[1:] else 0, np.int64)
    places = {label_key(name): k for k, name in enumerate(names)}
    found = {name: places.get(label_key(name), OPEN) for name in set(old.machine)}
    return np.array([found[name] for name in old.machine], np.int64)


def listed_plan(instance: Instance, sequence: Any, machine: Ints | None = None) -> Plan | None:
    """Put frozen jobs first, and each job with no machine where it ends soonest.

    Return None if that is not allowed, though it may miss deadlines.
    """
    jobs, sequence = jobs_of(instance), np.asarray(sequence, np.int64)
    machine = np.full(len(instance), OPEN, np.int64) if machine is None else machine.copy()
    if (rest := jobs.rest) is not None:
        sequence = np.concatenate([rest.frozen, sequence[~np.isin(sequence, rest.frozen)]])
        machine[rest.frozen] = 0 if rest.homes is None else rest.homes
    is_barred = _cost(instance, Plan(sequence, machine)) == math.inf
    if is_barred and describe_fault(jobs, as_solutions(jobs, sequence, machine), may_miss=True):
        return None
    return Plan(sequence, settled(jobs, sequence, machine))


def _cost(instance: Instance, plan: Plan) -> float:
    jobs = jobs_of(instance)
    return float(jobs.arrays.costs(as_solutions(jobs, plan.sequence, plan.machine)).item())


def _is_no_worse(instance: Instance, new: Plan, old: Plan) -> bool:
    """Compare the cost, and then the setup time."""
    costs = [_cost(instance, plan) for plan in (new, old)]
    if not math.isclose(*costs, rel_tol=_ROUNDING) or not source_of(instance).is_shop:
        return costs[0] <= costs[1] * (1 + _ROUNDING)
    times = [
        timetable(jobs_of(instance), one.sequence, one.machine).setup.sum() for one in (new, old)
    ]
    return bool(times[0] <= times[1] * (1 + _ROUNDING))


def previous_plan(instance: Instance) -> Plan | None:
    """Return the written plan, with each row that was added where it costs least."""
    if (old := source_of(instance).old_plan) is None or not len(instance):
        return None
    machine, jobs = old_machines(instance), jobs_of(instance)
    if jobs.machine_count > 1:
        machine[~jobs.machines.allowed[jobs.machines.group, machine]] = OPEN
    starts = np.array([math.inf if start is None else start for start in old.start])
    added = np.flatnonzero((starts == math.inf) | (machine == OPEN))
    # The rows may have been rearranged on purpose, or only sorted for reading.
    orders = np.arange(len(instance)), np.argsort(starts, kind="stable")
    plans = list(filter(None, (listed_plan(instance, order, machine) for order in orders)))
    if not plans:
        return None
    best = cheaper(instance, *plans)
    for job in added[: _MOST_STEPS // (len(instance) * (len(instance) + 2000))]:
        least = _cost(instance, best)
        fronts = [(-1, k) for k in range(jobs.machine_count)]
        for before, k in [*fronts, *enumerate(best.machine.tolist())]:
            if (
                before != job
                and (cost := _cost(instance, plan := moved(best, job, before, k))) < least
            ):
                best, least = plan, cost
    return best


def moved(plan: Plan, job: int, before: int, machine: int) -> Plan:
    """With `job` right after `before` on this machine, or first if that is -1."""
    others, machines = plan.sequence[plan.sequence != job], plan.machine.copy()
    at = 0 if before < 0 else int((others == before).argmax()) + 1
    machines[job] = machine
    return Plan(np.concatenate([others[:at], [job], others[at:]]), machines)


def closest_to(old: Plan, new: Plan, instance: Instance) -> Plan:
    """Return a plan as good as `new`, with the changes undone that gain nothing."""
    if _cost(instance, new) == math.inf:  # Costs cannot tell which of two plans misses less.
        return new
    if _is_no_worse(instance, old, new):
        return old
    if _is_no_worse(
        instance, plan := _with_old_machines(old, new, jobs_of(instance).machine_count), new
    ):
        new = plan
    if _is_no_worse(instance, plan := Plan(old.sequence, new.machine), new):
        new = plan
    tries = _MOST_STEPS // (20 * len(instance) + 10_000)
    for machine, line in [*enumerate(old.sequences)] * 2:
        for before, job in zip([-1, *line.tolist()], line.tolist(), strict=False):
            if tries > 0 and (before < 0 or new.machine[before] == machine):
                tries -= 1
                if _is_no_worse(instance, plan := moved(new, job, before, machine), new):
                    new = plan
    return new


def with_price_of_moves(instance: Instance, cheapest: Plan) -> Instance | None:
    """Return the problem whose best plan is steady, or None if the cheapest is steady already."""
    jobs, homes = jobs_of(instance), old_machines(instance)
    had_home, cost = np.flatnonzero(homes != OPEN), _cost(instance, cheapest)
    if len(jobs) <= _FEW_JOBS or cost == math.inf or (homes == cheapest.machine)[had_home].all():
        return None
    prices = np.zeros((len(jobs), jobs.machine_count))
    prices[had_home] = _PRICE_OF_A_MOVE * (cost + jobs.w.mean() * jobs.p.mean())
    prices[had_home, homes[had_home]] = 0
    return instance.replace(machine_cost=prices)


def cheaper(instance: Instance, *plans: Plan) -> Plan:
    return min(plans, key=lambda plan: _cost(instance, plan))


def _with_old_machines(old: Plan, new: Plan, count: int) -> Plan:
    """Put each sequence on the machine that had most of its jobs, as identical ones can swap."""
    shared = np.zeros((count, count), np.int64)
    np.add.at(shared, (new.machine, old.machine), 1)
    homes = np.zeros(count, np.int64)
    left = shared.copy()
    for _ in range(count):
        line, home = divmod(int(left.argmax()), count)
        homes[line], left[line], left[:, home] = home, -1, -1
    for line in range(count):  # The greedy choice may break a tie badly.
        kept = shared[range(count), homes]
        gains = shared[line, homes] + shared[:, homes[line]] - kept - kept[line]
        other = int(gains.argmax())
        homes[[line, other]] = homes[[other, line]]
    return Plan(new.sequence, homes[new.machine])
