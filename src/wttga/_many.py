"""Solve many problems, on threads or on any executor."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from time import perf_counter
from typing import TYPE_CHECKING, Any

from wttga._bindings.search import advance_together
from wttga._driver.options import Options
from wttga._driver.run import run
from wttga._driver.runner import Runner
from wttga._driver.watch import progress_bar
from wttga._input.checks import worker_count
from wttga._problem import Problem
from wttga._result import Interrupted, Result

if TYPE_CHECKING:
    from concurrent.futures import Executor

_CHUNK_SIZE = 100
_CHUNK_LOAD = 100 * 20**2  # the sum of n², which follows the time that a chunk takes
_SHARED_WORK = 150_000  # for each problem; a chunk's total must not keep Ctrl-C waiting
_PENDING_CHUNKS = 1024

# The results of a chunk's first problems, and the error of the next one, if any.
Outcome = tuple[list[Result], BaseException | None]


def solve_many(
    problems: Iterable[Any], *, workers: int = 1, executor: Executor | None = None, **options: Any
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
        raise TypeError(f"solve_many() has no option {name!r}; a start belongs in each Problem")
    checked = Options(**options)
    shows_progress, checked.progress = checked.progress, False
    batch = _Batch(list(problems))
    bar = progress_bar(total=len(batch.items), unit="problem") if shows_progress else None
    batch.on_finished = bar.update if bar is not None else None
    try:
        if executor is not None:
            batch.spread(executor, checked, None)
        elif workers > 1:
            batch.spread_on_threads(workers, checked)
        else:
            for first, chunk in batch.chunks(1):
                batch.keep(first, solve_chunk(chunk, checked))
    except BaseException as error:
        error.results = batch.results  # type: ignore[attr-defined]
        raise
    finally:
        if bar is not None:
            bar.close()
    return batch.results


def solve_chunk(
    chunk: list[Any], options: Options, cancelled: Callable[[], bool] | None = None
) -> Outcome:
    """What a worker runs. An error is returned, so that the results before it survive."""
    runners: list[Runner] = []
    results: list[Result] = []
    failure = None
    began = perf_counter()
    try:
        try:
            for item in chunk:
                runners.append(Runner(_as_problem(item), options))
        except Exception as error:
            failure = error
        if options.callback is None and options.time_limit == float("inf"):
            advance_together([r.search for r in runners], _SHARED_WORK, options.max_generations)
        shared_time = (perf_counter() - began) / len(chunk)
        for runner in runners:
            result = run(runner, perf_counter() - shared_time, cancelled)
            if cancelled is not None and cancelled():
                return results, None
            results.append(result)
    except (Exception, KeyboardInterrupt) as error:
        return results, error
    return results, failure


class _Batch:
    def __init__(self, items: list[Any]) -> None:
        self.items = items
        self.results: list[Any] = [None] * len(items)
        self.on_finished: Callable[[int], object] | None = None

    def chunks(self, least_count: int) -> Iterator[tuple[int, list[Any]]]:
        """Group small problems, while leaving enough chunks to go round."""
        most = min(_CHUNK_SIZE, len(self.items) // least_count)
        first = load = 0
        for stop, item in enumerate(self.items, 1):
            load += _job_count(item) ** 2
            if load >= _CHUNK_LOAD or stop - first >= most or stop == len(self.items):
                yield first, self.items[first:stop]
                first, load = stop, 0

    def store(self, first: int, results: list[Result]) -> None:
        self.results[first : first + len(results)] = results

    def keep(self, first: int, outcome: Outcome) -> None:
        results, error = outcome
        self.store(first, results)
        if self.on_finished is not None:
            self.on_finished(len(results))
        if error is not None:
            raise error if isinstance(error, Interrupted) else _blamed(error, first + len(results))

    def spread_on_threads(self, workers: int, options: Options) -> None:
        import threading
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(workers, thread_name_prefix="wttga-batch") as threads:
            self.spread(threads, options, threading.Event())

    def spread(self, executor: Executor, options: Options, stop: Any) -> None:
        """`stop` is an Event for our own threads; others' running tasks cannot be stopped."""
        from queue import Empty, SimpleQueue

        chunks = self.chunks(32)
        pending: dict[Any, int] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        try:
            while True:
                for first, chunk in islice(chunks, _PENDING_CHUNKS - len(pending)):
                    task = executor.submit(solve_chunk, chunk, options, stop and stop.is_set)
                    pending[task] = first
                    task.add_done_callback(finished.put)
                if not pending:
                    return
                with suppress(Empty):
                    task = finished.get(timeout=0.05)  # the timeout lets Ctrl-C through
                    self.keep(pending.pop(task), _outcome(task))
        finally:
            if stop is not None:
                stop.set()
            for task in [task for task in pending if not task.cancel()]:
                if stop is not None or task.done():
                    self.store(pending[task], _outcome(task)[0])


def _outcome(task: Any) -> Outcome:
    try:
        outcome: Outcome = task.result()
    except Exception as error:  # the executor's own: a lost worker, or a failure to pickle
        return [], error
    return outcome


def _blamed(error: BaseException, index: int) -> BaseException:
    error.problem_index = index  # type: ignore[attr-defined]
    if type(error) in (ValueError, TypeError) and len(error.args) == 1:
        error.args = (f"problem {index}: {error}",)
    else:
        error.add_note(f"in problem {index}")
    return error


def _as_problem(item: Any) -> Problem:
    if isinstance(item, Problem):
        return item
    if isinstance(item, tuple | list) and len(item) in (3, 4):
        return Problem(*item)
    raise TypeError(f"expected a Problem or a tuple (p, w, d), not a {type(item).__name__}")


def _job_count(item: Any) -> int:
    try:
        return len(item if isinstance(item, Problem) else item[0])
    except (TypeError, LookupError, OverflowError):
        return 0  # its error is reported when it is solved
