"""Order books: few families and many jobs, on one machine and on long lines of several."""

import pytest

import wttga

import oracle
from support import load_made_set, order_book

HASTY = wttga.Memetic(effort=0.02)


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("n", [40, 130, 450])
def test_a_book_costs_what_plain_python_says_and_less_than_by_any_rule(n, released):
    book = order_book(n, 5, seed=n, released=released)
    result = wttga.solve(**book, method=HASTY)
    assert result.cost == oracle.cost(book, result.sequence.tolist())
    rules = [getattr(wttga.rules, name)(result.problem) for name in wttga.rules.__all__]
    assert result.cost < result.problem.evaluate(rules).min()


def test_the_books_of_100_jobs_reach_their_references(instances):
    for name, book, facts in load_made_set(instances, "order-books")[:3]:
        assert wttga.solve(**book).cost <= facts["cost"], name


def assert_slices_change_nothing(book, monkeypatch):
    method = wttga.Memetic(effort=0.05)
    result = wttga.solve(**book, method=method)
    assert result == wttga.solve_many([result.problem], method=method)[0]
    monkeypatch.setattr("wttga._driver.runner.SLICE", 20_000)  # Most slices end within a window.
    assert result == wttga.solve(**book, method=method)
    sequences = [own.tolist() for own in result.sequences]
    assert result.cost == pytest.approx(oracle.cost({"machines": 1} | book, sequences), rel=1e-12)
    return result


def test_the_search_by_batches_gives_one_plan_however_the_run_is_sliced(monkeypatch):
    book = order_book(420, 6, seed=1, room=1.1, released=True)
    # Four seeds end between 15,500 and 17,500; with no search by batches, above 22,900.
    assert assert_slices_change_nothing(book, monkeypatch).cost < 20_000


@pytest.mark.parametrize(
    "machines", [2, [wttga.Machine(speed=1.3, start=100, current_family=2), wttga.Machine(setup=0)]]
)
def test_so_does_that_on_long_sequences_of_several_machines(machines, monkeypatch):
    book = order_book(420, 6, seed=1, room=0.3, released=True) | {"machines": machines}
    assert_slices_change_nothing(book, monkeypatch)


@pytest.mark.parametrize("workers", [1, 2])
def test_long_sequences_keep_the_limits(workers):
    problem = wttga.Problem(**order_book(420, 6, seed=2, room=0.4), machines=2)
    first = problem.solve(max_generations=0)
    options = {"workers": workers, "method": wttga.Memetic(kicks=0.01)}
    assert problem.solve(max_generations=4, **options).generations == 4
    assert problem.solve(target=0.6 * first.cost, **options).stop_reason == "target"
