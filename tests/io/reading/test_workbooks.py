"""Workbooks, written here by other libraries than the one that reads them."""

import io
import os
import random
import re
import struct
import subprocess
import sys
import zipfile
from datetime import date, datetime, time, timedelta

import pytest

import wttga
from wttga.io import ReadError
from wttga.io._reading.sources import workbook_loading

pytest.importorskip("python_calamine")
openpyxl = pytest.importorskip("openpyxl")

TABLE = [["Job", "Duration", "Weight", "Due"], ["007", 4, 1, 4], [12, 2.5, 5, 3], ["C", 3, 2, 6]]
EXPECTED = ("007", "12", "C"), wttga.Problem([4, 2.5, 3], [1, 5, 2], [4, 3, 6])


def xlsx(**sheets):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(data)
    return data.getvalue()


def xls():
    workbook, data = pytest.importorskip("xlwt").Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Jobs")
    for row, cells in enumerate(TABLE):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    workbook.save(data)
    return data.getvalue()


def ods():
    pytest.importorskip("odf")
    data = io.BytesIO()
    pytest.importorskip("pandas").DataFrame(TABLE).to_excel(
        data, engine="odf", header=False, index=False
    )
    return data.getvalue()


def read(data, **options):
    return wttga.read(io.BytesIO(data), **options)


KINDS = {
    "xlsx": lambda: xlsx(Notes=[["Read me"]], Jobs=TABLE),
    "xls": xls,
    "ods": ods,
    "on its side": lambda: xlsx(Jobs=zip(*TABLE, strict=True)),
    "anywhere": lambda: xlsx(
        Jobs=[["Plan"], [], *([None, *row, None, 9] for row in TABLE), [None] * 6 + [9]]
    ),
}


@pytest.mark.filterwarnings("error::DeprecationWarning:wttga.io._reading.sources.workbook_worker")
@pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)
def test_each_kind_is_known_by_its_content(make, in_either_process):
    instance = read(make())
    assert (instance.ids, instance) == EXPECTED


def test_a_sheet_is_chosen_by_name_or_number():
    data = xlsx(Old=TABLE[:2], New=TABLE)
    assert read(data, sheet="new") == read(data, sheet=3) == EXPECTED[1]
    with pytest.raises(ReadError, match="'Old', 'New'; give --sheet Old"):
        read(data)
    with pytest.raises(ReadError, match="no sheet 'Next'"):
        read(data, sheet="Next")


def test_cells_may_be_dates_and_durations():
    rows = [[time(1, 30), date(2027, 1, 4)], [timedelta(hours=26), datetime(2027, 1, 5, 12)]]
    instance = read(xlsx(Jobs=[["Duration", "Due"], *rows]), start="2027-01-04 08:00")
    assert instance == wttga.Problem([1.5, 26], None, [16, 28])


def test_an_error_names_the_sheet_and_the_row():
    with pytest.raises(ReadError, match="sheet 'Jobs', row 7, column Weight: the cell is empty"):
        read(xlsx(Jobs=[[], [], *TABLE, ["D", 1, None, 2]]))


@pytest.fixture(params=["apart", "here"])
def in_either_process(request, monkeypatch):
    monkeypatch.setattr(sys, "frozen", request.param == "here", raising=False)


def test_a_cell_far_away_is_refused_without_filling_the_memory(in_either_process):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"] = workbook.active["XFD1048576"] = 1
    workbook.save(data)
    with pytest.raises(ReadError, match="cells, the limit"):
        read(data.getvalue())


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(workbook_loading, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ReadError, match="unpacks to more than 1,000"):
        read(xlsx(Jobs=TABLE))


def test_a_damaged_workbook_is_refused_or_read(in_either_process):
    other = io.BytesIO()
    with zipfile.ZipFile(other, "w") as archive:
        archive.writestr("a.txt", "hello")
    for data in (other.getvalue(), xlsx(Jobs=TABLE)[:900], xls()[:900]):
        with pytest.raises(ReadError, match="damaged"):
            read(data)
    rng = random.Random(0)
    for _ in range(10):
        data = bytearray(xls())
        data[rng.randrange(8, 1600)] = 255
        try:
            assert len(read(bytes(data))) == 3
        except ReadError as error:
            assert str(error).startswith("input: ")


