"""Cells to dates and times."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from functools import cache, partial
from itertools import chain
from typing import Any

from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import Findings, ReadError, Remedy, quoted
from wttga.io._reading.grid import Column
from wttga.io._reading.values.numbers import is_sheet_duration

DATE_ORDERS = ("dmy", "mdy", "ymd")
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    spelling: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME = re.compile(
    r"(?:t|,? (?:at )?)(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?|(?= ?[ap]\.?m))"
    r" ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_NUMERIC = re.compile(r"(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
_DAY_AND_TIME = re.compile(r"([-/.\d]{6,10})[ T](\d\d?:.{2,20})")
_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d[-+:.\dZ]*")
_COMPACT = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)")
_SHEET_EPOCH, _EPOCH = datetime(1899, 12, 30), datetime(1970, 1, 1)


def looks_like_date(cell: Cell) -> bool:
    if type(cell) is not str:
        return isinstance(cell, date) and not is_sheet_duration(cell)
    day = _split(cell)[0]
    if re.fullmatch(r"\d{1,3}(\.\d{3})+", day):  # This is a number such as 1.234.567.
        return False
    has_month = any(word in _MONTH_NUMBERS for word in re.findall("[a-z]+", day))
    return has_month or _NUMERIC.fullmatch(day) is not None


def infer_order(cells: Iterable[Cell]) -> str | None:
    """Return whether the day or the month comes first, if some date can be read only one way."""
    dotted = False
    for cell in cells:
        if type(cell) is not str or cell[:4].isdigit():
            continue
        if (parts := _NUMERIC.fullmatch(_split(cell)[0])) and len(parts[1]) < 3:
            if int(parts[1]) > 12 or int(parts[3]) > 12:
                return "dmy" if int(parts[1]) > 12 else "mdy"
            dotted |= parts[2] == "."
    return "dmy" if dotted else None


def read_dates(
    column: Column, order: str | None, peers: list[Column], notes: Findings
) -> list[date]:
    """Return a `date` where the cell gives no time of day, else a `datetime`.

    One file writes its dates one way, so any column in `peers` may show their order.
    """
    dates = _read_iso(column.cells) or _read_any(column, order, peers, notes)
    is_timed = any(isinstance(day, datetime) for day in dates)
    if is_timed and all(map(_is_day_alone, dates)):
        notes.append(
            f"every time in column {column.name} is midnight, so they are taken as dates alone"
        )
        return [date(day.year, day.month, day.day) for day in dates]
    return dates


def at_times_of_day(dates: list[Any], clocks: Column) -> list[Any]:
    """A job that has no date stays so, and one that has no time of day keeps its date alone."""
    times: dict[Cell, timedelta] = {}
    for cell in [cell for cell in dict.fromkeys(clocks.cells) if not is_blank(cell)]:
        try:
            times[cell] = parse_date(f"2000-01-01 {as_text(cell)}", None) - datetime(2000, 1, 1)
        except (ValueError, TypeError):
            cause = f"{quoted(cell)} is no time of day; write it as 14:30"
            raise clocks.error(clocks.cells.index(cell), cause) from None
    return [
        datetime.combine(day, time()) + times[cell]
        if cell in times and isinstance(day, date)
        else day
        for day, cell in zip(dates, clocks.cells, strict=True)
    ]


def _is_day_alone(day: date) -> bool:
    return not isinstance(day, datetime) or day.time() == time()


def _read_iso(cells: Sequence[Cell]) -> list[date]:
    """Read a column as programs write it, which is quick, or else read nothing."""
    with suppress(TypeError, ValueError):
        if all(map(_ISO.fullmatch, cells)):
            return list(map(datetime.fromisoformat, cells))
    return []


def _read_any(
    column: Column, order: str | None, peers: list[Column], notes: Findings
) -> list[date]:
    distinct = dict.fromkeys(column.cells)
    others = (other.cells for other in peers if other is not column)
    if order is None and (order := infer_order(chain(distinct, *others))):
        note = f"dates are read {'day' if order == 'dmy' else 'month'} first (--date-order)"
        if note not in notes:
            notes.append(note)
    dates, parse = {}, cache(partial(parse_date, order=order))
    for cell in distinct:
        try:
            dates[cell] = _parse_in_halves(cell, parse)
        except ValueError as error:
            raise column.error(column.cells.index(cell), error) from None
    return [dates[cell] for cell in column.cells]


def _parse_in_halves(cell: Cell, parse: Callable[[Cell], date]) -> date:
    """Days and times each repeat far more often than their pairs, and `parse` remembers."""
    if type(cell) is str and (halves := _DAY_AND_TIME.fullmatch(cell)):
        try:
            clock = parse("2000-01-01 " + halves[2])
            if isinstance(clock, datetime) and clock.day == 1:
                return datetime.combine(parse(halves[1]), clock.timetz())
        except ValueError:
            pass  # The whole cell gives the better message.
    return parse(cell)


def epoch_scale(value: float) -> int | None:
    """Return how many make a second, if this counts from 1970 to one of the years 2000 to 2099."""
    return next((10**k for k in (0, 3, 6, 9) if 946_684_800 <= value / 10**k < 4_102_444_800), None)


def dates_from_numbers(values: list[float], typical: float) -> list[date] | None:
    """Return the dates, if they are written as 20270104, a sheet's days, or a time since 1970."""
    try:
        if scale := epoch_scale(typical):
            days = [_EPOCH + timedelta(seconds=round(value / scale)) for value in values]
            is_timed = any(day.time() != time() for day in days)
            return [day if is_timed else day.date() for day in days]
        if all(36_526 <= value < 73_051 for value in values):  # These are the years 2000 to 2099.
            days = [_SHEET_EPOCH + timedelta(seconds=round(value * 86_400)) for value in values]
            return [day.date() if day.time() == time() else day for day in days]
        return [parse_date(f"{value:.10g}", None) for value in values]
    except (ValueError, OverflowError):
        return None


