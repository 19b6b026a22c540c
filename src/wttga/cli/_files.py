"""What the command writes to files."""

from __future__ import annotations

import io
import warnings
from argparse import Namespace
from typing import Any

from wttga.cli._streams import tell
from wttga.io._instance import source_of
from wttga.io._plan_columns import DOUBTS_SHEET
from wttga.io._writing.chart import draw_plans, load_matplotlib
from wttga.io._writing.fonts import MissingFontWarning
from wttga.io._writing.formats import (
    Columns,
    load_xlsx_writer,
    stacked,
    to_csv,
    to_xlsx,
)
from wttga.io._writing.output import OutputFile
from wttga.io._writing.report import Report


def other_sheets(reports: list[Report], doubts: list[str]) -> dict[str, Any]:
    """Settings hold for a whole workbook, so it gets none if its instances differ in them."""
    first, *others = (source_of(report.instance).sheets for report in reports)
    sheets = dict(first) if all(own is first or own == first for own in others) else {}
    return ({DOUBTS_SHEET: [[doubt] for doubt in doubts]} if doubts else {}) | sheets


def doubts_of(reports: list[Report]) -> list[str]:
    """Each once, under the titles of its instances unless all have it."""
    titles: dict[str, list[str]] = {}
    for report in reports:
        for doubt in report.instance.doubts:
            titles.setdefault(doubt, []).append(report.title)
    return [
        doubt
        if len(own) == len(reports)
        else f"{', '.join(own[:3])}{', ...' * bool(own[3:])}: {doubt}"
        for doubt, own in titles.items()
    ]


def one_table(reports: list[Report]) -> Columns:
    is_shop = any(report.is_shop for report in reports)
    return stacked([(report.title, report.columns(is_shop)) for report in reports])


def table_file(args: Namespace, inputs: list[str]) -> OutputFile | None:
    if args.output is None:
        return None
    output = OutputFile(args.output, inputs)
    kinds = ("csv", "json", "xlsx", "html")[: 3 if args.command == "generate" else 4]
    if output.kind not in kinds:
        endings = f".{', .'.join(kinds[:-1])} or .{kinds[-1]}"
        raise ValueError(f"-o {args.output}: the name must end in {endings}")
    if output.kind == "xlsx":
        load_xlsx_writer()
    return output


def chart_file(args: Namespace, inputs: list[str]) -> OutputFile | None:
    if args.plot is None:
        return None
    chart = OutputFile(args.plot, inputs)
    if chart.kind not in ("png", "svg", "pdf"):
        raise ValueError(f"--plot {args.plot}: the name must end in .png, .svg or .pdf")
    load_matplotlib("--plot")
    return chart


def encoded(columns: Columns, output: OutputFile, sheets: dict[str, Any]) -> bytes:
    if output.kind == "xlsx":
        return to_xlsx(columns, sheets)
    text = to_csv(columns)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def drawn(reports: list[Report], kind: str) -> bytes:
    data = io.BytesIO()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", MissingFontWarning)
        figure = draw_plans([(report.instance, report.plan) for report in reports])
        figure.savefig(data, format=kind, dpi=150)
    for warning in caught[:1]:
        tell(f"note: {warning.message}")
    return data.getvalue()
