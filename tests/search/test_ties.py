"""Among plans of equal cost: the least setup time, and then the earlier due date first."""

import math
import pickle
import random
from itertools import pairwise, permutations, product

import numpy as np
import pytest

import wttga
from wttga._core import TieBreaker
from wttga._input.features import SETUPS
from wttga._input.problem_data import jobs_of

import oracle
from support import (
    awkward_machines,
    awkward_problem,
    load_made_set,
    order_book,
    with_forbidden_changes,
)


def with_room(rng, keywords):
    """Later due dates, so that many plans tie."""
    slack = rng.choice([0, 20, 100, 1000])
    return keywords | {"d": [due + slack * (rng.random() < 0.8) for due in keywords["d"]]}


def setup_time(keywords, line):
    return sum(row[0] for row in oracle.timetable(keywords, line).values())


def least_on_one_machine(keywords):
    orders = permutations(range(len(keywords["p"])))
    return min(
        (oracle.cost(keywords, order), setup_time(keywords, order))
        for order in orders
        if oracle.is_feasible(keywords, order)
    )


def least_on_several(problem):
    problems, frozen = oracle.by_machine(problem), oracle.frozen_of(problem)
    jobs, found = range(len(problem["p"])), []
    for homes in product(range(len(problems)), repeat=len(jobs)):
        lines = [
            min(
                (oracle.sequence_cost(keywords, run, order), setup_time(keywords, order))
                for order in permutations([job for job in jobs if homes[job] == number])
            )
            for number, (keywords, run) in enumerate(zip(problems, frozen, strict=True))
        ]
        found.append(tuple(map(sum, zip(*lines, strict=True))))
    return min(found)


def test_a_small_problem_gets_exactly_the_least_setup_time_at_its_optimum():
    rng = random.Random(0)
    for _ in range(400):
        keywords = with_room(rng, awkward_problem(rng, rng.randint(2, 6)))
        result = wttga.solve(**keywords)
        assert (result.cost, result.setup.sum()) == least_on_one_machine(keywords), keywords
        assert result.optimal


@pytest.mark.parametrize("forbids", [False, True])
def test_so_do_several_machines(forbids):
    rng = random.Random(1)
    for _ in range(120):
        problem = with_room(rng, awkward_machines(rng, rng.randint(2, 4), forbids=forbids))
        least = least_on_several(problem)
        if least[0] < math.inf:
            result = wttga.solve(**problem)
            assert (result.cost, result.setup.sum()) == least, problem


def assert_no_worse_after_breaking_ties(keywords, rough):
    arrays = jobs_of(rough.problem).arrays
    if arrays.features & SETUPS:
        breaker = TieBreaker(arrays, rough.sequence, 0)
        breaker.advance(300_000, 3)
        order = np.frombuffer(breaker.finish(100_000), np.int64).tolist()
        assert oracle.is_feasible(keywords, order)
        before = rough.cost, setup_time(keywords, rough.sequence.tolist()) + 1e-9
        assert (oracle.cost(keywords, order), setup_time(keywords, order)) <= before


@pytest.mark.parametrize("fractions", [False, True])
def test_cost_is_never_traded_for_setup_time_and_every_rule_is_kept(fractions):
    rng = random.Random(2)
    for _ in range(60):
        keywords = with_room(rng, awkward_problem(rng, rng.randint(8, 30), fractions))
        assert_no_worse_after_breaking_ties(keywords, wttga.solve(**keywords, max_generations=0))


@pytest.mark.parametrize("fractions", [False, True])
@pytest.mark.parametrize("barrier", [None, math.inf, 1e13])
def test_nor_where_few_families_are_woven(fractions, barrier):
    rng, checked = random.Random(4), 0
    while checked < 40:
        keywords = with_room(rng, awkward_problem(rng, rng.randint(11, 30), fractions))
        if "family" not in keywords or keywords.keys() & {"release", "precedence", "first_setup"}:
            continue
        if barrier is not None:
            keywords = with_forbidden_changes(rng, keywords, barrier)
        try:
            rough = wttga.solve(**keywords, max_generations=0, time_limit=0)
        except ValueError:  # its first orders are not allowed
            continue
        assert_no_worse_after_breaking_ties(keywords, rough)
        checked += 1


