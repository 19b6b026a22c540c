"""Several machines are proved by partitions."""

from __future__ import annotations

from wttga._bindings.prover import MOST_JOBS, partitions_work
from wttga._driver.proofs.attempt import Attempt
from wttga._driver.work import SURE_JOBS
from wttga._input.jobs import Jobs


class MachinesAttempt(Attempt):
    most_jobs = MOST_JOBS["partitions"]
    obstacle = f"with several machines, proofs end at {most_jobs} jobs"

    @staticmethod
    def is_worth_a_try(jobs: Jobs, contested: int, work: int) -> bool:
        return work > 0 and (contested <= SURE_JOBS or partitions_work(jobs.arrays) < work)

    def prove(self) -> str:
        return self.prove_or_bound("partitions", len(self.problem) <= SURE_JOBS)
