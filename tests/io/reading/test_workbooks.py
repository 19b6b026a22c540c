"""Workbooks, written here by other libraries than the one that reads them."""

import io
import random
import zipfile
from datetime import date, datetime, time, timedelta

import pytest

import wttga
from wttga.io import ReadError
from wttga.io._reading import workbooks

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


@pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)
def test_each_kind_is_known_by_its_content(make):
    instance = read(make())
    assert (instance.ids, instance) == EXPECTED


def test_a_sheet_is_chosen_by_name_or_number():
    data = xlsx(Old=TABLE[:2], New=TABLE)
    assert read(data, sheet="new") == read(data, sheet=3) == EXPECTED[1]
    with pytest.raises(ReadError, match="'Old', 'New'; choose with --sheet"):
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


def test_a_cell_far_away_is_refused_without_filling_the_memory():
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"] = workbook.active["XFD1048576"] = 1
    workbook.save(data)
    with pytest.raises(ReadError, match="cells, the limit"):
        read(data.getvalue())


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ReadError, match="unpacks to more than 1,000"):
        read(xlsx(Jobs=TABLE))


def test_a_damaged_workbook_is_refused_or_read():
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
