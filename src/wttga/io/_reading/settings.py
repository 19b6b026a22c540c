"""The options of reading, checked once."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any, TypedDict

from wttga._input.checks import one_of, whole_number
from wttga._input.columns import MAX_JOBS, check_start
from wttga._input.sizes import limited_list
from wttga.io._calendar import Calendar
from wttga.io._errors import ReadError, quoted
from wttga.io._reading.fields import FIELDS, LABELS, PROGRESS
from wttga.io._reading.tables.headings import role_of
from wttga.io._reading.values.dates import DATE_ORDERS, now, parse_date
from wttga.io._reading.values.numbers import ClockTime, NumberStyle, parse_number
from wttga.io._time_units import NAMES, SECONDS, unit_of
from wttga.io._words import plain

Pairs = str | Mapping[str, Any] | Iterable[str] | None
COLUMN_SEPARATOR = r",(?=\s*\w+\s*=)"  # A name may hold a comma.
LISTS = ("columns", "weights", "skip", "ignore", "unit")  # Commas divide their items.
TABLES = "setups", "machines", "downtime", "overtime"
ADDED_TABLES = "downtime", "overtime"  # The caller's rows are added to the workbook's own.
COSTS = "late_penalty", "setup_weight", "move_cost"
_COLUMNS = *FIELDS, "rate", "eligible", "status", "remaining"
SKIPPABLE = ("hidden", "finished", "repeated", "totals")
# The comma of "May 1, 2027" divides nothing.
_HOLIDAY_GAP = re.compile(r"[;\n]|,(?! ?\d{4}\s*(?:$|[,;\n]))")


class ReadKeywords(TypedDict, total=False):
    columns: Pairs
    where: Pairs
    skip: str | Iterable[str] | None
    ignore: str | Iterable[str] | None
    sheet: str | int | None
    encoding: str | None
    decimal: str | None
    order: str | None
    jobs: int | None
    common_due_date: float | str | None
    instance: str | int | None
    start: float | str | date | None
    unit: Pairs
    date_order: str | None
    calendar: str | None
    holidays: str | Iterable[str | date] | None
    setups: Any
    current: Any
    by: str | int | None
    weights: Pairs
    strict: bool
    machines: Any
    freeze_until: float | str | date | None
    downtime: Any
    overtime: Any
    lateness: str | None
    no_pause: bool
    late_penalty: float | str | None
    setup_weight: float | str | None
    now: float | str | date | None
    move_cost: float | str | None


class Settings:
    """See `wttga.read` for the meaning of each."""

    def __init__(self, options: Mapping[str, Any], from_sheet: Iterable[str] = ()) -> None:
        self.machines, self.freeze_until = options.get("machines"), options.get("freeze_until")
        self.setups, self.current = options.get("setups"), options.get("current")
        self.sheet, self.encoding = options.get("sheet"), options.get("encoding")
        self.decimal, self.date_order = options.get("decimal"), options.get("date_order")
        self.instance, self.strict = options.get("instance"), bool(options.get("strict"))
        one_of("decimal", self.decimal, (None, ".", ","))
        one_of("date_order", self.date_order, (None, *DATE_ORDERS))
        self.by = None if (by := options.get("by")) is None else str(by)
        if self.machines is not None and by is not None:
            raise ReadError("--machines offers each job a choice, and --by fixes it; keep one")
        self.from_sheet = set(from_sheet)  # A workbook gave these options, so they name no file.
        self.ignore = _joined(options.get("ignore"))
        self.columns = parse_columns(options.get("columns"))
        weights = options.get("weights")
        self.weights = {} if weights is None else _parse_weights(weights)
        if self.weights and self.columns.get("w") == "":
            raise ReadError("--weights gives weights, but --columns w= switches them off; keep one")
        where = options.get("where")
        self.where = _parse_pairs("--where", [where] if isinstance(where, str) else where)
        self.skip = _parse_skip(options.get("skip"))
        self.skips_totals = "none" not in self.skip or "totals" in self.skip
        order, jobs, start = options.get("order"), options.get("jobs"), options.get("start")
        self.common_due_date = _parse_cost("common_due_date", options.get("common_due_date"))
        if self.common_due_date is None:
            self.order = None if order is None else _parse_order(order, "pd")
        else:
            self.order = _parse_order(order or "pew", "p")
        jobs = int(str(jobs)) if str(jobs).isdecimal() else jobs
        self.jobs = None if jobs is None else whole_number("jobs", jobs, 1, MAX_JOBS)
        self.start = parse_start(start, self.date_order)
        self.starts_here = start is None or str(start).strip().lower() in ("now", "today")
        self.units = _parse_units(options.get("unit"))
        self.unit = self.units.pop("", None)
        self.shifts, holidays = (options.get("calendar"), options.get("holidays"))
        self.has_calendar = self.shifts is not None or bool(holidays)
        self.holidays = _parse_holidays(holidays or (), self.date_order)
        try:
            self.calendar = Calendar(self.shifts)  # The holidays join it once the plan has a zone.
        except ReadError as error:
            raise ReadError(f"--calendar {error.finding}") from None
        self.tables = {name: sources_in(name, options.get(name)) for name in TABLES}
        self.lateness, self.no_pause = options.get("lateness"), bool(options.get("no_pause"))
        one_of("lateness", self.lateness, (None, "working", "elapsed"))
        self.late_penalty, self.setup_weight, self.move_cost = (
            _parse_cost(name, options.get(name)) for name in COSTS
        )
        self.now = options.get("now")
        if self.now is None and any(map(self.columns.get, PROGRESS)):
            raise ReadError("a job's status and remaining work are read only with --now; give it")

    def settles(self, topic: str) -> bool:
        """Tell whether the user has said what holds, so that there is nothing left to doubt."""
        return topic in self.columns or bool(
            {
                "rows": self.skip & {"none", "totals"},
                "w": self.weights,
                "setup": self.setups is not None,
                "resumable": self.no_pause,
                "machine": "eligible" in self.columns or not self.by is self.machines is None,
                # A workbook's one unit is there from the template, and so confirms nothing.
                "unit": self.units or (self.unit and "unit" not in self.from_sheet),
            }.get(topic)
        )

    def ignores(self, name: str) -> bool:
        """A name may hold a comma, so it is looked for in the whole list."""
        return bool(name) and f",{plain(name)}," in f",{plain(self.ignore)},"


def given_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Turn iterables into lists, since they may be endless, and are read more than once."""
    given = {name: one for name, one in options.items() if one is not None and one is not False}
    for name in given.keys() - ReadKeywords.__annotations__.keys():
        raise TypeError(f"read() has no option {name!r}")
    for name in given.keys() & {*LISTS, "where", "holidays"}:
        if isinstance(given[name], Iterable) and not isinstance(given[name], str | Mapping):
            try:
                given[name] = limited_list(f"--{name}", given[name], MAX_JOBS, "give fewer")
            except ValueError as error:
                raise ReadError(str(error)) from None
    return given


