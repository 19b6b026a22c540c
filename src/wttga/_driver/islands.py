"""Several searches on threads, which exchange their best at points fixed by work done."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from time import perf_counter

from wttga._driver.options import Options
from wttga._driver.runner import RECORD, Runner
from wttga._driver.thresholds import FIRST_EPOCH, LONGEST_EPOCH, SLICE
from wttga._driver.work_stealing import WorkStealing
from wttga._input.jobs import Jobs


class Islands(Runner):
    """The calling thread works too. The first island holds the best after each exchange."""

    def __init__(self, jobs: Jobs, options: Options) -> None:
        super().__init__(jobs, options)
        count = options.workers
        self.searches += map(self.make_search, range(1, count))
        self.shares = [(options.max_generations + k) // count for k in reversed(range(count))]
        self.records = bytearray()
        self.epoch = self.epoch_end = FIRST_EPOCH
        self.closing = False
        self.threads = ThreadPoolExecutor(count - 1, thread_name_prefix="wttga-island")

    def step(self, deadline: float, limit: int) -> None:
        """Go to the next exchange, which may lie past `limit`."""
        stealing, count = WorkStealing(len(self.searches)), len(self.searches)
        others = [self.threads.submit(self._run, k, stealing, deadline) for k in range(1, count)]
        self._run(0, stealing, deadline)
        for other in others:
            other.result()
        if all(self._has_paused(k) for k in range(len(self.searches))):
            self._gather()
            for search in self.searches[1:]:
                search.learn_from(self.search)
            self.epoch = min(2 * self.epoch, LONGEST_EPOCH)
            self.epoch_end += self.epoch

    def close(self) -> None:
        self.closing = True
        self.threads.shutdown(cancel_futures=True)
        super().close()
        self._gather()

    @property
    def generation(self) -> int:
        counts = [search.generation for search in self.searches]
        return sum(counts) if min(counts) >= 0 else -1

    @property
    def is_over(self) -> bool:
        solved = self.search.best()[0] <= self.search.goal
        return solved or all(search.is_over for search in self.searches)

    def best(self) -> tuple[int | float, bytes]:
        bests = [search.best() for search in self.searches if search.has_begun]
        return min(bests, key=lambda best: best[0])

    def summary(self) -> tuple[float, float]:
        means, worsts = zip(*(s.summary() for s in self.searches if s.has_begun), strict=True)
        return min(sum(means) / len(means), max(worsts)), max(worsts)

    def _has_paused(self, island: int) -> bool:
        search = self.searches[island]
        return (
            search.work >= self.epoch_end
            or search.generation >= self.shares[island]
            or (search.is_over and search.work > 0)
        )

    def _run(self, thread: int, stealing: WorkStealing, deadline: float) -> None:
        # The first island always takes one slice, so that there is a schedule to return.
        island = thread if thread == 0 or not self._must_stop(deadline) else None
        while island is not None:
            search = self.searches[island]
            search.advance(min(search.work + SLICE, self.epoch_end), self.shares[island])
            if self._must_stop(deadline):
                return
            island = stealing.next_island(thread, search.is_over or self._has_paused(island))

    def _must_stop(self, deadline: float) -> bool:
        return self.closing or perf_counter() >= deadline

    def _gather(self) -> None:
        """Give the first island the others' best, and add one row to the history for all."""
        extinction = False
        for search in self.searches:
            self.search.learn_from(search)
            extinction |= any(row[4] for row in RECORD.iter_unpack(bytes(search.records)))
            search.records.clear()
        last = RECORD.unpack_from(self.records, -RECORD.size) if self.records else (-1,)
        if self.generation > last[0]:
            self.records += RECORD.pack(
                self.generation, self.best()[0], *self.summary(), extinction
            )
