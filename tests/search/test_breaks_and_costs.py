"""Breaks, deadlines and the costs beyond tardiness at every entry point, against plain Python."""

import io
import math
import pickle
import random
from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import assume, given, settings

import wttga
from wttga import Machine
from wttga._input.constraints import Constraints

import oracle
import reference
from strategies import plants
from support import awkward_plant, feasible_order, load_made_set, order_book


def plan_of(keywords, result):
    plan = [own.tolist() for own in result.sequences]
    return plan if "machines" in keywords else plan[0]


def assert_is_true(keywords, result):
    plan = plan_of(keywords, result)
    assert result.cost == oracle.cost(keywords, plan) == sum(result.costs.values())
    rows = zip(result.setup, result.start, result.completion, strict=True)
    assert dict(enumerate(rows)) == oracle.timetable(keywords, plan)
    assert result.problem.evaluate(result.sequence, result.machine) == result.cost


@settings(max_examples=500)
@given(plants(1, 6))
def test_any_mix_of_few_jobs_is_proved_or_rightly_refused(keywords):
    optimum = oracle.optimum(keywords)
    if optimum == math.inf:
        with pytest.raises(ValueError, match="no plan meets|there is no allowed|fits in no gap"):
            wttga.solve(**keywords)
        return
    result = wttga.solve(**keywords)
    assert (result.cost, result.optimal) == (optimum, True)
    assert_is_true(keywords, result)
    assert wttga.lower_bound(**keywords) == optimum


@pytest.mark.parametrize("seed", range(3))
def test_eight_jobs_on_three_machines_are_proved(seed):
    rng = random.Random(seed)
    machines = [Machine(breaks=[(5 * k, 5 * k + 9), (40, 48)]) for k in range(3)]
    keywords = order_book(8, 3, seed) | {"d": [60] * 8, "machines": machines, "late_penalty": 30}
    keywords |= {"resumable": [rng.random() < 0.5 for _ in range(8)], "setup_weight": 2}
    result = wttga.solve(**keywords)
    assert result.optimal
    assert_is_true(keywords, result)


@settings(max_examples=300)
@given(plants(1, 6))
def test_without_labels_each_bound_holds_and_each_plan_is_true(keywords):
    optimum = oracle.optimum(keywords)
    assume(optimum < math.inf)
    for options in (
        {},
        {"prove": True},
        {"gap": 0.01},
        {"method": wttga.Genetic(population_size=9)},
    ):
        try:
            result = wttga.solve(**keywords, **options, memory_limit=0)
        except ValueError as error:
            assert "though there may be one" in str(error)
            continue
        assert result.lower_bound <= optimum
        assert_is_true(keywords, result)


@settings(max_examples=60)
@given(plants(15, 40, may_be_impossible=False))
def test_larger_plans_are_true_and_bounded_no_worse_than_without_the_features(keywords):
    brief = wttga.Memetic(effort=0.1)
    result = wttga.solve(**keywords, method=brief)
    assert_is_true(keywords, result)
    machines = keywords.get("machines")
    if isinstance(machines, list):
        assume(all(machine.breaks is None for machine in machines))
    without = result.problem.replace(**dict.fromkeys(Constraints._fields[-7:]))
    assert result.lower_bound >= without.solve(method=brief).lower_bound * (1 - 1e-9)


@pytest.mark.parametrize("n", [30, 90])
def test_the_tight_bound_is_no_weaker_than_without_the_features(n):
    plain = wttga.generate(n, seed=n)
    least = wttga.lower_bound(plain)
    for keywords in (
        {"breaks": [(100, 150.5)], "resumable": False},
        {"late_penalty": 0.5},
        {"deadline": [int(plain.p.sum()) - 1] + [None] * (n - 1)},
        {"machine_cost": np.ones((n, 1))},
    ):
        assert wttga.lower_bound(plain.replace(**keywords), time_limit=600) >= least * (1 - 1e-9)


