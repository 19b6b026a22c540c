"""The structure is decided before the meaning, and a table reads back or is refused."""

import csv
import io
import json
import random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import wttga
from wttga.io import ReadError
from wttga.io._reading.tables.headings import role_of

from support import read_text

EXPECTED = wttga.Problem([7, 3, 8], [2, 5, 1], [9, 6, 12])

LABELLED = {
    "above": "n\n3\n\nProcessing times\n7\n3\n8\nWeights:\n2 5 1\nDue dates\n9, 6,\n12\n",
    "before": "# made up\nn = 3;\np = [7, 3, 8];\nw = {2,5,1}\nd := 9 6 12\nseed: 4",
    "no colons": "jobs 3\nprocessing time 7 3 8\nweight 2 5 1\ndue date 9 6 12",
    "in a line": "Job: A time=7 weight=2 due date=9\nJob: B time=3 weight=5 due date=6\n"
    "Job: C time=8 weight=1 due date=12\n",
    "records": "- name: A\n  duration: 7\n  weight: 2\n  due: 9\n"
    "- name: B\n  due: 6\n  duration: 3\n  weight: 5\n"
    "- name: C\n  duration: 8\n  weight: 1\n  due: 12\n",
    "numbered": "Job 1: Time=7, w=2, d=9\nJOB 2\ntime=3, w=5, D=6\nJob 3: time=8, w=1, d=12",
    "in comments": "# times\n7 3 8\n# weights\n2 5 1\n# due dates\n9 6 12",
    "jobs called P and D": "job,P,D,T\np,7,3,8\nw,2,5,1\nd,9,6,12",
    "glpk": "param p{J};\nvar x;\ndata;\nparam n := 3; # jobs\nparam : J : p d :=\n 1 7 9\n 2 3 6\n"
    " 3 8 12;\nparam w default 1 := [2] 5, [1] 2;\nend;",
    "nested": json.dumps(
        [
            {"a": {"p": p, "w": w}, "b": {"d": d}, "load": {"weight": 9}}
            for p, w, d in ((7, 2, 9), (3, 5, 6), (8, 1, 12))
        ]
    ),
    "nested by id": json.dumps(
        {
            k: {"spec": {"p": p, "w": w, "d": d}}
            for k, p, w, d in (("A", 7, 2, 9), ("B", 3, 5, 6), ("C", 8, 1, 12))
        }
    ),
    "count and more": "3 1\n7 2 9\n3 5 6\n8 1 12",
    "count and fields": "3 3 0\n7 2 9\n3 5 6\n8 1 12",
}


@pytest.mark.parametrize("text", LABELLED.values(), ids=LABELLED)
def test_a_layout_gives_one_table(text):
    assert read_text(text, order="pwd" if text[0] == "3" else None) == EXPECTED


def test_labelled_values_may_be_fractions_dates_or_one_for_all():
    text = "hours: 1,5 2,5\nweight: 3\ndue: 2027-03-01 09:00, 2027-03-01 10:30"
    assert read_text(text, start="2027-03-01 08:00") == wttga.Problem([1.5, 2.5], 3, [1, 2.5])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n = 4\np: 7 3 8\nd: 9 6 12", "4 jobs announced, 3 found"),
        ("p: 7 3 8\nd: 9 6", "'d' has 2 values, but 'p' has 3"),
        ("p: 7 300\nd: 9 6\np: 1 200\nd: 3 4", "repeats, with several values"),
        ("Job: A\n Due: 9\n Oper: M1;7;A\n Oper: M2;1;A", "line 4: in a LEKIN file"),
        ("param p := A 1;\nparam s: A B :=\nA 0 1\nB 1 0;", "line 2: of AMPL and GLPK"),
        ("set J := A B;\nparam p := A 1;\nparam d := A 2;", "job 'B' has no processing time"),
        ("param a := A 1;\nparam b := A 2;", "AMPL or GLPK data has no processing times"),
        ("3 2 9\n7 1 9\n3 5 6\n8 1 12", "line 1 could be a job.*--jobs 4 or --jobs 3"),
        ("Job,Lead time,Due date\nA,1,2027-03-01 12:00", "among 'Job', 'Lead time', 'Due date'"),
        ("Plan;March\nA;B;C;E\n1;2;3;4\n5;6;7;8", "line 2: .* among 'A', 'B', 'C', 'E'"),
        ("a,size time,b due\n1,2 3,4 5", "among 'a', 'size time', 'b due'"),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_form(text, message):
    with pytest.raises(ReadError, match=message):
        read_text(text)


