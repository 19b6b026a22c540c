"""A user's program, which test_package.py runs and gives to mypy."""

import io
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import wttga

problem = wttga.Problem(
    [4, 2, 3], None, np.array([4, 3, 6]), machines=["saw", wttga.Machine("mill")]
)
first = problem.solve(method=wttga.Memetic(effort=2), callback=lambda now: now.best_cost < 1)
mine = problem.schedule([0, 1, 2], [0, 0, 1])
result = wttga.solve(problem, initial=[first, mine])

assert_type(result.cost, int | float)
assert_type(problem.evaluate([0, 1, 2]), int | float)
assert_type(problem.evaluate(result.sequence, result.machine), int | float)
assert_type(problem.evaluate(wttga.rules.edd(problem)), int | float)
assert_type(problem.evaluate([[0, 1, 2]]), NDArray[np.int64 | np.float64])
assert_type(wttga.evaluate(problem, result.sequence), int | float)
assert_type(wttga.evaluate([4, 2], 1, 3, [1, 0], release=2), int | float)
assert_type(wttga.lower_bound(problem.replace(w=2, machines=3)), int | float)
assert_type(wttga.solve_many([problem, ([1, 2], None, 1)], seed=3), list[wttga.Result])
print(result.history.best[-1], wttga.operators.inversion(result.sequence, (0, 2)))

orders = wttga.read(io.StringIO("job,p,d\nA,4,9\nB,2,3"), unit="h")
assert_type(orders, wttga.io.Instance)
assert_type(orders.replace(w=1).ids, tuple[str, ...])


def mistakes() -> None:
    wttga.slove(problem)  # type: ignore[attr-defined]
    wttga.solve(problem, time_limt=1)  # type: ignore[call-arg]
    wttga.solve_many([problem], time_limt=1)  # type: ignore[call-arg]
    wttga.read("orders.csv", calender="mon-fri")  # type: ignore[call-arg]
    wttga.evaluate([4, 2], 1, 3, [1, 0], relase=2)  # type: ignore[call-overload]
    problem.replace(relase=0)  # type: ignore[call-arg]
    problem.evaluate([0, 1, 2]).upper()  # type: ignore[union-attr]
    print(result.costt)  # type: ignore[attr-defined]
