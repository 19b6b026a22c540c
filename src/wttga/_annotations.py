"""Types that several public signatures share."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from wttga._input.checks import Seed
from wttga._machine import Machine
from wttga._methods import Method
from wttga._result import Progress, Result

Machines: TypeAlias = "int | Iterable[Machine | str] | None"
Deadlines: TypeAlias = "ArrayLike | Sequence[float | None] | None"
Initial: TypeAlias = "ArrayLike | Result | Sequence[Result | ArrayLike] | None"
OneSequence: TypeAlias = "Sequence[int] | np.ndarray[tuple[int], np.dtype[np.integer[Any]]]"
SequenceBatch: TypeAlias = (
    "Sequence[Sequence[int]] | np.ndarray[tuple[int, int], np.dtype[np.integer[Any]]]"
)


class ConstraintKeywords(TypedDict, total=False):
    start: float
    release: ArrayLike | None
    setup: Any
    family: Any
    first_setup: ArrayLike | None
    current_family: Hashable
    precedence: Any
    machines: Machines
    eligible: Any
    frozen: Any
    breaks: Any
    resumable: bool | ArrayLike | None
    deadline: Deadlines
    late_penalty: ArrayLike | None
    setup_weight: float | None
    machine_cost: ArrayLike | None
    earliness_weight: ArrayLike | None


class ProblemKeywords(ConstraintKeywords, total=False):
    p: ArrayLike
    w: ArrayLike | None
    d: ArrayLike


class SearchKeywords(TypedDict, total=False):
    method: str | Method
    time_limit: float | None
    max_generations: int | None
    target: float | None
    initial: Initial
    seed: Seed
    callback: Callable[[Progress], object] | None
    progress: bool
    prove: bool
    memory_limit: float
    gap: float | None
