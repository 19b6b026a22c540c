"""Bring a table's times, dates and weights into one unit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any

from wttga.io._calendar import DAY
from wttga.io._cells import Cell
from wttga.io._errors import Findings, ReadError, Remedy, Routine
from wttga.io._reading.fields import DURATIONS, FIELDS, MOMENTS, WEIGHTS
from wttga.io._reading.grid import Column
from wttga.io._reading.values.dates import now
from wttga.io._reading.values.fields import (
    Fields,
    Values,
    has_own_units,
    is_dated,
    read_values,
    with_minutes_and_seconds,
)
from wttga.io._reading.values.numbers import ClockTime, Seconds
from wttga.io._reading.values.scale import TimeScale, at_time_of_day, whole_if_possible, zoned_among
from wttga.io._time_units import NAMES

if TYPE_CHECKING:
    from wttga.io._reading.settings import Settings
    from wttga.io._reading.side_tables.load import SideTables


@dataclass(frozen=True)
class Times:
    scale: TimeScale
    arguments: dict[str, Any]  # These are the start, and a list of numbers for each field.
    written: dict[str, Sequence[Cell]]  # These are each field's cells, in forms that read again.
    due_dates: Values | None
    findings: Findings


def read_times(fields: Fields, start: Any, settings: Settings, sides: SideTables) -> Times:
    notes: Findings = []
    asked = {"changes": settings.units.get("setup"), **settings.units}
    units = {role: asked.get(role) or fields.units.get(role) for role in fields.columns}
    columns = dict(fields.columns)
    for role in [k for k in columns if units[k] == "min" and k not in WEIGHTS]:
        if not fields.is_plan:
            columns[role] = with_minutes_and_seconds(columns[role], notes)
    fields, seconds = replace(fields, columns=columns, units=units), settings.calendar.unit_seconds
    values = read_values(fields, settings, start, notes)
    is_timed = any(is_dated(values.get(role, [])) for role in MOMENTS)
    has_clock = is_timed or isinstance(start, datetime) or settings.has_calendar
    has_clock |= sides.has_own_hours
    unit = _choose_unit(fields, values, settings.unit, has_clock, notes)
    if settings.has_calendar and {"d", "w"} & {unit, *units.values()}:
        day, week = seconds["d"] / 3600, seconds["w"] / 3600
        notes.append(f"a working day is {day:.4g} h, and a week {week:.4g} h")
    scale = TimeScale(settings, unit, is_elapsed=sides.is_elapsed)
    if sides.is_elapsed and settings.lateness is None:
        notes.append("lateness is elapsed time, since there is overtime or hours by machine")
    if has_clock:
        others = [*(end for span in settings.holidays for end in span), *sides.moments]
        others += filter(None, [settings.freeze_until, settings.now])
        zoned = zoned_among(others, settings.date_order)
        scale, start = _set_clock(scale, start, values, zoned, notes), 0

    numbers = {role: values[role] for role in values if role != "quantity"}
    if fields.is_rate:
        numbers["p"] = _times_at_rates(columns["p"], values["p"], values["quantity"])
    elif "quantity" in values:
        numbers["p"] = list(map(_times, values["p"], values["quantity"]))
    for role in numbers.keys() & {*MOMENTS, *DURATIONS, "changes"}:
        if is_dated(numbers[role]):
            numbers[role] = scale.on_clock(numbers[role], FIELDS[role].ends_day)
        else:
            numbers[role] = scale.in_unit(numbers[role], units[role], role not in MOMENTS)
    for role in [role for role in WEIGHTS if role in numbers]:
        if unit and (per := units[role] or units.get("w")) and per != unit:
            numbers[role] = [w * scale.seconds[unit] / scale.seconds[per] for w in numbers[role]]
            notes.append(f"{FIELDS[role].title}s are converted from a cost per {NAMES[per][:-1]}")
    if "release" in numbers:
        numbers["release"] = [max(release, start or 0) for release in numbers["release"]]
    whole = {role: whole_if_possible(column) for role, column in numbers.items()}
    written = {role: _written(role, column, values[role]) for role, column in columns.items()}
    due_dates = values["d"] if is_dated(values["d"]) else None
    return Times(scale, {"w": None, **whole, "start": start or 0}, written, due_dates, notes)


def _times(time: float, count: float) -> float:
    return Seconds(time * count) if isinstance(time, Seconds) else time * count


def _times_at_rates(column: Column, rates: Values, counts: Values) -> Values:
    for job, (rate, count) in enumerate(zip(rates, counts, strict=True)):
        if isinstance(rate, Seconds):
            raise column.error(job, "a rate is a plain number, not a time")
        if rate <= count * 1e-100:
            raise column.error(job, "at this rate the job never ends; give one above 0")
    return [count / rate for rate, count in zip(rates, counts, strict=True)]


def _choose_unit(
    fields: Fields, values: dict[str, Values], asked: str | None, is_needed: bool, notes: Findings
) -> str | None:
    units = fields.units
    timed = [role for role in ("p", *MOMENTS, *DURATIONS[1:], "changes") if role in values]
    timed = [role for role in timed if not is_dated(values[role])]
    if units["d"] == "d?":
        units["d"] = "d" if units["p"] and "d" in timed else None
    own = [role for role in timed if has_own_units(values[role])]
    unit = asked or next(filter(None, map(units.get, timed)), None)
    bare = [
        role
        for role in timed
        if not units[role]
        and not all(isinstance(v, Seconds) or abs(v) in (0, math.inf) for v in values[role])
    ]
    if unit is None and own and not bare:
        unit = "h"
    if unit is None and (is_needed or own):
        name = fields.columns[(bare or ["p"])[0]].name
        remedies = (Remedy("unit", usual) for usual in ("min", "h", "d"))
        raise ReadError(f"column {name} does not say its unit of time", *remedies)
    if unit is not None and (is_needed or own or len({unit, *map(units.get, timed)}) > 1):
        names = " and ".join(fields.columns[role].name for role in bare)
        note = f"times and lateness are in {NAMES[unit]}"
        verb = "is" if len(bare) == 1 else "are"
        notes.append(f"{note}, as {verb} {names} (--unit)" if bare else Routine(note))
    return unit


def _set_clock(
    scale: TimeScale, start: Any, values: dict[str, Values], zoned: list[datetime], notes: Findings
) -> TimeScale:
    """Also make the times of day among `values` into dates, and bring dates into the zone."""
    is_local = scale.settings.starts_here and (start is None or scale.settings.start is not None)
    if start is None:
        start = now()
        notes.append(f"the machine starts now, {start:%Y-%m-%d %H:%M} (--start)")
    if not isinstance(start, datetime):
        raise ReadError("with real dates, --start must be one too, such as 2027-01-04T08:00")
    roles = [role for role in MOMENTS if role in values]
    own = [when for role in roles for when in values[role] if getattr(when, "tzinfo", None)]
    scale = scale.with_clock(start, is_local, own, zoned)
    for role in roles:
        given = [when for when in values[role] if type(when) is not float or math.isfinite(when)]
        if set(map(type, given)) == {ClockTime}:
            values[role] = [
                at_time_of_day(start, v) if type(v) is ClockTime else v for v in values[role]
            ]
            notes.append(f"{FIELDS[role].title}s count from midnight on the day of the start")
        elif own:
            values[role] = list(map(scale.on_wall_clock, values[role]))
    if own or zoned:
        name = start.replace(tzinfo=scale.zone).tzname() if scale.zone else "of this computer"
        notes.append(f"all times are in the zone {name}")
    return scale


def _written(role: str, column: Column, values: Values) -> Sequence[Cell]:
    """Keep plain values in place of local spellings, so that what is written reads again."""
    if role in ("release", "deadline"):
        values = ["" if value == FIELDS[role].when_empty else value for value in values]
    if not has_own_units(values):
        return values
    texts = {Seconds: "{:.15g} s".format, ClockTime: _clock_text}
    written = [texts[type(v)](v) if type(v) in texts else v for v in values]
    return column.cells if column.grid.is_frame else written


def _clock_text(seconds: float) -> str:
    if seconds < 0:
        return f"{seconds // DAY:.0f} days +{_clock_text(seconds % DAY)}"
    minutes, rest = divmod(seconds, 60)
    tail = f":{rest:09.6f}".rstrip("0").rstrip(".") if rest else ""
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}{tail}"
