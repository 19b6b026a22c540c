"""What the command writes to files."""

from __future__ import annotations

import io
import warnings
from argparse import Namespace
from typing import Any

from wttga.cli._streams import tell
from wttga.io._instance import source_of
from wttga.io._plan_columns import DOUBTS_SHEET, UNUSED_SHEET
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
    unused = dict.fromkeys(part for one in reports for part in source_of(one.instance).unused)
    lists = {DOUBTS_SHEET: doubts, UNUSED_SHEET: unused}
    return {name: [[line] for line in lines] for name, lines in lists.items() if lines} | sheets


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
    has_constraints = any(report.has_constraints for report in reports)
    return stacked([(report.title, report.columns(has_constraints)) for report in reports])


def table_files(args: Namespace, inputs: list[str]) -> list[OutputFile]:
    kinds = ("csv", "json", "xlsx", "html")[: 3 if args.command == "generate" else 4]
    outputs = _checked("-o", args.output, kinds, inputs)
    if any(output.kind == "xlsx" for output in outputs):
        load_xlsx_writer()
    return outputs


def chart_files(args: Namespace, inputs: list[str]) -> list[OutputFile]:
    if charts := _checked("--plot", args.plot, ("png", "svg", "pdf"), inputs):
        load_matplotlib("--plot")
    return charts


def _checked(
    option: str, paths: list[str], kinds: tuple[str, ...], inputs: list[str]
) -> list[OutputFile]:
    files = [OutputFile(path, inputs) for path in dict.fromkeys(paths)]
    for file in [file for file in files if file.kind not in kinds]:
        endings = f".{', .'.join(kinds[:-1])} or .{kinds[-1]}"
        raise ValueError(f"{option} {file.name}: the name must end in {endings}")
    return files


def encoded(columns: Columns, output: OutputFile, sheets: dict[str, Any]) -> bytes:
    if output.kind == "xlsx":
        return to_xlsx(columns, sheets)
    text = to_csv(columns)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark.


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
