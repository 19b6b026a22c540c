"""The C interface."""

import importlib
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import wttga

from support import EXAMPLES, lists, needs_examples, run_python

PROBLEM = wttga.Problem(*lists(wttga.generate(50)), start=2)
JOBS = np.array(lists(PROBLEM), float)


def compiled(source, folder):
    """Build a user's module against the installed package."""
    pytest.importorskip("Cython")
    pytest.importorskip("setuptools")
    if not (shutil.which("cc") or shutil.which("cl")):
        pytest.skip("there is no C compiler")
    shutil.copy(source, folder)
    done = run_python(
        *("-m", "Cython.Build.Cythonize", "-i", source.name),
        cwd=folder,
        environment={"CFLAGS": "-O0"},
    )
    assert done.returncode == 0, done.stderr
    sys.path.insert(0, str(folder))
    try:
        return importlib.import_module(source.stem)
    finally:
        sys.path.remove(str(folder))


@pytest.fixture(scope="module")
def capi(tmp_path_factory):
    return compiled(Path(__file__).with_name("capi_calls.pyx"), tmp_path_factory.mktemp("capi"))


def test_the_c_signatures_are_pinned():
    # Cython compares these strings when a module that was compiled earlier is imported.
    exported = importlib.import_module("wttga.capi").__pyx_capi__
    jobs = "int (int64_t, double const *, double const *, double const *, double, "
    assert {name: repr(capsule).split('"')[1] for name, capsule in exported.items()} == {
        "evaluate": jobs + "int64_t const *, double *)",
        "improve": jobs + "int64_t *, double *)",
        "solve": jobs + "int64_t, uint64_t, int64_t *, double *)",
    }


def test_the_c_interface_gives_what_python_does(capi):
    order = np.arange(50)
    assert capi.call("evaluate", 50, JOBS, order) == (0, PROBLEM.evaluate(order))
    improved = PROBLEM.improve(order)
    assert capi.call("improve", 50, JOBS, order) == (0, PROBLEM.evaluate(improved))
    assert (order == improved).all()
    for generations in (0, 2, 3000):
        result = PROBLEM.solve(max_generations=generations, seed=7)
        assert capi.call("solve", 50, JOBS, order, generations) == (0, result.cost)
        assert (order == result.sequence).all()


@pytest.mark.parametrize("name", ["evaluate", "improve", "solve"])
def test_the_c_interface_returns_error_codes_and_writes_nothing(capi, name):
    order = np.zeros(50, np.int64)
    assert capi.CODES == [0, 1, 2, 3, 4]
    assert capi.call(name, 0, JOBS, order, null=True) == (0, 0)
    assert capi.call(name, 50, JOBS, order, null=True) == (1, -1)
    assert capi.call(name, -1, JOBS, order) == capi.call(name, 2**32, JOBS, order) == (1, -1)
    assert capi.call(name, 50, -JOBS, order) == capi.call(name, 50, JOBS * np.nan, order) == (2, -1)
    assert capi.call(name, 50, JOBS, order, -1) == (1 if name == "solve" else 3, -1)
    assert not order.any()


@needs_examples
def test_the_cython_example(tmp_path):
    what_if = compiled(EXAMPLES / "cython_module" / "what_if.pyx", tmp_path)
    p, w, d = jobs = np.array([[4, 2, 3], [1, 5, 2], [4, 3, 6]], float)
    without = [wttga.solve(*np.delete(jobs, job, axis=1)).cost for job in range(3)]
    assert what_if.savings(p, w, d).tolist() == [5 - cost for cost in without]


def test_our_cython_samples_do_not_turn_the_gil_back_on():
    samples = [*Path(__file__).parent.glob("*.pyx"), *EXAMPLES.rglob("*.pyx")]
    assert {path.read_text("utf-8").partition("\n")[0] for path in samples} == {
        "# cython: freethreading_compatible=True"
    }
