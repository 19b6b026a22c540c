"""Each bound, proof, reduction and tie-breaker refuses a feature that it does not know."""

from time import perf_counter

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._core import TieBreaker
from wttga._driver.options import Options
from wttga._driver.run import solve_jobs
from wttga._input.frozen import rest_of
from wttga._input.problem_data import jobs_of
from wttga._input.solutions import as_solutions, timetable

from made_up import with_made_up_feature
from support import order_book

BOOK = order_book(9, 2, seed=0) | {"d": 60}
PLAIN = {name: BOOK[name] for name in "pwd"}
PROBLEMS = {
    "plain": PLAIN,
    "fixed setups": PLAIN | {"setup": 5},
    "one release": PLAIN | {"release": 5},
    "families": BOOK,
    "precedence": PLAIN | {"precedence": [(0, 1), (1, 2)]},
    "machines": BOOK | {"machines": 2},
}
each_problem = pytest.mark.parametrize("name", PROBLEMS)


def known_and_unknown(problem):
    jobs = jobs_of(wttga.Problem(**problem))
    return jobs, with_made_up_feature(jobs)


def solved(jobs, **options):
    return solve_jobs(jobs, Options(**options), perf_counter(), wttga.Progress)


@each_problem
@pytest.mark.parametrize("options", [{}, {"prove": True}, {"gap": 0.5}, {"method": "genetic"}])
def test_a_run_claims_no_bound(name, options):
    known, unknown = known_and_unknown(PROBLEMS[name])
    assert solved(known, **options)["lower_bound"] > 0
    outcome = solved(unknown, **options)
    assert outcome["lower_bound"] == 0
    assert outcome["stop_reason"] not in ("optimal", "gap")


@each_problem
def test_exact_pricing_alone_finds_the_optimum(name):
    known, unknown = known_and_unknown(PROBLEMS[name])
    assert solved(unknown)["cost"] == solved(known, prove=True)["cost"]


@each_problem
def test_each_way_gives_no_bound_or_refuses(name):
    jobs = known_and_unknown(PROBLEMS[name])[1]
    plan, bounds = as_solutions(jobs, np.arange(len(jobs))), []
    ways = "multipliers", "relaxations", "other relaxations", "labels", "least setups"
    for prove, way in [
        (_core.prove_in_stages, "relaxations"),
        *((_core.prove, way) for way in ways),
    ]:
        outcome, _ = prove(jobs.arrays, plan, way, 2e9, 10**8, lambda b, _: bounds.append(b))
        assert outcome != "optimal", way
    assert set(bounds) == {0}
    for way in ("backward DP", "subsets", "sublimation DP"):
        with pytest.raises(ValueError, match="not in the form"):
            _core.prove(jobs.arrays, plan, way, 2e9, 10**8, print)


@pytest.mark.parametrize("name", ["plain", "fixed setups", "one release"])
def test_no_reduction_drops_it(name):
    known, unknown = known_and_unknown(PROBLEMS[name])
    assert not known.simplest().features
    assert unknown.simplest() is unknown
    with pytest.raises(ValueError, match="not plain"):
        _core.reduce(unknown.arrays)
    with pytest.raises(ValueError, match="binary method"):
        solved(unknown, method="binary")


def test_frozen_jobs_are_not_taken_out():
    with pytest.raises(ValueError, match="frozen cannot be combined"):
        rest_of(known_and_unknown(BOOK | {"frozen": [3]})[1])


def test_ties_are_not_broken():
    known, unknown = known_and_unknown(order_book(40, 4, seed=0, room=2))
    times = [timetable(known, solved(jobs)["sequence"]).setup.sum() for jobs in (known, unknown)]
    assert times[0] < times[1]
    with pytest.raises(ValueError, match="does not support"):
        TieBreaker(unknown.arrays, np.arange(40), 0)


def test_dead_ends_do_not_prove_that_no_order_is_allowed():
    problem = {"p": [1, 1], "w": 1, "d": 0, "setup": [[0, np.inf], [np.inf, 0]]}
    known, unknown = known_and_unknown(problem)
    with pytest.raises(ValueError, match="there is no allowed order"):
        solved(known)
    with pytest.raises(ValueError, match="though there may be one"):
        solved(unknown)
