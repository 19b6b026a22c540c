"""Growth in jobs and in workers, and AVX2 against the baseline. It needs no outside data."""

import gc
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter

import numpy as np

import wttga

from common import generated, run_parts, run_python, true_cost
from tables import heading, row

KINDS = (0.2, 0.2), (0.4, 0.6), (0.6, 0.6), (0.6, 1.0), (0.8, 0.4), (1.0, 0.8)


def large(n):
    return [wttga.generate(n, tardiness_factor=f, due_date_range=r, seed=2) for f, r in KINDS]


def ten_thousand():
    """10,000 jobs: 3 s against 20 s from another seed, and the gap to the bound after 3 s."""
    heading("tardiness factor, range", "3 s above 20 s, %", "gap %")
    for kind, problem in zip(KINDS, large(10_000), strict=True):
        short, long = problem.solve(time_limit=3), problem.solve(time_limit=20, seed=1)
        above = 100 * (true_cost(problem, short.sequence) / long.cost - 1)
        row(kind, f"{above:.4f}", 100 * short.gap)


def hundred_thousand():
    """100,000 jobs, 10 s: how far each rule is above, in percent."""
    rules = {name: getattr(wttga.rules, name) for name in wttga.rules.__all__}
    heading("tardiness factor, range", *rules)
    for kind, problem in zip(KINDS, large(100_000), strict=True):
        cost = true_cost(problem, problem.solve(time_limit=10).sequence)
        orders = [rule(problem) for rule in rules.values()]
        row(kind, *(100 * (problem.evaluate(orders) / cost - 1)))


def growth():
    """Each size in a process of its own, on Linux."""
    heading("jobs", "first schedule s", "bare call s", "peak MB")
    for n in (1000, 10_000, 100_000, 1_000_000):
        done = run_python(
            "-c",
            f"import wttga; problem = wttga.generate({n});"
            "print(problem.solve(time_limit=0).runtime, problem.solve().runtime,"
            "int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1024)",
        )
        row(f"{n:,}", *map(float, done.stdout.split()))


def stopping():
    """The longest delay in stopping at 20,000 jobs, in ms."""
    problem, moments = wttga.generate(20_000), (0, 0.02, 0.1, 0.3, 0.9)

    def interrupted(method, seconds):
        began = perf_counter()
        threading.Timer(seconds, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            problem.solve(method=method, time_limit=60)
        except wttga.Interrupted:
            return perf_counter() - began - seconds

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    heading("method", "time limit", "Ctrl-C")
    for method in ("memetic", "genetic", "binary"):
        over = max(problem.solve(method=method, time_limit=s).runtime - s for s in moments)
        row(method, 1000 * over, 1000 * max(interrupted(method, s) for s in moments[1:]))


def gaps():
    """gap=0.01 at a tardiness factor of 0.6 and a due date range of 0.4: the worst of three."""
    heading("jobs", "gap %", "s")
    for n in (1000, 10_000):
        problems = [wttga.generate(n, due_date_range=0.4, seed=seed) for seed in range(3)]
        results = [problem.solve(gap=0.01) for problem in problems]
        row(n, 100 * max(r.gap for r in results), max(r.runtime for r in results))


def generations_a_second(n, workers, options):
    result = wttga.generate(n).solve(workers=workers, **options)
    return result.generations / result.runtime


def problems_a_second(n, workers, options):
    problems = generated(n, 5000 if options else 2_000_000 // n**2)
    gc.collect()  # Making the problems leaves a full collection due, which is not the solver's.
    began, count = perf_counter(), 0
    while perf_counter() < began + 1:  # In a shorter time, two processes might not overlap.
        count += len(wttga.solve_many(problems, workers=workers, **options))
    return count / (perf_counter() - began)


def workers():
    """The rate of two workers, and of two separate processes, over one's: the median of nine."""
    endless = wttga.Genetic(patience=None, spread=None)
    cases = {
        "solve, 100 jobs, 1 s": (generations_a_second, 100, {"time_limit": 1}),
        "solve, 300 jobs, 1 s": (generations_a_second, 300, {"time_limit": 1}),
        "solve, 6,000 generations": (generations_a_second, 100, {"max_generations": 6000}),
        "solve, the paper's, 1 s": (
            generations_a_second,
            100,
            {"time_limit": 1, "method": endless},
        ),
        "solve_many, 12 jobs, bare": (problems_a_second, 12, {}),
        "solve_many, 20 jobs, 5 generations": (problems_a_second, 20, {"max_generations": 5}),
        "solve_many, 20 jobs, bare": (problems_a_second, 20, {}),
        "solve_many, 50 jobs, bare": (problems_a_second, 50, {}),
    }
    heading("work", "one worker, a second", "two workers", "two processes", "their ratio")
    with ProcessPoolExecutor(2) as processes:
        for name, (rate, n, options) in cases.items():
            rows = []
            for _ in range(9):
                one, two = rate(n, 1, options), rate(n, 2, options)
                apart = sum(processes.map(rate, [n] * 2, [1] * 2, [options] * 2))
                rows.append((one, two / one, apart / one, two / apart))
            row(name, *np.median(rows, axis=0))


def instruction_sets():
    """The baseline's time over AVX2's, for the same run: the median and quartiles of 25 pairs."""
    heading("problem", "ratio", "lower quartile", "upper quartile")
    setups = "family=[k % 9 for k in range(300)], setup=30"
    for label, problem, generations in (
        ("100 jobs", "generate(100)", 500),
        ("1000 jobs", "generate(1000)", 6),
        ("300 jobs with families", f"generate(300).replace({setups})", 6),
    ):
        code = f"import wttga; print(wttga.{problem}.solve(max_generations={generations}).runtime)"
        times = [
            [float(run_python("-c", code, environment={"WTTGA_BASELINE": b}).stdout) for b in "10"]
            for _ in range(25)
        ]
        # By pair, as the machine's own speed can change by more than the ratio.
        row(label, *np.quantile(np.divide(*np.transpose(times)), [0.5, 0.25, 0.75]))


def imports():
    """Milliseconds to import, the least of ten."""
    code = (
        "from time import perf_counter as now; a = now(); import numpy; b = now(); import wttga;"
        "print(1000 * (b - a), 1000 * (now() - b))"
    )
    heading("NumPy", "wttga, after it")
    row(*np.min([np.array(run_python("-c", code).stdout.split(), float) for _ in range(10)], 0))


def leaks():
    """Peak memory in MB, over 200,000 calls of solve and evaluate."""
    import resource

    problem, peaks = wttga.generate(16), []
    for count in (10_000, 190_000):
        for _ in range(count):
            result = wttga.solve(problem.p, problem.w, problem.d // 2, max_generations=1)
            problem.evaluate(result.sequence)
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    heading("after 10,000", "after 200,000")
    row(*peaks)


if __name__ == "__main__":
    parts = imports, leaks, gaps, workers, instruction_sets, stopping, growth
    run_parts(__doc__, *parts, hundred_thousand, ten_thousand, needs_data=False)
