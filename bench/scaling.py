"""Growth in jobs and in workers, and AVX2 against the baseline. It needs no outside data."""

import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from time import perf_counter

import numpy as np

import wttga

from common import generated, heading, row, run_parts, run_python, true_cost

KINDS = (0.2, 0.2), (0.4, 0.6), (0.6, 0.6), (0.6, 1.0), (0.8, 0.4), (1.0, 0.8)


def large(n):
    return [wttga.generate(n, tardiness_factor=f, due_date_range=r, seed=2) for f, r in KINDS]


def ten_thousand():
    """10,000 jobs: 5 s against 120 s from another seed. Two runs go at a time."""
    heading("tardiness factor, range", "5 s above 120 s, %")
    with ThreadPoolExecutor(2) as threads:
        long = list(threads.map(lambda p: p.solve(time_limit=120, seed=1), large(10_000)))
    for kind, result in zip(KINDS, long, strict=True):
        cost = true_cost(result.problem, result.problem.solve(time_limit=5).sequence)
        row(kind, f"{100 * (cost / result.cost - 1):.4f}")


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


def generations_in_a_second(method, n, workers=1):
    return wttga.generate(n).solve(method=method, time_limit=1, workers=workers).generations


def workers():
    """Generations in 1 s over those of one worker: the median of five.

    Two separate processes show what the machine allows.
    """
    heading("jobs", "method", "two workers", "two processes")
    endless = wttga.Genetic(patience=None, spread=None)
    with ProcessPoolExecutor(2) as processes:
        for n, method in ((100, wttga.Memetic()), (300, wttga.Memetic()), (100, endless)):
            ratios = []
            for _ in range(5):
                one, two = (generations_in_a_second(method, n, count) for count in (1, 2))
                apart = sum(processes.map(generations_in_a_second, [method] * 2, [n] * 2))
                ratios.append((two / one, apart / one))
            row(n, type(method).__name__, *np.median(ratios, axis=0))


def instruction_sets():
    """The baseline's time over AVX2's, for the same run: the least of five each."""
    heading("jobs", "ratio")
    for n, generations in ((100, 500), (1000, 6)):
        code = (
            f"import wttga; print(wttga.generate({n}).solve(max_generations={generations}).runtime)"
        )
        times = [
            [float(run_python("-c", code, environment={"WTTGA_BASELINE": b}).stdout) for b in "10"]
            for _ in range(5)
        ]
        row(n, np.divide(*np.min(times, axis=0)))


def batches():
    """solve_many on 10,000 problems of 20 jobs: the best of five."""
    problems = generated(20, 10_000)
    optima = [result.cost for result in wttga.solve_many(problems, prove=True, workers=2)]
    heading("max_generations", "optimal %", "a second, one worker", "two workers", "ratio")
    for generations in (5,):
        rates = {1: 0.0, 2: 0.0}
        for count in [1, 2] * 5:
            began = perf_counter()
            results = wttga.solve_many(problems, max_generations=generations, workers=count)
            rates[count] = max(rates[count], len(problems) / (perf_counter() - began))
        share = np.mean([result.cost for result in results] == np.array(optima))
        row(generations, f"{100 * share:.2f}", rates[1], rates[2], rates[2] / rates[1])


def imports():
    """Milliseconds to import, the least of ten."""
    code = (
        "from time import perf_counter as now; a = now(); import numpy; b = now(); import wttga;"
        "print(1000 * (b - a), 1000 * (now() - b))"
    )
    heading("NumPy", "wttga, after it")
    row(*np.min([np.array(run_python("-c", code).stdout.split(), float) for _ in range(10)], 0))


def leaks():
    """Peak memory in MB, over a million calls of solve and evaluate."""
    import resource

    problem, peaks = wttga.generate(16), []
    for count in (10_000, 990_000):
        for _ in range(count):
            result = wttga.solve(problem.p, problem.w, problem.d // 2, max_generations=1)
            problem.evaluate(result.sequence)
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    heading("after 10,000", "after 1,000,000")
    row(*peaks)


if __name__ == "__main__":
    parts = imports, leaks, batches, workers, instruction_sets, stopping, growth
    run_parts(__doc__, *parts, hundred_thousand, ten_thousand, needs_data=False)
