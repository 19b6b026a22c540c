"""JSON and JSON Lines to cells."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from wttga.io._cells import Cell
from wttga.io._errors import MAX_NESTING, ReadError, check_cell_count, listed, quoted
from wttga.io._reading.fields import CONSTRAINTS
from wttga.io._reading.grid import Column, Grid, Leftover, from_records, setups_by_job
from wttga.io._reading.tables.headings import role_of

_SCALAR = str | int | float | None
# This is a code fence, or a comment.
_WRAPPING = re.compile(r"^[ \t]{0,80}(```|//).*", re.MULTILINE)
_SPACE = re.compile(r"\s*")


def is_json(text: str) -> bool:
    text = _WRAPPING.sub("", text[:10_000])
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[\]{]|\{\s*$|\[\s*$|\{\s*\n)', text) is not None


def read_json(text: str) -> list[Grid]:
    """Return one grid for each instance."""
    return _grids(_load(text), "")


def read_json_matrix(text: str) -> Grid:
    """Read setups as records or rows, or as an object by "from" of objects by "to"."""
    value = _load(text)
    if isinstance(value, dict) and all(isinstance(row, dict) for row in value.values()):
        value = [{"": origin, **row} for origin, row in value.items()]
    if isinstance(value, list) and all(isinstance(row, dict) for row in value):
        return _from_records(value, "")
    return _grids(value, "")[0]


def _load(text: str) -> Any:
    text = _WRAPPING.sub("", text)
    _check_size(text)
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeats)
    values, position = [], 0
    try:
        while (position := _SPACE.match(text, position).end()) < len(text):  # type: ignore[union-attr]
            value, position = decoder.raw_decode(text, position)
            values.append(value)
    except json.JSONDecodeError as error:
        raise ReadError(
            f"line {error.lineno}, column {error.colno}: bad JSON: {error.msg}"
        ) from None
    except ReadError:
        raise
    except ValueError:
        raise ReadError("a number has thousands of digits") from None
    return values[0] if len(values) == 1 else values


def _check_size(text: str) -> None:
    check_cell_count(text.count(","))
    outside_strings = "".join(re.sub(r"\\.", "", text).split('"')[::2])
    marks = np.frombuffer(re.sub(r"[^\[\]{}]+", "", outside_strings).encode(), np.uint8)
    steps = np.where((marks == ord("[")) | (marks == ord("{")), np.int8(1), np.int8(-1))
    if steps.cumsum(dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise ReadError(f"the JSON is nested more than {MAX_NESTING} deep, the limit")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        seen: set[str] = set()
        repeated = next(key for key, _ in pairs if key in seen or seen.add(key))  # type: ignore[func-returns-value]
        raise ReadError(f"an object has the key {quoted(repeated)} twice; keep one")
    return record


def _grids(value: Any, name: str) -> list[Grid]:
    if isinstance(value, dict):
        return _from_object(value, name)
    if isinstance(value, list) and all(isinstance(row, list) for row in value):
        return [_grid(value, name, 1)]
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise ReadError("expected a list of jobs, or an object with a list for each field")
    if _holds_table(value[0]):
        return [grid for number, item in enumerate(value, 1) for grid in _grids(item, str(number))]
    return [_from_records(value, name)]


def _from_object(value: dict[str, Any], name: str) -> list[Grid]:
    name = next((value[key] for key in ("instance", "name") if type(value.get(key)) is str), name)
    nested = {key: item for key, item in value.items() if isinstance(item, list | dict)}
    if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        # This is the "split" layout of pandas.
        grids = _grids([value["columns"], *value["data"]], name)
        used = ["columns", "data", "index"]
    # This is a written plan, whose totals are no leftovers.
    elif "edd_cost" in value and "jobs" in nested:
        grids, used = _grids(value["jobs"], name), list(value)
    elif _has_job_fields(nested) or (nested and all(map(_is_flat_list, nested.values()))):
        grids = [_from_fields(value, nested, name)]
        used = list(grids[0].rows[0])
    elif _is_job(value) and not (len(nested) == len(value) and _are_jobs(nested)):
        grids, used = [_from_records([value], name)], list(value)
    elif _are_jobs(nested):
        grids = [_from_records([{"id": key, **value[key]} for key in nested], name)]
        used = list(nested)
    else:
        inner = {key: item for key, item in nested.items() if _is_table(item)}
        known = {key: item for key, item in inner.items() if _leads_to_jobs(item)}
        known = known or {key: item for key, item in inner.items() if role_of(key) == "id"} or inner
        if not known:
            raise ReadError(f"found no list of jobs among the keys {listed(value)}")
        alone, used = len(known) == 1, list(known)
        grids = [g for key, item in known.items() for g in _grids(item, name if alone else key)]
    for key in [key for key in nested if role_of(key) == "setup" and len(grids) == 1][:1]:
        if grid := _with_matrix(grids[0], nested[key]):
            grids, used = [grid], [*used, key]
    passed = {*used, "start", "instance", "name"}
    unused = tuple(Leftover("key", key, _rows(value[key])) for key in value if key not in passed)
    start = value.get("start") if isinstance(value.get("start"), _SCALAR) else None
    return [
        replace(grid, start=grid.start if start is None else start, unused=grid.unused + unused)
        for grid in grids
    ]


def _rows(item: Any) -> list[list[Cell]]:
    """Return any value as a rough table: the keys, and then the values or the rows within."""
    values = [*item.values()] if isinstance(item, dict) else item if type(item) is list else [item]
    inner = [row for value in values[:200] if type(value) in (list, dict) for row in _rows(value)]
    return [*([[*item]] if isinstance(item, dict) else []), *(inner or [list(map(_cell, values))])]


def _from_records(records: list[dict[str, Any]], name: str) -> Grid:
    cells = [{key: _cell(item) for key, item in _flat(record).items()} for record in records]
    return replace(from_records(cells, "record"), name=name)


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Lift what lies a level down. It keeps its own name if it is among a job's fields."""
    if dict not in map(type, record.values()):
        return record
    flat = {key: item for key, item in record.items() if not isinstance(item, dict)}
    for key in [key for key in record if key not in flat]:
        inner = _flat(record[key])
        has_fields = role_of(key) is None and {"p", "d"} & set(map(role_of, inner))
        for name, item in inner.items():
            flat[name if has_fields and name not in flat else f"{key}.{name}"] = item
    return flat


