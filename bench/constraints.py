"""The default method with setups, releases and precedence, on one thread."""

import resource
from time import perf_counter
from unittest import mock

import numpy as np

import wttga
from wttga._driver import prove

from common import (
    errors,
    load_constrained_set,
    load_made_set,
    oracle,
    python_loop_ns,
    run_parts,
    timed_solve,
)
from tables import heading, row


def true_cost(keywords, sequence):
    """Recomputed in plain Python, whoever made the sequence."""
    plain = {name: np.asarray(value).tolist() for name, value in keywords.items()}
    order = [int(job) for job in sequence]
    assert oracle.is_feasible(plain, order)
    return oracle.cost(plain, order)


def report(data, name, seeds, limits):
    found = []
    for _, keywords, best in load_constrained_set(data, name):
        for seed in range(seeds):
            began = perf_counter()
            result = wttga.solve(**keywords, seed=seed, **limits(best))
            seconds = perf_counter() - began
            assert result.lower_bound <= best
            found.append((seconds, true_cost(keywords, result.sequence), best, 100 * result.gap))
    times, costs, optima, gaps = np.array(found).T
    hits = f"{(costs <= optima).sum()}/{len(costs)}"
    quality = errors(costs, optima).mean(), np.median(gaps)
    row(name, seeds, hits, *quality, times.mean(), np.median(times), times.max())


HEADING = (
    "set",
    "seeds",
    "best known",
    "mean error %",
    "median gap %",
    "mean s",
    "median s",
    "slowest s",
)


def bare(data):
    """The bare call."""
    heading(*HEADING)
    for name, seeds in (("release100", 5), ("precedence", 10), ("families100", 2), ("wtsds", 1)):
        report(data, name, seeds, lambda _: {})


def target(data):
    """Stopping at the best known cost, within what 10 s are where the Python loop costs 60 ns."""
    seconds = 10 * python_loop_ns() / 60
    heading(*HEADING)
    for name, seeds in (("release100", 10), ("precedence", 10), ("families100", 2), ("wtsds", 1)):
        report(data, name, seeds, lambda best: {"target": best, "time_limit": seconds})


def books(data):
    """Order books, with three seeds, against the best of long runs of release 9a283eb."""
    heading("book: jobs, families", "above the reference %", "worst", "median gap %", "CPU s")
    found = []
    for name, keywords, facts in load_made_set(data, "order-books"):
        runs = [timed_solve(keywords, seed=seed) for seed in range(3)]
        times, left = np.transpose([(seconds, 100 * result.gap) for seconds, result in runs])
        above = errors([true_cost(keywords, r.sequence) for _, r in runs], [facts["cost"]] * 3)
        found.append((above.mean(), above.max(), np.median(left), times.mean()))
        row(name, *found[-1])
    means, worst, left, times = np.transpose(found)
    row("all", means.mean(), worst.max(), np.median(left), times.mean())


def timed(function, spent):
    def call(*arguments):
        began = perf_counter()
        answer = function(*arguments)
        spent.append(perf_counter() - began)
        return answer

    return call


def bounds(data):
    """The bare call's gap, and how much of its time the bound takes."""
    books = {name: keywords for name, keywords, _ in load_made_set(data, "order-books")}
    ordered = [keywords for _, keywords, _ in load_constrained_set(data, "precedence")]
    families = [keywords for _, keywords, _ in load_constrained_set(data, "families100")]
    sets = {
        "chains": [keywords for keywords in ordered if len(keywords["p"]) == 50],
        "dense orders": [keywords for keywords in ordered if len(keywords["p"]) == 60],
        "families": families + [books[f"{k} {n}"] for k in ("loose", "tight") for n in (100, 200)],
        "tight books": [books[f"tight {n}"] for n in (500, 1000, 2000)],
        "loose books": [books[f"loose {n}"] for n in (500, 1000, 2000)],
        "released books": [keywords for name, keywords in books.items() if "released" in name],
        "families and chains": [
            keywords | {"precedence": ordered[0]["precedence"]} for keywords in families
        ],
    }
    heading("set", "median gap %", "widest", "the bound's share of the time")
    for name, keyword_sets in sets.items():
        with mock.patch.object(prove, "bound", timed(prove.bound, spent := [])):
            results = [wttga.solve(**keywords) for keywords in keyword_sets]
        found = [100 * result.gap for result in results]
        row(name, np.median(found), max(found), sum(spent) / sum(r.runtime for r in results))


