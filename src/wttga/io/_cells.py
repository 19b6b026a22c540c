"""A cell of a table, whether read or written."""

import datetime
import re
from typing import Any

# A cell is text, or from a workbook or JSON also a number, a date, a time or a duration.
Cell = Any


# This stands for a formula that has no value yet. The workbook's worker writes it too.
UNCALCULATED = "#UNCALCULATED!"
_ERROR = re.compile(r"#(N/A|[A-Z/0_]{3,20}[!?])|Err:\d+")
# A spreadsheet that splits a line on another separator begins a cell after any of these.
_CELL_START, _FORMULA = r"(?:^|(?<=[;\t\n]))", r'(?=[^\S\t\n]*+"*+[-+=@])'
_FORMULA_START = re.compile(_CELL_START + _FORMULA)
_DISARMING_MARK = re.compile(f"{_CELL_START}'{_FORMULA}")


def disarmed(text: str) -> str:
    """Put an apostrophe wherever a spreadsheet could see a formula begin. `as_text` removes it."""
    return _FORMULA_START.sub("'", text)


def is_error(cell: Cell) -> bool:
    """Return whether the cell shows an error, such as #N/A or #DIV/0!."""
    return type(cell) is str and _ERROR.fullmatch(cell) is not None


def is_blank(cell: Cell) -> bool:
    return type(cell) is str and (not cell or cell.isspace())


def as_text(cell: Cell) -> str:
    """Return a cell as its user sees it."""
    if type(cell) is str:
        text = cell.strip()
        return _DISARMING_MARK.sub("", text) if "'" in text else text
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e17:
        return str(int(cell))
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return str(cell)


def unambiguous(cell: Cell) -> Cell:
    """In a workbook, midnight must be text, or it reads back as a date alone, the day's end."""
    is_midnight = type(cell) is datetime.datetime and cell.time() == datetime.time()
    return as_text(cell) if is_midnight else cell
