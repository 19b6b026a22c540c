"""A problem is one thing: it can be passed whole, read back and changed."""

import inspect
import pickle
import random

import numpy as np
import pytest

import wttga
from wttga._input.constraints import Constraints

from support import awkward_problem, feasible_order

JOBS = [4, 2, 3], [1, 5, 2], [4, 3, 6]
CHANGES = {("red", "blue"): 1, ("blue", "red"): 7, ("grey", "red"): 2, ("grey", "blue"): 3}
NAMES = "p", "w", "d", "start", *Constraints._fields


def test_the_functions_take_a_problem_whose_fields_make_it_again():
    rng = random.Random(0)
    for _ in range(300):
        keywords = awkward_problem(rng, rng.randint(1, 6), rng.random() < 0.3)
        problem, order = wttga.Problem(**keywords), feasible_order(rng, keywords)
        assert wttga.solve(problem, seed=3) == wttga.solve(**keywords, seed=3)
        assert wttga.evaluate(problem, order) == wttga.evaluate(problem, sequence=order)
        assert wttga.evaluate(problem, order) == wttga.evaluate(**keywords, sequence=order)
        assert wttga.lower_bound(problem) == wttga.lower_bound(**keywords)
        for copy in (problem, pickle.loads(pickle.dumps(problem))):
            fields = {name: getattr(copy, name) for name in NAMES}
            assert wttga.Problem(**fields) == copy.replace() == problem
            given = {name for name in keywords if name != "precedence" or keywords[name]} | {
                "resumable"
            }
            assert {name for name in NAMES if fields[name] is not None} == given
        other = awkward_problem(rng, len(problem))
        changed = problem.replace(d=other["d"], start=other["start"])
        assert changed == wttga.Problem(**keywords | {"d": other["d"], "start": other["start"]})


def test_every_public_signature_has_every_constraint():
    for function in (wttga.Problem, wttga.solve, wttga.evaluate, wttga.lower_bound):
        names = [name for name in inspect.signature(function).parameters if name in NAMES]
        assert tuple(names) == NAMES


def test_the_constraints_read_as_given_and_cannot_be_changed():
    changes = dict(CHANGES)
    problem = wttga.Problem(*JOBS, family=["red", "blue", "red"], setup=changes, release=1)
    changes.clear()
    assert (problem.family, problem.setup) == (("red", "blue", "red"), CHANGES)
    assert problem.replace(current_family="grey").solve(initial=[1, 2, 0]).setup.max() == 7
    table = wttga.Problem(*JOBS, setup=np.ones((3, 3)), precedence=[(0, 1)], first_setup=2)
    for container in (problem.setup, problem.release, table.setup, table.precedence):
        with pytest.raises((TypeError, ValueError)):
            container[0] = 5
    with pytest.raises(AttributeError):
        problem.release = None


def test_a_changed_problem_keeps_the_labels_of_its_frames():
    pandas = pytest.importorskip("pandas")
    jobs = pandas.DataFrame(dict(zip("pwd", JOBS, strict=True))).sort_values("d")
    frame = pandas.DataFrame(np.arange(9).reshape(3, 3))
    problem = wttga.Problem(jobs.p, jobs.w, jobs.d, setup=frame, current_family=0)
    assert wttga.Problem(jobs.p, jobs.w, jobs.d).replace(setup=frame, current_family=0) == problem
    assert problem.replace(w=jobs.w) == problem
    with pytest.raises(ValueError, match="different indexes"):
        problem.replace(w=jobs.w.sort_index())
    painted = wttga.Problem(*JOBS, family=["red", "blue", "red"], setup=CHANGES)
    by_frame = painted.replace(setup=pandas.Series(CHANGES).unstack())
    assert by_frame.setup["grey", "red"] == 2
    assert by_frame.replace(current_family="grey") == painted.replace(current_family="grey")


def test_a_problem_is_not_mixed_with_its_parts():
    problem = wttga.Problem(*JOBS)
    for call, message in (
        (lambda: wttga.solve(problem, release=1), "replace"),
        (lambda: wttga.solve(problem, None, 3), "replace"),
        (lambda: wttga.lower_bound(problem, start=2), "replace"),
        (lambda: wttga.solve(JOBS[0]), "pass p, w and d, or a Problem"),
        (lambda: wttga.evaluate(problem), "pass a sequence"),
        (lambda: wttga.evaluate(*JOBS), "pass a sequence"),
        (lambda: problem.replace(due=3), "no keyword 'due'"),
    ):
        with pytest.raises(TypeError, match=message):
            call()
