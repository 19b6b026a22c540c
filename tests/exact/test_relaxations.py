"""The bounds of a forest and of batches, against exact optima."""

import math
import random
from itertools import permutations

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._input.problem_data import jobs_of
from wttga.cli import main

import oracle
from support import (
    awkward_machines,
    awkward_problem,
    feasible_order,
    lists,
    load_constrained_set,
    load_made_set,
    order_book,
    with_forbidden_changes,
)


def bound_from(problem, plan, way="relaxations", budget=3_000_000):
    """With none of the driver's precautions, and of batches even where they can gain nothing."""
    reports = []
    arrays = jobs_of(problem).arrays
    prove = _core.prove_in_stages if way == "relaxations" else _core.prove
    prove(arrays, np.array(plan), way, 2e9, budget, lambda b, _: reports.append(b))
    return max(reports)


def in_odd_numbers(rng, keywords):
    """Jobs of very different sizes, or everything in a very large or small unit."""
    if rng.random() < 0.5:
        p = [time * 10 ** rng.choice([0, 0, 0, -9, -3, 4]) for time in keywords["p"]]
        return keywords | {
            "p": p,
            "w": [w * 10 ** rng.choice([0, 0, -6, 3, 12]) for w in keywords["w"]],
        }
    unit, weight = 10.0 ** rng.randint(-110, 14), 10.0 ** rng.randint(-110, 110)

    def scaled(value):
        if isinstance(value, dict):
            return {key: scaled(item) for key, item in value.items()}
        return list(map(scaled, value)) if isinstance(value, list) else value * unit

    keywords = keywords | {"start": 0}
    times = {"p", "d", "release", "setup", "first_setup"} & set(keywords)
    return (
        keywords
        | {name: scaled(keywords[name]) for name in times}
        | {"w": [w * weight for w in keywords["w"]]}
    )


def with_precedence(rng, keywords):
    n = len(keywords["p"])
    order, density = rng.sample(range(n), n), rng.choice([0.15, 0.3, 0.6])
    pairs = [(a, b) for k, a in enumerate(order) for b in order[k + 1 :] if rng.random() < density]
    return keywords | {"precedence": pairs}


@pytest.mark.parametrize("numbers", ["whole", "fractions", "odd"])
@pytest.mark.parametrize("ordered", [False, True])
def test_relaxations_hold_from_a_poor_or_a_good_schedule(numbers, ordered):
    rng, gains = random.Random(f"{numbers} {ordered}"), 0
    for _ in range(500):
        keywords = awkward_problem(rng, rng.randint(1, 7), numbers != "whole")
        keywords = with_precedence(rng, keywords) if ordered else keywords
        keywords = in_odd_numbers(rng, keywords) if numbers == "odd" else keywords
        problem, optimum = wttga.Problem(**keywords), oracle.optimum(keywords)
        if not jobs_of(problem).features:
            continue
        poor = feasible_order(rng, keywords)
        for known in (poor, problem.improve(poor)):
            assert (bound := bound_from(problem, known)) <= optimum, keywords
        gains += bound > bound_from(problem, known, "multipliers")
    assert gains > 40


@pytest.mark.parametrize("barrier", [math.inf, 10**7])
def test_relaxations_hold_with_forbidden_and_huge_setups(barrier):
    rng, tried = random.Random(barrier), 0
    for _ in range(400):
        keywords = with_forbidden_changes(rng, awkward_problem(rng, rng.randint(2, 5)), barrier)
        problem = wttga.Problem(**keywords)
        orders = [
            order
            for order in permutations(range(len(problem)))
            if oracle.is_feasible(keywords, order)
            and all(row[0] < math.inf for row in oracle.timetable(keywords, order).values())
        ]
        if orders and jobs_of(problem).features:
            orders.sort(key=lambda order: oracle.cost(keywords, order))
            for known in (orders[0], orders[-1]):
                assert bound_from(problem, known) <= oracle.cost(keywords, orders[0]), keywords
            tried += 1
    assert tried > 200


