"""The unit, the clock and the zone on which a plan's times are counted."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta, tzinfo
from typing import TYPE_CHECKING, Any

from wttga.io._calendar import DAY, Calendar, to_moment
from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import Findings, ReadError
from wttga.io._instance import Clock
from wttga.io._reading.grid import Column
from wttga.io._reading.values.dates import (
    dates_from_numbers,
    infer_order,
    looks_like_date,
    parse_date,
)
from wttga.io._reading.values.fields import Values, has_own_units
from wttga.io._reading.values.numbers import (
    ClockTime,
    NumberStyle,
    Seconds,
    parse_number,
    read_numbers,
)
from wttga.io._time_units import SECONDS, unit_of

if TYPE_CHECKING:
    from wttga.io._reading.settings import Settings


@dataclass(frozen=True)
class TimeScale:
    settings: Settings
    unit: str | None
    clock: Clock | None = None
    zone: tzinfo | None = None  # None stands for the computer's if `is_local`, and else for none.
    is_local: bool = False
    offsets: frozenset[timedelta] = frozenset()  # These are all that were met.
    is_elapsed: bool = False  # The clock then runs on outside the working hours.

    @property
    def seconds(self) -> Mapping[str, float]:
        """Return the length of each unit on the clock."""
        return SECONDS if self.is_elapsed else self.settings.calendar.unit_seconds

    def with_clock(self, start: datetime, is_local: bool, own: Values, others: Values) -> TimeScale:
        """The zone is the start's, or the computer's if the plan starts now.

        Otherwise it is that of the jobs' moment nearest to the start, or of the first other one.
        """
        assert self.unit is not None
        calendar, naive = self.settings.calendar, start.replace(tzinfo=None)
        met = map(datetime.utcoffset, [*own, *others, start])
        offsets = frozenset(offset for offset in met if offset is not None)
        zone = start.tzinfo
        if zone is None and (own or others) and not is_local:
            rivals = (own if len(offsets) > 1 else own[:1]) or others[:1]
            zone = min(rivals, key=lambda when: abs(when.replace(tzinfo=None) - naive)).tzinfo
        scale = replace(self, zone=zone, is_local=is_local, offsets=offsets)
        if self.is_elapsed:
            calendar = Calendar(None)
        elif self.settings.holidays:
            calendar = Calendar(self.settings.shifts, scale.hours_off())
        return replace(scale, clock=Clock(naive, calendar.unit_seconds[self.unit], calendar))

    def on_wall_clock(self, when: Any) -> Any:
        """Convert a moment that has an offset, and return any other value as it is."""
        if getattr(when, "tzinfo", None) is None:
            return when
        try:
            local = when.astimezone(self.zone) if self.zone or self.is_local else when
        except (OverflowError, ValueError, OSError):
            raise ReadError(f"{when} is out of range; use a year from 1971 to 2999") from None
        return local.replace(tzinfo=None)

    def now(self) -> datetime:
        """The computer's offset at the start stands for its zone, with its summer time."""
        start = self.clock.start if self.clock else datetime.min
        is_far = 1970 < start.year < 3000 and start.replace(tzinfo=self.zone) != start.astimezone()
        zone = self.zone if is_far else None
        return datetime.now(zone).replace(second=0, microsecond=0, tzinfo=None)

    def hours_off(self) -> list[tuple[float, float]]:
        spans = ([to_moment(self.on_wall_clock(end)) for end in s] for s in self.settings.holidays)
        return [(first, max(first, last)) for first, last in spans]

    def in_unit(self, values: Values, own: str | None, is_work: bool = False) -> Values:
        """A day of work is a mean working day, even on a clock that never stops."""
        if self.unit is None:
            return values
        seconds = self.settings.calendar.unit_seconds if is_work else self.seconds
        factor, divisor = seconds[own or self.unit], self.seconds[self.unit]
        if factor == divisor and not has_own_units(values):
            return values
        scaled = values if factor == divisor else [value * factor / divisor for value in values]
        pairs = zip(values, scaled, strict=True)
        return [own / divisor if isinstance(own, Seconds) else other for own, other in pairs]

    def on_clock(self, dates: Values, ends_day: bool) -> Values:
        """A date alone means the end of that day, or else its start. Numbers stay as they are."""
        moments = [
            to_moment(day) if isinstance(day, datetime) else (day.toordinal() - 1 + ends_day) * DAY
            for day in dates
            if isinstance(day, date)
        ]
        times = iter(self.clock.times(moments) if self.clock else ())
        return [next(times) if isinstance(day, date) else day for day in dates]

    def parse(self, column: Column, own_unit: str | None, is_strict: bool) -> dict[Cell, Any]:
        """Read each distinct cell of a column that is no field, as a date or a time in the unit."""
        order, known = self.settings.date_order or infer_order(column.cells), {}
        for cell in [cell for cell in dict.fromkeys(column.cells) if as_text(cell).strip("-–")]:
            try:
                known[cell] = self._parse_cell(cell, order, own_unit)
            except ValueError as error:
                if is_strict:
                    raise column.error(column.cells.index(cell), error) from None
        return known

    def _parse_cell(self, cell: Cell, order: str | None, own_unit: str | None) -> Any:
        if looks_like_date(cell):
            if self.clock is None:
                raise ValueError("this is a date, and the jobs have none; give --start as one")
            return self.on_wall_clock(parse_date(cell, order))
        style = NumberStyle(self.settings.decimal, self.settings.calendar.unit_seconds)
        value = parse_number(cell, style)
        if not abs(value) < 1e100 or (isinstance(value, Seconds) and self.unit is None):
            raise ValueError("give a plain number of ordinary size, in the unit of the jobs")
        if self.clock and type(value) is ClockTime:
            return at_time_of_day(self.clock.start, value)
        # A number that, read as a date, falls near the start is hardly a time by chance.
        if self.clock and not own_unit and not isinstance(value, Seconds):
            for day in dates_from_numbers([value], value) or ():
                if abs(day.toordinal() - self.clock.start.toordinal()) < 1000:
                    return day
        return self.in_unit([value], own_unit)[0]

    def durations_in(
        self, column: Column, own_unit: str | None, notes: Findings, is_work: bool = True
    ) -> Values:
        """Return None for an empty cell."""
        filled = column.only([k for k, cell in enumerate(column.cells) if not is_blank(cell)])
        seconds = self.settings.calendar.unit_seconds
        (numbers,) = read_numbers([filled], self.settings.decimal, seconds, notes)
        for k, number in enumerate(numbers):
            if not number >= 0 or (isinstance(number, Seconds) and self.unit is None):
                raise filled.error(k, "give a time of 0 or more, in the unit of the jobs")
        times = iter(whole_if_possible(self.in_unit(numbers, own_unit, is_work)))
        return [None if is_blank(cell) else next(times) for cell in column.cells]

    def moments_in(
        self, column: Column, notes: Findings, ends_day: bool = False
    ) -> list[float | None]:
        known = self.parse(column, unit_in(column.name), is_strict=True)
        for cell, day in known.items():
            if isinstance(day, date) and not looks_like_date(cell) and ":" not in as_text(cell):
                notes.append(f"in column {column.name}, {as_text(cell)} is read as {day}")
                break
        times = whole_if_possible(self.on_clock([*known.values()], ends_day))
        return list(map(dict(zip(known, times, strict=True)).get, column.cells))


def unit_in(name: str) -> str | None:
    return next(filter(None, map(unit_of, re.findall(r"\((\w+)\)", name))), None)


def zoned_moment(cell: Cell, order: str | None) -> datetime | None:
    with suppress(ValueError):
        when = parse_date(cell, order or "dmy") if looks_like_date(cell) else None
        return when if isinstance(when, datetime) and when.tzinfo else None
    return None


def zoned_among(cells: Iterable[Cell], order: str | None) -> list[datetime]:
    return list(filter(None, (zoned_moment(cell, order) for cell in cells)))


def at_time_of_day(day: date, seconds: float) -> datetime:
    return datetime.combine(day, time()) + timedelta(seconds=max(min(seconds, 1e9), -1e9))


def whole_if_possible(values: Values) -> Values:
    """Spreadsheets store 5 as 5.0, and whole numbers give an exact cost."""
    if (kinds := set(map(type, values))) == {int}:
        return values
    if kinds == {float} and all(map(float.is_integer, values)) and max(map(abs, values)) < 2**53:
        return list(map(int, values))
    if all(type(v) is int or v == math.inf or (v.is_integer() and abs(v) < 2**53) for v in values):
        return [value if value == math.inf else int(value) for value in values]
    return list(map(float, values))
