"""A clean table, spoiled as people do, gives the same problem, a doubt or a refusal."""

import csv
import io
import random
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
    rows = rng.choice([other_unit, total, extra_column, lambda rows, _: rows])(rows, rng)
    for spoil in (above, rng.choice([below, table_below]), notes_beside, shifted):
        rows = spoil(rows, rng) if rng.random() < 0.4 else rows
    try:
        instance = read_text(write(rows, rng))
    except ReadError:
        return "refused"
    scale = 60 if instance.unit == "min" else 1
    found = [instance.p / scale, instance.w, instance.d / scale]
    is_same = len(instance) == len(p) and np.allclose(found, [p, w, d])
    assert is_same or instance.doubts, (seed, rows)
    return "doubted" if instance.doubts else "same"


@pytest.mark.parametrize(("write", "count"), [(as_csv, 1000), (as_workbook, 100)])
def test_a_spoiled_table_is_never_silently_misread(write, count, monkeypatch):
    if write is as_workbook:
        pytest.importorskip("python_calamine")
        monkeypatch.setattr("sys.frozen", True, raising=False)  # saves starting a process for each
    outcomes = Counter(outcome(seed, write) for seed in range(count))
    assert outcomes["same"] > count / 5, outcomes
    assert outcomes["refused"] < count / 3, outcomes
