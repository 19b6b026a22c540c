"""Check the deadlines, the costs beyond tardiness, and which jobs may pause."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import LIMITS
from wttga._input.checks import as_float
from wttga._input.columns import check_number, column_for_jobs, refuse_wrong_container
from wttga._input.dtypes import times_or_never, whole_if_possible
from wttga._input.machine_list import MachineList, table_by_machine
from wttga._input.sizes import shape_of

_MOST_COST = 1e150
_COST_CURE = "give a number of 0 or more, and below 1e150"


def check_deadline(deadline: Any, n: int) -> NDArray[Any]:
    """Return a column in the form of `times_or_never`."""
    refuse_wrong_container("deadline", deadline)
    is_mixed = isinstance(deadline, list | tuple) or getattr(deadline, "dtype", None) == "object"
    if len(shape_of(deadline)) == 1 and (is_mixed or hasattr(deadline, "null_count")):
        deadline = [math.inf if time is None else time for time in deadline]
    times = column_for_jobs("deadline", deadline, n, saturate=True)
    for job in np.flatnonzero(~(times > -(2**62)))[:1]:
        raise ValueError(
            f"deadline[{job}] is {_shown(times[job])}; give a time, or None or math.inf for a job "
            "with no deadline"
        )
    return times_or_never(times)


def check_costs(name: str, values: Any, n: int) -> NDArray[Any]:
    costs = column_for_jobs(name, values, n)
    for job in np.flatnonzero(~((costs >= 0) & (costs < _MOST_COST)))[:1]:
        raise ValueError(f"{name}[{job}] is {_shown(costs[job])}; {_COST_CURE}")
    return whole_if_possible(costs)


def check_setup_weight(weight: Any) -> int | float:
    if shape_of(weight):
        raise TypeError("setup_weight has several values; give one cost for a unit of setup time")
    number = check_number("setup_weight", weight[()] if isinstance(weight, np.ndarray) else weight)
    if not 0 <= number < _MOST_COST:
        raise ValueError(f"setup_weight is {_shown(as_float(number))}; {_COST_CURE}")
    return int(number) if number == int(number) and number < 2**53 else float(number)


def check_machine_cost(costs: Any, n: int, listed: MachineList) -> NDArray[Any]:
    shape = shape_of(costs)
    if shape != (n, len(listed)) and (n or shape != (0,)):
        raise ValueError(
            f"machine_cost has shape {shape}; give a row for each of the {n} jobs, with a cost for "
            f"each of the {len(listed)} machines"
        )
    if n * len(listed) > LIMITS["cells"]:
        raise ValueError(f"machine_cost has over {LIMITS['cells']:,} cells; split the problem")
    table = table_by_machine("machine_cost", costs, (n, len(listed)), listed)
    for job, k in np.argwhere(~((table >= 0) & (table < _MOST_COST)))[:1]:
        raise ValueError(
            f"machine_cost[{job}, {k}], job {job}'s cost on {listed.name(k)}, is "
            f"{_shown(table[job, k])}; {_COST_CURE}, and use eligible to keep a job off a machine"
        )
    return whole_if_possible(table)


def check_resumable(resumable: Any, n: int) -> bool | NDArray[np.bool_]:
    """Return one flag for all jobs, or a column."""
    if resumable is None or isinstance(resumable, bool | np.bool_):
        return resumable is None or bool(resumable)
    flags = column_for_jobs("resumable", resumable, n)
    for job in np.flatnonzero((flags != 0) & (flags != 1))[:1]:
        raise ValueError(f"resumable[{job}] is {_shown(flags[job])}; give True or False")
    return flags.astype(bool)


def _shown(value: Any) -> str:
    return "NaN (missing)" if math.isnan(value) else f"{value:g}"
