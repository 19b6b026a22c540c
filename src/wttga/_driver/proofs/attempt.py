"""What the proofs of every kind share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from wttga import _core
from wttga._driver.proofs.units import ReducedInstance, Restated, Unit
from wttga._input.jobs import Jobs

TOO_FINE = "too_fine"  # The numbers are of such different sizes that only labels can tell.

# A report hears a lower bound and a sequence, and answers as `_core.prove` describes.
Report = Callable[[Unit, NDArray[np.int64]], object]


class Attempt(ABC):
    """Each way returns "optimal", "stopped", "unfinished", or what stood in its way."""

    bounding_way: str

    def __init__(
        self,
        problem: Jobs,
        sequence: NDArray[np.int64],
        memory_limit: float,
        budget: int,
        report: Report,
    ) -> None:
        self.problem, self.sequence, self.report = problem, sequence, report
        self.memory_limit, self.budget = memory_limit, budget
        self.is_stopped = False

    def bound(self) -> str:
        """Bound the whole problem, as the reduced instance could change the caller's sequence."""
        return self._run(self.bounding_way, None, Restated(self.problem), self.budget)

    @staticmethod
    @abstractmethod
    def most_jobs(jobs: Jobs) -> int:
        """Return how many jobs a proof can take."""

    @classmethod
    @abstractmethod
    def obstacle(cls, jobs: Jobs) -> str:
        """Say in words what "too_large" means."""

    @staticmethod
    @abstractmethod
    def is_worth_a_try(jobs: Jobs, unfixed: int, work: int) -> bool:
        """Return whether a proof has a fair chance within so much work."""

    @staticmethod
    @abstractmethod
    def finds_its_own_optimum(jobs: Jobs) -> bool:
        """Return whether a proof with no limit mostly finds the optimum sooner than the search."""

    @abstractmethod
    def prove(self) -> str: ...

    def _run(
        self, way: str, reduced: ReducedInstance | None, restated: Restated, budget: int
    ) -> str:
        """`restated` is the problem itself, or else the reduced instance's jobs."""
        bound: Unit = 0
        sequence = self.sequence

        def unpack(own_bound: float, packed: bytes) -> object:
            nonlocal bound, sequence
            bound, sequence = restated.whole_cost(own_bound), np.frombuffer(packed, np.int64)
            sequence = sequence if reduced is None else reduced.widen(sequence)
            answer = self.report(bound - restated.margin(bound), sequence)
            self.is_stopped |= bool(answer) and answer is not _core.HURRY
            return self.is_stopped or answer

        if self.is_stopped:
            return "stopped"
        known = self.sequence if reduced is None else reduced.narrow(self.sequence)
        reason, work = _core.prove(
            restated.problem.arrays, known, way, self.memory_limit, budget, unpack
        )
        self.budget = max(self.budget - work, 0)
        if reason == "optimal":
            return self._conclude(bound, sequence)
        self.sequence = min(sequence, self.sequence, key=self.problem.arrays.cost)
        return reason

    def _conclude(self, bound: Unit, sequence: NDArray[np.int64]) -> str:
        """A way has found the least cost on its own numbers, which may not settle the caller's."""
        arrays = self.problem.arrays
        self.sequence = min(sequence, self.sequence, key=arrays.cost)
        if not arrays.is_proved(self.sequence, float(bound)):
            return TOO_FINE
        self.report(arrays.cost(self.sequence), self.sequence)
        return "optimal"
