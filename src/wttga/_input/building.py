"""From the arguments of a Problem to the Jobs of its kind."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from wttga._input.columns import TooLargeError, check_start
from wttga._input.constraints import Constraints, constraints_of
from wttga._input.fleet_jobs import FleetJobs
from wttga._input.frozen import rest_of
from wttga._input.indexes import Index, common_index
from wttga._input.jobs import Jobs, jobs_in
from wttga._input.machine_checks import check_fleet, check_p, kept_machines
from wttga._input.machines import Fleet
from wttga._input.roster import Roster
from wttga._input.side_constraints import Shop
from wttga._input.sizes import is_table

_ORDINARY_SLOWNESS = 1000  # A machine that is only so many times slower is never to blame.


def make_jobs(p: Any, w: Any, d: Any, start: Any, given: Constraints, index: Index = None) -> Jobs:
    if given.machines is given.eligible is given.frozen is None:
        return Jobs(p, w, d, start, given, index)
    roster, start = Roster(given.machines), check_start(start)
    if given.eligible is given.frozen is None and roster.is_default and not is_table(p):
        jobs = Jobs(p, w, d, start, constraints_of(*given._replace(machines=None)), index)
        jobs.given = jobs.given._replace(machines=kept_machines(given, roster.machines))
        return jobs
    labelled = {"p": p.index.to_series() if hasattr(p, "iloc") else None, "w": w, "d": d}
    labelled |= {name: getattr(given, name) for name in ("release", "family", "eligible")}
    index = common_index(({} if index is None else {"the problem": index.to_series()}) | labelled)
    times = check_p(p, roster, given.machines is not None)
    fleet, kept, common = check_fleet(times, start, given, roster, index)
    try:
        if min(fleet.speeds) < 1 and not np.isfinite(fleet.extreme_times(np.fmax)).all():
            raise TooLargeError("a job would never end")
        if len(roster) > 1:
            jobs = FleetJobs(fleet, w, d, common.release)
        else:
            jobs = _on_one_machine(fleet, w, d, common)
    except TooLargeError as error:
        raise _blame_speed(fleet, roster) or error from None
    jobs.given, jobs.index, jobs.stated = kept, index, (times, start)
    if any(fleet.frozen):
        jobs.rest = rest_of(jobs, fleet, common)
    return jobs


def replaced(jobs: Jobs, changes: dict[str, Any]) -> Jobs:
    p, start = jobs.stated or (jobs.p, jobs.start)
    own = {"p": p, "w": jobs.w, "d": jobs.d, "start": start}
    for name in changes.keys() - own.keys() - {*Constraints._fields}:
        raise TypeError(f"replace() has no keyword {name!r}; it takes those of Problem")
    p, w, d, start = (changes.get(name, value) for name, value in own.items())
    given = jobs.given._replace(**{k: v for k, v in changes.items() if k not in own})
    has_same_jobs = hasattr(p, "__len__") and len(p) == len(jobs) and not hasattr(p, "iloc")
    return make_jobs(p, w, d, start, constraints_of(*given), jobs.index if has_same_jobs else None)


def _blame_speed(fleet: Fleet, roster: Roster) -> TooLargeError | None:
    """Name the machine with the longest time, if its speed does more for that than p."""
    job = int(fleet.extreme_times(np.fmax).argmax())
    given = np.broadcast_to(fleet.times[job], len(fleet))
    with np.errstate(over="ignore"):
        times = np.where(fleet.allowed[fleet.group[job]], given / fleet.speeds, 0)
    slowest = int(times.argmax())
    if fleet.speeds[slowest] * max(given[slowest], _ORDINARY_SLOWNESS) >= 1:
        return None
    return TooLargeError(
        f"the speed of {roster.name(slowest)} is {fleet.speeds[slowest]:.3g}, so job {job} takes "
        f"{times[slowest]:.3g} there, which is too large; give a speed nearer to 1, or keep the "
        "jobs off that machine with eligible"
    )


def _on_one_machine(fleet: Fleet, w: Any, d: Any, common: Shop) -> Jobs:
    """Frozen jobs come first as a chain of precedence, which every entry point knows."""
    p, run = fleet.extreme_times(np.fmin), np.array(fleet.frozen[0], np.int64)
    pairs = np.empty((0, 2), np.int64) if common.precedence is None else common.precedence
    turn = np.full(len(p), len(run))
    turn[run] = range(len(run))
    for before, after in pairs[turn[pairs[:, 0]] > turn[pairs[:, 1]]][:1]:
        raise ValueError(
            f"job {after} is frozen ahead of its predecessor {before}; freeze that one before it"
        )
    if len(run):
        later = np.concatenate([run[1:], np.flatnonzero(turn == len(run))])
        pairs = np.concatenate([pairs, np.stack([run[turn[later] - 1], later], axis=1)])
    if fleet.has_whole_times() and p.max(initial=0) < 2**62:
        p = (
            fleet.times.ravel()
            if fleet.speeds == (1,) and fleet.times.dtype.kind == "i"
            else p.astype(np.int64)
        )
    shop = replace(fleet.shops[0], release=common.release, precedence=pairs)
    return jobs_in(p, w, d, fleet.starts[0], shop)
