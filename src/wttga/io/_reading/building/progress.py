"""How far each job of a written plan has come, by its own columns."""

from collections.abc import Sequence
from dataclasses import dataclass

from wttga.io._cells import as_text, is_blank
from wttga.io._errors import Findings, quoted
from wttga.io._plan_columns import MACHINE_COLUMN
from wttga.io._reading.grid import Column
from wttga.io._reading.inference.column_map import ColumnMap
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.column_types import word_of
from wttga.io._reading.values.scale import TimeScale, unit_in

OPEN, RUNNING, DONE, ON_HOLD = "open", "in progress", "done", "on hold"
_WORDS = {
    DONE: vocabulary.FINISHED,
    RUNNING: vocabulary.RUNNING,
    ON_HOLD: vocabulary.ON_HOLD,
    OPEN: vocabulary.OPEN,
}
Times = Sequence[float | None]


@dataclass(frozen=True)
class Progress:
    """Each list has an item for each row of the table. An empty cell is None."""

    now: float
    status: Sequence[str | None]
    remaining: Times
    planned_work: Times  # The row's start and finish span this work, if not its whole job.
    setup: Times
    wait: Times
    columns: dict[str, Column]  # These are for the places of errors.
    places: dict[str, int]  # These are the places of the user's columns in the written table.


def read_progress(found: ColumnMap, now: float, scale: TimeScale, notes: Findings) -> Progress:
    columns = {**found.plan, **found.fields}
    columns.setdefault(MACHINE_COLUMN, found.plan["start"])

    def times(column: Column | None, is_ours: bool = True) -> Times:
        """A plan's own columns are in the unit of its clock, whose days may be longer."""
        if column is None:
            return [None] * len(found.ids)
        p_unit = None if is_ours else scale.settings.units.get("p") or found.units.get("p")
        return scale.durations_in(column, unit_in(column.name) or p_unit, notes, not is_ours)

    status = _statuses(columns["status"]) if "status" in columns else [None] * len(found.ids)
    kept = [column for _, column in found.kept]
    places = {
        k: kept.index(one) + ("id" not in columns) for k, one in found.fields.items() if one in kept
    }
    return Progress(
        now, status, times(columns.get("remaining"), False), times(columns.get("planned_work")),
        times(found.plan.get("setup")), times(found.plan.get("wait")), columns, places,
    )  # fmt: skip


def _statuses(column: Column) -> list[str | None]:
    known: dict[object, str | None] = {}
    for cell in dict.fromkeys(column.cells):
        known[cell] = next((k for k, words in _WORDS.items() if word_of(cell) in words), None)
        if known[cell] is None and not is_blank(cell) and as_text(cell) not in "-–":
            cure = f"write {OPEN}, {RUNNING}, {DONE} or {ON_HOLD}, or leave it empty"
            raise column.error(
                column.cells.index(cell), f"{quoted(cell)} is not understood; {cure}"
            )
    return [known[cell] for cell in column.cells]
