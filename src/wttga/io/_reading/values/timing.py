"""Bring a table's times, dates and weights into one unit."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import TYPE_CHECKING, Any

from wttga.io._calendar import DAY, Calendar, to_moment
from wttga.io._cells import as_text
from wttga.io._errors import ReadError
from wttga.io._instance import Clock, Source
from wttga.io._reading.fields import FIELDS
from wttga.io._reading.grid import Column
from wttga.io._reading.values.dates import (
    dates_from_numbers,
    infer_order,
    looks_like_date,
    now,
    parse_date,
)
from wttga.io._reading.values.fields import (
    DURATIONS,
    MOMENTS,
    Fields,
    Values,
    has_own_units,
    is_dated,
    read_values,
)
from wttga.io._reading.values.numbers import ClockTime, NumberStyle, Seconds, parse_number
from wttga.io._reading.values.zones import on_wall_clock
from wttga.io._time_units import NAMES, unit_of

if TYPE_CHECKING:
    from wttga.io._reading.settings import Settings


def read_times(fields: Fields, source: Source, start: Any, settings: Settings) -> dict[str, Any]:
    """The start, and a list of numbers for each field. The source gets its unit and its clock."""
    notes, seconds = source.notes, settings.calendar.unit_seconds
    asked = {"changes": settings.units.get("setup"), **settings.units}
    fields.units = {role: asked.get(role) or fields.units.get(role) for role in fields.columns}
    values = read_values(fields, settings, start, notes)
    dated = [role for role in MOMENTS if is_dated(values.get(role, []))]
    has_clock = bool(dated) or isinstance(start, datetime) or settings.has_calendar
    source.unit = unit = _choose_unit(fields, values, settings.unit, has_clock, notes)
    if settings.has_calendar and {"d", "w"} & {unit, *fields.units.values()}:
        notes.append(
            f"a working day is {seconds['d'] / 3600:.4g} h, and a week {seconds['w'] / 3600:.4g} h"
        )
    if has_clock:
        assert unit is not None
        is_local = settings.starts_here and (start is None or settings.start is not None)
        start = _real_start(start, notes)
        source.clock = Clock(
            start.replace(tzinfo=None), seconds[unit], settings.calendar, start.tzinfo, is_local
        )
        _to_wall_clock(values, source)
        if settings.holidays:
            calendar = Calendar(settings.shifts, hours_off(settings, source))
            source.clock = replace(source.clock, calendar=calendar)
        start = 0
        source.due_dates = values["d"] if is_dated(values["d"]) else None

    numbers = {role: values[role] for role in values if role != "quantity"}
    if fields.is_rate:
        numbers["p"] = _times_at_rates(fields.columns["p"], values["p"], values["quantity"])
    elif "quantity" in values:
        numbers["p"] = list(map(_times, values["p"], values["quantity"]))
    for role in numbers.keys() - {"w"}:
        if source.clock is not None and is_dated(numbers[role]):
            numbers[role] = _on_clock(source.clock, numbers[role], ends_day=role == "d")
        else:
            numbers[role] = _in_unit(numbers[role], fields.units[role], unit, seconds)
    if unit and (per := fields.units.get("w")) and per != unit:
        numbers["w"] = [weight * seconds[unit] / seconds[per] for weight in numbers["w"]]
        notes.append(f"weights are converted from a cost per {NAMES[per][:-1]}")
    if "release" in numbers:
        numbers["release"] = [max(release, start or 0) for release in numbers["release"]]
    _rewrite_columns(fields, values)
    whole = {role: _whole_if_possible(column) for role, column in numbers.items()}
    return {"w": None, **whole, "start": start or 0}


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
    fields: Fields, values: dict[str, Values], asked: str | None, is_needed: bool, notes: list[str]
) -> str | None:
    units = fields.units
    timed = [role for role in ("p", *MOMENTS, *DURATIONS[1:]) if role in values]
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
        raise ReadError(
            f"column {name} does not say its unit of time; give --unit, such as --unit h"
        )
    if unit is not None and (is_needed or own or len({unit, *map(units.get, timed)}) > 1):
        names = " and ".join(fields.columns[role].name for role in bare)
        notes.append(
            f"times and lateness are in {NAMES[unit]}"
            + (f", as {'is' if len(bare) == 1 else 'are'} {names} (--unit)" if bare else "")
        )
    return unit


def _in_unit(
    values: Values, own: str | None, unit: str | None, seconds: Mapping[str, float]
) -> Values:
    if unit is None:
        return values
    factor, divisor = seconds[own or unit], seconds[unit]
    if factor == divisor and not has_own_units(values):
        return values
    return [
        value / divisor
        if isinstance(value, Seconds)
        else value
        if factor == divisor
        else value * factor / divisor
        for value in values
    ]


def _real_start(start: Any, notes: list[str]) -> datetime:
    if start is None:
        start = now()
        notes.append(f"the machine starts now, {start:%Y-%m-%d %H:%M} (--start)")
    if not isinstance(start, datetime):
        raise ReadError("with real dates, --start must be one too, such as 2027-01-04T08:00")
    return start


def _to_wall_clock(values: dict[str, Values], source: Source) -> None:
    """Make times of day into dates, and bring dates into the plan's zone."""
    assert source.clock is not None
    midnight = datetime.combine(source.clock.start, time())
    for role in [role for role in MOMENTS if role in values]:
        given = [when for when in values[role] if type(when) is not float or math.isfinite(when)]
        if set(map(type, given)) == {ClockTime}:
            values[role] = [
                midnight + timedelta(seconds=max(min(when, 1e9), -1e9))
                if type(when) is ClockTime
                else when
                for when in values[role]
            ]
            source.notes.append(f"{FIELDS[role]}s count from midnight on the day of the start")
        elif any(getattr(when, "tzinfo", None) for when in given):
            values[role] = [on_wall_clock(when, source) for when in values[role]]


