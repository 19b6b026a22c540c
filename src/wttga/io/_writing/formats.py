"""Columns and summaries as CSV, JSON and xlsx."""

from __future__ import annotations

import io
import json
import math
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from itertools import chain
from typing import Any

from wttga._support.extras import require
from wttga.io._cells import Cell, as_text, disarmed, unambiguous
from wttga.io._errors import check_cell_count
from wttga.io._plan_columns import (
    DOUBTS_SHEET,
    DURATION_COLUMNS,
    INSTANCE_COLUMN,
    REASONS_SHEET,
    SCHEDULE_SHEET,
    plan_columns,
)
from wttga.io._text import printable

Columns = Mapping[str, Sequence[Cell]]
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*")
_NEEDS_QUOTES = re.compile(r'[",;\t\n]|^\s|\s$')
_XLSX_ROWS, _XLSX_COLUMNS, _XLSX_TEXT = 1_048_576, 16_384, 32_767


def cell_text(cell: Cell) -> str:
    if type(cell) is str:
        return cell
    return as_text(cell) if not isinstance(cell, float) or cell.is_integer() else repr(cell)


def stacked(tables: list[tuple[str, Columns]]) -> Columns:
    """Several named tables as one, told apart by a first column."""
    if len(tables) == 1:
        return tables[0][1]
    count = len(plan_columns(list(tables[0][1])))  # The plan's own columns come last.
    names = [name for _, table in tables for name in list(table)[:-count]]
    names += list(tables[0][1])[-count:]
    sizes = [len(next(iter(table.values()))) for _, table in tables]
    check_cell_count(sum(sizes) * len(set(names)))
    columns = {
        INSTANCE_COLUMN: [
            title for (title, _), size in zip(tables, sizes, strict=True) for _ in range(size)
        ]
    }
    for name in dict.fromkeys(names + [name for _, table in tables for name in table]):
        cells = [
            table.get(name, [""] * size) for (_, table), size in zip(tables, sizes, strict=True)
        ]
        columns[name if name != INSTANCE_COLUMN else f"own {name}"] = [
            c for part in cells for c in part
        ]
    return columns


def to_csv(columns: Columns) -> str:
    rows = zip(*(map(_csv_cell, cells) for cells in columns.values()), strict=True)
    return "".join(",".join(row) + "\n" for row in chain([map(_csv_cell, columns)], rows))


def _csv_cell(cell: Cell) -> str:
    """Quoted also for a space at either end, which the csv module cannot be told to do."""
    text = cell_text(cell)
    if type(cell) is str:
        text = printable(cell, keep_breaks=True)
        text = text if _NUMBER.fullmatch(text) else disarmed(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def to_json(facts: Mapping[str, Any], columns: Columns) -> str:
    """Return the plan as one line."""
    rows = zip(*(map(_json_cell, cells) for cells in columns.values()), strict=True)
    jobs = [dict(zip(columns, row, strict=True)) for row in rows]
    return json.dumps({**facts, "jobs": jobs}, default=as_text) + "\n"


def _json_cell(cell: Cell) -> Cell:
    if isinstance(cell, float) and not math.isfinite(cell):  # JSON has no such numbers.
        return str(cell)
    return (
        int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53 else cell
    )


def load_xlsx_writer() -> Any:
    return require("xlsxwriter", "spreadsheets", "writing xlsx")


def to_xlsx(
    columns: Columns, extra: Mapping[str, Sequence[Sequence[Cell]]], in_hours: bool = False
) -> bytes:
    """`extra` are more sheets, each as its rows. Durations `in_hours` are shown as 0:20."""
    if len(columns) > _XLSX_COLUMNS or max(map(len, columns.values())) >= _XLSX_ROWS:
        raise ValueError("the table is too large for a worksheet; write CSV")
    data = io.BytesIO()
    with load_xlsx_writer().Workbook(data, {"in_memory": True}) as workbook:
        sheet = add_sheet(workbook, SCHEDULE_SHEET)
        styles = cell_styles(workbook)
        bold = workbook.add_format({"bold": True})
        ours = {index: name for name, index in plan_columns(list(columns)).items()}
        for index, (name, cells) in enumerate(columns.items()):
            sheet.write_string(0, index, name[:_XLSX_TEXT], bold)
            is_duration = in_hours and ours.get(index) in DURATION_COLUMNS
            lengths = [7] if is_duration else [len(cell_text(cell)) for cell in cells[:100]]
            sheet.set_column(index, index, min(max([len(name) + 2, *lengths]), 40) + 2)
            written = map(as_duration, cells) if is_duration else cells
            for row, cell in enumerate(written if index in ours else map(unambiguous, cells), 1):
                write_cell(sheet, row, index, cell, styles)
        _as_table(sheet, max(map(len, columns.values())), len(columns))
        for name, rows in extra.items():
            sheet = add_sheet(workbook, name)
            sheet.set_column(0, 9, 20)
            if name == DOUBTS_SHEET:
                sheet.set_tab_color("red")
                sheet.set_column(0, 0, 110, workbook.add_format({"text_wrap": True}))
            elif name == REASONS_SHEET:
                sheet.set_row(0, None, bold)
                sheet.set_column(3, 4, 55, workbook.add_format({"text_wrap": True}))
                _as_table(sheet, len(rows) - 1, len(rows[0]))
            for row, cells in enumerate(rows):
                for index, cell in enumerate(cells):
                    write_cell(sheet, row, index, cell, styles)
    return data.getvalue()


def add_sheet(workbook: Any, name: str) -> Any:
    """Each sheet prints on the width of one page."""
    sheet = workbook.add_worksheet(name)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def _as_table(sheet: Any, rows: int, columns: int) -> None:
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, rows, columns - 1)


def as_duration(hours: Cell) -> Cell:
    return timedelta(hours=hours) if type(hours) in (int, float) and 0 <= hours < 1e6 else hours


def cell_styles(workbook: Any) -> dict[type, Any]:
    return {
        kind: workbook.add_format({"num_format": pattern})
        for kind, pattern in (
            (datetime, "yyyy-mm-dd hh:mm"),
            (date, "yyyy-mm-dd"),
            (time, "hh:mm:ss"),
            (timedelta, "[h]:mm"),
        )
    }


def write_cell(sheet: Any, row: int, column: int, cell: Cell, styles: Mapping[Any, Any]) -> None:
    if type(cell) is timedelta:  # XlsxWriter would add a day to one of over 59 days.
        sheet.write_number(row, column, cell / timedelta(days=1), styles[timedelta])
    elif type(cell) in styles and getattr(cell, "year", 1901) > 1900:
        sheet.write_datetime(row, column, cell, styles[type(cell)])
    elif type(cell) in (int, float) and abs(cell) < 2**53:
        sheet.write_number(row, column, cell)
    elif cell != "":
        sheet.write_string(row, column, printable(cell_text(cell), keep_breaks=True)[:_XLSX_TEXT])
