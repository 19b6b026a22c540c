"""Doubt whatever stands beside the tables, unless it is known to be harmless."""

from collections.abc import Iterator

from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import Doubt, Remedy, dismissal
from wttga.io._reading.checks.reading import Reading, not_used
from wttga.io._reading.grid import Leftover
from wttga.io._reading.side_tables.changeovers import Changeovers
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.side_tables.periods import Periods
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.column_types import SAMPLE, is_value, word_of
from wttga.io._reading.tables.headings import (
    is_harmless,
    machine_field,
    parse_heading,
    says_total,
    subject_of,
)
from wttga.io._reading.values.numbers import rough_value

_TOPICS = ("machine", "setup", "after", "successor", "release", "calendar")
_OPTIONS = {"machine": "machines", "setup": "setups", "release": "start", "calendar": "downtime"}
_READ = {
    MachineTable: "Speed, Efficiency, Current family, and when a machine works or is down",
    Changeovers: "From, To, Machine and a time",
    Periods: "Machine, From and To",
}


def unused_parts(reading: Reading) -> Iterator[Doubt]:
    groups: dict[tuple[str, str], list[Leftover]] = {}
    for part in reading.found.leftovers[:SAMPLE]:
        if (topic := _topic_of(part, reading)) is not None:
            groups.setdefault((topic, part.kind), []).append(part)
    for (topic, kind), parts in groups.items():
        cells = _cells(parts[0])
        value = parts[0].name if kind == "sheet" else as_text(cells[0]) if len(cells) == 1 else ""
        # Remedies are offered freely, since only those that a trial accepts are shown.
        likely = "setup" if kind == "sheet" else "" if parts[0].name else "machine"
        uses = [use for use in _OPTIONS if value and use == (topic or likely)]
        uses = [use for use in uses if not reading.settings.settles(use)]
        remedies = [Remedy(_OPTIONS[use], value, "uses it") for use in uses]
        if topic == "calendar" and remedies:
            remedies = [Remedy("downtime", value, "takes it as hours off")]
            remedies += [Remedy("overtime", value, "takes it as more hours")]
        yield not_used(kind, [part.name for part in parts if part.name], [topic], remedies)


def unused_side_columns(reading: Reading) -> Iterator[Doubt]:
    """Such a table is small, and each of its columns is there for a reason."""
    sides = reading.sides
    for table in sides.tables:
        for part in table.unused[:10]:
            is_idle = {*map(word_of, _cells(part))} <= vocabulary.OPEN | vocabulary.YES
            if not (is_idle or is_harmless(part.name) or reading.settings.ignores(part.name)):
                known = _READ[type(table)]
                finding = f"{part} is not used, so the plan may break it: only {known} are read"
                is_hours = (
                    not sides.reads_hours and machine_field(part.name) in vocabulary.MACHINE_HOURS
                )
                reads = [Remedy("lateness", "elapsed", "reads it")] * is_hours
                yield Doubt(finding, *reads, dismissal(part.name))


def _cells(part: Leftover) -> list[Cell]:
    return [cell for row in part.rows[:SAMPLE] for cell in row[:50] if not is_blank(cell)][:2000]


def _topic_of(part: Leftover, reading: Reading) -> str | None:
    """Return None if it is harmless or settled, and "" if nothing tells what it holds."""
    settings, cells, ids = reading.settings, _cells(part), reading.found.ids
    named = "machine" if part.name.casefold() == "m" else subject_of(part.name)
    topic = named if named in _TOPICS else "setup" * _is_square(part)
    values = [rough_value(cell) for cell in cells if is_value(cell)]
    if settings.ignores(part.name or part.kind) or settings.settles(topic):
        return None
    if len(cells) <= 1:  # It is a setting, or the number of jobs or of machines.
        usual = {0, 1} if topic else {0, 1, len(ids), reading.machine_count}
        is_symbol = not topic and (len(part.name) == 1 or says_total(part.name))
        return None if {*values} <= usual or is_symbol or is_harmless(part.name) else topic
    roles = {parse_heading(as_text(cell)).role for cell in cells[:50]}
    if {*values} == {0} or not (values or topic or "machine" in roles):
        return None
    if topic or is_harmless(part.name):
        return topic or ("" if "machine" in roles else None)
    names_jobs = 2 * len({*ids} & {*map(as_text, cells)}) >= min(len(ids), SAMPLE)
    if names_jobs or {"p", "d"} <= roles or len(cells) == len(ids):
        return "jobs" if settings.sheet is None else None
    return ""


def _is_square(part: Leftover) -> bool:
    counts = [sum(rough_value(cell) is not None for cell in row[:30]) for row in part.rows[:31]]
    counts = [count for count in counts if count > 1][:30]
    return len(counts) > 2 and set(counts) == {len(counts)}