def test_tenths_are_proved_as_their_own_evaluation_has_them():
    """A rounding may decide whether a job ends before a break, so only all orders can tell."""
    rng, orders = random.Random(0), np.array([*permutations(range(5))])
    for _ in range(300):
        tenths = [[rng.randint(0, most) / 10 for _ in range(5)] for most in (4, 12, 9, 12)]
        problem = wttga.Problem(
            tenths[0], [1, 2, 3, 4, 5], tenths[1], release=tenths[2], setup=0.1, late_penalty=3,
            breaks=[(begin, begin + 0.3) for begin in tenths[3]], resumable=rng.random() < 0.5,
        )  # fmt: skip
        result = problem.solve(max_generations=0, prove=True, method="genetic")
        assert (result.cost, result.optimal) == (problem.evaluate(orders).min(), True)


@settings(max_examples=200)
@given(plants(2, 12, may_be_impossible=False))
def test_the_local_search_ends_in_a_local_minimum(keywords):
    assume("machines" not in keywords and 0 not in keywords["p"])
    order = feasible_order(random.Random(0), keywords)
    problem = wttga.Problem(**keywords)
    found, places = problem.improve(order).tolist(), range(len(order))
    moves = product((reference.exchange, reference.insertion), places, places)
    neighbours = [move(found, one, other) for move, one, other in moves]
    costs = [oracle.cost(keywords, n) for n in neighbours if oracle.is_feasible(keywords, n)]
    assert min(costs) == oracle.cost(keywords, found) <= oracle.cost(keywords, order)
    mutant = wttga.operators.best_exchange(problem, order, 0).tolist()
    swaps = [reference.exchange(order, 0, k) for k in places]
    costs = [oracle.cost(keywords, n) for n in swaps if oracle.is_feasible(keywords, n)]
    assert oracle.cost(keywords, mutant) == min(costs)


def test_a_problem_reads_back_pickles_and_changes():
    rng = random.Random(0)
    for _ in range(300):
        keywords = awkward_plant(rng, rng.randint(1, 5), rng.choice([1, 0.25]), False)
        keywords["deadline"] = [rng.choice([None, 10**6, 1e6 + 0.5]) for _ in keywords["p"]]
        problem = wttga.Problem(**keywords)
        fields = {
            name: getattr(problem, name) for name in ("p", "w", "d", "start", *Constraints._fields)
        }
        assert (
            pickle.loads(pickle.dumps(problem))
            == wttga.Problem(**fields)
            == problem.replace()
            == problem
        )
        for name in keywords.keys() & Constraints._fields[-7:]:
            assert problem.replace(**{name: None}) == wttga.Problem(**keywords | {name: None})


def test_the_rules_and_list_scheduling_count_breaks():
    rng = random.Random(1)
    for _ in range(200):
        keywords = awkward_plant(rng, rng.randint(1, 9), 1, False)
        problem = wttga.Problem(**keywords)
        for name in wttga.rules.__all__:
            order = getattr(wttga.rules, name)(problem).tolist()
            plan = oracle.in_turn(keywords, order) if "machines" in keywords else order
            assert problem.evaluate(order) == oracle.cost(keywords, plan)


@pytest.mark.parametrize(
    ("breaks", "resumable", "times"),
    [
        ([(4, 6)], True, [(0, 4), (6, 9)]),  # The first job ends just as the break begins.
        ([(3, 5), (5, 6), (4, 5.5)], True, [(0, 7), (7, 10)]),
        ([(3, 6)], False, [(6, 10), (10, 13)]),
        ([(5, 6), (8, 9)], [True, False], [(0, 4), (9, 12)]),
        ([(-9, 1), (2, 2), (8, math.inf)], False, [(1, 5), (5, 8)]),
    ],
)
def test_jobs_pause_or_wait(breaks, resumable, times):
    result = wttga.Problem([4, 3], None, 0, breaks=breaks, resumable=resumable).schedule([0, 1])
    assert list(zip(result.start, result.completion, strict=True)) == times


