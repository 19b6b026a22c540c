"""Quality against time beside other tools. Writes docs/gap-against-time.svg."""

from pathlib import Path
from time import perf_counter

import matplotlib
import models
import numpy as np
from matplotlib.figure import Figure

import wttga

from common import errors, load_set, run_parts, true_cost
from tables import heading, row

SECONDS = 2
MOMENTS = np.geomspace(1e-4, SECONDS, 200)
CHART = Path(__file__).resolve().parent.parent / "docs" / "gap-against-time.svg"


def ours(method):
    def solve(problem, seconds, found):
        result = wttga.solve(
            *(problem.p, problem.w, problem.d),
            method=method,
            callback=lambda progress: found(progress.best_sequence),
        )
        found(result.sequence)  # A short proof's better schedule reaches no callback.

    return solve


SOLVERS = {
    "wttga": ours("memetic"),
    "wttga, the paper's algorithm": ours("genetic"),
    "CP-SAT": models.cp_sat,
    "DIDPPy": models.didppy,
    "pymoo": models.pymoo,
    "DEAP": models.deap,
}


def trace(solve, problem):
    """The best cost at each moment, building the model included. Until its first, EDD's."""
    seen, began = [(0, problem.d.argsort())], perf_counter()
    solve(problem, SECONDS, lambda order: seen.append((perf_counter() - began, np.array(order))))
    costs = np.minimum.accumulate([true_cost(problem, order) for _, order in seen])
    return costs[np.searchsorted([moment for moment, _ in seen], MOMENTS, "right") - 1]


def quality(data):
    """Every fifth instance of wt100, 2 s each."""
    _, problems, optima = zip(*load_set(data, "wt100")[::5], strict=True)
    figure = Figure((7.5, 4), layout="constrained")
    ax, shown = figure.subplots(), np.searchsorted(MOMENTS, [0.01, 1, SECONDS * 0.999])
    heading("solver", "mean gap % at 10 ms", "at 1 s", "at 2 s", "optimal at 2 s")
    for name, solve in SOLVERS.items():
        solve(wttga.generate(5), 0.01, lambda _: None)  # so that no import is timed
        costs = np.array([trace(solve, problem) for problem in problems]).T
        gaps = np.array([errors(moment, optima).mean() for moment in costs])
        row(name, *gaps[shown], f"{(costs[-1] == optima).sum()}/{len(optima)}")
        ax.step(MOMENTS, gaps, where="post", label=name, linewidth=2.5 if name == "wttga" else 1.3)
    ax.set_yscale("symlog", linthresh=0.01)
    ax.set(xscale="log", xlabel="seconds", ylabel="mean gap to the optimum", ylim=(-0.001, 1000))
    ax.yaxis.set_major_formatter(lambda value, _: f"{value:g}%")
    ax.xaxis.set_major_formatter(lambda value, _: f"{value:g}")
    ax.set_title("25 OR-Library instances of 100 jobs, one thread")
    ax.grid(color="#E5E5E5")
    ax.legend(loc="lower right", bbox_to_anchor=(1, 0.05))
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "wttga"}):
        figure.savefig(CHART, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    run_parts(__doc__, quality)
