"""Bring every form of `setup` and `family` to one: a time by job, or a table from and to."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from itertools import repeat
from operator import itemgetter
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wttga._core import LIMITS, ordinary_table
from wttga._input.checks import as_float
from wttga._input.columns import check_number, column_for_jobs, refuse_wrong_container
from wttga._input.constraints import Constraints
from wttga._input.dtypes import EXACT_LIMIT, FLOAT64, NEVER, as_type, whole_if_possible
from wttga._input.indexes import (
    FrameTable,
    Index,
    in_job_order,
    is_series,
    labels_in_table,
    refuse_repeats,
)
from wttga._input.setup_times import Setups
from wttga._input.sizes import is_table, shape_of

MAX_FAMILIES = LIMITS["families"]  # A table of so many families takes 200 MB a copy.
_MOST_GIVEN_CELLS = 10 * MAX_FAMILIES**2  # A table may also list families that no job has.
_FORMS = "pass one number, one for each job, a square array, or a mapping {(from, to): time}"
_PLAIN_NUMBERS = {int, float, np.int32, np.int64, np.float32, np.float64}
_ENDLESS = 1e150  # A setup this long is as good as infinite, as no cost could be computed.


class _Families(NamedTuple):
    # These are distinct. Without families, they are the jobs' positions or index.
    labels: list[Hashable]
    codes: NDArray[np.int64]  # This has each job's place in `labels`.
    are_given: bool

    def by_job(self) -> list[Hashable]:
        return list(map(self.labels.__getitem__, self.codes.tolist()))

    def name(self, label: Hashable) -> str:
        return f"{'family' if self.are_given else 'job'} {label!r}"


def check_setups(
    given: Constraints, n: int, index: Index | None
) -> tuple[Setups | None, Constraints]:
    """Return the setups, or None if no job can pay one; and `given`, with read-only copies."""
    setup, current = given.setup, given.current_family
    if given.first_setup is not None and current is not None:
        raise ValueError("current_family and first_setup both set the first setup; pass only one")
    families = _check_families(given.family, n)
    current = None if current is None else _label("current_family", current)
    first_setup = None
    if is_from_and_to(setup):
        setup = _as_array(setup) if type(setup) is list else setup
        if not families.are_given and (labels := labels_in_table(setup, index)):
            families = families._replace(labels=labels)
        times, first = _from_and_to(setup, families, current)
        setup = _private_table(setup) if families.are_given else times
        if current is not None and not families.are_given:  # The table is now by position.
            current = families.labels.index(current) if current in families.labels else None
            first_setup = first if current is None else None
    else:
        first = times = _times_by_job("setup", 0 if setup is None else setup, families, index)
        if current is not None:
            first = np.where(families.codes == _code_of_current(families, current), 0, times)
        if index is None and is_series(setup) and not families.are_given:
            index = setup.index
        setup = None if setup is None else times if np.ndim(setup) or not n else times[0].item()
    if given.first_setup is not None:
        first_setup = first = _times_by_job("first_setup", given.first_setup, families, index)
    kept = given._replace(
        setup=setup,
        family=tuple(families.by_job()) if families.are_given else None,
        first_setup=first_setup,
        current_family=current,
    )
    if not (np.count_nonzero(times) or np.count_nonzero(first)):
        return None, kept
    return Setups(families.codes, whole_if_possible(first), whole_if_possible(times)), kept


def _private_table(setup: Any) -> Any:
    """With the families that no job has, as another current family may need them."""
    if type(setup) is np.ndarray and setup.dtype.kind in "iuf":
        return setup.copy()
    if isinstance(setup, Mapping) or is_series(setup):
        return MappingProxyType(dict(setup.items()))
    if hasattr(setup, "iloc"):
        return FrameTable(setup)
    return np.array(_as_array(setup))


def _check_families(family: Any, n: int) -> _Families:
    if family is None:
        return _Families(list(range(n)), np.arange(n, dtype=np.int64), False)
    if isinstance(family, str) or not hasattr(family, "__len__") or getattr(family, "ndim", 1) != 1:
        raise TypeError(f"family is a {type(family).__name__}; pass a list, a label for each job")
    refuse_wrong_container("family", family)
    if len(family) != n:
        raise ValueError(f"p has {n} jobs but family has {len(family)}; give a label for each job")
    labels = family.tolist() if type(family) is np.ndarray else list(family)
    if not {int, str}.issuperset(map(type, labels)):
        labels = [_label(f"family[{job}]", item) for job, item in enumerate(labels)]
    known: dict[Hashable, int] = {}
    codes = [known.setdefault(label, len(known)) for label in labels]
    return _Families(list(known), np.array(codes, np.int64), True)


def _label(name: str, item: Any) -> Hashable:
    try:
        hash(item)
    except TypeError:
        raise TypeError(f"{name} is a {type(item).__name__}; use a number or a text") from None
    if _is_missing(item):
        raise ValueError(f"{name} is missing ({item!r}); give a label, such as a text")
    return item.item() if isinstance(item, np.generic) else item  # type: ignore[no-any-return]


def _is_missing(item: Any) -> bool:
    is_nan = isinstance(item, float | np.floating) and math.isnan(item)
    return is_nan or item is None or type(item).__name__ in ("NAType", "NaTType")


def _code_of_current(families: _Families, current: Hashable) -> int:
    if current in families.labels:
        return families.labels.index(current)
    if not families.are_given:
        raise ValueError(f"current_family is {current!r}, which is no job; pass family too")
    return -1


def _times_by_job(field: str, values: Any, families: _Families, index: Index) -> NDArray[Any]:
    if is_series(values):
        by_job = families.by_job() if families.are_given else None
        values = in_job_order(field, values, by_job, index)
    times = column_for_jobs(field, values, len(families.codes))
    for job in np.flatnonzero(~(times >= 0))[:1]:
        raise ValueError(_describe_bad_time(f"{field}[{job}]", times[job]))
    return np.where(times < _ENDLESS, times, np.inf) if times.dtype.kind == "f" else times


def _describe_bad_time(name: str, time: float) -> str:
    shown = "missing (NaN)" if math.isnan(time) else f"{time:.15g}"
    return f"{name} is {shown}; give a setup time of 0 or more, or math.inf to forbid it"


def is_from_and_to(setup: Any) -> bool:
    if type(setup) is np.ndarray:
        return setup.ndim > 1
    if isinstance(setup, Mapping) or getattr(getattr(setup, "index", None), "nlevels", 1) == 2:
        return True
    return is_table(setup)


def _from_and_to(
    setup: Any, families: _Families, current: Hashable
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the table, and each job's first setup."""
    labels = families.labels
    if len(labels) > MAX_FAMILIES:
        kind = "families" if families.are_given else "jobs"
        raise ValueError(
            f"setups from and to are limited to {MAX_FAMILIES:,} {kind}, and there are "
            f"{len(labels):,}; group the jobs with family, or give a setup for each job"
        )
    rows = -1 if families.are_given else len(labels)
    ordinary = ordinary_table(setup, labels, families.codes, rows) if current is None else None
    if ordinary is not None:
        return ordinary, np.zeros(len(families.codes), np.int64)
    origins = labels if current is None or current in labels else [*labels, current]
    if hasattr(setup, "iloc") and setup.ndim == 1:  # This is a Series by (from, to).
        refuse_repeats("setup", setup.index)
        table = _from_mapping(setup.to_dict(), origins, labels)
    elif hasattr(setup, "iloc"):
        refuse_repeats("setup", setup.index, setup.columns)
        table = _from_frame(setup, origins, labels)
    elif isinstance(setup, Mapping):
        table = _from_mapping(setup, origins, labels)
    else:
        table = _from_array(setup, origins, families)

    own = np.arange(len(labels))
    has_several = np.bincount(families.codes, minlength=len(labels)) > 1
    can_stay = has_several.copy()
    if current in labels:
        can_stay[labels.index(current)] = families.are_given
    table[own, own] = np.where(can_stay & ~np.isnan(table[own, own]), table[own, own], 0)
    for row, column in np.argwhere(~(table >= 0))[:1]:
        pair = f"the setup from {families.name(origins[row])} to {families.name(labels[column])}"
        hint = "" if families.are_given else ", and pass family if setup is by other labels"
        raise ValueError(
            f"{pair} is missing or NaN; give every pair a time, even 0{hint}"
            if np.isnan(table[row, column])
            else _describe_bad_time(pair, table[row, column])
        )
    table[table >= _ENDLESS] = np.inf
    if EXACT_LIMIT <= table.max(initial=0) <= NEVER + 1 and _holds_integers(setup):
        # This is the last float below NEVER.
        table = np.minimum(table, NEVER - 1023).astype(np.int64)
    first = np.zeros(len(families.codes), table.dtype)
    if current is not None:
        first = table[origins.index(current), families.codes]
    table[own[~has_several], own[~has_several]] = 0  # Equal problems then have equal tables.
    return whole_if_possible(table[: len(labels)]), first


