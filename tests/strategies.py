"""Problems for Hypothesis."""

import random

from hypothesis import strategies as st

from support import awkward_machines, awkward_plant, awkward_problem


def jobs(most, fractions=False, least=0):
    p, w, d = st.integers(0, 30), st.integers(0, 9), st.integers(-20, 12 * most)
    if fractions:
        p = st.sampled_from([0.1, 0.2, 0.3, 0.7, 1 / 3]) | st.floats(0, 3)
        w = st.sampled_from([1e-3, 0.1, 1, 1e5, 1e10])
        d = st.integers(-3, 4 * most).map(lambda tenths: tenths / 10)
    rows = st.lists(st.tuples(p, w, d), min_size=least, max_size=most)
    return rows.map(lambda rows: [[row[k] for row in rows] for k in range(3)])


def one_machine(least, most, fractions=None):
    """Drawn from a seed, as Hypothesis would spend most of its examples on zeros."""
    return st.builds(
        lambda seed, n, fractions: awkward_problem(random.Random(seed), n, fractions),
        st.integers(0, 2**32),
        st.integers(least, most),
        st.booleans() if fractions is None else st.just(fractions),
    )


def machines(least, most):
    return st.builds(
        lambda seed, n, fractions: awkward_machines(random.Random(seed), n, fractions),
        st.integers(0, 2**32),
        st.integers(least, most),
        st.booleans(),
    )


def plants(least, most, may_be_impossible=True):
    """Any mix of all constraints, in whole numbers or in quarters, on which sums are exact."""
    return st.builds(
        lambda seed, n, unit: awkward_plant(random.Random(seed), n, unit, may_be_impossible),
        st.integers(0, 2**32),
        st.integers(least, most),
        st.sampled_from([1, 1, 0.25]),
    )
