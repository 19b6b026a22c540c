"""Bring a table's times, dates and weights into one unit."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from wttga.io._calendar import DAY, to_moment
from wttga.io._errors import ReadError
from wttga.io._instance import Clock, Instance, Source
from wttga.io._reading.dates import dates_from_numbers, looks_like_date, read_dates
from wttga.io._reading.grid import Column
from wttga.io._reading.numbers import ClockTime, Seconds, read_numbers
from wttga.io._reading.settings import Settings, now
from wttga.io._time_units import NAMES

Values = list[Any]


@dataclass
class Fields:
    """The cells of p, d and perhaps w, by role, and the units that their headers give."""

    columns: dict[str, Column]
    units: dict[str, str | None]


def make_instance(fields: Fields, source: Source, start: Any, settings: Settings) -> Instance:
    notes = source.notes
    values, dates = _read_values(fields, settings, start, notes)
    has_clock = dates is not None or isinstance(start, datetime) or settings.has_calendar
    source.unit = unit = _choose_unit(fields, values, settings.unit, has_clock, notes)
    seconds = settings.calendar.unit_seconds
    if settings.has_calendar and {"d", "w"} & {unit, *fields.units.values()}:
        notes.append(
            f"a working day is {seconds['d'] / 3600:.4g} h, and a week {seconds['w'] / 3600:.4g} h"
        )

    p = _in_unit(values["p"], fields.units["p"], unit, seconds)
    w = values.get("w", [1] * len(p))
    if unit and (per := fields.units.get("w")) and per != unit:
        w = [weight * seconds[unit] / seconds[per] for weight in w]
        notes.append(f"weights are converted from a cost per {NAMES[per][:-1]}")
    if has_clock:
        assert unit is not None
        start, dates = _in_one_zone(_real_start(start, notes), dates, notes)
        source.clock = Clock(start, seconds[unit], settings.calendar)
        if dates is None and all(type(due) is ClockTime for due in values["d"]):
            midnight = datetime.combine(start, time())
            dates = [midnight + timedelta(seconds=min(due, 1e9)) for due in values["d"]]
            notes.append("due times count from midnight on the day of the start")
        start = 0
    if dates is not None and source.clock is not None:
        source.due_dates = dates
        d = source.clock.times([_deadline(day) for day in dates])
    else:
        d = _in_unit(values["d"], fields.units["d"], unit, seconds)
    _rewrite_columns(fields, values, dates)
    try:
        return Instance(
            _whole_if_possible(p), _whole_if_possible(w), _whole_if_possible(d), start or 0, source
        )
    except ValueError as error:
        raise ReadError(str(error)) from None


def _read_values(
    fields: Fields, settings: Settings, start: Any, notes: list[str]
) -> tuple[dict[str, Values], list[date] | None]:
    columns, dates = dict(fields.columns), None
    if any(map(looks_like_date, columns["d"].cells[:20])):
        dates = read_dates(columns.pop("d"), settings.date_order, notes)
    seconds = settings.calendar.unit_seconds
    numbers = read_numbers(list(columns.values()), settings.decimal, seconds, notes)
    values = dict(zip(columns, numbers, strict=True))
    for role, column in columns.items():
        _check_range(role, column, values[role])
    is_bare = dates is None and not fields.units["d"] and type(values["d"][0]) in (int, float)
    if is_bare and 20 * sum(values["p"]) < min(values["d"]):
        dates = dates_from_numbers(values["d"]) if not isinstance(start, int | float) else None
        if dates is not None and not isinstance(start, datetime) and values["d"][0] < 1e6:
            notes.append("the due dates could be a spreadsheet's day numbers; if so, give --start")
            dates = None
        elif dates is not None:
            notes.append(f"due dates such as {values['d'][0]} are read as dates ({dates[0]})")
    return values, dates


def _check_range(role: str, column: Column, values: Values) -> None:
    least, most = (-1e100, math.inf) if role == "d" else (0, 1e100)
    if min(values) >= least and max(values) <= 1e100 and (role != "w" or not _own_units(values)):
        return
    for job, value in enumerate(values):
        if role == "w" and isinstance(value, Seconds):
            raise column.error(job, "a weight is a plain number, not a time")
        if not least <= value <= most or 1e100 < value < math.inf:
            cause = "negative; it must be 0 or more" if -1e100 < value < 0 else "too large"
            raise column.error(job, f"the value is {cause}")


def _own_units(values: Values) -> bool:
    return not set(map(type, values)) <= {int, float}


def _choose_unit(
    fields: Fields, values: dict[str, Values], asked: str | None, is_needed: bool, notes: list[str]
) -> str | None:
    units = fields.units
    if units["d"] == "d?":
        units["d"] = "d" if units["p"] and "d" in values else None
    own = [role for role in values if _own_units(values[role])]
    unit = asked or units["p"] or (units["d"] if "d" in values else None)
    bare = [role for role in ("p", "d") if role in values and not units[role]]
    bare = [role for role in bare if not all(isinstance(value, Seconds) for value in values[role])]
    if unit is None and own and not bare:
        unit = "h"
    if unit is None and (is_needed or own):
        name = fields.columns[(bare or ["p"])[0]].name
        raise ReadError(
            f"column {name} does not say its unit of time; give --unit, such as --unit h"
        )
    if unit is not None and (is_needed or own or len({unit, units["p"], units["d"]}) > 1):
        names = " and ".join(fields.columns[role].name for role in bare)
        notes.append(
            f"times and lateness are in {NAMES[unit]}"
            + (f", as is {names} (--unit)" if bare else "")
        )
    return unit


def _in_unit(
    values: Values, own: str | None, unit: str | None, seconds: Mapping[str, float]
) -> Values:
    if unit is None:
        return values
    factor, divisor = seconds[own or unit], seconds[unit]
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
        start = now().astimezone()
        notes.append(f"the machine starts now, {start:%Y-%m-%d %H:%M} (--start)")
    if not isinstance(start, datetime):
        raise ReadError("with real dates, --start must be one too, such as 2027-01-04T08:00")
    return start


def _in_one_zone(
    start: datetime, dates: list[date] | None, notes: list[str]
) -> tuple[datetime, list[date] | None]:
    """Wall-clock times in the start's zone, else in that of the first date that has one."""
    zones = [day.tzinfo for day in dates or () if isinstance(day, datetime) and day.tzinfo]
    if dates and zones:
        zone = start.tzinfo or zones[0]
        notes.append(f"all times are in the zone {start.replace(tzinfo=zone).tzname() or UTC}")
        try:
            dates = [
                day.astimezone(zone).replace(tzinfo=None)
                if isinstance(day, datetime) and day.tzinfo
                else day
                for day in dates
            ]
        except OverflowError:
            raise ReadError("a due date is out of range; use a year from 2 to 9998") from None
    return start.replace(tzinfo=None), dates


