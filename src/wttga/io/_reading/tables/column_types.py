"""What a column looks like, by its name and its first cells together."""

import re
from collections.abc import Callable, Iterable, Sequence

from wttga.io._cells import Cell, as_text
from wttga.io._reading.grid import Column
from wttga.io._reading.tables.headings import subject_of
from wttga.io._reading.tables.vocabulary import NO, YES
from wttga.io._reading.values.dates import looks_like_date
from wttga.io._reading.values.numbers import NumberStyle, Seconds, parse_number, rough_value
from wttga.io._time_units import SECONDS
from wttga.io._words import label_key, words_of

SAMPLE = 200  # So many cells stand for a column.
MACHINE = re.compile(r"(m|mc|l|wc|cnc|machine|line|press|lathe|mill)[-_ ]?\d{1,3}", re.I)
LIST_MARKS = r"[,;|\n，、；]"
_SPLITS = (LIST_MARKS, r"[\s/&+]+")  # The second is used only where the first leaves no id.


def content_of(cells: Sequence[Cell]) -> str:
    """Say what most cells hold: "dates", "times" with units, "numbers", "text" or "nothing"."""
    filled = [cell for cell in dict.fromkeys(cells[:SAMPLE]) if as_text(cell).strip("-–")][:30]
    numbers = [cell for cell in filled if rough_value(cell) is not None]
    if 2 * len(numbers) > len(filled):
        return "times" if _has_unit(numbers[0]) else "numbers"
    if 2 * sum(map(looks_like_date, filled)) > len(filled):
        return "dates"
    return "text" if filled else "nothing"


def is_value(cell: Cell) -> bool:
    return rough_value(cell) is not None or looks_like_date(cell)


def _has_unit(cell: Cell) -> bool:
    try:
        return isinstance(parse_number(cell, NumberStyle(".", SECONDS)), Seconds)
    except ValueError:
        return False


def names_machines(column: Column) -> bool:
    """Go by the name, or else by cells such as M1 and M2 of which some repeat."""
    if subject := subject_of(column.name):
        return subject == "machine" and content_of(column.cells) != "nothing"
    firsts = [re.split(LIST_MARKS, text)[0].strip() for text in texts_of(column)]
    return len({*firsts}) < len(firsts) and all(map(MACHINE.fullmatch, firsts))


def texts_of(column: Column) -> list[str]:
    """Return the first cells that say something."""
    return [text for text in map(as_text, column.cells[:SAMPLE]) if text.strip("-–")]


def listed_names(texts: Iterable[str]) -> list[str]:
    """Return each name that the cells list, in one spelling."""
    names = (name.strip() for text in texts for name in re.split(LIST_MARKS, text))
    return sorted({label_key(name): name for name in sorted(names, reverse=True) if name}.values())


def word_of(cell: Cell) -> str:
    return "".join(words_of(as_text(cell)))


def are_flags(cells: Sequence[Cell]) -> bool:
    return {word_of(cell) for cell in set(cells[:SAMPLE])} <= YES | NO | {""}


def is_numbering(column: Column) -> bool:
    texts = texts_of(column)
    return any(texts == [str(first + k) for k in range(len(texts) or 1)] for first in (0, 1))


def names_in(
    text: str, find: Callable[[str], object], splits: Sequence[str] = _SPLITS
) -> list[str]:
    """The names that a cell lists. One that `find` knows is never divided."""
    bare = text.strip().strip("[](){}\"' ")
    if find(text.strip()) or find(bare) or not splits:
        return [text.strip() if find(text.strip()) else bare]
    parts = [
        name for part in re.split(splits[0], text) for name in names_in(part, find, splits[1:])
    ]
    is_split = len(splits) > 1 or any(map(find, parts))
    return parts if is_split else [bare]
