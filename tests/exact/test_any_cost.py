"""The sublimation DP, the closed sets and the table bound, from poor schedules.

WTTGA_DRAWS multiplies the number of problems, for a long run.
"""

import math
import os
import random

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._input.problem_data import jobs_of
from wttga._input.solutions import as_solutions

import oracle
from support import (
    all_plans,
    awkward_jobs,
    awkward_machines,
    awkward_plant,
    awkward_problem,
    feasible_order,
    least_evaluation,
    load_constrained_set,
    load_made_set,
    order_book,
    with_breaks_and_costs,
    with_earliness,
)

DRAWS = int(os.environ.get("WTTGA_DRAWS", "1"))


def run(prove, jobs, order, way, budget=2**62):
    return run_from(prove, jobs, as_solutions(jobs, np.array(order, np.int64)), way, budget)


def run_from(prove, jobs, solution, way, budget=2**62):
    """Return the outcome, the greatest bound, and the last solution."""
    reports = []
    outcome, _ = prove(jobs.arrays, solution, way, 2e9, budget, lambda *r: reports.append(r))
    return outcome, max(bound for bound, _ in reports), np.frombuffer(reports[-1][1], np.int64)


def draw_for_sublimation(rng, n):
    p, w, d = awkward_jobs(rng, n)
    start, tick = rng.choice([0, -7, 40]), rng.choice([1, 1, 3])
    unit, heavy = rng.choice([1, tick]), rng.choice([1, 1, 1, 10**6])
    keywords = {"p": [tick * max(x, 1) for x in p], "w": [heavy * x for x in w], "start": start}
    keywords["d"] = [start + unit * x for x in d]
    if rng.random() < 0.7:
        keywords = with_breaks_and_costs(rng, keywords, may_be_impossible=rng.random() < 0.3)
        keywords.pop("machine_cost", None)
    if rng.random() < 0.5:
        keywords["release"] = [start + unit * rng.randint(-2, sum(p)) for _ in p]
    order = rng.sample(range(n), n)
    if rng.random() < 0.3 and "deadline" not in keywords:
        ends = oracle.timetable(keywords, order)
        keywords["deadline"] = [ends[job][2] + rng.choice([0, 3, 20, math.inf]) for job in range(n)]
    return with_earliness(rng, keywords) if rng.random() < 0.5 else keywords, order


def built(keywords):
    try:
        return wttga.Problem(**keywords)
    except ValueError as error:
        assert any(words in str(error) for words in ("fits in no gap", "too large", "forbidden"))
        return None


def test_the_sublimation_dp_agrees_with_brute_force_with_and_without_its_heuristic():
    rng, proved, impossible = random.Random(0), 0, 0
    for _ in range(900 * DRAWS):
        keywords, order = draw_for_sublimation(rng, rng.randint(1, 7 if DRAWS > 1 else 6))
        if (problem := built(keywords)) is None or not (jobs := jobs_of(problem)).features:
            continue
        has_waits = "earliness_weight" in keywords
        optimum = least_evaluation(problem) if has_waits else oracle.optimum(keywords)
        for prove in (_core.prove_in_stages, _core.prove):
            outcome, bound, found = run(prove, jobs, order, "sublimation DP")
            assert (outcome, bound, jobs.arrays.cost(found)) == ("optimal", optimum, optimum), (
                keywords
            )
        proved, impossible = proved + 1, impossible + (optimum == math.inf)
    assert proved > 600 and impossible > 20


def test_the_closed_sets_agree_with_brute_force():
    rng = random.Random(1)
    for _ in range(700 * DRAWS):
        n, fractions = rng.randint(1, 7), rng.random() < 0.3
        keywords = awkward_problem(rng, n, fractions)
        if rng.random() < 0.3:
            keywords = with_breaks_and_costs(rng, keywords)
        if (problem := built(keywords)) is None or not (jobs := jobs_of(problem)).features:
            continue
        outcome, bound, found = run(_core.prove, jobs, feasible_order(rng, keywords), "closed sets")
        optimum = least_evaluation(problem)
        assert (outcome, bound, jobs.arrays.cost(found)) == ("optimal", optimum, optimum), keywords


def test_the_batch_bound_cuts_no_optimum_from_the_closed_sets():
    """One move from the optimum, the bound cuts most, and the optimum must still be found."""
    rng = random.Random(2)
    for seed in range(200 * DRAWS):
        room, is_released = rng.choice([0.2, 0.5, 1]), rng.random() < 0.4
        keywords = order_book(rng.randint(4, 9), rng.randint(1, 3), seed, room, is_released)
        problem = wttga.Problem(**keywords, start=rng.choice([0, 0, 200]))
        if not (jobs := jobs_of(problem)).features:
            continue
        _, optimum, order = run(_core.prove, jobs, range(len(jobs)), "labels")
        order, k = order.tolist(), rng.randrange(len(jobs) - 1)
        order[k], order[k + 1] = order[k + 1], order[k]
        assert run(_core.prove, jobs, order, "closed sets", 2 * 10**6)[:2] == ("optimal", optimum)


