"""Text as it counts in a name: without case or accents."""

import re
import unicodedata


def fold(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold().replace("ł", "l")
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))


def plain(name: str) -> str:
    """For matching what a user typed: accents count, but not case or spacing."""
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name).casefold())
