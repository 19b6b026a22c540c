"""Charts of a result. They need matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from wttga._result import Result
from wttga._support.extras import require
from wttga.io._writing.chart import DUE, LATE, ON_TIME, draw_schedule, figure_size

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["convergence", "schedule"]


def schedule(
    result: Result, ax: Axes | None = None, *, labels: Sequence[object] | None = None
) -> Axes:
    """Draw a Gantt chart: a row for each job, with its setup, release, due date and lateness.

    With several machines, each has a lane instead. Breaks are shaded.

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
    ax = ax or _new_axes(figure_size(n, len(result.sequences)))
    return draw_schedule(result.problem, result.sequence, result.machine, ax, labels)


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
    ax.plot(generations, history["mean"], color=LATE, linewidth=1, label="mean", **style)
    ax.plot(generations, history["best"], color=ON_TIME, linewidth=2, label="best", **style)
    if len(extinct := history[history["extinction"]]):
        ax.plot(extinct["generation"], extinct["best"], "x", color=DUE, label="extinction")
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
