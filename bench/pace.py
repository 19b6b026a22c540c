"""CPU times as they would be on a machine where the bare call on wt100 averages 30 ms."""

from functools import cache
from time import process_time

import numpy as np

import wttga

from common import load_set


def timed_solve(data, keywords, **options):
    """The scaled CPU time and the result."""
    before, began = pace(data), process_time()
    result = wttga.solve(**keywords, **options)
    return (process_time() - began) * 0.06 / (before + pace(data)), result


@cache
def sample_of_wt100(data):
    """Some of its problems, and how their mean time relates to that of all."""
    problems = [problem for _, problem, _ in load_set(data, "wt100")]
    times = np.min([[time_of(problem) for problem in problems] for _ in range(2)], axis=0)
    return problems[12::25], times.mean() / times[12::25].sum()


def time_of(problem):
    began = process_time()
    problem.solve()
    return process_time() - began


def pace(data):
    """What that mean is just now."""
    sample, factor = sample_of_wt100(data)
    return factor * sum(map(time_of, sample))
