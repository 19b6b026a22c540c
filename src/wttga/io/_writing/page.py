"""A plan as one web page that needs nothing else.

Its script reads the jobs from the tables, so users' text only ever passes through `_text`.
"""

from __future__ import annotations

import base64
import hashlib
import html
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.breaks import merged, shared_by_all
from wttga._input.problem_data import jobs_of
from wttga.io._calendar import DAY, to_moment
from wttga.io._cells import Cell, as_text
from wttga.io._instance import source_of
from wttga.io._plan import in_order
from wttga.io._plan_columns import EARLINESS_COLUMN, SLACK_COLUMN
from wttga.io._text import printable
from wttga.io._writing import wording
from wttga.io._writing.chart import job_spans
from wttga.io._writing.report import Lane, Report

# Light enough for black text, and with no red, which marks lateness.
_COLOURS = "#8ecae6 #ffd166 #95d5b2 #cdb4db #f4b393 #b8c0ff #d4e09b #f7c5dd #7fd8d8 #d6c7a8".split()  # noqa: SIM905
_PAINTS = {  # These are for families that are colours.
    "white": "#fffdf2",
    "grey": "#d0d0d0",
    "gray": "#d0d0d0",
    "black": "#9a9a9a",
    "red": "#f6a6a0",
    "orange": "#ffbf80",
    "yellow": "#ffe97f",
    "brown": "#cfae8e",
    "green": "#95d5b2",
    "blue": "#8ecae6",
    "purple": "#cdb4db",
    "pink": "#f7c5dd",
}
_MOST_FAMILIES = 24  # The legend shows so many at most.
_MOST_SHADED_DAYS = 1000
_MOST_BREAKS = 3000  # So many of one machine are shaded.
_MOST_LATE = 200  # The list on top has so many of each plan, and the tables have all.
_OFF_SCALE = 0.04  # Nights and weekends shrink by this, to leave the room to the work.
_UNIX = 719_162 * DAY  # A browser's clock is 0 at this moment.

Floats = NDArray[np.float64]


def _text(cell: object) -> str:
    return html.escape(printable(wording.shown_cell(cell)))


class _Axis:
    """An axis shows moments where the plan has dates, and else its own times.

    The `breaks`, in which no machine works, are drawn short.
    """

    def __init__(self, first: float, last: float, breaks: Floats) -> None:
        self.breaks = breaks
        self.knots = np.concatenate([[first], self.breaks.ravel(), [max(last, first + 1e-6)]])
        widths = np.diff(self.knots)
        widths[1::2] *= _OFF_SCALE
        self.percents = np.concatenate([[0], widths.cumsum()]) * 99.5 / (widths.sum() or 1)

    def style(self, span: Floats) -> str:
        left, right = np.interp(span, self.knots, self.percents)
        return f"left:{left:.5f}%;width:{max(right - left, 0):.5f}%"


def _on_axis(report: Report, times: Any, resuming: bool) -> Floats:
    if (clock := source_of(report.instance).clock) is None:
        return np.asarray(times, float)
    return np.array(list(map(to_moment, clock.dates(times, resuming))), float)


def _spans(report: Report) -> Floats:
    """For each row: where its setup begins and ends, and where its work does."""
    spans = job_spans(report.instance, report.timetable, report.plan.machine)[:, report.sequence]
    return np.stack([_on_axis(report, times, k % 2 == 0) for k, times in enumerate(spans)], axis=1)


def _breaks(report: Report, machine: int, first: float, last: float) -> Floats:
    """Return the machine's breaks and the calendar's hours off, as far as they are in sight."""
    clock, parts = source_of(report.instance).clock, [np.zeros((0, 2))]
    if clock is not None and last - first >= _MOST_SHADED_DAYS * DAY:
        return parts[0]
    if clock is not None:
        parts.append(clock.calendar.hours_off(first, last))
    if (own := jobs_of(report.instance).machines.breaks[machine]) is not None:
        end = clock.times([last])[0] if clock else last
        pairs = own.with_closing().astype(float)
        pairs = pairs[pairs[:, 0] < end][:_MOST_BREAKS].clip(max=end + 1)
        parts.append(np.stack([_on_axis(report, pairs[:, k], bool(k)) for k in (0, 1)], axis=1))
    joined = merged([np.concatenate(parts).clip(first, last)], first)
    return parts[0] if joined is None else joined.pairs.astype(float)


