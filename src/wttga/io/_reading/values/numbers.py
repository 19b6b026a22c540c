"""Cells to numbers: decimal commas, thousands separators and durations."""

import datetime
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from wttga.io._cells import Cell, is_blank
from wttga.io._errors import Findings, ReadError, Remedy, quoted
from wttga.io._reading.grid import Column
from wttga.io._time_units import SECONDS, unit_of

_PLAIN_INTEGER = re.compile(r"-?[0-9]{1,18}")
_PLAIN_REAL = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,20})?")
_CLEAR_REAL = {  # These have no three digits after the mark, which could group thousands.
    mark: re.compile(rf"-?[0-9]{{1,15}}([{mark}](?![0-9]{{3}}$)[0-9]{{1,20}})?") for mark in ".,"
}
_CURRENCY = re.compile(r"^(?:[$€£¥]|USD|EUR|GBP|PLN) ?| ?(?:[$€£¥]|USD|EUR|GBP|PLN|zł|kr)$")
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:[1-9][0-9]{{0,2}}(?:(?:[{group} ][0-9]{{2}})*[{group} '’][0-9]{{3}})+|[0-9]*)"
        rf"(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]{{1,3}})?"
    )
    for mark, group in (".,", ",.")
}
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_CLOCK = re.compile(
    r"(?:(-?\d{1,6}) days?,? \+?)?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))? ?([ap]m|h)?",
    re.I,
)
_PART = re.compile(r"(\d[\d.,]*) ?([^\W\d_]+)\.?,? ?")
_TO_ASCII = {
    **{code + 0xFEE0: code for code in range(0x21, 0x7F)},  # These are the full-width forms.
    **str.maketrans("\u2212\u00a0\u202f\u2009", "-   "),
}
_LONGEST = 60  # A number has so many characters at most.


class Seconds(float):
    """A value that came with its own unit."""


class ClockTime(Seconds):
    """Written as 1:30: a duration, or a time of day."""


@dataclass(frozen=True)
class NumberStyle:
    decimal: str | None  # This is the decimal mark, where it is known.
    unit_seconds: Mapping[str, float]


def tidy(text: str) -> str:
    text = text.strip().removeprefix("'").translate(_TO_ASCII)
    if text.startswith('="'):  # Exports keep Excel from changing a value in this way.
        text = text[2:].removesuffix('"')
    return _CURRENCY.sub("", text)


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """Return the marks that some cell can only be read with."""
    marks = set()
    for cell in {cell for cell in cells if type(cell) is str and ("," in cell or "." in cell)}:
        text = re.sub(r" ?[a-zA-Z]+\.?$", "", tidy(cell[:_LONGEST]))
        fitting = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(text)]
        if len(fitting) == 1:
            marks.add(fitting[0])
    return marks


def read_numbers(
    columns: list[Column], decimal: str | None, unit_seconds: Mapping[str, float], notes: Findings
) -> list[list[int | float]]:
    """Each column settles its own decimal mark if it can; else the others do, or the separator."""
    quick = [_read_plain(column.cells, decimal, column.grid.separator) for column in columns]
    if None not in quick:
        return [values for values in quick if values is not None]
    own_marks = [decimal_marks(column.cells) for column in columns]
    shared = set().union(*own_marks)
    result = []
    for column, own in zip(columns, own_marks, strict=True):
        marks = {decimal} if decimal else own or shared
        mark = next(iter(marks)) if len(marks) == 1 else None
        if not marks and column.grid.separator in (",", " "):
            mark = "."
            if doubtful := next((c for c in column.cells if type(c) is str and "," in c), None):
                if column.grid.separator == " ":
                    mark = None
                else:
                    notes.append(
                        f"the comma in {quoted(doubtful)} is taken to group thousands (--decimal)"
                    )
        result.append(_read_column(column, NumberStyle(mark, unit_seconds)))
    return result


def _read_plain(
    cells: Sequence[Cell], decimal: str | None, separator: str | None
) -> list[int | float] | None:
    """Read a column that leaves no doubt, which is quick."""
    kinds = set(map(type, cells))
    if kinds <= {int, float} and not any(cell != cell for cell in cells):
        return list(cells)
    if kinds != {str}:
        return None
    if _are_digits(cells) or all(map(_PLAIN_INTEGER.fullmatch, cells)):
        return list(map(int, cells))
    for mark in decimal or ".,":
        pattern = _PLAIN_REAL if (mark, separator) == (".", ",") else _CLEAR_REAL[mark]
        if all(map(pattern.fullmatch, cells)):
            return [float(cell.replace(",", ".")) for cell in cells]
    return None


