"""A reading that may be wrong says so, until an option settles it."""

import json
import pickle

import pytest

import wttga
from wttga.io import ReadError, read_all

from support import read_text

JOBS = "Order,Duration (h),Weight,Due (h)\nA,5,2,9\nB,3,4,7\nC,8,1,15\nD,2,3,12\n"
DATED = "Order,Hours,Due\nA,5,2027-03-01 12:00\nB,30,2027-03-02\nC,8,2027-03-01 15:00\n"
START = {"start": "2027-03-01 08:00"}


def beside(name, cells, table=JOBS):
    lines = table.splitlines()
    return "".join(f"{a},{b}\n" for a, b in zip(lines, [name, *cells.split("|")], strict=True))


def with_key(**keys):
    jobs = [{"id": k, "p": p, "d": d} for k, p, d in zip("ABC", (5, 3, 8), (9, 7, 4), strict=True)]
    return json.dumps({"jobs": jobs, **keys})


CASES = [
    (beside("Oven (min)", "5|9|7|3"), "may hold processing times", {"columns": "p=Duration"}),
    (beside("s", "5|9|7|3"), "--ignore s", {"columns": "setup=s"}),
    (beside("Ship by", "5|9|7|3"), "harder due dates", {"columns": "d=Due"}),
    (beside("Cleaning", "1|2|1|1"), "may hold setup times", {"columns": "setup="}),
    (beside("Needs", "|A|A;B|"), "predecessors", {"columns": "after=Needs"}),
    (beside("Where", "M1|M2|M1|M2"), "--by Where", {"where": "Where=M1", "unit": "h"}),
    (beside("Early by", "1|2|1|1"), "earliness", {"columns": "earliness_weight="}),
    (beside("Status", "open|done|open|open"), "finished rows", {"skip": "finished"}),
    (beside("Status", "open|done|open|open"), "finished rows", {"skip": "totals"}),
    (beside("Priority", "1|2|3|1"), "may mean something else", {"columns": "w=Weight"}),
    (with_key(changes=[[0, 1, 2], [1, 0, 1], [2, 2, 0]]), "key 'changes'", {"setups": 0}),
    (with_key(num_machines=3), "may hold machines", {"by": "id", "instance": 1}),
    (with_key(lag=[1, 2, 4]), "more about the jobs", {"ignore": "lag"}),
    ("Z,4,1,8\n" + JOBS, "(line 1) with numbers where the jobs have them", {"skip": "totals"}),
    (JOBS + "Total refit,7,2,\n", "(line 6) with numbers", {"skip": "none"}),
    (JOBS + "\nCapacity,40,5,8\n", "(line 7) at the foot", {"skip": "totals"}),
    (JOBS + "Average,4.5,2.5,10.75\n", "may be no job", {"skip": "totals"}),
    (JOBS + "A,1,2,9\n", "operations", {"columns": "id=Order"}),
    ("p,d\n50,1\n30,2\n80,3\n", "late even if it goes first", {"unit": "p=min,d=h"}),
    ("p,d\n5,900\n3,700\n8,150\n", "no job could be late", {"unit": "p=h,d=min"}),
    ("p,d\n5,900\n3,700\n8,9\n", "another scale", {"unit": "h"}),
    (DATED.replace("2027", "2020"), "past at the start", {"start": "2020-03-01 08:00"}),
    ("p (min),d\n50,09:30\n80,10:00\n", "times of day", {"start": "09:00"}),
    ("job,p,d,Bonus penalty\nA,5,3,4\n", "may hold priorities", {"columns": "w="}),
    ("job,length,width,d\nA,5,3,4\n", "may mean something else", {"columns": "p=length"}),
    ("5 2 39 as of last Friday night\n13 4 27\n28 1 75\n12 3 52\n", "a title", {"jobs": 3}),
]


@pytest.mark.parametrize(("text", "words", "cure"), CASES, ids=range(len(CASES)))
def test_a_doubt_is_raised_until_an_option_settles_it(text, words, cure):
    (doubt,) = read_text(text).doubts
    assert words in doubt
    with pytest.raises(ReadError, match="--strict refuses"):
        read_text(text, strict=True)
    assert read_text(text, strict=True, **cure).doubts == ()


