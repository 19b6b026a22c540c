"""What revisions.py times. Each is a list of calls that give a cost, through the public API alone.

Run as a script, this serves one build of wttga: it reads `workload turn` and answers with the CPU
time and the cost.
"""

import json
import os
import sys
import time
from functools import cache, partial

import numpy as np

import wttga

from common import generated, load_constrained_set, load_identical_machines, load_made_set, load_set

DATA = os.environ.get("WTTGA_DATA")
WORKLOADS = {}


def workload(name, needs_data=False):
    def register(make):
        if DATA or not needs_data:
            WORKLOADS[name] = cache(make)
        return make

    return register


def bare(problems, **options):
    """From the arrays, so that the input checks count."""
    return [lambda one=one: wttga.solve(one.p, one.w, one.d, **options).cost for one in problems]


def in_tens(calls):
    """A turn should be long beside the clock's step."""
    return [
        lambda some=calls[k : k + 10]: sum(call() for call in some)
        for k in range(0, len(calls), 10)
    ]


def with_families(n, seed):
    plain, rng = generated(n, 25)[seed % 25], np.random.default_rng(seed)
    table = rng.integers(10, 60, (5, 5)) * (1 - np.eye(5, dtype=int))
    jobs = {"p": plain.p, "w": plain.w, "d": plain.d}
    return jobs | {"family": rng.integers(0, 5, n), "setup": table}


def solved(keyword_sets, **options):
    return [
        lambda keywords=keywords: wttga.solve(**keywords, **options).cost
        for keywords in keyword_sets
    ]


@workload("evaluate")
def evaluate():
    problem = wttga.generate(100)
    batch = np.random.default_rng(0).permuted(np.tile(np.arange(100), (2000, 1)), axis=1)
    return [lambda: int(problem.evaluate(batch).sum()) + sum(map(problem.evaluate, batch))]


@workload("improve")
def improve():
    batch = np.random.default_rng(0).permuted(np.tile(np.arange(100), (20, 1)), axis=1)
    return [
        lambda one=one: int(one.evaluate(one.improve(batch)).sum()) for one in generated(100, 25)
    ]


for size in (12, 20, 30, 40, 50):
    workload(f"bare-{size}")(lambda n=size: in_tens(bare(generated(n, 50))))
workload("bare-100")(lambda: bare(generated(100, 25)))
workload("backlog-1000")(
    lambda: bare(
        wttga.generate(1000, tardiness_factor=0.9, due_date_range=0.4, seed=k) for k in range(3)
    )
)
workload("bare-10000")(lambda: bare([wttga.generate(10_000)]))
workload("search-1000")(lambda: bare(generated(1000, 25)[1::5], max_generations=8))
workload("genetic-50")(lambda: bare(generated(50, 25)[2::5], method="genetic", max_generations=50))
workload("families-12-40")(lambda: solved(with_families(n, n) for n in range(12, 41)))
workload("families-100")(
    lambda: solved((with_families(100, seed) for seed in range(2, 25, 5)), max_generations=10)
)


@workload("wt100-target", needs_data=True)
def to_the_optimum():
    cases = load_set(DATA, "wt100")
    return in_tens([bare([problem], target=optimum)[0] for _, problem, optimum in cases])


@workload("wt100-prove", needs_data=True)
def proofs():
    return bare([problem for _, problem, _ in load_set(DATA, "wt100")], prove=True)


@workload("wt100-bare", needs_data=True)
def bare_calls():
    return bare(problem for _, problem, _ in load_set(DATA, "wt100"))


@workload("wtsds", needs_data=True)
def setups_by_job():
    return solved(
        (keywords for _, keywords, _ in load_constrained_set(DATA, "wtsds")[::10]),
        max_generations=40,
    )


def with_seeds(name, count):
    """One seed's luck would hide a difference of a few percent."""
    problems = [problem for _, problem, _ in load_constrained_set(DATA, name)]
    return [call for seed in range(count) for call in solved(problems, seed=seed)]


for name, count in (("release100", 3), ("precedence", 5), ("families100", 2)):
    workload(name, needs_data=True)(partial(with_seeds, name, count))
for name, step in (("order-books", 2), ("roomy", 2), ("machines", 1)):
    workload(name, needs_data=True)(
        lambda name=name, step=step: solved(s for _, s, _ in load_made_set(DATA, name)[::step])
    )


@workload("identical-machines", needs_data=True)
def identical_machines():
    cases = load_identical_machines(DATA, "wt50")[::5] + load_identical_machines(DATA, "wt100")[::7]
    return solved(problem for _, problem, _ in cases)


def on_machines(n, count, seed):
    problem = with_families(n, seed)
    return problem | {"d": problem["d"] // count, "machines": count}


workload("machines-12")(lambda: solved(on_machines(12, 3, seed) for seed in range(2, 25, 2)))
workload("machines-long")(lambda: solved(on_machines(300 * m, m, 5 + m) for m in (2, 3)))


@workload("building-12")
def building():
    keyword_sets = [on_machines(12, 3, seed) for seed in range(25)] * 4
    return [lambda: sum(len(wttga.Problem(**keywords)) for keywords in keyword_sets)]


def serve():
    answer = partial(print, flush=True)
    answer(json.dumps(list(WORKLOADS)))
    for line in sys.stdin:
        name, turn = line.split()
        calls = WORKLOADS[name]()
        began = time.process_time()
        cost = calls[int(turn) % len(calls)]()
        answer(json.dumps([time.process_time() - began, cost, len(calls)]))


if __name__ == "__main__":
    serve()