def least_on_time(keywords):
    """Over all sets of jobs that can come first with none late, by the last one's family."""
    p, d, family, table = (keywords[name] for name in ("p", "d", "family", "setup"))
    ways = {(frozenset(), None): 0}
    for _ in p:
        longer = {}
        for ((done, last), end), job in product(ways.items(), range(len(p))):
            end += p[job] + (0 if last is None else table[last][family[job]])
            if job not in done and end <= d[job]:
                state = done | {job}, family[job]
                longer[state] = min(end, longer.get(state, math.inf))
        ways = longer
    return min(ways.values(), default=math.inf) - sum(p)


@pytest.mark.parametrize("unit", [1, 0.1])
def test_few_families_with_no_quicker_detours_are_woven_for_the_least_setup_time(unit):
    rng, checked = random.Random(3), 0
    while checked < 12:
        keywords = {
            "p": [unit * rng.randint(0, 30) for _ in range(12)],
            "d": [unit * (rng.randint(30, 330) + 0.5) for _ in range(12)],
            "family": [rng.randrange(4) for _ in range(12)],
            "setup": [[unit * rng.randint(10, 20) * (a != b) for b in range(4)] for a in range(4)],
        }
        if (least := least_on_time(keywords)) < math.inf:
            result = wttga.solve(**keywords, w=None)
            assert (result.cost, result.setup.sum()) == (0, pytest.approx(least)), keywords
            checked += 1


@pytest.mark.parametrize("machines", [None, 3])
def test_an_order_book_with_room_runs_each_family_once_and_by_due_date(machines):
    book = order_book(60, 5, seed=0)
    book |= {"d": [10**6 + due for due in book["d"]], "setup": 30, "machines": machines}
    result = wttga.solve(**book)
    assert (result.cost, result.optimal, result.setup.sum()) == (0, True, 5 * 30)
    for one, two in (pair for line in result.sequences for pair in pairwise(line)):
        assert book["family"][one] != book["family"][two] or book["d"][one] <= book["d"][two]


def test_the_jobs_after_the_last_late_one_are_grouped_too():
    book = order_book(60, 4, seed=1) | {"setup": 30}
    book["d"] = [0] * 5 + [10**6] * 55
    result = wttga.solve(**book)
    assert result.cost > 0
    assert np.count_nonzero(result.setup[5:]) <= 4


@pytest.mark.parametrize(
    "limit", [{"target": 0}, {"max_generations": 5}, {"time_limit": 60}, {"workers": 2}]
)
def test_a_run_with_limits_breaks_ties_too(limit):
    book = order_book(40, 4, seed=2) | {"d": 10**6, "setup": 30}
    assert wttga.solve(**book, **limit).setup.sum() == 4 * 30


def test_a_callback_changes_nothing_and_can_end_the_breaking_of_ties(hasty_clock):
    book, costs = order_book(100, 6, seed=3, room=2), []
    whole = wttga.solve(**book)
    assert wttga.solve(**book, callback=lambda progress: costs.append(progress.best_cost)) == whole
    # The search ends at its first report of no cost, so the second comes from tie-breaking.
    assert costs.count(0) > 2
    reports = iter(range(costs.index(0) + 1, -1, -1))
    stopped = wttga.solve(**book, callback=lambda _: next(reports) == 0)
    assert stopped.cost == 0
    assert stopped.setup.sum() > whole.setup.sum()


def test_the_roomy_sets_setup_times_are_within_five_percent_of_the_least_known(instances):
    for name, keywords, facts in load_made_set(instances, "roomy")[:4]:
        result = wttga.solve(**keywords)
        assert result.cost == 0
        assert result.setup.sum() <= 1.05 * facts["setup_time"], name


def test_the_breaker_refuses_what_it_cannot_take():
    def arrays(**keywords):
        return jobs_of(wttga.Problem([1, 2], 1, 0, **keywords)).arrays

    with pytest.raises(ValueError, match="no setups"):
        TieBreaker(arrays(), np.arange(2), 0)
    with pytest.raises(ValueError, match="not allowed"):
        TieBreaker(arrays(setup=[[0, math.inf], [1, 0]]), np.arange(2), 0)
    with pytest.raises(ValueError, match="twice|permutation|once"):
        TieBreaker(arrays(setup=[[0, 2], [1, 0]]), np.zeros(2, np.int64), 0)


def test_a_run_that_spends_its_allowance_while_gaining_says_that_more_time_would_help():
    book = order_book(500, 12, seed=0, room=0.8)
    result = wttga.solve(**book, method=wttga.Memetic(effort=0.05))
    assert result.stop_reason == "converged"
    assert "more time would help: try time_limit=" in str(result)
    assert "converged" not in str(result)
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    assert "more time" not in str(wttga.solve(**order_book(25, 3, seed=0, room=0.8)))
