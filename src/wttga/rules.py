"""Dispatching rules: the baselines that planners know.

Each returns a sequence. Ties go to the job that comes first in the input. For setups, releases
or precedence, pass a Problem: a rule then chooses among the jobs whose predecessors are done.

On several machines a rule is list scheduling: each job in turn goes where it ends soonest, as in
`Problem.evaluate`. p is then a job's shortest time, and t is when the next machine is free.
Frozen jobs come first.

`wmdd` and `atc` take a late penalty as the weight that would cost as much over a mean job's time,
and give a job with a deadline the greatest weight. No rule is sure to meet deadlines, and none
looks at earliness.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wttga._core import dispatch, dispatch_general, hold_back
from wttga._input.checks import real_number
from wttga._input.dtypes import Positions
from wttga._input.jobs import Jobs
from wttga._input.problem_data import jobs_of
from wttga._input.sequences import unpack
from wttga._problem import Problem

__all__ = ["atc", "edd", "wmdd", "wspt"]

_Jobs = Problem | ArrayLike
_Field = ArrayLike | None


def edd(p: _Jobs, w: _Field = None, d: _Field = None, *, start: float = 0) -> Positions:
    """Earliest due date first. A deadline counts instead where it is sooner.

    Parameters
    ----------
    p, w, d, start
        As in `wttga.Problem`; or a Problem alone.

    Examples
    --------
    >>> wttga.rules.edd([4, 2, 3], [1, 5, 2], [4, 3, 6])
    array([1, 0, 2])
    """
    whole = _whole(p, w, d, start)
    jobs = _free_jobs(whole)
    return _after_frozen(whole, _sorted_by(jobs, jobs.pressing_dates()))


def wspt(p: _Jobs, w: _Field = None, d: _Field = None, *, start: float = 0) -> Positions:
    """Weighted shortest processing time first: the least p / w. Jobs of no weight come last.

    Parameters
    ----------
    p, w, d, start
        As in `wttga.Problem`; or a Problem alone.

    Examples
    --------
    >>> wttga.rules.wspt([4, 2, 3], [1, 5, 2], [4, 3, 6])
    array([1, 2, 0])
    """
    whole = _whole(p, w, d, start)
    jobs = _free_jobs(whole)
    return _after_frozen(whole, _sorted_by(jobs, _ratios(jobs)))


def wmdd(p: _Jobs, w: _Field = None, d: _Field = None, *, start: float = 0) -> Positions:
    """Weighted modified due date: at each time t, the least max(p, d - t) / w.

    With setups or releases, p includes the job's setup and its wait, and the time is O(n²).

    Parameters
    ----------
    p, w, d, start
        As in `wttga.Problem`; or a Problem alone.

    Examples
    --------
    >>> wttga.rules.wmdd([4, 2, 3], [1, 5, 2], [4, 3, 6])
    array([1, 2, 0])
    """
    whole = _whole(p, w, d, start)
    jobs = _free_jobs(whole)
    if jobs.features:
        return _after_frozen(whole, unpack(dispatch_general(jobs.arrays, True)))
    base, scale = np.where(jobs.w > 0, jobs.p, np.inf), np.where(jobs.w > 0, jobs.w, 1.0)
    return _after_frozen(whole, _by_slack(jobs, base, scale))


def atc(
    p: _Jobs,
    w: _Field = None,
    d: _Field = None,
    *,
    start: float = 0,
    k: float = 2.0,
    k_setup: float = 0.5,
    k_release: float = 0.5,
) -> Positions:
    """Apparent tardiness cost: at each time t, the greatest w/p · exp(-slack / (k · mean p)).

    The slack is max(0, d - p - t), and the mean is that of all jobs.

    With setups or releases, this is ATCSR, in O(n²). The slack counts from max(t, release),
    and there are two more factors: exp(-setup / (k_setup · mean setup)) and
    exp(-max(0, release - t) / (k_release · mean p)). The mean setup is that of a change of family.

    Parameters
    ----------
    p, w, d, start
        As in `wttga.Problem`; or a Problem alone.
    k : float
        How far to look ahead, in mean processing times.
    k_setup, k_release : float
        The smaller these are, the more a setup and a wait are shunned.

    Examples
    --------
    >>> wttga.rules.atc([4, 2, 3], [1, 5, 2], [4, 3, 6], k=1.5)
    array([1, 2, 0])
    """
    whole = _whole(p, w, d, start)
    jobs = _free_jobs(whole)
    given = {"k": k, "k_setup": k_setup, "k_release": k_release}
    scales = [real_number(name, value, 1e-9, 1e9) for name, value in given.items()]
    if jobs.features:
        return _after_frozen(whole, unpack(dispatch_general(jobs.arrays, False, *scales)))
    look_ahead = scales[0] * (jobs.p.mean() if jobs.p.any() else 1)
    with np.errstate(divide="ignore"):  # Logarithms are used, as the exponential would underflow.
        base = look_ahead * np.log(_ratios(jobs)).clip(-1e3)
    return _after_frozen(whole, _by_slack(jobs, base, np.ones(len(jobs))))


def _whole(p: Any, w: Any, d: Any, start: float) -> Jobs:
    if not isinstance(p, Problem):
        return Jobs(p, w, d, start)
    if w is not None or d is not None or start:
        raise TypeError("pass either a Problem alone, or p, w, d and start")
    return jobs_of(p)


def _free_jobs(whole: Jobs) -> Jobs:
    return whole if whole.rest is None else whole.rest.jobs


def _after_frozen(whole: Jobs, order: NDArray[np.int64]) -> NDArray[np.int64]:
    return order if whole.rest is None else whole.rest.widen_sequence(order)


def _sorted_by(jobs: Jobs, keys: NDArray[Any]) -> NDArray[np.int64]:
    order = np.argsort(keys, kind="stable").astype(np.int64)
    return order if jobs.side.precedence is None else unpack(hold_back(jobs.arrays, order))


def _ratios(jobs: Jobs) -> NDArray[np.float64]:
    ratios = np.full(len(jobs), np.inf)
    with np.errstate(over="ignore"):
        np.divide(jobs.p, jobs.w, out=ratios, where=jobs.w > 0)
    return ratios


def _by_slack(
    jobs: Jobs, base: NDArray[np.float64], scale: NDArray[np.float64]
) -> NDArray[np.int64]:
    latest_start = jobs.due_after_start().astype(float) - jobs.p
    return unpack(dispatch(jobs.p, base, latest_start, scale))
