"""Bounds and proofs with side constraints, against plain Python."""

import random

import numpy as np
import pytest

import wttga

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
