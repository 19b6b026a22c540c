"""The tables that options name beside that of the jobs."""

import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from difflib import get_close_matches
from functools import partial
from numbers import Integral, Real
from typing import Any

from wttga.io._cells import Cell, is_error
from wttga.io._errors import Doubt, ReadError, Remedy, listed, quoted, skip_or_keep
from wttga.io._reading.grid import Grid, single
from wttga.io._reading.own_settings import OwnSettings
from wttga.io._reading.settings import Settings
from wttga.io._reading.side_tables.changeovers import (
    Changeovers,
    for_every_change,
    read_changeovers,
)
from wttga.io._reading.side_tables.machines import (
    MachineTable,
    breaks_as_rows,
    counted_machines,
    machines_as_grid,
    read_machines,
)
from wttga.io._reading.side_tables.periods import Periods, periods_as_grid, read_periods
from wttga.io._reading.sources.decoding import decode, unmarked_unicode
from wttga.io._reading.sources.delimited import split_evenly
from wttga.io._reading.sources.frames import is_frame, read_frame
from wttga.io._reading.sources.json_files import is_json, read_json_matrix
from wttga.io._reading.sources.load import Document, Loader
from wttga.io._reading.tables.column_types import word_of
from wttga.io._reading.tables.headings import topic_of
from wttga.io._reading.values.numbers import rough_value
from wttga.io._words import label_key

Table = Changeovers | MachineTable | Periods
Reader = Callable[[Grid, str], Table]


@dataclass(frozen=True)
class SideTables:
    setup_tables: list[Changeovers]  # Their times add up.
    machines: MachineTable | None
    machines_sheet: Grid | None  # This is of the jobs' own workbook.
    downtime: list[Periods]
    overtime: list[Periods]
    picked: str  # This is the machine that --where keeps, if the setups differ by machine.
    reads_hours: bool
    is_elapsed: bool = False  # Lateness runs on outside the working hours.

    @property
    def are_setups_summed(self) -> bool:
        return len(self.setup_tables) > 1 or any(table.column for table in self.setup_tables)

    @property
    def tables(self) -> list[Table]:
        machines = filter(None, [self.machines])
        return [*self.setup_tables, *machines, *self.downtime, *self.overtime]

    @property
    def all_downtime(self) -> list[Periods]:
        return [*self.downtime, *(self.machines.downtime if self.machines else ())]

    @property
    def has_own_hours(self) -> bool:
        hours = self.machines.hours.cells if self.machines and self.machines.hours else ()
        return any(map(word_of, hours)) or any(map(len, self.overtime))

    @property
    def moments(self) -> list[Cell]:
        columns = [one for table in self.all_downtime + self.overtime for one in table.times]
        columns += filter(None, [self.machines.starts if self.machines else None])
        return [cell for column in columns for cell in column.cells]


def load_side_tables(own: OwnSettings, jobs: Grid, loader: Loader) -> SideTables:
    """Load what the options give, or else what the file of jobs holds."""
    settings, reads_hours = own.settings, not own.has_old_machines
    machine_reader = partial(read_machines, settings=settings, reads_hours=reads_hours)
    kinds: dict[str, tuple[Reader, Callable[..., Table | None], str]] = {
        "setups": (read_changeovers, _given_setups, "no time such as 30min"),
        "machines": (machine_reader, _given_machines, "no count, nor names such as A,B,C"),
        "downtime": (read_periods, _given_periods, "no list of machine, from and to"),
        "overtime": (read_periods, _given_periods, "no list of machine, from and to"),
    }

    def load(option: str, given: Any) -> Any:
        read, from_value, other = kinds[option]
        is_own = option in settings.from_sheet
        if isinstance(given, str) and given in own.tables:
            table = _from_sheet(own.tables[given], settings, read)
            sheet = _shown(own.tables[given], settings)
            return replace(table, sheet=sheet) if isinstance(table, Changeovers) else table
        if is_frame(given):
            return read(read_frame(given), "the frame")
        if _is_file(given, not is_own):
            return _from_file(loader.open(given), settings, jobs, read)
        if option == "setups" and isinstance(given, str) and "=" in given:
            column, _, rest = given.partition("=")
            return replace(for_every_change(load(option, rest.strip())), column=column.strip())
        if (found := from_value(given, read, jobs)) is None:
            raise _nowhere(is_own, other, jobs)
        return found

    tables: dict[str, list[Any]] = {option: [] for option in kinds}
    for option, sources in settings.tables.items():
        for given in sources:
            try:
                tables[option].append(load(option, given))
            except ReadError as error:
                raise error.within(f"--{option}" + f" {given}" * isinstance(given, str)) from None
    if not tables["setups"] and jobs.setups is not None:
        tables["setups"] = [read_changeovers(jobs.setups, "the file")]
    if isinstance(listing := settings.machines, list | tuple) and (rows := breaks_as_rows(listing)):
        tables["downtime"].append(read_periods(periods_as_grid(rows), "the machines' breaks"))
    named = {key[0] for table in tables["setups"] for key in table.keys or ()}
    picked = next((name for name in settings.where.values() if label_key(name) in named), "")
    sheet = own.tables.get(listing) if isinstance(listing, str) else None
    sides = SideTables(
        tables["setups"], next(iter(tables["machines"]), None), sheet and _shown(sheet, settings),
        tables["downtime"], tables["overtime"], picked, reads_hours,
    )  # fmt: skip
    if sides.has_own_hours and settings.lateness == "working":
        raise ReadError(
            "--lateness working counts the hours of --calendar, and some work lies outside them, "
            "in overtime or a machine's own hours",
            Remedy("lateness", "elapsed"),
        )
    return replace(sides, is_elapsed=sides.has_own_hours or settings.lateness == "elapsed")


