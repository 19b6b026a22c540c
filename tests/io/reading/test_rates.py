"""A job's time may be its quantity divided by a rate."""

import pytest

import wttga
from wttga.cli import main
from wttga.io import ReadError

from support import read_text as read


def orders(rate, first="40"):
    return f"Order,Qty,{rate},Due (h)\nA,200,{first},9\nB,360,120,2\nC,50,100,15\n"


@pytest.mark.parametrize(
    "name", ["Rate (pcs/h)", "Run time (pcs/h)", "Units per hour", "pcs/h", "Wydajność [szt/h]"]
)
def test_pieces_per_hour_are_found_by_their_heading(name):
    problem = read(orders(name))
    assert (problem.p.tolist(), problem.unit) == ([5, 3, 0.5], "h")
    assert f"p from 'Qty' divided by '{name}'" in problem.notes[0]


@pytest.mark.parametrize(("name", "hours"), [("Speed (m/h)", 5), ("Speed (m/min)", 5 / 60)])
def test_a_named_rate_has_the_unit_after_its_stroke(name, hours):
    assert read(orders(name), columns={"rate": name}, unit="h").p[0] == pytest.approx(hours)


def test_a_penalty_for_each_piece_and_day_is_no_rate():
    assert read("p,Penalty per unit per day,d\n1,7,2\n").w.tolist() == [7]


def test_a_column_of_times_comes_first_unless_the_rate_is_named():
    text = "Qty,pcs/h,Hours,Due\n200,40,7,9\n"
    assert read(text).p.tolist() == [7]
    assert read(text, columns="rate=2").p.tolist() == [5]


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        (orders("pcs/h", "0"), None, "line 2, column pcs/h: at this rate the job never ends"),
        (orders("pcs/h", "1e-300"), None, "never ends"),
        (orders("pcs/h", "-4"), None, "line 2, column pcs/h: the value is negative"),
        (orders("pcs/h", "2 h"), None, "a rate is a plain number"),
        (orders("Rate ($/h)"), None, "no durations among"),
        (orders("Demand (units/day)"), None, "no durations among"),
        (orders("Time per unit/min"), None, "no durations among"),
        (orders("Rate (1000 pcs/h)"), None, "no durations among"),
        (orders("pcs/h").replace("Qty", "Lot no"), None, "'pcs/h' is a rate, and needs"),
        (orders("pcs/h").replace("Due", "Age"), None, "no due dates among"),
        (orders("Speed"), "rate=Speed,quantity=", "'Speed' is a rate, and no column"),
        (orders("Speed"), "rate=Speed,p=Qty", "keep one"),
        (orders("Speed"), "rate=Pace", "no column named 'Pace'"),
        ("Qty,pcs/h,pcs/day,Due\n1,2,3,4\n", None, "or --columns rate=.pcs/day"),
    ],
)
def test_refusals_name_the_cure(text, columns, message):
    with pytest.raises(ReadError, match=message):
        read(text, columns=columns)


def test_a_plan_keeps_the_rates_and_reads_again(tmp_path):
    source, plan = tmp_path / "orders.csv", tmp_path / "plan.csv"
    source.write_text(orders("Rate (pcs/h)"))
    assert main(["solve", str(source), "-o", str(plan)]) == 0
    again = wttga.read(plan)
    assert dict(zip(again.ids, again.p.tolist(), strict=True)) == {"A": 5, "B": 3, "C": 0.5}
