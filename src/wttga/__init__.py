"""Order jobs, on one machine or several, for the least total weighted tardiness.

>>> import wttga
>>> wttga.solve(p=[4, 2, 3], w=[1, 5, 2], d=[4, 3, 6]).cost
5
"""

import importlib as _importlib
import typing as _typing

from wttga._api import evaluate, generate, lower_bound, solve
from wttga._machine import Machine
from wttga._many import solve_many
from wttga._methods import BinaryGenetic, Genetic, Memetic
from wttga._problem import Problem
from wttga._result import Infeasible, Interrupted, Progress, Result

if _typing.TYPE_CHECKING:
    from wttga import io as io
    from wttga import operators, rules
    from wttga import plot as plot
    from wttga.io import read
else:  # A type checker that saw this function would accept any misspelt name.

    def __getattr__(name: str) -> object:
        # These are loaded on first use, to keep `import wttga` quick.
        if name in ("io", "operators", "plot", "rules"):
            return _importlib.import_module(f"wttga.{name}")
        if name == "read":
            return _importlib.import_module("wttga.io").read
        raise AttributeError(f"module 'wttga' has no attribute {name!r}")


__version__ = "0.1.0"
__all__ = [
    "BinaryGenetic",
    "Genetic",
    "Infeasible",
    "Interrupted",
    "Machine",
    "Memetic",
    "Problem",
    "Progress",
    "Result",
    "evaluate",
    "generate",
    "lower_bound",
    "operators",
    "read",
    "rules",
    "solve",
    "solve_many",
]


def __dir__() -> list[str]:
    return [*__all__, "io", "plot", "__version__"]
