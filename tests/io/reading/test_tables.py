"""A table saved in any ordinary way reads like the clean one, or is refused with the cause."""

import io
import json
import pickle

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import wttga
from wttga.io import ReadError, _errors, read_all
from wttga.io._reading.sources.decoding import decode
from wttga.io._reading.sources.delimited import likeliest_separator
from wttga.io._reading.tables.headings import parse_heading
from wttga.io._reading.values.numbers import NumberStyle, decimal_marks, parse_number
from wttga.io._time_units import SECONDS

from support import read_text as read

CLEAN = "job,p,w,d\n007,4,1,1200\nŻ,2.5,5,3\nC,3,2,6\n"
IDS, P, W, D = ("007", "Ż", "C"), [4, 2.5, 3], [1, 5, 2], [1200, 3, 6]
FIELDS = {"id": IDS, "p": P, "w": W, "d": D}
RECORDS = [dict(zip(FIELDS, job, strict=True)) for job in zip(*FIELDS.values(), strict=True)]
POLISH = CLEAN.replace(",", ";").replace(".", ",")


VARIANTS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", ",,\n", "\n\n")},
    **{repr(gap): CLEAN.replace(",", gap) for gap in (";", "\t", "|", " ", "   ", " , ", "~", ":")},
    "declared separator": "sep=;\n" + POLISH,
    "decimal comma": POLISH,
    "thousands by dot": POLISH.replace("1200", "1.200"),
    "thousands by space": POLISH.replace("1200", "1\u00a0200"),
    "thousands by comma": CLEAN.replace("1200", '"1,200"'),
    "currency": CLEAN.replace(",5,", ",$5.00,"),
    "title": "Plan, week 3\n\n" + CLEAN,
    "offset": "".join(f",,{line}\n" for line in ("", *CLEAN.split())),
    "totals": CLEAN + "Total,9.5,8,\n",
    "all summed": CLEAN + "Sum,9.5,8,1209\n",
    "unlabelled total": CLEAN + ",9.5,,\n",
    "footer": CLEAN + "\nPrinted on Monday\n",
    "repeated header": CLEAN.replace("C,", "job,p,w,d\nC,"),
    "on its side": "job,007,Ż,C\np,4,2.5,3\nw,1,5,2\nd,1200,3,6",
    "lists": "id = [007, Ż, C];\np = [4, 2.5, 3];\nw = [1, 5, 2];\nd = [1200, 3, 6];",
    "markdown": "|job|p|w|d|\n|-|-:|-|-|\n|007|4|1|1200|\n|Ż|2.5|5|3|\n|C|3|2|6|",
    "long names": CLEAN.replace("job,p,w,d", "Order No.,processingTime,Tardiness COST, Due_Date"),
    "weight in words": CLEAN.replace(",w,", ",tardiness_unit_time_cost,"),
    "aligned": CLEAN.replace("job,p,w,d", "Job,Processing time,Weight,Due date").replace(",", "  "),
    "json records": json.dumps(RECORDS),
    "json fields": json.dumps(FIELDS),
    "json nested": json.dumps({"meta": {"v": 1}, "data": {"jobs": RECORDS}}),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    "json by id": json.dumps({job["id"]: {k: job[k] for k in "pwd"} for job in RECORDS}),
    "json by field": json.dumps({k: dict(zip(IDS, FIELDS[k], strict=True)) for k in "pwd"}),
    "json rows": json.dumps([list(FIELDS), *zip(*FIELDS.values(), strict=True)]),
    "json split": json.dumps({"columns": list(FIELDS), "data": [[*r.values()] for r in RECORDS]}),
    "json fenced": f"```json\n{json.dumps(RECORDS, indent=1)}\n```",
}


