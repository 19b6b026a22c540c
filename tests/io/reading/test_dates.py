"""Real dates and working time."""

import io
import random
from datetime import date, datetime, timedelta

import numpy as np
import pytest

import wttga
from wttga.io import ReadError
from wttga.io._instance import source_of
from wttga.io._reading.values.dates import infer_order, parse_date

from support import read_text

MONDAY = datetime(2027, 1, 4, 8)


def hours_until(*dates, **options):
    text = "Duration (h);Due\n" + "".join(f"1;{day}\n" for day in dates)
    return wttga.read(io.StringIO(text), **{"start": MONDAY, **options}).d.tolist()


@pytest.mark.parametrize(
    "text",
    [
        *("2027-01-14", "2027/1/14", "14.01.2027", "14/1/27", "1/14/2027", "14-Jan-27", "20270114"),
        *("14 January 2027", "Thu, Jan 14th, 2027", "2027-01-14 00:00:00", "46401"),
    ],
)
def test_a_date_alone_means_the_end_of_that_day(text):
    assert hours_until(text) == [10 * 24 + 16]


@pytest.mark.parametrize(
    "text",
    ["2027-01-04T14:30", "4.1.2027 14:30:00", "Jan 4, 2027 2:30 PM", "2027-01-04T14:30Z", "14:30"],
)
def test_a_time_of_day_is_kept(text):
    assert hours_until(text) == [6.5]


def test_zones_are_brought_together():
    assert hours_until("2027-01-04T14:00+01:00", "2027-01-04T14:00Z") == [6, 7]
    assert hours_until("2027-01-04T14:00Z", start="2027-01-04T08:00-05:00") == [1]


def test_day_and_month_are_told_apart_by_the_column_or_the_option():
    assert [infer_order([text]) for text in ("13/1/27", "1/13/27", "1/2/27")] == [
        "dmy",
        "mdy",
        None,
    ]
    assert hours_until("5/1/2027", "13/1/2027")[0] == hours_until("1/5/2027", "1/13/2027")[0] == 40
    assert hours_until("1/5/2027", date_order="mdy") == [40]
    assert parse_date("27/01/05", "ymd") == date(2027, 1, 5)
    with pytest.raises(ReadError, match="line 2, column Due: .* --date-order"):
        hours_until("5/1/2027")
    for wrong in ("1/13/2027", "30/2/2027", "soon", "7"):
        with pytest.raises(ReadError, match="line 3, column Due: .* not a date"):
            hours_until("13/1/2027", wrong)


def test_the_start_is_now_unless_given_and_a_unit_is_needed():
    text = f"p,d\n1,{datetime.now() + timedelta(hours=5):%Y-%m-%d %H:%M}:01"
    instance = wttga.read(io.StringIO(text), unit="h")
    assert instance.d[0] == pytest.approx(5, abs=0.1)
    assert any("starts now" in note for note in instance.notes)
    with pytest.raises(ReadError, match="give --unit"):
        wttga.read(io.StringIO(text))
    with pytest.raises(ReadError, match="--start must be one too"):
        hours_until("2027-01-05", start=3)


def test_due_dates_count_in_working_time(tmp_path):
    dates = "2027-01-01", "2026-12-31 15:00", "2027-01-05 12:00", "2027-01-09"
    assert hours_until(*dates, calendar="mon-fri 08:00-16:00") == [0, -9, 12, 40]
    (tmp_path / "days.txt").write_text("2027-01-05  # closed\n6 January 2027\n")
    for holidays in (
        "2027-01-05..2027-01-06",
        "Jan 5, 2027, Jan 6, 2027",
        str(tmp_path / "days.txt"),
    ):
        assert hours_until(*dates, calendar="mon-fri 8-16", holidays=holidays) == [0, -9, 8, 24]


@pytest.mark.parametrize(
    ("shifts", "is_working"),
    [
        ("mon-fri 08:00-16:00", lambda t: t.weekday() < 5 and 8 <= t.hour < 16),
        ("sun-tue 6-10,11-13; fri", lambda t: t.weekday() == 4 or (
            t.weekday() in (6, 0, 1) and t.hour in (6, 7, 8, 9, 11, 12))),
        ("22:00-06:00", lambda t: not 6 <= t.hour < 22),
        (None, lambda t: True),
    ],
)  # fmt: skip
def test_the_calendar_agrees_with_counting_hour_by_hour(shifts, is_working):
    holidays = [MONDAY.date() + timedelta(k) for k in random.Random(0).sample(range(30), 6)]
    instance = read_text("p,d\n1,2", start=MONDAY, unit="h", calendar=shifts, holidays=holidays)
    clock = source_of(instance).clock
    hours = (MONDAY + timedelta(hours=k) for k in range(24 * 40))
    worked = [hour for hour in hours if is_working(hour) and hour.date() not in holidays]
    counts = np.arange(len(worked))
    assert clock.dates(counts, resuming=True) == worked
    assert clock.dates(counts + 1) == [hour + timedelta(hours=1) for hour in worked]


@pytest.mark.parametrize(
    "option",
    [
        *({"calendar": text} for text in ("", "t 8-9", "mon 8-25", "mon 8-8", "weekdays 8")),
        *({"holidays": text} for text in ("missing.txt", "2027-01-02..2027-01-01")),
        {"unit": "fortnight"},
        {"start": "soon"},
    ],
)
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(ReadError, match=f"--{next(iter(option))}"):
        hours_until("2027-01-05", **option)
