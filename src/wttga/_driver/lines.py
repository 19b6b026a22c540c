"""On long lines with setups, the search of one machine orders each line after each generation."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from wttga._bindings.search import Search
from wttga._driver.work import UNLIMITED
from wttga._input.features import SETUPS
from wttga._input.jobs import Jobs
from wttga._input.machines import one_machine
from wttga._input.solutions import as_plans, lines_of, settled

_LONG_LINE = 200  # jobs; on shorter ones, the plan's own search does as well
_OWN_SHARE = 2 / 3  # of the allowance; the lines have the rest


def has_long_lines(jobs: Jobs) -> bool:
    if not jobs.features & SETUPS or jobs.arrays.barrier is not None:
        return False
    families = [one.family.max() + 1 for one in jobs.machines.distinct_setups]
    return bool(len(jobs) / jobs.machine_count >= max(_LONG_LINE, 3 * max(families)))


class SearchByLines(Search):
    """A turn of the lines takes half as much work as the generation before it."""

    def __new__(
        cls, jobs: Jobs, settings: dict[str, Any], seed: int, stream: int, target: float
    ) -> Self:
        own = settings | {"effort": _OWN_SHARE * settings["effort"]}
        return super().__new__(cls, jobs.arrays, "memetic", own, seed, stream, target)

    def __init__(
        self, jobs: Jobs, settings: dict[str, Any], seed: int, stream: int, target: float
    ) -> None:
        self.jobs = jobs
        self.line_settings = settings | {"population_size": 1, "kicks": settings["kicks"] / 2}
        self.seed, self.stream = seed, stream
        self.lines: list[NDArray[np.int64]] = []  # empty between turns
        self.line_search: Search | None = None
        self.machine = self.work_on_lines = self.turn_generation = self.work_before_turn = 0
        self.is_last_turn = False

    def advance(self, work_limit: int, generation_limit: int) -> None:
        while self.work < work_limit and not self.is_over:
            if self.lines:
                self._advance_line(work_limit)
            elif self.generation >= generation_limit:
                return
            elif self.generation > self.turn_generation or super().is_over:
                self._begin_turn()
            else:
                next_generation = min(self.turn_generation + 1, generation_limit)
                super().advance(work_limit - self.work_on_lines, next_generation)

    @property
    def work(self) -> int:
        return super().work + self.work_on_lines

    @property
    def is_over(self) -> bool:
        return self.is_solved or (self.is_last_turn and not self.lines)

    def _begin_turn(self) -> None:
        n, plan = len(self.jobs), np.frombuffer(self.best()[1], np.int64)
        self.homes = settled(self.jobs, plan[:n], plan[n:])
        self.lines, self.machine = lines_of(plan[:n], self.homes, self.jobs.machine_count), 0
        self.turn_generation, self.is_last_turn = self.generation, super().is_over
        self.work_a_job = (super().work - self.work_before_turn) // (2 * n)
        self.work_before_turn = super().work

    def _advance_line(self, work_limit: int) -> None:
        own = self.lines[self.machine]
        if len(own) > 1:
            search = self.line_search = self.line_search or self._search_for(own)
            before = search.work
            search.advance(before + work_limit - self.work, UNLIMITED)
            self.work_on_lines += search.work - before
            if not search.is_over:
                return
            self.lines[self.machine] = own[np.frombuffer(search.best()[1], np.int64)]
            self.prefer(as_plans(self.jobs, np.concatenate(self.lines), self.homes))
        self.line_search, self.machine = None, self.machine + 1
        if self.machine == len(self.lines):
            self.lines = []

    def _search_for(self, own: NDArray[np.int64]) -> Search:
        jobs, k, machines = self.jobs, self.machine, self.jobs.machines
        times = machines.times[own] if machines.times.ndim == 1 else machines.times[own, k]
        p = (times / machines.speeds[k]).astype(np.int64 if jobs.is_integer else float)
        start, setups = machines.starts[k], machines.setups[k]
        machine = one_machine(p, start, setups and setups.only(own, None))
        side = jobs.side.only(own, start)
        arrays = Jobs(p, jobs.w[own], jobs.d[own], start, machine, side).arrays
        seed = self.seed ^ self.work_before_turn
        search = Search(arrays, "memetic", self.line_settings, seed, self.stream, -math.inf)
        search.allow(self.work_a_job * len(own))
        search.start_from(np.arange(len(own)))
        return search