@pytest.mark.parametrize("content", VARIANTS.values(), ids=VARIANTS)
def test_a_variant_reads_like_the_clean_file(content):
    instance = read(content)
    assert (instance.ids, instance) == (IDS, wttga.Problem(P, W, D))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no jobs"),
        ("job,p,w,d\n", "line 1: there are no jobs"),
        (CLEAN.replace("2.5", ""), "line 3, column p: the cell is empty"),
        (CLEAN.replace("2.5", "n/a"), "line 3, column p: 'n/a' is not a number"),
        (CLEAN.replace("2.5", "1_0"), "line 3, column p"),
        (CLEAN.replace(",5,", ",-5,"), "line 3, column w: the value is negative"),
        (CLEAN.replace(",5,", ",5 h,"), "line 3, column w: a weight is a plain number"),
        (CLEAN.replace("2.5,5,3", ",,"), "line 3, column p: the cell is empty"),
        (CLEAN.replace("3,2,6", "3,2"), "line 4 has 3 cells but the header has 4"),
        (CLEAN.replace("2.5", "2,5"), "line 3 has 5 cells but the header has 4"),
        (CLEAN.replace("Ż", '"Ż'), "line 3: .* quotation mark"),
        ("p,4,x\nd,1,2", "line 1, column 3 .* 'x' is not a number"),
        ("p;d\n1.250;7\n", "line 2, column p: .* --decimal"),
        (CLEAN.replace("job,p", "job,size"), "no durations among 'job', 'size', 'w', 'd'"),
        (CLEAN.replace("job,p,w,d", "a,b,c,e"), "among 'a', 'b', 'c', 'e'.* --columns"),
        (CLEAN.replace("w,d", "deadline,due"), "could be any of 'deadline', 'due'"),
        (f"p,d\n{10**17},1", r"2\*\*53"),
        ('{"p": [1, 2], "d": [1]}', "'d' has 1 values for 2 jobs"),
        ('[{"p": 1, "p": 2, "d": 1}]', "key 'p' twice"),
        ('[{"p": true, "d": 1}]', "record 1, column p"),
        ('[{"p": 1,\n"d": }]', "line 2, column 6: bad JSON"),
        ("[" * 10**6, "nested more than 100"),
        ("<html><table>", "HTML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "neither text nor a workbook"),
    ],
    ids=range(24),
)
def test_a_refusal_names_the_place_and_the_cause(content, message):
    with pytest.raises(ReadError, match=f"^input: .*{message}"):
        read(content)


def test_options_settle_what_the_file_cannot():
    table = "Część;Czas;Waga;Termin;Linia\nŁoś;1.250;2;7;M1\nB;?;1;2;M2\n".encode("cp1250")
    options = {"columns": "id=część,p=Czas,w=3,d=Termin", "where": "linia=m1"}
    for mark, time in ((",", 1250), (".", 1.25)):
        instance = read(table, decimal=mark, **options)
        assert (instance.ids, instance) == (("Łoś",), wttga.Problem([time], [2], [7]))
    with pytest.raises(ReadError, match="no job has 'M3' .* 'M1', 'M2'"):
        read(table, columns=options["columns"], where={"Linia": "M3"})
    with pytest.raises(ReadError, match="no column named 'Tid' among"):
        read(table, columns={"p": "Tid", "d": "Termin"})
    with pytest.raises(ReadError, match="one column to two fields"):
        read(CLEAN, columns="p=d,d=d")
    with pytest.raises(ReadError, match="line 1: the text is not utf-8"):
        read(table, encoding="utf-8")


@pytest.mark.parametrize(
    ("column", "note"),
    [
        ("Priority", "--weights 1=3,2=2,5=1"),
        ("Weight (kg)", "every job has weight 1"),
        ("Earliness penalty", "'Earliness penalty'"),
        ("cost", "every job has weight 1"),
        ("Successors", "only predecessors are read"),
        ("Machine", "--by Machine"),
    ],
)
def test_a_column_that_is_not_used_earns_a_note_or_a_doubt(column, note):
    instance = read(CLEAN.replace(",w,", f",{column},"))
    assert instance.w.tolist() == [1, 1, 1]
    assert note in str([instance.notes, instance.doubts])


def test_a_job_may_be_called_total():
    assert read(CLEAN.replace("C,", "Total,")).ids[-1] == "Total"


@pytest.mark.parametrize(
    ("header", "job", "unit", "expected"),
    [
        ("Duration (min),w,Due [h]", "90,2,4", "h", (1.5, 2, 4)),
        ("Duration (min),w,Due [h]", "90,2,4", None, (90, 2, 240)),
        ("duration_hours,Penalty per day,due", "2,48,4", None, (2, 2, 4)),
        ("p,w,d\nmin,,h", "90,2,4", "h", (1.5, 2, 4)),
        ("p,w,d", "1:30,2,2 days", None, (1.5, 2, 48)),
        ("p,w,d", "1h 30m,2,100", "min", (90, 2, 100)),
        ("Processing time (p),Weight (w),Due date (d)", "3,2,4", None, (3, 2, 4)),
        ("Duration (h),w,Due (d)", "3,2,4", None, (3, 2, 96)),
    ],
)
def test_times_are_brought_to_one_unit(header, job, unit, expected):
    instance = read(f"{header}\n{job}", unit=unit)
    assert (*instance.p, *instance.w, *instance.d) == expected


def test_an_instance_pickles_with_its_ids():
    copy = pickle.loads(pickle.dumps(read(CLEAN).solve())).problem
    assert (copy.ids, copy) == (IDS, read(CLEAN))


