"""The columns of a table that are kept for the plan."""

from __future__ import annotations

from wttga.io._cells import as_text, is_blank
from wttga.io._plan_columns import INSTANCE_COLUMN, plan_columns
from wttga.io._reading.grid import Column
from wttga.io._reading.inference.headers import Header


def _own_columns(header: Header) -> set[int]:
    """Those that writing a plan added."""
    ours = set(plan_columns(header.names).values())
    return ours | {0} if ours and header.names[0] == INSTANCE_COLUMN else ours


def rows_by_instance(header: Header, rows: list[int]) -> dict[str, list[int]]:
    """A table that we wrote for several instances tells them apart in its first column."""
    if 0 not in _own_columns(header) or header.names[0] != INSTANCE_COLUMN:
        return {header.grid.name if header.grid.separator else "": rows}
    groups: dict[str, list[int]] = {}
    for row in rows:
        groups.setdefault(as_text(header.grid.rows[row][0]), []).append(row)
    return groups


def kept_columns(header: Header, rows: list[int]) -> dict[int, Column]:
    """All of the user's columns stay, but not empty nameless ones, nor an earlier schedule."""
    ours, columns = _own_columns(header), {}
    for index, name in enumerate(header.names):
        column = header.column(index, rows)
        is_users = index not in ours and (name or not all(map(is_blank, column.cells)))
        if is_users or index in header.columns.values():
            columns[index] = column
    return columns
