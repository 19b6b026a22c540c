"""Everything is accounted for: what was not used must be plainly harmless."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from wttga.io._cells import as_text, is_blank
from wttga.io._errors import ReadError, as_typed, listed
from wttga.io._reading.checks.reading import Reading
from wttga.io._reading.grid import Column, Grid, Leftover
from wttga.io._reading.side_tables.changeovers import read_changeovers
from wttga.io._reading.tables.headings import SURE, parse_heading, topic_of
from wttga.io._reading.tables.looks import LIST_MARKS, SAMPLE, look_of
from wttga.io._reading.values.dates import parse_date
from wttga.io._reading.values.numbers import rough_value

_OR_NOT = "use a column with --columns {look}={name}, or give {look}= for none"
# By look: what it may hold, the options that settle it, and their topics if not the look itself.
_LOOKS = {
    "p": ("the processing times", "choose with --columns p={name} or p={p}", ""),
    "d": ("the due dates", "choose with --columns d={name} or d={d}", ""),
    "w": ("the weights", "choose with --columns w=NAME", ""),
    "time": ("times", "give --columns p={name} or setup={name}, or confirm p={p}", "p setup"),
    "date": ("dates", "give --columns d={name} or release={name}, or confirm d={d}", "d release"),
    "priority": (
        "priorities, where 1 may be the highest or the lowest",
        "give --weights High=5,Low=1, or --columns w={name} if more is more urgent, or w= for none",
        "w",
    ),
    "earliness": ("a cost of earliness", "only lateness counts, as --columns w=NAME confirms", "w"),
    "release": ("release dates", _OR_NOT, ""),
    "setup": ("setups", "use a table with --setups, or " + _OR_NOT[4:], ""),
    "after": ("predecessors", _OR_NOT, ""),
    "successor": ("successors", "list predecessors instead, or give --columns after=", "after"),
    "machine": (
        "machines, while all jobs are put on one",
        "let wttga choose with --machines NAMES, plan each with --by {name}, or give --machines 1",
        "",
    ),
    "machine_table": (
        "machines",
        "use them with --machines {own}, or give --machines 1",
        "machine",
    ),
    "machine_times": ("times by machine", "name those with --machines", "p machine"),
    "calendar": ("hours off", "give them with --calendar and --holidays", ""),
    "jobs": ("more about the jobs", "bring that into their table, or give {confirm}", "sheet p"),
}
_FIELDS = ("p", "d", "release", "setup", "rate")


def unused_parts(reading: Reading) -> Iterator[str]:
    ids = set(reading.ids)
    found: dict[tuple[str | None, str], list[str]] = {}
    for column in reading.unused:
        found.setdefault((_look_of_column(column, reading, ids), "column"), []).append(column.name)
    for part in reading.grid.unused[:SAMPLE]:
        found.setdefault((_look_of_part(part, ids), part.kind), []).append(part.name)
    for (look, kind), names in found.items():
        look = "machine_table" if look == "machine" and kind != "column" else look
        if look is None or look not in _LOOKS:
            continue
        what, cure, topics = _LOOKS[look]
        if any(map(reading.settings.settles, topics.split() or [look])):
            continue
        p, d = (as_typed(reading.used[role].name) for role in "pd")
        confirm = (
            f"--sheet {as_typed(reading.grid.name)}" if kind == "sheet" else f"--columns p={p}"
        )
        name = as_typed(names[0]) if kind == "column" else "NAME"
        own = as_typed(names[0]) if kind == "sheet" else "COUNT"
        cure = cure.format(look=look, name=name, p=p, d=d, confirm=confirm, own=own)
        parts = f"{kind}{'s' * (len(names) > 1)} {listed(filter(None, names), 6)}".strip()
        yield f"{parts} {'are' if names[1:] else 'is'} not used, and may hold {what}; {cure}"


def _look_of_column(column: Column, reading: Reading, ids: set[str]) -> str | None:
    look = look_of(column.name, column.cells)
    texts = list(map(as_text, column.cells[:SAMPLE]))
    if look == "machine":
        return look if len(set(column.cells)) > 1 or re.search(LIST_MARKS, texts[0]) else None
    if look in ("date", "order_date"):
        is_past = reading.source.clock and _are_past(column, reading.source.clock.start.date())
        return None if is_past or topic_of(column.name) == "outcome" else "date"
    if look == "priority" and ("w" in reading.used or len(set(column.cells)) == 1):
        return None
    if look in ("numbers", "machine_times") and column.name in ids and not column.name.isdigit():
        return "setup"  # of a matrix beside the table
    if look == "numbers":  # a bare symbol says nothing either way
        is_full = all(texts) and texts[:2] not in (["0", "1"], ["1", "2"])
        return "time" if is_full and re.fullmatch(r"[^\W\d]_?[ij]?|\d+", column.name) else None
    named = [set(re.split(rf"{LIST_MARKS}\s*", text)) for text in texts if text.strip("-–")]
    if look is None and 0 < len(named) < len(texts) and all(names <= ids for names in named):
        return "after"  # some job always follows none
    return look


def _are_past(column: Column, start: date) -> bool:
    """Under either order of day and month."""
    for order in ("dmy", "mdy"):
        with suppress(ValueError):
            cells = [cell for cell in set(column.cells[:SAMPLE]) if not is_blank(cell)]
            if all(parse_date(cell, order).toordinal() <= start.toordinal() for cell in cells):
                return True
    return False


def _look_of_part(part: Leftover, ids: set[str]) -> str | None:
    rows = [row[:SAMPLE] for row in part.rows[:SAMPLE] if not all(map(is_blank, row))]
    texts = [text for row in rows for cell in row if (text := as_text(cell))]
    numbers = [value for value in map(rough_value, texts[:2000]) if value is not None]
    heading = parse_heading(part.name)
    look = "machine" if part.name == "m" else heading.role or topic_of(part.name)
    if len(texts) <= 1:  # such as a generator's setting
        least = {"machine": 1, "setup": 0, "release": 0}.get(look or "", math.inf)
        is_named = heading.role is None or heading.rank == SURE
        return look if is_named and numbers and numbers[0] > least else None
    if look in ("setup", "machine", "after", "successor", "release", "calendar", "outcome"):
        return look
    if _is_square(part) or _lists_changes(part):
        return "setup"
    roles = {parse_heading(as_text(cell)).role for row in rows[:10] for cell in row}
    if "machine" in roles and "id" not in roles and len(rows) > 2:
        return "machine"
    is_by_job = len(part.rows) <= 2 and len(part.rows[-1]) == len(ids) > 2
    names_jobs = 2 * len(ids.intersection(texts)) >= min(len(ids), SAMPLE)
    names_jobs &= "id" in roles or not all(map(str.isdigit, ids))
    has_values = len(numbers) > 1 or any(look_of("", row[-1:]) == "date" for row in rows)
    return "jobs" if has_values and (is_by_job or names_jobs or roles & {*_FIELDS}) else None


def _is_square(part: Leftover) -> bool:
    counts = [sum(rough_value(cell) is not None for cell in row[:30]) for row in part.rows[:31]]
    counts = [count for count in counts if count > 1][:30]
    return len(counts) > 2 and set(counts) == {len(counts)}


def _lists_changes(part: Leftover) -> bool:
    rows = [row[:30] for row in part.rows[:30]]
    try:
        return read_changeovers(Grid(rows, range(len(rows))), "", needs_header=True) is not None
    except ReadError:
        return False
