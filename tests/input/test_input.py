"""What a Problem takes, and how it refuses the rest."""

import datetime
import math
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import wttga

import reference
from support import METHODS

P, W, D = [4, 2, 3, 5], [1, 5, 2, 3], [4, 3, 6, 7]
BEST = reference.brute_force(P, W, D)


def read_only(values):
    array = np.array(values)
    array.setflags(write=False)
    return array


CONTAINERS = {
    "list": list,
    "tuple": tuple,
    "read-only": read_only,
    "strided": lambda values: np.repeat(values, 3)[::3],
    "reversed": lambda values: np.array(values[::-1])[::-1],
    "unaligned": lambda values: np.frombuffer(b"\0" + np.array(values).tobytes(), int, offset=1),
    "object": lambda values: np.array(values, object),
    "unmasked": np.ma.array,
    "Decimal": lambda values: list(map(Decimal, values)),
    "Fraction": lambda values: list(map(Fraction, values)),
    **{
        kind: lambda values, kind=kind: np.array(values, kind)
        for kind in ("i1", "u1", "i2", "u4", "u8", "f2", "f4", "f8", "g", ">i4", ">i8", ">f8")
    },
}


@pytest.mark.parametrize("make", CONTAINERS.values(), ids=CONTAINERS)
def test_every_container_gives_the_same_answer_and_is_left_unchanged(make):
    columns = [make(values) for values in (P, W, D)]
    assert wttga.solve(*columns).cost == BEST
    assert [list(column) for column in columns] == [P, W, D]


@pytest.mark.parametrize("kind", [name for name in CONTAINERS if name[0].islower() or ">" in name])
def test_a_sequence_may_come_in_any_container(kind):
    order = [2, 0, 3, 1]
    assert wttga.evaluate(P, W, D, CONTAINERS[kind](order)) == reference.evaluate(P, W, D, order)


def test_a_problem_keeps_its_own_read_only_copy():
    p = np.array(P)
    problem = wttga.Problem(p, W, D)
    p[0] = 99
    assert problem.p.tolist() == P
    with pytest.raises(ValueError, match="read-only"):
        problem.p[0] = 1
    with pytest.raises(AttributeError):
        problem.p = p


def test_pandas_columns_count_by_position():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"p": P, "w": W, "d": D}, index=[9, 2, 7, 0])
    for table in (frame, frame.astype("Int64"), frame.astype("category")):
        assert wttga.solve(table.p, table.w, table.d) == wttga.solve(P, W, D)
    with pytest.raises(ValueError, match="p and d .* different indexes"):
        wttga.solve(frame.p, frame.w, frame.d.sort_index())
    with pytest.raises(ValueError, match=r"w\[1\] is .*missing"):
        wttga.solve(P, pd.Series([1, None, 2, 3], dtype="Int64"), D)
    for zone in (None, "UTC"):
        with pytest.raises(TypeError, match="convert dates"):
            wttga.solve(P, W, pd.Series(pd.date_range("2027-01-01", periods=4, tz=zone)))


def test_polars_columns_work():
    pl = pytest.importorskip("polars")
    frame = pl.DataFrame({"p": P, "w": W, "d": D})
    assert wttga.solve(frame["p"], frame["w"], frame["d"]) == wttga.solve(P, W, D)
    with pytest.raises(ValueError, match=r"d\[2\] is NaN"):
        wttga.solve(P, W, pl.Series([1, 2, None, 4]))
    with pytest.raises(TypeError, match="convert dates"):
        wttga.solve(pl.Series([datetime.timedelta(hours=1)] * 4), W, D)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(
    "jobs",
    [
        ([], [], []),
        ([3], [2], [1]),
        ([0.3], [2], [0.1]),
        ([3, 1], [2, 5], [1, 1]),
        ([0, 0, 2], [1, 2, 3], [-1, 0, 1]),
        ([0, 0], [1, 2], [-1, -2]),
        ([2, 3, 4], [0, 0, 0], [0, 0, 0]),
        ([2, 3, 4], [1, 0, 2], [-5, -(10**17), -1]),
        ([2, 3, 4], [1, 1, 2], [math.inf, 1, 2]),
        ([2, 3, 4], [1, 1, 2], [sys.maxsize, 10**30, 2]),
        ([5] * 6, [2] * 6, [7] * 6),
    ],
)
def test_edge_cases_reach_the_optimum(jobs, method, workers):
    result = wttga.solve(*jobs, method=method, workers=workers)
    assert result.cost == reference.brute_force(*jobs)
    assert type(result.cost) is (float if 0.3 in jobs[0] else int)
    assert result.cost == pytest.approx((np.array(jobs[1]) * result.tardiness).sum())


