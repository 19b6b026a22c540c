"""Exact pricing against plain Python, and every filter against exact pricing, on random moves."""

import math
import random

import numpy as np
import pytest

import wttga
from wttga._core import Moves
from wttga._input.problem_data import jobs_of

import oracle
from made_up import with_made_up_feature
from support import awkward_machines, awkward_problem, with_breaks_and_costs

WITHIN_KINDS = range(5)


def cases(seed, fractions, count, is_filtered=True, with_jumps=False):
    """Yield problems in which any job may run anywhere, with a solution and its moves."""
    rng = random.Random(seed)
    for _ in range(count):
        n = rng.choice([5, 12, 40, 150])
        problem = rng.choice([awkward_problem, awkward_machines])(
            rng, n, fractions and not with_jumps
        )
        for name in ("precedence", "frozen", "eligible"):
            problem.pop(name, None)
        problem["p"] = np.where(np.isinf(problem["p"]), 7, problem["p"]).tolist()
        problem = {"machines": 1} | problem
        if with_jumps:
            problem = with_breaks_and_costs(rng, problem, 0.25 if fractions else 1, False)
        count = len(oracle.machines_of(problem))
        plan = np.argsort(np.array(problem["d"]) + [rng.gauss(0, 30) for _ in range(n)])
        machine = [rng.randrange(count) for _ in range(n)]
        solution = [[job for job in plan if machine[job] == k] for k in range(count)]
        if with_jumps and rng.random() < 0.4:
            ends = [row[2] for row in oracle.timetable(problem, solution).values()]
            slacks = [None, None, 0, 5, 100] + [-3] * (rng.random() < 0.3)
            drawn = [rng.choice(slacks) for _ in ends]
            problem["deadline"] = [
                s if s is None else e + s for e, s in zip(ends, drawn, strict=True)
            ]
        jobs = jobs_of(wttga.Problem(**problem))
        if jobs.features:
            jobs = jobs if is_filtered else with_made_up_feature(jobs)
            yield (
                rng,
                problem,
                solution,
                Moves(jobs.arrays, np.r_[plan, machine] if count > 1 else plan),
            )


def random_block(rng, solution):
    machine = rng.randrange(len(solution))
    first = rng.randint(0, len(solution[machine]))
    return machine, first, min(first + rng.choice([0, 1, 1, 2, 5, 30]), len(solution[machine]))


def exchanged(solution, one, other):
    new = [list(own) for own in solution]
    for (machine, first, stop), (source, low, high) in sorted(
        [(one, other), (other, one)], reverse=True
    ):
        new[machine][first:stop] = solution[source][low:high]
    return new


@pytest.mark.parametrize("with_jumps", [False, True])
@pytest.mark.parametrize("is_filtered", [True, False])
@pytest.mark.parametrize("fractions", [False, True])
def test_a_move_is_priced_exactly_and_given_up_only_at_its_limit(
    fractions, is_filtered, with_jumps
):
    priced = 0
    for rng, problem, solution, moves in cases(0, fractions, 60, is_filtered, with_jumps):
        before = oracle.cost(problem, solution)
        for _ in range(20):
            one, other = random_block(rng, solution), random_block(rng, solution)
            if (price := moves.price(one, other)) is None:
                continue
            change = oracle.cost(problem, exchanged(solution, one, other)) - before
            if not math.isfinite(change):  # Missed deadlines have a price only in the search.
                assert price > 0 or before == math.inf
                continue
            assert price == pytest.approx(change, abs=1e-9 * (before + 1)), (problem, one, other)
            assert moves.price(one, other, price + 0.01) == price
            assert moves.price(one, other, price - 1) >= price - 1
            priced += 1
    assert priced > 300


@pytest.mark.parametrize("with_jumps", [False, True])
@pytest.mark.parametrize("fractions", [False, True])
def test_no_filter_bounds_a_move_above_its_price(fractions, with_jumps):
    counts = {"within": 0, "between": 0, "tight": 0}
    for rng, problem, solution, moves in cases(1, fractions, 300, with_jumps=with_jumps):
        margin = 1e-9 * (oracle.cost(problem, solution) + 1) if fractions else 0
        for _ in range(10):
            block = random_block(rng, solution)
            if block[1] == block[2]:
                continue
            reach = rng.choice([2, 3, 200])  # A short scan is not filtered a second time.
            bounds = [one for k in WITHIN_KINDS for one in moves.bounds_within(k, block, reach)]
            counts["within"] += len(bounds)
            for machine in set(range(len(solution))) - {block[0]}:
                between = moves.bounds_between(block, machine, rng.randrange(3))
                bounds, counts["between"] = bounds + between, counts["between"] + len(between)
            for one, other, bound in bounds:
                price = moves.price(one, other)
                assert bound <= price + margin + 1e-12 * abs(price) * with_jumps, (
                    problem,
                    one,
                    other,
                )
                counts["tight"] += bound >= price - margin
    assert min(counts.values()) > 5000, counts


def test_the_filters_let_every_move_pass_under_a_feature_that_they_do_not_know():
    bounds = []
    for _, _, solution, moves in cases(2, False, 30, is_filtered=False):
        if solution[0]:
            bounds += moves.bounds_within(0, (0, 0, 1), 9)
            bounds += moves.bounds_between((0, 0, 1), 1, 1) if len(solution) > 1 else []
    assert {bound for _, _, bound in bounds} == {-math.inf}


def test_the_probes_check_their_input():
    problem = wttga.Problem([1, 2, 3], 1, 0, machines=2)
    moves = Moves(jobs_of(problem).arrays, np.array([0, 1, 2, 0, 0, 1]))
    for call in (
        lambda: moves.price((0, 0, 3), (1, 0, 0)),
        lambda: moves.price((2, 0, 0), (1, 0, 0)),
        lambda: moves.bounds_within(5, (0, 0, 1), 1),
        lambda: moves.bounds_between((0, 0, 1), 0, 1),
    ):
        with pytest.raises(ValueError):
            call()
