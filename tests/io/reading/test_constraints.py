"""Releases, setups, predecessors and machines, from files and frames."""

import io
import json
import math
import pickle
from datetime import date, datetime, timedelta

import pytest

import wttga
from wttga.io import ReadError, read_all

from support import load_constrained_set, read_text

START = "2027-03-01 08:00"
ORDERS = """Order,Size,Kolor,Duration (min),Due (min)
A,1,Biały,60,90
B,2,szary ,45,50
C,1,biały,30,99
"""
JOBS = [60, 45, 30], None, [90, 50, 99]
PAINTED = wttga.Problem(*JOBS, family=["w", "g", "w"], setup={("w", "g"): 15, ("g", "w"): 90})
TABLES = {
    "list": "From,To,Minutes\nbiały,szary,15\nszary,biały,90\n",
    "columns turned": "Changes\n\nTo colour;Cost;Setup time (h);From colour\n"
    "SZARY;7;0,25;BIAŁY\nbiały;7;1,5;szary",
    "no header": "biały szary 15\nszary biały 1:30\nszary szary -\nczarny szary 5",
    "other names": "x,y,z\nbiały,szary,15\nszary,biały,90",
    "code page": "z;na;czas\nbiały;szary;15\nszary;biały;90".encode("cp1250"),
    "matrix": ",szary,biały\nbiały,15,\nszary,x,90\n",
    "huge diagonal": "Setups [h]\n\nfrom/to,biały,szary\nbiały,9999,0.25\nszary,1.5,inf\n",
    "remarks": ",biały,szary,Remarks\nbiały,,15,checked\nszary,90,,",
    "no corner": "biały\tszary\nbiały\t0\t15\nszary\t90\t0",
    "column to row": "to \\ from,biały,szary\nbiały,0,90\nszary,15,0",
    "json": json.dumps({"biały": {"szary": 15}, "szary": {"biały": 90}}),
    "json list": json.dumps(
        [{"from": "biały", "to": "szary", "time": 15}, {"from": "szary", "to": "biały", "time": 90}]
    ),
}


def with_setups(table, orders=ORDERS, **options):
    data = table.encode() if isinstance(table, str) else table
    return read_text(orders, setups=io.BytesIO(data), **options)


@pytest.mark.parametrize("word", ["inf", "Forbidden"])
@pytest.mark.parametrize("name", ["list", "no header", "matrix", "remarks"])
def test_a_cell_forbids_a_change(name, word):
    instance = with_setups(TABLES[name].replace("15", word))
    changes = {("w", "g"): math.inf, ("g", "w"): 90}
    assert instance == wttga.Problem(*JOBS, family=["w", "g", "w"], setup=changes)
    assert "the setups forbid 1 change" in instance.notes


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_setups_are_matched_by_label(table):
    instance = with_setups(table)
    assert (instance, "family from 'Kolor'" in instance.notes[0]) == (PAINTED, True)


def test_labels_may_be_numbers_or_ids_and_staying_may_take_time():
    assert with_setups(",02,1.0\n1,15,0\n2,0,90") == PAINTED
    by_job = with_setups(",A,B,C\nC,5,6,\nA,,1,2\nB,3,,4")
    assert by_job == wttga.Problem(*JOBS, setup=[[0, 1, 2], [3, 0, 4], [5, 6, 0]])
    staying = with_setups(",1,2\n1,5,15\n2,90,0", current=1)
    assert staying.evaluate([0, 2, 1]) == 1 + 110


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("From,To,Time\nbiały,szary,15", {}, "from family 'szary' to family 'biały' is missing"),
        ("From,To,Time\nbiały,czarny,1", {}, "to family 'szary' is missing"),
        (TABLES["list"] + "Biały,szary,16", {}, "line 4: .* differs from that in line 2"),
        (TABLES["list"].replace("15", "-5"), {}, "line 2, column setup time: .*negative"),
        (TABLES["list"], {"current": "red"}, "from family 'red'"),
        ("From,To,Time\nx,y,1", {}, "no column holds the families .* 'x'"),
        ("0,10,20,7\n40,0,30,8\n50,60,0,9\n3,4,5,0", {}, "found no setups"),
    ],
)
def test_a_doubtful_table_of_setups_is_refused(table, options, message):
    with pytest.raises(ReadError, match=message):
        with_setups(table, **options)


