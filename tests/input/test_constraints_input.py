"""The forms of setups, families, releases and precedence, and their refusals."""

import math
import pickle
import tracemalloc

import numpy as np
import pytest

import wttga

JOBS = [4, 2, 3], [1, 5, 2], [4, 3, 6]
COLOURS = ["red", "blue", "red"]
CHANGES = {("red", "blue"): 1, ("blue", "red"): 7}
PAINTED = wttga.Problem(*JOBS, family=COLOURS, setup=CHANGES)


@pytest.mark.parametrize(
    ("family", "setup"),
    [
        ([1, 0, 1], [[0, 7], [1, 0]]),
        (np.array([2.0, 0.0, 2.0]), np.array([[np.nan, -1, 7], [np.inf, 0, 0], [1, np.nan, 0]])),
        ([("a", 1), 5, ("a", 1)], {(("a", 1), 5): 1.0, (5, ("a", 1)): 7, (5, "other"): -1}),
        (np.array(COLOURS), {**CHANGES, ("red", "red"): "-", ("blue", "blue"): math.inf}),
    ],
)
def test_every_form_gives_the_same_problem_in_whole_numbers(family, setup):
    problem = wttga.Problem(*JOBS, family=family, setup=setup)
    assert (problem, hash(problem)) == (PAINTED, hash(PAINTED))
    assert repr(problem.evaluate([0, 1, 2])) == repr(5 * 4 + 2 * 11)


def test_pandas_is_matched_by_label():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame([[7, None], ["-", 1]], ["blue", "red"], ["red", "blue"])
    family = pandas.Series(COLOURS, dtype="category")
    for setup in (
        frame,
        frame.iloc[::-1],
        pandas.Series(CHANGES),
        pandas.Series(CHANGES).unstack(),
    ):
        assert wttga.Problem(*JOBS, family=family, setup=setup) == PAINTED
    for change, message in (
        ({"setup": frame.iloc[:1]}, "from family 'red' to family 'blue' is missing"),
        ({"setup": frame.iloc[[0, 0, 1]]}, "'blue' twice"),
        ({"family": pandas.Series(["red", None, "red"])}, r"family\[1\] is missing"),
        ({"release": pandas.Series([0, 1, 2], [2, 1, 0])}, "different indexes"),
    ):
        with pytest.raises(ValueError, match=message):
            wttga.Problem(*JOBS, **{"family": family, "setup": frame} | change)


@pytest.mark.parametrize("diagonal", [math.inf, math.nan, -1, None, "x", 10**30])
def test_a_jobs_change_to_itself_is_ignored(diagonal):
    table = [[diagonal if a == b else a + 2 * b for b in range(3)] for a in range(3)]
    result = wttga.solve(*JOBS, setup=table, current_family=1, precedence=[(1, 2), (2, 0)])
    assert result.setup.tolist() == [2, 0, 5]


def test_problems_that_differ_in_a_constraint_are_unequal_and_pickle():
    changes = [
        {},
        {"release": 1},
        {"setup": 1},
        {"setup": 1, "family": COLOURS},
        {"first_setup": 1},
        {"precedence": {(0, 1)}},
    ]
    problems = [PAINTED, *(wttga.Problem(*JOBS, **change) for change in changes)]
    copies = pickle.loads(pickle.dumps(problems))
    assert [[one == other for one in problems] for other in copies] == np.eye(7).tolist()


def test_a_problem_keeps_its_own_copy():
    release, table, pairs = np.array([0, 5, 0]), np.ones((3, 3)), np.array([[0, 1]])
    problem = wttga.Problem(*JOBS, release=release, setup=table, precedence=pairs)
    expected = problem.solve()
    release[1], table[:], pairs[0] = 0, 9, (1, 0)
    assert pickle.loads(pickle.dumps(problem)).solve() == problem.solve() == expected


def test_integers_stay_exact_on_a_clock_in_nanoseconds():
    now = 1_800_000_000_000_000_001
    result = wttga.solve([3, 2], None, now, start=now, release=[now + 5, 0], setup=[[0, 1], [1, 0]])
    assert (result.cost, result.start.tolist()) == (10, [now + 5, now])


def test_no_jobs_is_no_fault():
    assert wttga.solve([], [], [], release=[], setup=[], family=[], precedence=[]).cost == 0
    assert wttga.solve([], [], [], release=3, setup={}, family=[], current_family="a").cost == 0