def _from_fields(value: dict[str, Any], nested: dict[str, Any], name: str) -> Grid:
    """Read a list, or an object by job, for each field. One number stands for every job."""
    model = next((item for key, item in nested.items() if role_of(key) == "p"), None)
    model = next(iter(nested.values())) if model is None else model
    columns, n = {}, len(model)
    for key, item in value.items():
        role, widths = role_of(key), _widths(item)
        if key not in nested:
            if role in ("w", "d", "release", "setup"):
                columns[key] = [item] * n
        elif (role == "setup" and widths == {n}) or (key == "precedence" and widths == {2}):
            continue  # This is a matrix, or has pairs whose numbers could be ids or positions.
        elif type(item) is type(model) and len(item) == n:
            columns[key] = [item.get(job) for job in model] if isinstance(item, dict) else item
        elif role is not None and role not in CONSTRAINTS:
            raise ReadError(f"{quoted(key)} has {len(item)} values for {n} jobs")
        check_cell_count(len(columns) * n)
    if isinstance(model, dict) and "id" not in map(role_of, columns):
        columns = {"id": list(model), **columns}
    return _grid([list(columns), *zip(*columns.values(), strict=True)], name, 0)


def _with_matrix(grid: Grid, matrix: Any) -> Grid | None:
    """If it has a row and a column for each job, and cannot be by family."""
    n, roles = (
        len(grid.rows) - 1,
        [role_of(str(name)) for name in grid.rows[0]] if grid.rows else [],
    )
    if _widths(matrix) != {n} or len(matrix) != n or "family" in roles:
        return None
    if "id" not in roles:
        rows = [[number or "id", *row] for number, row in enumerate(grid.rows)]
        grid, roles = replace(grid, rows=rows), ["id"]
    ids = Column("", grid, roles.index("id"), range(1, n + 1)).cells
    return replace(grid, setups=setups_by_job(_grid(matrix, "", 0).rows, ids, 1))


def _widths(item: Any) -> set[int]:
    """Return the widths of a list's rows, and -1 for what is no row."""
    return (
        {len(row) if isinstance(row, list) else -1 for row in item}
        if isinstance(item, list)
        else set()
    )


def _grid(rows: list[Any], name: str, first: int) -> Grid:
    cells = [[_cell(item) for item in row] for row in rows]
    return Grid(cells, range(first, first + len(rows)), ",", "record", name)


def _cell(item: Any) -> Cell:
    return "" if item is None else item if isinstance(item, _SCALAR) else json.dumps(item)


def _has_job_fields(value: dict[str, Any]) -> bool:
    return "p" in map(role_of, value)


def _is_job(value: dict[str, Any]) -> bool:
    """Return whether it has one processing time, at its top or in one object within."""
    parts = [item for item in value.values() if _leads_to_jobs(item)]
    if "jobs" in value or len(parts) > 1:
        return False
    if parts:
        return isinstance(parts[0], dict) and _is_job(parts[0])
    return _has_job_fields({key: item for key, item in value.items() if isinstance(item, _SCALAR)})


def _are_jobs(nested: dict[str, Any]) -> bool:
    return bool(nested) and all(
        isinstance(item, dict) and _is_job(item) for item in nested.values()
    )


def _is_flat_list(item: Any) -> bool:
    return isinstance(item, list) and bool(item) and isinstance(item[0], _SCALAR)


def _is_table(item: Any) -> bool:
    return bool(item) and not _is_flat_list(item)


def _leads_to_jobs(item: Any) -> bool:
    if isinstance(item, dict):
        return _has_job_fields(item) or any(map(_leads_to_jobs, item.values()))
    return isinstance(item, list) and bool(item) and _leads_to_jobs(item[0])


def _holds_table(record: dict[str, Any]) -> bool:
    """Return whether a list's item is a whole instance, and not one job."""
    return not _is_job(record) and ("jobs" in record or _leads_to_jobs(record))
