"""A problem that is not plain is proved by labels, on one machine or several."""

from __future__ import annotations

from wttga._core import MOST_JOBS, labels_work
from wttga._driver.proofs.attempt import Attempt
from wttga._driver.proofs.units import Restated
from wttga._driver.thresholds import SURE_JOBS, UNLIMITED
from wttga._input.jobs import Jobs


class GeneralAttempt(Attempt):
    bounding_way = "relaxations"

    @staticmethod
    def most_jobs(jobs: Jobs) -> int:
        return MOST_JOBS["labels" if jobs.machine_count == 1 else "partitions"]

    @classmethod
    def obstacle(cls, jobs: Jobs) -> str:
        cause = "setups, releases or precedence" if jobs.machine_count == 1 else "several machines"
        return f"with {cause}, proofs end at {cls.most_jobs(jobs)} jobs"

    @staticmethod
    def is_worth_a_try(jobs: Jobs, unfixed: int, work: int) -> bool:
        return work > 0 and labels_work(jobs.arrays) < (UNLIMITED if _is_sure(jobs) else work)

    def prove(self) -> str:
        """The other relaxations take longer than a small proof, so they wait until that fails."""
        if len(self.problem) > self.most_jobs(self.problem):
            return reason if (reason := self.bound()) in ("optimal", "stopped") else "too_large"
        whole = Restated(self.problem)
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
    return jobs.machine_count > 1 and len(jobs) <= SURE_JOBS
