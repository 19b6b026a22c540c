"""What inference finds: which column stands for which field, and why."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from wttga.io._errors import Findings
from wttga.io._reading.grid import Column, Grid, Leftover
from wttga.io._reading.inference.by_machine import MachineColumns
from wttga.io._reading.inference.headers import Header
from wttga.io._reading.side_tables.machines import MachineTable


@dataclass(frozen=True)
class ColumnMap:
    grid: Grid
    fields: Mapping[str, Column]  # The keys are those of FIELDS and PROGRESS, "by" and "eligible".
    ids: Sequence[str]
    kept: Sequence[tuple[str, Column]]  # A written plan has these, under these names.
    findings: Findings
    machines: MachineTable | None
    leftovers: Sequence[Leftover]  # These parts of the file stand beside the table.
    name: str = ""
    stated_optimum: float | None = None
    # The rest is only there for a table with a header.
    header: Header | None = None  # It has the evidence for each field.
    units: Mapping[str, str | None] = field(default_factory=dict)
    families: Sequence[Column] = ()  # Each table of setups has its own.
    unused: Sequence[Column] = ()
    by_machine: MachineColumns = field(default_factory=MachineColumns)
    plan: Mapping[str, Column] = field(default_factory=dict)  # Writing a plan added these.
    all_rows: Sequence[int] = ()  # These include the jobs that an option left out.
    done: Sequence[str] = ()  # These are the ids of those jobs.
