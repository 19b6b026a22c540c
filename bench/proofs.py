"""How long proofs take on one thread, search included, beside SiPS, CP-SAT and DIDPPy."""

import numpy as np

import wttga

from common import generated, load_set, run_parts, true_cost
from tables import heading, row


def ours(data):
    """solve(prove=True)."""
    heading("set", "proved", "mean s", "slowest s")
    for name, step in (("wt40", 1), ("wt50", 1), ("wt100", 1), ("wt150", 5), ("wt200", 5)):
        results = []
        for _, problem, optimum in load_set(data, name)[::step]:
            results.append(result := problem.solve(prove=True))
            assert result.lower_bound <= optimum <= true_cost(problem, result.sequence)
        report_proofs(name, results)
    report_proofs("300 jobs, generated", [j.solve(prove=True) for j in generated(300, 25)[::2]])


def report_proofs(name, results):
    times = [result.runtime for result in results]
    proved = sum(result.optimal for result in results)
    row(name, f"{proved}/{len(results)}", np.mean(times), max(times))


def any_numbers(data):
    """prove=True with a time limit, on 25 generated problems of each kind."""
    kinds = {
        "seconds": lambda r, n, p, w, d: (60 * p + r.integers(0, 60, n), w, 61 * d),
        "floats": lambda r, n, p, w, d: (p + r.random(n), w + r.random(n), 1.01 * d),
    }
    heading("numbers", "jobs", "limit s", "proved", "mean s", "widest gap %")
    for name, change in kinds.items():
        for n, limit in ((50, 3), (100, 1)):
            random = np.random.default_rng(0)
            results = [
                wttga.solve(*change(random, n, j.p, j.w, j.d), prove=True, time_limit=limit)
                for j in generated(n, 25)
            ]
            proved, gap = sum(r.optimal for r in results), 100 * max(r.gap for r in results)
            row(name, n, limit, f"{proved}/25", np.mean([r.runtime for r in results]), gap)


def multipliers(data):
    """The bound from multipliers alone: a call with a time limit, here 0.1 s, tries no proof."""
    heading("set", "median gap %", "90th centile %")
    for name in ("wt50", "wt100"):
        gaps = [100 * problem.solve(time_limit=0.1).gap for _, problem, _ in load_set(data, name)]
        row(name, *np.quantile(gaps, [0.5, 0.9]))


def large(data):
    """The gap of 50,000 jobs after 5 s, at a tardiness factor of 0.6."""
    heading("due date range", "gap %")
    for spread in (0.2, 0.6, 1.0):
        row(spread, 100 * wttga.generate(50_000, due_date_range=spread).solve(time_limit=5).gap)


def others(data):
    """Proofs within 5 s each on every tenth instance of wt40."""
    from models import cp_sat, didppy

    sample = load_set(data, "wt40")[::10]
    solvers = {
        "wttga": lambda problem: problem.solve(prove=True, time_limit=5).optimal,
        "CP-SAT": lambda problem: cp_sat(problem, 5, lambda _: None),
        "DIDPPy": lambda problem: didppy(problem, 5, lambda _: None),
    }
    heading("solver", "proved")
    for name, proves in solvers.items():
        row(name, f"{sum(proves(problem) for _, problem, _ in sample)}/{len(sample)}")


if __name__ == "__main__":
    run_parts(__doc__, ours, any_numbers, multipliers, large, others)
