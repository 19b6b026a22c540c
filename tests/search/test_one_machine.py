"""The methods and the rules with side constraints, against plain Python and published optima."""

import math
import pickle
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wttga
from wttga._methods import MUTATIONS

import oracle
from strategies import one_machine
from support import awkward_problem, lists, load_constrained_set

EVERY_MUTATION = wttga.Genetic(
    population_size=12, **dict.fromkeys(MUTATIONS, 0.05), phase_generations=0
)
METHODS = [
    "memetic",
    wttga.Memetic(population_size=1),
    wttga.Memetic(population_size=2),
    EVERY_MUTATION,
]


def large_problem(n, families=20):
    rng, plain = np.random.default_rng(n), wttga.generate(n)
    return {
        **dict(zip("pwd", lists(plain), strict=True)),
        "release": rng.integers(0, 25 * n, n).tolist(),
        "family": rng.integers(0, families, n).tolist(),
        "setup": (
            rng.integers(20, 120, (families, families)) * (1 - np.eye(families, dtype=int))
        ).tolist(),
        "precedence": [(job, job + 7) for job in range(0, n - 7, 3)],
    }


@settings(max_examples=300)
@given(one_machine(1, 6))
def test_few_jobs_are_solved_exactly_and_at_once(keywords):
    result = wttga.solve(**keywords)
    assert result.cost == pytest.approx(oracle.brute_force(keywords), abs=1e-12)
    assert (result.optimal, result.generations) == (True, 0)


@settings(max_examples=300)
@given(
    one_machine(1, 40),
    st.sampled_from(METHODS),
    st.sampled_from([{"time_limit": 0}, {"max_generations": 3}, {"max_generations": 40}]),
    st.sampled_from([1, 1, 2]),
)
def test_a_result_keeps_precedence_and_its_timetable_adds_up(keywords, method, limit, workers):
    result = wttga.solve(**keywords, method=method, workers=workers, **limit)
    sequence = result.sequence.tolist()
    assert oracle.is_feasible(keywords, sequence)
    assert result.lower_bound <= result.cost == oracle.cost(keywords, sequence)
    rows = zip(result.setup, result.start, result.completion, strict=True)
    assert dict(enumerate(rows)) == oracle.timetable(keywords, sequence)
    assert pickle.loads(pickle.dumps(result)) == result


def test_the_search_matches_the_proof_on_awkward_problems():
    rng = random.Random(1)
    for _ in range(120):
        problem = wttga.Problem(**awkward_problem(rng, rng.randint(11, 15)))
        proved = problem.solve(prove=True, max_generations=0)
        assert (proved.optimal, problem.solve().cost) == (True, proved.cost)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("families", [4, 40])
def test_slices_and_callbacks_do_not_change_the_run(method, workers, families, monkeypatch):
    problem = wttga.Problem(**large_problem(30, families))
    options = {"method": method, "workers": workers, "max_generations": 50}
    expected = problem.solve(**options)
    assert problem.solve(callback=lambda _: False, **options) == expected
    monkeypatch.setattr("wttga._driver.runner.SLICE", 777)
    monkeypatch.setattr("wttga._driver.islands.SLICE", 777)
    assert problem.solve(**options) == expected


@pytest.mark.parametrize("method", ["memetic", "genetic"])
def test_the_result_is_never_worse_than_the_initial(method):
    problem = wttga.Problem(**large_problem(40))
    best = problem.solve(max_generations=30)
    for limit in ({"time_limit": 0}, {"max_generations": 2}):
        assert problem.solve(method=method, initial=best.sequence, **limit).cost <= best.cost


def test_many_problems_are_solved_as_each_alone():
    problems = [wttga.Problem(**awkward_problem(random.Random(k), 5 + k)) for k in range(25)]
    expected = [problem.solve(max_generations=20) for problem in problems]
    assert wttga.solve_many(problems, workers=2, max_generations=20) == expected


