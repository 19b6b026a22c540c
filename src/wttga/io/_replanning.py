"""The plan that a file itself gives, and keeping a new plan as close to it as costs nothing."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.machines import OPEN
from wttga._input.problem_data import jobs_of, machine_names
from wttga._input.solutions import as_solutions, settled, timetable
from wttga.io._instance import Instance, source_of
from wttga.io._plan import Plan
from wttga.io._words import label_key

_MOST_STEPS = 100_000_000  # So many jobs are priced in one task here, which takes about a second.
_ROUNDING = 1e-12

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
    """Frozen jobs first, and each job with no machine where it ends soonest. None if barred."""
    jobs, sequence = jobs_of(instance), np.asarray(sequence, np.int64)
    machine = np.full(len(instance), OPEN, np.int64) if machine is None else machine.copy()
    if (rest := jobs.rest) is not None:
        sequence = np.concatenate([rest.frozen, sequence[~np.isin(sequence, rest.frozen)]])
        machine[rest.frozen] = 0 if rest.homes is None else rest.homes
    if _cost(instance, Plan(sequence, machine)) == math.inf:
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
    if (old := source_of(instance).old_plan) is None:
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
    best = min(plans, key=lambda plan: _cost(instance, plan))
    for job in added[: _MOST_STEPS // (len(instance) * (len(instance) + 2000))]:
        least = _cost(instance, best)
        fronts = [(-1, k) for k in range(jobs.machine_count)]
        for before, k in [*fronts, *enumerate(best.machine.tolist())]:
            if (
                before != job
                and (cost := _cost(instance, plan := _moved(best, job, before, k))) < least
            ):
                best, least = plan, cost
    return best


def _moved(plan: Plan, job: int, before: int, machine: int) -> Plan:
    """With `job` right after `before` on this machine, or first if that is -1."""
    others, machines = plan.sequence[plan.sequence != job], plan.machine.copy()
    at = 0 if before < 0 else int((others == before).argmax()) + 1
    machines[job] = machine
    return Plan(np.concatenate([others[:at], [job], others[at:]]), machines)


def closest_to(old: Plan, new: Plan, instance: Instance) -> Plan:
    """Return a plan as good as `new`, with the changes undone that gain nothing."""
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
                if _is_no_worse(instance, plan := _moved(new, job, before, machine), new):
                    new = plan
    return new


def _with_old_machines(old: Plan, new: Plan, count: int) -> Plan:
    """Put each sequence on the machine that had most of its jobs, as identical ones can swap."""
    shared = np.zeros((count, count), np.int64)
    np.add.at(shared, (new.machine, old.machine), 1)
    homes = np.zeros(count, np.int64)
    for _ in range(count):
        line, home = divmod(int(shared.argmax()), count)
        homes[line], shared[line], shared[:, home] = home, -1, -1
    return Plan(new.sequence, homes[new.machine])
