"""A written plan that is read again: where each job was, and which are frozen."""

import re
from collections.abc import Mapping
from datetime import date, datetime

from wttga.io._cells import as_text
from wttga.io._errors import Findings, ReadError, counted, quoted
from wttga.io._instance import OldPlan, Source
from wttga.io._plan_columns import MACHINE_COLUMN
from wttga.io._reading.grid import Column, single
from wttga.io._reading.settings import parse_start
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.values.numbers import rough_value
from wttga.io._reading.values.scale import TimeScale


def read_old_plan(ours: Mapping[str, Column], scale: TimeScale, notes: Findings) -> OldPlan | None:
    is_frozen = scale.settings.freeze_until is not None
    if not ours and is_frozen:
        raise ReadError("--freeze-until needs each job's start; write a plan with -o first")
    if not ours:
        return None
    count = len(ours["start"].cells)
    try:
        starts = scale.moments_in(ours["start"], notes)
    except ReadError:
        if is_frozen:
            raise
        starts = [0] * count  # Nothing depends on them but a first order.
    machines = list(map(as_text, ours[MACHINE_COLUMN].cells)) if MACHINE_COLUMN in ours else []
    late = {cell: bool(rough_value(cell)) for cell in set(ours["tardiness"].cells)}
    was_late = [late[cell] for cell in ours["tardiness"].cells]
    until = _frozen_until(scale, notes) if is_frozen else None
    return OldPlan(starts, machines or [""] * count, was_late, until)


def _frozen_until(scale: TimeScale, notes: Findings) -> float:
    """A time of day is today's, or that of the plan's first day if that is still to come."""
    until = scale.settings.freeze_until
    if (word := str(until).strip().lower()) in ("now", "today"):
        until = scale.now() if word == "now" else scale.now().date()
    if isinstance(until, date):
        until = parse_start(until, None)
    elif scale.clock is not None and re.fullmatch(r"\d\d?:\d\d(:\d\d)?", str(until)):
        until = f"{max(scale.clock.start, scale.now()).date()} {until}"
    cell = until if type(until) in (int, float, datetime) else str(until)
    try:
        (moment,) = scale.moments_in(single("--freeze-until", cell), notes)
    except ReadError as error:
        raise ReadError(error.finding.partition("column ")[2], *error.remedies) from None
    if moment is None:
        raise ReadError("--freeze-until is empty; give a time, as for --start")
    return moment


def frozen_jobs(
    source: Source, machines: MachineTable | None, notes: Findings
) -> list[list[int]] | None:
    """Return each machine's frozen jobs, in order of start."""
    old = source.old_plan
    if old is None or old.frozen_until is None:
        return None
    until = old.frozen_until
    begun = sorted((t, job) for job, t in enumerate(old.start) if t is not None and t < until)
    runs: list[list[int]] = [[] for _ in (machines.names if machines else [""])]
    for _, job in begun:
        place = machines.find(old.machine[job]) if machines and old.machine[job] else [0]
        if not place:
            raise ReadError(
                f"job {quoted(source.ids[job])} is frozen on {quoted(old.machine[job])}, which "
                "--machines lacks; add that machine, or clear the job's start"
            )
        runs[place[0]].append(job)
    notes.append(f"--freeze-until keeps the machine and order of {counted(len(begun), 'job')}")
    return runs
