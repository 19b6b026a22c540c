"""A finished reading, as the checks see it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._input.dtypes import NEVER
from wttga._input.problem_data import jobs_of
from wttga._input.solutions import timetable
from wttga.io._errors import Doubt, Remedy, dismissal, listed
from wttga.io._reading.building.instances import Built
from wttga.io._reading.fields import FIELDS
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.settings import Settings
from wttga.io._reading.side_tables.load import SideTables
from wttga.rules import edd

Floats = NDArray[np.float64]
MAY_HOLD = {
    "d": "other or harder due dates",
    "w": "priorities",
    "resumable": "jobs that may not pause",
    "after": "predecessors",
    "successor": "successors, where only predecessors are read",
    "machine": "machines",
    "times by machine": "times by machine",
    "resource": "tools or operators, which are not kept from serving two machines at once",
    "status": "jobs that have begun or must wait, which only --now keeps from being made in full",
    "calendar": "hours in which machines do or do not work",
    "jobs": "more about the jobs, which belongs in their table",
    "": "something that the plan should respect",
}


class QuickPlan(NamedTuple):
    """Each job's times when all go by due date, in the order of the table's rows."""

    start: Floats
    end: Floats
    due: Floats


@dataclass(frozen=True)
class Reading:
    found: ColumnMap
    settings: Settings
    sides: SideTables
    built: Built

    @property
    def machine_count(self) -> int:
        return sum(jobs_of(instance).machine_count for instance in self.built.instances)

    @cached_property
    def plan(self) -> QuickPlan:
        columns = np.zeros((3, len(self.found.ids)))
        columns[2] = np.inf  # A job that is done or on hold is in no instance.
        for instance, jobs in zip(self.built.instances, self.built.jobs, strict=True):
            times = timetable(jobs_of(instance), edd(instance))
            due = np.where(instance.d < NEVER, instance.d, np.inf)
            columns[:, list(jobs)] = *np.minimum([times.start, times.completion], 1e200), due
        return QuickPlan(*columns)

    def is_any_late(self, delay: float) -> bool:
        return bool((self.plan.end + delay > self.plan.due).any())


def not_used(kind: str, names: list[str], uses: list[str], remedies: list[Remedy]) -> Doubt:
    """`names` is empty for a part that its kind alone names."""
    one = f"{kind} {listed(names)}".strip()
    subject = f"{kind}s {listed(names, 6)} are" if names[1:] else f"{one} is"
    holds = ", or ".join(MAY_HOLD.get(use) or f"{FIELDS[use].title}s" for use in uses)
    finding = f"{subject} not used, and may hold {holds}"
    return Doubt(finding, *remedies, dismissal(*names or [kind]))
