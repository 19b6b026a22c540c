"""The standard streams, which may be missing, closed early, or in a narrow encoding."""

from __future__ import annotations

import errno
import io
import os
import sys
from contextlib import suppress
from typing import BinaryIO, TextIO

from wttga.io._text import printable

_CLOSED_PIPE = errno.EPIPE, errno.EINVAL  # Windows says the second.


def prepare_output(is_data: bool) -> None:
    """Data that goes to a file or a program is UTF-8, whatever the system's code page."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = "utf-8" if is_data and not sys.stdout.isatty() else None
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise ValueError("there is no standard input to read; give a file's name in place of -")
    return sys.stdin.buffer


def show(text: str) -> bool:
    """Write to standard output. False if nobody is reading."""
    return _write(sys.stdout, text)


def tell(message: str) -> None:
    _write(sys.stderr, f"wttga: {printable(message)}\n")


def _write(stream: TextIO | None, text: str) -> bool:
    if stream is None:  # There is none under pythonw.
        return False
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        if error.errno not in _CLOSED_PIPE:
            raise
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())  # Otherwise the exit would complain.
        return False
    return True
