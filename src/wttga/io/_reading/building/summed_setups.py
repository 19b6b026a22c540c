"""Add up several tables of setups, each by its own column, to one between their combinations."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from wttga.io._errors import Findings, ReadError, Remedy, check_cell_count, listed, quoted
from wttga.io._reading.building.constraints import labels_of
from wttga.io._reading.grid import Column
from wttga.io._reading.side_tables.changeovers import Changeovers, Key
from wttga.io._reading.values.scale import TimeScale
from wttga.io._words import label_key

_JOINT = " + "
Combination = tuple[str, ...]


def times_of(table: Changeovers, scale: TimeScale, notes: Findings) -> list[float]:
    unit = scale.settings.units.get("setup") or table.unit
    if unit and not scale.unit:
        raise ReadError("the setups have a unit, and the jobs have none", Remedy("unit", "h"))
    return scale.durations_in(table.times, unit, notes)


def summed_setups(
    tables: Sequence[Changeovers],
    times: Sequence[list[float]],
    columns: Sequence[Column],
    current: Sequence[str],
) -> tuple[Changeovers, list[float], list[str]]:
    """Return the sum, its times, and each job's family. Machines may begin with the `current`."""
    keyed = [
        (table, own) for table, own in zip(tables, times, strict=True) if table.keys is not None
    ]
    flat = sum(own[0] for table, own in zip(tables, times, strict=True) if table.keys is None)
    if not keyed:
        raise ReadError("--setups gives several times for all; add them up, or write Mould=75min")
    spellings = [dict(table.spellings) for table, _ in keyed]
    labels = [labels_of(one, "family", own) for one, own in zip(columns, spellings, strict=True)]
    of_jobs = list(zip(*labels, strict=True))
    firsts = {text: _combination(text, columns, spellings) for text in current}
    goals = list(dict.fromkeys(of_jobs))
    origins = {_JOINT.join(one): one for one in goals} | firsts
    machines = {key[0] for table, _ in keyed for key in table.keys or ()} or {""}
    check_cell_count(len(machines) * len(origins) * len(goals))
    sums: dict[Key, float] = {}
    for machine in sorted(machines):
        parts = [
            _on_machine(table, own, machine, [one[k] for one in origins.values()])
            for k, (table, own) in enumerate(keyed)
        ]
        for (name, origin), goal in product(origins.items(), goals):
            steps = [
                part.get((a, b), 0 if a == b else None)
                for part, a, b in zip(parts, origin, goal, strict=True)
            ]
            if None not in steps:
                key = machine, label_key(name), label_key(_JOINT.join(goal))
                sums[key] = sum(filter(None, steps)) + flat * (origin != goal)
            elif len(machines) == 1:
                k = steps.index(None)
                raise ReadError(
                    f"the setups for {quoted(columns[k].name)} lack the change from "
                    f"{quoted(origin[k])} to {quoted(goal[k])}; add it, or a row with *"
                )
    names = {label_key(name): name for name in reversed(origins)}
    whole = replace(tables[0], keys=list(sums), spellings=names)
    return whole, list(sums.values()), list(map(_JOINT.join, of_jobs))


def _on_machine(
    table: Changeovers, times: list[float], machine: str, labels: list[str]
) -> dict[tuple[str, str], float]:
    # No machine is called so, and therefore only the rows for all machines count.
    return table.by_pairs(times, machine or "\0", labels)


def _combination(
    text: str, columns: Sequence[Column], spellings: list[dict[str, str]]
) -> Combination:
    parts = [part.strip() for part in re.split(r"\+", text)] if columns[1:] else [text]
    if len(parts) != len(columns):
        raise ReadError(
            f"the current family {quoted(text)} must have a part for each of "
            f"{listed(column.name for column in columns)}; join them with +"
        )
    pairs = zip(parts, spellings, strict=True)
    return tuple(known.setdefault(label_key(part), part) for part, known in pairs)
