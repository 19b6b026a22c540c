"""The paper's three crossovers and seven mutations, run by the core's own kernels.

Sequences are permutations of 0 to n - 1. They are checked and never changed. Cuts and
fragments are half-open, like slices: ``(3, 7)`` is positions 3 to 6. Positions that are
left out are drawn from `seed`, which is fresh entropy unless given.

Each also takes a batch: a 2-D array with a sequence a row, and returns the same shape. A
position, or a pair of them, then holds for all rows; an array gives one for each; and those
left out are drawn for each row. Arrays of int64 are the quickest way in.

The three that take a problem count its setups and releases, and try only what keeps its
precedence. The others know of no problem, so they may break it.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wttga import _core
from wttga._input.checks import Seed, seed_number
from wttga._input.jobs import Jobs
from wttga._input.positions import check_places, check_spans
from wttga._input.problem_data import jobs_of
from wttga._input.sequences import check_sequences
from wttga._input.solutions import allowed_sequences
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
_Span = ArrayLike | None
_Place = ArrayLike | None
_CHANGED = "an argument changed while it was being read; pass a copy"

_, _PMX, _OX, _CX = range(len(CROSSOVERS))
_INVERSION, _INSERTION, _DISPLACEMENT, _EXCHANGE = range(4)
_IMPROVING_INVERSION, _BEST_EXCHANGE, _BEST_DISPLACEMENT = range(4, len(MUTATIONS))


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
    cuts : (int, int) or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.pmx([0, 1, 2, 3, 4], [3, 4, 0, 2, 1], (1, 3))
    (array([2, 4, 0, 3, 1]), array([3, 1, 2, 0, 4]))
    """
    return _cross(_PMX, one, two, cuts, seed)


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
    cuts : (int, int) or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.ox([0, 1, 2, 3, 4], [3, 4, 0, 2, 1], (1, 3))
    (array([0, 1, 2, 3, 4]), array([2, 4, 0, 3, 1]))
    """
    return _cross(_OX, one, two, cuts, seed)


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
    return _cross(_CX, one, two, (0, 0), None)


def inversion(sequence: ArrayLike, fragment: _Span = None, *, seed: Seed = None) -> _Sequence:
    """Reverse a fragment, in O(its length).

    Parameters
    ----------
    sequence : array_like
    fragment : (int, int) or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.inversion([0, 1, 2, 3, 4], (1, 4))
    array([0, 3, 2, 1, 4])
    """
    return _mutate(_INVERSION, None, sequence, fragment, 0, seed)


def insertion(
    sequence: ArrayLike, position: _Place = None, to: _Place = None, *, seed: Seed = None
) -> _Sequence:
    """Move the job at `position` so that it stands at `to`, in O(the distance).

    Parameters
    ----------
    sequence : array_like
    position, to : int or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.insertion([0, 1, 2, 3, 4], 1, 3)
    array([0, 2, 3, 1, 4])
    """
    return _mutate(_INSERTION, None, sequence, position, to, seed)


def displacement(
    sequence: ArrayLike, fragment: _Span = None, to: _Place = None, *, seed: Seed = None
) -> _Sequence:
    """Move a fragment so that it begins at `to`, in O(its length + the distance).

    Parameters
    ----------
    sequence : array_like
    fragment : (int, int) or array_like, optional
    to : int or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.displacement([0, 1, 2, 3, 4], (0, 2), 3)
    array([2, 3, 4, 0, 1])
    """
    return _mutate(_DISPLACEMENT, None, sequence, fragment, to, seed)


def exchange(
    sequence: ArrayLike, position: _Place = None, to: _Place = None, *, seed: Seed = None
) -> _Sequence:
    """Swap the jobs at `position` and `to`, in O(1).

    Parameters
    ----------
    sequence : array_like
    position, to : int or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> wttga.operators.exchange([0, 1, 2, 3, 4], 1, 3)
    array([0, 3, 2, 1, 4])
    """
    return _mutate(_EXCHANGE, None, sequence, position, to, seed)


def improving_inversion(
    problem: Problem, sequence: ArrayLike, fragment: _Span = None, *, seed: Seed = None
) -> _Sequence:
    """Reverse a fragment only if that lowers the cost, in O(n).

    Parameters
    ----------
    problem : Problem
    sequence : array_like
    fragment : (int, int) or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> wttga.operators.improving_inversion(problem, [0, 1, 2], (0, 2))
    array([1, 0, 2])
    """
    return _mutate(_IMPROVING_INVERSION, _jobs(problem), sequence, fragment, 0, seed)


def best_exchange(
    problem: Problem, sequence: ArrayLike, position: _Place = None, *, seed: Seed = None
) -> _Sequence:
    """Swap the job at `position` with the one that lowers the total cost most, if any.

    O(n) for a bound on every swap, and O(n) for each of the few that pass it.

    Parameters
    ----------
    problem : Problem
    sequence : array_like
    position : int or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> wttga.operators.best_exchange(problem, [0, 1, 2], 0)
    array([1, 0, 2])
    """
    return _mutate(_BEST_EXCHANGE, _jobs(problem), sequence, position, 0, seed)


def best_displacement(
    problem: Problem, sequence: ArrayLike, fragment: _Span = None, *, seed: Seed = None
) -> _Sequence:
    """Move a fragment of k jobs to where it lowers the cost most, if anywhere, in O(n + k log k).

    Parameters
    ----------
    problem : Problem
    sequence : array_like
    fragment : (int, int) or array_like, optional
    seed : int, SeedSequence, Generator or None

    Examples
    --------
    >>> problem = wttga.Problem([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> wttga.operators.best_displacement(problem, [0, 1, 2], (0, 1))
    array([1, 2, 0])
    """
    return _mutate(_BEST_DISPLACEMENT, _jobs(problem), sequence, fragment, 0, seed)


def _jobs(problem: Any) -> Jobs:
    if not isinstance(problem, Problem):
        raise TypeError(f"problem is a {type(problem).__name__}; pass wttga.Problem(p, w, d) first")
    return jobs_of(problem)


# The compiled operators refuse all but valid arguments in plain forms. Only then does validation
# run.


def _cross(
    kind: int, one: ArrayLike, two: ArrayLike, cuts: _Span, seed: Seed
) -> tuple[_Sequence, _Sequence]:
    number = seed_number(seed) if cuts is None else 0
    children: tuple[_Sequence, _Sequence] | None = _core.crossover(kind, one, two, cuts, number)
    if children is None:
        one = check_sequences("one", one, None)
        two = check_sequences("two", two, one.shape[-1])
        if one.shape != two.shape:
            raise ValueError(
                f"one has shape {one.shape} but two has {two.shape}; give each parent a mate"
            )
        children = _core.crossover(kind, one, two, check_spans("cuts", cuts, one), number)
    if children is None:
        raise ValueError(_CHANGED)
    return children


def _mutate(
    kind: int, jobs: Jobs | None, sequence: ArrayLike, where: Any, to: _Place, seed: Seed
) -> _Sequence:
    number = seed_number(seed) if where is None or to is None else 0
    arrays = None if jobs is None else jobs.arrays
    mutant: _Sequence | None = _core.mutation(kind, arrays, sequence, where, to, number)
    if mutant is None:
        sequence, where, to = _checked(kind, jobs, sequence, where, to)
        mutant = _core.mutation(kind, arrays, sequence, where, to, number)
    if mutant is None and kind == _DISPLACEMENT and where is None:
        raise ValueError("to leaves no room for the fragment that was drawn; give both, or neither")
    if mutant is None:
        raise ValueError(_CHANGED)
    return mutant


def _checked(kind: int, jobs: Jobs | None, sequence: Any, where: Any, to: Any) -> tuple[Any, ...]:
    if jobs is None:
        sequence = check_sequences("sequence", sequence, None)
    else:
        sequence = allowed_sequences(jobs, "sequence", sequence)
    last = sequence.shape[-1] - 1
    if kind in (_INSERTION, _EXCHANGE, _BEST_EXCHANGE):
        where = check_places("position", where, sequence, last)
    else:
        where = check_spans("fragment", where, sequence)
        if kind == _DISPLACEMENT and where is not None:
            last += 1 - (where[1] - where[0] if type(where) is tuple else np.diff(where)[:, 0])
    if kind in (_INSERTION, _DISPLACEMENT, _EXCHANGE):
        to = check_places("to", to, sequence, last)
    return sequence, where, to
