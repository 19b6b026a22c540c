"""Each operator alone, against the paper's examples and plain Python."""

import random

import numpy as np
import pytest

import wttga
from wttga import _core, operators
from wttga._input.problem_data import jobs_of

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


def arguments_for(name, rng, n, rows):
    """Those before the sequences, the sequences, and the positions, each with a row for each."""
    batches = [rng.permuted(np.tile(np.arange(n), (rows, 1)), axis=1) for _ in range(2)]
    spans, places = np.sort(rng.integers(0, n + 1, (rows, 2))), rng.integers(0, n, (2, rows))
    positions = {
        "cx": [],
        "insertion": places,
        "exchange": places,
        "best_exchange": places[:1],
        "displacement": [spans, rng.integers(0, n + 1 - np.diff(spans)[:, 0])],
    }.get(name, [spans])
    problem = [wttga.generate(n)] if name.startswith(("best", "improving")) else []
    return problem, batches[: 2 if name in ("pmx", "ox", "cx") else 1], list(positions)


@pytest.mark.parametrize("name", operators.__all__)
@pytest.mark.parametrize(("n", "rows"), [(1, 3), (2, 2), (9, 0), (70, 20), (300, 1), (5000, 2)])
def test_a_batch_equals_its_rows_one_by_one_in_any_form(name, n, rows):
    operator = getattr(operators, name)
    problem, batches, positions = arguments_for(name, np.random.default_rng(n), n, rows)
    arrays = batches + positions
    before = [array.copy() for array in arrays]
    made = np.array(operator(*problem, *arrays), ndmin=3)
    assert made.shape == (len(batches), rows, n)
    for row in range(rows):
        alone = operator(*problem, *(array[row].tolist() for array in arrays))
        assert np.array_equal(made[:, row], np.atleast_2d(alone))
        shared = operator(*problem, *batches, *(array[row] for array in positions))
        assert np.array_equal(np.array(shared, ndmin=3)[:, row], made[:, row])
    for form in (np.asfortranarray, np.int32, np.uint16, lambda array: array[::-1].copy()[::-1]):
        assert np.array_equal(np.array(operator(*problem, *map(form, arrays)), ndmin=3), made)
    assert all(map(np.array_equal, arrays, before))


@pytest.mark.parametrize("name", ["inversion", "insertion", "displacement", "exchange"])
def test_each_row_draws_its_own_positions(name):
    operator, order = getattr(operators, name), np.arange(30)
    mutants = operator(np.tile(order, (50, 1)), seed=4)
    assert np.array_equal(mutants[0], operator(order, seed=4))
    assert len(np.unique(mutants, axis=0)) > 35


def test_a_seed_keeps_the_positions_that_it_drew_in_the_first_release():
    made = [
        operators.displacement(range(8), seed=1).tolist(),
        operators.insertion(range(8), seed=2).tolist(),
        operators.ox(range(8), range(7, -1, -1), seed=3)[0].tolist(),
    ]
    assert made == [[0, 7, 1, 2, 3, 4, 5, 6], [0, 1, 2, 4, 3, 5, 6, 7], [0, 6, 5, 4, 3, 2, 1, 7]]


@pytest.mark.parametrize("n", [5, 8, 9, 63, 64, 65, 100, 128, 255, 256, 257])
def test_any_one_wrong_entry_is_seen(n):
    rng = np.random.default_rng(n)
    for position in range(n):
        order = rng.permutation(n)
        job = int(order[position])
        for wrong in (order[position - 1], n, -1, job - 64, job + 2**32, job - 2**63 + 64):
            order[position] = wrong
            with pytest.raises(ValueError, match=r"permutation|1-based"):
                operators.inversion(order, (0, 1))


def test_the_literal_best_exchange_brings_the_job_that_costs_least_there():
    for rng, n, order, position, _ in cases():
        p, w, d = awkward_jobs(rng, n)
        swaps = [reference.exchange(order, position, other) for other in range(n)]
        costs = [
            reference.evaluate(p, w, d, [swap[position]], sum(p[job] for job in swap[:position]))
            for swap in swaps
        ]
        partner = min([*range(position, n), *range(position)], key=costs.__getitem__)
        arrays = jobs_of(wttga.Problem(p, w, d)).arrays
        mutant = _core.mutation(8, arrays, np.array(order, np.int64), position, 0, 0)
        assert mutant.tolist() == swaps[partner]


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("pmx", ([0, 1], [0, 1, 2]), "two lists 3 jobs"),
        ("ox", ([0, 1], [1, 2]), "two looks 1-based"),
        ("cx", ([0, 0], [0, 1]), "one repeats job 0"),
        ("pmx", ([0, 1], [1, 0], (1, 3)), r"cuts\[1\] must be .* from 1 to 2"),
        ("inversion", ([0, 1], 1), "fragment must be a pair"),
        ("inversion", ([[[0, 1]]],), "3 dimensions"),
        ("inversion", ([[0, 1], [1, 1]],), r"sequence\[1\] repeats job 1"),
        (
            "inversion",
            ([[0, 1]] * 2, [[0, 1], [2, 1]]),
            r"fragment\[1\]\[1\] must be .* from 2 to 2",
        ),
        ("inversion", ([[0, 1]] * 3, [[0, 1]] * 2), r"or an array of shape \(3, 2\)"),
        ("inversion", (np.arange(2), (False, True)), "must be a whole number"),
        ("exchange", ([[0, 1]] * 2, [0, 2], 0), r"position\[1\] must be"),
        ("exchange", ([[0, 1]] * 2, [0.5, 1], 0), "whole numbers only"),
        ("exchange", ([0, 1], [0], 0), "position must be"),
        ("displacement", ([[0, 1, 2]] * 2, [[0, 1], [0, 3]], [2, 1]), r"to\[1\] .* from 0 to 0"),
        ("ox", ([[0, 1]] * 2, [0, 1]), "give each parent a mate"),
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
