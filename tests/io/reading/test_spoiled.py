"""A clean table, spoiled as people do, gives the same problem, a refusal or a telling doubt."""

import csv
import io
import random
import re
import string
from collections import Counter

import numpy as np
import pytest

from wttga.io import ReadError

from support import read_text

HEADERS = [
    ["Order", "Duration (h)", "Weight", "Due (h)"],
    ["job", "processing_time", "penalty", "deadline"],
    ["Auftrag", "Dauer", "Gewicht", "Termin"],
]
NOTES = [
    *(["Week", 9], ["Total hours", 28], ["Capacity", 40, 5, 8], ["checked on Friday"], [2027]),
    *(["Average", 4.5, 2, 11], ["Max", 9, 5, 30], ["Shift", "8-16"], ["Rate", 60, "EUR"], ["Due"]),
]
COLUMNS = ["Customer", "Time", "Length (mm)", "Weight (kg)", "Lead time", "Cost", "Finish", "Qty"]


def above(rows, rng):
    return [*rng.sample(NOTES, rng.randint(1, 3)), *[[]] * rng.randrange(2), *rows]


def below(rows, rng):
    return [*rows, [], *rng.sample(NOTES, rng.randint(1, 3))]


def table_below(rows, rng):
    more = [[name, *rng.choices(range(1, 9), k=3)] for name in "xyz"]
    return [*rows, [], *[["Setups"]] * rng.randrange(2), *[["", *"xyz"]] * rng.randrange(2), *more]


def notes_beside(rows, rng):
    width = max(map(len, rows)) + rng.randint(1, 2)
    return [
        [*row, *[""] * (width - len(row)), *rng.choice(NOTES)] if rng.random() < 0.5 else row
        for row in rows
    ]


def shifted(rows, rng):
    return [["", *row] for row in rows]


def extra_column(rows, rng):
    at, cells = rng.randint(1, 4), [rng.choice(COLUMNS), *rng.choices(range(1, 60), k=len(rows))]
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=False)]


def random_word(rng):
    return "".join(rng.choices(string.ascii_lowercase, k=7)).title()


def renamed(rows, rng):
    k = rng.randint(1, 3)
    return [[*rows[0][:k], random_word(rng), *rows[0][k + 1 :]], *rows[1:]]


def total(rows, rng):
    return [*rows, [rng.choice(["Total", "Summe", ""]), sum(row[1] for row in rows[1:])]]


def other_unit(rows, rng):
    """Times or due dates in minutes: said in the name, under it or in each cell, or not at all."""
    k, way = rng.choice([1, 3]), rng.randrange(4)
    names = [name.removesuffix(" (h)") for name in rows[0]]
    units = ["", "h", "", "h"]
    units[k] = "min"
    body = [[*row[:k], 60 * row[k], *row[k + 1 :]] for row in rows[1:]]
    if way == 0:
        return [[f"{a} [{b}]" if b else a for a, b in zip(names, units, strict=True)], *body]
    if way == 1:
        body = [[f"{a} {b}".strip() for a, b in zip(row, units, strict=True)] for row in body]
    return [names, *[units] * (way == 2), *body]


def as_csv(rows, rng):
    text = io.StringIO()
    width = max(map(len, rows))
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(
        [*row, *[""] * (width - len(row))] for row in rows
    )
    return text.getvalue()


def as_workbook(rows, rng):
    book, data = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    others = [rng.sample(NOTES, 3), [["Order", "Customer"], ["A0", "Acme"]], [[0, 1], [2, 0]]]
    for number, sheet in enumerate(rng.sample([rows, *rng.sample(others, 2)], 3)):
        page = book.create_sheet(f"Page {number}")
        for row in sheet:
            page.append([None if cell == "" else cell for cell in row])
    book.save(data)
    return data.getvalue()


def outcome(seed, write):
    rng = random.Random(seed)
    p = rng.choices(range(2, 10), k=rng.randint(5, 12))
    w, d = rng.choices(range(1, 9), k=len(p)), rng.choices(range(9, sum(p) + 1), k=len(p))
    rows = [
        rng.choice(HEADERS),
        *([f"A{k}", *job] for k, job in enumerate(zip(p, w, d, strict=True))),
    ]
    spoiler = rng.choice([other_unit, total, extra_column, renamed, lambda rows, _: rows])
    clean, rows = rows, spoiler(rows, rng)
    spoiled = [
        column[0] for column in zip(*rows[: len(clean)], strict=False)
        if column not in [*zip(*clean, strict=True)]
    ]  # fmt: skip
    for spoil in (above, rng.choice([below, table_below]), notes_beside, shifted):
        rows = spoil(rows, rng) if rng.random() < 0.4 else rows
    try:
        instance = read_text(write(rows, rng))
    except ReadError:
        return "refused"
    scale = 60 if instance.unit == "min" else 1
    found = [instance.p / scale, instance.w, instance.d / scale]
    is_same = len(instance) == len(p) and np.allclose(found, [p, w, d])
    doubts = " ".join(instance.doubts)
    if len(instance) != len(p):
        assert re.search(r"\((the first at )?(line|sheet .*, row) \d+\)", doubts), (seed, rows)
    elif not is_same:
        assert any(repr(name) in doubts for name in spoiled), (seed, rows)
    return "doubted" if instance.doubts else "same"


@pytest.mark.parametrize(("write", "count"), [(as_csv, 1000), (as_workbook, 100)])
def test_a_spoiled_table_is_never_silently_misread(write, count, monkeypatch):
    if write is as_workbook:
        pytest.importorskip("python_calamine")
        monkeypatch.setattr("sys.frozen", True, raising=False)  # saves starting a process for each
    outcomes = Counter(outcome(seed, write) for seed in range(count))
    assert outcomes["same"] > count / 8, outcomes
    assert outcomes["refused"] < count / 3, outcomes


@pytest.mark.parametrize("seed", range(60))
def test_any_new_column_of_a_side_table_is_named_in_a_doubt(seed):
    rng = random.Random(seed)
    option, rows = rng.choice(
        [
            ("machines", [["Machine", "Speed"], ["Saw", 1], ["Mill", 2]]),
            ("setups", [["From", "To", "Setup time"], ["a", "b", 1], ["b", "a", 2]]),
        ]
    )
    name, at = random_word(rng), rng.randint(1, len(rows[0]))
    cells = [name, *rng.choice([[3, 8], ["08:00", "16:00"], ["red", "blue"], ["2027-03-01", ""]])]
    rows = [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True)]
    jobs = "job,p,d,family\nA,5,6,a\nB,3,4,b\nC,4,9,a\n"
    instance = read_text(jobs, **{option: io.StringIO(as_csv(rows, rng))})
    assert any(repr(name) in doubt for doubt in instance.doubts)
