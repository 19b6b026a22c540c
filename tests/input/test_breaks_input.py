"""Bad breaks, deadlines and costs get an error that names the field, the job and the cure."""

import itertools
import math
import pickle

import numpy as np
import pytest

import wttga
from wttga import Machine

JOBS = [4, 2, 3], [1, 5, 2], [4, 3, 6]
NAN = math.nan


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"breaks": [(1, 2), (5, 4)]}, r"breaks\[1\] ends at 4, before it begins at 5"),
        ({"breaks": [(1, NAN)]}, r"breaks\[0\] has NaN"),
        ({"breaks": [(1, None)]}, r"breaks\[0\] is missing"),
        ({"breaks": [("8", "9")]}, r"breaks\[0\] is the text"),
        ({"breaks": (1, 2)}, r"breaks has shape \(2,\); give pairs"),
        ({"breaks": [(1, 2), (3,)]}, "breaks has rows of unequal length"),
        ({"breaks": 5}, "give pairs"),
        ({"breaks": np.array(5)}, "give pairs"),
        ({"breaks": {1: 2}}, "give pairs"),
        ({"breaks": np.zeros((1, 2), "M8[h]")}, "convert dates"),
        ({"breaks": itertools.repeat((1, 2))}, "more than 1,000,000"),
        ({"breaks": [(2, 10**17)]}, "too large.*math.inf for one with no end"),
        (
            {"machines": [Machine(), Machine("B", breaks=[(3, 1)])]},
            r"machine 'B': breaks\[0\] ends",
        ),
        ({"breaks": [(3, math.inf)]}, "job 0 fits in no gap.*machine 0"),
        (
            {"breaks": [(3, 5), (8, math.inf)], "resumable": False, "machines": 2},
            "job 0 fits in no gap.*any of its machines.*make it resumable",
        ),
        ({"resumable": [True, False]}, "resumable has 2; give a flag for each job"),
        ({"resumable": [1, 2, 0]}, r"resumable\[1\] is 2; give True or False"),
        ({"resumable": "no"}, "resumable is the text"),
        ({"deadline": [9, NAN, 9]}, r"deadline\[1\] is NaN.*None or math.inf"),
        ({"deadline": [9, 9, -math.inf]}, r"deadline\[2\] is -inf"),
        ({"deadline": [9, None]}, "deadline has 2"),
        ({"deadline": range(10**12)}, "more than 1,000,000"),
        ({"late_penalty": [1, -1, 1]}, r"late_penalty\[1\] is -1; give a number of 0 or more"),
        ({"late_penalty": math.inf}, r"late_penalty\[0\] is inf"),
        ({"late_penalty": 2**53}, "too large"),
        ({"setup_weight": -1}, "setup_weight is -1"),
        ({"setup_weight": NAN}, "setup_weight is NaN"),
        ({"setup_weight": [1, 2, 3]}, "give one cost"),
        ({"machine_cost": [1, 2, 3]}, r"machine_cost has shape \(3,\); give a row"),
        ({"machine_cost": np.ones((2, 3)), "machines": 2}, r"shape \(2, 3\)"),
        ({"machine_cost": [[1, 1], [1], [1, 1]], "machines": 2}, "unequal length"),
        ({"machine_cost": [[1, 1], [1, -2], [1, 1]], "machines": 2}, "job 1's cost on machine 1"),
        ({"machine_cost": [[1], [NAN], [1]]}, "job 1's cost on machine 0, is NaN"),
    ],
)
def test_refusals(keywords, message):
    with pytest.raises((ValueError, TypeError), match=message):
        wttga.Problem(*JOBS, **keywords)


def test_the_limit_counts_each_distinct_calendar():
    shared = np.arange(1_200_000).reshape(-1, 2)
    assert wttga.solve(*JOBS, breaks=shared, machines=900, max_generations=0).completion.max() == 8
    with pytest.raises(ValueError, match="over 1,000,000 breaks"):
        wttga.Problem(*JOBS, breaks=shared, machines=[Machine(), Machine(breaks=[(0, 9)])])


def test_the_arguments_are_copied_and_read_back_read_only():
    breaks, deadline = [[5, 6]], [None, 2, math.inf]
    machine = Machine(breaks=(pair for pair in [(20, math.inf)]))
    problem = wttga.Problem(*JOBS, breaks=breaks, deadline=deadline, machines=[machine] * 2)
    breaks[0][0] = deadline[1] = 0
    assert problem.breaks.tolist() == [[5, 6]]
    assert problem.deadline.tolist() == [math.inf, 2, math.inf]
    assert problem.machines[1] == Machine(breaks=[(20, math.inf)]) != Machine()
    assert pickle.loads(pickle.dumps(problem)) == problem
    assert type(problem.solve().cost) is int
    for array in (problem.breaks, problem.deadline, problem.machines[0].breaks):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1


def test_no_jobs_need_no_time():
    keywords = {"breaks": [(0, math.inf)], "deadline": [], "late_penalty": 1, "machine_cost": []}
    assert wttga.solve([], None, [], **keywords).costs == {
        "tardiness": 0,
        "late_penalty": 0,
        "machine": 0,
    }


def test_frames_go_by_their_labels():
    pandas = pytest.importorskip("pandas")
    jobs = pandas.DataFrame(dict(zip("pwd", JOBS, strict=True)), index=list("xyz"))
    costs = pandas.DataFrame({"B": [0, 0, 0], "A": [9, 9, 99]}, index=jobs.index)
    breaks = pandas.DataFrame({"from": [1], "to": [2]})
    problem = wttga.Problem(
        jobs.p, 0, jobs.d, machines=["A", "B"], machine_cost=costs, breaks=breaks
    )
    assert problem.solve().machine.tolist() == [1, 1, 1]
    for name in ("deadline", "late_penalty", "machine_cost"):
        with pytest.raises(ValueError, match="different indexes"):
            problem.replace(**{name: (costs if name == "machine_cost" else jobs.d).iloc[::-1]})
