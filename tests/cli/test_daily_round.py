"""Template, solve, move rows by hand, add one, and solve again."""

import csv
import itertools
import json
import random
import time
from datetime import datetime

import pytest

import wttga

openpyxl = pytest.importorskip("openpyxl")
pytest.importorskip("python_calamine")
pytest.importorskip("xlsxwriter")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.frozen", True, raising=False)  # saves a process for each workbook


def write(name, rows):
    with open(name, "w", newline="") as file:
        csv.writer(file).writerows(rows)


def edit(name, sheet, *rows):
    book = openpyxl.load_workbook(name)
    for row in rows:
        book[sheet].append(row)
    book.save(name)


def machine_sequences(result):
    return {
        machine: [job["Order"] for job in jobs]
        for machine, jobs in itertools.groupby(result["jobs"], lambda job: job["machine"])
    }


def test_the_template_solves_strictly_and_is_never_written_over(run, solve):
    run("template", "shop.xlsx")
    (result,) = solve("shop.xlsx", "--strict")
    assert [one["machine"] for one in result["machines"]] == ["Line 1", "Line 2"]
    assert round(sum(one["cost"] for one in result["machines"]), 9) == result["cost"] == 84.6
    assert any("settings from sheet 'Settings': start" in note for note in result["notes"])
    assert solve("shop.xlsx", "--machines", "Line 1,Line 2,Line 3")[0]["cost"] != 84.6
    assert "never written over" in run("template", "shop.xlsx", status=2).err
    assert solve("shop.xlsx")[0]["cost"] == 84.6


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["output", "plan.csv"], "may not have anything written"),
        (["--plot", "plan.png"], "may not have anything written"),
        (["Memory limit", 1e12], "may not lift a limit"),
        (["time-limit", 1e6], "from 0 to 60"),
        (["setups", "table.csv"], "no other file"),
        (["machines", "table.csv"], "no other file"),
        (["holidays", "table.csv"], "'table.csv' is not a date"),
    ],
)
def test_a_workbook_names_no_file_and_lifts_no_limit(run, row, message, tmp_path):
    write("table.csv", [["2027-03-01"]])
    book = openpyxl.Workbook()
    book.create_sheet("Settings")
    book.save("jobs.xlsx")
    edit("jobs.xlsx", "Sheet", ["p", "d"], [4, 3])
    edit("jobs.xlsx", "Settings", row)
    assert message in run("solve", "jobs.xlsx", status=2).err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["jobs.xlsx", "table.csv"]


def test_a_misspelt_setting_is_a_doubt_and_columns_add_up(run, solve):
    run("template", "shop.xlsx")
    edit("shop.xlsx", "Settings", ["calender", "mon 8-9"], ["columns", "w="], ["seed", 7])
    (result,) = solve("shop.xlsx", "--columns", "release=")
    assert (result["seed"], "'calender' is no option" in result["doubts"][0]) == (7, True)
    assert "'Penalty', 'Earliest start'" in result["notes"][0]


def random_problem(rng):
    """Its files and options, and the cost of any lines by a plain loop."""
    n, names, families = 5, ["North", "South"], "ab"
    jobs = {
        f"J{k}": (rng.choice(families), rng.randint(1, 9), rng.randint(1, 5), rng.randint(2, 14))
        for k in range(n)
    }
    only = {job: rng.choice(["", "", *names]) for job in jobs}
    machines = {
        name: (rng.choice([1, 2]), rng.randint(0, 3), rng.choice(families)) for name in names
    }
    setups = {(m, a, b): rng.randint(1, 4) for m in names for a, b in ("ab", "ba")}
    header = ["Order", "Kind", "Work", "Penalty", "Due", "Machine"]
    write("jobs.csv", [header, *([job, *jobs[job], only[job]] for job in jobs)])
    write(
        "lines.csv",
        [["Line", "Speed", "Free from", "Current"], *((m, *machines[m]) for m in names)],
    )
    write("setups.csv", [["Line", "From", "To", "Time"], *((*k, t) for k, t in setups.items())])

    def cost(lines):
        total = 0
        for name, line in lines.items():
            speed, now, last = machines[name]
            for job in line:
                family, p, w, d = jobs[job]
                now, last = now + setups.get((name, last, family), 0) + p / speed, family
                total += w * max(now - d, 0) if only[job] in ("", name) else float("inf")
        return total

    plans = [
        dict(zip(names, (list(order[:cut]), list(order[cut:])), strict=True))
        for order in itertools.permutations(jobs)
        for cut in range(n + 1)
    ]
    return ["--machines", "lines.csv", "--setups", "setups.csv", "--columns", "p=Work"], cost, plans


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_is_optimal_reads_back_and_is_priced_after_moves_by_hand(seed, solve, run):
    rng = random.Random(seed)
    options, cost, plans = random_problem(rng)
    for kind in ("csv", "json", "xlsx"):
        (result,) = solve("jobs.csv", *options, "-o", f"plan.{kind}")
        assert result["cost"] == cost(machine_sequences(result)) == min(map(cost, plans))
        again = [f"plan.{kind}", *options * (kind != "xlsx")]
        assert solve(*again, command="evaluate")[0]["jobs"] == result["jobs"]
        assert solve(*again, "--seed", 5)[0]["jobs"] == result["jobs"]

    rows = rng.sample(result["jobs"], len(result["jobs"]))
    rows[0]["machine"] = "North" if rows[0]["machine"] == "South" else "South"
    write("moved.csv", [rows[0], *(row.values() for row in rows)])
    expected = cost(machine_sequences({"jobs": sorted(rows, key=lambda row: row["machine"])}))
    if expected == float("inf"):
        error = run("evaluate", "moved.csv", *options, status=2).err
        assert f"puts '{rows[0]['Order']}' on '{rows[0]['machine']}', where it cannot" in error
    else:
        assert solve("moved.csv", *options, command="evaluate")[0]["cost"] == expected
    assert solve("moved.csv", *options)[0]["cost"] == result["cost"]


