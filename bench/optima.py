"""How often and how soon the default method finds the optimum, on one thread."""

from time import perf_counter

import numpy as np

import wttga

from common import generated, load_constrained_set, load_set, run_parts, true_cost
from tables import heading, row


def timed(problem, **options):
    """The cost and the milliseconds of a whole call, input checks included."""
    began = perf_counter()
    result = wttga.solve(problem.p, problem.w, problem.d, **options)
    milliseconds = 1000 * (perf_counter() - began)
    return true_cost(problem, result.sequence), milliseconds


def runs(instances, seeds, with_target=False):
    found = []
    for seed in range(seeds):
        for problem, optimum in instances:
            limits = {"target": optimum, "time_limit": 10} if with_target else {}
            found.append((*timed(problem, seed=seed, **limits), optimum))
    return map(np.array, zip(*found, strict=True))


def public(data, name):
    return [(problem, optimum) for _, problem, optimum in load_set(data, name)]


def bare(data):
    """The bare call, solve(p, w, d)."""
    heading("set", "optimal", "proved", "median gap %", "90th centile %", "mean ms")
    for name, seeds in (("wt40", 10), ("wt50", 10), ("wt100", 4), ("wt200", 1), ("wt1000", 1)):
        found = [
            (wttga.solve(problem.p, problem.w, problem.d, seed=seed), problem, optimum)
            for seed in range(seeds)
            for problem, optimum in public(data, name)
        ]
        assert all(result.lower_bound <= optimum for result, _, optimum in found)
        hits = sum(true_cost(problem, r.sequence) == optimum for r, problem, optimum in found)
        proved = sum(result.optimal for result, *_ in found)
        gaps = np.quantile([100 * result.gap for result, *_ in found], [0.5, 0.9])
        milliseconds = np.mean([1000 * result.runtime for result, *_ in found])
        row(name, f"{hits}/{len(found)}", f"{proved}/{len(found)}", *gaps, milliseconds)


def target(data):
    """Stopping at the optimum, within 10 s."""
    heading("set", "seeds", "optimal", "mean ms", "median ms", "slowest ms")
    for name, seeds in (("wt100", 10), ("wt150", 10), ("wt200", 10), ("wt1000", 3)):
        report_target(name, seeds, public(data, name))
    for n in (250, 300):  # no optima are published for these: the best of three longer runs
        problems = generated(n, 50)
        best = [min(p.solve(seed=s, max_generations=120).cost for s in (7, 8, 9)) for p in problems]
        report_target(f"{n} jobs, generated", 3, list(zip(problems, best, strict=True)))


def report_target(name, seeds, instances):
    costs, times, optima = runs(instances, seeds, with_target=True)
    hits = f"{(costs <= optima).sum()}/{len(costs)}"
    row(name, seeds, hits, times.mean(), np.median(times), times.max())


def distributions(data):
    """The bare call on other distributions, at 50 and 100 jobs, against our own proofs."""
    kinds = {
        "unit weights": lambda r, p, w: (p, np.ones_like(w)),
        "w proportional to p": lambda r, p, w: (p, p),
        "long-tailed p": lambda r, p, w: (np.ceil(r.lognormal(2.5, 1.3, len(p))).astype(int), w),
        "many equal values": lambda r, p, w: (10 + p % 3 * 20, 1 + w % 2),
        "p up to 10,000": lambda r, p, w: (r.integers(1, 10_001, len(p)), w),
    }
    heading("distribution", "proved within 5 s", "bare call optimal", "mean ms")
    for name, change in kinds.items():
        proved, random = [], np.random.default_rng(0)
        problems = generated(50, 25) + generated(100, 25)[::2]
        for problem in problems:
            p, w = change(random, problem.p, problem.w)
            changed = wttga.Problem(p, w, problem.d * p.sum() // problem.p.sum())
            result = changed.solve(prove=True, seed=99, time_limit=5)
            if result.optimal:
                proved.append((changed, result.cost))
        costs, times, optima = runs(proved, 5)
        hits = f"{(costs == optima).sum()}/{len(costs)}"
        row(name, f"{len(proved)}/{len(problems)}", hits, times.mean())


def ties(data):
    """60 generations and no proof, on 28 to 45 jobs with few distinct values."""
    kinds = {
        "one due date": lambda random, due, total: [due],
        "two, close together": lambda random, due, total: [due, due + random.integers(1, 4)],
        "two, apart": lambda random, due, total: [due, int(total * random.uniform(0.2, 0.9))],
    }
    heading("due dates", "runs at the optimum")
    for name, dates in kinds.items():
        proved, random = [], np.random.default_rng(0)
        for _ in range(300):
            n = random.integers(28, 46)
            p = random.integers(1, random.choice([3, 4, 6, 13, 61]), n)
            w = p if random.random() < 0.5 else random.integers(1, random.choice([3, 4, 11]), n)
            due = int(p.sum() * random.uniform(0.3, 0.8))
            problem = wttga.Problem(p, w, random.choice(dates(random, due, p.sum()), n))
            proved.append((problem, wttga.lower_bound(problem.p, problem.w, problem.d)))
        report_ties(name, proved, 5)
    hard = [(wttga.Problem(**given), cost) for _, given, cost in load_constrained_set(data, "ties")]
    report_ties("the set `ties`", hard, 100)


def report_ties(name, instances, seeds):
    hits = [
        timed(problem, seed=seed, max_generations=60)[0] == optimum
        for problem, optimum in instances
        for seed in range(seeds)
    ]
    row(name, f"{sum(hits)}/{len(hits)}")


if __name__ == "__main__":
    run_parts(__doc__, bare, target, distributions, ties)
