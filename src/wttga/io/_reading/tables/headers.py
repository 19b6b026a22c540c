"""Which column is which, and where the table is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from wttga.io._cells import Cell, as_text
from wttga.io._errors import ReadError, listed, quoted
from wttga.io._plan_columns import plan_columns
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.roles import CONSTRAINTS, FIELDS
from wttga.io._reading.tables.headings import GUESSED, parse_heading, role_of
from wttga.io._reading.values.numbers import rough_value
from wttga.io._words import plain

_SEARCHED = 1000  # rows, and columns, in which a header is looked for


@dataclass(frozen=True)
class Header:
    grid: Grid  # turned if the table lay on its side
    row: int
    names: list[str]
    columns: dict[str, int]  # by role
    is_rate: bool = False  # the column of p holds pieces per unit of time

    def column(self, index: int, rows: Sequence[int]) -> Column:
        name = self.names[index] or str(index + self.grid.first_column)
        return Column(name, self.grid, index, rows)


def role_among(name: str, wanted: Mapping[str, str]) -> str | None:
    """A name's role, where --columns has had its say."""
    for role, given in wanted.items():
        if given and plain(given) == plain(name):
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


def find_header(grid: Grid, wanted: Mapping[str, str]) -> Header | None:
    """The first row, else column, that names both a processing time and a due date."""
    found = find_header_row(grid, wanted)
    if found is None:
        return None
    is_turned, row = found
    grid = grid.turned() if is_turned else grid
    names = [as_text(cell) for cell in grid.rows[row]]
    header = Header(grid, row, names, {})
    columns = _assign_columns(header, wanted)
    is_rate = "rate" in wanted or ("p" not in wanted and _is_rate(names[columns["p"]]))
    return replace(header, columns=columns, is_rate=is_rate)


def find_header_row(grid: Grid, wanted: Mapping[str, str]) -> tuple[bool, int] | None:
    """Whether the table lies on its side, and its header's row or column."""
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
    return next(((True, k) for k, cells in enumerate(columns) if names_both(cells, wanted)), None)


def _likeness(cells: Sequence[Cell]) -> float:
    """From 0 to 1: how much these are known names, each used once."""
    headings = [parse_heading(text) for text in map(as_text, cells) if text]
    roles = {h.role: 1 - h.rank / (2 * GUESSED) for h in headings if h.role is not None}
    return sum(roles.values()) / len(headings)


def names_both(cells: Sequence[Cell], wanted: Mapping[str, str]) -> bool:
    names = [cell for cell in cells if type(cell) is str and any(map(str.isalpha, cell))]
    if len(names) < 2:
        return False
    roles = {role_of(name) for name in names} - wanted.keys() - {None}
    present = set(map(plain, names)) if wanted else set()
    for role, name in wanted.items():
        is_number = name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(cells)
        if plain(name) in present or is_number:
            roles.add(role)
    if "quantity" in roles and "p" not in wanted and any(map(_is_rate, names)):
        roles.add("p")
    return {"p", "d"} <= roles


def _is_rate(name: str) -> bool:
    return parse_heading(name).role == "rate"


def _assign_columns(header: Header, wanted: Mapping[str, str]) -> dict[str, int]:
    names, place = header.names, header.grid.place(header.row)
    columns = {role: find_column(names, name, place) for role, name in wanted.items() if name}
    has_rate = columns.pop("rate", None) is not None
    fields = [index for role, index in columns.items() if role not in ("id", "family")]
    if len(set(fields)) < len(fields):
        raise ReadError("--columns gives one column to two fields")
    free = {k: parse_heading(name) for k, name in enumerate(names) if k not in columns.values()}
    plan = plan_columns(names)
    free = {k: heading for k, heading in free.items() if k not in plan.values()}
    # A plan keeps the meaning that it was written with.
    ignored = CONSTRAINTS if plan and "wait" not in plan else ()
    can_count = "quantity" in wanted or any(h.role == "quantity" for h in free.values())
    rates = [k for k, heading in free.items() if heading.role == "rate"]
    if rates and "p" not in wanted and all(heading.role != "p" for heading in free.values()):
        if len(rates) > 1:
            raise ReadError(
                f"{place}: the rate could be any of {listed(names[k] for k in rates)}; "
                "choose with --columns rate=NAME, or its number"
            )
        columns["p"], has_rate = rates[0], True
    for role in [role for role in FIELDS if role not in (*wanted, *ignored)]:
        if role == "quantity" and not (has_rate or _is_per_piece(names, columns)):
            continue
        ranks = {
            k: heading.rank if can_count or not heading.is_per_piece else GUESSED + 1
            for k, heading in free.items()
            if heading.role == role
            and not (role in ("release", "setup") and _holds_words(header, k))
        }
        least = min(ranks.values(), default=None)
        best = [k for k, rank in ranks.items() if rank == least]
        if len(best) > 1 and role not in ("id", "family") and not _are_one_column(header, best):
            raise ReadError(
                f"{place}: the {FIELDS[role]} could be any of {listed(names[k] for k in best)}; "
                f"choose with --columns {role}=NAME, or its number"
            )
        if best:
            columns[role] = best[0]
    if not {"p", "d"} <= columns.keys():
        raise missing_columns(names, wanted, place)
    if has_rate and "quantity" not in columns:
        raise _rate_without_quantity(names[columns["p"]], place)
    if _is_per_piece(names, columns) and "quantity" not in columns.keys() | wanted.keys():
        raise ReadError(
            f"{place}: {quoted(names[columns['p']])} is a time for each piece; name the number of "
            "pieces with --columns quantity=NAME, or give quantity= if it is the whole job's"
        )
    return columns


def _rate_without_quantity(name: str, place: str) -> ReadError:
    return ReadError(
        f"{place}: {quoted(name)} is a rate; name the number of pieces with --columns quantity=NAME"
    )


def _is_per_piece(names: list[str], columns: dict[str, int]) -> bool:
    return "p" in columns and parse_heading(names[columns["p"]]).is_per_piece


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


def find_column(names: list[str], name: str, place: str) -> int:
    matches = [k for k, candidate in enumerate(names) if candidate == name]
    matches = matches or [k for k, candidate in enumerate(names) if plain(candidate) == plain(name)]
    if not matches and name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(names):
        return int(name) - 1
    if len(matches) != 1:
        count = "several columns" if matches else "no column"
        found = listed(filter(None, names))
        raise ReadError(
            f"{place}: {count} named {quoted(name)} among {found}; give a name or number"
        )
    return matches[0]


def missing_columns(names: list[str], wanted: Mapping[str, str], place: str) -> ReadError:
    for name in filter(None, wanted.values()):
        find_column(names, name, place)
    roles = {role_of(name) for name in names if name not in wanted.values()} | wanted.keys()
    if "p" not in roles and (rate := next(filter(_is_rate, names), None)):
        if "quantity" not in roles:
            return _rate_without_quantity(rate, place)
        roles.add("p")
    missing = [role for role in ("p", "d") if role not in roles] or ["p", "d"]
    return ReadError(
        f"{place}: found no column for the {' or the '.join(FIELDS[role] for role in missing)} "
        f"among {listed(filter(None, names))}; name it with --columns "
        + ",".join(f"{role}=NAME" for role in missing)
    )
