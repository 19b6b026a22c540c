"""What the command writes to files."""

from __future__ import annotations

import io
import warnings
from argparse import Namespace
from typing import Any

from wttga.cli._streams import tell
from wttga.io._instance import source_of
from wttga.io._plan_columns import DOUBTS_SHEET, REASONS_SHEET, SLACK_COLUMN, UNUSED_SHEET
from wttga.io._writing.chart import draw_plans, load_matplotlib
from wttga.io._writing.fonts import MissingFontWarning
from wttga.io._writing.formats import (
    Columns,
    as_duration,
    load_xlsx_writer,
    stacked,
    to_csv,
    to_json,
    to_xlsx,
)
from wttga.io._writing.output import OutputFile
from wttga.io._writing.report import Report
from wttga.io._writing.wording import changes_by_job, missed_deadlines, reason_in_words

_MOST_REASONS = 10_000  # A longer sheet would only slow the workbook down.


def other_sheets(reports: list[Report], doubts: list[str]) -> dict[str, Any]:
    """Settings hold for a whole workbook, so it gets none if its instances differ in them."""
    first, *others = (source_of(report.instance).sheets for report in reports)
    sheets = dict(first) if all(own is first or own == first for own in others) else {}
    unused = dict.fromkeys(part for one in reports for part in source_of(one.instance).unused)
    lists = {DOUBTS_SHEET: doubts, UNUSED_SHEET: unused}
    ours: dict[str, Any] = {REASONS_SHEET: _reasons(reports)}
    ours |= {name: [[line] for line in lines] for name, lines in lists.items()}
    return {name: rows for name, rows in ours.items() if rows} | sheets


def _reasons(reports: list[Report]) -> list[list[Any]]:
    """Return a row for each job: first those that miss a deadline, then the late ones."""
    rows = []
    for report in reports:
        shown = as_duration if report.instance.unit == "h" else lambda time: time
        changes, places = changes_by_job(report), report.sequence.argsort().tolist()
        missed = dict(zip(report.missing, missed_deadlines(report), strict=False))
        for job in dict.fromkeys([*missed, *report.late, *report.sequence.tolist()]):
            late, slack = (
                report.schedule[name][places[job]] for name in ("tardiness", SLACK_COLUMN)
            )
            why = "; ".join(filter(None, [missed.get(job), reason_in_words(report, job)]))
            times = [shown(late), ""] if late else ["", shown(slack)]
            rows.append([report.ids[places[job]], *times, why, changes.get(job, "")])
    return [["job", "late by", SLACK_COLUMN, "why", "change"], *rows[:_MOST_REASONS]]


def as_json(report: Report) -> str:
    reasons = [
        {"job": name, "kind": reason.kind, "text": reason_in_words(report, job)}
        for (job, reason), name in zip(
            report.reasons.items(), report.named([*report.reasons]), strict=True
        )
    ]
    return to_json(report.summary() | {"reasons": reasons}, report.columns())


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
    widest = [max(reports, key=_width)]
    return stacked([(report.title, report.columns(widest)) for report in reports])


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


def encoded(columns: Columns, output: OutputFile, reports: list[Report]) -> bytes:
    if output.kind == "xlsx":
        sheets = other_sheets(reports, doubts_of(reports)) if reports else {}
        return to_xlsx(columns, sheets, {report.instance.unit for report in reports} == {"h"})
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


def _width(report: Report) -> tuple[bool, ...]:
    source = source_of(report.instance)
    return source.has_earliness, source.has_slack, source.is_shop
