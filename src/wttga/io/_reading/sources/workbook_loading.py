"""Run the workbook's reader where it can do least harm, and say why it failed if it did."""

import io
import os
import pickle
import re
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

from wttga.io._errors import MAX_CELLS, MAX_UNPACKED_BYTES, ReadError
from wttga.io._reading.sources import workbook_worker as worker

ZIP = b"PK\x03\x04"
_TIMEOUT = 120  # This is in seconds.
_STOPPED_FROM_OUTSIDE = -1, -2, -9, -15  # These stand for SIGHUP, SIGINT, SIGKILL and SIGTERM.
_DAMAGED = "the workbook is damaged, encrypted or of another kind; save it again as xlsx or CSV"
TOO_LARGE = (
    f"its sheets span more than {MAX_CELLS:,} cells, the limit, or it is damaged; "
    "delete stray cells far from the table, or use CSV"
)
_SIZE_FAULTS = "TooManyCells", "MemoryError", "memory alloc", "Cell limit"

Loaded = tuple[list[worker.Sheet], bool]


def load_sheets(data: bytes) -> Loaded:
    if data.startswith(ZIP):
        _check_unpacked_size(data)
    return (_has_interpreter() and _load_apart(data)) or _load_here(data)


def _check_unpacked_size(data: bytes) -> None:
    try:
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise ReadError(_DAMAGED) from None
    if size > MAX_UNPACKED_BYTES:
        raise ReadError(f"it unpacks to more than {MAX_UNPACKED_BYTES:,} bytes, the limit; use CSV")


def _has_interpreter() -> bool:
    """In a frozen program, or one that embeds Python, `sys.executable` is that program."""
    is_python = re.fullmatch(r"(?i)python[\d.]*[tdw_]*(\.exe)?", Path(sys.executable or "").name)
    return bool(is_python) and not getattr(sys, "frozen", False) and Path(worker.__file__).is_file()


def _load_apart(data: bytes) -> Loaded | None:
    """Return None if the process never got as far as the file."""
    specs = filter(None, map(find_spec, ("python_calamine", "xlrd")))
    folders = [str(Path(spec.origin).parent.parent) for spec in specs if spec.origin]
    try:
        done = subprocess.run(
            # With no site and no path of the user's, none of their code runs there.
            [sys.executable, "-S", "-P", worker.__file__, str(MAX_CELLS), *folders],
            input=data,
            capture_output=True,
            timeout=_TIMEOUT,
            env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise ReadError(f"the workbook took more than {_TIMEOUT} s to read; use CSV") from None
    except OSError:
        return None
    _, is_ready, answer = done.stdout.partition(worker.READY)
    if not is_ready:
        return None
    if done.returncode in _STOPPED_FROM_OUTSIDE:
        raise ReadError(
            f"the process that was reading it was stopped by signal {-done.returncode}, perhaps "
            "for want of memory; try again, or use CSV"
        )
    if done.returncode:
        raise _refusal(done.stderr.decode(errors="replace"))
    loaded: Loaded = pickle.loads(answer)
    return loaded


def _load_here(data: bytes) -> Loaded:
    try:
        return worker.load(data, MAX_CELLS, is_careful=True)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the library is no Exception.
        raise _refusal(repr(error)) from None


def _refusal(fault: str) -> ReadError:
    return ReadError(TOO_LARGE if any(word in fault for word in _SIZE_FAULTS) else _DAMAGED)
