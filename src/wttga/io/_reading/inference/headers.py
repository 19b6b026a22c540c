"""Which column is which."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from wttga.io._cells import as_text
from wttga.io._errors import ReadError, listed, quoted
from wttga.io._plan_columns import plan_columns
from wttga.io._reading.fields import CONSTRAINTS, FIELDS
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.header_search import (
    bare,
    find_header_row,
    find_loose_header_row,
    is_rate,
    is_work_time,
    names_from,
)
from wttga.io._reading.tables.headings import (
    GUESSED,
    UNSURE,
    Heading,
    parse_heading,
    spaced,
    topic_of,
    word_set,
)
from wttga.io._reading.tables.looks import SAMPLE, content_of
from wttga.io._words import plain, words_of

_DATE_OR_TIME = word_set(vocabulary.DATE_OR_TIME)


@dataclass
class Header:
    grid: Grid  # turned if the table lay on its side
    top: int  # its first row
    row: int  # and its last
    names: list[str]
    columns: dict[str, int] = field(default_factory=dict)  # by role
    clocks: dict[str, int] = field(default_factory=dict)  # a date's time of day, if it stands apart
    is_rate: bool = False  # the column of p holds pieces per unit of time

    @property
    def place(self) -> str:
        return self.grid.place(self.top)

    @cached_property
    def span(self) -> slice:
        """The columns of the table, without what stands apart beside it."""
        first, stop = min(self.columns.values()), max(self.columns.values()) + 1
        while first > 0 and self.names[first - 1]:
            first -= 1
        while stop < len(self.names) and self.names[stop]:
            stop += 1
        return slice(first, stop)

    def column(self, index: int, rows: Sequence[int] | None = None) -> Column:
        """By default, with its first cells."""
        name = self.names[index] or str(index + self.grid.first_column)
        first = range(self.row + 1, min(self.row + SAMPLE, len(self.grid.rows)))
        return Column(name, self.grid, index, first if rows is None else rows)

    def find(self, name: str) -> int:
        """By its name, perhaps without what stands in brackets, or by its number."""
        for key in (str, plain, bare):
            goal = name if key is str else plain(name)
            if matches := [k for k, own in enumerate(self.names) if key(own) == goal]:
                break
        if not matches and name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(self.names):
            return int(name) - 1
        if len(matches) != 1:
            raise ReadError(
                f"{self.place}: {'several columns' if matches else 'no column'} named "
                f"{quoted(name)} among {listed(filter(None, self.names))}; give a name or number"
            )
        return matches[0]


def find_header(grid: Grid, wanted: Mapping[str, str]) -> Header | None:
    """The first row, else column, that names a processing time and a due date, or nearly does."""
    is_turned, row = find_header_row(grid, wanted) or (False, find_loose_header_row(grid, wanted))
    if row is None:
        return None
    grid = grid.turned() if is_turned else grid
    header = Header(grid, row, *names_from(grid, row, wanted))
    _assign_columns(header, wanted)
    return header


def _assign_columns(header: Header, wanted: Mapping[str, str]) -> None:
    names, columns = header.names, header.columns
    columns |= {role: header.find(name) for role, name in wanted.items() if name}
    header.is_rate = columns.pop("rate", None) is not None
    fields = [index for role, index in columns.items() if role not in ("id", "family")]
    if len(set(fields)) < len(fields):
        raise ReadError("--columns gives one column to two fields")
    plan, clocks = plan_columns(names), _times_of_day(header)
    taken = {*columns.values(), *plan.values(), *clocks.values()}
    free = {k: parse_heading(name) for k, name in enumerate(names) if k not in taken}
    if "p" not in wanted:
        _find_stand_in_for_p(header, free)
    # A plan keeps the meaning that it was written with.
    ignored = CONSTRAINTS if plan and "wait" not in plan else ()
    can_count = "quantity" in wanted or any(h.role == "quantity" for h in free.values())
    for role in [role for role in FIELDS if role not in (*wanted, *ignored, *columns)]:
        if role == "quantity" and not (header.is_rate or _is_per_piece(header)):
            continue
        ranks = {
            k: heading.rank if can_count or not heading.is_per_piece else GUESSED + 1
            for k, heading in free.items()
            if heading.role == role
            and not (role in ("release", "setup") and _holds_words(header, k))
        }
        best = [k for k, rank in ranks.items() if rank == min(ranks.values())]
        best = [k for k in best if content_of(header.column(k).cells) != "nothing"] or best[:1]
        if len(best) > 1 and role not in ("id", "family") and not _are_one_column(header, best):
            raise _unclear(header, FIELDS[role], role, best)
        if best:
            columns[role] = best[0]
    header.clocks = {role: clocks[k] for role, k in columns.items() if k in clocks and role != "id"}
    if "quantity" not in columns and (
        header.is_rate or (_is_per_piece(header) and "quantity" not in wanted)
    ):
        raise ReadError(
            f"{header.place}: {quoted(names[columns['p']])} is "
            f"{'a rate' if header.is_rate else 'a time for each piece'}; name the number of pieces "
            "with --columns quantity=NAME"
            + ", or give quantity= if it is the whole job's"
            * (not header.is_rate)
        )


def _find_stand_in_for_p(header: Header, free: dict[int, Heading]) -> None:
    """A rate, or the one unknown time, where no name says p or only one such as a length does."""
    named = [header.names[k] for k, heading in free.items() if heading.role == "p"]
    rates = [k for k in free if is_rate(header.names[k])]
    times = [k for k in free if is_work_time(header.names[k])]
    are_sizes = all(topic_of(n) == "measure" and parse_heading(n).rank >= UNSURE for n in named)
    if rates and not named:
        if len(rates) > 1:
            raise _unclear(header, "rate", "rate", rates)
        header.columns["p"], header.is_rate = rates[0], True
    elif len(times) == 1 and are_sizes and not any(parse_heading(n).unit for n in named):
        header.columns["p"] = times[0]


def _unclear(header: Header, what: str, role: str, rivals: list[int]) -> ReadError:
    return ReadError(
        f"{header.place}: the {what} could be any of {listed(header.names[k] for k in rivals)}; "
        f"choose with --columns {role}=NAME, or its number"
    )


def _times_of_day(header: Header) -> dict[int, int]:
    """Pairs of columns such as "Due date" and "Due time", the second by the first."""
    by_stem: dict[tuple[str, ...], list[int]] = {}
    for k, name in enumerate(header.names[:SAMPLE]):
        stem = tuple(word for word in words_of(spaced(name)) if word not in _DATE_OR_TIME)
        by_stem.setdefault(stem, []).append(k)
    pairs = {}
    for pair in [pair for stem, pair in by_stem.items() if stem and len(pair) == 2]:
        kinds = {content_of(header.column(k).cells): k for k in pair}
        if kinds.keys() == {"dates", "times"} and header.columns.get("p") != kinds["times"]:
            texts = [text for text in map(as_text, header.column(kinds["times"]).cells) if text]
            if ":" in texts[0] and parse_heading(header.names[kinds["times"]]).role != "p":
                pairs[kinds["dates"]] = kinds["times"]
    return pairs


def _is_per_piece(header: Header) -> bool:
    return "p" in header.columns and parse_heading(header.names[header.columns["p"]]).is_per_piece


def _holds_words(header: Header, index: int) -> bool:
    """Such as yes and no under "Ready". With a digit anywhere, it is read as times or refused."""
    cells = header.column(index, range(header.row + 1, len(header.grid.rows))).cells
    texts = {as_text(cell) for cell in set(cells)} - {""}
    return bool(texts) and all(text.replace(" ", "").isalpha() for text in texts)


def _are_one_column(header: Header, indexes: list[int]) -> bool:
    """As when a sheet's cells are merged across."""
    rows = range(header.row, len(header.grid.rows))
    first, *others = (header.column(k, rows).cells for k in indexes)
    return all(cells == first for cells in others)
