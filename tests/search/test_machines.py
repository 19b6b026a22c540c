"""Every entry point on several machines, in every mix, against plain Python."""

import math
import pickle
import random

import numpy as np
import pytest
from hypothesis import given, settings

import wttga
from wttga._input.constraints import Constraints

import oracle
import reference
import strategies
from support import awkward_machines, lists, load_identical_machines, load_made_set

POOR = wttga.Genetic(population_size=4)


def close(value):
    return pytest.approx(value, rel=1e-12, abs=1e-12)


def plan_of(result):
    return [line.tolist() for line in result.sequences]


def any_order(rng, keywords):
    frozen = [job for run in oracle.frozen_of(keywords) for job in run]
    return frozen + rng.sample(
        sorted({*range(len(keywords["p"]))} - {*frozen}), len(keywords["p"]) - len(frozen)
    )


def as_arrays(plan):
    machine = {job: number for number, line in enumerate(plan) for job in line}
    return list(machine), [machine[job] for job in sorted(machine)]


def check(keywords, result):
    plan = plan_of(result)
    assert result.cost == close(oracle.cost(keywords, plan)), keywords
    assert result.cost == result.problem.evaluate(result.sequence, result.machine)
    assert result.cost == result.history["best"][-1]
    times = np.transpose([result.setup, result.start, result.completion])
    assert times.tolist() == [
        close(list(row)) for row in [*oracle.timetable(keywords, plan).values()]
    ], keywords
    assert (np.diff(result.start[result.sequence]) >= 0).all()
    assert as_arrays(plan)[1] == result.machine.tolist()


@settings(max_examples=300)
@given(strategies.machines(1, 12))
def test_evaluation_agrees_with_plain_python(keywords):
    rng, problem = random.Random(0), wttga.Problem(**keywords)
    orders = [any_order(rng, keywords) for _ in range(3)]
    plans = [oracle.in_turn(keywords, order) for order in orders]
    costs = [oracle.cost(keywords, plan) for plan in plans]
    assert problem.evaluate(orders[0]) == close(costs[0])
    assert problem.evaluate(orders).tolist() == close(costs)
    sequences, machines = zip(*map(as_arrays, plans), strict=True)
    assert problem.evaluate(sequences, machines).tolist() == close(costs)
    assert wttga.evaluate(**keywords, sequence=sequences[1], machine=machines[1]) == close(costs[1])


@settings(max_examples=300)
@given(strategies.machines(1, 6))
def test_small_problems_are_proved_and_no_bound_is_false(keywords):
    problem, optimum = wttga.Problem(**keywords), oracle.optimum(keywords)
    for result in (problem.solve(), problem.solve(method=POOR, max_generations=0, prove=True)):
        check(keywords, result)
        assert (result.optimal, result.cost) == (True, close(optimum))
    for method in (POOR, wttga.Genetic(population_size=2, patience=1)):
        result = problem.solve(method=method, max_generations=2 if method is POOR else None)
        check(keywords, result)
        assert result.lower_bound <= optimum + 1e-12
    assert wttga.lower_bound(problem) == close(optimum)


@pytest.mark.parametrize("fractions", [False, True])
def test_the_search_and_the_multipliers_agree_with_the_proof(fractions):
    rng, misses, raised = random.Random(fractions), 0, 0
    for _ in range(60):
        keywords = awkward_machines(rng, rng.randint(12, 13), fractions)
        problem = wttga.Problem(**keywords)
        proved = problem.solve(method=POOR, max_generations=0, prove=True)
        found, priced = problem.solve(max_generations=150), problem.solve(method=POOR)
        check(keywords, found)
        assert proved.optimal
        assert priced.lower_bound <= proved.cost + 1e-12 >= found.lower_bound, keywords
        misses += found.cost > proved.cost + 1e-9
        raised += priced.lower_bound >= 0.7 * proved.cost
    assert (misses <= 1, raised > 30) == (True, True)


def test_forbidden_changes_are_kept_or_said_to_leave_no_plan():
    rng = random.Random(0)
    for _ in range(300):
        keywords = awkward_machines(rng, rng.randint(1, 5), forbids=True)
        if (optimum := oracle.optimum(keywords)) == math.inf:
            with pytest.raises(ValueError, match="there is no allowed order"):
                wttga.solve(**keywords)
        else:
            check(keywords, result := wttga.solve(**keywords))
            assert (result.optimal, result.cost) == (True, optimum), keywords


