"""Files that are written whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path


class OutputFile:
    """Making one checks that the path can be written, so do it before any long work."""

    def __init__(self, path: str, inputs: Iterable[str]) -> None:
        self.name = path
        self.path = Path(os.path.realpath(path))
        self.kind = Path(path).suffix.lower().removeprefix(".")
        if any(self._is(source) for source in inputs):
            raise ValueError(f"{path} is an input, and is never written over; choose another name")
        if self.path.exists() and not self.path.is_file():
            raise ValueError(f"{path} is a folder or a device; give a file's name")
        if self.path.exists() and not os.access(self.path, os.W_OK):
            raise PermissionError(errno.EACCES, "cannot be written: it is read-only", path)
        self._write(b"", keep=False)

    def write(self, data: bytes) -> None:
        self._write(data, keep=True)

    def _is(self, source: str) -> bool:
        try:
            status = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
            return os.path.samestat(status, self.path.stat())
        except (OSError, ValueError, AttributeError):
            return False

    def _write(self, data: bytes, keep: bool) -> None:
        draft = self.path.with_name(f".wttga-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if keep:
                with contextlib.suppress(FileNotFoundError):
                    shutil.copymode(self.path, draft)
                draft.replace(self.path)
        except OSError as error:
            raise OSError(error.errno, f"cannot be written: {error.strerror}", self.name) from None
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()
