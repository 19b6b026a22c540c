"""The sheets that let a written workbook be read with no options."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from wttga.io._calendar import DAY, from_moment
from wttga.io._cells import Cell, as_text
from wttga.io._instance import Instance, Sheets, Source, source_of
from wttga.io._plan_columns import DOUBTS_SHEET, SCHEDULE_SHEET, SETTINGS_SHEET
from wttga.io._reading.grid import Column
from wttga.io._reading.settings import Settings
from wttga.io._reading.side_tables.changeovers import Changeovers
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.values.dates import looks_like_date, parse_date
from wttga.io._reading.values.timing import hours_off
from wttga.io._reading.values.zones import on_wall_clock
from wttga.io._text import printable
from wttga.io._words import label_key, plain

Rows = Sequence[Sequence[Cell]]
_USUAL_NAMES = {"setups": "Changeovers", "machines": "Machines"}
# Excel keeps "History" for itself, and "Value" is taken for the settings' header.
_RESERVED_NAMES = ("", SCHEDULE_SHEET, DOUBTS_SHEET, SETTINGS_SHEET, "History", "Value")
_SHEET_NAME = re.compile(r"(?!')[^\[\]:*?/\\]{1,31}(?<!')")


def carried_sheets(
    instance: Instance,
    settings: Settings,
    used: Mapping[str, Column],
    sides: SideTables,
    changes: list[float],
) -> Sheets:
    """The workbook's own tables go as they are, and others are written anew."""
    source = source_of(instance)
    tables: dict[str, Rows] = {
        option: [[_without_offset(cell, source, settings) for cell in row] for row in sheet.rows]
        for option, sheet in sides.sheets.items()
    }
    names = {option: sheet.name for option, sheet in sides.sheets.items()}
    options = _options(instance, settings, used)
    if sides.sheets:
        options |= {"decimal": settings.decimal, "date-order": settings.date_order}
    if sides.setups is not None and sides.setups.keys is None:
        options["setups"] = f"{changes[0]!r} {source.unit or ''}".strip()
    elif sides.setups is not None and ("setups" not in tables or sides.picked):
        tables["setups"] = _setup_rows(sides.setups, changes, sides.picked, source.unit)
        names.pop("setups", None)
    if sides.machines is not None and "machines" not in tables:
        tables["machines"] = _machine_rows(instance, sides.machines.speed_unit)
    sheets: dict[str, Rows] = {}
    for option, table in tables.items():
        options[option] = name = _free_name(names.get(option, ""), _USUAL_NAMES[option], sheets)
        sheets[name] = table
    rows = [[name, value] for name, value in options.items() if value not in (None, "")]
    rows += [["holidays", _days_off(*span)] for span in hours_off(settings, source)]
    return ((SETTINGS_SHEET, [["Setting", "Value"], *rows]), *sheets.items()) if rows else ()


def _free_name(own: str, usual: str, sheets: Mapping[str, Rows]) -> str:
    """Keep a sheet's own name if a workbook allows it, and a setting can name it again."""
    taken = set(map(plain, [*_RESERVED_NAMES, *sheets]))
    is_valid = _SHEET_NAME.fullmatch(own) and own == as_text(printable(own))
    return next(
        name for name in (own * bool(is_valid), usual, f"{usual} 2") if plain(name) not in taken
    )


def _without_offset(cell: Cell, source: Source, settings: Settings) -> Cell:
    """The setting `start` can hold only one offset, where a zone may have two."""
    with suppress(ValueError):
        if looks_like_date(cell) and getattr(
            when := parse_date(cell, settings.date_order), "tzinfo", None
        ):
            return on_wall_clock(when, source) if source.clock else cell
    return cell


def _options(instance: Instance, settings: Settings, used: Mapping[str, Column]) -> dict[str, Cell]:
    """Columns go by name, as a plan may have them in other places."""
    source = source_of(instance)
    names = {
        role: column.name
        if not column.name.isdigit() or column.name in dict(source.columns)
        else f"column {column.name}"
        for role, column in used.items()
    }
    names["rate"] = names["p"]
    roles = [role for role in settings.columns if role != "p" or "rate" not in settings.columns]
    columns = [
        f"{role}={names.get(role, '') if settings.columns[role] else ''}"
        for role in roles
        if role in names or not settings.columns[role]
    ]
    units = [*filter(None, [settings.unit]), *(f"{k}={unit}" for k, unit in settings.units.items())]
    start = instance.start or settings.start
    if (clock := source.clock) is not None:
        start = (
            clock.start.astimezone() if clock.is_local else clock.start.replace(tzinfo=clock.zone)
        )
    current = settings.current if settings.current is not None else used["p"].grid.current
    return {
        "columns": ",".join(columns),
        "weights": ",".join(f"{word}={weight!r}" for word, weight in settings.weights.items()),
        "skip": ",".join(sorted(settings.skip - {"hidden"})),
        "unit": ",".join(units),
        "start": None if start is None else as_text(start),
        "calendar": settings.shifts,
        "current": current if isinstance(current, str) else None,
        "by": names.get("by"),
    }


def _days_off(first: float, last: float) -> str:
    if first % DAY or last % DAY:
        return f"{from_moment(first).isoformat()}..{from_moment(last).isoformat()}"
    return "..".join(dict.fromkeys(f"{from_moment(end).date()}" for end in (first, last - DAY)))


def _setup_rows(table: Changeovers, times: list[float], picked: str, unit: str | None) -> Rows:
    rows: list[list[Cell]] = [
        [
            "" if picked else machine,
            *map(table.spellings.__getitem__, pair),
            time if time < math.inf else "forbidden",
        ]
        for (machine, *pair), time in zip(table.keys or (), times, strict=True)
        if not picked or machine in ("", label_key(picked))
    ]
    header = ["Machine", "From", "To", f"Setup time ({unit})" if unit else "Setup time"]
    is_by_machine = any(row[0] for row in rows)
    return [row if is_by_machine else row[1:] for row in [header, *rows]]


def _machine_rows(instance: Instance, speed_unit: str | None) -> Rows:
    clock, machines = source_of(instance).clock, instance.machines
    assert isinstance(machines, tuple)
    speed = f"Speed (per {speed_unit})" if speed_unit else "Speed"
    rows: list[list[Cell]] = [["Machine", speed, "Available from", "Current family"]]
    for one in machines:
        start: Cell = "" if one.start is None else one.start
        if clock is not None and one.start is not None:
            (start,) = clock.dates([one.start], resuming=True)
        rows.append([one.name, one.speed, start, one.current_family or ""])
    return rows
