"""Machines to choose among, from options, tables and frames."""

import math

import pytest

import wttga
from wttga import Machine
from wttga.io import ReadError

from support import read_text

JOBS = "job,p,d\nA,4,4\nB,2,3\n"


@pytest.mark.parametrize(
    ("header", "cells", "times"),
    [
        ("L1,Line 2", "4,-\n{},,3", [[4, math.inf], [math.inf, 3]]),
        ("Time on line 2 (min),L1 (min)", "4,5\n{},n/a,1:30", [[5, 4], [1.5, math.inf]]),
        ("Qty,L1 (pcs/h),Line 2 (pcs/h)", "12,4,6\n{},8,8,2", [[3, 2], [1, 4]]),
        ("Qty,L1 (h/pc),Line 2 (h/pc)", "2,4,6\n{},3,1,x", [[8, 12], [3, math.inf]]),
    ],
)
def test_columns_named_after_the_machines_hold_p(header, cells, times):
    text = f"job,due,{header}\nA,3,{cells.format('B,2')}\n"
    assert read_text(text, machines="L1,Line 2").p.tolist() == times


@pytest.mark.parametrize(
    ("more", "options", "eligible"),
    [
        (("Saw,Mill", "x,", "yes,1"), {"machines": "Saw,Mill"}, ((0,), (0, 1))),
        (("Runs on", "2", "1 2"), {"machines": 2}, ((1,), (0, 1))),
        (("Line", "Saw", "Mill/Saw"), {"machines": "Saw,Mill"}, ((0,), (0, 1))),
        (("Line", "Saw", "Mill;Saw"), {"machines": 2}, ((1,), (0, 1))),
        (("Wo", "mill", "any"), {"machines": "Saw,Mill", "columns": "eligible=Wo"}, ((1,), None)),
        (("Wo", "Saw", "Mill"), {"columns": "eligible=Wo"}, ((1,), (0,))),
        (("Line", "Saw", "Saw"), {"machines": 2, "columns": "eligible="}, None),
    ],
)
def test_eligibility_comes_from_a_list_or_from_flags(more, options, eligible):
    text = "".join(f"{a},{b}\n" for a, b in zip(JOBS.splitlines(), more, strict=True))
    assert read_text(text, **options).eligible == eligible


def test_machines_may_be_named_like_fields_and_need_no_header():
    assert read_text(JOBS, machines="C,D,P").p.tolist() == [4, 2]
    assert read_text("1 2 39\n13 4 27\n28 1 75", machines=2, order="pwd").solve().cost == 0


def test_frames_and_machine_objects_agree():
    pandas = pytest.importorskip("pandas")
    jobs = pandas.DataFrame({"job": [*"AB"], "family": [*"xy"], "p": [4, 2], "d": [1, 3]})
    table = {"machine": ["old", "new"], "speed": [1, 2], "start": [None, 1], "current": ["y", None]}
    objects = [Machine("old", current_family="y"), Machine("new", speed=2, start=1)]
    first, second = (
        wttga.read(jobs, machines=m, setups=1) for m in (pandas.DataFrame(table), objects)
    )
    assert (
        first
        == second
        == wttga.Problem([4, 2], 1, [1, 3], family=[*"xy"], setup=1, machines=objects)
    )
    assert first.table(first.solve())["machine"] == ["old", "new"]


def test_a_machine_needs_no_setups_for_what_it_never_makes(tmp_path):
    (path := tmp_path / "setups.csv").write_text("machine,from,to,time\nA,x,y,2\nA,y,x,3\n")
    text = "job,family,machine,p,d\n1,x,A,1,1\n2,y,A,1,1\n3,z,B,1,1\n"
    assert read_text(text, machines="A,B", setups=path).solve().cost == 3


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (JOBS, {"machines": 1001}, "from 1 to 1,000 machines"),
        (JOBS, {"machines": "A,a"}, "there twice"),
        (JOBS, {"machines": "missing.csv"}, "it is no file"),
        (JOBS, {"machines": 2.5}, "no count"),
        (JOBS, {"machines": []}, "from 1 to"),
        (JOBS, {"machines": 2, "by": "job"}, "keep one"),
        (JOBS, {"machines": [Machine("A", start=1e300)]}, "ordinary size"),
        (JOBS, {"freeze_until": 3}, "needs each job's start"),
        ("job,A,d\nX,1,2", {"machines": "A,B"}, "'B' has no column"),
        ("job,A,B,d\nX,-,,2\nY,1,1,2", {"machines": "A,B"}, "no machine can do job 'X'"),
        ("job,A,B,d\nX,1,soon,2", {"machines": "A,B"}, "line 2, column A, B: 'soon'"),
    ],
)
def test_refusals_name_the_cause(text, options, message):
    with pytest.raises(ReadError, match=message):
        read_text(text, **options)
