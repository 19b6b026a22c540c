"""The bare call on several machines, on one thread."""

import resource
from time import perf_counter

import numpy as np

import wttga

from common import (
    errors,
    load_identical_machines,
    load_made_set,
    oracle,
    run_parts,
    timed_solve,
)
from tables import heading, row


def true_cost(keywords, plan):
    """Recomputed in plain Python, whoever made the plan."""
    plain = {
        name: np.asarray(value).tolist() if name in "pwd" else value
        for name, value in keywords.items()
    }
    return oracle.cost(plain, [list(map(int, line)) for line in plan])


def timed(keywords):
    """Return the CPU time, the cost, and the gap in percent."""
    seconds, result = timed_solve(keywords)
    return seconds, true_cost(keywords, result.sequences), 100 * result.gap


def identical(data):
    """The public sets on 2 and on 4 identical machines."""
    heading("set", "optimal", "worst error %", "median gap %", "mean CPU s", "slowest")
    for name in ("wt40", "wt50", "wt100"):
        _, problems, optima = zip(*load_identical_machines(data, name), strict=True)
        times, costs, gaps = np.transpose([timed(keywords) for keywords in problems])
        hits = f"{(costs <= optima).sum()}/{len(optima)}"
        row(name, hits, errors(costs, optima).max(), np.median(gaps), times.mean(), times.max())


def made(data):
    """Made-up plants, against the best of three runs of annealing of 10 s each."""
    heading("plant: jobs, machines", "above the reference %", "gap %", "CPU s")
    for name, keywords, facts in load_made_set(data, "machines"):
        seconds, cost, gap = timed(keywords)
        row(name, 100 * (cost / facts["cost"] - 1), gap, seconds)


def large(data):
    """10,000 jobs of 30 families on 50 machines, in 10 s. Run it alone for the memory."""
    heading("tardiness factor", "s", "the best rule, above it by %", "peak MB")
    for factor in (0.4, 0.8):
        random, plain = np.random.default_rng(0), wttga.generate(10_000, tardiness_factor=factor)
        setup = random.integers(20, 120, (30, 30)) * (1 - np.eye(30, dtype=int))
        family = random.integers(0, 30, 10_000)
        problem = plain.replace(d=plain.d // 50, family=family, setup=setup, machines=50)
        result = problem.solve(time_limit=10)
        rules = [getattr(wttga.rules, name)(problem) for name in wttga.rules.__all__]
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        row(factor, result.runtime, 100 * (problem.evaluate(rules).min() / result.cost - 1), peak)


def with_pyjobshop(keywords, seconds):
    """For identical machines, perhaps with setups between families."""
    import pyjobshop

    model, n = pyjobshop.Model(), len(keywords["p"])
    machines, tasks = [model.add_machine() for _ in range(keywords["machines"])], []
    for k in range(n):
        tasks.append(
            model.add_task(model.add_job(int(keywords["w"][k]), due_date=int(keywords["d"][k])))
        )
        for machine in machines:
            model.add_mode(tasks[k], machine, int(keywords["p"][k]))
    for before, after in np.ndindex(n, n) if "setup" in keywords else ():
        time = keywords["setup"][keywords["family"][before]][keywords["family"][after]]
        for machine in machines if time else ():
            model.add_setup_time(machine, tasks[before], tasks[after], time)
    model.set_objective(weight_total_tardiness=1)
    found = model.solve(time_limit=seconds, display=False, num_workers=1).best.tasks
    if not found:
        problem = wttga.Problem(**keywords)
        return oracle.in_turn(keywords, wttga.rules.edd(problem).tolist())
    order = np.argsort([task.start for task in found])
    return [[job for job in order if found[job].resources == [k]] for k in range(len(machines))]


def rivals(data):
    """Beside PyJobShop (CP-SAT), which gets 5 s and one thread; EDD counts if it finds nothing."""
    heading("set", "tool", "best known", "median error %", "mean s")
    tools = {
        "wttga": lambda keywords: wttga.solve(**keywords).sequences,
        "PyJobShop": lambda keywords: with_pyjobshop(keywords, 5),
    }
    problems = load_made_set(data, "machines")
    sets = {
        "wt40, every seventh": load_identical_machines(data, "wt40")[3::7],
        "identical, with families": [(a, b, c["cost"]) for a, b, c in problems if "identical" in a],
    }
    for name, cases in sets.items():
        optima = [best for *_, best in cases]
        for tool, solve in tools.items():
            began = perf_counter()
            costs = [true_cost(keywords, solve(keywords)) for _, keywords, _ in cases]
            hits = f"{np.less_equal(costs, optima).sum()}/{len(cases)}"
            seconds = (perf_counter() - began) / len(cases)
            row(name, tool, hits, np.median(errors(costs, optima)), seconds)


if __name__ == "__main__":
    run_parts(__doc__, large, identical, made, rivals)