def _are_digits(cells: Sequence[str]) -> bool:
    joined = "".join(cells)
    return joined.isascii() and joined.isdigit() and all(cells) and max(map(len, cells)) < 19


def _read_column(column: Column, style: NumberStyle) -> list[int | float]:
    known: dict[tuple[type, Cell], int | float] = {}
    values = []
    for job, cell in enumerate(column.cells):
        key = type(cell), cell
        if key not in known:
            try:
                known[key] = parse_number(cell, style)
                if column.grid.is_frame and isinstance(cell, datetime.timedelta):
                    known[key] = Seconds(known[key])
            except ValueError as error:
                raise column.error(job, error) from None
        values.append(known[key])
    return values


def is_sheet_duration(cell: Cell) -> bool:
    """A sheet shows 30 hours under h:mm as 6:00, and the library gives it as a date near 1900."""
    return isinstance(cell, datetime.date) and cell.year in (1900, 1904)


def parse_number(cell: Cell, style: NumberStyle) -> int | float:
    if type(cell) in (int, float) and cell == cell:
        return cell  # type: ignore[no-any-return]
    if isinstance(cell, datetime.timedelta):
        return ClockTime(cell.total_seconds())
    if isinstance(cell, datetime.time):
        return ClockTime(3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6)
    if is_sheet_duration(cell):
        origin = (
            datetime.datetime(1904, 1, 1) if cell.year == 1904 else datetime.datetime(1899, 12, 31)
        )
        elapsed = datetime.datetime(*cell.timetuple()[:6]) - origin
        # Sheets count 29 February 1900, though it never was.
        leap_day = cell.year == 1900 and cell.month > 2
        return ClockTime(elapsed.total_seconds() + leap_day * SECONDS["d"])
    if is_blank(cell):
        raise ValueError("the cell is empty; fill it in, or remove the job")
    if type(cell) is str and len(text := tidy(cell[: 2 * _LONGEST])) <= _LONGEST:
        value = _parse_plain(text, style.decimal)
        if value is not None or (value := _parse_duration(text, style)) is not None:
            return value
    if re.fullmatch(r"[\[(].*\d.*[,;].*[\])]", str(cell)[:200]):
        raise ValueError(f"{quoted(cell)} is a list; give each machine a column, named after it")
    raise ValueError(f"{quoted(cell)} is not a number; write one such as 12, 1.5 or 1:30")


def rough_value(cell: Cell) -> float | None:
    """Return a cell's value under either decimal mark, or None if it has none."""
    for mark in ".,":
        try:
            return float(parse_number(cell, NumberStyle(mark, SECONDS)))
        except (ValueError, OverflowError):
            continue
    return None


def share_in(text: str) -> float | None:
    """Return the share that a text such as "1%", "0.01" or "0,01" means, or None."""
    try:
        number = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        return None
    return number / 100 if "%" in text else number


def is_infinite(cell: Cell) -> bool:
    if type(cell) is not str:
        return bool(cell == math.inf)
    return cell.strip().casefold() in ("inf", "+inf", "infinity", "∞")


def _parse_plain(text: str, decimal: str | None) -> int | float | None:
    if is_infinite(text):
        return math.inf
    if decimal is None and _EITHER_WAY.fullmatch(text):
        remedies = Remedy("decimal", "."), Remedy("decimal", ",")
        raise ReadError(f"{quoted(text)} could be a fraction or over a thousand", *remedies)
    for mark in decimal or ".,":
        if _NUMBER[mark].fullmatch(text) and re.match(r"[-+]?[.,]?\d", text):
            digits = re.sub(rf"[^0-9eE+\-{mark}]", "", text).replace(mark, ".")
            return int(digits) if digits.lstrip("+-").isdigit() else float(digits)
    return None


def _parse_duration(text: str, style: NumberStyle) -> Seconds | None:
    """A program's "1 days 06:00:00" or P1DT6H has days of 24 hours; a person's "2 days" may not."""
    unit_seconds = style.unit_seconds
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups()[:4])
        if (half := (clock[5] or "").lower()) in ("am", "pm"):
            hours = hours % 12 + 12 * (half == "pm")
        return ClockTime(days * SECONDS["d"] + 3600 * hours + 60 * minutes + seconds)
    if re.fullmatch(r"P(\d+D)?T[\d.HMS]+|P\d+D", text):  # This is a duration of ISO 8601.
        text, unit_seconds = text[1:].replace("T", ""), SECONDS if "T" in text else unit_seconds
    if _PART.sub("", text) or not text:
        return None
    total = 0.0
    for digits, word in _PART.findall(text):
        amount, unit = _parse_plain(digits, style.decimal), unit_of(word)
        if amount is None or unit is None:
            return None
        total += amount * unit_seconds[unit]
    return Seconds(total)
