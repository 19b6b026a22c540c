"""A shop is proved by labels."""

from __future__ import annotations

from wttga._bindings.prover import MOST_JOBS
from wttga._driver.proofs.attempt import Attempt
from wttga._driver.work import work_of_labels
from wttga._input.jobs import Jobs


class ShopAttempt(Attempt):
    most_jobs = MOST_JOBS["labels"]
    obstacle = f"with setups, releases or precedence, proofs end at {most_jobs} jobs"

    @staticmethod
    def is_worth_a_try(jobs: Jobs, contested: int, work: int) -> bool:
        return contested <= ShopAttempt.most_jobs and work_of_labels(contested) < work

    def prove(self) -> str:
        return self.prove_or_bound("labels")
