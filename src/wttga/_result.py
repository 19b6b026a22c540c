"""What a solve reports: during the run, at its end, and on Ctrl-C."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wttga._driver.runner import history_from
from wttga._input.dtypes import Positions
from wttga._input.problem_data import jobs_of, machine_names
from wttga._input.solutions import (
    Timetable,
    cost_terms,
    describe_miss,
    machine_sequences,
    timetable,
)
from wttga._support.text import format_number

if TYPE_CHECKING:
    from wttga._driver.run import Conflict, Outcome
    from wttga._problem import Problem

_WIDE_GAP = 0.2  # A search that has run its course is hardly ever so far from the optimum.
_TERMS = {
    "late_penalty": "late_penalty",
    "setup": "setup_weight",
    "machine": "machine_cost",
    "earliness": "earliness_weight",
}
_MOST_NAMED = 12  # An error names so many jobs at most.
_WHY_NO_PROOF = {
    "memory_limit": "the proof reached its memory limit",
    "no_common_unit": "the numbers have no common unit, which a proof needs",
}


class _WithDict:
    """This gives access to the dict of a subclass that overrides `__dict__`."""


_OWN_DICT = vars(_WithDict)["__dict__"]


@dataclass(frozen=True, eq=False, repr=False)
class Result(_WithDict):
    """The outcome of a solve. Two results are equal when all but `runtime` is.

    Attributes
    ----------
    sequence : ndarray
        The jobs in the order to run them, as 0-based positions in the input. On several machines,
        in order of start.
    machine : ndarray
        For each job, in input order: its machine's position.
    sequences : tuple of ndarray
        Each machine's jobs, in order.
    cost : int or float
        The total weighted tardiness, plus any other costs; an int for integer input.
    costs : mapping
        Each term of the cost that the problem has: "tardiness", "late_penalty", "setup",
        "machine" and "earliness".
    setup, start, completion, tardiness : ndarray
        For each job, in input order: the setup before it, when its processing begins and ends,
        and how late it is.
    lower_bound : int or float
        No schedule costs less. With a ``target`` or ``max_generations``, and no ``prove=True``,
        it is often far below the optimum.
    gap : float
        ``(cost - lower_bound) / cost``: the most that could still be saved.
    optimal : bool
        True only when proved.
    stop_reason : str
        "optimal", "converged", "target", "gap", "time_limit", "max_generations", "callback" or
        "interrupted"; for a proof also "memory_limit", "too_large" or "no_common_unit"; from
        `Problem.schedule`, "given"; in an `Infeasible`, "infeasible".
    generations : int
    runtime : float
        In seconds.
    seed : int
        The seed that repeats this run.
    history : numpy.recarray
        Records with the fields generation, best, mean, worst and extinction.
    problem : Problem

    Examples
    --------
    >>> result = wttga.solve([4, 2, 3], [1, 5, 2], [4, 3, 6])
    >>> result.sequence, result.tardiness, result.optimal
    (array([1, 2, 0]), array([5, 0, 0]), True)
    """

    sequence: Positions
    cost: int | float
    lower_bound: int | float
    stop_reason: str
    generations: int
    runtime: float
    seed: int
    history: np.recarray[tuple[int], np.dtype[np.void]]
    problem: Problem
    _machine: NDArray[np.int64] | None = None  # Only several machines have this.
    _was_gaining: bool | None = None  # The search was still gaining when its work ran out.

    @property
    def __dict__(self) -> dict[str, Any]:  # type: ignore[override]
        """A solve leaves two fields in raw forms, as a small one would be slowed by making them."""
        state: dict[str, Any] = _OWN_DICT.__get__(self)
        if (rows := state.get("_history")) is not None:
            state.setdefault("history", history_from(rows))
            state.pop("_history", None)  # Another thread may have done so meanwhile.
        if (problem := state.get("_problem")) is not None:
            if type(problem) is tuple:
                kind, columns, start = problem
                problem = kind(*(column.array() for column in columns), start)
            state.setdefault("problem", problem)
            state.pop("_problem", None)
        return state

    @property
    def optimal(self) -> bool:
        return self.cost <= self.lower_bound and self.stop_reason != "infeasible"

    @property
    def costs(self) -> Mapping[str, int | float]:
        jobs = jobs_of(self.problem)
        names = [
            name for name, keyword in _TERMS.items() if getattr(jobs.given, keyword) is not None
        ]
        if not names:
            return {"tardiness": self.cost}
        terms = cost_terms(jobs, self.sequence, self._machine)._asdict()
        return {name: type(self.cost)(sum(terms[name].tolist())) for name in ("tardiness", *names)}

    @property
    def gap(self) -> float:
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @cached_property
    def machine(self) -> Positions:
        return _read_only(np.zeros_like(self.sequence) if self._machine is None else self._machine)

    @cached_property
    def sequences(self) -> tuple[Positions, ...]:
        count = jobs_of(self.problem).machine_count
        return tuple(map(_read_only, machine_sequences(self.sequence, self.machine, count)))

    @cached_property
    def _timetable(self) -> Timetable:
        return timetable(jobs_of(self.problem), self.sequence, self._machine)

    @property
    def setup(self) -> NDArray[Any]:
        return _read_only(self._timetable.setup)

    @property
    def start(self) -> NDArray[Any]:
        return _read_only(self._timetable.start)

    @property
    def completion(self) -> NDArray[Any]:
        return _read_only(self._timetable.completion)

    @cached_property
    def tardiness(self) -> NDArray[Any]:
        return _read_only(jobs_of(self.problem).tardiness(self.completion))

    def __repr__(self) -> str:
        return (
            f"Result(cost={self.cost!r}, optimal={self.optimal}, "
            f"stop_reason={self.stop_reason!r}, sequence={_shortened(self.sequence)})"
        )

    def __str__(self) -> str:
        # An instance that was read from a file has these.
        doubts = getattr(self.problem, "doubts", ())
        is_given = self.stop_reason == "given"
        verdict = "of the given plan" if is_given else "the best found; not proved optimal"
        verdict = proof_words(doubts) if self.optimal else verdict
        verdict = "of a plan that misses deadlines" if self.stop_reason == "infeasible" else verdict
        terms = [f"{name} {format_number(cost)}" for name, cost in self.costs.items()]
        reason = "at its allowance of work" if self._was_gaining else self.stop_reason
        lines = [
            f"cost      {format_number(self.cost)} ({verdict})",
            *[f"of which  {', '.join(terms)}"] * (len(terms) > 1),
            *self._orders(),
            f"late      {np.count_nonzero(self.tardiness)} of {len(self.sequence)} jobs",
        ]
        if not is_given:
            effort = f"{self.generations} generations and {self.runtime:.3g} s"
            lines.append(f"stopped   {reason}, after {effort}")
        if advice := advice_on_time(self, "time_limit="):
            lines.append(f"advice    {advice}")
        if obstacle := why_no_proof(self):
            lines.append(f"proof     {obstacle}")
        if room := room_to_save(self):
            lines.append(f"bound     {room}")
        return "\n".join([*lines, *(f"doubt     {doubt}" for doubt in doubts)])

    def _orders(self) -> list[str]:
        if self._machine is None:
            return [f"sequence  {_shortened(self.sequence)}"]
        names = machine_names(self.problem)
        lines = [
            f"{name:<9} {_shortened(own)}" for name, own in zip(names, self.sequences, strict=True)
        ]
        return lines if len(lines) <= 12 else [*lines[:10], f"and {len(lines) - 10} more machines"]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        theirs = other.__getstate__()
        return all(
            np.array_equal(value, theirs.get(name, ()))
            if name != "problem"
            else value == theirs[name]
            for name, value in self.__getstate__().items()
            if name != "runtime"
        )

    def __hash__(self) -> int:
        return hash((self.cost, self.sequence.tobytes()))

    def __getstate__(self) -> dict[str, Any]:
        state = {field.name: vars(self).get(field.name) for field in fields(self)}
        return {name: value for name, value in state.items() if value is not None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        _read_only(self.sequence)
        _read_only(state["history"])


# Reading these through `vars` completes them.
Result.history = property(  # type: ignore[assignment]
    lambda result: vars(result)["history"].view(np.recarray),
    lambda result, records: vars(result).update(history=records),
)
Result.problem = property(  # type: ignore[assignment]
    lambda result: vars(result)["problem"],
    lambda result, problem: vars(result).update(problem=problem),
)


@dataclass(frozen=True, eq=False)
class Progress:
    """What a callback sees.

    Attributes
    ----------
    generation : int
    best_cost : int or float
        Infinite while every order that was found makes a forbidden change or misses a deadline.
    best_sequence : ndarray
    lower_bound : int or float
    elapsed : float
        Seconds since the call began.
    best_machine : ndarray or None
        With several machines, each job's.

    Examples
    --------
    >>> result = wttga.generate(90).solve(callback=lambda progress: progress.generation >= 3)
    >>> result.stop_reason, result.generations
    ('callback', 3)
    """

    generation: int
    best_cost: int | float
    best_sequence: Positions
    lower_bound: int | float
    elapsed: float
    best_machine: NDArray[np.int64] | None = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve.

    Attributes
    ----------
    result : Result
        The best schedule so far.
    """

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


