"""The paper's experiment repeated, and its claims tested."""

import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

import wttga

from common import errors, heading, load_set, reference, row, run_parts, true_cost

PAIRS = list(product(("pmx", "ox", "cx"), ("log", "linear", "exp")))
COLUMNS = "mean error %", "median %", "worst %", "optimum 0 reached", "generations", "seconds"
cache = {}


def solve_all(data, name, method):
    """Rows of cost, generations and seconds. Each run has one thread, and two run at a time."""
    if (name, method) not in cache:
        problems = [problem for _, problem, _ in load_set(data, name)]
        with ThreadPoolExecutor(2) as threads:
            results = list(threads.map(lambda problem: problem.solve(method=method), problems))
        cache[name, method] = np.array(
            [(true_cost(r.problem, r.sequence), r.generations, r.runtime) for r in results]
        ).T
    return cache[name, method]


def optima_of(data, name):
    return np.array([optimum for _, _, optimum in load_set(data, name)])


def report(label, outcome, optima):
    costs, generations, seconds = outcome
    error, zeros = errors(costs, optima), f"{(costs == 0).sum()}/{(optima == 0).sum()}"
    figures = [f"{value:.2f}" for value in (error.mean(), np.median(error), error.max())]
    row(*label, *figures, zeros, f"{generations.mean():.0f}", float(f"{seconds.mean():.2g}"))


def table(data):
    """Table 1. The protocol is the best of nine runs: each crossover with each scaling."""
    heading("set", "method", *COLUMNS)
    for name in ("wt40", "wt50", "wt100", "wt200"):
        optima = optima_of(data, name)
        report((name, "one default run"), solve_all(data, name, wttga.Genetic()), optima)
        if name != "wt200":
            runs = [solve_all(data, name, wttga.Genetic(crossover=c, scaling=s)) for c, s in PAIRS]
            best = np.min(runs, axis=0)[0], np.mean(runs, axis=0)[1], np.sum(runs, axis=0)[2]
            report((name, "protocol"), best, optima)
        for method in ("binary", "memetic"):
            report((name, method), solve_all(data, name, method), optima)


def compare(data, variants):
    heading(
        "variant",
        *(
            f"{name} {what}"
            for name in ("wt50", "wt100")
            for what in ("mean error %", "optimal", "s")
        ),
    )
    for label, settings in variants.items():
        cells = []
        for name in ("wt50", "wt100"):
            costs, _, seconds = solve_all(data, name, wttga.Genetic(**settings))
            optima = optima_of(data, name)
            cells += (
                f"{errors(costs, optima).mean():.2f}",
                (costs == optima).sum(),
                f"{seconds.mean():.2f}",
            )
        row(label, *cells)


def pairs(data):
    """Is CX with logarithmic scaling best?"""
    compare(data, {f"{c}, {s}": {"crossover": c, "scaling": s} for c, s in PAIRS})


def changes(data):
    """What does each change to the classic scheme contribute?"""
    without = {
        "elitism": {"elite": 0},
        "extinction": {"extinction_fraction": 0},
        "phases": {"phase_generations": 0},
        "blocks": {"block_generations": 0},
        "scaling": {"scaling": None},
        "improving mutations": dict.fromkeys(reference.MUTATIONS[4:], 0),
    }
    everything = {key: value for settings in without.values() for key, value in settings.items()}
    variants = {f"no {name}": settings for name, settings in without.items()}
    compare(data, {"default": {}, **variants, "none of them": everything})


def successors(data):
    """Would differential evolution or an evolution strategy do better, at equal time?"""
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "examples"))
    from random_keys import by_differential_evolution, by_evolution_strategy

    def ours(method):
        return lambda problem, seconds: problem.solve(method=method, time_limit=seconds).sequence

    searches = {
        "differential evolution": by_differential_evolution,
        "evolution strategy": by_evolution_strategy,
        "the paper's algorithm": ours(wttga.Genetic(patience=None, spread=None)),
        "memetic": ours("memetic"),
    }
    _, problems, optima = zip(*load_set(data, "wt100")[::5], strict=True)
    heading(
        "method", *(f"{s} s: {what}" for s in (0.2, 1) for what in ("mean error %", "median %"))
    )
    for name, search in searches.items():
        cells = []
        for seconds in (0.2, 1):
            error = errors([true_cost(p, search(p, seconds)) for p in problems], optima)
            cells += f"{error.mean():.2f}", f"{np.median(error):.2f}"
        row(name, *cells)


if __name__ == "__main__":
    run_parts(__doc__, table, pairs, changes, successors)