def test_the_bound_on_the_other_machines_cuts_no_optimum_from_the_partitions():
    """From the second best cost, the bound cuts most, and the best must still be found."""
    rng, improved = random.Random(4), 0
    for _ in range(700 * DRAWS):
        keywords = awkward_machines(rng, rng.randint(2, 5), forbids=rng.random() < 0.1)
        if rng.random() < 0.4:
            keywords = with_breaks_and_costs(rng, keywords)
        keywords.pop("frozen", None)
        keywords["w"] = [w * rng.choice([1, 1, 1, 10**6]) for w in keywords["w"]]
        if (problem := built(keywords)) is None or (jobs := jobs_of(problem)).machine_count == 1:
            continue
        plans = all_plans(len(jobs), jobs.machine_count)
        costs = jobs.arrays.costs(plans)
        dearer = np.where(costs > costs.min(), costs, math.inf)
        if dearer.min() < math.inf:
            outcome, bound, found = run_from(_core.prove, jobs, plans[dearer.argmin()], "labels")
            assert (outcome, bound, jobs.arrays.cost(found)) == ("optimal", *[costs.min()] * 2)
            improved += 1
    assert improved > 300


def test_the_table_bound_holds_in_every_mix():
    rng, tight = random.Random(3), 0
    for _ in range(700 * DRAWS):
        keywords = awkward_plant(rng, rng.randint(1, 5), rng.choice([1, 1, 0.25, 0.1]))
        keywords.pop("frozen", None)
        keywords = with_earliness(rng, keywords) if rng.random() < 0.5 else keywords
        keywords["w"] = [w * rng.choice([1, 1, 1, 1e-3, 1e9]) for w in keywords["w"]]
        if (problem := built(keywords)) is None or not (jobs := jobs_of(problem)).features:
            continue
        order = (
            wttga.rules.wspt(problem) if "machines" in keywords else feasible_order(rng, keywords)
        )
        bound = run(_core.prove_in_stages, jobs, order, "relaxations", 10**6)[1]
        assert bound <= (optimum := least_evaluation(problem)), keywords
        tight += bound > 0.9 * optimum
    assert tight > 200


def test_the_table_bound_holds_where_it_refines_its_cells():
    """That takes 14 jobs, which are too many for brute force, so the labels find the optimum."""
    rng, tight = random.Random(5), 0
    for _ in range(25 * DRAWS):
        keywords, order = draw_for_sublimation(rng, 14)
        keywords.pop("earliness_weight", None)
        if (problem := built(keywords)) is None or not (jobs := jobs_of(problem)).features:
            continue
        optimum = run(_core.prove, jobs, order, "labels")[1]
        bound = run(_core.prove_in_stages, jobs, order, "relaxations", 10**7)[1]
        assert bound <= optimum, keywords
        tight += bound > 0.8 * optimum
    assert tight > 8


def test_fractions_with_waiting_are_proved_in_their_common_unit():
    rng = np.random.default_rng(0)
    p, d, release = rng.integers(1, 40, 30), rng.integers(-20, 700, 30), rng.integers(0, 300, 30)
    weights = {"w": rng.integers(1, 9, 30), "earliness_weight": rng.integers(0, 9, 30)}
    whole = wttga.solve(p=p, d=d, release=release, **weights, prove=True)
    tenths = wttga.solve(
        p=p / 10, d=d / 10 + 7, release=release / 10 + 7, start=7, **weights, prove=True
    )
    assert whole.optimal and tenths.optimal and tenths.cost == pytest.approx(whole.cost / 10)


def test_deadlines_that_fail_only_by_their_releases_are_proved_to():
    """Jobs of length 3 must fill gaps of length 4, which no count of the work can tell."""
    fixed = np.arange(4, 70, 5)
    release, deadline = [*fixed, *[0] * 16], [*fixed + 1, *[74] * 16]
    with pytest.raises(wttga.Infeasible) as caught:
        wttga.solve([1] * 14 + [3] * 16, 1, 0, release=release, deadline=deadline)
    assert caught.value.proved


@pytest.mark.parametrize("name", ["breaks", "deadlines", "late-penalty", "earliness", "wet"])
def test_published_optima_are_proved_from_a_poor_schedule(instances, name):
    for label, keywords, facts in load_made_set(instances, name, "costs.jsonl")[:5:2]:
        result = wttga.solve(**keywords, prove=True, max_generations=0)
        assert (result.cost, result.optimal) == (facts["cost"], True), label


@pytest.mark.parametrize("name", ["release", "precedence"])
def test_known_optima_with_side_constraints_are_proved(instances, name):
    for label, keywords, optimum in load_constrained_set(instances, name)[::4]:
        result = wttga.solve(**keywords, prove=True)
        assert (result.cost, result.optimal) == (optimum, True), label


def test_a_bound_leaves_the_papers_method_its_own_answer():
    problem = wttga.generate(30).replace(late_penalty=500, breaks=[(300, 400)])
    method = wttga.Genetic(population_size=4, patience=1)
    result, optimum = problem.solve(method=method), problem.solve(prove=True).cost
    assert 0.9 * optimum < result.lower_bound <= optimum < result.cost
    assert result.stop_reason == "converged"


@pytest.mark.parametrize("limit", [0, 2e4, 3e5])
@pytest.mark.parametrize("keywords", [{"late_penalty": 500}, {"earliness_weight": 3}])
def test_the_memory_limit_leaves_a_valid_bound(limit, keywords):
    problem = wttga.generate(60).replace(**keywords)
    result = problem.solve(prove=True, max_generations=0, memory_limit=limit)
    assert result.stop_reason == "memory_limit"
    assert result.lower_bound <= problem.solve(prove=True).cost


def test_several_machines_get_a_narrow_gap_with_earliness_and_breaks():
    plain = wttga.generate(60, seed=1)
    machines = [wttga.Machine(breaks=[(300 * k, 300 * k + 90)]) for k in (1, 2, 3)]
    problem = plain.replace(d=plain.d // 3, machines=machines, earliness_weight=2)
    assert problem.solve(method=wttga.Memetic(effort=0.2)).gap < 0.1
