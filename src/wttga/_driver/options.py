"""The options of a solve, checked once."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from wttga._core import are_identical
from wttga._driver.thresholds import QUICK_PROOF, UNLIMITED
from wttga._input.checks import Seed, real_number, seed_number, whole_number, worker_count
from wttga._methods import Memetic, Method, check_method, compiled_settings, name_of

MEMORY_LIMIT = 2_000_000_000
_MOST_GENES = 500_000_000  # So many genes take 4 GB, as parents and children.


class Options:
    def __init__(
        self,
        method: str | Method = "memetic",
        time_limit: float | None = None,
        max_generations: int | None = None,
        target: float | None = None,
        initial: Any = None,
        seed: Seed = 0,
        workers: int = 1,
        callback: Callable[[Any], object] | None = None,
        progress: bool = False,
        prove: bool = False,
        memory_limit: float = MEMORY_LIMIT,
        gap: float | None = None,
    ) -> None:
        self.method = check_method(method)
        self.method_name = name_of(self.method)
        self.time_limit, self.max_generations, self.target = math.inf, UNLIMITED, -math.inf
        if time_limit is not None:
            self.time_limit = real_number("time_limit, in seconds,", time_limit, 0)
        if max_generations is not None:
            self.max_generations = min(
                whole_number("max_generations", max_generations, 0), UNLIMITED
            )
        if target is not None:
            # An infinite target asks for any allowed order.
            self.target = min(real_number("target", target, -math.inf), 1e308)
        self.gap = 0.0 if gap is None else _share(gap)
        self.initial = initial  # It is checked against each problem.
        self.seed = seed_number(seed)
        self.workers = worker_count(workers)
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be a function of one argument, not {callback!r}")
        self.callback = callback
        self.progress = _flag("progress", progress)
        self.prove = _flag("prove", prove)
        self.memory_limit = float(MEMORY_LIMIT)
        if memory_limit is not MEMORY_LIMIT:
            self.memory_limit = real_number("memory_limit, in bytes,", memory_limit, 0)

        # A proof needs the time that the search leaves over.
        self.uses_budget = max_generations is not None or (time_limit is not None and not prove)
        # With a target or a count of generations, the caller has said what is worth the time.
        self.seeks_bound = max_generations is None and target is None
        self.proof_work = 0  # A run that stops by itself may try a proof with this much work.
        if self.seeks_bound and not self.uses_budget and isinstance(self.method, Memetic):
            self.proof_work = int(self.method.effort * self.method.proof_effort * QUICK_PROOF)
        self.seeks_proof = self.prove or self.proof_work >= QUICK_PROOF
        can_end = self.uses_budget or time_limit is not None or callback is not None
        if not isinstance(self.method, Memetic) and self.method.patience is None and not can_end:
            raise ValueError(
                "with patience=None the run might never end; give time_limit or max_generations"
            )

        self.is_unwatched = callback is None and not self.progress and self.workers == 1
        self.is_unwatched &= isinstance(self.method, Memetic)
        self.may_end_at_once = self.is_unwatched and initial is None
        self._settings: tuple[int, dict[str, Any]] = -1, {}

    def for_relaxation(self, seconds: float) -> Options:
        """Return the options of a run that ends by its own rule, or else after this time."""
        method = self.method if isinstance(self.method, Memetic) else "memetic"
        options = Options(method, seed=self.seed, prove=self.prove, memory_limit=self.memory_limit)
        options.time_limit = max(seconds, 0)
        return options

    def for_part(self, seconds: float, effort: float) -> Options:
        """Return these options for one of the problem's independent parts, with less effort."""
        assert isinstance(self.method, Memetic)
        return Options(
            replace(self.method, effort=self.method.effort * effort),
            time_limit=max(seconds, 0) if seconds < math.inf else None,
            seed=self.seed, workers=self.workers, prove=self.prove, memory_limit=self.memory_limit,
            gap=self.gap,
        )  # fmt: skip

    def settings(self, n: int) -> dict[str, Any]:
        """Return the method's settings as the compiled code takes them.

        They must not be changed.
        """
        size, settings = self._settings
        if size == n:
            return settings
        settings = compiled_settings(self.method, n)
        if self.uses_budget:
            settings["effort"] = 0  # This switches the default method's own rule off.
        settings["seeks_proof"], settings["memory_limit"] = self.seeks_proof, self.memory_limit
        if settings["population_size"] * n * self.workers > _MOST_GENES:
            raise ValueError(
                f"population_size × jobs × workers is above the limit of {_MOST_GENES:,}; "
                "choose a smaller population_size"
            )
        self._settings = n, settings
        return settings


def _share(gap: Any) -> float:
    if (share := real_number("gap", gap, 0)) >= 1:
        raise ValueError(f"gap is {gap!r}; give a share below 1, such as 0.01 for 1%")
    return share


def _flag(name: str, value: Any) -> bool:
    if value is False or isinstance(value, bool | int | np.bool_):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {value!r}")


_DEFAULTS = Options.__init__.__defaults__ or ()
_BARE = Options()


def options_of(*values: Any) -> Options:
    """Return the options for all arguments in turn. The bare call's are checked only once."""
    return _BARE if are_identical(values, _DEFAULTS) else Options(*values)
