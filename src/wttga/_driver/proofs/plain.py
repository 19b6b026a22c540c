"""A plain problem is proved by endings, paths or subsets, on the jobs that are in doubt."""

from __future__ import annotations

import math

import numpy as np

from wttga._core import MOST_JOBS
from wttga._driver.proofs.attempt import TOO_FINE, Attempt
from wttga._driver.proofs.units import Kernel, Restated, find_kernel, in_common_unit
from wttga._driver.thresholds import (
    FEW_NODES,
    FIRST_TRY,
    LAST_TRY,
    MOST_NODES,
    MOST_PLAIN_JOBS,
    MOST_REDUCED_JOBS,
    MOST_TICKS,
    NODE_WORK,
    work_of_endings,
    work_of_subsets,
)
from wttga._input.jobs import Jobs

_ENDED = ("optimal", "stopped", TOO_FINE)


class PlainAttempt(Attempt):
    bounding_way = "prices"

    @staticmethod
    def most_jobs(jobs: Jobs) -> int:
        return MOST_PLAIN_JOBS

    @classmethod
    def obstacle(cls, jobs: Jobs) -> str:
        return "the horizon is too long, or the numbers too large, for a proof"

    @staticmethod
    def is_worth_a_try(jobs: Jobs, contested: int, work: int) -> bool:
        return _suits_endings(contested, work)

    def prove(self) -> str:
        if len(self.problem) > MOST_REDUCED_JOBS:
            return "optimal" if self.bound() == "optimal" else "too_large"
        reason = self._on_the_grid()
        if reason == TOO_FINE and len(self.problem) <= MOST_JOBS["labels"]:
            return self._run("labels", None, Restated(self.problem), self.budget)
        return reason

    def _on_the_grid(self) -> str:
        kernel = find_kernel(self.problem)
        n, first_try = len(kernel.jobs), min(self.budget // 4 * 3, FIRST_TRY)
        if _suits_endings(n, FIRST_TRY):
            # Narrowed endings find better schedules, which only paths can do without.
            has_paths = self.problem.is_integer and n * float(self.problem.p.sum()) < FEW_NODES
            way = "few endings" if has_paths and self.budget > LAST_TRY else "endings"
            if (reason := self.on_kernel(kernel, way, first_try)) in _ENDED:
                return reason
        else:
            first_try = 0
        if (obstacle := self.by_paths(kernel)) in _ENDED or self.budget <= first_try:
            return obstacle
        few = n <= MOST_JOBS["subsets"] and 8 * 2**n < self.memory_limit
        few = few and work_of_subsets(n) < self.budget
        reason = self.on_kernel(kernel, "subsets" if few else "endings", min(self.budget, LAST_TRY))
        return obstacle if reason == "unfinished" else reason

    def by_paths(self, kernel: Kernel) -> str:
        n = len(kernel.jobs)
        if n > min(MOST_PLAIN_JOBS, math.sqrt(self.budget / NODE_WORK)):
            return "too_large"
        if (whole := in_common_unit(kernel)) is None:
            return "no_common_unit"
        ticks = int(whole.problem.p.sum() // np.gcd.reduce(whole.problem.p))
        if ticks > min(MOST_TICKS, min(MOST_NODES, self.budget / NODE_WORK) / n):
            return "too_large"
        return self._run("paths", kernel, whole, self.budget)

    def on_kernel(self, kernel: Kernel, way: str, budget: int) -> str:
        if len(kernel.jobs) == 0:
            return self._conclude(kernel.restated.fixed_cost, kernel.widen(kernel.jobs))
        return self._run(way, kernel, kernel.restated, budget)


def _suits_endings(n: int, work: int) -> bool:
    return n <= MOST_JOBS["endings"] and work_of_endings(n) < work
