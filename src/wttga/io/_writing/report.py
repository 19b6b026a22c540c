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
from wttga.io._residue import clean_cost, clean_tardiness, rounded
from wttga.rules import edd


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
        timetable = jobs_of(jobs).timetable(self.sequence)
        late = clean_tardiness(jobs, timetable.completion)
        start, finish, due, tardiness, weights = (
            column[self.sequence]
            for column in (timetable.start, timetable.completion, jobs.d, late, jobs.w)
        )
        sizes = np.abs(finish)
        columns = {
            "start": list(map(rounded, start.tolist())),
            "finish": list(map(rounded, finish.tolist())),
            "due": list(map(rounded, due.tolist())),
            "tardiness": list(map(rounded, tardiness.tolist(), sizes.tolist())),
            "cost": list(
                map(rounded, (tardiness * weights).tolist(), (sizes * 1.0 * weights).tolist())
            ),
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

    @property
    def is_optimal(self) -> bool:
        return self.result is not None and (self.result.optimal or self.cost == 0)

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
            if self.is_optimal:
                facts |= {"optimal": True, "lower_bound": self.cost, "gap": 0.0}
        if source.stated_optimum is not None:
            facts["stated_optimum"] = source.stated_optimum
        start = source.clock.start if source.clock else self.instance.start
        return facts | {"start": start, "unit": source.unit, "notes": source.notes}

    def in_order(self, cells: Sequence[Cell]) -> list[Cell]:
        return [cells[job] for job in self.sequence.tolist()]

    def _cost_of(self, sequence: NDArray[np.int64]) -> int | float:
        return clean_cost(self.instance, jobs_of(self.instance).timetable(sequence).completion)
