"""Each operator alone, against the paper's examples and plain Python."""

import random

import numpy as np
import pytest

import wttga
from wttga import operators

import reference
from support import awkward_jobs


def digits(text):
    return [int(digit) - 1 for digit in text]


@pytest.mark.parametrize(
    ("name", "two", "cuts", "children"),
    [
        ("pmx", "452187693", [(3, 7)], ["423187659", "182456793"]),
        ("ox", "452187693", [(3, 7)], ["218456793", "345187692"]),
        ("cx", "412876935", [], ["123476985", "412856739"]),
    ],
)
def test_the_papers_worked_examples(name, two, cuts, children):
    made = getattr(operators, name)(digits("123456789"), digits(two), *cuts)
    assert [child.tolist() for child in made] == list(map(digits, children))


def cases(count=400):
    rng = random.Random(0)
    for _ in range(count):
        n = rng.randint(1, 30)
        first = rng.randrange(n)
        yield rng, n, rng.sample(range(n), n), first, rng.randint(first + 1, n)


def test_crossovers_equal_plain_python():
    for rng, n, one, first, stop in cases():
        two, cuts = rng.sample(range(n), n), rng.choice([(first, stop), (stop, stop)])
        assert np.array_equal(operators.pmx(one, two, cuts), reference.pmx(one, two, *cuts))
        assert np.array_equal(operators.ox(one, two, cuts), reference.ox(one, two, *cuts))
        assert np.array_equal(operators.cx(one, two), reference.cx(one, two))


def test_blind_mutations_equal_plain_python():
    for rng, n, order, first, stop in cases():
        to, place = rng.randrange(n), rng.randint(0, n - (stop - first))
        pairs = [
            (operators.inversion(order, (first, stop)), reference.inversion(order, first, stop)),
            (operators.insertion(order, first, to), reference.insertion(order, first, to)),
            (operators.exchange(order, first, to), reference.exchange(order, first, to)),
            (
                operators.displacement(order, (first, stop), place),
                reference.displacement(order, first, stop, place),
            ),
        ]
        assert all(ours.tolist() == theirs for ours, theirs in pairs)


def test_improving_mutations_equal_plain_python_and_full_evaluation():
    for rng, n, order, first, stop in cases():
        data, span = awkward_jobs(rng, n), (first, stop)
        problem, places = wttga.Problem(*data), range(n - (stop - first) + 1)
        for name, where, candidates in (
            ("improving_inversion", span, [order, reference.inversion(order, *span)]),
            ("best_exchange", first, [reference.exchange(order, first, k) for k in range(n)]),
            ("best_displacement", span, [reference.displacement(order, *span, k) for k in places]),
        ):
            mutant = getattr(operators, name)(problem, order, where).tolist()
            assert mutant == getattr(reference, name)(*data, order, *np.atleast_1d(where))
            assert problem.evaluate(mutant) == min(reference.evaluate(*data, c) for c in candidates)


@pytest.mark.parametrize("name", sorted(set(operators.__all__) - {"cx"}))
@pytest.mark.parametrize("n", [0, 1, 2, 25])
def test_a_seed_draws_the_positions_and_the_input_is_not_changed(name, n):
    order = np.arange(n)
    arguments = [order, order[::-1]] if name in ("pmx", "ox") else [order]
    if name.startswith(("best", "improving")):
        arguments.insert(0, wttga.generate(n))

    def apply(seed):
        return np.atleast_2d(getattr(operators, name)(*arguments, seed=seed))[0].tolist()

    mutants = [apply(seed) for seed in range(30)]
    assert mutants == [apply(seed) for seed in range(30)]
    assert all(sorted(mutant) == order.tolist() == list(range(n)) for mutant in mutants)
    assert n < 25 or len(set(map(tuple, mutants))) > 4


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("pmx", ([0, 1], [0, 1, 2]), "two lists 3 jobs"),
        ("ox", ([0, 1], [1, 2]), "two looks 1-based"),
        ("cx", ([0, 0], [0, 1]), "one repeats job 0"),
        ("pmx", ([0, 1], [1, 0], (1, 3)), r"cuts\[1\] must be .* from 1 to 2"),
        ("inversion", ([0, 1], 1), "fragment must be a pair"),
        ("inversion", ([[0, 1]],), "one sequence"),
        ("insertion", ([0, 1], -1, 0), "position must be"),
        ("exchange", ([0, 1], 0, 2), "to must be"),
        ("displacement", ([0, 1, 2], (0, 2), 2), "to must be .* from 0 to 1"),
        ("best_exchange", (wttga.generate(3), [0, 1]), "lists 2 jobs but there are 3"),
        ("best_displacement", ([0, 1], [0, 1]), "pass wttga.Problem"),
    ],
)
def test_bad_input_is_refused(name, arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        getattr(operators, name)(*arguments)
