"""The one gate: whatever reaches C was checked here."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wttga._bindings.job_arrays import JobArrays
from wttga._driver.options import MEMORY_LIMIT, Options
from wttga._driver.run import make_runner, run
from wttga._input.checks import Seed, real_number, seed_number, whole_number
from wttga._input.columns import (
    EXACT_CURE,
    EXACT_LIMIT,
    MAX_JOBS,
    check_columns,
    check_start,
    describe_bad_value,
)
from wttga._input.sequences import as_positions, check_sequences, unpack

if TYPE_CHECKING:
    from wttga._methods import Method
    from wttga._result import Progress, Result


class Problem:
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

    __slots__ = ("_arrays", "_d", "_is_integer", "_p", "_start", "_w")

    def __init__(self, p: ArrayLike, w: ArrayLike | None, d: ArrayLike, start: float = 0) -> None:
        self._start = origin = check_start(start)
        self._p, self._w, self._d = times, weights, due = check_columns(p, w, d, origin)
        self._is_integer = (
            times.dtype.kind == weights.dtype.kind == due.dtype.kind == "i" and type(origin) is int
        )
        if self._is_integer and origin:  # shifted here, as a double cannot hold a time in ns
            due, origin = self._due_after_start(), 0
        try:
            self._arrays = JobArrays(times, weights, due, origin, self._is_integer)
        except ValueError:
            raise ValueError(describe_bad_value(times, weights, due)) from None
        except OverflowError:
            raise ValueError(self._describe_overflow()) from None

    @property
    def p(self) -> NDArray[Any]:
        """Processing times, as a read-only int64 or float64 array."""
        return self._p

    @property
    def w(self) -> NDArray[Any]:
        """Weights, likewise."""
        return self._w

    @property
    def d(self) -> NDArray[Any]:
        """Due dates, likewise. Among integers, an infinite one is ``2**63 - 1``."""
        return self._d

    @property
    def start(self) -> int | float:
        """When the machine is free."""
        return self._start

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
        cost = self._arrays.evaluate(sequence)
        if cost is None:
            cost = self._arrays.evaluate(as_positions("sequence", sequence, len(self)))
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
        return unpack(self._arrays.improve(sequences)).reshape(sequences.shape)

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
        return run(make_runner(self, options), began)

    def __len__(self) -> int:
        return len(self._p)

    def __repr__(self) -> str:
        return f"<Problem of {len(self)} jobs, start={self._start}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        columns = (self._p, self._w, self._d), (other._p, other._w, other._d)
        return self._start == other._start and all(map(np.array_equal, *columns))

    def __hash__(self) -> int:
        return hash((len(self), self._start, *self._p[:16].tolist()))

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return Problem, (self._p, self._w, self._d, self._start)

    def _due_after_start(self) -> NDArray[Any]:
        if not self._is_integer:
            return np.asarray(self._d - float(self._start))
        reach = 4 * EXACT_LIMIT  # farther off, a due date is never met or always
        return np.asarray(self._d.clip(self._start - reach, self._start + reach) - self._start)

    def _completion(self, sequence: NDArray[np.int64]) -> NDArray[Any]:
        times = np.empty(len(self) + 1, np.int64 if self._is_integer else np.float64)
        times[0], times[1:] = self._start, self._p[sequence]
        completion = np.empty_like(times[1:])
        completion[sequence] = times.cumsum()[1:]
        return completion

    def _describe_overflow(self) -> str:
        with np.errstate(all="ignore"):
            horizon = self._p.sum(dtype=float)
            worst = np.nan_to_num(self._w * (horizon + self._start - self._d).clip(0))
            job, total = worst.argmax(), worst.sum()
        cure = "keep times and weights below 1e150: use a larger unit"
        return (
            f"the numbers are too large: p adds up to {horizon:.3g} and a schedule could cost up "
            f"to {total:.3g}, most through job {job} (w={self._w[job]}, d={self._d[job]}); "
            f"{EXACT_CURE if self._is_integer else cure}"
        )


def solve(
    p: ArrayLike,
    w: ArrayLike | None,
    d: ArrayLike,
    *,
    start: float = 0,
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
    """Order jobs on one machine for the least total weighted tardiness.

    With no limit the method stops by its own rule, which counts work and not seconds,
    so the same call gives the same answer.

    Parameters
    ----------
    p, w, d, start
        Processing times, weights, due dates and when the machine is free; see `Problem`.
    method : {"memetic", "genetic", "binary"}, Memetic, Genetic or BinaryGenetic
    time_limit : float, optional
        In seconds, set-up included. The default method uses all of it.
    max_generations : int, optional
        For all workers together. The default method uses all of them.
    target : number, optional
        Stop at this cost or below.
    initial : array_like, optional
        One sequence or several to start from. The result is never worse than their best.
    seed : int, SeedSequence, Generator or None
        None draws a fresh seed, which ``Result.seed`` reports.
    workers : int
        How many threads search; -1 for every core that the process may use.
    callback : callable, optional
        Called with a `Progress` after each generation; a true return value stops the run.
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
    options = Options(
        method, time_limit, max_generations, target, initial, seed, workers, callback, progress,
        prove, memory_limit,
    )
    # fmt: on
    return run(make_runner(Problem(p, w, d, start), options), began)


def evaluate(
    p: ArrayLike, w: ArrayLike | None, d: ArrayLike, sequence: ArrayLike, *, start: float = 0
) -> Any:
    """Compute the total weighted tardiness of one sequence, or of each row of a batch.

    For repeated calls, make a `Problem` once and use its `evaluate`.

    Parameters
    ----------
    p, w, d, start
        As in `Problem`.
    sequence : array_like
        A permutation of 0 to n - 1, or a 2-D array of them.

    Returns
    -------
    number or ndarray

    Examples
    --------
    >>> wttga.evaluate([4, 2, 3], [1, 5, 2], [4, 3, 6], [0, 1, 2])
    21
    """
    return Problem(p, w, d, start).evaluate(sequence)


def lower_bound(
    p: ArrayLike,
    w: ArrayLike | None,
    d: ArrayLike,
    *,
    start: float = 0,
    time_limit: float | None = None,
    memory_limit: float = MEMORY_LIMIT,
) -> int | float:
    """Compute a cost that no schedule beats: the optimum itself, if the proof completes.

    Parameters
    ----------
    p, w, d, start, time_limit, memory_limit
        As in `solve`.

    Returns
    -------
    number

    Examples
    --------
    >>> problem = wttga.generate(30)
    >>> wttga.lower_bound(problem.p, problem.w, problem.d) == problem.solve().cost
    True
    """
    from wttga._driver.prove import MAX_PROOF_JOBS

    began = perf_counter()
    problem = Problem(p, w, d, start)
    options = Options(
        time_limit=time_limit,
        max_generations=0 if len(problem) > MAX_PROOF_JOBS else None,  # no use for a schedule
        prove=True,
        memory_limit=memory_limit,
    )
    return run(make_runner(problem, options), began).lower_bound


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
