"""From the jobs' numbers and the side tables to instances: one, or one for each machine of --by."""

import math
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from wttga._machine import Machine
from wttga.io._errors import Findings, ReadError
from wttga.io._instance import Source
from wttga.io._reading.building.constraints import (
    Arguments,
    Part,
    current_families,
    part_of,
    setup_on,
)
from wttga.io._reading.side_tables.changeovers import Changeovers
from wttga.io._reading.side_tables.load import SideTables
from wttga.io._reading.side_tables.machines import MachineTable
from wttga.io._reading.values.scale import TimeScale


@dataclass(frozen=True)
class Assembly:
    arguments: Arguments
    source: Source
    scale: TimeScale
    sides: SideTables
    setups: Changeovers | None
    changes: list[float]  # These are the times of the table of setups, in the unit of the result.
    spellings: dict[str, str]  # These are the families' spellings.
    current: Any
    notes: Findings

    def on_fixed_machines(self, machines: list[str] | None) -> list[Part]:
        """`machines` has each job's, if --by gives them."""
        jobs: dict[str, list[int]] = {} if machines else {"": []}
        for job, machine in enumerate(machines or ()):
            jobs.setdefault(machine, []).append(job)
        families = self._current(list(jobs), self.current)
        parts: list[Part] = []
        for machine, own_jobs in jobs.items():
            own, part = self.arguments, self.source
            if machine:
                own, part = part_of(own, replace(part, name=machine, machine=machine), own_jobs)
            own = own | {"current_family": families.get(machine)}
            if (table := self.setups) is not None:
                labels = [*own.get("family", ()), own["current_family"]]
                own["setup"] = setup_on(machine or self.sides.picked, table, self.changes, labels)
            parts.append((own, part, own_jobs or range(len(part.ids))))
        return parts

    def on_chosen_machines(self, table: MachineTable) -> Part:
        own = dict(self.arguments)
        try:
            starts = self.scale.moments_in(table.starts, self.notes) if table.starts else []
        except ReadError as error:
            raise error.within("the table of machines") from None
        stated = dict(zip(table.names, table.families or (), strict=False))
        families = self._current(table.names, {name: one for name, one in stated.items() if one})
        families |= self._current(table.names, self.current)
        setups, changeovers = [None] * len(table.names), self.setups
        if changeovers and any(key[0] for key in changeovers.keys or ()):
            named = enumerate(table.names)
            setups = [self._own_setups(changeovers, k, n, families.get(n)) for k, n in named]
        elif changeovers:
            labels = [*own.get("family", ()), *families.values()]
            own["setup"] = setup_on("", changeovers, self.changes, labels)
        starts = [None if start is None else max(start, own["start"]) for start in starts]
        own["machines"] = tuple(
            Machine(n, speed=speed or 1, start=start, current_family=families.get(n), setup=setup)
            for n, speed, start, setup in zip_longest(
                table.names, table.speeds or (), starts, setups
            )
        )
        return own, self.source, range(len(self.source.ids))

    def _current(self, machines: list[str], given: Any) -> dict[str, str]:
        if given is None or "family" not in self.arguments:
            return {}
        return current_families(given, machines, self.spellings, self.notes)

    def _own_setups(self, table: Changeovers, machine: int, name: str, current: str | None) -> Any:
        """A change to or from what the machine never makes needs no row."""
        families = self.arguments.get("family", [])
        made = dict.fromkeys(one for job, one in enumerate(families) if self._can_run(job, machine))
        everyone = dict.fromkeys(families)
        unused = {
            (a, b): 0 for a in [*everyone, *filter(None, [current])] for b in everyone
            if not (a in made or a == current) or b not in made
        }  # fmt: skip
        return unused | setup_on(name, table, self.changes, [*made, current])

    def _can_run(self, job: int, machine: int) -> bool:
        time, eligible = self.arguments["p"][job], self.arguments.get("eligible")
        is_allowed = eligible is None or eligible[job] is None or machine in eligible[job]
        return is_allowed and (not isinstance(time, list) or time[machine] < math.inf)
