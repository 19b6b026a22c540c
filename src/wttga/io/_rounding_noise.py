"""Costs without what binary fractions leave over: 0, and not 2.8e-16."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.problem_data import jobs_of
from wttga._problem import Problem

_NOISE = 1e-13  # Rounding noise is below this share of the times that a number was computed from.


def rounded(value: Any, scale: float = 0) -> Any:
    """27.2, not 27.200000000000003. A difference gives the size of its terms as `scale`."""
    if not isinstance(value, float) or not math.isfinite(value):
        return value
    if scale > abs(value):
        return round(value, -math.ceil(math.log10(_NOISE * scale + 1e-300)))
    return float(f"{value:.13g}")


def clean_tardiness(problem: Problem, completion: NDArray[Any]) -> NDArray[Any]:
    """Return the tardiness in input order. A job that is late by a rounding error is on time."""
    tardiness = jobs_of(problem).tardiness(completion)
    if tardiness.dtype.kind == "f":
        tardiness[tardiness <= _NOISE * np.maximum(np.abs(completion), abs(problem.start))] = 0
    return tardiness


def clean_cost(problem: Problem, completion: NDArray[Any]) -> int | float:
    tardiness = clean_tardiness(problem, completion)
    late = tardiness > 0
    costs = (problem.w[late] * tardiness[late]).tolist()
    if tardiness.dtype.kind != "f":
        return int(sum(costs))
    return float(rounded(math.fsum(costs), float(problem.w[late] @ np.abs(completion[late]))))