def test_json_may_hold_several_instances_and_a_start():
    text = json.dumps([{"name": "a", "p": [1], "w": 2, "d": [3], "start": 5}, FIELDS])
    first, second = read_all(io.StringIO(text))
    assert (first.name, first, second.ids) == ("a", wttga.Problem([1], [2], [3], 5), IDS)
    with pytest.raises(ReadError, match="holds 2 instances"):
        read(text)


def test_limits_are_kept(monkeypatch):
    monkeypatch.setattr(_errors, "MAX_CELLS", 100)
    monkeypatch.setattr("wttga.io._reading.sources.delimited.MAX_CELLS", 100)
    for text in (CLEAN + "D,1,1,1\n" * 30, json.dumps([{"p": 1, f"x{k}": 1} for k in range(20)])):
        with pytest.raises(ReadError, match="100 cells"):
            read(text)
    monkeypatch.setattr("wttga.io._reading.sources.load.MAX_FILE_BYTES", 10)
    with pytest.raises(ReadError, match="larger than 10 bytes"):
        read(CLEAN)


def test_each_guess_alone():
    notes = []
    assert decode("Maß;é".encode("cp1252"), None, [], notes) == "Maß;é"
    assert "--encoding" in notes[0]
    assert [likeliest_separator([line]) for line in ("1,5;2", "1,2,3", "1,5 2,5")] == [
        ";",
        ",",
        " ",
    ]
    marks = [decimal_marks([cell]) for cell in ("1,5", "1.234", "1.234.567", "0.125", "1,234.5")]
    assert marks == [{","}, set(), {","}, {"."}, {"."}]
    style = NumberStyle(None, SECONDS)
    values = [parse_number(cell, style) for cell in ("1'200", "−3", "1,5E2", "PT1M5S", "１２")]
    assert values == [1200, -3, 150, 65, 12]
    headings = [parse_heading(name) for name in ("p_j", "Est. hours", "Due (d/m/y)", "Lead time")]
    assert [(h.role, h.unit) for h in headings] == [
        ("p", None),
        ("p", "h"),
        ("d", None),
        (None, None),
    ]


PIECES = [
    *(
        "job",
        "p",
        "w",
        "d",
        "due",
        "Duration (h)",
        "Total",
        "opt:",
        "n",
        "x",
        "inf",
        "h",
        "instance",
    ),
    *(
        "0",
        "1",
        "2",
        "3",
        "40",
        "-1",
        "1.5",
        "1,234",
        "1e400",
        "9" * 30,
        "1:30",
        "2 d",
        "²",
        "46400",
    ),
    *(
        "2027-01-04",
        "3/4/27",
        "0001-01-01T00:00+12",
        "9999-12-31 24:00",
        "5 Jan 2027",
        "#",
        '"',
        "",
    ),
]
cells = st.sampled_from(PIECES)
tables = st.builds(
    lambda head, rows, gap: "\n".join(gap.join(row) for row in head + rows).encode(),
    st.sampled_from([[], [["p", "d"]], [["job", "Duration (h)", "w", "due"]], [["2"]]]),
    st.lists(st.lists(cells | st.sampled_from("12349"), min_size=1, max_size=4), max_size=5),
    st.sampled_from(",; \t"),
)
json_values = st.recursive(
    cells | st.integers() | st.floats() | st.none(),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["p", "d", "w", "jobs", "start", "data", "columns"]), inner
        )
    ),
    max_leaves=10,
).map(lambda value: json.dumps(value).encode())
damaged = st.builds(
    lambda text, at, junk: text[:at] + junk + text[at + 1 :],
    st.sampled_from([v if isinstance(v, bytes) else v.encode() for v in VARIANTS.values()]),
    st.integers(0, 80),
    st.binary(max_size=2),
)
option_sets = st.sampled_from(
    [
        {},
        {"unit": "h", "calendar": "mon 8-9"},
        {"order": "pwd"},
        {"jobs": 2},
        {"start": "2027-01-01"},
    ]
)


@settings(max_examples=1500)
@given(st.binary() | tables | json_values | damaged, option_sets)
@example(b"PK\x03\x04", {})
@example(b"2\nopt:\njob,1,1", {})
def test_any_bytes_give_a_problem_or_a_clear_error(content, options):
    try:
        instances = read_all(io.BytesIO(content), **options)
    except ReadError as error:
        assert str(error).startswith("input: ")
    except ImportError:  # the extra is not installed
        assert content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    else:
        assert instances
        assert all(len(instance.ids) == len(instance.p) > 0 for instance in instances)
