"""The paper's three crossovers and seven mutations, run by the core's own kernels.

Sequences are permutations of 0 to n - 1. They are checked and never changed. Cuts and
fragments are half-open, like slices: ``(3, 7)`` is positions 3 to 6. Positions that are
left out are drawn from `seed`, which is fresh entropy unless given.

The three that take a problem count its setups and releases, and try only what keeps its
precedence. The others know of no problem, so they may break it.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wttga._bindings import operators as _kernels
from wttga._input.checks import Seed, seed_number, whole_number
from wttga._input.problem_data import jobs_of
from wttga._input.sequences import check_sequence, unpack
from wttga._methods import CROSSOVERS, MUTATIONS
from wttga._problem import Problem

__all__ = [
    "best_displacement",
    "best_exchange",
    "cx",
    "displacement",
    "exchange",
    "improving_inversion",
    "insertion",
    "inversion",
    "ox",
    "pmx",
]

_Sequence = NDArray[np.int64]
_Span = tuple[int, int] | None


def pmx(
    one: ArrayLike, two: ArrayLike, cuts: _Span = None, *, seed: Seed = None
) -> tuple[_Sequence, _Sequence]:
    """Partially mapped crossover, in O(n).

    Each child has the other parent's jobs between the cuts. Elsewhere it keeps its own
    parent's, mapping each job that would repeat to the one that it displaced.

    Parameters
    ----------
    one, two : array_like
        The parents.
    cuts : (int, int), optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.pmx([0, 1, 2, 3, 4], [3, 4, 0, 2, 1], (1, 3))
    (array([2, 4, 0, 3, 1]), array([3, 1, 2, 0, 4]))
    """
    return _cross("pmx", one, two, cuts, seed)


def ox(
    one: ArrayLike, two: ArrayLike, cuts: _Span = None, *, seed: Seed = None
) -> tuple[_Sequence, _Sequence]:
    """Order crossover, in O(n).

    Each child keeps its own parent's jobs between the cuts. The rest follow in the other
    parent's order, read and written from the second cut round to the first.

    Parameters
    ----------
    one, two : array_like
        The parents.
    cuts : (int, int), optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.ox([0, 1, 2, 3, 4], [3, 4, 0, 2, 1], (1, 3))
    (array([0, 1, 2, 3, 4]), array([2, 4, 0, 3, 1]))
    """
    return _cross("ox", one, two, cuts, seed)


def cx(one: ArrayLike, two: ArrayLike) -> tuple[_Sequence, _Sequence]:
    """Cycle crossover, in O(n). It draws nothing.

    Each child keeps its own parent's jobs on the cycle through the first position, and
    has the other's elsewhere. Every job so stands where it stood in a parent.

    Parameters
    ----------
    one, two : array_like
        The parents.

    Examples
    --------
    >>> wttga.operators.cx([0, 1, 2, 3, 4], [3, 4, 0, 2, 1])
    (array([0, 4, 2, 3, 1]), array([3, 1, 0, 2, 4]))
    """
    return _cross("cx", one, two, (0, 0), None)


def inversion(sequence: ArrayLike, fragment: _Span = None, *, seed: Seed = None) -> _Sequence:
    """Reverse a fragment, in O(its length).

    Parameters
    ----------
    sequence : array_like
    fragment : (int, int), optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.inversion([0, 1, 2, 3, 4], (1, 4))
    array([0, 3, 2, 1, 4])
    """
    mutant = _Mutant(sequence, seed)
    return mutant.apply("inversion", *mutant.span("fragment", fragment))


def insertion(
    sequence: ArrayLike, position: int | None = None, to: int | None = None, *, seed: Seed = None
) -> _Sequence:
    """Move the job at `position` so that it stands at `to`, in O(the distance).

    Parameters
    ----------
    sequence : array_like
    position, to : int, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.insertion([0, 1, 2, 3, 4], 1, 3)
    array([0, 2, 3, 1, 4])
    """
    return _Mutant(sequence, seed).move_job("insertion", position, to)


def displacement(
    sequence: ArrayLike, fragment: _Span = None, to: int | None = None, *, seed: Seed = None
) -> _Sequence:
    """Move a fragment so that it begins at `to`, in O(its length + the distance).

    Parameters
    ----------
    sequence : array_like
    fragment : (int, int), optional
    to : int, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.displacement([0, 1, 2, 3, 4], (0, 2), 3)
    array([2, 3, 4, 0, 1])
    """
    mutant = _Mutant(sequence, seed)
    first, stop = mutant.span("fragment", fragment)
    place = mutant.place("to", to, mutant.n - (stop - first) + 1, first)
    return mutant.apply("displacement", first, stop, place)


def exchange(
    sequence: ArrayLike, position: int | None = None, to: int | None = None, *, seed: Seed = None
) -> _Sequence:
    """Swap the jobs at `position` and `to`, in O(1).

    Parameters
    ----------
    sequence : array_like
    position, to : int, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.exchange([0, 1, 2, 3, 4], 1, 3)
    array([0, 3, 2, 1, 4])
    """
    return _Mutant(sequence, seed).move_job("exchange", position, to)


def improving_inversion(
    problem: Problem, sequence: ArrayLike, fragment: _Span = None, *, seed: Seed = None
) -> _Sequence:
    """Reverse a fragment only if that lowers the cost, in O(n).

    Parameters
    ----------
    problem : Problem
    sequence : array_like
    fragment : (int, int), optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> wttga.operators.improving_inversion(problem, [0, 1, 2], (0, 2))
    array([1, 0, 2])
    """
    mutant = _Mutant(sequence, seed, _checked(problem))
    return mutant.apply("improving_inversion", *mutant.span("fragment", fragment))


def best_exchange(
    problem: Problem, sequence: ArrayLike, position: int | None = None, *, seed: Seed = None
) -> _Sequence:
    """Swap the job at `position` with the one that lowers the total cost most, if any.

    O(n) for a bound on every swap, and O(n) for each of the few that pass it.

    Parameters
    ----------
    problem : Problem
    sequence : array_like
    position : int, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> wttga.operators.best_exchange(problem, [0, 1, 2], 0)
    array([1, 0, 2])
    """
    mutant = _Mutant(sequence, seed, _checked(problem))
    first = mutant.place("position", position, mutant.n)
    return mutant.apply("best_exchange", first, first + 1)


def best_displacement(
    problem: Problem, sequence: ArrayLike, fragment: _Span = None, *, seed: Seed = None
) -> _Sequence:
    """Move a fragment of k jobs to where it lowers the cost most, if anywhere, in O(n + k log k).

    Parameters
    ----------
    problem : Problem
    sequence : array_like
    fragment : (int, int), optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> wttga.operators.best_displacement(problem, [0, 1, 2], (0, 1))
    array([1, 2, 0])
    """
    mutant = _Mutant(sequence, seed, _checked(problem))
    return mutant.apply("best_displacement", *mutant.span("fragment", fragment))


class _Positions:
    """Checks the positions that the caller gives, and draws the others."""

    def __init__(self, n: int, seed: Seed) -> None:
        self.n = n
        self.seed = seed
        self.draws = 0

    def place(self, name: str, given: Any, count: int, avoid: int | None = None) -> int:
        if given is not None:
            return whole_number(name, given, 0, count - 1)
        if count < 2:
            return 0
        self.seed = seed_number(self.seed)
        self.draws += 1
        drawn = _kernels.draw(self.seed, self.draws, count - (avoid is not None))
        return drawn + (avoid is not None and drawn >= avoid)

    def span(self, name: str, given: Any) -> tuple[int, int]:
        if given is None:
            cut = self.place(name, None, self.n + 1)
            other = self.place(name, None, self.n + 1, cut)
            return min(cut, other), max(cut, other)
        try:
            first, stop = given
        except (TypeError, ValueError):
            raise TypeError(f"{name} must be a pair (first, stop), not {given!r}") from None
        first = whole_number(f"{name}[0]", first, 0, self.n)
        return first, whole_number(f"{name}[1]", stop, first, self.n)


class _Mutant(_Positions):
    def __init__(self, sequence: ArrayLike, seed: Seed, problem: Problem | None = None) -> None:
        self.arrays = None if problem is None else jobs_of(problem).arrays
        self.sequence = check_sequence(
            "sequence", sequence, None if problem is None else len(problem)
        )
        if problem is not None and jobs_of(problem).precedence is not None:
            jobs_of(problem).check_sequences("sequence", self.sequence)
        super().__init__(len(self.sequence), seed)

    def move_job(self, kind: str, position: int | None, to: int | None) -> _Sequence:
        first = self.place("position", position, self.n)
        return self.apply(kind, first, first + 1, self.place("to", to, self.n, first))

    def apply(self, kind: str, first: int, stop: int, to: int = 0) -> _Sequence:
        if first == stop or self.n == 0:
            return self.sequence.copy()
        code = MUTATIONS.index(kind)
        return unpack(_kernels.mutation(code, self.arrays, self.sequence, first, stop, to))


def _checked(problem: Any) -> Problem:
    if not isinstance(problem, Problem):
        raise TypeError(f"problem is a {type(problem).__name__}; pass wttga.Problem(p, w, d) first")
    return problem


def _cross(
    kind: str, one: ArrayLike, two: ArrayLike, cuts: _Span, seed: Seed
) -> tuple[_Sequence, _Sequence]:
    parent = check_sequence("one", one)
    n = len(parent)
    other = check_sequence("two", two, n)
    first, stop = _Positions(n, seed).span("cuts", cuts)
    children = unpack(_kernels.crossover(CROSSOVERS.index(kind), parent, other, first, stop))
    return children[:n], children[n:]
