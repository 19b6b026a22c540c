"""A caller's solutions: their checks, costs and times, and the reasons for refusing one.

For the compiled code, a solution is a sequence, followed on several machines by each job's machine.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._input.dtypes import EXACT_LIMIT
from wttga._input.indexes import as_positions_in, common_index
from wttga._input.jobs import Jobs
from wttga._input.machines import OPEN
from wttga._input.precedence import broken_pair
from wttga._input.sequences import as_positions, check_machine, check_sequences, unpack

_MOST_TRIAL_STEPS = 50_000  # Up to this n²m, `improve` also tries every move on the sequence.


class Timetable(NamedTuple):
    """Each column is in input order."""

    setup: NDArray[Any]
    start: NDArray[Any]
    completion: NDArray[Any]


class CostTerms(NamedTuple):
    """Each column is in input order. The first five are the terms of `Result.costs`."""

    tardiness: NDArray[Any]
    late_penalty: NDArray[Any]
    setup: NDArray[Any]
    machine: NDArray[Any]
    earliness: NDArray[Any]
    overrun: NDArray[Any]  # The job ends this long after its deadline, or its machine's closing.

    @property
    def by_job(self) -> NDArray[Any]:
        by_end = self.tardiness + (self.late_penalty + self.earliness)
        return np.asarray(by_end + (self.setup + self.machine))


def as_solutions(
    jobs: Jobs, sequences: NDArray[np.int64], machine: Any = None
) -> NDArray[np.int64]:
    if jobs.machine_count == 1:
        return sequences
    machine = np.full_like(sequences, OPEN) if machine is None else machine
    return np.concatenate([sequences, machine], axis=-1)


def machine_sequences(
    sequence: NDArray[np.int64], machine: NDArray[np.int64], count: int
) -> list[NDArray[np.int64]]:
    """Return each machine's jobs, in order."""
    ordered = sequence[np.argsort(machine[sequence], kind="stable")]
    return np.split(ordered, np.bincount(machine, minlength=count).cumsum()[:-1])


def settled(jobs: Jobs, sequence: NDArray[np.int64], machine: Any) -> NDArray[np.int64]:
    """Return each job's machine, where an open one is that on which the job ends soonest."""
    if machine is not None and OPEN not in machine:
        return np.asarray(machine)
    if jobs.machine_count == 1 or len(jobs) == 0:
        return np.zeros_like(sequence)
    return unpack(jobs.arrays.settle(as_solutions(jobs, sequence, machine))[1])[len(jobs) :]


def timetable(jobs: Jobs, sequence: NDArray[np.int64], machine: Any = None) -> Timetable:
    return _times(jobs, _rows(jobs, as_solutions(jobs, sequence, machine), len(jobs), False))


def cost_terms(jobs: Jobs, sequence: NDArray[np.int64], machine: Any = None) -> CostTerms:
    return times_and_costs(jobs, as_solutions(jobs, sequence, machine), len(jobs))[1]


def times_and_costs(
    jobs: Jobs, solution: NDArray[np.int64], count: int
) -> tuple[Timetable, CostTerms]:
    """Only the first `count` jobs of the sequence get their times and costs."""
    rows = _rows(jobs, solution, count, True)
    is_exact = jobs.is_integer and rows[3:].sum() < EXACT_LIMIT
    return _times(jobs, rows), CostTerms(*rows[3:].astype(np.int64 if is_exact else float))


def _rows(jobs: Jobs, solution: NDArray[np.int64], count: int, with_costs: bool) -> NDArray[Any]:
    packed = jobs.arrays.timetable(np.ascontiguousarray(solution, np.int64), count, with_costs)
    return np.frombuffer(packed).reshape(9 if with_costs else 3, len(jobs))


