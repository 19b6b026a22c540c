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
            if keep and self._lend_attributes(draft):
                draft.replace(self.path)
            elif keep:  # The draft has shown that there is room, and now makes way.
                draft.unlink()
                self._overwrite(data)
        except OSError as error:
            raise OSError(error.errno, f"cannot be written: {error.strerror}", self.name) from None
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()

    def _lend_attributes(self, draft: Path) -> bool:
        """Give the draft the old file's owner, group and mode. False if we may not."""
        try:
            old, new = self.path.stat(), draft.stat()
        except FileNotFoundError:
            return True
        if sys.platform != "win32" and (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
            try:
                os.chown(draft, old.st_uid, old.st_gid)
            except OSError:
                return False
        shutil.copymode(self.path, draft)
        return True

    def _overwrite(self, data: bytes) -> None:
        """For a file of someone else's, which a replacement would take from them."""
        with self.path.open("r+b") as file:
            file.write(data)
            file.truncate()
            file.flush()
            os.fsync(file.fileno())


def write_new(path: str, data: bytes) -> None:
    """Never over another file, even one that has only just appeared."""
    try:
        file = open(path, "xb")  # noqa: SIM115
    except FileExistsError:
        raise ValueError(f"{path} exists, and is never written over; choose another name") from None
    try:
        with file:
            file.write(data)
    except BaseException:
        os.unlink(path)
        raise
