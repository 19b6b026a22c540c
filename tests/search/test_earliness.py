"""Earliness at every entry point, against a search over all starts and a linear program."""

import math
import pickle
import random
from itertools import product

import numpy as np
import pytest

import wttga
from wttga import Machine

import oracle
import reference
from support import awkward_plant, feasible_order, least_evaluation, load_made_set, with_earliness

SEEDS = 300


def plant_from(seed, least, most, may_be_impossible=True):
    rng = random.Random(seed)
    return with_earliness(rng, awkward_plant(rng, rng.randint(least, most), 1, may_be_impossible))


def problems(seeds, least, most, may_be_impossible=True):
    for seed in seeds:
        keywords = plant_from(seed, least, most, may_be_impossible)
        try:
            yield keywords, wttga.Problem(**keywords)
        except ValueError as error:
            assert "fits in no gap" in str(error) or "forbidden" in str(error)


def plan_of(keywords, result):
    plan = [own.tolist() for own in result.sequences]
    return plan if "machines" in keywords else plan[0]


def assert_is_true(keywords, result):
    rows = oracle.timetable(keywords, plan_of(keywords, result))
    assert dict(enumerate(zip(result.setup, result.start, result.completion, strict=True))) == rows
    assert result.cost == oracle.cost(keywords, plan_of(keywords, result))
    assert result.cost == sum(result.costs.values())
    assert result.problem.evaluate(result.sequence, result.machine) == result.cost


def test_an_order_gets_the_earliest_of_its_cheapest_timings():
    for keywords, problem in problems(range(SEEDS), 1, 8, False):
        order = wttga.rules.wspt(problem)
        if "machines" not in keywords:
            order = feasible_order(random.Random(0), keywords)
        assert_is_true(keywords, problem.schedule(order))


def test_any_mix_of_few_jobs_is_proved_or_rightly_refused():
    for keywords, problem in problems(range(SEEDS, 2 * SEEDS), 1, 5):
        if (optimum := least_evaluation(problem)) == math.inf:
            with pytest.raises(ValueError, match="no plan meets|there is no allowed"):
                problem.solve()
            continue
        result = problem.solve()
        assert (result.cost, result.optimal) == (optimum, True)
        assert_is_true(keywords, result)


@pytest.mark.parametrize("seed", range(6))
def test_six_jobs_on_three_machines_are_proved(seed):
    rng = random.Random(seed)
    machines = [Machine(breaks=[(5 * k, 5 * k + 9), (40, 48)]) for k in range(3)]
    keywords = {
        name: [rng.randint(1, top) for _ in range(6)]
        for name, top in zip("pwd", (20, 5, 60), strict=True)
    }
    keywords |= {"machines": machines, "late_penalty": 9, "earliness_weight": 2, "setup": 3}
    result = wttga.solve(**keywords, resumable=seed % 2)
    assert (result.cost, result.optimal) == (least_evaluation(result.problem), True)


