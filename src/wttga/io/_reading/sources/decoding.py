"""Bytes to text."""

import codecs
import re
from collections.abc import Iterable

from wttga.io._errors import ReadError, quoted
from wttga.io._reading.tables.headings import parse_heading

_MARKS = (  # UTF-32 comes first, as its mark begins like that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "big5")
_SAMPLE_BYTES = 100_000


def decode(data: bytes, encoding: str | None, expected: Iterable[str], notes: list[str]) -> str:
    """`expected` are words that the text should hold, which can tell code pages apart."""
    encoding = marked_encoding(data) or encoding or unmarked_unicode(data)
    if encoding is None:
        encoding = guess_code_page(_telling_sample(data), expected)
        notes.append(
            f"the text is not Unicode; read as {encoding} (--encoding, if names look wrong)"
        )
    try:
        text = data.decode(encoding)
    except LookupError:
        raise ReadError(f"{quoted(encoding)} is no known encoding; try utf-8 or cp1252") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise ReadError(f"line {line}: the text is not {encoding}; give its --encoding") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise ReadError("this is neither text nor a workbook; save it as CSV, JSON or xlsx")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def unmarked_unicode(data: bytes) -> str | None:
    head = data[:1000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:  # ASCII in UTF-16 has a zero in every other byte.
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _telling_sample(data: bytes) -> bytes:
    """Return the lines with bytes above ASCII, never cut inside a character."""
    pieces, size = [], 0
    for found in re.finditer(rb"(?<![ -\xff])[ -\x7f]*+[\x80-\xff][ -\xff]*+", data):
        pieces.append(found[0])
        if (size := size + len(found[0])) >= _SAMPLE_BYTES:
            break
    sample = b"\n".join(pieces)
    first = max(re.search(rb"[\x80-\xff]|\Z", sample).start() - 200, 0)  # type: ignore[union-attr]
    border = re.compile(rb"[\0-/]|\Z").search(sample, first + _SAMPLE_BYTES)
    return sample[first : border.start() if border else None]


def guess_code_page(sample: bytes, expected: Iterable[str]) -> str:
    """Guess by the words that the user or our vocabulary expects, or else by the look of it."""
    words = [word.casefold() for word in expected if not word.isascii()]
    texts = {page: sample.decode(page, "replace") for page in _CODE_PAGES}
    texts = {page: text for page, text in texts.items() if "\ufffd" not in text}
    scores = {
        page: (sum(map(text.casefold().__contains__, words)), _known_names(text))
        for page, text in texts.items()
    }
    pages = [page for page in texts if scores[page] == max(scores.values())]
    try:
        from charset_normalizer import from_bytes
    except ImportError:
        return pages[0] if pages else "latin-1"
    matches = from_bytes(sample, cp_isolation=pages) if len(pages) > 1 else ()
    least = min((match.chaos for match in matches), default=0)
    names = {n for m in matches if m.chaos <= least + 0.02 for n in m.could_be_from_charset}
    return next((page for page in pages if page in names), pages[0] if pages else "latin-1")


def _known_names(text: str) -> int:
    cells = re.split(r"""[\n\t,;|:"]""", text[:1000])
    return sum(not cell.isascii() and parse_heading(cell).role is not None for cell in cells)
