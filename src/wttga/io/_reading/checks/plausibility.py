"""Run every check, and hand its doubts to the instances."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import NEVER
from wttga._input.problem_data import jobs_of
from wttga.io._cells import as_text
from wttga.io._errors import Doubt, as_typed, counted, quoted
from wttga.io._instance import Instance, source_of
from wttga.io._reading.checks.reading import Reading
from wttga.io._reading.checks.unused import unused_parts
from wttga.io._reading.inference.rows import describe_rows
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.headings import UNSURE, parse_heading, says_total, word_set
from wttga.io._reading.tables.looks import LIST_MARKS, SAMPLE, look_of
from wttga.io._reading.values.numbers import rough_value
from wttga.io._words import words_of

_TWO_MEANINGS = word_set(vocabulary.TWO_MEANINGS)
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):\d\d(:\d\d)?")
_FAR = 15  # times: a day has more hours, and an hour more minutes


def with_doubts(reading: Reading) -> list[Instance]:
    checks = _operations, _lists_of_machines, _close_names, _odd_rows, unused_parts
    found = [*_times_of_day(reading)] or [*_scales(reading)]
    found += [doubt for check in checks for doubt in check(reading)]
    for source in map(source_of, reading.instances):
        guesses = [str(note) for note in source.notes if isinstance(note, Doubt)]
        source.notes = [note for note in source.notes if not isinstance(note, Doubt)]
        source.doubts = (*guesses, *found)
    return reading.instances


def _scales(reading: Reading) -> Iterator[str]:
    p, d = (quoted(reading.used[role].name) for role in "pd")
    parts = [jobs_of(instance) for instance in reading.instances]
    times = np.concatenate([jobs.p for jobs in parts]).astype(float)
    if not times.any():
        yield f"every time in {p} is 0; if they come from formulas, recalculate and save the file"
        return
    has_due = np.concatenate([jobs.d < NEVER for jobs in parts])
    ahead = np.concatenate([jobs.d - float(jobs.start) for jobs in parts])[has_due]
    work = times.sum() / sum(jobs.machine_count for jobs in parts)
    if len(ahead) < 3:
        return
    units = f"are {p} and {d} in the units that they seem to be? State them with --unit"
    if ahead.max() <= 0:
        if not reading.settings.settles("start"):
            yield f"every date in {d} is past at the start; say when the work begins with --start"
    elif reading.settings.settles("unit"):
        return
    elif (ahead < times[has_due]).all():
        yield f"every job is late even if it goes first: {units}"
    elif ahead.min() >= max(jobs.reach() for jobs in parts):
        yield f"no job could be late, in any order: {units}"
    elif _middle(ahead) > _FAR * times.sum() or _FAR * ahead.max() < work:
        yield f"the due dates are on another scale than the work: {units}"
    elif _usual_setup(reading.instances[0].setup) > max(_middle(ahead), 3 * _middle(times)):
        yield "one setup makes most jobs late: is their unit another? Give --unit setup=UNIT"


def _middle(values: NDArray[Any]) -> float:
    """NumPy's median would load numpy.ma."""
    return float(np.sort(values)[len(values) // 2]) if len(values) else 0


def _usual_setup(setup: Any) -> float:
    times = np.array([*setup.values()] if isinstance(setup, Mapping) else setup, float)
    return _middle(times[(times > 0) & (times < np.inf)])


def _times_of_day(reading: Reading) -> Iterator[str]:
    for column in filter(None, map(reading.used.get, ("d", "release"))):
        texts = [text for text in map(as_text, column.cells[:SAMPLE]) if text not in ("", "inf")]
        is_open = reading.source.clock is None and not reading.settings.settles("start")
        if is_open and texts and all(map(_TIME_OF_DAY.fullmatch, texts)):
            yield (
                f"{quoted(column.name)} may hold times of day, and the work is taken to begin at "
                "midnight; say when it does, as in --start 08:00, or give --start 0"
            )


def _operations(reading: Reading) -> Iterator[str]:
    column, ids = reading.used.get("id"), reading.ids
    if column is None or reading.settings.settles("id") or len(set(ids)) == len(ids):
        return
    dues = list(zip(column.cells, reading.used["d"].cells, strict=True))
    # A product may be ordered twice; an order's operations share its due date.
    is_order = parse_heading(column.name).rank < UNSURE or len(set(dues)) < len(dues)
    has_steps = any(parse_heading(other.name).role == "operation" for other in reading.unused)
    rows = {tuple(reading.grid.rows[row]) for row in column.rows}
    if (is_order or has_steps) and len(rows) > len(set(ids)):
        yield (
            f"{counted(len(ids) - len(set(ids)), 'row')} in {quoted(column.name)} repeat an id, "
            "as the operations of one order do, which wttga cannot keep in step; each row is "
            f"planned as a job of its own, which --columns id={as_typed(column.name)} confirms"
        )


def _lists_of_machines(reading: Reading) -> Iterator[str]:
    names = {instance.name for instance in reading.instances} if "by" in reading.used else set()
    for name in sorted(names):
        parts = [part.strip() for part in re.split(rf"{LIST_MARKS}|/| or ", name)]
        if len(parts) > 1 and (names & {*parts} or re.search(LIST_MARKS, name)):
            yield (
                f"{quoted(name)} may list several machines, but is planned as one more; "
                "let wttga choose with --machines NAMES in place of --by"
            )
            return


def _close_names(reading: Reading) -> Iterator[str]:
    looks = {look_of(column.name, column.cells) for column in reading.unused}
    for role, what in (("p", "processing times"), ("w", "cost of lateness")):
        column = reading.used.get(role)
        if column is None or reading.header is None or reading.settings.settles(role):
            continue
        heading = parse_heading(column.name)
        is_close = heading.role not in (role, "rate") and reading.instances[0].p.ndim == 1
        if "".join(words_of(column.name)) in _TWO_MEANINGS:
            is_heavy = max(instance.w.max() for instance in reading.instances) > 100
            is_close = "measure" in looks if role == "p" else is_heavy or "priority" in looks
        if (is_close or heading.is_close) and role not in looks:  # a rival has its own doubt
            yield (
                f"{quoted(column.name)} is taken as the {what}, but may mean something else; "
                f"confirm with --columns {role}={as_typed(column.name)}, or name another"
            )


def _odd_rows(reading: Reading) -> Iterator[str]:
    """Those that look like jobs and were skipped, and jobs that look like none."""
    header, rows = reading.header, reading.rows
    if header is None or reading.settings.settles("rows"):
        return
    others = np.delete(np.arange(len(reading.grid.rows)), [header.row, *rows])[:SAMPLE].tolist()
    p, d = (map(rough_value, header.column(header.columns[k], others).cells) for k in "pd")
    skipped = [
        row
        for row, time, due in zip(others, p, d, strict=True)
        if time and not any((row, k) in reading.grid.merged for k in header.columns.values())
        if (due is not None if row < header.row else not _sums_up(reading, row, time, others))
    ]
    if skipped:
        yield (
            f"skipped {describe_rows(header, skipped)} with numbers where the jobs have them; "
            "move a job into the table or give --skip none, or confirm with --skip totals"
        )
    gaps = [row for row in others if rows[0] < row < rows[-1]]
    apart = [row for row in rows[-4:] if gaps and gaps[-1] - gaps[0] < len(gaps) and row > gaps[0]]
    apart *= 2 * len(apart) < len(rows) and rows[-len(apart) - 1] < gaps[0] if apart else 0
    named = header.column(header.columns.get("id", 0), rows[-4:])
    apart += [r for r, cell in zip(named.rows, named.cells, strict=True) if says_total(str(cell))]
    if apart := sorted({*apart}):
        yield (
            f"planned {describe_rows(header, apart)} at the foot of the table, which may be no "
            "jobs; remove such rows, or confirm with --skip totals"
        )


def _sums_up(reading: Reading, row: int, total: float, others: list[int]) -> bool:
    """Whether it is the sum or the mean of all the jobs, or of those just above it."""
    assert reading.header is not None
    border = max((other for other in others if other < row - 1), default=0)
    for rows in (reading.rows, [job for job in reading.rows if border < job < row]):
        cells = reading.header.column(reading.header.columns["p"], rows).cells
        own = sum(filter(None, map(rough_value, cells)))
        if any(math.isclose(own, total * count, rel_tol=0.02) for count in (1, len(rows))):
            return True
    return False
