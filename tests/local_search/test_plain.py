"""The descent ends in a local minimum."""

from itertools import product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import wttga

import reference
from strategies import jobs


@settings(max_examples=60)
@given(jobs(26, least=2) | jobs(26, fractions=True, least=2), st.randoms(use_true_random=False))
def test_no_swap_or_insertion_improves_a_descended_sequence(data, rng):
    n, problem = len(data[0]), wttga.Problem(*data)
    order = rng.sample(range(n), n)
    descended = problem.improve(order).tolist()
    cost = reference.evaluate(*data, descended)
    assert cost <= reference.evaluate(*data, order)
    rounding = 0 if isinstance(cost, int) else 1e-11 * cost + 1e-13 * sum(data[1])
    for move, one, other in product((reference.exchange, reference.insertion), range(n), range(n)):
        assert reference.evaluate(*data, move(descended, one, other)) >= cost - rounding


def test_a_long_local_search_ends_in_a_local_minimum():
    problem = wttga.generate(150, seed=4)
    descended = problem.improve(np.arange(150)).tolist()
    moves = product((reference.exchange, reference.insertion), range(150), range(150))
    neighbours = np.array([move(descended, one, other) for move, one, other in moves])
    assert problem.evaluate(neighbours).min() == problem.evaluate(descended)


def test_a_batch_is_improved_row_by_row_and_not_changed():
    problem = wttga.generate(40)
    batch = np.array([np.random.default_rng(seed).permutation(40) for seed in range(5)])
    before = batch.copy()
    assert problem.improve(batch).tolist() == [problem.improve(row).tolist() for row in before]
    assert (batch == before).all()
