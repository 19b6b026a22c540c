"""A schedule under the user's own ids and columns, ready to be shown or written."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import NEVER
from wttga._input.problem_data import jobs_of
from wttga._result import Result
from wttga.io._cells import Cell
from wttga.io._instance import Instance, source_of
from wttga.io._plan_columns import SCHEDULE_COLUMNS
from wttga.rules import edd


def rounded(value: Any) -> Any:
    """Without the noise of binary fractions: 27.2, not 27.200000000000003."""
    return float(f"{value:.13g}") if isinstance(value, float) else value


@dataclass
class Report:
    title: str
    instance: Instance
    sequence: NDArray[np.int64]
    result: Result | None = None  # None for the file's own order

    @cached_property
    def ids(self) -> list[str]:
        return self.in_order(self.instance.ids)

    @cached_property
    def cost(self) -> int | float:
        return self._cost_of(self.sequence)

    @cached_property
    def schedule(self) -> dict[str, list[Cell]]:
        """Start, finish, due date, tardiness and cost of each job, in order."""
        jobs, source = self.instance, source_of(self.instance)
        finish = jobs_of(jobs).timetable(self.sequence).completion[self.sequence]
        start = np.concatenate([[jobs.start], finish])[:-1].astype(finish.dtype)
        due = jobs.d[self.sequence]
        tardiness = finish - np.minimum(due, finish)
        if finish.dtype.kind == "f":  # late by a rounding error is on time
            tardiness[tardiness <= 1e-13 * np.abs(finish)] = 0
        arrays = start, finish, due, tardiness, tardiness * jobs.w[self.sequence]
        names = "start", "finish", "due", "tardiness", "cost"
        columns = {
            name: list(map(rounded, a.tolist())) for name, a in zip(names, arrays, strict=True)
        }
        if source.clock is not None:
            columns["start"] = source.clock.dates(start, resuming=True)
            columns["finish"] = list(map(max, source.clock.dates(finish), columns["start"]))
            given = source.due_dates
            columns["due"] = (
                self.in_order(given) if given else source.clock.dates(due.clip(-1e12, 1e12))
            )
        for position in np.flatnonzero(due >= (NEVER if due.dtype.kind == "i" else np.inf)):
            columns["due"][position] = float("inf")
        return columns

    @property
    def late_count(self) -> int:
        return sum(tardiness > 0 for tardiness in self.schedule["tardiness"])

    def baselines(self) -> dict[str, int | float]:
        jobs = self.instance
        return {
            "file_order_cost": self._cost_of(np.arange(len(jobs))),
            "edd_cost": self._cost_of(edd(jobs)),
        }

    def columns(self) -> dict[str, list[Cell]]:
        """The user's columns, then ours, under distinct names."""
        columns: dict[str, list[Cell]] = {}
        for name, cells in source_of(self.instance).columns:
            columns[name if name not in columns else f"{name} {len(columns) + 1}"] = self.in_order(
                cells
            )
        taken = {name.casefold() for name in columns}
        for name in SCHEDULE_COLUMNS:
            while (label := name if name not in taken else f"scheduled {name}") in columns:
                columns[f"{label} {len(columns)}"] = columns.pop(label)
            columns[label] = self.schedule[name]
        return columns

    def summary(self) -> dict[str, Any]:
        source = source_of(self.instance)
        facts: dict[str, Any] = {"instance": self.title, "cost": self.cost, "sequence": self.ids}
        facts |= {"late": self.late_count, **self.baselines()}
        if self.result is not None:
            names = "optimal", "lower_bound", "gap", "stop_reason", "generations", "runtime", "seed"
            facts |= {name: rounded(getattr(self.result, name)) for name in names}
        if source.stated_optimum is not None:
            facts["stated_optimum"] = source.stated_optimum
        start = source.clock.start if source.clock else self.instance.start
        return facts | {"start": start, "unit": source.unit, "notes": source.notes}

    def in_order(self, cells: Sequence[Cell]) -> list[Cell]:
        return [cells[job] for job in self.sequence.tolist()]

    def _cost_of(self, sequence: NDArray[np.int64]) -> int | float:
        cost: int | float = rounded(self.instance.evaluate(sequence))
        return cost
