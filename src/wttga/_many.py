"""Solve many problems in one call."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile
from time import perf_counter
from typing import TYPE_CHECKING, Any, Unpack

from wttga._annotations import SearchKeywords
from wttga._core import advance_together
from wttga._driver.batches import Batch, ChunkOutcome
from wttga._driver.options import Options
from wttga._driver.policy import first_pause
from wttga._driver.run import run
from wttga._driver.runner import Runner
from wttga._driver.thresholds import SHARED_SLICE
from wttga._driver.watch import progress_bar
from wttga._input.checks import worker_count
from wttga._input.problem_data import jobs_of
from wttga._input.sizes import limited_list
from wttga._problem import Problem, results_at_once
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
            batch.spread(executor, checked)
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
    found: list[Result | None] = []
    try:
        found = results_at_once(tuple(chunk), options, perf_counter())
        if not all(found):
            _search(chunk, options, cancelled, found)
    except (Exception, KeyboardInterrupt) as error:
        return [*takewhile(bool, found)], error
    return [*takewhile(bool, found)], None


def _search(
    chunk: list[Any],
    options: Options,
    cancelled: Callable[[], bool] | None,
    found: list[Result | None],
) -> None:
    """Fill the gaps in `found`. The searches share one release of the GIL for their first slice."""
    began = perf_counter()
    opened: list[tuple[int, Problem, Runner]] = []
    failure = None
    try:
        for place in [place for place, result in enumerate(found) if result is None]:
            problem = _as_problem(chunk[place])
            opened.append((place, problem, Runner(jobs_of(problem), options)))
    except Exception as error:
        failure = error  # The problems before it are still solved.
    if opened and options.callback is None and options.time_limit == float("inf"):
        searches = [runner.search for _, _, runner in opened]
        advance_together(searches, SHARED_SLICE, first_pause(options))
    shared_time = (perf_counter() - began) / max(len(opened), 1)
    for place, problem, runner in opened:
        outcome = run(runner, perf_counter() - shared_time, Progress, cancelled)
        if cancelled is not None and cancelled():
            return
        found[place] = result_of(problem, outcome)
    if failure is not None:
        raise failure


def _as_problem(item: Any) -> Problem:
    if isinstance(item, Problem):
        return item
    if isinstance(item, tuple | list) and len(item) in (3, 4):
        return Problem(*item)
    raise TypeError(f"expected a Problem or a tuple (p, w, d), not a {type(item).__name__}")
