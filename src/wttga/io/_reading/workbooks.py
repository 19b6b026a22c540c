"""xlsx, xls and ods to cells."""

from __future__ import annotations

import io
import os
import pickle
import subprocess
import sys
import zipfile
from collections.abc import Mapping
from dataclasses import replace

from wttga._support.extras import require
from wttga.io._errors import MAX_CELLS, MAX_UNPACKED_BYTES, ReadError, listed, quoted
from wttga.io._reading import workbook_worker
from wttga.io._reading.grid import Grid
from wttga.io._reading.headers import find_header_row
from wttga.io._reading.headings import parse_heading

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TIMEOUT = 120  # seconds
_DAMAGED = "the workbook is damaged, encrypted or of another kind; save it again as xlsx or CSV"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_sheets(data: bytes, notes: list[str]) -> list[Grid]:
    require("python_calamine", "spreadsheets", "reading a workbook")
    if data.startswith(_ZIP):
        _check_unpacked_size(data)
    sheets, is_inspected = _load(data)
    if not is_inspected:
        notes.append("errors and hidden rows in this workbook cannot be seen; save it as xlsx")
    grids = []
    for name, is_visible, (top, left), rows, hidden, merged in sheets:
        lines = range(top + 1, top + 1 + len(rows))
        grid = Grid(rows, lines, None, f"sheet {quoted(name)}, row", name, left + 1)
        grids.append(replace(grid, is_visible=is_visible, hidden=hidden, merged=merged))
    return grids


def job_sheet(
    sheets: list[Grid], asked: str | int | None, wanted: Mapping[str, str], setups: Grid | None
) -> Grid:
    """The sheet asked for, or the only one that has a table of jobs."""
    filled = [grid for grid in sheets if grid.rows and grid is not setups]
    visible = [grid for grid in filled if grid.is_visible]
    candidates = [grid for grid in visible if find_header_row(grid, wanted)] or visible
    if asked is not None:
        candidates = [_named_sheet(sheets, str(asked))]
    if len(candidates) > 1:
        names = listed(grid.name for grid in candidates)
        raise ReadError(f"the jobs could be on any of the sheets {names}; choose with --sheet")
    chosen = candidates[0] if candidates else Grid([], [])
    others = [
        f"sheet {quoted(grid.name)}"
        + " (see --setups)" * (parse_heading(grid.name).role == "setup")
        for grid in filled
        if grid is not chosen
    ]
    return replace(chosen, unused=tuple(others))


def _named_sheet(grids: list[Grid], wanted: str) -> Grid:
    by_number = {str(number): grid for number, grid in enumerate(grids, 1)}
    found = (by_number | {grid.name.casefold(): grid for grid in grids}).get(wanted.casefold())
    if found is None:
        names = listed(grid.name for grid in grids)
        raise ReadError(f"there is no sheet {quoted(wanted)}; the sheets are {names}")
    return found


def _check_unpacked_size(data: bytes) -> None:
    try:
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise ReadError(_DAMAGED) from None
    if size > MAX_UNPACKED_BYTES:
        raise ReadError(f"it unpacks to more than {MAX_UNPACKED_BYTES:,} bytes, the limit; use CSV")


def _load(data: bytes) -> tuple[list[workbook_worker.Sheet], bool]:
    command = [sys.executable, "-P", workbook_worker.__file__, str(MAX_CELLS)]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=_TIMEOUT, env=environment, check=False
        )
    except subprocess.TimeoutExpired:
        raise ReadError(f"the workbook took more than {_TIMEOUT} s to read; use CSV") from None
    is_too_large = b"memory alloc" in done.stderr or b"Cell limit" in done.stderr
    if done.returncode == workbook_worker.TOO_MANY_CELLS or (done.returncode and is_too_large):
        raise ReadError(
            f"its sheets span more than {MAX_CELLS:,} cells, the limit, or it is damaged; "
            "delete stray cells far from the table, or use CSV"
        )
    if done.returncode:
        raise ReadError(_DAMAGED)
    sheets, is_inspected = pickle.loads(done.stdout)
    return sheets, is_inspected
