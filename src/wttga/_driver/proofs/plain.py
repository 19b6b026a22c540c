"""A plain problem's unfixed jobs are proved by the backward, sublimation or subset DP."""

from __future__ import annotations

import math

import numpy as np

from wttga._core import MOST_JOBS
from wttga._driver.proofs.attempt import TOO_FINE, Attempt
from wttga._driver.proofs.units import ReducedInstance, Restated, in_common_unit, reduce_instance
from wttga._driver.thresholds import (
    FEW_NODES,
    FIRST_NODE_WORK,
    FIRST_TRY,
    LAST_TRY,
    MOST_NODES,
    MOST_PLAIN_JOBS,
    MOST_REDUCED_JOBS,
    MOST_TICKS,
    NODE_WORK,
    work_of_backward_dp,
    work_of_subsets,
)
from wttga._input.jobs import Jobs

_ENDED = ("optimal", "stopped", TOO_FINE)


class PlainAttempt(Attempt):
    bounding_way = "multipliers"

    @staticmethod
    def most_jobs(jobs: Jobs) -> int:
        return MOST_PLAIN_JOBS

    @classmethod
    def obstacle(cls, jobs: Jobs) -> str:
        return "the horizon is too long, or the numbers too large, for a proof"

    @staticmethod
    def is_worth_a_try(jobs: Jobs, unfixed: int, work: int) -> bool:
        return _suits_backward_dp(unfixed, work)

    @staticmethod
    def finds_its_own_optimum(jobs: Jobs) -> bool:
        return jobs.is_integer

    def prove(self) -> str:
        if len(self.problem) > MOST_REDUCED_JOBS:
            return "optimal" if self.bound() == "optimal" else "too_large"
        reason = self._on_the_grid()
        if reason == TOO_FINE and len(self.problem) <= MOST_JOBS["labels"]:
            return self._run("labels", None, Restated(self.problem), self.budget)
        return reason

    def _on_the_grid(self) -> str:
        reduced = reduce_instance(self.problem)
        n, first_try = len(reduced.jobs), min(self.budget // 4 * 3, FIRST_TRY)
        if not _suits_backward_dp(n, FIRST_TRY):
            obstacle, first_try = self.by_sublimation(reduced), 0
        elif self._has_few_nodes(reduced):  # It runs the backward DP between its stages.
            obstacle = self.by_sublimation(reduced, FIRST_NODE_WORK)
            first_try = self.budget if obstacle == "unfinished" else 0
        elif (reason := self.on_reduced(reduced, "backward DP", first_try)) in _ENDED:
            return reason
        else:
            obstacle = self.by_sublimation(reduced)
        if obstacle in _ENDED or self.budget <= first_try:
            return obstacle
        few = n <= MOST_JOBS["subsets"] and 8 * 2**n < self.memory_limit
        few = few and work_of_subsets(n) < self.budget
        reason = self.on_reduced(
            reduced, "subsets" if few else "backward DP", min(self.budget, LAST_TRY)
        )
        return obstacle if reason == "unfinished" else reason

    def _has_few_nodes(self, reduced: ReducedInstance) -> bool:
        nodes = len(reduced.jobs) * float(reduced.restated.problem.p.sum())
        return self.problem.is_integer and 0 < nodes < min(FEW_NODES, self.budget / FIRST_NODE_WORK)

    def by_sublimation(self, reduced: ReducedInstance, node_work: int = NODE_WORK) -> str:
        n = len(reduced.jobs)
        if n > min(MOST_PLAIN_JOBS, math.sqrt(self.budget / node_work)):
            return "too_large"
        if (whole := in_common_unit(reduced)) is None:
            return "no_common_unit"
        ticks = int(whole.problem.p.sum() // np.gcd.reduce(whole.problem.p))
        if ticks > min(MOST_TICKS, min(MOST_NODES, self.budget / node_work) / n):
            return "too_large"
        return self._run("sublimation DP", reduced, whole, self.budget)

    def on_reduced(self, reduced: ReducedInstance, way: str, budget: int) -> str:
        if len(reduced.jobs) == 0:
            return self._conclude(reduced.restated.fixed_cost, reduced.widen(reduced.jobs))
        return self._run(way, reduced, reduced.restated, budget)


def _suits_backward_dp(n: int, work: int) -> bool:
    return n <= MOST_JOBS["backward DP"] and work_of_backward_dp(n) < work
