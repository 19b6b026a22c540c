"""From whatever was passed to grids: the content decides which way."""

from __future__ import annotations

import os
from typing import Any

from wttga.io._errors import MAX_FILE_BYTES, ReadError
from wttga.io._reading.grid import Grid
from wttga.io._reading.settings import Settings
from wttga.io._reading.sources.decoding import decode
from wttga.io._reading.sources.delimited import split_text
from wttga.io._reading.sources.frames import is_frame, read_frame
from wttga.io._reading.sources.json_files import is_json, read_json


def name_of(path: Any) -> str:
    if is_frame(path):
        return "frame"
    return str(path if isinstance(path, str | os.PathLike) else getattr(path, "name", "input"))


def job_grids(
    path: Any, data: bytes, encoding: str | None, settings: Settings, notes: list[str]
) -> list[Grid]:
    """Of anything but a workbook: one for each instance."""
    if settings.sheet is not None:
        raise ReadError("--sheet is for workbooks, and this is none")
    if is_frame(path):
        return [read_frame(path, settings.columns.values())]
    text = decode(data, encoding, [*settings.columns.values(), *settings.where.values()], notes)
    if text.lstrip()[:14].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "%pdf")):
        raise ReadError("this is XML, HTML or PDF, whatever its name; save it as xlsx or CSV")
    return read_json(text) if is_json(text) else [split_text(text, settings.columns)]


def content_of(path: Any, encoding: str | None) -> tuple[bytes, str | None]:
    if isinstance(path, str | os.PathLike):
        with open(path, "rb") as file:
            return content_of(file, encoding)
    if not hasattr(path, "read"):
        raise TypeError(f"got a {type(path).__name__}; pass a file's path, an open file or a frame")
    pieces, size = [path.read(0)], 0
    while piece := path.read(1 << 20):
        pieces.append(piece)
        if (size := size + len(piece)) > MAX_FILE_BYTES:
            raise ReadError(f"it is larger than {MAX_FILE_BYTES:,} bytes, the limit")
    content = pieces[0].join(pieces)
    return (
        (content.encode(errors="replace"), "utf-8")
        if isinstance(content, str)
        else (content, encoding)
    )