def test_one_time_for_every_change_and_the_current_family():
    options = {"columns": "family=Kolor", "current": " BIAŁY"}
    expected = wttga.Problem(*JOBS, family=[0, 1, 0], setup=30, current_family=0)
    for time in ("0.5 h", "0:30", "30", 30, timedelta(minutes=30)):
        assert read_text(ORDERS, setups=time, **options) == expected
    with pytest.raises(ReadError, match="--setups nothing.csv: it is no file"):
        read_text(ORDERS, setups="nothing.csv")
    with pytest.raises(ReadError, match="--current needs setups"):
        read_text(ORDERS, current="biały")


@pytest.mark.parametrize(
    "release",
    [
        "2027-03-02",
        "2.3.2027 06:00",
        "2027-03-01T17:00",
        "20270302",
        "46448",
        "8",
        "1 day",
        "16:00",
    ],
)
def test_a_release_takes_every_form_of_a_due_date(release):
    text = f"hours;Freigabe;due\n1;{release};2027-03-05\n1;;2027-03-05"
    instance = read_text(text, start=START, calendar="mon-fri 8-16")
    assert instance == wttga.Problem([1, 1], None, 40, release=[8, 0])


def test_one_column_of_dates_tells_the_order_for_the_other():
    text = "hours,release,due\n1,02/03/2027,13/03/2027"
    instance = read_text(text, start=START)
    assert instance.solve().start.tolist() == [16]
    assert instance.notes.count("dates are read day first (--date-order)") == 1


def test_a_column_that_is_no_constraint_can_be_switched_off():
    text = "p,d,Release\n1,2,v1.4"
    with pytest.raises(ReadError, match="--columns release="):
        read_text(text)
    assert read_text(text, columns="release=") == wttga.Problem([1], None, 2)


def test_a_column_of_words_is_no_release_or_setup():
    instance = read_text("p,d,Ready,Setup\n1,2,yes,by hand\n1,2,no,")
    assert instance == wttga.Problem([1, 1], None, 2)
    assert instance.notes[0].endswith("not used: columns 'Ready', 'Setup'")


LINKED = "job;p;d;Vorgänger;line\nA 1;1;1;-;x\n007;1;1;{};x\nC;1;1;;y\nD,E;1;1;;x\n"


@pytest.mark.parametrize(
    ("cell", "before"),
    [
        ("a1", [0]),
        ("A 1, C", [0, 2]),
        ("C|A 1", [0, 2]),
        ("C / A1", [0, 2]),
        ("D,E", [3]),
        ("0", []),
    ],
)
def test_predecessors_are_ids_several_to_a_cell(cell, before):
    pairs = [(job, 1) for job in before]
    assert read_text(LINKED.format(cell)) == wttga.Problem([1] * 4, None, 1, precedence=pairs)


def test_a_predecessor_that_was_left_out_is_done():
    instance = read_text(LINKED.format("C, A 1"), where="line=x")
    assert instance == wttga.Problem([1] * 3, None, 1, precedence=[(0, 1)])
    assert "predecessors that were left out count as done: 'C'" in instance.notes
    assert "A 1" in instance.table(instance.solve())["Vorgänger"]
    numbered = read_text("p,d,after,status\n1,1,,done\n1,1,3,open\n1,1,1,open", skip="finished")
    assert (numbered.ids, numbered.solve().sequence.tolist()) == (("2", "3"), [1, 0])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (LINKED.format("7"), {}, "circle: '007' before '007'"),
        (LINKED.format("C, Q 9"), {}, "follows 'Q 9', which is no job's id"),
        (LINKED.format("C") + "C;1;1;;y", {}, "2 jobs have the id 'C'"),
        (LINKED.format("C"), {"by": "line"}, "follows 'C', which is on another machine, 'y'"),
        (LINKED.format("") + "F;1;1;;", {"by": "line"}, "line 6, .*give every job a machine"),
        ("p,d,after\n1,1,\n1,1,0", {}, "add a column of ids"),
    ],
)
def test_a_doubtful_predecessor_or_machine_is_refused(text, options, message):
    with pytest.raises(ReadError, match=message):
        read_text(text, **options)


