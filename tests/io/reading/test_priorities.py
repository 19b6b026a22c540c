"""Priorities in words become weights, and a word with no weight is refused."""

import pytest

import wttga
from wttga.cli import main
from wttga.io import ReadError

from support import read_text as read

ORDERS = "Order,Duration,Priority,Due,Customer\nA,5,Medium,9,Low\nB,3, HIGH,7,X\nC,8,low,1,Y\n"
WORDS = "High=5,Medium=2,Low=1"


@pytest.mark.parametrize(
    "weights", [WORDS, WORDS.split(","), {"high": 5, "Medium": 2.0, "Low": 1, "Rush": 9}]
)
def test_the_column_is_the_one_whose_values_are_named(weights):
    orders = read(ORDERS, weights=weights)
    assert orders.w.tolist() == [2, 5, 1]
    assert "w from 'Priority'" in orders.notes[0]
    assert not any("no weights" in note for note in orders.notes)


def test_they_replace_another_column_of_weights_and_its_unit():
    text = "p (h),d (h),Penalty per day,Class\n1,0,48,A+\n2,0,24,A\n"
    assert read(text, weights="A+=3,A=0.5").w.tolist() == [3, 0.5]


def test_ranks_may_be_turned_round():
    text = "job,p,d,prio\n1,1,1,2\n2,2,2,1\n"
    with pytest.raises(ReadError, match="any of 'job', 'prio'; give --columns w=job or"):
        read(text, weights="1=9,2=4")
    assert read(text, weights="1=9,2=4", columns="w=prio").w.tolist() == [4, 9]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ORDERS, {"weights": "High=5,Low=1"}, "line 2, column Priority: 'Medium' has no weight"),
        (ORDERS.replace("Medium", ""), {}, "line 2, column Priority: the cell is empty"),
        (ORDERS, {"weights": "Rush=5"}, "no free column holds any"),
        (ORDERS, {"weights": "High=-1"}, "0 or more"),
        (ORDERS, {"weights": "High=nan"}, "0 or more"),
        (ORDERS, {"weights": {"High": None}}, "0 or more"),
        (ORDERS, {"weights": "High=1,high=2"}, "each word once"),
        (ORDERS, {"weights": 5}, "NAME=VALUE"),
        (ORDERS, {"weights": {}}, "names no word"),
        (ORDERS, {"columns": "w="}, "keep one"),
        ("4 1 4\n2 5 3\n", {}, "needs a header"),
    ],
)
def test_refusals_name_the_cure(text, options, message):
    with pytest.raises(ReadError, match=message):
        read(text, **{"weights": WORDS} | options)


def test_a_plan_keeps_the_words_and_reads_again(tmp_path):
    orders, plan = tmp_path / "orders.csv", tmp_path / "plan.csv"
    orders.write_text(ORDERS)
    words = "High=1,Medium=2,Low=9"  # under which the best order is not that of equal weights
    assert main(["solve", str(orders), "--weights", words, "-o", str(plan)]) == 0
    assert "Medium" in plan.read_text()
    best = wttga.solve([5, 3, 8], [2, 1, 9], [9, 7, 1]).cost
    assert wttga.read(plan, weights=words).evaluate([0, 1, 2]) == best
