"""From the arguments of a Problem to the Jobs of its kind."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._bindings.job_arrays import LIMITS
from wttga._input.columns import NEVER, check_columns, check_start, describe_bad_value
from wttga._input.constraints import Constraints, constraints_of
from wttga._input.fleet import Fleet
from wttga._input.fleet_jobs import FleetJobs
from wttga._input.frozen import Rest
from wttga._input.indexes import Index, as_positions_in, common_index
from wttga._input.jobs import Jobs
from wttga._input.roster import Roster, check_eligible, check_frozen, check_times, is_by_machine
from wttga._input.shop import NO_SHOP, Shop, check_shop
from wttga._input.timetable import unfold
from wttga._machine import Machine


def make_jobs(p: Any, w: Any, d: Any, start: Any, given: Constraints, index: Index = None) -> Jobs:
    if given.machines is given.eligible is given.frozen is None:
        return Jobs(p, w, d, start, given, index)
    roster, start = Roster(given.machines), check_start(start)
    if given.eligible is given.frozen is None and roster.is_default and not is_by_machine(p):
        jobs = Jobs(p, w, d, start, constraints_of(*given._replace(machines=None)), index)
        jobs.given = jobs.given._replace(machines=_kept_machines(given, roster.machines))
        return jobs
    labelled = {"p": p.index.to_series() if hasattr(p, "iloc") else None, "w": w, "d": d}
    labelled |= {name: getattr(given, name) for name in ("release", "family", "eligible")}
    index = common_index(({} if index is None else {"the problem": index.to_series()}) | labelled)
    times = _times(p, roster, given.machines is not None)
    fleet, kept, common = _fleet(times, start, given, roster, index)
    if len(roster) > 1:
        jobs = FleetJobs(fleet, w, d, common.release)
    else:
        jobs = _on_one_machine(fleet, w, d, common)
    jobs.given, jobs.index, jobs.stated = kept, index, (times, start)
    if any(fleet.frozen):
        jobs.rest = _rest(jobs, fleet, common)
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


def _times(p: Any, roster: Roster, may_differ: bool) -> NDArray[Any]:
    if may_differ and is_by_machine(p):
        return check_times(p, roster)
    times = check_columns(p, 0, 0, 0)[0]
    if not ((times >= 0) & (times < np.inf)).all():
        raise ValueError(describe_bad_value(times, times, times))
    if len(times) * len(roster) > LIMITS["pairings"]:
        raise ValueError(
            f"jobs times machines is over {LIMITS['pairings']:,}, the limit; split the problem"
        )
    return times


def _fleet(
    times: NDArray[Any], start: int | float, given: Constraints, roster: Roster, index: Index
) -> tuple[Fleet, Constraints, Shop]:
    """Also `given` in read-only copies, and what all machines have in common."""
    n, starts = len(times), []
    for k, machine in enumerate(roster.machines):
        with _naming(roster, k):
            starts.append(start if machine.start is None else check_start(machine.start))
    common, kept = check_shop(given, n, min(starts), index)
    common = common or NO_SHOP
    if common.precedence is not None and len(roster) > 1:
        raise ValueError(
            "precedence is for one machine; for jobs that wait for each other across machines, "
            "use a job-shop tool such as PyJobShop"
        )
    shops, machines = _setups_by_machine(given, common, n, roster, index)
    eligible = None if given.eligible is None else check_eligible(given.eligible, n, roster)
    frozen: tuple[tuple[int, ...], ...] = ((),) * len(roster)
    if given.frozen is not None:
        frozen = check_frozen(_as_positions(given.frozen, index), n, roster)
    fleet = Fleet(
        times,
        tuple(float(machine.speed) for machine in machines),
        tuple(starts),
        shops,
        *_allowed(times, eligible, frozen, roster),
        frozen,
    )
    kept = kept._replace(
        machines=_kept_machines(given, machines),
        eligible=eligible,
        frozen=None if given.frozen is None else frozen[0] if given.machines is None else frozen,
    )
    return fleet, kept, common


def _kept_machines(given: Constraints, machines: list[Machine]) -> Any:
    return tuple(machines) if hasattr(given.machines, "__iter__") else given.machines


@contextmanager
def _naming(roster: Roster, position: int) -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError) as error:
        raise type(error)(f"{roster.name(position)}: {error}") from None


def _setups_by_machine(
    given: Constraints, common: Shop, n: int, roster: Roster, index: Index
) -> tuple[tuple[Shop, ...], list[Machine]]:
    """Also the machines, with private copies of their own setups."""
    usual = replace(common, release=None, precedence=None)
    known: dict[Any, tuple[Shop, Constraints]] = {}
    tables: dict[int, Any] = {}
    shops, machines = [], []
    for k, machine in enumerate(roster.machines):
        own = given._replace(release=None, precedence=None)
        if machine.setup is not None:
            own = own._replace(setup=machine.setup)
        if machine.current_family is not None:
            own = own._replace(current_family=machine.current_family, first_setup=None)
        if machine.setup is machine.current_family is None:
            shops.append(usual)
            machines.append(machine)
            continue
        with _naming(roster, k):
            if (key := (id(own.setup), repr(own.current_family))) not in known:
                if n * len(known) > LIMITS["cells"]:
                    raise ValueError("too many machines differ in their setups; let them share")
                shop, kept = check_shop(own, n, 0, index)
                table = None if shop is None else shop.setup
                if shop and np.array_equal(tables.setdefault(key[0], table), np.asarray(table)):
                    shop = replace(shop, setup=tables[key[0]])
                known[key] = shop or NO_SHOP, kept
        shop, kept = known[key]
        shops.append(shop)
        is_by_position = kept.current_family is not None or own.current_family is None
        machines.append(
            replace(
                machine,
                setup=None
                if machine.setup is None
                else kept.setup
                if is_by_position
                else own.setup,
                current_family=kept.current_family
                if machine.current_family is not None and is_by_position
                else machine.current_family,
            )
        )
    return tuple(shops), machines


def _as_positions(frozen: Any, index: Index) -> Any:
    """A pandas Index among the frozen lists holds labels."""
    if isinstance(frozen, Mapping):
        return {name: as_positions_in(index, "frozen", jobs) for name, jobs in frozen.items()}
    if isinstance(frozen, list | tuple):
        return [as_positions_in(index, "frozen", jobs) for jobs in frozen]
    return as_positions_in(index, "frozen", frozen)


def _allowed(
    times: NDArray[Any], eligible: Any, frozen: tuple[tuple[int, ...], ...], roster: Roster
) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """Each job's row, and the rows of flags by machine."""
    rows: dict[Any, int] = {None: 0} if eligible is None else {}
    group = np.zeros(len(times), np.int64)
    if eligible is not None:
        group[:] = [rows.setdefault(machines, len(rows)) for machines in eligible]
    allowed = np.zeros((len(rows), len(roster)), bool)
    for machines, row in rows.items():
        allowed[row, slice(None) if machines is None else list(machines)] = True
    if times.ndim == 2 and (times == np.inf).any():
        group, allowed = np.arange(len(times), dtype=np.int64), allowed[group] & (times < np.inf)
    for job in np.flatnonzero(allowed.sum(axis=1)[group] == 0)[:1]:
        raise ValueError(
            f"no machine can do job {job}; give it one in eligible, and a finite time there in p"
        )
    for k, run in enumerate(frozen):
        for job in [job for job in run if not allowed[group[job], k]][:1]:
            raise ValueError(
                f"job {job} is frozen on {roster.name(k)}, where it cannot run; freeze it elsewhere"
            )
    return group, allowed


