"""Earliness from files, and in all that is written."""

import csv
import json

import pytest

import wttga
import wttga.plot
from wttga.cli import main

from support import read_text

ORDERS = """Order,Duration (h),Penalty,Due,Earliness penalty
A,4,5,2027-03-01 16:00,1
B,2,5,2027-03-01 16:00,3
C,3,1,2027-03-02 12:00,2
D,1,1,2027-03-09 12:00,
"""
START = "--start", "2027-03-01T06:00"
COMMON = "2\n 3\n 20 4 5\n 6 1 15\n 13 5 13\n 2\n 7 1 2\n 3 4 5\n"


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text(ORDERS)

    def run(*arguments):
        status = main(list(arguments))
        out, err = capsys.readouterr()
        assert status == 0, err
        return out

    return run


def rows_of(name):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return {row["Order"]: row for row in csv.DictReader(file)}


def test_the_tables_show_earliness_and_waiting(run):
    out = run("solve", "orders.csv", *START, "--strict", "-o", "plan.csv")
    assert "earliness" in out.splitlines()[0] and "early jobs: 1, by 2:00 h in all" in out
    rows = rows_of("plan.csv")
    assert [float(rows[job]["earliness"]) for job in "ABCD"] == [2, 0, 0, 0]
    assert rows["C"]["start"].startswith("2027-03-02") and float(rows["C"]["wait"]) > 0
    facts = json.loads(run("evaluate", "plan.csv", *START, "--strict", "--format", "json"))
    assert (facts["cost"], facts["early"], facts["earliness"]) == (2, 1, 2)


def test_the_page_and_the_charts_show_them(run):
    pytest.importorskip("matplotlib")
    run("solve", "orders.csv", *START, "-o", "plan.html")
    with open("plan.html", encoding="utf-8") as file:
        page = file.read()
    assert page.count('class="job early"') == 1 and '<i class="wait" style' in page
    for machines in (None, 2):
        keywords = {"earliness_weight": 1, "machines": machines}
        ax = wttga.plot.schedule(wttga.solve([4, 2, 2], 5, 20, **keywords))
        assert {"early", "waiting"} <= {text.get_text() for text in ax.get_legend().get_texts()}


def test_a_running_job_does_not_wait_for_its_due_date(run, tmp_path):
    run("solve", "orders.csv", *START, "-o", "plan.csv")
    plan = tmp_path / "plan.csv"
    plan.write_bytes(plan.read_bytes().replace(b"03-01 16:00", b"03-05 16:00"))
    run("solve", "plan.csv", *START, "--now", "2027-03-01T12:00", "-o", "next.csv")
    rows = rows_of("next.csv")
    assert (rows["A"]["finish"][:16], float(rows["A"]["cost"])) == ("2027-03-01 14:00", 98)
    assert rows["B"]["finish"][:16] == "2027-03-05 16:00"


def test_shifts_reach_as_far_as_the_due_dates():
    text = "Order,Duration (h),Due,Earliness penalty\nA,3,2028-03-01 09:00,1\n"
    hours = {"calendar": "mon-fri 08:00-16:00", "lateness": "elapsed"}
    assert read_text(text, start="2027-03-01", **hours).solve().cost == 0


def test_both_weights_are_converted_alike():
    instance = read_text("p (h),d (h),Penalty (per day),Earliness cost\n3,9,48,24\n")
    assert (instance.w[0], instance.earliness_weight[0]) == (2, 1)


def test_common_due_date_files_are_read_with_a_share():
    instance = read_text(COMMON, common_due_date=0.6, instance=1)
    assert instance == wttga.Problem([20, 6, 13], [5, 15, 13], 23, earliness_weight=[4, 1, 5])
    assert not instance.doubts
    other = read_text(COMMON, common_due_date="0.3", instance=2, order="pwe")
    assert other == wttga.Problem([7, 3], [1, 4], 3, earliness_weight=[2, 5])


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (COMMON, {"common_due_date": -1}, "takes a number of 0 or more"),
        (COMMON, {"common_due_date": 0.4, "order": "pwd"}, "as in pew"),
        ("p,d\n1,2\n", {"common_due_date": 0.4}, "files with no header"),
        ("1\n6\n" + "20 4 5\n" * 6, {}, "--common-due-date 0.4"),
        ("p,d,Earliness penalty\n1,2,-1\n", {}, "line 2.*negative"),
    ],
)
def test_what_is_wrong_is_refused(text, options, words):
    with pytest.raises(wttga.io.ReadError, match=words):
        read_text(text, **options)
