"""From a file to instances."""

from __future__ import annotations

import os
from typing import IO, Any, Unpack

from wttga.io._errors import ReadError, listed, quoted
from wttga.io._instance import Instance, Source, source_of
from wttga.io._reading.grid import Grid
from wttga.io._reading.inference.headed import read_grid
from wttga.io._reading.own_settings import shared_time_limit, sheet_named, with_own_settings
from wttga.io._reading.settings import ReadKeywords, Settings
from wttga.io._reading.side_tables.load import load_side_tables
from wttga.io._reading.sources.frames import is_frame
from wttga.io._reading.sources.load import content_of, job_grids, name_of
from wttga.io._reading.sources.workbooks import is_workbook, job_sheet, read_sheets

File = str | os.PathLike[str] | IO[Any] | Any  # or a frame


def read(path: File, **options: Unpack[ReadKeywords]) -> Instance:
    """Read a problem from a job file or a frame, as the command line does.

    The content decides the format: CSV and its kin, JSON, xlsx, xls, ods or a benchmark layout.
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
    sheet : str or int, optional
        By name, or by number from 1.
    encoding : str, optional
    decimal : {".", ","}, optional
    order : str, optional
        The fields of a file with no header, such as "pdw".
    jobs : int, optional
        The size of each instance in a stream of numbers.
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
    setups : path, sheet name, frame, mapping or time, optional
        A list or matrix of setups from and to, or one time for every change, such as "30min".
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
    try:
        settings, instances = _read(path, {**options})
        if settings.instance is not None:
            instances = [_pick(instances, str(settings.instance))]
        _cap_time_limits(instances)
        if settings.strict and (doubts := dict.fromkeys(d for i in instances for d in i.doubts)):
            raise ReadError(f"--strict refuses a doubtful reading: {'. Also, '.join(doubts)}")
        return instances
    except ReadError as error:
        raise ReadError(f"{name_of(path)}: {error}") from None


def _read(path: File, options: dict[str, Any]) -> tuple[Settings, list[Instance]]:
    notes: list[str] = []
    search: dict[str, float] = {}
    named: dict[str, Grid] = {}
    data, encoding = (b"", None) if is_frame(path) else content_of(path, options.get("encoding"))
    if is_workbook(data):
        sheets = read_sheets(data, notes)
        settings, search, taken = with_own_settings(options, sheets, notes)
        for option in ("setups", "machines"):
            if sheet := sheet_named(sheets, getattr(settings, option)):
                named[option] = sheet
        grids = [job_sheet(sheets, settings.sheet, settings.columns, [*taken, *named.values()])]
    else:
        settings = Settings(**options)
        grids = job_grids(path, data, encoding, settings, notes)
    instances = []
    for grid in grids:
        source = Source((), [], notes=list(notes), search=tuple(search.items()))
        instances += read_grid(grid, settings, load_side_tables(settings, named, grid), source)
    return settings, instances


def _cap_time_limits(instances: list[Instance]) -> None:
    for source in map(source_of, instances):
        if (search := shared_time_limit(dict(source.search), len(instances))) != dict(
            source.search
        ):
            source.search = tuple(search.items())
            source.notes.append(
                f"the workbook's time-limit is cut to {search['time_limit']:.3g} s for each "
                "instance; for more, give --time-limit yourself"
            )


def _pick(instances: list[Instance], wanted: str) -> Instance:
    by_number = {str(number): one for number, one in enumerate(instances, 1)}
    found = (by_number | {one.name: one for one in instances if one.name}).get(wanted)
    if found is None:
        names = [one.name for one in instances if not one.name.isdigit() and one.name]
        raise ReadError(
            f"there is no instance {quoted(wanted)}; give a number from 1 to {len(instances)}"
            + (f" or one of {listed(names)}" if names else "")
        )
    return found