def with_option(options: Mapping[str, Any], name: str, value: Any) -> dict[str, Any]:
    """Add to a list that was given before, field by field where it has fields."""
    if name == "columns" and name in options:
        old, new = parse_columns(options[name]), parse_columns(value)
        value = {role: one for role, one in old.items() if role != "rate" or "p" not in new} | new
        value = {role: one for role, one in value.items() if role != "p" or "rate" not in value}
    elif name == "unit" and name in options:
        value = _parse_units(options[name]) | _parse_units(value)
    elif name in ("skip", "ignore") and name in options:
        value = f"{_joined(options[name])},{_joined(value)}"
    elif name in ADDED_TABLES:
        value = [*sources_in(name, options.get(name)), *sources_in(name, value)]
    return {**options, name: value}


def sources_in(option: str, given: Any) -> list[Any]:
    """Return an option's tables. A list may also be one table, of machines or of rows."""
    if given is None:
        return []
    is_list = isinstance(given, list | tuple) and option != "machines"
    is_rows = is_list and all(isinstance(r, tuple | list) and 1 < len(r) < 5 for r in given)
    is_rows = is_rows and not any(isinstance(cell, tuple | list) for r in given for cell in r)
    return list(given) if is_list and not is_rows else [given]


def _parse_cost(name: str, given: Any) -> int | float | None:
    if given is None:
        return None
    with suppress(ValueError, OverflowError):
        cost = parse_number(str(given), NumberStyle("." if "." in str(given) else None, SECONDS))
        if type(cost) in (int, float) and 0 <= cost < 1e100:
            return int(cost) if cost == int(cost) and cost < 2**53 else cost
    raise ReadError(f"--{name.replace('_', '-')} takes a number of 0 or more, not {quoted(given)}")


