"""The sheets that let a written workbook be read with no options."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from wttga._machine import Machine
from wttga.io._calendar import DAY, from_moment
from wttga.io._cells import Cell, as_text
from wttga.io._instance import Clock, Sheets
from wttga.io._plan_columns import DOUBTS_SHEET, SCHEDULE_SHEET, SETTINGS_SHEET, UNUSED_SHEET
from wttga.io._reading.building.constraints import Arguments
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.side_tables.changeovers import Changeovers
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.values.scale import TimeScale, zoned_moment
from wttga.io._text import printable
from wttga.io._words import label_key, plain

Rows = Sequence[Sequence[Cell]]
_USUAL_NAMES = {"setups": "Changeovers", "machines": "Machines"}
# Excel keeps "History" for itself, and "Value" is taken for the settings' header.
_RESERVED_NAMES = "", SCHEDULE_SHEET, DOUBTS_SHEET, SETTINGS_SHEET, UNUSED_SHEET, "History", "Value"
_SHEET_NAME = re.compile(r"(?!')[^\[\]:*?/\\]{1,31}(?<!')")


def carried_sheets(
    own: Arguments, found: ColumnMap, scale: TimeScale, sides: SideTables, changes: list[float]
) -> Sheets:
    """The workbook's own tables go as they are, and others are written anew."""
    settings = scale.settings
    tables: dict[str, Rows] = {
        option: [[_without_offset(cell, scale) for cell in row] for row in sheet.rows]
        for option, sheet in sides.sheets.items()
    }
    names = {option: sheet.name for option, sheet in sides.sheets.items()}
    options = _options(own["start"], found, scale)
    if sides.sheets:
        options |= {"decimal": settings.decimal, "date-order": settings.date_order}
    if sides.setups is not None and sides.setups.keys is None:
        options["setups"] = f"{changes[0]!r} {scale.unit or ''}".strip()
    elif sides.setups is not None and ("setups" not in tables or sides.picked):
        tables["setups"] = _setup_rows(sides.setups, changes, sides.picked, scale.unit)
        names.pop("setups", None)
    if found.machines is not None and "machines" not in tables:
        tables["machines"] = _machine_rows(own["machines"], scale.clock, found.machines.speed_unit)
    sheets: dict[str, Rows] = {}
    for option, table in tables.items():
        options[option] = name = _free_name(names.get(option, ""), _USUAL_NAMES[option], sheets)
        sheets[name] = table
    rows = [[name, value] for name, value in options.items() if value not in (None, "")]
    rows += [["holidays", _days_off(*span)] for span in scale.hours_off()]
    return ((SETTINGS_SHEET, [["Setting", "Value"], *rows]), *sheets.items()) if rows else ()


def _free_name(own: str, usual: str, sheets: Mapping[str, Rows]) -> str:
    """Keep a sheet's own name if a workbook allows it, and a setting can name it again."""
    taken = set(map(plain, [*_RESERVED_NAMES, *sheets]))
    is_valid = _SHEET_NAME.fullmatch(own) and own == as_text(printable(own))
    return next(n for n in (own if is_valid else "", usual, f"{usual} 2") if plain(n) not in taken)


def _without_offset(cell: Cell, scale: TimeScale) -> Cell:
    """The setting `start` can hold only one offset, where a zone may have two."""
    when = zoned_moment(cell, scale.settings.date_order) if scale.offsets else None
    return scale.on_wall_clock(when) if when else cell


def _options(start: Any, found: ColumnMap, scale: TimeScale) -> dict[str, Cell]:
    """Columns go by name, as a plan may have them in other places."""
    settings, written = scale.settings, {column: name for name, column in found.kept}
    names = {role: written.get(column, column.name) for role, column in found.fields.items()}
    names["rate"] = names["p"]
    roles = [role for role in settings.columns if role != "p" or "rate" not in settings.columns]
    columns = [
        f"{role}={names.get(role, '') if settings.columns[role] else ''}"
        for role in roles
        if role in names or not settings.columns[role]
    ]
    units = [*filter(None, [settings.unit]), *(f"{k}={unit}" for k, unit in settings.units.items())]
    start = start or settings.start
    if (clock := scale.clock) is not None:
        start = clock.start
        start = start.astimezone() if scale.is_local else start.replace(tzinfo=scale.zone)
    current = settings.current if settings.current is not None else found.grid.current
    return {
        "columns": ",".join(columns),
        "weights": ",".join(f"{word}={weight!r}" for word, weight in settings.weights.items()),
        "skip": ",".join(sorted(settings.skip - {"hidden"})),
        "ignore": settings.ignore,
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
    spelled = table.spellings
    rows: list[list[Cell]] = [
        ["" if picked else machine, spelled[a], spelled[b], t if t < math.inf else "forbidden"]
        for (machine, a, b), t in zip(table.keys or (), times, strict=True)
        if not picked or machine in ("", label_key(picked))
    ]
    header = ["Machine", "From", "To", f"Setup time ({unit})" if unit else "Setup time"]
    is_by_machine = any(row[0] for row in rows)
    return [row if is_by_machine else row[1:] for row in [header, *rows]]


def _machine_rows(machines: list[Machine], clock: Clock | None, speed_unit: str | None) -> Rows:
    speed = f"Speed (per {speed_unit})" if speed_unit else "Speed"
    rows: list[list[Cell]] = [["Machine", speed, "Available from", "Current family"]]
    for one in machines:
        start: Cell = "" if one.start is None else one.start
        if clock is not None and one.start is not None:
            (start,) = clock.dates([one.start], resuming=True)
        rows.append([one.name, one.speed, start, one.current_family or ""])
    return rows
