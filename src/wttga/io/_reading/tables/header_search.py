"""Where a table's header lies, and what its names are if it has two rows."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from wttga.io._cells import Cell, as_text
from wttga.io._reading.grid import Grid
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.headings import (
    GUESSED,
    is_harmless,
    parse_heading,
    role_of,
    spaced,
    topic_of,
)
from wttga.io._reading.values.dates import looks_like_date
from wttga.io._reading.values.numbers import rough_value
from wttga.io._time_units import unit_of
from wttga.io._words import plain, words_of

_SEARCHED = 1000  # A header is looked for in so many rows and columns.
_UNIT = re.compile(r"[(\[]?((?:in |\S+ ?/ ?)?(\w+)|h+:mm|mm:ss)\.?[)\]]?")


def role_among(name: str, wanted: Mapping[str, str]) -> str | None:
    """Return a name's role, where --columns has had its say."""
    for role, given in wanted.items():
        if given and plain(given) in (plain(name), bare(name)):
            return role
    return role_of(name) if role_of(name) not in wanted else None


def header_score(grid: Grid, wanted: Mapping[str, str]) -> int:
    """0 if there is no header, 2 if a processing time follows it in its place, and else 1."""
    found = find_header_row(grid, wanted)
    if found is None:
        return 0
    is_turned, index = found
    if is_turned:
        rows = [row[index : index + 4] for row in grid.rows[:_SEARCHED]]
        grid, index = replace(grid, rows=rows).turned(), 0
    names = list(map(as_text, grid.rows[index]))
    times = [k for k, name in enumerate(names) if role_of(name) == "p" or "p" in wanted]
    below = [row for row in grid.rows[index + 1 : index + 10] if any(row)][: 1 if is_turned else 5]
    return 1 + any(rough_value(row[k]) is not None for row in below for k in times if k < len(row))


def find_header_row(grid: Grid, wanted: Mapping[str, str]) -> tuple[bool, int] | None:
    """Return whether the table lies on its side, and its header's row or column."""
    filled = (index for index, row in enumerate(grid.rows) if any(row))
    searched = [index for index, _ in zip(filled, range(_SEARCHED), strict=False)]
    rows = [grid.rows[index] for index in searched[:200]]
    width = min(max(map(len, rows), default=0), 200)
    columns = [[row[k] for row in rows if k < len(row)] for k in range(width)]
    first = next((k for k, cells in enumerate(columns) if any(cells)), 0)
    budget = 200 * _SEARCHED
    for index in searched:
        row = grid.rows[index][:_SEARCHED]
        if names_both(row, wanted):
            # Jobs called D and P can make both the first column and a row look like a header.
            is_rival = first < width and names_both(columns[first], wanted)
            is_turned = is_rival and _likeness(columns[first]) > _likeness(row)
            return (True, first) if is_turned else (False, index)
        if (budget := budget - len(row)) < 0:
            break
    turned = (k for k, cells in enumerate(columns[:-1]) if names_both(cells, wanted))
    return next(((True, k) for k in turned), None)


def _likeness(cells: Sequence[Cell]) -> float:
    """Return from 0 to 1 how much these are known names, each used once."""
    headings = [parse_heading(text) for text in map(as_text, cells) if text]
    roles = {h.role: 1 - h.rank / (2 * GUESSED) for h in headings if h.role is not None}
    return sum(roles.values()) / len(headings)


def names_both(cells: Sequence[Cell], wanted: Mapping[str, str]) -> bool:
    names = [cell for cell in cells if type(cell) is str and any(map(str.isalpha, cell))]
    if len(names) < 2:
        return False
    roles = {role_of(name) for name in names} - wanted.keys() - {None}
    present = {*map(plain, names), *map(bare, names)} if wanted else set()
    for role, name in wanted.items():
        is_number = name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(cells)
        if plain(name) in present or is_number:
            roles.add(role)
    if "quantity" in roles and "p" not in wanted and any(map(is_rate, names)):
        roles.add("p")
    return "p" in roles and bool({"d", "deadline"} & roles)


def bare(name: str) -> str:
    """Return the name as `plain` does, without a remark in brackets."""
    return plain(re.sub(r"[(\[].*", "", name))


def is_rate(name: str) -> bool:
    return parse_heading(name).role == "rate"


def is_work_time(name: str) -> bool:
    """Return whether the name is unknown but in a unit of time, such as "Oven (min)"."""
    heading, words = parse_heading(name), set(words_of(spaced(name)))
    is_other = words & {*vocabulary.NO_WORK, "per"}
    is_timed = heading.role is None and heading.unit is not None and "/" not in name
    return is_timed and topic_of(name) in (None, "time") and not (is_other or is_harmless(name))


def names_from(grid: Grid, row: int, wanted: Mapping[str, str]) -> tuple[int, list[str]]:
    """Return the last row of the header that begins here, and its names.

    A second row may hold units, the rest of each name, or the names under those of groups.
    """
    upper = list(map(as_text, grid.rows[row]))
    for last in range(row + 1, min(row + 4, len(grid.rows))):
        lower = [text if text.strip("-–=:") else "" for text in map(as_text, grid.rows[last])]
        if any(lower):
            break
    else:
        return row, upper
    if any(rough_value(text) is not None or looks_like_date(text) for text in lower[:_SEARCHED]):
        return row, upper
    pairs, is_group = list(zip_longest(upper, lower, fillvalue="")), names_both(lower, wanted)
    goes_on = any(
        (_unit_in(below) and above) or role_of(f"{above} {below}") in ("p", "d")
        for above, below in pairs
        if below
    )
    if not (is_group or goes_on):
        return row, upper
    return last, [_joined(above, below, is_group) for above, below in pairs]


def _unit_in(text: str) -> str | None:
    found = _UNIT.fullmatch(text)
    return found[1] if found and (not found[2] or unit_of(found[2])) else None


def _joined(above: str, below: str, is_group: bool) -> str:
    if not (above and below) or above == below:
        return above or below
    if is_group:
        unit = None if parse_heading(below).unit else parse_heading(above).unit
        return f"{below} ({unit})" if unit else below
    is_name = not _unit_in(below) and parse_heading(f"{above} {below}").role
    return f"{above} {below}" if is_name else f"{above} ({below.strip('()[]')})"


def find_loose_header_row(grid: Grid, wanted: Mapping[str, str]) -> int | None:
    """Find two rows that name both fields together, or one with an unknown time for p."""
    for row in range(min(len(grid.rows), 30)):
        names = names_from(grid, row, wanted)[1] if len(grid.rows[row]) < _SEARCHED else []
        times = ["p" for name in names if is_work_time(name)]
        if names_both([*names, *times * (len(times) == 1)], wanted):
            return row
    return None
