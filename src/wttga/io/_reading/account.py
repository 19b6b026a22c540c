"""The note that says what was read, and what was not."""

from __future__ import annotations

from collections.abc import Mapping

from wttga.io._cells import as_text
from wttga.io._errors import counted, listed, quoted
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.headings import FIELDS, parse_heading

_MOST_NAMES = 200


def account(count: int, used: Mapping[str, Column], unused: list[Column], grid: Grid) -> str:
    fields = [f"{role} from {quoted(used[role].name)}" for role in FIELDS if role in used]
    if "id" not in used:
        fields.insert(0, "ids are row numbers")
    return f"{counted(count, 'job')}: {', '.join(fields)}{not_used(grid, unused)}"


def not_used(grid: Grid, columns: list[Column]) -> str:
    parts = list(grid.unused[:_MOST_NAMES])
    if columns:
        names = listed((column.name for column in columns), _MOST_NAMES)
        parts.insert(0, f"column{'s' * (len(columns) > 1)} {names}")
    return f"; not used: {', '.join(parts)}" if parts else ""


def advice(unused: list[Column], lacks_weights: bool) -> list[str]:
    """On the unused columns that look as if they matter."""
    notes = ["no weights, so every job has weight 1 (--columns w=NAME)"] if lacks_weights else []
    for column in unused:
        role = parse_heading(column.name).role
        if role == "priority" and lacks_weights:
            notes.append(
                f"column {quoted(column.name)} is not taken as a weight, since 1 is often the "
                f"highest; if more means more urgent, give --columns w={column.name}"
            )
        elif role == "constraint":
            notes.append(f"column {quoted(column.name)} is ignored: files have no such constraint")
        elif role == "machine" and len(machines := dict.fromkeys(map(as_text, column.cells))) > 1:
            notes.append(
                f"the jobs of {listed(machines)} are all put on one machine; "
                f"to pick one, give --where {column.name}=VALUE"
            )
    return notes