def _times(jobs: Jobs, rows: NDArray[np.float64]) -> Timetable:
    times: NDArray[Any] = rows[:3]
    if jobs.is_integer and times.max(initial=0) < 2**61:
        times = times.astype(np.int64)
    shift = jobs.start if jobs.is_integer else 0
    return Timetable(times[0].copy(), times[1] + shift, times[2] + shift)


def split(jobs: Jobs, solution: NDArray[np.int64]) -> tuple[NDArray[np.int64], Any]:
    """Return the sequence in order of start, and each job's machine if there are several."""
    if jobs.machine_count == 1:
        return solution, None
    sequence = solution[: len(jobs)]
    machine = settled(jobs, sequence, solution[len(jobs) :])
    starts = timetable(jobs, sequence, machine).start
    return sequence[np.argsort(starts[sequence], kind="stable")], machine


def check_solutions(
    jobs: Jobs, name: str, sequence: Any, machine: Any = None, may_miss: bool = False
) -> NDArray[np.int64]:
    """Return one allowed solution or a row of them, as the compiled code takes them.

    With `may_miss`, a solution is allowed to miss deadlines.
    """
    return _checked_with_costs(jobs, name, sequence, machine, may_miss)[0]


def allowed_sequences(jobs: Jobs, name: str, values: Any) -> NDArray[np.int64]:
    return np.ascontiguousarray(check_solutions(jobs, name, values)[..., : len(jobs)])


def evaluate(jobs: Jobs, sequence: Any, machine: Any) -> Any:
    """This handles whatever the compiled code does not take at a glance."""
    if machine is None:
        positions = as_positions_in(jobs.index, "sequence", sequence)
        cost = jobs.arrays.evaluate(as_positions("sequence", positions, len(jobs)))
        if cost is not None:
            return cost
    solutions, costs = _checked_with_costs(jobs, "sequence", sequence, machine)
    if jobs.is_integer and (costs < jobs.arrays.exact_below).all():
        costs = costs.astype(np.int64)
    else:
        jobs.checked_cost(costs.max(initial=0).item())
    return costs if solutions.ndim == 2 else costs.item()


def _checked_with_costs(
    jobs: Jobs, name: str, sequence: Any, machine: Any, may_miss: bool = False
) -> tuple[NDArray[np.int64], NDArray[Any]]:
    sequences = check_sequences(name, as_positions_in(jobs.index, name, sequence), len(jobs))
    if machine is not None:
        if jobs.index is not None:
            common_index({"the problem": jobs.index.to_series(), "machine": machine})
        machine = check_machine(machine, sequences, jobs.machine_count)
        if jobs.machine_count == 1 and machine.any():
            raise ValueError("machine must be 0 for every job, as there is one machine")
    solutions = as_solutions(jobs, sequences, machine)
    costs = jobs.arrays.costs(solutions)
    for row in np.flatnonzero(costs == np.inf):
        if fault := describe_fault(jobs, np.atleast_2d(solutions)[row], may_miss):
            raise ValueError(f"{name if solutions.ndim == 1 else f'{name}[{row}]'} {fault}")
    return solutions, costs


def describe_fault(jobs: Jobs, solution: NDArray[np.int64], may_miss: bool = False) -> str | None:
    """Say what a solution that is not allowed does, and then the cure.

    With `may_miss`, return None for one that only misses deadlines.
    """
    n, has_several = len(jobs), jobs.machine_count > 1
    placed, packed = jobs.arrays.settle(solution)
    if placed < n:
        return _describe_misplaced(jobs, solution, placed)
    if jobs.side.precedence is not None and (pair := broken_pair(jobs.side.precedence, solution)):
        return (
            f"puts job {pair[1]} before job {pair[0]}, against the precedence {pair}; "
            "wttga.rules.edd(problem) gives an order that keeps it"
        )
    machine = settled(jobs, solution[:n], unpack(packed)[n:] if has_several else None)
    if change := forbidden_change(jobs, solution[:n], machine):
        before = "the start" if change[0] is None else f"job {change[0]}"
        where = f" on machine {machine[change[1]]}" * has_several
        return (
            f"puts job {change[1]} right after {before}{where}, a change that an infinite setup "
            f"forbids; solve gives {'a solution' if has_several else 'an order'} that is allowed"
        )
    for job in np.flatnonzero(cost_terms(jobs, solution[:n], machine).overrun)[:1]:
        miss = describe_miss(jobs, solution[:n], machine, job)
        return None if may_miss else f"is not allowed, as {miss}; solve seeks a plan that is"
    return "changed while it was being read; pass a copy"