@pytest.mark.parametrize("fractions", [False, True])
def test_relaxations_hold_on_several_machines(fractions):
    rng, gains = random.Random(fractions), 0
    for _ in range(400):
        keywords = awkward_machines(rng, rng.randint(1, 5), fractions, forbids=rng.random() < 0.2)
        keywords.pop("frozen", None)
        optimum = oracle.optimum(keywords)
        if optimum == math.inf or jobs_of(problem := wttga.Problem(**keywords)).machine_count == 1:
            continue
        for result in (problem.solve(max_generations=k) for k in (0, 3)):
            known = np.r_[result.sequence, result.machine]
            assert (bound := bound_from(problem, known)) <= optimum, keywords
        gains += bound > bound_from(problem, known, "multipliers")
    assert gains > 30


@pytest.mark.parametrize("ordered", [False, True])
def test_relaxations_come_close_to_proved_optima_and_stay_below(ordered):
    """Beyond brute force, where batches are long and a flaw would have more to gain."""
    rng, ratios = random.Random(0), []
    for seed in range(30):
        keywords = order_book(14, 3, seed, released=seed % 4 == 0)
        keywords["d"] = [rng.randint(0, 500) for _ in keywords["d"]]
        if ordered:
            keywords = with_precedence(rng, {name: keywords[name] for name in "pwd"})
        best = wttga.solve(**keywords, prove=True)
        for known in (feasible_order(rng, keywords), best.sequence):
            assert (bound := bound_from(best.problem, known, budget=30_000_000)) <= best.cost
        ratios.append(bound / best.cost)
    assert min(ratios) > 0.6
    assert np.median(ratios) > 0.85


def test_narrow_windows_do_not_lead_the_tuning_astray():
    for seed in range(20):
        keywords = dict(zip("pwd", lists(wttga.generate(40, seed=seed)), strict=True))
        result = wttga.solve(**with_precedence(random.Random(seed), keywords))
        assert bound_from(result.problem, result.sequence, budget=2**62) > 0.8 * result.cost


def test_frozen_jobs_leave_the_bound_valid():
    for seed in range(6):
        keywords = order_book(28, 3, seed, room=0.5) | {"frozen": [seed, 27]}
        result = wttga.solve(**keywords)
        assert 0.7 * result.cost < result.lower_bound <= wttga.solve(**keywords, seed=1).cost


def test_precedence_leaves_a_narrow_gap(instances):
    gaps = {}
    for _, keywords, optimum in load_constrained_set(instances, "precedence"):
        result = wttga.solve(**keywords)
        assert result.lower_bound <= optimum
        gaps.setdefault(len(keywords["p"]), []).append(result.gap)
    assert np.median(gaps[50]) < 0.02  # chains
    assert np.median(gaps[60]) < 0.1


def test_a_tight_order_book_leaves_a_narrow_gap(instances):
    books = {name: keywords for name, keywords, _ in load_made_set(instances, "order-books")}
    assert 0 < wttga.solve(**books["tight 100"]).gap < 0.15


def test_many_jobs_in_chains_are_bounded_closely():
    plain = wttga.generate(1100)
    problem = wttga.Problem(*lists(plain), precedence=[(k, k + 1) for k in range(1099) if k % 5])
    known = problem.solve(max_generations=3)
    assert 0.9 * known.cost < bound_from(problem, known.sequence, budget=10**8) < known.cost


def test_only_a_run_that_ends_by_itself_seeks_the_relaxations():
    problem = wttga.Problem(**order_book(40, 4, 0, room=0.6))
    result = problem.solve()
    quick = problem.solve(max_generations=0).lower_bound
    assert problem.solve(target=result.cost).lower_bound == quick < 0.7 * result.cost
    assert 0.8 * result.cost < result.lower_bound <= wttga.lower_bound(problem) < result.cost


def test_a_wide_gap_is_put_down_to_the_bound(tmp_path, capsys):
    book = order_book(40, 12, 3, room=1.2)
    result = wttga.solve(**book | {"setup": 60})
    rows = zip(*(book[name] for name in ("p", "w", "d", "family")), strict=True)
    lines = ["p,w,d,family,setup", *(f"{p},{w},{d},F{family},60" for p, w, d, family in rows)]
    (tmp_path / "jobs.csv").write_text("\n".join(lines))
    assert (main(["solve", str(tmp_path / "jobs.csv")]), result.gap > 0.2) == (0, True)
    printed = capsys.readouterr().out
    assert "the bound is loose" in str(result) and "bound" not in printed
    for text in (str(result), printed):
        assert "at most" not in text
        assert "no schedule costs less" not in text
