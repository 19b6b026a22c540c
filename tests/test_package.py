"""The import, the public names and the packaging."""

import importlib
import inspect
import re
import runpy
import tomllib
from pathlib import Path

import pytest

import wttga
from wttga._annotations import ProblemKeywords, SearchKeywords
from wttga._driver.options import Options

from support import ROOT, run_python


def test_importing_prints_nothing_and_loads_no_other_library():
    done = run_python(
        "-c",
        "import sys, numpy; before = set(sys.modules); import wttga;"
        "new = {name.partition('.')[0] for name in set(sys.modules) - before};"
        "print(*(n for n in new - sys.stdlib_module_names if 'cython' not in n and n != 'numpy'))",
    )
    assert (done.stdout, done.stderr) == ("wttga\n", "")


def test_the_public_names_are_these_and_no_more():
    assert " ".join(name for name in dir(wttga) if name[0] != "_") == (
        "BinaryGenetic Genetic Infeasible Interrupted Machine Memetic Problem Progress Result "
        "evaluate generate io lower_bound operators plot read rules solve solve_many"
    )
    options = list(inspect.signature(wttga.solve).parameters.values())[20:]
    assert options == list(inspect.signature(wttga.Problem.solve).parameters.values())[1:]
    assert [option.default for option in options] == [
        option.default for option in inspect.signature(Options).parameters.values()
    ]


def test_the_typed_keywords_are_those_of_the_functions():
    assert set(ProblemKeywords.__annotations__) == set(inspect.signature(wttga.Problem).parameters)
    assert {*SearchKeywords.__annotations__, "workers"} == set(
        inspect.signature(Options).parameters
    )


def test_a_users_program_passes_mypy_and_its_typos_fail(tmp_path):
    """Strict mode fails on a needless ignore, so each one in the program is a mistake it found."""
    pytest.importorskip("mypy")
    program = Path(__file__).with_name("typed_program.py")
    done = run_python("-m", "mypy", "--strict", "--follow-imports=silent", program, cwd=tmp_path)
    assert done.returncode == 0, done.stdout
    runpy.run_path(str(program))


def test_pyinstallers_hook_names_every_compiled_module():
    pytest.importorskip("PyInstaller")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    module, function = project["entry-points"]["pyinstaller40"]["hook-dirs"].split(":")
    (folder,) = getattr(importlib.import_module(module), function)()
    hidden = runpy.run_path(str(Path(folder, "hook-wttga.py")))["hiddenimports"]
    package = Path(wttga.__file__).parent
    compiled = [path for path in package.rglob("*") if path.suffix in (".so", ".pyd")]
    names = {".".join(p.relative_to(package.parent).parts).partition(".abi3")[0] for p in compiled}
    assert len(names) == 2
    assert {re.sub(r"\.(cp.*|pyd)$", "", name) for name in names} | {"wttga.io"} <= set(hidden)


def test_wheels_are_built_for_each_python_with_and_without_the_gil():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["cibuildwheel"]
    wanted = {f"cp3{minor}-*" for minor in range(11, 16)} | {"cp314t-*", "cp315t-*"}
    assert wanted <= set(settings["build"])


@pytest.mark.skipif(not (ROOT / ".github").exists(), reason="the workflows are not here")
def test_the_workflows_use_actions_that_run_on_node_24():
    first = {"checkout": 5, "setup-python": 6, "upload-artifact": 6, "download-artifact": 7}
    text = "".join(path.read_text("utf-8") for path in (ROOT / ".github/workflows").iterdir())
    used = set(re.findall(r"actions/([\w-]+)@v(\d+)", text))
    assert {name for name, version in used if int(version) >= first[name]} == first.keys()
    assert len(used) == len(first)


def test_a_tiny_problem_does_not_load_the_proofs():
    code = (
        "import sys, wttga; assert wttga.generate(8).solve().optimal;"
        "print('wttga._driver.prove' in sys.modules)"
    )
    assert run_python("-c", code).stdout.strip() == "False"
