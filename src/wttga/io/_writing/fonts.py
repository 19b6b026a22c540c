"""Fonts for ids that matplotlib's own cannot show, such as Chinese and Japanese ones."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any


class MissingFontWarning(UserWarning):
    pass


def font_families(texts: Iterable[str]) -> list[str]:
    """Return the usual fonts, and then installed ones that have the other characters."""
    from matplotlib import font_manager, rcParams

    families = list(rcParams["font.family"])
    missing = {character for text in texts if not text.isascii() for character in text}
    for family in families if missing else ():
        missing = _lacking(
            font_manager.findfont(font_manager.FontProperties(family=[family])), missing
        )
    for font in _installed() if missing else ():
        if len(rest := _lacking(font.fname, missing)) < len(missing):
            families.append(font.name)
            if not (missing := rest):
                break
    if missing:
        warnings.warn(
            f"no installed font has {' '.join(sorted(missing)[:8])}, so the chart shows boxes; "
            "install one that does, such as Noto Sans CJK for Chinese, Japanese and Korean",
            MissingFontWarning,
            stacklevel=5,
        )
    return families


def _installed() -> Iterator[Any]:
    """Upright sans-serif ones first, and last those that came after matplotlib made its list."""
    from matplotlib import font_manager

    fonts = font_manager.fontManager.ttflist
    known = [
        font for font in fonts if not font.name.startswith("Last Resort")
    ]  # The font of last resort is all boxes.
    yield from sorted(known, key=lambda f: (f.style != "normal", "Sans" not in f.name, f.name))
    for path in sorted(set(font_manager.findSystemFonts()) - {font.fname for font in fonts}):
        count = len(fonts)
        with suppress(OSError, RuntimeError, NotImplementedError):
            font_manager.fontManager.addfont(path)
        yield from fonts[count:]


def _lacking(path: str, characters: set[str]) -> set[str]:
    from matplotlib import font_manager

    try:
        font = font_manager.get_font(path)
    except (OSError, RuntimeError):  # The font was removed or damaged since it was listed.
        return characters
    return {character for character in characters if not font.get_char_index(ord(character))}
