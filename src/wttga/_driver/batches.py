"""Many problems in chunks, on threads or on any executor."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, Any

from wttga._driver.options import Options
from wttga._input.columns import TooLargeError
from wttga._input.problem_data import ProblemData

if TYPE_CHECKING:
    from concurrent.futures import Executor

_CHUNK_SIZE = 250
# A chunk's sum of n², which follows the time that it takes, stays near this.
_CHUNK_LOAD = 100 * 20**2
_PENDING_CHUNKS = 1024
_CTRL_C_DELAY = 0.05  # A wait ends after so many seconds, which lets Ctrl-C through.

# This has the results of a chunk's first problems, and the error of the next one, if any.
ChunkOutcome = tuple[list[Any], BaseException | None]
# Takes the chunk, the options, and what tells it to give up. An executor may have to pickle it.
SolveChunk = Callable[[list[Any], Options, Callable[[], bool] | None], ChunkOutcome]


class Batch:
    def __init__(self, items: list[Any], solve_chunk: SolveChunk) -> None:
        self.solve_chunk = solve_chunk
        self.items = items
        self.results: list[Any] = [None] * len(items)
        self.on_finished: Callable[[int], object] | None = None

    def chunks(self, least_count: int) -> Iterator[tuple[int, list[Any]]]:
        """Group small problems, while leaving enough chunks to go round."""
        most = min(_CHUNK_SIZE, len(self.items) // least_count)
        first = load = 0
        for stop, item in enumerate(self.items, 1):
            try:
                count = len(item if isinstance(item, ProblemData) else item[0])
            except (TypeError, LookupError, OverflowError):
                count = 0  # Its error is reported when it is solved.
            load += count * count
            if load >= _CHUNK_LOAD or stop - first >= most or stop == len(self.items):
                yield first, self.items[first:stop]
                first, load = stop, 0

    def store(self, first: int, results: list[Any]) -> None:
        self.results[first : first + len(results)] = results

    def keep(self, first: int, outcome: ChunkOutcome) -> None:
        results, error = outcome
        self.store(first, results)
        if self.on_finished is not None:
            self.on_finished(len(results))
        if error is not None:
            raise _blamed(error, first + len(results)) if isinstance(error, Exception) else error

    def solve_here(self, options: Options) -> None:
        for first, chunk in self.chunks(1):
            self.keep(first, self.solve_chunk(chunk, options, None))

    def spread_on_threads(self, workers: int, options: Options) -> None:
        """Each thread fetches its own chunks, as a third would compete for the GIL."""
        import threading
        from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

        chunks, lock, stop = self.chunks(32), threading.Lock(), threading.Event()

        def work() -> None:
            while not stop.is_set():
                with lock:
                    first, chunk = next(chunks, (0, []))
                if not chunk:
                    return
                outcome = self.solve_chunk(chunk, options, stop.is_set)
                with lock:
                    self.keep(first, outcome)

        with ThreadPoolExecutor(workers, thread_name_prefix="wttga-batch") as threads:
            try:
                pending = {threads.submit(work) for _ in self.items[:workers]}
                while pending:
                    finished, pending = wait(pending, _CTRL_C_DELAY, FIRST_EXCEPTION)
                    for task in finished:
                        task.result()
            finally:
                stop.set()

    def spread(self, executor: Executor, options: Options) -> None:
        """Tasks that are running on the caller's executor cannot be stopped."""
        from queue import Empty, SimpleQueue

        chunks = self.chunks(32)
        pending: dict[Any, int] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        try:
            while True:
                for first, chunk in islice(chunks, _PENDING_CHUNKS - len(pending)):
                    task = executor.submit(_call, self.solve_chunk, chunk, options, os.urandom(16))
                    pending[task] = first
                    task.add_done_callback(finished.put)
                if not pending:
                    return
                with suppress(Empty):
                    task = finished.get(timeout=_CTRL_C_DELAY)
                    self.keep(pending[task], _outcome(task))
                    del pending[task]  # Deleting it sooner would let Ctrl-C lose its results.
        finally:
            for task in [task for task in pending if not task.cancel() and task.done()]:
                self.store(pending[task], _outcome(task)[0])


def _call(
    solve_chunk: SolveChunk, chunk: list[Any], options: Options, token: bytes
) -> ChunkOutcome:
    """The token makes each call distinct, as Dask would reuse the future of a cancelled one."""
    return solve_chunk(chunk, options, None)


def _outcome(task: Any) -> ChunkOutcome:
    try:
        outcome: ChunkOutcome = task.result()
    except Exception as error:  # The executor has lost a worker, or failed to pickle.
        return [], error
    return outcome


def _blamed(error: BaseException, index: int) -> BaseException:
    error.problem_index = index  # type: ignore[attr-defined]
    if type(error) in (ValueError, TypeError, TooLargeError) and len(error.args) == 1:
        error.args = (f"problem {index}: {error}",)
    else:
        error.add_note(f"in problem {index}")
    return error
