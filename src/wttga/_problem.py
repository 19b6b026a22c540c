"""The problem as users hold it."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wttga._driver.options import MEMORY_LIMIT, Options
from wttga._driver.run import make_runner, run
from wttga._input.checks import Seed
from wttga._input.constraints import constraints_of
from wttga._input.indexes import as_positions_in
from wttga._input.jobs import Jobs
from wttga._input.problem_data import ProblemData, holding, with_constraints
from wttga._input.sequences import as_positions, unpack
from wttga._methods import Method
from wttga._result import Progress, Result, result_of


class Problem(ProblemData):
    """Jobs for one machine, checked and copied once. Immutable, so threads may share it.

    Parameters
    ----------
    p : array_like
        Processing times, 0 or more.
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
        Positions ``(before, after)``.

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
    ) -> None:
        given = constraints_of(release, setup, family, first_setup, current_family, precedence)
        self._jobs = Jobs(p, w, d, start, given)

    def replace(self, **changes: Any) -> Problem:
        """Make a new problem, with some arguments changed. None takes a constraint away.

        Examples
        --------
        >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6], release=[0, 3, 0])
        >>> problem.solve().cost, problem.replace(release=None).solve().cost
        (15, 5)
        """
        return holding(Problem, self._jobs.replace(changes))

    def evaluate(self, sequence: ArrayLike) -> Any:
        """Compute the total weighted tardiness of one sequence, or of each row of a batch.

        Parameters
        ----------
        sequence : array_like
            A permutation of 0 to n - 1, or a 2-D array of them. It must keep any precedence,
            and make no forbidden change.

        Returns
        -------
        number or ndarray

        Examples
        --------
        >>> wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6]).evaluate([[0, 1, 2], [1, 2, 0]])
        array([21,  5])
        """
        cost = self._jobs.arrays.evaluate(sequence)
        if cost is None:
            positions = as_positions_in(self._jobs.index, "sequence", sequence)
            cost = self._jobs.arrays.evaluate(as_positions("sequence", positions, len(self)))
        if cost is None:  # it is not allowed, or a huge setup takes its cost out of range
            sequences = self._jobs.check_sequences("sequence", sequence)
            costs = map(self._jobs.arrays.cost, np.atleast_2d(sequences))
            cost = np.array([*map(self._jobs.checked_cost, costs)], float)
            return cost if sequences.ndim == 2 else cost.item()
        return cost

    def improve(self, sequence: ArrayLike) -> NDArray[np.int64]:
        """Descend until no single swap or insertion lowers the cost.

        Parameters
        ----------
        sequence : array_like
            A permutation of 0 to n - 1, or a 2-D array of them, as for `evaluate`. It is not
            changed.

        Returns
        -------
        ndarray
            The improved sequence or sequences, in the same shape.

        Examples
        --------
        >>> wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6]).improve([0, 1, 2])
        array([1, 2, 0])
        """
        sequences = self._jobs.check_sequences("sequence", sequence)
        return unpack(self._jobs.arrays.improve(sequences)).reshape(sequences.shape)

    def solve(
        self,
        *,
        method: str | Method = "memetic",
        time_limit: float | None = None,
        max_generations: int | None = None,
        target: float | None = None,
        initial: ArrayLike | None = None,
        seed: Seed = 0,
        workers: int = 1,
        callback: Callable[[Progress], object] | None = None,
        progress: bool = False,
        prove: bool = False,
        memory_limit: float = MEMORY_LIMIT,
    ) -> Result:
        """Find the best order. The options are those of `wttga.solve`."""
        began = perf_counter()
        # fmt: off
        options = Options(
            method, time_limit, max_generations, target, initial, seed, workers, callback,
            progress, prove, memory_limit,
        )
        # fmt: on
        return result_of(self, run(make_runner(self._jobs, options), began, Progress))

    def __repr__(self) -> str:
        shop = self._jobs.shop
        used = [
            name for name in ("release", "setup", "precedence") if shop and name in shop.keywords()
        ]
        extra = f", with {', '.join(used)}" if used else ""
        return f"<Problem of {len(self)} jobs, start={self.start}{extra}>"

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return with_constraints(Problem, self), (self.p, self.w, self.d, self.start)