def test_a_false_size_in_the_older_format_does_no_harm(in_either_process):
    data = xls()
    at = data.index(b"\x00\x02\x0e\x00") + 4  # the record of the sheet's dimensions
    size = struct.pack("<IIHH", 0, 2**31, 0, 60_000)
    assert read(data[:at] + size + data[at + len(size) :]) == EXPECTED[1]


def edited(change, rows=TABLE):
    workbook, data = openpyxl.load_workbook(io.BytesIO(xlsx(Jobs=rows))), io.BytesIO()
    change(workbook["Jobs"])
    workbook.save(data)
    return data.getvalue()


def test_merged_cells_hold_for_their_range_and_make_no_second_job():
    rows = [
        ["Plan"],
        ["Job", "Duration", None, "Due", "Remark"],
        ["A", 4, None, 4, "x"],
        [None] * 4 + ["y"],
        ["B", 2],
    ]

    def merge(sheet):
        for cells in ("A1:E1", "B2:C2", "A3:A4", "B3:C4", "B5:C5", "D3:D5"):
            sheet.merge_cells(cells)

    instance = read(edited(merge, rows))
    assert (instance.ids, instance) == (("A", "B"), wttga.Problem([4, 2], None, 4))


@pytest.mark.parametrize("place", ["A4", "B4", "D4"])
@pytest.mark.parametrize(("value", "cause"), [("#DIV/0!", "error #DIV/0!"), ("=1+1", "never calc")])
def test_an_error_or_a_formula_with_no_value_is_refused(place, value, cause):
    with pytest.raises(ReadError, match=f"row 4, column .*{cause}"):
        read(edited(lambda sheet: sheet.__setitem__(place, value)))
    assert read(edited(lambda sheet: sheet.__setitem__("F4", value))) == EXPECTED[1]


@pytest.mark.parametrize("value", [0, 3])
def test_a_formula_that_was_stored_as_0_is_refused(value):
    data = io.BytesIO()
    with pytest.importorskip("xlsxwriter").Workbook(data) as workbook:
        sheet = workbook.add_worksheet()
        for row, cells in enumerate(TABLE):
            sheet.write_row(row, 0, cells)
        sheet.write_formula("B4", "=1+2", None, value)
    if value:
        assert read(data.getvalue()) == EXPECTED[1]
    else:
        with pytest.raises(ReadError, match="row 4, column Duration: its formula"):
            read(data.getvalue())


@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
def test_a_duration_past_a_day_is_read_though_shown_as_a_time(epoch):
    def show(sheet):
        sheet.parent.epoch = epoch
        for cell in [*sheet["A"][1:], *sheet["B"][1:]]:
            cell.number_format = "h:mm"

    data = edited(show, [["Duration", "Due"], [1.25, 2], [0.5, 70.5], [1, 0.25]])
    assert read(data) == wttga.Problem([30, 12, 24], None, [48, 1692, 6])


def test_hidden_rows_and_other_sheets_are_accounted_for():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True
        sheet.parent.create_sheet("Setups").append(["from", "to"])

    notes = read(edited(hide)).notes
    assert notes[0].endswith("not used: sheet 'Setups'")
    assert notes[1].startswith("hidden: 1 row (sheet 'Jobs', row 3), scheduled")
    assert read(edited(hide), skip="hidden").ids == ("007", "C")


