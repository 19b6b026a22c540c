"""xlsx, xls and ods to cells."""

from collections.abc import Mapping
from dataclasses import replace

from wttga._support.extras import require
from wttga.io._errors import ReadError, Remedy, listed, quoted
from wttga.io._reading.grid import Grid, Leftover
from wttga.io._reading.sources.workbook_loading import TOO_LARGE, ZIP, load_sheets
from wttga.io._reading.sources.workbook_worker import STRAY
from wttga.io._reading.tables.header_search import find_loose_header_row, header_score
from wttga.io._reading.tables.headings import GUESSED, parse_heading

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, _COMPOUND_FILE))


def read_sheets(data: bytes) -> tuple[list[Grid], list[str]]:
    require("python_calamine", "spreadsheets", "reading a workbook")
    sheets, is_inspected = load_sheets(data)
    note = "errors and hidden rows in this workbook cannot be seen; save it as xlsx"
    grids = []
    for name, is_visible, (top, left), rows, hidden, merged in sheets:
        lines = range(top + 1, top + 1 + len(rows))
        grid = Grid(rows, lines, None, f"sheet {quoted(name)}, row", name, left + 1)
        grids.append(replace(grid, is_visible=is_visible, hidden=hidden, merged=merged))
    return grids, [] if is_inspected else [note]


def job_sheet(
    sheets: list[Grid], asked: str | int | None, wanted: Mapping[str, str], taken: list[Grid]
) -> Grid:
    """Return the sheet asked for, or the only one that has a table of jobs."""
    filled = [grid for grid in sheets if grid.rows and not any(grid is one for one in taken)]
    visible = [grid for grid in filled if grid.is_visible]
    scores = [header_score(grid, wanted) for grid in visible]
    candidates = [grid for grid, n in zip(visible, scores, strict=True) if 0 < n == max(scores)]
    candidates = candidates or [
        grid for grid in visible if find_loose_header_row(grid, wanted) is not None
    ]
    for roles in ({"p"}, {"d", "quantity"}):  # The refusal can then say what the sheet lacks.
        candidates = candidates or [grid for grid in visible if roles & _roles(grid)][:1]
    has_header, candidates = bool(candidates), candidates or visible
    if asked is not None:
        candidates = [_named_sheet(sheets, str(asked))]
    if len(candidates) > 1:
        names = listed(grid.name for grid in candidates)
        if has_header:
            remedies = (Remedy("sheet", grid.name) for grid in candidates[:4])
            raise ReadError(f"the jobs could be on any of the sheets {names}", *remedies)
        raise ReadError(
            f"none of the sheets {names} has a known column of durations or due dates; if the "
            "data is spread over them, bring it into one table, and else name one with --sheet"
        )
    chosen = candidates[0] if candidates else Grid([], [])
    if chosen.rows == [[STRAY]] or (not candidates and any(g.rows == [[STRAY]] for g in filled)):
        raise ReadError(TOO_LARGE)
    others = [Leftover("sheet", grid.name, grid.rows) for grid in filled if grid is not chosen]
    return replace(chosen, unused=tuple(others))


def _roles(grid: Grid) -> set[str | None]:
    names = (cell for row in grid.rows[:10] for cell in row[:200] if type(cell) is str)
    return {heading.role for heading in map(parse_heading, names) if heading.rank < GUESSED}


def _named_sheet(grids: list[Grid], wanted: str) -> Grid:
    by_number = {str(number): grid for number, grid in enumerate(grids, 1)}
    found = (by_number | {grid.name.casefold(): grid for grid in grids}).get(wanted.casefold())
    if found is None:
        names = listed(grid.name for grid in grids)
        raise ReadError(f"there is no sheet {quoted(wanted)}; the sheets are {names}")
    return found
