"""Limits, seeds, callbacks, threads and Ctrl-C."""

import _thread
import dataclasses
import json
import math
import multiprocessing
import os
import pickle
import random
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import wttga
from wttga._driver import runner

from support import METHODS, ROOT, order_book, our_threads_end, run_python

PROBLEM = wttga.generate(60, seed=2)
ENDLESS = ["memetic", wttga.Genetic(patience=None, spread=None)]
FOREVER = {"max_generations": 10**15}
each_method = pytest.mark.parametrize("method", METHODS)
one_or_more_workers = pytest.mark.parametrize("workers", [1, 3])


@each_method
@one_or_more_workers
@pytest.mark.parametrize("n", [60, 20_000])
def test_a_time_limit_of_zero_gives_a_valid_schedule(method, workers, n):
    problem = wttga.generate(n)
    result = problem.solve(method=method, workers=workers, time_limit=0)
    assert result.stop_reason == "time_limit"
    assert result.cost == problem.evaluate(result.sequence) == result.history["best"][-1]


def test_the_default_method_uses_its_budget():
    assert PROBLEM.solve().generations < 500 == PROBLEM.solve(max_generations=500).generations
    result = PROBLEM.solve(time_limit=0.2)
    assert (result.stop_reason, result.runtime >= 0.2) == ("time_limit", True)


@each_method
@one_or_more_workers
@pytest.mark.parametrize("count", [0, 1, 7])
def test_max_generations_counts_all_workers(method, workers, count):
    result = PROBLEM.solve(method=method, workers=workers, max_generations=count)
    assert (result.stop_reason, result.generations) == ("max_generations", count)


@each_method
@one_or_more_workers
def test_a_target_stops_the_run(method, workers):
    target = 1.5 * PROBLEM.solve().cost
    result = PROBLEM.solve(method=method, workers=workers, target=target, max_generations=10**9)
    assert (result.stop_reason, result.cost <= target, result.optimal) == ("target", True, False)


def test_a_target_out_of_reach_does_not_hang():
    assert wttga.generate(25).solve(target=-1).stop_reason == "converged"


@each_method
@one_or_more_workers
@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"max_generations": 4}])
def test_the_result_is_never_worse_than_the_initial(method, workers, limit):
    best = PROBLEM.solve()
    for initial in (best.sequence, [range(60)] * 200 + [best.sequence, range(60)]):
        result = PROBLEM.solve(method=method, workers=workers, initial=initial, **limit)
        assert result.cost <= best.cost


def test_an_initial_sequence_that_is_optimal_ends_the_run():
    for method in METHODS:
        result = wttga.solve([2, 1], None, [3, 1], method=method, initial=[1, 0], workers=2)
        assert (result.cost, result.stop_reason, len(result.history)) == (0, "optimal", 1)


def test_every_kind_of_seed_can_be_repeated_from_the_result():
    options = {"method": "genetic", "max_generations": 2}
    seeds = [5, np.int8(6), 2**80, np.random.SeedSequence(1), np.random.default_rng(1), None, None]
    results = [PROBLEM.solve(seed=seed, **options) for seed in seeds]
    assert results == [PROBLEM.solve(seed=result.seed, **options) for result in results]
    assert len({tuple(result.sequence) for result in results}) == len(seeds)


def test_no_global_random_state_is_touched():
    def states():
        return random.getstate(), pickle.dumps(np.random.get_state())  # noqa: NPY002

    before = states()
    wttga.generate(30, seed=None).solve(seed=None)
    assert states() == before


@pytest.mark.parametrize("method", [*METHODS, wttga.Memetic(population_size=1)])
@one_or_more_workers
def test_slices_and_callbacks_do_not_change_the_run(method, workers, monkeypatch):
    options = {"method": method, "workers": workers, "max_generations": 30}
    expected = PROBLEM.solve(**options)
    assert PROBLEM.solve(callback=lambda _: False, **options) == expected
    monkeypatch.setattr(runner, "SLICE", 777)
    monkeypatch.setattr("wttga._driver.islands.SLICE", 777)
    assert PROBLEM.solve(**options) == expected


