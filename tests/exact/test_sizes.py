"""Numbers of very different sizes, against exact fractions."""

import math
import random
import sys
from fractions import Fraction

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._input.problem_data import jobs_of

import oracle
from support import awkward_machines, awkward_problem, lists

HUGE = [1e9, 1e12, 10**15, 1e18, sys.maxsize, 1e30]
POOR = wttga.Genetic(population_size=2)


def in_fractions(value):
    if isinstance(value, dict):
        exact = ("p", "w", "d", "start", "release", "setup", "first_setup")
        return {
            key: in_fractions(item) if key in exact or type(key) is tuple else item
            for key, item in value.items()
        }
    if isinstance(value, list):
        return list(map(in_fractions, value))
    return Fraction(value) if math.isfinite(value) else value


def check(keywords, result, optimum):
    """No false bound, no false proof, and a cost that is the sequence's own."""
    cost = oracle.cost(in_fractions(keywords), result.sequence.tolist())
    assert result.cost == pytest.approx(float(cost), rel=1e-12), keywords
    assert result.lower_bound <= optimum * (1 + 1e-11), keywords
    assert not result.optimal or cost <= optimum * (1 + 1e-11), keywords


def test_a_long_setup_does_not_hide_the_optimum():
    setup = [[0, 1e18, 0], [3, 0, 1], [3, 0, 0]]
    result = wttga.solve([1.5, 8.5, 5.5], [2, 5, 1], [8, 3, 3], setup=setup)
    assert (result.cost, result.optimal, result.sequence.tolist()) == (53, True, [1, 0, 2])


def with_forbidden_arcs(rng, n, huge, unit):
    """One order, at least, avoids every huge setup."""
    path = rng.sample(range(n), n)
    kept = set(zip(path, path[1:], strict=False))
    return {
        "p": [rng.randint(1, 20) * unit for _ in range(n)],
        "w": [rng.randint(1, 9) for _ in range(n)],
        "d": [rng.randint(0, 8 * n) for _ in range(n)],
        "setup": [
            [
                rng.randint(0, 5) if (a, b) in kept or a == b or rng.random() < 0.6 else huge
                for b in range(n)
            ]
            for a in range(n)
        ],
    }


def test_huge_and_infinite_setups_give_the_optimum_with_a_proof():
    rng = random.Random(0)
    for _ in range(400):
        unit = rng.choice([1, 0.5])
        keywords = with_forbidden_arcs(rng, rng.randint(3, 6), rng.choice([*HUGE, math.inf]), unit)
        optimum, problem = oracle.optimum(in_fractions(keywords)), wttga.Problem(**keywords)
        for result in (problem.solve(), problem.solve(method=POOR, max_generations=0, prove=True)):
            assert (result.cost, result.lower_bound) == (optimum, optimum), keywords
            assert type(result.cost) is type(unit) is type(problem.evaluate(result.sequence))
        assert wttga.lower_bound(**keywords) == optimum


@pytest.mark.parametrize("n", [14, 40])
@pytest.mark.parametrize("unit", [1, 0.1])
def test_a_huge_setup_gives_the_answer_of_an_infinite_one(n, unit):
    results = [
        wttga.solve(
            **with_forbidden_arcs(random.Random(n), n, huge, unit), method=wttga.Memetic(effort=0.1)
        )
        for huge in (math.inf, 1e9, sys.maxsize, 1e30, 1e300)
    ]
    assert len({(result.cost, result.optimal) for result in results}) == 1
    assert results[0].setup.max() <= 5


