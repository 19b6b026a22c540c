"""What a column looks like, by its name and its first cells together."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._reading.tables.headings import parse_heading, topic_of
from wttga.io._reading.values.dates import looks_like_date
from wttga.io._reading.values.numbers import NumberStyle, Seconds, parse_number, rough_value
from wttga.io._time_units import SECONDS

SAMPLE = 200  # cells
MACHINE = re.compile(r"(m|mc|l|wc|cnc|machine|line|press|lathe|mill)[-_ ]?\d{1,3}", re.I)
LIST_MARKS = r"[,;|\n，、；]"
_SPLITS = (LIST_MARKS, r"[\s/&+]+")  # the second only where the first leaves no id


def content_of(cells: Sequence[Cell]) -> str:
    """What most filled cells hold: "dates", "times" with units, "numbers", "text" or "nothing"."""
    filled = [cell for cell in dict.fromkeys(cells[:SAMPLE]) if as_text(cell).strip("-–")][:30]
    numbers = [cell for cell in filled if rough_value(cell) is not None]
    if 2 * len(numbers) > len(filled):
        return "times" if _has_unit(numbers[0]) else "numbers"
    if 2 * sum(map(looks_like_date, filled)) > len(filled):
        return "dates"
    return "text" if filled else "nothing"


def _has_unit(cell: Cell) -> bool:
    try:
        return isinstance(parse_number(cell, NumberStyle(".", SECONDS)), Seconds)
    except ValueError:
        return False


def look_of(name: str, cells: Sequence[Cell]) -> str | None:
    """A role or a topic that its cells bear out; else "time", "date", "numbers" or None."""
    heading, content = parse_heading(name), content_of(cells)
    look = "machine" if heading.role == "eligible" else heading.role or topic_of(name)
    if content == "nothing":
        return None
    if look in ("machine", "operation", "priority", "after", "successor", "id", "order_date"):
        return look
    if content == "text":
        texts = [as_text(cell) for cell in cells[:SAMPLE] if not is_blank(cell)]
        firsts = [re.split(LIST_MARKS, text)[0].strip() for text in texts]
        are_machines = len({*firsts}) < len(firsts) and all(map(MACHINE.fullmatch, firsts))
        return "machine" if are_machines else None
    if content == "dates":
        return look if look in ("d", "release") else "date"
    if MACHINE.fullmatch(name):
        return "machine_times"
    is_time = content == "times" or (heading.unit and not re.search(r"/|\bper\b", name))
    return look or ("time" if is_time else "numbers")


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
