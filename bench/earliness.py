"""Earliness and tardiness: the bare call against published optima, and beside PyJobShop."""

from time import perf_counter

import numpy as np
from costs import of_size

import wttga

from common import run_parts, timed_solve
from tables import heading, row

SETS = "earliness", "wet", "common-due-date"


def true_cost(keywords, start):
    """Check a timing of one machine in NumPy, and return its cost."""
    end, order = start + keywords["p"], np.argsort(start)
    assert (start >= keywords.get("release", 0)).all()
    assert (start[order][1:] >= end[order][:-1]).all()
    late = end - keywords["d"]
    return np.maximum(late * keywords["w"], -late * keywords["earliness_weight"]).sum()


def report(label, cases, seeds):
    found = []
    for _, keywords, facts in cases:
        for seed in range(seeds):
            seconds, result = timed_solve(keywords, seed=seed)
            assert result.lower_bound <= facts["cost"]
            above = 100 * (true_cost(keywords, result.start) / facts["cost"] - 1)
            found.append((above, result.optimal, 100 * result.gap, seconds))
    above, proved, gaps, times = np.transpose(found)
    counts = (f"{count:.0f}/{len(found)}" for count in ((above <= 0).sum(), proved.sum()))
    row(label, *counts, above.max(), np.median(gaps), times.mean())


def bare(data):
    """The bare call, with two seeds. At 1,000 jobs, the published costs are only upper bounds."""
    heading("set", "published cost", "proved", "worst above it %", "median gap %", "mean CPU s")
    for name, n in [(name, n) for n in (50, 100) for name in SETS] + [(SETS[-1], 1000)]:
        report(f"{name}, {n} jobs", of_size(data, name, n), 1 if n > 100 else 2)


def with_pyjobshop(keywords):
    """It has one weight for a job's earliness and tardiness, so its CP-SAT model gets ours."""
    import pyjobshop
    from pyjobshop.solvers.ortools import CPModel

    model, n = pyjobshop.Model(), len(keywords["p"])
    machine, dates = model.add_machine(), np.resize(keywords["d"], n).tolist()
    for p, release, due in zip(keywords["p"], keywords.get("release", [0] * n), dates, strict=True):
        model.add_mode(model.add_task(model.add_job(1, release, due_date=due)), machine, p)
    model.set_objective(weight_total_tardiness=1, weight_total_earliness=1)
    compiled = CPModel(model.data())
    variables = [*compiled.variables.tardiness_vars, *compiled.variables.earliness_vars]
    weights = keywords["w"] + keywords["earliness_weight"]
    compiled.model.minimize(sum(w * one for w, one in zip(weights, variables, strict=True)))
    best = compiled.solve(time_limit=10, display=False, num_workers=1).best
    return np.array([task.start for task in best.tasks])


def rivals(data):
    """Beside PyJobShop (CP-SAT, 10 s, one thread), on two problems of 50 jobs from each set."""
    cases = [case for name in SETS for case in of_size(data, name, 50)[:4:3]]
    tools = {"wttga": lambda own: wttga.solve(**own).start, "PyJobShop": with_pyjobshop}
    heading("tool", "optima", "median above them %", "worst", "mean s")
    for tool, solve in tools.items():
        began = perf_counter()
        above = [100 * (true_cost(own, solve(own)) / facts["cost"] - 1) for _, own, facts in cases]
        seconds = (perf_counter() - began) / len(cases)
        row(tool, f"{above.count(0)}/{len(cases)}", np.median(above), max(above), seconds)


if __name__ == "__main__":
    run_parts(__doc__, bare, rivals)
