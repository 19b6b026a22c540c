"""A problem's numbers, checked: what the driver and the compiled code work on."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import JobArrays, ordinary_arrays
from wttga._input.columns import (
    EXACT_CURE,
    TooLargeError,
    check_columns,
    check_start,
    describe_bad_value,
)
from wttga._input.constraints import NO_CONSTRAINTS
from wttga._input.dtypes import EXACT_LIMIT, NEVER
from wttga._input.features import EARLINESS, RELEASES, SETUPS
from wttga._input.indexes import Index, common_index
from wttga._input.machines import Machines, identical_machines
from wttga._input.precedence import describe_circle, find_circle
from wttga._input.side_constraints import NO_SIDE_CONSTRAINTS, SideConstraints

if TYPE_CHECKING:
    from wttga._input.frozen import Rest


class Jobs:
    """Jobs on one or more machines. Nothing changes a field once the problem is built.

    With `machines`, `p` has each job's shortest time and `start` is the earliest. Without them,
    this is the plain problem, which takes a shorter path.
    """

    start: int | float
    features = 0
    machine_count = 1
    side = NO_SIDE_CONSTRAINTS
    given = NO_CONSTRAINTS  # These are the constraints as a caller can read them.
    index: Index | None = None  # These are the jobs' pandas labels.
    # A Machine may have changed this p and start.
    stated: tuple[NDArray[Any], int | float] | None = None
    rest: Rest | None = None  # This is left to plan, if some jobs are frozen.
    _machines: Machines | None = None

    def __init__(
        self,
        p: Any,
        w: Any,
        d: Any,
        start: float = 0,
        machines: Machines | None = None,
        side: SideConstraints = NO_SIDE_CONSTRAINTS,
    ) -> None:
        if machines is None and (found := ordinary_arrays(p, w, d, start)) is not None:
            self.arrays, self._columns = found
            self.start, self.is_integer = start, self.arrays.integer_costs
            return
        self.start = origin = check_start(start)
        self.p, self.w, self.d = times, weights, due = check_columns(p, w, d, origin)
        self.is_integer = (
            times.dtype.kind == weights.dtype.kind == due.dtype.kind == "i" and type(origin) is int
        )
        self._machines, self.side = machines, side
        if hasattr(p, "iloc") or hasattr(w, "iloc") or hasattr(d, "iloc"):
            self.index = common_index({"p": p, "w": w, "d": d})
        parts: tuple[Any, ...] = ()
        if machines is not None:
            self.machine_count = len(machines)
            self.is_integer &= side.is_integer and machines.is_integer
        if machines is not None and len(times):
            if due.dtype.kind == "i" and due.item(due.argmax()) >= origin + EXACT_LIMIT // 4:
                due = self._far_due_dates()
            shift = int(origin) if self.is_integer else 0
            parts = machines.compiled(shift), side.compiled(origin, self.is_integer)
        if self.is_integer and origin:  # A double cannot hold a time in ns, so this shifts it.
            due, origin = np.where(due < np.inf, self.due_after_start(), np.inf), 0
        try:
            self.arrays = JobArrays(times, weights, due, origin, self.is_integer, *parts)
        except ValueError as error:
            if "earliness_weight" in str(error):
                raise
            raise ValueError(
                self._describe_circle() or describe_bad_value(times, weights, due)
            ) from None
        except OverflowError:
            raise TooLargeError(self._describe_overflow()) from None
        self.features = self.arrays.features

    # A small call needs no NumPy array of the columns that were read in C.

    @cached_property
    def p(self) -> NDArray[Any]:
        return self._columns[0].array()

    @cached_property
    def w(self) -> NDArray[Any]:
        return self._columns[1].array()

    @cached_property
    def d(self) -> NDArray[Any]:
        return self._columns[2].array()

    @property
    def machines(self) -> Machines:
        return identical_machines(self.p, self.start) if self._machines is None else self._machines

    def has_only(self, features: int) -> bool:
        return not self.features & ~features

    def reach(self) -> float:
        """Return roughly the longest that an allowed schedule can take."""
        machines = self.machines
        setups = max((one.longest_total() for one in machines.distinct_setups), default=0)
        setups *= min(len(machines.distinct_setups), len(self.p))
        breaks = max(
            (one.pairs.max(initial=self.start) for one in machines.distinct_breaks),
            default=self.start,
        )
        waits = self._longest_wait() + float(breaks - self.start)
        return float(machines.extreme_times(np.fmax).sum() + waits + setups)

    def misses_alone(self, with_deadlines: bool) -> NDArray[np.bool_]:
        """Flag the jobs that would end too late on every machine, even first and with no setup."""
        return np.frombuffer(self.arrays.misses_alone(with_deadlines), bool)

    def _longest_wait(self) -> float:
        release = self.start if self.side.release is None else self.side.release.max().item()
        waited_for = self.d[self.can_be_early()].max(initial=self.start)
        return float(max(release, waited_for, *self.machines.starts) - self.start)

    def can_be_early(self) -> NDArray[np.bool_]:
        """Flag the jobs that have both an earliness weight and a due date."""
        weights, never = self.side.earliness_weight, NEVER if self.d.dtype.kind == "i" else np.inf
        return (self.d < never) & (False if weights is None else weights > 0)

    def side_of(self, part: NDArray[np.int64], start: float) -> SideConstraints:
        """Return the constraints of some jobs, in rising order, which are then timed as here."""
        side = self.side.only(part, start)
        has_fractions = self.features & EARLINESS and not self.arrays.times_are_whole
        return replace(side, has_fractions=True) if has_fractions else side

    def __len__(self) -> int:
        return len(self.arrays)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Jobs):
            return NotImplemented
        columns = (self.p, self.w, self.d), (other.p, other.w, other.d)
        return (
            (self.start, self.features, self.side) == (other.start, other.features, other.side)
            and all(map(np.array_equal, *columns))
            and self.machine_count == other.machine_count
            and self._comparable_machines() == other._comparable_machines()
        )

    def _comparable_machines(self) -> object:
        """The times and the start of a single machine are already in `p` and `start`."""
        machines = self.machines
        costs = None if machines.costs is None else machines.costs.tobytes()
        own = machines.setups, machines.frozen, machines.breaks, costs
        return machines if len(machines) > 1 else own

    def __hash__(self) -> int:
        return hash((len(self), self.start, *self.p[:16].tolist()))

    def _far_due_dates(self) -> NDArray[np.float64]:
        """Huge setups could reach a due date that integers cannot tell from its neighbours."""
        reach = self.reach()
        ahead = self.d - float(self.start)
        minds = (
            self.w > 0 if self.side.late_penalty is None else self.w + self.side.late_penalty > 0
        )
        is_reached = (self.d < NEVER) & (ahead < 2 * reach) & minds | self.can_be_early()
        if reach >= EXACT_LIMIT > self.p.sum(dtype=float) + self._longest_wait():
            self.is_integer &= bool((ahead[is_reached] < EXACT_LIMIT // 4).all())
        return np.where(is_reached, self.d, np.inf)

    def pressing_dates(self) -> NDArray[Any]:
        """Return each job's due date, or its deadline if that is sooner."""
        return self.d if self.side.deadline is None else np.minimum(self.d, self.side.deadline)

    def due_after_start(self) -> NDArray[Any]:
        if not self.is_integer:
            return np.asarray(self.d - float(self.start))
        reach = 4 * EXACT_LIMIT  # Farther off, a due date is never met or always.
        return np.asarray(self.d.clip(self.start - reach, self.start + reach) - self.start)

    def simplest(self) -> Jobs:
        """Return what the search works on: no job is frozen, and it is plain if it can be."""
        if self.rest is not None:
            return self.rest.jobs.simplest()
        if self.features not in (SETUPS, RELEASES) or not (
            self.is_integer and self.arrays.is_exact
        ):
            return self
        setups, release = self.machines.setups[0], self.side.release
        if self.features == SETUPS and setups and (fixed := setups.fixed()) is not None:
            return Jobs(self.p + fixed, self.w, self.d, self.start)
        if self.features == RELEASES and release is not None and np.ptp(release) == 0:
            return Jobs(self.p, self.w, self.d, int(release[0]))
        return self

    def checked_cost(self, cost: int | float) -> int | float:
        """Refuse an integer cost that huge setups have taken beyond the exact range."""
        if self.is_integer and type(cost) is float and not self.machines.accepts_rounding:
            raise ValueError(
                f"the cost is too large: the order has a huge setup, and costs {cost:.3g}; "
                f"{EXACT_CURE}"
            )
        return cost

    def tardiness(self, completion: NDArray[Any]) -> NDArray[Any]:
        due = self.d
        if due.dtype.kind == "i" and completion.dtype.kind == "f":
            due = np.where(due < NEVER, due, np.inf)
        return np.asarray(completion - np.minimum(due, completion))

    def _describe_circle(self) -> str | None:
        pairs = self.side.precedence
        circle = [] if pairs is None else find_circle(pairs.tolist())
        if not circle:
            return None
        names = describe_circle([f"job {job}" for job in circle])
        return f"precedence runs in a circle: {names}; remove one of these pairs"

    def _most_other_costs(self, horizon: float) -> float:
        tables = self.side.late_penalty, self.machines.costs
        n = len(self.p)
        fixed = [table.reshape(n, -1).max(axis=1) for table in tables if table is not None]
        return float(np.sum(fixed, dtype=float) + (self.side.setup_weight or 0) * horizon)

    def _describe_overflow(self) -> str:
        with np.errstate(all="ignore"):
            horizon = self.reach()
            is_plain = self._machines is None
            summed = "p adds" if is_plain else "p, setup and the waits add"
            worst = np.nan_to_num(self.w * (horizon + self.start - self.d).clip(0))
            if self.side.earliness_weight is not None:
                early = self.side.earliness_weight * (self.d - float(self.start)).clip(0)
                worst += np.where(self.can_be_early(), early, 0)
            job, total = worst.argmax(), worst.sum()
        cure = "keep times and weights below 1e150: use a larger unit"
        if any(self.machines.breaks):
            summed = "p, setup, the waits and the breaks (give math.inf for one with no end) add"
        if (
            self.side.late_penalty is not None
            or self.side.setup_weight
            or self.machines.costs is not None
        ):
            total = max(total, self._most_other_costs(horizon))
        return (
            f"the numbers are too large: {summed} up to {horizon:.3g} and a schedule could cost up "
            f"to {total:.3g}, most through job {job} (w={self.w[job]}, d={self.d[job]}); "
            f"{EXACT_CURE if self.is_integer else cure}"
        )