def is_placeholder(day: date) -> bool:
    """Return whether databases put this for no date, such as 1753-01-01 or 9999-12-31."""
    return not 1970 < day.year < 2099


def parse_date(cell: Cell, order: str | None) -> date:
    if isinstance(cell, date):
        return cell
    if is_blank(cell):
        raise ValueError("the cell is empty; fill it in, or remove the job")
    text, clock = _split(str(cell))
    try:
        day = _parse_day(text, order)
        return day if clock is None else _with_time(day, clock)
    except ReadError:
        raise
    except (ValueError, OverflowError):
        raise ValueError(f"{quoted(cell)} is not a date; write it as 2027-01-04 16:00") from None


def _split(cell: str) -> tuple[str, re.Match[str] | None]:
    text = _WEEKDAY.sub("", " ".join(cell[:80].lower().split()).removeprefix("'"))
    text = text if text.isascii() else re.sub(r"年(\d+)月(\d+)日", r"-\1-\2", text)
    clock = _TIME.search(text)
    return (text[: clock.start()], clock) if clock else (text, None)


def _parse_day(text: str, order: str | None) -> date:
    if compact := _COMPACT.fullmatch(text):
        return date(*map(int, compact.groups()))
    if numeric := _NUMERIC.fullmatch(text):
        first, second, third = numeric[1], numeric[3], numeric[4]
        if len(first) == 4 or (order == "ymd" and len(third) < 3):
            return date(_year(first), int(second), int(third))
        order = (order if order != "ymd" else None) or infer_order([text])
        if order is None and int(first) != int(second):
            remedies = Remedy("date_order", "dmy"), Remedy("date_order", "mdy")
            raise ReadError(f"in {quoted(text)} day and month cannot be told apart", *remedies)
        month, day = (first, second) if order == "mdy" else (second, first)
        return date(_year(third), int(month), int(day))
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b| of\b", "", text))
    (month_number,) = (_MONTH_NUMBERS.get(word, 0) for word in words if word.isalpha())
    day, year = (word for word in words if word.isdigit())
    if len(day) == 4:
        day, year = year, day
    return date(_year(year), month_number, int(day))


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError
    return int(digits) + 2000 * (len(digits) == 2)


def _with_time(day: date, clock: re.Match[str]) -> datetime:
    hours, minutes, seconds = (int(part or 0) for part in clock.groups()[:3])
    if hours > (12 if clock[5] else 24) or max(minutes, seconds) > 59:
        raise ValueError
    if clock[5]:
        hours = hours % 12 + 12 * (clock[5] == "p")
    zone = None
    if clock[6]:
        digits = re.sub(r"\D", "", clock[6]).ljust(4, "0")
        offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
        zone = timezone(-offset if clock[6][0] == "-" else offset)
    elapsed = timedelta(hours=hours, minutes=minutes, seconds=seconds + float(f"0.{clock[4] or 0}"))
    return datetime.combine(day, time(), zone) + elapsed


def now() -> datetime:
    return datetime.now().replace(second=0, microsecond=0)
