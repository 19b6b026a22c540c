"""Frames as they come: sorted, filtered or lazy, and plans that go back into one."""

import io
import pickle
from datetime import date, datetime

import pytest

import wttga

from support import EXAMPLES, needs_examples, read_text

pandas = pytest.importorskip("pandas")
polars = pytest.importorskip("polars")

JOBS = {"p": [4, 2, 3, 1], "d": [9, 3, 2, 6], "after": ["", "1", "", "2"]}


def plan(frame, **options):
    instance = wttga.read(frame, **options)
    result = instance.solve()
    return result.cost, [instance.ids[job] for job in result.sequence]


@pytest.mark.parametrize("ids", [{"nr": [1, 2, 3, 4]}, {}])
def test_a_sorted_or_filtered_frame_means_what_the_whole_one_does(ids):
    frame = pandas.DataFrame(ids | JOBS)
    assert plan(frame.sort_values("d")) == plan(frame) == (11, ["3", "1", "2", "4"])
    assert plan(frame[frame.p != 3]) == (4, ["1", "2", "4"])


def test_a_bare_index_gives_the_ids_only_for_want_of_others():
    frame = pandas.DataFrame({"p": [4, 2], "d": [9, 3]}, [102, 101])
    assert wttga.read(frame).ids == ("102", "101")
    assert plan(frame.assign(after=["", "102"])) == (3, ["102", "101"])
    named = frame.assign(order=["A", "B"])
    assert wttga.read(named).ids == ("A", "B")
    assert wttga.read(named, columns="id=index").ids == ("102", "101")
    assert "matched with the frame's index" in wttga.read(frame.assign(after=["", "102"])).doubts[0]


@pytest.mark.parametrize("families", ["ab", (0, 1), (7, 3)])
def test_a_sorted_frame_of_setups_means_the_same(families):
    one, two = families
    jobs = pandas.DataFrame({"family": [one, two], "p": [4, 2], "d": [4, 3]})
    listed = pandas.DataFrame({"from": [one, two], "to": [two, one], "time": [5, 1]})
    matrix = pandas.DataFrame([[0, 5], [1, 0]], [one, two], [one, two])
    expected = wttga.read(jobs, setups=listed)
    for setups in (listed[::-1], matrix, matrix[::-1], matrix.reset_index()[::-1]):
        assert wttga.read(jobs, setups=setups) == expected


def test_a_lazy_frame_is_read():
    frame = polars.DataFrame(JOBS)
    assert wttga.read(frame.lazy()) == wttga.read(frame)


@pytest.mark.parametrize("zone", [None, "UTC", "Europe/Warsaw"])
def test_a_column_of_midnights_means_the_end_of_each_day_in_any_zone(zone):
    due = pandas.to_datetime(["2027-03-01", "2027-03-02"]).tz_localize(zone)
    frame = pandas.DataFrame({"hours": [4, 2], "due": due})
    for source in (frame, io.StringIO(frame.to_csv(index=False, date_format="%F %T%z"))):
        instance = wttga.read(source, start="2027-03-01 08:00")
        assert instance.d.tolist() == [16, 40]
        assert any("is midnight" in note for note in instance.notes)


@needs_examples
def test_a_plan_makes_a_frame_that_reads_again():
    options = {"start": "2027-03-01 08:00", "setups": EXAMPLES / "paint-changes.csv"}
    instance = wttga.read(EXAMPLES / "paint-orders.csv", **options)
    result = instance.solve()
    for library in (polars, pandas):
        again = wttga.read(library.DataFrame(instance.table(result)), **options)
        assert again.evaluate(range(len(again))) == result.cost


def test_each_column_of_a_plan_has_one_type():
    text = (
        "p (h),due,release,remark\n1,2027-03-01,,\n2.5,,2027-03-01,\n3,2027-03-02,2027-03-02 9:00,x"
    )
    instance = read_text(text, start="2027-03-01 08:00")
    table = instance.table(instance.solve(initial=[0, 1, 2], max_generations=0))
    assert table["due"] == [date(2027, 3, 1), None, date(2027, 3, 2)]
    assert table["release"] == [None, "2027-03-01", "2027-03-02 09:00:00"]
    assert (repr(table["p (h)"]), table["remark"]) == ("[1.0, 2.5, 3.0]", [None, None, "x"])
    assert polars.DataFrame(table).height == 3


def test_a_what_if_keeps_the_ids_and_the_clock():
    text = "job,p (h),w,due\nA,4,9,2027-03-01 12:00\nB,2,1,2027-03-01 09:00\n"
    orders = read_text(text, start="2027-03-01T08:00")
    assert orders.table(orders.solve())["job"] == ["A", "B"]
    other = orders.replace(w=[1, 9])
    table = other.table(other.solve())
    assert (table["job"], table["cost"]) == (["B", "A"], [9, 2])
    assert table["finish"][0] == datetime(2027, 3, 1, 10)
    two = orders.replace(machines=["saw", "mill"])
    assert sorted(two.table(two.solve())["machine"]) == ["mill", "saw"]
    assert pickle.loads(pickle.dumps(two)).ids == orders.ids
    assert orders.replace(p=[1], w=1, d=0).ids == ("1",)
