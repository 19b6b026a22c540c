"""Cython against pure Python, at 100 jobs: ``pytest bench``. It needs no outside data."""

import io
import random
from datetime import datetime, timedelta
from itertools import starmap

import numba
import numpy as np
import pytest

import wttga
from wttga._methods import CROSSOVERS, MUTATIONS

from common import lists, reference, run_python

PROBLEM = wttga.generate(100)
JOBS = lists(PROBLEM)
ORDERS = [random.Random(seed).sample(range(100), 100) for seed in range(1000)]
BATCH = np.array(ORDERS)
FIRST, STOP, TO = 30, 63, 55
both = pytest.mark.parametrize("tool", ["python", "wttga"])


@numba.njit
def with_numba(p, w, d, batch):
    costs = np.empty(len(batch), np.int64)
    for row in range(len(batch)):
        end = cost = 0
        for job in batch[row]:
            end += p[job]
            cost += w[job] * max(end - d[job], 0)
        costs[row] = cost
    return costs


def with_numpy(p, w, d, batch):
    return (w[batch] * np.maximum(p[batch].cumsum(axis=-1) - d[batch], 0)).sum(axis=-1)


@pytest.mark.parametrize("tool", ["python", "numpy", "numba", "wttga"])
def test_evaluate_1000_sequences(benchmark, tool):
    columns = PROBLEM.p, PROBLEM.w, PROBLEM.d
    calls = {
        "python": lambda: [reference.evaluate(*JOBS, order) for order in ORDERS],
        "numpy": lambda: with_numpy(*columns, BATCH),
        "numba": lambda: with_numba(*columns, BATCH),
        "wttga": lambda: PROBLEM.evaluate(BATCH),
    }
    assert list(calls[tool]()) == calls["python"]()
    benchmark.group = "evaluate 1000 sequences"
    benchmark(calls[tool])


@both
def test_evaluate_1000_sequences_with_setups(benchmark, tool):
    table = np.random.default_rng(0).integers(0, 50, (100, 100)) * (1 - np.eye(100, dtype=int))
    problem, rows = wttga.Problem(*JOBS, setup=table), table.tolist()
    calls = {
        "python": lambda: [reference.evaluate_with_setups(*JOBS, rows, order) for order in ORDERS],
        "wttga": lambda: problem.evaluate(BATCH),
    }
    assert list(calls[tool]()) == calls["python"]()
    benchmark.group = "evaluate 1000 sequences with setups"
    benchmark(calls[tool])


@pytest.mark.parametrize("tool", ["python", "numpy", "wttga"])
def test_evaluate_one_sequence(benchmark, tool):
    calls = {
        "python": (reference.evaluate, *JOBS, ORDERS[0]),
        "numpy": (with_numpy, PROBLEM.p, PROBLEM.w, PROBLEM.d, BATCH[0]),
        "wttga": (PROBLEM.evaluate, BATCH[0]),
    }
    benchmark.group = "evaluate one sequence"
    assert benchmark(*calls[tool]) == reference.evaluate(*JOBS, ORDERS[0])


def calls_of(name, rows):
    """Plain Python on a list for each row, and wttga on an array of that many rows, or on one."""
    problem, jobs = ([PROBLEM], JOBS) if name in MUTATIONS[4:] else ([], [])
    where = [FIRST] if name in ("insertion", "exchange", "best_exchange") else [(FIRST, STOP)]
    where += [TO] if name in ("insertion", "exchange", "displacement") else []
    where = [] if name == "cx" else where
    flat = np.hstack([*where, []]).astype(int).tolist()
    parents = [ORDERS, ORDERS[::-1]] if name in CROSSOVERS else [ORDERS]
    plain, ours = getattr(reference, name), getattr(wttga.operators, name)
    if rows == 1:
        return {
            "python": (plain, *jobs, *(orders[0] for orders in parents), *flat),
            "wttga": (ours, *problem, *(np.array(orders[0]) for orders in parents), *where),
        }
    each = [(*jobs, *orders, *flat) for orders in zip(*parents, strict=True)][:rows]
    return {
        "python": (lambda: list(starmap(plain, each)),),
        "wttga": (ours, *problem, *(np.array(orders[:rows]) for orders in parents), *where),
    }


@both
@pytest.mark.parametrize("rows", [1, 400])
@pytest.mark.parametrize("name", [*CROSSOVERS[1:], *MUTATIONS])
def test_operator(benchmark, name, rows, tool):
    calls = calls_of(name, rows)
    benchmark.group = f"{name}, {rows} at a time"
    made, expected = np.array(benchmark(*calls[tool])), calls["python"][0](*calls["python"][1:])
    if made.ndim == 3 and tool == "wttga":  # a batch of each child, not a pair for each row
        made = made.swapaxes(0, 1)
    assert np.array_equal(made, expected)


@both
def test_20_generations(benchmark, tool):
    method = wttga.Genetic(phase_generations=0, block_generations=0, extinction_fraction=0)
    calls = {
        "python": lambda: reference.evolve(*JOBS, method, 20),
        "wttga": lambda: PROBLEM.solve(method=method, max_generations=20).cost,
    }
    benchmark.group = "20 generations"
    assert benchmark(calls[tool]) < PROBLEM.evaluate(BATCH).min()


def test_a_bare_solve_of_8_jobs(benchmark):
    benchmark.group = "whole calls"
    assert benchmark(wttga.solve, *lists(wttga.generate(8))).optimal


def test_reading_100_000_rows_of_csv(benchmark):
    text = run_python("-m", "wttga", "generate", 100_000).stdout
    benchmark.group = "reading"
    assert len(benchmark(lambda: wttga.read(io.StringIO(text)))) == 100_000


@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M"])
def test_reading_100_000_dated_rows(benchmark, form):
    rng, start = random.Random(0), datetime(2027, 1, 4)
    text = "job,hours,weight,due\n" + "".join(
        f"J{k},{k % 99 / 4},{k % 9},{start + timedelta(minutes=rng.randrange(10**6)):{form}}\n"
        for k in range(100_000)
    )
    benchmark.group = "reading"
    assert len(benchmark(lambda: wttga.read(io.StringIO(text), start=start))) == 100_000
