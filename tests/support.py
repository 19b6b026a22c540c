"""What several test files and the benchmarks share."""

import csv
import dataclasses
import functools
import io
import itertools
import json
import math
import os
import re
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._input.problem_data import jobs_of

import oracle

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


def load_constrained_set(folder, name):
    """The (label, arguments of solve, best known cost) of each instance of a set with constraints.

    `name` is wtsds, or a generated set with or without its size, such as release or release100.
    """
    if name != "wtsds":
        with (Path(folder) / "generated.jsonl").open() as file:
            rows = list(map(json.loads, file))
        facts = "set", "cost", "proved"
        return [
            (number, {key: row[key] for key in row if key not in facts}, row["cost"])
            for number, row in enumerate(rows, 1)
            if name in (row["set"], f"{row['set']}{len(row['p'])}")
        ]
    with (Path(folder) / "setups" / "optima.csv").open() as file:
        optima = {int(row["instance"]): int(row["optimum"]) for row in csv.DictReader(file)}
    keyword_sets = []
    for number, optimum in optima.items():
        text = (Path(folder) / "setups" / f"wt_sds_{number}.instance").read_text()
        numbers = np.array(re.findall(r"-?\d+", text.partition("Process Times:")[2]), np.int64)
        before, after, time = numbers[180:].reshape(-1, 3).T
        table = np.zeros((61, 60), np.int64)
        table[before, after] = time
        jobs = dict(zip("pwd", numbers[:180].reshape(3, 60), strict=True))
        keyword_sets.append(
            (number, {**jobs, "setup": table[:60], "first_setup": table[-1]}, optimum)
        )
    return keyword_sets


