"""From the arguments that speak of machines to a Machines."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import LIMITS
from wttga._input.breaks import by_machine, check_breaks, refuse_too_many
from wttga._input.columns import check_columns, check_start, describe_bad_value
from wttga._input.constraints import Constraints
from wttga._input.dtypes import with_infinity
from wttga._input.eligibility import Eligibility, check_eligible
from wttga._input.indexes import Index, as_positions_in
from wttga._input.machine_list import MachineList, check_frozen, check_times
from wttga._input.machines import TOO_MANY_SETUPS, Machines
from wttga._input.other_costs import check_machine_cost
from wttga._input.setup_times import Setups
from wttga._input.setups import MAX_FAMILIES, is_from_and_to
from wttga._input.side_constraints import SideConstraints, check_constraints
from wttga._input.sizes import is_table, shape_of
from wttga._machine import Machine


def check_p(p: Any, listed: MachineList, may_differ: bool) -> NDArray[Any]:
    if may_differ and is_table(p):
        return check_times(p, listed)
    times = check_columns(p, 0, 0, 0)[0]
    if not ((times >= 0) & (times < np.inf)).all():
        raise ValueError(describe_bad_value(times, times, times))
    if len(times) * len(listed) > LIMITS["pairings"]:
        raise ValueError(
            f"jobs times machines is over {LIMITS['pairings']:,}, the limit; split the problem"
        )
    return times


def check_machines(
    times: NDArray[Any],
    start: int | float,
    given: Constraints,
    listed: MachineList,
    index: Index,
) -> tuple[Machines, SideConstraints, Constraints]:
    """The last item is `given` in read-only copies."""
    n, starts = len(times), []
    for k, machine in enumerate(listed.machines):
        with _naming(listed, k):
            starts.append(start if machine.start is None else check_start(machine.start))
    usual, side, kept = check_constraints(given, n, min(starts), index)
    if side.precedence is not None and len(listed) > 1:
        raise ValueError(
            "precedence is for one machine; for jobs that wait for each other across machines, "
            "use a job-shop tool such as PyJobShop"
        )
    setups, machines = _setups_by_machine(given, usual, n, kept.family, listed, index)
    eligible = None if given.eligible is None else check_eligible(given.eligible, n, listed)
    frozen: tuple[tuple[int, ...], ...] = ((),) * len(listed)
    if given.frozen is not None:
        frozen = check_frozen(_as_positions(given.frozen, index), n, listed)
    shared = None if given.breaks is None else check_breaks(given.breaks)
    own_breaks = _own_breaks(listed)
    costs = (
        None if given.machine_cost is None else check_machine_cost(given.machine_cost, n, listed)
    )
    checked = Machines(
        times,
        tuple(float(machine.speed) for machine in machines),
        tuple(starts),
        setups,
        *_allowed(times, eligible, frozen, listed),
        frozen,
        by_machine(shared, own_breaks, min(starts)),
        costs if costs is not None and costs.any() else None,
    )
    machines = [
        machine if own is None else replace(machine, breaks=_read_only(with_infinity(own)))
        for machine, own in zip(machines, own_breaks, strict=True)
    ]
    kept = kept._replace(
        breaks=None if shared is None else _read_only(with_infinity(shared)),
        machine_cost=None if costs is None else _read_only(costs),
        machines=kept_machines(given, machines),
        eligible=eligible,
        frozen=None if given.frozen is None else frozen[0] if given.machines is None else frozen,
    )
    return checked, side, kept


def kept_machines(given: Constraints, machines: list[Machine]) -> Any:
    return tuple(machines) if hasattr(given.machines, "__iter__") else given.machines


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.setflags(write=False)
    return array


def _own_breaks(listed: MachineList) -> list[NDArray[Any] | None]:
    """An object that several machines share is read once, as it may be a generator."""
    known: dict[int, NDArray[Any] | None] = {id(None): None}
    distinct: dict[bytes, int] = {}
    for k, machine in enumerate(listed.machines):
        if id(machine.breaks) not in known:
            with _naming(listed, k):
                known[id(machine.breaks)] = pairs = check_breaks(machine.breaks)
            distinct[pairs.tobytes()] = len(pairs)
            refuse_too_many(sum(distinct.values()))
    return [known[id(machine.breaks)] for machine in listed.machines]


@contextmanager
def _naming(listed: MachineList, position: int) -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError) as error:
        raise type(error)(f"{listed.name(position)}: {error}") from None


def _setups_by_machine(
    given: Constraints,
    usual: Setups | None,
    n: int,
    family: Any,
    listed: MachineList,
    index: Index,
) -> tuple[tuple[Setups | None, ...], list[Machine]]:
    """Return each machine's setups, and the machines with private copies of their own."""
    _refuse_too_many_tables(given, listed, len(set(family)) if family else n)
    known: dict[Any, tuple[Setups | None, Constraints]] = {}
    tables: dict[int, Any] = {}
    copies: dict[int, Any] = {}
    own_setups, machines = [], []
    for k, machine in enumerate(listed.machines):
        if machine.setup is machine.current_family is None:
            own_setups.append(usual)
            machines.append(machine)
            continue
        own = _own_constraints(given, machine)
        with _naming(listed, k):
            if (key := (id(own.setup), repr(own.current_family))) not in known:
                if n * len(known) > LIMITS["cells"]:
                    raise ValueError("too many machines differ in their setups; let them share")
                setups, _, kept = check_constraints(own, n, 0, index)
                if setups and np.array_equal(tables.setdefault(key[0], setups.times), setups.times):
                    setups = replace(setups, times=tables[key[0]])
                kept = kept._replace(setup=copies.setdefault(key[0], kept.setup))
                known[key] = setups, kept
        setups, kept = known[key]
        own_setups.append(setups)
        machines.append(_private_copy(machine, own, kept))
    return tuple(own_setups), machines


