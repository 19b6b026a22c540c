"""The forms of machines, eligibility and frozen jobs, and their refusals."""

import math
import pickle
import tracemalloc
import warnings

import numpy as np
import pytest

import wttga
from wttga import Machine

JOBS = {"p": [4, 2, 3], "w": [1, 5, 2], "d": [4, 3, 6], "machines": [Machine("A"), Machine("B")]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"machines": 0}, "machines must be a whole number from 1 to 1,000"),
        ({"machines": 2.0}, "machines must be a whole number"),
        ({"machines": []}, "number of machines"),
        ({"machines": "AB"}, "machines is a str"),
        ({"machines": [Machine("A"), {"speed": 2}]}, r"machines\[1\] is .* pass a wttga.Machine"),
        ({"machines": [Machine("A"), Machine("A")]}, "name 'A' twice"),
        ({"machines": [Machine(), Machine(start=math.nan)]}, "machine 1: start is nan"),
        ({"machines": [Machine(), Machine("B", setup=-1)]}, r"machine 'B': setup\[0\] is -1"),
        ({"machines": [Machine(1), Machine(2)], "eligible": [[1]] * 3}, "the position of another"),
        ({"eligible": [None, [], None]}, "no machine can do job 1"),
        ({"eligible": [None, ["C"], None]}, r"eligible\[1\] names 'C', which is no machine.*'A'"),
        ({"eligible": [None, [2], None]}, r"eligible\[1\] names 2"),
        ({"eligible": [None, [True], None]}, r"eligible\[1\] names True"),
        ({"eligible": [["A", 0], None, None]}, r"eligible\[0\] names machine 'A' twice"),
        ({"eligible": [None]}, "3 jobs but eligible has 1"),
        ({"eligible": {0: "A", 1: "A", 2: "B"}}, "eligible is a dict"),
        ({"p": [[1, 2, 3]] * 3}, r"p has shape \(3, 3\); .* each of the 2 machines"),
        ({"p": [[1, 2], [1], [1, 2]]}, "unequal length"),
        ({"p": [[1, 2], [1, -2], [1, 2]]}, r"p\[1, 1\] is -2; .* machine 'B'"),
        ({"p": [[1, 2], [1, None], [1, 2]]}, r"p\[1, 1\] is missing"),
        ({"p": [[1, 2], [1, 2], [math.inf] * 2]}, "no machine can do job 2"),
        ({"p": [[1, math.inf]] * 3, "eligible": [None, "B", None]}, "no machine can do job 1"),
        ({"p": [1, math.inf, 2]}, r"p\[1\] is inf"),
        ({"p": [2**53, 1, 1]}, "too large"),
        ({"w": [1, -1, 1]}, r"w\[1\] is -1"),
        ({"frozen": [[0], [0]]}, "job 0 is frozen twice"),
        ({"frozen": [[3], []]}, r"a job in frozen\[0\] must be a whole number from 0 to 2"),
        ({"frozen": [[0]]}, "frozen has 1 lists; .* each of the 2 machines"),
        ({"frozen": [0, 1]}, r"frozen\[0\] is a int"),
        ({"frozen": {"B": [1]}, "eligible": [None, "A", None]}, "job 1 is frozen on machine 'B'"),
        ({"frozen": [[0, 1], []], "setup": [1, math.inf, 1]}, "frozen job 1 is forbidden"),
        ({"precedence": [(0, 1)]}, "precedence is for one machine.*PyJobShop"),
        ({"machines": None, "frozen": [1], "precedence": [(0, 1)]}, "job 1 is frozen ahead of"),
    ],
)
def test_bad_input_is_refused_by_job_or_machine(change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        wttga.Problem(**JOBS | change)


@pytest.mark.parametrize("speed", [0, -1, math.inf, math.nan, "2", None])
def test_a_speed_must_be_positive(speed):
    with pytest.raises((ValueError, TypeError), match="the speed of machine 'A' is"):
        Machine("A", speed=speed)


def test_a_plan_that_is_not_allowed_is_refused():
    problem = wttga.Problem(**JOBS, eligible=["A", None, None], frozen=[[], [1]])
    for sequence, machine, message in (
        ([0, 1, 2], [1, 1, 0], "job 0 on machine 1, where it cannot run"),
        ([2, 1, 0], [0, 1, 1], "job 2 before its machine's frozen jobs"),
        ([1, 0, 2], [0, 0, 0], "job 1 in its frozen place, number 1 on machine 1"),
        ([1, 0, 2], [0, 1, 2], r"machine\[2\] is 2, which is no machine"),
        ([1, 0, 2], [0, 1], r"machine has shape \(2,\)"),
    ):
        for call in (problem.evaluate, problem.improve):
            with pytest.raises(ValueError, match=message):
                call(sequence, machine)
    with pytest.raises(ValueError, match="job 0 at position 0, where job 1 is frozen"):
        problem.replace(machines=None, eligible=None, frozen=[1]).evaluate([0, 1, 2])
    with pytest.raises(ValueError, match="binary method"):
        problem.solve(method="binary")


def test_forms_that_mean_the_same():
    pandas = pytest.importorskip("pandas")
    times = [[4, math.inf], [2, 1], [math.inf, 3]]
    expected = wttga.Problem(**JOBS | {"p": times})
    frame = pandas.DataFrame(times, columns=["A", "B"])
    assert wttga.Problem(**JOBS | {"p": frame[["B", "A"]]}) == expected
    assert repr(expected.solve().cost) == "0"
    with pytest.raises(ValueError, match="a column of p names 'C'"):
        wttga.Problem(**JOBS | {"p": frame.rename(columns={"B": "C"})})
    forms = [[0], None, [1]], ["A", ("B", "A"), {1}], np.isfinite(times)
    assert len({wttga.Problem(**JOBS, eligible=form) for form in forms}) == 1
    assert wttga.Problem(**JOBS) == wttga.Problem(**JOBS | {"machines": 2}) != expected


def test_more_machines_than_jobs_and_no_jobs_are_fine():
    result = wttga.solve(**JOBS | {"machines": 1000})
    assert (result.cost, result.optimal, len(result.sequences)) == (0, True, 1000)
    assert [len(line) for line in wttga.solve([], [], [], machines=2).sequences] == [0, 0]


def test_integers_stay_exact_on_a_clock_in_nanoseconds():
    now = 1_800_000_000_000_000_001
    machines = [Machine(start=now + 1), Machine(speed=0.5)]
    result = wttga.solve([3, 2], None, now, start=now, machines=machines)
    assert (result.cost, result.completion.tolist()) == (8, [now + 4, now + 4])


def test_memory_is_linear_with_many_speeds():
    n, machines = 20_000, [Machine(speed=1 + k / 999) for k in range(500)]
    tracemalloc.start()
    problem = wttga.Problem(np.arange(n) % 9, None, 0, machines=machines)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (peak < 300 * n, len(problem)) == (True, n)
    with pytest.raises(ValueError, match="jobs times machines is over 100,000,000"):
        wttga.Problem([1] * 100_001, None, 0, machines=1000)


def test_zeros_and_ones_that_could_be_flags_or_positions_are_warned_of():
    jobs, table = ([5, 5, 1], None, 5), np.array([[1, 0], [1, 0], [0, 1]])
    for given in (table, table.tolist(), [[0, 1]] * 3):
        with pytest.warns(UserWarning, match="positions.* np.array.eligible, bool.* None"):
            problem = wttga.Problem(*jobs, machines=2, eligible=given)
    with pytest.raises(ValueError, match="twice.* np.array.eligible, bool"):
        wttga.Problem(*jobs, machines=3, eligible=[[1, 0, 1]] * 3)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pickle.loads(pickle.dumps(problem)) == problem.replace(eligible=problem.eligible)
        flagged = wttga.Problem(*jobs, machines=2, eligible=table.astype(bool))
        assert flagged.solve().machine.tolist() == [0, 0, 1]
        assert flagged.eligible == flagged.replace(machines=3).eligible == ((0,), (0,), (1,))


@pytest.mark.parametrize("speed", [5e-324, 1e-300, 2.0**-60])
@pytest.mark.parametrize("others", [[], [Machine("A")]])
def test_a_speed_that_makes_times_too_large_is_named(speed, others):
    machines = [*others, Machine("B", speed=speed)]
    try:
        result = wttga.solve(**JOBS | {"machines": machines})
    except ValueError as error:
        assert "the speed of machine 'B' is" in str(error)
    else:
        assert speed == 2.0**-60
        assert result.cost == result.problem.evaluate(result.sequence, result.machine)
    if others:
        kept_off = wttga.solve(**JOBS | {"machines": machines}, eligible=["A"] * 3)
        assert kept_off.cost == 5


def test_a_time_that_is_too_large_on_one_machine_is_reported_at_its_size():
    with pytest.raises(ValueError, match=r"too large: .* up to 1e\+300"):
        wttga.solve(**JOBS | {"p": [[4, 1e300], [2, 2], [3, 3]]})
