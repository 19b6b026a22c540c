"""A problem that is not plain is proved by labels, or where it can be by the sublimation DP."""

from __future__ import annotations

from wttga._core import MOST_JOBS, labels_reach, labels_work, ticks_to_sublimate
from wttga._driver.proofs.attempt import Attempt
from wttga._driver.proofs.units import Restated, with_waits_in_common_unit
from wttga._driver.thresholds import (
    ANY_COST_BOUND_WORK,
    ANY_COST_NODE_WORK,
    LAST_TRY,
    MOST_BATCH_LABEL_JOBS,
    MOST_NODES,
    MOST_PLAIN_JOBS,
    MOST_TICKS,
    QUICK_PROOF,
    RUGGED_EFFORT,
    SURE_JOBS,
    SURE_WAITING_JOBS,
    UNLIMITED,
    any_cost_effort,
)
from wttga._input.features import EARLINESS, PRECEDENCE, SETUPS
from wttga._input.jobs import Jobs

_ENDED = "optimal", "stopped"


class GeneralAttempt(Attempt):
    bounding_way = "relaxations"

    @staticmethod
    def most_jobs(jobs: Jobs) -> int:
        if _for_sublimation(jobs := jobs.simplest())[1]:
            return MOST_PLAIN_JOBS
        return max(labels_reach(jobs.arrays), _closed_sets_reach(jobs))

    @classmethod
    def obstacle(cls, jobs: Jobs) -> str:
        if _for_sublimation(jobs.simplest())[1]:
            return "the numbers are too large for a proof"
        if len(jobs.simplest()) <= _closed_sets_reach(jobs.simplest()):
            return "too many sets of jobs could come first for a proof to try them all"
        cause = "side constraints or other costs" if jobs.machine_count == 1 else "several machines"
        return f"with {cause}, proofs end at {cls.most_jobs(jobs)} jobs"

    @staticmethod
    def is_worth_a_try(jobs: Jobs, unfixed: int, work: int) -> bool:
        if work > 0 and labels_work(jobs.arrays) < (UNLIMITED if _is_sure(jobs) else work):
            return True
        return work > 0 and 0 < ANY_COST_NODE_WORK * _for_sublimation(jobs)[1] < _stretched(
            jobs, work
        )

    @staticmethod
    def finds_its_own_optimum(jobs: Jobs) -> bool:
        return _for_sublimation(jobs)[1] > 0

    def bound(self) -> str:
        """The first passes of the sublimation DP give a bound, and the schedule stays as it is."""
        restated, nodes = _for_sublimation(self.problem)
        if not 0 < ANY_COST_BOUND_WORK * nodes <= (work := max(self.budget, QUICK_PROOF)):
            return super().bound()
        report, known = self.report, self.sequence
        self.report = lambda bound, _: report(bound, known)
        self._run("sublimation DP", None, restated, work)
        return "unfinished"

    def prove(self) -> str:
        """The other relaxations take longer than a small proof, so they wait until that fails."""
        problem, whole, reason = self.problem, Restated(self.problem), "too_large"
        is_small = len(problem) <= labels_reach(problem.arrays)
        restated, nodes = _for_sublimation(problem)
        if 0 < ANY_COST_NODE_WORK * nodes < labels_work(problem.arrays):
            reason = self._run("sublimation DP", None, restated, _stretched(problem, self.budget))
            if reason in _ENDED or not is_small:
                return reason
        elif labels_work(problem.arrays) > QUICK_PROOF and len(problem) <= _closed_sets_reach(
            problem
        ):
            budget = self.budget if is_small else min(self.budget, LAST_TRY)
            if (reason := self._run("closed sets", None, whole, budget)) in _ENDED:
                return reason
        if not is_small:
            obstacle = "too_large" if reason == "unfinished" else reason
            return ending if (ending := self.bound()) in _ENDED else obstacle
        if self._run("multipliers", None, whole, self.budget) == "optimal":
            return "optimal"
        reason = self._run("labels", None, whole, UNLIMITED if _is_sure(problem) else self.budget)
        if reason == "optimal":
            return reason
        ending = self._run("other relaxations", None, whole, self.budget)
        return ending if ending == "optimal" else reason


def _is_sure(jobs: Jobs) -> bool:
    most = SURE_WAITING_JOBS if jobs.features & EARLINESS else SURE_JOBS
    return jobs.machine_count > 1 and len(jobs) <= most


def _closed_sets_reach(jobs: Jobs) -> int:
    """Only precedence, or the bound over batches, keeps the sets of many jobs few."""
    if jobs.machine_count > 1 or jobs.features & EARLINESS:
        return 0
    if jobs.features & PRECEDENCE:
        return MOST_JOBS["closed sets"]
    setups = jobs.machines.setups[0]
    has_batches = setups and jobs.features & SETUPS and 2 * (setups.family.max() + 1) <= len(jobs)
    return MOST_BATCH_LABEL_JOBS if has_batches else 0


def _for_sublimation(jobs: Jobs) -> tuple[Restated, int]:
    """Return the problem in whole numbers, and its jobs times ticks: 0 if the DP cannot take it."""
    restated = Restated(jobs)
    if len(jobs) <= MOST_PLAIN_JOBS and not jobs.arrays.is_exact:
        restated = with_waits_in_common_unit(jobs) or restated
    ticks = ticks_to_sublimate(restated.problem.arrays)
    fits = len(jobs) <= MOST_PLAIN_JOBS and ticks <= min(MOST_TICKS, MOST_NODES / len(jobs))
    return restated, len(jobs) * int(ticks) if fits else 0


def _stretched(jobs: Jobs, work: int) -> int:
    """With late penalties or earliness, the DP often finds an optimum that the search misses."""
    is_rugged = jobs.side.late_penalty is not None or jobs.features & EARLINESS
    factor = RUGGED_EFFORT if is_rugged else any_cost_effort(len(jobs))
    return min(int(factor * work), UNLIMITED)