class Infeasible(ValueError):
    """No plan was found that meets every deadline.

    Attributes
    ----------
    proved : bool
        True if there is no such plan, and False if only none was found.
    jobs : tuple of int
        A small set of jobs that cannot all meet their deadlines, where one is known. Otherwise,
        those that miss them in `result`.
    result : Result
        The plan that misses them by the least time in all.

    Examples
    --------
    >>> try:
    ...     wttga.solve([4, 2, 3], None, 9, deadline=[5, 5, None])
    ... except wttga.Infeasible as error:
    ...     print(error.proved, error.jobs, error.result.completion.max())
    True (0, 1) 9
    """

    def __init__(self, message: str, result: Result, jobs: tuple[int, ...], proved: bool) -> None:
        super().__init__(message)
        self.result, self.jobs, self.proved = result, jobs, proved

    def __reduce__(self) -> tuple[Any, ...]:
        return Infeasible, (str(self), self.result, self.jobs, self.proved), vars(self)


def _infeasible(result: Result, conflict: Conflict) -> Infeasible:
    jobs = jobs_of(result.problem)
    missing = np.flatnonzero(cost_terms(jobs, result.sequence, result.machine).overrun).tolist()
    cure = "move a deadline, or add working time"
    if len(conflict.jobs) == 1:
        verdict = f"no plan meets every deadline: {_named(conflict.jobs)} cannot end in time"
    elif conflict.jobs:
        verdict = f"no plan meets every deadline: {_named(conflict.jobs)} cannot all end in time"
    elif conflict.is_proved:
        verdict = "no plan meets every deadline"
    else:
        verdict = "no plan was found that meets every deadline, though there may be one"
        cure = f"allow the search more time, {cure}"
    miss = describe_miss(jobs, result.sequence, result.machine, missing[0])
    miss += f", and the same goes for {_named(missing[1:])}" if missing[1:] else ""
    message = f"{verdict}; {cure}. In the least bad plan, which is this error's result, {miss}"
    return Infeasible(message, result, conflict.jobs or tuple(missing), conflict.is_proved)