def _shown(sheet: Grid, settings: Settings) -> Grid:
    kept = sorted({*range(len(sheet.rows))} - (sheet.hidden if "hidden" in settings.skip else {-1}))
    return replace(sheet, rows=[sheet.rows[k] for k in kept], lines=[sheet.lines[k] for k in kept])


def _from_sheet(sheet: Grid, settings: Settings, read: Reader) -> Table:
    table = read(_shown(sheet, settings), title := f"sheet {quoted(sheet.name)}")
    hidden = [row for row in sheet.hidden if 0 <= row < len(sheet.rows) and any(sheet.rows[row])]
    if hidden and not ("hidden" in settings.skip or settings.settles("rows")):
        finding = f"{title} has hidden rows, which are used too"
        table.findings.append(Doubt(finding, *skip_or_keep("hidden")))
    return table


def _is_file(given: Any, may_be: bool) -> bool:
    """With `may_be` false, the disk is not even looked at."""
    if not isinstance(given, str):
        return isinstance(given, os.PathLike) or hasattr(given, "read")
    is_word = given.isalnum() and (given.isdigit() or (may_be and os.path.isdir(given)))
    return may_be and not is_word and os.path.exists(given)


def _given_setups(given: Any, read: Reader, jobs: Grid) -> Table | None:
    if isinstance(given, Mapping):
        for key in [key for key in given if not isinstance(key, tuple) or len(key) != 2]:
            raise ReadError(f"the key {key!r} is no pair; pass {{(from, to): time}}")
        rows = [("from", "to", "time"), *((*pair, time) for pair, time in given.items())]
        return read(Grid(rows, range(len(rows)), ",", "item", is_frame=True), "the mapping")
    given = f"{given.total_seconds():f} s" if isinstance(given, timedelta) else given
    is_time = isinstance(given, Real) or rough_value(given) is not None
    return Changeovers(single("--setups", str(given))) if is_time else None


def _given_machines(given: Any, read: Reader, jobs: Grid) -> Table | None:
    if isinstance(given, Integral | str) and re.fullmatch(r"\s*[-+]?\d{1,9}\s*", str(given)):
        return counted_machines(int(given))
    if isinstance(given, str) and ("," in given or not _names_a_table(given, jobs)):
        return MachineTable([name.strip() for name in given.removesuffix(",").split(",")])
    return read(machines_as_grid(given), "the list") if isinstance(given, list | tuple) else None


def _given_periods(given: Any, read: Reader, jobs: Grid) -> Table | None:
    return read(periods_as_grid(given), "the list") if isinstance(given, list | tuple) else None


def _names_a_table(name: str, jobs: Grid) -> bool:
    """A file or a sheet that is missing must not pass for the name of one machine."""
    is_file = re.search(r"[/\\]|\.\w+$", name) or is_error(name)
    is_title = name.isalpha() and topic_of(name) == "machine" and _sheets_beside(jobs)
    return bool(is_file or is_title or get_close_matches(name, _sheets_beside(jobs)))


def _sheets_beside(jobs: Grid) -> list[str]:
    return [part.name for part in jobs.unused if part.kind == "sheet"]


def _nowhere(is_own: bool, other: str, jobs: Grid) -> ReadError:
    sheets = f" (there are {listed(_sheets_beside(jobs), 8)})" * bool(_sheets_beside(jobs))
    if is_own:
        return ReadError(
            f"it is no sheet{sheets}, and {other}; a workbook's settings may name no other file"
        )
    return ReadError(f"it is no file, no sheet of the jobs' workbook{sheets}, and {other}")


def _from_file(document: Document, settings: Settings, jobs: Grid, read: Reader) -> Table:
    notes = list(document.notes)
    if document.sheets is not None:
        tables = {}
        for sheet in document.sheets:
            with suppress(*[ReadError] * (len(document.sheets) > 1)):
                tables[sheet.name] = _from_sheet(sheet, settings, read)
        if len(tables) != 1:
            which = f"the sheets {listed(tables)} all hold" if tables else "no sheet holds"
            raise ReadError(f"{which} such a table; save one in a file of its own")
        (table,) = tables.values()
    else:
        # The jobs' own labels tell code pages apart.
        labels = [cell for row in jobs.rows[:1000] for cell in row if type(cell) is str]
        encoding = document.encoding or unmarked_unicode(document.data) or settings.encoding
        text = decode(document.data, encoding, set(labels), notes)
        table = read(read_json_matrix(text) if is_json(text) else split_evenly(text), document.name)
    table.findings.extend(f"{document.name}: {note}" for note in notes)
    return table
