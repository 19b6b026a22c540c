"""What users stored with a release must open in every later one. Never edit these samples."""

import base64
import io
import lzma
import pickle
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

import wttga
from wttga.io import read_all

STORED = Path(__file__).parent / "stored"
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


def unpacked(name):
    """A file that a release made, kept as Base64 of its xz."""
    return lzma.decompress(base64.b64decode((STORED / f"{name}.txt").read_text()))


def unpickled(name):
    if b"numpy._core" in unpacked(name):
        pytest.importorskip("numpy", "2", "NumPy 1 cannot open the arrays that NumPy 2 pickled")
    return pickle.loads(unpacked(name))


def test_an_instance_of_version_1_opens_with_its_calendar():
    orders = unpickled("v1-instance")
    p, w = [5.5, 12, 3, 7.5, 4, 9, 2.5, 6], [2, 6, 1, 4, 3, 2, 8, 1]
    assert orders == wttga.Problem(p, w, [16, 16, 8, 16, 24, 24, 8, 48])
    assert (orders.ids[6], orders.unit) == ("W-207", "h")
    assert orders.notes == ("times and lateness are in hours",)
    assert orders.solve().cost == 128


def test_a_result_of_version_1_opens_with_its_dated_plan():
    result = unpickled("v1-result")
    assert (result.cost, result.optimal, result.problem) == (128, True, unpickled("v1-instance"))
    assert result.sequence.tolist() == [6, 1, 3, 4, 0, 2, 5, 7]
    assert result.completion.tolist() == [31.5, 14.5, 34.5, 22, 26, 43.5, 2.5, 49.5]
    plan = result.problem.table(result)
    assert plan["Customer"][2] == "Dairy"
    assert plan["finish"][2] == datetime(2027, 3, 4, 14)  # after a holiday


def test_a_result_with_constraints_of_version_2_opens():
    result = unpickled("v2-result")
    assert (result.cost, result.optimal, result.problem.ids) == (20, True, ("A", "B", "C"))
    assert (result.sequences[0].tolist(), result.start.tolist()) == ([1, 0, 2], [6, 1, 10])
    assert result.problem.replace().solve() == result.problem.solve()


def test_settings_of_version_1_open():
    memetic, genetic, binary = unpickled("v1-settings")
    assert (memetic.kicks, genetic.crossover, genetic.elite) == (0.5, "pmx", 3)
    assert genetic.best_exchange_by == "sequence"
    assert (genetic.population_size, binary.population_size) == (150, 40)
    for method in (memetic, genetic, binary):
        assert wttga.generate(30).solve(method=method, max_generations=2).generations == 2


# Version 1 did not use such columns. Version 2 did, where it adds the columns setup and wait.
IGNORED = """job,p,w,d,release,setup,predecessors,start,finish,tardiness,cost
B,2,5,3,7,1,A,0,2,0,0
A,4,1,4,0,1,,2,6,2,2
"""
KEPT = """job,p,w,d,release,setup,predecessors,scheduled setup,wait,start,finish,tardiness,cost
A,4,1,4,0,1,,1,0,1,5,1,1
B,2,5,3,7,1,A,1,1,7,9,6,30
"""


def test_a_plan_keeps_the_constraints_that_it_was_written_with():
    assert wttga.read(io.StringIO(IGNORED)) == wttga.Problem([2, 4], [5, 1], [3, 4])
    assert wttga.read(io.StringIO(KEPT)).evaluate([0, 1]) == 31


@pytest.mark.parametrize("ours", ["", "setup,wait,"])
def test_a_users_column_machine_in_an_earlier_plan_chooses_none(ours):
    rows = [f"{job},{'0,0,' * bool(ours)}0,0,0,0" for job in ("B,2,5,3,M1", "A,4,1,4,M2")]
    text = "\n".join([f"job,p,w,d,machine,{ours}start,finish,tardiness,cost", *rows])
    assert wttga.read(io.StringIO(text)) == wttga.Problem([2, 4], [5, 1], [3, 4])


LINES = [0, 0, 0, 0, 0, 1, 1, 1]  # of the rows of each plan of version 3


def test_a_workbook_of_version_3_opens_alone():
    pytest.importorskip("python_calamine")
    plan = wttga.read(io.BytesIO(unpacked("v3-workbook")), strict=True)
    assert (plan.evaluate(range(8), LINES), plan.machines[0].speed) == (19, 1.25)


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_a_plan_of_version_3_opens_with_its_options(kind):
    plan = wttga.read(
        STORED / f"v3-plan.{kind}",
        start="2027-03-01 08:00",
        calendar="mon-fri 8-16",
        setups={("black", "white"): 2, ("red", "white"): 1, ("black", "red"): 1, ("*", "*"): 0.5},
        machines=[
            wttga.Machine("Line 1", speed=1.25, current_family="white"),
            wttga.Machine("Line 2", start=1, current_family="red"),
        ],
        freeze_until="2027-03-01 11:00",
    )
    assert (plan.evaluate(range(8), LINES), plan.frozen) == (19, ((0, 1), (5,)))
    assert plan == unpickled("v3-result").problem


def test_a_result_of_version_3_opens_with_its_machines():
    result = unpickled("v3-result")
    assert (result.cost, result.problem.table(result)["machine"][-1]) == (19, "Line 2")


@pytest.mark.parametrize("kind", ["csv", "json"])
def test_a_plan_of_version_4_opens_with_its_options(kind):
    plan = wttga.read(STORED / f"v4-plan.{kind}", downtime=[(6, 8)], strict=True)
    assert (plan.evaluate(range(3)), plan.deadline[1]) == (14, 9)


def test_a_rolled_workbook_and_a_result_of_version_4_open():
    pytest.importorskip("python_calamine")
    plan = wttga.read(io.BytesIO(unpacked("v4-workbook")), strict=True)
    assert plan.evaluate(range(6), [0, 0, 0, 0, 1, 1]) == pytest.approx(345.4)
    result = unpickled("v4-result")
    table = result.problem.table(result)
    assert (table["Status"][:4], sum(table["cost"])) == (["done"] * 3 + [None], 340.5)


def test_a_workbook_of_version_3_gains_no_fee_deadline_or_hours():
    openpyxl = pytest.importorskip("openpyxl")
    pytest.importorskip("python_calamine")
    book, data = openpyxl.load_workbook(io.BytesIO(unpacked("v3-workbook"))), io.BytesIO()
    for sheet, name, cell in (
        (book["Schedule"], "Late fee", 50),
        (book["Schedule"], "Hard deadline", datetime(2027, 3, 1, 9)),
        (book["Machines"], "Working hours", "sat 8-9"),
    ):
        sheet.insert_cols(2)
        for row in range(1, sheet.max_row + 1):
            sheet.cell(row, 2, cell if row > 1 else name)
    book.save(data)
    plan = wttga.read(io.BytesIO(data.getvalue()))
    assert (plan.evaluate(range(8), LINES), len(plan.doubts)) == (19, 3)


def test_instances_of_earlier_versions_have_no_doubts():
    assert unpickled("v1-instance").doubts == unpickled("v2-result").problem.doubts == ()
