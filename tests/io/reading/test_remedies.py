"""Each remedy is followed: it must be accepted, settle its matter and read the intended jobs."""

import csv
import io
import random
import shlex
import string

import pytest

from wttga.io import ReadError
from wttga.io._reading.read import read_with_doubts
from wttga.io._reading.settings import ReadKeywords, with_option

from support import ROOT


def advice(source, options):
    """Return the instances, or None after a refusal, and each finding with its remedies."""
    try:
        instances, doubts = read_with_doubts(source(), options)
    except ReadError as error:
        return None, {error.finding: error.remedies}
    return instances, {doubt.finding: doubt.remedies for doubt in doubts}


def followed(source, options, depth=2):
    """Yield the instances that each remedy leads to. One refusal may uncover another."""
    instances, findings = advice(source, options)
    for finding, remedies in findings.items():
        for remedy in remedies:
            changed = with_option(options, remedy.option, remedy.value)
            again, left = advice(source, changed)
            assert finding not in left, remedy
            if again is None:
                assert instances is None, (remedy, left)
                assert depth > 0 and all(left.values()), (remedy, left)
                yield from followed(source, changed, depth - 1)
            else:
                yield remedy, again


def sample_cases():
    for path in sorted((ROOT / "tests" / "samples").rglob("expected.tsv")):
        with path.open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
                words = shlex.split(row["options"])
                names = [word.removeprefix("--").replace("-", "_") for word in words[::2]]
                if len(words) % 2 == 0 and {*names} <= ReadKeywords.__annotations__.keys():
                    options = dict(zip(names, words[1::2], strict=True))
                    yield pytest.param(path.parent / row["file"], options, id=row["file"])


@pytest.mark.parametrize(("path", "options"), list(sample_cases()))
def test_each_samples_remedies_work(path, options, monkeypatch):
    monkeypatch.chdir(path.parent)
    before, _ = advice(lambda: path, options)
    for remedy, instances in followed(lambda: path, options):
        if before is not None and remedy.option not in ("skip", "jobs"):
            assert sum(map(len, instances)) == sum(map(len, before)), remedy


@pytest.mark.parametrize("seed", range(150))
def test_the_remedies_for_unknown_names_lead_to_the_intended_jobs(seed):
    rng = random.Random(seed)
    p = rng.choices(range(2, 10), k=rng.randint(5, 9))
    d = rng.sample(range(10, sum(p) + 10), k=len(p))
    columns = {"job": [f"A{k}" for k in range(len(p))], "duration": p, "due": d}
    for name in rng.sample(["duration", "due"], rng.randint(1, 2)):
        columns["".join(rng.choices(string.ascii_lowercase, k=7))] = columns.pop(name)
    rows = [[name, *cells] for name, cells in columns.items()]
    rows = rows if rng.random() < 0.3 else zip(*rows, strict=True)
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    readings = [instance for _, (instance,) in followed(lambda: io.StringIO(text), {})]
    assert all(len(instance) == len(p) for instance in readings)
    assert (readings[0].p.tolist(), readings[0].d.tolist()) == (p, d)
