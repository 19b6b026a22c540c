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
    """Return the text for matching what a user typed: accents count, but not case or spacing."""
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", name).casefold())


def label_key(text: str) -> str:
    """For matching a family or an id between tables, where 07 and 7.0 may stand for 7."""
    number = re.fullmatch(r"0*(\d+?)(?:\.0+)?", key := plain(text))
    return number[1] if number else key


def word_set(text: str) -> set[str]:
    return {"".join(words_of(word)) for word in text.split(",")}
