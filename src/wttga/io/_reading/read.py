"""From a file to instances."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import IO, Any, Unpack

from wttga.io._errors import Doubt, ReadError, Remedy, Routine, listed, quoted, sentence
from wttga.io._instance import Instance, with_source
from wttga.io._reading.building.instances import build
from wttga.io._reading.checks import plausibility
from wttga.io._reading.checks.reading import Reading
from wttga.io._reading.checks.unused_columns import unused_columns
from wttga.io._reading.checks.unused_parts import unused_parts, unused_side_columns
from wttga.io._reading.inference.headed import map_columns
from wttga.io._reading.own_settings import OwnSettings, shared_time_limit, with_own_settings
from wttga.io._reading.settings import ReadKeywords, given_options, with_option
from wttga.io._reading.side_tables.load import load_side_tables
from wttga.io._reading.sources.load import Loader, job_grids, name_of

_CHECKS = (
    *(plausibility.scales, plausibility.operations, plausibility.lists_of_machines),
    *(plausibility.guessed_fields, plausibility.similar_families, plausibility.running_jobs),
    *(plausibility.summer_time, plausibility.odd_rows),
    *(unused_columns, unused_parts, unused_side_columns),
)
_MOST_TRIED_BYTES = 100_000  # In a larger file, remedies are offered untried.

File = str | os.PathLike[str] | IO[Any] | Any  # Any stands for a frame.
Parts = list[tuple[Instance, list[Doubt]]]


def read(path: File, **options: Unpack[ReadKeywords]) -> Instance:
    """Read a problem from a job file or a frame, as the command line does.

    The content decides the format: CSV and the like, JSON, xlsx, xls, ods or a benchmark layout.
    The result's ``doubts`` say where the reading may be wrong, and its ``notes`` what was done.
    A workbook's sheet Settings gives the options that the call does not.

    Parameters
    ----------
    path : path, open file, or pandas or Polars frame
    columns : dict or str, optional
        The names or numbers of the columns, such as ``{"p": "Czas", "d": "Termin"}``.
    where : dict or str, optional
        Keep the rows that have these values, such as ``{"machine": "M1"}``.
    skip : str or list, optional
        Rows to leave out: "hidden", "finished" or "repeated". "none" keeps even totals.
    ignore : str or list, optional
        Columns, sheets or labels that do not matter. They are not read, and raise no doubt.
    sheet : str or int, optional
        By name, or by number from 1.
    encoding : str, optional
    decimal : {".", ","}, optional
    order : str, optional
        The fields of a file with no header, such as "pdw".
    jobs : int, optional
        The size of each instance in a stream of numbers.
    common_due_date : float, optional
        In a file with no header, all jobs are due at this share of their total time. The fields
        are then p, the earliness weight and w, as in the OR-Library.
    instance : str or int, optional
        Which of several to read, by name or by number from 1.
    start : number, datetime or str, optional
        When the machine is free; 0, or now if the due dates are dates.
    unit : {"s", "min", "h", "d", "w"} or dict, optional
        The unit of the result, and of numbers that have none; or one by field, as "p=h,d=d".
    date_order : {"dmy", "mdy", "ymd"}, optional
    calendar : str, optional
        Working hours, such as "mon-fri 08:00-16:00".
    holidays : list of dates or str, optional
    downtime, overtime : path, sheet name, frame or list of rows, optional
        Rows of machine, from and to: hours taken away or added. An empty machine means all.
    lateness : {"working", "elapsed"}, optional
        Whether lateness counts only the hours of `calendar`, or runs on outside them.
    no_pause : bool
        No job may pause over a break.
    late_penalty, setup_weight : number, optional
        The cost of each late job, and of each unit of setup time.
    setups : path, sheet name, frame, mapping or time, or a list of them, optional
        A list or matrix of setups from and to, or one time for every change, such as "30min".
        The times of several are added. "Mould=75min" names the column that one is for.
    current : str, optional
        The family that the machine is set up for at the start.
    by : str, optional
        The column of machines. `wttga.io.read_all` then gives an instance for each.
    weights : dict or str, optional
        A weight for each priority, such as ``{"High": 5, "Low": 1}``.
    machines : int, list, str, path or frame, optional
        To choose among: a count, names, `Machine` objects, or a table in a file, sheet or frame.
    freeze_until : number, datetime or str, optional
        In a written plan, jobs that were to begin before then keep their machine and order.
    now : number, datetime or str, optional
        Roll a written plan forward. The instance then has only the work that is left.
    move_cost : number, optional
        In a written plan, the cost of each job that leaves its machine.
    strict : bool
        Refuse a file whose reading raises a doubt.

    Returns
    -------
    wttga.io.Instance
        A `Problem` that also has ``ids``, ``name``, ``notes``, ``doubts``, ``unit`` and ``table``.

    Raises
    ------
    wttga.io.ReadError
        A ValueError that names the file, the line, the column and the cure.

    Examples
    --------
    >>> import io
    >>> orders = wttga.read(io.StringIO("job;duration;due\\nA;4;4\\nB;2,5;3\\n"))
    >>> [orders.ids[job] for job in orders.solve().sequence]
    ['B', 'A']
    """
    instances = read_all(path, **options)
    if len(instances) > 1:
        raise ReadError(
            f"{name_of(path)} holds {len(instances)} instances; choose with instance=, "
            "or use wttga.io.read_all"
        )
    return instances[0]


def read_all(path: File, **options: Unpack[ReadKeywords]) -> list[Instance]:
    """Read every problem in a job file.

    Parameters
    ----------
    path, **options
        As in `wttga.read`.

    Returns
    -------
    list of Instance

    Examples
    --------
    >>> import io
    >>> from wttga.io import read_all
    >>> [len(one) for one in read_all(io.StringIO("4 2 1 5 4 3  7 1 2 2 9 1"), jobs=2, order="pwd")]
    [2, 2]
    """
    return read_with_doubts(path, options)[0]


def read_with_doubts(path: File, options: Mapping[str, Any]) -> tuple[list[Instance], list[Doubt]]:
    loader = Loader()

    @cache
    def is_accepted(remedy: Remedy) -> bool:
        loader.is_closed = True
        with suppress(ReadError):
            tried = with_option(given, remedy.option, remedy.value)
            return loader.size > _MOST_TRIED_BYTES or bool(_read(path, tried, loader))
        return False

    try:
        given = given_options(options)
        own, readings = _read(path, given, loader)
        parts = [part for reading in readings for part in _checked(reading, own, is_accepted)]
        if own.settings.instance is not None:
            parts = [_pick(parts, str(own.settings.instance))]
        search, cuts = shared_time_limit(own.search, len(parts))
        instances = [with_source(i, notes=[*i.notes, *cuts], search=search) for i, _ in parts]
        doubts = dict.fromkeys(doubt for instance in instances for doubt in instance.doubts)
        if own.settings.strict and doubts:
            raise ReadError(f"--strict refuses a doubtful reading: {'. Also, '.join(doubts)}")
        return instances, [doubt for _, records in parts for doubt in records]
    except ReadError as error:
        # Where every trial fails, the file has a second fault, which a remedy will uncover.
        remedies = [*filter(is_accepted, error.remedies)] or error.remedies
        raise ReadError(error.finding, *remedies).within(name_of(path)) from None


def _read(path: File, options: dict[str, Any], loader: Loader) -> tuple[OwnSettings, list[Reading]]:
    """Sources give grids, inference maps their columns, and the instances are built from that."""
    document = loader.open(path)
    own = with_own_settings(options, document.sheets or [])
    settings, readings = own.settings, []
    grids, notes = job_grids(document, settings, own.sheets)
    for grid in grids:
        sides = load_side_tables(own, grid, loader)
        for found in map_columns(grid, settings, sides):
            readings.append(Reading(found, settings, sides, build(found, settings, sides)))
    return replace(own, findings=[*notes, *own.findings]), readings


def _checked(reading: Reading, own: OwnSettings, is_accepted: Callable[[Remedy], bool]) -> Parts:
    """No stage reads another's findings, which are joined only here."""
    found, tables = reading.found, reading.sides.tables
    findings = [*found.findings, *own.findings, *(x for one in tables for x in one.findings)]
    findings += reading.built.findings
    findings += [doubt for check in _CHECKS for doubt in check(reading)]
    records = [one for one in findings if isinstance(one, Doubt)]
    records = [Doubt(one.finding, *filter(is_accepted, one.remedies)) for one in records]
    parts = [*found.leftovers, *(part for table in tables for part in table.unused)]
    said = {
        "notes": [str(note) for note in findings if isinstance(note, str)],
        "routine": frozenset(str(note) for note in findings if isinstance(note, Routine)),
        "doubts": tuple(sentence(one.finding, one.remedies) for one in records),
        "unused": (*(f"column {quoted(one.name)}" for one in found.unused), *map(str, parts)),
    }
    return [(with_source(instance, **said), records) for instance in reading.built.instances]


def _pick(parts: Parts, wanted: str) -> tuple[Instance, list[Doubt]]:
    named = {part[0].name: part for part in parts if part[0].name}
    if (found := ({str(k): part for k, part in enumerate(parts, 1)} | named).get(wanted)) is None:
        names = [name for name in named if not name.isdigit()]
        raise ReadError(
            f"there is no instance {quoted(wanted)}; give a number from 1 to {len(parts)}"
            + (f" or one of {listed(names)}" if names else "")
        )
    return found
