"""A plan's times, totals, reasons and changes, in a planner's words."""

from __future__ import annotations

import math
from collections.abc import Sequence
from datetime import datetime

from wttga._input.dtypes import LATEST
from wttga._input.problem_data import machine_names
from wttga._result import advice_on_time, has_loose_bound, proof_words, room_to_save, why_no_proof
from wttga.io import _reasons
from wttga.io._cells import Cell
from wttga.io._errors import counted
from wttga.io._instance import source_of
from wttga.io._plan_columns import DURATION_COLUMNS, EARLINESS_COLUMN
from wttga.io._rounding_noise import rounded
from wttga.io._text import printable
from wttga.io._time_units import NAMES
from wttga.io._writing.formats import cell_text
from wttga.io._writing.report import Lane, Report, broken_rule

_MOST_UNUSED = 4  # The notes name them all.
_MOST_JOBS = 12
_ALL = slice(None)
CHANGES = {
    "changed_machine": "changed machine",
    "became_late": "became late",
    "no_longer_late": "no longer late",
    "frozen_moved": "frozen, but ends at another time",
    "added": "added",
}


def shown_cell(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    return f"{cell:.10g}" if isinstance(cell, float) else printable(cell_text(cell))


def shown_time(time: Cell, unit: str | None) -> str:
    """Hours read as 0:20, with seconds only where they would otherwise read as none."""
    if type(time) not in (int, float) or unit is None or not abs(time) < 1e15:
        return shown_cell(time)
    if unit != "h":
        return shown_cell(round(time, 2) or float(f"{time:.2g}"))
    sign, minutes = "-" * (time < 0), round(60 * abs(time))
    if time and not minutes:
        return f"{sign}0:00:{math.ceil(3600 * abs(time)):02d}"
    return f"{sign}{minutes // 60}:{minutes % 60:02d}"


def shown_column(report: Report, name: str, rows: slice = _ALL) -> list[str]:
    is_time = name in (*DURATION_COLUMNS, "start", "finish", "due")
    unit = report.instance.unit if is_time else None
    return [shown_time(cell, unit) for cell in report.schedule[name][rows]]


def _duration(time: float, report: Report) -> str:
    return (
        f"{shown_time(rounded(time), report.instance.unit)} {report.instance.unit or ''}".rstrip()
    )


def _moment(time: float, report: Report, resuming: bool = False) -> str:
    clock = source_of(report.instance).clock
    cell = clock.dates([time], resuming)[0] if clock else rounded(time)
    return shown_time(cell, report.instance.unit)


def short_list(names: Sequence[str], most: int) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def lane_totals(lane: Lane, report: Report) -> str:
    setups = f", setups {_duration(lane.setup_time, report)}" * report.has_constraints
    return (
        f"{counted(len(lane.rows), 'job')}, load {_duration(lane.load, report)}{setups}, "
        f"{lane.late} late, cost {shown_cell(lane.cost)}"
    )


def reason_in_words(report: Report, job: int) -> str:
    if (reason := report.reasons.get(job)) is None:
        return ""
    names, times = short_list(report.named(reason.jobs), 4), reason.times
    machine = machine_names(report.instance)[reason.machine] if report.has_machines else ""
    if reason.kind == _reasons.RELEASE:
        return f"it cannot begin before its release, {_moment(times[0], report, True)}"
    if reason.kind == _reasons.BREAK:
        begin, end = (_moment(min(times[k], 1e15), report, bool(k)) for k in (0, 1))
        until = f"to {end}" if times[1] < LATEST else "on"
        return f"a break stops {machine or 'the machine'} from {begin} {until}"
    if reason.kind == _reasons.FULL:
        which = "its machines are" if len(report.lanes) > 1 else "the machine is"
        return f"{which} full until {_moment(times[0], report)}"
    if reason.kind == _reasons.GAVE_WAY:
        return f"it gave way to {names}" + f" on {machine}" * bool(len(report.lanes) > 1)
    if reason.kind == _reasons.FOLLOWS:
        return f"it must follow {names}"
    return "it would be late even if it ran first"


def late_jobs(report: Report, most: int | None = None) -> list[str]:
    jobs, lines = report.late[:most], []
    for job, name in zip(jobs, report.named(jobs), strict=True):
        late = f"{name} is {_duration(report.tardiness[job].item(), report)} late"
        lines.append(printable(f"{late}: {reason_in_words(report, job)}".removesuffix(": ")))
    return lines


def missed_deadlines(report: Report) -> list[str]:
    lines = []
    for job, name in zip(report.missing, report.named(report.missing), strict=True):
        end, deadlines = report.timetable.completion[job], report.instance.deadline
        is_own = deadlines is not None and end > deadlines[job]
        limit = "its deadline" if is_own else "its machine's last working hours"
        lines.append(f"{name} misses {limit} by {_duration(report.overrun[job].item(), report)}")
    if (error := report.infeasible) is not None:
        conflict = short_list(report.named(error.jobs), _MOST_JOBS)
        lines.append(
            f"no plan meets every deadline, because of {conflict}; move one, or add working time"
            if error.proved
            else "no plan was found that meets every deadline; try a longer --time-limit"
        )
    return list(map(printable, lines))


def grand_totals(reports: list[Report]) -> list[str]:
    cost, late = rounded(sum(r.cost for r in reports)), sum(r.late_count for r in reports)
    jobs = sum(len(report.ids) for report in reports)
    total = f"total cost of all {len(reports)} machines: {cell_text(cost)}"
    return [total, f"late jobs: {late} of {jobs}"]


def totals(report: Report) -> list[str]:
    source, remarks = source_of(report.instance), _remarks_on_cost(report)
    lines = [
        f"total cost: {cell_text(report.cost)}" + (f" ({'; '.join(remarks)})" if remarks else ""),
        f"late jobs: {report.late_count} of {len(report.ids)}",
    ]
    if source.has_earliness:
        early = _duration(report.total(EARLINESS_COLUMN), report)
        lines.append(f"early jobs: {report.early_count}, by {early} in all")
    if report.instance.deadline is not None or report.missing:
        lines.append(f"missed deadlines: {len(report.missing)}")
    if report.has_constraints:
        for label, column in (("setup time", "setup"), ("waiting time", "wait")):
            lines.append(f"{label}: {_duration(report.total(column), report)}")
    lines += _changes(report) if report.changes else _savings(report) if report.result else []
    if report.result and (advice := advice_on_time(report.result, "--time-limit ")):
        lines.append(advice)
    if source.unused:
        lines.append(f"not used: {short_list(source.unused, _MOST_UNUSED)}")
    return list(map(printable, lines))


def _remarks_on_cost(report: Report) -> list[str]:
    result, source = report.result, source_of(report.instance)
    counted_times = "lateness" + " and earliness" * source.has_earliness
    remarks = [f"{counted_times} in {NAMES[source.unit]}"] if source.unit else []
    if report.is_optimal:
        remarks.append(proof_words(source.doubts))
    elif result is not None and not report.missing and report.cheapest is None:
        remarks.append(why_no_proof(result) or "the best found, not proved optimal")
        if (room := room_to_save(result)) and not has_loose_bound(result):
            remarks.append(
                f"no schedule costs less than {_rounded_down(result.lower_bound)}, so {room}"
            )
    if source.stated_optimum is not None:
        remarks.append(f"the file states {cell_text(source.stated_optimum)}")
    return remarks


def _savings(report: Report) -> list[str]:
    lines, baselines = [], report.baselines().items()
    for label, (name, cost) in zip(("the file's order", "EDD"), baselines, strict=True):
        if cost is None:
            fault = broken_rule(report.instance, *report.baseline_orders[name])
            lines.append(f"{label} {': it '.join(fault)}")
            continue
        saved = round(cost - report.cost, 9)
        share = f", {saved / cost:.1%}" if cost else ""
        lines.append(f"saving against {label} ({cell_text(cost)}): {cell_text(saved)}{share}")
    return lines


def _changes(report: Report) -> list[str]:
    changes = report.changes
    moves = f"{len(changes['changed_machine'])} changed machine, " * report.has_machines
    added = f", {len(changes['added'])} added" * bool(changes["added"])
    lines = [f"jobs against the old plan: {moves}{len(changes['became_late'])} became late{added}"]
    for name, words in CHANGES.items():
        if name != "added" and changes.get(name):
            lines.append(f"{words}: {short_list(report.named(changes[name]), _MOST_JOBS)}")
    if report.cheapest is not None:
        cost, count = report.cost_of(report.cheapest), int(report.moves(report.cheapest).sum())
        lines.append(
            f"a steady plan gave up {shown_cell(round(report.cost - cost, 6))}: the cheapest found "
            f"costs {shown_cell(cost)}, and moves {counted(count, 'job')} (--move-cost 0)"
        )
    if (early := changes.get("before_freeze")) and source_of(report.instance).past is None:
        lines.append(
            f"an idle machine begins {counted(len(early), 'other job')} before the freeze ends; "
            "if that time is past, give --now"
        )
    return lines


def changes_by_job(report: Report) -> dict[int, str]:
    found: dict[int, list[str]] = {}
    for name, words in CHANGES.items():
        for job in report.changes.get(name, ()):
            found.setdefault(job, []).append(words)
    return {job: ", ".join(words) for job, words in found.items()}


def _rounded_down(bound: int | float) -> str:
    """A bound is rounded down, so that it stays true."""
    if type(bound) is int or bound <= 0:
        return cell_text(bound)
    last_digit = 10.0 ** (math.floor(math.log10(bound)) - 5)
    return f"{math.floor(bound / last_digit) * last_digit:.12g}"
