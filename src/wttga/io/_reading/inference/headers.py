"""Match the columns with the fields by their headings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from wttga.io._cells import as_text
from wttga.io._errors import ReadError, Remedy, listed, quoted
from wttga.io._plan_columns import SLACK_COLUMN, columns_as_written, plan_columns
from wttga.io._reading.fields import CONSTRAINTS, FIELDS, LABELS, LATER_FIELDS, STAND_INS
from wttga.io._reading.grid import Column, Grid, unclear
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.column_types import SAMPLE, content_of
from wttga.io._reading.tables.header_search import (
    bare,
    find_header_row,
    find_loose_header_row,
    is_rate,
    is_work_time,
    names_from,
)
from wttga.io._reading.tables.headings import GUESSED, Heading, is_size, parse_heading, spaced
from wttga.io._words import plain, words_of

OPTION, NAME, GUESS = "option", "name", "guess"


@dataclass(frozen=True)
class Header:
    grid: Grid  # It is turned if the table lay on its side.
    top: int  # This is the header's first row.
    row: int  # This is its last row.
    names: list[str]
    columns: Mapping[str, int] = field(default_factory=dict)  # This has each role's column.
    evidence: Mapping[str, str] = field(default_factory=dict)  # This is OPTION, NAME or GUESS.
    clocks: Mapping[str, int] = field(default_factory=dict)  # A time of day may stand apart.
    is_rate: bool = False  # The column of p holds pieces per unit of time.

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
        """Return the column, by default with its first cells."""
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


def find_header(
    grid: Grid, wanted: Mapping[str, str], ignores: Callable[[str], bool]
) -> Header | None:
    """Find the first row, else column, that names a duration and a due date, or nearly does."""
    is_turned, row = find_header_row(grid, wanted) or (False, find_loose_header_row(grid, wanted))
    if row is None:
        return None
    grid = grid.turned() if is_turned else grid
    return _with_columns(Header(grid, row, *names_from(grid, row, wanted)), wanted, ignores)


def _with_columns(
    header: Header, wanted: Mapping[str, str], ignores: Callable[[str], bool]
) -> Header:
    names = header.names
    columns = {role: header.find(name) for role, name in wanted.items() if name}
    has_rate, evidence = columns.pop("rate", None) is not None, dict.fromkeys(columns, OPTION)
    fields = [index for role, index in columns.items() if role not in ("id", "family")]
    if len(set(fields)) < len(fields):
        raise ReadError("--columns gives one column to two fields")
    plan, clocks = plan_columns(names), _times_of_day(header, columns.get("p"))
    taken = {*columns.values(), *plan.values(), *clocks.values()}
    free = {k: parse_heading(n) for k, n in enumerate(names) if not (k in taken or ignores(n))}
    if "p" not in wanted and (stand_in := _stand_in_for_p(header, free)) is not None:
        columns["p"], has_rate = stand_in, is_rate(names[stand_in])
        evidence["p"] = NAME if has_rate else GUESS
    # A plan keeps the meaning that it was written with.
    left_out = LATER_FIELDS if plan and SLACK_COLUMN not in plan else ()
    left_out = CONSTRAINTS if "wait" not in plan and columns_as_written(names) else left_out
    free = _with_stand_ins(free, wanted)
    can_count = "quantity" in wanted or any(h.role == "quantity" for h in free.values())
    for role in [role for role in FIELDS if role not in (*wanted, *left_out, *columns)]:
        if role == "quantity" and not (has_rate or _is_per_piece(names, columns)):
            continue
        if (best := _best_column(header, role, free, can_count)) is not None:
            columns[role], evidence[role] = best, GUESS if free[best].is_close else NAME
    needs_count = has_rate or (_is_per_piece(names, columns) and "quantity" not in wanted)
    if needs_count and "quantity" not in columns:
        unknown = [header.column(k) for k, heading in free.items() if heading.role is None]
        numeric = [column for column in unknown if content_of(column.cells) == "numbers"]
        takers = [column.taken_as("quantity", "takes it as that") for column in numeric]
        whole = [Remedy("columns", "quantity=", "takes it as the whole job's")] * (not has_rate)
        kind = "a rate" if has_rate else "a time for each piece"
        finding = f"{quoted(names[columns['p']])} is {kind}, and no column is known as the quantity"
        raise ReadError(finding, *takers[:3], *whole).within(header.place)
    apart = {role: clocks[k] for role, k in columns.items() if k in clocks and role != "id"}
    return replace(header, columns=columns, evidence=evidence, clocks=apart, is_rate=has_rate)


def _with_stand_ins(free: dict[int, Heading], wanted: Mapping[str, str]) -> dict[int, Heading]:
    """A late fee that stands alone may well be meant for each hour, which is only a guess."""
    roles = {heading.role for heading in free.values()} | {k for k in wanted if wanted[k]}
    return {
        k: replace(one, role=STAND_INS[one.role], is_close=one.is_close or one.role != "deadline")
        if one.role in STAND_INS and not roles & {STAND_INS[one.role], *{one.role} & {*wanted}}
        else one
        for k, one in free.items()
    }


def _best_column(
    header: Header, role: str, free: Mapping[int, Heading], can_count: bool
) -> int | None:
    """Return the column whose name says this field most surely, if any does."""
    needs_digits = role in CONSTRAINTS and role not in LABELS
    ranks = {
        k: (one.rank if can_count or not one.is_per_piece else GUESSED + 1, one.is_close)
        for k, one in free.items()
        if one.role == role and not (needs_digits and _holds_words(header, k))
    }
    best = [k for k, rank in ranks.items() if rank == min(ranks.values())]
    best = [k for k in best if content_of(header.column(k).cells) != "nothing"] or best[:1]
    if len(best) > 1 and role not in ("id", "family") and not _are_one_column(header, best):
        rivals = list(map(header.column, best))
        raise unclear(f"the {FIELDS[role].title}", role, rivals).within(header.place)
    return best[0] if best else None


def _stand_in_for_p(header: Header, free: dict[int, Heading]) -> int | None:
    """Find a rate, or the one unknown time, where no name says p or only a vague one does."""
    named = [header.names[k] for k, heading in free.items() if heading.role == "p"]
    rates = [k for k in free if is_rate(header.names[k])]
    times = [k for k in free if is_work_time(header.names[k])]
    if len(rates) > 1 and not named:
        raise unclear("the rate", "rate", list(map(header.column, rates))).within(header.place)
    if rates and not named:
        return rates[0]
    are_sizes = all(is_size(name) and not parse_heading(name).unit for name in named)
    return times[0] if len(times) == 1 and are_sizes else None


def _times_of_day(header: Header, p: int | None) -> dict[int, int]:
    """Return pairs of columns such as "Due date" and "Due time", the second by the first."""
    by_stem: dict[tuple[str, ...], list[int]] = {}
    for k, name in enumerate(header.names[:SAMPLE]):
        stem = tuple(word for word in words_of(spaced(name)) if word not in vocabulary.DATE_OR_TIME)
        by_stem.setdefault(stem, []).append(k)
    pairs = {}
    for pair in [pair for stem, pair in by_stem.items() if stem and len(pair) == 2]:
        kinds = {content_of(header.column(k).cells): k for k in pair}
        if kinds.keys() == {"dates", "times"} and p != kinds["times"]:
            texts = [text for text in map(as_text, header.column(kinds["times"]).cells) if text]
            if ":" in texts[0] and parse_heading(header.names[kinds["times"]]).role != "p":
                pairs[kinds["dates"]] = kinds["times"]
    return pairs


def _is_per_piece(names: list[str], columns: Mapping[str, int]) -> bool:
    return "p" in columns and parse_heading(names[columns["p"]]).is_per_piece


def _holds_words(header: Header, index: int) -> bool:
    """Return whether it holds words, such as yes and no under "Ready".

    With a digit anywhere, it is read as times or refused.
    """
    cells = header.column(index, range(header.row + 1, len(header.grid.rows))).cells
    texts = {as_text(cell) for cell in set(cells)} - {""}
    return bool(texts) and all(text.replace(" ", "").isalpha() for text in texts)


def _are_one_column(header: Header, indexes: list[int]) -> bool:
    """Return whether they are the same, as when a sheet's cells are merged across."""
    rows = range(header.row, len(header.grid.rows))
    first, *others = (header.column(k, rows).cells for k in indexes)
    return all(cells == first for cells in others)
