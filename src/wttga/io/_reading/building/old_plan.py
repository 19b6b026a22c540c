"""A written plan that is read again: where each job was, and which are frozen."""

from __future__ import annotations

import re
from datetime import date, datetime

from wttga.io._cells import as_text
from wttga.io._errors import ReadError, counted, quoted
from wttga.io._instance import OldPlan, Source
from wttga.io._plan_columns import MACHINE_COLUMN, plan_columns
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.settings import Settings, parse_start
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.values.numbers import rough_value
from wttga.io._reading.values.timing import moments_in
from wttga.io._reading.values.zones import present_time

NO_PLAN = (
    "--freeze-until needs a plan that wttga wrote, with a start for each job; solve with -o first"
)


def read_old_plan(
    header: Header, rows: list[int], source: Source, settings: Settings
) -> OldPlan | None:
    ours = {name: header.column(k, rows) for name, k in plan_columns(header.names).items()}
    if not ours:
        if settings.freeze_until is not None:
            raise ReadError(NO_PLAN)
        return None
    try:
        starts = moments_in(ours["start"], source, settings)
    except ReadError:
        if settings.freeze_until is not None:
            raise
        starts = [0] * len(rows)  # nothing depends on them but a first order
    machines = list(map(as_text, ours[MACHINE_COLUMN].cells)) if MACHINE_COLUMN in ours else []
    late = {cell: bool(rough_value(cell)) for cell in set(ours["tardiness"].cells)}
    was_late = [late[cell] for cell in ours["tardiness"].cells]
    return OldPlan(starts, machines or [""] * len(rows), was_late, _frozen_until(source, settings))


def _frozen_until(source: Source, settings: Settings) -> float | None:
    """A time of day is today's, or that of the plan's first day if that is still to come."""
    if (until := settings.freeze_until) is None:
        return None
    if (word := str(until).strip().lower()) in ("now", "today"):
        until = present_time(source) if word == "now" else present_time(source).date()
    if isinstance(until, date):
        until = parse_start(until, None)
    elif source.clock is not None and re.fullmatch(r"\d\d?:\d\d(:\d\d)?", str(until)):
        until = f"{max(source.clock.start.date(), present_time(source).date())} {until}"
    cell = until if type(until) in (int, float, datetime) else str(until)
    column = Column("--freeze-until", Grid([[cell]], [1], ",", "value"), 0, [0])
    try:
        (moment,) = moments_in(column, source, settings)
    except ReadError as error:
        raise ReadError(str(error).partition("column ")[2]) from None
    if moment is None:
        raise ReadError("--freeze-until is empty; give a time, as for --start")
    return moment


def frozen_jobs(source: Source, machines: MachineTable | None) -> list[list[int]] | None:
    """For each machine, in order of start."""
    old = source.old_plan
    if old is None or old.frozen_until is None:
        return None
    begun = sorted(
        (start, job)
        for job, start in enumerate(old.start)
        if start is not None and start < old.frozen_until
    )
    runs: list[list[int]] = [[] for _ in (machines.names if machines else [""])]
    for _, job in begun:
        place = machines.find(old.machine[job]) if machines and old.machine[job] else [0]
        if not place:
            raise ReadError(
                f"job {quoted(source.ids[job])} is frozen on {quoted(old.machine[job])}, which "
                "--machines lacks; add that machine, or clear the job's start"
            )
        runs[place[0]].append(job)
    source.notes.append(
        f"--freeze-until keeps the machine and order of {counted(len(begun), 'job')}"
    )
    return runs
