"""The quick checks in C and the full ones in Python must accept the same input, alike."""

import dataclasses
import math
import pickle
import random
from contextlib import ExitStack
from unittest import mock

import numpy as np
import pytest

import wttga
from wttga import _core

ODD_NUMBERS = [
    -1, -0.0, 0, 0.5, 2**31, 2**51 - 1, 2**51, 2**53 + 1, 2**63, 10**30, 1e300, 5e-324, math.inf,
    -math.inf, math.nan, True, None, "3", np.int64(3), np.float32(0.1),
]  # fmt: skip
FORMS = [
    list,
    tuple,
    np.array,
    lambda values: np.array(values).astype(np.int32),
    lambda values: np.array(values).astype(">f8"),
    lambda values: np.array(values[::-1])[::-1],
    lambda values: np.ma.array(values),
]
QUICK_WAYS = {
    "jobs.ordinary_arrays": None,
    "columns.ordinary_columns": None,
    "setups.ordinary_table": None,
    "building._plain_count": 0,
}


def in_any_form(rng, values):
    try:
        with np.errstate(all="ignore"):
            return rng.choice(FORMS)(values)
    except (TypeError, ValueError, OverflowError):
        return values


def numbers(rng, count):
    scale = rng.choice([1, 1, 1, 1.0, 0.1])
    values = [rng.randint(0, 9) * scale for _ in range(count)]
    if count and rng.random() < 0.15:
        values[rng.randrange(count)] = rng.choice(ODD_NUMBERS)
    return values


def plain_arguments(rng):
    n = rng.randint(0, 6)
    p, w, d = (in_any_form(rng, numbers(rng, n + (rng.random() < 0.02))) for _ in range(3))
    start = rng.choice([0, 0, 0, 3, -2, 1.5, rng.choice(ODD_NUMBERS)])
    return {"p": p, "w": w if rng.random() < 0.8 else None, "d": d, "start": start}


def with_setups(rng):
    arguments, size = plain_arguments(rng), rng.randint(1, 4)
    labels = rng.choice([range(size), "abcd"[:size], [0, 1.0, True, 7][:size]])
    rows = [numbers(rng, size) for _ in labels]
    by_pair = {
        (one, two): time
        for one, row in zip(labels, rows, strict=True)
        for two, time in zip(labels, row, strict=True)
        if rng.random() < (0.5 if one == two else 0.98)
    }
    family = [rng.choice(labels) for _ in arguments["p"]]
    return arguments | {
        "setup": rng.choice([by_pair, in_any_form(rng, rows)]),
        "family": family if rng.random() < 0.85 else None,
        "machines": rng.choice([None, 1, 2, 3]),
    }


def outcome(arguments):
    try:
        problem = wttga.Problem(**arguments)
        result = problem.solve()
    except (TypeError, ValueError) as error:
        # With machines, the first of two faults may be another one.
        return (None,) if arguments.get("machines") else (type(error), str(error))
    columns = [(one.dtype, one.tolist(), one.flags.writeable) for one in (problem.p, problem.d)]
    plan = result.sequence.tolist(), result.cost, type(result.cost)
    return problem, repr(problem), problem.machines, columns, plan


@pytest.mark.parametrize("make", [plain_arguments, with_setups])
def test_both_give_the_same_problem_or_the_same_error(make):
    rng = random.Random(0)
    cases = [make(rng) for _ in range(3000)]
    quick = [outcome(arguments) for arguments in cases]
    with ExitStack() as stack:
        for name, refusal in QUICK_WAYS.items():
            stack.enter_context(mock.patch(f"wttga._input.{name}", lambda *_, no=refusal: no))
        for arguments, found in zip(cases, quick, strict=True):
            assert outcome(arguments) == found, arguments
    assert 500 < sum(len(found) > 2 for found in quick) < 2900


def test_the_usual_forms_take_the_quick_way():
    for form in FORMS[:4]:
        assert _core.ordinary_arrays(form([1, 2]), None, form([3, 4]), 0) is not None
    for setup in ({(0, 1): 2, (1, 0): 3}, np.array([[0, 2], [3, 0]])):
        assert _core.ordinary_table(setup, [0, 1], np.array([0, 1]), -1).tolist() == [
            [0, 2],
            [3, 0],
        ]


def without_the_shortcut():
    return mock.patch("wttga._problem.solve_at_once", lambda items, *_: [None] * len(items))


def test_a_problem_proved_at_once_has_the_result_of_the_whole_driver():
    for seed in range(200):
        problem = wttga.generate(1 + seed % 22, seed=seed)
        fields = problem.p, problem.w, problem.d
        with without_the_shortcut():
            whole = problem.solve()
        alone = problem.solve(), wttga.solve(*fields), wttga.solve(problem)
        for result in (*alone, *wttga.solve_many([problem, fields, [*fields, 0]])):
            copied = pickle.loads(pickle.dumps(result))
            assert result == copied == whole
            assert result.history.tobytes() == whole.history.tobytes()


def direct_outcome(arguments, in_a_batch):
    try:
        if in_a_batch:
            (result,) = wttga.solve_many([tuple(arguments.values())])
        else:
            result = wttga.solve(**arguments)
    except (TypeError, ValueError) as error:
        return type(error), str(error)
    columns = [(one.dtype, one.tolist()) for one in (result.problem.p, result.completion)]
    return result, type(result.cost), type(result.problem.start), columns


@pytest.mark.parametrize("in_a_batch", [False, True])
def test_numbers_checked_without_the_gil_give_the_same_result_or_the_same_error(in_a_batch):
    rng = random.Random(1)
    cases = [plain_arguments(rng) for _ in range(3000)]
    quick = [direct_outcome(arguments, in_a_batch) for arguments in cases]
    with without_the_shortcut(), mock.patch("wttga._input.jobs.ordinary_arrays", lambda *_: None):
        for arguments, found in zip(cases, quick, strict=True):
            assert direct_outcome(arguments, in_a_batch) == found, arguments
    assert 500 < sum(len(found) > 2 for found in quick) < 2900


def test_a_result_keeps_the_numbers_that_were_solved():
    p, w, d = np.array([4, 2, 3]), [1, 5, 2], np.array([4.0, 3, 6])
    result = wttga.solve(p, w, d, start=1)
    p[:], w[:], d[:] = 0, [], 0
    assert result.problem == wttga.Problem([4, 2, 3], [1, 5, 2], [4.0, 3, 6], 1)
    assert result.problem is result.problem
    assert dataclasses.replace(result, runtime=0).problem is result.problem


@pytest.mark.parametrize("n", [5, 30])
def test_the_vars_of_a_result_are_its_fields(n):
    problem = wttga.generate(n)
    for result in (problem.solve(), wttga.solve(problem.p, problem.w, problem.d)):
        state = dict(vars(result))
        assert state["problem"] == problem
        assert state["history"]["best"][-1] == result.cost
        assert wttga.Result(**state) == result


def test_a_batch_keeps_its_order_and_what_precedes_an_error():
    small, large = wttga.generate(8), wttga.generate(30)
    good = [small, large, (small.p, 2, small.d), (small.p, None, small.d), large, small]
    with pytest.raises(ValueError, match=r"problem 6: p\[0\] is -1") as caught:
        wttga.solve_many([*good, ([-1], [1], [1]), small])
    alone = [wttga.solve(*item) if type(item) is tuple else item.solve() for item in good]
    assert caught.value.results == [*alone, None, None]
