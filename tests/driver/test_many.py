"""solve_many on threads, on process pools and on a Dask cluster."""

import _thread
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import wttga

from support import lists, our_threads_end

PROBLEMS = [wttga.generate(5 + 7 * k % 40, seed=k) for k in range(90)]
OPTIONS = {"seed": 3, "max_generations": 15}
ENDLESS = wttga.generate(300)  # given enough generations
EXPECTED = [problem.solve(**OPTIONS) for problem in PROBLEMS]


@pytest.mark.parametrize("workers", [1, 3, -1])
def test_results_equal_those_of_solve(workers):
    assert wttga.solve_many(iter(PROBLEMS), workers=workers, **OPTIONS) == EXPECTED
    assert wttga.solve_many(map(lists, PROBLEMS), workers=workers, **OPTIONS) == EXPECTED
    assert wttga.solve_many([], workers=workers) == []


@pytest.mark.parametrize("options", [{}, {"method": "genetic"}, {"prove": True}, {"target": 900}])
def test_every_option_is_passed_on(options):
    expected = [problem.solve(**options) for problem in PROBLEMS[:6]]
    assert wttga.solve_many(PROBLEMS[:6], workers=2, **options) == expected


@pytest.mark.filterwarnings("ignore:.*fork:")
@pytest.mark.parametrize(
    "kind", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
def test_process_pools(kind):
    with ProcessPoolExecutor(2, multiprocessing.get_context(kind)) as pool:
        assert wttga.solve_many(PROBLEMS, executor=pool, **OPTIONS) == EXPECTED
        with pytest.raises(ValueError, match=r"problem 2: p\[0\] is -1"):
            wttga.solve_many([*PROBLEMS[:2], ([-1], 1, 1)], executor=pool)


def test_small_problems_travel_in_chunks():
    class Counting(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *arguments):
            self.tasks += 1
            return super().submit(*arguments)

    with Counting(2) as pool:
        assert len(wttga.solve_many([PROBLEMS[0]] * 3200, executor=pool)) == 3200
    assert pool.tasks == 32


@pytest.mark.parametrize("workers", [1, 2])
def test_an_error_names_its_problem_cancels_the_rest_and_keeps_what_is_done(workers):
    few = [wttga.generate(9, seed=seed) for seed in range(50)]  # each is solved at once
    problems = [*few, ([1, 2], [1], 0), *[ENDLESS] * 500]
    with pytest.raises(ValueError, match="problem 50: p has 2 jobs") as caught:
        wttga.solve_many(problems, workers=workers, max_generations=10**15)
    results = caught.value.results
    assert (caught.value.problem_index, results[50:]) == (50, [None] * 501)
    # Another thread's chunk may be cancelled, but not the start of the one that failed.
    done = [index for index in range(50) if results[index] is not None]
    assert set(done) >= set(range(50) if workers == 1 else [49])
    assert [results[index] for index in done] == [few[index].solve() for index in done]


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_cancels_the_rest_and_keeps_what_is_done(workers):
    # This one finds a thread only when the first has finished.
    problems = [PROBLEMS[0], *[ENDLESS] * (workers - 1), wttga.generate(301), *[ENDLESS] * 8]
    interrupts = [_thread.interrupt_main]

    def interrupt_once(progress):
        if len(progress.best_sequence) == 301 and interrupts:
            interrupts.pop()()

    with pytest.raises(KeyboardInterrupt) as caught:
        wttga.solve_many(problems, workers=workers, max_generations=10**15, callback=interrupt_once)
    assert caught.value.results == [PROBLEMS[0].solve()] + [None] * (len(problems) - 1)
    assert our_threads_end()


def test_progress_counts_the_problems(capsys):
    pytest.importorskip("tqdm")
    wttga.solve_many(PROBLEMS, progress=True, **OPTIONS)
    assert "90/90" in capsys.readouterr().err


def test_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="problem 0: expected a Problem"):
        wttga.solve_many([5])
    with pytest.raises(TypeError, match="no option 'timelimit'"):
        wttga.solve_many(PROBLEMS, timelimit=1)
    with pytest.raises(ValueError, match="either workers"):
        wttga.solve_many(PROBLEMS, executor=4)


def test_a_dask_cluster_also_when_a_worker_is_killed(tmp_path):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=str(tmp_path),
    )
    marker = tmp_path / "killed"

    def die_once(progress):
        if progress.generation == 5:
            try:
                marker.touch(exist_ok=False)
            except FileExistsError:
                return
            os._exit(1)

    with cluster, distributed.Client(cluster) as client:
        executor = client.get_executor()
        assert wttga.solve_many(PROBLEMS, executor=executor, **OPTIONS) == EXPECTED
        keys, submit = [], client.submit
        client.submit = lambda *a, **k: (keys.append((task := submit(*a, **k)).key), task)[1]
        for _ in range(2):  # A retry must not be given the future of a call that was cancelled.
            assert wttga.solve_many(PROBLEMS[:1], executor=executor, **OPTIONS) == EXPECTED[:1]
        assert len(set(keys)) == 2
        # One problem, as Dask's executor fails if a finished result dies with the worker.
        job = next(k for k, problem in enumerate(PROBLEMS) if len(problem) == 44)
        again = wttga.solve_many([PROBLEMS[job]], executor=executor, callback=die_once, **OPTIONS)
        assert again == [EXPECTED[job]]
    assert marker.exists()