def _joined(items: Any) -> str:
    is_list = isinstance(items, Iterable) and not isinstance(items, str)
    return ",".join(map(str, items)) if is_list else str(items or "")


def parse_start(start: Any, date_order: str | None) -> int | float | datetime | None:
    try:
        if isinstance(start, str):
            start = _parse_start_text(start.strip(), date_order)
        if isinstance(start, date):
            return _as_datetime(start)
        return None if start is None else check_start(start)
    except ReadError as error:
        raise error.within("--start") from None
    except (ValueError, TypeError, OverflowError) as error:
        raise ReadError(f"--start: {error}") from None


def _parse_start_text(text: str, date_order: str | None) -> int | float | date:
    if text.lower() in ("now", "today"):
        return now() if text.lower() == "now" else date.today()
    try:
        number = parse_number(text, NumberStyle(".", SECONDS))
    except ValueError:
        return parse_date(text, date_order)
    if isinstance(number, ClockTime):
        return datetime.combine(date.today(), time()) + timedelta(seconds=number)
    if type(number) not in (int, float):
        raise ValueError(f"{quoted(text)} must be a plain number, or a date and time")
    return number


def _parse_pairs(option: str, pairs: Mapping[str, Any] | Iterable[str] | None) -> dict[str, str]:
    if isinstance(pairs, Mapping):
        return {str(key): "" if value is None else str(value) for key, value in pairs.items()}
    parsed: dict[str, str] = {}
    for pair in pairs or ():
        key, equals, value = (part.strip() for part in str(pair).partition("="))
        if not (key and equals) or key in parsed:
            raise ReadError(f"{option} takes NAME=VALUE, each name once, not {quoted(pair)}")
        parsed[key] = value
    return parsed


def parse_columns(columns: Pairs) -> dict[str, str]:
    if isinstance(columns, str):
        columns = re.split(COLUMN_SEPARATOR, columns)
    parsed = {}
    for key, name in _parse_pairs("--columns", columns).items():
        role = key.lower() if key.lower() in _COLUMNS else role_of(key)
        if role is None or (role in ("p", "d", "rate") and not name):
            raise ReadError(
                f"--columns takes FIELD=NAME for {', '.join(_COLUMNS)}; not {quoted(key)}"
            )
        parsed[role] = name
    if "rate" not in parsed:
        return parsed
    if "p" in parsed:
        raise ReadError("--columns p= and rate= both give the processing time; keep one")
    return {"p": parsed["rate"], **parsed}  # The rate's column stands in the place of p.


def _parse_weights(pairs: Pairs) -> dict[str, float]:
    """Return the weights by word, in lower case."""
    if not isinstance(pairs, Mapping):
        pairs = pairs if isinstance(pairs, list) else str(pairs).split(",")
    weights: dict[str, float] = {}
    for word, text in _parse_pairs("--weights", pairs).items():
        try:
            weight = int(text) if text.isdecimal() else float(text)
        except ValueError:
            weight = -1
        if not 0 <= weight <= 1e100 or (key := word.strip().casefold()) in weights:
            raise ReadError(
                "--weights takes each word once, with a number of 0 or more, as in High=5,Low=0.5; "
                f"not {quoted(f'{word}={text}')}"
            )
        weights[key] = weight
    if not weights:
        raise ReadError("--weights names no word; give some, as in High=5,Low=1")
    return weights