def test_with_families_memory_is_linear():
    n = 100_000
    tracemalloc.start()
    problem = wttga.Problem([1] * n, None, 0, family=np.arange(n) % 9, setup=np.ones((9, 9), int))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200 * n
    assert problem.evaluate(np.arange(n)) == n * n
    with pytest.raises(ValueError, match="limited to 5,000 jobs.*family"):
        wttga.Problem([1] * 5001, None, 0, setup={})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"release": [0, math.nan, 0]}, r"release\[1\] is NaN"),
        ({"release": [0, 0, math.inf]}, r"release\[2\] is inf"),
        ({"release": [0, 1]}, "3 jobs but release has 2"),
        ({"release": np.arange(3).astype("M8[D]")}, "release holds datetime64.*convert"),
        ({"release": [0, 2**60, 0]}, "too large: p, setup and the wait"),
        ({"setup": -1}, r"setup\[0\] is -1; give a setup time"),
        ({"setup": [1, None, 1]}, r"setup\[1\] is missing"),
        ({"setup": [1, 1, -math.inf]}, r"setup\[2\] is -inf; .* math.inf to forbid"),
        ({"setup": [1, 1]}, "3 jobs but setup has 2"),
        ({"setup": np.ones((2, 2))}, r"shape \(2, 2\); .* 3 by 3"),
        ({"setup": np.ones((3, 3, 3))}, r"shape \(3, 3, 3\)"),
        ({"setup": [[0, 1, 1], [1, 0], [1, 1, 0]]}, "unequal length"),
        ({"setup": [[0, 1, "2"], [1, 0, 1], [1, 1, 0]]}, r"setup\[0, 2\] is the text '2'"),
        ({"setup": [[0, 1, 1], [1, 0, -2], [1, 1, 0]]}, "from job 1 to job 2 is -2"),
        ({"setup": np.ones((3, 3), "m8[m]")}, "convert dates and durations"),
        ({"setup": CHANGES}, "from job 0 to job 1 is missing.*pass family"),
        ({"setup": {"red": 1}, "family": COLOURS}, "key 'red', which is no pair"),
        ({"setup": {("red", "blue"): 1}, "family": COLOURS}, "'blue' to family 'red' is missing"),
        ({"setup": CHANGES, "family": COLOURS, "current_family": "x"}, "from family 'x' to"),
        ({"setup": np.ones((2, 2)), "family": COLOURS}, "no row for family 'red'.*mapping"),
        ({"setup": np.ones((2, 2)), "family": [1, 2, 1]}, "no row for family 2"),
        ({"setup": np.ones((2, 3)), "family": [0, 1, 1]}, "must be square"),
        ({"setup": 1, "current_family": "red"}, "no job; pass family"),
        ({"first_setup": 1, "current_family": 0}, "pass only one"),
        ({"first_setup": [0, -1, 0]}, r"first_setup\[1\] is -1"),
        ({"family": "abc"}, "family is a str"),
        ({"family": {1, 2, 3}}, "family is a set"),
        ({"family": [1, 2]}, "3 jobs but family has 2"),
        ({"family": [1, math.nan, 2]}, r"family\[1\] is missing"),
        ({"family": [1, [2], 2]}, r"family\[1\] is a list"),
        ({"precedence": [(0, 1), (1, 2), (2, 1)]}, "circle: job . before job . before job .;"),
        ({"precedence": [(1, 1)]}, "circle: job 1 before job 1"),
        ({"precedence": [(0, 1), (2, 3)]}, r"precedence\[1\] is \(2, 3\), but 3 is no job"),
        ({"precedence": [(-1, 1)]}, "-1 is no job"),
        ({"precedence": [(0.5, 1)]}, "0.5 is no job"),
        ({"precedence": (0, 1)}, r"shape \(2,\); pass pairs"),
        ({"precedence": [("a", "b")]}, "0-based job positions"),
        ({"precedence": [{0, 1}]}, "pass pairs"),
        ({"precedence": {0: 1}}, "precedence is a dict"),
    ],
)
def test_bad_input_is_refused_by_field_and_job(change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        wttga.Problem(*JOBS, **change)


def test_a_sequence_that_breaks_precedence_is_refused_by_its_pair():
    problem = wttga.Problem(*JOBS, precedence=iter([(0, 1), (2, 1)]))
    for call in (
        problem.evaluate,
        problem.improve,
        lambda order: problem.evaluate(np.array([[0, 2, 1], order])),
        lambda order: problem.solve(initial=order),
        lambda order: wttga.operators.best_exchange(problem, order, 0),
    ):
        with pytest.raises(ValueError, match=r"puts job 1 before job 2, .* \(2, 1\)"):
            call([0, 1, 2])