@pytest.mark.parametrize("seed", range(8))
def test_frozen_jobs_stay_and_the_rest_is_optimal(seed, solve):
    options, cost, plans = random_problem(random.Random(seed))
    (old,) = solve("jobs.csv", *options, "-o", "plan.xlsx", command="evaluate")
    begun = machine_sequences({"jobs": [job for job in old["jobs"] if job["start"] < 5]})
    (new,) = solve("plan.xlsx", "--freeze-until", 5)
    allowed = [plan for plan in plans if all(plan[m][: len(js)] == js for m, js in begun.items())]
    assert {"North": [], "South": []} | machine_sequences(new) in allowed
    assert new["cost"] == min(map(cost, allowed))
    before, after = ({job["Order"]: job for job in plan["jobs"]} for plan in (old, new))
    moved = sum(before[k]["machine"] != after[k]["machine"] for k in before)
    late = sum(before[k]["tardiness"] == 0 < after[k]["tardiness"] for k in before)
    assert (new["changes"]["changed_machine"], new["changes"]["became_late"]) == (moved, late)


def test_a_rush_order_that_fits_moves_nothing_else(solve, run):
    rng = random.Random(0)
    jobs = [[f"J{k}", rng.randint(1, 9), rng.randint(70, 99)] for k in range(40)]
    write("jobs.csv", [["Order", "Hours", "Due"], *jobs])
    (old,) = solve("jobs.csv", "--machines", 3, "-o", "plan.xlsx")
    edit("plan.xlsx", "Schedule", ["Rush", 1, 1])
    (new,) = solve("plan.xlsx")
    assert {
        m: [j for j in js if j != "Rush"] for m, js in machine_sequences(new).items()
    } == machine_sequences(old)
    assert "0 changed machine, 0 became late, 1 added" in run("solve", "plan.xlsx").out


def test_a_dated_plan_carries_its_start_and_days_off(solve):
    write(
        "jobs.csv",
        [["Order", "Hours", "Prio", "Due"], ["A", 9, "hi", "1.3.2027"], ["B", 9, "lo", "2.3.2027"]],
    )
    write("lines.csv", [["Machine", "Speed", "Available from"], ["A1", "50%", "2027-03-01 10:00"]])
    options = ["--start", "2027-03-01T08:00", "--calendar", "mon-fri 8-16", "--setups", "20min"]
    options += [
        "--holidays",
        "2027-03-02T09:00..2027-03-02T12:00,2027-03-03",
        "--weights",
        "hi=3,lo=1",
    ]
    (result,) = solve("jobs.csv", *options, "--machines", "lines.csv", "-o", "plan.xlsx")
    assert result["jobs"][0]["finish"] == "2027-03-04 15:20:00"
    (again,) = solve("plan.xlsx", "--strict", "--freeze-until", "2027-03-02", "-o", "next.xlsx")
    assert again["jobs"] == result["jobs"]
    assert wttga.read("next.xlsx") == wttga.read("plan.xlsx")


@pytest.mark.parametrize(
    ("free", "start"),
    [
        (46447.5, "03-01 12:00"),
        (20270302, "03-02 00:00"),
        (4, "03-01 12:00"),
        ("9:30", "03-01 09:30"),
    ],
)
def test_a_machine_is_free_from_a_date_however_it_is_stored(solve, free, start):
    write("jobs.csv", [["Order", "Hours", "Due"], ["A", 9, "2027-03-01"], ["B", 2, "2027-03-05"]])
    write("lines.csv", [["Machine", "Available from"], ["A1", free]])
    (result,) = solve("jobs.csv", "--start", "2027-03-01T08:00", "--machines", "lines.csv")
    assert result["jobs"][0]["start"] == f"2027-{start}:00"


