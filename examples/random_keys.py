"""Differential evolution and an evolution strategy, over wttga's batch evaluation.

Both search among real vectors, a key for each job; sorting the keys gives a sequence.
"""

from time import perf_counter

import numpy as np
from scipy.optimize import differential_evolution

import wttga


def by_differential_evolution(problem: wttga.Problem, seconds: float, seed: int = 0) -> np.ndarray:
    deadline = perf_counter() + seconds
    found = differential_evolution(
        lambda keys: problem.evaluate(keys.T.argsort(axis=1)),
        bounds=[(0, 1)] * len(problem),
        init=np.random.default_rng(seed).random((30, len(problem))),
        mutation=(0.3, 0.9),
        recombination=0.5,
        maxiter=10**9,
        tol=0,
        callback=lambda intermediate_result: perf_counter() > deadline,
        polish=False,
        vectorized=True,
        updating="deferred",
        seed=seed,
    )
    return found.x.argsort()


def by_evolution_strategy(problem: wttga.Problem, seconds: float, seed: int = 0) -> np.ndarray:
    """A (5 + 50) strategy. A child moves about two of its parent's keys, by steps of any size."""
    deadline, random, n = perf_counter() + seconds, np.random.default_rng(seed), len(problem)
    parents = random.random((5, n))
    while perf_counter() < deadline:
        children = parents[random.integers(5, size=50)]
        steps = random.normal(size=100) * n ** -random.random(100)
        children[random.integers(50, size=100), random.integers(n, size=100)] += steps
        everyone = np.vstack([children.clip(0, 1), parents])  # children win ties
        parents = everyone[problem.evaluate(everyone.argsort(axis=1)).argsort(kind="stable")[:5]]
    return parents[0].argsort()


if __name__ == "__main__":
    problem = wttga.generate(40)
    print("wttga", problem.solve().cost)
    for search in (by_differential_evolution, by_evolution_strategy):
        print(search.__name__, problem.evaluate(search(problem, seconds=0.2)))
