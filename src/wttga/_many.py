"""Solve many problems in one call."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from time import perf_counter
from typing import TYPE_CHECKING, Any, Unpack

from wttga._annotations import SearchKeywords
from wttga._core import advance_together, solve_at_once
from wttga._driver.batches import Batch, ChunkOutcome
from wttga._driver.options import Options
from wttga._driver.policy import first_pause
from wttga._driver.run import Outcome, run
from wttga._driver.runner import Runner
from wttga._driver.thresholds import SHARED_SLICE
from wttga._driver.watch import progress_bar
from wttga._input.checks import worker_count
from wttga._input.problem_data import jobs_of
from wttga._input.sizes import limited_list
from wttga._problem import Problem
from wttga._result import Progress, Result, result_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_PROBLEMS = 10_000_000  # A generator that gives more is taken to be endless.


def solve_many(
    problems: Iterable[Problem | Sequence[Any]],
    *,
    workers: int = 1,
    executor: Executor | None = None,
    **options: Unpack[SearchKeywords],
) -> list[Result]:
    """Solve each problem as `solve` would alone, with the same options and seed.

    Parameters
    ----------
    problems : iterable
        Of `Problem` objects, or of tuples ``(p, w, d)`` or ``(p, w, d, start)``.
    workers : int
        How many threads share the problems; -1 for every core that the process may use.
    executor : concurrent.futures.Executor, optional
        Runs the work in place of our threads. It is left open.
    **options
        Those of `Problem.solve`, for each problem. ``progress=True`` shows one bar for all.

    Returns
    -------
    list of Result
        In input order.

    Notes
    -----
    An error or Ctrl-C cancels the rest. The exception's ``results`` holds the finished
    results, with None for the others, and an error's ``problem_index`` names its problem.

    Examples
    --------
    >>> problems = [([4, 2, 3], [1, 5, 2], [4, 3, 6]), ([1, 2], None, 1)]
    >>> [result.cost for result in wttga.solve_many(problems, workers=2)]
    [5, 2]
    """
    workers = worker_count(workers)
    if executor is not None and (workers != 1 or not hasattr(executor, "submit")):
        raise ValueError("pass either workers, or a concurrent.futures executor that has its own")
    for name in options.keys() - inspect.signature(Options).parameters.keys():
        raise TypeError(
            f"solve_many() has no option {name!r}; a start or a constraint belongs in each Problem"
        )
    checked = Options(**options)
    shows_progress, checked.progress = checked.progress, False
    most = len(problems) if isinstance(problems, list | tuple) else _MOST_PROBLEMS
    batch = Batch(limited_list("problems", problems, most, "pass them in parts"), solve_chunk)
    bar = progress_bar(total=len(batch.items), unit="problem") if shows_progress else None
    batch.on_finished = bar.update if bar is not None else None
    try:
        if executor is not None:
            batch.spread(executor, checked, None)
        elif workers > 1:
            batch.spread_on_threads(workers, checked)
        else:
            batch.solve_here(checked)
    except BaseException as error:
        error.results = batch.results  # type: ignore[attr-defined]
        raise
    finally:
        if bar is not None:
            bar.close()
    return batch.results


def solve_chunk(
    chunk: list[Any], options: Options, cancelled: Callable[[], bool] | None
) -> ChunkOutcome:
    """A worker runs this. An error is returned, so that the results before it survive."""
    problems: list[Problem] = []
    results: list[Result] = []
    failure = None
    began = perf_counter()
    try:
        try:
            problems.extend(map(_as_problem, chunk))
        except Exception as error:
            failure = error
        openings: list[Outcome | Runner] = []
        try:
            _open(problems, options, openings)
        except Exception as error:
            failure = error
        shared_time = (perf_counter() - began) / len(chunk)
        for problem, opening in zip(problems, openings, strict=False):
            if isinstance(opening, Runner):
                opening = run(opening, perf_counter() - shared_time, Progress, cancelled)
                if cancelled is not None and cancelled():
                    return results, None
            else:
                opening["runtime"] = shared_time
            results.append(result_of(problem, opening))
    except (Exception, KeyboardInterrupt) as error:
        return results, error
    return results, failure


def _open(problems: list[Problem], options: Options, openings: list[Outcome | Runner]) -> None:
    """Add each problem's outcome, or else its runner. They share two releases of the GIL."""
    all_jobs = [*map(jobs_of, problems)]
    outcomes: list[Outcome | None] = [None] * len(problems)
    if options.at_once is not None:
        arrays = tuple([jobs.arrays for jobs in all_jobs])
        outcomes = solve_at_once(arrays, options.at_once, options.seed)
    for jobs, outcome in zip(all_jobs, outcomes, strict=True):
        openings.append(outcome or Runner(jobs, options))
    searches = [opening.search for opening in openings if isinstance(opening, Runner)]
    if searches and options.callback is None and options.time_limit == float("inf"):
        advance_together(searches, SHARED_SLICE, first_pause(options))


def _as_problem(item: Any) -> Problem:
    if isinstance(item, Problem):
        return item
    if isinstance(item, tuple | list) and len(item) in (3, 4):
        return Problem(*item)
    raise TypeError(f"expected a Problem or a tuple (p, w, d), not a {type(item).__name__}")
