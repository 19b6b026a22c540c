"""From whatever was passed to grids: the content decides which way."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from wttga.io._errors import MAX_FILE_BYTES, ReadError
from wttga.io._reading.grid import Grid
from wttga.io._reading.settings import Settings
from wttga.io._reading.sources.decoding import decode
from wttga.io._reading.sources.delimited import split_text
from wttga.io._reading.sources.frames import is_frame, read_frame
from wttga.io._reading.sources.json_files import is_json, read_json
from wttga.io._reading.sources.workbooks import is_workbook, job_sheet, read_sheets


def name_of(path: Any) -> str:
    if is_frame(path):
        return "frame"
    return str(path if isinstance(path, str | os.PathLike) else getattr(path, "name", "input"))


@dataclass(frozen=True)
class Document:
    """A frame, a workbook's sheets, or the bytes of a text."""

    name: str
    size: int  # This is in bytes, and only an estimate for a frame.
    frame: Any = None
    sheets: list[Grid] | None = None
    data: bytes = b""
    encoding: str | None = None  # It is known where the caller passed text.
    notes: Sequence[str] = ()


class Loader:
    """Open each file once, so that a reading can be tried again with other options."""

    def __init__(self) -> None:
        self.documents: dict[Any, Document] = {}
        self.is_closed = False  # The values that a trial takes from a file must open no other.

    @property
    def size(self) -> int:
        return sum(document.size for document in self.documents.values())

    def open(self, path: Any) -> Document:
        if (key := path if isinstance(path, str) else id(path)) not in self.documents:
            if self.is_closed:
                raise ReadError("a trial opens no file")
            self.documents[key] = _load(path)
        return self.documents[key]


def _load(path: Any) -> Document:
    if is_frame(path):
        return Document("frame", 8 * math.prod(getattr(path, "shape", [MAX_FILE_BYTES])), path)
    data, encoding = _content_of(path)
    if not is_workbook(data):
        return Document(name_of(path), len(data), data=data, encoding=encoding)
    sheets, notes = read_sheets(data)
    return Document(name_of(path), len(data), sheets=sheets, notes=notes)


def job_grids(
    document: Document, settings: Settings, taken: list[Grid]
) -> tuple[list[Grid], Sequence[str]]:
    """Return a grid for each instance, and the notes. The sheets in `taken` hold no jobs."""
    if document.sheets is not None:
        return [job_sheet(document.sheets, settings.sheet, settings.columns, taken)], document.notes
    if settings.sheet is not None:
        raise ReadError("--sheet is for workbooks, and this is none")
    if document.frame is not None:
        return [read_frame(document.frame, settings.columns.values())], []
    notes: list[str] = []
    expected = [*settings.columns.values(), *settings.where.values()]
    text = decode(document.data, document.encoding or settings.encoding, expected, notes)
    if text.lstrip()[:14].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "%pdf")):
        raise ReadError("this is XML, HTML or PDF, whatever its name; save it as xlsx or CSV")
    return read_json(text) if is_json(text) else [split_text(text, settings.columns)], notes


def _content_of(path: Any) -> tuple[bytes, str | None]:
    if isinstance(path, str | os.PathLike):
        with open(path, "rb") as file:
            return _content_of(file)
    if not hasattr(path, "read"):
        raise TypeError(f"got a {type(path).__name__}; pass a file's path, an open file or a frame")
    pieces, size = [path.read(0)], 0
    while piece := path.read(1 << 20):
        pieces.append(piece)
        if (size := size + len(piece)) > MAX_FILE_BYTES:
            raise ReadError(f"it is larger than {MAX_FILE_BYTES:,} bytes, the limit")
    content = pieces[0].join(pieces)
    return (content.encode(errors="replace"), "utf-8") if type(content) is str else (content, None)
