"""Cut the lines of a file with no header into named blocks of numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from wttga.io._cells import Cell, as_text, is_blank, is_error
from wttga.io._errors import ReadError, quoted
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.tables.vocabulary import COUNT_LABEL
from wttga.io._reading.values.numbers import rough_value

_ANSWER = re.compile(r"(opt|optimum|optimal|best|solution|sequence)\b[^\d]*", re.I)
_COUNT = re.compile(rf"(?:{COUNT_LABEL}) ?[:=]? ?(\d{{1,9}});?", re.I)
_DIGIT_CELLS = re.compile(r"[0-9]{1,18}(?:\0[0-9]{1,18})*")
_INTEGER = re.compile(r"-?[0-9]{1,18}")


@dataclass(slots=True)
class Line:
    row: int  # This is its row in the grid.
    cells: Sequence[Cell]  # These are all numbers.
    label: str | None = None  # A job's id may stand before the cells.


@dataclass
class Block:
    name: str
    heading: tuple[int, list[str]] | None  # This is the line of words just before the numbers.
    lines: list[Line] = field(default_factory=list)
    answer: list[str] | None = None  # This is a stated optimum, and perhaps its sequence.
    numbered: list[int] = field(default_factory=list)  # These rows of its heading begin as jobs do.


def find_blocks(grid: Grid) -> list[Block]:
    blocks = [Block("", None)]
    for row, raw in enumerate(grid.rows):
        if blocks[-1].answer is None and _are_digits(raw):  # The usual line takes this quick way.
            blocks[-1].lines.append(Line(row, raw))
            continue
        cells = _trimmed(list(raw))
        block, numeric = blocks[-1], list(map(_is_number, cells))
        for column in [
            k for k, cell in enumerate(cells) if is_error(cell) and (k or not all(numeric[1:]))
        ][:1]:
            raise Column(str(column + 1), grid, raw.index(cells[column]), [row]).error(0, "")
        if not cells or _is_comment(str(cells[0]).strip(), numeric):
            continue
        if all(numeric) and block.answer is not None:
            block.answer.extend(map(as_text, cells))
        elif all(numeric):
            block.lines.append(Line(row, cells))
        elif block.lines and (answer := _ANSWER.match(text := " ".join(map(as_text, cells)))):
            block.answer = (block.answer or []) + text[answer.end() :].split()
        elif count := _COUNT.fullmatch(" ".join(map(as_text, cells))):
            block.lines.append(Line(row, [count[1]]))
        elif len(cells) > 2 and all(numeric[1:]):
            if block.answer is not None:
                raise ReadError(
                    f"{grid.place(row)}: a job follows the stated optimum; move it up, or "
                    "begin the next instance with a name on a line of its own"
                )
            block.lines.append(Line(row, cells[1:], as_text(cells[0])))
        elif (
            2 * sum(numeric) >= len(cells)
            and (numeric[0] or len(cells) > 2)
            and not _follows_words(block)
        ):
            column = numeric.index(False, not numeric[0])
            cause = (
                "is empty"
                if is_blank(cells[column])
                else f"{quoted(cells[column])} is not a number"
            )
            raise ReadError(f"{grid.place(row)}, column {column + 1}: {cause}")
        else:
            words = list(map(as_text, cells))
            named = Block(" ".join(filter(None, words)).rstrip(":"), (row, words))
            named.numbered = [] if block.lines else block.numbered
            named.numbered += [row] * (all(numeric[1:3]) and sum(numeric[:3]) > 1)
            blocks[len(blocks) - (not block.lines) :] = [named]
    return [block for block in blocks if block.lines]


def _are_digits(cells: Sequence[Cell]) -> bool:
    return set(map(type, cells)) == {str} and _DIGIT_CELLS.fullmatch("\0".join(cells)) is not None


def _is_comment(first: str, numeric: list[bool]) -> bool:
    """A job's line may begin with an id such as #12, or with an error such as #N/A."""
    could_be_job = re.match(r"#\S", first) and len(numeric) > 1 and all(numeric[1:])
    return first.startswith(("#", "%", "//")) and not could_be_job


def _follows_words(block: Block) -> bool:
    """Return whether the line may belong to a table whose header was not recognised."""
    return not block.lines and block.heading is not None and len(block.heading[1]) > 1


def _trimmed(cells: list[Cell]) -> list[Cell]:
    """Without the blanks round it, nor text that stands apart from a job's numbers."""
    filled = [index for index, cell in enumerate(cells) if not is_blank(cell)]
    for last, beside in [(a, b) for a, b in pairwise(filled) if b > a + 1][:1]:
        is_job = last > filled[0] and all(map(_is_number, cells[filled[0] + 1 : last + 1]))
        if is_job and not (_is_number(cells[beside]) or is_error(cells[beside])):
            return cells[filled[0] : last + 1]
    return cells[filled[0] : filled[-1] + 1] if filled else []


def _is_number(cell: Cell) -> bool:
    return bool(type(cell) is str and _INTEGER.fullmatch(cell)) or rough_value(cell) is not None
