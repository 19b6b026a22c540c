"""A planner's morning: hours, hard dates and fees from files."""

import csv
import json
import shlex

import pytest

from wttga.cli import main

from support import SHARED

FOLDER = SHARED / "morning-files"


def test_the_morning_files_give_their_known_costs(capsys, monkeypatch, tmp_path):
    if not FOLDER.exists():
        pytest.skip(f"the morning's files are not in {SHARED}; set WTTGA_SHARED")
    pytest.importorskip("xlsxwriter")
    pytest.importorskip("python_calamine")
    monkeypatch.chdir(FOLDER)
    monkeypatch.setattr(
        "sys.frozen", True, raising=False
    )  # This saves a process for each workbook.
    with open("expected.tsv", encoding="utf-8", newline="") as file:
        cases = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    for case in cases:
        plan = str(tmp_path / "plan.xlsx")
        options = [*shlex.split(case["options"]), "--format", "json", "--strict", "-o", plan]
        status = main(["solve", case["file"], *options])
        out, err = capsys.readouterr()
        assert case["says"] in err and bool(status) == (case["cost"] == "error"), (case, err)
        if not status:
            first = json.loads(out)
            assert first["cost"] == float(case["cost"]), case
            assert main(["evaluate", plan, "--format", "json", "--strict"]) == 0, (
                capsys.readouterr()
            )
            again = json.loads(capsys.readouterr().out)
            assert "move-cost" in case["options"] or again["jobs"] == first["jobs"], case
