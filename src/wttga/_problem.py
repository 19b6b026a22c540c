"""The problem as users hold it."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from time import perf_counter
from typing import Any, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wttga._annotations import (
    Deadlines,
    Initial,
    Machines,
    OneSequence,
    ProblemKeywords,
    SequenceBatch,
)
from wttga._core import solve_at_once
from wttga._driver.given import outcome_of_solution
from wttga._driver.options import MEMORY_LIMIT, Options, options_of
from wttga._driver.run import solve_jobs
from wttga._input import solutions
from wttga._input.building import make_jobs, replaced
from wttga._input.checks import Seed
from wttga._input.constraints import constraints_of
from wttga._input.problem_data import ProblemData, holding, jobs_of, with_constraints
from wttga._methods import Method
from wttga._result import Progress, Result, result_of


class Problem(ProblemData):
    """Jobs and their machines, checked and copied once. Immutable, so threads may share it.

    Parameters
    ----------
    p : array_like
        Processing times, 0 or more. With `machines`, also a row for each job and a column for each
        machine, in which ``math.inf`` means that the job cannot run there.
    w : array_like, number or None
        Weights, 0 or more: the cost of each unit of time late. None means 1.
    d : array_like or number
        Due dates. They may be negative, or infinite for no due date.
    start : number
        When the machine is free.
    release : array_like or number, optional
        When each job may begin. Its setup may be done earlier.
    setup : number, array_like, mapping or DataFrame, optional
        One time, or one for each job, or a pandas Series by family: paid on every change of
        family, and by the first job.
        Or times from and to: a square array (row to column), ``{(from, to): time}``, or a
        pandas frame labelled both ways. The first job then pays none, and a family's change to
        itself is 0 unless given. A time of ``math.inf`` forbids that change.
    family : sequence, optional
        A label for each job; 0 to k - 1 if `setup` is a square array. By default each job is a
        family of its own, labelled by its position, or in a pandas `setup` by its index.
    first_setup : array_like or number, optional
        Each job's setup if it goes first.
    current_family : label, optional
        Instead, what the machine is set up for at the start.
    precedence : iterable of pairs, optional
        Positions ``(before, after)``. For one machine only.
    machines : int or list of Machine, optional
        A count of identical parallel machines, or each on its own. Every job runs on one.
    eligible : sequence, optional
        For each job, the machines that it may use, by position or name; None for any.
    frozen : sequence, optional
        Jobs that come first, in this order. With `machines`, such a list for each machine.
    breaks : iterable of pairs, optional
        Times ``(begin, end)`` in which no machine works, in any order. An end may be ``math.inf``.
        Jobs and setups pause over a break, and lateness runs on.
    resumable : bool or array_like
        If false, a job's processing waits until it fits between two breaks.
    deadline : array_like or number, optional
        When each job must have ended; None or ``math.inf`` for a job that has none.
    late_penalty : array_like or number, optional
        A cost for ending after `d` at all.
    setup_weight : number, optional
        The cost of each unit of setup time.
    machine_cost : array_like, optional
        A row for each job and a column for each machine: the cost of running it there.
    earliness_weight : array_like or number, optional
        The cost of each unit of time that a job ends before `d`. Machines may then wait: each
        order gets its cheapest timing, and the earliest of those.

    Examples
    --------
    >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> problem.evaluate([0, 1, 2]), problem.solve().cost
    (21, 5)
    >>> wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6], setup=1, family=list("aba")).solve().cost
    9
    """

    __slots__ = ()

    def __init__(
        self,
        p: ArrayLike,
        w: ArrayLike | None,
        d: ArrayLike,
        start: float = 0,
        *,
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
    ) -> None:
        given = constraints_of(
            release, setup, family, first_setup, current_family, precedence, machines, eligible,
            frozen, breaks, resumable, deadline, late_penalty, setup_weight, machine_cost,
            earliness_weight,
        )  # fmt: skip
        self._jobs = make_jobs(p, w, d, start, given)

    def replace(self, **changes: Unpack[ProblemKeywords]) -> Problem:
        """Make a new problem, with some arguments changed. None takes a constraint away.

        Examples
        --------
        >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6], release=[0, 3, 0])
        >>> problem.solve().cost, problem.replace(release=None).solve().cost
        (15, 5)
        """
        return holding(Problem, replaced(self._jobs, {**changes}))

    @overload
    def evaluate(self, sequence: OneSequence, machine: ArrayLike | None = None) -> int | float: ...
    @overload
    def evaluate(
        self, sequence: SequenceBatch, machine: ArrayLike | None = None
    ) -> NDArray[np.int64 | np.float64]: ...
    @overload
    def evaluate(self, sequence: ArrayLike, machine: ArrayLike | None = None) -> Any: ...
    def evaluate(self, sequence: ArrayLike, machine: ArrayLike | None = None) -> Any:
        """Compute the cost of one sequence, or of each row of a batch.

        Parameters
        ----------
        sequence : array_like
            A permutation of 0 to n - 1, or a 2-D array of them. It must keep any precedence,
            begin with the frozen jobs, make no forbidden change, and meet every deadline.
        machine : array_like, optional
            For each job in input order, its machine's position; for a batch, also a row for each
            sequence. Without it, each job in turn goes to the first machine where it ends soonest.

        Returns
        -------
        number or ndarray

        Examples
        --------
        >>> wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6]).evaluate([[0, 1, 2], [1, 2, 0]])
        array([21,  5])
        """
        cost = self._jobs.arrays.evaluate(sequence) if machine is None else None
        return solutions.evaluate(self._jobs, sequence, machine) if cost is None else cost

    @overload
    def improve(self, sequence: ArrayLike) -> NDArray[np.int64]: ...
    @overload
    def improve(
        self, sequence: ArrayLike, machine: ArrayLike
    ) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...
    def improve(self, sequence: ArrayLike, machine: ArrayLike | None = None) -> Any:
        """Descend until no single swap or insertion lowers the cost.

        Parameters
        ----------
        sequence : array_like
            A permutation of 0 to n - 1, or a 2-D array of them, as for `evaluate`. It is not
            changed.
        machine : array_like, optional
            As for `evaluate`. Jobs then also move and swap between machines.

        Returns
        -------
        ndarray
            The improved sequence or sequences, in the same shape. With `machine`, a pair of that
            and the new machines.

        Examples
        --------
        >>> wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6]).improve([0, 1, 2])
        array([1, 2, 0])
        """
        jobs, n = self._jobs, len(self)
        if machine is None:
            sequences = solutions.allowed_sequences(jobs, "sequence", sequence)
            return solutions.improve_sequences(jobs, sequences)
        found = solutions.improve(
            jobs, solutions.check_solutions(jobs, "sequence", sequence, machine)
        )
        return found[..., :n].copy(), found[..., n:].copy() if found.shape[-1] > n else 0 * found

    def schedule(self, sequence: ArrayLike, machine: ArrayLike | None = None) -> Result:
        """Time a plan of your own, to print it, plot it, or pass it to `solve` as `initial`.

        Parameters
        ----------
        sequence, machine : array_like
            One plan, as for `evaluate`.

        Returns
        -------
        Result
            Its ``stop_reason`` is "given", and its ``lower_bound`` is 0.

        Examples
        --------
        >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6], machines=2)
        >>> mine = problem.schedule([0, 1, 2], machine=[0, 0, 1])
        >>> mine.cost, mine.completion, problem.solve(initial=mine).cost
        (15, array([4, 6, 3]), 0)
        """
        return result_of(self, outcome_of_solution(self._jobs, sequence, machine))

    def solve(
        self,
        *,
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
        """Find the best order. The options are those of `wttga.solve`."""
        began = perf_counter()
        # fmt: off
        options = options_of(
            method, time_limit, max_generations, target, initial, seed, workers, callback,
            progress, prove, memory_limit, gap,
        )
        # fmt: on
        return solve_problem(self, options, began)

    def __repr__(self) -> str:
        unshown = "family", "first_setup", "current_family", "machines"
        used = [name for name in self._jobs.given.keywords() if name not in unshown]
        count = self._jobs.machine_count
        machines = f" on {count} machines" if count > 1 else ""
        extra = f", with {', '.join(used)}" if used else ""
        return f"<Problem of {len(self)} jobs{machines}, start={self.start}{extra}>"

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return with_constraints(Problem, self), (self.p, self.w, self.d, self.start)


def results_at_once(items: tuple[Any, ...], options: Options, began: float) -> list[Result | None]:
    """Return the result of each problem or tuple that needs no search, and None for the others."""
    if not options.may_end_at_once:
        return [None] * len(items)
    return solve_at_once(items, options, began, Problem, Result)


def solve_problem(problem: Problem, options: Options, began: float) -> Result:
    return results_at_once((problem,), options, began)[0] or result_of(
        problem, solve_jobs(jobs_of(problem), options, began, Progress)
    )
