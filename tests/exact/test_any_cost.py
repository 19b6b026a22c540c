"""The sublimation DP with breaks, deadlines and late penalties, against plain Python."""

import math
import random

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._input.problem_data import jobs_of

import oracle
from support import awkward_jobs, load_made_set, with_breaks_and_costs


def check_from_a_poor_order(rng, n):
    """Return whether the problem drawn was one for the DP."""
    p, w, d = awkward_jobs(rng, n)
    start, tick = rng.choice([0, -7, 40]), rng.choice([1, 1, 3])
    keywords = {
        "p": [tick * max(x, 1) for x in p],
        "w": w,
        "d": [start + x for x in d],
        "start": start,
    }
    keywords = with_breaks_and_costs(rng, keywords, may_be_impossible=False)
    keywords = {k: v for k, v in keywords.items() if k not in ("resumable", "machine_cost")}
    order = rng.sample(range(n), n)
    if rng.random() < 0.5:
        ends = oracle.timetable(keywords, order)
        keywords["deadline"] = [ends[job][2] + rng.choice([0, 3, 20, math.inf]) for job in range(n)]
    jobs, optimum = jobs_of(wttga.Problem(**keywords)), oracle.optimum(keywords)
    for prove in (_core.prove_in_stages, _core.prove) if jobs.features else ():
        reports = []
        outcome, _ = prove(
            jobs.arrays,
            np.array(order),
            "sublimation DP",
            2e9,
            2**62,
            lambda *r, to=reports: to.append(r),
        )
        found = np.frombuffer(reports[-1][1], np.int64).tolist()
        assert (outcome, reports[-1][0], oracle.cost(keywords, found)) == (
            "optimal",
            optimum,
            optimum,
        ), keywords
    return bool(jobs.features)


def test_it_agrees_with_plain_python_with_and_without_its_heuristic():
    rng = random.Random(0)
    assert sum(check_from_a_poor_order(rng, rng.randint(1, 7)) for _ in range(1200)) > 700


@pytest.mark.parametrize("name", ["breaks", "deadlines", "late-penalty"])
def test_published_optima_are_proved_from_a_poor_schedule(instances, name):
    for label, keywords, facts in load_made_set(instances, name, "costs.jsonl")[:5:2]:
        result = wttga.solve(**keywords, prove=True, max_generations=0)
        assert (result.cost, result.optimal) == (facts["cost"], True), label


def test_a_bound_leaves_the_papers_method_its_own_answer():
    problem = wttga.generate(30).replace(late_penalty=500, breaks=[(300, 400)])
    method = wttga.Genetic(population_size=4, patience=1)
    result, optimum = problem.solve(method=method), problem.solve(prove=True).cost
    assert 0.9 * optimum < result.lower_bound <= optimum < result.cost
    assert result.stop_reason == "converged"


@pytest.mark.parametrize("limit", [0, 2e4, 3e5])
def test_the_memory_limit_leaves_a_valid_bound(limit):
    problem = wttga.generate(60).replace(late_penalty=500)
    result = problem.solve(prove=True, max_generations=0, memory_limit=limit)
    assert result.stop_reason == "memory_limit"
    assert result.lower_bound <= problem.solve(prove=True).cost
