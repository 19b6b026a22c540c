"""Build the model from the arguments of a Problem."""

from __future__ import annotations

from typing import Any

import numpy as np

from wttga._core import LIMITS
from wttga._input.columns import TooLargeError, check_columns, check_start
from wttga._input.constraints import NO_CONSTRAINTS, Constraints, constraints_of
from wttga._input.features import DEADLINES
from wttga._input.frozen import rest_of
from wttga._input.indexes import Index, common_index
from wttga._input.jobs import Jobs
from wttga._input.machine_checks import check_machines, check_p, kept_machines
from wttga._input.machine_list import MachineList
from wttga._input.machines import Machines, identical_machines
from wttga._input.side_constraints import check_constraints
from wttga._input.sizes import is_table

_BY_JOB = (
    "release", "family", "eligible", "resumable", "deadline", "late_penalty", "earliness_weight",
)  # fmt: skip
_UNLABELLED = {np.ndarray, list, tuple, dict, int, float, bool, type(None)}
# So few machines are within the limits, however many the jobs.
_FEW_MACHINES = LIMITS["pairings"] // LIMITS["jobs"]
_ORDINARY_SLOWNESS = 1000  # A machine that is only so many times slower is never to blame.


def make_jobs(p: Any, w: Any, d: Any, start: Any, given: Constraints, index: Index = None) -> Jobs:
    """`index` has the jobs' pandas labels, if they are known already."""
    if given is NO_CONSTRAINTS and index is None:
        return Jobs(p, w, d, start)
    start = check_start(start)
    is_unassigned = given.eligible is given.frozen is given.breaks is given.machine_cost is None
    if is_unassigned and (count := _plain_count(p, given)):
        return _on_identical_machines(p, w, d, start, given, index, count)
    listed = MachineList(given.machines)
    if is_unassigned and listed.is_default and not is_table(p):
        jobs = _on_identical_machines(p, w, d, start, given, index, 1)
        jobs.given = jobs.given._replace(machines=kept_machines(given, listed.machines))
        return jobs
    index = _index_of(p.index.to_series() if hasattr(p, "iloc") else None, w, d, given, index)
    times = check_p(p, listed, given.machines is not None)
    machines, side, kept = check_machines(times, start, given, listed, index)
    try:
        if min(machines.speeds) < 1 and not np.isfinite(machines.extreme_times(np.fmax)).all():
            raise TooLargeError("a job would never end")
        jobs = Jobs(machines.shortest_times(), w, d, machines.start, machines, side)
    except TooLargeError as error:
        raise _blame_speed(machines, listed) or error from None
    jobs.given, jobs.index, jobs.stated = kept, index, (times, start)
    if jobs.features & DEADLINES and any(machines.breaks):
        _refuse_jobs_that_never_end(jobs, listed)
    if any(machines.frozen):
        jobs.rest = rest_of(jobs)
    return jobs


def _plain_count(p: Any, given: Constraints) -> int:
    """Return the count of machines if there is nothing to check about them, and else 0."""
    if (count := given.machines) is None:
        return 1
    is_few = type(count) is int and 1 <= count <= _FEW_MACHINES
    return count if is_few and given.precedence is None and not is_table(p) else 0


def _on_identical_machines(
    p: Any, w: Any, d: Any, start: int | float, given: Constraints, index: Index, count: int
) -> Jobs:
    """This skips the checks that only machines of the caller's own need."""
    columns = check_columns(p, w, d, start)
    index = _index_of(p, w, d, given, index)
    setups, side, kept = check_constraints(given, len(columns[0]), start, index)
    is_plain = count == 1 and not (setups or side.columns())
    machine = None if is_plain else identical_machines(columns[0], start, setups, count)
    jobs = Jobs(*columns, start, machine, side)
    jobs.given, jobs.index = constraints_of(*kept) if is_plain else kept, index
    return jobs


def _index_of(p: Any, w: Any, d: Any, given: Constraints, known: Index) -> Index:
    if known is None and _UNLABELLED.issuperset(map(type, (p, w, d, *given))):
        return None
    labelled = {} if known is None else {"the problem": known.to_series()}
    labelled |= {"p": p, "w": w, "d": d}
    labelled |= {name: getattr(given, name) for name in _BY_JOB}
    if hasattr(given.machine_cost, "iloc"):
        labelled["machine_cost"] = given.machine_cost.index.to_series()
    return common_index(labelled)


def replaced(jobs: Jobs, changes: dict[str, Any]) -> Jobs:
    p, start = jobs.stated or (jobs.p, jobs.start)
    own = {"p": p, "w": jobs.w, "d": jobs.d, "start": start}
    for name in changes.keys() - own.keys() - {*Constraints._fields}:
        raise TypeError(f"replace() has no keyword {name!r}; it takes those of Problem")
    p, w, d, start = (changes.get(name, value) for name, value in own.items())
    given = jobs.given._replace(**{k: v for k, v in changes.items() if k not in own})
    has_same_jobs = hasattr(p, "__len__") and len(p) == len(jobs) and not hasattr(p, "iloc")
    return make_jobs(p, w, d, start, constraints_of(*given), jobs.index if has_same_jobs else None)


def _refuse_jobs_that_never_end(jobs: Jobs, listed: MachineList) -> None:
    for job in np.flatnonzero(jobs.misses_alone(False))[:1]:
        machines = np.flatnonzero(jobs.machines.allowed[jobs.machines.group[job]])
        where = listed.name(machines[0]) if len(machines) == 1 else "any of its machines"
        may_pause = jobs.side.resumable is None or jobs.side.resumable[job]
        raise ValueError(
            f"job {job} fits in no gap between the breaks of {where}, as the last break never "
            f"ends; give it more time between breaks{'' if may_pause else ', or make it resumable'}"
        )


def _blame_speed(machines: Machines, listed: MachineList) -> TooLargeError | None:
    """Name the machine with the longest time, if its speed does more for that than p."""
    job = int(machines.extreme_times(np.fmax).argmax())
    given = np.broadcast_to(machines.times[job], len(machines))
    with np.errstate(over="ignore"):
        times = np.where(machines.allowed[machines.group[job]], given / machines.speeds, 0)
    slowest = int(times.argmax())
    if machines.speeds[slowest] * max(given[slowest], _ORDINARY_SLOWNESS) >= 1:
        return None
    return TooLargeError(
        f"the speed of {listed.name(slowest)} is {machines.speeds[slowest]:.3g}, so job {job} "
        f"takes {times[slowest]:.3g} there, which is too large; give a speed nearer to 1, or keep "
        "the jobs off that machine with eligible"
    )
