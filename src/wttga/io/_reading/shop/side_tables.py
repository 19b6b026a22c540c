"""The tables that options name beside that of the jobs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from numbers import Real
from typing import Any

from wttga.io._errors import ReadError, listed, quoted
from wttga.io._reading.grid import Grid
from wttga.io._reading.settings import Settings
from wttga.io._reading.shop.changeovers import Changeovers, one_time, read_changeovers
from wttga.io._reading.sources.decoding import decode, unmarked_unicode
from wttga.io._reading.sources.delimited import split_evenly
from wttga.io._reading.sources.frames import is_frame, read_frame
from wttga.io._reading.sources.json_files import is_json, read_json_matrix
from wttga.io._reading.sources.load import content_of, name_of
from wttga.io._reading.sources.workbooks import is_workbook, read_sheets
from wttga.io._reading.values.numbers import rough_value


def load_setups(settings: Settings, sheet: Grid | None, jobs: Grid) -> Changeovers | None:
    """What --setups gives, or else what the file of jobs holds."""
    given = settings.setups
    if given is None:
        return read_changeovers(jobs.setups, "the file") if jobs.setups else None
    try:
        if sheet is not None:
            return read_changeovers(sheet, f"sheet {quoted(sheet.name)}")
        if is_frame(given):
            return read_changeovers(read_frame(given), "the frame")
        if isinstance(given, Mapping):
            return read_changeovers(_from_mapping(given), "the mapping")
        is_word = isinstance(given, str) and not os.path.isfile(given)
        if isinstance(given, timedelta):
            return one_time(f"{given.total_seconds():f} s")
        if isinstance(given, Real) or (is_word and rough_value(given) is not None):
            return one_time(str(given))
        if is_word and not os.path.exists(given):
            raise ReadError(
                "it is no file, no sheet of the jobs' workbook, and no time such as 30min"
            )
        return _from_file(given, settings, jobs)
    except ReadError as error:
        raise ReadError(f"--setups{f' {given}' * isinstance(given, str)}: {error}") from None


def _from_mapping(times: Mapping[Any, Any]) -> Grid:
    for key in [key for key in times if not isinstance(key, tuple) or len(key) != 2]:
        raise ReadError(f"the key {key!r} is no pair; pass {{(from, to): time}}")
    rows = [("from", "to", "time"), *((*pair, time) for pair, time in times.items())]
    return Grid(rows, range(len(rows)), ",", "item", is_frame=True)


def _from_file(path: Any, settings: Settings, jobs: Grid) -> Changeovers:
    data, encoding = content_of(path, None)
    notes: list[str] = []
    if is_workbook(data):
        tables = {}
        for sheet in read_sheets(data, notes):
            with suppress(ReadError):
                tables[sheet.name] = read_changeovers(sheet, f"sheet {quoted(sheet.name)}")
        if len(tables) != 1:
            which = f"the sheets {listed(tables)} all hold" if tables else "no sheet holds"
            raise ReadError(f"{which} setups; save one list or matrix in a file of its own")
        (table,) = tables.values()
    else:
        # The jobs' own labels tell code pages apart.
        labels = [cell for row in jobs.rows[:1000] for cell in row if type(cell) is str]
        encoding = encoding or unmarked_unicode(data) or settings.encoding
        text = decode(data, encoding, set(labels), notes)
        grid = read_json_matrix(text) if is_json(text) else split_evenly(text)
        table = read_changeovers(grid, name_of(path))
    table.notes += (f"{name_of(path)}: {note}" for note in notes)
    return table
