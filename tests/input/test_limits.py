"""What is too large is refused before it is copied or consumed."""

import sys

import pytest

from support import run_python

PRELUDE = """
import io, itertools, resource
import numpy as np
import wttga
from wttga import Machine, operators

with open("/proc/self/statm") as file:
    used = int(file.read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 700_000_000,) * 2)

def refuses(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except (ValueError, TypeError) as error:
        return str(error)
    raise AssertionError(f"{call} takes {list(options) or arguments}")
"""

ENDLESS = """
def endless():
    yield from (range(10**12), range(10**30), range(10**9), itertools.repeat(0))
    yield from ([range(10**9)] * 3, [[0, 1], range(10**9), [0]], [[range(10**9)]] * 3)
    yield from ([itertools.count()] * 3, np.broadcast_to(0, (10**6, 10**6)), [range(10**6)] * 10**6)

jobs = {"p": [4, 2, 3], "w": 1, "d": 5}
names = "p w d release setup family first_setup precedence machines eligible frozen initial"
for machines in (None, 2):
    problem = wttga.Problem(**jobs, machines=machines)
    for name in names.split():
        for values in endless():
            if name == "family" and type(values) is list and len(values) == 3:
                continue  # Anything that can be hashed is a label.
            refuses(wttga.solve, **jobs | {"machines": machines, name: values})
    for call in (problem.evaluate, problem.improve, problem.schedule, operators.inversion):
        for values in endless():
            refuses(call, values)
    for values in endless():
        refuses(problem.evaluate, [0, 1, 2], values)
for call in (operators.inversion, operators.exchange):
    for values in endless():
        refuses(call, [[0, 1, 2]] * 3, values)
for values in endless():
    refuses(wttga.solve, **jobs, machines=["A", Machine(setup=values)])
for name in ("columns", "where", "skip", "unit", "weights", "holidays", "machines", "setups"):
    for values in (range(10**12), itertools.repeat("h")):
        refuses(wttga.read, io.StringIO("job,p,d\\nA,4,9"), **{name: values})
for values in (range(10**12), itertools.repeat(problem)):
    assert "in parts" in refuses(wttga.solve_many, values)
"""

TABLES = """
p = np.ones(1500, int)
machines = [Machine(setup=np.broadcast_to(k, (1500, 1500))) for k in range(1000)]
for count in (30, 1000):
    assert "share a table" in refuses(wttga.Problem, p, 1, 0, machines=machines[:count])
shared = np.ones((1000, 1000))
machines = [Machine(setup=shared, current_family=k) for k in range(100)]
wttga.Problem(p[:1000], 1, 0, family=range(1000), machines=machines)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
@pytest.mark.parametrize("program", [ENDLESS, TABLES], ids=["endless", "tables"])
def test_refusals_come_first_under_a_cap_on_memory(program):
    done = run_python("-c", PRELUDE + program)
    assert (done.returncode, done.stderr) == (0, "")
