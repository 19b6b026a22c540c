"""What is not used is judged by its values, and stands beside the result."""

import csv
import io
import random

import pytest

from wttga.cli import main

from support import read_text

JOBS = "job,p,d,family\nA,5,6,white\nB,3,4,red\nC,4,9,white\nD,2,12,red\n"


def beside(name, cells):
    pairs = zip(JOBS.splitlines(), [name, *cells], strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in pairs)


@pytest.mark.parametrize("name", ["Leased from", "Available capacity", "Warranty start"])
def test_one_fitting_word_does_not_make_a_heading(name):
    instance = read_text(JOBS, machines=io.StringIO(f"Machine,{name}\nSaw,3\nMill,5\n"))
    assert [machine.start for machine in instance.machines] == [None, None]
    assert [repr(name) in doubt for doubt in instance.doubts] == [True]


@pytest.mark.parametrize("name", ["Aloitus", "착수", "zzz_9"])
def test_a_column_that_could_change_the_plan_is_doubted_in_any_language(name):
    (doubt,) = read_text(beside(name, [1, 2, 4, 9])).doubts
    assert f"--ignore {name}" in doubt
    assert read_text(beside(name, [1, 2, 4, 9]), ignore=name).doubts == ()
    assert read_text(beside(name, [81234, 91234, 71231, 61239])).doubts == ()


def test_a_mistyped_family_is_doubted_though_a_star_covers_it():
    setups = {("*", "*"): 1, ("red", "white"): 2}
    assert read_text(JOBS, setups=setups).doubts == ()
    (doubt,) = read_text(JOBS.replace("9,white", "9,white."), setups=setups).doubts
    assert "'white.' is taken to differ from 'white'" in doubt


@pytest.mark.parametrize("recase", [str.upper, str.title, str])
def test_a_plan_is_known_after_its_columns_are_recased_and_reordered(recase, tmp_path, capsys):
    (tmp_path / "jobs.csv").write_text(JOBS)
    assert main(["solve", str(tmp_path / "jobs.csv"), "--machines", "2", "--format", "csv"]) == 0
    plan = capsys.readouterr().out
    columns = [*zip(*csv.reader(plan.splitlines()), strict=True)]
    columns = [(recase(name), *cells) for name, *cells in columns]
    random.Random(1).shuffle(columns)
    spoiled = "".join(",".join(row) + "\n" for row in zip(*columns, strict=True))
    first, again = (read_text(text, machines=2, freeze_until=1) for text in (plan, spoiled))
    assert (again.ids, again.frozen, again.doubts) == (first.ids, first.frozen, ())
    assert sum(map(len, again.frozen)) == 2


def test_a_change_of_summer_time_in_the_plan_is_doubted():
    text = "job,hours,due\nA,9,2027-03-28T06:00+02:00\nB,2,2027-03-28T01:00+01:00\n"
    options = {"start": "2027-03-27T22:00+01:00", "calendar": "mon-sun 00:00-23:00"}
    assert ["clocks change" in doubt for doubt in read_text(text, **options).doubts] == [True]
    assert read_text(text, start=options["start"]).d.tolist() == [7, 3]


def test_what_was_not_used_stands_beside_every_result(tmp_path, capsys):
    pytest.importorskip("xlsxwriter")
    openpyxl = pytest.importorskip("openpyxl")
    jobs, page, book = (str(tmp_path / name) for name in ("jobs.csv", "plan.html", "plan.xlsx"))
    (tmp_path / "jobs.csv").write_text(beside("Customer", ["Acme", "Bolt", "Acme", "Cole"]))
    assert main(["solve", jobs, "-o", page, "-o", book]) == 0
    assert "not used: column 'family', column 'Customer'" in capsys.readouterr().out
    assert "not used: column" in (tmp_path / "plan.html").read_text("utf-8")
    assert "column 'Customer'" in str([*openpyxl.load_workbook(book)["Not used"].values])
