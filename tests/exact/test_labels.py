"""Bounds and proofs with side constraints, against plain Python."""

import random

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._input.problem_data import jobs_of

import oracle
from support import awkward_problem, lists


def test_the_two_oracles_agree():
    rng = random.Random(0)
    for _ in range(200):
        keywords = awkward_problem(rng, rng.randint(1, 5))
        assert oracle.optimum(keywords) == oracle.brute_force(keywords)


@pytest.mark.parametrize(("most", "count"), [(5, 1500), (8, 250)])
@pytest.mark.parametrize("fractions", [False, True])
def test_proofs_and_bounds_hold_from_poor_and_good_schedules(most, count, fractions):
    rng = random.Random(most)
    poor = wttga.Genetic(population_size=2)
    for _ in range(count):
        keywords = awkward_problem(rng, rng.randint(most // 2, most), fractions)
        optimum, problem = oracle.optimum(keywords), wttga.Problem(**keywords)
        exactly = pytest.approx(optimum, abs=1e-12) if fractions else optimum
        unproved = problem.solve(method=poor, max_generations=0)
        assert unproved.lower_bound <= optimum + 1e-12 * fractions, keywords
        for initial in (None, problem.improve(unproved.sequence)):
            result = problem.solve(method=poor, max_generations=0, initial=initial, prove=True)
            assert (result.optimal, result.cost) == (True, exactly), keywords
        assert wttga.lower_bound(**keywords) == exactly


def mixed(n):
    rng, plain = np.random.default_rng(n), wttga.generate(n, seed=n)
    release, table = rng.integers(0, 20 * n, n), rng.integers(0, 50, (n, n))
    return wttga.Problem(*lists(plain), release=release, setup=table, precedence=[(3, 1), (1, 7)])


def test_twenty_jobs_are_proved():
    problem = mixed(20)
    result = problem.solve(prove=True)
    assert (result.stop_reason, result.cost) == ("optimal", problem.solve(seed=1).cost)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({}, "too many sets of jobs could come first"), ({"precedence": None}, "end at 24 jobs")],
)
def test_beyond_its_reach_a_proof_says_why(changes, words):
    result = mixed(30).replace(**changes).solve(prove=True)
    assert (result.stop_reason, result.optimal) == ("too_large", False)
    assert words in str(result)


@pytest.mark.parametrize("limit", [0, 1e5, 8e5])
def test_the_memory_limit_leaves_a_valid_bound(limit):
    result = mixed(16).solve(prove=True, max_generations=0, memory_limit=limit)
    assert (result.stop_reason, result.optimal) == ("memory_limit", False)
    assert result.lower_bound <= mixed(16).solve(prove=True).cost


def test_a_proof_can_be_stopped(hasty_clock):
    result = mixed(22).solve(prove=True, max_generations=0, time_limit=20)
    assert (result.stop_reason, result.optimal) == ("time_limit", False)


@pytest.mark.parametrize("n", [8, 13])
def test_a_proof_within_the_search_keeps_to_the_memory_limit(n):
    problem = wttga.generate(n).replace(setup=np.random.default_rng(0).integers(1, 90, (n, n)))
    assert problem.solve(prove=True).optimal
    assert problem.solve(prove=True, memory_limit=500).stop_reason == "memory_limit"


def with_like_jobs(rng, n):
    """Few distinct values give many pairs that the rule within families orders, and many ties."""
    count, scale = rng.randint(1, 3), rng.choice([1, 1, 10**6])
    family = [rng.randrange(count) for _ in range(n)]
    by_family = [rng.randint(0, 6) for _ in range(count)]
    table = [[rng.choice([0, 1, 3, 9]) for _ in range(count)] for _ in range(count)]
    by_job = [by_family[label] + (rng.random() < 0.2) * 5 for label in family]
    keywords = {
        "p": [rng.choice([0, 1, 2, 2, 5]) for _ in range(n)],
        "w": [rng.choice([0, 1, 1, 3 * scale]) for _ in range(n)],
        "d": [rng.choice([-3, 0, 2, 4, 7, 7, 12, 20, 10**9]) for _ in range(n)],
        "start": rng.choice([0, 0, 3, -4]),
        "family": family,
        "setup": rng.choice([table, by_job]),
    }
    extras = {
        "first_setup": [rng.choice([0, 0, 0, 8]) for _ in range(n)],
        "release": [rng.choice([0, 0, 5, 9]) for _ in range(n)],
        "setup_weight": 2,
        "late_penalty": [rng.choice([0, 9]) for _ in range(n)],
        "precedence": [(n - 1, 0)],
    }
    return keywords | {name: value for name, value in extras.items() if rng.random() < 0.15}


@pytest.mark.parametrize("way", ["labels", "closed sets"])
def test_ordering_the_jobs_within_families_keeps_the_optimum(way):
    rng = random.Random(0)
    for _ in range(1200):
        keywords = with_like_jobs(rng, rng.randint(2, 6))
        problem = wttga.Problem(**keywords)
        arrays, found = jobs_of(problem).arrays, []
        if not arrays.features:
            continue
        known = wttga.rules.edd(problem.replace(d=rng.sample(range(9), len(problem))))
        reason, _ = _core.prove(arrays, known, way, 1e9, 2**60, lambda *x, to=found: to.append(x))
        bound, packed = found[-1]
        assert reason == "optimal"
        cost = problem.evaluate(np.frombuffer(packed, np.int64))
        assert bound == cost == oracle.optimum(keywords), keywords
