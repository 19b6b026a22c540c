"""The dispatching rules against their definitions."""

import math
import random

import pytest

import wttga

from support import awkward_jobs


def priorities(p, w, d):
    mean = sum(p) / len(p) or 1

    def atc(j, t):
        if not w[j] or not p[j]:
            return math.inf if not w[j] else -math.inf
        return math.log(p[j] / w[j]) + max(0, d[j] - p[j] - t) / (2 * mean)

    return {
        "edd": lambda j, t: d[j],
        "wspt": lambda j, t: p[j] / w[j] if w[j] else math.inf,
        "wmdd": lambda j, t: max(p[j], d[j] - t) / w[j] if w[j] else math.inf,
        "atc": atc,
    }


@pytest.mark.parametrize("name", wttga.rules.__all__)
def test_each_step_takes_the_job_of_least_priority_value(name):
    rng, rule = random.Random(0), getattr(wttga.rules, name)
    assert len(rule([], [], [])) == 0
    for _ in range(150):
        p, w, d = awkward_jobs(rng, rng.randint(1, 50))
        d[0] = rng.choice([d[0], math.inf]) if name != "atc" and w[0] else d[0]
        t, waiting, value = 3, list(range(len(p))), priorities(p, w, d)[name]
        for job in rule(p, w, d, start=3):
            first = min(waiting, key=lambda j, t=t: value(j, t))
            assert value(job, t) == pytest.approx(value(first, t))
            assert job == first or name == "atc" or math.isinf(value(job, t))
            waiting.remove(job)
            t += p[job]
        assert waiting == []
        assert (rule(wttga.Problem(p, w, d, 3)) == rule(p, w, d, start=3)).all()
