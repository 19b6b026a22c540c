"""A false proof is the worst fault there could be."""

import itertools
import math
import random
from _thread import interrupt_main
from unittest import mock

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._driver.proofs.plain import PlainAttempt
from wttga._driver.proofs.units import reduce_instance
from wttga._input.problem_data import jobs_of

import reference
from support import awkward_jobs, lists, optimum_by_subsets


def in_stages_by(way):
    return lambda arrays, known, _, *rest: _core.prove_in_stages(arrays, known, way, *rest)


def check_proof_from_a_poor_schedule(data, optimum, rng, start=0):
    """By each way alone: from a bad schedule, and from one just above the optimum."""
    problem, n = wttga.Problem(*data, start), len(data[0])
    best = problem.solve().sequence.tolist()
    others = [reference.exchange(best, rng.randrange(n), rng.randrange(n)) for _ in range(20)]
    others.sort(key=lambda order: (problem.evaluate(order) == optimum, problem.evaluate(order)))
    poor = max((rng.sample(range(n), n) for _ in range(5)), key=problem.evaluate)
    jobs = jobs_of(problem)
    kernel = reduce_instance(jobs)
    for way in ("sublimation DP", "backward DP") if len(kernel.jobs) else ["backward DP"]:
        provers = [_core.prove_in_stages]
        if way == "sublimation DP":
            provers += [in_stages_by("early shortcut"), in_stages_by("late shortcut")]
        for prove, known in [(_core.prove, poor), *itertools.product(provers, (poor, others[0]))]:
            reports = []
            attempt = PlainAttempt(
                jobs, np.array(known), 2e9, 2**62, lambda *r, to=reports: to.append(r)
            )
            with mock.patch.object(_core, "prove", prove):
                if way == "sublimation DP":
                    assert attempt.by_sublimation(kernel) == "optimal", data
                else:
                    assert attempt.on_reduced(kernel, way, 2**62) == "optimal", data
            assert max(bound for bound, _ in reports) == optimum, data
            assert problem.evaluate(reports[-1][1]) == optimum, data


def test_proofs_agree_with_brute_force():
    rng = random.Random(0)
    for _ in range(600):
        data, start = awkward_jobs(rng, rng.randint(1, 6)), rng.choice([0, 0, -3, 4])
        check_proof_from_a_poor_schedule(data, reference.brute_force(*data, start), rng, start)


def test_the_compiled_subset_dp_agrees_with_plain_python():
    rng = random.Random(1)
    for _ in range(100):
        data = awkward_jobs(rng, rng.randint(1, 10))
        optimum = reference.subset_optimum(*data)
        assert optimum_by_subsets(data) == wttga.solve(*data).cost == optimum


@pytest.mark.parametrize("seed", range(3))
def test_proofs_agree_with_the_subset_dp(seed):
    rng = random.Random(seed)
    for _ in range(700):
        data = awkward_jobs(rng, rng.randint(7, 16))
        optimum = optimum_by_subsets(data)
        check_proof_from_a_poor_schedule(data, optimum, rng)
        assert wttga.solve(*data, method="binary", max_generations=0).lower_bound <= optimum


