"""Let a fast thread take over the island that lags, so that all end an epoch together.

Cores differ: some are efficiency cores, and some share their time. Which thread advances a search
changes nothing about its course.
"""

from __future__ import annotations

import math
from threading import Condition

_LEAD = 6  # A thread must lead by so many slices, as stealing idles one for about half of one.
_PATIENCE = 0.005  # An offer is taken back after so many seconds.


class WorkStealing:
    """This shares the islands out for one epoch. Thread k begins with island k."""

    def __init__(self, count: int) -> None:
        self.changed = Condition()
        self.island = list(range(count))  # This has each thread's island.
        self.by_thread = [0] * count  # Each thread has done so many slices.
        # Each island has had so many, or infinity once it has paused.
        self.by_island: list[float] = [0] * count
        self.offers: dict[int, int] = {}  # This has for a thread the one that waits for its island.

    def next_island(self, thread: int, has_paused: bool) -> int | None:
        """Return the island to advance after a slice, or None if this thread has no more to do."""
        with self.changed:
            self.by_thread[thread] += 1
            self.by_island[self.island[thread]] += math.inf if has_paused else 1
            if (waiting := self.offers.pop(thread, None)) is not None:
                island = self.island
                island[thread], island[waiting] = island[waiting], island[thread]
                self.changed.notify_all()
            elif not has_paused and (slow := self._laggard(thread)) is not None:
                self.offers[slow] = thread
                if not self.changed.wait_for(lambda: self.offers.get(slow) != thread, _PATIENCE):
                    del self.offers[slow]
            return None if self._progress(thread) == math.inf else self.island[thread]

    def _progress(self, thread: int) -> float:
        return self.by_island[self.island[thread]]

    def _laggard(self, thread: int) -> int | None:
        slow = min(range(len(self.island)), key=self._progress)
        is_far_behind = self._progress(slow) + _LEAD <= self._progress(thread)
        is_free = slow not in self.offers and slow not in self.offers.values()
        is_slower = self.by_thread[slow] < self.by_thread[thread]
        return slow if is_far_behind and is_free and is_slower else None
