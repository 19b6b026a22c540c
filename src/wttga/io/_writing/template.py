"""A small workbook to fill in."""

from __future__ import annotations

import io
from datetime import date, datetime

from wttga.io._cells import Cell
from wttga.io._plan_columns import HELP_SHEET, SETTINGS_SHEET
from wttga.io._writing.formats import add_sheet, cell_styles, load_xlsx_writer, write_cell

# This has by sheet each column's line of help, and the rows.
_TABLES: dict[str, tuple[dict[str, str], list[list[Cell]]]] = {
    "Orders": (
        {
            "Order": "A name or number of your own.",
            "Family": "Orders of one family need no changeover between them.",
            "Duration (h)": "Hours of work on a machine whose speed is one.",
            "Penalty": "What each hour late costs. More is more urgent.",
            "Due": "A date alone means the end of that day. Empty means none.",
            "Earliest start": "When the material is there. Empty means at once.",
            "Eligible machines": "Those that can do it, divided by commas. Empty means any.",
            "Hard deadline": "It must be done by then, whatever that costs. Empty means none.",
            "May pause": "Write no if it cannot be left half done over a break. Empty means yes.",
        },
        [
            ["W-201", "white", 5, 2, date(2027, 3, 1), "", "", "", ""],
            ["W-202", "black", 10, 6, date(2027, 3, 2), "", "Line 1, Line 2", "", ""],
            ["W-203", "white", 2.5, 1, datetime(2027, 3, 1, 12), "", "", "", ""],
            ["W-204", "red", 7.5, 4, date(2027, 3, 1), "", "", "", ""],
            ["W-205", "black", 4, 3, date(2027, 3, 2), date(2027, 3, 2), "", "", ""],
            ["W-206", "red", 9, 2, date(2027, 3, 2), "", "Line 2", "", ""],
            ["W-207", "white", 2.5, 8, datetime(2027, 3, 1, 14), "", "", "", ""],
            ["W-208", "black", 5, 1, date(2027, 3, 3), "", "", "", ""],
        ],
    ),
    "Machines": (
        {
            "Machine": "Its name.",
            "Speed": "An order takes its duration divided by this.",
            "Available from": "When it is free. Empty means from the start.",
            "Current family": "What it is set up for. Empty means no first changeover.",
            "Working hours": "Its own, as in mon-fri 06:00-22:00. Empty means the shop's.",
        },
        [["Line 1", 1.25, "", "white", ""], ["Line 2", 1, datetime(2027, 3, 1, 9), "red", ""]],
    ),
    "Changeovers": (
        {
            "From": "The family before the change; * stands for any.",
            "To": "The family after it.",
            "Setup time (min)": "How long the change takes, or the word forbidden.",
        },
        [["black", "white", 120], ["red", "white", 60], ["black", "red", 60], ["*", "*", 30]],
    ),
    "Downtime": (
        {
            "Machine": "The one that stops. Empty means all.",
            "From": "When it stops, with the date.",
            "To": "When it works again. A date alone means the end of that day, and empty never.",
            "Reason": "For your own use.",
        },
        [],
    ),
    "Overtime": (
        {
            "Machine": "The one that works extra hours. Empty means all.",
            "From": "When they begin, with the date.",
            "To": "When they end.",
            "Reason": "For your own use.",
        },
        [],
    ),
    SETTINGS_SHEET: (
        {
            "Setting": "An option of wttga solve, without dashes. The command line wins.",
            "Value": "Empty means not given.",
            "Help": "Not read.",
        },
        [
            ["start", datetime(2027, 3, 1, 8), "When the plan begins; or write now."],
            ["calendar", "mon-fri 08:00-16:00", "The working hours. Empty means round the clock."],
            ["holidays", "", "Days off, such as 2027-03-29, 2027-08-02..2027-08-13."],
            ["unit", "h", "The unit of lateness."],
            ["lateness", "elapsed", "Lateness runs on at night. Write working if it should not."],
            ["machines", "Machines", "The sheet of machines, or their count."],
            ["setups", "Changeovers", "The sheet of changeovers. Empty it if there are none."],
            ["setup-weight", "", "What each hour of changeover costs. Empty means nothing."],
            ["downtime", "Downtime", "The sheet of hours in which machines stop."],
            ["overtime", "Overtime", "The sheet of extra hours."],
        ],
    ),
}


def template() -> bytes:
    data = io.BytesIO()
    with load_xlsx_writer().Workbook(data, {"in_memory": True}) as workbook:
        styles, bold = cell_styles(workbook), workbook.add_format({"bold": True})
        lines = []
        for name, (columns, rows) in _TABLES.items():
            sheet = add_sheet(workbook, name)
            sheet.write_row(0, 0, list(columns), bold)
            sheet.set_column(0, len(columns) - 1, 20)
            sheet.freeze_panes(1, 0)
            for index, (column, words) in enumerate(columns.items()):
                sheet.write_comment(0, index, words)
                lines.append(f"{name}, column {column}: {words}")
                for row, cells in enumerate(rows, 1):
                    write_cell(sheet, row, index, cells[index], styles)
        sheet = add_sheet(workbook, HELP_SHEET)
        sheet.write(0, 0, "Replace the examples, save, and run wttga solve on this file.", bold)
        sheet.write_column(2, 0, lines)
    return data.getvalue()
