"""The part of a `Problem` that only holds jobs, and the package's one way in to them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any, TypeAlias, TypeVar, cast

from numpy.typing import NDArray

from wttga._input.eligibility import Eligibility
from wttga._input.jobs import Jobs
from wttga._machine import Machine

_Problem = TypeVar("_Problem", bound="ProblemData")
_Setup: TypeAlias = "float | NDArray[Any] | Mapping[tuple[Hashable, Hashable], float] | None"


class ProblemData:
    __slots__ = ("_jobs",)
    _jobs: Jobs

    @property
    def p(self) -> NDArray[Any]:
        """Processing times, as a read-only int64 or float64 array; by machine if given so."""
        return (self._jobs.stated or (self._jobs.p,))[0]

    @property
    def w(self) -> NDArray[Any]:
        """The weights, as a read-only array."""
        return self._jobs.w

    @property
    def d(self) -> NDArray[Any]:
        """Due dates, likewise. Among integers, an infinite one is ``2**63 - 1``."""
        return self._jobs.d

    @property
    def start(self) -> int | float:
        """When the machine is free."""
        return self._jobs.start if self._jobs.stated is None else self._jobs.stated[1]

    # Each constraint is read-only, None where it was not given, and can be passed back in.

    @property
    def release(self) -> NDArray[Any] | None:
        """A release date for each job."""
        return cast("NDArray[Any] | None", self._jobs.given.release)

    @property
    def setup(self) -> _Setup:
        """One time, an array by job or from and to, or a mapping by pairs of families."""
        return cast("_Setup", self._jobs.given.setup)

    @property
    def family(self) -> tuple[Hashable, ...] | None:
        """Each job's label."""
        return cast("tuple[Hashable, ...] | None", self._jobs.given.family)

    @property
    def first_setup(self) -> NDArray[Any] | None:
        """Each job's setup if it goes first."""
        return cast("NDArray[Any] | None", self._jobs.given.first_setup)

    @property
    def current_family(self) -> Hashable:
        """What the machine is set up for at the start."""
        return self._jobs.given.current_family

    @property
    def precedence(self) -> NDArray[Any] | None:
        """The distinct pairs (before, after), a row each."""
        return cast("NDArray[Any] | None", self._jobs.given.precedence)

    @property
    def machines(self) -> int | tuple[Machine, ...] | None:
        """The count, or the machines."""
        return cast("int | tuple[Machine, ...] | None", self._jobs.given.machines)

    @property
    def eligible(self) -> tuple[tuple[int, ...] | None, ...] | None:
        """For each job, its machines' positions, or None for any."""
        eligible = cast("Eligibility | None", self._jobs.given.eligible)
        return None if eligible is None else eligible.positions

    @property
    def frozen(self) -> tuple[Any, ...] | None:
        """The jobs that come first; with `machines`, a tuple of them for each."""
        return cast("tuple[Any, ...] | None", self._jobs.given.frozen)

    @property
    def breaks(self) -> NDArray[Any] | None:
        """The pairs (begin, end) that hold for every machine, a row each."""
        return cast("NDArray[Any] | None", self._jobs.given.breaks)

    @property
    def resumable(self) -> bool | NDArray[Any]:
        """Whether jobs may pause over a break: one flag, or one for each. It is never None."""
        return cast("bool | NDArray[Any]", self._jobs.given.resumable)

    @property
    def deadline(self) -> NDArray[Any] | None:
        """A deadline for each job, which is infinite where it has none."""
        return cast("NDArray[Any] | None", self._jobs.given.deadline)

    @property
    def late_penalty(self) -> NDArray[Any] | None:
        """Each job's cost for being late at all."""
        return cast("NDArray[Any] | None", self._jobs.given.late_penalty)

    @property
    def setup_weight(self) -> int | float | None:
        """The cost of each unit of setup time."""
        return cast("int | float | None", self._jobs.given.setup_weight)

    @property
    def machine_cost(self) -> NDArray[Any] | None:
        """Each job's cost on each machine, a row each."""
        return cast("NDArray[Any] | None", self._jobs.given.machine_cost)

    @property
    def earliness_weight(self) -> NDArray[Any] | None:
        """Each job's cost for a unit of time that it ends before its due date."""
        return cast("NDArray[Any] | None", self._jobs.given.earliness_weight)

    def __len__(self) -> int:
        return len(self._jobs.arrays)

    def __eq__(self, other: object) -> bool:
        return self._jobs == other._jobs if isinstance(other, ProblemData) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._jobs)


def jobs_of(problem: ProblemData) -> Jobs:
    """This is a function, so that it is no part of the public class."""
    return problem._jobs  # noqa: SLF001


def holding(kind: type[_Problem], jobs: Jobs) -> _Problem:
    """Return a problem of this class that holds these jobs."""
    problem = kind.__new__(kind)
    problem._jobs = jobs  # noqa: SLF001
    return problem


def with_constraints(make: Callable[..., Any], problem: ProblemData) -> Callable[..., Any]:
    """Return what a pickle calls: `make`, with the keywords of any constraints."""
    keywords = jobs_of(problem).given._replace(eligible=problem.eligible).keywords()
    return partial(make, **keywords) if keywords else make


def machine_names(problem: ProblemData) -> list[str]:
    """Return the machines' names as people see them."""
    machines = problem.machines
    if not isinstance(machines, tuple):
        machines = (Machine(),) * jobs_of(problem).machine_count
    return [f"machine {k}" if one.name is None else str(one.name) for k, one in enumerate(machines)]
