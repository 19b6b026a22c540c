"""The options that a workbook carries on its sheet Settings.

A workbook comes from other people, so it may name no file, and lift no limit.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import Doubt, Findings, ReadError, Routine, quoted
from wttga.io._plan_columns import (
    DOUBTS_SHEET,
    HELP_SHEET,
    REASONS_SHEET,
    SCHEDULE_SHEET,
    SETTINGS_SHEET,
    UNUSED_SHEET,
    plan_columns,
)
from wttga.io._reading.grid import Grid
from wttga.io._reading.settings import (
    ADDED_TABLES,
    TABLES,
    ReadKeywords,
    Settings,
    sources_in,
    split_holidays,
    with_option,
)
from wttga.io._reading.tables.column_types import word_of
from wttga.io._reading.tables.vocabulary import NO, YES
from wttga.io._reading.values.dates import looks_like_date
from wttga.io._reading.values.numbers import rough_value, share_in
from wttga.io._words import plain

_READING = set(ReadKeywords.__annotations__)
# A workbook may set each of these up to its limit.
_SEARCH = {"seed": 2**53, "target": 1e300, "gap": 0.99, "time_limit": 60}
_BARRED = {
    **dict.fromkeys(("output", "o", "plot", "format", "files"), "have anything written"),
    **dict.fromkeys(("memory_limit", "workers", "max_generations", "prove"), "lift a limit"),
    **dict.fromkeys(("method", "initial", "progress"), "steer the search"),
}
_OUR_SHEETS = DOUBTS_SHEET, UNUSED_SHEET, HELP_SHEET, REASONS_SHEET
_MOMENTS = "start", "freeze_until", "now"
_IN_SHEET = f"sheet {quoted(SETTINGS_SHEET)}: "


def sheet_named(sheets: list[Grid], name: Any) -> Grid | None:
    wanted = plain(name) if isinstance(name, str) else None
    return next((sheet for sheet in sheets if plain(sheet.name) == wanted), None)


@dataclass(frozen=True)
class OwnSettings:
    settings: Settings
    search: dict[str, float]
    tables: dict[str, Grid]  # The options name these sheets, by these texts.
    has_old_machines: bool  # A plan before version 4 was made without its machines' hours.
    sheets: list[Grid]  # These hold no jobs, and are no leftovers.
    findings: Findings


def with_own_settings(given: Mapping[str, Any], sheets: list[Grid]) -> OwnSettings:
    sheet = sheet_named(sheets, SETTINGS_SHEET)
    findings: Findings = []
    if not sheet or sheet is sheet_named(sheets, given.get("sheet")):
        sheet, own = None, {}
    else:
        own = _read_sheet(sheet, findings)
    used = [sheet if own else None, *(sheet_named(sheets, name) for name in _OUR_SHEETS)]
    is_old_plan = own.pop("version", None) is None and _holds_a_plan(sheets)
    texts_of_sheet = {text for name in TABLES for text in sources_in(name, own.get(name))}
    for name in [k for k in ("columns", "ignore", *ADDED_TABLES) if k in given and k in own]:
        if error_text := _error_in({name: own[name]}):
            raise ReadError(_IN_SHEET + error_text)
        given = {**given, name: with_option(own, name, given[name])[name]}
        note = f"--{name} adds to those of sheet {quoted(SETTINGS_SHEET)}: {_shown(own[name])}"
        findings.append(Routine(note))
    overruled = {*given, *(("by", "machines") if given.keys() & {"by", "machines"} else ())}
    own = {name: value for name, value in own.items() if name not in overruled}
    if own:
        pairs = (f"{name.replace('_', '-')} {quoted(_shown(one))}" for name, one in own.items())
        findings.append(
            Routine(f"settings from sheet {quoted(SETTINGS_SHEET)}: {', '.join(pairs)}")
        )
    search = {name: own.pop(name) for name in _SEARCH if name in own}
    options = {**own, **given}
    days = options.get("holidays")
    if days_off := sheet_named(sheets, days[0] if "holidays" in own and days else days):
        options["holidays"] = _days_in(days_off)
        used.append(days_off)
    # An error that the caller's options make without the sheet's is not the sheet's fault.
    typed = {name: options[name] for name in (*given, *own.keys() & {"date_order"})}
    if (error_text := _error_in(options)) and error_text != _error_in(typed):
        raise ReadError(_IN_SHEET + error_text)
    settings, tables = Settings(options, own), {}
    for name, sources in settings.tables.items():
        for text in [one for one in sources if isinstance(one, str)]:
            for part in (text, text.partition("=")[2]) if name == "setups" else [text]:
                if table := part and sheet_named(sheets, part):
                    tables[part] = table
                elif text in texts_of_sheet and name in ADDED_TABLES:
                    cure = "a workbook's settings may name no other file"
                    raise ReadError(f"{_IN_SHEET}{name} {quoted(text)} is no sheet; {cure}")
    is_old = is_old_plan and "machines" in own and settings.lateness is None
    taken = [*filter(None, used), *tables.values()]
    return OwnSettings(settings, search, tables, is_old, taken, findings)


def _holds_a_plan(sheets: list[Grid]) -> bool:
    sheet = sheet_named(sheets, SCHEDULE_SHEET)
    return bool(sheet and sheet.rows and plan_columns(list(map(as_text, sheet.rows[0]))))


def _shown(value: Any) -> str:
    return ", ".join(value) if type(value) is list else as_text(value)


def _error_in(options: Mapping[str, Any]) -> str | None:
    try:
        Settings(options)
    except (ValueError, TypeError) as error:
        return str(error)
    return None


def shared_time_limit(search: dict[str, float], count: int) -> tuple[tuple[Any, ...], list[str]]:
    """Divide the cap on a workbook's time limit among its instances, and note any cut."""
    if search.get("time_limit", 0) <= (most := _SEARCH["time_limit"] / count):
        return (*search.items(),), []
    note = f"the workbook's time-limit is cut to {most:.3g} s for each instance"
    return (*(search | {"time_limit": most}).items(),), [f"{note}; for more, give --time-limit"]


