"""How reading fails, and the limits that it keeps."""

import re
from collections.abc import Iterable

MAX_FILE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_CELLS = 20_000_000
MAX_NESTING = 100


class ReadError(ValueError):
    """A job file that cannot be read with certainty. The message says where, and the cure."""


class Doubt(str):
    """Among the notes: a guess that was close. It ends up among the doubts instead."""

    __slots__ = ()


def check_cell_count(count: int) -> None:
    if count > MAX_CELLS:
        raise ReadError(f"more than {MAX_CELLS:,} cells, the limit; keep only the table of jobs")


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def as_typed(name: str) -> str:
    """In an option that the user may copy into a shell."""
    return name if re.fullmatch(r"[\w.-]+", name) else f'"{name}"'


def listed(values: Iterable[object], most: int = 30) -> str:
    names = [quoted(value) for value in values]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def counted_from(count: int, noun: str, first_place: str) -> str:
    return f"{counted(count, noun)} ({'the first at ' * (count > 1)}{first_place})"
