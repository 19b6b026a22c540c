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


def broken_precedence(instance: Instance, sequence: NDArray[np.int64]) -> str | None:
    """In words, the first job that comes before a predecessor."""
    pairs = jobs_of(instance).precedence
    if pairs is None or (pair := broken_pair(pairs, sequence)) is None:
        return None
    before, after = (quoted(instance.ids[job]) for job in pair)
    return f"puts {after} before its predecessor {before}"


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

    def baselines(self) -> dict[str, int | float | None]:
        """The file's order has no cost if it breaks precedence."""
        jobs, order = self.instance, np.arange(len(self.instance))
        return {
            "file_order_cost": None if broken_precedence(jobs, order) else self._cost_of(order),
            "edd_cost": self._cost_of(edd(jobs)),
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
        return facts | {"start": start, "unit": source.unit, "notes": source.notes}

    def _cost_of(self, sequence: NDArray[np.int64]) -> int | float:
        return clean_cost(self.instance, jobs_of(self.instance).timetable(sequence).completion)
