"""Groups of machines, composite jobs, and the batch search under a few constraints."""

import math
import random

import numpy as np
import pytest

import wttga
from wttga._driver.composites import composite_problem
from wttga._input.problem_data import jobs_of

import oracle


def plant_in_groups(rng, unit):
    """Return the keywords of the whole plant, and those of each group on its own."""
    sizes = [rng.randint(1, 2) for _ in range(3)]
    owners = rng.sample(
        [k for k, size in enumerate(sizes) for _ in range(size)] + [None], sum(sizes) + 1
    )
    machines = [
        wttga.Machine(
            speed=rng.choice([1, 1, 2]),
            start=rng.randint(0, 3) * unit,
            breaks=rng.choice([None, [(4 * unit, 7 * unit)]]),
        )
        for _ in owners
    ]
    homes = rng.sample([0, 1, 2] * 4, 12)
    columns = {"p": (0, 9), "d": (0, 15), "release": (0, rng.choice([0, 8]))}
    columns = {name: [rng.randint(*span) * unit for _ in homes] for name, span in columns.items()}
    columns |= {"w": [rng.randint(0, 4) for _ in homes], "family": rng.choices(range(3), k=12)}
    columns["late_penalty"] = rng.choices([0, rng.choice([0, 5])], k=12)
    shared = {"setup": [[rng.randint(1, 4) * unit * (a != b) for a in range(3)] for b in range(3)]}
    shared = rng.choice([shared, {"setup": 0}])
    eligible = [[k for k, owner in enumerate(owners) if owner == home] for home in homes]
    parts = [
        shared
        | {
            k: [v for v, home in zip(own, homes, strict=True) if home == group]
            for k, own in columns.items()
        }
        | {"machines": [one for one, owner in zip(machines, owners, strict=True) if owner == group]}
        for group in range(3)
    ]
    return columns | shared | {"machines": machines, "eligible": eligible}, parts


@pytest.mark.parametrize("unit", [1, 0.25])
@pytest.mark.parametrize("seed", range(40))
def test_groups_of_machines_are_proved_one_by_one(seed, unit):
    whole, parts = plant_in_groups(random.Random(seed), unit)
    result = wttga.solve(**whole, workers=1 + (seed % 8 == 0))
    assert result.cost == oracle.cost(whole, [own.tolist() for own in result.sequences])
    assert (result.cost, result.optimal) == (sum(map(oracle.optimum, parts)), True)


def two_books():
    books = [wttga.generate(40, seed=seed) for seed in (1, 2)]
    columns = (np.concatenate([getattr(book, name) for book in books]) for name in "pwd")
    return books, wttga.Problem(*columns, machines=3, eligible=[[2]] * 40 + [[0]] * 40)


def test_a_group_of_one_machine_is_a_plain_problem():
    books, whole = two_books()
    result = whole.solve()
    assert (result.cost, result.optimal) == (sum(book.solve().cost for book in books), True)
    assert result.history["best"][-1] == result.cost
    assert whole.solve(initial=result, time_limit=0).cost == result.cost


def test_no_group_is_begun_once_the_time_is_up():
    result = two_books()[1].solve(time_limit=0)
    assert (result.stop_reason, result.generations) == ("time_limit", 0)


def test_a_callback_ends_a_run_by_groups_with_a_true_bound():
    _, whole = two_books()
    result = whole.solve(callback=lambda progress: True)
    assert result.stop_reason == "callback" and result.lower_bound <= whole.solve().cost


def test_deadlines_that_conflict_in_one_group_are_named():
    _, whole = two_books()
    deadline = [None] * 78 + [int(whole.p[78:].max())] * 2
    with pytest.raises(wttga.Infeasible) as caught:
        whole.replace(deadline=deadline).solve()
    assert (caught.value.proved, caught.value.jobs) == (True, (78, 79))


def test_parts_of_no_weight_are_planned_with_their_order():
    orders, rng = wttga.generate(30, seed=3), np.random.default_rng(0)
    parts = rng.integers(1, 20, (30, 4))
    as_wholes = orders.replace(p=orders.p + parts.sum(axis=1)).solve()
    assert as_wholes.optimal
    assembly = wttga.Problem(
        [*orders.p, *parts.ravel()],
        [*orders.w, *[0] * 120],
        [*orders.d, *[0] * 120],
        precedence=[(30 + k, k // 4) for k in range(120)],
    )
    assert assembly.solve(max_generations=1).cost == as_wholes.cost


@pytest.mark.parametrize("seed", range(30))
def test_any_allowed_order_of_composites_keeps_precedence(seed):
    rng = np.random.default_rng(seed)
    n, scale = 40, rng.choice([1, 0.3])
    pairs = [sorted(rng.choice(n, 2, replace=False).tolist()) for _ in range(rng.integers(30, 90))]
    problem = wttga.Problem(
        rng.integers(0, 9, n) * scale,
        rng.choice([0, 0, 0, 1, 7], n),
        [rng.choice([math.inf, rng.integers(-5, 150)]) for _ in range(n)],
        start=3,
        release=rng.integers(0, rng.choice([1, 90]), n),
        precedence=pairs,
    )
    composites = composite_problem(jobs_of(problem))
    arcs, count = composites.jobs.side.precedence, len(composites.members)
    smaller = wttga.Problem(rng.random(count), None, rng.random(count), precedence=arcs)
    places = composites.expand(wttga.rules.edd(smaller)).argsort()
    assert len(places) == n and all(places[a] < places[b] for a, b in pairs)


@pytest.mark.parametrize("seed", range(4))
def test_windows_keep_precedence_and_avoid_forbidden_changes(seed):
    rng, n = np.random.default_rng(seed), 450
    setup = rng.integers(5, 30, (6, 6)) * (1.0 - np.eye(6))
    setup[0, 1] = setup[4, 2] = math.inf if seed % 2 else 9
    keywords = {
        "p": rng.integers(1, 30, n).tolist(),
        "w": rng.integers(1, 5, n).tolist(),
        "d": rng.integers(0, 7000, n).tolist(),
        "family": rng.integers(0, 6, n).tolist(),
        "setup": setup.tolist(),
        "precedence": [sorted(rng.choice(n, 2, replace=False).tolist()) for _ in range(40 * seed)],
    }
    result = wttga.solve(**keywords, max_generations=3)
    assert result.cost == oracle.cost(keywords, result.sequence.tolist()) < math.inf