def _named(jobs: Sequence[int]) -> str:
    names = [*map(str, jobs[:_MOST_NAMED])]
    names += [f"{len(jobs) - _MOST_NAMED} more"] * (len(jobs) > _MOST_NAMED)
    return f"jobs {', '.join(names[:-1])} and {names[-1]}" if names[1:] else f"job {names[0]}"


def proof_words(doubts: tuple[str, ...]) -> str:
    return "optimal only if the file was read rightly; see below" if doubts else "proved optimal"


def why_no_proof(result: Result) -> str | None:
    """Return what stood in the way, if a proof was asked for."""
    if result.stop_reason == "too_large":
        from wttga._driver.prove import attempt_for  # A small call need not load the proofs.

        jobs = jobs_of(result.problem)
        return attempt_for(jobs).obstacle(jobs)
    return _WHY_NO_PROOF.get(result.stop_reason)


def advice_on_time(result: Result, option: str) -> str | None:
    if not result._was_gaining:  # noqa: SLF001
        return None
    seconds = 10 * math.ceil(result.runtime / 2 + 1e-9)
    cause = "the search was still gaining, or its restarts disagreed"
    return f"{cause}, so more time would help: try {option}{seconds}"


def has_loose_bound(result: Result) -> bool:
    return result.gap > _WIDE_GAP


def room_to_save(result: Result) -> str | None:
    """The gap in words, unless it comes from the quick bound and so says little."""
    was_sought = result.stop_reason in (
        "converged",
        "gap",
        "time_limit",
        "too_large",
        *_WHY_NO_PROOF,
    )
    if not 0 < result.gap <= (1 if was_sought else 0.05):
        return None
    if has_loose_bound(result):
        return "the bound is loose here, so the gap does not tell how much could be saved"
    last_digit = 10.0 ** (math.floor(math.log10(100 * result.gap)) - 1)
    percent = math.ceil(100 * result.gap / last_digit) * last_digit  # Rounding up keeps it true.
    return f"at most {max(percent, 0.0001):.2g}% could still be saved"


def result_of(problem: Problem, outcome: Outcome) -> Result:
    """Return the result, which takes `outcome` over. Raise it if interrupted or infeasible."""
    result = Result.__new__(Result)  # A frozen dataclass is slow to set its fields one by one.
    outcome["_problem"] = problem  # type: ignore[typeddict-unknown-key]
    _OWN_DICT.__set__(result, outcome)
    if (reason := outcome["stop_reason"]) == "interrupted":
        raise Interrupted(result)
    if reason == "infeasible":
        raise _infeasible(result, outcome.pop("conflict"))
    return result


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.setflags(write=False)
    return array


def _shortened(sequence: NDArray[np.int64]) -> str:
    if len(sequence) <= 20:
        return str(sequence.tolist())
    return f"{str(sequence[:12].tolist())[:-1]}, ..., {str(sequence[-3:].tolist())[1:]}"
