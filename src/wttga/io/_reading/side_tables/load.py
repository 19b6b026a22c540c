"""The tables that options name beside that of the jobs."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from difflib import get_close_matches
from functools import partial
from numbers import Integral, Real
from typing import Any, TypeVar

from wttga.io._errors import ReadError, listed, quoted
from wttga.io._reading.grid import Grid
from wttga.io._reading.settings import Settings
from wttga.io._reading.side_tables.changeovers import Changeovers, one_time, read_changeovers
from wttga.io._reading.side_tables.machines import (
    MachineTable,
    counted_machines,
    machines_as_grid,
    read_machines,
)
from wttga.io._reading.sources.decoding import decode, unmarked_unicode
from wttga.io._reading.sources.delimited import split_evenly
from wttga.io._reading.sources.frames import is_frame, read_frame
from wttga.io._reading.sources.json_files import is_json, read_json_matrix
from wttga.io._reading.sources.load import content_of, name_of
from wttga.io._reading.sources.workbooks import is_workbook, read_sheets
from wttga.io._reading.values.numbers import rough_value
from wttga.io._words import label_key

Table = TypeVar("Table", Changeovers, MachineTable)


@dataclass
class SideTables:
    sheets: dict[str, Grid]  # those of the jobs' own workbook, by option
    setups: Changeovers | None = None
    machines: MachineTable | None = None
    picked: str = ""  # the machine that --where keeps, if the setups differ by machine


def load_side_tables(settings: Settings, sheets: dict[str, Grid], jobs: Grid) -> SideTables:
    """What the options give, or else what the file of jobs holds."""
    tables = SideTables(
        sheets,
        read_changeovers(jobs.setups, "the file")
        if jobs.setups and settings.setups is None
        else None,
    )
    for option, load in (("setups", _setups), ("machines", _machines)):
        if (given := getattr(settings, option)) is not None:
            try:
                setattr(tables, option, load(given, sheets.get(option), settings, jobs))
            except ReadError as error:
                shown = f" {given}" * isinstance(given, str)
                raise ReadError(f"--{option}{shown}: {error}") from None
    named = {key[0] for key in tables.setups.keys or ()} if tables.setups else set()
    tables.picked = next((name for name in settings.where.values() if label_key(name) in named), "")
    return tables


def _is_file(given: Any, may_be: bool) -> bool:
    """With `may_be` false, the disk is not even looked at."""
    if not isinstance(given, str):
        return isinstance(given, os.PathLike) or hasattr(given, "read")
    return may_be and os.path.exists(given) and not (os.path.isdir(given) and given.isalnum())


def _setups(given: Any, sheet: Grid | None, settings: Settings, jobs: Grid) -> Changeovers:
    if sheet is not None:
        return read_changeovers(sheet, f"sheet {quoted(sheet.name)}")
    if is_frame(given):
        return read_changeovers(read_frame(given), "the frame")
    if isinstance(given, Mapping):
        return read_changeovers(_from_mapping(given), "the mapping")
    if _is_file(given, "setups" not in settings.from_sheet):
        return _from_file(given, settings, jobs, read_changeovers)
    if isinstance(given, timedelta):
        return one_time(f"{given.total_seconds():f} s")
    if isinstance(given, Real) or rough_value(given) is not None:
        return one_time(str(given))
    raise _nowhere("setups" in settings.from_sheet, "no time such as 30min")


def _machines(given: Any, sheet: Grid | None, settings: Settings, jobs: Grid) -> MachineTable:
    read = partial(read_machines, decimal=settings.decimal)
    if sheet is not None:
        return read(sheet, f"sheet {quoted(sheet.name)}")
    if is_frame(given):
        return read(read_frame(given), "the frame")
    if isinstance(given, Integral | str) and re.fullmatch(r"\s*[-+]?\d{1,9}\s*", str(given)):
        return counted_machines(int(given))
    if _is_file(given, "machines" not in settings.from_sheet):
        return _from_file(given, settings, jobs, read)
    if isinstance(given, list | tuple):
        return read(machines_as_grid(given), "the list")
    sheets = [part.name for part in jobs.unused if part.kind == "sheet"]
    if not isinstance(given, str) or (
        "," not in given and (re.search(r"[/\\]|\.\w+$", given) or get_close_matches(given, sheets))
    ):
        raise _nowhere("machines" in settings.from_sheet, "no count, nor names such as A,B,C")
    return MachineTable([name.strip() for name in given.removesuffix(",").split(",")])


def _nowhere(is_from_sheet: bool, other: str) -> ReadError:
    if is_from_sheet:
        return ReadError(
            f"it is no sheet, and {other}; a workbook's settings may name no other file"
        )
    return ReadError(f"it is no file, no sheet of the jobs' workbook, and {other}")


def _from_mapping(times: Mapping[Any, Any]) -> Grid:
    for key in [key for key in times if not isinstance(key, tuple) or len(key) != 2]:
        raise ReadError(f"the key {key!r} is no pair; pass {{(from, to): time}}")
    rows = [("from", "to", "time"), *((*pair, time) for pair, time in times.items())]
    return Grid(rows, range(len(rows)), ",", "item", is_frame=True)


def _from_file(
    path: Any, settings: Settings, jobs: Grid, read: Callable[[Grid, str], Table]
) -> Table:
    data, encoding = content_of(path, None)
    notes: list[str] = []
    if is_workbook(data):
        tables = {}
        for sheet in (sheets := read_sheets(data, notes)):
            with suppress(*[ReadError] * (len(sheets) > 1)):
                tables[sheet.name] = read(sheet, f"sheet {quoted(sheet.name)}")
        if len(tables) != 1:
            which = f"the sheets {listed(tables)} all hold" if tables else "no sheet holds"
            raise ReadError(f"{which} such a table; save one in a file of its own")
        (table,) = tables.values()
    else:
        # The jobs' own labels tell code pages apart.
        labels = [cell for row in jobs.rows[:1000] for cell in row if type(cell) is str]
        encoding = encoding or unmarked_unicode(data) or settings.encoding
        text = decode(data, encoding, set(labels), notes)
        table = read(read_json_matrix(text) if is_json(text) else split_evenly(text), name_of(path))
    table.notes += (f"{name_of(path)}: {note}" for note in notes)
    return table
