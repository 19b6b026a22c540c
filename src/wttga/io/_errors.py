"""What reading reports, as records, and the one place that words their remedies."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

MAX_FILE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_CELLS = 20_000_000
MAX_NESTING = 100


@dataclass(frozen=True)
class Remedy:
    """An option to add to those that were given."""

    option: str  # This is its name as a keyword of `read`.
    value: str
    effect: str = ""

    def __str__(self) -> str:
        is_pair = re.fullmatch(r"(\w+=)([^=]*)", self.value, re.S)
        value = is_pair[1] + _as_typed(is_pair[2]) if is_pair else _as_typed(self.value)
        return f"--{self.option.replace('_', '-')} {value} {self.effect}".rstrip()


class Doubt:
    """A reason why the result may answer another question than the user's."""

    def __init__(self, finding: str, *remedies: Remedy) -> None:
        self.finding, self.remedies = finding, remedies


class Routine(str):
    """A note that confirms what the user would expect, and so need not always be shown."""


Findings = list[str | Doubt]  # A text is a note, which only says what was done.


class ReadError(ValueError):
    """A job file that cannot be read with certainty. The message says where, and the cure."""

    def __init__(self, finding: str, *remedies: Remedy) -> None:
        super().__init__(sentence(finding, remedies))
        self.finding, self.remedies = finding, remedies

    def within(self, place: str) -> ReadError:
        return ReadError(f"{place}: {self.finding}", *self.remedies)


def sentence(finding: str, remedies: Sequence[Remedy]) -> str:
    if not remedies:
        return finding
    if any(remedy.effect for remedy in remedies):
        return f"{finding}; {', or '.join(map(str, remedies))}"
    return f"{finding}; give {' or '.join(map(str, remedies))}"


def dismissal(*names: str) -> Remedy:
    return Remedy("ignore", ",".join(names), f"dismisses {'them' if names[1:] else 'it'}")


def skip_or_keep(kind: str) -> tuple[Remedy, Remedy]:
    return Remedy("skip", kind, "leaves them out"), Remedy("skip", "totals", "keeps them")


def check_cell_count(count: int) -> None:
    if count > MAX_CELLS:
        raise ReadError(f"more than {MAX_CELLS:,} cells, the limit; keep only the table of jobs")


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _as_typed(value: str) -> str:
    """Quote a value that the user may copy into a shell."""
    if re.fullmatch(r"[\w.,=:+-]*", value):
        return value
    return shlex.quote(value) if re.search(r'["$`!\\]', value) else f'"{value}"'


def listed(values: Iterable[object], most: int = 30) -> str:
    names = [quoted(value) for value in values]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def counted_from(count: int, noun: str, first_place: str) -> str:
    return f"{counted(count, noun)} ({'the first at ' * (count > 1)}{first_place})"
