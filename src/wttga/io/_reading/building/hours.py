"""From calendars, overtime and downtime to each machine's breaks."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wttga._core import LIMITS
from wttga._input.breaks import merged
from wttga.io._calendar import WEEK, Calendar, Floats, to_moment
from wttga.io._cells import as_text
from wttga.io._errors import Findings, ReadError, listed, quoted
from wttga.io._instance import Clock
from wttga.io._reading.building.constraints import Arguments
from wttga.io._reading.grid import Column
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.side_tables.periods import Periods
from wttga.io._reading.tables.column_types import names_in, word_of
from wttga.io._reading.values.scale import TimeScale
from wttga.io._words import label_key

_SPARE_WEEKS = 52  # These leave room for a what-if with more work.
_MOST_WEEKS = 20_000
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d(:\d\d)?")
_NONE = np.zeros((0, 2))


class Period(NamedTuple):
    machines: frozenset[str]  # It is empty for all.
    begin: float
    end: float


class Hours:
    """The plant's hours, on the plan's clock."""

    def __init__(
        self, sides: SideTables, names: Sequence[str], scale: TimeScale, notes: Findings
    ) -> None:
        self.scale, table = scale, sides.machines
        keys = {label_key(name): name for name in names if name}
        if table and table.is_counted:
            keys |= {str(number): name for number, name in enumerate(names, 1)}
        self.downtime, self.overtime = (
            [one for own in tables for one in _periods(own, option, keys, scale, notes)]
            for option, tables in (("downtime", sides.all_downtime), ("overtime", sides.overtime))
        )
        self.calendars = _own_calendars(table, scale) if table else {}
        self.usual = Calendar(scale.settings.shifts, scale.hours_off())

    def breaks(
        self, names: Sequence[str], own: Arguments, first: float, now: float
    ) -> list[Floats | None]:
        """Return each machine's breaks from `first` on, as far as any plan could reach.

        A calendar ends with a break that never does, so that no plan can run past it unseen.
        """
        clock, may_pause = self.scale.clock, np.all(own.get("resumable", True))
        has_shifts = clock is not None and (self.scale.is_elapsed or not may_pause)
        most = LIMITS["breaks"] // len(names) - len(self.downtime) - len(self.overtime) - 2
        found: list[Floats | None] = []
        known: dict[Calendar, Floats] = {}
        for name in names:
            calendar, off = self.calendars.get(name, self.usual), _NONE
            if (
                clock
                and has_shifts
                and (calendar is not self.usual or self.scale.settings.has_calendar)
            ):
                if calendar not in known:
                    known[calendar] = self._hours_off(calendar, clock, own, first, now)[:most]
                    known[calendar][-1:, 1] = math.inf
                off = _without(known[calendar], _of_machine(self.overtime, name))
            pairs = np.concatenate([off, _of_machine(self.downtime, name)])
            found.append(pairs if len(pairs) else None)
        return found

    def _hours_off(
        self, calendar: Calendar, clock: Clock, own: Arguments, first: float, now: float
    ) -> Floats:
        known = [now, *own.get("release", ()), *(one.start or 0 for one in own.get("machines", ()))]
        if "earliness_weight" in own:  # A job may wait for its due date.
            dates = zip(own["d"], own["earliness_weight"], strict=True)
            known += [due for due, weight in dates if weight and due < math.inf]
        known += [one.end for one in self.downtime + self.overtime if one.end < math.inf]
        begin, latest = map(to_moment, clock.dates([first, min(max(known), 1e9)]))
        latest = max([latest, *(end for _, end in self.scale.hours_off())])
        # A job that may not pause waits a week at most for a gap that it fits.
        waits = len(own["p"]) - np.count_nonzero(
            np.resize(own.get("resumable", True), len(own["p"]))
        )
        weeks = 2 * _most_work(own) * clock.unit_seconds / calendar.unit_seconds["w"]
        last = min(latest + WEEK * (weeks + waits + _SPARE_WEEKS), begin + WEEK * _MOST_WEEKS)
        last = WEEK * math.ceil(last / WEEK)
        moments = np.concatenate([calendar.hours_off(begin, last), [[last, last + WEEK]]])
        pairs = np.reshape(clock.times(moments.ravel().tolist()), (-1, 2))
        if self.scale.is_elapsed:
            return pairs
        # A clock of working time skips the hours off, so they last only a few roundings.
        stops = np.unique(pairs[pairs[:, 0] > 0, 0])
        lengths = 4 * np.spacing(stops)
        return np.stack([stops + lengths.cumsum() - lengths, stops + lengths.cumsum()], axis=1)


def _own_calendars(table: MachineTable, scale: TimeScale) -> dict[str, Calendar]:
    """Machines with the same hours share one calendar."""
    if (hours := table.hours) is None:
        return {}
    texts = {k: as_text(cell) for k, cell in enumerate(hours.cells) if word_of(cell)}
    known: dict[str, Calendar] = {}
    for k, text in texts.items():
        try:
            known[text] = known.get(text) or Calendar(
                text, scale.hours_off(), scale.settings.shifts
            )
        except ReadError as error:
            raise hours.error(k, error).within("the table of machines") from None
    return {table.names[k]: known[text] for k, text in texts.items()}


def _most_work(own: Arguments) -> float:
    """Return the time that all jobs would take on the slowest machine, each with a setup."""

    def longest(times: Any) -> Any:
        times = np.array([*times.values()] if isinstance(times, Mapping) else times, float, ndmin=1)
        return np.where(np.isfinite(times), times, 0).max(axis=-1, initial=0)

    machines = own.get("machines", ())
    setups = [own.get("setup") or 0, *(one.setup or 0 for one in machines)]
    work = longest(np.reshape(own["p"], (len(own["p"]), -1))).sum()
    slowest = min((one.speed for one in machines), default=1)
    return float(work / slowest + len(own["p"]) * max(map(longest, setups)))


def _of_machine(periods: list[Period], name: str) -> Floats:
    own = [(one.begin, one.end) for one in periods if not one.machines or name in one.machines]
    return np.array(own, float).reshape(-1, 2)


def _without(breaks: Floats, overtime: Floats) -> Floats:
    """The gaps between the breaks are joined with the overtime, and their own gaps are left."""
    if not len(overtime) or not len(breaks):
        return breaks
    first = min(breaks[0, 0], overtime.min()) - 1
    gaps = np.concatenate([[first], breaks.ravel()[:-1]]).reshape(-1, 2)
    work = merged([gaps, overtime], first)
    assert work is not None
    return np.concatenate([work.pairs.ravel()[1:], [math.inf]]).reshape(-1, 2)


def _periods(
    table: Periods, option: str, keys: dict[str, str], scale: TimeScale, notes: Findings
) -> list[Period]:
    try:
        return _checked_periods(table, option, keys, scale, notes)
    except ReadError as error:
        raise error.within(f"the {option}") from None


def _checked_periods(
    table: Periods, option: str, keys: dict[str, str], scale: TimeScale, notes: Findings
) -> list[Period]:
    def spans(scale: TimeScale, notes: Findings) -> list[tuple[float, float]]:
        begins = _moments(table.begins, len(table), table.begins_after_day, scale, notes)
        ends = _moments(table.ends, len(table), True, scale, notes)
        return [
            (-math.inf if begin is None else begin, math.inf if end is None else end)
            for begin, end in zip(begins, ends, strict=True)
        ]

    # On a clock of working time, a period within a night would not show that it runs backwards.
    clock = scale.clock and replace(scale.clock, calendar=Calendar(None))
    for k, (begin, end) in enumerate(spans(replace(scale, clock=clock), [])):
        if end < begin:
            raise table.times[-1].error(k, "the period ends before it begins; correct it")
        if option == "overtime" and end - begin == math.inf:
            empty = table.times[end == math.inf]
            raise empty.error(k, "the cell is empty; give the overtime a beginning and an end")
    machines = [_machines(table.machines, k, keys, scale) for k in range(len(table))]
    periods = zip(machines, spans(scale, notes), strict=True)
    return [Period(own, max(begin, -(2.0**52)), end) for own, (begin, end) in periods]


def _moments(
    column: Column | None, count: int, ends_day: bool, scale: TimeScale, notes: Findings
) -> Sequence[float | None]:
    if column is None:
        return [None] * count
    for k, cell in enumerate(column.cells if scale.clock else ()):
        if _TIME_OF_DAY.fullmatch(as_text(cell)):
            raise column.error(k, "this is only a time of day; write its date too")
    return scale.moments_in(column, notes, ends_day)


def _machines(
    column: Column | None, row: int, keys: dict[str, str], scale: TimeScale
) -> frozenset[str]:
    """With --where, the plan is for the machine that it names, and any other is passed over."""
    if column is None or (text := as_text(column.cells[row])).casefold() in ("", "*", "all"):
        return frozenset()
    column.refuse_errors()
    if not keys and (kept := {*map(label_key, scale.settings.where.values())}):
        is_meant = kept & {*map(label_key, names_in(text, lambda one: label_key(one) in kept))}
        return frozenset(() if is_meant else [text])
    names = names_in(text, lambda name: label_key(name) in keys)
    for name in [name for name in names if label_key(name) not in keys]:
        known = listed(dict.fromkeys(keys.values()), 8)
        cure = f"correct it to one of {known}" if keys else "empty the cell, or give --machines"
        raise column.error(row, f"{quoted(name)} is none of the machines; {cure}")
    return frozenset(keys[label_key(name)] for name in names)
