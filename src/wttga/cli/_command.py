"""From the arguments to reading, solving and writing."""

from __future__ import annotations

import glob
import os
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from typing import Any, cast

import numpy as np

import wttga
from wttga.cli._arguments import READ_OPTIONS, SOLVE_OPTIONS, make_parser
from wttga.cli._files import (
    as_json,
    chart_files,
    doubts_of,
    drawn,
    encoded,
    one_table,
    table_files,
)
from wttga.cli._solving import solved
from wttga.cli._streams import is_terminal, prepare_output, show, standard_input, tell
from wttga.io import Instance, read_all
from wttga.io._cells import as_text
from wttga.io._errors import listed
from wttga.io._instance import source_of
from wttga.io._plan import Plan
from wttga.io._reading.settings import holidays_in
from wttga.io._replanning import listed_plan, old_machines
from wttga.io._text import printable
from wttga.io._words import label_key
from wttga.io._writing.formats import (
    Columns,
    to_csv,
    to_json,
)
from wttga.io._writing.output import OutputFile, write_new
from wttga.io._writing.page import to_html
from wttga.io._writing.report import Report, broken_rule
from wttga.io._writing.template import template
from wttga.io._writing.terminal import format_doubts, format_table
from wttga.io._writing.wording import grand_totals

_BAD_INPUT, _MISSED_DEADLINE, _INTERRUPTED = 2, 3, 130
_MOST_ROUTINE_NOTES = 2  # More are folded into one line.
_PROOF_EFFORT = 20  # This takes about a second, which a person at a terminal will not miss.


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    args = make_parser().parse_args(arguments)
    prepare_output(is_data=args.format != "table")
    try:
        return {"generate": _generate, "template": _template}.get(args.command, _schedule)(args)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        tell(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except (ValueError, ImportError) as error:
        tell(str(error))
    except MemoryError:
        tell("there is not enough memory; use a smaller file, or fewer --workers")
    return _BAD_INPUT


def _template(args: Namespace) -> int:
    if not args.file.lower().endswith(".xlsx"):
        raise ValueError(f"{args.file}: the name must end in .xlsx")
    write_new(args.file, template())
    show(f"Fill in {printable(args.file)}, and run wttga solve on it.\n")
    return 0


def _generate(args: Namespace) -> int:
    outputs = table_files(args, [])
    problem = wttga.generate(
        args.n,
        tardiness_factor=args.tardiness_factor,
        due_date_range=args.due_date_range,
        seed=args.seed,
    )
    columns: Columns = {
        "job": list(map(str, range(1, args.n + 1))),
        "processing_time": problem.p.tolist(),
        "weight": problem.w.tolist(),
        "due_date": problem.d.tolist(),
    }
    for output in outputs:
        output.write(
            to_json({}, columns).encode() if output.kind == "json" else encoded(columns, output, [])
        )
    if not outputs:
        show(to_json({}, columns) if args.format == "json" else to_csv(columns))
    return 0


def _schedule(args: Namespace) -> int:
    args.files = [path for pattern in args.files for path in _matches(pattern)]
    tables = [*(args.setups or ()), *(args.downtime or ()), *(args.overtime or ())]
    inputs = [*args.files, *tables, *filter(None, [args.machines]), *(args.holidays or ())]
    inputs += [text.partition("=")[2] for text in args.setups or () if "=" in text]
    outputs, charts = table_files(args, inputs), chart_files(args, inputs)
    notes: list[str] = []
    instances = list(_read(args, notes))
    are_machines = len(instances) > 1 and all(source_of(one).machine for _, one in instances)
    drawing = "--plot" if charts else "a page" if "html" in [one.kind for one in outputs] else None
    if drawing and len(instances) > 1 and not (are_machines and len(args.files) == 1):
        raise ValueError(
            f"{drawing} draws one schedule, not {len(instances)}; pick with --instance"
        )
    if args.command == "solve":  # A refusal is then not lost among the notes.
        wttga.solve([], [], [], **_solve_options(args))
    given = [_given_plan(title, instance, args) for title, instance in instances]
    for note in dict.fromkeys(notes):
        tell(f"note: {note}")

    reports, status = [], 0
    try:
        for (title, instance), plan in zip(instances, given, strict=True):
            reports.append(_report(title, instance, plan, args))
            if not _present(reports[-1], args.format, len(instances) > 1) and not outputs + charts:
                return 0
    except KeyboardInterrupt as interrupt:
        status = _INTERRUPTED
        if isinstance(interrupt, wttga.Interrupted):
            tell("interrupted: this is the best schedule so far")
            best = interrupt.result
            reports.append(Report(title, instance, Plan(best.sequence, best.machine), best))
            _present(reports[-1], args.format, len(instances) > 1)
    if are_machines and reports and args.format == "table":
        show("\n".join(grand_totals(reports)) + "\n")
    if reports:
        _finish(reports, args.format, outputs, charts)
    if missing := [name for report in reports for name in report.named(report.missing)]:
        tell(f"the plan misses the deadline of {listed(missing, 6)}")
    return status or _MISSED_DEADLINE * bool(missing)


def _matches(pattern: str) -> list[str]:
    """The shells of Windows leave * and ? to the program."""
    if os.path.lexists(pattern) or not set(pattern) & set("*?"):
        return [pattern]
    return sorted(glob.glob(pattern.replace("[", "[[]"))) or [pattern]


def _read(args: Namespace, notes: list[str]) -> Iterator[tuple[str, Instance]]:
    options = {name: getattr(args, name) for name in READ_OPTIONS}
    if days := args.holidays:  # One alone may also name a sheet.
        options["holidays"] = (
            [day for text in days for day in holidays_in(text)] if days[1:] else days[0]
        )
    shows_all = args.all_notes or args.format != "table"
    for path in args.files:
        instances = read_all(standard_input() if path == "-" else path, **options)
        notes += (f"{path}: {note}" for note in _notes(instances, shows_all))
        for instance in instances:
            is_own = instance.name and (len(instances) > 1 or args.instance)
            yield f"{path}:{instance.name}" if is_own else path, instance


def _notes(instances: list[Instance], shows_all: bool) -> list[str]:
    notes = [note for instance in instances for note in instance.notes]
    routine = {note for instance in instances for note in source_of(instance).routine}
    if shows_all or len(routine) <= _MOST_ROUTINE_NOTES:
        return notes
    folded = f"{len(routine)} more notes say how it was read (--all-notes)"
    return [*(note for note in notes if note not in routine), folded]


def _solve_options(args: Namespace) -> dict[str, Any]:
    options = {name: getattr(args, name) for name in SOLVE_OPTIONS}
    if args.method == "memetic":
        options["method"] = wttga.Memetic(proof_effort=_PROOF_EFFORT)
    return {name: value for name, value in options.items() if value is not None}


def _report(title: str, instance: Instance, given: Plan | None, args: Namespace) -> Report:
    if args.command == "evaluate" and given is not None:
        return Report(title, instance, given)
    progress = args.progress
    if progress is None:
        progress = is_terminal(sys.stderr) and find_spec("tqdm") is not None
    options = {**dict(source_of(instance).search), **_solve_options(args), "progress": progress}
    return solved(title, instance, given, options)


def _given_plan(title: str, instance: Instance, args: Namespace) -> Plan | None:
    """Return the plan to price, or to start from."""
    given = "file" if args.command == "evaluate" else args.initial
    if (order := _initial(given, instance)) is None:
        return None
    machine = old_machines(instance) if given == "file" else None
    if (old := source_of(instance).old_plan) and machine is not None and instance.machines:
        names = {label_key(as_text(one.name)) for one in cast(Any, instance.machines)} | {""}
        for job in [job for job, name in enumerate(old.machine) if label_key(name) not in names]:
            raise ValueError(
                f"{title}: job {instance.ids[job]!r} is on {old.machine[job]!r}, which is none of "
                "the machines; correct the cell, or --machines"
            )
    if plan := listed_plan(instance, order, machine):
        return plan
    rule, fault = broken_rule(instance, np.array(order), machine)
    which = "the file's order" if given == "file" else "--initial"
    cure = {
        "breaks precedence": "; change it, or give --columns after=",
        "makes a forbidden change": ", which the setups forbid; change it",
    }.get(rule, "; change it")
    raise ValueError(f"{title}: {which} {fault}{cure}")


def _initial(text: str | None, instance: Instance) -> list[int] | None:
    if text is None or text == "file":
        return None if text is None else list(range(len(instance)))
    positions = {name: job for job, name in enumerate(instance.ids)}
    names = [name.strip() for name in text.split(",")]
    if sorted(names) != sorted(instance.ids) or len(positions) < len(instance):
        wrong = sorted(set(names) ^ positions.keys()) or ["a repeated id"]
        raise ValueError(f"--initial must list each job's id once, or be 'file'; see {wrong[0]}")
    return [positions[name] for name in names]


def _present(report: Report, form: str, is_one_of_many: bool) -> bool:
    """Return False if nobody is reading any more. CSV waits for all the instances' columns."""
    if form == "json":
        return show(as_json(report))
    if form == "table":
        table = format_table(report, shorten=is_terminal(sys.stdout))
        return show(f"{printable(report.title)}\n{table}\n" if is_one_of_many else table)
    return True


def _finish(
    reports: list[Report], form: str, outputs: list[OutputFile], charts: list[OutputFile]
) -> None:
    doubts = doubts_of(reports)
    for output in outputs:
        if output.kind == "json":
            output.write("".join(map(as_json, reports)).encode())
        elif output.kind == "html":
            output.write(to_html(reports, doubts).encode())
        else:
            output.write(encoded(one_table(reports), output, reports))
    for chart in charts:
        chart.write(drawn(reports, chart.kind))
    if form == "csv":
        show(to_csv(one_table(reports)))
    if form == "table":
        show(format_doubts(doubts))
    else:
        for doubt in doubts:
            tell(f"doubt: {doubt}")
