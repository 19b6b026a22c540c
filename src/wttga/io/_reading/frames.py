"""pandas and Polars frames to cells. Neither library is imported here."""

from __future__ import annotations

import json
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from wttga.io._cells import Cell
from wttga.io._errors import check_cell_count
from wttga.io._reading.grid import Grid


def is_frame(thing: Any) -> bool:
    return any(hasattr(type(thing), name) for name in ("itertuples", "iter_rows"))


def read_frame(frame: Any) -> Grid:
    check_cell_count(len(frame) * len(frame.columns))
    names = [
        " ".join(map(str, name)) if type(name) is tuple else str(name) for name in frame.columns
    ]
    if hasattr(frame, "iloc"):
        columns = [frame.iloc[:, k].tolist() for k in range(len(names))]
        index = frame.index
        is_counting = index.names == [None] and index.tolist() == list(range(len(index)))
        if not is_counting or index.equals(frame.columns):
            names[:0] = (str(name or "index") for name in index.names)
            columns[:0] = (index.get_level_values(k).tolist() for k in range(index.nlevels))
    else:
        columns = [column.to_list() for column in frame.get_columns()]
    rows = [names, *zip(*(map(_cell, column) for column in columns), strict=True)]
    return Grid(rows, ["of names", *range(len(frame))], ",", "row", is_frame=True)  # type: ignore[list-item]


def _cell(item: Any) -> Cell:
    if type(item) in (str, int, float):
        return item if item == item else ""
    if isinstance(item, list | tuple | set) or np.ndim(item) > 0:  # such as predecessors
        return json.dumps([str(part) for part in item], ensure_ascii=False)
    if item is None or type(item).__name__ in ("NAType", "NaTType") or item != item:
        return ""
    for method in ("to_pydatetime", "to_pytimedelta", "item"):
        if hasattr(item, method):
            return getattr(item, method)(**({"warn": False} if method == "to_pydatetime" else {}))
    if isinstance(item, Decimal):
        return float(item)
    return item if isinstance(item, float | bool | date | time | timedelta) else str(item)