def _read_sheet(sheet: Grid, findings: Findings) -> dict[str, Any]:
    """Empty if no row names an option: then the sheet is for some other program."""
    filled = (k for row in sheet.rows for k, cell in enumerate(row[:50]) if cell != "")
    left, unknown = min(filled, default=0), []
    own: dict[str, Any] = {}
    for row, cells in enumerate(sheet.rows):
        label, value, *_ = *cells[left : left + 2], "", ""
        name = "_".join(as_text(label).lower().replace("-", " ").replace("_", " ").split())
        place = f"{sheet.place(row)}: {quoted(label)}"
        if is_blank(value) or as_text(value).casefold() == "value":
            continue
        if name in _BARRED:
            cure = "remove the row, and give that option yourself"
            raise ReadError(f"{place}: a workbook may not {_BARRED[name]}; {cure}")
        if name in ("where", "holidays", "setups", *ADDED_TABLES):  # These may have several rows.
            text = as_text(value)
            own.setdefault(name, []).extend(split_holidays(text) if name == "holidays" else [text])
        elif name in own:
            raise ReadError(f"{place} is there twice; keep one")
        elif name in _READING or name in (*_SEARCH, "version"):
            own[name] = _value_of(name, value, place)
        else:
            unknown.append(Doubt(f"{place} is no option, and is not used; correct or remove it"))
    findings += unknown[:5] * bool(own)
    return own


def _value_of(name: str, cell: Cell, place: str) -> Any:
    if name == "no_pause" and word_of(cell) not in YES | NO:
        raise ReadError(f"{place} must be yes or no, not {quoted(cell)}")
    if name in ("strict", "no_pause"):
        return word_of(cell) in YES
    if name in _SEARCH or name == "jobs":
        number = share_in(as_text(cell)) if name == "gap" else rough_value(cell)
        most = _SEARCH.get(name, 1e9)
        if number is None or not 0 <= number <= most:
            raise ReadError(
                f"{place} must be a number from 0 to {most:g}; for more, give it yourself"
            )
        return int(number) if name in ("seed", "jobs") else number
    return cell if name in _MOMENTS and isinstance(cell, date) else as_text(cell)


def _days_in(sheet: Grid) -> list[str]:
    """A date in a row is a day off, and two are a range."""
    rows = ([as_text(cell) for cell in row if looks_like_date(cell)] for row in sheet.rows)
    if not (days := ["..".join(dates[:2]) for dates in rows if dates]):
        raise ReadError(f"sheet {quoted(sheet.name)} holds no dates; list a day off in each row")
    return days
