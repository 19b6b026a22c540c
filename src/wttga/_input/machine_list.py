"""Check the machines, and whatever refers to them: times by machine and `frozen`."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._core import LIMITS
from wttga._input.checks import as_float, whole_number
from wttga._input.columns import MAX_JOBS, check_number, refuse_wrong_container
from wttga._input.dtypes import EXACT_LIMIT
from wttga._input.sizes import limited_list, shape_of
from wttga._machine import Machine


class MachineList:
    def __init__(self, machines: Any) -> None:
        if isinstance(machines, numbers.Number) or machines is None:
            count = whole_number(
                "machines", 1 if machines is None else machines, 1, LIMITS["machines"]
            )
            machines = [Machine()] * count
        if isinstance(machines, str | Mapping | Set) or not isinstance(machines, Iterable):
            raise TypeError(
                f"machines is a {type(machines).__name__}; pass a count, or a list of Machine"
            )
        machines = limited_list("machines", machines, LIMITS["machines"], "split the problem")
        self.machines = [Machine(one) if isinstance(one, str) else one for one in machines]
        whole_number("the number of machines", len(self), 1, LIMITS["machines"])
        self._positions: dict[Any, int] = {}
        for position, machine in enumerate(self.machines):
            if not isinstance(machine, Machine):
                raise TypeError(f"machines[{position}] is {machine!r}; pass a wttga.Machine")
            if (
                machine.name is not None
                and self._positions.setdefault(machine.name, position) < position
            ):
                raise ValueError(f"machines has the name {machine.name!r} twice; give each its own")

    def __len__(self) -> int:
        return len(self.machines)

    @property
    def is_default(self) -> bool:
        """Whether there is one machine, with nothing of its own."""
        one = self.machines[0]
        has_nothing = one.start is one.current_family is one.setup is one.breaks is None
        return len(self) == one.speed == 1 and has_nothing

    def name(self, position: int) -> str:
        name = self.machines[position].name
        return f"machine {position if name is None else repr(name)}"

    def find(self, where: str, item: Any) -> int:
        """Find a machine by its name or its position."""
        is_number = isinstance(item, numbers.Integral) and not isinstance(item, bool)
        named = self._positions.get(item) if is_number or isinstance(item, str) else None
        placed = int(item) if is_number and 0 <= item < len(self) else None
        if named is None and placed is None:
            names = f", or one of {', '.join(map(repr, list(self._positions)[:20]))}"
            raise ValueError(
                f"{where} names {item!r}, which is no machine; give a position from 0 to "
                f"{len(self) - 1}{names if self._positions else ''}"
            )
        if named is not None and placed is not None and named != placed:
            raise ValueError(
                f"{where} names {item!r}, the name of one machine and the position of another; "
                "give the machines texts for names"
            )
        return placed or 0 if named is None else named

    def column_order(self, field: str, names: list[Any]) -> list[int]:
        """Return where each machine's column is in a frame.

        Texts tell nothing of unnamed machines.
        """
        if not self._positions and not all(isinstance(name, numbers.Integral) for name in names):
            return list(range(len(names)))
        found = [self.find(f"a column of {field}", name) for name in names]
        if len(set(found)) < len(found):
            raise ValueError(f"{field} has a machine's column twice; keep one")
        return np.argsort(found).tolist()  # type: ignore[no-any-return]


def check_times(p: Any, listed: MachineList) -> NDArray[Any]:
    """Return a private copy with a row for each job: int64, or float64 with inf where it cannot
    run.
    """
    refuse_wrong_container("p", p)
    cure = f"give a row for each job, with a time for each of the {len(listed)} machines"
    if len(p) * len(listed) > LIMITS["cells"]:
        raise ValueError(f"p has over {LIMITS['cells']:,} times, the limit; split the problem")
    if (shape := shape_of(p)) != (len(p), len(listed)):
        raise ValueError(f"p has shape {shape}; {cure}")
    table = table_by_machine("p", p, (len(p), len(listed)), listed)
    for job, k in np.argwhere(~(table >= 0))[:1]:
        raise ValueError(
            f"p[{job}, {k}] is {table[job, k]}; give job {job}'s time on {listed.name(k)} as a "
            "number of 0 or more, or math.inf if it cannot run there"
        )
    table.setflags(write=False)
    return table


def table_by_machine(
    field: str, values: Any, shape: tuple[int, int], listed: MachineList
) -> NDArray[Any]:
    """Return a copy of int64 or float64, with a frame's columns in the order of the machines."""
    try:
        table = np.array(values).reshape(shape)
    except ValueError:
        raise ValueError(
            f"{field} has rows of unequal length; give a row for each job, with a number for each "
            f"of the {len(listed)} machines"
        ) from None
    is_frame = hasattr(values, "columns")
    if is_frame:
        table = table[:, listed.column_order(field, list(values.columns))]
    if table.dtype.kind not in "biuf":
        cells = np.ndenumerate(table if is_frame else np.array(values, object))
        checked = [as_float(check_number(f"{field}[{job}, {k}]", cell)) for (job, k), cell in cells]
        table = np.reshape(checked, table.shape)
    is_whole = table.dtype.kind != "f" and table.max(initial=0) < EXACT_LIMIT
    return table.astype(np.int64 if is_whole else np.float64, "C")


def check_frozen(frozen: Any, n: int, listed: MachineList) -> tuple[tuple[int, ...], ...]:
    """For each machine, the jobs that come first on it."""
    cure = f"give a list of jobs for each of the {len(listed)} machines, even an empty one"
    if isinstance(frozen, Mapping):
        by_position = {listed.find("frozen", name): jobs for name, jobs in frozen.items()}
        if len(by_position) < len(frozen):
            raise ValueError("frozen names a machine twice; keep one")
        frozen = [by_position.get(position) for position in range(len(listed))]
    lists = _as_list("frozen", frozen)
    if len(listed) == 1 and not any(isinstance(item, Iterable | None) for item in lists):
        lists = [lists]
    if lists and len(lists) != len(listed):
        raise ValueError(f"frozen has {len(lists)} lists; {cure}")
    checked, seen = [], set()
    for position, jobs in enumerate(lists or [None] * len(listed)):
        where = "frozen" if len(listed) == 1 else f"frozen[{position}]"
        jobs = [] if jobs is None else _as_list(where, jobs)
        checked.append(tuple(whole_number(f"a job in {where}", job, 0, n - 1) for job in jobs))
        for job in checked[-1]:
            if job in seen:
                raise ValueError(f"job {job} is frozen twice; keep one of its places")
            seen.add(job)
    return tuple(checked)


def _as_list(where: str, items: Any) -> list[Any]:
    if isinstance(items, str | bytes | Set) or not isinstance(items, Iterable):
        raise TypeError(
            f"{where} is a {type(items).__name__}; pass a list of jobs' positions, in order"
        )
    return limited_list(where, items, MAX_JOBS, "list each job at most once")
