"""A problem's numbers, checked: what the driver and the compiled code work on."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wttga._bindings.job_arrays import JobArrays
from wttga._input.columns import (
    EXACT_CURE,
    NEVER,
    TooLargeError,
    check_columns,
    check_start,
    describe_bad_value,
)
from wttga._input.constraints import NO_CONSTRAINTS, Constraints
from wttga._input.dtypes import EXACT_LIMIT
from wttga._input.indexes import Index, as_positions_in, common_index
from wttga._input.precedence import broken_pair, describe_circle, find_circle
from wttga._input.sequences import as_positions, check_machine, check_sequences, unpack
from wttga._input.side_constraints import NO_SHOP, Shop, check_shop
from wttga._input.timetable import Timetable, by_job, unfold

if TYPE_CHECKING:
    from wttga._input.frozen import Rest


class Jobs:
    """The arguments are those of `wttga.Problem`. Nothing changes a field afterwards.

    `given` has the constraints as a caller can read them, and `shop` as the solver does.
    """

    __slots__ = (
        "arrays", "d", "given", "index", "is_integer", "p", "rest", "shop", "start", "stated", "w",
    )  # fmt: skip
    machine_count = 1
    stated: tuple[NDArray[Any], int | float] | None  # p and start, where a Machine has changed them
    rest: Rest | None  # what is left to plan, if some jobs are frozen
    shop: Shop | None

    def __init__(
        self,
        p: Any,
        w: Any,
        d: Any,
        start: float = 0,
        given: Constraints = NO_CONSTRAINTS,
        index: Index | None = None,  # the jobs' pandas labels, if they are known already
    ) -> None:
        self.start = origin = check_start(start)
        self.p, self.w, self.d = times, weights, due = check_columns(p, w, d, origin)
        self.is_integer = (
            times.dtype.kind == weights.dtype.kind == due.dtype.kind == "i" and type(origin) is int
        )
        self.given, self.index = given, index
        self.stated = self.rest = self.shop = None
        has_labels = hasattr(p, "iloc") or hasattr(w, "iloc") or hasattr(d, "iloc")
        if has_labels or given is not NO_CONSTRAINTS:
            known = {} if index is None else {"the problem": index.to_series()}
            by_job = {"p": p, "w": w, "d": d, "release": given.release, "family": given.family}
            self.index = common_index(known | by_job)
        if given is not NO_CONSTRAINTS:
            self.shop, self.given = check_shop(given, len(times), origin, self.index)
        self._compile(times, weights, due, origin)

    def _compile(self, times: Any, weights: Any, due: Any, origin: int | float) -> None:
        parts: tuple[Any, ...] = ()
        if self.shop is not None:
            self.is_integer &= self.shop.is_integer
            if due.dtype.kind == "i" and due.max() >= origin + EXACT_LIMIT // 4:
                due = self._far_due_dates()
            parts = self._compiled_parts(self.shop, int(origin) if self.is_integer else 0)
        if self.is_integer and origin:  # shifted here, as a double cannot hold a time in ns
            due, origin = np.where(due < np.inf, self.due_after_start(), np.inf), 0
        try:
            self.arrays = JobArrays(times, weights, due, origin, self.is_integer, *parts)
        except ValueError:
            raise ValueError(
                self._describe_circle() or describe_bad_value(times, weights, due)
            ) from None
        except OverflowError:
            raise TooLargeError(self._describe_overflow()) from None

    def _compiled_parts(self, shop: Shop, shift: int) -> tuple[Any, ...]:
        return (shop.compiled(len(self), self.start, shift),)

    def reach(self) -> float:
        """Roughly the longest that an allowed schedule can take."""
        return float(self.p.sum(dtype=float) + (self.shop or NO_SHOP).longest_delay(self.start))

    def _longest_wait(self) -> float:
        release = (self.shop or NO_SHOP).release
        return 0 if release is None else float(release.max()) - self.start

    @property
    def accepts_rounding(self) -> bool:
        return self.shop is None or self.shop.accepts_rounding

    @property
    def starts(self) -> tuple[int | float, ...]:
        """When each machine is free."""
        return (self.start,)

    @property
    def kind(self) -> str:
        """By which the driver looks up how to bound and prove."""
        return "plain" if self.shop is None else "shop"

    def __len__(self) -> int:
        return len(self.p)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Jobs):
            return NotImplemented
        if other.kind != self.kind:
            return False
        columns = (self.p, self.w, self.d), (other.p, other.w, other.d)
        is_alike = self.start == other.start and self.shop == other.shop
        return is_alike and all(map(np.array_equal, *columns))

    def __hash__(self) -> int:
        return hash((len(self), self.start, *self.p[:16].tolist()))

    def _far_due_dates(self) -> NDArray[np.float64]:
        """Huge setups could reach a due date that integers cannot tell from its neighbours."""
        reach = self.reach()
        ahead = self.d - float(self.start)
        is_reached = (self.d < NEVER) & (ahead < 2 * reach) & (self.w > 0)
        if reach >= EXACT_LIMIT > self.p.sum(dtype=float) + self._longest_wait():
            self.is_integer &= bool((ahead[is_reached] < EXACT_LIMIT // 4).all())
        return np.where(is_reached, self.d, np.inf)

    def due_after_start(self) -> NDArray[Any]:
        if not self.is_integer:
            return np.asarray(self.d - float(self.start))
        reach = 4 * EXACT_LIMIT  # farther off, a due date is never met or always
        return np.asarray(self.d.clip(self.start - reach, self.start + reach) - self.start)

    @property
    def precedence(self) -> NDArray[np.int64] | None:
        return None if self.shop is None else self.shop.precedence

    def simplest(self) -> Jobs:
        """What the search works on: with no frozen jobs, and plain if that changes no cost."""
        if self.rest is not None:
            return self.rest.jobs.simplest()
        shop = self.shop
        if shop is None or shop.precedence is not None or not self.is_integer:
            return self
        if not self.arrays.is_exact:
            return self
        if shop.release is None and (setups := shop.fixed_setups()) is not None:
            return Jobs(self.p + setups, self.w, self.d, self.start)
        if shop.setup is None and shop.release is not None and np.ptp(shop.release) == 0:
            return Jobs(self.p, self.w, self.d, int(shop.release[0]))
        return self

    def check_sequences(self, name: str, values: Any) -> NDArray[np.int64]:
        """One permutation or a row of them, each of which is allowed."""
        sequences = check_sequences(name, as_positions_in(self.index, name, values), len(self))
        if self.shop is not None and self.arrays.evaluate(sequences) is None:
            for row, sequence in enumerate(np.atleast_2d(sequences)):
                if fault := self._describe_fault(self.shop, sequence):
                    raise ValueError(f"{name if sequences.ndim == 1 else f'{name}[{row}]'} {fault}")
        return sequences

    def _describe_fault(self, shop: Shop, sequence: NDArray[np.int64]) -> str | None:
        frozen = sequence[:0] if self.rest is None else self.rest.frozen
        for position in np.flatnonzero(sequence[: len(frozen)] != frozen)[:1]:
            return (
                f"has job {sequence[position]} at position {position}, where job "
                f"{frozen[position]} is frozen; begin with the frozen jobs, in their order"
            )
        if shop.precedence is not None and (pair := broken_pair(shop.precedence, sequence)):
            return (
                f"puts job {pair[1]} before job {pair[0]}, against the precedence {pair}; "
                "wttga.rules.edd(problem) gives an order that keeps it"
            )
        if change := shop.forbidden_change(sequence):
            before = "the start" if change[0] is None else f"job {change[0]}"
            return (
                f"puts job {change[1]} right after {before}, a change that an infinite setup "
                "forbids; solve gives an order that is allowed"
            )
        return None

    def checked_cost(self, cost: int | float) -> int | float:
        """Refuse an integer cost that huge setups have taken beyond the exact range."""
        if self.is_integer and type(cost) is float and not self.accepts_rounding:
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

    def timetable(self, sequence: NDArray[np.int64], machine: Any = None) -> Timetable:
        shop = self.shop or NO_SHOP
        return by_job(
            sequence, unfold(shop, self.start, sequence, self.p[sequence], self.is_integer)
        )

    def check_plans(self, name: str, sequence: Any, machine: Any = None) -> NDArray[np.int64]:
        """What the compiled code takes for one schedule or a row of them. Here, the sequence."""
        sequences = self.check_sequences(name, sequence)
        if machine is not None and check_machine(machine, sequences, 1).any():
            raise ValueError("machine must be 0 for every job, as there is one machine")
        return sequences

    def split(self, plan: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64] | None]:
        """The way back: the sequence, and each job's machine if there are several."""
        return plan, None

    def evaluate(self, sequence: Any, machine: Any) -> Any:
        """For whatever the compiled code does not take at a glance."""
        if machine is None:
            positions = as_positions_in(self.index, "sequence", sequence)
            cost = self.arrays.evaluate(as_positions("sequence", positions, len(self)))
            if cost is not None:
                return cost
        plans, costs = self.priced_plans("sequence", sequence, machine)
        if self.is_integer and (costs < self.arrays.exact_below).all():
            costs = costs.astype(np.int64)
        else:
            self.checked_cost(costs.max(initial=0).item())
        return costs if plans.ndim == 2 else costs.item()

    def priced_plans(self, name: str, sequence: Any, machine: Any) -> tuple[Any, NDArray[Any]]:
        plans = self.check_plans(name, sequence, machine)
        return plans, self.arrays.costs(plans)

    def improve_sequences(self, sequences: NDArray[np.int64]) -> NDArray[np.int64]:
        return self.improve(sequences)

    def improve(self, plans: NDArray[np.int64]) -> NDArray[np.int64]:
        return unpack(self.arrays.improve(plans)).reshape(plans.shape)

    def _describe_circle(self) -> str | None:
        circle = [] if self.precedence is None else find_circle(self.precedence.tolist())
        if not circle:
            return None
        names = describe_circle([f"job {job}" for job in circle])
        return f"precedence runs in a circle: {names}; remove one of these pairs"

    def _describe_overflow(self) -> str:
        with np.errstate(all="ignore"):
            horizon = self.reach()
            summed = "p adds" if self.shop is None else "p, setup and the wait for a release add"
            worst = np.nan_to_num(self.w * (horizon + self.start - self.d).clip(0))
            job, total = worst.argmax(), worst.sum()
        cure = "keep times and weights below 1e150: use a larger unit"
        return (
            f"the numbers are too large: {summed} up to {horizon:.3g} and a schedule could cost up "
            f"to {total:.3g}, most through job {job} (w={self.w[job]}, d={self.d[job]}); "
            f"{EXACT_CURE if self.is_integer else cure}"
        )


def jobs_in(p: Any, w: Any, d: Any, start: Any, shop: Shop) -> Jobs:
    """On one machine, with constraints that were checked before."""
    parts = shop.release, shop.setup, shop.family, shop.first_setup, None, shop.precedence
    return Jobs(p, w, d, start, Constraints(*parts))
