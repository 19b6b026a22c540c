"""The import and the public names."""

import inspect

import wttga
from wttga._driver.options import Options

from support import run_python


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
        "BinaryGenetic Genetic Interrupted Memetic Problem Progress Result evaluate generate io "
        "lower_bound operators plot read rules solve solve_many"
    )
    options = list(inspect.signature(wttga.solve).parameters.values())[10:]
    assert options == list(inspect.signature(wttga.Problem.solve).parameters.values())[1:]
    assert [option.default for option in options] == [
        option.default for option in inspect.signature(Options).parameters.values()
    ]
