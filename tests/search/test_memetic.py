"""The default method, against brute force, plain Python and published optima."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wttga

import reference
from strategies import jobs
from support import METHODS, awkward_jobs, load_constrained_set


@given(jobs(7), st.integers(-9, 9))
def test_few_jobs_are_solved_exactly_and_at_once(data, start):
    result = wttga.solve(*data, start=start)
    assert result.cost == reference.brute_force(*data, start)
    assert (result.optimal, result.stop_reason, result.generations) == (True, "optimal", 0)


def test_a_cost_of_zero_needs_no_search():
    result = wttga.generate(5000, tardiness_factor=0.2, due_date_range=1).solve()
    assert (result.cost, result.optimal, result.generations) == (0, True, 0)


@given(
    jobs(40, least=10) | jobs(40, fractions=True, least=10),
    st.sampled_from([*METHODS, wttga.Memetic(population_size=1)]),
    st.integers(0, 2**70),
)
def test_a_result_is_consistent(data, method, seed):
    result = wttga.solve(*data, method=method, seed=seed, max_generations=6)
    assert sorted(result.sequence) == list(range(len(data[0])))
    assert result.cost == reference.evaluate(*data, result.sequence)
    assert 0 <= result.lower_bound <= result.cost == result.history["best"][-1]
    assert (np.diff(result.history["best"]) <= 0).all()
    assert (np.diff(result.history["generation"]) > 0).all()
    assert result.completion[result.sequence].tolist() == pytest.approx(
        np.cumsum(np.array(data[0])[result.sequence])
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_search_ends_on_fractions_with_extreme_weights_and_ties(seed):
    rng = np.random.default_rng(seed)
    p = rng.choice([0.1, 0.2, 0.3], 60)
    w = rng.choice([1e-3, 2e-3, 1.0, 1e10], 60, p=[0.4, 0.4, 0.1, 0.1])
    d = rng.integers(15, 80, 60) / 10 + 0.05 * (seed % 2)
    result = wttga.solve(p, w, d)
    whole = wttga.solve(np.rint(20 * p), np.minimum(1000 * w, 1e7), np.rint(20 * d))
    assert result.stop_reason in ("converged", "optimal")
    assert result.cost <= wttga.evaluate(p, w, d, whole.sequence) * (1 + 1e-9) + 1e-3


def test_the_search_matches_the_proof_on_awkward_problems():
    rng = random.Random(1)
    for _ in range(100):
        problem = wttga.Problem(*awkward_jobs(rng, rng.randint(16, 35)))
        proved = problem.solve(prove=True, max_generations=0)
        assert proved.optimal
        assert problem.solve().cost == proved.cost


@pytest.mark.parametrize("name", ["wt40", "wt50", "wt100"])
def test_the_bare_call_finds_every_published_optimum(public_set, name):
    misses = [k for k, problem, optimum in public_set(name) if problem.solve().cost != optimum]
    assert misses == []


@pytest.mark.parametrize("factor", [0.2, 0.6, 1.0])
@pytest.mark.parametrize("scale", [1, 0.1])
def test_a_large_problem_soon_beats_every_rule(factor, scale):
    whole = wttga.generate(2000, tardiness_factor=factor, due_date_range=0.3)
    data = whole.p * scale, whole.w, whole.d * scale
    cost = wttga.solve(*data, max_generations=1).cost
    for rule in (wttga.rules.edd, wttga.rules.wspt, wttga.rules.wmdd, wttga.rules.atc):
        assert cost < wttga.evaluate(*data, rule(*data))


def test_a_large_awkward_problem_gets_a_valid_schedule():
    rng = random.Random(5)
    for _ in range(5):
        data = awkward_jobs(rng, 1700)
        result = wttga.solve(*data, max_generations=2)
        assert result.cost == wttga.evaluate(*data, result.sequence)


@given(jobs(40, least=15))
def test_the_default_is_never_worse_than_edd_or_wspt(data):
    rules = [wttga.rules.edd(*data), wttga.rules.wspt(*data)]
    assert wttga.solve(*data, max_generations=0).cost <= wttga.evaluate(*data, rules).min()


def test_a_stalled_population_dies_out():
    history = wttga.generate(40).solve(max_generations=100).history
    assert history["extinction"].any()


def test_sixty_generations_find_the_best_set_for_a_shared_due_date(instances):
    for number, arguments, optimum in load_constrained_set(instances, "ties"):
        costs = [wttga.solve(**arguments, max_generations=60, seed=seed).cost for seed in range(50)]
        assert costs.count(optimum) >= 49, number


@pytest.mark.parametrize("unit", [1, 0.1, 3601])
def test_one_or_two_due_dates_need_no_proof(unit):
    rng, misses = random.Random(0), 0
    for _ in range(60):
        p = [rng.randint(rng.random() < 0.95, rng.choice([2, 3, 12])) for _ in range(32)]
        w = p if rng.random() < 0.7 else [rng.randint(0, 3) for _ in p]
        dates = [sum(p) // 2, sum(p) // 2 + rng.choice([0, 0, 1, sum(p) // 4])]
        d = [rng.choice(dates) for _ in p]
        proved = wttga.solve(p, w, d, prove=True)
        found = wttga.solve([x * unit for x in p], w, [x * unit for x in d], max_generations=60)
        assert proved.optimal
        misses += found.cost != pytest.approx(proved.cost * unit)
    assert misses <= 1
