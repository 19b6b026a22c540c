"""Why a table cannot be planned: what it has, what it lacks, and what kind of problem it is."""

import re
from collections.abc import Mapping

import numpy as np

from wttga.io._cells import as_text
from wttga.io._errors import ReadError, Remedy, counted, listed, quoted
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.inference.field_order import Floats, is_due
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.tables.column_types import (
    MACHINE,
    SAMPLE,
    are_flags,
    content_of,
    is_numbering,
    is_value,
    texts_of,
)
from wttga.io._reading.tables.header_search import role_among
from wttga.io._reading.tables.headings import is_harmless, parse_heading, subject_of, topic_of
from wttga.io._reading.values.numbers import rough_value

JOB_SHOP = (
    "several operations for each order, which wttga does not plan; use a job-shop tool such as "
    "PyJobShop"
)
NO_DUE_DATES = "wttga lowers lateness, so every order needs a due date"
_PLURALS = {"p": "durations", "d": "due dates", "quantity": "quantities", "w": "weights"}
_COULD_BE = {"p": ("numbers", "times"), "d": ("numbers", "times", "dates")}


def missing_fields(header: Header, wanted: Mapping[str, str]) -> ReadError:
    header = _upright(header)
    found = {role: header.column(header.find(name)) for role, name in wanted.items() if name}
    free = []
    for column in [header.column(k) for k, name in enumerate(header.names[:SAMPLE]) if name]:
        if (role := role_among(column.name, wanted)) in _PLURALS:
            found.setdefault(str(role), column)
        elif column.index not in [one.index for one in found.values()]:
            free.append(column)
    if "quantity" in found and (rates := _about("rate", free)):
        found.setdefault("p", rates[0])
    missing = [role for role in "pd" if role not in found] or ["p", "d"]
    count = sum(any(row) for row in header.grid.rows[header.row + 1 :])
    facts = [f"{kind} in {quoted(found[k].name)}" for k, kind in _PLURALS.items() if k in found]
    cause = _cause(header, missing, found, free)
    return ReadError(
        f"{header.place}: found {'; '.join([counted(count, 'row'), *facts])}; no "
        f"{' or '.join(map(_PLURALS.__getitem__, missing))} among "
        f"{listed(filter(None, header.names))}. {cause.finding}",
        *cause.remedies,
    )


def _upright(header: Header) -> Header:
    """Turn a table whose columns are its jobs: their names count up, or its rows are alike."""
    rows = [row for row in header.grid.rows[header.row :][:SAMPLE] if any(row)]
    labels = [as_text(row[0]) for row in rows]
    has_fields = any(parse_heading(name).role for name in header.names[1:] if len(name) > 1)
    is_numeric = all(is_value(cell) for row in rows[1:] for cell in row[1:SAMPLE])
    is_labelled = len(rows) > 2 and not any(map(is_value, labels[1:]))
    if header.grid.is_turned or has_fields or not (is_numeric and is_labelled):
        return header
    across, down = (len({re.sub(r"\d", "", n) for n in own[1:]}) for own in (header.names, labels))
    width = min(SAMPLE, *map(len, rows))
    sizes = np.log1p([[abs(rough_value(cell) or 1e5) for cell in row[1:width]] for row in rows[1:]])
    are_rows_alike = width > 2 and 2 * sizes.var(1).mean() < sizes.var(0).mean()
    grid = Grid(rows, header.grid.lines[header.row :], header.grid.separator).turned()
    return Header(grid, 0, 0, labels) if down > 1 and (across == 1 or are_rows_alike) else header


def _about(topic: str, columns: list[Column]) -> list[Column]:
    return [one for one in columns if topic == (parse_heading(one.name).role or topic_of(one.name))]


def _cause(
    header: Header, missing: list[str], found: dict[str, Column], free: list[Column]
) -> ReadError:
    firsts = texts_of(header.column(0))
    for column in _about("operation", free):
        if content_of(column.cells) == "text" or len({*firsts}) < len(firsts):
            return ReadError(f"{quoted(column.name)} shows {JOB_SHOP}")
    for part in header.grid.unused:
        names = [as_text(cell) for row in part.rows[:10] for cell in row[:200]]
        for name in [n for n in names if parse_heading(n).role in missing and len(n) > 1][:1]:
            return ReadError(
                f"The {part} seems to hold them, in {quoted(name)}; bring that column into the "
                "table of jobs, as a lookup by id does"
            )
    if "d" in missing and (early := _about("earliness_weight", [*found.values(), *free])):
        return ReadError(
            f"{quoted(early[0].name)} suggests a common due date, which the table does not give; "
            "add a column Due that has it in every row"
        )
    free = [c for c in free if not (is_harmless(c.name) or are_flags(c.cells) or is_numbering(c))]
    unknown = [column for column in free if parse_heading(column.name).role is None]
    rivals = {k: [c for c in unknown if content_of(c.cells) in _COULD_BE[k]] for k in missing}
    if "p" in missing and "quantity" not in found and (rates := _about("rate", free)):
        remedies = (one.taken_as("quantity") for one in rivals["p"][:3])
        return ReadError(f"{quoted(rates[0].name)} is a rate, and needs a quantity", *remedies)
    if len(lines := [one.name for one in rivals.get("p", ()) if MACHINE.fullmatch(one.name)]) > 1:
        return ReadError(
            f"If each job visits all of {listed(lines, 4)}, those are {JOB_SHOP}",
            Remedy("machines", ",".join(lines), "takes them as times on machines to choose among"),
        )
    if all(rivals.values()):
        names = list(dict.fromkeys(one.name for columns in rivals.values() for one in columns))
        choices = _choices(rivals, "quantity" in found)
        return ReadError(f"If they are in {listed(names, 6)}, say so", *choices)
    if not found:
        return ReadError("It seems to be no table of jobs, each with a duration and a due date")
    if "d" in missing and not rivals["d"]:
        return ReadError(f"There are no due dates at all, and {NO_DUE_DATES}; add a column of them")
    if "quantity" in found:
        cure = "add a column such as 'Cycle time (min)' or 'Rate (pcs/h)'"
        return ReadError(f"A quantity is no time; {cure}")
    return ReadError("Add a column with the time that each job takes, such as 'Duration (h)'")


def _choices(rivals: dict[str, list[Column]], has_quantity: bool) -> list[Remedy]:
    """Offer first the columns whose names hint at the field, and dates."""
    ranked = {
        role: sorted(own, key=lambda c: (subject_of(c.name) != role, not _holds_dates(c)))[:8]
        for role, own in rivals.items()
    }
    if len(ranked) == 1:
        ((role, own),) = ranked.items()
        as_rate = [own[0].taken_as("rate", "takes it as pieces per unit of time")]
        return [one.taken_as(role) for one in own[:3]] + as_rate * (has_quantity and role == "p")
    pairs = [(p, d) for p in ranked["p"] for d in ranked["d"] if p is not d]
    likely = [(p, d) for p, d in pairs if _holds_dates(d) or is_due(_values(d), _values(p))]
    both = (f"{p.taken_as('p').value},{d.taken_as('d').value}" for p, d in (likely or pairs)[:3])
    return [Remedy("columns", value) for value in both]


def _holds_dates(column: Column) -> bool:
    return content_of(column.cells) == "dates"


def _values(column: Column) -> Floats:
    return np.array([rough_value(text) or 0 for text in texts_of(column)])
