"""Times as planners have them."""

import math
import time

import pytest

import wttga
from wttga.io import ReadError

from support import read_text

START = "2027-03-01 08:00"


@pytest.mark.parametrize(
    ("header", "options", "p"),
    [
        *(
            (f"Qty,{name},x", {}, 12)
            for name in ("Cycle time", "Minutes per piece", "Duration (h/kg)", "run_time_per_unit")
        ),
        ("Menge,Stückzeit,x", {}, 12),
        ("数量,加工时间(分钟/件),x", {}, 12),
        ("Qty,Cycle time,Duration", {}, 5),
        ("Qty,Cycle time,Time", {}, 12),
        ("Qty,Duration,x", {}, 3),
        ("Qty,Duration (min/job),x", {}, 3),
        ("Lot,Duration,x", {"columns": "quantity=Lot"}, 12),
        ("Qty,Cycle time,Duration", {"columns": "p=Cycle time"}, 12),
        ("Qty,Cycle time,x", {"columns": "quantity="}, 3),
    ],
)
def test_a_time_for_each_piece_is_multiplied_and_no_other(header, options, p):
    assert read_text(f"{header},Due\n4,3,5,9", **options).p.tolist() == [p]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Lot,Cycle time,Due\n4,3,9", "for each piece, .*quantity=Lot"),
        ("Qty,Run time (min/100 pcs),Due\n4,3,9", "no durations among"),
        ("Qty,Cycle time,Due\n-4,3,9", "column Qty: the value is negative"),
        ("job,p,d\nA,1,\nB,2,", "empty, like all in the column"),
        ("job,p,d\nA,1,2\n,1,\nB,2,3", "line 3, column d: .* and so is the id"),
        ("job,p,d\nA,1,#REF!\nB,2,3", "line 2, column d: the cell shows the error #REF!"),
    ],
)
def test_a_doubtful_time_is_refused(text, message):
    with pytest.raises(ReadError, match=message):
        read_text(text)


def test_a_unit_may_be_given_by_field():
    text = "p,w,d\n90,48,2"
    assert read_text(text, unit={"p": "min", "d": "h"}) == wttga.Problem([90], 48, 120)
    assert read_text(text, unit="h,p=min,w=d") == wttga.Problem([1.5], 2, 2)
    with pytest.raises(ReadError, match="one by field"):
        read_text(text, unit="x=h")


@pytest.mark.parametrize("due", ["2027-03-01 12:00", "12:00", "4", "4 h", "1803902400"])
def test_an_empty_cell_or_inf_means_no_due_date(due):
    instance = read_text(f"job,hours,due\nA,1,\nB,1,{due}\nC,1,Inf", start=START)
    assert (instance.d[1], min(instance.d[[0, 2]]) > 1e18) == (4, True)
    assert any("empty for 1 job (line 2)" in note for note in instance.notes)


@pytest.mark.filterwarnings("ignore:.*epoch")
@pytest.mark.parametrize(
    "write",
    [
        lambda frame: frame.to_csv(),
        lambda frame: frame.to_json(),
        lambda frame: frame.to_json(orient="records", date_unit="ns"),
        lambda frame: frame.to_json(orient="split", date_format="iso"),
    ],
)
def test_dates_and_durations_are_read_as_pandas_writes_them(write):
    pandas = pytest.importorskip("pandas")
    due = pandas.to_datetime(["2027-03-01 12:00", None, "2027-03-02 09:00"])
    frame = pandas.DataFrame({"duration": pandas.to_timedelta([30, 2, 0.5], "h"), "due": due})
    instance = read_text(write(frame), start=START, calendar="mon-fri 8-16")
    assert instance == wttga.Problem([30, 2, 0.5], None, [4, math.inf, 9])


@pytest.mark.parametrize("day", ["1753-01-01", "1900-01-01", "9999-12-31"])
def test_a_placeholder_date_gets_a_note(day):
    notes = read_text(f"hours,due\n1,2027-03-01\n1,{day}", start=START).notes
    assert any(f"{day} of 1 job (line 3) looks like a placeholder" in note for note in notes)


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be changed here")
@pytest.mark.parametrize("start", [None, "now"])
def test_an_offset_goes_to_the_local_one_of_its_own_day(start, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        due = read_text("hours,due\n1,2037-01-05T11:00Z\n1,2037-07-06T10:00Z", start=start).d
    time.tzset()
    assert due[1] - due[0] == pytest.approx(182 * 24)