def _refuse_too_many_tables(given: Constraints, listed: MachineList, families: int) -> None:
    """Count before anything is copied. Equal tables count once, unless there are very many."""
    own = (given.setup if one.setup is None else one.setup for one in listed.machines)
    tables = list({id(table): table for table in own if is_from_and_to(table)}.values())
    most = LIMITS["cells"] // max(families**2, 1)
    if len(tables) <= most or families > MAX_FAMILIES:
        return
    distinct = set()
    for table in tables:
        if len(tables) > 5 * most or math.prod(shape_of(table)) > 5 * LIMITS["cells"]:
            raise ValueError(TOO_MANY_SETUPS)
        distinct.add(_fingerprint(table))
        if len(distinct) > most:
            raise ValueError(TOO_MANY_SETUPS)


def _fingerprint(table: Any) -> int:
    try:
        cells = np.asarray([*table.values()] if isinstance(table, Mapping) else table, float)
    except (ValueError, TypeError, OverflowError):  # The full check says what is wrong with it.
        return id(table)
    return hash(cells.tobytes())


def _own_constraints(given: Constraints, machine: Machine) -> Constraints:
    own = Constraints(None, given.setup, given.family, given.first_setup, given.current_family)
    if machine.setup is not None:
        own = own._replace(setup=machine.setup)
    if machine.current_family is not None:
        own = own._replace(current_family=machine.current_family, first_setup=None)
    return own


def _private_copy(machine: Machine, own: Constraints, kept: Constraints) -> Machine:
    """A current family that no job has keeps its label, and so the table that names it."""
    source = kept if kept.current_family is not None or own.current_family is None else own
    names = [name for name in ("setup", "current_family") if getattr(machine, name) is not None]
    return replace(machine, **{name: getattr(source, name) for name in names})


def _as_positions(frozen: Any, index: Index) -> Any:
    """A pandas Index among the frozen lists holds labels."""
    if isinstance(frozen, Mapping):
        return {name: as_positions_in(index, "frozen", jobs) for name, jobs in frozen.items()}
    if isinstance(frozen, list | tuple):
        return [as_positions_in(index, "frozen", jobs) for jobs in frozen]
    return as_positions_in(index, "frozen", frozen)


def _allowed(
    times: NDArray[Any],
    eligible: Eligibility | None,
    frozen: tuple[tuple[int, ...], ...],
    listed: MachineList,
) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """Return each job's row, and the rows of flags by machine."""
    group, allowed = np.zeros(len(times), np.int64), np.ones((1, len(listed)), bool)
    if eligible is not None:
        group, allowed = eligible.group, eligible.allowed
    if times.ndim == 2 and (times == np.inf).any():
        group, allowed = np.arange(len(times), dtype=np.int64), allowed[group] & (times < np.inf)
    for job in np.flatnonzero(~np.asarray(allowed.any(axis=1))[group])[:1]:
        raise ValueError(
            f"no machine can do job {job}; give it one in eligible, and a finite time there in p"
        )
    for k, run in enumerate(frozen):
        for job in [job for job in run if not allowed[group[job], k]][:1]:
            raise ValueError(
                f"job {job} is frozen on {listed.name(k)}, where it cannot run; freeze it elsewhere"
            )
    return group, allowed
