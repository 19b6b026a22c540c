"""A schedule as a Gantt chart."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import UTC
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.dtypes import NEVER
from wttga._input.problem_data import jobs_of, machine_names
from wttga._input.solutions import Timetable, timetable
from wttga._problem import Problem
from wttga._support.extras import require
from wttga.io._calendar import DAY, to_moment
from wttga.io._instance import Clock, Instance, source_of
from wttga.io._plan import Plan
from wttga.io._rounding_noise import (
    clean_beginning,
    clean_cost,
    clean_earliness,
    clean_tardiness,
    clean_timetable,
)
from wttga.io._text import printable
from wttga.io._time_units import NAMES
from wttga.io._writing.fonts import font_families

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ON_TIME, LATE, DUE = "#0072B2", "#D55E00", "#222222"  # The colour-blind can tell these apart too.
_SETUP, _RELEASE, _DEADLINE, _OFF = "#F0C000", "#009E73", "#CC79A7", "#E6E6E6"
_EARLY, _WAIT = "#56B4E9", "#777777"
_MOST_LABELS = 60
_DENSE = 5000  # More jobs would make a vector file huge.
_MOST_SHADED_DAYS = 1000
_LEGEND: dict[str, Any] = {"ncols": 7, "frameon": False, "borderpad": 0, "columnspacing": 1.2}

Floats = NDArray[np.float64]
Jobs = NDArray[np.int64]


def load_matplotlib(purpose: str) -> None:
    require("matplotlib", "plot", purpose)


def figure_size(n: int, machines: int = 1) -> tuple[float, float]:
    if machines > 1:
        return 11, min(1.6 + 0.6 * machines, 12)
    return 9, min(2 + 0.22 * n, 10) if n <= _MOST_LABELS else 7


def draw_plans(plans: Sequence[tuple[Instance, Plan]]) -> Figure:
    """Draw one chart, with a panel for each machine on one axis of time."""
    from matplotlib.figure import Figure

    sizes = [figure_size(len(one), jobs_of(one).machine_count) for one, _ in plans]
    heights = [height for _, height in sizes]
    if len(plans) > 1:
        heights = [min(height - 1, 5, 200 / len(plans)) for height in heights]
    figure = Figure((sizes[0][0], sum(heights) + 0.6 * (len(plans) > 1)), layout="constrained")
    axes = figure.subplots(len(plans), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    if len(plans) == 1:
        draw_schedule(plans[0][0], plans[0][1].sequence, plans[0][1].machine, axes[0], None)
        return figure
    costs = [
        _draw_jobs(one, plan.sequence, ax, None)
        for (one, plan), ax in zip(plans, axes, strict=True)
    ]
    for (instance, _), ax in zip(plans, axes, strict=True):
        _shade_hours_off(instance, ax)
        _shade_breaks(instance, ax)
        title = f"{_short(printable(instance.name))}: {ax.get_title()}"
        ax.set_title(title, parse_math=False, fontsize=10, fontfamily=font_families([title]))
        ax.label_outer()
    figure.suptitle(f"{_name_of_cost([one for one, _ in plans])} {sum(costs):.12g}")
    handles: dict[str, Any] = {}
    for ax in axes:
        handles |= dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    figure.legend(list(handles.values()), list(handles), loc="outside lower center", **_LEGEND)
    return figure


def draw_schedule(
    problem: Problem, sequence: Jobs, machine: Jobs, ax: Axes, labels: Sequence[object] | None
) -> Axes:
    if jobs_of(problem).machine_count > 1:
        _draw_lanes(problem, sequence, machine, ax, labels)
    else:
        _draw_jobs(problem, sequence, ax, labels)
    _shade_hours_off(problem, ax)
    _shade_breaks(problem, ax)
    ax.set_title(ax.get_title().replace("cost", _name_of_cost([problem]), 1), pad=26)
    scale = 6 / _marker_size(len(sequence))
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), markerscale=scale, **_LEGEND)
    return ax


def _draw_jobs(
    problem: Problem, sequence: NDArray[np.int64], ax: Axes, labels: Sequence[object] | None
) -> int | float:
    """Draw a row for each job, and return the cost."""
    n, jobs = len(sequence), jobs_of(problem)
    times = clean_timetable(problem, sequence, np.zeros(n, np.int64))
    spans = job_spans(problem, times, np.zeros(n, np.int64))[:, sequence]
    finish = spans[3]
    is_late, rows = clean_tardiness(problem, times.completion)[sequence] > 0, np.arange(n)
    # Due dates far outside the schedule are drawn at the edge.
    span = float(finish.max(initial=jobs.start) - jobs.start) or 1
    due = problem.d[sequence].astype(float)
    has_due = due < NEVER
    due = due.clip(jobs.start - 0.25 * span, jobs.start + 1.25 * span)
    place = _time_axis(problem, ax)
    ends, due = place(finish, False), place(due, False)

    is_early = clean_earliness(problem, times.completion)[sequence] > 0
    _draw_work(ax, place, rows, spans, is_late, is_early)
    _draw_waits(problem, ax, place, rows, np.append(jobs.start, finish)[:-1], spans[0])
    if is_early.any():
        ax.hlines(
            rows[is_early], ends[is_early], due[is_early], _EARLY, label="earliness",
            rasterized=n > _DENSE, linewidth=1 if n <= 150 else 0.3, zorder=1,
        )  # fmt: skip
    ax.hlines(
        rows[is_late], due[is_late], ends[is_late], LATE, label="lateness", rasterized=n > _DENSE,
        linewidth=1 if n <= 150 else 0.3, alpha=0.6 if n <= 150 else 0.35, zorder=1,
    )  # fmt: skip
    _draw_marks(ax, due, has_due, "D", DUE, "due")
    if jobs.side.release is not None:
        release = jobs.side.release[sequence].astype(float)
        _draw_marks(ax, place(release, True), release > jobs.start, ">", _RELEASE, "release")
    if jobs.side.deadline is not None:
        deadline = jobs.side.deadline[sequence].astype(float)
        is_near = deadline <= jobs.start + 1.25 * span
        _draw_marks(ax, place(deadline * is_near, False), is_near, "X", _DEADLINE, "deadline")

    if n <= _MOST_LABELS:
        texts = _job_texts(problem, labels, sequence)
        font: dict[str, Any] = {"size": 10 if n <= 40 else 7, "family": font_families(texts)}
        ax.set_yticks(rows, texts, parse_math=False, usetex=False, **font)
    ax.autoscale_view()
    ax.set_ylim(max(n, 1) - 0.3 + n / 100, -0.7 - n / 100)
    ax.set_ylabel("job" if n <= _MOST_LABELS else "position in the sequence")
    return _finish_axes(problem, sequence, None, ax)


def _draw_lanes(
    problem: Problem, sequence: Jobs, machine: Jobs, ax: Axes, labels: Sequence[object] | None
) -> None:
    """Draw a row for each machine."""
    times, names = clean_timetable(problem, sequence, machine), machine_names(problem)
    spans = job_spans(problem, times, machine)
    start, finish = spans[2:]
    is_late, place = clean_tardiness(problem, times.completion) > 0, _time_axis(problem, ax)
    is_early = clean_earliness(problem, times.completion) > 0
    _draw_work(ax, place, machine, spans, is_late, is_early, are_adjacent=True)
    order = sequence[np.argsort(machine[sequence], kind="stable")]
    is_first, starts = np.diff(machine[order], prepend=-1) > 0, jobs_of(problem).machines.starts
    free = np.where(is_first, np.take(starts, machine[order]), np.roll(finish[order], 1))
    _draw_waits(problem, ax, place, machine[order], free, spans[0, order])
    ax.autoscale_view()
    begins, ends = place(start, True), place(finish, False)
    room = (ends - begins) / np.ptp(ax.get_xlim())
    wide = np.flatnonzero(room > 0.014)
    texts = _job_texts(problem, labels, wide)
    style: dict[str, Any] = {"parse_math": False, "usetex": False, "family": font_families(texts)}
    for job, text in zip(wide, texts, strict=True):
        is_flat = room[job] > 0.01 * len(text) + 0.004
        ax.text(
            (begins[job] + ends[job]) / 2, machine[job], text if is_flat else text[:8], size=8,
            color="white", ha="center", va="center", rotation=0 if is_flat else 90, **style,
        )  # fmt: skip
    if len(names) <= _MOST_LABELS:
        texts = [_short(printable(name)) for name in names]
        style["family"] = font_families(texts)
        ax.set_yticks(range(len(names)), texts, **style)
    ax.set_ylim(len(names) - 0.4, -0.6)
    _finish_axes(problem, sequence, machine, ax)


def _job_texts(problem: Problem, labels: Sequence[object] | None, jobs: Jobs) -> list[str]:
    ids = problem.ids if isinstance(problem, Instance) else range(len(problem))
    names = list(ids if labels is None else labels)
    return [_short(printable(str(names[job]))) for job in jobs]


def job_spans(problem: Problem, times: Timetable, machine: Jobs) -> Floats:
    """Return when each job's setup begins and ends, and when the job does."""
    machines = jobs_of(problem).machines
    worked = machines.working_time(times.start, machine)
    setup = clean_beginning(problem, worked - times.setup, machine)
    set_up = np.where(times.setup > 0, machines.clock_time(worked, machine), setup)
    return np.array([setup, set_up, times.start, times.completion], float)


