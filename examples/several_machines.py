"""Assign jobs to several machines by local search, with wttga ordering each machine."""

from functools import cache

import numpy as np

import wttga

MACHINES = 3
jobs = wttga.generate(45, seed=1)
due = jobs.d // MACHINES


@cache
def machine_cost(assigned: tuple[int, ...]) -> int | float:
    chosen = list(assigned)
    return wttga.solve(jobs.p[chosen], jobs.w[chosen], due[chosen], max_generations=3).cost


def total_cost(machine_of: np.ndarray) -> int | float:
    return sum(machine_cost(tuple(np.flatnonzero(machine_of == m))) for m in range(MACHINES))


random = np.random.default_rng(0)
machine_of = np.arange(len(jobs)) % MACHINES
first_cost = total_cost(machine_of)
for _ in range(1500):
    trial = machine_of.copy()
    trial[random.integers(len(jobs), size=2)] = random.integers(MACHINES, size=2)
    if total_cost(trial) <= total_cost(machine_of):
        machine_of = trial

print(f"cost {first_cost} when dealt in turn, {total_cost(machine_of)} after the search")
assert total_cost(machine_of) < first_cost
