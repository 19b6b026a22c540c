"""The paper's algorithm and the classic one: selection, and each strategy on and off."""

import random

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._input.problem_data import jobs_of
from wttga._methods import SCALINGS

import reference
from support import lists

PROBLEM = wttga.generate(30, seed=1)
NOTHING = {
    **dict.fromkeys(reference.MUTATIONS, 0),
    "crossover": None,
    "elite": 0,
    "extinction_fraction": 0,
    "patience": None,
    "spread": None,
    "phase_generations": 0,
    "block_generations": 0,
    "population_size": 40,
}
each_scaling = pytest.mark.parametrize("scaling", ["log", "linear", "exp"])


def run(generations=30, problem=PROBLEM, initial=None, seed=0, **switched_on):
    method = wttga.Genetic(**NOTHING | switched_on)
    return problem.solve(method=method, max_generations=generations, initial=initial, seed=seed)


def roulette(scaling, costs, spins=0):
    return _core.roulette(SCALINGS.index(scaling), np.array(costs, float), spins, 0)


@pytest.mark.parametrize("scaling", SCALINGS)
def test_the_roulette_draws_in_proportion_to_fitness(scaling):
    costs = [10, 12, 15, 11, 90, 20, 13]
    fitness, draws = roulette(scaling, costs, 100_000)
    assert fitness == pytest.approx(reference.fitness(costs, scaling))
    shares = np.bincount(draws, minlength=7) / len(draws)
    assert shares == pytest.approx(np.array(fitness) / sum(fitness), abs=0.005)


@each_scaling
@pytest.mark.parametrize("best", [0, 1])
def test_scaling_damps_an_outlier(scaling, best):
    costs = [best] + [1000] * 49
    scaled, plain = roulette(scaling, costs)[0], roulette(None, costs)[0]
    assert 1 / 50 < scaled[0] / sum(scaled) < 0.1 < 0.9 < plain[0] / sum(plain)


@each_scaling
def test_scaling_spreads_a_level_population(scaling):
    costs = [10**6 + k for k in range(11)]
    scaled, plain = roulette(scaling, costs)[0], roulette(None, costs)[0]
    assert scaled == sorted(scaled, reverse=True)
    assert (scaled[0] / scaled[5], plain[0] / plain[5]) == pytest.approx((4, 1), abs=0.001)


@pytest.mark.parametrize("scaling", SCALINGS)
@pytest.mark.parametrize("cost", [0, 7])
def test_equal_costs_have_equal_chances(scaling, cost):
    fitness, draws = roulette(scaling, [cost] * 5, 200)
    assert (fitness, set(draws)) == ([1] * 5, set(range(5)))


def test_selection_alone_makes_nothing_new_and_starts_at_random():
    history = run().history
    assert set(history["best"]) == {history["best"][0]}
    assert history["mean"][-1] < history["mean"][0]
    assert history["best"][0] > 1.5 * PROBLEM.solve(max_generations=0).cost


def test_scaling_steers_the_run():
    level = wttga.Problem(PROBLEM.p, PROBLEM.w, PROBLEM.d - 10**6)
    assert run(60, level, exchange=0.01).cost < run(60, level, exchange=0.01, scaling=None).cost


@pytest.mark.parametrize(
    "setting",
    [{name: 0.02} for name in reference.MUTATIONS]
    + [{"crossover": c} for c in ("pmx", "ox", "cx")],
    ids=str,
)
def test_each_operator_alone_makes_progress(setting):
    assert run(**setting).cost < 0.8 * run().cost


def test_the_crossovers_differ_and_obey_their_probability():
    assert len({run(crossover=name).cost for name in ("pmx", "ox", "cx")}) == 3
    assert run(crossover="cx", crossover_probability=0).cost == run().cost


def test_a_mutations_probability_is_for_each_position():
    # With two jobs an exchange turns one order into the other, so an odd count of hits shows.
    problem = wttga.Problem([2, 3], [3, 5], [3, 4])  # the two orders cost 5 and 6
    options = {"population_size": 20_000, "exchange": 0.1}
    history = run(1, problem, [[0, 1]] * 20_000, **options).history
    changed = history["mean"][1] - 5
    assert changed == pytest.approx(2 * 0.1 * 0.9, abs=0.01)


def test_elitism_keeps_the_best_in_the_population():
    best = PROBLEM.solve()

    def second_best_and_mean(elite):
        last = run(5, initial=best.sequence, population_size=2, exchange=0.5, elite=elite).history
        return last["worst"][-1], last["mean"][-1]

    worst, mean = second_best_and_mean(1)
    assert 2 * mean - worst == best.cost
    worst, mean = second_best_and_mean(0)
    assert 2 * mean - worst > best.cost


def test_extinction_renews_a_stalled_population():
    quiet = run(60).history
    assert not quiet["extinction"].any()
    assert quiet["worst"][-1] == quiet["mean"][-1]
    history = run(60, extinction_fraction=0.5, elite=1).history
    struck = np.flatnonzero(history["extinction"])
    assert len(struck) > 2
    assert (history["mean"][struck] > history["mean"][struck - 1]).all()
    assert not run(60, extinction_fraction=0.5, extinction_threshold=0).history["extinction"].any()


def first_children(**settings):
    """The cuts that can explain each new best child of two fixed parents."""
    one, two = (random.Random(seed).sample(range(30), 30) for seed in (2, 3))
    spans = [(first, stop) for stop in range(31) for first in range(stop)]
    explained = {}
    for span in spans:
        for child in reference.ox(one, two, *span):
            explained.setdefault(tuple(child), []).append(span)
    options = {"crossover": "ox", "population_size": 2, "scaling": None, **settings}
    bests = {tuple(run(1, initial=[one, two], seed=s, **options).sequence) for s in range(150)}
    return [explained[best] for best in bests - {tuple(one), tuple(two)} if best in explained]