def test_constraints_that_change_nothing_leave_the_plain_problem():
    plain = wttga.generate(40)
    idle = {"release": -3.5, "setup": np.zeros((40, 40)), "first_setup": 0, "precedence": []}
    assert wttga.solve(*lists(plain), **idle) == plain.solve()
    assert wttga.Problem(*lists(plain), family=[0, 1] * 20, current_family=1) == plain


def test_a_fixed_setup_or_a_common_release_is_solved_as_a_plain_problem():
    plain = wttga.generate(40)
    result = wttga.solve(*lists(plain), setup=plain.w, prove=True)
    assert (result.optimal, result.setup.tolist()) == (True, plain.w.tolist())
    assert result.cost == wttga.solve(plain.p + plain.w, plain.w, plain.d).cost
    result = wttga.solve(*lists(plain), release=50, prove=True)
    assert (result.optimal, result.cost) == (True, wttga.solve(*lists(plain), start=50).cost)


def test_the_binary_method_refuses():
    with pytest.raises(ValueError, match="binary method cannot .*'memetic'"):
        wttga.solve([1, 2], None, 0, precedence=[(1, 0)], method="binary")


def test_a_large_problem_soon_beats_every_rule():
    keywords = large_problem(600)
    result = wttga.solve(**keywords, max_generations=1)
    assert result.cost == oracle.cost(keywords, result.sequence.tolist())
    for rule in (wttga.rules.edd, wttga.rules.wspt, wttga.rules.wmdd, wttga.rules.atc):
        assert result.cost < result.problem.evaluate(rule(result.problem))


def test_a_long_chain_is_kept_with_no_time_to_search():
    n = 50_000
    chain = np.stack([np.arange(1, n), np.arange(n - 1)], axis=1)
    result = wttga.solve(np.ones(n, int), None, np.arange(n), precedence=chain, time_limit=0)
    assert (result.sequence == np.arange(n)[::-1]).all()


@given(one_machine(1, 25, fractions=False))
def test_edd_wspt_and_wmdd_choose_as_in_plain_python(keywords):
    problem, p, w, d = wttga.Problem(**keywords), keywords["p"], keywords["w"], keywords["d"]
    for rule, priority in (
        ("edd", lambda j, *_: d[j]),
        ("wspt", lambda j, *_: p[j] / w[j] if w[j] else math.inf),
        ("wmdd", lambda j, now, _, end: (max(end, d[j]) - now) / w[j] if w[j] else math.inf),
    ):
        assert getattr(wttga.rules, rule)(problem).tolist() == oracle.dispatch(
            keywords, priority
        ), rule


@pytest.mark.parametrize("seed", range(5))
def test_atc_is_the_published_index_for_setups_and_releases(seed):
    rng = np.random.default_rng(seed)
    p, w, d, release = rng.random((4, 30)) * [[10], [5], [200], [100]] + 1
    table = rng.random((30, 30)) * 8
    keywords = {"p": p, "w": w, "d": d, "release": release, "setup": table.tolist()}
    mean_setup = table[~np.eye(30, dtype=bool)].mean()

    def index(j, now, setup, _):
        slack, wait = max(d[j] - p[j] - max(release[j], now), 0), max(release[j] - now, 0)
        decay = slack / (3 * p.mean()) + setup / (0.7 * mean_setup) + wait / (0.4 * p.mean())
        return -w[j] / p[j] * math.exp(-decay)

    sequence = wttga.rules.atc(wttga.Problem(**keywords), k=3, k_setup=0.7, k_release=0.4)
    assert sequence.tolist() == oracle.dispatch(keywords, index)


@pytest.mark.parametrize("name", ["release50", "precedence", "families50"])
def test_the_bare_call_finds_every_published_optimum(instances, name):
    for number, keywords, optimum in load_constrained_set(instances, name):
        result = wttga.solve(**keywords)
        assert result.lower_bound <= result.cost == optimum, number


def test_every_published_optimum_with_setups_bounds_our_costs_and_bounds(instances):
    found = 0
    for number, keywords, optimum in load_constrained_set(instances, "wtsds")[::4]:
        result = wttga.solve(**keywords, target=optimum, max_generations=800)
        assert result.lower_bound <= optimum <= result.cost, number
        found += result.cost == optimum
    assert found >= 8