def test_many_equal_jobs_cost_what_any_order_does():
    jobs = [7] * 300, [2] * 300, [1000] * 300
    assert wttga.solve(*jobs).cost == reference.evaluate(*jobs, range(300))


def test_one_number_holds_for_every_job():
    assert wttga.solve(P, None, 5).cost == reference.brute_force(P, [1] * 4, [5] * 4)
    assert wttga.solve(P, np.float32(2.5), D).cost == reference.brute_force(P, [2.5] * 4, D)
    assert wttga.solve(P, W, math.inf).cost == 0


def test_fractions_are_not_cut():
    jobs = [0.4, 0.2, 0.3], [0.5, 0.9, 0.1], [0.15, 0.25, 0.35]
    assert wttga.solve(*jobs).cost == reference.brute_force(*jobs) > 0


def test_an_integer_cost_is_exact_near_the_limit():
    jobs = [10**9 + 7, 10**9 + 9, 3], [999_983, 1_000_003, 17], [1, 2, 3]
    assert wttga.solve(*jobs).cost == reference.brute_force(*jobs) > 2**51


@pytest.mark.parametrize("start", [-3, 2.5, 1_800_000_000_000_000_001])
def test_start_shifts_all_times(start):
    due = [start + time for time in D[:3]] + [math.inf]
    result = wttga.solve(P, W, due, start=start)
    assert result.cost == reference.brute_force(P, W, due, start)
    assert result.completion.max().item() == start + sum(P)
    assert result.tardiness[3] == 0


