"""Relax a problem to one that has only tardiness, which the Lagrangian bounds and proofs support.

Dropping deadlines, other costs and breaks makes no plan dearer. Nor does measuring all times on a
clock that stands still while every machine does, which mostly gives a tighter bound.
"""

from __future__ import annotations

import sys
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from wttga._input.breaks import Breaks, merged, shared_by_all
from wttga._input.columns import TooLargeError
from wttga._input.dtypes import LATEST
from wttga._input.features import (
    CALENDARS,
    FORBIDDEN_ARCS,
    OTHER_COSTS,
    PARALLEL,
    PRECEDENCE,
    RELEASES,
    SETUPS,
    WAITS,
)
from wttga._input.jobs import Jobs
from wttga._input.side_constraints import SideConstraints

_SUPPORTED = (
    RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | CALENDARS | OTHER_COSTS | WAITS
)


def relaxations(jobs: Jobs) -> list[Jobs]:
    """Working time hides the breaks within a wait, so a problem with waits is relaxed both ways."""
    if not jobs.has_only(_SUPPORTED):
        return []
    common, found = _common_breaks(jobs), []
    has_waits = jobs.features & RELEASES or len({*jobs.machines.starts}) > 1
    for breaks in [common] if common is None or not has_waits else [common, None]:
        with suppress(TooLargeError):  # Its costs may be integers where the problem's are floats.
            found.append(_relaxed(jobs, breaks))
    return found


def whole_bound(jobs: Jobs, relaxed_bound: int | float) -> int | float:
    """Add the least that the dropped costs come to."""
    fixed = jobs.arrays.least_fixed_cost
    if jobs.is_integer and type(relaxed_bound) is int and fixed < jobs.arrays.exact_below:
        return relaxed_bound + int(fixed)
    rounding = 4 * (len(jobs) + 2) * sys.float_info.epsilon if fixed else 0
    return (relaxed_bound + fixed) * (1 - rounding)


def _common_breaks(jobs: Jobs) -> Breaks | None:
    if not all(jobs.machines.breaks):
        return None
    calendars = [one.with_closing() for one in jobs.machines.distinct_breaks]
    return merged([shared_by_all(calendars)], jobs.start)


def _relaxed(jobs: Jobs, breaks: Breaks | None) -> Jobs:
    machines, due, release = jobs.machines, jobs.d, jobs.side.release
    starts: Any = machines.starts
    if breaks is not None:
        starts = breaks.working_time(np.array(starts)).tolist()
        release = None if release is None else breaks.working_time(release)
        due = np.where(due < LATEST, breaks.working_time(due), due)
        if not (jobs.is_integer and jobs.arrays.is_exact):
            sizes = abs(jobs.start) + jobs.reach()
            due = due + 8 * (len(jobs) + len(breaks.pairs) + 2) * sys.float_info.epsilon * sizes
    machines = replace(machines, starts=tuple(starts), breaks=(None,) * len(machines), costs=None)
    side = SideConstraints(release, jobs.side.precedence)
    return Jobs(jobs.p, jobs.w, due, machines.start, machines, side)
