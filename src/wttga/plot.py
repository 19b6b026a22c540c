"""Charts of a result. They need matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wttga._problem import Problem
from wttga._result import Result
from wttga._support.extras import require
from wttga._support.text import printable
from wttga.io import Instance
from wttga.io._time_units import NAMES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["convergence", "schedule"]

_ON_TIME, _LATE, _DUE = "#0072B2", "#D55E00", "#222222"  # told apart by the colour-blind too
_MOST_LABELS = 60


def schedule(
    result: Result, ax: Axes | None = None, *, labels: Sequence[object] | None = None
) -> Axes:
    """Draw a Gantt chart: a row for each job, with its due date and how late it is.

    Parameters
    ----------
    result : Result
    ax : matplotlib.axes.Axes, optional
        By default, a new figure's.
    labels : sequence, optional
        The jobs' names in input order; by default the file's ids, or else positions.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> ax = wttga.plot.schedule(wttga.generate(8).solve())
    >>> ax.get_xlabel()
    'time'
    """
    n = len(_checked(result).sequence)
    if labels is not None and len(labels) != n:
        raise ValueError(f"labels has {len(labels)} names for {n} jobs; give one for each")
    return _draw_schedule(result.problem, result.sequence, ax or _new_axes(_figure_size(n)), labels)


def convergence(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the best, mean and worst cost by generation, and mark the extinctions.

    Parameters
    ----------
    result : Result
    ax : matplotlib.axes.Axes, optional
        By default, a new figure's.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> ax = wttga.plot.convergence(wttga.generate(40).solve(method="genetic"))
    >>> ax.get_xlabel()
    'generation'
    """
    history = _checked(result).history
    ax = ax or _new_axes((8, 4.5))
    generations = history["generation"]
    style: dict[str, Any] = {
        "drawstyle": "steps-post",
        "marker": "." if len(history) < 30 else None,
    }
    ax.plot(generations, history["worst"], color="#BBBBBB", linewidth=0.8, label="worst", **style)
    ax.plot(generations, history["mean"], color=_LATE, linewidth=1, label="mean", **style)
    ax.plot(generations, history["best"], color=_ON_TIME, linewidth=2, label="best", **style)
    if len(extinct := history[history["extinction"]]):
        ax.plot(extinct["generation"], extinct["best"], "x", color=_DUE, label="extinction")
    if 0 < 10 * history["best"].min() < history["worst"].max():
        ax.set_yscale("log")
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    ax.set(xlabel="generation", ylabel="cost", title=f"Best cost {result.cost:.12g}")
    ax.legend(loc="upper right")
    return ax


def _checked(result: Result) -> Result:
    if not isinstance(result, Result):
        raise TypeError(f"result is a {type(result).__name__}; pass what wttga.solve returned")
    return result


def _new_axes(size: tuple[float, float]) -> Axes:
    pyplot = require("matplotlib.pyplot", "plot", "wttga.plot")
    ax: Axes = pyplot.subplots(figsize=size, layout="constrained")[1]
    return ax


def _figure_size(n: int) -> tuple[float, float]:
    return 9, min(2 + 0.22 * n, 10) if n <= _MOST_LABELS else 7


def _draw_schedule(
    problem: Problem, sequence: NDArray[np.int64], ax: Axes, labels: Sequence[object] | None
) -> Axes:
    from matplotlib.collections import PolyCollection

    n = len(sequence)
    finish = problem._completion(sequence)[sequence].astype(float)
    start, due = finish - problem.p[sequence], problem.d[sequence].astype(float)
    is_late, rows = finish - due > 1e-13 * np.abs(finish), np.arange(n)
    # Due dates far outside the schedule are drawn at the edge.
    span = float(problem.p.sum()) or 1
    due = due.clip(problem.start - 0.25 * span, problem.start + 1.25 * span)
    start, finish, due = _on_time_axis(problem, ax, start, finish, due)

    is_dense = n > 5000  # a vector file would be huge
    for name, colour, chosen in (("on time", _ON_TIME, ~is_late), ("late", _LATE, is_late)):
        xs = np.stack([start, finish, finish, start], axis=1)[chosen]
        ys = rows[chosen, None] + np.array([-0.35, -0.35, 0.35, 0.35])
        width = 0.4 if n <= 150 else 2  # an outline keeps the smallest bars in sight
        bars = PolyCollection(
            list(np.stack([xs, ys], axis=2)), color=colour, linewidth=width, label=name
        )
        bars.set(zorder=2, rasterized=is_dense)
        ax.add_collection(bars)
    ax.hlines(
        rows[is_late], due[is_late], finish[is_late], _LATE, label="lateness", rasterized=is_dense,
        linewidth=1 if n <= 150 else 0.3, alpha=0.6 if n <= 150 else 0.35, zorder=1,
    )  # fmt: skip
    size = float(np.clip(40 / max(n, 1) ** 0.5, 1.2, 6))
    ax.plot(
        due,
        rows,
        "D",
        markersize=size,
        markeredgewidth=0,
        color=_DUE,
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
    cost = problem.evaluate(sequence)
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
    source = problem._source if isinstance(problem, Instance) else None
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
