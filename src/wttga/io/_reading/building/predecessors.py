"""A column of predecessors, by id, to pairs of positions."""

from collections import defaultdict
from collections.abc import Sequence

from wttga._input.precedence import describe_circle, find_circle
from wttga.io._cells import Cell, as_text
from wttga.io._errors import Findings, ReadError, listed, quoted
from wttga.io._reading.grid import Column
from wttga.io._reading.tables.column_types import names_in
from wttga.io._words import label_key

_NONE = {"", "-", "–", "—", "none", "n/a"}


def read_predecessors(
    column: Column,
    ids: Sequence[str],
    done: Sequence[str],
    machines: Sequence[str],
    notes: Findings,
) -> tuple[list[tuple[int, int]], list[Cell]]:
    """`done` are the ids of rows that were left out. The cells come back without them."""
    column.refuse_errors()
    exact, loose = defaultdict(list), defaultdict(list)
    for job, name in enumerate([*ids, *done]):
        exact[name.strip()].append(job)
        loose[label_key(name)].append(job)

    def find(name: str) -> list[int]:
        return exact.get(name) or loose.get(label_key(name), [])

    pairs, passed, cells = [], {}, list(column.cells)
    for job, cell in enumerate(column.cells):
        text, kept, has_passed = as_text(cell), [], False
        for name in names_in(text, find) if text else ():
            found = find(name)
            left = [other for other in found if other < len(ids)]
            near = [other for other in left if machines[other] == machines[job]]
            if not found and (name.casefold() in _NONE or text == "0"):
                continue
            if len(near) != 1 and (left or not found):
                raise column.error(job, _fault(name, ids[job], near, [machines[k] for k in left]))
            pairs += [(other, job) for other in near]
            kept += [name] * len(near)
            if not near:
                passed[name] = has_passed = True
        if has_passed:
            cells[job] = ", ".join(kept)  # The written plan then reads again.
    if passed:
        notes.append(f"predecessors that were left out count as done: {listed(passed)}")
    if circle := find_circle(pairs):
        names = describe_circle([quoted(ids[job]) for job in circle])
        raise ReadError(f"column {column.name} runs in a circle: {names}; remove one of these")
    return pairs, cells


def _fault(name: str, own_id: str, near: list[int], machines: list[str]) -> str:
    if near:
        return f"{len(near)} jobs have the id {quoted(name)}; give each an id of its own"
    if machines:
        return (
            f"job {quoted(own_id)} follows {quoted(name)}, which is on another machine, "
            f"{quoted(machines[0])}; machines are planned apart, so give it a release date instead"
        )
    return (
        f"job {quoted(own_id)} follows {quoted(name)}, which is no job's id; correct or remove it"
    )
