"""Nothing reaches C unchecked, even past the validation."""

import numpy as np
import pytest

import wttga
from wttga import _core
from wttga._driver.options import Options
from wttga._input.problem_data import jobs_of
from wttga._methods import compiled_settings

from support import lists

PROBLEM = wttga.generate(50)
JOBS = np.array(lists(PROBLEM), float)


def test_the_compiled_classes_check_their_input_again():
    arrays, order = jobs_of(PROBLEM).arrays, np.arange(50)
    settings = compiled_settings(wttga.Genetic(), 50)
    for call in (
        lambda: _core.JobArrays(JOBS[0], JOBS[1, :5], JOBS[2], 0, False),
        lambda: _core.JobArrays(*JOBS.astype("f4"), 0, False),
        lambda: arrays.improve(order + 1),
        lambda: _core.Search(arrays, "genetic", settings | {"elite": 999}, 0, 0, 0),
        lambda: _core.Search(None, "genetic", settings, 0, 0, 0),
    ):
        with pytest.raises((ValueError, TypeError)):
            call()


def test_the_operators_kernels_refuse_what_is_not_valid():
    order, batch = np.arange(50), np.tile(np.arange(50), (3, 1))
    assert _core.mutation(2, None, batch, (0, 10), np.array([0, 1, 40]), 0).shape == (3, 50)
    for outcome in (
        _core.crossover(1, order, order, (0, 51), 0),
        _core.crossover(4, order, order, None, 0),
        _core.crossover(1, batch, batch[:2], None, 0),
        _core.crossover(1, batch, batch, np.zeros((3, 1), np.int64), 0),
        _core.mutation(5, None, order, 0, 0, 0),
        _core.mutation(5, jobs_of(PROBLEM).arrays, order[:49], 0, 0, 0),
        _core.mutation(7, jobs_of(PROBLEM).arrays, order, 0, 0, 0),
        _core.mutation(2, None, order, (0, 10), 45, 0),
        _core.mutation(2, None, batch, (0, 10), np.array([0, 1, 41]), 0),
        _core.mutation(3, None, order, 2**64, 0, 0),
        _core.mutation(3, None, order.astype(">i8"), 0, 0, 0),
    ):
        assert outcome is None


def test_machines_and_side_constraints_are_checked_again():
    zeros, order = np.zeros(50), np.arange(50)
    machine = (0, 1, 0, 0, -1, 0, 0, 0, 0)
    machines = [[machine], JOBS[0], False, (zeros,), zeros, None, b"", None, [None], None]
    side = {"release": zeros, "precedence": np.array([1, 0])}
    arrays = _core.JobArrays(*JOBS, 0, False, tuple(machines), side)
    for index, part in (
        (0, []),
        (0, [machine, machine]),
        (0, [(0, 0, *machine[2:])]),
        (0, [(0, 1, 1, *machine[3:])]),
        (0, [(0, 1, 0, 0, 50, *machine[5:])]),
        (0, [(*machine[:8], 1)]),
        (1, JOBS[0, 1:]),
        (3, (zeros - 1,)),
        (3, (zeros[:20], zeros[:29])),
        (4, zeros - 1),
        (5, zeros),
        (7, (zeros + 1, zeros)),
    ):
        with pytest.raises(ValueError):
            _core.JobArrays(
                *JOBS, 0, False, (*machines[:index], part, *machines[index + 1 :]), side
            )
    for name, column in (
        ("release", zeros + np.nan),
        ("precedence", np.array([0, 50])),
        ("precedence", np.array([0, 1, 1, 0])),
    ):
        with pytest.raises(ValueError):
            _core.JobArrays(*JOBS, 0, False, tuple(machines), side | {name: column})
    settings = Options().settings(50)
    for call in (arrays.improve, _core.Search(arrays, "memetic", settings, 0, 0, 0).start_from):
        with pytest.raises(ValueError, match="breaks precedence"):
            call(order)
