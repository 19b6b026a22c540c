"""The machines to choose among: a count, names, or a table of them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from wttga._core import LIMITS
from wttga._input.breaks import check_breaks
from wttga._input.dtypes import LATEST
from wttga._machine import Machine
from wttga.io._cells import Cell, as_text, is_blank
from wttga.io._errors import Doubt, Findings, ReadError, Routine, counted, dismissal, listed, quoted
from wttga.io._reading.grid import Column, Grid, Leftover
from wttga.io._reading.settings import Settings
from wttga.io._reading.side_tables.periods import Periods
from wttga.io._reading.tables.column_types import content_of, word_of
from wttga.io._reading.tables.headings import machine_field, rate_unit, says_total
from wttga.io._reading.tables.titles import labelled_values
from wttga.io._reading.tables.vocabulary import MACHINE_HOURS
from wttga.io._reading.values.numbers import Seconds, read_numbers
from wttga.io._time_units import SECONDS
from wttga.io._words import label_key

_MOST_SHARE = 2.5  # An efficiency above this is in percent.


@dataclass
class MachineTable:
    names: list[str]
    is_counted: bool = False  # The names are then ours, and a number stands for one too.
    speeds: list[float] | None = None
    speed_unit: str | None = None  # A speed is counted by this time.
    starts: Column | None = None
    families: list[str] | None = None
    hours: Column | None = None
    downtime: Sequence[Periods] = ()
    findings: Findings = field(default_factory=list)
    unused: Sequence[Leftover] = ()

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
        """Return a machine's position, if it has one."""
        return [self._places[key]] if (key := label_key(name)) in self._places else []


def _check_count(count: int) -> None:
    if not 1 <= count <= LIMITS["machines"]:
        raise ReadError(f"give from 1 to {LIMITS['machines']:,} machines, not {count}")


def counted_machines(count: int) -> MachineTable:
    _check_count(count)
    return MachineTable([f"M{k}" for k in range(1, count + 1)], is_counted=True)


def read_machines(grid: Grid, title: str, settings: Settings, reads_hours: bool) -> MachineTable:
    filled = [row for row, cells in enumerate(grid.rows) if _says_something(cells)]
    if not filled:
        raise ReadError("it is empty; list the machines under a header such as Machine, Speed")
    tops = (map(as_text, grid.rows[row][:200]) for row in filled[:30])
    known = [{*map(machine_field, names)} - {None} for names in tops]
    top = filled[known.index(max(known, key=len))]
    if not any(known):  # A table with no known heading can only be a list of names.
        if any(sum(not is_blank(cell) for cell in grid.rows[row]) > 1 for row in filled):
            raise ReadError(
                f"{grid.place(top)}: no column is known among {listed(grid.rows[top])}; call them "
                "Machine, Speed, Available from and Current family"
            )
        names = [as_text(max(grid.rows[row], key=as_text)) for row in filled]
        return MachineTable(names, findings=[*_remarks(grid, filled, names, title)])
    rows = [row for row in filled if row > top]
    header = list(map(as_text, grid.rows[top]))
    columns = [Column(name or str(k + 1), grid, k, rows) for k, name in enumerate(header)]
    offered = [column for column in columns if not settings.ignores(column.name)]
    used = {"name": columns[0]} | _by_field(offered, reads_hours)
    used["name"].refuse_errors()
    names = list(map(as_text, used["name"].cells))
    parts = ", ".join(f"{role} from {quoted(column.name)}" for role, column in used.items())
    findings: Findings = [Routine(f"{counted(len(rows), 'machine')} from {title}: {parts}")]
    findings += _remarks(grid, rows, names, title)
    roles = [role for role in ("speed", "efficiency") if role in used]
    factors = [_factors(used[role], role, settings, findings) for role in roles]
    if family := used.get("family"):
        family.refuse_errors()
    others = [column for column in columns if column not in used.values()]
    unused = [Leftover(f"{title}, column", one.name, [one.cells]) for one in others]
    return MachineTable(
        names,
        speeds=list(map(math.prod, zip(*factors, strict=True))) or None,
        speed_unit=rate_unit(used["speed"].name) if "speed" in used else None,
        starts=used.get("start"),
        families=[t.strip("-–") and t for t in map(as_text, family.cells)] if family else None,
        hours=used.get("hours"),
        downtime=[*_downtime(used)],
        findings=findings,
        unused=unused + labelled_values(grid, top),
    )