@pytest.mark.parametrize("header", ["", "Machine,Speed\n"])
@pytest.mark.parametrize(
    ("under", "is_doubt"),
    [("---", False), ("Total", False), ("\nDraft", True), ('"ask the foreman about these"', True)],
)
def test_what_stands_under_the_machines_is_never_silently_one(
    solve, tmp_path, header, under, is_doubt
):
    write("jobs.csv", [["Order", "Hours", "Due"], *([job, 9, 9] for job in "ABC")])
    (tmp_path / "lines.csv").write_text(f"{header}Left\nRight\n{under}\n")
    (result,) = solve("jobs.csv", "--machines", "lines.csv")
    assert any("taken as a machine" in doubt for doubt in result["doubts"]) == is_doubt
    assert is_doubt or result["cost"] == 9


@pytest.mark.parametrize("kind", ["png", "svg", "pdf"])
def test_charts_have_lanes(run, kind, tmp_path, monkeypatch):
    figure = pytest.importorskip("matplotlib.figure").Figure
    saved, save = [], figure.savefig
    monkeypatch.setattr(figure, "savefig", lambda *a, **k: saved.append(a[0]) or save(*a, **k))
    run("template", "shop.xlsx")
    run("solve", "shop.xlsx", "--plot", f"plan.{kind}")
    assert [text.get_text() for text in saved[0].axes[0].get_yticklabels()] == ["Line 1", "Line 2"]
    assert (tmp_path / f"plan.{kind}").stat().st_size


@pytest.mark.parametrize("gap", ["2%", 0.02])
def test_a_workbook_may_accept_a_gap(run, gap):
    problem, book = wttga.generate(500), openpyxl.Workbook()
    book.create_sheet("Settings")
    book.save("jobs.xlsx")
    rows = zip(problem.p.tolist(), problem.w.tolist(), problem.d.tolist(), strict=True)
    edit("jobs.xlsx", "Sheet", ["p", "w", "d"], *rows)
    edit("jobs.xlsx", "Settings", ["gap", gap])
    assert json.loads(run("solve", "jobs.xlsx", "--format", "json").out)["stop_reason"] == "gap"


