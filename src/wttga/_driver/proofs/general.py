"""A problem that is not plain is proved by labels, or where it can be by the sublimation DP."""

from __future__ import annotations

import numpy as np

from wttga._core import FEATURES_FOR_SUBLIMATION, labels_reach, labels_work
from wttga._driver.proofs.attempt import Attempt
from wttga._driver.proofs.units import Restated
from wttga._driver.thresholds import (
    ANY_COST_BOUND_WORK,
    ANY_COST_NODE_WORK,
    MOST_NODES,
    MOST_PLAIN_JOBS,
    MOST_TICKS,
    PENALTY_EFFORT,
    QUICK_PROOF,
    SURE_JOBS,
    SURE_WAITING_JOBS,
    UNLIMITED,
)
from wttga._input.features import EARLINESS
from wttga._input.jobs import Jobs


class GeneralAttempt(Attempt):
    bounding_way = "relaxations"

    @staticmethod
    def most_jobs(jobs: Jobs) -> int:
        if _nodes(jobs.simplest()):
            return MOST_PLAIN_JOBS
        return labels_reach(jobs.arrays)

    @classmethod
    def obstacle(cls, jobs: Jobs) -> str:
        if _nodes(jobs.simplest()):
            return "the numbers are too large for a proof"
        cause = "side constraints or other costs" if jobs.machine_count == 1 else "several machines"
        return f"with {cause}, proofs end at {cls.most_jobs(jobs)} jobs"

    @staticmethod
    def is_worth_a_try(jobs: Jobs, unfixed: int, work: int) -> bool:
        if 0 < ANY_COST_NODE_WORK * _nodes(jobs) < _stretched(jobs, work):
            return True
        return work > 0 and labels_work(jobs.arrays) < (UNLIMITED if _is_sure(jobs) else work)

    def bound(self) -> str:
        """The first passes of the sublimation DP give a bound, and the schedule stays as it is."""
        work = ANY_COST_BOUND_WORK * _nodes(self.problem)
        if not 0 < work <= max(self.budget, QUICK_PROOF):
            return super().bound()
        report, known = self.report, self.sequence
        self.report = lambda bound, _: report(bound, known)
        self._run("sublimation DP", None, Restated(self.problem), work)
        return "unfinished"

    def prove(self) -> str:
        """The other relaxations take longer than a small proof, so they wait until that fails."""
        whole = Restated(self.problem)
        is_small = len(self.problem) <= labels_reach(self.problem.arrays)
        if 0 < ANY_COST_NODE_WORK * _nodes(self.problem) < labels_work(self.problem.arrays):
            reason = self._run("sublimation DP", None, whole, _stretched(self.problem, self.budget))
            if reason in ("optimal", "stopped") or not is_small:
                return reason
        if len(self.problem) > self.most_jobs(self.problem):
            return reason if (reason := self.bound()) in ("optimal", "stopped") else "too_large"
        if self._run("multipliers", None, whole, self.budget) == "optimal":
            return "optimal"
        reason = self._run(
            "labels", None, whole, UNLIMITED if _is_sure(whole.problem) else self.budget
        )
        if (
            reason == "optimal"
            or self._run("other relaxations", None, whole, self.budget) == "optimal"
        ):
            return "optimal"
        return reason


def _is_sure(jobs: Jobs) -> bool:
    most = SURE_WAITING_JOBS if jobs.features & EARLINESS else SURE_JOBS
    return jobs.machine_count > 1 and len(jobs) <= most


def _nodes(jobs: Jobs) -> int:
    """Return the sublimation DP's jobs times ticks, or 0 if it cannot take the problem."""
    if not (jobs.has_only(FEATURES_FOR_SUBLIMATION) and jobs.arrays.is_exact and jobs.p.all()):
        return 0
    times = jobs.p.astype(np.int64)
    ticks = int(times.sum() // np.gcd.reduce(times))
    fits = len(jobs) <= MOST_PLAIN_JOBS and ticks <= min(MOST_TICKS, MOST_NODES / len(jobs))
    return len(jobs) * ticks if fits else 0


def _stretched(jobs: Jobs, work: int) -> int:
    """With late penalties, the DP often finds an optimum that the search misses."""
    return work if jobs.side.late_penalty is None else min(PENALTY_EFFORT * work, UNLIMITED)