@pytest.mark.parametrize("n", [25, 180, 450])
def test_larger_plans_are_what_they_say(n):
    rng = random.Random(n)
    for _ in range(3000 // n):
        keywords = awkward_machines(rng, n, rng.random() < 0.5, forbids=rng.random() < 0.2)
        problem, method = wttga.Problem(**keywords), wttga.Memetic(kicks=0.02)
        check(keywords, result := problem.solve(method=method, max_generations=8 if n < 99 else 2))
        again = problem.solve(initial=result, max_generations=0, method=rng.choice([POOR, method]))
        assert again.cost <= result.cost


@settings(max_examples=100)
@given(strategies.machines(2, 9))
def test_improve_ends_where_no_single_move_helps(keywords):
    problem, order = wttga.Problem(**keywords), any_order(random.Random(0), keywords)
    free = range(sum(map(len, oracle.frozen_of(keywords))), len(order))
    better = problem.improve(order).tolist()
    moves = (reference.exchange, reference.insertion)
    others = [order, *(move(better, a, b) for move in moves for a in free for b in free)]
    assert problem.evaluate(better) <= problem.evaluate(others).min() + 1e-9

    sequence, machine = problem.improve(*as_arrays(oracle.in_turn(keywords, order)))
    plan = [
        [job for job in sequence if machine[job] == k]
        for k in range(len(oracle.by_machine(keywords)))
    ]
    cost = oracle.cost(keywords, plan)
    assert cost <= problem.evaluate(order) + 1e-9
    for job in sequence:
        rest = [[other for other in line if other != job] for line in plan]
        for k, line in enumerate(rest):
            for cut in range(len(line) + 1):
                moved = [*rest[:k], [*line[:cut], job, *line[cut:]], *rest[k + 1 :]]
                assert oracle.cost(keywords, moved) >= cost - 1e-9


def test_jobs_of_no_weight_do_not_make_the_first_plan_worse_than_edd():
    rng = random.Random(0)
    for _ in range(200):
        n = rng.randint(15, 20)
        family = [rng.randrange(3) for _ in range(n)]
        w = [rng.choice([0, 0, 3]) for _ in range(n)]
        d = [15 * label + rng.randint(0, 20) for label in family]
        keywords = awkward_machines(rng, n, False) | {"w": w}
        by_family = {"family": family, "setup": 9, "machines": rng.randint(1, 3)}
        for problem in (wttga.Problem(**keywords), wttga.Problem([2] * n, w, d, **by_family)):
            rule = problem.evaluate(wttga.rules.edd(problem))
            assert problem.solve(max_generations=0).cost <= rule


@settings(max_examples=100)
@given(strategies.machines(1, 15))
def test_rules_and_operators_give_sequences_that_describe_plans(keywords):
    problem = wttga.Problem(**keywords)
    costs = {
        name: problem.evaluate(getattr(wttga.rules, name)(problem)) for name in wttga.rules.__all__
    }
    assert problem.solve(max_generations=0).cost <= min(costs["edd"], costs["wspt"]) + 1e-9
    order, last = wttga.rules.edd(problem).tolist(), len(problem) - 1
    first = min(sum(map(len, oracle.frozen_of(keywords))), last)
    swaps = [reference.exchange(order, last, other) for other in range(first, last + 1)]
    best = wttga.operators.best_exchange(problem, order, last)
    assert problem.evaluate(best) <= problem.evaluate(swaps).min() + 1e-9


@settings(max_examples=100)
@given(strategies.machines(1, 8))
def test_problems_and_results_survive_a_round_trip(keywords):
    problem = wttga.Problem(**keywords)
    fields = {
        name: getattr(problem, name) for name in ("p", "w", "d", "start", *Constraints._fields)
    }
    result = problem.solve()
    assert wttga.Problem(**fields) == problem.replace() == pickle.loads(pickle.dumps(problem))
    assert pickle.loads(pickle.dumps(result)) == result == wttga.solve_many([problem])[0]
    assert problem.replace(frozen=None, w=2) == wttga.Problem(**keywords | {"frozen": None, "w": 2})
    assert len(result.sequences) == len(oracle.machines_of(keywords))


def test_one_machine_takes_the_plain_path():
    p, w, d = lists(wttga.generate(45))
    plain = wttga.solve(p, w, d)
    for machines in (1, [wttga.Machine("only")]):
        assert wttga.solve(p, w, d, machines=machines) == plain
    quick = wttga.solve(
        np.multiply(p, 2), w, d, start=9, machines=[wttga.Machine(speed=2, start=0)]
    )
    assert (quick.cost, quick.optimal, quick.problem.start) == (plain.cost, True, 9)
    assert (plain.machine.tolist(), len(plain.sequences)) == ([0] * 45, 1)


def test_frozen_jobs_on_one_machine_leave_a_proof_within_reach():
    problem, seen = wttga.generate(45), []
    rest = problem.replace(
        p=problem.p[3:], w=problem.w[3:], d=problem.d[3:], start=problem.p[:3].sum()
    )
    result = problem.replace(frozen=[2, 0, 1]).solve(callback=seen.append)
    assert (result.sequence[:3].tolist(), result.optimal) == ([2, 0, 1], True)
    assert result.cost == rest.solve().cost + (result.tardiness * problem.w)[:3].sum()
    assert all(one.best_cost == problem.evaluate(one.best_sequence) for one in seen)


@pytest.mark.parametrize("method", ["memetic", "genetic"])
def test_workers_callbacks_and_targets(method):
    p, w, d = lists(wttga.generate(40))
    problem, seen = wttga.Problem(p, w, np.array(d) // 3, machines=3, frozen=[[5], [], [7, 1]]), []
    result = problem.solve(method=method, workers=2, max_generations=12, callback=seen.append)
    assert result == problem.solve(method=method, workers=2, max_generations=12)
    assert type(result.cost) is int
    assert all(problem.evaluate(s.best_sequence, s.best_machine) == s.best_cost for s in seen)
    assert problem.solve(method=method, target=2 * result.cost).stop_reason == "target"
    assert problem.solve(method=method, time_limit=0).sequences[2][:2].tolist() == [7, 1]


def test_a_huge_time_on_one_machine_gives_the_answer_of_an_infinite_one():
    rng, plain = np.random.default_rng(0), wttga.generate(30)
    times, barred = rng.integers(1, 99, (30, 3)) / 2, np.eye(3, dtype=bool)[rng.integers(0, 3, 30)]
    costs = {
        wttga.solve(
            np.where(barred, huge, times), plain.w, plain.d // 9, machines=3, max_generations=60
        ).cost
        for huge in (math.inf, 1e9, 1e30)
    }
    assert len(costs) == 1


def test_published_optima_are_reached_with_a_tight_bound(instances):
    gaps = []
    for name, keywords, optimum in load_identical_machines(instances, "wt40")[::3]:
        assert wttga.solve(**keywords, target=optimum).cost == optimum, name
        bound = wttga.solve(**keywords, method=wttga.Memetic(effort=0.1)).lower_bound
        gaps.append(1 - bound / optimum if optimum else 0)
    assert (min(gaps) >= 0, np.median(gaps) < 0.02) == (True, True)


def test_the_smaller_made_problems_reach_their_references(instances):
    for name, keywords, facts in load_made_set(instances, "machines")[:5]:
        check(keywords, result := wttga.solve(**keywords, target=facts["cost"]))
        assert result.cost <= facts["cost"], name


def test_an_overloaded_plant_has_a_bound_before_any_search():
    problem = wttga.generate(3000, tardiness_factor=0.9)
    problem = problem.replace(d=problem.d // 50, machines=50)
    result = problem.solve(max_generations=0)
    assert result.cost / 2 < result.lower_bound <= wttga.lower_bound(problem)


@given(strategies.machines(1, 7))
def test_a_plan_of_ones_own_is_timed_and_can_be_started_from(keywords):
    problem = wttga.Problem(**keywords)
    sequence = any_order(random.Random(0), keywords)
    plan = oracle.in_turn(keywords, sequence)
    mine = problem.schedule(*as_arrays(plan))
    check(keywords, mine)
    assert plan_of(mine) == plan_of(problem.schedule(sequence)) == plan
    assert (mine.stop_reason, mine.lower_bound, mine.history.best[0]) == ("given", 0, mine.cost)
    assert pickle.loads(pickle.dumps(mine)) == mine
    assert problem.solve(initial=mine, method=POOR, max_generations=0).cost <= mine.cost


def just_in_time(rng, n, m):
    """Return a plant and a plan of it that has no late job, no slack and no forbidden change."""
    families = 8
    setup = [[rng.randint(5, 30) * (a != b) for b in range(families)] for a in range(families)]
    plant = {
        "p": [rng.randint(5, 60) for _ in range(n)],
        "w": [rng.randint(1, 9) for _ in range(n)],
        "d": [0] * n,
        "family": [rng.randrange(families) for _ in range(n)],
        "setup": setup,
        "machines": m,
        "eligible": [sorted({job % m, rng.randrange(m)}) for job in range(n)],
    }
    plan = [list(range(machine, n, m)) for machine in range(m)]
    plant["d"] = [end for _, _, end in oracle.timetable(plant, plan).values()]
    plant["release"] = [max(d - p - 40, 0) for d, p in zip(plant["d"], plant["p"], strict=True)]
    used = {(plant["family"][a], plant["family"][a + m]) for a in range(n - m)}
    for a, b in np.ndindex(families, families):
        setup[a][b] = setup[a][b] if a == b or (a, b) in used else math.inf
    return plant, plan


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("extra", [{}, {"setup_weight": 1e-3}], ids=["vectors", "walks"])
def test_annealing_finds_a_hidden_plan_with_no_late_job(seed, extra):
    plant, hidden = just_in_time(random.Random(seed), 60, 4)
    plant |= extra
    result = wttga.solve(**plant, target=oracle.cost(plant, hidden) + 0.5)
    assert result.stop_reason in ("target", "optimal")
    assert result.cost == pytest.approx(oracle.cost(plant, [*map(list, result.sequences)]))
