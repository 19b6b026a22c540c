"""From whatever was passed to grids: the content decides which way."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from numbers import Real
from typing import Any

from wttga.io._errors import MAX_FILE_BYTES, ReadError, listed, quoted
from wttga.io._reading.grid import Grid
from wttga.io._reading.settings import Settings
from wttga.io._reading.shop.changeovers import Changeovers, one_time, read_changeovers
from wttga.io._reading.sources.decoding import decode, unmarked_unicode
from wttga.io._reading.sources.delimited import split_evenly, split_text
from wttga.io._reading.sources.frames import is_frame, read_frame
from wttga.io._reading.sources.json_files import is_json, read_json, read_json_matrix
from wttga.io._reading.sources.workbooks import is_workbook, job_sheet, read_sheets
from wttga.io._reading.values.numbers import rough_value
from wttga.io._words import plain


def name_of(path: Any) -> str:
    if is_frame(path):
        return "frame"
    return str(path if isinstance(path, str | os.PathLike) else getattr(path, "name", "input"))


def job_grids(path: Any, settings: Settings, notes: list[str]) -> tuple[list[Grid], Grid | None]:
    """One for each instance, and the sheet that --setups names, if it does."""
    data, encoding = (b"", None) if is_frame(path) else _content(path, settings.encoding)
    if is_workbook(data):
        sheets = read_sheets(data, notes)
        wanted = plain(settings.setups) if isinstance(settings.setups, str) else None
        named = next((sheet for sheet in sheets if plain(sheet.name) == wanted), None)
        return [job_sheet(sheets, settings.sheet, settings.columns, named)], named
    if settings.sheet is not None:
        raise ReadError("--sheet is for workbooks, and this is none")
    if is_frame(path):
        return [read_frame(path, settings.columns.values())], None
    text = decode(data, encoding, [*settings.columns.values(), *settings.where.values()], notes)
    if text.lstrip()[:14].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "%pdf")):
        raise ReadError("this is XML, HTML or PDF, whatever its name; save it as xlsx or CSV")
    return read_json(text) if is_json(text) else [split_text(text, settings.columns)], None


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
    data, encoding = _content(path, None)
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


def _content(path: Any, encoding: str | None) -> tuple[bytes, str | None]:
    if isinstance(path, str | os.PathLike):
        with open(path, "rb") as file:
            return _content(file, encoding)
    if not hasattr(path, "read"):
        raise TypeError(f"got a {type(path).__name__}; pass a file's path, an open file or a frame")
    pieces, size = [path.read(0)], 0
    while piece := path.read(1 << 20):
        pieces.append(piece)
        if (size := size + len(piece)) > MAX_FILE_BYTES:
            raise ReadError(f"it is larger than {MAX_FILE_BYTES:,} bytes, the limit")
    content = pieces[0].join(pieces)
    return (
        (content.encode(errors="replace"), "utf-8")
        if isinstance(content, str)
        else (content, encoding)
    )
