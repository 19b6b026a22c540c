"""What a column's name says: its role, how surely, and its unit."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from wttga.io._reading.fields import FIELDS
from wttga.io._reading.tables import vocabulary
from wttga.io._time_units import unit_of
from wttga.io._words import fold, words_of

# Ranks: of two names for one role, the lower counts. Any language but English adds 1.
SURE, PER_PIECE, UNSURE, GUESSED = 0, 2, 4, 6


@dataclass(frozen=True)
class Heading:
    role: str | None
    rank: int = SURE
    unit: str | None = None  # for a weight, the time that it is counted by
    is_per_piece: bool = False
    is_close: bool = False  # some of its words are unknown, and could change its meaning


def word_set(text: str) -> set[str]:
    return {"".join(words_of(word)) for word in text.split(",")}


_FILLERS, _SUFFIXES = word_set(vocabulary.FILLERS), word_set(vocabulary.SUFFIXES)
_PER, _PIECES = word_set(vocabulary.PER) | {"/"}, word_set(vocabulary.PIECES)
_WHOLE_JOB, _LENGTHS = word_set(vocabulary.WHOLE_JOB), word_set(vocabulary.LENGTHS)
_LATENESS, _NO_LATENESS = word_set(vocabulary.LATENESS), word_set(vocabulary.NO_LATENESS)
_PENALTY = word_set(vocabulary.PENALTY)
_RATES, _TOTALS = word_set(vocabulary.RATES), word_set(vocabulary.TOTALS)
_NAMED = ("id", "machine", "operation", "status", "family", "after")  # may end in "id" or "no"
_TOPICS = {topic: word_set(words) for topic, words in vocabulary.TOPICS.items()}
_FORMATS = (["d", "m"], ["m", "d"], ["h", "mm"], ["d", "j"], ["w", "j"], ["d", "i"], ["w", "i"])


def _index_names() -> dict[str, tuple[str, int]]:
    roles: dict[str, tuple[str, int]] = {}
    for role, languages in vocabulary.NAMES.items():
        for language, text in languages.items():
            for rank, names in zip((SURE, UNSURE), text.split("|"), strict=False):
                for name in names.split(","):
                    spelled_out = name.translate({228: "ae", 246: "oe", 252: "ue"})
                    for words in (words_of(name), words_of(spelled_out)):
                        found = role, rank + (language != "en")
                        roles.setdefault("".join(words), found)
                        if language != "en":  # "tiempo proceso"
                            roles.setdefault("".join(_without_fillers(words)), found)
    return roles


def _without_fillers(words: list[str]) -> list[str]:
    return [word for word in words if word not in _FILLERS]


_ROLES = _index_names()


def spaced(text: str) -> str:
    """Folded, with the words of a name such as SetupInMinutes apart."""
    return fold(re.sub(r"(?<=[a-zA-Z][a-z])(?=[A-Z][a-z])", " ", text))


def topic_of(text: str) -> str | None:
    """What any one word of a name speaks of."""
    words = set(words_of(spaced(text[:100])))
    return next((topic for topic, known in _TOPICS.items() if words & known), None)


@lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    if len(text) > 100 or re.match(r"[^(]*(=.|:\s*\d)", text):  # "p = [4" is no name
        return Heading(None)
    if text.strip() == "#":
        return Heading("id", UNSURE)
    text = spaced(text)
    tokens = re.findall(r"[^\W_]+|/", text)
    if _is_rate(tokens):
        return Heading("rate", SURE, rate_unit(text))
    outside, *rest = re.split(r"[(\[/,]", text.strip("([ "), maxsplit=1)
    words, remark = words_of(outside), words_of("".join(rest))
    if len(words) > 2 and words[-2] in _PER and words[-1] in _PIECES:
        words = words[:-2]
    unit = next(filter(None, map(unit_of, remark)), None) if remark[:2] not in _FORMATS else None
    unit = "min" if remark == ["mm", "ss"] else unit
    if (remark or words)[-1:] and (remark or words)[-1] in _LENGTHS and topic_of(text) == "measure":
        return Heading(None)
    found = _look_up(words)
    if found is None and len(words) > 1 and unit_of(words[-1]):
        words, unit = words[:-1], unit_of(words[-1])
        found = _look_up(words) or _look_up([*words, "time"])
    if found is None and len(words) == 1 and len(words[0]) > 2 and unit_of(words[0]):
        found, unit = ("p", GUESSED), unit_of(words[0])  # a column called "Hours"
    if found is None and len(remark) == 1 and remark[0] in ("p", "w", "d") and not unit:
        found = _look_up(remark)
    is_late = not _LATENESS.isdisjoint(words)
    is_penalty = "penalty" in words or (is_late and {"cost", "weight", "fee"} & {*words})
    is_close = found is None and not is_late and not {*words} <= _PENALTY | _FILLERS
    if found is None and is_penalty and "total" not in words:  # "tardiness unit time cost"
        found = "w", UNSURE
    if found is None or (found[0] == "w" and _NO_LATENESS.intersection(words + remark)):
        return Heading(None, GUESSED, unit)
    if remark == [found[0]]:  # "Due date (d)" names its symbol, and may not mean days
        unit = "d?" if found[0] == "d" else None
    if found[0] in ("p", "piece_time"):
        return _time_heading(tokens, found, unit)
    return Heading(*found, unit, is_close=is_close)


def _is_rate(tokens: list[str]) -> bool:
    """Such as "Output (pcs/h)"; but no demand or penalty, nor 1000 pcs/h, whose scale is open."""
    if len(tokens) < 3:
        return False
    *name, pieces, per, unit = tokens
    is_named = all(word in _RATES for word in _without_fillers(name)) and not _PER & set(name)
    return is_named and pieces in _PIECES and per in _PER and unit_of(unit) is not None


def rate_unit(text: str) -> str | None:
    """The time after the stroke, for the m of m/h is no minute."""
    pairs = pairwise(re.findall(r"[^\W_]+|/", fold(text)))
    return next((unit_of(unit) for per, unit in pairs if per in _PER and unit_of(unit)), None)


def _time_heading(tokens: list[str], found: tuple[str, int], unit: str | None) -> Heading:
    """Tell the job's time from that of a piece, and both from a rate."""
    role, rank = found
    is_per_piece = role == "piece_time" or "each" in tokens
    for before, per, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if per not in _PER or after in _WHOLE_JOB:
            continue
        if after.isdigit() or (before in _PIECES and unit_of(after)):  # min/100 pcs, or pcs/h
            return Heading(None, GUESSED, unit)
        is_per_piece |= after in _PIECES or bool(unit_of(before) and not unit_of(after))
    return Heading("p", PER_PIECE if is_per_piece else rank, unit, is_per_piece)


def _look_up(words: list[str]) -> tuple[str, int] | None:
    for kept in (words, _without_fillers(words)):
        name = "".join(kept)
        if found := _ROLES.get(name) or (len(name) > 3 and _ROLES.get(name.removesuffix("s"))):
            return found
    found = _look_up(words[:-1]) if len(words) > 1 and words[-1] in _SUFFIXES else None
    return found if found and found[0] in _NAMED else None


def role_of(text: str) -> str | None:
    role = parse_heading(text).role
    return role if role in FIELDS else None


def says_total(text: str) -> bool:
    words = [
        word.removeprefix("sub") for word in words_of(text[:40]) if word not in ("grand", "sub")
    ]
    return bool(words) and words[0] in _TOTALS
