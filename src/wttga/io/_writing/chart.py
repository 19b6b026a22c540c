"""A schedule as a Gantt chart."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from wttga._input.problem_data import jobs_of
from wttga._problem import Problem
from wttga._support.text import printable
from wttga.io._instance import Instance, source_of
from wttga.io._residue import clean_cost, clean_tardiness
from wttga.io._time_units import NAMES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ON_TIME, LATE, DUE = "#0072B2", "#D55E00", "#222222"  # told apart by the colour-blind too
_MOST_LABELS = 60


def figure_size(n: int) -> tuple[float, float]:
    return 9, min(2 + 0.22 * n, 10) if n <= _MOST_LABELS else 7


def draw_schedule(
    problem: Problem, sequence: NDArray[np.int64], ax: Axes, labels: Sequence[object] | None
) -> Axes:
    from matplotlib.collections import PolyCollection

    n = len(sequence)
    completion = jobs_of(problem).timetable(sequence).completion
    finish = completion[sequence].astype(float)
    start, due = finish - problem.p[sequence], problem.d[sequence].astype(float)
    is_late, rows = clean_tardiness(problem, completion)[sequence] > 0, np.arange(n)
    # Due dates far outside the schedule are drawn at the edge.
    span = float(problem.p.sum()) or 1
    due = due.clip(problem.start - 0.25 * span, problem.start + 1.25 * span)
    start, finish, due = _on_time_axis(problem, ax, start, finish, due)

    is_dense = n > 5000  # a vector file would be huge
    for name, colour, chosen in (("on time", ON_TIME, ~is_late), ("late", LATE, is_late)):
        xs = np.stack([start, finish, finish, start], axis=1)[chosen]
        ys = rows[chosen, None] + np.array([-0.35, -0.35, 0.35, 0.35])
        width = 0.4 if n <= 150 else 2  # an outline keeps the smallest bars in sight
        bars = PolyCollection(
            list(np.stack([xs, ys], axis=2)), color=colour, linewidth=width, label=name
        )
        bars.set(zorder=2, rasterized=is_dense)
        ax.add_collection(bars)
    ax.hlines(
        rows[is_late], due[is_late], finish[is_late], LATE, label="lateness", rasterized=is_dense,
        linewidth=1 if n <= 150 else 0.3, alpha=0.6 if n <= 150 else 0.35, zorder=1,
    )  # fmt: skip
    size = float(np.clip(40 / max(n, 1) ** 0.5, 1.2, 6))
    ax.plot(
        due,
        rows,
        "D",
        markersize=size,
        markeredgewidth=0,
        color=DUE,
        label="due",
        rasterized=is_dense,
    )

    if n <= _MOST_LABELS:
        names = list(
            labels if labels is not None else problem.ids if isinstance(problem, Instance) else rows
        )
        texts = [_short(printable(str(names[job]))) for job in sequence]
        ax.set_yticks(rows, texts, parse_math=False, usetex=False, fontsize=10 if n <= 40 else 7)
    ax.autoscale_view()
    ax.set_ylim(max(n, 1) - 0.3 + n / 100, -0.7 - n / 100)
    ax.set_ylabel("job" if n <= _MOST_LABELS else "position in the sequence")
    cost = clean_cost(problem, completion)
    ax.set_title(f"Total weighted tardiness {cost:.12g}: {is_late.sum()} of {n} jobs late", pad=26)
    ax.grid(axis="x", color="#DDDDDD")
    ax.set_axisbelow(True)
    ax.legend(
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=4,
        frameon=False,
        borderpad=0,
        markerscale=6 / size,
    )
    return ax


def _on_time_axis(
    problem: Problem, ax: Axes, *times: NDArray[np.float64]
) -> list[NDArray[np.float64]]:
    """Label the axis, and give starts, finishes and due dates as real dates if there are any."""
    source = source_of(problem) if isinstance(problem, Instance) else None
    if source is None or source.clock is None:
        ax.set_xlabel(f"time ({NAMES[source.unit]})" if source and source.unit else "time")
        return list(times)
    from matplotlib import dates

    locator = dates.AutoDateLocator()  # type: ignore[no-untyped-call]
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    clock = source.clock
    return [dates.date2num(clock.dates(t, resuming=t is times[0])) for t in times]  # type: ignore[no-untyped-call]


def _short(text: str) -> str:
    return text if len(text) <= 30 else text[:29] + "…"
