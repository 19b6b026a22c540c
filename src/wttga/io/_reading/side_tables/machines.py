"""The machines to choose among: a count, names, or a table of them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from wttga._bindings.job_arrays import LIMITS
from wttga._machine import Machine
from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import Doubt, ReadError, counted, listed, quoted
from wttga.io._reading.grid import Column, Grid
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.headings import parse_heading, rate_unit, says_total, spaced, word_set
from wttga.io._reading.tables.looks import content_of, look_of
from wttga.io._reading.values.numbers import Seconds, read_numbers
from wttga.io._time_units import SECONDS
from wttga.io._words import label_key, words_of

_FIELDS = {name: word_set(words) for name, words in vocabulary.MACHINE_FIELDS.items()}


@dataclass
class MachineTable:
    names: list[str]
    is_counted: bool = False  # so the names are ours, and a number stands for one too
    speeds: list[float] | None = None
    speed_unit: str | None = None  # the time that a speed is counted by
    starts: Column | None = None
    families: list[str] | None = None
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        _check_count(len(self.names))
        self._places = {label_key(name): k for k, name in enumerate(self.names)}
        for k, name in enumerate(self.names):
            if not name or self._places[label_key(name)] != k:
                raise ReadError(
                    f"the machine {quoted(name)} is there twice, or has no name; name each once"
                )
        if self.is_counted:
            self._places |= {str(k + 1): k for k in range(len(self.names))}

    def find(self, name: str) -> list[int]:
        """Its position, or none."""
        return [self._places[key]] if (key := label_key(name)) in self._places else []


def _check_count(count: int) -> None:
    if not 1 <= count <= LIMITS["machines"]:
        raise ReadError(f"give from 1 to {LIMITS['machines']:,} machines, not {count}")


def counted_machines(count: int) -> MachineTable:
    _check_count(count)
    return MachineTable([f"M{k}" for k in range(1, count + 1)], is_counted=True)


def read_machines(grid: Grid, title: str, decimal: str | None) -> MachineTable:
    filled = [row for row, cells in enumerate(grid.rows) if _says_something(cells)]
    if not filled:
        raise ReadError("it is empty; list the machines under a header such as Machine, Speed")
    top = max(filled[:30], key=lambda row: len({*map(_field_of, grid.rows[row])} - {None}))
    names = list(map(as_text, grid.rows[top]))
    fields = list(map(_field_of, names))
    if not any(fields):  # then it can only be a list of names
        if any(sum(not is_blank(cell) for cell in grid.rows[row]) > 1 for row in filled):
            raise ReadError(
                f"{grid.place(top)}: no column is known among {listed(names)}; call them Machine, "
                "Speed, Available from and Current family"
            )
        table = MachineTable([as_text(max(grid.rows[row], key=as_text)) for row in filled])
        table.notes += _doubt_remarks(grid, filled, table.names, title)
        return table
    rows = [row for row in filled if row > top]
    columns = [Column(name, grid, k, rows) for k, name in enumerate(names) if name or not k]
    used: dict[str | None, Column] = {}
    for column in columns:
        role = fields[column.index]
        if role == "family" and content_of(column.cells) in ("dates", "times"):
            role = "start"  # such as "Current job ends"
        if used.setdefault(role, column) is not column and role not in (None, "name"):
            rivals = listed([used[role].name, column.name])
            raise ReadError(f"the machines' {role} could be any of {rivals}; rename one")
    used.pop(None, None)
    used = {"name": columns[0]} | used
    used["name"].refuse_errors()
    table = MachineTable(list(map(as_text, used["name"].cells)), starts=used.get("start"))
    if "speed" in used:
        table.speeds = _speeds(used["speed"], decimal, table.notes)
        table.speed_unit = rate_unit(used["speed"].name)
    if "family" in used:
        used["family"].refuse_errors()
        table.families = [
            as_text(cell).strip("-–") and as_text(cell) for cell in used["family"].cells
        ]
    parts = ", ".join(f"{role} from {quoted(column.name)}" for role, column in used.items())
    table.notes.insert(0, f"{counted(len(rows), 'machine')} from {title}: {parts}")
    table.notes += _doubt_remarks(grid, rows, table.names, title)
    for column in [column for column in columns if column not in used.values()]:
        if look_of(column.name, column.cells) not in (None, "id", "measure", "machine"):
            cure = "call it Speed or Available from if it is that, or else remove it"
            table.notes.append(
                Doubt(f"column {quoted(column.name)} of {title} is not used; {cure}")
            )
    return table


def _says_something(cells: Sequence[Cell]) -> bool:
    """Not an empty row, a drawn line or a total."""
    texts = [text for text in map(as_text, cells) if any(map(str.isalnum, text))]
    return bool(texts) and not (says_total(texts[0]) and len(texts[0].split()) == 1)


def _doubt_remarks(grid: Grid, rows: list[int], names: list[str], title: str) -> list[str]:
    """A machine too many makes any plan look better than it is."""
    for k, (row, name) in enumerate(zip(rows, names, strict=True)):
        is_bare = sum(not is_blank(cell) for cell in grid.rows[row]) == 1
        is_apart = k > 0 and grid.lines[row] > grid.lines[rows[k - 1]] + 1
        is_wordy = k > 0 and len(name.split()) > 2 + max(len(one.split()) for one in names[:k])
        if is_bare and (is_apart or is_wordy or (k > 0 and says_total(name))):
            cure = "remove it if it is a remark, or else give its speed"
            return [Doubt(f"{quoted(name)} in {title} is taken as a machine; {cure}")]
    return []


def _field_of(name: Cell) -> str | None:
    text = as_text(name)[:100]
    if (role := parse_heading(text).role) in ("machine", "eligible", "id", "rate"):
        return "speed" if role == "rate" else "name"
    words = set(words_of(spaced(text)))
    return next((role for role, known in _FIELDS.items() if words & known and len(words) < 6), None)


def _speeds(column: Column, decimal: str | None, notes: list[str]) -> list[float]:
    """An empty cell means 1, and 80% means 0.8."""
    percents = ["%" in as_text(cell) + column.name and not is_blank(cell) for cell in column.cells]
    column.cells[:] = [
        cell.replace("%", "").strip() or 1 if type(cell) is str else cell for cell in column.cells
    ]
    (numbers,) = read_numbers([column], decimal, SECONDS, notes)
    for k, speed in enumerate(numbers):
        if isinstance(speed, Seconds) or not 0 < speed < math.inf:
            raise column.error(k, "a speed is a number above 0; remove a machine that is down")
    return [
        speed / 100 if is_part else speed for speed, is_part in zip(numbers, percents, strict=True)
    ]


def machines_as_grid(machines: Sequence[object]) -> Grid:
    """From a Python caller's names and Machines."""
    rows: list[Sequence[Cell]] = [("machine", "speed", "start", "current family")]
    for number, one in enumerate(machines, 1):
        if not isinstance(one, Machine):
            rows.append((str(one),))
        elif one.setup is not None:
            raise ReadError("give a machine's own setups in setups=, with a column of machines")
        else:
            parts = (
                f"M{number}" if one.name is None else one.name,
                one.speed,
                one.start,
                one.current_family,
            )
            rows.append(["" if part is None else part for part in parts])
    return Grid(rows, range(len(rows)), ",", "item", is_frame=True)
