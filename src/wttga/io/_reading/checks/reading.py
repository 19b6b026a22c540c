"""A finished reading, as the checks see it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from wttga.io._instance import Instance, Source, source_of
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.settings import Settings


@dataclass
class Reading:
    instances: list[Instance]  # one, or one for each machine of --by
    settings: Settings
    grid: Grid
    used: Mapping[str, Column]  # by role
    unused: Sequence[Column] = ()
    header: Header | None = None
    rows: Sequence[int] = ()  # of jobs, with those that an option left out

    @property
    def source(self) -> Source:
        return source_of(self.instances[0])

    @cached_property
    def ids(self) -> list[str]:
        return [name for instance in self.instances for name in source_of(instance).ids]