def test_without_enumeration_each_bound_holds_and_each_plan_is_true():
    for keywords, problem in problems(range(2 * SEEDS, 2 * SEEDS + SEEDS // 6), 11, 14, False):
        genetic = wttga.Genetic(population_size=9)
        results = [
            problem.solve(method=wttga.Memetic(effort=0.1)),
            problem.solve(gap=0.01, max_generations=5),
            problem.solve(method=genetic, max_generations=5),
        ]
        assert max(one.lower_bound for one in results) <= min(one.cost for one in results)
        for result in results:
            assert_is_true(keywords, result)


def in_tenths(keywords):
    names = {"p", "d", "start", "release", "setup", "breaks", "deadline"} & keywords.keys()
    return keywords | {name: np.divide(keywords[name], 10) for name in names}


def one_machine(rng, n):
    p, slack = rng.integers(0, 9, n), rng.choice([1, 2, 4])
    keywords = {"p": p, "w": rng.integers(0, 5, n), "d": rng.integers(0, slack * p.sum() + 9, n)}
    keywords |= {"release": rng.integers(0, p.sum() // 2 + 1, n), "setup": rng.integers(0, 3, n)}
    keywords["d"] = np.sort(keywords["d"]) + rng.integers(-9, 9, n)
    return keywords | {"earliness_weight": rng.integers(0, 5, n)}


def test_convex_timings_are_those_of_a_linear_program():
    linprog, rng = pytest.importorskip("scipy.optimize").linprog, np.random.default_rng(0)
    for n in rng.integers(1, 60, SEEDS // 4).tolist():
        keywords = in_tenths(one_machine(rng, n))
        soonest = wttga.Problem(**keywords | {"earliness_weight": None}).schedule(range(n))
        keywords["deadline"] = soonest.completion + rng.choice([0, 0.7, 3, 1e3], n)
        result, one = wttga.Problem(**keywords).schedule(range(n)), np.eye(n)
        least = linprog(  # The variables are the ends, the earliness and the tardiness.
            np.r_[np.zeros(n), keywords["earliness_weight"], keywords["w"]],
            np.c_[np.eye(n, k=-1) - one, 0 * one, 0 * one],
            -keywords["p"] - keywords["setup"],
            np.c_[one, one, -one],
            keywords["d"],
            [*zip(keywords["release"] + keywords["p"], keywords["deadline"], strict=True)]
            + [(0, None)] * 2 * n,
        )
        assert result.cost == pytest.approx(least.fun, abs=1e-6)
        assert (result.start[1:] >= result.completion[:-1] + keywords["setup"][1:]).all()
        assert (result.completion <= keywords["deadline"]).all()


def test_rounding_never_costs_a_penalty_or_a_gap():
    """In whole ten-thousandths nothing rounds, and a job can end almost right after a break."""
    rng = np.random.default_rng(1)
    for n in rng.integers(1, 12, SEEDS).tolist():
        keywords = one_machine(rng, n) | {"late_penalty": rng.integers(0, 3, n)}
        begins = rng.integers(0, keywords["d"].max() + 19, 4)
        keywords |= {
            "breaks": np.c_[begins, begins + 5] + np.c_[[1, 3, 9, 27]] / 256,
            "resumable": rng.random(n) < 0.5,
        }
        keywords["d"] = keywords["d"] + 0.5 + np.arange(n) / 4096  # No end ties with a limit.
        names = {"p", "d", "release", "setup", "breaks"}
        fine = keywords | {name: keywords[name] * 2**20 for name in names}
        fine["late_penalty"] = keywords["late_penalty"] * 10 * 2**20
        exact = wttga.Problem(**fine).evaluate(range(n)) / 10 / 2**20
        assert wttga.Problem(**in_tenths(keywords)).evaluate(range(n)) == pytest.approx(
            exact, abs=1e-4
        )


def test_a_job_on_its_own_ends_just_at_a_fractional_due_date():
    result = wttga.solve([0.7, 0.1], None, [5.3, 9.9], earliness_weight=1, late_penalty=5)
    assert (result.cost, result.completion.tolist()) == (0, [5.3, 9.9])


def test_whole_times_give_whole_starts_whatever_the_weights():
    problem = wttga.Problem([4], 0.5, 20, earliness_weight=1.5, breaks=[(10, 20)])
    result = problem.schedule([0])
    assert (result.start[0], result.completion[0], result.cost) == (7, 21, 0.5)


def test_frozen_jobs_wait_only_as_long_as_the_others_can_afford():
    keywords = {"p": [5, 5], "d": [20, 12], "earliness_weight": [2, 1], "frozen": [0]}
    for weight, ends in (1, [20, 25]), (3, [7, 12]):
        result = wttga.solve(**keywords, w=[1, weight])
        assert (result.completion.tolist(), result.optimal) == (ends, True)


def test_the_local_search_ends_in_a_local_minimum():
    for keywords, problem in problems(range(SEEDS // 3), 2, 10, False):
        if "machines" in keywords:
            continue
        order = feasible_order(random.Random(0), keywords)
        found, places = problem.improve(order).tolist(), range(len(order))
        moves = product((reference.exchange, reference.insertion), places, places)
        neighbours = [move(found, one, other) for move, one, other in moves]
        costs = problem.evaluate([one for one in neighbours if oracle.is_feasible(keywords, one)])
        assert costs.min() == problem.evaluate(found) <= problem.evaluate(order)


def test_a_long_sequence_is_timed_and_improved():
    rng, n = np.random.default_rng(0), 200_000
    p = rng.integers(1, 9, n)
    problem = wttga.Problem(p, 3, int(p.sum()), earliness_weight=1)
    ends = problem.schedule(np.arange(n)).completion
    assert (np.diff(ends) == p[1:]).all()
    assert (ends < p.sum()).sum() == 3 * n // 4  # Earliness and tardiness balance there.
    with pytest.raises(ValueError, match="breaks or late_penalty up to 10,000 jobs"):
        problem.replace(late_penalty=1)


def test_it_reads_back_pickles_and_costs_nothing_where_no_job_can_be_early():
    plain = wttga.generate(30)
    problem = plain.replace(earliness_weight=2)
    assert pickle.loads(pickle.dumps(problem)) == problem != plain
    assert problem.earliness_weight.tolist() == [2] * 30
    overdue = wttga.solve([3, 4], None, [0, math.inf], earliness_weight=9, method="binary")
    assert overdue.costs == {"tardiness": 3, "earliness": 0}
    with pytest.raises(ValueError, match="binary method cannot"):
        problem.solve(method="binary")


@pytest.mark.parametrize(
    ("weight", "words"),
    [
        (-1, r"earliness_weight\[0\] is -1"),
        ([1, math.nan], "NaN"),
        ([1], "earliness_weight"),
        (10**15, "too large"),
    ],
)
def test_bad_weights_are_refused(weight, words):
    with pytest.raises(ValueError, match=words):
        wttga.Problem([3, 4], None, 100, earliness_weight=weight)


@pytest.mark.parametrize("name", ["earliness", "wet", "common-due-date"])
def test_published_optima_of_fifty_jobs_are_found(instances, name):
    cases = load_made_set(instances, name, "costs.jsonl")
    for _, keywords, facts in [case for case in cases if len(case[1]["p"]) == 50][::5]:
        result = wttga.solve(**keywords)
        assert result.lower_bound <= result.cost == facts["cost"]
