"""What users stored with a release must open in every later one. Never edit these samples."""

import io
import pickle

import numpy as np

import wttga
from wttga.io import read_all

PROBLEM = wttga.Problem([2, 3, 4], [5, 2, 1], [3, 6, 4])

CSV = """instance,job,p,w,d,start,finish,tardiness,cost
a,'=B,2,5,3,0,2,0,0
a,C,3,2,6,2,5,0,0
a,007,4,1,4,5,9,5,5
b,1,1,1,0,0,1,1,1
"""
JSON = """{"instance": "a", "cost": 1, "sequence": ["A"], "late": 1, "optimal": true,
"runtime": 0.1, "start": "2027-01-04 08:00:00", "unit": "h", "notes": [],
"jobs": [{"job": "A", "hours": 17, "due": "2027-01-04", "start": "2027-01-04 08:00:00",
"finish": "2027-01-05 01:00:00", "tardiness": 1, "cost": 1}]}"""

# Spelled out in protocol 0, so that it holds nothing of NumPy's.
PICKLED_PROBLEM = b"cwttga._problem\nProblem\n((I2\nI3\nI4\nl(I5\nI2\nI1\nl(I3\nI6\nI4\nlI0\ntR."


def test_a_written_table_opens():
    first, second = read_all(io.StringIO(CSV))
    assert (first, first.ids, second.name) == (PROBLEM, ("=B", "C", "007"), "b")


def test_written_json_opens():
    assert wttga.read(io.StringIO(JSON)) == wttga.Problem([17], [1], [16])


def test_pickles_keep_their_classes_and_fields():
    assert pickle.loads(PICKLED_PROBLEM) == PROBLEM
    stored = {
        "sequence": np.arange(3),
        "cost": 5,
        "lower_bound": 5,
        "stop_reason": "optimal",
        "generations": 0,
        "runtime": 0.1,
        "seed": 0,
        "history": PROBLEM.solve().history.copy(),
        "problem": PROBLEM,
    }
    result = pickle.loads(b"ccopy_reg\n__newobj__\n(cwttga._result\nResult\ntR.")
    result.__setstate__(stored)
    assert result == PROBLEM.solve()
    for name in ("Memetic", "Genetic", "BinaryGenetic"):
        assert pickle.loads(f"cwttga._methods\n{name}\n.".encode()) is getattr(wttga, name)