def _downtime(used: dict[str, Column]) -> Iterator[Periods]:
    for roles in (("down from", "down until"), ("end", "")):
        columns = list(map(used.get, roles))
        given = zip(*(column.cells for column in columns if column), strict=True)
        if rows := [k for k, cells in enumerate(given) if any(map(word_of, cells))]:
            begins, ends = (column and column.only(rows) for column in columns)
            yield Periods(used["name"].only(rows), begins, ends, begins_after_day="end" in roles)


def _by_field(columns: list[Column], reads_hours: bool) -> dict[str, Column]:
    used: dict[str, Column] = {}
    for column in columns:
        role = machine_field(column.name)
        is_count = role == "hours" and content_of(column.cells) == "numbers"  # It counts shifts.
        if role in MACHINE_HOURS and (is_count or not reads_hours):
            continue
        if role == "family" and content_of(column.cells) in ("dates", "times"):
            role = "start"  # The name is one such as "Current job".
        if role and used.setdefault(role, column) is not column and role != "name":
            rivals = used[role].name, column.name
            finding = f"the machines' {role} could be any of {listed(rivals)}"
            raise ReadError(finding, *map(dismissal, {*rivals} if rivals[0] != rivals[1] else ()))
    return used


def _says_something(cells: Sequence[Cell]) -> bool:
    """Return whether it is neither an empty row, nor a drawn line, nor a total."""
    texts = [text for text in map(as_text, cells) if any(map(str.isalnum, text))]
    return bool(texts) and not (says_total(texts[0]) and len(texts[0].split()) == 1)


def _remarks(grid: Grid, rows: list[int], names: list[str], title: str) -> Iterator[Doubt]:
    """A machine too many makes any plan look better than it is."""
    for k, (row, name) in list(enumerate(zip(rows, names, strict=True)))[1 : LIMITS["machines"]]:
        is_bare = sum(not is_blank(cell) for cell in grid.rows[row]) == 1
        is_apart = grid.lines[row] > grid.lines[rows[k - 1]] + 1
        is_wordy = len(name.split()) > 2 + max(len(one.split()) for one in names[:k])
        if is_bare and (is_apart or is_wordy or says_total(name)):
            cure = "remove it if it is a remark, or else give its speed"
            yield Doubt(f"{quoted(name)} in {title} is taken as a machine; {cure}")
            return


def _factors(column: Column, role: str, settings: Settings, notes: Findings) -> list[float]:
    """An empty cell means 1. A workbook stores 80% as 0.8, and other files mostly as 80."""
    cells = [c.replace("%", "").strip() or 1 if type(c) is str else c for c in column.cells]
    (numbers,) = read_numbers([replace(column, cells=cells)], settings.decimal, SECONDS, notes)
    for k, speed in enumerate(numbers):
        if isinstance(speed, Seconds) or not 0 < speed < math.inf:
            raise column.error(k, "a speed is a number above 0; remove a machine that is down")
    is_share = "%" in column.name or (role == "efficiency" and not rate_unit(column.name))
    if are_percents := is_share and max(numbers, default=0) > _MOST_SHARE:
        notes.append(f"the numbers in {quoted(column.name)} are read as percentages")
    return [
        speed / 100 if "%" in as_text(cell) or (are_percents and not is_blank(cell)) else speed
        for speed, cell in zip(numbers, column.cells, strict=True)
    ]


def machines_as_grid(machines: Sequence[object]) -> Grid:
    """Make a grid from a Python caller's names and Machines."""
    rows: list[Sequence[Cell]] = [("machine", "speed", "start", "current family")]
    for number, one in enumerate(machines, 1):
        if not isinstance(one, Machine):
            rows.append((str(one),))
        elif one.setup is not None:
            raise ReadError("give a machine's own setups in setups=, with a column of machines")
        else:
            parts = _name_of(one, number), one.speed, one.start, one.current_family
            rows.append(["" if part is None else part for part in parts])
    return Grid(rows, range(len(rows)), ",", "item", is_frame=True)


def breaks_as_rows(machines: Sequence[object]) -> list[tuple[Cell, ...]]:
    """Return the breaks of a Python caller's Machines, as rows of downtime."""
    rows: list[tuple[Cell, ...]] = []
    for number, one in enumerate(machines, 1):
        if isinstance(one, Machine) and one.breaks is not None:
            pairs = check_breaks(one.breaks).tolist()
            rows += [(_name_of(one, number), a, b if b < LATEST else "") for a, b in pairs]
    return rows


def _name_of(machine: Machine, number: int) -> str | int:
    return f"M{number}" if machine.name is None else machine.name
