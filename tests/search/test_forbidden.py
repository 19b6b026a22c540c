"""An infinite setup forbids a change."""

import math
import pickle
import random
from itertools import permutations

import numpy as np
import pytest

import wttga

import oracle
from support import awkward_problem, lists, with_forbidden_changes

JOBS = [4, 2, 3], [1, 5, 2], [4, 3, 6]


def is_allowed(keywords, order):
    setups = (row[0] for row in oracle.timetable(keywords, order).values())
    return oracle.is_feasible(keywords, order) and math.inf not in setups


def test_the_best_allowed_order_is_proved_or_shown_not_to_exist():
    rng, refusals = random.Random(0), 0
    for _ in range(700):
        keywords = with_forbidden_changes(
            rng, awkward_problem(rng, rng.randint(1, 6), rng.random() < 0.3)
        )
        problem = wttga.Problem(**keywords)
        orders = [one for one in permutations(range(len(problem))) if is_allowed(keywords, one)]
        poor = {"method": wttga.Genetic(population_size=2), "max_generations": 0}
        for options in ({}, poor | {"prove": True}, poor):
            if not orders:
                with pytest.raises(ValueError, match="there is no allowed order"):
                    problem.solve(**options)
                continue
            result, optimum = (
                problem.solve(**options),
                min(oracle.cost(keywords, o) for o in orders),
            )
            assert tuple(result.sequence) in orders, keywords
            assert result.lower_bound * (1 - 1e-12) <= optimum <= result.cost, keywords
            assert result.optimal or options is poor, keywords
        if orders:
            assert tuple(problem.improve(rng.choice(orders))) in orders, keywords
        refusals += not orders
    assert 30 < refusals < 300


def test_an_order_that_makes_a_forbidden_change_is_refused_by_its_pair():
    problem = wttga.Problem(*JOBS, setup=[[0, 1, 1], [1, 0, math.inf], [1, 1, 0]])
    assert pickle.loads(pickle.dumps(problem)) == problem
    for call in (
        problem.evaluate,
        problem.improve,
        lambda order: problem.evaluate(np.array([[0, 2, 1], order])),
        lambda order: problem.solve(initial=order),
        lambda order: wttga.operators.best_exchange(problem, order, 0),
    ):
        with pytest.raises(ValueError, match="puts job 2 right after job 1, .* forbids"):
            call([0, 1, 2])
    with pytest.raises(ValueError, match="job 0 right after the start"):
        wttga.evaluate(*JOBS, [0, 1, 2], first_setup=[math.inf, 0, 0])


def light_to_dark(n, shades):
    """A paint line on which a colour can only get darker. Some orders are for stock."""
    rng, (p, w, d) = np.random.default_rng(n), lists(wttga.generate(n))
    setup = np.where(np.tri(shades, k=-1), math.inf, 10 * (1 - np.eye(shades)))
    return wttga.Problem(
        p, w * (rng.random(n) < 0.8), d, family=rng.integers(0, shades, n), setup=setup
    )


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": 0},
        {"max_generations": 8},
        {"max_generations": 8, "workers": 2},
        {"max_generations": 3, "method": "genetic"},
        {"target": math.inf},
    ],
)
@pytest.mark.parametrize("n", [60, 600])
def test_the_one_order_of_families_is_found_under_any_limit(n, options):
    problem = light_to_dark(n, 12)
    result = problem.solve(**options)
    assert problem.evaluate(result.sequence) == result.cost == result.history["best"][-1]


def test_the_search_finds_a_way_that_needs_a_family_twice():
    """Every change between colours passes through a rinse."""
    p, w, d = lists(wttga.generate(40))
    family = [0] * 5 + [1 + job % 5 for job in range(35)]
    setup = [
        [3 * (a != b) if a * b == 0 or a == b else math.inf for b in range(6)] for a in range(6)
    ]
    seen = []
    result = wttga.solve(p, w, d, family=family, setup=setup, callback=seen.append)
    assert result.setup.max() == 3
    assert (seen[0].best_cost, seen[-1].best_cost) == (math.inf, result.cost)


def test_a_refusal_says_whether_there_is_no_order_or_none_was_found():
    p, w, d = lists(wttga.generate(60))
    apart = [[0, math.inf], [math.inf, 0]]
    with pytest.raises(ValueError, match="there is no allowed order.* from job . to job ., nor"):
        wttga.solve(p, w, d, family=[job % 2 for job in range(60)], setup=apart)
    with pytest.raises(ValueError, match="there is no allowed order.* from the start"):
        wttga.solve(p, w, d, family=[0, 1] * 30, setup=[[0, 1], [math.inf, 0]], current_family=1)
    in_turns = {"setup": [[math.inf, 1], [1, math.inf]], "max_generations": 3}
    with pytest.raises(ValueError, match="no allowed order was found, though there may be one"):
        wttga.solve(p, w, d, family=[0] * 40 + [1] * 20, **in_turns)
    with pytest.raises(ValueError, match="there is no allowed order"):
        wttga.solve(p[:14], w[:14], d[:14], family=[0] * 9 + [1] * 5, **in_turns)
    assert wttga.solve(p, w, d, family=[0] * 30 + [1] * 30, **in_turns).setup.max() == 1


def paint_shop(rng, n, count):
    """Some machines go from light to dark, and may be part of the way there; others go back."""
    shades = int(rng.integers(2, 12))
    darker = np.where(np.tri(shades, k=-1), math.inf, 10 * (1 - np.eye(shades)))
    goes_back = rng.random(count) < rng.choice([0, 0.4])
    progress = rng.integers(0, shades, count) * (rng.random(count) < rng.choice([0, 0.7]))
    machines = [
        wttga.Machine(setup=darker.T, current_family=shades - 1 - done)
        if back
        else wttga.Machine(current_family=done)
        for back, done in zip(goes_back, progress.tolist(), strict=True)
    ]
    home = rng.integers(0, count, n)
    family = rng.integers(progress[home], shades)
    family = np.where(goes_back[home], shades - 1 - family, family)
    eligible = (rng.random((n, count)) < 0.3) | (home[:, None] == np.arange(count))
    problem = wttga.generate(n, seed=rng)
    return problem.replace(family=family, setup=darker, machines=machines, eligible=eligible)


@pytest.mark.parametrize("method", ["memetic", "genetic"])
def test_families_in_order_give_a_plan_on_several_machines(method):
    rng = np.random.default_rng(0)
    for n in [20, 60, 500] * 15 + [3000]:
        problem = paint_shop(rng, n, int(rng.integers(2, 6)))
        result = problem.solve(method=method, max_generations=0, seed=n)
        assert result.setup.max() <= 10
        frozen = [own[:2].tolist() for own in result.sequences]
        assert problem.replace(frozen=frozen).solve(time_limit=0).setup.max() <= 10
