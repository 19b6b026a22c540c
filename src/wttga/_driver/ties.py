"""The last stage of a run with setups: at the same cost, less setup time."""

from __future__ import annotations

import math

import numpy as np

from wttga._bindings.ties import TieBreaker
from wttga._driver.runner import Runner
from wttga._driver.watch import Watch
from wttga._driver.work import LEAST_FOR_TIES, SLICE, SORTING, UNLIMITED

_ROUNDS = 7  # of the longest, in all
_PATIENCE = 3  # and with no gain


def break_ties(runner: Runner, watch: Watch, reason: str) -> str:
    """Return why the run ended, which only a callback changes."""
    cost, plan = runner.best()
    if cost == math.inf or not watch.has_time():
        return reason
    breaker = TieBreaker(runner.jobs.arrays, np.frombuffer(plan, np.int64), runner.options.seed)
    budget, patience = max(_ROUNDS * breaker.longest_round, LEAST_FOR_TIES), _PATIENCE
    if reason == "time_limit":  # what is left was kept for this
        budget, patience = UNLIMITED, 2**30
    elif not runner.options.seeks_bound or (runner.is_solved and cost > runner.bound):
        budget = min(LEAST_FOR_TIES + runner.work // 20, budget)
    while breaker.advance(min(breaker.work + SLICE, budget), patience) and breaker.work < budget:
        if (stop := watch.check(runner)) is not None:
            reason = stop if stop == "callback" else reason
            break
    runner.search.prefer(np.frombuffer(breaker.finish(SORTING), np.int64))
    return reason
