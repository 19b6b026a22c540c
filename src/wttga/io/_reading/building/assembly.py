"""From the jobs' numbers and the side tables to instances: one, or one for each machine of --by."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from wttga._machine import Machine
from wttga.io._errors import ReadError
from wttga.io._instance import Instance, Source
from wttga.io._reading.building.constraints import (
    Arguments,
    current_families,
    make_instance,
    part_of,
    setup_on,
)
from wttga.io._reading.building.old_plan import frozen_jobs
from wttga.io._reading.settings import Settings
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.values.timing import moments_in


@dataclass
class Assembly:
    arguments: Arguments
    source: Source
    settings: Settings
    sides: SideTables
    changes: list[float]  # the times of the table of setups, in the unit of the result
    spellings: dict[str, str]  # of the families
    current: Any = None

    def on_fixed_machines(self, machines: list[str] | None) -> list[Instance]:
        """`machines` has each job's, if --by gives them."""
        jobs: dict[str, list[int]] = {} if machines else {"": []}
        for job, machine in enumerate(machines or ()):
            jobs.setdefault(machine, []).append(job)
        families, instances = self._current(list(jobs)), []
        for machine, own_jobs in jobs.items():
            own, part = self.arguments, self.source
            if machine:
                own, part = part_of(own, part, own_jobs)
                part.name = part.machine = machine
            own = own | {"current_family": families.get(machine), "frozen": frozen_jobs(part, None)}
            if (table := self.sides.setups) is not None:
                labels = [*own.get("family", ()), own["current_family"]]
                own["setup"] = setup_on(machine or self.sides.picked, table, self.changes, labels)
            instances.append(make_instance(own, part))
        return instances

    def on_chosen_machines(self, table: MachineTable) -> Instance:
        arguments, source, count = self.arguments, self.source, len(table.names)
        source.has_machines = True
        source.notes += table.notes
        try:
            starts = (
                [None] * count
                if not table.starts
                else moments_in(table.starts, source, self.settings)
            )
        except ReadError as error:
            raise ReadError(f"in the table of machines, {error}") from None
        stated = dict(zip(table.names, table.families or (), strict=False))
        families = self._current(table.names, {name: one for name, one in stated.items() if one})
        families |= self._current(table.names)
        setups = self._setups_by_machine(table.names, families)
        machines = [
            Machine(
                name,
                speed=table.speeds[k] if table.speeds else 1,
                start=None if start is None else max(start, arguments["start"]),
                current_family=families.get(name),
                setup=setups[k],
            )
            for k, (name, start) in enumerate(zip(table.names, starts, strict=True))
        ]
        if eligible := arguments.get("eligible"):  # Tuples are never suspected of being flags.
            arguments["eligible"] = tuple(None if row is None else tuple(row) for row in eligible)
        arguments |= {"machines": machines, "frozen": frozen_jobs(source, table)}
        return make_instance(arguments, source)

    def _current(self, machines: list[str], given: Any = None) -> dict[str, str]:
        given = self.current if given is None else given
        if given is None or "family" not in self.arguments:
            return {}
        return current_families(given, machines, self.spellings, self.source.notes)

    def _setups_by_machine(self, names: list[str], current: dict[str, str]) -> list[Any]:
        """Each machine's own; or None for each, where the problem's serve all."""
        table, families = self.sides.setups, self.arguments.get("family", [])
        if table is not None and not any(key[0] for key in table.keys or ()):
            labels = [*families, *current.values()]
            self.arguments["setup"] = setup_on("", table, self.changes, labels)
        elif table is not None:
            own, everyone = [], dict.fromkeys(families)
            for k, name in enumerate(names):
                made = [family for job, family in enumerate(families) if self._can_run(job, k)]
                labels = [*dict.fromkeys(made), current.get(name)]
                # A change to or from what the machine never makes needs no row.
                unused = {
                    (a, b): 0 for a in [*everyone, *filter(None, labels[-1:])] for b in everyone
                    if a not in labels or b not in labels[:-1]
                }  # fmt: skip
                own.append(unused | setup_on(name, table, self.changes, labels))
            return own
        return [None] * len(names)

    def _can_run(self, job: int, machine: int) -> bool:
        time, eligible = self.arguments["p"][job], self.arguments.get("eligible")
        is_allowed = eligible is None or eligible[job] is None or machine in eligible[job]
        return is_allowed and (not isinstance(time, list) or time[machine] < math.inf)