def _finish_axes(problem: Problem, sequence: Jobs, machine: Jobs | None, ax: Axes) -> int | float:
    """Return the cost."""
    completion = timetable(jobs_of(problem), sequence, machine).completion
    cost, late = clean_cost(problem, sequence, machine), clean_tardiness(problem, completion) > 0
    ax.set_title(f"cost {cost:.12g}: {late.sum()} of {len(problem)} jobs late")
    ax.grid(axis="x", color="#DDDDDD")
    ax.set_axisbelow(True)
    return cost


def _draw_work(
    ax: Axes,
    place: Callable[[Floats, bool], Floats],
    rows: Jobs,
    spans: Floats,
    is_late: NDArray[np.bool_],
    is_early: NDArray[np.bool_],
    are_adjacent: bool = False,
) -> None:
    """Draw the bars of jobs and setups."""
    from matplotlib.collections import PolyCollection

    setup, set_up, start, finish = spans
    n, begins = len(rows), place(start, True)
    ends = np.maximum(place(finish, False), begins)
    kinds = [("on time", ON_TIME, begins, ends, ~(is_late | is_early))]
    kinds += [("early", _EARLY, begins, ends, is_early)] * bool(is_early.any())
    kinds += [("late", LATE, begins, ends, is_late)]
    if (has_setup := setup < set_up).any():
        kinds.append(("setup", _SETUP, place(setup, True), place(set_up, False), has_setup))
    for name, colour, lefts, rights, chosen in kinds:
        xs = np.stack([lefts, rights, rights, lefts], axis=1)[chosen]
        ys = rows[chosen, None] + np.array([-0.35, -0.35, 0.35, 0.35])
        bars = PolyCollection(list(np.stack([xs, ys], axis=2)), color=colour, label=name)
        if are_adjacent:
            bars.set(edgecolor="white", linewidth=0.5 if n <= 600 else 0)
        else:  # An outline keeps the smallest bars in sight.
            bars.set(linewidth=0.4 if n <= 150 else 2)
        bars.set(zorder=1.9 if name == "setup" else 2, rasterized=n > _DENSE)
        ax.add_collection(bars)