def _one_machine(p: Any, w: Any, d: Any, start: Any, shop: Shop) -> Jobs:
    return Jobs(
        p,
        w,
        d,
        start,
        Constraints(shop.release, shop.setup, shop.family, shop.first_setup, None, shop.precedence),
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
    return _one_machine(p, w, d, fleet.starts[0], shop)


def _rest(jobs: Jobs, fleet: Fleet, common: Shop) -> Rest:
    starts, fixed_cost = list(fleet.starts), jobs.w.dtype.type(0).item()
    for k, run in enumerate(np.array(run, np.int64) for run in fleet.frozen):
        if change := fleet.shops[k].forbidden_change(run):
            raise ValueError(
                f"the change to the frozen job {change[1]} is forbidden by an infinite setup; "
                "freeze fewer jobs, or allow that change"
            )
        shop = replace(fleet.shops[k], release=common.release)
        ends = unfold(shop, starts[k], run, fleet.times_on(k, run), jobs.is_integer)[2].tolist()
        for end, weight, due in zip(ends, jobs.w[run].tolist(), jobs.d[run].tolist(), strict=True):
            fixed_cost += weight * max(end - due, 0) if due != NEVER else 0
        starts[k] = ends[-1] if ends else starts[k]
    frozen = np.array([job for run in fleet.frozen for job in run], np.int64)
    free = np.setdiff1d(np.arange(len(jobs), dtype=np.int64), frozen)
    w, d = jobs.w[free], jobs.d[free]
    release = common.only(free, None).release
    if len(fleet) > 1:
        homes = np.repeat(np.arange(len(fleet), dtype=np.int64), list(map(len, fleet.frozen)))
        if release is not None:
            release = np.maximum(release, min(starts))
        return Rest(
            FleetJobs(fleet.only(free, starts), w, d, release), free, frozen, homes, fixed_cost
        )
    shop = replace(fleet.shops[0].only(free, frozen[-1]), release=release)
    if common.precedence is not None:
        pairs = common.precedence[np.isin(common.precedence, free).all(axis=1)]
        shop = replace(shop, precedence=np.searchsorted(free, pairs))
    return Rest(_one_machine(jobs.p[free], w, d, starts[0], shop), free, frozen, None, fixed_cost)
