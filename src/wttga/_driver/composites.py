"""Join each job that is less urgent than its successor to that, in O(n + arcs).

Such composite jobs solve chains and trees for weighted completion time (Horn, 1972). For tardiness
they make a smaller problem, whose solution is a good start.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._driver.deadlines import topological
from wttga._driver.thresholds import COMPOSITE_SHARE, LARGEST_COMPOSITE
from wttga._input.columns import TooLargeError
from wttga._input.dtypes import NEVER
from wttga._input.features import PRECEDENCE, RELEASES
from wttga._input.jobs import Jobs
from wttga._input.machines import identical_machines
from wttga._input.side_constraints import SideConstraints

_SUPPORTED = PRECEDENCE | RELEASES
Positions = NDArray[np.int64]


class Composites(NamedTuple):
    jobs: Jobs
    members: list[list[int]]  # Each one's jobs are in an order that keeps precedence.

    def expand(self, sequence: Positions) -> Positions:
        return np.array([job for k in sequence.tolist() for job in self.members[k]], np.int64)


def composite_problem(jobs: Jobs) -> Composites | None:
    """Return None unless it is clearly smaller."""
    pairs = jobs.side.precedence
    if pairs is None or not jobs.has_only(_SUPPORTED):
        return None
    if len(pairs) < (1 - COMPOSITE_SHARE) * len(jobs):
        return None
    due = np.where((jobs.w > 0) & (jobs.d < NEVER), jobs.d - float(jobs.start), np.inf)
    members = _joined(jobs, pairs, due)
    with suppress(TooLargeError):
        if len(members) <= COMPOSITE_SHARE * len(jobs):
            return Composites(_as_jobs(jobs, pairs, due, members), members)
    return None


def _joined(jobs: Jobs, pairs: Positions, due: NDArray[np.float64]) -> list[list[int]]:
    """A composite joins the first of its successors, so the composites never run in a circle."""
    successors: list[set[int]] = [set() for _ in due]
    for before, after in pairs.tolist():
        successors[before].add(after)
    p, w = jobs.p.astype(float).tolist(), np.where(due < np.inf, jobs.w, 0.0).tolist()
    own_due, needed = due.tolist(), due.tolist()
    for job in reversed(topological(jobs, np.argsort(due, kind="stable")).tolist()):
        needed[job] = min([needed[job], *(needed[one] - p[one] for one in successors[job])])
    order = topological(jobs, np.argsort(needed, kind="stable")).tolist()
    turn, members = np.argsort(order).tolist(), [[job] for job in range(len(due))]
    for job in order:
        after = min(successors[job], key=turn.__getitem__, default=job)
        is_less_urgent = w[job] * p[after] <= w[after] * p[job]
        is_less_urgent &= own_due[job] + p[after] >= needed[after]
        is_small = len(members[job]) + len(members[after]) <= LARGEST_COMPOSITE
        if after != job and is_small and (is_less_urgent or not w[job]):
            own_due[after] = min(own_due[after], own_due[job] + p[after])
            p[after], w[after] = p[after] + p[job], w[after] + w[job]
            successors[after] |= successors[job] - {after}
            members[after][-1:-1], members[job] = members[job], []
    return [members[job] for job in order if members[job]]


def _as_jobs(
    jobs: Jobs, pairs: Positions, due: NDArray[np.float64], members: list[list[int]]
) -> Jobs:
    """A composite is due when its jobs are, in the mean by weight. Its clock starts at 0."""
    order, sizes = np.concatenate(members), list(map(len, members))
    firsts, owner = np.cumsum([0, *sizes[:-1]]), np.repeat(range(len(members)), sizes)
    p, w = jobs.p[order], np.where(due < np.inf, jobs.w, 0)[order]
    times, weights = np.add.reduceat(p, firsts), np.add.reduceat(w, firsts)
    begins = p.cumsum() - p
    before = begins - begins[firsts][owner]
    own_due = np.where(w > 0, due[order], 0) + (times[owner] - before - p)
    dates = np.add.reduceat(w * own_due, firsts) / np.where(weights > 0, weights, 1)
    release = None
    if jobs.side.release is not None:
        release = np.maximum.reduceat(jobs.side.release[order] - jobs.start - before, firsts)
    arcs = owner[np.argsort(order)][pairs]
    arcs = np.unique(arcs[arcs[:, 0] != arcs[:, 1]], axis=0).astype(np.int64)
    dates = dates.round().astype(np.int64) if jobs.is_integer else dates
    side = SideConstraints(release, arcs if len(arcs) else None)
    return Jobs(times, weights, dates, 0, identical_machines(times, 0), side)
