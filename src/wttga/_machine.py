"""One of several machines, as users describe it."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Hashable, Mapping
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any

import numpy as np

_TABLES = "setup", "breaks"


@dataclass(frozen=True, eq=False, repr=False)
class Machine:
    """A machine that jobs may be given to.

    Parameters
    ----------
    name : str or int, optional
        By which `eligible` and `frozen` may refer to it, besides its position.
    speed : number
        A job takes its processing time divided by this. Setups are not divided.
    start, current_family, setup : optional
        As in `Problem`, whose own hold where these are not given.
    breaks : iterable of pairs, optional
        Times ``(begin, end)`` in which it does no work, besides those of the problem.

    Examples
    --------
    >>> machines = [wttga.Machine("old"), wttga.Machine("new", speed=2, start=1)]
    >>> wttga.solve([4, 2, 6], [1, 5, 2], [4, 3, 5], machines=machines).machine
    array([0, 1, 1])
    """

    name: str | int | None = None
    _: KW_ONLY
    speed: float = 1
    start: float | None = None
    current_family: Hashable = None
    setup: Any = None
    breaks: Any = None

    def __post_init__(self) -> None:
        if isinstance(self.name, bool) or not isinstance(self.name, str | numbers.Integral | None):
            raise TypeError(f"a machine's name is {self.name!r}; give a text or a whole number")
        is_number = isinstance(self.speed, numbers.Real) and not isinstance(self.speed, bool)
        if not (is_number and math.ulp(0) <= self.speed <= sys.float_info.max):
            which = "a machine" if self.name is None else f"machine {self.name!r}"
            raise (ValueError if is_number else TypeError)(
                f"the speed of {which} is {self.speed!r}; give a finite number above 0"
            )

    def __getstate__(self) -> dict[str, Any]:
        setup = dict(self.setup) if isinstance(self.setup, Mapping) else self.setup
        return {**vars(self), "setup": setup, "breaks": self.breaks}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Machine):
            return NotImplemented
        own, theirs = self.__getstate__(), other.__getstate__()
        tables = [np.array_equal(own.pop(name), theirs.pop(name)) for name in _TABLES]
        return all(tables) and own == theirs

    def __hash__(self) -> int:
        return hash((self.name, self.speed, self.start))

    def __repr__(self) -> str:
        shown = [] if self.name is None else [repr(self.name)]
        for field in fields(self)[1:]:
            value = getattr(self, field.name)
            if value is not None and (field.name != "speed" or value != 1):
                shown.append(f"{field.name}={'...' if field.name in _TABLES else repr(value)}")
        return f"Machine({', '.join(shown)})"
