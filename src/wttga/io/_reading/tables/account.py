"""The note that says what was read, and what was not."""

from __future__ import annotations

import re
from collections.abc import Mapping

from wttga.io._cells import as_text
from wttga.io._errors import counted, listed, quoted
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.roles import CONSTRAINTS, FIELDS
from wttga.io._reading.tables.headers import Header
from wttga.io._reading.tables.headings import parse_heading

_MOST_NAMES = 200
_MACHINE = re.compile(r"(m|mc|wc|cnc|machine|line|press|lathe|mill)[-_ ]?\d{1,3}", re.I)


def account(count: int, used: Mapping[str, Column], unused: list[Column], header: Header) -> str:
    names = {role: quoted(used[role].name) for role in FIELDS if role in used}
    if header.is_rate:
        names["p"] = f"{names.pop('quantity')} divided by {names['p']}"
    fields = [f"{role} from {name}" for role, name in names.items()]
    if "by" in used:
        fields.append(f"machines from {quoted(used['by'].name)}")
    if "id" not in used:
        fields.insert(0, "ids are row numbers")
    return f"{counted(count, 'job')}: {', '.join(fields)}{not_used(header.grid, unused)}"


def not_used(grid: Grid, columns: list[Column]) -> str:
    parts = list(grid.unused[:_MOST_NAMES])
    if columns:
        names = listed((column.name for column in columns), _MOST_NAMES)
        parts.insert(0, f"column{'s' * (len(columns) > 1)} {names}")
    return f"; not used: {', '.join(parts)}" if parts else ""


def advice(used: Mapping[str, Column], unused: list[Column], lacks_weights: bool) -> list[str]:
    """On the columns that change the problem, and the unused ones that look as if they should."""
    notes = ["no weights, so every job has weight 1 (--columns w=NAME)"] if lacks_weights else []
    constraints = [role for role in CONSTRAINTS if role in used]
    if constraints and (constraints != ["family"]):
        switches = (f"{quoted(used[role].name)} with --columns {role}=" for role in constraints)
        notes.append(f"constraints are kept; switch off {', '.join(switches)}")
    for column in unused:
        role, name = parse_heading(column.name).role, quoted(column.name)
        if role == "priority" and lacks_weights:
            notes.append(
                f"column {name} is not taken as a weight, since 1 is often the highest; "
                f"if more means more urgent, give --columns w={column.name}, "
                "or else a weight for each value, as in --weights High=5,Low=1"
            )
        elif role == "successor":
            notes.append(f"column {name} is ignored; list each job's predecessors instead")
        elif machines := _machines(column, role):
            notes.append(
                f"the jobs of {listed(machines)} are all put on one machine; for a plan for each, "
                f"give --by {column.name}, or pick one with --where {column.name}=VALUE"
            )
    return notes


def _machines(column: Column, role: str | None) -> list[str]:
    """Its values, if there are several, and its name or their look says that they are machines."""
    if role != "machine" and not _MACHINE.fullmatch(as_text(column.cells[0])):
        return []
    values = list(dict.fromkeys(map(as_text, column.cells)))
    are_alike = len(values) < len(column.cells) and all(map(_MACHINE.fullmatch, values))
    return values if len(values) > 1 and (role == "machine" or are_alike) else []