@pytest.mark.parametrize("effort", [0.001, 0.01])
def test_the_cap_on_work_ends_a_large_run_at_one_point(effort, monkeypatch):
    problem, method = wttga.generate(2000), wttga.Memetic(effort=effort)
    expected = problem.solve(method=method)
    monkeypatch.setattr(runner, "SLICE", 33_333)
    assert (problem.solve(method=method), expected.stop_reason) == (expected, "converged")


def test_another_process_and_instruction_set_give_the_same_sequences():
    runs = [
        run_python(ROOT / "tests" / "fingerprint.py", environment={"WTTGA_BASELINE": forced})
        for forced in "01"
    ]
    default, baseline = (json.loads(run.stdout) for run in runs)
    assert baseline["instruction_set"] == "baseline"
    assert default["runs"] == baseline["runs"]


@each_method
def test_a_callback_sees_each_generation_and_can_stop_the_run(method):
    seen = []
    result = PROBLEM.solve(method=method, callback=lambda p: seen.append(p) or p.generation == 5)
    assert (result.stop_reason, result.generations) == ("callback", 5)
    assert sorted({progress.generation for progress in seen}) == list(range(6))
    assert all(PROBLEM.evaluate(p.best_sequence) == p.best_cost >= result.cost for p in seen)
    assert 0 < seen[0].elapsed < seen[-1].elapsed <= result.runtime


@one_or_more_workers
def test_an_error_in_a_callback_comes_through_and_leaves_no_thread(workers):
    before = threading.enumerate()
    with pytest.raises(ZeroDivisionError):
        PROBLEM.solve(workers=workers, callback=lambda _: 1 / 0)
    assert set(threading.enumerate()) <= set(before)


@pytest.mark.parametrize("method", ENDLESS)
@one_or_more_workers
@pytest.mark.parametrize("n", [60, 5000])
def test_ctrl_c_keeps_the_best_so_far(method, workers, n):
    problem, seen = wttga.generate(n), []
    timer = threading.Timer(0.05, _thread.interrupt_main)  # lands anywhere in an endless run

    def start_timer(progress):
        seen.append(progress.best_cost)
        if len(seen) == 1:
            timer.start()

    with pytest.raises(wttga.Interrupted) as caught:
        problem.solve(method=method, workers=workers, callback=start_timer, **FOREVER)
    timer.join()
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result.stop_reason == "interrupted"
    assert problem.evaluate(result.sequence) == result.cost <= min(seen)
    assert our_threads_end()


def test_ctrl_c_stops_a_long_local_search():
    problem = wttga.generate(200_000)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.2, _thread.interrupt_main).start()
        problem.improve(np.arange(200_000))


def test_a_progress_bar_goes_to_standard_error(capsys, hasty_clock):
    pytest.importorskip("tqdm")
    result = PROBLEM.solve(progress=True, time_limit=5)
    out, err = capsys.readouterr()
    assert (out, f"cost {result.cost}" in err) == ("", True)


def test_all_cores_means_those_that_the_process_may_use():
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    assert PROBLEM.solve(workers=-1) == PROBLEM.solve(workers=cores)


def test_concurrent_solves_of_one_problem_equal_serial_ones():
    def solve(seed):
        return PROBLEM.solve(seed=seed, method=METHODS[seed % 3], max_generations=20)

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(solve, range(12))) == list(map(solve, range(12)))


def solve_on_islands():
    return PROBLEM.solve(workers=2)


@pytest.mark.filterwarnings("ignore:.*fork:")
@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_forking_after_a_solve_works():
    expected = solve_on_islands()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve_on_islands).get(60) == expected