@pytest.mark.parametrize(
    "text",
    [
        beside("Customer", "Acme|Bolt|Acme|"),
        beside("Price", "5|9|7|3"),
        beside("Finish time", "5|8|16|18"),
        beside("Machine", "M1|M1|M1|M1"),
        "Week 9\n" + JOBS + "Total,18,,\nPrinted on Friday\n",
        JOBS.replace("Order", "Product") + "A,1,2,3\n",
        with_key(author="me", machines=1, seed=4, tags=["a", "b", "c"]),
    ],
)
def test_what_is_plainly_harmless_raises_none(text):
    assert read_text(text).doubts == ()


def test_other_dates_matter_only_if_they_lie_ahead():
    past, ahead = (beside("Valmis", f"2027-02-01|2027-0{m}-02|", DATED) for m in (2, 3))
    assert [len(read_text(text, **START).doubts) for text in (past, ahead)] == [0, 1]


def test_setups_on_another_scale_are_doubted():
    assert "--unit setup=" in read_text(JOBS, setups=45).doubts[0]
    assert read_text(JOBS, setups="45min").doubts == ()


def test_every_machine_and_result_and_pickle_carries_the_doubts(tmp_path):
    (path := tmp_path / "jobs.csv").write_text(beside("Machine", "M1|M2|M1;M2|M1"))
    instances = read_all(path, by="Machine")
    assert all("'M1;M2' may list several" in one.doubts[-1] for one in instances)
    result = pickle.loads(pickle.dumps(instances[0].solve()))
    assert result.optimal
    assert "proved optimal" not in str(result)
    assert str(result).endswith(instances[0].doubts[-1])


@pytest.mark.parametrize(
    ("text", "message", "names_columns"),
    [
        (
            "Order,Hours\nA,5\nB,3",
            "found 2 rows; durations in 'Hours'; no due dates.*at all",
            False,
        ),
        ("Order,Hours,Order date\nA,5,2027-01-01", "no due dates at all", False),
        ("pid,arrival,burst time\n1,0,5\n2,1,3", "no due dates at all", False),
        ("Order,Qty,Price,Due\nA,5,2,9", "A quantity is no time", False),
        ("job,p,earliness,tardiness penalty\n1,5,2,3", "common due date", False),
        ("Job,Operation,Machine,Time\nA,1,M1,4\nA,2,M2,3", "several operations.*PyJobShop", False),
        ('[{"id": 1, "due": 4, "operations": [[0, 3], [1, 2]]}]', "several operations", False),
        ("2 3\n0 4 2 5 1 6\n1 3 0 2 2 9", "several operations", False),
        ("1\n6\n20 4 5\n6 1 15\n13 5 13\n13 2 13\n12 7 6\n19 9 8", "share one", False),
        ("Order,Hours,Frest\nA,5,9", "If they are in 'Frest'", True),
    ],
)
def test_a_refusal_names_the_true_cause(text, message, names_columns):
    with pytest.raises(ReadError, match=message) as caught:
        read_text(text)
    assert ("--columns" in str(caught.value)) == names_columns


@pytest.mark.parametrize(
    "header",
    [
        "Order,Duration,Penalty,Due\n,min,EUR/min,[min]",
        "Order,Run,Late,Ship\nno,time (min),fee,by (min)",
        ",Time (min),Delivery,Delivery (min)\nOrder,Run time,Penalty,Due",
        "Order,Duration,Weight,Due\n--,--,--,--\n-,min,-,min",
    ],
)
def test_a_header_may_have_two_rows(header):
    instance = read_text(f"{header}\nA,5,2,9\nB,3,4,7\n")
    assert (instance, instance.unit) == (wttga.Problem([5, 3], [2, 4], [9, 7]), "min")


def test_hours_off_may_overlap_each_other_and_whole_days():
    off = "2027-03-01T09:00..2027-03-01T11:00,2027-03-01T10:00..2027-03-01T11:30,2027-03-02"
    assert read_text(DATED, holidays=off, **START).d.tolist() == [1.5, 13.5, 4.5]
    with pytest.raises(ReadError, match="only a moment"):
        read_text(DATED, holidays="2027-03-01T09:00", **START)


def test_a_star_fills_only_the_changes_that_have_no_row(tmp_path):
    (path := tmp_path / "setups.csv").write_text("from,to,time\n*,*,9\n*,a,2\nb,a,1\n")
    instance = read_text(beside("Family", "a|b|c|a"), setups=path)
    expected = {(a, b): 9 for a in "abc" for b in "bc" if a != b} | {("b", "a"): 1, ("c", "a"): 2}
    assert {pair: time for pair, time in instance.setup.items() if time} == expected
