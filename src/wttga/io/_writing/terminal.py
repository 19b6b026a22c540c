"""A schedule as a table for people."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from datetime import datetime

from wttga._result import advice_on_time, has_loose_bound, proof_words, room_to_save, why_no_proof
from wttga.io._cells import Cell
from wttga.io._errors import counted
from wttga.io._instance import source_of
from wttga.io._plan_columns import CONSTRAINT_COLUMNS
from wttga.io._rounding_noise import rounded
from wttga.io._text import printable
from wttga.io._time_units import NAMES
from wttga.io._writing.formats import cell_text
from wttga.io._writing.report import Lane, Report, broken_rule

_HEAD, _TAIL = 30, 10  # A shortened table keeps so many rows.
_MOST_UNUSED = 4  # The notes name them all.


def format_table(report: Report, shorten: bool) -> str:
    names = [
        *CONSTRAINT_COLUMNS * report.has_constraints,
        "start",
        "finish",
        "due",
        "tardiness",
        "cost",
    ]
    rows = list(zip(report.ids, *(report.schedule[name] for name in names), strict=True))
    head, tail = (max(count // len(report.lanes), 2) for count in (_HEAD, _TAIL))
    # Each item is a row's cells, or a line as it stands.
    texts: list[list[str] | str] = [["job", *names]]
    for lane in report.lanes:
        if report.has_machines:
            texts += ["", f"{printable(lane.name)}: {lane_totals(lane, report)}"]
        own = rows[lane.rows.start : lane.rows.stop]
        left_out = len(own) - head - tail if shorten and len(own) > head + tail + 5 else 0
        shown: list[list[str] | str] = [
            [*map(shown_cell, row)] for row in (own[:head] + own[-tail:] if left_out else own)
        ]
        if left_out:
            shown.insert(head, f"... {left_out} more jobs; see them all with -o FILE or a pipe")
        texts += shown
    cells = [row for row in texts if isinstance(row, list)]
    widths = [min(max(map(_width, column)), 60) for column in zip(*cells, strict=True)]
    lines = [row if isinstance(row, str) else _aligned(row, widths) for row in texts]
    return "\n".join([*lines, "", *totals(report)]) + "\n"


def _aligned(cells: list[str], widths: list[int]) -> str:
    name, *rest = cells
    return "  ".join([name + " " * (widths[0] - _width(name)), *map(str.rjust, rest, widths[1:])])


def lane_totals(lane: Lane, report: Report) -> str:
    unit = f" {report.instance.unit}" if report.instance.unit else ""
    setups = f", setups {shown_cell(lane.setup_time)}{unit}" * report.has_constraints
    return (
        f"{counted(len(lane.rows), 'job')}, load {shown_cell(lane.load)}{unit}{setups}, "
        f"{lane.late} late, cost {shown_cell(lane.cost)}"
    )


def format_grand_total(reports: list[Report]) -> str:
    cost, late = rounded(sum(r.cost for r in reports)), sum(r.late_count for r in reports)
    jobs = sum(len(report.ids) for report in reports)
    total = f"total cost of all {len(reports)} machines: {cell_text(cost)}"
    return f"{total}\nlate jobs: {late} of {jobs}\n"


def format_doubts(doubts: list[str]) -> str:
    return "".join(f"doubt: {printable(doubt)}\n" for doubt in doubts)


def totals(report: Report) -> list[str]:
    result, source = report.result, source_of(report.instance)
    remarks = [f"lateness in {NAMES[source.unit]}"] if source.unit else []
    if report.is_optimal:
        remarks.append(proof_words(source.doubts))
    elif result is not None:
        remarks.append(why_no_proof(result) or "the best found, not proved optimal")
        if room := room_to_save(result):
            least = f"no schedule costs less than {_rounded_down(result.lower_bound)}"
            remarks.append(room if has_loose_bound(result) else f"{least}, so {room}")
    if source.stated_optimum is not None:
        remarks.append(f"the file states {cell_text(source.stated_optimum)}")
    lines = [
        f"total cost: {cell_text(report.cost)}" + (f" ({'; '.join(remarks)})" if remarks else ""),
        f"late jobs: {report.late_count} of {len(report.ids)}",
    ]
    if report.has_constraints:
        for label, column in (("setup time", "setup"), ("waiting time", "wait")):
            lines.append(
                f"{label}: {shown_cell(report.total(column))} {source.unit or ''}".rstrip()
            )
    if result is not None:
        baselines = report.baselines().items()
        for label, (name, cost) in zip(("the file's order", "EDD"), baselines, strict=True):
            if cost is None:
                fault = broken_rule(report.instance, *report.baseline_orders[name])
                lines.append(printable(f"{label} {': it '.join(fault)}"))
                continue
            saved = round(cost - report.cost, 9)
            share = f", {saved / cost:.1%}" if cost else ""
            lines.append(f"saving against {label} ({cell_text(cost)}): {cell_text(saved)}{share}")
        if advice := advice_on_time(result, "--time-limit "):
            lines.append(advice)
    if changes := report.changes():
        moved = f"{changes['changed_machine']} changed machine, " * report.has_machines
        added = f", {changes['added']} added" * bool(changes["added"])
        lines.append(
            f"jobs against the old plan: {moved}{changes['became_late']} became late{added}"
        )
    if source.unused:
        lines.append(printable(f"not used: {short_list(source.unused)}"))
    if early := changes.get("before_freeze"):
        lines.append(
            f"an idle machine begins {counted(early, 'other job')} before the freeze ends; if that "
            "time is past, give a release date"
        )
    return lines


def short_list(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_UNUSED]) + f" and {len(names) - _MOST_UNUSED} more" * (
        len(names) > _MOST_UNUSED
    )


def _rounded_down(bound: int | float) -> str:
    """Down, to stay true."""
    if type(bound) is int or bound <= 0:
        return cell_text(bound)
    last_digit = 10.0 ** (math.floor(math.log10(bound)) - 5)
    return f"{math.floor(bound / last_digit) * last_digit:.12g}"


def shown_cell(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    return f"{cell:.10g}" if isinstance(cell, float) else printable(cell_text(cell))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    return len(text) + wide - sum(bool(unicodedata.combining(character)) for character in text)
