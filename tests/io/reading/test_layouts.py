"""Files with no header."""

import io

import numpy as np
import pytest

import wttga
from wttga.io import ReadError, read_all
from wttga.io._reading.inference.field_order import guess_order, guess_stream_jobs

from support import lists

PROBLEM = wttga.generate(12, seed=1)
P, W, D = lists(PROBLEM)


def lines(*rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def by_job(*fields, gap=" "):
    return lines(*zip(*fields, strict=True), gap=gap)


def read(text, **options):
    return wttga.read(io.StringIO(text), **options)


LAYOUTS = {
    "p w d": by_job(P, W, D, gap=","),
    "p d w": by_job(P, D, W, gap="\t"),
    "counted": "a name\n12\n" + by_job(P, W, D),
    "counted in words": "# made up\nn = 12\n" + by_job(P, D, W),
    "numbered": by_job(range(1, 13), P, W, D),
    "with ids": by_job([f"#{k}" for k in range(12)], P, W, D),
    "a field a line": lines(P, W, D),
    "counted fields": lines([12], P, D, W),
    "one line": lines(P + W + D),
    "wrapped": lines([12], *np.array_split(P + W + D, 5)),
    "a number a line": by_job(P + W + D),
    "counted, a number a line": by_job([12, *P, *W, *D]),
    "job after job": lines(np.array([P, W, D]).T.ravel()),
    "stated optimum": "12\n" + by_job(P, W, D) + "optimum: 5\n",
    "json": str([P, W, D]),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_a_layout_is_read_and_the_assumption_stated(text):
    instance = read(text)
    assert instance == PROBLEM
    assert "in the order" in instance.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (by_job(P, D, D), "--order"),
        (by_job(D, P, W), "--order"),
        (by_job(W, P, D), "--order"),
        (by_job(range(1, 13), P, D), "--order"),
        (by_job(P, W, D, W), "to spare"),
        (by_job(P, W, D) + "5 6\n", "line 13 has 2 numbers"),
        (by_job(P, W, D) + "5 x 6\n", "line 13, column 2: 'x' is not a number"),
        ("#N/A 1 9\n" + by_job(P, W, D), "line 1 has 2 numbers after '#N/A'"),
        (by_job(P, W, D) + "more\n" + by_job(P, W, D), "must begin with its number of jobs"),
        ("13\n" + by_job(P, W, D), "13 jobs announced, 12 found"),
        ("11\n" + by_job(P, W, D), "line 13: 3 numbers are left over"),
        ("12\n" + by_job(P, W, D) + "opt\n5\n1 2 3\n", "4 numbers follow"),
        (by_job(P + W + D + [1, 2]), "--jobs"),
    ],
    ids=range(13),
)
def test_what_is_unclear_or_left_over_is_refused(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)


def test_order_jobs_and_instance_settle_it():
    assert read(by_job(D, W, W, P), order="d,x,w,p") == PROBLEM
    assert read(by_job(P, D)) == wttga.Problem(P, None, D)
    stream = lines(P + D + D + P + W + D)
    assert read(stream, jobs=12, order="pwd", instance=2) == PROBLEM
    with pytest.raises(ReadError, match="from 1 to 2"):
        read(stream, jobs=12, order="pwd", instance=3)
    with pytest.raises(ReadError, match="left over"):
        read(stream, jobs=11)
    with pytest.raises(ReadError, match="--order 'ppd'"):
        read(stream, order="ppd")


def test_the_guesses_are_never_wrong_on_generated_problems():
    rng, clear = np.random.default_rng(0), 0
    for seed in range(600):
        factor, spread = rng.choice([0.2, 0.4, 0.6, 0.8, 1], 2)
        n = rng.integers(5, 60)
        p, w, d = lists(
            wttga.generate(n, tardiness_factor=factor, due_date_range=spread, seed=seed)
        )
        assert guess_order(np.array([p, w, d], float)) in (None, ["p", "w", "d"])
        assert guess_order(np.array([p, d, w], float)) in (None, ["p", "d", "w"])
        clear += guess_order(np.array([p, w, d], float)) is not None
        if factor < 0.7:
            assert guess_stream_jobs(np.array(p + w + d, float)) in (None, n)
    assert clear > 550


@pytest.mark.parametrize(
    "path", ["orlib/wt40.txt", "orlib/wt50.txt", "orlib/wt100.txt", "tanaka/wt150.txt"]
)
def test_the_public_streams_are_read_without_options(instances, public_set, path):
    expected = [problem for _, problem, _ in public_set((instances / path).stem)]
    assert read_all(instances / path) == expected


def test_the_thousand_job_files_are_read_without_options(instances, public_set):
    for number, problem, _ in public_set("wt1000"):
        assert wttga.read(instances / f"geiger/wt_1000_{number}.txt") == problem
