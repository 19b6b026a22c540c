"""The command line, from arguments to output."""

import csv
import io
import json
import os
import shlex
import signal
import subprocess
import sys

import pytest

import wttga
from wttga.cli import main

from support import ROOT, SHARED, order_book, run_python

SAMPLES = ROOT / "tests" / "samples"
PLAIN = SAMPLES / "plain.csv"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


def expectations(folder):
    with (folder / "expected.tsv").open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [row | {"folder": folder} for row in rows]


CASES = [
    case for path in sorted(SAMPLES.rglob("expected.tsv")) for case in expectations(path.parent)
]


@pytest.fixture
def check_case(capsys):
    def check(case):
        """One of the outcomes holds. Return the doubts."""
        status = main(["solve", case["file"], *shlex.split(case["options"]), "--format", "json"])
        out, err = capsys.readouterr()
        results = list(map(json.loads, out.splitlines()))
        doubts = " ".join(doubt for result in results for doubt in result["doubts"])
        outcomes = {" ".join(f"{result['cost']:g}" for result in results), "doubt" * bool(doubts)}
        if status:
            assert (status, out, err.count("\n"), case["file"] in err) == (2, "", 1, True)
        assert ({"error"} if status else outcomes) & {*case["cost"].split("|")}, (case, out, err)
        assert case.get("says", "") in (doubts or err)
        return doubts

    return check


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_sample_gives_its_known_cost(case, check_case, monkeypatch):
    monkeypatch.chdir(case["folder"])
    check_case(case)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_samples_written_plan_reads_back_the_same(case, capsys, solve, monkeypatch, tmp_path):
    pytest.importorskip("xlsxwriter")
    pytest.importorskip("python_calamine")
    monkeypatch.chdir(case["folder"])
    monkeypatch.setattr(
        "sys.frozen", True, raising=False
    )  # This saves a process for each workbook.
    plan = str(tmp_path / "plan.xlsx")
    status = main(
        ["solve", case["file"], *shlex.split(case["options"]), "--format", "json", "-o", plan]
    )
    results = list(map(json.loads, capsys.readouterr().out.splitlines()))
    if status:
        assert "error" in case["cost"]
        return
    for first, again in zip(results, solve(plan, command="evaluate"), strict=True):
        assert again["cost"] == pytest.approx(first["cost"], rel=1e-12)
        assert (again["sequence"], again.get("machines")) == (
            first["sequence"],
            first.get("machines"),
        )


@pytest.mark.parametrize(
    "folder",
    [f"{kind}-files" for kind in ("job", "misread", "shop", "doubtful", "machine", "wrong")],
)
def test_the_sample_workbooks_give_their_known_costs(folder, check_case, monkeypatch):
    pytest.importorskip("python_calamine")
    if not (SHARED / folder).exists():
        pytest.skip(f"the sample workbooks are not in {SHARED}; set WTTGA_SHARED")
    monkeypatch.chdir(SHARED / folder)
    cases = [
        case
        for case in expectations(SHARED / folder)
        if case["file"].endswith(("xls", "xlsx", "ods"))
    ]
    assert cases
    for case in cases:
        check_case(case)


def test_doubts_are_rare_among_files_that_are_read_rightly(check_case, monkeypatch):
    doubts = []
    for case in [*expectations(SAMPLES), *expectations(SAMPLES / "shop")]:
        monkeypatch.chdir(case["folder"])
        doubts += [bool(check_case(case))] * (case["cost"] != "error")
    assert 8 * sum(doubts) <= len(doubts)