def workbook(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


@pytest.mark.parametrize(
    "names",
    [
        ("Bob's lines", "Rüstzeiten (neu)"),
        ("Schedule", "Machines"),
        ("Changeovers", "schedule"),
        ("Value", "Doubts"),
        ("'quoted'", " padded "),
        ("=2+3", "History"),
    ],
)
def test_a_written_workbook_reads_back_whatever_its_sheets_are_called(solve, names):
    jobs = [["Job", "Family", "p", "d"], ["A", "red", 4, 3], ["B", "tan", 2, 3], ["C", "red", 5, 9]]
    tables = (
        [["Machine", "Speed"], ["M1", 2], ["M2", 1]],
        [["From", "To", "Time"], ["red", "tan", 1], ["*", "*", 3]],
    )
    workbook("shop.xlsx", Jobs=jobs, **dict(zip(names, tables, strict=True)))
    (result,) = solve("shop.xlsx", "--machines", names[0], "--setups", names[1], "-o", "plan.xlsx")
    (again,) = solve("plan.xlsx", "--strict", command="evaluate")
    assert (again["jobs"], again["machines"]) == (result["jobs"], result["machines"])


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be changed here")
@pytest.mark.parametrize("due_offset", ["+01:00", ""])
@pytest.mark.parametrize("zone", ["UTC0", "JST-9"])
def test_offsets_mean_the_same_on_any_computer(solve, monkeypatch, request, zone, due_offset):
    request.addfinalizer(lambda: (monkeypatch.undo(), time.tzset()))
    monkeypatch.setenv("TZ", zone)
    time.tzset()
    jobs = [["Job", "p (h)", "Due"], *([name, 2, f"2027-03-01T11:00{due_offset}"] for name in "AB")]
    lines = [["Machine", "Available from"], ["M1", "2027-03-01T09:00Z"]]
    workbook("shop.xlsx", Jobs=jobs, Lines=lines)
    options = ["--start", "2027-03-01T08:00", "--machines", "Lines"]
    options += ["--holidays", "2027-03-01T11:00+01:00..2027-03-01T12:00+01:00"]
    (result,) = solve("shop.xlsx", *options, "-o", "plan.xlsx")
    times = [job[name][11:16] for job in result["jobs"] for name in ("start", "finish")]
    assert times == ["10:00", "13:00", "13:00", "15:00"]
    assert solve("plan.xlsx", command="evaluate")[0]["jobs"] == result["jobs"]
    for until, count in (("2027-03-01T12:00Z", 1), ("2027-03-01T21:01+09:00", 2)):
        assert len(wttga.read("plan.xlsx", freeze_until=until).frozen[0]) == count


@pytest.mark.parametrize("separator", ",;\t")
def test_no_separator_makes_a_formula_of_text(solve, separator):
    ids = ["x;=2+3;y", "x\t@A1", 'x; "+1', "x\n-1", "=1", "a;b"]
    with open("jobs.json", "w") as file:
        json.dump([{"p": 1, "job": name, "d": 9} for name in ids], file)
    solve("jobs.json", "-o", "plan.csv")
    with open("plan.csv", newline="") as file:
        cells = [cell for row in csv.reader(file, delimiter=separator) for cell in row]
    assert [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@"))] == []
    assert sorted(wttga.read("plan.csv").ids) == sorted(ids)


def test_text_that_looks_like_markup_survives_a_workbook(solve):
    write("jobs.csv", [["job", "p", "d"], ["<r>a & b</r>", 1, 1]])
    solve("jobs.csv", "-o", "plan.xlsx")
    assert wttga.read("plan.xlsx").ids == ("<r>a & b</r>",)


def test_midnight_is_written_as_a_date_and_time_and_reads_back(solve):
    due = ["2027-03-02 00:00", "2027-03-02 06:00"]
    write("jobs.csv", [["Job", "p (h)", "Due"], ["A", 24, due[0]], ["B", 24, due[1]]])
    (result,) = solve("jobs.csv", "--start", "2027-03-01T00:00", "-o", "plan.xlsx")
    header, *rows = openpyxl.load_workbook("plan.xlsx")["Schedule"].values
    times = [row[header.index(name)] for row in rows for name in ("start", "finish")]
    assert times == [datetime(2027, 3, day) for day in (1, 2, 2, 3)]
    assert solve("plan.xlsx", "--strict", command="evaluate")[0]["jobs"] == result["jobs"]
    assert wttga.read("plan.xlsx", freeze_until="2027-03-02T00:00").frozen == (0,)
    assert wttga.read("plan.xlsx", freeze_until="2027-03-02T00:01").frozen == (0, 1)


def test_a_bad_option_is_blamed_on_whoever_gave_it(run):
    run("template", "shop.xlsx")
    for option in (["--unit", "fortnights"], ["--start", "soon"], ["--columns", "size=p"]):
        assert "Settings" not in run("solve", "shop.xlsx", *option, status=2).err
    edit("shop.xlsx", "Settings", ["skip", "some"])
    assert "sheet 'Settings': --skip" in run("solve", "shop.xlsx", "--unit", "h", status=2).err


def test_a_workbooks_time_limit_is_capped_for_the_whole_run(run, monkeypatch):
    jobs = [["Job", "Line", "p", "d"], *([k, f"L{k % 30}", 1, 9] for k in range(90))]
    workbook("shop.xlsx", Jobs=jobs, Settings=[["by", "Line"], ["time-limit", 60]])
    limits, solve = [], wttga.Problem.solve
    monkeypatch.setattr(
        wttga.io.Instance, "solve", lambda one, **k: limits.append(k["time_limit"]) or solve(one)
    )
    assert "cut to 2 s for each" in run("solve", "shop.xlsx").err
    run("solve", "shop.xlsx", "--instance", "L3")
    run("solve", "shop.xlsx", "--time-limit", 70)
    assert limits == [2] * 30 + [60] + [70] * 30


def test_no_repeated_option_drops_a_value_in_silence(run, solve, tmp_path):
    write(
        "jobs.csv",
        [
            ["Job", "Tid", "Frist", "Prio"],
            ["A", 30, "2027-03-01", "hi"],
            ["B", 60, "2027-03-01", "lo"],
        ],
    )
    (tmp_path / "days.txt").write_text("2027-03-02")
    options = "--columns p=Prio --columns p=Tid --columns d=Frist --weights hi=2 --weights lo=1"
    options += " --unit h --unit p=min --holidays 2027-03-01 --holidays days.txt --seed 1 --seed 1"
    options += " --start 2020-01-01 --start 2027-03-01 -o a.csv -o b.html -o c.json"
    notes = [
        line
        for line in run("solve", "jobs.csv", *options.split()).err.splitlines()
        if "again" in line
    ]
    assert [note.split()[-4] for note in notes] == ["p=Prio", "2020-01-01"]
    result = json.loads((tmp_path / "c.json").read_text())
    assert (result["cost"], result["jobs"][-1]["finish"]) == (2.5, "2027-03-03 01:30:00")
    assert "<html" in (tmp_path / "b.html").read_text() and (tmp_path / "a.csv").exists()
    run("generate", 3, "-o", "d.csv", "-o", "e.json")
    assert wttga.read("d.csv") == wttga.read("e.json")
