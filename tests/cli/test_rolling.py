"""Rolling a plan forward with --now, keeping it steady, and saying why a job is late."""

import csv
import io
import random
from datetime import datetime, timedelta

import pytest

import wttga
from wttga.io import ReadError

from support import read_text

openpyxl = pytest.importorskip("openpyxl")
pytest.importorskip("python_calamine")
pytest.importorskip("xlsxwriter")

PLAN = """Order,Family,p,d,Status,Remaining,setup,wait,machine,start,finish,tardiness,cost
A,white,3,4,{},{},0,0,X,0,3,0,0
B,white,6,8,{},{},0,0,X,3,9,1,1
C,white,4,6,,,0,0,Y,0,4,0,0
D,black,3,9,,,2,0,Y,6,9,0,0
"""


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.frozen", True, raising=False)  # saves a process for each workbook


def write(name, rows):
    with open(name, "w", newline="") as file:
        csv.writer(file).writerows(rows)


def rolled(*cells, now=5, **options):
    return read_text(PLAN.format(*cells), machines="X,Y", setups=2, now=now, **options)


def test_done_jobs_go_a_running_one_stays_first_and_a_setup_is_finished():
    plan = rolled("", "", "", "")
    assert (plan.ids, plan.p.tolist(), plan.frozen) == (("B", "D"), [4, 3], ((0,), ()))
    assert [(one.start, one.current_family) for one in plan.machines] == [
        (5, "white"),
        (6, "black"),
    ]
    table = plan.table(plan.solve())
    assert table["Order"] == ["A", "C", "B", "D"] and table["Status"] == [
        "done",
        "done",
        None,
        None,
    ]
    assert (table["start"], table["setup"]) == ([0, 0, 3, 6], [0, 0, 0, 2])


@pytest.mark.parametrize(
    ("cells", "left", "frozen"),
    [
        (("In Progress", 1, "", ""), {"A": 1, "B": 6}, (0,)),
        (("", 1, "", ""), {"A": 1, "B": 6}, (0,)),
        (("open", "", "done", ""), {"A": 3}, ()),
        (("", "", "on hold", 2), {}, ()),
        (("", "", "open", 2), {"B": 2}, ()),
        (("", "", "", 0), {}, ()),
    ],
)
def test_status_and_remaining_overrule_the_times_and_survive_writing(solve, cells, left, frozen):
    plan = rolled(*cells)
    assert (dict(zip(plan.ids, plan.p, strict=True)), (plan.frozen or [()])[0]) == (
        left | {"D": 3},
        frozen,
    )
    with open("old.csv", "w") as file:
        file.write(PLAN.format(*cells))
    (result,) = solve("old.csv", "--machines", "X,Y", "--setups", 2, "--now", 5, "-o", "new.xlsx")
    assert solve("new.xlsx", "--strict", command="evaluate")[0]["jobs"] == result["jobs"]
    (last,) = solve("new.xlsx", "--now", 99, "--strict", "-o", "last.html", "--plot", "last.svg")
    assert (last["sequence"], sorted(last["done"] + last["on_hold"])) == ([], [*"ABCD"])


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (("paused?", "", "", ""), "line 2, column Status: 'paused\\?' is not understood"),
        (("", "", "", 7), "line 3, column Remaining: 7 is more than"),
        (("", "", "", -1), "line 3, column Remaining"),
        (("done", 1, "", ""), "line 2, column Remaining: the job is done"),
        (("running", 1, "running", 1), "line 3, column Status: 'A' is in progress on that machine"),
    ],
)
def test_bad_progress_is_refused_by_its_cell(cells, message):
    with pytest.raises(ReadError, match=message):
        rolled(*cells)


def test_progress_that_contradicts_the_times_is_a_doubt():
    assert "'A' should have ended" in rolled("in progress", "", "", "").doubts[0]
    assert "'B' is taken as done" in rolled("in progress", 1, "", "", now=10).doubts[0]


def test_an_open_job_that_was_to_have_ended_is_named():
    assert "were to have ended by now: 'A'" in "".join(rolled("open", "", "", "").notes)


