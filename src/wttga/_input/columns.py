"""Turn what callers pass for p, w, d and start into plain numbers, or say what is wrong."""

from __future__ import annotations

import datetime
import math
import numbers
from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import LIMITS, ordinary_columns
from wttga._input.checks import as_float
from wttga._input.dtypes import EXACT_LIMIT, FLOAT64, INT64, NEVER, as_type
from wttga._input.sizes import shape_of

MAX_JOBS = LIMITS["jobs"]
EXACT_CURE = (
    "integer times and costs are exact below 2**53 (about 9.0e15): "
    "use a larger unit, or pass floats to accept rounding"
)


class TooLargeError(ValueError):
    """Some schedule's times or cost could not be computed."""


_TIMES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)
_TIME_CURE = (
    "convert dates and durations to numbers in one unit, "
    "such as (due - now) / np.timedelta64(1, 'h')"
)
_FIELDS = {
    "p": "a processing time",
    "w": "a weight",
    "d": "a due date",
    "release": "a release date",
    "setup": "a setup time",
    "first_setup": "a setup time",
    "deadline": "a deadline",
    "late_penalty": "a cost",
    "earliness_weight": "a weight",
    "resumable": "a flag",
}


def check_columns(
    p: Any, w: Any, d: Any, start: int | float
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Return private, read-only int64 or float64 copies, of equal length."""
    if (ordinary := ordinary_columns(p, w, d)) is not None:
        return ordinary
    times = _column("p", p)
    if times.ndim == 0:
        raise ValueError(f"p must hold a processing time for each job; for one job, pass [{p!r}]")
    weights = _column("w", 1 if w is None else w)
    whole = times.dtype.kind == weights.dtype.kind == "i" and type(start) is int
    due = _column("d", d, saturate=whole)
    n = len(times)
    return _fitted("p", times, n), _fitted("w", weights, n), _fitted("d", due, n)


def column_for_jobs(field: str, values: Any, n: int, saturate: bool = False) -> NDArray[Any]:
    """Return one more field as a column. Its values are not yet checked."""
    return _fitted(field, _column(field, values, saturate), n)


def check_start(start: Any) -> int | float:
    if type(start) is int and start == 0:
        return 0
    number = check_number("start", start[()] if isinstance(start, np.ndarray) else start)
    if not abs(number) < 2**62:
        raise ValueError(f"start is {start}; give the time when the machine is free, below 2**62")
    return number


def describe_bad_value(p: NDArray[Any], w: NDArray[Any], d: NDArray[Any]) -> str:
    """Name the first value that the compiled check has refused."""
    for field, column in (("p", p), ("w", w)):
        for job in np.flatnonzero(~((column >= 0) & (column < np.inf)))[:1]:
            cure = f"{_FIELDS[field]} must be a finite number of 0 or more"
            return f"{field}[{job}] is {_shown(column[job])}; {cure}"
    job = np.flatnonzero(~(d > -np.inf))[0]
    return f"d[{job}] is {_shown(d[job])}; give a number, or math.inf for a job with no due date"


def _shown(value: Any) -> str:
    return "NaN (missing)" if math.isnan(value) else str(value)


def _fitted(field: str, column: NDArray[Any], n: int) -> NDArray[Any]:
    if column.ndim == 0:
        column = np.full(n, column)
    elif len(column) != n:
        raise ValueError(
            f"p has {n} jobs but {field} has {len(column)}; "
            f"give {_FIELDS[field]} for each job, or one number for all"
        )
    column.setflags(write=False)
    return column


def _column(field: str, values: Any, saturate: bool = False) -> NDArray[Any]:
    """With `saturate`, integers mixed with infinities stay integers."""
    is_list = type(values) is list or type(values) is tuple
    refuse_wrong_container(field, values)
    if not (is_list and values and type(values[0]) in (int, float)):
        _refuse_table(field, shape_of(values))
    try:
        array = np.array(values)
    except (ValueError, TypeError):
        # It is ragged, and the check of each item will name the job.
        array = np.fromiter(values, object)
    if array.ndim > 1:
        _refuse_table(field, array.shape)
    if array.dtype is INT64:
        return array
    kind = array.dtype.kind
    if kind in "ib" or (kind == "u" and array.max(initial=0) <= NEVER) or array.size == 0:
        return as_type(array, INT64)
    if kind in "mM":
        raise TypeError(f"{field} holds {array.dtype} values; {_TIME_CURE}")
    # NumPy turns a list of integers into floats if one of them is huge or infinite.
    came_typed = not is_list and type(values) is not float
    if kind == "f" and (came_typed or np.abs(array).max() < np.float64(EXACT_LIMIT)):
        with np.errstate(over="ignore"):
            return as_type(array, FLOAT64)
    if array.ndim == 0:
        return _from_items(field, [check_number(field, array.item())], saturate).reshape(())
    items = values if is_list else array.tolist()
    checked = [check_number(f"{field}[{job}]", item) for job, item in enumerate(items)]
    return _from_items(field, checked, saturate)


def _refuse_table(field: str, shape: tuple[int, ...]) -> None:
    if len(shape) > 1:
        raise ValueError(
            f"{field} has shape {shape}; it must be one-dimensional, a number for each job"
        )


def refuse_wrong_container(field: str, values: Any) -> None:
    if type(values) not in (list, tuple, np.ndarray):
        if isinstance(values, Mapping | Set) or hasattr(values, "__next__"):
            raise TypeError(
                f"{field} is a {type(values).__name__}; pass a list or an array, in job order"
            )
        if isinstance(values, bytes | bytearray):
            raise TypeError(f"{field} is {type(values).__name__}; pass a list or array of numbers")
        if hasattr(values, "mask") and np.ma.is_masked(values):
            job = np.flatnonzero(np.ma.getmaskarray(values))[0]
            raise ValueError(f"{field}[{job}] is masked; fill it in or drop the job")
    try:
        too_many = len(values) > MAX_JOBS
    except TypeError:
        return
    except OverflowError:
        too_many = True
    if too_many:
        raise ValueError(f"{field} has more than {MAX_JOBS:,} jobs, the limit; split the problem")


def check_number(name: str, item: Any) -> int | float:
    if isinstance(item, _TIMES):
        raise TypeError(f"{name} is {item!r}; {_TIME_CURE}")
    if isinstance(item, numbers.Integral | np.bool_):
        return int(item)
    if isinstance(item, numbers.Real) or type(item).__name__ == "Decimal":
        return as_float(item)
    if item is None or type(item).__name__ in ("NAType", "MaskedConstant"):
        raise ValueError(f"{name} is missing ({item!r}); give a number")
    if isinstance(item, str | bytes):
        raise TypeError(f"{name} is the text {item!r}; convert it to a number")
    raise TypeError(f"{name} is a {type(item).__name__}; give one real number")


def _from_items(field: str, items: list[int | float], saturate: bool) -> NDArray[Any]:
    whole = all(type(item) is int or (saturate and item == math.inf) for item in items)
    is_endless = field.endswith("setup") and max(items, default=0) > NEVER
    if not whole or is_endless or (field == "d" and not saturate):
        return np.array([as_float(item) for item in items])
    for job, item in enumerate(items):
        if item < -NEVER or (item > NEVER and not saturate):
            raise ValueError(f"{field}[{job}] is out of range; {EXACT_CURE}")
    return np.array([min(item, NEVER) for item in items], np.int64)
