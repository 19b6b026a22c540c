"""A schedule under the user's own ids and columns, ready to be shown or written."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.features import DEADLINES
from wttga._input.jobs import Jobs
from wttga._input.precedence import broken_pair
from wttga._input.problem_data import jobs_of, machine_names
from wttga._input.solutions import (
    Timetable,
    as_solutions,
    cost_terms,
    describe_fault,
    forbidden_change,
)
from wttga._result import Infeasible, Result
from wttga.io._cells import Cell
from wttga.io._errors import quoted
from wttga.io._instance import Instance, source_of
from wttga.io._plan import Plan, in_order, plan_table, timed
from wttga.io._plan_columns import EARLINESS_COLUMN
from wttga.io._reasons import Reason, reasons_for
from wttga.io._replanning import listed_plan, old_machines
from wttga.io._rounding_noise import clean_cost, clean_tardiness, clean_timetable, rounded
from wttga.rules import edd


def broken_rule(instance: Instance, sequence: Any, machine: Any = None) -> tuple[str, str]:
    """In words: what an order that is not allowed breaks, and where it first does."""
    jobs, ids = jobs_of(instance), instance.ids
    if plan := listed_plan(instance, sequence, machine):
        first = Report("", instance, plan).missing[0]
        return "misses a deadline", f"ends {quoted(ids[first])} too late"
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
    cheapest: Plan | None = None  # It was given up for a plan that moves fewer jobs.
    infeasible: Infeasible | None = None

    @cached_property
    def sequence(self) -> NDArray[np.int64]:
        return self.plan.by_machine

    @cached_property
    def ids(self) -> list[str]:
        return in_order(self.instance.ids, self.sequence)

    @cached_property
    def cost(self) -> int | float:
        return self.cost_of(self.plan)

    @cached_property
    def timetable(self) -> Timetable:
        return clean_timetable(self.instance, self.plan.sequence, self.plan.machine)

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

    @cached_property
    def changes(self) -> dict[str, list[int]]:
        """Return the jobs that differ from the written plan that was solved again, if any was."""
        source = source_of(self.instance)
        if (old := source.old_plan) is None or self.result is None:
            return {}
        was_planned = np.array([start is not None for start in old.start], bool)
        is_late, was_late = self.tardiness > 0, np.array(old.was_late, bool)
        changes = {
            "added": ~was_planned,
            "changed_machine": self.moves(self.plan),
            "became_late": was_planned & is_late & ~was_late,
            "no_longer_late": was_planned & was_late & ~is_late,
        }
        is_frozen = np.isin(range(len(is_late)), sum(jobs_of(self.instance).machines.frozen, ()))
        if old.finish is not None:
            finish, least = (
                np.array(old.finish, float),
                1 / source.clock.unit_seconds if source.clock else 0,
            )
            is_same = np.isclose(finish, self.timetable.completion, rtol=1e-11, atol=least)
            changes["frozen_moved"] = is_frozen & was_planned & ~is_same
        if (until := old.frozen_until) is not None:
            changes["before_freeze"] = ~is_frozen & (self.timetable.start < until)
        return {name: np.flatnonzero(flags).tolist() for name, flags in changes.items()}

    def moves(self, plan: Plan) -> NDArray[np.bool_]:
        """Return whether each job has another machine in this plan than in the written one."""
        old = source_of(self.instance).old_plan
        assert old is not None
        pairs = zip(old.start, old.machine, strict=True)
        had_machine = np.array([start is not None and name != "" for start, name in pairs], bool)
        return np.asarray(had_machine & (old_machines(self.instance) != plan.machine))

    @cached_property
    def tardiness(self) -> NDArray[Any]:
        return clean_tardiness(self.instance, self.timetable.completion)

    @cached_property
    def overrun(self) -> NDArray[Any]:
        """Return how long each job ends after its deadline, or after its machine's last hours."""
        jobs = jobs_of(self.instance)
        if not jobs.features & DEADLINES:
            return np.zeros(len(jobs))
        return cost_terms(jobs, self.plan.sequence, self.plan.machine).overrun

    @property
    def missing(self) -> list[int]:
        return list(np.flatnonzero(self.overrun).tolist())

    @cached_property
    def late(self) -> list[int]:
        """The jobs whose lateness costs most come first."""
        late = np.flatnonzero(self.tardiness)
        costs = self.tardiness[late] * self.instance.w[late].astype(float)
        return list(late[np.argsort(-costs, kind="stable")].tolist())

    @cached_property
    def reasons(self) -> dict[int, Reason]:
        return reasons_for(self.instance, self.plan, self.late)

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
    def early_count(self) -> int:
        return sum(earliness > 0 for earliness in self.schedule[EARLINESS_COLUMN])

    @property
    def is_optimal(self) -> bool:
        is_cheapest = self.result is not None and self.result.optimal and self.cheapest is None
        return is_cheapest or (self.result is not None and self.cost == 0 and not self.missing)

    @cached_property
    def baseline_orders(self) -> dict[str, tuple[Any, Any]]:
        own = np.arange(len(self.instance)), old_machines(self.instance)
        return {"file_order_cost": own, "edd_cost": (edd(self.instance), None)}

    def baselines(self) -> dict[str, int | float | None]:
        """An order that is not allowed has no cost."""
        plans = {
            name: listed_plan(self.instance, *one) for name, one in self.baseline_orders.items()
        }
        allowed = {name: plan for name, plan in plans.items() if plan and not self._misses(plan)}
        return {name: self.cost_of(allowed[name]) if name in allowed else None for name in plans}

    def _misses(self, plan: Plan) -> bool:
        return bool(Report(self.title, self.instance, plan).missing)

    def columns(self, together: Sequence[Report] = ()) -> dict[str, list[Cell]]:
        sources = [source_of(report.instance) for report in (self, *together)]
        return plan_table(sources[0], self.sequence, self.schedule, sources)

    def summary(self) -> dict[str, Any]:
        source = source_of(self.instance)
        facts: dict[str, Any] = {"instance": self.title, "cost": self.cost, "sequence": self.ids}
        facts |= {"late": self.late_count, **self.baselines()}
        if source.has_earliness:
            facts |= {"early": self.early_count, "earliness": self.total(EARLINESS_COLUMN)}
        if source.machine:
            facts["machine"] = source.machine
        if source.has_machines:
            facts["machines"] = [
                {"machine": lane.name, "count": len(lane.rows), "load": lane.load}
                | {"setup_time": lane.setup_time, "late": lane.late, "cost": lane.cost}
                for lane in self.lanes
            ]
        if self.changes:
            facts["changes"] = {name: len(jobs) for name, jobs in self.changes.items()}
            facts["changed_jobs"] = {name: self.named(jobs) for name, jobs in self.changes.items()}
        if self.cheapest is not None:
            facts["cheapest_cost"] = self.cost_of(self.cheapest)
        if jobs_of(self.instance).features & DEADLINES:
            facts["missed_deadlines"] = self.named(self.missing)
        if (past := source.past) is not None:
            facts["now"] = source.clock.dates([past.now])[0] if source.clock else past.now
            facts |= {"done": [r.id for r in past.done], "on_hold": [r.id for r in past.on_hold]}
        if source.is_shop:
            facts |= {"setup_time": self.total("setup"), "waiting_time": self.total("wait")}
        if self.result is not None:
            names = "optimal", "lower_bound", "gap", "stop_reason", "generations", "runtime", "seed"
            facts |= {name: rounded(getattr(self.result, name)) for name in names}
            if self.is_optimal:
                facts |= {"optimal": True, "lower_bound": self.cost, "gap": 0.0}
            elif self.cheapest is not None:
                facts |= {"optimal": False, "gap": 1 - self.result.lower_bound / self.cost}
            elif self.missing:  # JSON has no infinite bound.
                facts |= {"optimal": False, "lower_bound": None, "gap": None}
        if source.stated_optimum is not None:
            facts["stated_optimum"] = source.stated_optimum
        start = source.clock.start if source.clock else self.instance.start
        facts |= {"start": start, "unit": source.unit}
        return facts | {
            "notes": source.notes,
            "doubts": list(source.doubts),
            "unused": list(source.unused),
        }

    def named(self, jobs: Sequence[int]) -> list[str]:
        ids = source_of(self.instance).ids
        return [ids[job] for job in jobs]

    def cost_of(self, plan: Plan) -> int | float:
        return clean_cost(self.instance, plan.sequence, plan.machine)