def describe_miss(jobs: Jobs, sequence: NDArray[np.int64], machine: Any, job: int) -> str:
    end, deadline = timetable(jobs, sequence, machine).completion[job], jobs.side.deadline
    if deadline is not None and end > deadline[job]:
        return f"job {job} ends at {end}, after its deadline of {deadline[job]}"
    where = f" of machine {machine[job]}" if jobs.machine_count > 1 else ""
    return f"job {job} cannot end before the last break{where}, which never ends"


def forbidden_change(
    jobs: Jobs, sequence: NDArray[np.int64], machine: Any = None
) -> tuple[int | None, int] | None:
    """Return the first one, as the jobs from and to. It is from None at a machine's start."""
    machine = settled(jobs, sequence, machine)
    setups = timetable(jobs, sequence, machine).setup
    for own in machine_sequences(sequence, machine, jobs.machine_count):
        for position in np.flatnonzero(setups[own] == np.inf)[:1]:
            return int(own[position - 1]) if position else None, int(own[position])
    return None


def _describe_misplaced(jobs: Jobs, solution: NDArray[np.int64], position: int) -> str:
    job, machines = solution[position], jobs.machines
    if jobs.machine_count == 1:
        return (
            f"has job {job} at position {position}, where job {machines.frozen[0][position]} is "
            "frozen; begin with the frozen jobs, in their order"
        )
    for home, run in enumerate(machines.frozen):
        if job in run:
            return (
                f"does not have job {job} in its frozen place, number {run.index(job) + 1} "
                f"on machine {home}; keep the frozen jobs first, in their order"
            )
    chosen = solution[len(jobs) + job]
    if chosen == OPEN or machines.allowed[machines.group[job], chosen]:
        return f"puts job {job} before its machine's frozen jobs; keep those first"
    return f"puts job {job} on machine {chosen}, where it cannot run; choose another"


def improve(jobs: Jobs, solutions: NDArray[np.int64]) -> NDArray[np.int64]:
    if (rest := jobs.rest) is not None:
        return rest.widen(improve(rest.jobs, rest.narrow(solutions)))
    return unpack(jobs.arrays.improve(solutions)).reshape(solutions.shape)


def improve_sequences(jobs: Jobs, sequences: NDArray[np.int64]) -> NDArray[np.int64]:
    """With its machines open, a solution's own order of starts may describe a worse one."""
    if jobs.machine_count == 1:
        return improve(jobs, sequences)
    solutions = as_solutions(jobs, sequences)
    if (rest := jobs.rest) is not None:
        free = rest.narrow(solutions)[..., : len(rest.free)].copy()
        return _cheaper(jobs, rest.widen_sequence(improve_sequences(rest.jobs, free)), sequences)
    found = _cheaper(jobs, improve(jobs, solutions)[..., : len(jobs)], sequences)
    if len(jobs) ** 2 * jobs.machine_count > _MOST_TRIAL_STEPS:
        return found
    return unpack(jobs.arrays.improve_in_turn(found)).reshape(found.shape)


def _cheaper(jobs: Jobs, new: NDArray[np.int64], old: NDArray[np.int64]) -> NDArray[np.int64]:
    new_costs, old_costs = (jobs.arrays.costs(as_solutions(jobs, one)) for one in (new, old))
    return np.where((new_costs <= old_costs).reshape(*old.shape[:-1], 1), new, old)
