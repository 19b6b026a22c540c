"""Which column is which, and where the table is."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from wttga.io._cells import Cell, as_text
from wttga.io._errors import ReadError, listed, quoted
from wttga.io._reading.grid import Grid
from wttga.io._reading.numbers import rough_value
from wttga.io._time_units import unit_of

FIELDS = {"id": "id", "p": "processing time", "w": "weight", "d": "due date"}

# For each role, the sure names, then those that count only where no sure one stands.
_NAMES = {
    "p": (
        "p pj pi pt ptime processingtime processtime proctime processing proc duration dur "
        "runtime processingduration executiontime operationtime productiontime machinetime",
        "time t length work worktime workload effort estimate estimatedtime servicetime bursttime",
    ),
    "w": (
        "w wj wi wt weight penalty tardinessweight tardinesscost tardinesspenalty latecost "
        "latenesscost latepenalty latenesspenalty latenessweight delaycost delaypenalty latefee "
        "penaltyweight penaltycost penaltyrate priorityweight unitpenalty tardinessunitcost",
        "importance",
    ),
    "d": (
        "d dj di dd due duedate duetime duedatetime deadline dueby dueat dueon duein datedue",
        "delivery deliverydate promised promiseddate promisedate requireddate requiredby needby "
        "needdate neededby shipdate shipby targetdate",
    ),
    "id": (
        "id job jobid jobno jobnr jobnumber jobname jobindex order orderid orderno ordernr "
        "ordernumber task taskid taskname workorder",
        "name j i no nr number index item part product label wo ref reference",
    ),
    # These are never read, but their presence earns a note.
    "priority": ("priority prio cost urgency rank",),
    "constraint": (
        "r rj release releasedate releasetime ready readytime arrival arrivaltime setup setuptime "
        "predecessor precedence",
    ),
    "machine": ("machine machineid workcenter workcentre resource",),
}
_ROLES = {
    name: (role, doubt)
    for role, tiers in _NAMES.items()
    for doubt, names in enumerate(tiers)
    for name in names.split()
}
_MASS = {"kg", "g", "lb", "lbs", "t", "tons", "tonnes", "oz"}
_FILLERS = {"job", "order", "task", "est", "estimated", "planned", "total", "the", "in", "per"}
_SEARCHED = 1000  # rows, and columns, in which a header is looked for


@dataclass(frozen=True)
class Heading:
    role: str | None
    doubt: int
    unit: str | None  # for a weight, the time that it is counted by


@dataclass(frozen=True)
class Header:
    grid: Grid  # turned if the table lay on its side
    row: int
    names: list[str]
    columns: dict[str, int]  # by role


@lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    if len(text) > 100 or re.match(r"[^(]*=.", text):  # "p = [4" is no name
        return Heading(None, 0, None)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    outside, *rest = re.split(r"[(\[/,]", text.casefold().strip("([ "), maxsplit=1)
    words, remark = (re.findall(r"[^\W_]+", part) for part in (outside, "".join(rest)))
    unit = next(filter(None, map(unit_of, remark)), None) if remark[:2] not in _FORMATS else None
    found = _look_up(words)
    if found is None and len(words) > 1 and unit_of(words[-1]):
        words, unit = words[:-1], unit_of(words[-1])
        found = _look_up(words) or _look_up([*words, "time"])
    if found is None and len(words) == 1 and len(words[0]) > 2 and unit_of(words[0]):
        found, unit = ("p", 2), unit_of(words[0])  # a column called "Hours"
    if found is None and len(remark) == 1 and remark[0] in ("p", "w", "d") and not unit:
        found = _look_up(remark)
    if found is None and _speaks_of_penalty(set(words)):
        found = "w", 1
    if found is None or (found[0] == "w" and _MASS.intersection(remark)):
        return Heading("id" if text.strip() == "#" else None, 1, unit)
    if remark == [found[0]]:  # "Due date (d)" names its symbol, and may not mean days
        unit = "d?" if found[0] == "d" else None
    return Heading(*found, unit)


_FORMATS = (["d", "m"], ["m", "d"], ["h", "mm"], ["d", "j"], ["w", "j"], ["d", "i"], ["w", "i"])


def _speaks_of_penalty(words: set[str]) -> bool:
    """Such as "tardiness unit time cost" or "penalty EUR"."""
    is_price = words & {"cost", "weight", "fee"} and words & {
        "tardiness",
        "lateness",
        "late",
        "delay",
    }
    return bool(is_price or "penalty" in words) and not words & {"earliness", "early", "total"}


def _look_up(words: list[str]) -> tuple[str, int] | None:
    for kept in (words, [word for word in words if word not in _FILLERS]):
        name = "".join(kept)
        if found := _ROLES.get(name) or (len(name) > 3 and _ROLES.get(name.removesuffix("s"))):
            return found
    return None


def role_of(text: str) -> str | None:
    role = parse_heading(text).role
    return role if role in FIELDS else None


def plain(name: str) -> str:
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name).casefold())


def header_score(grid: Grid, wanted: Mapping[str, str]) -> int:
    """0 if there is no header, 2 if a processing time follows it in its place, and else 1."""
    found = _find_row(grid, wanted)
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
    found = _find_row(grid, wanted)
    if found is None:
        return None
    is_turned, row = found
    grid = grid.turned() if is_turned else grid
    names = [as_text(cell) for cell in grid.rows[row]]
    return Header(grid, row, names, assign_columns(names, wanted, grid.place(row)))


def _find_row(grid: Grid, wanted: Mapping[str, str]) -> tuple[bool, int] | None:
    filled = (index for index, row in enumerate(grid.rows) if any(row))
    searched = [index for index, _ in zip(filled, range(_SEARCHED), strict=False)]
    budget = 200 * _SEARCHED
    for index in searched:
        row = grid.rows[index][:_SEARCHED]
        if _names_both(row, wanted):
            return False, index
        if (budget := budget - len(row)) < 0:
            break
    rows = [grid.rows[index] for index in searched[:200]]
    for column in range(min(max(map(len, rows), default=0), 200)):
        if _names_both([row[column] for row in rows if column < len(row)], wanted):
            return True, column
    return None


def _names_both(cells: Sequence[Cell], wanted: Mapping[str, str]) -> bool:
    names = [cell for cell in cells if type(cell) is str and any(map(str.isalpha, cell))]
    if len(names) < 2:
        return False
    roles = {role_of(name) for name in names} - wanted.keys() - {None}
    present = set(map(plain, names)) if wanted else set()
    for role, name in wanted.items():
        is_number = name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(cells)
        if plain(name) in present or is_number:
            roles.add(role)
    return {"p", "d"} <= roles


def assign_columns(names: list[str], wanted: Mapping[str, str], place: str) -> dict[str, int]:
    columns = {role: find_column(names, name, place) for role, name in wanted.items() if name}
    if len(set(columns.values()) - {columns.get("id")}) < len(columns.keys() - {"id"}) - (
        "id" in columns
    ):
        raise ReadError("--columns gives one column to two fields")
    free = [(parse_heading(name), k) for k, name in enumerate(names) if k not in columns.values()]
    for role in [role for role in FIELDS if role not in wanted]:
        fitting = [(heading.doubt, k) for heading, k in free if heading.role == role]
        best = [k for doubt, k in fitting if doubt == min(fitting)[0]]
        if len(best) > 1 and role != "id":
            raise ReadError(
                f"{place}: the {FIELDS[role]} could be any of {listed(names[k] for k in best)}; "
                f"choose with --columns {role}=NAME, or its number"
            )
        if best:
            columns[role] = best[0]
    if not {"p", "d"} <= columns.keys():
        raise missing_columns(names, wanted, place)
    return columns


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
    missing = [role for role in ("p", "d") if role not in roles] or ["p", "d"]
    return ReadError(
        f"{place}: found no column for the {' or the '.join(FIELDS[role] for role in missing)} "
        f"among {listed(filter(None, names))}; name it with --columns "
        + ",".join(f"{role}=NAME" for role in missing)
    )
