"""A schedule under the user's own ids and columns, ready to be shown or written."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.jobs import Jobs
from wttga._input.precedence import broken_pair
from wttga._input.problem_data import jobs_of, machine_names
from wttga._input.solutions import (
    Timetable,
    as_solutions,
    describe_fault,
    forbidden_change,
    timetable,
)
from wttga._result import Result
from wttga.io._cells import Cell
from wttga.io._errors import quoted
from wttga.io._instance import Instance, source_of
from wttga.io._plan import Plan, in_order, plan_table, timed
from wttga.io._replanning import listed_plan, old_machines
from wttga.io._rounding_noise import clean_cost, clean_tardiness, rounded
from wttga.rules import edd


def broken_rule(instance: Instance, sequence: Any, machine: Any = None) -> tuple[str, str]:
    """In words: what an order that is not allowed breaks, and where it first does."""
    jobs, ids = jobs_of(instance), instance.ids
    if jobs.machine_count > 1:
        names = machine_names(instance)
        fault = describe_fault(jobs, as_solutions(jobs, sequence, machine)) or ""
        fault = re.sub(r"job (\d+)", lambda m: quoted(ids[int(m[1])]), fault.partition(";")[0])
        return "is not allowed", re.sub(
            r"(?<=on )machine (\d+)", lambda m: quoted(names[int(m[1])]), fault
        )
    if pair := _broken_order(jobs, sequence):
        before, after = (quoted(ids[job]) for job in pair)
        return "breaks precedence", f"puts {after} before its predecessor {before}"
    change = forbidden_change(jobs, sequence) or (None, None)
    before, after = ("the start" if k is None else quoted(ids[k]) for k in change)
    return "makes a forbidden change", f"puts {after} right after {before}"


def _broken_order(jobs: Jobs, sequence: Any) -> tuple[int, int] | None:
    """Return a job and one that comes too soon for it. Frozen jobs precede all others."""
    for frozen, found in zip(jobs.machines.frozen[0], sequence, strict=False):
        if frozen != found:
            return frozen, found
    return None if jobs.side.precedence is None else broken_pair(jobs.side.precedence, sequence)


@dataclass(frozen=True)
class Lane:
    """One machine's part of a report."""

    name: str
    rows: range
    load: int | float  # This is its time of work, without setups.
    setup_time: int | float
    late: int
    cost: int | float


@dataclass
class Report:
    title: str
    instance: Instance
    plan: Plan
    result: Result | None = None  # None stands for the file's own order.

    @cached_property
    def sequence(self) -> NDArray[np.int64]:
        return self.plan.by_machine

    @cached_property
    def ids(self) -> list[str]:
        return in_order(self.instance.ids, self.sequence)

    @cached_property
    def cost(self) -> int | float:
        return self._cost_of(self.plan)

    @cached_property
    def timetable(self) -> Timetable:
        return timetable(jobs_of(self.instance), self.plan.sequence, self.plan.machine)

    @cached_property
    def lanes(self) -> list[Lane]:
        names = machine_names(self.instance) if self.has_machines else [self.instance.name]
        counts = np.bincount(self.plan.machine, minlength=len(names))
        worked = partial(jobs_of(self.instance).machines.working_time, machine=self.plan.machine)
        work = worked(self.timetable.completion) - worked(self.timetable.start)
        lanes = []
        for name, stop, count in zip(names, counts.cumsum().tolist(), counts.tolist(), strict=True):
            load, setups, late, cost = (
                column[stop - count : stop]
                for column in (
                    work[self.sequence].tolist(),
                    *map(self.schedule.__getitem__, ("setup", "tardiness", "cost")),
                )
            )
            sums = (
                rounded(sum(load)),
                rounded(sum(setups)),
                sum(map(bool, late)),
                rounded(sum(cost)),
            )
            lanes.append(Lane(name, range(stop - count, stop), *sums))
        return lanes

    @property
    def has_machines(self) -> bool:
        return source_of(self.instance).has_machines

    def changes(self) -> dict[str, int]:
        """Against the written plan that was solved again, if it was one."""
        old = source_of(self.instance).old_plan
        if old is None or self.result is None:
            return {}
        was_planned = np.array([start is not None for start in old.start])
        had_machine = np.array(old.machine) != ""
        is_late = clean_tardiness(self.instance, self.timetable.completion) > 0
        changes = {
            "added": ~was_planned,
            "changed_machine": was_planned
            & had_machine
            & (old_machines(self.instance) != self.plan.machine),
            "became_late": was_planned & is_late & ~np.array(old.was_late),
        }
        if (until := old.frozen_until) is not None:
            is_free = np.array([start is None or start >= until for start in old.start])
            changes["before_freeze"] = is_free & (self.timetable.start < until)
        return {name: int(flags.sum()) for name, flags in changes.items()}

    @cached_property
    def schedule(self) -> dict[str, list[Cell]]:
        return timed(self.instance, source_of(self.instance), self.plan)

    @property
    def has_constraints(self) -> bool:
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
    def baseline_orders(self) -> dict[str, tuple[Any, Any]]:
        own = np.arange(len(self.instance)), old_machines(self.instance)
        return {"file_order_cost": own, "edd_cost": (edd(self.instance), None)}

    def baselines(self) -> dict[str, int | float | None]:
        """An order that is not allowed has no cost."""
        plans = {
            name: listed_plan(self.instance, *one) for name, one in self.baseline_orders.items()
        }
        return {name: self._cost_of(plan) if plan else None for name, plan in plans.items()}

    @cached_property
    def table(self) -> dict[str, list[Cell]]:
        return self.columns()

    def columns(self, has_constraints: bool = False) -> dict[str, list[Cell]]:
        source = source_of(self.instance)
        return plan_table(source, self.sequence, self.schedule, has_constraints or source.is_shop)

    def summary(self) -> dict[str, Any]:
        source = source_of(self.instance)
        facts: dict[str, Any] = {"instance": self.title, "cost": self.cost, "sequence": self.ids}
        facts |= {"late": self.late_count, **self.baselines()}
        if source.machine:
            facts["machine"] = source.machine
        if source.has_machines:
            facts["machines"] = [
                {"machine": lane.name, "count": len(lane.rows), "load": lane.load}
                | {"setup_time": lane.setup_time, "late": lane.late, "cost": lane.cost}
                for lane in self.lanes
            ]
        if changes := self.changes():
            facts["changes"] = changes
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
        return facts | {
            "notes": source.notes,
            "doubts": list(source.doubts),
            "unused": list(source.unused),
        }

    def _cost_of(self, plan: Plan) -> int | float:
        return clean_cost(self.instance, plan.sequence, plan.machine)
