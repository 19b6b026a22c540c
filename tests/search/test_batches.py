"""Order books: few families and many jobs, on one machine and on long lines of several."""

import pytest

import wttga

import machines_reference
import shop_reference
from support import load_made_shops, order_book

HASTY = wttga.Memetic(effort=0.02)


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("n", [40, 130, 450])
def test_a_book_costs_what_plain_python_says_and_less_than_by_any_rule(n, released):
    book = order_book(n, 5, seed=n, released=released)
    result = wttga.solve(**book, method=HASTY)
    assert result.cost == shop_reference.cost(book, result.sequence.tolist())
    rules = [getattr(wttga.rules, name)(result.problem) for name in wttga.rules.__all__]
    assert result.cost < result.problem.evaluate(rules).min()


def test_the_books_of_100_jobs_reach_their_references(instances):
    for name, book, facts in load_made_shops(instances, "order-books")[:3]:
        assert wttga.solve(**book).cost <= facts["cost"], name


@pytest.mark.parametrize(
    "machines",
    [
        None,
        2,
        [wttga.Machine(speed=1.3, start=100, current_family=2), wttga.Machine(setup=0)],
    ],
)
def test_a_large_book_gives_one_plan_however_the_run_is_sliced(machines):
    book = order_book(420, 6, seed=1, room=0.45, released=True) | {"machines": machines}
    result = wttga.solve(**book, method=HASTY)
    assert result == wttga.solve(**book, method=HASTY, callback=lambda _: False)
    assert result == wttga.solve_many([result.problem], method=HASTY)[0]
    lines = [line.tolist() for line in result.sequences]
    whole = book | {"machines": machines or 1}
    assert result.cost == pytest.approx(machines_reference.cost(whole, lines), rel=1e-12)


@pytest.mark.parametrize("workers", [1, 2])
def test_long_lines_keep_the_limits(workers):
    problem = wttga.Problem(**order_book(420, 6, seed=2, room=0.4), machines=2)
    first = problem.solve(time_limit=0)
    options = {"workers": workers, "method": wttga.Memetic(kicks=0.01)}
    assert problem.solve(max_generations=4, **options).generations == 4
    assert problem.solve(target=first.cost // 2, **options).stop_reason == "target"
