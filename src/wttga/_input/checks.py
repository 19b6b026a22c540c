"""Checks on single values: options and settings."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from wttga._support.cores import usable_cores

Seed: TypeAlias = "int | np.random.SeedSequence | np.random.Generator | None"

_NOT_NUMBERS = (bool, np.bool_, np.timedelta64)  # NumPy counts durations as integers.


def whole_number(name: str, value: Any, least: int, most: float = math.inf) -> int:
    is_whole = type(value) is int or (
        isinstance(value, numbers.Integral) and not isinstance(value, _NOT_NUMBERS)
    )
    if is_whole and least <= value <= most:
        return int(value)
    allowed = f"of at least {least}" if most == math.inf else f"from {least} to {most:,}"
    error = ValueError if is_whole else TypeError
    raise error(f"{name} must be a whole number {allowed}, not {value!r}")


def real_number(name: str, value: Any, least: float, most: float = math.inf) -> float:
    is_real = isinstance(value, int | float | numbers.Real) and not isinstance(value, _NOT_NUMBERS)
    if is_real and least <= value <= most:
        return as_float(value)
    allowed = f" from {least:g} to {most:g}" if most < math.inf else f" of at least {least:g}"
    error = ValueError if is_real else TypeError
    raise error(f"{name} must be a number{allowed if least > -math.inf else ''}, not {value!r}")


def as_float(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def one_of(name: str, value: Any, allowed: Sequence[str | None]) -> None:
    if not isinstance(value, str | None) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")


def seed_number(seed: Any) -> int:
    """Reduce any kind of seed to the 64-bit integer that repeats the run."""
    if type(seed) is int and 0 <= seed < 2**64:
        return seed
    if seed is None:
        return int.from_bytes(os.urandom(8)) >> 1
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    if not isinstance(seed, np.random.SeedSequence):
        number = whole_number("seed (unless a SeedSequence, a Generator or None)", seed, 0)
        if number < 2**64:
            return number
        seed = np.random.SeedSequence(number)
    return int(seed.generate_state(1, np.uint64)[0])


def worker_count(workers: Any) -> int:
    if type(workers) is int and workers == 1:
        return 1
    if isinstance(workers, numbers.Integral) and workers == -1:
        return usable_cores()
    return whole_number("workers (unless -1, for all cores)", workers, 1, 1024)
