"""What the benchmarks share."""

import argparse
import inspect
import sys
import timeit
from pathlib import Path
from time import process_time

import numpy as np

import wttga

# The plain-Python version and the reader of the public sets are those of the tests.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
import oracle  # noqa: E402
import reference  # noqa: E402
from support import (  # noqa: E402
    lists,
    load_constrained_set,
    load_identical_machines,
    load_made_set,
    load_set,
    run_python,
)

__all__ = [
    "lists",
    "load_identical_machines",
    "load_made_set",
    "load_set",
    "load_constrained_set",
    "reference",
    "run_python",
    "oracle",
]

LEVELS = (0.2, 0.4, 0.6, 0.8, 1.0)


def run_parts(description, *parts, needs_data=True):
    """Run the parts that the command line names, or all. Each gets the data folder, if needed."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    if needs_data:
        parser.add_argument("data", type=Path, help="the folder with optima.csv and the sets")
    parser.add_argument("--only", nargs="+", choices=by_name, default=list(by_name))
    args = parser.parse_args()
    print(f"The plain Python loop costs {python_loop_ns():.0f} ns a job here.")
    for name in args.only:
        print(f"\n{inspect.getdoc(by_name[name])}\n")
        by_name[name](*([args.data] if needs_data else []))


def python_loop_ns():
    jobs, order = lists(wttga.generate(100)), list(range(100))
    return 1e7 * least_time(lambda: reference.evaluate(*jobs, order), 500)


def timed_solve(keywords, **options):
    """Return the CPU time and the result."""
    began = process_time()
    result = wttga.solve(**keywords, **options)
    return process_time() - began, result


def least_time(call, number, repeat=15):
    return min(timeit.repeat(call, number=number, repeat=repeat)) / number


def true_cost(problem, sequence):
    """Recomputed in plain Python, whoever made the sequence."""
    order = [int(job) for job in sequence]
    assert sorted(order) == list(range(len(problem)))
    return reference.evaluate(*lists(problem), order)


def errors(costs, optima):
    """In percent, leaving out the instances whose optimum is 0."""
    return np.array([100 * (c / o - 1) for c, o in zip(costs, optima, strict=True) if o])


def generated(n, count):
    """Problems that go through all 25 pairs of tardiness factor and due date range."""
    return [
        wttga.generate(n, tardiness_factor=LEVELS[k % 5], due_date_range=LEVELS[k // 5 % 5], seed=k)
        for k in range(count)
    ]