def test_doubts_stand_last_and_in_the_workbook_and_strict_refuses(run, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    path, plan = SAMPLES / "priority.csv", tmp_path / "plan.xlsx"
    out = run("solve", path, "-o", plan).out
    assert out.splitlines()[-1].startswith("doubt: column 'priority' is not used")
    assert "proved optimal" not in out
    assert "column 'priority'" in openpyxl.load_workbook(plan)["Doubts"]["A1"].value
    assert run("solve", path, "--format", "csv").err.splitlines()[-1].startswith("wttga: doubt:")
    assert "column 'priority'" in run("solve", path, "--strict", status=2).err
    assert "(proved optimal)" in run("solve", plan, "--strict", "--columns", "w=").out


@pytest.mark.parametrize("kind", ["csv", "json", "xlsx"])
@pytest.mark.parametrize(
    "case", [c for c in CASES if "error" not in c["cost"]], ids=lambda c: c["file"]
)
def test_what_is_written_reads_again_in_the_solved_order(case, kind, solve, tmp_path, monkeypatch):
    monkeypatch.chdir(case["folder"])
    if kind == "xlsx":
        pytest.importorskip("xlsxwriter")
    options, first, second = shlex.split(case["options"]), *(tmp_path / f"{k}.{kind}" for k in "ab")
    solved = solve(case["folder"] / case["file"], *options, "-o", first)
    options = options[: options.index("--encoding")] if "--encoding" in options else options
    again = solve(first, *options, "-o", second, command="evaluate")
    for one, other in zip(solved, again, strict=True):
        assert (one["cost"], one["sequence"]) == (other["cost"], other["sequence"])
        assert list(one["jobs"][0]) == list(other["jobs"][0])
    assert sorted(tmp_path.iterdir()) == [first, second]


def test_the_table_shows_each_job_and_the_totals(run, monkeypatch):
    table = b"job,p,w,d\nA,4,1,4\nB,2,5,3\nC,3,2,6\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(table)))
    assert run("solve", "-").out.splitlines() == [
        "job  start  finish  due  tardiness  cost",
        "B        0       2    3          0     0",
        "C        2       5    6          0     0",
        "A        5       9    4          5     5",
        "",
        "total cost: 5 (proved optimal)",
        "late jobs: 1 of 3",
        "saving against the file's order (21): 16, 76.2%",
        "saving against EDD (8): 3, 37.5%",
    ]


def test_a_job_resumes_after_a_break_and_real_dates_are_shown(solve, tmp_path):
    (path := tmp_path / "jobs.csv").write_text("job,hours,due\nA,2,2027-01-08\nB,9,2027-01-11")
    (result,) = solve(path, "--start", "2027-01-08T14:00", "--calendar", "mon-fri 08:00-16:00")
    assert [(job["start"], job["finish"], job["tardiness"]) for job in result["jobs"]] == [
        ("2027-01-08 14:00:00", "2027-01-08 16:00:00", 0),
        ("2027-01-11 08:00:00", "2027-01-12 09:00:00", 1),
    ]


def test_other_columns_are_kept(run):
    rows = list(
        csv.DictReader(
            run("solve", SAMPLES / "extra-columns.csv", "--format", "csv").out.splitlines()
        )
    )
    first = next(row for row in rows if row["id"] == "008")
    assert (first["start"], first["colour"], rows[0]["scheduled start"]) == ("10", "#A0B1C2", "0")


def test_generate_evaluate_and_the_options_of_solve(run, solve, tmp_path, monkeypatch):
    path, problem = tmp_path / "jobs.csv", wttga.generate(60, tardiness_factor=0.4, seed=2)
    run("generate", 60, "--tardiness-factor", 0.4, "--seed", 2, "-o", path)
    assert wttga.read(path) == problem
    assert wttga.read(io.StringIO(run("generate", 5, "--format", "json").out)) == wttga.generate(5)
    assert solve(path, command="evaluate")[0]["cost"] == problem.evaluate(range(60))
    options = "--method", "genetic", "--max-generations", 3, "--seed", 4, "--initial", "file"
    expected = problem.solve(method="genetic", max_generations=3, seed=4, initial=range(60))
    assert solve(path, *options)[0]["sequence"] == [str(job + 1) for job in expected.sequence]
    assert [one["optimal"] for one in solve(path, PLAIN, "--prove")] == [True, True]
    assert len(run("solve", path).out.splitlines()) == 66
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "... 20 more jobs" in run("solve", path).out


def test_ids_never_become_formulas_or_escape_sequences(run, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    (path := tmp_path / "jobs.csv").write_text(
        "job,p,d,=x\n=1+1,1,1,@a\n\x1b[2J,1,2,-1\n007,1,3,+b"
    )
    for form in ("table", "csv", "json"):
        assert "\x1b" not in "".join(run("solve", path, "--format", form))
    lines = run("solve", path, "--format", "csv", "-o", tmp_path / "out.xlsx").out.splitlines()
    assert [line.split(",")[:4:3] for line in lines] == [
        ["job", "'=x"],
        ["'=1+1", "'@a"],
        ["\\x1b[2J", "-1"],
        ["007", "'+b"],
    ]
    cells = next(openpyxl.load_workbook(tmp_path / "out.xlsx").active.columns)
    assert [(cell.value, cell.data_type) for cell in cells[1::2]] == [("=1+1", "s"), ("007", "s")]


@pytest.mark.parametrize(("kind", "mark"), [("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF")])
def test_a_plot_is_written(run, tmp_path, kind, mark):
    pytest.importorskip("matplotlib")
    run("solve", SAMPLES / "formula-ids.csv", "--plot", tmp_path / f"chart.{kind}")
    assert mark in (tmp_path / f"chart.{kind}").read_bytes()[:400]


def test_a_bad_path_is_reported_before_the_search_and_nothing_is_damaged(
    run, tmp_path, monkeypatch
):
    (path := tmp_path / "jobs.csv").write_bytes(PLAIN.read_bytes())
    (tmp_path / "folder.csv").mkdir()
    monkeypatch.setattr(wttga.Problem, "solve", None)
    for option, target, message in (
        ("-o", tmp_path / "folder.csv" / ".." / "jobs.csv", "is an input"),
        ("-o", tmp_path / "missing" / "out.csv", "cannot be written"),
        ("-o", tmp_path / "folder.csv", "is a folder"),
        ("-o", tmp_path / "out.doc", "must end in"),
        ("--plot", tmp_path / "out.csv", "must end in"),
    ):
        assert message in run("solve", path, option, target, status=2).err
    assert path.read_bytes() == PLAIN.read_bytes()
    assert len(list(tmp_path.iterdir())) == 2


def test_a_failed_write_leaves_the_old_file(run, tmp_path, monkeypatch):
    def fail_when_there_is_data(descriptor):
        if os.fstat(descriptor).st_size:
            raise OSError(28, "No space left on device")

    (path := tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", fail_when_there_is_data)
    assert "No space" in run("solve", PLAIN, "-o", path, status=2).err
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize(
    "arguments",
    [[], ["solve", "missing.csv"], ["solve", ROOT], ["generate", "-1"]]
    + [
        ["solve", PLAIN, *pair]
        for pair in (["--time-limit", "-1"], ["--initial", "A"], ["--seed", "x"])
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments):
    done = run_python("-m", "wttga", *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)


def test_a_missing_extra_is_named(run, tmp_path, monkeypatch):
    for module, option, name, extra in (
        ("matplotlib", "--plot", "a.png", "[plot]"),
        ("xlsxwriter", "-o", "a.xlsx", "[spreadsheets]"),
    ):
        monkeypatch.setitem(sys.modules, module, None)
        assert extra in run("solve", PLAIN, option, tmp_path / name, status=2).err


def start(*arguments):
    command = [sys.executable, "-m", "wttga", *map(str, arguments)]
    return subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@posix_only
def test_a_closed_pipe_is_quiet():
    with start("generate", 100_000) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 0)


@posix_only
def test_ctrl_c_gives_the_best_so_far_and_status_130(run, tmp_path):
    pytest.importorskip("tqdm")
    run("generate", 200, "-o", path := tmp_path / "jobs.csv")
    with start(
        "solve", path, "--time-limit", 100, "--progress", "-o", tmp_path / "out.csv"
    ) as process:
        shown = b""
        while b"cost" not in shown and process.poll() is None:
            shown += os.read(process.stderr.fileno(), 100)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    cost = wttga.read(tmp_path / "out.csv").evaluate(range(200))
    assert (process.returncode, f"total cost: {cost}" in out.decode()) == (130, True)


SHOP = SAMPLES / "shop"


def test_a_table_with_constraints_shows_setups_waiting_and_a_broken_file_order(run, tmp_path):
    (path := tmp_path / "jobs.csv").write_text(
        "job,p,d,release,setup,after\nA,4,9,0,1,B\nB,2,3,5,2,"
    )
    assert run("solve", path).out.splitlines() == [
        "job  setup  wait  start  finish  due  tardiness  cost",
        "B        2     3      5       7    3          4     4",
        "A        1     0      8      12    9          3     3",
        "",
        "total cost: 7 (proved optimal)",
        "late jobs: 2 of 2",
        "setup time: 3",
        "waiting time: 3",
        "the file's order breaks precedence: it puts 'A' before its predecessor 'B'",
        "saving against EDD (7): 0, 0.0%",
    ]
    facts = json.loads(run("solve", path, "--format", "json").out)
    assert (facts["file_order_cost"], facts["setup_time"], facts["waiting_time"]) == (None, 3, 3)
    for arguments in (["evaluate"], ["solve", "--initial", "A,B"]):
        assert "'A' before its predecessor 'B'" in run(*arguments, path, status=2).err


def test_a_plan_keeps_its_price_without_its_table_of_setups(solve, tmp_path):
    options = "--setups", SHOP / "changes-list.csv", "--current", "black"
    solve(SHOP / "colours.csv", *options, "-o", plan := tmp_path / "plan.csv")
    assert solve(plan, command="evaluate")[0]["cost"] == 370


def test_a_written_workbook_keeps_its_sheet_of_setups(solve, tmp_path):
    pytest.importorskip("xlsxwriter")
    workbook = pytest.importorskip("openpyxl").Workbook()
    for title, name in (("Orders", "colours.csv"), ("Changes", "changes-matrix.csv")):
        sheet = workbook.create_sheet(title)
        for row in csv.reader((SHOP / name).read_text().splitlines()):
            sheet.append(row)
    workbook.save(source := tmp_path / "orders.xlsx")
    assert (
        solve(source, "--setups", "changes", "-o", plan := tmp_path / "plan.xlsx")[0]["cost"] == 255
    )
    assert solve(plan, "--setups", "changes", "--current", "black")[0]["cost"] == 370


def test_machines_share_one_table_one_chart_and_a_total(run, solve, tmp_path):
    pytest.importorskip("matplotlib")
    plan, chart = tmp_path / "plan.csv", tmp_path / "plan.svg"
    out = run(
        "solve", SHOP / "machine-name.csv", "--by", "work_center_id", "-o", plan, "--plot", chart
    ).out
    assert out.endswith("total cost of all 2 machines: 14\nlate jobs: 2 of 6\n")
    assert [one["cost"] for one in solve(plan, command="evaluate")] == [14, 0]
    assert all(title in chart.read_text() for title in ("T1: cost 14", "T2: cost 0"))


def test_the_file_of_setups_is_never_written_over(run, tmp_path):
    (path := tmp_path / "changes.csv").write_bytes((SHOP / "changes-list.csv").read_bytes())
    assert (
        "is an input"
        in run("solve", SHOP / "colours.csv", "--setups", path, "-o", path, status=2).err
    )


@pytest.mark.parametrize(("n", "says"), [(150, "(proved optimal)"), (300, "could still be saved")])
def test_the_command_proves_more_than_the_bare_call_or_gives_the_gap(run, tmp_path, n, says):
    run("generate", n, "-o", tmp_path / "jobs.csv")
    assert says in run("solve", tmp_path / "jobs.csv").out
    assert not wttga.generate(n).solve().optimal


def test_the_command_says_when_more_time_would_help(run, tmp_path, monkeypatch):
    book, hasty = order_book(500, 12, seed=0, room=0.8), wttga.Memetic(effort=0.05)
    rows = zip(*(book[name] for name in ("p", "w", "d", "family")), strict=True)
    path = tmp_path / "book.csv"
    path.write_text(
        "p,w,d,family,setup\n" + "".join(f"{p},{w},{d},F{k},30\n" for p, w, d, k in rows)
    )
    monkeypatch.setattr(wttga, "Memetic", lambda **_: hasty)
    assert "more time would help: try --time-limit " in run("solve", path).out


def test_a_forbidden_change_is_named_by_its_ids(tmp_path, capsys):
    jobs, changes = tmp_path / "jobs.csv", tmp_path / "changes.csv"
    jobs.write_text("job,colour,p,d\nA,black,2,2\nB,white,3,5\n")
    changes.write_text("from,to,time\nblack,white,forbidden\nwhite,black,1\n")
    assert main(["evaluate", str(jobs), "--setups", str(changes)]) == 2
    assert "puts 'B' right after 'A', which the setups forbid" in capsys.readouterr().err
    assert main(["solve", str(jobs), "--setups", str(changes)]) == 0
    printed = capsys.readouterr().out
    assert "total cost: 4 (proved optimal)" in printed
    assert "EDD makes a forbidden change: it puts 'B' right after 'A'" in printed


@pytest.mark.parametrize("gap", ["1%", "0.01", " 0,9 %"])
def test_a_gap_is_a_percentage_or_a_share(tmp_path, capsys, gap):
    problem = wttga.generate(600)
    rows = "".join(
        f"{p},{w},{d}\n" for p, w, d in zip(problem.p, problem.w, problem.d, strict=True)
    )
    (tmp_path / "jobs.csv").write_text("p,w,d\n" + rows)
    assert main(["solve", str(tmp_path / "jobs.csv"), "--gap", gap, "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["stop_reason"], found["gap"] <= 0.01) == ("gap", True)


@pytest.mark.parametrize("gap", ["1", "100%", "nan", "%", "soon"])
def test_a_gap_that_is_no_share_is_refused(capsys, gap):
    with pytest.raises(SystemExit):
        main(["solve", "jobs.csv", "--gap", gap])
    assert "write it as 1% or 0.01" in capsys.readouterr().err