def load_identical_machines(folder, name):
    """The (label, arguments of solve, optimum) of a public set on 2 and on 4 identical machines."""
    with (Path(folder) / "machines" / "optima.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["set"] == name]
    problems = {number: problem for number, problem, _ in load_set(folder, name)}
    cases = []
    for row in rows:
        one, count = problems[int(row["number"])], int(row["machines"])
        keywords = {"p": one.p, "w": one.w, "d": one.d // count, "machines": count}
        cases.append((f"{row['number']} on {count}", keywords, int(row["optimum"])))
    return cases


def load_made_set(folder, name, file_name="shops.jsonl"):
    """The (label, arguments of solve, other facts) of a set in shops.jsonl or costs.jsonl."""
    with (Path(folder) / file_name).open() as file:
        rows = [row for row in map(json.loads, file) if row["set"] == name]
    for keywords in (row["problem"] for row in rows):
        if isinstance(keywords.get("machines"), list):
            keywords["machines"] = [wttga.Machine(**machine) for machine in keywords["machines"]]
    return [(row["name"], row.pop("problem"), row) for row in rows]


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


def optimum_by_subsets(data):
    """The compiled subset DP, which shares no bound or dominance rule with the other proofs."""
    p, w, d = (np.array(column) for column in data)
    arrays, bounds = jobs_of(wttga.Problem(p, w, d.clip(0))).arrays, []
    _core.prove(arrays, np.arange(len(p)), "subsets", 2e9, 2**62, lambda b, _: bounds.append(b))
    return bounds[-1] + (w * (-d).clip(0)).sum().item()


def awkward_problem(rng, n, fractions=False):
    """The arguments of solve, with any mix of constraints in any of their forms."""
    p, w, d = awkward_jobs(rng, n)
    unit, start = rng.choice([0.1, 1 / 3]) if fractions else 1, rng.choice([0, 0, -7, 40])
    longest, stretch = rng.choice([1, 5, 40]), rng.choice([1, 2])

    def times(count):
        return [rng.randint(0, longest) * unit for _ in range(count)]

    keywords = {"p": [x * unit for x in p], "w": w, "d": [start + stretch * x * unit for x in d]}
    keywords["start"] = start
    if rng.random() < 0.5:
        latest = rng.choice([3, sum(p) // 2, 2 * sum(p)])
        releases = [start + rng.randint(-2, latest) * unit for _ in p]
        keywords["release"] = releases if rng.random() < 0.9 else releases[0]
    if rng.random() < 0.4:
        order = rng.sample(range(n), n)
        pairs = [sorted(rng.sample(range(n), 2)) for _ in range(rng.randint(0, 2 * n) * (n > 1))]
        keywords["precedence"] = [(order[a], order[b]) for a, b in pairs]
    if rng.random() < 0.25:
        return keywords
    count, form = n, rng.choice(["one", "each", "array", "array", "mapping"])
    if rng.random() < 0.5:
        count = rng.randint(1, 4)
        keywords["family"] = [rng.randrange(count) for _ in p]
    table = [times(count) for _ in range(count)]
    cells = {(a, b): table[a][b] for a in range(count) for b in range(count)}
    mapping = {pair: time for pair, time in cells.items() if len(set(pair)) > 1 or time % 2}
    keywords["setup"] = {"one": times(1)[0], "each": times(n), "array": table, "mapping": mapping}[
        form
    ]
    firsts = {"current_family": rng.randrange(count)}, {"first_setup": times(n)}, {}, {}
    return keywords | rng.choice(firsts)


def with_forbidden_changes(rng, keywords, time=math.inf):
    def spoiled(value):
        if isinstance(value, dict):
            return {key: spoiled(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(spoiled, value))
        return time if rng.random() < 0.3 else value

    return keywords | {
        name: spoiled(keywords[name]) for name in ("setup", "first_setup") if name in keywords
    }


def awkward_machines(rng, n, fractions=False, forbids=False):
    """Likewise with one to four machines, which may differ in any way."""
    keywords, count = awkward_problem(rng, n, fractions), rng.choice([1, 2, 2, 3, 3, 4])
    keywords.pop("precedence", None)
    families = (
        len(keywords["setup"])
        if np.ndim(keywords.get("setup")) == 2
        else max(keywords.get("family", range(n)), default=0) + 1
    )
    if rng.random() < 0.4:
        keywords = {name: keywords[name] for name in ("p", "w", "d", "start")}
        families = n
    keywords["d"] = [
        keywords["start"] + (due - keywords["start"]) // count for due in keywords["d"]
    ]

    def table():
        times = [math.inf] * forbids + [0, 1, 2, 5, 9]
        return [[rng.choice(times) for _ in range(families)] for _ in range(families)]

    choices = {
        "speed": lambda: rng.choice([0.5, 1, 1, 3 if fractions else 0.25]),
        "start": lambda: keywords["start"] + rng.randint(-3, 9),
        "current_family": lambda: rng.choice(keywords.get("family") or range(n)),
        "setup": lambda: rng.choice([table(), table(), 3]),
    }
    if (
        keywords.get("current_family", 0) >= families
        or "current_family" in keywords
        and "family" in keywords
    ):
        del choices["setup"]
    varied = [name for name in choices if rng.random() < 0.3 and n]
    keywords["machines"] = count
    if varied:
        keywords["machines"] = [
            wttga.Machine(
                f"M{k}", **{name: choices[name]() for name in varied if rng.random() < 0.7}
            )
            for k in range(count)
        ]
    homes = [rng.randrange(count) for _ in range(n)]
    if rng.random() < 0.3:
        keywords["p"] = [
            [rng.choice([p, p + 2, 3 * p] + [math.inf] * (k != home)) for k in range(count)]
            for p, home in zip(keywords["p"], homes, strict=True)
        ]
    if rng.random() < 0.3:
        label = (lambda k: f"M{k}") if varied else int
        sets = [
            list({home, label(rng.randrange(count))} - {label(home)} | {home}) for home in homes
        ]
        keywords["eligible"] = [rng.choice([None, machines, machines]) for machines in sets]
    if rng.random() < 0.3 and not forbids:
        chosen = rng.sample(range(n), rng.randint(0, n))
        keywords["frozen"] = [[job for job in chosen if homes[job] == k] for k in range(count)]
    return keywords


def with_breaks_and_costs(rng, keywords, unit=1, may_be_impossible=True):
    """Add any mix of breaks, deadlines and other costs, whose times are multiples of `unit`."""
    n, start, machines = len(keywords["p"]), keywords["start"], oracle.machines_of(keywords)
    times = np.array(keywords["p"], float).reshape(n, -1).min(axis=1, initial=1e9)
    span = int(rng.choice([1, 2, 3]) * times.sum() / unit / len(machines)) + 3

    def moment():
        return start + rng.randint(-2, span) * unit

    def breaks():
        """They may be empty, touch, overlap, come before the start or never end."""
        begins = [moment() for _ in range(rng.choice([1, 2, 3, 9]))]
        pairs = [(begin, begin + rng.choice([0, 1, 1, 2, 7, 30]) * unit) for begin in begins]
        pairs += [(pairs[0][1], pairs[0][1] + unit)] * (rng.random() < 0.2)
        return pairs + [(moment() + span * unit, math.inf)] * (
            may_be_impossible and rng.random() < 0.15
        )

    choices = {
        "breaks": breaks,
        "resumable": lambda: rng.choice([False, [rng.random() < 0.5 for _ in range(n)]]),
        "late_penalty": lambda: rng.choice([3, [rng.choice([0, 1, 20, 300]) for _ in range(n)]]),
        "setup_weight": lambda: rng.choice([1, 7, unit]),
        "machine_cost": lambda: [[rng.choice([0, 2, 50]) for _ in machines] for _ in range(n)],
        "deadline": lambda: [
            rng.choice([None, math.inf, moment(), moment() + span * unit]) for _ in range(n)
        ],
    }
    if not may_be_impossible:
        del choices["deadline"]
    added = {name: draw() for name, draw in choices.items() if rng.random() < 0.4}
    if "machines" in keywords and rng.random() < 0.4:
        own = [None, breaks(), breaks()]
        added["machines"] = [dataclasses.replace(one, breaks=rng.choice(own)) for one in machines]
    if "late_penalty" in added and rng.random() < 0.3:
        added["w"] = [0] * n
    return keywords | added


def awkward_plant(rng, n, unit=1, may_be_impossible=True):
    """Draw any mix of all constraints. A binary fraction as `unit` keeps every sum exact."""
    if rng.random() < 0.5:
        keywords = awkward_problem(rng, n)
        keywords = (
            with_forbidden_changes(rng, keywords)
            if may_be_impossible and rng.random() < 0.15
            else keywords
        )
    else:
        keywords = awkward_machines(rng, n, forbids=may_be_impossible and rng.random() < 0.15)
    return with_breaks_and_costs(rng, keywords, unit, may_be_impossible)


def with_earliness(rng, keywords):
    """Add earliness weights, and often move the due dates on, so that waiting pays."""
    later = rng.choice([0, 10, 60])
    weights = rng.choice([1, [rng.choice([0, 1, 2, 9]) for _ in keywords["p"]]])
    return keywords | {"d": [due + later for due in keywords["d"]], "earliness_weight": weights}


@functools.cache
def all_plans(n, machines):
    """Return every solution in the compiled code's form: machine after machine, each in order."""
    orders = np.array([*itertools.permutations(range(n))])
    if machines == 1:
        return orders
    places = np.argsort(orders, axis=1)
    shares = itertools.combinations_with_replacement(range(machines), n)
    return np.concatenate([np.c_[orders, np.take(homes, places)] for homes in shares])


def least_evaluation(problem):
    """Try every plan. Other tests check the evaluation itself against plain Python."""
    jobs = problem._jobs
    return jobs.arrays.costs(all_plans(len(jobs), jobs.machine_count)).min()


def feasible_order(rng, keywords):
    keys = [rng.random() for _ in keywords["p"]]
    return oracle.dispatch(keywords, lambda job, *_: keys[job])


def read_text(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return wttga.read(io.BytesIO(data), **options)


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


def order_book(n, families, seed, room=1.0, released=False):
    """A few popular families and due dates by day, which spread over `room` times the work."""
    rng = np.random.default_rng([n, seed])
    p = 5 * rng.lognormal(2.35, 0.6, n).clip(3, 96).astype(int)
    popularity = 1 / np.arange(2, families + 2)
    shade = rng.integers(0, 20, families)
    setup = 15 + 5 * (shade[:, None] - shade).clip(0) + 5 * rng.integers(0, 5, (families, families))
    np.fill_diagonal(setup, 0)
    days = rng.integers(1, 2 + room * p.sum() // 480, n) + (room > 1.5)
    book = {"p": p, "w": rng.choice([1, 1, 2, 2, 5, 10], n), "d": 480 * days, "setup": setup}
    book["family"] = rng.choice(families, n, p=popularity / popularity.sum())
    if released:
        book["release"] = 480 * (days - rng.integers(2, 10, n)).clip(0)
    return {name: values.tolist() for name, values in book.items()}
