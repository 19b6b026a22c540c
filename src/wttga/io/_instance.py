"""A problem together with what its file said about it."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from wttga._annotations import ProblemKeywords
from wttga._input.building import replaced
from wttga._input.jobs import Jobs
from wttga._input.problem_data import holding, jobs_of, with_constraints
from wttga._problem import Problem
from wttga._result import Result
from wttga.io._calendar import Calendar, from_moment, to_moment
from wttga.io._cells import Cell
from wttga.io._plan import Plan, of_one_type, plan_table, timed


@dataclass(frozen=True)
class Clock:
    """A clock relates a problem's times to real ones."""

    start: datetime
    unit_seconds: float
    calendar: Calendar

    def times(self, moments: list[float]) -> list[float]:
        worked = self.calendar.worked(np.array([to_moment(self.start), *moments]))
        return list(((worked[1:] - worked[0]) / self.unit_seconds).tolist())

    def dates(self, times: ArrayLike, resuming: bool = False) -> list[datetime]:
        origin = to_moment(self.start)
        seconds = np.asarray(times, float) * self.unit_seconds
        worked = self.calendar.worked(np.array([origin])) + seconds
        moments = self.calendar.moments(worked, resuming)
        return list(
            map(from_moment, np.where(seconds >= 0, moments.clip(origin), moments).tolist())
        )


Sheets = tuple[tuple[str, Sequence[Sequence[Cell]]], ...]  # This has the name and the rows of each.


@dataclass(frozen=True)
class OldPlan:
    """What a written plan says of each job. A row that was added since has none of it."""

    start: list[float | None]
    machine: list[str]  # It is empty where there is no choice.
    was_late: list[bool]
    frozen_until: float | None
    # Pickles of version 3 lack this. It is read only with --freeze-until or --now.
    finish: list[float | None] | None = None


@dataclass(frozen=True)
class Row:
    """A row of a plan that has no part in the problem, as its job is done or on hold."""

    id: str
    cells: list[Cell]  # These stand in the user's columns.
    times: dict[str, Cell]  # These stand in the plan's own columns.


@dataclass(frozen=True)
class Past:
    """What lies before --now. The problem has only the work that is left."""

    now: float
    done: list[Row]
    on_hold: list[Row]
    starts: dict[int, float]  # Each running job began then.
    # Each machine has had this setup and this wait for its next job.
    lead_times: list[tuple[float, float]]


@dataclass
class Source:
    """The file's own table, kept to be written out beside the schedule."""

    ids: Sequence[str]
    columns: list[tuple[str, Sequence[Cell]]]
    name: str = ""
    notes: list[str] = field(default_factory=list)
    unit: str | None = None
    clock: Clock | None = None
    # These are as the file gave them, where they are dates.
    due_dates: Sequence[Cell] | None = None
    stated_optimum: float | None = None
    # Pickles of version 1 lack these, and get the defaults.
    # The file has constraints, even if they change nothing. Pickles fix this name.
    is_shop: bool = False
    machine: str = ""
    # Pickles of version 2 lack the fields from here on.
    doubts: tuple[str, ...] = ()
    has_machines: bool = False  # The search chooses among machines, even if there is one.
    old_plan: OldPlan | None = None  # Only a written plan has this.
    sheets: Sheets = ()  # A written workbook needs these settings and tables to stand alone.
    # These are the options of solve among a workbook's settings.
    search: tuple[tuple[str, float], ...] = ()
    # Those of version 3 lack the fields from here on.
    unused: tuple[str, ...] = ()  # These are the file's columns and parts that were not read.
    routine: frozenset[str] = frozenset()  # These notes are shown only on request.
    has_slack: bool = False  # The written table has the column of slack.
    has_earliness: bool = False  # It also has the column of earliness.
    past: Past | None = None
    move_cost: float | None = None


class Instance(Problem):
    """A `Problem` read from a file. Only `wttga.read` makes one.

    Attributes
    ----------
    ids : tuple of str
        The jobs' ids, in the file's order; "1", "2" and so on if it has none.
    name : str
        Its name in a file of several, or its machine; else empty.
    notes : tuple of str
        What was read, left out and assumed.
    doubts : tuple of str
        Why this may be another problem than the file means, and the option that settles each.
    unit : str or None
        The unit of its times, if known: "s", "min", "h", "d" or "w".
    """

    __slots__ = ("_source",)

    def __init__(self, p: Any, w: Any, d: Any, start: float, source: Source, **given: Any) -> None:
        super().__init__(p, w, d, start, **given)
        source.ids = tuple(source.ids)
        self._source = source

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(self._source.ids)

    @property
    def name(self) -> str:
        return self._source.name

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self._source.notes)

    @property
    def doubts(self) -> tuple[str, ...]:
        return self._source.doubts

    @property
    def unit(self) -> str | None:
        return self._source.unit

    def replace(self, **changes: Unpack[ProblemKeywords]) -> Instance:
        """Make a new instance, with some arguments changed, as `Problem.replace` does.

        It keeps the clock, and the ids and the file's columns unless the number of jobs changes.
        Those columns stay as the file gave them.
        """
        jobs, old = replaced(self._jobs, {**changes}), self._source
        source = dataclasses.replace(
            old,
            notes=[*old.notes, *[f"changed after reading: {', '.join(changes)}"] * bool(changes)],
            due_dates=None if "d" in changes else old.due_dates,
            stated_optimum=None,
            is_shop=old.is_shop or bool(jobs.features),
            has_machines=jobs.given.machines is not None,
            sheets=(),
        )
        if len(jobs) != len(self):
            source.ids = tuple(map(str, range(1, len(jobs) + 1)))
            source.columns, source.due_dates, source.old_plan = [], None, None
        if len(jobs) != len(self) or jobs.machine_count != self._jobs.machine_count:
            source.past = None
        return _instance_of(jobs, source)

    def table(self, result: Result) -> dict[str, list[Any]]:
        """Lay out a plan as the command line writes it: a list for each column, in plan order.

        With machines, the rows go machine by machine.
        Each column has one type, and None where it is empty, so that it makes a frame.

        Parameters
        ----------
        result : Result
            Of this instance.

        Examples
        --------
        >>> import io
        >>> orders = wttga.read(io.StringIO("job,p,d\\nA,4,9\\nB,2,3"))
        >>> orders.table(orders.solve())["finish"]
        [2, 6]
        """
        if not isinstance(result, Result):
            raise TypeError(f"result is a {type(result).__name__}; pass what solve returned")
        if result.problem != self:
            raise ValueError(
                "result is of another problem; pass what this instance's solve returned"
            )
        plan = Plan(result.sequence, result.machine)
        times = timed(self, self._source, plan)
        table = plan_table(self._source, plan.by_machine, times, [self._source])
        return {name: of_one_type(cells) for name, cells in table.items()}

    def __repr__(self) -> str:
        doubts = f", doubts={list(self.doubts)}" if self.doubts else ""
        return f"<Instance of {len(self)} jobs, notes={self._source.notes}{doubts}>"

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return with_constraints(Instance, self), (self.p, self.w, self.d, self.start, self._source)


def _instance_of(jobs: Jobs, source: Source) -> Instance:
    instance = holding(Instance, jobs)
    instance._source = source  # noqa: SLF001
    return instance


def with_source(instance: Instance, **changes: Any) -> Instance:
    return _instance_of(jobs_of(instance), dataclasses.replace(source_of(instance), **changes))


def source_of(instance: Instance) -> Source:
    """This is a function, so that it is no part of the public class."""
    return instance._source  # noqa: SLF001