def test_problems_settings_and_results_pickle_and_stay_immutable():
    result = PROBLEM.solve()
    for thing in (PROBLEM, wttga.Memetic(kicks=1), wttga.Genetic(), wttga.BinaryGenetic(), result):
        copy = pickle.loads(pickle.dumps(thing))
        assert (copy, hash(copy)) == (thing, hash(thing))
    for array in (copy.sequence, copy.completion, copy.tardiness, copy.history, result.sequence):
        assert not array.flags.writeable
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.cost = 0


def test_a_loose_bound_is_not_printed_as_a_poor_schedule():
    result = PROBLEM.solve(max_generations=20)
    assert result.gap > 0.2
    assert str(result.cost) in str(result)
    assert "%" not in str(result) + repr(result)
    assert len(str(wttga.generate(5000).solve(time_limit=0))) < 400


def test_a_bound_that_was_sought_is_printed_and_rounded_up():
    result = wttga.generate(200).solve()
    percent = float(str(result).partition("at most ")[2].partition("%")[0])
    assert 100 * result.gap <= percent < 110 * result.gap


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("n", [200, 1000])
def test_a_run_stops_at_a_gap_that_it_can_certify(n, workers):
    problem = wttga.generate(n, due_date_range=0.4)
    result = problem.solve(gap=0.01, workers=workers)
    assert (result.stop_reason, 0 < result.gap <= 0.01) == ("gap", True)
    assert result == problem.solve(gap=0.01, workers=workers)
    bare = problem.solve(workers=workers)
    assert result.generations < bare.generations / 2
    assert result.lower_bound <= bare.cost <= result.cost
    assert "could still be saved" in str(result)


@pytest.mark.parametrize(
    "options",
    [{"max_generations": 10**6}, {"target": 0}, {"prove": True}, {"method": "genetic"}],
    ids=str,
)
def test_a_gap_works_beside_other_options(options):
    result = wttga.generate(200, tardiness_factor=0.9).solve(gap=0.2, **options)
    assert (result.stop_reason, result.gap <= 0.2) == ("gap", True)


def test_a_gap_that_no_bound_shows_leaves_the_run_to_its_other_rules():
    problem = wttga.generate(200)
    result, bare = problem.solve(gap=1e-9), problem.solve()
    assert (result.stop_reason, result.cost) == ("converged", bare.cost)
    assert problem.solve(gap=1e-9, max_generations=3).stop_reason == "max_generations"


@pytest.mark.parametrize("more", [{}, {"machines": 2}, {"frozen": list(range(20))}], ids=list)
def test_a_gap_is_that_of_the_whole_problem(more):
    result = wttga.solve(**order_book(80, 4, 0, room=0.2), **more, gap=0.15)
    assert (result.stop_reason, result.gap <= 0.15) == ("gap", True)
    assert result.generations < 40


@pytest.mark.parametrize("gap", [-0.1, 1, 5, math.nan, "1%", True])
def test_a_gap_is_a_share_below_one(gap):
    with pytest.raises((ValueError, TypeError), match="^gap "):
        wttga.solve([1], [1], [0], gap=gap)


def test_a_large_run_near_its_bound_stops_sooner():
    problem, method = wttga.generate(500, tardiness_factor=0.9), wttga.Memetic(effort=0.5)
    result = problem.solve(method=method)
    assert (result.stop_reason, result.gap < 0.001) == ("converged", True)
    assert result.generations < 110  # its patience alone, were the bound not heard
    assert result.cost < 1.00001 * problem.solve(max_generations=150).cost
    assert result == problem.solve(method=method, callback=lambda _: False)


@pytest.mark.parametrize("options", [{}, {"workers": 2}, {"method": "genetic"}, {"prove": True}])
def test_stop_iteration_from_a_callback_stops_the_run(options):
    result = wttga.generate(400).solve(callback=lambda _: next(iter(())), **options)
    assert result.stop_reason == "callback"