def hours_off(settings: Settings, source: Source) -> list[tuple[float, float]]:
    """Return when each holiday begins and ends, on the plan's wall clock."""
    spans = [[to_moment(on_wall_clock(end, source)) for end in span] for span in settings.holidays]
    return [(first, max(first, last)) for first, last in spans]


def _on_clock(clock: Clock, dates: Values, ends_day: bool) -> Values:
    """A date alone means the end of that day, or else its start."""
    moments = [
        to_moment(day) if isinstance(day, datetime) else (day.toordinal() - 1 + ends_day) * DAY
        for day in dates
        if isinstance(day, date)
    ]
    times = iter(clock.times(moments))
    return [next(times) if isinstance(day, date) else day for day in dates]


def _whole_if_possible(values: Values) -> Values:
    """Spreadsheets store 5 as 5.0, and whole numbers give an exact cost."""
    if (kinds := set(map(type, values))) == {int}:
        return values
    if kinds == {float} and all(map(float.is_integer, values)) and max(map(abs, values)) < 2**53:
        return list(map(int, values))
    if all(type(v) is int or v == math.inf or (v.is_integer() and abs(v) < 2**53) for v in values):
        return [value if value == math.inf else int(value) for value in values]
    return list(map(float, values))


def _rewrite_columns(fields: Fields, values: dict[str, Values]) -> None:
    """Keep plain values in place of local spellings, so that what is written reads again."""
    for role, column in fields.columns.items():
        if role == "release":
            values[role] = ["" if value == -math.inf else value for value in values[role]]
        if not has_own_units(values[role]):
            column.cells[:] = values[role]
        elif not column.grid.is_frame:
            column.cells[:] = [
                f"{value:.15g} s"
                if type(value) is Seconds
                else _clock_text(value)
                if type(value) is ClockTime
                else value
                for value in values[role]
            ]


def _clock_text(seconds: float) -> str:
    if seconds < 0:
        return f"{seconds // DAY:.0f} days +{_clock_text(seconds % DAY)}"
    minutes, rest = divmod(seconds, 60)
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}" + (
        f":{rest:09.6f}".rstrip("0").rstrip(".") if rest else ""
    )


def moments_in(column: Column, source: Source, settings: Settings) -> list[float | None]:
    """Times outside the jobs' fields, once those have settled the unit and the clock."""
    clock, seconds = source.clock, settings.calendar.unit_seconds
    order = settings.date_order or infer_order(column.cells)
    own_unit = next(filter(None, map(unit_of, re.findall(r"\((\w+)\)", column.name))), None)
    known: dict[Any, Any] = {}
    for cell in [cell for cell in dict.fromkeys(column.cells) if as_text(cell).strip("-–")]:
        try:
            if looks_like_date(cell):
                if clock is None:
                    raise ValueError("this is a date, and the jobs have none; give --start as one")
                known[cell] = on_wall_clock(parse_date(cell, order), source)
                continue
            value = parse_number(cell, NumberStyle(settings.decimal, seconds))
            if not abs(value) < 1e100 or (isinstance(value, Seconds) and source.unit is None):
                raise ValueError("give a plain number of ordinary size, in the unit of the jobs")
        except ValueError as error:
            raise column.error(column.cells.index(cell), str(error)) from None
        if clock is not None and type(value) is ClockTime:
            known[cell] = datetime.combine(clock.start, time()) + timedelta(seconds=min(value, 1e9))
        elif clock is not None and not own_unit and (day := _date_in_disguise(value, clock)):
            known[cell] = day
        else:
            (known[cell],) = _in_unit([value], own_unit, source.unit, seconds)
    for cell, day in known.items():
        if isinstance(day, date) and not looks_like_date(cell) and ":" not in as_text(cell):
            source.notes.append(f"in column {column.name}, {as_text(cell)} is read as {day}")
            break
    times = _on_clock(clock, list(known.values()), ends_day=False) if clock else [*known.values()]
    known = dict(zip(known, _whole_if_possible(times), strict=True))
    return [known.get(cell) for cell in column.cells]


def _date_in_disguise(value: float, clock: Clock) -> date | None:
    """A number that, read as a date, falls near the start is hardly a time by chance."""
    days = None if isinstance(value, Seconds) else dates_from_numbers([value], value)
    is_near = days is not None and abs(days[0].toordinal() - clock.start.toordinal()) < 1000
    return days[0] if days and is_near else None
