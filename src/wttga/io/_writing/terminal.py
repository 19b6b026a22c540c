"""A schedule as a table for people."""

from __future__ import annotations

import unicodedata

from wttga.io._instance import source_of
from wttga.io._plan_columns import CONSTRAINT_COLUMNS, EARLINESS_COLUMN, SLACK_COLUMN
from wttga.io._text import printable
from wttga.io._writing.report import Report
from wttga.io._writing.wording import lane_totals, late_jobs, missed_deadlines, shown_column, totals

_HEAD, _TAIL = 30, 10  # A shortened table keeps so many rows.
_MOST_LATE = 10  # A shortened table has the reasons of so many late jobs.


def format_table(report: Report, shorten: bool) -> str:
    names = [*CONSTRAINT_COLUMNS * report.has_constraints, "start", "finish", "due", "tardiness"]
    source = source_of(report.instance)
    is_for_a_planner = bool(source.clock or source.has_slack)  # A benchmark needs no reasons.
    names += [EARLINESS_COLUMN] * source.has_earliness
    names += [*[SLACK_COLUMN] * (is_for_a_planner and not source.has_earliness), "cost"]
    columns = (shown_column(report, name) for name in names)
    rows = list(zip(map(printable, report.ids), *columns, strict=True))
    head, tail = (max(count // len(report.lanes), 2) for count in (_HEAD, _TAIL))
    # Each item is a row's cells, or a line as it stands.
    texts: list[list[str] | str] = [["job", *names]]
    for lane in report.lanes:
        if report.has_machines:
            texts += ["", f"{printable(lane.name)}: {lane_totals(lane, report)}"]
        own = rows[lane.rows.start : lane.rows.stop]
        left_out = len(own) - head - tail if shorten and len(own) > head + tail + 5 else 0
        shown: list[list[str] | str] = [
            list(row) for row in (own[:head] + own[-tail:] if left_out else own)
        ]
        if left_out:
            shown.insert(head, f"... {left_out} more jobs; see them all with -o FILE or a pipe")
        texts += shown
    cells = [row for row in texts if isinstance(row, list)]
    widths = [min(max(map(_width, column)), 60) for column in zip(*cells, strict=True)]
    lines = [row if isinstance(row, str) else _aligned(row, widths) for row in texts]
    late = _reasons(report, shorten) if is_for_a_planner else []
    parts = missed_deadlines(report), lines, late, totals(report)
    return "\n\n".join("\n".join(part) for part in parts if part) + "\n"


def _reasons(report: Report, shorten: bool) -> list[str]:
    lines = late_jobs(report, min(len(report.reasons), _MOST_LATE if shorten else len(report.ids)))
    more = report.late_count - len(lines)
    return lines + [f"... {more} more are late"] * bool(more)


def _aligned(cells: list[str], widths: list[int]) -> str:
    name, *rest = cells
    return "  ".join([name + " " * (widths[0] - _width(name)), *map(str.rjust, rest, widths[1:])])


def format_doubts(doubts: list[str]) -> str:
    return "".join(f"doubt: {printable(doubt)}\n" for doubt in doubts)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    return len(text) + wide - sum(bool(unicodedata.combining(character)) for character in text)
