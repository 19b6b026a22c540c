"""Roll a written plan forward to --now, so that the problem has only the work that is left.

The new plan has no status but "done" and "on hold", and no remaining work, since they would be
stale by the next morning. Its times say the same, with the work that they span where needed.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from wttga._input.breaks import merged
from wttga._input.problem_data import jobs_of
from wttga._input.solutions import timetable
from wttga.io._cells import Cell
from wttga.io._errors import Doubt, Findings, ReadError, counted, dismissal, listed, quoted
from wttga.io._instance import Past, Row, Source
from wttga.io._plan_columns import MACHINE_COLUMN
from wttga.io._reading.building.constraints import (
    Arguments,
    Part,
    machines_of,
    make_instance,
    part_of,
)
from wttga.io._reading.building.progress import DONE, ON_HOLD, OPEN, RUNNING, Progress
from wttga.io._reading.settings import Settings
from wttga.io._rounding_noise import rounded
from wttga.io._words import label_key
from wttga.rules import edd

_HEADINGS = {"status": "Status", "planned_work": "Work in plan"}


def rolled(part: Part, progress: Progress, settings: Settings, notes: Findings) -> Part:
    own, source, rows = part
    roll = _Roll(part, progress)
    states = roll.states
    held = [job for job, state in enumerate(states) if state == ON_HOLD]
    left = [job for job, state in enumerate(states) if state in (OPEN, RUNNING)]
    running = {job: roll.homes[job] for job in left if states[job] == RUNNING}
    own, lead_times, starts = roll.with_machines_at_now(own, running)
    own = roll.with_work_left(own, running, starts)
    source = replace(source, columns=roll.columns())
    done = [job for job, state in enumerate(states) if state == DONE]
    past = Past(
        progress.now,
        [roll.row(job, source) for job in done],
        [roll.row(job, source) for job in held],
        {left.index(job): start for job, start in starts.items()},
        lead_times,
    )
    counts = f"{counted(len(done), 'job')} done and {len(running)} running"
    notes.append(f"--now leaves {counted(len(left), 'job')} to plan, with {counts}")
    if held:
        notes.append(f"on hold, and left out: {listed(source.ids[job] for job in held)}")
    is_past = [finish is not None and finish <= progress.now for finish in roll.finish]
    if again := [source.ids[job] for job in left if states[job] == OPEN and is_past[job]]:
        notes.append(f"open, though they were to have ended by now: {listed(again, 6)}")
    notes += [doubt for name, doubt in roll.doubts.items() if not settings.ignores(name)]
    own, source = part_of(own, source, left)
    return own, replace(source, past=past), [rows[job] for job in left]


def without_waits_for(own: Arguments, source: Source) -> Arguments:
    """A running job cannot wait for its due date, so it gets its soonest end as a deadline."""
    assert source.past is not None
    hurried = make_instance(own | {"earliness_weight": None}, source)
    ends = timetable(jobs_of(hurried), edd(hurried)).completion.tolist()
    deadlines = list(own.get("deadline") or [math.inf] * len(ends))
    for job in [job for job, start in source.past.starts.items() if start < math.inf]:
        deadlines[job] = min(deadlines[job], ends[job])
    return own | {"deadline": deadlines}


class _Roll:
    """A job is counted by its place in the part, and a row by its place in the table."""

    def __init__(self, part: Part, progress: Progress) -> None:
        self.own, self.source, self.rows = part
        old = self.source.old_plan
        assert old is not None and old.finish is not None
        self.old, self.finish, self.progress, self.now = old, old.finish, progress, progress.now
        self.machines = machines_of(self.own)
        places = {label_key(str(one.name)): k for k, one in enumerate(self.machines)}
        is_alone = len(self.machines) == 1
        self.homes: list[Any] = [0 if is_alone else places.get(label_key(m)) for m in old.machine]
        first = min([self.own["start"], *filter(None, old.start)])
        self.breaks = [
            None if one.breaks is None else merged([one.breaks], first) for one in self.machines
        ]
        self.doubts: dict[str, Doubt] = {}
        self.left: dict[int, float] = {}  # These jobs have less than all their work left.

    def said(self, name: str, job: int) -> Any:
        return getattr(self.progress, name)[self.rows[job]]

    def error(self, name: str, job: int, cause: str) -> ReadError:
        return self.progress.columns[name].error(self.rows[job], cause)

    def doubt(self, job: int, finding: str) -> None:
        name = self.source.ids[job]
        self.doubts[name] = Doubt(f"{quoted(name)} {finding}", dismissal(name))

    def worked(self, machine: int, begin: float, end: float) -> float:
        if (breaks := self.breaks[machine]) is None:
            return end - begin
        first, last = breaks.working_time(np.minimum([begin, end], breaks.closing)).tolist()
        return float(last - first)

    def whole_work(self, job: int) -> float:
        """Return the job's duration as its row gives it, before any speed."""
        time = self.own["p"][job]
        if not isinstance(time, list):
            return float(time)
        on_own = math.inf if self.homes[job] is None else time[self.homes[job]]
        return float(on_own if on_own < math.inf else min(time))

    def work_done(self, job: int) -> float:
        if (start := self.old.start[job]) is None or start >= self.now:
            return 0
        home: int = self.homes[job]
        return self.worked(home, start, self.now) * self.machines[home].speed

    @cached_property
    def states(self) -> list[str]:
        states = list(map(self._state, range(len(self.rows))))
        busy: dict[int, int] = {}
        running = [job for job, state in enumerate(states) if state == RUNNING]
        for job in sorted(running, key=lambda job: self.said("status", job) is None):
            if self.homes[job] is None:
                cure = "name one of the machines, or set its status to open"
                raise self.error(MACHINE_COLUMN, job, f"the job is running, but where? {cure}")
            if (other := busy.setdefault(self.homes[job], job)) == job:
                continue
            if self.said("status", job):
                name = quoted(self.source.ids[other])
                raise self.error("status", job, f"{name} is in progress on that machine; keep one")
            states[job] = OPEN  # Its machine is still busy with another job.
        for job, state in enumerate(states):
            if state != DONE:
                self._find_work_left(job, state)
            elif self.said("status", job) is None and self.homes[job] in busy:
                self._doubt_if_behind(job, busy[self.homes[job]])
        return self._with_successors_held(states)

    def _state(self, job: int) -> str:
        status, remaining = self.said("status", job), self.said("remaining", job)
        start, finish = self.old.start[job], self.finish[job]
        if status == DONE and remaining:
            raise self.error("remaining", job, "the job is done; empty this cell, or its status")
        if remaining == 0 and status != ON_HOLD:
            return DONE
        if status or start is None:
            return status or OPEN
        if finish is None or finish < start:
            cure = "correct it, or empty the start too"
            raise self.error("finish", job, f"the job has no finish after its start; {cure}")
        if finish <= self.now and remaining is None:
            return DONE
        is_partial = remaining is not None or self.said("planned_work", job) is not None
        if start < self.now and (is_partial or self.homes[job] is None):
            return RUNNING
        has_begun = start < self.now and self.work_done(job) > 0
        return RUNNING if has_begun or (is_partial and start == self.now) else OPEN

    def _find_work_left(self, job: int, state: str) -> None:
        whole, remaining = self.whole_work(job), self.said("remaining", job)
        planned = self.said("planned_work", job)
        planned = whole if planned is None else planned
        if remaining is not None:
            if remaining > whole * (1 + 1e-9):
                more = f"{rounded(remaining)} is more than the job's whole duration, {whole:.6g}"
                raise self.error("remaining", job, f"{more}; correct one of them")
            self.left[job] = remaining
        elif state == RUNNING and (left := planned - self.work_done(job)) > 0:
            self.left[job] = min(rounded(left, planned), whole)
        elif planned < whole or state == RUNNING:
            self.left[job] = min(planned, whole)
            if state == RUNNING:
                finding = "should have ended by now, and is planned again in full"
                self.doubt(job, f"{finding}; give its work left in a column Remaining")

    def _doubt_if_behind(self, job: int, running: int) -> None:
        if (self.old.start[job] or 0) > (self.old.start[running] or 0):
            name = quoted(self.source.ids[running])
            finding = f"is taken as done by its times, though it follows {name}, which is running"
            self.doubt(job, f"{finding}; give its status")

    def _with_successors_held(self, states: list[str]) -> list[str]:
        followers: dict[int, list[int]] = {}
        for before, after in self.own.get("precedence", ()):
            followers.setdefault(before, []).append(after)
        held = [job for job, state in enumerate(states) if state == ON_HOLD]
        for job in held:
            for after in [one for one in followers.get(job, ()) if states[one] == OPEN]:
                states[after] = ON_HOLD
                held.append(after)
        return states

    def with_machines_at_now(
        self, own: Arguments, running: dict[int, int]
    ) -> tuple[Arguments, list[tuple[float, float]], dict[int, float]]:
        """Also return each machine's lead times, and the start of each job that stays first."""
        families, machines, lead_times = own.get("family"), [], []
        starts = {job: min(self._start_of(job), self.now) for job in running}
        on_machine: list[list[int]] = [[] for _ in self.machines]
        for job in sorted(range(len(self.rows)), key=self._start_of):
            if self.homes[job] is not None:
                on_machine[self.homes[job]].append(job)
        for k, (machine, jobs) in enumerate(zip(self.machines, on_machine, strict=True)):
            ready = own["start"] if machine.start is None else machine.start
            done = [
                job for job in jobs if self.states[job] == DONE and self.finish[job] is not None
            ]
            idle_since = min(max([ready, *(self.finish[job] or 0 for job in done)]), self.now)
            free, idle = max(self.now, ready), self.worked(k, idle_since, self.now)
            family = families[done[-1]] if families and done else machine.current_family
            first = next((job for job in jobs if job in running), None)
            coming = next((job for job in jobs if self.states[job] != DONE), None)
            if first is not None:
                lead = self.said("setup", first) or 0, self.said("wait", first) or 0
                has_table = isinstance(machine.setup or own.get("setup"), dict)
                family = families[first] if families and not has_table else None
            elif coming is not None and (lead := self._setup_under_way(coming, idle))[0]:
                free = self._after_work(k, max(sum(lead) - idle, 0))
                if families:
                    family = families[coming]
                else:  # The setup is this job's own, so no other can use it.
                    starts[coming] = math.inf
            else:
                lead = 0, idle
            lead_times.append((rounded(lead[0]), rounded(lead[1], self.now)))
            machines.append(replace(machine, start=free, current_family=family))
        if "machines" in own:
            return own | {"machines": tuple(machines), "start": self.now}, lead_times, starts
        state = {"start": machines[0].start, "current_family": machines[0].current_family}
        return own | state, lead_times, starts

    def _start_of(self, job: int) -> float:
        start = self.old.start[job]
        return math.inf if start is None else start

    def _setup_under_way(self, job: int, idle: float) -> tuple[float, float]:
        """Return its length and the wait before it, or zeros if none has begun."""
        setup, wait = self.said("setup", job) or 0, self.said("wait", job) or 0
        is_as_planned = self.states[job] == OPEN and self.said("status", job) is None
        return (setup, wait) if is_as_planned and rounded(idle - wait, self.now) > 0 else (0, 0)

    def _after_work(self, machine: int, work: float) -> float:
        if (breaks := self.breaks[machine]) is None or not work:
            return self.now + work
        return float(breaks.clock_time(breaks.working_time(np.array(self.now)) + work))

    def with_work_left(
        self, own: Arguments, running: dict[int, int], firsts: dict[int, float]
    ) -> Arguments:
        own = {name: list(one) if isinstance(one, list) else one for name, one in own.items()}
        count = len(self.rows)
        for job, left in self.left.items():
            time, share = own["p"][job], left / (self.whole_work(job) or 1)
            is_row = isinstance(time, list)
            own["p"][job] = [t * share if t < math.inf else t for t in time] if is_row else left
        if firsts and "family" not in own and isinstance(own.get("setup"), int | float):
            own["setup"] = [own["setup"]] * count
        if running and own.get("resumable") is False:
            own["resumable"] = [False] * count
        for job in firsts if "family" not in own and own.get("setup") else ():
            own["setup"][job] = 0
        for job in running:
            for name, value in (("resumable", True), ("release", self.now)):
                if isinstance(own.get(name), list):
                    own[name][job] = value
        pairs = own.get("precedence", ())
        return own | {"precedence": [pair for pair in pairs if pair[1] not in running]}

    def columns(self) -> list[tuple[str, Sequence[Cell]]]:
        """Return the user's columns as the new plan has them."""
        columns, places = list(self.source.columns), self.progress.places
        jobs = range(len(self.rows))
        old = columns[places["status"]][1] if "status" in places else [""] * len(jobs)
        marks = [
            old[job]
            if self.said("status", job) == state in (DONE, ON_HOLD)
            else DONE * (state == DONE)
            for job, state in enumerate(self.states)
        ]
        new: dict[str, list[Cell]] = {"status": marks, "remaining": [""] * len(jobs)}
        new["planned_work"] = list(map(self._planned_work, jobs))
        for role, cells in new.items():
            unit = f" ({self.source.unit})" * bool(self.source.unit and role != "status")
            if role in places:
                name = columns[places[role]][0]
                columns[places[role]] = (
                    (_HEADINGS[role] + unit if role == "planned_work" else name),
                    cells,
                )
            elif role == "status" or any(cell != "" for cell in cells):
                columns.append((_HEADINGS[role] + unit, cells))
        return columns

    def _planned_work(self, job: int) -> Cell:
        if job not in self.left:
            return ""
        is_running, whole = self.states[job] == RUNNING, self.whole_work(job)
        work = self.left[job] + (self.work_done(job) if is_running else 0)
        is_plain = math.isclose(work, whole) and (not is_running or self.work_done(job) > 0)
        return "" if is_plain else rounded(float(work))

    def row(self, job: int, source: Source) -> Row:
        times: dict[str, Cell] = {}
        start, finish = self.old.start[job], self.finish[job]
        if self.states[job] == DONE:
            times = {MACHINE_COLUMN: self.old.machine[job], "cost": 0}
        if self.states[job] == DONE and start is not None and finish is not None:
            start, finish = min(start, self.now), min(finish, self.now)
            late = rounded(max(finish - self.own["d"][job], 0), abs(finish))
            times |= {name: self.said(name, job) or 0 for name in ("setup", "wait")}
            times |= {"start": start, "finish": finish, "tardiness": late}
        return Row(source.ids[job], [cells[job] for _, cells in source.columns], times)
