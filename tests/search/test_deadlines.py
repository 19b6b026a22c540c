"""No result misses a deadline, and `Infeasible` tells the truth."""

import math
import pickle
import random
from itertools import permutations

import numpy as np
import pytest

import wttga
from wttga import Infeasible, Machine

import oracle
from support import awkward_plant, order_book


def failure(problem, **options):
    with pytest.raises(Infeasible) as caught:
        problem.solve(**options)
    return caught.value


def test_the_named_jobs_cannot_all_meet_their_deadlines():
    rng, checked = random.Random(0), 0
    while checked < 150:
        keywords = awkward_plant(rng, rng.randint(2, 5))
        try:
            wttga.solve(**keywords)
        except Infeasible as error:
            assert error.proved
            assert oracle.optimum(keywords) == math.inf
            if "deadline" in keywords and "end in time" in str(error):
                kept = [
                    t if job in error.jobs else None for job, t in enumerate(keywords["deadline"])
                ]
                assert oracle.optimum(keywords | {"deadline": kept}) == math.inf, keywords
                checked += 1
        except ValueError:
            continue


def test_a_conflict_is_proved_only_where_there_is_one(monkeypatch):
    """With no search and no labels on the whole, the arguments on a few jobs must decide."""
    monkeypatch.setattr("wttga._driver.deadlines.CONFLICT_JOBS", (3, 3))
    monkeypatch.setattr("wttga._driver.prove.is_within_reach", lambda _: False)
    rng, counts = random.Random(1), {True: 0, False: 0}
    for _ in range(1200):
        keywords = awkward_plant(rng, rng.randint(4, 6), rng.choice([1, 0.25]))
        try:
            wttga.solve(**keywords, method=wttga.Genetic(population_size=2), max_generations=0)
        except Infeasible as error:
            counts[error.proved] += 1
            assert not error.proved or oracle.optimum(keywords) == math.inf, keywords
        except ValueError:
            continue
    assert min(counts.values()) > 8, counts


def test_the_least_bad_plan_misses_by_the_least_time():
    rng = random.Random(0)
    for _ in range(50):
        keywords = {
            name: [rng.randint(1, 9) for _ in range(5)] for name in ("p", "w", "d", "deadline")
        }
        keywords |= {"breaks": [(4, 6)], "deadline": [*keywords["deadline"][:3], 2, 2], "setup": 2}

        def missed(order, keywords=keywords):
            rows = oracle.timetable(keywords, order).items()
            return sum(oracle.overrun(keywords, job, row[2]) for job, row in rows)

        result = failure(wttga.Problem(**keywords)).result
        assert missed(result.sequence.tolist()) == min(map(missed, permutations(range(5))))
        assert result.cost == oracle.cost(keywords | {"deadline": None}, result.sequence.tolist())
        assert (result.optimal, result.stop_reason) == (False, "infeasible")


@pytest.mark.parametrize("count", [1, 3])
def test_a_small_conflict_is_named_among_many_jobs(count):
    book = order_book(60, 4, seed=0)
    urgent = tuple(range(10, 11 + count))
    deadline = [5000 if job % 3 else None for job in range(60)]
    for job in urgent:
        book["p"][job], deadline[job] = 100, 190
    error = failure(wttga.Problem(**book, deadline=deadline, machines=count), max_generations=2)
    assert (error.proved, error.jobs) == (True, urgent)
    assert "cannot all end in time" in str(error)


def test_an_overload_is_proved_by_the_machines_capacity():
    machines = [Machine(breaks=[(100, 150)]), Machine(breaks=[(120, math.inf)]), Machine()]
    jobs = {"p": [10] * 40, "w": 1, "d": 0, "machines": machines, "eligible": [[0, 1]] * 40}
    error = failure(wttga.Problem(**jobs, deadline=[200] * 28 + [None] * 12), max_generations=1)
    assert (error.proved, error.jobs) == (True, tuple(range(28)))
    assert wttga.solve(**jobs, deadline=[200] * 27 + [None] * 13, max_generations=1).cost > 0


def test_a_plan_that_is_only_not_found_is_not_called_impossible():
    rng = np.random.default_rng(0)
    setup, order = rng.integers(1, 99, (40, 40)), np.arange(40)
    setup[order[:-1], order[1:]] = 0
    problem = wttga.Problem([1] * 40, None, 0, setup=setup, deadline=40)
    shuffled = problem.replace(d=rng.permutation(40))
    error = failure(shuffled, method="genetic", max_generations=0)
    assert not error.proved
    assert "though there may be one" in str(error)
    assert error.jobs == tuple(np.flatnonzero(error.result.completion > 40))
    assert shuffled.solve(initial=error.result).sequence.tolist() == order.tolist()


@pytest.mark.parametrize("method", ["memetic", "genetic"])
def test_deadlines_that_can_be_met_on_one_machine_are_met_at_once(method):
    rng, plain = np.random.default_rng(0), wttga.generate(300)
    order = rng.permutation(300)
    ends = plain.schedule(order).completion
    deadline = [end if rng.random() < 0.3 else None for end in ends]
    problem = plain.replace(deadline=deadline, precedence=order.reshape(-1, 2))
    result = problem.solve(method=method, time_limit=0)
    assert (result.completion <= problem.deadline).all()


def test_a_frozen_job_that_misses_its_deadline_is_named():
    error = failure(wttga.Problem([4, 2, 3], None, 9, deadline=[None, 5, None], frozen=[0, 1]))
    assert (error.proved, error.jobs, error.result.sequence.tolist()) == (True, (1,), [0, 1, 2])


def test_a_plan_that_misses_a_deadline_is_refused():
    problem = wttga.Problem([4, 2, 3], None, 9, deadline=[None, 5, None])
    for call in (problem.evaluate, problem.improve, problem.schedule):
        with pytest.raises(ValueError, match="job 1 ends at 6, after its deadline of 5"):
            call([0, 1, 2])
    with pytest.raises(ValueError, match=r"sequence\[1\] is not allowed"):
        problem.evaluate(np.array([[1, 0, 2], [0, 1, 2]]))
    with pytest.raises(ValueError, match="after its deadline"):
        wttga.operators.best_exchange(problem, [0, 1, 2], 0)
    assert problem.solve(initial=[0, 1, 2]).completion[1] <= 5
    with pytest.raises(ValueError, match="job 2 cannot end before the last break of machine 0"):
        problem.replace(deadline=None, breaks=[(8, math.inf)], machines=2).evaluate(
            [0, 1, 2], [0] * 3
        )


def test_the_error_survives_a_pickle_and_a_batch():
    problem = wttga.Problem([4, 2], None, 9, deadline=5)
    with pytest.raises(Infeasible) as caught:
        wttga.solve_many([wttga.generate(5), problem], workers=2)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.problem_index, copy.jobs, copy.proved) == (1, (0, 1), True)
    assert (str(copy), copy.result) == (str(caught.value), caught.value.result)
    with pytest.raises(Infeasible):
        wttga.lower_bound(problem)


def test_deadlines_in_tenths_are_met_as_an_evaluation_has_them():
    rng = np.random.default_rng(0)
    p = rng.integers(1, 9, 60)
    deadline = np.where(rng.random(60) < 0.5, (p.cumsum() + 1) / 10, np.inf)
    result = wttga.solve(p / 10, rng.integers(1, 9, 60), 0, deadline=deadline, max_generations=5)
    assert (result.completion <= deadline).all()
    assert result.cost < result.problem.evaluate(range(60))
