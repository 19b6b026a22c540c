"""Shifts, downtime, overtime, hard dates and fees from files, against a clock that ticks."""

import io
import itertools
import json
import random
from datetime import datetime, timedelta

import numpy as np
import pytest

import wttga
from wttga.io import ReadError

from support import read_text

MONDAY = datetime(2027, 3, 1, 6)
TICK = timedelta(minutes=20)  # A third of an hour is no binary fraction.
ORDERS = "Order,Duration (h),Due\nA,6,2027-03-01 14:00\nB,5,2027-03-01 16:00\n"
SHOP = {"start": MONDAY, "calendar": "mon-fri 08:00-16:00"}


def random_plant(rng):
    """Return the jobs' text, the options, and the cost of a plan by counting ticks."""
    is_elapsed = rng.random() < 0.6
    hours = {m: rng.choice([None, (6, 14), (14, 22)]) if is_elapsed else None for m in "XY"}

    def period():
        begin = MONDAY + TICK * rng.randint(0, 120)
        return rng.choice(["X", "Y", None]), begin, begin + TICK * rng.randint(1, 30)

    downtime, overtime = [period() for _ in range(2)], [period() for _ in range(2 * is_elapsed)]
    jobs = [
        (rng.choice([24, rng.randint(1, 24)]), rng.randint(1, 4), rng.randint(6, 110))
        + (rng.choice([0, 7]), rng.choice(["yes", "no", ""]))
        for _ in range(4)
    ]
    text = "Order,Duration (h),Penalty,Due,Late fee,May pause\n" + "".join(
        f"J{k},{20 * p} min,{w},{MONDAY + TICK * d},{fee},{may}\n"
        for k, (p, w, d, fee, may) in enumerate(jobs)
    )
    machines = "".join(f"{m},{'-'.join(map(str, own or ()))}\n" for m, own in hours.items())
    options = SHOP | {"downtime": downtime, "overtime": overtime, "holidays": "2027-03-03"}
    options["machines"] = io.StringIO(f"Machine,Working hours\n{machines}")
    options["lateness"] = "elapsed" if is_elapsed else None

    def is_open(when, own):
        opens, closes = own or (8, 16)
        return (
            when.weekday() < 5
            and when.date().isoformat() != "2027-03-03"
            and opens <= when.hour < closes
        )

    def is_in(periods, machine, when):
        return any(m in (machine, None) and begin <= when < end for m, begin, end in periods)

    ticks = [MONDAY + TICK * k for k in range(1500)]
    counts = [is_elapsed or is_open(when, None) for when in ticks]
    works = {
        m: [
            (is_open(t, hours[m]) or is_in(overtime, m, t)) and not is_in(downtime, m, t)
            for t in ticks
        ]
        for m in hours
    }

    def cost(plan):
        total = 0
        for machine, sequence in zip(hours, plan, strict=True):
            now = 0
            for p, w, d, fee, may_pause in map(jobs.__getitem__, sequence):
                while may_pause == "no" and not all(works[machine][now : now + p]):
                    now += 1
                while p:
                    p, now = p - works[machine][now], now + 1
                late = sum(counts[d:now])
                total += w * late / 3 + fee * bool(late)
        return total

    return text, options, cost


@pytest.mark.parametrize("seed", range(60))
def test_any_mix_of_hours_and_fees_gives_the_optimum(seed):
    text, options, cost = random_plant(random.Random(seed))
    instance = read_text(text, **options)
    result = instance.solve()
    orders = itertools.permutations(range(4))
    best = min(cost([order[:cut], order[cut:]]) for order in orders for cut in range(5))
    assert cost([own.tolist() for own in result.sequences]) == pytest.approx(best)
    assert sum(instance.table(result)["cost"]) == pytest.approx(best, abs=1e-9)


def test_thirds_of_an_hour_fill_a_shift_and_the_next_job_begins_in_the_morning():
    jobs = "".join(f"J{k},20,2027-03-01 16:00\n" for k in range(25))
    instance = read_text(f"Order,Duration (min),Due\n{jobs}", **SHOP, lateness="elapsed", unit="h")
    table = instance.table(instance.schedule(range(25)))
    assert (table["finish"][23], table["tardiness"][23]) == (datetime(2027, 3, 1, 16), 0)
    assert (table["start"][24], table["wait"][24]) == (datetime(2027, 3, 2, 8), 0)


def test_a_calendar_reaches_as_far_as_the_plan():
    jobs = "Order,Duration (d),Due\nA,700,2027-03-01\n"
    options = SHOP | {"holidays": "2029-01-01..2029-01-14"}
    working, elapsed = read_text(jobs, **options), read_text(jobs, **options, lateness="elapsed")
    ends = [one.table(one.solve())["finish"] for one in (working, elapsed)]
    assert ends == [[datetime(2029, 11, 16, 16)]] * 2


@pytest.mark.parametrize(
    ("columns", "finish"),
    [
        ("Down from,Down until\nM,2027-03-01 10:00,2027-03-01 12:00", "03-01 16:00"),
        ("Down until\nM,2027-03-01", "03-02 14:00"),
        ("Shifts\nM,sat 10-18", "03-06 16:00"),
        ("Available until\nM,2027-03-01", "03-01 14:00"),
    ],
)
def test_a_machines_own_columns_travel_in_the_workbook(solve, tmp_path, columns, finish):
    pytest.importorskip("xlsxwriter")
    pytest.importorskip("python_calamine")
    (jobs := tmp_path / "jobs.csv").write_text(ORDERS.rsplit("B", 1)[0])
    (machines := tmp_path / "machines.csv").write_text(f"Machine,{columns}\n")
    options = "--start", MONDAY, "--calendar", SHOP["calendar"], "--machines", machines
    (result,) = solve(jobs, *options, "--strict", "-o", tmp_path / "plan.xlsx")
    assert result["jobs"][0]["finish"] == f"2027-{finish}:00"
    assert solve(tmp_path / "plan.xlsx", "--strict")[0]["jobs"] == result["jobs"]