def _deadline(day: date) -> float:
    """A date alone means the end of that day."""
    return to_moment(day) if isinstance(day, datetime) else float(day.toordinal() * DAY)


def _whole_if_possible(values: Values) -> Values:
    """Spreadsheets store 5 as 5.0, and whole numbers give an exact cost."""
    if set(map(type, values)) == {int}:
        return values
    if all(type(v) is int or v == math.inf or (v.is_integer() and abs(v) < 2**53) for v in values):
        return [value if value == math.inf else int(value) for value in values]
    return list(map(float, values))


def _rewrite_columns(fields: Fields, values: dict[str, Values], dates: list[date] | None) -> None:
    """Keep plain values in place of local spellings, so that what is written reads again."""
    for role, column in fields.columns.items():
        if role == "d" and dates is not None:
            column.cells[:] = dates
        elif not _own_units(values[role]):
            column.cells[:] = values[role]
        else:
            column.cells[:] = [
                f"{value:.15g} s"
                if type(value) is Seconds
                else _clock_text(value)
                if type(value) is ClockTime
                else value
                for value in values[role]
            ]


def _clock_text(seconds: float) -> str:
    minutes, rest = divmod(seconds, 60)
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}" + (
        f":{rest:09.6f}".rstrip("0").rstrip(".") if rest else ""
    )
