"""The sheets that let a written workbook be read with no options."""

import math
import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from itertools import chain, count
from typing import Any

from wttga._machine import Machine
from wttga.io._calendar import DAY, from_moment
from wttga.io._cells import Cell, as_text, unambiguous
from wttga.io._instance import Clock, Sheets
from wttga.io._plan_columns import (
    DOUBTS_SHEET,
    FORMAT_VERSION,
    REASONS_SHEET,
    SCHEDULE_SHEET,
    SETTINGS_SHEET,
    UNUSED_SHEET,
)
from wttga.io._reading.building.constraints import Arguments
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.settings import COSTS
from wttga.io._reading.side_tables.changeovers import Changeovers
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.side_tables.periods import HEADER, Periods
from wttga.io._reading.values.scale import TimeScale, unit_in, zoned_moment
from wttga.io._text import printable
from wttga.io._words import label_key, plain

Rows = Sequence[Sequence[Cell]]
_USUAL_NAMES = {
    "setups": "Changeovers",
    "machines": "Machines",
    "downtime": "Downtime",
    "overtime": "Overtime",
}
# Excel keeps "History" for itself, and "Value" is taken for the settings' header.
_RESERVED_NAMES = (
    "",
    SCHEDULE_SHEET,
    DOUBTS_SHEET,
    SETTINGS_SHEET,
    UNUSED_SHEET,
    REASONS_SHEET,
    "History",
    "Value",
)
_SHEET_NAME = re.compile(r"(?!')[^\[\]:*?/\\]{1,31}(?<!')")


def carried_sheets(
    own: Arguments, found: ColumnMap, scale: TimeScale, sides: SideTables,
    setup_times: list[list[float]], now: float | None,
) -> Sheets:  # fmt: skip
    """The workbook's own machines and setups go as they are, and other tables are written anew."""
    settings = scale.settings
    sheets: dict[str, Rows] = {}

    def add(option: str, table: Grid | Rows) -> str:
        name = _free_name(
            table.name if isinstance(table, Grid) else "", _USUAL_NAMES[option], sheets
        )
        if isinstance(table, Grid):
            options.update({"decimal": settings.decimal, "date-order": settings.date_order})
            table = [[_without_offset(cell, scale) for cell in row] for row in table.rows]
        sheets[name] = table
        return name

    options, setups = _options(own["start"], found, scale, now), []
    for table, own_times in zip(sides.setup_tables, setup_times, strict=True):
        times, unit = _as_work(own_times, scale)
        if table.keys is None:
            setups.append(f"{times[0]!r} {unit}".strip())
        else:
            rows = _setup_rows(table, times, sides.picked, unit)
            name = add("setups", table.sheet if table.sheet and not sides.picked else rows)
            setups.append(f"{table.column}={name}" if table.column else name)
    if found.machines is not None:
        rows = _machine_rows(own["machines"], scale.clock, found.machines)
        options["machines"] = add("machines", sides.machines_sheet or rows)
        options["version"] = FORMAT_VERSION if sides.reads_hours else None
    downtime = sides.downtime if sides.machines_sheet else sides.all_downtime
    for option, tables in (("downtime", downtime), ("overtime", sides.overtime)):
        options[option] = add(option, _period_rows(tables, scale)) if tables else None
    rows = [[name, value] for name, value in options.items() if value not in (None, "")]
    rows = [*rows, *(["setups", text] for text in setups)]
    rows += [["holidays", _days_off(*span)] for span in scale.hours_off()]
    return ((SETTINGS_SHEET, [["Setting", "Value"], *rows]), *sheets.items()) if rows else ()


def _free_name(own: str, usual: str, sheets: Mapping[str, Rows]) -> str:
    """Keep a sheet's own name if a workbook allows it, and a setting can name it again."""
    taken = set(map(plain, [*_RESERVED_NAMES, *sheets]))
    is_valid = _SHEET_NAME.fullmatch(own) and own == as_text(printable(own))
    names = chain([own if is_valid else "", usual], (f"{usual} {k}" for k in count(2)))
    return next(name for name in names if plain(name) not in taken)


def _without_offset(cell: Cell, scale: TimeScale) -> Cell:
    """The setting `start` can hold only one offset, where a zone may have two."""
    when = zoned_moment(cell, scale.settings.date_order) if scale.offsets else None
    return scale.on_wall_clock(when) if when else cell


def _options(start: Any, found: ColumnMap, scale: TimeScale, now: float | None) -> dict[str, Cell]:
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
        "lateness": settings.lateness,
        "no-pause": "yes" if settings.no_pause else None,
        **{name.replace("_", "-"): getattr(settings, name) for name in COSTS},
        "now": as_text(clock.dates([now])[0]) if clock and now is not None else now,
    }


def _days_off(first: float, last: float) -> str:
    if first % DAY or last % DAY:
        return f"{from_moment(first).isoformat()}..{from_moment(last).isoformat()}"
    return "..".join(dict.fromkeys(f"{from_moment(end).date()}" for end in (first, last - DAY)))


def _as_work(times: list[float], scale: TimeScale) -> tuple[list[float], str]:
    """Return the times and their unit. A day of work is shorter than one of an elapsed clock."""
    if scale.is_elapsed and scale.unit in ("d", "w"):
        return [time * scale.seconds[scale.unit] / 3600 for time in times], "h"
    return times, scale.unit or ""


def _period_rows(tables: Sequence[Periods], scale: TimeScale) -> Rows:
    """Each period is written once, however often it was given."""
    rows: dict[tuple[Cell, ...], Cell] = {}
    for table in tables:
        blank = [""] * len(table)
        machines, reasons = (
            map(as_text, one.cells) if one else blank for one in (table.machines, table.reasons)
        )
        begins, ends = (
            _moment_cells(one, scale) if one else blank for one in (table.begins, table.ends)
        )
        if table.begins_after_day:
            begins = [cell + timedelta(1) if type(cell) is date else cell for cell in begins]
        for *period, reason in zip(machines, begins, ends, reasons, strict=True):
            rows.setdefault(tuple(period), reason)
    return [HEADER, *((*period, reason) for period, reason in rows.items())]


def _moment_cells(column: Column, scale: TimeScale) -> list[Cell]:
    known = scale.parse(column, unit_in(column.name), is_strict=False)
    return [unambiguous(known.get(cell, "")) for cell in column.cells]


def _setup_rows(table: Changeovers, times: list[float], picked: str, unit: str) -> Rows:
    spelled = table.spellings
    rows: list[list[Cell]] = [
        ["" if picked else machine, spelled[a], spelled[b], t if t < math.inf else "forbidden"]
        for (machine, a, b), t in zip(table.keys or (), times, strict=True)
        if not picked or machine in ("", label_key(picked))
    ]
    header = ["Machine", "From", "To", f"Setup time ({unit})" if unit else "Setup time"]
    is_by_machine = any(row[0] for row in rows)
    return [row if is_by_machine else row[1:] for row in [header, *rows]]


def _machine_rows(machines: Sequence[Machine], clock: Clock | None, table: MachineTable) -> Rows:
    speed = f"Speed (per {table.speed_unit})" if table.speed_unit else "Speed"
    rows: list[list[Cell]] = [["Machine", speed, "Available from", "Current family"]]
    for one in machines:
        start: Cell = "" if one.start is None else one.start
        if clock is not None and one.start is not None:
            (start,) = clock.dates([one.start], resuming=True)
        rows.append([one.name, one.speed, start, one.current_family or ""])
    for row, hours in zip(
        rows, ["Working hours", *table.hours.cells] if table.hours else (), strict=False
    ):
        row.append(hours)
    return rows