def test_a_machine_passed_from_python_keeps_its_breaks():
    machines = [wttga.Machine("A", breaks=[(1, 3), (20, float("inf"))])]
    assert read_text("job,p,d\nJ,2,2\n", machines=machines).solve().cost == 2
    downtime = [(1, 3), (np.int64(20), np.inf)]
    assert read_text("job,p,d\nJ,2,2\n", downtime=downtime).solve().cost == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"downtime": "Machine,From,To\nZ,2027-03-01,2027-03-02"},
            "line 2, column Machine: 'Z' is none",
        ),
        (
            {"downtime": "From,To\n2027-03-01 23:00,2027-03-01 22:00"},
            "line 2, column To: .* before it begins",
        ),
        ({"downtime": "From,To\nsoon,2027-03-02"}, "line 2, column From"),
        ({"downtime": "From,To\n10:00,12:00"}, "column From: .* write its date too"),
        ({"downtime": "Machine,From,To\nX,,"}, "line 2, column From: the period has no times"),
        ({"downtime": "Machine,Day\nX,2027-03-01"}, "a header is expected"),
        ({"overtime": "From,To\n2027-03-06,"}, "line 2, column To: the cell is empty"),
        (
            {"overtime": "From,To\n2027-03-06,2027-03-06", "lateness": "working"},
            "--lateness elapsed",
        ),
        ({"machines": "Machine,Working hours\nX,mornings"}, "line 2, column Working hours"),
        ({"machines": "Machine,Working hours\nX,8-16\tor so"}, "line 2, column Working hours"),
        ({"no_pause": True, "calendar": "8-13:30"}, "job 'A'"),
        ({"late_penalty": -1}, "--late-penalty takes a number"),
        ({"setup_weight": "much"}, "--setup-weight takes a number"),
        ({"move_cost": 1}, "write a plan"),
        ({"now": MONDAY}, "write a plan"),
    ],
)
def test_bad_hours_and_costs_are_refused_by_their_place(options, message):
    files = {k: io.StringIO(v) if "\n" in str(v) else v for k, v in options.items()}
    with pytest.raises(ReadError, match=message):
        read_text(ORDERS, **SHOP | {"machines": "X,Y"} | files)


def test_a_hard_deadline_or_a_fee_that_stands_alone_keeps_its_usual_meaning():
    instance = read_text("job,p,Hard deadline,Late fee\nA,4,3,5\n")
    assert (instance, len(instance.doubts)) == (wttga.Problem([4], [5], [3]), 1)
    assert (
        read_text("job,p,d,Late fee\nA,4,3,5\n", columns="late_penalty=Late fee").solve().cost == 6
    )
    assert not read_text("job,p (h),d,Late fee per hour\nA,4,3,5\n").doubts


def test_a_missed_deadline_is_shown_on_top_and_written(run, tmp_path):
    (jobs := tmp_path / "jobs.csv").write_text("job,p,d,Hard deadline\nA,4,9,5\nB,2,9,5\nC,1,1,\n")
    out = run("solve", jobs, "-o", tmp_path / "plan.csv", "-o", tmp_path / "p.html", status=3).out
    assert "misses its deadline by 1" in out.splitlines()[0] and "because of A, B" in out
    assert 'class="missed"' in (tmp_path / "p.html").read_text()
    again = json.loads(run("evaluate", tmp_path / "plan.csv", "--format", "json", status=3).out)
    assert len(again["missed_deadlines"]) == 1
    run("solve", tmp_path / "plan.csv", status=3)


@pytest.mark.parametrize("seed", range(10))
def test_tables_of_setups_add_up_and_travel(solve, tmp_path, monkeypatch, seed):
    pytest.importorskip("xlsxwriter")
    pytest.importorskip("python_calamine")
    monkeypatch.setattr("sys.frozen", True, raising=False)
    rng = random.Random(seed)
    jobs = [(rng.randint(1, 5), rng.randint(2, 15), rng.choice("PQR"), c) for c in "ababa"]
    rows = "".join(
        f"J{k},{p},{d},{mould},{colour}\n" for k, (p, d, mould, colour) in enumerate(jobs)
    )
    (tmp_path / "jobs.csv").write_text(f"Order,Hours,Due (h),Mould,Colour\n{rows}")
    (tmp_path / "colours.csv").write_text("From,To,Time (h)\na,b,1\nb,a,3\n")

    def cost(order):
        total, now, last = 0, 0, ("P", "b")
        for p, d, mould, colour in order:
            setup = 1.25 * (mould != last[0]) + {"ab": 1, "ba": 3}.get(last[1] + colour, 0)
            now, last = now + setup + p, (mould, colour)
            total += max(now - d, 0) + 2 * setup
        return total

    options = "--setups", "Mould=75min", "--setups", tmp_path / "colours.csv", "--current", "P+b"
    plan = tmp_path / "plan.xlsx"
    (result,) = solve(tmp_path / "jobs.csv", *options, "--setup-weight", 2, "--strict", "-o", plan)
    assert result["cost"] == min(map(cost, itertools.permutations(jobs)))
    assert solve(plan, "--strict", command="evaluate")[0]["jobs"] == result["jobs"]