def test_the_older_format_shows_its_errors_and_hidden_rows():
    pytest.importorskip("xlrd")
    workbook, data = pytest.importorskip("xlwt").Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Jobs")
    for row, cells in enumerate([*TABLE, ["D", 1, 1]]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.row(4).set_cell_error(3, 0x2A)
    sheet.row(4).hidden = True
    workbook.save(data)
    assert read(data.getvalue(), skip="hidden") == EXPECTED[1]
    with pytest.raises(ReadError, match="row 5, column Due: .*#N/A"):
        read(data.getvalue())


def changed_ods(*pairs):
    source, data = zipfile.ZipFile(io.BytesIO(ods())), io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name in source.namelist():
            text = source.read(name).decode()
            for pattern, new in pairs:
                text = re.sub(pattern, new, text)
            archive.writestr(name, text)
    return data.getvalue()


def test_an_open_document_shows_its_merges_hidden_rows_and_formulas():
    last = r'<table:table-cell [^>]*value="6".*?</table:table-cell>'
    merged = changed_ods(
        (last, "<table:covered-table-cell/>"),
        (r'(office:value="5".*?<table:table-cell )', r'\1table:number-rows-spanned="2" '),
        (
            r"<table:table-row>(?=<table:table-cell[^>]*><text:p>007)",
            '<table:table-row table:visibility="filter">',
        ),
    )
    assert read(merged, skip="hidden") == wttga.Problem([2.5, 3], [5, 2], 3)
    with pytest.raises(ReadError, match="row 4, column Due: its formula"):
        read(changed_ods((last, '<table:table-cell table:formula="of:=1+5"/>')))


def test_an_open_documents_repeats_do_not_fill_the_memory(in_either_process):
    def with_row(count, cells, visibility="visible"):
        row = f'table:number-rows-repeated="{count}" table:visibility="{visibility}"'
        return changed_ods(
            ("(?=</table:table>)", f"<table:table-row {row}>{cells}</table:table-row>")
        )

    assert read(with_row(4_000_000_000, "<table:table-cell/>", "collapse")) == EXPECTED[1]
    for content in ('office:value-type="float" office:value="1"', 'table:formula="of:=1"'):
        cells = f'<table:table-cell table:number-columns-repeated="90" {content}/>'
        with pytest.raises(ReadError, match="cells, the limit"):
            read(with_row(1_000_000, cells))
    with pytest.raises(ReadError, match="damaged"):
        read(with_row(-1, "<table:table-cell/>"))


def reads_the_table():
    instance = wttga.read(io.BytesIO(xlsx(Jobs=TABLE)))
    return (instance.ids, instance) == EXPECTED


@pytest.mark.parametrize(
    ("name", "value"),
    [("frozen", True), ("executable", ""), ("executable", None), ("executable", "/bin/planner")],
)
def test_no_process_is_started_where_there_is_no_interpreter(monkeypatch, name, value):
    monkeypatch.setattr(sys, name, value, raising=False)
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("it started one"))
    assert reads_the_table()


def test_the_users_modules_and_paths_do_not_reach_the_worker(monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome')")
    (tmp_path / "resource.py").write_text("raise SystemExit(1)")
    monkeypatch.setattr(sys, "path", [str(tmp_path), tmp_path, *sys.path])
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(workbook_loading, "_load_here", lambda _: pytest.fail("the worker failed"))
    assert reads_the_table()


@pytest.mark.skipif(os.name != "posix", reason="needs a shell script")
def test_a_worker_that_fails_is_not_blamed_on_the_file(monkeypatch, tmp_path):
    python = tmp_path / "python3"
    monkeypatch.setattr(sys, "executable", str(python))
    assert reads_the_table()  # there is no such program
    python.write_text("#!/bin/sh\necho broken; exit 1\n")
    python.chmod(0o755)
    assert reads_the_table()
    python.write_text("#!/bin/sh\nprintf '\\0wttga is ready\\0'; kill -9 $$\n")
    with pytest.raises(ReadError, match="was stopped by signal 9"):
        reads_the_table()


def test_a_refusal_names_the_sheet_that_has_what_is_missing():
    data = xlsx(Promises=[["Job", "Due"], ["A", 4]], Work=[["Job", "Hours"], ["A", 3]])
    with pytest.raises(ReadError, match="no durations .* sheet 'Work' seems to hold them"):
        read(data)


def test_a_few_stray_cells_on_another_sheet_do_no_harm(in_either_process):
    def stray(sheet):
        other = sheet.parent.create_sheet("Notes")
        other["A1"] = other["XFD1048576"] = "x"

    assert read(edited(stray)) == read(xlsx(Jobs=TABLE))
    with pytest.raises(ReadError, match="stray cells"):
        read(edited(stray), sheet="Notes")