def roomy(data):
    """Order books in which nothing need be late, with three seeds."""
    heading("book: jobs, families", "setup time, worst", "least known", "slowest CPU s")
    for name, keywords, facts in load_made_set(data, "roomy"):
        times, results = zip(*(timed_solve(keywords, seed=k) for k in range(3)), strict=True)
        assert all(true_cost(keywords, result.sequence) == 0 for result in results)
        row(name, max(result.setup.sum() for result in results), facts["setup_time"], max(times))


def random_problem(n, families, spread):
    """Setups of 20 to 119 between families; releases over `spread` times the sum of p."""
    random, plain = np.random.default_rng(n), wttga.generate(n)
    setup = random.integers(20, 120, (families, families)) * (1 - np.eye(families, dtype=int))
    release = random.integers(0, spread * plain.p.sum() + 1, n)
    family = random.permutation(n) % families
    return wttga.Problem(plain.p, plain.w, plain.d, release=release, setup=setup, family=family)


def large(data):
    """5,000 jobs of 20 families with releases, in 10 s. Run it alone for the memory."""
    heading("spread of releases", "cost", "the best rule, above it by %", "peak MB")
    for spread in (0.25, 1):
        problem = random_problem(5000, 20, spread)
        cost = problem.solve(time_limit=10).cost
        rules = [getattr(wttga.rules, name)(problem) for name in wttga.rules.__all__]
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        row(spread, cost, 100 * (problem.evaluate(rules).min() / cost - 1), peak)


def proofs(data):
    """prove=True on four problems of each size: by job or by family, with releases or not."""
    heading("jobs", "proved", "mean s", "slowest s")
    for n in (16, 20, 22, 30, 35):  # Beyond 24 jobs, only families are within reach.
        counts = (4, n if n <= 24 else 8)
        problems = [random_problem(n, k, spread) for k in counts for spread in (0, 0.5)]
        results = [problem.solve(prove=True) for problem in problems]
        times = [result.runtime for result in results]
        row(n, sum(result.optimal for result in results), np.mean(times), max(times))


def larger_proofs(data):
    """prove=True with only release dates, or only precedence."""
    heading(*HEADING)
    for name in ("release100", "precedence"):
        report(data, name, 1, lambda _: {"prove": True})


def with_pyjobshop(keywords, seconds):
    import pyjobshop

    model, n = pyjobshop.Model(), len(keywords["p"])
    machine, tasks = model.add_machine(), []
    for k, release in enumerate(keywords.get("release", [0] * n)):
        job = model.add_job(int(keywords["w"][k]), release, due_date=int(keywords["d"][k]))
        tasks.append(model.add_task(job))
        model.add_mode(tasks[k], machine, int(keywords["p"][k]))
    if "setup" in keywords:  # the first setup follows a task of no length
        opening = model.add_task(latest_end=0)
        model.add_mode(opening, machine, 0)
        for after in range(n):
            model.add_setup_time(
                machine, opening, tasks[after], int(keywords["first_setup"][after])
            )
            for before in set(range(n)) - {after}:
                time = int(keywords["setup"][before, after])
                model.add_setup_time(machine, tasks[before], tasks[after], time)
    model.set_objective(weight_total_tardiness=1)
    found = model.solve(time_limit=seconds, display=False, num_workers=1).best.tasks
    return np.argsort([task.start for task in found[:n]]) if found else None


def rivals(data):
    """Beside PyJobShop (CP-SAT), which gets 5 s and one thread; EDD counts if it finds nothing."""
    heading("set", "tool", "best known", "median gap %", "mean s")
    tools = {
        "wttga": lambda keywords: wttga.solve(**keywords).sequence,
        "PyJobShop": lambda keywords: with_pyjobshop(keywords, 5),
    }
    for name, step in (("wtsds", 10), ("release", 4)):
        keyword_sets = load_constrained_set(data, name)[::step]
        for tool, solve in tools.items():
            began, costs, optima = perf_counter(), [], [best for *_, best in keyword_sets]
            for _, keywords, _ in keyword_sets:
                sequence = solve(keywords)
                if sequence is None:
                    sequence = wttga.rules.edd(wttga.Problem(**keywords))
                costs.append(true_cost(keywords, sequence))
            hits = f"{np.equal(costs, optima).sum()}/{len(optima)}"
            seconds = (perf_counter() - began) / len(keyword_sets)
            row(name, tool, hits, np.median(errors(costs, optima)), seconds)


if __name__ == "__main__":
    run_parts(__doc__, large, bare, books, bounds, roomy, target, proofs, larger_proofs, rivals)