def with_wild_sizes(rng, keywords):
    """Some numbers of any field grow or shrink by a power of two, which keeps halves exact."""

    def scaled(value):
        if isinstance(value, dict):
            return {key: scaled(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(scaled, value))
        return value * 2.0 ** (rng.choice(powers) if rng.random() < 0.25 else -1)

    wild = dict(keywords, start=0, d=[due - keywords["start"] for due in keywords["d"]])
    for field in ("p", "w", "d", "release", "setup", "first_setup"):
        powers = rng.choice([[0], [0], [60], [30, 100], [-60], [-40, 20, 70]])
        if field in wild:
            wild[field] = scaled(wild[field])
    if "release" in wild:
        wild["release"] = np.minimum(wild["release"], 2.0**61).tolist()
    return wild


def rounds_a_due_date(keywords, sequence):
    """Then the cost of a plain loop is no longer the exact one, and nothing can be asked."""
    exact = oracle.cost(in_fractions(keywords), sequence)
    return oracle.cost(keywords, sequence) != pytest.approx(float(exact), rel=1e-12, abs=0)


@pytest.mark.parametrize("is_plain", [False, True])
def test_no_size_of_any_field_gives_a_false_bound_or_proof(is_plain):
    rng, checked = random.Random(is_plain), 0
    for _ in range(500):
        keywords = with_wild_sizes(rng, awkward_problem(rng, rng.randint(2, 6)))
        keywords = {field: keywords[field] for field in "pwd"} if is_plain else keywords
        problem, least = wttga.Problem(**keywords), oracle.optimum(keywords)
        results = [
            problem.solve(),
            problem.solve(method=POOR, max_generations=0, prove=True),
            problem.solve(method=POOR, max_generations=0),
            problem.solve(method=wttga.Genetic(population_size=2, patience=1)),
        ]
        assert results[0].optimal and results[1].optimal, keywords
        for result in results:
            assert result.lower_bound <= least * (1 + 1e-11), keywords
        if not any(rounds_a_due_date(keywords, result.sequence.tolist()) for result in results):
            optimum, checked = oracle.optimum(in_fractions(keywords)), checked + 1
            for result in results:
                check(keywords, result, optimum)
    assert checked > 450


def test_every_way_to_a_bound_holds_against_the_labels():
    """For more jobs than fractions can take. Labels work on the caller's own numbers."""
    rng, proofs = random.Random(0), 0
    for _ in range(300):
        keywords = with_wild_sizes(
            rng, awkward_problem(rng, rng.randint(9, 16), rng.random() < 0.5)
        )
        p, w, d = ([value / rng.choice([1, 1, 7]) for value in keywords[field]] for field in "pwd")
        problem = wttga.Problem(p, w, d, rng.choice([0.1, 1e9 + 0.1]))
        known, bounds = np.arange(len(p)), {}
        for way in ("labels", "multipliers", "backward DP", "subsets"):
            _core.prove(
                jobs_of(problem).arrays, known, way, 2e9, 10**8,
                lambda bound, _, way=way, to=bounds: to.update({way: bound}),
            )  # fmt: skip
        assert max(bounds.values()) == bounds["labels"], problem
        result = problem.solve()
        assert result.lower_bound <= bounds["labels"] * (1 + 1e-6), problem
        proofs += result.optimal
    assert proofs > 270


def test_the_multipliers_of_several_machines_hold_for_any_sizes():
    """Against the partitions, which work on the caller's own numbers."""
    rng, raised = random.Random(0), 0
    for _ in range(600):
        keywords = awkward_machines(rng, rng.randint(2, 8), rng.random() < 0.5, rng.random() < 0.1)
        keywords = with_wild_sizes(rng, keywords) if rng.random() < 0.6 else keywords
        problem = wttga.Problem(**keywords | {"frozen": None})
        jobs, n, bounds = jobs_of(problem), len(problem), {}
        poor = np.array([*rng.sample(range(n), n), *[-1] * n])
        for way in ("labels", "multipliers", "multipliers") if jobs.machine_count > 1 else ():
            reports = []
            known = bounds["plan"] if "multipliers" in bounds else poor
            _core.prove(jobs.arrays, known, way, 2e9, 10**9, lambda *r, to=reports: to.append(r))
            bounds.setdefault("plan", np.frombuffer(reports[-1][1], np.int64))
            bounds[way] = reports[-1][0]
            assert bounds[way] <= bounds["labels"], keywords
        raised += bounds.get("multipliers", 0) > 0.5 * bounds.get("labels", 1)
    assert raised > 150


@pytest.mark.parametrize("n", [16, 30, 60])
@pytest.mark.parametrize(
    "extra",
    [(1e18, 0, 0), (1e18, 5, 3e18), (1e30, 1, math.inf), (0.5, 1e18, 0.5), (1e-18, 1e-18, 0)],
)
def test_one_job_of_another_size_does_not_blur_the_rest(n, extra):
    """It goes first or last in the optimum, at no cost that could be seen."""
    p, w, d = (np.array(column) / 2 for column in lists(wttga.generate(n, seed=n)))
    start = 0.5 * (extra[0] == 0.5)
    optimum = wttga.solve(p, w, d, start=start, prove=True).cost
    grown = [np.append(column, item) for column, item in zip((p, w, d), extra, strict=True)]
    for options in ({}, {"prove": True, "max_generations": 0}):
        result = wttga.solve(*grown, **options)
        assert result.lower_bound <= optimum * (1 + 1e-12)
        assert (result.cost, result.optimal) == (pytest.approx(optimum, rel=1e-12), True)


def test_a_heavy_job_that_is_late_by_a_rounding_excuses_no_gap():
    p, w, d = [0.1, 0.2, 0.7], [1, 1e18, 1], [0.1, 0.3, 9]
    assert wttga.evaluate(p, w, d, [0, 1, 2]) > 50
    result = wttga.solve(p, w, d)
    assert (result.cost, result.optimal) == (pytest.approx(0.2), True)
    many = wttga.solve(p + [1] * 40, w + [1] * 40, d + [99] * 40)
    assert many.cost < 1 or not many.optimal


def test_the_limit_on_integers_applies_to_the_cost_returned():
    jobs = [4, 2, 3], [1, 5, 2], [4, 3, 6]
    problem = wttga.Problem(*jobs, setup=[[0, 10**18, 1], [1, 0, 1], [1, 1, 0]])
    assert repr(problem.solve().cost) == "7"
    for call in (
        lambda: problem.evaluate([0, 1, 2]),
        lambda: problem.evaluate([[1, 2, 0], [0, 1, 2]]),
        lambda: wttga.solve(*jobs, setup=np.full((3, 3), 10**18)),
    ):
        with pytest.raises(ValueError, match=r"too large.*2\*\*53"):
            call()
    assert wttga.solve(*jobs, setup=np.full((3, 3), 1e18)).cost == pytest.approx(4e18)
    assert wttga.solve(*jobs, setup=np.full((3, 3), 10**12)).cost == 4 * 10**12 + 3


@pytest.mark.parametrize("huge", [10**12, sys.maxsize, 1e30])
@pytest.mark.parametrize("start", [0, 7])
def test_a_huge_setup_is_free_before_a_job_that_cannot_be_late(huge, start):
    result = wttga.solve([4, 2], 1, [start + 4, math.inf], start=start, setup=[[0, huge], [0, 0]])
    assert (repr(result.cost), result.optimal, result.tardiness.tolist()) == ("0", True, [0, 0])
