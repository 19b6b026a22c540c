"""The paper's experiment repeated, and its claims tested."""

import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

import wttga

from common import errors, load_set, reference, run_parts, true_cost
from tables import heading, row

PAIRS = list(product(("pmx", "ox", "cx"), ("log", "linear", "exp")))
WIDE = {"population_size": 600, "elite": 10, "patience": 80, "insertion": 0.005}
DEEP = {"population_size": 150, "best_displacement": 0.01, "patience": 300, "elite": 3}
# Each run has a seed of its own, and all settings are within the paper's ranges.
PROTOCOL = [
    wttga.Genetic(crossover=crossover, scaling=scaling, **settings)
    for crossover, scaling, settings in (
        *(("cx", "log", {}), ("cx", "log", WIDE), ("cx", "log", DEEP)),
        *(("cx", "linear", {}), ("cx", "linear", DEEP), ("cx", "exp", WIDE)),
        *(("pmx", "linear", DEEP), ("ox", "log", {})),
    )
]
SEEDS = range(3)
SETS = {"wt40": 1, "wt50": 1, "wt100": 1, "wt200": 10}  # with the step through each
cache = {}


def costs_of(data, name, step, method, seed):
    """Two runs go at a time, as nothing here is timed."""
    instances = load_set(data, name)[::step]

    def cost(instance):
        number, problem, _ = instance
        if (key := (name, number, method, seed)) not in cache:
            cache[key] = true_cost(problem, problem.solve(method=method, seed=seed).sequence)
        return cache[key]

    with ThreadPoolExecutor(2) as threads:
        return np.array(list(threads.map(cost, instances)))


def optima_of(data, name, step):
    return np.array([optimum for _, _, optimum in load_set(data, name)[::step]])


def mean_and_range(runs, optima):
    means = [errors(costs, optima).mean() for costs in runs]
    return f"{np.mean(means):.2f}" + f" ({min(means):.2f} to {max(means):.2f})" * (len(runs) > 1)


def table(data):
    """Table 1: errors in percent. A single run's mean has its range over the seeds."""
    heading("set", "method", "mean error", "median", "worst", "optimum 0 missed")
    for name, step in SETS.items():
        optima = optima_of(data, name, step)
        methods = {"one default run": wttga.Genetic(), "binary": wttga.BinaryGenetic()}
        outcomes = {
            label: [costs_of(data, name, step, method, seed) for seed in SEEDS]
            for label, method in methods.items()
        }
        if step == 1:
            runs = [costs_of(data, name, step, run, seed) for seed, run in enumerate(PROTOCOL)]
            outcomes["protocol"] = [np.min(runs, axis=0)]
        for label, runs in outcomes.items():
            error = np.concatenate([errors(costs, optima) for costs in runs])
            missed = sum((costs[optima == 0] > 0).sum() for costs in runs)
            figures = f"{np.median(error):.2f}", f"{error.max():.2f}", missed
            row(name, label, mean_and_range(runs, optima), *figures)


def seconds(data):
    """Mean generations and seconds, one run at a time, on every tenth instance."""
    methods = {"one default run": ["genetic"], "protocol": PROTOCOL, "binary": ["binary"]}
    heading("set", *(f"{label}: {what}" for label in methods for what in ("generations", "s")))
    for name in ("wt40", "wt50", "wt100"):
        cells = []
        for runs in methods.values():
            problems = [problem for _, problem, _ in load_set(data, name)[::10]]
            results = [problem.solve(method=run) for problem in problems for run in runs]
            cells.append(f"{np.mean([result.generations for result in results]):.0f}")
            cells.append(sum(result.runtime for result in results) / len(problems))
        row(name, *cells)


def compare(data, variants):
    """For each variant: the mean error in percent, its range over the seeds, and the optima."""
    sets = {"wt50": 1, "wt100": 5}
    heading("variant", *(f"{name}: {what}" for name in sets for what in ("mean error", "optimal")))
    for label, settings in variants.items():
        cells = []
        for name, step in sets.items():
            method, optima = wttga.Genetic(**settings), optima_of(data, name, step)
            runs = np.array([costs_of(data, name, step, method, seed) for seed in SEEDS])
            cells += mean_and_range(runs, optima), f"{(runs == optima).sum()}/{runs.size}"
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
    literal = {"best exchange by job": {"best_exchange_by": "job"}}
    compare(data, {"default": {}, **variants, "none of them": everything, **literal})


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
    run_parts(__doc__, table, pairs, changes, seconds, successors)