def _parse_skip(skip: str | Iterable[str] | None) -> set[str]:
    kinds = set(re.findall(r"[^\s,]+", _joined(skip)))
    for kind in kinds - {*SKIPPABLE, "none"}:
        raise ReadError(f"--skip takes {', '.join(SKIPPABLE)} or none, not {quoted(kind)}")
    return kinds


def _parse_units(unit: Pairs) -> dict[str, str]:
    """Return the units by field. Under "" stands that of the result and all other numbers."""
    if unit is not None and not isinstance(unit, Mapping):
        pairs = (item.rpartition("=") for item in _joined(unit).split(","))
        unit = {key.strip(): word for key, _, word in pairs}
    units = {}
    for key, word in (unit or {}).items():
        role, known = role_of(str(key)) if key else "", unit_of(str(word))
        if known is None:
            raise ReadError(f"--unit {quoted(word)} is not one of {', '.join(NAMES.values())}")
        if role is None or role in (*LABELS, "quantity", "late_penalty"):
            raise ReadError(
                f"--unit takes a unit, or one by field as in p=h,d=d; not {quoted(key)}"
            )
        units[role] = known
    return units


def _parse_order(order: str, needed: str) -> list[str]:
    roles = re.findall(r"id|[^\s,]", str(order).lower())
    named = [role for role in roles if role != "x"]
    if not ({*needed} <= {*named} <= {*needed, "id", "w", "e"}) or len({*named}) < len(named):
        example = "pwd or id,p,d,w" if "d" in needed else "pew, with --common-due-date"
        raise ReadError(
            f"--order {quoted(order)} must list {' and '.join(needed)}, and may list w, id, e for "
            f"the earliness weight, and x for a column to skip, as in {example}"
        )
    return roles


def _parse_holidays(
    holidays: str | Iterable[str | date], date_order: str | None
) -> list[tuple[datetime, datetime]]:
    entries = holidays_in(holidays) if isinstance(holidays, str) else holidays
    return [_parse_holiday(entry, date_order) for entry in entries]


def holidays_in(text: str) -> list[str]:
    """Return the entries of the file that `text` names, or else of `text` itself."""
    if not re.fullmatch(r"[-\d.,;/\s]+", text):
        with suppress(OSError), Path(text).open(encoding="utf-8-sig", errors="replace") as file:
            text = re.sub("#.*", "", file.read(1_000_000))
    return split_holidays(text)


def split_holidays(text: str) -> list[str]:
    return [entry for entry in _HOLIDAY_GAP.split(text) if entry.strip()]


def _parse_holiday(entry: str | date, date_order: str | None) -> tuple[datetime, datetime]:
    """Return its beginning and end. With no time of day at either, the days are whole."""
    ends = entry.split("..", 1) if isinstance(entry, str) else [entry]
    try:
        days = [parse_date(ends[k], date_order) for k in (0, -1)]
        first, last = map(_as_datetime, days)
        zone = first.tzinfo or last.tzinfo
        first, last = (end.replace(tzinfo=end.tzinfo or zone) for end in (first, last))
        if not isinstance(days[1], datetime) or first.time() == last.time() == time():
            last = min(last, datetime(9999, 12, 30, tzinfo=zone)) + timedelta(days=1)
    except ValueError as error:
        raise ReadError(f"--holidays takes dates or a file of them: {error}") from None
    if not timedelta() < last - first < timedelta(days=100_000):
        raise ReadError(
            f"--holidays: {quoted(entry)} runs backwards, or is too long or only a moment; "
            "write hours off as 2027-03-02T12:00..2027-03-02T16:00"
        )
    return first, last


def _as_datetime(day: date) -> datetime:
    """This also makes a plain one of pandas' Timestamp."""
    return datetime.combine(day, day.timetz() if isinstance(day, datetime) else time())
