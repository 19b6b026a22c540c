"""Working time: from moments to seconds worked, and back.

A moment is a count of seconds on the wall clock since a Monday midnight in the year 1.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from wttga.io._errors import ReadError, quoted
from wttga.io._time_units import SECONDS

DAY, WEEK = SECONDS["d"], SECONDS["w"]
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_HOURS = r"(\d\d?)(?::([0-5]\d))?"
_TOKEN = re.compile(rf"([a-z]+)(?: ?- ?([a-z]+))?|{_HOURS} ?- ?{_HOURS}|([^\s,;])")
_LAST_MOMENT = date.max.toordinal() * DAY - 1

Floats = NDArray[np.float64]


def to_moment(when: datetime) -> float:
    return (when - datetime.min).total_seconds()


def from_moment(moment: float) -> datetime:
    return datetime.min + timedelta(seconds=min(max(round(moment), 0), _LAST_MOMENT))


class Calendar:
    # These are the holidays' lengths. Pickles of versions 1 and 2 have whole days.
    _lengths: Floats | int = DAY

    def __init__(
        self,
        shifts: str | None,
        holidays: Iterable[tuple[float, float]] = (),
        usual_shifts: str | None = None,
    ) -> None:
        """With no `shifts`, it works round the clock. A holiday lasts from a moment to another.

        Hours that name no days have those of `usual_shifts`.
        """
        working = _working_minutes(shifts, usual_shifts)
        self._by_minute = np.concatenate([[0.0], 60.0 * working.cumsum()])
        week = float(self._by_minute[-1])
        # Shifts that run past midnight count for the day on which they start.
        starts = np.flatnonzero(working & ~np.roll(working, 1)) * 60 // DAY
        touched = int(working.reshape(7, -1).any(axis=1).sum())
        is_short = not working.reshape(7, -1).all(axis=1).any()
        days = len(set(starts.tolist())) if is_short else touched
        self.unit_seconds = {**SECONDS, "d": week / days, "w": week}
        # One day in the year 1 keeps the arrays from being empty.
        begins, ends = np.array(sorted([(-DAY, 0.0), *holidays])).T
        ends = np.maximum.accumulate(ends)
        self._holidays = np.maximum(begins, [-DAY, *ends[:-1]])  # No two holidays then overlap.
        self._lengths = ends - self._holidays
        lost = self._by_week(ends) - self._by_week(self._holidays)
        self._lost_before = lost.cumsum() - lost

    def worked(self, moments: Floats) -> Floats:
        """Working seconds from a fixed moment long ago up to each moment."""
        latest = np.searchsorted(self._holidays, moments, "right") - 1
        begin, end = self._holidays[latest], (self._holidays + self._lengths)[latest]
        lost = self._by_week(np.minimum(moments, end)) - self._by_week(begin)
        return np.asarray(self._by_week(moments) - self._lost_before[latest] - lost)

    def moments(self, worked: Floats, resuming: bool) -> Floats:
        """Return when so much has been worked, to the second: before a break, or if `resuming`
        after.
        """
        goal = np.rint(worked) + resuming
        early, late = np.zeros_like(goal), np.full_like(goal, _LAST_MOMENT)
        for _ in range(_LAST_MOMENT.bit_length()):
            middle = (early + late) // 2
            reached = self.worked(middle) >= goal
            early, late = np.where(reached, early, middle), np.where(reached, middle, late)
        return np.asarray(late - resuming)

    def hours_off(self, first: float, last: float) -> Floats:
        """Return a row for each break between two moments: when it begins, and when it ends."""
        working = np.diff(self._by_minute) > 0
        changes = 60.0 * np.flatnonzero(working != np.roll(working, 1))
        weeks = WEEK * np.arange(first // WEEK, last // WEEK + 1)
        edges = [
            (weeks[:, None] + changes).ravel(),
            self._holidays,
            self._holidays + self._lengths,
            [first, last],
        ]
        borders = np.unique(np.concatenate(edges).clip(first, last))
        is_off = np.concatenate([[False], np.diff(self.worked(borders)) < 1e-3, [False]])
        return borders[np.flatnonzero(np.diff(is_off))].reshape(-1, 2)

    def _by_week(self, moments: Floats) -> Floats:
        weeks, rest = np.divmod(moments, WEEK)
        minute = (rest // 60).astype(int)
        rate = (self._by_minute[minute + 1] - self._by_minute[minute]) / 60
        return np.asarray(
            weeks * self._by_minute[-1] + self._by_minute[minute] + rate * (rest % 60)
        )


def _working_minutes(text: str | None, usual: str | None) -> NDArray[np.bool_]:
    """Return a flag for each minute of the week."""
    usual_days = [day for days, _ in _parse_shifts(usual) for day in days or range(7)]
    working = np.zeros(WEEK // 60, bool)
    for weekdays, shifts in _parse_shifts(text):
        for day in weekdays or usual_days:
            for begin, end in shifts or [(0, 1440)]:
                working[np.arange(1440 * day + begin, 1440 * day + end) % len(working)] = True
    return working


def _parse_shifts(text: str | None) -> list[tuple[list[int], list[tuple[int, int]]]]:
    """Return groups of weekdays with their shifts, in minutes. An empty list means all."""
    if text is None:
        return [([], [])]
    problem = ReadError(
        f"{quoted(text)} is not understood; write it as "
        "'mon-fri 08:00-12:00,12:30-16:00; sat 08:00-12:00'"
    )
    groups: list[tuple[list[int], list[tuple[int, int]]]] = []
    for first, last, *clock, stray in _TOKEN.findall(text.lower().replace("–", "-")):
        if stray:
            raise problem
        if not groups or (first and groups[-1][1]):
            groups.append(([], []))
        if first:
            days = [
                [k for k, day in enumerate(_WEEKDAYS) if day.startswith(w)]
                for w in (first, last or first)
            ]
            if any(len(found) != 1 for found in days):
                raise problem
            (begin,), (end,) = days
            groups[-1][0].extend(range(begin, begin + (end - begin) % 7 + 1))
        else:
            begin, end = (60 * int(clock[k]) + int(clock[k + 1] or 0) for k in (0, 2))
            if max(begin, end) > 1440 or begin == end:
                raise problem
            groups[-1][1].append((begin, end if end > begin else end + 1440))
    if not groups:
        raise problem
    return groups
