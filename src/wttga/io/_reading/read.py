"""From a file to instances: the content decides which way."""

from __future__ import annotations

import os
from typing import IO, Any

from wttga.io._errors import MAX_FILE_BYTES, ReadError, listed, quoted
from wttga.io._instance import Instance
from wttga.io._reading.decoding import decode
from wttga.io._reading.delimited import split_text
from wttga.io._reading.grid import Grid
from wttga.io._reading.headers import find_header
from wttga.io._reading.json_files import is_json, read_json
from wttga.io._reading.layouts import read_layout
from wttga.io._reading.settings import Settings
from wttga.io._reading.tables import read_table
from wttga.io._reading.workbooks import is_workbook, read_workbook

File = str | os.PathLike[str] | IO[Any]


def read(path: File, **options: Any) -> Instance:
    """Read a problem from a job file, as the command line does.

    The content decides the format: CSV and its kin, JSON, xlsx, xls, ods or a benchmark layout.
    Look at the result's ``notes`` for what was read, left out and assumed.

    Parameters
    ----------
    path : path or open file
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

    Returns
    -------
    wttga.io.Instance
        A `Problem` that also has ``ids``, ``name``, ``notes`` and ``unit``.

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
            f"{_name(path)} holds {len(instances)} instances; choose with instance=, "
            "or use wttga.io.read_all"
        )
    return instances[0]


def read_all(path: File, **options: Any) -> list[Instance]:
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
    settings = Settings(**options)
    try:
        notes: list[str] = []
        instances = []
        for grid in _grids(_content(path), settings, notes):
            header = find_header(grid, settings.columns)
            if header is not None:
                instances += read_table(header, settings, list(notes))
            else:
                instances += read_layout(grid, settings, list(notes))
        return (
            instances if settings.instance is None else [_pick(instances, str(settings.instance))]
        )
    except ReadError as error:
        raise ReadError(f"{_name(path)}: {error}") from None


def _name(path: File) -> str:
    is_path = isinstance(path, str | os.PathLike)
    return str(path if is_path else getattr(path, "name", "input"))


def _content(path: File) -> bytes | str:
    if isinstance(path, str | os.PathLike):
        with open(path, "rb") as file:
            return _content(file)
    if not hasattr(path, "read"):
        raise TypeError(f"path is a {type(path).__name__}; pass a file's path or an open file")
    pieces, size = [path.read(0)], 0
    while piece := path.read(1 << 20):
        pieces.append(piece)
        if (size := size + len(piece)) > MAX_FILE_BYTES:
            raise ReadError(f"it is larger than {MAX_FILE_BYTES:,} bytes, the limit")
    return pieces[0].join(pieces)  # type: ignore[no-any-return]


def _grids(content: bytes | str, settings: Settings, notes: list[str]) -> list[Grid]:
    encoding = settings.encoding
    if isinstance(content, str):
        content, encoding = content.encode(errors="replace"), "utf-8"
    if is_workbook(content):
        return [read_workbook(content, settings.sheet, settings.columns, notes)]
    if settings.sheet is not None:
        raise ReadError("--sheet is for workbooks, and this is none")
    text = decode(content, encoding, [*settings.columns.values(), *settings.where.values()], notes)
    if text.lstrip()[:14].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "%pdf")):
        raise ReadError("this is XML, HTML or PDF, whatever its name; save it as xlsx or CSV")
    return read_json(text) if is_json(text) else [split_text(text, settings.columns)]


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
