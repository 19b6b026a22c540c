"""Values under labels to cells: a label above or before its numbers, LEKIN, and AMPL data.

Every form comes down to entries. If the processing time's label comes once, each entry is a
column; if it repeats, each is a cell of a record.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from wttga.io._errors import ReadError, check_cell_count, quoted
from wttga.io._reading.grid import Grid, Leftover, from_records, setups_by_job
from wttga.io._reading.sources.ampl import is_ampl, read_ampl
from wttga.io._reading.tables.header_search import names_both, role_among
from wttga.io._reading.tables.headings import Heading, parse_heading, role_of, says_total
from wttga.io._reading.tables.vocabulary import COUNT_LABEL
from wttga.io._reading.values.numbers import rough_value
from wttga.io._words import plain

_MARK = re.compile(r":=|=|(?<!\d):|:(?!\d\d)")  # The colon of 14:30 is no mark.
_SEARCHED = 200_000  # The labels of p and d are looked for in so many entries.


@dataclass(slots=True)
class Entry:
    label: str
    texts: list[str]  # This is what follows it, line by line.
    line: int


def read_labelled(text: str, wanted: Mapping[str, str], needs_marks: bool) -> Grid | None:
    """Return None unless both p and d have labels.

    Without `needs_marks`, "due 4 3 6" is an entry too.
    """
    if is_ampl(text):
        return read_ampl(text, wanted)
    sample = islice(_entries(text[:2_000_000], wanted, needs_marks), _SEARCHED)
    if not names_both(list({entry.label for entry in _without_operations(sample, False)}), wanted):
        return None
    entries = list(_without_operations(_entries(text, wanted, needs_marks), True))
    times = [entry for entry in entries if role_among(entry.label, wanted) == "p"]
    if max(Counter(entry.label for entry in times).values(), default=0) > 1:
        return _from_records(entries, times)
    return _from_columns(entries, wanted) if times else None


def _entries(text: str, wanted: Mapping[str, str], needs_marks: bool) -> Iterator[Entry]:
    entry = Entry("", [], 1)
    spellings: dict[str, str] = {}
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        is_comment = line.startswith(("#", "//", "%"))
        if not line.strip("-=_*~ ") or (is_comment and entry.label and not entry.texts):
            continue
        if is_comment:  # A comment ends an entry, and may name the next.
            pairs = [(line.strip("#/%: ") if not re.search(r"\d", line) else "", "")]
        else:
            pairs = _marked_pairs(line) or _unmarked_pair(line, wanted, needs_marks)
        for label, value in pairs:
            if entry.texts:
                yield entry
            if not value and (job := _numbered_job(label)):
                label, value = job
            entry = Entry(
                spellings.setdefault(plain(label), label), [value] if value else [], number
            )
        if not pairs:
            entry.texts.append(line)
    yield entry


def _numbered_job(label: str) -> tuple[str, str] | None:
    """Return the job of a label such as "Job 3"."""
    found = re.fullmatch(r"([^\W\d]{3,20}) ?#?(\d+)", label.strip())
    return (found[1], found[2]) if found and parse_heading(found[1]) == Heading("id") else None


def _marked_pairs(line: str) -> list[tuple[str, str]]:
    """Split "Job: A, due date: 9", where a value and the next label stand between two marks."""
    label, *parts = _MARK.split(line)
    if not parts or not re.match(r"\W*[^\W\d]", label):
        return []
    pairs = []
    for part in parts[:-1]:
        part = part.strip()
        gaps = [
            gap.start() for gap in [*re.finditer(r"[,;|\t]", part)] or re.finditer(r"\s\s", part)
        ]
        cut = 0 if _numbered_job(label) else gaps[-1] if gaps else max(part.find(" "), 0)
        pairs.append((label, part[:cut]))
        label = part[cut:]
    pairs.append((label, parts[-1]))
    return [(label.strip(" \t,;|\"'{-"), value.strip(" \t,;|}")) for label, value in pairs]


def _unmarked_pair(
    line: str, wanted: Mapping[str, str], needs_marks: bool
) -> list[tuple[str, str]]:
    if not line[0].isalpha() or rough_value(line.split()[0]) is not None:
        return []
    if _numbered_job(line):
        return [(line, "")]
    if needs_marks or role_among(line, wanted):
        return [] if re.search(r"\d", line) else [(line, "")]
    words = line.split()
    for count in range(min(len(words), 4), 0, -1):
        label = " ".join(words[:count])
        if count == 1 or role_among(label, wanted) or re.fullmatch(COUNT_LABEL, label, re.I):
            break
    return [(label, " ".join(words[count:]))]


def _without_operations(entries: Iterator[Entry], is_strict: bool) -> Iterator[Entry]:
    """LEKIN gives a job's machine, time and setup status in one entry."""
    operations = 0
    for entry in entries:
        operations *= entry.label != "Job"
        if entry.label != "Oper":
            yield entry
            continue
        operations += 1
        parts = " ".join(entry.texts).split(";")
        if is_strict and (operations > 1 or len(parts) not in (2, 3)):
            raise ReadError(
                f"line {entry.line}: in a LEKIN file for one machine, each job has one "
                "operation, such as 'Oper: M1;7;A'"
            )
        for label, part in zip(("Machine", "Processing time", "Setup status"), parts, strict=False):
            yield Entry(label, [part.strip()], entry.line)


