"""How long proofs take on one thread, search included, beside SiPS, CP-SAT and DIDPPy."""

import numpy as np

from common import heading, load_set, row, run_parts, true_cost


def ours(data):
    """solve(prove=True)."""
    heading("set", "proved", "mean s", "slowest s")
    for name, step in (("wt40", 1), ("wt50", 1), ("wt100", 1), ("wt200", 5)):
        results = []
        for _, problem, optimum in load_set(data, name)[::step]:
            results.append(result := problem.solve(prove=True))
            assert result.lower_bound <= optimum <= true_cost(problem, result.sequence)
        times = [result.runtime for result in results]
        proved = sum(result.optimal for result in results)
        row(name, f"{proved}/{len(results)}", np.mean(times), max(times))


def others(data):
    """Proofs within 10 s each on every tenth instance of wt40."""
    from models import cp_sat, didppy

    sample = load_set(data, "wt40")[::10]
    solvers = {
        "wttga": lambda problem: problem.solve(prove=True, time_limit=10).optimal,
        "CP-SAT": lambda problem: cp_sat(problem, 10, lambda _: None),
        "DIDPPy": lambda problem: didppy(problem, 10, lambda _: None),
    }
    heading("solver", "proved")
    for name, proves in solvers.items():
        row(name, f"{sum(proves(problem) for _, problem, _ in sample)}/{len(sample)}")


if __name__ == "__main__":
    run_parts(__doc__, ours, others)