def test_many_breaks_are_found_however_unevenly_they_lie():
    rng = np.random.default_rng(0)
    edges = np.r_[rng.integers(1, 9, 4000), 10**9, 1].cumsum().reshape(-1, 2).tolist()
    keywords = {"p": rng.integers(0, 9, 300).tolist(), "w": [1] * 300, "d": [0] * 300}
    keywords |= {"breaks": edges, "resumable": (rng.random(300) < 0.5).tolist(), "setup": 11}
    assert_is_true(keywords, wttga.Problem(**keywords).schedule(range(300)))


def test_costs_are_exact_integers_on_a_clock_of_nanoseconds():
    now = 1_800_000_000_000_000_001
    result = wttga.solve(
        [3, 4], None, now + 3, start=now, breaks=[(now + 5, now + 7), (now + 99, math.inf)],
        deadline=[None, now + 4], late_penalty=[10.0, 20.0], machine_cost=[[1], [2]],
    )  # fmt: skip
    assert result.completion.tolist() == [now + 9, now + 4]
    assert result.costs == {"tardiness": 7, "late_penalty": 30, "machine": 3}
    assert (result.cost, type(result.cost)) == (40, int)
    assert "of which  tardiness 7, late_penalty 30, machine 3" in str(result)


def test_what_cannot_bind_leaves_a_plain_problem():
    plain = wttga.generate(40)
    slack = {"breaks": [(-5, 0), (10**7, 10**8)], "deadline": 10**6, "late_penalty": 0}
    slack |= {"setup_weight": 3, "resumable": False, "machine_cost": np.zeros((40, 1))}
    for method in ("memetic", "binary"):
        one, other = (p.solve(method=method) for p in (plain, plain.replace(**slack)))
        assert one.sequence.tolist() == other.sequence.tolist()
    with pytest.raises(ValueError, match="binary method cannot"):
        plain.replace(late_penalty=1).solve(method="binary")


def test_workers_batches_and_callbacks_agree():
    keywords = order_book(40, 4, 0) | {"breaks": [(480, 900)], "deadline": [300] + [None] * 39}
    problem = wttga.Problem(**keywords)
    result = problem.solve(max_generations=4, workers=2)
    assert_is_true(keywords, result)
    assert problem.solve(max_generations=0, initial=result).cost <= result.cost
    brief = wttga.Memetic(effort=0.05)
    alone = problem.solve(method=brief)
    assert wttga.solve_many([problem] * 2, workers=2, method=brief) == [alone] * 2
    assert problem.solve(method=brief, callback=lambda _: False) == alone


def test_setups_are_lowered_at_the_same_cost():
    keywords = order_book(40, 4, seed=0, room=3) | {"breaks": [(200, 260)], "late_penalty": 5}
    result = wttga.solve(**keywords)
    assert result.cost == 0
    assert result.setup.sum() < wttga.solve(**keywords, max_generations=0).setup.sum() / 2


def test_an_instance_lists_every_cost():
    orders = wttga.read(io.StringIO("job,p,d\nA,4,4\nB,2,3")).replace(
        breaks=[(2, 5)], late_penalty=7
    )
    table = orders.table(orders.solve())
    assert (table["finish"], table["wait"], table["cost"]) == ([2, 9], [0, 0], [0, 12])


@pytest.mark.parametrize("name", ["breaks", "deadlines", "late-penalty", "time-windows"])
def test_the_bare_call_reaches_the_known_optima(instances, name):
    cases = load_made_set(instances, name, "costs.jsonl")
    for label, keywords, facts in [case for case in cases if len(case[1]["p"]) <= 50]:
        result = wttga.solve(**keywords)
        assert result.lower_bound <= result.cost == facts["cost"], label
