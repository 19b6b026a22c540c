"""pandas and Polars frames to cells. Neither library is imported here."""

import json
from collections.abc import Iterable
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from wttga._input.indexes import is_counting
from wttga.io._cells import Cell
from wttga.io._errors import check_cell_count
from wttga.io._reading.grid import Grid


def is_frame(thing: Any) -> bool:
    return any(hasattr(type(thing), name) for name in ("itertuples", "iter_rows", "collect_schema"))


def read_frame(frame: Any, wanted: Iterable[str] = ()) -> Grid:
    """`wanted` are the names that --columns gives."""
    frame = frame.collect() if hasattr(type(frame), "collect") else frame
    check_cell_count(len(frame) * len(frame.columns))
    row_labels = None
    names = [
        " ".join(map(str, name)) if type(name) is tuple else str(name) for name in frame.columns
    ]
    if hasattr(frame, "iloc"):
        columns = [frame.iloc[:, k].tolist() for k in range(len(names))]
        index = frame.index
        # Such an index is mostly what sorting or filtering has left of 0, 1, 2...
        is_bare = index.names == [None] and index.dtype.kind in "iu" and "index" not in wanted
        if is_bare and not _is_matrix(frame):
            row_labels = None if is_counting(index) else index.tolist()
        else:
            names[:0] = (str(name or "index") for name in index.names)
            columns[:0] = (index.get_level_values(k).tolist() for k in range(index.nlevels))
    else:
        columns = [column.to_list() for column in frame.get_columns()]
    rows = [names, *zip(*(map(_cell, column) for column in columns), strict=True)]
    lines: list[Any] = ["of names", *range(len(frame))]
    return Grid(rows, lines, ",", "row", is_frame=True, row_labels=row_labels)


def _is_matrix(frame: Any) -> bool:
    labels, names = set(frame.index), set(frame.columns)
    return labels == names or (not is_counting(frame.index) and len(labels & names) > 1)


def _cell(item: Any) -> Cell:
    if type(item) in (str, int, float):
        return item if item == item else ""
    # A cell may list things, such as predecessors.
    if isinstance(item, list | tuple | set) or np.ndim(item) > 0:
        return json.dumps([str(part) for part in item], ensure_ascii=False)
    if item is None or type(item).__name__ in ("NAType", "NaTType") or item != item:
        return ""
    for method in ("to_pydatetime", "to_pytimedelta", "item"):
        if hasattr(item, method):
            return getattr(item, method)(**({"warn": False} if method == "to_pydatetime" else {}))
    if isinstance(item, Decimal):
        return float(item)
    return item if isinstance(item, float | bool | date | time | timedelta) else str(item)
