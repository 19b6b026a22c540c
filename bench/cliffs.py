"""Where the bare call is furthest from a good plan: on hard plants, and on random ones."""

import os

import numpy as np
from costs import HEADING, report

import wttga

from common import load_made_set, run_parts, timed_solve
from tables import heading, row

PLANTS = int(os.environ.get("PLANTS", "40"))
LONGER = int(os.environ.get("LONGER", "30"))


def hard(data):
    """The bare call, with three seeds, against what simple means reach."""
    heading("plant: jobs, machines", *HEADING)
    for case in load_made_set(data, "hard", "costs.jsonl"):
        report(case[0], [case])


def draw_plant(seed):
    """Return the keywords of a plant that has a plan, as its deadlines come from one."""
    random = np.random.default_rng(seed)
    n, m = int(np.exp(random.uniform(np.log(30), np.log(600)))), random.choice([1, 1, 2, 4, 8])
    families = random.choice([0, 4, 12, n // 4])
    p = random.integers(10, 100, n) if random.random() < 0.5 else random.geometric(0.02, n)
    span = (p.sum() + 8 * n * bool(families)) / m / random.uniform(0.7, 1.4)  # That is the load.
    d = random.uniform(0.05, 1, n) * span
    plant = {"p": p, "w": random.choice([1, 1, 2, 5, 10], n), "d": d.astype(int)}
    if families:
        times = random.integers(10, 60, (families, families)) * (1 - np.eye(families, dtype=int))
        plant |= {"family": random.integers(0, families, n), "setup": times}
    if m > 1:
        plant["machines"] = int(m)
    if m > 1 and random.random() < 0.5:
        plant["eligible"] = [random.permutation(m)[: random.integers(1, m + 1)].tolist() for _ in p]
    if random.random() < 0.4:
        plant["release"] = (d - random.uniform(100, span / 3 + 100, n)).clip(0).astype(int)
    if m == 1 and random.random() < 0.5:
        befores = random.permutation(n - 5)[: random.choice([1, n // 4, n])]
        plant["precedence"] = [(job, job + random.integers(1, 5)) for job in befores.tolist()]
    if random.random() < 0.3:
        plant["breaks"] = [(day + 960, day + 1200) for day in range(0, int(3 * span), 1200)]
    if random.random() < 0.25:
        problem = wttga.Problem(**plant)
        ends = problem.schedule(wttga.rules.edd(problem)).completion.tolist()
        plant["deadline"] = [end if random.random() < 0.1 else None for end in ends]
    return plant


def described(plant):
    others = [name for name in plant if name not in ("p", "w", "d", "family", "machines")]
    return f"{len(plant['p'])} jobs on {plant.get('machines', 1)}: {', '.join(others)}"


def excess(plant, cost, best):
    return 100 * (cost - best) / (best + np.mean(plant["w"]) * np.mean(plant["p"]))


def spread(name, values):
    row(name, len(values), *np.percentile(values, [50, 90, 100]))


def drawn(data):
    """The bare call against a run of LONGER (30) times its time, and against plain annealing,
    on PLANTS (40) random plants.
    """
    from annealing import annealed_cost

    found = []
    for seed in range(PLANTS):
        seconds, result = timed_solve(plant := draw_plant(seed))
        longer = (
            result if result.optimal else wttga.solve(**plant, time_limit=LONGER * seconds, seed=1)
        )
        costs = longer.cost, annealed_cost(plant)
        above = [excess(plant, result.cost, min(result.cost, cost)) for cost in costs]
        found.append((*above, seed, described(plant), seconds, "more time" in str(result)))
    heading(
        "above longer %", "above annealing %", "seed", "plant", "CPU s", "it asks for more time"
    )
    for line in sorted(found, key=lambda line: -max(line[:2]))[:8]:
        row(*line)
    heading("excess %", "plants", "median", "90th centile", "worst")
    for k, name in enumerate(["above the longer run", "above plain annealing"]):
        spread(name, [line[k] for line in found])


def harmless_changes(plant):
    """Yield the name of each change, the changed plant, and the factor on its cost."""
    n, m = len(plant["p"]), plant.get("machines", 1)
    yield "another seed", plant | {"seed": 1}, 1
    if "precedence" not in plant:
        eligible = plant.get("eligible", [range(m)] * n)
        yield (
            "an idle machine",
            plant | {"machines": m + 1, "eligible": list(map(list, eligible))},
            1,
        )
    if m == 1:  # The pair is slack if a good plan keeps it.
        first, *_, last = wttga.solve(**plant, max_generations=2).sequence.tolist()
        yield (
            "a slack pair",
            plant | {"precedence": [*plant.get("precedence", ()), (first, last)]},
            1,
        )
    if "deadline" not in plant:
        times = {"p", "d", "setup", "release", "breaks"} & plant.keys()
        yield "another unit", plant | {name: np.divide(plant[name], 60) for name in times}, 60
    order = np.random.default_rng(0).permutation(n)
    by_job = {"p", "w", "d", "family", "release", "eligible", "deadline"} & plant.keys()
    shuffled = {name: [plant[name][job] for job in order] for name in by_job}
    if "precedence" in plant:
        shuffled["precedence"] = np.argsort(order)[plant["precedence"]]
    yield "shuffled rows", plant | shuffled, 1


def harmless(data):
    """The excess after a change that cannot matter, over the plant as drawn."""
    found = {}
    for plant in map(draw_plant, range(PLANTS)):
        cost = wttga.solve(**plant).cost
        for name, changed, factor in harmless_changes(plant):
            above = excess(plant, factor * wttga.solve(**changed).cost, cost)
            found.setdefault(name, []).append(round(above, 6))
    heading("change", "plants", "median", "90th centile", "worst")
    for name, values in found.items():
        spread(name, values)


if __name__ == "__main__":
    run_parts(__doc__, hard, drawn, harmless)
