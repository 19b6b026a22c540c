"""The package's functions: wiring only."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from time import perf_counter
from typing import Any, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wttga._annotations import (
    ConstraintKeywords,
    Deadlines,
    Initial,
    Machines,
    OneSequence,
    SequenceBatch,
)
from wttga._driver.options import MEMORY_LIMIT, Options, options_of
from wttga._input.building import make_jobs
from wttga._input.checks import Seed, real_number, seed_number, whole_number
from wttga._input.columns import MAX_JOBS
from wttga._input.constraints import NO_CONSTRAINTS, Constraints, constraints_of
from wttga._input.problem_data import holding, jobs_of
from wttga._methods import Memetic, Method
from wttga._problem import Problem, results_at_once, solve_problem
from wttga._result import Progress, Result


class _Absent:
    """This stands for an argument that a Problem makes needless, as None is a value of `w`."""

    def __repr__(self) -> str:
        return "..."


_ABSENT: Any = _Absent()


def solve(
    p: ArrayLike | Problem,
    w: ArrayLike | None = _ABSENT,
    d: ArrayLike = _ABSENT,
    *,
    start: float = 0,
    release: ArrayLike | None = None,
    setup: Any = None,
    family: Any = None,
    first_setup: ArrayLike | None = None,
    current_family: Hashable = None,
    precedence: Any = None,
    machines: Machines = None,
    eligible: Any = None,
    frozen: Any = None,
    breaks: Any = None,
    resumable: bool | ArrayLike | None = True,
    deadline: Deadlines = None,
    late_penalty: ArrayLike | None = None,
    setup_weight: float | None = None,
    machine_cost: ArrayLike | None = None,
    earliness_weight: ArrayLike | None = None,
    method: str | Method = "memetic",
    time_limit: float | None = None,
    max_generations: int | None = None,
    target: float | None = None,
    initial: Initial = None,
    seed: Seed = 0,
    workers: int = 1,
    callback: Callable[[Progress], object] | None = None,
    progress: bool = False,
    prove: bool = False,
    memory_limit: float = MEMORY_LIMIT,
    gap: float | None = None,
) -> Result:
    """Order jobs, on one machine or several, for the least total weighted tardiness.

    With no limit the method stops by its own rule, which counts work and not seconds,
    so the same call gives the same answer. The default method then also proves its answer
    where that is cheap; otherwise ``Result.gap`` says how much could at most still be saved.

    Parameters
    ----------
    p, w, d, start
        Processing times, weights, due dates and when the machine is free; see `Problem`.
        Or a Problem alone, in place of these and the constraints.
    release, setup, family, first_setup, current_family, precedence, machines, eligible, frozen
        The side constraints; see `Problem`.
    breaks, resumable, deadline, late_penalty, setup_weight, machine_cost, earliness_weight
        Downtime, hard dates and the costs beyond tardiness; see `Problem`.
    method : {"memetic", "genetic", "binary"}, Memetic, Genetic or BinaryGenetic
    time_limit : float, optional
        In seconds, set-up included. The default method uses all of it.
    max_generations : int, optional
        For all workers together. The default method uses all of them.
    target : number, optional
        Stop at this cost or below.
    gap : float, optional
        Stop as soon as ``result.gap`` is at most this share, such as 0.01. If no bound shows that
        much, the run ends by its other rules.
    initial : array_like or Result, optional
        One sequence or Result, or several, to start from.
        The result is never worse than their best.
    seed : int, SeedSequence, Generator or None
        None draws a fresh seed, which ``Result.seed`` reports.
    workers : int
        How many threads search; -1 for every core that the process may use.
    callback : callable, optional
        Called with a `Progress` after each generation; a true return value or ``StopIteration``
        stops the run.
    progress : bool
        Show a progress bar on standard error. Needs tqdm.
    prove : bool
        After the search, raise the lower bound until it meets the cost.
    memory_limit : float
        In bytes, for the proof.

    Returns
    -------
    Result

    Raises
    ------
    Infeasible
        If no plan was found that meets every deadline.
    Interrupted
        On Ctrl-C; its ``result`` is the best so far.

    Examples
    --------
    >>> result = wttga.solve(p=[4, 2, 3], w=[1, 5, 2], d=[4, 3, 6])
    >>> result.sequence, result.cost
    (array([1, 2, 0]), 5)
    """
    began = perf_counter()
    # fmt: off
    options = options_of(
        method, time_limit, max_generations, target, initial, seed, workers, callback, progress,
        prove, memory_limit, gap,
    )
    # fmt: on
    given = constraints_of(
        release,
        setup,
        family,
        first_setup,
        current_family,
        precedence,
        machines,
        eligible,
        frozen,
        breaks,
        resumable,
        deadline,
        late_penalty,
        setup_weight,
        machine_cost,
        earliness_weight,
    )  # fmt: skip
    if given is NO_CONSTRAINTS and (
        result := results_at_once(((p, w, d, start),), options, began)[0]
    ):
        return result
    return solve_problem(_problem_of(p, w, d, start, given), options, began)


@overload
def evaluate(p: Problem, w: OneSequence, *, machine: ArrayLike | None = None) -> int | float: ...
@overload
def evaluate(
    p: Problem, w: SequenceBatch, *, machine: ArrayLike | None = None
) -> NDArray[np.int64 | np.float64]: ...
@overload
def evaluate(
    p: ArrayLike,
    w: ArrayLike | None,
    d: ArrayLike,
    sequence: OneSequence,
    *,
    machine: ArrayLike | None = None,
    **constraints: Unpack[ConstraintKeywords],
) -> int | float: ...
@overload
def evaluate(
    p: ArrayLike,
    w: ArrayLike | None,
    d: ArrayLike,
    sequence: SequenceBatch,
    *,
    machine: ArrayLike | None = None,
    **constraints: Unpack[ConstraintKeywords],
) -> NDArray[np.int64 | np.float64]: ...
@overload
def evaluate(
    p: ArrayLike | Problem,
    w: ArrayLike | None = ...,
    d: ArrayLike = ...,
    sequence: ArrayLike = ...,
    *,
    machine: ArrayLike | None = None,
    **constraints: Unpack[ConstraintKeywords],
) -> Any: ...
def evaluate(
    p: ArrayLike | Problem,
    w: ArrayLike | None = _ABSENT,
    d: ArrayLike = _ABSENT,
    sequence: ArrayLike = _ABSENT,
    *,
    machine: ArrayLike | None = None,
    start: float = 0,
    release: ArrayLike | None = None,
    setup: Any = None,
    family: Any = None,
    first_setup: ArrayLike | None = None,
    current_family: Hashable = None,
    precedence: Any = None,
    machines: Machines = None,
    eligible: Any = None,
    frozen: Any = None,
    breaks: Any = None,
    resumable: bool | ArrayLike | None = True,
    deadline: Deadlines = None,
    late_penalty: ArrayLike | None = None,
    setup_weight: float | None = None,
    machine_cost: ArrayLike | None = None,
    earliness_weight: ArrayLike | None = None,
) -> Any:
    """Compute the cost of one sequence, or of each row of a batch.

    For repeated calls, make a `Problem` once, and call ``evaluate(problem, sequence)``.

    Parameters
    ----------
    p, w, d, start, and the constraints from release to earliness_weight
        As in `Problem`.
    sequence : array_like
        A permutation of 0 to n - 1, or a 2-D array of them.
    machine : array_like, optional
        Each job's machine; see `Problem.evaluate`.

    Returns
    -------
    number or ndarray

    Examples
    --------
    >>> wttga.evaluate([4, 2, 3], [1, 5, 2], [4, 3, 6], [0, 1, 2])
    21
    """
    given = constraints_of(
        release, setup, family, first_setup, current_family, precedence, machines, eligible,
        frozen, breaks, resumable, deadline, late_penalty, setup_weight, machine_cost,
        earliness_weight,
    )  # fmt: skip
    if isinstance(p, Problem) and sequence is _ABSENT:
        w, sequence = _ABSENT, w
    if sequence is _ABSENT:
        raise TypeError("pass a sequence, after p, w and d or after a Problem")
    return _problem_of(p, w, d, start, given).evaluate(sequence, machine)


def lower_bound(
    p: ArrayLike | Problem,
    w: ArrayLike | None = _ABSENT,
    d: ArrayLike = _ABSENT,
    *,
    start: float = 0,
    release: ArrayLike | None = None,
    setup: Any = None,
    family: Any = None,
    first_setup: ArrayLike | None = None,
    current_family: Hashable = None,
    precedence: Any = None,
    machines: Machines = None,
    eligible: Any = None,
    frozen: Any = None,
    breaks: Any = None,
    resumable: bool | ArrayLike | None = True,
    deadline: Deadlines = None,
    late_penalty: ArrayLike | None = None,
    setup_weight: float | None = None,
    machine_cost: ArrayLike | None = None,
    earliness_weight: ArrayLike | None = None,
    time_limit: float | None = None,
    memory_limit: float = MEMORY_LIMIT,
) -> int | float:
    """Compute a cost that no schedule beats: the optimum itself, if the proof completes.

    Parameters
    ----------
    p, w, d, start, and the constraints from release to earliness_weight
        As in `Problem`; or a Problem alone.
    time_limit, memory_limit
        As in `solve`.

    Returns
    -------
    number

    Examples
    --------
    >>> problem = wttga.generate(30)
    >>> wttga.lower_bound(problem) == problem.solve().cost
    True
    """
    from wttga._driver.prove import is_within_reach  # A small call need not load the proofs.

    began = perf_counter()
    given = constraints_of(
        release, setup, family, first_setup, current_family, precedence, machines, eligible,
        frozen, breaks, resumable, deadline, late_penalty, setup_weight, machine_cost,
        earliness_weight,
    )  # fmt: skip
    problem = _problem_of(p, w, d, start, given)
    options = Options(
        # A fair schedule will do.
        Memetic(effort=1 if is_within_reach(jobs_of(problem)) else 0.05),
        time_limit=time_limit,
        prove=True,
        memory_limit=memory_limit,
    )
    return solve_problem(problem, options, began).lower_bound


def generate(
    n: int, *, tardiness_factor: float = 0.6, due_date_range: float = 0.6, seed: Seed = 0
) -> Problem:
    """Draw a random problem by Potts and Van Wassenhove's scheme.

    Processing times are uniform from 1 to 100 and weights from 1 to 10. With P the sum of
    the processing times, due dates are uniform around ``P * (1 - tardiness_factor)`` over a
    range of ``P * due_date_range``; negative ones become 0.

    Parameters
    ----------
    n : int
        The number of jobs.
    tardiness_factor, due_date_range : float
        Each from 0 to 1.
    seed : int, SeedSequence, Generator or None

    Returns
    -------
    Problem

    Examples
    --------
    >>> wttga.generate(5).p
    array([36,  9, 13, 67, 86])
    """
    n = whole_number("n", n, 0, MAX_JOBS)
    middle = 1 - real_number("tardiness_factor", tardiness_factor, 0, 1)
    half_range = real_number("due_date_range", due_date_range, 0, 1) / 2
    # NumPy promises that a bit generator's raw stream never changes; its methods may.
    draws = (np.random.PCG64(seed_number(seed)).random_raw((3, n)) >> np.uint64(1)).astype(np.int64)
    p = 1 + draws[0] % 100
    earliest, latest = (round(int(p.sum()) * (middle + side * half_range)) for side in (-1, 1))
    due = earliest + draws[2] % (latest - earliest + 1)
    return Problem(p, 1 + draws[1] % 10, due.clip(0))


def _problem_of(p: Any, w: Any, d: Any, start: float, given: Constraints) -> Problem:
    if not isinstance(p, Problem):
        if w is _ABSENT or d is _ABSENT:
            raise TypeError("pass p, w and d, or a Problem; w=None gives every job weight 1")
        return holding(Problem, make_jobs(p, w, d, start, given))
    if w is not _ABSENT or d is not _ABSENT or start or given is not NO_CONSTRAINTS:
        raise TypeError(
            "a Problem has its own w, d, start and constraints; change them with problem.replace()"
        )
    return p
