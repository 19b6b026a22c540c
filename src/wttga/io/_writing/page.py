"""A plan as one web page that needs nothing else.

Its script reads the jobs from the tables, so users' text only ever passes through `_text`.
"""

from __future__ import annotations

import base64
import hashlib
import html
from collections.abc import Iterator
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from wttga.io._calendar import DAY, to_moment
from wttga.io._cells import as_text
from wttga.io._instance import Clock, source_of
from wttga.io._plan_columns import plan_columns
from wttga.io._text import printable
from wttga.io._writing.report import Lane, Report
from wttga.io._writing.terminal import format_grand_total, lane_totals, shown_cell, totals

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
_OFF_SCALE = 0.04  # Nights and weekends shrink by this, to leave the room to the work.
_UNIX = 719_162 * DAY  # A browser's clock is 0 at this moment.

Floats = NDArray[np.float64]


def _text(cell: object) -> str:
    return html.escape(printable(shown_cell(cell)))


class _Axis:
    """An axis shows moments where the plan has dates, and else its own times.

    Hours off are short.
    """

    def __init__(self, first: float, last: float, clock: Clock | None) -> None:
        self.breaks = np.empty((0, 2))
        if clock is not None and last - first < _MOST_SHADED_DAYS * DAY:
            self.breaks = clock.calendar.hours_off(first, last)
        self.knots = np.concatenate([[first], self.breaks.ravel(), [max(last, first + 1e-6)]])
        widths = np.diff(self.knots)
        widths[1::2] *= _OFF_SCALE
        self.percents = np.concatenate([[0], widths.cumsum()]) * 99.5 / (widths.sum() or 1)

    def style(self, span: Floats) -> str:
        left, right = np.interp(span, self.knots, self.percents)
        return f"left:{left:.5f}%;width:{max(right - left, 0):.5f}%"


def _spans(report: Report) -> Floats:
    """For each row: where its setup begins and ends, and where its work does."""
    setup, start, finish = (column[report.sequence].astype(float) for column in report.timetable)
    columns = [start - setup, start, start, finish]
    if (clock := source_of(report.instance).clock) is not None:
        dates = (clock.dates(times, resuming=k % 2 == 0) for k, times in enumerate(columns))
        columns = [np.array(list(map(to_moment, own))) for own in dates]
    return np.stack(columns, axis=1)


def to_html(reports: list[Report], doubts: list[str]) -> str:
    """Several reports are the machines of one file, and share its clock."""
    source, spans = source_of(reports[0].instance), list(map(_spans, reports))
    first = to_moment(source.clock.start) if source.clock else float(reports[0].instance.start)
    last = max(float(own.max()) for own in spans)
    axis = _Axis(first, last, source.clock)
    families = dict.fromkeys(as_text(f) for r in reports for f in r.instance.family or ())
    colours = {family: _colour(number) for number, family in enumerate(families)}
    if all(family.lower() in _PAINTS for family in families):
        colours = {family: _PAINTS[family.lower()] for family in families}
    lanes = [(r, lane, own) for r, own in zip(reports, spans, strict=True) for lane in r.lanes]
    lines = totals(reports[0]) if len(reports) == 1 else format_grand_total(reports).splitlines()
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
{"".join(f'<div class="lane">{"".join(_bars(*lane, axis, colours))}</div>' for lane in lanes)}
{"".join(f'<i class="off" style="{axis.style(span)}"></i>' for span in axis.breaks)}
</div></div></div>
<div id="legend">{"".join(_legend(colours, reports[0]))}</div><dl id="details" hidden></dl>
{"".join(_list(report, lane) for report, lane, _ in lanes)}
<script>{script}</script></body></html>
"""


def _colour(number: int) -> str:
    return _COLOURS[number] if number < len(_COLOURS) else f"hsl({30 + number * 137 % 300} 55% 76%)"


def _name(lane: Lane) -> str:
    return _text(lane.name or "Machine")


def _bars(
    report: Report, lane: Lane, spans: Floats, axis: _Axis, colours: dict[str, str]
) -> Iterator[str]:
    families, schedule = report.instance.family, report.schedule
    for row in lane.rows:
        if schedule["setup"][row]:
            yield f'<i class="setup" style="{axis.style(spans[row, :2])}"></i>'
        colour = colours[as_text(families[report.sequence[row]])] if families else _COLOURS[0]
        yield (
            f'<div class="job{" late" * bool(schedule["tardiness"][row])}" '
            f'style="{axis.style(spans[row, 2:])};background:{colour}">'
            f"{_text(report.ids[row])}</div>"
        )


def _legend(colours: dict[str, str], report: Report) -> Iterator[str]:
    for family, colour in colours.items() if len(colours) <= _MOST_FAMILIES else ():
        yield f'<span><i style="background:{colour}"></i>{_text(family)}</span>'
    yield '<span><i class="late"></i>late</span>'
    yield '<span><i class="setup"></i>setup</span>' * report.has_constraints
    yield '<span><i class="off"></i>hours off</span>' * bool(source_of(report.instance).clock)


def _list(report: Report, lane: Lane) -> str:
    """List the id and the times first, and then the user's own columns."""
    table, ids = report.table, report.ids
    own = list(table.items())[: -len(plan_columns(list(table)))]
    names = "start", "finish", "tardiness", *("setup",) * report.has_constraints
    columns = [("job", ids), *((name, report.schedule[name]) for name in names)]
    columns += [(name, cells) for name, cells in own if cells != ids]
    rows = (
        ('<tr class="late">' if report.schedule["tardiness"][row] else "<tr>")
        + "".join(
            f"<td>{_text(cells[row] if cells[row] != np.inf else '')}" for _, cells in columns
        )
        for row in lane.rows
    )
    header = "".join(f"<th>{_text(name)}" for name, _ in columns)
    return (
        f"<section><h2>{_name(lane)}</h2><p>{_text(lane_totals(lane, report))}</p>"
        f"<div><table><thead><tr>{header}<tbody>{''.join(rows)}</table></div></section>\n"
    )