def _lines(report: Report) -> dict[str, float]:
    """Return where the lines of now and of the freeze stand."""
    source = source_of(report.instance)
    times = {"now": source.past.now if source.past else None}
    times["freeze"] = source.old_plan.frozen_until if source.old_plan else None
    known = {name: time for name, time in times.items() if time is not None}
    return dict(zip(known, _on_axis(report, [*known.values()], False).tolist(), strict=True))


def to_html(reports: list[Report], doubts: list[str]) -> str:
    """Several reports are the machines of one file, and share its clock."""
    source, spans, marks = (
        source_of(reports[0].instance),
        list(map(_spans, reports)),
        _lines(reports[0]),
    )
    first = marks.get(
        "now", to_moment(source.clock.start) if source.clock else reports[0].instance.start
    )
    last = max(float(own.max(initial=first + 1e-6)) for own in spans)
    breaks = [_breaks(r, k, first, last) for r in reports for k in range(len(r.lanes))]
    axis = _Axis(first, last, shared_by_all(breaks))
    families = dict.fromkeys(as_text(f) for r in reports for f in r.instance.family or ())
    colours = {family: _colour(number) for number, family in enumerate(families)}
    if all(family.lower() in _PAINTS for family in families):
        colours = {family: _PAINTS[family.lower()] for family in families}
    lanes = [(r, lane, own) for r, own in zip(reports, spans, strict=True) for lane in r.lanes]
    lines = wording.totals(reports[0]) if len(reports) == 1 else wording.grand_totals(reports)
    bars = (
        "".join([*_bars(*lane, axis, colours), *_own_breaks(own, axis)])
        for lane, own in zip(lanes, breaks, strict=True)
    )
    style, script = (
        (files(__package__) / f"page.{kind}").read_text("utf-8") for kind in ("css", "js")
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    title = _text(
        reports[0].title.removesuffix(f":{source.name}").replace("\\", "/").split("/")[-1]
    )
    shift = _UNIX if source.clock else 0
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Plan for {title}</title><style>{style}</style></head><body>
<h1>Plan for {title}</h1>
<ul id="totals">{"".join(f"<li>{_text(line)}</li>" for line in lines)}</ul>
{"".join(f'<p class="doubt"><b>Doubt:</b> {_text(doubt)}</p>' for doubt in doubts)}
{"".join(_late_jobs(reports))}
<div id="tools">
<input id="search" type="search" placeholder="Search" aria-label="Search">
<button id="out" aria-label="Zoom out">&minus;</button>
<button id="in" aria-label="Zoom in">+</button>
<button id="fit">Fit</button><output id="found"></output></div>
<div id="chart">
<div id="names">{"".join(f"<div>{_name(lane)}</div>" for _, lane, _ in lanes)}</div>
<div id="view">
<div id="sheet" data-knots="{(axis.knots - shift).tolist()}"
 data-percents="{axis.percents.round(6).tolist()}" data-dated="{bool(source.clock):d}">
<div id="ticks"></div>
{"".join(f'<div class="lane">{own}</div>' for own in bars)}
{"".join(f'<i class="off" style="{axis.style(span)}"></i>' for span in axis.breaks)}
{"".join(_drawn_lines(marks, axis))}
</div></div></div>
<div id="legend">{"".join(_legend(colours, reports[0]))}</div><dl id="details" hidden></dl>
{"".join(_list(report, lane) for report, lane, _ in lanes)}
<script>{script}</script></body></html>
"""


def _late_jobs(reports: list[Report]) -> Iterator[str]:
    for line in [line for report in reports for line in wording.missed_deadlines(report)]:
        yield f'<p class="missed">{_text(line)}</p>'
    late = [line for report in reports for line in wording.late_jobs(report, _MOST_LATE)]
    if items := "".join(f"<li>{_text(line)}</li>" for line in late):
        yield f'<ul id="late" aria-label="Late jobs">{items}</ul>'


def _drawn_lines(places: dict[str, float], axis: _Axis) -> Iterator[str]:
    for name, place in places.items():
        if axis.knots[0] <= place <= axis.knots[-1]:
            yield f'<b class="line {name}" style="{axis.style(np.full(2, place))}">{name}</b>'


def _own_breaks(breaks: Floats, axis: _Axis) -> Iterator[str]:
    """A break that all machines share is shaded across the whole chart already."""
    common = set(map(tuple, axis.breaks.tolist()))
    for span in [span for span in breaks if tuple(span.tolist()) not in common]:
        yield f'<i class="off" style="{axis.style(span)}"></i>'


def _colour(number: int) -> str:
    return _COLOURS[number] if number < len(_COLOURS) else f"hsl({30 + number * 137 % 300} 55% 76%)"


def _name(lane: Lane) -> str:
    return _text(lane.name or "Machine")


def _bars(
    report: Report, lane: Lane, spans: Floats, axis: _Axis, colours: dict[str, str]
) -> Iterator[str]:
    families, schedule = report.instance.family, report.schedule
    changed, waits = wording.changes_by_job(report), source_of(report.instance).has_earliness
    for row in lane.rows:
        if waits and schedule["wait"][row]:
            free = spans[row - 1, 3] if row > lane.rows.start else axis.knots[0]
            yield f'<i class="wait" style="{axis.style(np.array([free, spans[row, 0]]))}"></i>'
        if schedule["setup"][row]:
            yield f'<i class="setup" style="{axis.style(spans[row, :2])}"></i>'
        colour = colours[as_text(families[report.sequence[row]])] if families else _COLOURS[0]
        yield (
            f'<div class="job{" late" * bool(schedule["tardiness"][row])}'
            f"{' early' * bool(schedule[EARLINESS_COLUMN][row])}"
            f'{" changed" * (report.sequence[row] in changed)}" '
            f'style="{axis.style(spans[row, 2:])};background:{colour}">'
            f"{_text(report.ids[row])}</div>"
        )


def _legend(colours: dict[str, str], report: Report) -> Iterator[str]:
    for family, colour in colours.items() if len(colours) <= _MOST_FAMILIES else ():
        yield f'<span><i style="background:{colour}"></i>{_text(family)}</span>'
    yield '<span><i class="late"></i>late</span>'
    if source_of(report.instance).has_earliness:
        yield '<span><i class="early"></i>early</span><span><i class="wait"></i>waiting</span>'
    yield '<span><i class="changed"></i>changed</span>' * bool(report.changes)
    yield '<span><i class="setup"></i>setup</span>' * report.has_constraints
    yield '<span><i class="off"></i>hours off</span>' * bool(
        source_of(report.instance).clock or any(jobs_of(report.instance).machines.breaks)
    )


def _list(report: Report, lane: Lane) -> str:
    """List the id and the times first, then the remarks, and then the user's own columns."""
    rows_of_lane = slice(lane.rows.start, lane.rows.stop)
    jobs, ids = report.sequence[rows_of_lane], report.ids[rows_of_lane]
    names = "start", "finish", "tardiness", SLACK_COLUMN, *("setup",) * report.has_constraints
    if source_of(report.instance).has_earliness:
        names = *names[:3], EARLINESS_COLUMN, "wait", *names[4:]
    columns: list[tuple[str, list[Cell]]] = [("job", ids)]
    columns += [(name, wording.shown_column(report, name, rows_of_lane)) for name in names]
    changes = wording.changes_by_job(report)
    remarks = {
        "why late": [wording.reason_in_words(report, job) for job in jobs.tolist()],
        "change": [changes.get(job, "") for job in jobs.tolist()],
    }
    own = [(name, in_order(cells, jobs)) for name, cells in source_of(report.instance).columns]
    for name, cells in (*remarks.items(), *own):
        if cells != ids and any(cell != "" for cell in cells):
            columns.append((name, cells))
    rows = (
        ('<tr class="late">' if report.tardiness[job] else "<tr>")
        + "".join(
            f"<td>{_text(cells[row] if cells[row] != np.inf else '')}" for _, cells in columns
        )
        for row, job in enumerate(jobs.tolist())
    )
    header = "".join(f"<th>{_text(name)}" for name, _ in columns)
    return (
        f"<section><h2>{_name(lane)}</h2><p>{_text(wording.lane_totals(lane, report))}</p>"
        f"<div><table><thead><tr>{header}<tbody>{''.join(rows)}</table></div></section>\n"
    )
