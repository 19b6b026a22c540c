"""The note that says what was read, and what was not."""

from __future__ import annotations

from collections.abc import Mapping

from wttga.io._errors import counted, listed, quoted
from wttga.io._reading.fields import CONSTRAINTS, FIELDS
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.inference.headers import Header

_MOST_NAMES = 200


def account(count: int, used: Mapping[str, Column], unused: list[Column], header: Header) -> str:
    names = {role: quoted(used[role].name) for role in FIELDS if role in used}
    if header.is_rate:
        names["p"] = f"{names.pop('quantity')} divided by {names['p']}"
    for role, index in header.clocks.items():
        names[role] += f" with {quoted(header.names[index])}"
    fields = [f"{role} from {name}" for role, name in names.items()]
    if "by" in used:
        fields.append(f"machines from {quoted(used['by'].name)}")
    if "eligible" in used:
        fields.append(f"eligible machines from {quoted(used['eligible'].name)}")
    if "id" not in used:
        fields.insert(0, "ids are row numbers")
    return f"{counted(count, 'job')}: {', '.join(fields)}{not_used(header.grid, unused)}"


def not_used(grid: Grid, columns: list[Column]) -> str:
    parts = list(map(str, grid.unused[:_MOST_NAMES]))
    if columns:
        names = listed((column.name for column in columns), _MOST_NAMES)
        parts.insert(0, f"column{'s' * (len(columns) > 1)} {names}")
    return f"; not used: {', '.join(parts)}" if parts else ""


def advice(used: Mapping[str, Column], lacks_weights: bool) -> list[str]:
    """On the columns that change the problem."""
    notes = ["no weights, so every job has weight 1 (--columns w=NAME)"] if lacks_weights else []
    constraints = [role for role in CONSTRAINTS if role in used]
    if constraints and (constraints != ["family"]):
        switches = (f"{quoted(used[role].name)} with --columns {role}=" for role in constraints)
        notes.append(f"constraints are kept; switch off {', '.join(switches)}")
    return notes
