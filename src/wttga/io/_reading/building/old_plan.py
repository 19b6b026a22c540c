"""A written plan that is read again: where each job was, and which are frozen."""

import math
import re
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

import numpy as np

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
    settings = scale.settings
    is_frozen, is_rolled = settings.freeze_until is not None, settings.now is not None
    if not ours:
        for name in [
            k for k in ("freeze_until", "now", "move_cost") if getattr(settings, k) is not None
        ]:
            need = "machine" if name == "move_cost" else "start"
            option = name.replace("_", "-")
            raise ReadError(f"--{option} needs each job's {need}; write a plan with -o first")
        return None
    count = len(ours["start"].cells)
    try:
        starts = scale.moments_in(ours["start"], notes)
    except ReadError:
        if is_frozen or is_rolled:
            raise
        starts = [0] * count  # Nothing depends on them but a first order.
    machines = list(map(as_text, ours[MACHINE_COLUMN].cells)) if MACHINE_COLUMN in ours else []
    late = {cell: bool(rough_value(cell)) for cell in set(ours["tardiness"].cells)}
    was_late = [late[cell] for cell in ours["tardiness"].cells]
    until = moment_of("freeze-until", settings.freeze_until, scale, notes) if is_frozen else None
    finish = scale.moments_in(ours["finish"], notes) if is_frozen or is_rolled else None
    return OldPlan(starts, machines or [""] * count, was_late, until, finish)


def moment_of(option: str, until: Any, scale: TimeScale, notes: Findings) -> float:
    """A time of day is today's, or that of the plan's first day if that is still to come."""
    if (word := str(until).strip().lower()) in ("now", "today"):
        until = scale.now() if word == "now" else scale.now().date()
    if isinstance(until, date):
        until = parse_start(until, None)
    elif scale.clock is not None and re.fullmatch(r"\d\d?:\d\d(:\d\d)?", str(until)):
        until = f"{max(scale.clock.start, scale.now()).date()} {until}"
    cell = until if type(until) in (int, float, datetime) else str(until)
    try:
        (moment,) = scale.moments_in(single(f"--{option}", cell), notes)
    except ReadError as error:
        raise ReadError(error.finding.partition("column ")[2], *error.remedies) from None
    if moment is None:
        raise ReadError(f"--{option} is empty; give a time, as for --start")
    return moment


def frozen_jobs(
    source: Source, machines: MachineTable | None, notes: Findings
) -> list[list[int]] | None:
    """Return each machine's frozen jobs, in order of start. One that is running comes first."""
    old, running = source.old_plan, [*source.past.starts] if source.past else []
    if old is None or (old.frozen_until is None and not running):
        return None
    until = -math.inf if old.frozen_until is None else old.frozen_until
    starts = sorted((t, job) for job, t in enumerate(old.start) if t is not None and t < until)
    begun = dict.fromkeys([*running, *(job for _, job in starts)])
    runs: list[list[int]] = [[] for _ in (machines.names if machines else [""])]
    for job in begun:
        place = machines.find(old.machine[job]) if machines and old.machine[job] else [0]
        if not place:
            raise ReadError(
                f"job {quoted(source.ids[job])} is frozen on {quoted(old.machine[job])}, which "
                "--machines lacks; add that machine, or clear the job's start"
            )
        runs[place[0]].append(job)
    if old.frozen_until is not None:
        notes.append(f"--freeze-until keeps the machine and order of {counted(len(begun), 'job')}")
    return runs


def move_costs(source: Source, machines: MachineTable, cost: float) -> Any:
    """A job that had no machine, or one that is gone, costs the same everywhere."""
    assert source.old_plan is not None
    table = np.zeros((len(source.ids), len(machines.names)))
    for job, name in enumerate(source.old_plan.machine):
        for home in machines.find(name):
            table[job], table[job, home] = cost, 0
    return table
