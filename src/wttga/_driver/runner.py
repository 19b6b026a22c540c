"""One compiled search, advanced a slice at a time. It knows of no frozen jobs, nor their cost."""

from __future__ import annotations

import math
import struct
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import Search
from wttga._driver.options import Options
from wttga._driver.thresholds import SLICE
from wttga._input.dtypes import INT64
from wttga._input.features import DEADLINES
from wttga._input.jobs import Jobs
from wttga._input.solutions import check_solutions, split
from wttga._methods import BinaryGenetic, Memetic

# The layout of Record in _search/run.pxd.
RECORD = struct.Struct("qddd?7x")
_HISTORY = np.dtype(
    [("generation", "i8"), ("best", "f8"), ("mean", "f8"), ("worst", "f8"), ("extinction", "?")],
    align=True,
)
_NO_JOBS = np.zeros(0, np.int64)

Cost = int | float


def history_from(rows: bytes) -> NDArray[np.void]:
    return np.frombuffer(rows, _HISTORY)


class Runner:
    def __init__(self, jobs: Jobs, options: Options) -> None:
        self.whole, self.jobs = jobs, jobs.simplest()
        self.fixed_cost = 0 if jobs.rest is None else jobs.rest.fixed_cost
        self.target = options.target - self.fixed_cost
        if isinstance(options.method, BinaryGenetic) and self.jobs.features:
            raise ValueError(
                "the binary method cannot encode setups, releases, precedence, machines, breaks, "
                "deadlines or costs beyond tardiness; use method='memetic' or 'genetic'"
            )
        self.options = options
        self.proved_bound: int | float = 0
        is_bare = options.initial is None and not self.jobs.features
        self.initial = None if is_bare else self._first_orders()
        self.conflict = _NO_JOBS  # These jobs are proved unable to all meet their deadlines.
        self.parts: tuple[int, bool] = 0, False  # These are their generations, and `was_gaining`.
        self.search = self.make_search(0)
        self.searches = [self.search]
        self.records = self.search.records

    def make_search(self, stream: int) -> Search:
        jobs, options = self.jobs, self.options
        method, settings = options.method_name, options.settings(len(jobs))
        search = Search(jobs.arrays, method, settings, options.seed, stream, self.target)
        if options.gap:
            search.accept(self._gap_factor(), options.gap * self.fixed_cost)
        if self.initial is not None:
            search.start_from(self.initial)
        if jobs.features & DEADLINES:
            self._mind_deadlines(search)
        return search

    def _mind_deadlines(self, search: Search) -> None:
        """The default method has rules of its own, and takes this order only if it is the best."""
        from wttga._driver.deadlines import by_deadline  # It is seldom needed.

        take = search.prefer if isinstance(self.options.method, Memetic) else search.start_from
        take(by_deadline(self.jobs))

    def _gap_factor(self) -> float:
        """Return the factor by which a cost may exceed the bound and still meet `gap`, rounded
        down.
        """
        return max((1 - 1e-9) / (1 - self.options.gap), 1)

    def _first_orders(self) -> NDArray[np.int64] | None:
        if self.options.initial is not None:
            solutions = self._initial_solutions(self.options.initial)
            return solutions if self.whole.rest is None else self.whole.rest.narrow(solutions)
        if (forbidden_from := self.jobs.arrays.forbidden_from) is None:
            return None
        from wttga._driver.forbidden_arcs import first_solutions  # It is seldom needed.

        return first_solutions(self.jobs, forbidden_from)

    def _initial_solutions(self, initial: Any) -> NDArray[np.int64]:
        """A Result brings its machines, unless there is now only one."""
        whole = self.whole
        if hasattr(initial, "sequences"):
            machine = initial.machine if whole.machine_count > 1 else None
            return check_solutions(whole, "initial", initial.sequence, machine, may_miss=True)
        if isinstance(initial, list | tuple) and any(hasattr(one, "sequences") for one in initial):
            return np.vstack([self._initial_solutions(one) for one in initial])
        return check_solutions(whole, "initial", initial, may_miss=True)

    def standing(self) -> tuple[NDArray[np.int64], NDArray[np.int64] | None, Cost, Cost]:
        """Return the whole problem's sequence, its machines if several, its cost and its bound."""
        cost, packed = self.best()
        solution, bound = np.frombuffer(packed, INT64), self.search.bound
        if bound < cost:
            bound = max(bound, self.proved_bound)
        bound = bound if bound < cost else cost
        if self.whole is self.jobs and len(solution) == len(self.jobs):
            return solution, None, cost, bound  # The solution is read-only, as its bytes are.
        if (rest := self.whole.rest) is not None:
            solution = rest.widen(solution)
            cost, bound = self._with_frozen(solution, cost, bound)
        sequence, machine = split(self.whole, solution)
        sequence.setflags(write=False)
        return sequence, machine, cost, bound

    def _with_frozen(
        self, solution: NDArray[np.int64], cost: Cost, bound: Cost
    ) -> tuple[Cost, Cost]:
        if cost == math.inf:
            return cost, bound
        whole_cost, whole_bound = self.whole.arrays.cost(solution), bound + self.fixed_cost
        if type(whole_bound) is float:  # The parts were summed in another order.
            whole_bound *= 1 - 2 * len(solution) * sys.float_info.epsilon
        return whole_cost, whole_cost if bound == cost else min(whole_bound, whole_cost)

    def step(self, deadline: float, limit: int) -> None:
        """Do a bounded amount of work, up to generation `limit`; with a callback, at most one."""
        if self.options.callback is not None:
            limit = min(limit, self.search.generation + 1)
        self.search.advance(self.search.work + SLICE, limit)

    def offer(self, sequence: NDArray[np.int64]) -> None:
        if self.jobs.arrays.cost(sequence) < (best := self.best()[0]):
            self.search.start_from(sequence)
        elif best == math.inf:  # The search can tell which of the two is nearer to being allowed.
            self.search.prefer(sequence)

    def raise_bound(self, bound: int | float) -> None:
        self.proved_bound = max(self.proved_bound, bound)
        for search in self.searches:
            search.take_bound(bound)

    def take_credit(self, part: Runner) -> None:
        """Count the search of one of the problem's parts as its own."""
        self.parts = (
            self.parts[0] + max(part.generation, 0),
            self.parts[1] or part.search.was_gaining,
        )

    def close(self) -> None:
        """Bring the search to a state from which `best` can be read."""
        if self.search.generation < 0:
            self.search.advance(self.search.work + 1, 0)

    @property
    def generation(self) -> int:
        return self.search.generation

    @property
    def work(self) -> int:
        return self.search.work

    @property
    def is_solved(self) -> bool:
        """Whether it is optimal, or meets the target or the gap."""
        return self.best()[0] <= max(self.search.goal, self.proved_bound)

    @property
    def is_over(self) -> bool:
        return self.search.is_over

    @property
    def bound(self) -> int | float:
        return max(self.search.bound, self.proved_bound)

    def best(self) -> tuple[int | float, bytes]:
        return self.search.best()

    def summary(self) -> tuple[float, float]:
        return self.search.summary()

    def history(self, generation: int, whole_cost: int | float) -> bytes:
        """Return the recorded rows, ending with the state at the end of the run."""
        rows, cost = bytes(self.records), self.best()[0] if self.whole.rest else whole_cost
        last = RECORD.unpack_from(rows, -RECORD.size) if rows else (-1,)
        if last[0] < generation:
            rows += RECORD.pack(generation, cost, *self.summary(), False)
        elif last[1] > cost:  # It was found in a generation that was cut short, or by the proof.
            rows = rows[: -RECORD.size] + RECORD.pack(generation, cost, *last[2:])
        if self.whole.rest is None:
            return rows
        history = history_from(rows).copy()
        for name in ("best", "mean", "worst"):
            history[name] += self.fixed_cost
        history["best"][-1] = whole_cost
        return history.tobytes()
