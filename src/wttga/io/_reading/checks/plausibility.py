"""Doubt the fields that were read, where their names or values do not bear the reading out."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from difflib import get_close_matches
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.dtypes import NEVER
from wttga._input.problem_data import jobs_of
from wttga.io._cells import as_text
from wttga.io._errors import Doubt, Remedy, counted, dismissal, listed, quoted
from wttga.io._instance import source_of
from wttga.io._reading.checks.reading import Reading
from wttga.io._reading.fields import FIELDS, LABELS, MOMENTS, STAND_INS
from wttga.io._reading.inference.headers import GUESS, OPTION, Header
from wttga.io._reading.inference.rows import describe_rows
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.column_types import LIST_MARKS, SAMPLE, texts_of, word_of
from wttga.io._reading.tables.headings import UNSURE, is_size, parse_heading, says_total, subject_of
from wttga.io._reading.values.numbers import rough_value
from wttga.io._words import label_key, plain

_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):\d\d(:\d\d)?")
Rows = Sequence[int]
_FAR = 15  # This factor is far off: a day has more hours, and an hour more minutes.
_CONFIRM_ROWS = Remedy("skip", "totals", "confirms the rows")


def scales(reading: Reading) -> Iterator[Doubt]:
    settings, unit = reading.settings, reading.built.scale.unit
    if settings.now is not None:  # What is left of a plan need not look like a whole one.
        return
    p, d = (quoted(reading.found.fields[role].name) for role in "pd")
    parts = [jobs_of(instance) for instance in reading.built.instances]
    times = np.concatenate([jobs.p for jobs in parts]).astype(float)
    has_due = np.concatenate([jobs.d < NEVER for jobs in parts])
    ahead = np.concatenate([jobs.d - float(jobs.start) for jobs in parts])[has_due]
    role, finding, work = "p", "", times.sum() / reading.machine_count
    if name := _times_of_day(reading):
        finding = f"{quoted(name)} may hold times of day, and work is taken to begin at midnight"
        remedies = Remedy("start", "08:00", "says when"), Remedy("start", "0", "confirms it")
        yield Doubt(finding, *remedies)
        return
    if not times.any():
        yield Doubt(f"every time in {p} is 0; if they come from formulas, recalculate the file")
    elif len(ahead) >= 3 and ahead.max() <= 0 and settings.start is None:
        yield Doubt(f"every date in {d} is past at the start; say when work begins with --start")
    elif len(ahead) < 3 or ahead.max() <= 0 or settings.settles("unit"):
        return
    elif (ahead < times[has_due]).all():
        finding = "every job is late even if it goes first"
    elif ahead.min() >= max(jobs.reach() for jobs in parts):
        finding = "no job could be late, in any order"
    elif _middle(ahead) > _FAR * times.sum() or _FAR * ahead.max() < work:
        finding = "the due dates are on another scale than the work"
    elif _usual_setup(reading.built.instances[0].setup) > max(_middle(ahead), 3 * _middle(times)):
        role, p, finding = "setup", "the setups", "one setup makes most jobs late"
    own = reading.found.units.get("p") or unit or "h"
    other = f"{role}={'h' if own == 'min' else 'min'}" + ",d=h" * (not unit and role == "p")
    remedies = Remedy("unit", other, "says otherwise"), Remedy("unit", f"p={own}", "confirms them")
    if finding:
        yield Doubt(f"{finding}, so {p} or {d} may be in another unit", *remedies)


def _middle(values: NDArray[Any]) -> float:
    """NumPy's median would load numpy.ma."""
    return float(np.sort(values)[len(values) // 2]) if len(values) else 0


def _usual_setup(setup: Any) -> float:
    times = np.array([*setup.values()] if isinstance(setup, Mapping) else setup, float)
    return _middle(times[(times > 0) & (times < np.inf)])


def _times_of_day(reading: Reading) -> str | None:
    is_open = reading.built.scale.clock is None and reading.settings.start is None
    for column in filter(None, map(reading.found.fields.get, MOMENTS if is_open else ())):
        if (texts := {*texts_of(column)} - {"inf"}) and all(map(_TIME_OF_DAY.fullmatch, texts)):
            return column.name
    return None


def operations(reading: Reading) -> Iterator[Doubt]:
    column, ids = reading.found.fields.get("id"), reading.found.ids
    if column is None or reading.settings.settles("id") or len(set(ids)) == len(ids):
        return
    dues = list(zip(ids, reading.found.fields["d"].cells, strict=True))
    # A product may be ordered twice; an order's operations share its due date.
    is_order = parse_heading(column.name).rank < UNSURE or len(set(dues)) < len(dues)
    has_steps = any(parse_heading(other.name).role == "operation" for other in reading.found.unused)
    rows = {tuple(column.grid.rows[row]) for row in column.rows}
    if (is_order or has_steps) and len(rows) > len(set(ids)):
        yield Doubt(
            f"{counted(len(ids) - len(set(ids)), 'row')} in {quoted(column.name)} repeat an id, "
            "as the operations of one order do, which wttga cannot keep in step",
            column.taken_as("id", "confirms that each row is a job of its own"),
        )


def lists_of_machines(reading: Reading) -> Iterator[Doubt]:
    names = {one.name for one in reading.built.instances} if "by" in reading.found.fields else set()
    for name in sorted(names):
        parts = [part.strip() for part in re.split(rf"{LIST_MARKS}|/| or ", name)]
        if len(parts) > 1 and (names & {*parts} or re.search(LIST_MARKS, name)):
            yield Doubt(
                f"{quoted(name)} may list several machines, but is planned as one more; "
                "let wttga choose with --machines NAMES in place of --by"
            )
            return


def guessed_fields(reading: Reading) -> Iterator[Doubt]:
    header, others = reading.found.header, [column.name for column in reading.found.unused]
    for role, column in reading.found.fields.items() if header else ():
        why = header.evidence.get(role, OPTION) if header else OPTION
        if why == OPTION or role in LABELS or reading.settings.settles(role):
            continue
        if word_of(column.name) in vocabulary.TWO_MEANINGS:
            is_heavy = max(instance.w.max(initial=0) for instance in reading.built.instances) > 100
            has_rival = is_heavy or "w" in map(subject_of, others)
            why = GUESS if (any(map(is_size, others)) if role == "p" else has_rival) else why
        is_flag = role in ("p", *MOMENTS) and {*texts_of(column)} == {"0", "1"}
        if why == GUESS or (is_flag and len(column.cells) > 3):
            may = "be a flag, as it holds only 0 and 1" if is_flag else "mean something else"
            finding = f"{quoted(column.name)} is taken as the {FIELDS[role].title}, but may {may}"
            off = [Remedy("columns", f"{role}=", "switches it off")] * (role not in "pd")
            if (named := parse_heading(column.name).role) in STAND_INS:
                off.insert(0, column.taken_as(named, f"takes it as the {FIELDS[named].title}"))
            yield Doubt(finding, column.taken_as(role, "confirms it"), *off)


def similar_families(reading: Reading) -> Iterator[Doubt]:
    """A mistyped family that a row for any family covers would get changeovers of its own."""
    tables = [table for table in reading.sides.setup_tables if table.keys is not None]
    for table, column in zip(tables, reading.found.families, strict=False):
        spelled = (table.spellings.get(label_key(t), t) for t in map(as_text, {*column.cells}))
        yield from _slips(list(table.spellings.values()), sorted(spelled), reading)
    if not tables:
        families = (str(one) for own in reading.built.instances for one in own.family or ())
        yield from _slips([], families, reading)


def _slips(named: list[str], families: Iterable[str], reading: Reading) -> Iterator[Doubt]:
    others = [name for name in dict.fromkeys(families) if name not in named[:SAMPLE]]
    seen: dict[str, str] = {}
    for name in [*named[:SAMPLE], *others[:SAMPLE]]:
        same = seen.setdefault(plain(name).strip(".,;:!?'\"_"), name)
        if name not in named and not reading.settings.ignores(name):
            close = get_close_matches(name, named[:SAMPLE] * name.isalpha(), 1, 0.85)
            for other in [same] * (same != name) or close:
                finding = f"the family {quoted(name)} is taken to differ from {quoted(other)}"
                yield Doubt(f"{finding}; correct it if it is the same", dismissal(name))


def running_jobs(reading: Reading) -> Iterator[Doubt]:
    for instance in reading.built.instances if reading.settings.now is None else ():
        if (old := source_of(instance).old_plan) and old.frozen_until is not None:
            starts = np.array(old.start, float)
            names = compress(instance.ids, starts < min(instance.start, old.frozen_until))
            if begun := [name for name in names if not reading.settings.ignores(name)]:
                finding = f"{listed(begun, 6)} began before --start, and will be done again in full"
                yield Doubt(
                    f"{finding}; keep the plan's own start, and give --now", dismissal(*begun)
                )


def summer_time(reading: Reading) -> Iterator[Doubt]:
    """The plan's wall clock gains and loses no hour."""
    scale, offsets = reading.built.scale, reading.built.scale.offsets
    if scale.clock is None or not offsets or reading.settings.ignores("summer time"):
        return
    ends = [end for end in scale.clock.dates([0, reading.plan.end.max()]) if 1970 < end.year < 3000]
    zoned = (end.replace(tzinfo=scale.zone) if scale.zone else end.astimezone() for end in ends)
    are_two = any(one + timedelta(hours=1) in offsets for one in offsets)
    if len({end.utcoffset() for end in zoned}) > 1 or (are_two and reading.settings.has_calendar):
        finding = "the clocks change during the plan, whose times may then be an hour off"
        cure = "write the dates as the plant's clocks show them, with no offset"
        yield Doubt(f"{finding}; {cure}", dismissal("summer time"))


def odd_rows(reading: Reading) -> Iterator[Doubt]:
    """Doubt rows that look like jobs and were skipped, and jobs that look like none."""
    header, rows = reading.found.header, reading.found.all_rows
    if header is None or reading.settings.settles("rows"):
        return
    others = np.delete(np.arange(len(header.grid.rows)), [header.row, *rows])[:SAMPLE].tolist()
    p, d = (map(rough_value, header.column(header.columns[k], others).cells) for k in "pd")
    skipped = [
        row
        for row, time, due in zip(others, p, d, strict=True)
        if time and not any((row, k) in header.grid.merged for k in header.columns.values())
        if (due is not None if row < header.row else not _sums_up(header, rows, row, time, others))
    ]
    if skipped:
        finding = f"skipped {describe_rows(header, skipped)} with numbers where the jobs have them"
        plan_all = [Remedy("skip", "none", "plans any total too")] * (skipped[-1] > header.row)
        yield Doubt(f"{finding}; move any job into the table", *plan_all, _CONFIRM_ROWS)
    gaps = [row for row in others if rows[0] < row < rows[-1]]
    apart = [row for row in rows[-4:] if gaps and gaps[-1] - gaps[0] < len(gaps) and row > gaps[0]]
    apart *= 2 * len(apart) < len(rows) and rows[-len(apart) - 1] < gaps[0] if apart else 0
    named = header.column(header.columns.get("id", 0), rows[-4:])
    apart += [r for r, cell in zip(named.rows, named.cells, strict=True) if says_total(str(cell))]
    if apart := sorted({*apart}):
        finding = f"planned {describe_rows(header, apart)} at the foot of the table"
        yield Doubt(f"{finding}, which may be no jobs; remove such rows", _CONFIRM_ROWS)


def _sums_up(header: Header, jobs: Rows, row: int, total: float, others: Rows) -> bool:
    """Return whether it is the sum or the mean of all the jobs, or of those just above it."""
    border = max((other for other in others if other < row - 1), default=0)
    for rows in (jobs, [job for job in jobs if border < job < row]):
        cells = header.column(header.columns["p"], rows).cells
        own = sum(filter(None, map(rough_value, cells)))
        if any(math.isclose(own, total * count, rel_tol=0.02) for count in (1, len(rows))):
            return True
    return False