def _holds_integers(setup: Any) -> bool:
    """Judge the setups as given: floats beyond 2**53 are whole too, but ask for no exact cost."""
    return np.asarray([*setup.values()] if isinstance(setup, Mapping) else setup).dtype.kind in "iu"


def _from_mapping(
    setup: Mapping[Any, Any], origins: list[Hashable], labels: list[Hashable]
) -> NDArray[np.float64]:
    keys, times = list(setup), list(setup.values())
    if set(map(type, keys)) != {tuple} or set(map(len, keys)) != {2}:
        for key in [key for key in keys if not isinstance(key, tuple) or len(key) != 2][:1]:
            raise TypeError(f"setup has the key {key!r}, which is no pair; {_FORMS}")
    rows, columns = (
        _places(map(itemgetter(side), keys), known) for side, known in enumerate((origins, labels))
    )
    is_used = (rows >= 0) & (columns >= 0)
    table = np.full((len(origins), len(labels)), np.nan)
    if set(map(type, times)) <= _PLAIN_NUMBERS:
        with suppress(OverflowError):  # The slow way makes such a number infinite.
            table[rows[is_used], columns[is_used]] = np.array(times, float)[is_used]
            return table
    for k in np.flatnonzero(is_used).tolist():
        table[rows[k], columns[k]] = _cell(keys[k], times[k])
    return table


