"""The habits of other systems, above all Windows, imitated so that any system can test them."""

import errno
import io
import json
import os
import sys

import pytest

import wttga
from wttga.cli import main

JOBS = "job,p,w,d\nŁódź,4,1,4\nB,2,5,3\n"


@pytest.fixture
def jobs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(JOBS, "utf-8")
    return "jobs.csv"


@pytest.mark.parametrize("form", ["csv", "json"])
def test_redirected_data_is_utf8_in_any_code_page(jobs, monkeypatch, form):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252", newline="\r\n"))
    assert main(["solve", jobs, "--format", form]) == 0
    text = sys.stdout.buffer.getvalue().decode("utf-8")
    assert "Łódź" in (json.loads(text)["sequence"] if form == "json" else text)
    assert "\r\r" not in text


class ClosedPipe(io.StringIO):
    def write(self, text):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("stream", [ClosedPipe(), None])
@pytest.mark.parametrize("names", [["stdout"], ["stderr"], ["stdout", "stderr"]])
def test_a_closed_or_missing_stream_does_not_lose_the_file(jobs, monkeypatch, names, stream):
    for name in names:
        monkeypatch.setattr(sys, name, stream)
    assert main(["solve", jobs, "-o", "plan.csv"]) == 0
    assert wttga.read("plan.csv").ids == ("B", "Łódź")


def test_missing_standard_input_is_an_error(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", None)
    assert main(["solve", "-"]) == 2
    assert "no standard input" in capsys.readouterr().err


def test_progress_needs_no_standard_error(monkeypatch, hasty_clock):
    pytest.importorskip("tqdm")
    problem = wttga.generate(40)
    monkeypatch.setattr(sys, "stderr", None)
    assert problem.solve(progress=True, time_limit=9).cost > 0
    assert wttga.solve_many([problem], progress=True) == [problem.solve()]


def test_the_command_expands_wildcards(jobs, tmp_path, capsys):
    (tmp_path / "[old]").mkdir()
    for name in ("more.csv", "[old]/a.csv"):
        (tmp_path / name).write_text(JOBS, "utf-8")
    assert main(["solve", "*.csv", "[old]/?.csv", "--format", "json"]) == 0
    titles = [json.loads(line)["instance"] for line in capsys.readouterr().out.splitlines()]
    assert [os.path.basename(title) for title in titles] == ["jobs.csv", "more.csv", "a.csv"]
    assert main(["solve", "*.txt"]) == 2
    assert "*.txt" in capsys.readouterr().err
    assert main(["solve", "*.csv", "-o", "more.csv"]) == 2


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can give files away")
@pytest.mark.parametrize("may_give_away", [True, False])
def test_a_replaced_file_keeps_its_owner_and_group(jobs, tmp_path, monkeypatch, may_give_away):
    def refuse(*_):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    plan = tmp_path / "plan.csv"
    plan.write_text("old " * 1000)
    plan.chmod(0o660)
    os.chown(plan, 1234, 5678)
    if not may_give_away:
        monkeypatch.setattr(os, "chown", refuse)
    assert main(["solve", jobs, "-o", "plan.csv"]) == 0
    status = plan.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (1234, 5678, 0o660)
    assert wttga.read(plan).ids == ("B", "Łódź")
    assert sorted(os.listdir()) == ["jobs.csv", "plan.csv"]
