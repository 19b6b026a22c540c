"""A table's fields as numbers, durations and dates."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date, datetime
from itertools import compress
from typing import Any

from wttga.io._cells import is_blank
from wttga.io._errors import counted_from
from wttga.io._reading.dates import (
    dates_from_numbers,
    epoch_scale,
    is_placeholder,
    looks_like_date,
    read_dates,
)
from wttga.io._reading.grid import Column
from wttga.io._reading.headings import FIELDS
from wttga.io._reading.numbers import Seconds, is_infinite, read_numbers
from wttga.io._reading.settings import Settings

Values = list[Any]


@dataclass
class Fields:
    """The cells of the numeric fields by role, and the units that their headers give."""

    columns: dict[str, Column]
    units: dict[str, str | None]


def read_values(
    fields: Fields, settings: Settings, start: Any, notes: list[str]
) -> dict[str, Values]:
    """By role. A due date is a date or a number, and infinite where there is none."""
    due = _filled_part(fields.columns["d"], notes)
    columns = fields.columns | {"d": due}
    values: dict[str, Values] = {}
    if any(map(looks_like_date, due.cells[:20])):
        values["d"] = read_dates(columns.pop("d"), settings.date_order, notes)
    numbers = read_numbers(
        list(columns.values()), settings.decimal, settings.calendar.unit_seconds, notes
    )
    values |= zip(columns, numbers, strict=True)
    for role, column in columns.items():
        _check_range(role, column, values[role])
    if "d" in columns and due.cells and not fields.units["d"] and not has_own_units(values["d"]):
        _find_dates_among_numbers(fields, values, start, notes)
    if is_dated(values["d"]):
        _note_placeholders(due, values["d"], notes)
    if len(due.rows) < len(values["p"]):
        by_row = dict(zip(due.rows, values["d"], strict=True))
        values["d"] = [by_row.get(row, math.inf) for row in fields.columns["d"].rows]
    return values


def is_dated(values: Values) -> bool:
    return any(issubclass(kind, date) for kind in set(map(type, values)))


def has_own_units(values: Values) -> bool:
    return any(issubclass(kind, Seconds) for kind in set(map(type, values)))


def _filled_part(column: Column, notes: list[str]) -> Column:
    """The jobs that have a due date."""
    texts = {cell for cell in column.cells if type(cell) is not str or not cell[:1].isdigit()}
    none = {cell for cell in texts if is_blank(cell) or is_infinite(cell)}
    if not none:
        return column
    blanks = [job for job, cell in enumerate(column.cells) if is_blank(cell)]
    if len(blanks) == len(column.cells):
        raise column.error(
            0, "the cell is empty, like all in the column; choose another with --columns d=NAME"
        )
    if blanks:
        jobs = counted_from(len(blanks), "job", column.place(blanks[0]))
        notes.append(f"column {column.name} is empty for {jobs}, which means no due date")
    rows = [row for row, cell in zip(column.rows, column.cells, strict=True) if cell not in none]
    return Column(column.name, column.grid, column.index, rows)


def _check_range(role: str, column: Column, values: Values) -> None:
    least, is_plain = -1e100 if role == "d" else 0, role in ("w", "quantity")
    if not values or (
        least <= min(values) <= max(values) <= 1e100 and not (is_plain and has_own_units(values))
    ):
        return
    for job, value in enumerate(values):
        if is_plain and isinstance(value, Seconds):
            raise column.error(job, f"a {FIELDS[role]} is a plain number, not a time")
        if not least <= value <= 1e100:
            cause = "negative; it must be 0 or more" if -1e100 < value < 0 else "too large"
            raise column.error(job, f"the value is {cause}")


def _find_dates_among_numbers(
    fields: Fields, values: dict[str, Values], start: Any, notes: list[str]
) -> None:
    """Due dates far beyond all the work are dates in disguise, or in another unit than p."""
    typical = sorted(values["d"])[len(values["d"]) // 2]
    scale = epoch_scale(typical)
    work = sum(values["p"]) / (3600 if has_own_units(values["p"]) else 1)
    if isinstance(start, int | float) or not (20 * work < typical or (scale or 0) > 1):
        return
    dates = dates_from_numbers(values["d"], typical)
    if dates is None:
        notes.append(
            "the due dates lie far beyond all the work; are they in another unit (--unit)?"
        )
    elif typical < 1e6 and not isinstance(start, datetime):
        notes.append("the due dates could be a spreadsheet's day numbers; if so, give --start")
    else:
        notes.append(f"due dates such as {values['d'][0]:.0f} are read as dates ({dates[0]})")
        values["d"] = dates
        # pandas writes durations in the unit of its dates.
        is_counted_alike = scale and not fields.units["p"] and not has_own_units(values["p"])
        if scale and scale > 1 and is_counted_alike and max(values["p"]) >= 30 * scale:
            notes.append(
                f"times such as {max(values['p'])} are read in 1/{scale} s, like the dates "
                "(--unit p=UNIT)"
            )
            values["p"] = [Seconds(value / scale) for value in values["p"]]


def _note_placeholders(column: Column, dates: list[date], notes: list[str]) -> None:
    if jobs := list(compress(range(len(dates)), map(is_placeholder, dates))):
        notes.append(
            f"the date {dates[jobs[0]].isoformat()[:10]} of "
            f"{counted_from(len(jobs), 'job', column.place(jobs[0]))} looks like a placeholder, "
            "but is used; empty the cell if there is no date"
        )