def test_proofs_agree_with_the_subset_dp_when_weights_follow_processing_times():
    rng = random.Random(0)
    for _ in range(150):
        p = [rng.randint(1, 40) for _ in range(14)]
        w = [time + rng.randint(0, 2) for time in p]
        data = p, w, [rng.randint(sum(p) // 3, sum(p) * 2 // 3) for _ in p]
        check_proof_from_a_poor_schedule(data, optimum_by_subsets(data), rng)


def test_fractions_are_proved_in_their_common_unit():
    rng = random.Random(0)
    for _ in range(200):
        p, w, d = awkward_jobs(rng, 12)
        unit, start = rng.choice([4, 10, 60, 7]), rng.choice([0, 0.1, 100.25])
        data = [x / unit for x in p], [x / 100 for x in w], [start + x / unit for x in d]
        optimum = optimum_by_subsets((p, w, d)) / unit / 100
        if optimum:
            result = wttga.solve(*data, start=start, method="binary", max_generations=0, prove=True)
            assert (result.optimal, result.cost) == (True, pytest.approx(optimum))
    whole = wttga.generate(40)
    result = wttga.solve(whole.p * 0.05, whole.w / 3, whole.d * 0.05, prove=True)
    assert (result.optimal, result.cost) == (True, pytest.approx(whole.solve().cost / 60))


@pytest.mark.parametrize(("name", "step"), [("wt40", 1), ("wt50", 3), ("wt100", 13)])
def test_published_optima_are_proved_without_the_search(public_set, name, step):
    for number, problem, optimum in public_set(name)[::step]:
        result = problem.solve(prove=True, max_generations=0)
        assert (result.cost, result.lower_bound, result.gap) == (optimum, optimum, 0), number
        assert result.stop_reason == "optimal"


@pytest.mark.parametrize("name", ["wt40", "wt50", "wt100", "wt150", "wt200", "wt1000"])
def test_no_bound_exceeds_a_published_optimum(public_set, name):
    for number, problem, optimum in public_set(name):
        assert problem.solve(max_generations=0).lower_bound <= optimum, number
        if number % 12 == 1:
            assert wttga.lower_bound(*lists(problem), time_limit=0.05) <= optimum, number


def test_the_quick_bound_proves_wspt_when_every_job_is_late():
    problem = wttga.generate(500)
    result = wttga.solve(problem.p, problem.w, -7)
    assert (result.optimal, result.generations) == (True, 0)


def with_odd_fractions(n):
    problem = wttga.generate(n, seed=3)
    return problem.p + np.random.default_rng(0).random(n), problem.w * math.pi, problem.d


def test_few_jobs_need_no_common_unit():
    result = wttga.solve(*with_odd_fractions(19), prove=True, max_generations=0)
    assert result.optimal
    assert result.cost == pytest.approx(wttga.solve(*with_odd_fractions(19)).cost)


@pytest.mark.parametrize("seed", range(5))
def test_fifty_jobs_are_proved_in_seconds_or_in_any_fractions(seed):
    whole, rng = wttga.generate(50, seed=seed), np.random.default_rng(seed)
    seconds = whole.p * 3600 + rng.integers(0, 3600, 50), whole.w, whole.d * 3600
    for data in (seconds, (whole.p + rng.random(50), whole.w * rng.random(50), whole.d)):
        result = wttga.solve(*data, prove=True, max_generations=0)
        assert result.optimal
        assert result.cost == pytest.approx(wttga.solve(*data, max_generations=300).cost, 1e-12)


def test_a_poor_schedule_does_not_prolong_a_proof_that_has_no_paths(monkeypatch):
    whole, rng, works = wttga.generate(50, seed=1), np.random.default_rng(1), []
    prove = _core.prove

    def counted(*arguments):
        outcome, work = prove(*arguments)
        works.append(work)
        return outcome, work

    monkeypatch.setattr(_core, "prove", counted)
    seconds = whole.p * 3600 + rng.integers(0, 3600, 50), whole.w, whole.d * 3600
    for data in (seconds, (whole.p + rng.random(50), whole.w * rng.random(50), whole.d)):
        assert wttga.solve(*data, prove=True, max_generations=0).optimal
    assert 0 < sum(works) < 500_000_000


def test_without_a_proof_the_bound_is_weaker_and_says_why():
    whole = wttga.generate(400, seed=3)
    long = whole.p * 10**6 + np.arange(400), whole.w, whole.d * 10**6
    for data, reason in ((with_odd_fractions(400), "no_common_unit"), (long, "too_large")):
        result = wttga.solve(*data, prove=True, max_generations=3)
        assert (result.stop_reason, result.optimal) == (reason, False)
        assert 0 < result.gap < 0.02
        assert "proof" in str(result)
    assert wttga.generate(3000).solve(prove=True, max_generations=0).stop_reason == "too_large"


def test_the_bare_call_proves_most_of_wt50_and_stops_early(public_set):
    results = [(problem.solve(), optimum) for _, problem, optimum in public_set("wt50")]
    assert all(result.cost == optimum for result, optimum in results)
    assert sum(result.optimal and result.generations < 20 for result, _ in results) >= 119


def test_the_bare_calls_proof_does_not_depend_on_the_clock_or_a_callback(hasty_clock):
    for seed in range(4):
        problem = wttga.generate(110, seed=seed)
        result = problem.solve()
        assert result == problem.solve(callback=lambda _: None) == wttga.solve_many([problem])[0]


@pytest.mark.parametrize("limit", [0, 1e5, 3.3e5, 3.5e5, 4e5, 1e6, 4e6])
def test_the_memory_limit_leaves_a_valid_bound(limit):
    problem = wttga.generate(100, seed=1)
    result = problem.solve(prove=True, max_generations=10, memory_limit=limit)
    assert result.lower_bound <= problem.solve().cost
    assert result.stop_reason == ("optimal" if result.optimal else "memory_limit")
    assert limit > 1e5 or not result.optimal


def test_a_proof_reports_progress_and_can_be_stopped_in_any_way(hasty_clock):
    problem = wttga.generate(300)
    options = {"prove": True, "max_generations": 3}
    quick = problem.solve(max_generations=0).lower_bound
    result = problem.solve(callback=lambda progress: progress.lower_bound > quick, **options)
    assert (result.stop_reason, quick < result.lower_bound < result.cost) == ("callback", True)
    assert problem.solve(time_limit=100, **options).stop_reason == "time_limit"
    with pytest.raises(wttga.Interrupted) as caught:
        problem.solve(callback=lambda p: p.lower_bound > quick and interrupt_main(), **options)
    assert not caught.value.result.optimal


@pytest.mark.parametrize("method", ["memetic", "genetic"])
def test_a_proof_follows_any_method_and_any_number_of_workers(method):
    problem = wttga.generate(40, seed=5)
    result = problem.solve(method=method, workers=2, max_generations=2, prove=True)
    assert result.optimal
    assert result.cost == result.history["best"][-1] == wttga.lower_bound(*lists(problem))


def cost_by_subsets(problem):
    """With no rule of dominance, and quicker than plain Python."""
    arrays, order, found = jobs_of(problem).arrays, np.arange(len(problem)), []
    _core.prove(arrays, order, "subsets", 2e9, 2**62, lambda _, packed: found.append(packed))
    return problem.evaluate(np.frombuffer(found[-1], np.int64))


@pytest.mark.parametrize("odd", [False, True])
def test_the_proofs_within_a_search_agree_with_subsets(odd):
    """From 15 jobs on: first without prices, and above 26 with them."""
    rng, early = random.Random(odd), 0
    for _ in range(150):
        p, w, d = awkward_jobs(rng, rng.randint(15, 18))
        if odd:
            p, w, d = np.array(p) / 7, np.array(w) * 10.0 ** rng.randint(-9, 9), np.array(d) / 7
        problem = wttga.Problem(p, w, d)
        result, optimum = problem.solve(), cost_by_subsets(problem)
        assert result.optimal
        assert result.cost == (
            pytest.approx(optimum, rel=1e-11, abs=1e-12 * max(w)) if odd else optimum
        )
        early += result.generations == 0
    assert early > 120
    for _ in range(60):
        problem = wttga.Problem(*awkward_jobs(rng, rng.randint(27, 45)))
        result = problem.solve()
        # The paper's method has no proof of its own, and so leaves it all to the driver.
        other = problem.solve(method="genetic", max_generations=0, prove=True)
        assert other.optimal
        assert result.lower_bound <= other.cost <= result.cost


def test_a_proof_that_fails_leaves_the_search_to_end_by_its_own_rule():
    problem = wttga.generate(100)
    result, bare = problem.solve(prove=True, memory_limit=0), problem.solve()
    assert (result.stop_reason, result.cost) == ("memory_limit", bare.cost)
    assert result.generations >= 120
