"""The examples in Python run."""

import pytest

from support import EXAMPLES, needs_examples, run_python


@needs_examples
@pytest.mark.parametrize(
    ("name", "library"),
    [("replan", "pandas"), ("several_machines", "numpy"), ("random_keys", "scipy")],
)
def test_an_example_runs(name, library):
    pytest.importorskip(library)
    done = run_python(EXAMPLES / f"{name}.py")
    assert (done.returncode, done.stderr, bool(done.stdout)) == (0, "", True)
