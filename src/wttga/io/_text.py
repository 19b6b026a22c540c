"""Users' text, made safe to show."""

import re

# These are control characters, and marks that reorder a line.
_UNSAFE = "\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff"
_IN_LINE = re.compile(f"[\t\n{_UNSAFE}]")
_IN_CELL = re.compile(f"[{_UNSAFE}]")


def printable(text: str, keep_breaks: bool = False) -> str:
    """Spell out whatever a terminal would obey instead of showing."""
    return (_IN_CELL if keep_breaks else _IN_LINE).sub(lambda match: ascii(match[0])[1:-1], text)
