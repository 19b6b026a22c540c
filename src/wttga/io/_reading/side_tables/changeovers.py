"""A table of setups from and to, as a list or a matrix, and the column of jobs that it names."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from statistics import median
from typing import NamedTuple

from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import Findings, ReadError, Routine, check_cell_count, counted, listed, quoted
from wttga.io._reading.grid import Column, Grid, Leftover, gathered, unclear
from wttga.io._reading.tables.headings import parse_heading, spaced
from wttga.io._reading.tables.vocabulary import FROM, TO
from wttga.io._reading.values.numbers import is_infinite, rough_value
from wttga.io._time_units import unit_of
from wttga.io._words import label_key, words_of

_NO_TIME = re.compile(r"[-–—x×*/.]*|n/?a", re.I)
_SEARCHED = 30  # The header is looked for in so many rows.

_ANY = ("*", "any")

Key = tuple[str, str, str]  # A key has the machine or "", from and to, each by `label_key`.


class Change(NamedTuple):
    origin: str
    goal: str
    row: int  # This is its row in the grid.
    time: Cell
    machine: str = ""  # If this is empty, it holds for all machines.


class _Found(NamedTuple):
    changes: list[Change]
    layout: str
    title: str  # This is the name that may give the unit.
    read: set[int]  # These are the columns that were used.


@dataclass(frozen=True)
class Changeovers:
    times: Column
    unit: str | None = None
    keys: list[Key] | None = None  # None stands for one time for all changes.
    spellings: dict[str, str] = field(default_factory=dict)
    findings: Findings = field(default_factory=list)
    unused: Sequence[Leftover] = ()
    column: str = ""  # The user may name the column of jobs that it is for.
    sheet: Grid | None = None  # It came from this sheet of the jobs' own workbook.

    def by_pairs(
        self, times: list[float], machine: str, families: Iterable[str]
    ) -> dict[tuple[str, str], float]:
        """Return one machine's setups. `times` are the table's own as numbers."""
        table: dict[tuple[str, str], float] = {}
        rows = sorted(zip(self.keys or (), times, strict=True), key=lambda row: not row[0][0])
        for (own, *labels), time in rows:  # A machine's own rows come first.
            pair = self.spellings[labels[0]], self.spellings[labels[1]]
            if machine and own not in ("", label_key(machine)):
                continue
            if table.setdefault(pair, time) != time and not machine:
                raise ReadError(
                    f"the setup from {quoted(pair[0])} to {quoted(pair[1])} differs by machine; "
                    "name the machines with --machines or --by"
                )
        known = dict.fromkeys(families)
        if len(known) > 1 and not self.spellings.keys() & {*map(label_key, known), *_ANY}:
            raise ReadError(
                f"the setups are between {listed(self.spellings.values(), 3)}, and the jobs' "
                f"families are {listed(known, 3)}; spell them alike"
            )
        stars = {name for key, name in self.spellings.items() if key in _ANY} - known.keys()
        starred = [pair for pair in table if stars.intersection(pair)]
        for pair in sorted(starred, key=stars.issuperset):  # Each fills what is still open.
            origins, goals = (known if label in stars else [label] for label in pair)
            check_cell_count(len(table) + len(origins) * len(goals))
            time = table.pop(pair)
            for change in [(a, b) for a in origins for b in goals if a != b]:
                table.setdefault(change, time)
        return table


def for_every_change(table: Changeovers) -> Changeovers:
    """Restate one time for all as a table, in which the first job has no setup."""
    if table.keys is not None:
        return table
    return replace(table, keys=[("", _ANY[0], _ANY[0])], spellings={_ANY[0]: _ANY[0]})


def read_changeovers(grid: Grid, name: str) -> Changeovers:
    filled = [row for row, cells in enumerate(grid.rows) if not all(map(is_blank, cells))]
    wide = [row for row in filled if _size(grid.rows[row]) > 1]
    left = min((list(map(is_blank, grid.rows[row])).index(False) for row in wide), default=0)
    table = {row: list(grid.rows[row][left:]) for row in wide}
    for header in list(table)[:_SEARCHED]:
        body = {row: cells for row, cells in table.items() if row > header}
        names = list(map(as_text, table[header]))
        if found := body and (_as_named_list(names, body) or _as_matrix(names, body)):
            break
    else:
        header = next(iter(table), 0)
        found = _as_bare_list(table)
    if not found or not found[0]:
        raise ReadError(
            "found no setups: expected the columns from, to and time, or a matrix with the "
            "families above its columns and before its rows"
        )
    changes, layout, title, read = found
    above = [as_text(cell) for row in filled if row < header for cell in grid.rows[row]]
    units = (
        unit_of(word)
        for text in (title, *above)
        for word in words_of(spaced(text))
        if len(word) > 1 or f"({word})" in text or f"[{word}]" in text
    )
    checked = _checked(changes, grid, name, layout, next(filter(None, units), None))
    below = [cells for row, cells in table.items() if row > header]
    unused = [
        Leftover(f"{name}, column", as_text(label), [[_at(cells, k) for cells in below]])
        for k, label in enumerate(table[header])
        if k not in read
    ]
    return replace(checked, unused=unused if len(read) <= len(table[header]) else ())


def _size(cells: Sequence[Cell]) -> int:
    return len(cells) - sum(map(is_blank, cells))


def _at(cells: list[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""


def _side(name: str) -> str | None:
    """Return whether a name says "from" or "to", by the first such word in it."""
    words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])|^(?i:from|to)(?=setup|family)", r"\g<0> ", name))
    return next(("from" if w in FROM else "to" for w in words if w in FROM | TO), None)


def _as_named_list(names: list[str], body: dict[int, list[Cell]]) -> _Found | None:
    timed = [k for k, name in enumerate(names) if parse_heading(name).role in ("setup", "p")]
    sides = [_side(name) if k not in timed else None for k, name in enumerate(names)]
    if sides.count("from") != 1 or sides.count("to") != 1:
        return None
    origin, goal = sides.index("from"), sides.index("to")
    others = [k for k, name in enumerate(names) if name and k not in (origin, goal)]
    machine = next((k for k in others if parse_heading(names[k]).role == "machine"), len(names))
    timed = timed or [k for k in others if k != machine]
    if origin == 0 and len(names) > 3 and _as_matrix(names, body):  # A family may be called A.
        return None
    if len(timed) != 1:
        raise ReadError(f"the setup time could be any of {listed(names)}; call it 'setup time'")
    changes = [
        Change(texts[origin], texts[goal], row, _at(cells, timed[0]), texts[machine])
        for row, cells in body.items()
        for texts in [[as_text(_at(cells[: len(names)], k)) for k in range(len(names) + 1)]]
    ]
    layout = f"a list from {quoted(names[origin])} to {quoted(names[goal])}"
    read = {origin, goal, *timed, machine} - {len(names)}
    return _Found(changes, layout, names[timed[0]], read)


def _as_matrix(names: list[str], body: dict[int, list[Cell]]) -> _Found | None:
    if names[-1] and all(len(cells) == len(names) + 1 for cells in body.values()):
        names = ["", *names]  # The corner was left out.
    goals = [label_key(name) for name in names[1:] if name]
    origins = [label_key(as_text(cells[0])) for cells in body.values()]
    are_labels = len({*goals}) == len(goals) > 1 and len({*origins}) == len(origins)
    if not are_labels or 2 * len({*goals} & {*origins}) <= max(min(len(goals), len(origins)), 2):
        return None
    labels = {*origins} - {""}
    read = {0, *(k for k, name in enumerate(names) if label_key(name) in labels)}
    changes = [
        Change(as_text(cells[0]), name, row, _at(cells, k))
        for row, cells in body.items()
        for k, name in enumerate(names)
        if k and k in read
    ]
    corner = set(words_of(names[0]))
    if _side(names[0]) == "to" and corner & FROM:  # A corner such as "to \ from" turns the table.
        changes = [one._replace(origin=one.goal, goal=one.origin) for one in changes]
        return _Found(changes, "a matrix, column to row", names[0], read)
    return _Found(changes, "a matrix, row to column", names[0], read)


def _as_bare_list(table: dict[int, list[Cell]]) -> _Found | None:
    """Read three columns, with no header or with one that does not say which is which."""
    if not table or any(_size(cells[3:]) for cells in table.values()):
        return None
    changes = [Change(as_text(c[0]), as_text(c[1]), row, _at(c, 2)) for row, c in table.items()]
    title = as_text(changes[0].time)
    has_header = rough_value(title) is None and not _NO_TIME.fullmatch(title)
    has_header &= not _is_forbidden(title)
    layout = "a list of from, to and time"
    return _Found(changes[has_header:], layout, title * has_header, {0, 1, 2})


def _is_forbidden(cell: Cell) -> bool:
    return is_infinite(cell) or as_text(cell).casefold() == "forbidden"


def _checked(
    changes: list[Change], grid: Grid, name: str, layout: str, unit: str | None
) -> Changeovers:
    spellings: dict[str, str] = {}
    for label in dict.fromkeys(label for change in changes for label in change[:2]):
        spellings.setdefault(label_key(label), label)
    given: dict[Key, Change] = {}
    for row in changes:
        change = row._replace(time=math.inf) if _is_forbidden(row.time) else row
        key = label_key(change.machine), label_key(change.origin), label_key(change.goal)
        is_stay = key[1] == key[2] not in _ANY and rough_value(change.time) in (None, math.inf)
        if _NO_TIME.fullmatch(text := as_text(change.time)) or is_stay:
            continue
        if as_text((first := given.setdefault(key, change)).time) != text:
            raise ReadError(
                f"{grid.place(change.row)}: the setup from {quoted(change.origin)} to "
                f"{quoted(change.goal)} differs from that in {grid.place(first.row)}; keep one"
            )
    note = f"setups from {name}: {counted(len(given), 'time')}, read as {layout}"
    notes: Findings = [note if "matrix" in layout else Routine(note)]
    if forbidden := sum(change.time == math.inf for change in given.values()):
        notes.append(f"the setups forbid {counted(forbidden, 'change')}")
    if huge := _huge_stays({key: rough_value(change.time) or 0 for key, change in given.items()}):
        shown = quoted(as_text(given[huge[0]].time))
        notes.append(f"a setup such as {shown} from a family to itself is taken as none")
        for key in huge:
            del given[key]
    grid = replace(grid, row_word=f"{name}, {grid.row_word}") if grid.separator else grid
    rows, cells = [one.row for one in given.values()], [one.time for one in given.values()]
    column = gathered("setup time", grid, rows, cells)
    return Changeovers(column, unit, list(given), spellings, notes)


def _huge_stays(times: dict[Key, float]) -> list[Key]:
    """Return the diagonal's placeholders, such as 999, as staying cannot outlast every change."""
    changes = [time for key, time in times.items() if key[1] != key[2] and time < math.inf] or [0]
    most, usual = max(changes), median(changes)
    stays = {key: time for key, time in times.items() if key[1] == key[2] not in _ANY}
    return [k for k, t in stays.items() if t >= 99 and (t > most or t == most > 10 * usual)]


def family_column(table: Changeovers, candidates: list[Column]) -> Column:
    """Find the column whose values the table names. It may lack a few, which are then asked for."""
    shares, keys = {}, {}
    for column in candidates:
        keys[column] = [label_key(as_text(cell)) for cell in column.cells]
        shares[column] = len({*keys[column]} & table.spellings.keys()) / len({*keys[column]})
    best = [column for column in candidates if shares[column] == max(shares.values()) >= 0.5]
    best = [c for c in best if parse_heading(c.name).role == "family"] or best
    if not best and table.spellings.keys() & {*_ANY}:  # A row for any family covers the others.
        best = [column for column in candidates if parse_heading(column.name).role == "family"]
    if not best:
        raise ReadError(
            f"no column holds the families of the setups, {listed(table.spellings.values(), 6)}; "
            "name it with --columns family=NAME"
        )
    if any(keys[column] != keys[best[0]] for column in best):
        raise unclear("the families of the setups", "family", best)
    return best[0]