def _from_records(entries: list[Entry], times: list[Entry]) -> Grid:
    for entry in times:
        if len(cells := _cells(entry)) > 1 and all(rough_value(c) is not None for c in cells):
            raise ReadError(
                f"line {entry.line}: the label {quoted(entry.label)} repeats, with several values; "
                "give each instance a file of its own"
            )
    counts = Counter(entry.label for entry in entries)
    first = next(k for k, entry in enumerate(entries) if counts[entry.label] > 1)
    for entry in [entry for entry in entries[:first] if role_of(entry.label) in ("p", "w", "d")]:
        raise ReadError(
            f"line {entry.line}: {quoted(entry.label)} belongs to no job; label all jobs alike"
        )
    stop = len(entries)  # What follows the last job, such as a total, is none of its fields.
    while counts[entries[stop - 1].label] == 1 and says_total(entries[stop - 1].label):
        stop -= 1
    records: list[dict[str, str]] = []
    lines = []
    for entry in entries[first:stop]:
        if entry.label == entries[first].label:
            records.append({})
            lines.append(entry.line)
        if entry.label in records[-1]:
            raise ReadError(
                f"line {entry.line}: a job has {quoted(entry.label)} twice; "
                f"begin each job with {quoted(entries[first].label)}"
            )
        records[-1][entry.label] = " ".join(entry.texts)
    grid = from_records(records, "line", [lines[0], *lines])
    return replace(grid, unused=_unused(entries[:first] + entries[stop:], len(records)))


def _from_columns(entries: list[Entry], wanted: Mapping[str, str]) -> Grid:
    parsed = [(entry, _cells(entry), role_among(entry.label, wanted)) for entry in entries]
    n, times = max((len(cells), entry.label) for entry, cells, role in parsed if role == "p")
    listed_roles = {role for _, cells, role in parsed if len(cells) == n}
    rows, lines, others, setups = [], [], [], None
    for entry, cells, role in parsed:
        if role == "setup" and n > 1 and len(cells) in (n * n, 3 * n * n):
            setups = entry
            continue
        if len(cells) == 1 < n and (role in listed_roles or entry.label == "R"):
            # This is a generator's setting, such as P_MIN, or R for the range of due dates.
            role = None
        # One value holds for every job.
        if len(cells) == 1 and role in ("w", "d", "release", "setup"):
            cells *= n
        if len(cells) == n and entry.label and not _is_count(entry):
            rows.append([entry.label, *cells])
            lines.append(entry.line)
            check_cell_count(len(rows) * n)
        elif role not in (None, "id"):
            raise ReadError(
                f"line {entry.line}: {quoted(entry.label)} has {len(cells)} values, but "
                f"{quoted(times)} has {n}; give one for each job"
            )
        else:
            others.append(entry)
    grid = Grid(rows, lines, ",", unused=_unused(others, n))
    return (_with_setups(grid, setups, n) if setups else grid).turned()


def _with_setups(grid: Grid, entry: Entry, n: int) -> Grid:
    """Read a square matrix, or Cicirello's triples, with jobs from 0 and -1 before the first."""
    cells = _cells(entry)
    is_matrix = len(cells) == n * n
    ids = next((row[1:] for row in grid.rows if role_of(row[0]) == "id"), None)
    if ids is None:
        ids = [str(job + is_matrix) for job in range(n)]
        grid = replace(grid, rows=[["job", *ids], *grid.rows], lines=[entry.line, *grid.lines])
    if is_matrix:
        matrix = [cells[first : first + n] for first in range(0, n * n, n)]
        return replace(grid, setups=setups_by_job(matrix, ids, entry.line))
    rows = [("from", "to", "setup"), *zip(cells[::3], cells[1::3], cells[2::3], strict=True)]
    return replace(
        grid, setups=Grid(rows, range(entry.line, entry.line + len(rows)), ","), current="-1"
    )


def _cells(entry: Entry) -> list[str]:
    text = re.sub(r"""[\[\]{}()"']""", " ", "\n".join(entry.texts)).strip(" \n,;")
    has_decimal_commas = re.search(r"\d,\d", text) and re.search(r"\d(?:[ \t]+|; *)-?\d", text)
    marks = ";" if has_decimal_commas else ",;"
    # A space between a date and its time divides nothing.
    space = r"\s(?!\d\d?:\d)" if re.search(r"\d[-./]\d+[-./]\d", text) else r"\s"
    return re.split(rf"[{marks}]\s*+|(?:{space})++(?:[{marks}]\s*+)?", text) if text else []


def _is_count(entry: Entry) -> bool:
    is_number = re.fullmatch(r"\d{1,9};?", " ".join(entry.texts))
    return bool(is_number and re.fullmatch(COUNT_LABEL, entry.label, re.I))


def _unused(entries: list[Entry], n: int) -> tuple[Leftover, ...]:
    unused = []
    for entry in entries:
        is_count = _is_count(entry) or (not entry.label and entry.texts == [str(n)])
        if is_count and int(count := entry.texts[0].rstrip(";")) != n:
            raise ReadError(
                f"line {entry.line}: {count} jobs announced, {n} found; correct the count"
            )
        if entry.texts and not is_count:
            kind = "label" if entry.label else f"line {entry.line}"
            unused.append(Leftover(kind, entry.label, [_cells(entry)]))
    return tuple(unused)