def test_days_of_work_are_rolled_on_an_elapsed_clock(solve):
    write("jobs.csv", [["Order", "Duration (d)", "Due"], ["A", 3, "2027-03-01"]])
    options = "--start", "2027-03-01T08:00", "--calendar", "8-16", "--lateness", "elapsed"
    solve("jobs.csv", *options, "-o", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    book["Schedule"]["K1"], book["Schedule"]["K2"] = "Remaining", 2.5
    book.save("plan.xlsx")
    solve("plan.xlsx", "--now", "2027-03-02T08:00", "-o", "next.xlsx")
    (last,) = solve("next.xlsx", "--now", "2027-03-03T08:00", "--strict")
    assert last["jobs"][0]["finish"] == "2027-03-04 12:00:00"


def test_a_successor_waits_with_a_job_on_hold_and_machines_roll_apart(solve):
    rows = [["job", "line", "p", "d", "after"], ["A", "L", 2, 2, ""], ["B", "L", 2, 9, "A"]]
    write("jobs.csv", [*rows, ["C", "K", 1, 9, ""], ["D", "L", 2, 9, "B"]])
    solve("jobs.csv", "--by", "line", "-o", "plan.xlsx")
    assert [one["sequence"] for one in solve("plan.xlsx", "--now", 3)] == [["B", "D"], []]
    book = openpyxl.load_workbook("plan.xlsx")
    book["Schedule"]["N1"], book["Schedule"]["N3"] = "Status", "on hold"
    book.save("plan.xlsx")
    assert solve("plan.xlsx", "--now", 3)[0]["on_hold"] == ["B", "D"]


def working_hours(begin, end, downtime):
    ticks = (begin + timedelta(minutes=k) for k in range((end - begin) // timedelta(minutes=1)))
    is_open = (
        t.weekday() < 5 and 8 <= t.hour < 16 and not any(a <= t < b for a, b in downtime)
        for t in ticks
    )
    return sum(is_open) / 60


@pytest.mark.parametrize("lateness", ["working", "elapsed"])
@pytest.mark.parametrize("seed", range(4))
def test_a_week_of_breakdowns_and_rush_orders_makes_each_job_once(solve, seed, lateness):
    rng, monday = random.Random(seed), datetime(2027, 3, 1, 8)

    def order(name, first_day):
        due = monday + timedelta(first_day + rng.randint(0, 3), hours=6)
        return [name, rng.choice("ab"), rng.randint(2, 16) * 20, rng.randint(1, 5), due]

    orders = {f"J{k}": order(f"J{k}", 0) for k in range(7)}
    write("jobs.csv", [["Order", "Family", "Duration (min)", "Penalty", "Due"], *orders.values()])
    options = "--calendar", "mon-fri 8-16", "--lateness", lateness, "--unit", "h"
    options += "--start", monday, "--machines", "X,Y", "--setups", "40min"
    (old,) = solve("jobs.csv", *options, "-o", "0.xlsx")
    downtime = {"X": [], "Y": []}
    for day in range(5):
        now, machine = monday + timedelta(day, minutes=10 * rng.randint(0, 40)), rng.choice("XY")
        downtime[machine].append((now, now + timedelta(hours=rng.randint(1, 30))))
        write("down.csv", [["Machine", "From", "To"], [machine, *downtime[machine][-1]]])
        book = openpyxl.load_workbook(f"{day}.xlsx")
        for name in (f"R{day}", f"S{day}"):
            book["Schedule"].append(orders.setdefault(name, order(name, day)))
        book.save(f"{day}.xlsx")
        plan = f"{day + 1}.xlsx"
        (new,) = solve(
            f"{day}.xlsx", "--now", now, "--downtime", "down.csv", "--strict", "-o", plan
        )
        assert solve(plan, "--strict", command="evaluate")[0]["jobs"] == new["jobs"]
        assert sorted(job["Order"] for job in new["jobs"]) == sorted(orders)
        before, last = {job["Order"]: job for job in old["jobs"]}, {}
        for job in sorted(new["jobs"], key=lambda job: job["start"]):
            start, finish = (datetime.fromisoformat(job[name]) for name in ("start", "finish"))
            was, own = before.get(job["Order"]), downtime[job["machine"]]
            if start < now or (was and was["start"] < str(now)):
                assert (was["start"], was["machine"]) == (job["start"], job["machine"])
            assert (job["Status"] == "done") == (finish <= now)
            assert working_hours(start, finish, own) == pytest.approx(job["Duration (min)"] / 60)
            free, family = last.get(job["machine"], (monday, None))
            assert working_hours(free, start, own) >= (family != job["Family"]) * 2 / 3 - 1e-9
            last[job["machine"]] = finish, job["Family"]
        old = new


def test_a_job_moves_only_for_more_than_its_price(solve, run):
    header = "job,p,w,d,setup,wait,machine,start,finish,tardiness,cost\n"
    rows = "A,4,1,4,0,0,X,0,4,0,0\nB,2,1,5,0,0,X,4,6,1,1\nC,3,900,2,0,0,Y,0,3,1,900\n"
    with open("plan.csv", "w") as file:
        file.write(header + rows + "".join(f"Z{k},0,1,99,0,0,Y,3,3,0,0\n" for k in range(10)))

    def outcome(*options):
        (result,) = solve("plan.csv", "--machines", "X,Y", *options)
        return result["cost"], result["changes"]["changed_machine"] > 0, result["optimal"]

    assert outcome() == (901, False, False) and outcome("--move-cost", 2)[:2] == (901, False)
    assert outcome("--move-cost", 0) == outcome("--prove") == (900, True, True)
    assert outcome("--move-cost", 0.5) == (900.5, True, True)
    assert "gave up 1: the cheapest found costs 900" in run("solve", "plan.csv").out
    assert "no longer late: B" in run("solve", "plan.csv", "--move-cost", 0).out


def test_a_frozen_job_that_a_breakdown_delays_is_named(run):
    with open("plan.csv", "w") as file:
        file.write(PLAN.format(*[""] * 4))
    write("down.csv", [["Machine", "From", "To"], ["X", 5, 7]])
    options = "--machines", "X,Y", "--setups", 2, "--now", 5, "--downtime", "down.csv"
    out = run("solve", "plan.csv", *options, "--freeze-until", 8, "-o", "plan.html").out
    assert "frozen, but ends at another time: B\n" in out
    with open("plan.html") as file:
        page = file.read()
    assert all(kind in page for kind in ("line now", "line freeze", "late changed", 'id="late"'))


@pytest.mark.parametrize(
    ("rows", "options", "reason"),
    [
        ("A,4,1,3,0", (), "it would be late even if it ran first"),
        ("A,4,1,5,2", (), "it cannot begin before its release, 2"),
        ("A,4,1,5,0", ("--downtime", "down.csv"), "a break stops the machine from 1 to 3"),
        ("B,3,9,3,0\nA,4,1,5,0", (), "the machine is full until 3"),
        ("B,3,9,6,0\nA,4,1,5,0", (), "it gave way to B"),
        ("B,3,9,3,0\nC,4,9,4,0\nA,4,1,5,0", ("--machines", 2), "its machines are full until 3"),
    ],
)
def test_each_late_job_has_its_reason(solve, rows, options, reason):
    write("down.csv", [["From", "To"], [1, 3]])
    with open("jobs.csv", "w") as file:
        file.write(f"job,p,w,d,release\n{rows}\n")
    (result,) = solve("jobs.csv", *options)
    assert [(one["job"], one["text"]) for one in result["reasons"]] == [("A", reason)]


@pytest.mark.parametrize("seed", range(40))
def test_reasons_are_true_in_any_order_of_the_jobs(solve, seed):
    rng = random.Random(seed)
    jobs = {f"J{k}": [rng.randint(*span) for span in ((1, 6), (2, 20), (0, 6))] for k in range(6)}
    write("jobs.csv", [["job", "p", "d", "release"], *([k, *own] for k, own in jobs.items())])
    (result,) = solve("jobs.csv", command="evaluate")
    assert len(result["reasons"]) == result["late"]

    def is_late(name, order):
        now = 0
        for p, _, release in map(jobs.get, [*order, name]):
            now = max(now, release) + p
        return now > jobs[name][1]

    for one in result["reasons"]:
        name, (p, d, release) = one["job"], jobs[one["job"]]
        ahead = [*jobs][: [*jobs].index(name)]
        expected = "even_if_first" if p > d else "release" if release + p > d else None
        assert one["kind"] == expected or (not expected and not is_late(name, []))
        if one["kind"] == "gave_way":
            first = one["text"].split()[4].rstrip(",")
            assert not is_late(name, ahead[: ahead.index(first)])
        if one["kind"] == "machines_full":
            assert float(one["text"].split()[-1]) + p > d


def test_people_read_hours_and_minutes_and_the_workbook_prints_on_one_width(run, solve):
    write("jobs.csv", [["Order", "Hours", "Due"], ["A", "20 min", "2027-03-01 08:00"]])
    out = run("solve", "jobs.csv", "--start", "2027-03-01T08:00", "-o", "plan.xlsx").out
    assert "A is 0:20 h late" in out and " 0:20 " in out.splitlines()[1]
    book = openpyxl.load_workbook("plan.xlsx")
    sheet = book["Schedule"]
    assert (sheet["F2"].value, sheet["F2"].number_format) == (timedelta(minutes=20), "[h]:mm")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0
    assert (sheet.print_title_rows, sheet.auto_filter.ref) == ("$1:$1", "A1:G2")
    assert "even if it ran first" in book["Late and changed"]["D2"].value
    (again,) = solve("plan.xlsx", "--strict")
    assert (again["jobs"][0]["tardiness"], again["changes"]["became_late"]) == (
        pytest.approx(1 / 3),
        0,
    )


def test_routine_notes_are_folded(run):
    run("template", "shop.xlsx")
    assert run("solve", "shop.xlsx").err.count("\n") == 2
    assert "settings from sheet" in run("solve", "shop.xlsx", "--all-notes").err


def test_python_reads_a_rolled_plan_as_the_command_does():
    plan = wttga.read(io.StringIO(PLAN.format(*[""] * 4)), machines="X,Y", setups=2, now=5)
    assert plan.replace(w=2).solve().cost == 2