def _draw_waits(
    problem: Problem, ax: Axes, place: Callable[[Floats, bool], Floats], rows: Jobs, free: Floats,
    begins: Floats,
) -> None:  # fmt: skip
    """Only a plan with earliness waits on purpose."""
    waits = begins - free > 1e-9 * np.abs(begins)
    if problem.earliness_weight is not None and waits.any():
        ax.hlines(
            rows[waits], place(free[waits], False), place(begins[waits], True), _WAIT, ":",
            label="waiting", rasterized=len(rows) > _DENSE, zorder=1,
        )  # fmt: skip


def _draw_marks(
    ax: Axes, times: Floats, chosen: NDArray[np.bool_], marker: str, colour: str, name: str
) -> None:
    n = len(chosen)
    ax.plot(
        times[chosen], np.flatnonzero(chosen), marker, markersize=_marker_size(n),
        markeredgewidth=0, color=colour, label=name, rasterized=n > _DENSE, zorder=3,
    )  # fmt: skip


def _marker_size(n: int) -> float:
    return float(np.clip(40 / max(n, 1) ** 0.5, 1.2, 6))


def _clock_of(problem: Problem) -> Clock | None:
    return source_of(problem).clock if isinstance(problem, Instance) else None


def _time_axis(problem: Problem, ax: Axes) -> Callable[[Floats, bool], Floats]:
    """Label the axis. Return what puts times on it: after a break if they begin something."""
    clock = _clock_of(problem)
    if clock is None:
        unit = problem.unit if isinstance(problem, Instance) else None
        ax.set_xlabel(f"time ({NAMES[unit]})" if unit else "time")
        return lambda times, _: times
    from matplotlib import dates

    # Matplotlib takes wall-clock times for UTC, so it must show them in UTC, whatever its settings.
    locator = dates.AutoDateLocator(UTC)  # type: ignore[no-untyped-call]
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, UTC))  # type: ignore[no-untyped-call]
    return lambda times, begins: dates.date2num(clock.dates(times, begins))  # type: ignore[no-untyped-call]


