"""Every example in the docstrings, the README and the manual is run."""

import ast
import doctest
import importlib
import os
import re
import shlex
import shutil

import pytest

import wttga
from wttga.cli import main

from support import ROOT

PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
MODULES = [
    *(
        "",
        "._api",
        "._problem",
        "._machine",
        "._many",
        "._methods",
        "._result",
        ".operators",
        ".rules",
    ),
    *(".io._reading.read", ".io._instance"),
]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.fixture
def scratch_folder(tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    pytest.importorskip("xlsxwriter")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", [*MODULES, ".plot"])
def test_docstrings(name):
    if name == ".plot":
        pytest.importorskip("matplotlib")
    outcome = doctest.testmod(importlib.import_module(f"wttga{name}"), extraglobs={"wttga": wttga})
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@each_page
def test_python_examples(page, scratch_folder):
    assert not blocks(page, "python"), "write examples as pycon, so that they are run"
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, "", 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


@each_page
def test_command_examples(page, scratch_folder, capsys):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, shown = example.replace("\\\n", "").partition("\n")
        program, *arguments = shlex.split(command)
        assert (program, main(arguments)) == ("wttga", 0)
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(shown or "...", printed, doctest.ELLIPSIS)


@each_page
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not os.path.exists(page.parent / link)] == []


@pytest.mark.parametrize("method", [wttga.Memetic, wttga.Genetic])
def test_every_setting_has_an_entry_with_its_default(method):
    if not PAGES:
        pytest.skip("the manual is not here")
    section = (ROOT / "docs/methods.md").read_text("utf-8").split(f"## `{method.__name__}`")[1]
    rows = re.findall(r"^\| `(\w+)` \| `?([^`|]+)`? \|", section.split("\n## ")[0], re.M)
    assert {name: ast.literal_eval(value) for name, value in rows} == vars(method())