def test_jobs_settles_whether_the_first_line_is_one():
    assert [len(read_text("3 9\n7 9\n3 6\n8 12", jobs=n)) for n in (3, 4)] == [3, 4]


@pytest.mark.parametrize(
    "name", ['3" , x', " padded ", "a\nb", 'x" ', "long " * 50_000], ids=range(5)
)
def test_a_quoted_cell_is_kept_to_the_letter(name):
    quoted = name.replace('"', '""')
    instance = read_text(f'job,p,d\n"{quoted}" ,1,2\n B ,3, "4"\n')
    assert (instance.ids, instance.d.tolist()) == ((name, "B"), [2, 4])


def as_text(rows, gap, quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=gap, quoting=quoting).writerows(rows)
    return text.getvalue()


def records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def fields(rows):
    return {name: cells for name, *cells in zip(*rows, strict=True)}


WRITERS = [
    *(lambda rows, gap=gap: as_text(rows, gap) for gap in ",;\t| "),
    lambda rows: as_text(rows, ",", csv.QUOTE_ALL).encode("utf-16"),
    lambda rows: as_text([["Plan"], [], *rows], ";"),
    lambda rows: as_text(zip(*rows, strict=True), ","),
    lambda rows: json.dumps(records(rows)),
    lambda rows: json.dumps(fields(rows)),
    lambda rows: json.dumps({"jobs": [{"fields": record} for record in records(rows)]}),
    lambda rows: "\n".join(map(json.dumps, records(rows))),
    lambda rows: "".join(f"{k}:\n{' '.join(map(str, v))}\n" for k, v in fields(rows).items()),
    lambda rows: "\n".join(", ".join(f"{k}: {v}" for k, v in r.items()) for r in records(rows)),
]
NAMES = [("p", "Duration", "Processing time"), ("w", "Weight"), ("d", "Due", "Due date")]
WORDS = [
    *("time", "due", "date", "weight", "job", "total", "cost", "Qty", "Pieces", "lead"),
    *("Machining", "n", "p", "d", "2", "per", "(kg)", "Czas", ","),
]
STRAY_CELLS = ["x", "due", "time", "1", "40", "2027-03-01 12:00", "a, b", "2.5", "Total"]


@settings(max_examples=1500)
@given(st.integers(0, 2**32), st.sampled_from(WRITERS), st.text(max_size=6))
def test_a_table_with_stray_columns_reads_back_or_is_refused(seed, write, odd_name):
    assume(role_of(odd_name) is None)
    rng = random.Random(seed)
    n = rng.randint(1, 6)
    jobs = [[rng.randint(1, 99) / rng.choice([1, 1, 4]) for _ in range(n)] for _ in NAMES]
    columns = {rng.choice(names): cells for names, cells in zip(NAMES, jobs, strict=True)}
    for _ in range(rng.randrange(4)):
        name = " ".join(rng.sample(WORDS, rng.randint(1, 3))) if rng.random() < 0.8 else odd_name
        columns.setdefault(name, [rng.choice(STRAY_CELLS) for _ in range(n)])
    names = rng.sample(list(columns), len(columns))
    content = write([names, *zip(*map(columns.get, names), strict=True)])
    try:
        assert read_text(content) == wttga.Problem(*jobs), content
    except ReadError:
        assert len(columns) > 3, content
