"""From a table's columns of families and machines to the arguments of each machine's problem."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from wttga._machine import Machine
from wttga.io._cells import as_text, is_blank
from wttga.io._errors import Findings, ReadError, quoted
from wttga.io._instance import Instance, Source
from wttga.io._reading.grid import Column
from wttga.io._reading.side_tables.changeovers import Changeovers
from wttga.io._reading.tables.column_types import word_of
from wttga.io._reading.tables.vocabulary import NO, YES
from wttga.io._words import label_key

Arguments = dict[str, Any]  # These are the arguments of Problem. A list has an item for each job.
Part = tuple[Arguments, Source, Sequence[int]]  # The last are its jobs' places in the table.


def machines_of(own: Arguments) -> tuple[Machine, ...]:
    """Without a choice, the arguments themselves describe the one machine."""
    alone = Machine(current_family=own.get("current_family"), breaks=own.get("breaks"))
    return tuple(own.get("machines") or [alone])


def read_resumable(column: Column) -> list[bool]:
    for cell in dict.fromkeys(column.cells):
        if not (is_blank(cell) or word_of(cell) in YES | NO):
            cure = "write yes or no, or leave it empty for yes"
            raise column.error(
                column.cells.index(cell), f"{quoted(cell)} is not understood; {cure}"
            )
    return [word_of(cell) not in NO for cell in column.cells]


def labels_of(column: Column, what: str, spellings: dict[str, str]) -> list[str]:
    """Return one spelling for each label: that in `spellings`, to which new ones are added."""
    column.refuse_errors()
    texts = list(map(as_text, column.cells))
    if "" in texts:
        raise column.error(texts.index(""), f"the cell is empty; give every job a {what}")
    known = {text: spellings.setdefault(label_key(text), text) for text in dict.fromkeys(texts)}
    return [known[text] for text in texts]


def setup_on(
    machine: str, table: Changeovers, times: list[float], families: list[str | None]
) -> Any:
    """`times` are the table's, in the unit of the result."""
    if table.keys is None:
        return times[0]
    pairs = table.by_pairs(times, machine, filter(None, families))
    if table.keys and not pairs and len({*families} - {None}) > 1:
        raise ReadError(f"the setups have no row for the machine {quoted(machine)}; add some")
    return pairs


def current_families(
    current: Any, machines: list[str], spellings: dict[str, str], notes: Findings
) -> dict[str, str]:
    """Return each machine's family, from one for all, or from pairs MACHINE=FAMILY."""
    by_key = {label_key(machine): machine for machine in machines}
    given = dict.fromkeys(by_key, current)
    if isinstance(current, str) and "=" in current and machines != [""]:
        current = dict(pair.partition("=")[::2] for pair in current.split(","))
    if isinstance(current, dict):
        given = {label_key(as_text(machine)): family for machine, family in current.items()}
    families = {}
    for key, family in given.items():
        if key not in by_key:
            raise ReadError(f"--current names {quoted(key)}, which is none of the machines")
        if label_key(as_text(family)) not in spellings:
            notes.append(f"no job is of the current family, {quoted(family)}")
        families[by_key[key]] = spellings.get(label_key(as_text(family)), as_text(family))
    return families


def make_instance(arguments: Arguments, source: Source) -> Instance:
    if eligible := arguments.get("eligible"):  # Tuples are never suspected of being flags.
        rows = tuple(None if row is None else tuple(row) for row in eligible)
        arguments = arguments | {"eligible": rows}
    try:
        return Instance(source=source, **arguments)
    except ValueError as error:
        names = re.compile(r"\b(job|predecessor) (\d+)\b")
        text = names.sub(lambda m: f"{m[1]} {quoted(source.ids[int(m[2])])}", str(error))
        raise ReadError(text) from None


def part_of(arguments: Arguments, source: Source, jobs: list[int]) -> tuple[Arguments, Source]:
    """Return the arguments for some of the jobs."""

    def pick(items: Any) -> Any:
        return [items[job] for job in jobs]

    old, places = source.old_plan, {job: place for place, job in enumerate(jobs)}
    own = {
        name: pick(v) if isinstance(v, list) else v
        for name, v in arguments.items()
        if name != "precedence"
    }
    pairs = arguments.get("precedence", ())
    own["precedence"] = [(places[a], places[b]) for a, b in pairs if places.keys() >= {a, b}]
    if old is not None:
        old = replace(old, **{k: pick(v) for k, v in vars(old).items() if isinstance(v, list)})
    columns = [(name, pick(cells)) for name, cells in source.columns]
    dates = source.due_dates and pick(source.due_dates)
    return own, replace(
        source, ids=pick(source.ids), columns=columns, due_dates=dates, old_plan=old
    )
