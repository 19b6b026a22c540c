"""A schedule under the user's own ids and columns, ready to be shown or written."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.precedence import broken_pair
from wttga._input.problem_data import jobs_of
from wttga._result import Result
from wttga.io._cells import Cell
from wttga.io._errors import quoted
from wttga.io._instance import Instance, source_of
from wttga.io._plan import in_order, plan_table, timed
from wttga.io._residue import clean_cost, rounded
from wttga.rules import edd


def broken_rule(instance: Instance, sequence: NDArray[np.int64]) -> tuple[str, str] | None:
    """In words: what an order that is not allowed breaks, and where it first does."""
    shop = jobs_of(instance).shop
    if shop is None:
        return None
    if shop.precedence is not None and (pair := broken_pair(shop.precedence, sequence)):
        before, after = (quoted(instance.ids[job]) for job in pair)
        return "breaks precedence", f"puts {after} before its predecessor {before}"
    if change := shop.forbidden_change(sequence):
        before, after = ("the start" if k is None else quoted(instance.ids[k]) for k in change)
        return "makes a forbidden change", f"puts {after} right after {before}"
    return None


@dataclass
class Report:
    title: str
    instance: Instance
    sequence: NDArray[np.int64]
    result: Result | None = None  # None for the file's own order

    @cached_property
    def ids(self) -> list[str]:
        return in_order(self.instance.ids, self.sequence)

    @cached_property
    def cost(self) -> int | float:
        return self._cost_of(self.sequence)

    @cached_property
    def schedule(self) -> dict[str, list[Cell]]:
        return timed(self.instance, source_of(self.instance), self.sequence)

    @property
    def is_shop(self) -> bool:
        return source_of(self.instance).is_shop

    def total(self, column: str) -> int | float:
        total: int | float = rounded(sum(self.schedule[column]))
        return total

    @property
    def late_count(self) -> int:
        return sum(tardiness > 0 for tardiness in self.schedule["tardiness"])

    @property
    def is_optimal(self) -> bool:
        return self.result is not None and (self.result.optimal or self.cost == 0)

    @cached_property
    def baseline_orders(self) -> dict[str, NDArray[np.int64]]:
        return {"file_order_cost": np.arange(len(self.instance)), "edd_cost": edd(self.instance)}

    def baselines(self) -> dict[str, int | float | None]:
        """An order that is not allowed has no cost."""
        return {
            name: None if broken_rule(self.instance, order) else self._cost_of(order)
            for name, order in self.baseline_orders.items()
        }

    def columns(self, is_shop: bool = False) -> dict[str, list[Cell]]:
        source = source_of(self.instance)
        return plan_table(source, self.sequence, self.schedule, is_shop or source.is_shop)

    def summary(self) -> dict[str, Any]:
        source = source_of(self.instance)
        facts: dict[str, Any] = {"instance": self.title, "cost": self.cost, "sequence": self.ids}
        facts |= {"late": self.late_count, **self.baselines()}
        if source.machine:
            facts["machine"] = source.machine
        if source.is_shop:
            facts |= {"setup_time": self.total("setup"), "waiting_time": self.total("wait")}
        if self.result is not None:
            names = "optimal", "lower_bound", "gap", "stop_reason", "generations", "runtime", "seed"
            facts |= {name: rounded(getattr(self.result, name)) for name in names}
            if self.is_optimal:
                facts |= {"optimal": True, "lower_bound": self.cost, "gap": 0.0}
        if source.stated_optimum is not None:
            facts["stated_optimum"] = source.stated_optimum
        start = source.clock.start if source.clock else self.instance.start
        facts |= {"start": start, "unit": source.unit}
        return facts | {"notes": source.notes, "doubts": list(source.doubts)}

    def _cost_of(self, sequence: NDArray[np.int64]) -> int | float:
        return clean_cost(self.instance, jobs_of(self.instance).timetable(sequence).completion)
