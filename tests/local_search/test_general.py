"""Evaluation, the general local search and the improving mutations, against plain Python."""

import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wttga

import oracle
import reference
from strategies import one_machine
from support import feasible_order, lists


def rounding(keywords, cost):
    return 0 if isinstance(cost, int) else 1e-11 * cost + 1e-12 * sum(keywords["w"])


def least_cost(keywords, orders):
    return min(
        oracle.cost(keywords, order) for order in orders if oracle.is_feasible(keywords, order)
    )


@settings(max_examples=400)
@given(one_machine(1, 25))
def test_evaluation_equals_the_plain_loop_to_the_last_bit(keywords):
    batch = [feasible_order(random.Random(seed), keywords) for seed in range(3)]
    expected = [oracle.cost(keywords, order) for order in batch]
    problem = wttga.Problem(**keywords)
    assert [problem.evaluate(order) for order in batch] == expected
    assert problem.evaluate(np.array(batch, np.int32)).tolist() == expected
    assert wttga.evaluate(sequence=batch, **keywords).tolist() == expected


@settings(max_examples=200)
@given(one_machine(1, 18))
def test_no_swap_or_insertion_improves_a_descended_sequence(keywords):
    order = feasible_order(random.Random(0), keywords)
    descended = wttga.Problem(**keywords).improve([order, order])[1].tolist()
    cost, places = oracle.cost(keywords, descended), range(len(order))
    assert oracle.is_feasible(keywords, descended)
    assert cost <= oracle.cost(keywords, order)
    moves = product((reference.exchange, reference.insertion), places, places)
    neighbours = [move(descended, one, other) for move, one, other in moves]
    assert least_cost(keywords, neighbours) >= cost - rounding(keywords, cost)


@pytest.mark.parametrize("seed", range(4))
def test_a_long_local_search_ends_in_a_local_minimum(seed):
    rng, plain = np.random.default_rng(seed), wttga.generate(150, seed=seed)
    release = rng.integers(0, 2500 * seed + 1, 150)
    problem = wttga.Problem(*lists(plain), release=release, setup=rng.integers(0, 30, (150, 150)))
    descended = problem.improve(np.arange(150)).tolist()
    moves = product((reference.exchange, reference.insertion), range(150), range(150))
    neighbours = np.array([move(descended, one, other) for move, one, other in moves])
    assert problem.evaluate(neighbours).min() == problem.evaluate(descended)


@settings(max_examples=400)
@given(one_machine(2, 20), st.integers(0, 2**32))
def test_each_improving_mutation_takes_its_best_feasible_choice(keywords, seed):
    rng, problem = random.Random(seed), wttga.Problem(**keywords)
    order, n = feasible_order(rng, keywords), len(problem)
    first, stop = sorted(rng.sample(range(n + 1), 2))
    places = range(n - (stop - first) + 1)
    for name, where, choices in (
        ("improving_inversion", (first, stop), [order, reference.inversion(order, first, stop)]),
        ("best_exchange", first, [reference.exchange(order, first, k) for k in range(n)]),
        (
            "best_displacement",
            (first, stop),
            [reference.displacement(order, first, stop, k) for k in places],
        ),
    ):
        mutant = getattr(wttga.operators, name)(problem, order, where).tolist()
        cost = oracle.cost(keywords, mutant)
        assert mutant in choices
        assert oracle.is_feasible(keywords, mutant)
        assert cost <= least_cost(keywords, choices) + rounding(keywords, cost), name