def _places(labels: Iterable[Hashable], known: list[Hashable]) -> NDArray[np.int64]:
    """-1 for a label that is not known."""
    places = {label: k for k, label in enumerate(known)}
    return np.fromiter(map(places.get, labels, repeat(-1)), np.int64)


def _from_frame(frame: Any, origins: list[Hashable], labels: list[Hashable]) -> NDArray[np.float64]:
    found = []
    for axis, wanted in zip(frame.axes, (origins, labels), strict=True):
        places = {label: k for k, label in enumerate(axis)}
        found.append({k: places[label] for k, label in enumerate(wanted) if label in places})
    rows, columns = found
    cells = frame.iloc[list(rows.values()), list(columns.values())].to_numpy()
    table = np.full((len(origins), len(labels)), np.nan)
    table[np.ix_(list(rows), list(columns))] = _as_floats(
        cells, [origins[k] for k in rows], [labels[k] for k in columns]
    )
    return table


def _as_array(setup: Any) -> NDArray[Any]:
    if type(setup) is np.ndarray and setup.dtype.kind in "iuf" and setup.size <= _MOST_GIVEN_CELLS:
        return setup
    names = list(getattr(setup, "columns", ()))  # A Polars frame names only its columns.
    if all(map(str.isdecimal, names)) and names != list(map(str, range(len(names)))):
        raise ValueError("setup has its columns out of order; sort them as its rows are")
    if math.prod(shape := shape_of(setup)) > _MOST_GIVEN_CELLS:
        raise ValueError(
            f"setup has shape {shape}, over the limit of {_MOST_GIVEN_CELLS:,} times; "
            "pass only the families that the jobs have"
        )
    if hasattr(setup, "mask"):
        setup = np.ma.filled(setup.astype(float), np.nan)
    try:
        array = np.asarray(setup)
    except ValueError:
        raise ValueError(f"setup has rows of unequal length; {_FORMS}") from None
    # One text, perhaps on the diagonal, makes text of all.
    return np.array(setup, object) if array.dtype.kind in "US" else array


def _from_array(setup: Any, origins: list[Any], families: _Families) -> NDArray[np.float64]:
    array, n = _as_array(setup), len(families.codes)
    if array.shape != (len(array) if families.are_given else n,) * 2:
        wanted = "square" if families.are_given else f"{n} by {n}, or by family with family"
        raise ValueError(f"setup has shape {array.shape}; from and to, it must be {wanted}")
    for label in origins:
        if not isinstance(label, int | float) or not 0 <= label < len(array) or label % 1:
            raise ValueError(
                f"setup has no row for {families.name(label)}; an array is by the labels 0 to "
                f"{len(array) - 1}, so for others pass a mapping {{(from, to): time}} or a frame"
            )
    rows, columns = np.array(origins, int), np.array(families.labels, int)
    return _as_floats(array[np.ix_(rows, columns)], origins, families.labels)


def _as_floats(
    cells: NDArray[Any], origins: list[Hashable], labels: list[Hashable]
) -> NDArray[np.float64]:
    if cells.dtype.kind in "biuf":
        with np.errstate(over="ignore"):
            return as_type(cells, FLOAT64)
    table = np.empty(cells.shape)
    for (row, column), cell in np.ndenumerate(cells):
        table[row, column] = _cell((origins[row], labels[column]), cell)
    return table


def _cell(pair: tuple[Any, ...], time: Any) -> float:
    """NaN for a blank, and for a text such as a dash where a family follows itself."""
    if _is_missing(time) or (
        pair[0] == pair[1] and isinstance(time, str) and not any(map(str.isdigit, time))
    ):
        return math.nan
    return as_float(check_number(f"setup[{pair[0]!r}, {pair[1]!r}]", time))
