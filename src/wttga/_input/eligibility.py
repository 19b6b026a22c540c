"""Check `eligible`, which says on which machines each job may run."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._input.columns import refuse_wrong_container
from wttga._input.machine_list import MachineList
from wttga._input.sizes import limited_list, shape_of
from wttga._support.warning import warn_caller

_CURE = "give each job a list of machines, or None for any"
_FLAGS_CURE = "if its 0s and 1s are flags by machine, pass np.array(eligible, bool)"

Positions = tuple[tuple[int, ...] | None, ...]


@dataclass(frozen=True, eq=False)
class Eligibility:
    group: NDArray[np.int64]  # This gives each job's row in `allowed`.
    allowed: NDArray[np.bool_]  # A row has a flag for each machine.
    open_row: int | None = None  # The jobs that were given None share this row.

    @cached_property
    def positions(self) -> Positions:
        """Return the public form, which takes long to build for a large table."""
        numbers = np.arange(self.allowed.shape[1]).astype(object)  # The rows share these ints.
        rows = [
            None if row == self.open_row else tuple(numbers[flags].tolist())
            for row, flags in enumerate(self.allowed)
        ]
        return tuple(rows[row] for row in self.group.tolist())


def check_eligible(eligible: Any, n: int, listed: MachineList) -> Eligibility:
    if isinstance(eligible, Eligibility):
        if (len(eligible.group), eligible.allowed.shape[1]) == (n, len(listed)):
            return eligible
        eligible = eligible.positions
    is_frame = hasattr(eligible, "columns")
    if isinstance(eligible, str) or not hasattr(eligible, "__len__") or is_frame:
        raise TypeError(f"eligible is a {type(eligible).__name__}; {_CURE}")
    refuse_wrong_container("eligible", eligible)
    if len(eligible) != n:
        raise ValueError(f"p has {n} jobs but eligible has {len(eligible)}; {_CURE}")
    table = _table_by_machine(eligible, n, len(listed))
    if table is not None and table.dtype == bool:
        return Eligibility(np.arange(n, dtype=np.int64), table)
    if table is None or not np.isin(table, (0, 1)).all():
        return _from_lists(eligible, listed)
    return _from_zeros_and_ones(eligible, listed)


def _table_by_machine(eligible: Any, n: int, count: int) -> NDArray[Any] | None:
    """Return a copy if there is a flag or a number for each job and machine."""
    if n > 0 and shape_of(eligible) == (n, count):
        with suppress(ValueError):
            table = np.array(eligible, order="C")
            return table if table.dtype.kind in "biuf" and table.ndim == 2 else None
    return None


def _from_zeros_and_ones(eligible: Any, listed: MachineList) -> Eligibility:
    """Read them as positions, and say so wherever they could also be flags."""
    try:
        checked = _from_lists(eligible, listed)
    except ValueError as error:
        raise ValueError(f"{error}; {_FLAGS_CURE}") from None
    is_public_form = type(eligible) is tuple and all(
        type(row) is tuple and row == (0, 1) for row in eligible
    )
    has_own_flags = any(isinstance(row[0], bool | np.bool_) for row in map(list, eligible))
    if len(listed) == 2 and not (is_public_form or has_own_flags):
        warn_caller(
            "eligible is read as the machines' positions, so every job may use both; "
            f"{_FLAGS_CURE}, and if both are meant, leave eligible out or give None for such a job"
        )
    return checked


def _from_lists(eligible: Iterable[Any], listed: MachineList) -> Eligibility:
    known: dict[Any, tuple[int, ...]] = {}
    rows: dict[tuple[int, ...] | None, int] = {}
    group = []
    for job, item in enumerate(eligible):
        if item is None or (isinstance(item, float) and item != item):
            group.append(rows.setdefault(None, len(rows)))
            continue
        names = _names_in(item, job, len(listed))
        key = tuple(
            (type(name), name) if isinstance(name, str | int) else repr(name) for name in names
        )
        if key not in known:
            known[key] = tuple(sorted(listed.find(f"eligible[{job}]", name) for name in names))
            for one, other in zip(known[key], known[key][1:], strict=False):
                if one == other:
                    raise ValueError(f"eligible[{job}] names {listed.name(one)} twice; keep one")
        group.append(rows.setdefault(known[key], len(rows)))
    allowed = np.zeros((len(rows), len(listed)), bool)
    for machines, row in rows.items():
        allowed[row, slice(None) if machines is None else list(machines)] = True
    return Eligibility(np.array(group, np.int64), allowed, rows.get(None))


def _names_in(item: Any, job: int, count: int) -> list[Any]:
    if isinstance(item, str) or not isinstance(item, Iterable):
        return [item]
    # One name too many is let through, so that the error can say which is there twice.
    names = limited_list(f"eligible[{job}]", item, count + 1, "name each machine at most once")
    is_flags = len(names) == count and all(isinstance(name, bool | np.bool_) for name in names)
    return np.flatnonzero(names).tolist() if is_flags else names
