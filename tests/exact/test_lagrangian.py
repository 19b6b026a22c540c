"""The bound from the price of machine time, and the dynamic program that it guides."""

import random

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._input.problem_data import jobs_of

import oracle
from support import awkward_jobs, awkward_problem, feasible_order, lists, optimum_by_subsets


def bounds(problem, sequence, way="multipliers", budget=2**62, prove=_core.prove):
    """The outcome, the highest bound and the last cost, with none of the driver's precautions."""
    reports = []
    outcome, _ = prove(
        jobs_of(problem).arrays,
        np.array(sequence),
        way,
        2e9,
        budget,
        lambda *report: reports.append(report),
    )
    cost = problem.evaluate(np.frombuffer(reports[-1][1], np.int64))
    return outcome, max(bound for bound, _ in reports), cost


def in_odd_numbers(rng, data):
    """The same kind of problem in seconds, in fractions, or over many orders of magnitude."""
    p, w, d = (np.array(column) for column in data)
    noise = np.array([[rng.random() for _ in p] for _ in range(3)])
    kind = rng.randrange(5)
    if kind == 0:
        return p * 3600 + (noise[0] * 3600).astype(int), w, d * 3600
    if kind == 1:
        return p / 7, w / 3, d / 7
    if kind == 2:
        return p * noise[0], w * noise[1], d * noise[2]
    if kind == 3:
        return p * 10 ** (-9 * noise[0] ** 4), w * 10 ** (12 * noise[1] ** 4), d / 2
    time, weight = (10.0 ** rng.randint(-140, 140) for _ in range(2))
    return p * time, w * weight, d * time


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("odd", [False, True])
def test_bounds_hold_from_a_poor_or_a_good_schedule(seed, odd):
    rng, ratios, proofs = random.Random(seed), [], 0
    for _ in range(800):
        n = rng.randint(1, 14)
        data = in_odd_numbers(rng, awkward_jobs(rng, n)) if odd else awkward_jobs(rng, n)
        problem, optimum = wttga.Problem(*data), optimum_by_subsets(data)
        slack = 1e-14 * problem.p.sum() * problem.w.sum() if odd else 0
        poor = rng.sample(range(n), n)
        for known in (poor, problem.improve(poor)):
            assert (bound := bounds(problem, known)[1]) <= optimum + slack, data
            ratios.append(bound / optimum if optimum else 1)
            outcome, bound, cost = bounds(
                problem, known, "backward DP", prove=_core.prove_in_stages
            )
            assert bound <= optimum + slack, data
            assert outcome != "optimal" or cost <= optimum + slack, data
            proofs += outcome == "optimal"
    assert proofs > 1400
    assert np.median(ratios) > 0.9


def test_a_pass_that_is_too_narrow_leaves_a_valid_bound():
    raised = 0
    for seed in range(60):
        problem = wttga.generate(60, due_date_range=(1 + seed % 5) / 5, seed=seed)
        optimum = problem.solve(prove=True).cost
        for known in (wttga.rules.edd(problem), problem.improve(wttga.rules.edd(problem))):
            outcome, bound, cost = bounds(problem, known, "backward DP", 3_000_000)
            assert bound <= optimum <= cost
            assert (outcome == "optimal") == (bound == cost)
            raised += bounds(problem, known)[1] < bound < optimum
    assert raised > 10


@pytest.mark.parametrize("fractions", [False, True])
def test_the_bound_holds_under_every_constraint(fractions):
    rng, gains = random.Random(fractions), 0
    for _ in range(1500):
        keywords = awkward_problem(rng, rng.randint(1, 6), fractions)
        problem, optimum = wttga.Problem(**keywords), oracle.optimum(keywords)
        poor = feasible_order(rng, keywords)
        for known in (poor, problem.improve(poor)):
            assert (bound := bounds(problem, known)[1]) <= optimum + 1e-10 * fractions, keywords
        gains += bound > problem.solve(method="genetic", max_generations=0).lower_bound
    assert gains > 500


@pytest.mark.parametrize(("name", "step", "gap"), [("wt100", 1, 0.01), ("wt1000", 2, 0.005)])
def test_multipliers_come_close_to_the_published_optima(public_set, name, step, gap):
    gaps = []
    for number, problem, optimum in public_set(name)[::step]:
        known = problem.solve(max_generations=1).sequence
        assert (bound := bounds(problem, known)[1]) <= optimum, number
        gaps.append(1 - bound / optimum if optimum else 0)
    assert np.median(gaps) < gap


def test_a_sample_of_the_jobs_sets_the_multipliers_for_all():
    problem = wttga.generate(9000)
    result = problem.solve(method=wttga.Memetic(effort=0.1))
    assert (result.stop_reason, 0 < result.gap < 0.005) == ("converged", True)
    assert 0.99 * result.cost < wttga.lower_bound(*lists(problem)) < result.cost


def test_release_dates_raise_the_bound():
    plain = wttga.generate(40, seed=1)
    release, no_proof = (
        np.random.default_rng(1).integers(0, 2000, 40),
        wttga.Memetic(proof_effort=0.001),
    )
    result = wttga.solve(*lists(plain), release=release + np.pi, method=no_proof)
    assert 2 * plain.solve().cost < result.lower_bound < result.cost < 1.1 * result.lower_bound


@pytest.mark.parametrize("method", ["memetic", "genetic", "binary"])
def test_only_a_run_that_ends_by_itself_seeks_the_bound(method):
    problem = wttga.generate(170)
    quick = problem.solve(max_generations=0).lower_bound
    result = problem.solve(method=method)
    assert 1.05 * quick < result.lower_bound < result.cost
    assert problem.solve(method=method, max_generations=5).lower_bound == quick
    assert problem.solve(method=method, target=result.cost).lower_bound == quick


def test_the_bound_does_not_change_the_schedule_of_the_papers_algorithm():
    method = wttga.Genetic(population_size=20, patience=10)  # so that much is left to improve
    for seed in range(10):
        problem = wttga.generate(30, tardiness_factor=0.4, due_date_range=1, seed=seed)
        alone = problem.solve(method=method, max_generations=10**6)
        assert problem.solve(method=method).sequence.tolist() == alone.sequence.tolist()


@pytest.mark.parametrize("workers", [1, 2])
def test_a_run_that_a_time_limit_ends_has_the_bound_too(monkeypatch, workers):
    """The clock here counts looks at it, so the machine's speed does not matter."""
    looks = iter(range(10**9))
    for module in ("watch", "run"):
        monkeypatch.setattr(f"wttga._driver.{module}.perf_counter", lambda: next(looks))
    monkeypatch.setattr("wttga._problem.perf_counter", lambda: next(looks))
    monkeypatch.setattr("wttga._driver.islands.perf_counter", lambda: -1)
    monkeypatch.setattr("wttga._driver.islands.LONGEST_EPOCH", 250_000)
    result = wttga.generate(100).solve(time_limit=400, workers=workers)
    assert (result.stop_reason, 0 < result.gap < 0.03) == ("time_limit", True)


def test_a_tuning_that_is_hurried_still_gives_a_bound():
    problem, reports = wttga.generate(6000), []
    known = problem.solve(max_generations=1)

    def hurry(bound, _):
        reports.append(bound)
        return len(reports) > 60 and _core.HURRY

    outcome, work = _core.prove(
        jobs_of(problem).arrays, known.sequence, "multipliers", 2e9, 2**62, hurry
    )
    assert (outcome, work < 90_000_000) == ("unfinished", True)
    assert 0.9 * known.cost < reports[-1] < known.cost