@pytest.mark.parametrize(
    ("settings", "length"),
    [
        ({"phase_generations": 1}, 10),
        ({"phase_generations": 1, "crossover": "cx"}, 10),
        ({"block_generations": 1}, 2),
        ({"block_generations": 1, "block_length": 5}, 5),
    ],
)
def test_the_first_generations_cut_only_on_borders(settings, length):
    def on_borders(spans):
        return any(first % length == stop % length == 0 for first, stop in spans)

    children = first_children(**settings)
    assert children
    assert all(map(on_borders, children))
    assert not all(map(on_borders, first_children()))


def test_the_phases_leave_the_order_inside_the_parts_alone():
    history = run(8, phase_generations=4, best_exchange=0.2).history
    assert history["best"][0] == history["best"][4] > history["best"][5]


def test_each_convergence_test_stops_the_run():
    assert run(300).generations == 300
    for setting in ({"patience": 5}, {"spread": 0.01}):
        result = run(300, **setting)
        assert (result.stop_reason, result.generations < 100) == ("converged", True)
    assert run(300, patience=25).generations == run(300, patience=5).generations + 20
    with pytest.raises(ValueError, match="might never end"):
        PROBLEM.solve(method=wttga.Genetic(patience=None))


@pytest.mark.parametrize("method", ["genetic", "binary"])
def test_a_default_run_comes_close_and_records_every_generation(method):
    result = PROBLEM.solve(method=method)
    history = result.history
    assert result.cost <= 1.1 * PROBLEM.solve().cost
    assert history["generation"].tolist() == list(range(result.generations + 1))
    assert ((history["best"] <= history["mean"]) & (history["mean"] <= history["worst"])).all()


def test_it_keeps_pace_with_the_plain_python_version():
    method = wttga.Genetic(
        population_size=40, phase_generations=0, block_generations=0, extinction_fraction=0
    )
    ours = [PROBLEM.solve(method=method, max_generations=12, seed=s).cost for s in range(12)]
    theirs = [reference.evolve(*lists(PROBLEM), method, 12, seed) for seed in range(12)]
    assert np.mean(ours) == pytest.approx(np.mean(theirs), rel=0.1)


def test_the_defaults_are_the_papers_best_and_within_its_ranges():
    method = wttga.Genetic()
    assert (method.crossover, method.scaling, method.extinction_threshold) == ("cx", "log", 0.01)
    assert 100 <= method.population_size <= 1000
    assert 0.75 <= method.crossover_probability <= 0.95
    assert 0.1 <= method.extinction_fraction <= 0.5
    assert all(0.0001 <= getattr(method, name) <= 0.01 for name in reference.MUTATIONS)


def test_bit_strings_are_decoded_as_in_plain_python():
    rng = np.random.default_rng(0)
    for _ in range(100):
        bits = rng.integers(0, 2, 30)
        decoded = np.frombuffer(_core.decode_bits(jobs_of(PROBLEM).arrays, bits), np.int64)
        assert decoded.tolist() == reference.decode_bits(*lists(PROBLEM), bits)


def test_each_binary_operator_alone_makes_progress():
    def cost(crossover, mutation):
        method = wttga.BinaryGenetic(
            population_size=31, crossover_probability=crossover, mutation_probability=mutation
        )
        return PROBLEM.solve(method=method).cost

    assert max(cost(0.9, 0), cost(0, 0.02)) < cost(0, 0)


@pytest.mark.parametrize(
    ("kind", "setting", "allowed"),
    [
        (wttga.Genetic, {"crossover": "ux"}, "'pmx', 'ox', 'cx'"),
        (wttga.Genetic, {"scaling": "rank"}, "'log', 'linear', 'exp'"),
        (wttga.Genetic, {"population_size": 1}, "from 2 to"),
        (wttga.Genetic, {"elite": 300}, "from 0 to 299"),
        (wttga.Genetic, {"best_exchange": 1.5}, "from 0 to 1"),
        (wttga.Genetic, {"block_length": 0}, "from 1 to"),
        (wttga.BinaryGenetic, {"mutation_probability": float("nan")}, "from 0 to 1"),
        (wttga.BinaryGenetic, {"patience": 0}, "from 1 to"),
        (wttga.Memetic, {"kicks": -1}, "from 0 to"),
    ],
)
def test_a_setting_out_of_range_is_refused_when_made(kind, setting, allowed):
    with pytest.raises(ValueError, match=f"{next(iter(setting))}.*{allowed}"):
        kind(**setting)


def test_a_population_too_large_for_memory_is_refused():
    with pytest.raises(ValueError, match="smaller population_size"):
        wttga.generate(10_000).solve(method=wttga.Genetic(population_size=10**6))


def test_the_literal_best_exchange_is_a_setting_and_does_worse():
    problems = [wttga.generate(40, seed=seed) for seed in range(8)]
    totals = {
        by: sum(
            problem.solve(method=wttga.Genetic(best_exchange_by=by), max_generations=40).cost
            for problem in problems
        )
        for by in ("sequence", "job")
    }
    assert totals["sequence"] < totals["job"]
    with pytest.raises(ValueError, match="best_exchange_by must be one of 'sequence', 'job'"):
        wttga.Genetic(best_exchange_by="cost")


def test_the_literal_best_exchange_keeps_precedence():
    plain, pairs = wttga.generate(20), [(job + 1, job) for job in range(0, 20, 2)]
    problem = wttga.Problem(plain.p, plain.w, plain.d, precedence=pairs, setup=3)
    method = wttga.Genetic(best_exchange_by="job", best_exchange=0.2)
    result = problem.solve(method=method, max_generations=20)
    assert problem.evaluate(result.sequence) == result.cost
