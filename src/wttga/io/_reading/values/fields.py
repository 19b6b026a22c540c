"""A table's fields as numbers, durations and dates."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from itertools import compress
from typing import TYPE_CHECKING, Any

from wttga.io._cells import is_blank
from wttga.io._errors import Doubt, Findings, Remedy, Routine, counted_from, quoted
from wttga.io._reading.fields import FIELDS, MOMENTS, NUMBER
from wttga.io._reading.grid import Column
from wttga.io._reading.values.dates import (
    at_times_of_day,
    dates_from_numbers,
    epoch_scale,
    is_placeholder,
    looks_like_date,
    read_dates,
)
from wttga.io._reading.values.numbers import Seconds, is_infinite, read_numbers

if TYPE_CHECKING:
    from wttga.io._reading.settings import Settings

Values = list[Any]


@dataclass(frozen=True)
class Fields:
    """The cells of the numeric fields by role, and the units that their headers give."""

    columns: dict[str, Column]
    units: dict[str, str | None]
    is_rate: bool = False  # The cells of p are pieces per unit of time.
    is_plan: bool = False  # In a written plan, 1:30 is always hours and minutes.
    # These are times of day beside their dates.
    clocks: dict[str, Column] = field(default_factory=dict)


_PLAIN = [role for role, one in FIELDS.items() if one.kind == NUMBER]
_WHEN_EMPTY = {role: one.when_empty for role, one in FIELDS.items() if one.when_empty is not None}


def read_values(
    fields: Fields, settings: Settings, start: Any, notes: Findings
) -> dict[str, Values]:
    """Return the values by role.

    A due or release date is a date or a number, and infinite where there is none.
    """
    filled = {
        role: _filled_part(role, column, notes) if role in _WHEN_EMPTY else column
        for role, column in fields.columns.items()
    }
    moments = [filled[role] for role in MOMENTS if role in filled]
    values = {
        role: read_dates(column, settings.date_order, moments, notes)
        for role, column in filled.items()
        if role in MOMENTS and any(map(looks_like_date, column.cells[:20]))
    }
    numeric = {role: column for role, column in filled.items() if role not in values}
    seconds = settings.calendar.unit_seconds
    numbers = read_numbers(list(numeric.values()), settings.decimal, seconds, notes)
    by_role: dict[str, Values] = {**values, **dict(zip(numeric, numbers, strict=True))}
    for role, column in numeric.items():
        _check_range(role, column, by_role[role])
    for role in [role for role in MOMENTS if by_role.get(role)]:
        if role in numeric and not fields.units[role] and not has_own_units(by_role[role]):
            _find_dates_among_numbers(role, fields, by_role, start, notes)
        if is_dated(by_role[role]):
            _note_placeholders(filled[role], by_role[role], notes)
    for role, column in fields.columns.items():
        if column is not filled[role]:
            by_row = dict(zip(filled[role].rows, by_role[role], strict=True))
            by_role[role] = [by_row.get(row, _WHEN_EMPTY[role]) for row in column.rows]
    for role, column in fields.clocks.items():
        by_role[role] = at_times_of_day(by_role[role], column)
    return by_role


def with_minutes_and_seconds(column: Column, notes: Findings) -> Column:
    """Under a header in minutes, 45:30 is not 45 hours."""
    texts = {cell for cell in set(column.cells) if type(cell) is str and ":" in cell}
    spelled = {text: re.sub(r"^\s*(\d+):([0-5]\d)\s*$", r"\1 min \2 s", text) for text in texts}
    if changed := sorted(text for text in texts if spelled[text] != text):
        notes.append(f"times such as {quoted(changed[0])} are read as minutes and seconds")
        return replace(column, cells=[spelled.get(cell, cell) for cell in column.cells])
    return column


def is_dated(values: Values) -> bool:
    return any(issubclass(kind, date) for kind in set(map(type, values)))


def has_own_units(values: Values) -> bool:
    return any(issubclass(kind, Seconds) for kind in set(map(type, values)))


def _filled_part(role: str, column: Column, notes: Findings) -> Column:
    """Return the jobs that have a value."""
    texts = {cell for cell in column.cells if type(cell) is not str or not cell[:1].isdigit()}
    none = {
        cell
        for cell in texts
        if is_blank(cell) or (_WHEN_EMPTY[role] == math.inf and is_infinite(cell))
    }
    if not none:
        return column
    blanks = [job for job, cell in enumerate(column.cells) if is_blank(cell)]
    if role == "d" and len(blanks) == len(column.cells):
        raise column.error(
            0, "the cell is empty, like all in the column; choose another with --columns d=NAME"
        )
    if blanks:
        jobs = counted_from(len(blanks), "job", column.place(blanks[0]))
        note = f"column {column.name} is empty for {jobs}, which means no {FIELDS[role].title}"
        notes.append(note if role == "d" else Routine(note))
    return column.only([job for job, cell in enumerate(column.cells) if cell not in none])


def _check_range(role: str, column: Column, values: Values) -> None:
    least, is_plain = -1e100 if role in MOMENTS else 0, role in _PLAIN
    most = math.inf if role == "changes" else 1e100
    if not values or (
        least <= min(values) <= max(values) <= most and not (is_plain and has_own_units(values))
    ):
        return
    for job, value in enumerate(values):
        if is_plain and isinstance(value, Seconds):
            raise column.error(job, f"a {FIELDS[role].title} is a plain number, not a time")
        if not least <= value <= most:
            cause = "negative; it must be 0 or more" if -1e100 < value < 0 else "too large"
            raise column.error(job, f"the value is {cause}")


def _find_dates_among_numbers(
    role: str, fields: Fields, values: dict[str, Values], start: Any, notes: Findings
) -> None:
    """Times far beyond all the work may be dates in disguise."""
    numbers, kind = values[role], f"{FIELDS[role].title}s"
    typical = sorted(numbers)[len(numbers) // 2]
    scale = epoch_scale(typical) or 0
    work = sum(values["p"]) / (3600 if has_own_units(values["p"]) else 1)
    is_far = 20 * work < typical or scale > 1
    if isinstance(start, int | float) or not (is_far if role == "d" else is_dated(values["d"])):
        return
    dates = dates_from_numbers(numbers, typical)
    if dates is None:
        return
    if role == "d" and typical < 1e6 and not isinstance(start, datetime):
        as_dates = Remedy("start", "today", "reads them as dates")
        finding = f"the {kind} could be a spreadsheet's day numbers"
        notes.append(Doubt(finding, as_dates, Remedy("start", "0", "keeps them as numbers")))
    else:
        notes.append(f"{kind} such as {numbers[0]:.0f} are read as dates ({dates[0]})")
        values[role] = dates
        if scale > 1:
            _count_durations_alike(scale, fields, values, notes)


def _count_durations_alike(
    scale: int, fields: Fields, values: dict[str, Values], notes: Findings
) -> None:
    """Count the durations in the unit of the dates, as pandas writes them."""
    for role in [role for role in ("p", "setup") if values.get(role) and not fields.units[role]]:
        if not has_own_units(values[role]) and max(values[role]) >= 30 * scale:
            notes.append(
                f"times such as {max(values[role])} are read in 1/{scale} s, like the dates "
                f"(--unit {role}=UNIT)"
            )
            values[role] = [Seconds(value / scale) for value in values[role]]


def _note_placeholders(column: Column, dates: list[date], notes: Findings) -> None:
    if jobs := list(compress(range(len(dates)), map(is_placeholder, dates))):
        notes.append(
            f"the date {dates[jobs[0]].isoformat()[:10]} of "
            f"{counted_from(len(jobs), 'job', column.place(jobs[0]))} looks like a placeholder, "
            "but is used; empty the cell if there is no date"
        )
