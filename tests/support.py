"""What several test files and the benchmarks share."""

import csv
import os
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import wttga

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("WTTGA_SHARED", ROOT.parent / "shared"))
EXAMPLES = ROOT / "examples"
needs_examples = pytest.mark.skipif(not EXAMPLES.exists(), reason="examples/ is not here")
METHODS = ["memetic", "genetic", "binary"]


def load_set(folder, name):
    """The (number, problem, optimum) of each instance of a public set, read without wttga.read."""
    n = int(name.removeprefix("wt"))
    with (Path(folder) / "optima.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["set"] == name]
    optima = {int(row["instance"]): int(row["optimum"]) for row in rows}

    def numbers(path):
        return np.array((Path(folder) / path).read_text().split(), np.int64)

    if n == 1000:
        data = {k: numbers(f"geiger/wt_1000_{k}.txt")[1:].reshape(3, n) for k in optima}
    else:
        stream = numbers(f"{'orlib' if n <= 100 else 'tanaka'}/{name}.txt")
        data = dict(enumerate(stream.reshape(-1, 3, n), 1))
    return [(k, wttga.Problem(*data[k]), optima[k]) for k in optima]


def lists(problem):
    return problem.p.tolist(), problem.w.tolist(), problem.d.tolist()


def awkward_jobs(rng, n):
    """Small numbers, rich in ties, equal jobs, zeros and due dates in the past."""
    p = [rng.randint(rng.random() < 0.9, rng.choice([1, 3, 9, 30])) for _ in range(n)]
    heaviest, step = rng.choice([1, 2, 9]), rng.choice([1, 1, 5])
    w = [rng.randint(rng.random() < 0.9, heaviest) for _ in range(n)]
    earliest, latest = rng.choice([-5, 0, sum(p) // 4]), sum(p) // rng.choice([1, 2, 3])
    d = [rng.randint(earliest, latest) // step * step for _ in range(n)]
    for _ in range(rng.randrange(3) if n else 0):
        twin, job = rng.randrange(n), rng.randrange(n)
        p[twin], w[twin], d[twin] = p[job], w[job], d[job]
    return p, w, d


def our_threads_end():
    """A pool cannot join a thread that it was starting when Ctrl-C came, so this waits."""
    ours = [thread for thread in threading.enumerate() if "wttga" in thread.name]
    for thread in ours:
        thread.join(240)
    return not any(thread.is_alive() for thread in ours)


def run_python(*arguments, environment=None, **options):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=240,
        env={**os.environ, **(environment or {})},
        **options,
    )