HOURS = np.array([1, 2, 3, 4], "timedelta64[h]")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"p": [1, math.nan, 1, 1]}, r"p\[1\] is NaN"),
        ({"d": np.array([1, 1, 1, np.nan])}, r"d\[3\] is NaN"),
        ({"w": [1, 1, None, 1]}, r"w\[2\] is missing"),
        ({"d": None}, "d is missing"),
        ({"w": np.ma.array(W, mask=[0, 0, 1, 0])}, r"w\[2\] is masked"),
        ({"p": [1, 2, "3", 4]}, r"p\[2\] is the text '3'"),
        ({"p": "1234"}, "p is the text"),
        ({"p": b"1234"}, "p is bytes"),
        ({"p": [1, -2, 3, 4]}, r"p\[1\] is -2"),
        ({"w": [1, 2, 3, -0.5]}, r"w\[3\] is -0.5"),
        ({"p": [1, 2, 3, math.inf]}, r"p\[3\] is inf"),
        ({"d": [1, -math.inf, 3, 4]}, r"d\[1\] is -inf"),
        ({"w": [1, 2, 3]}, "p has 4 jobs but w has 3"),
        ({"d": [1]}, "p has 4 jobs but d has 1"),
        ({"p": [[1, 2], [3, 4]]}, "one-dimensional"),
        ({"p": [1, [2, 3], 4, 5]}, r"p\[1\] is a list"),
        ({"p": 4}, "for each job"),
        ({"p": {1, 2, 3, 4}}, "p is a set"),
        ({"w": iter(W)}, "pass a list"),
        ({"p": np.array(P, complex)}, r"p\[0\] is a complex"),
        ({"p": HOURS}, "convert dates"),
        ({"p": list(HOURS)}, "convert dates"),
        ({"d": np.datetime64("2027-01-01") + HOURS}, "convert dates"),
        ({"d": [datetime.date(2027, 1, 1)] * 4}, r"d\[0\] .* convert dates"),
        ({"start": HOURS[0]}, "start .* convert dates"),
        ({"start": math.nan}, "start is nan"),
        ({"p": [2**53, 1, 1, 1]}, r"2\*\*53"),
        ({"w": [1, 1, 2**52, 1]}, r"job 2 .* 2\*\*53"),
        ({"w": [1, 10**30, 1, 1]}, r"w\[1\] .* 2\*\*53"),
        ({"d": [1, 1, 1, -(2**62)]}, r"job 3 .* 2\*\*53"),
        ({"p": [1e308, 1e308, 1, 1]}, "too large"),
        ({"p": range(10**12)}, "1,000,000 jobs"),
    ],
)
def test_bad_input_is_refused_by_field_and_job(change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        wttga.solve(**{"p": P, "w": W, "d": D, **change})


@pytest.mark.parametrize(
    ("sequence", "message"),
    [
        ([1, 2, 3, 4], "1-based"),
        ([0, 1, 1, 3], "repeats job 1 and leaves out job 2"),
        ([0, 1, 2, -1], r"\[3\] is -1"),
        (np.array([0, 1, 2, 2**32 + 3]), "no job"),
        ([0, 1, 2, 10**30], "0-based positions"),
        ([0, 1, 2], "lists 3 jobs but there are 4"),
        ([0, 1, 2, 2.5], "whole numbers"),
        ([[0, 1, 2, 3], [0, 0, 2, 3]], r"\[1\] repeats job 0"),
        ([[0, 1, 2, 3], [0]], "unequal length"),
        (np.zeros((1, 1, 4), int), "3 dimensions"),
        (np.ma.array([0, 1, 2, 3], mask=[0, 1, 0, 0]), "masked"),
        (HOURS - HOURS[0], "0-based positions"),
        (list("0123"), "0-based positions"),
    ],
)
def test_what_is_no_permutation_is_refused(sequence, message):
    problem = wttga.Problem(P, W, D)
    for call in (problem.evaluate, problem.improve, lambda s: problem.solve(initial=s)):
        with pytest.raises((ValueError, TypeError), match=message):
            call(sequence)


@pytest.mark.parametrize(
    ("option", "values"),
    [
        ("method", ["tabu", wttga.Genetic, None]),
        ("time_limit", [-1, math.nan, "1", True, HOURS[0]]),
        ("max_generations", [-1, 2.5]),
        ("target", [math.nan, "0"]),
        ("seed", [-1, 0.5, "a"]),
        ("workers", [0, -2, 1.0, 10**6]),
        ("callback", [3]),
        ("prove", ["no"]),
        ("memory_limit", [-1, None]),
    ],
)
def test_a_bad_option_is_refused_by_name(option, values):
    for value in values:
        with pytest.raises((ValueError, TypeError), match=option):
            wttga.solve(P, W, D, **{option: value})


def test_generate_follows_potts_and_van_wassenhove():
    problem = wttga.generate(5000, tardiness_factor=0.4, due_date_range=0.2, seed=3)
    assert set(problem.p) == set(range(1, 101))
    assert set(problem.w) == set(range(1, 11))
    shares = problem.d / problem.p.sum()
    assert (shares.min(), shares.max()) == pytest.approx((0.5, 0.7), abs=0.001)
    assert wttga.generate(50, tardiness_factor=1).d.min() == 0
    assert wttga.generate(9, seed=1) == wttga.generate(9, seed=1) != wttga.generate(9, seed=2)
    with pytest.raises(ValueError, match="tardiness_factor must be a number from 0 to 1"):
        wttga.generate(5, tardiness_factor=2)


@pytest.mark.parametrize("code", "lqdg")
def test_a_type_that_only_equals_ours_is_converted(code):
    """Each platform has such twins: long and long long here, double and long double elsewhere."""
    column = np.array([1, 2], code)
    problem = wttga.Problem(column, column, column, setup=np.array([[0, 1], [1, 0]], code))
    assert problem.p.dtype.char == np.dtype("f8" if code in "dg" else "i8").char
    assert problem.solve().cost == 3
