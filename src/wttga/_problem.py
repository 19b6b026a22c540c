"""The problem as users hold it."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wttga._driver.options import MEMORY_LIMIT, Options
from wttga._driver.run import make_runner, run
from wttga._input.checks import Seed
from wttga._input.jobs import Jobs
from wttga._input.problem_data import ProblemData
from wttga._input.sequences import as_positions, check_sequences, unpack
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

    Examples
    --------
    >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> problem.evaluate([0, 1, 2]), problem.solve().cost
    (21, 5)
    """

    __slots__ = ()

    def __init__(self, p: ArrayLike, w: ArrayLike | None, d: ArrayLike, start: float = 0) -> None:
        self._jobs = Jobs(p, w, d, start)

    def evaluate(self, sequence: ArrayLike) -> Any:
        """Compute the total weighted tardiness of one sequence, or of each row of a batch.

        Parameters
        ----------
        sequence : array_like
            A permutation of 0 to n - 1, or a 2-D array of them.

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
            cost = self._jobs.arrays.evaluate(as_positions("sequence", sequence, len(self)))
        if cost is None:
            check_sequences("sequence", sequence, len(self))
            raise ValueError("sequence changed while it was being read; pass a copy")
        return cost

    def improve(self, sequence: ArrayLike) -> NDArray[np.int64]:
        """Descend until no single swap or insertion lowers the cost.

        Parameters
        ----------
        sequence : array_like
            A permutation of 0 to n - 1, or a 2-D array of them. It is not changed.

        Returns
        -------
        ndarray
            The improved sequence or sequences, in the same shape.

        Examples
        --------
        >>> wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6]).improve([0, 1, 2])
        array([1, 2, 0])
        """
        sequences = check_sequences("sequence", sequence, len(self))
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
        return f"<Problem of {len(self)} jobs, start={self.start}>"

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return Problem, (self.p, self.w, self.d, self.start)