def _shade_hours_off(problem: Problem, ax: Axes) -> None:
    """Over the bars, as a job that runs across a break does no work in it."""
    if (clock := _clock_of(problem)) is None:
        return
    from matplotlib import dates

    origin = to_moment(clock.start) - DAY * dates.date2num(clock.start)  # type: ignore[no-untyped-call]
    left, right = ax.get_xlim()
    if not right - left < _MOST_SHADED_DAYS:
        return
    first, last = (max(origin + DAY * edge, 0) for edge in (left, right))
    breaks = (clock.calendar.hours_off(first, last) - origin) / DAY
    if len(breaks):
        spans = [(begin, end - begin) for begin, end in breaks]
        depth = 2.5 if len(breaks) <= 60 else 0  # Many thin stripes would wash the bars out.
        style: dict[str, Any] = {
            "alpha": 0.8,
            "linewidth": 0,
            "zorder": depth,
            "label": "hours off",
        }
        ax.broken_barh(spans, (0, 1), transform=ax.get_xaxis_transform(), color=_OFF, **style)
        ax.set_xlim(left, right)


def _shade_breaks(problem: Problem, ax: Axes) -> None:
    """Shade each machine's breaks over its bars, or the whole height for a single machine."""
    jobs = jobs_of(problem)
    if not any(jobs.machines.breaks):
        return
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    place, label = _time_axis(problem, ax), "break"
    horizon = jobs.start + 2 * jobs.reach() + 1
    for row, breaks in enumerate(jobs.machines.breaks):
        pairs = np.zeros((0, 2)) if breaks is None else breaks.with_closing().astype(float)
        pairs = pairs[pairs[:, 0] < horizon].clip(max=horizon)
        begins, ends = place(pairs[:, 0], True), place(pairs[:, 1], False)
        ends = np.where(pairs[:, 1] < horizon, ends, max(right, ends.max(initial=right)))
        spans = np.stack([begins, ends.clip(max=right) - begins], axis=1)[begins < right]
        if len(spans):
            height = (row - 0.45, 0.9) if jobs.machine_count > 1 else (top, bottom - top)
            style: dict[str, Any] = {"alpha": 0.8, "linewidth": 0, "rasterized": len(spans) > 200}
            ax.broken_barh(
                list(map(tuple, spans)), height, color=_OFF, zorder=2.5, label=label, **style
            )
            label = "_nolegend_"
    ax.set(xlim=(left, right), ylim=(bottom, top))


def _name_of_cost(problems: Sequence[Problem]) -> str:
    names = "late_penalty", "setup_weight", "machine_cost", "earliness_weight"
    has_others = any(getattr(one, name) is not None for one in problems for name in names)
    return "Total cost" if has_others else "Total weighted tardiness"


def _short(text: str) -> str:
    return text if len(text) <= 30 else text[:29] + "…"
