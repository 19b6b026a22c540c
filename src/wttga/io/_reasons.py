"""Find why each late job is late, by timing it in earlier places of the same plan."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._input.problem_data import jobs_of
from wttga._input.solutions import timetable
from wttga.io._instance import Instance
from wttga.io._plan import Plan
from wttga.io._replanning import moved
from wttga.io._rounding_noise import clean_tardiness

_MOST_STEPS = 30_000_000  # So many jobs are timed in all, which takes about a second.
_STEPS_OF_A_TRIAL = 3000  # A trial costs this much besides its jobs.
TOO_LONG, RELEASE, BREAK, FULL, GAVE_WAY, FOLLOWS = (
    "even_if_first", "release", "break", "machines_full", "gave_way", "predecessors",
)  # fmt: skip


class Reason(NamedTuple):
    kind: str
    times: tuple[float, ...] = ()  # These are the release, the break, or when a machine has room.
    jobs: tuple[int, ...] = ()
    machine: int = 0


def reasons_for(instance: Instance, plan: Plan, late: list[int]) -> dict[int, Reason]:
    """In a large plan, only the first of the `late` jobs get one."""
    trials, found = _Trials(instance, plan), {}
    for job in late:
        if trials.count * (len(instance) + _STEPS_OF_A_TRIAL) > _MOST_STEPS:
            break
        found[job] = trials.reason(job)
    return found


class _Trials:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan, self.jobs, self.count = instance, plan, jobs_of(instance), 0
        self.machines = self.jobs.machines
        ordered, counts = plan.by_machine, np.bincount(plan.machine, minlength=len(self.machines))
        self.sequences = np.split(ordered, counts.cumsum()[:-1])
        self.times = timetable(self.jobs, plan.sequence, plan.machine)

    def reason(self, job: int) -> Reason:
        firsts = {k: self._first_place(job, k) for k in self._machines_of(job)}
        in_time = [k for k, place in firsts.items() if not self._end_at(job, k, place)[1]]
        if not in_time:
            return self._why_in_no_place(job, firsts)
        k = in_time[0]
        others = self._others(job, k)
        places = range(firsts[k] + 1, len(others) + 1)
        last = firsts[k] + bisect_left(places, True, key=lambda at: self._end_at(job, k, at)[1])
        passed = others[last:]
        ahead = passed[self.times.start[passed] < self.times.completion[job]]
        rooms = [self._end_of_urgent_work(job, machine) for machine in firsts]
        if None not in rooms:
            return Reason(FULL, (min(room for room in rooms if room is not None),))
        return Reason(GAVE_WAY, jobs=tuple((ahead if len(ahead) else passed).tolist()), machine=k)

    def _machines_of(self, job: int) -> list[int]:
        """Its own comes first."""
        own = int(self.plan.machine[job])
        if job in self.machines.frozen[own]:
            return [own]
        allowed = np.flatnonzero(self.machines.allowed[self.machines.group[job]]).tolist()
        return sorted(allowed, key=lambda k: k != own)

    def _others(self, job: int, machine: int) -> NDArray[np.int64]:
        sequence = self.sequences[machine]
        return np.asarray(sequence[sequence != job])

    def _predecessors(self, job: int) -> list[int]:
        pairs = self.jobs.side.precedence
        return [] if pairs is None else pairs[pairs[:, 1] == job, 0].tolist()

    def _first_place(self, job: int, machine: int) -> int:
        """Return the first place that its predecessors and the frozen jobs leave it."""
        frozen, others = self.machines.frozen[machine], self._others(job, machine)
        first = frozen.index(job) if job in frozen else len(frozen)
        places = np.flatnonzero(np.isin(others, self._predecessors(job)))
        return max(first, int(places.max(initial=-1)) + 1)

    def _end_at(self, job: int, machine: int, place: int) -> tuple[float, bool]:
        """Also return whether that is late. A forbidden change is made with no setup."""
        self.count += 1
        before = int(self._others(job, machine)[place - 1]) if place else -1
        plan = moved(self.plan, job, before, machine)
        times = timetable(self.jobs, plan.sequence, plan.machine)
        ends = times.completion
        if times.setup[job] == np.inf:
            ends[job] = self._ready(job, machine, place) + self._time(job, machine)
        return float(ends[job]), bool(clean_tardiness(self.instance, ends)[job] > 0)

    def _time(self, job: int, machine: int) -> float:
        times = self.machines.times[job]
        return float(times[machine] if times.ndim else times) / self.machines.speeds[machine]

    def _release(self, job: int) -> float:
        release = self.jobs.side.release
        return -np.inf if release is None else float(release[job])

    def _free(self, job: int, machine: int, place: int) -> float:
        if not place:
            return float(self.machines.starts[machine])
        return float(self.times.completion[self._others(job, machine)[place - 1]])

    def _ready(self, job: int, machine: int, place: int) -> float:
        return max(self._free(job, machine, place), self._release(job))

    def _why_in_no_place(self, job: int, firsts: dict[int, int]) -> Reason:
        """Each obstacle is added in turn, and the first that makes the job late is the reason."""
        due, starts, release = self.jobs.d[job], self.machines.starts, self._release(job)

        def is_late(begins: dict[int, float]) -> bool:
            return all(begin + self._time(job, k) > due for k, begin in begins.items())

        if is_late({k: starts[k] for k in firsts}):
            return Reason(TOO_LONG)
        if is_late({k: max(starts[k], release) for k in firsts}):
            return Reason(RELEASE, (release,))
        for k, place in firsts.items():
            ready, end = self._ready(job, k, place), self._end_at(job, k, place)[0]
            if (breaks := self.machines.breaks[k]) is not None and ready + self._time(
                job, k
            ) <= due:
                pairs = breaks.with_closing()
                pairs = pairs[(pairs[:, 1] > ready) & (pairs[:, 0] < end)]
                if len(pairs):
                    return Reason(BREAK, tuple(pairs[np.diff(pairs).argmax()].tolist()), machine=k)
        if predecessors := self._predecessors(job):
            return Reason(FOLLOWS, jobs=tuple(predecessors))
        if any(firsts.values()):
            return Reason(FULL, (min(self._free(job, k, place) for k, place in firsts.items()),))
        return Reason(TOO_LONG)

    def _end_of_urgent_work(self, job: int, machine: int) -> float | None:
        """Return when the machine's first jobs end that are frozen, or due no later than this one.

        Return None unless they leave it no gap, and too little time afterwards.
        """
        others, worked = self._others(job, machine), self.machines.working_time
        first = self._first_place(job, machine)
        place = first + int(
            np.append(self.jobs.d[others[first:]] > self.jobs.d[job], True).argmax()
        )
        urgent, where = others[:place], np.full(place, machine)
        frees = np.array([self.machines.starts[machine], *self.times.completion[urgent]])
        gaps = worked(self.times.start[urgent], where) - worked(frees[:-1], where)
        has_gap = (gaps - self.times.setup[urgent] >= self._time(job, machine)).any()
        return None if has_gap or not self._end_at(job, machine, place)[1] else float(frees[-1])
