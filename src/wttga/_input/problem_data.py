"""The part of a `Problem` that only holds jobs, and the package's one way in to them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from numpy.typing import NDArray

from wttga._input.jobs import Jobs


class ProblemData:
    __slots__ = ("_jobs",)
    _jobs: Jobs

    @property
    def p(self) -> NDArray[Any]:
        """Processing times, as a read-only int64 or float64 array."""
        return self._jobs.p

    @property
    def w(self) -> NDArray[Any]:
        """Weights, likewise."""
        return self._jobs.w

    @property
    def d(self) -> NDArray[Any]:
        """Due dates, likewise. Among integers, an infinite one is ``2**63 - 1``."""
        return self._jobs.d

    @property
    def start(self) -> int | float:
        """When the machine is free."""
        return self._jobs.start

    def __len__(self) -> int:
        return len(self._jobs.p)

    def __eq__(self, other: object) -> bool:
        return self._jobs == other._jobs if isinstance(other, ProblemData) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._jobs)


def jobs_of(problem: ProblemData) -> Jobs:
    """A function, so that it is no part of the public class."""
    return problem._jobs  # noqa: SLF001


def with_shop(make: Callable[..., Any], problem: ProblemData) -> Callable[..., Any]:
    """What a pickle calls: `make`, with the keywords of the problem's shop if it has one."""
    shop = jobs_of(problem).shop
    return make if shop is None else partial(make, **shop.keywords())
