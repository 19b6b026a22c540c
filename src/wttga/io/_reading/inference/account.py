"""The notes that say what was read, and what was not."""

from collections.abc import Sequence

from wttga.io._errors import Findings, Routine, counted, listed, quoted
from wttga.io._reading.fields import CONSTRAINTS, FIELDS
from wttga.io._reading.grid import Column, Leftover
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.settings import Settings

_MOST_NAMES = 200
_TITLES = {**{role: role for role in FIELDS}, "by": "machines", "eligible": "eligible machines"}
_TITLES |= {"status": "status", "remaining": "remaining work"}


def account(found: ColumnMap, header: Header, settings: Settings) -> Findings:
    names = {role: quoted(found.fields[role].name) for role in _TITLES if role in found.fields}
    switches = [f"{names[role]} with --columns {role}=" for role in CONSTRAINTS if role in names]
    if found.families:
        names["family"] = " and ".join(dict.fromkeys(quoted(one.name) for one in found.families))
    if header.is_rate:
        names["p"] = f"{names.pop('quantity')} divided by {names['p']}"
    for role, index in header.clocks.items():
        names[role] += f" with {quoted(header.names[index])}"
    parts = ["ids are row numbers"] * ("id" not in names)
    parts += [f"{_TITLES[role]} from {name}" for role, name in names.items()]
    unused = not_used(found.leftovers, found.unused)
    notes: Findings = [f"{counted(len(found.ids), 'job')}: {', '.join(parts)}{unused}"]
    if "w" not in names.keys() | settings.columns.keys():
        notes.append("no weights, so every job has weight 1 (--columns w=NAME)")
    if len(switches) > ("family" in names):
        notes.append(Routine(f"constraints are kept; switch off {', '.join(switches)}"))
    return notes


def not_used(leftovers: Sequence[Leftover], columns: Sequence[Column] = ()) -> str:
    parts = list(map(str, leftovers[:_MOST_NAMES]))
    if columns:
        names = listed((column.name for column in columns), _MOST_NAMES)
        parts.insert(0, f"column{'s' * (len(columns) > 1)} {names}")
    return f"; not used: {', '.join(parts)}" if parts else ""
