"""Why a table cannot be planned: what it has, what it lacks, and what kind of problem it is."""

from __future__ import annotations

from collections.abc import Mapping

from wttga.io._cells import as_text
from wttga.io._errors import ReadError, counted, listed, quoted
from wttga.io._reading.grid import Grid
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.tables.header_search import role_among
from wttga.io._reading.tables.headings import parse_heading, topic_of
from wttga.io._reading.tables.looks import content_of, look_of

JOB_SHOP = (
    "several operations for each order, which wttga does not plan; use a job-shop tool such as "
    "PyJobShop"
)
NO_DUE_DATES = "wttga lowers lateness, so every order needs a due date"
_PLURALS = {"p": "durations", "d": "due dates", "quantity": "quantities", "w": "weights"}
_COULD_BE = {
    "p": ("numbers", "time", "outcome", "machine_times", "rate"),
    "d": ("numbers", "time", "outcome", "date"),
}


def missing_fields(header: Header, wanted: Mapping[str, str]) -> ReadError:
    found = {role: header.names[header.find(name)] for role, name in wanted.items() if name}
    looks: dict[str | None, list[str]] = {}
    for k, name in enumerate(header.names[:200]):
        cells = header.column(k).cells
        if (role := role_among(name, wanted)) in _PLURALS:
            found.setdefault(str(role), name)
        elif name and name not in found.values():
            is_numbering = k == 0 and list(map(as_text, cells[:2])) in (["0", "1"], ["1", "2"])
            is_route = topic_of(name) == "operation" and content_of(cells) == "text"
            look = "id" if is_numbering else "operation" if is_route else look_of(name, cells)
            looks.setdefault(look, []).append(name)
    if "rate" in looks and "quantity" in found:
        found.setdefault("p", looks["rate"][0])
    missing = [role for role in "pd" if role not in found] or ["p", "d"]
    count = sum(any(row) for row in header.grid.rows[header.row + 1 :])
    facts = [f"{_PLURALS[role]} in {quoted(found[role])}" for role in _PLURALS if role in found]
    return ReadError(
        f"{header.place}: found {'; '.join([counted(count, 'row'), *facts])}; no "
        f"{' or '.join(map(_PLURALS.__getitem__, missing))} among "
        f"{listed(filter(None, header.names))}. {_cause(header.grid, missing, found, looks)}"
    )


def _cause(
    grid: Grid, missing: list[str], found: dict[str, str], looks: dict[str | None, list[str]]
) -> str:
    if "operation" in looks:
        return f"{quoted(looks['operation'][0])} shows {JOB_SHOP}"
    for part in grid.unused:
        names = [as_text(cell) for row in part.rows[:10] for cell in row[:200]]
        for name in [n for n in names if parse_heading(n).role in missing and len(n) > 1][:1]:
            return (
                f"The {part} seems to hold them, in {quoted(name)}; bring that column into the "
                "table of jobs, as a lookup by id does"
            )
    if "d" in missing and "earliness" in looks:
        return (
            f"{quoted(looks['earliness'][0])} shows a common due date with a cost of earliness, "
            "which wttga does not solve; it counts lateness alone"
        )
    if "p" in missing and "rate" in looks and "quantity" not in found:
        name = quoted(looks["rate"][0])
        return f"{name} is a rate; name the number of pieces with --columns quantity=NAME"
    rivals = {
        role: [name for look in _COULD_BE[role] for name in looks.get(look, ())] for role in missing
    }
    if "p" in missing and len(looks.get("machine_times", ())) > 1:
        return (
            f"If {listed(looks['machine_times'], 4)} are times on machines to choose among, name "
            f"those with --machines. If each job visits them all, those are {JOB_SHOP}"
        )
    if not found or all(rivals.values()):
        cure = ",".join(f"{role}=NAME" for role in missing)
        candidates = dict.fromkeys(name for names in rivals.values() for name in names)
        cure += ", or rate=NAME for pieces per unit of time" * (
            "quantity" in found and "p" in missing
        )
        return f"If they are in {listed(candidates, 6) or 'one'}, name it with --columns {cure}"
    if "d" in missing and not rivals["d"]:
        return f"There are no due dates at all, and {NO_DUE_DATES}; add a column of them"
    if "quantity" in found:
        return "A quantity is no time; add a column such as 'Cycle time (min)' or 'Rate (pcs/h)'"
    return "Add a column with the time that each job takes, such as 'Duration (h)'"