def test_each_machine_gets_an_instance_read_in_the_same_way():
    text = "job,family,Where,hours,due,after\n"
    text += "A,x,M2,1,02/03/2027,C\nB,y,M1,2,13/03/2027,\nC,y,M2,3,03/03/2027,"
    assert "--by Where" in read_text(text, start=START).doubts[-1]
    two, one = read_all(io.StringIO(text), by="where", start=START, setups=1, current="m1=y,M2=x")
    assert (two.name, two.ids, one.name, one.ids) == ("M2", ("A", "C"), "M1", ("B",))
    shop = {"family": ["x", "y"], "setup": 1, "current_family": "x", "precedence": [(1, 0)]}
    assert two == wttga.Problem([1, 3], None, [40, 64], **shop)
    assert one.solve().setup.tolist() == [0]
    copy = pickle.loads(pickle.dumps(two.solve()))
    assert (copy.problem, copy.problem.table(copy)["job"]) == (two, ["C", "A"])


def test_constraints_stand_in_labelled_files_and_json():
    lekin = (
        "Job: A\n Release: 4\n Due: 9\n Oper: M1;7;A\nJob: B\n Release: 0\n Due: 6\n Oper: M1;3;A"
    )
    assert read_text(lekin) == wttga.Problem([7, 3], None, [9, 6], release=[4, 0])
    expected = wttga.Problem([7, 3], None, [9, 6], setup=[[0, 1], [2, 0]])
    assert read_text("p: 7 3\nd: 9 6\nsetup times:\n0 1\n2 0") == expected
    assert read_text('{"p": [7, 3], "d": [9, 6], "setup": [[0, 1], [2, 0]]}') == expected


def test_cicirellos_files_are_read_as_they_are(instances):
    for number, shop, _ in load_constrained_set(instances, "wtsds")[::12]:
        assert wttga.read(instances / f"setups/wt_sds_{number}.instance") == wttga.Problem(**shop)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frame_gives_a_dated_plan(library):
    frame = pytest.importorskip(library).DataFrame
    orders = {
        "order": ["A", "B", "C"],
        "colour": ["red", "blue", "red"],
        "duration": [timedelta(hours=hours) for hours in (30, 2, 0.5)],
        "release": [None, date(2027, 3, 2), None],
        "due": [datetime(2027, 3, 4, 12), datetime(2027, 3, 2, 9), None],
        "after": [[], [], ["A", "B"]],
    }
    changes = frame({"from": ["red", "blue"], "to": ["blue", "red"], "minutes": [60, 30]})
    instance = wttga.read(
        frame(orders), start=START, calendar="mon-fri 8-16", setups=changes, unit="h"
    )
    shop = {"release": [0, 8, 0], "family": [0, 1, 0], "precedence": [(0, 2), (1, 2)]}
    assert instance == wttga.Problem(
        [30, 2, 0.5], None, [28, 9, math.inf], setup=[[0, 1], [0.5, 0]], **shop
    )
    table = instance.table(instance.solve())
    assert list(table) == [*orders, "setup", "wait", "start", "finish", "tardiness", "cost"]
    assert (table["order"], table["wait"], table["setup"]) == (
        ["B", "A", "C"],
        [8, 0, 0],
        [0, 0.5, 0],
    )
    assert (table["start"][1], table["duration"][1]) == (
        datetime(2027, 3, 2, 10, 30),
        timedelta(hours=30),
    )
    with pytest.raises(ValueError, match="another problem"):
        instance.table(wttga.generate(3).solve())


def test_a_pandas_index_gives_the_ids_and_a_duration_counts_from_the_start():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(
        {"hours": [1, None], "due": pandas.to_timedelta([3, 4], "h")}, ["A", "B"]
    )
    instance = wttga.read(frame[:1], start=pandas.Timestamp(START))
    assert (instance.ids, instance) == (("A",), wttga.Problem([1], None, 3))
    with pytest.raises(ReadError, match="frame: row 1, column hours: the cell is empty"):
        wttga.read(frame)
