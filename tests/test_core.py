"""Evaluation, against plain Python."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import wttga

import reference
from strategies import jobs
from support import lists


@given(jobs(30) | jobs(30, fractions=True), st.randoms(use_true_random=False))
def test_evaluation_equals_the_plain_loop_to_the_last_bit(data, rng):
    n = len(data[0])
    batch = np.array([rng.sample(range(n), n) for _ in range(3)], int).reshape(3, n)
    expected = [reference.evaluate(*data, row, 2) for row in batch.tolist()]
    problem = wttga.Problem(*data, start=2)
    assert [problem.evaluate(row) for row in batch.tolist()] == expected
    for array in (batch, batch.astype(np.int32), np.asfortranarray(batch)):
        assert problem.evaluate(array).tolist() == expected
    assert problem.evaluate(batch[:0]).shape == (0,)


def test_long_sequences_are_evaluated_too():
    problem, order = wttga.generate(9000), list(range(8999, -1, -1))
    assert problem.evaluate(order) == reference.evaluate(*lists(problem), order)
