"""What a column's name says: its role, how surely, and its unit."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from wttga.io._reading.fields import FIELDS
from wttga.io._reading.tables import vocabulary
from wttga.io._reading.tables.vocabulary import FILLERS, PIECES
from wttga.io._time_units import unit_of
from wttga.io._words import fold, word_set, words_of

PER = vocabulary.PER | {"/"}
# The name of lower rank wins a role that two names claim. Any language but English adds 1.
SURE, PER_PIECE, UNSURE, GUESSED = 0, 2, 4, 6


@dataclass(frozen=True)
class Heading:
    role: str | None
    rank: int = SURE
    unit: str | None = None  # A weight is counted by this time.
    is_per_piece: bool = False
    is_close: bool = False  # A remark in brackets has unknown words, which may change its meaning.


_HARMLESS, _HARMLESS_TIMES = map(word_set, vocabulary.HARMLESS.split("|"))
_REMARKS = vocabulary.REMARKS | FILLERS | PER | PIECES | vocabulary.WHOLE_JOB
_PENALTY_WORDS = (vocabulary.PENALTY | vocabulary.LATENESS | FILLERS) - {"total"}
_SUBJECTS = {"priority": "w", "eligible": "machine", "time": "p", "is_finished": "status"}
# These roles' names may end in "id" or "no".
_NAMED = ("id", "machine", "operation", "status", "family", "after")
_TOPICS = {topic: word_set(words) for topic, words in vocabulary.TOPICS.items()}
_FORMATS = (["d", "m"], ["m", "d"], ["h", "mm"], ["d", "j"], ["w", "j"], ["d", "i"], ["w", "i"])


def _index_names() -> dict[str, tuple[str, int]]:
    roles: dict[str, tuple[str, int]] = {}
    for role, languages in ({k: one.names for k, one in FIELDS.items()} | vocabulary.NAMES).items():
        for language, text in languages.items():
            for rank, names in zip((SURE, UNSURE), text.split("|"), strict=False):
                for name in names.split(","):
                    spelled_out = name.translate({228: "ae", 246: "oe", 252: "ue"})
                    for words in (words_of(name), words_of(spelled_out)):
                        found = role, rank + (language != "en")
                        roles.setdefault("".join(words), found)
                        # Other languages may drop the word between, as in "tiempo proceso".
                        if language != "en":
                            roles.setdefault("".join(_without_fillers(words)), found)
    return roles


def _without_fillers(words: list[str]) -> list[str]:
    return [word for word in words if word not in FILLERS]


_ROLES = _index_names()


def spaced(text: str) -> str:
    """Folded, with the words of a name such as SetupInMinutes apart."""
    return fold(re.sub(r"(?<=[a-zA-Z][a-z])(?=[A-Z][a-z])", " ", text))


def topic_of(text: str) -> str | None:
    """Return what any one word of a name speaks of."""
    words = set(words_of(spaced(text[:100])))
    return next((topic for topic, known in _TOPICS.items() if words & known), None)


def subject_of(text: str) -> str:
    """Return the field or the matter that a name speaks of, or "" if none."""
    subject = parse_heading(text).role or topic_of(text) or ""
    return _SUBJECTS.get(subject, subject)


@lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    # A text such as "p = [4" is no name.
    if len(text) > 100 or re.match(r"[^(]*(=.|:\s*\d)", text):
        return Heading(None)
    if text.strip() == "#":
        return Heading("id", UNSURE)
    text = spaced(text)
    tokens = re.findall(r"[^\W_]+|/", text)
    if _is_rate(tokens):
        return Heading("rate", SURE, rate_unit(text))
    words, remark = split_name(text)
    if len(words) > 2 and words[-2] in PER and words[-1] in PIECES:
        words = words[:-2]
    unit = next(filter(None, map(unit_of, remark)), None) if remark[:2] not in _FORMATS else None
    unit = "min" if remark == ["mm", "ss"] else unit
    if vocabulary.LENGTHS & {*(remark or words)[-1:]} and vocabulary.SIZES & {*words}:
        return Heading(None)
    found, unit = _role_and_unit(words, unit)
    if found is None and len(remark) == 1 and remark[0] in ("p", "w", "d") and not unit:
        found = _look_up(remark)
    if found is None or (found[0] == "w" and vocabulary.MASSES.intersection(remark)):
        return Heading(None, GUESSED, unit)
    if remark == [found[0]]:  # "Due date (d)" names its symbol, and may not mean days.
        unit = "d?" if found[0] == "d" else None
    unknown = [w for w in remark if len(w) > 2 and not (w in _REMARKS or unit_of(w) or w.isdigit())]
    is_close = bool(unknown) and (_look_up(unknown) or _look_up(remark) or [None])[0] != found[0]
    if found[0] in ("p", "piece_time"):
        return replace(_time_heading(tokens, found, unit), is_close=is_close)
    if found[0] == "late_penalty" and unit:  # A fee for each hour is a weight.
        found = "w", found[1]
    return Heading(*found, unit, is_close=is_close)


def split_name(text: str) -> tuple[list[str], list[str]]:
    """Return the words of the name itself, and those of a remark after it."""
    outside, *rest = re.split(r"[(\[/,]", spaced(text[:100]).strip("([ "), maxsplit=1)
    return words_of(outside), words_of("".join(rest))


def _role_and_unit(words: list[str], unit: str | None) -> tuple[tuple[str, int] | None, str | None]:
    """Every word must count: as part of a known name, as a filler, or as a unit at either end."""
    if (found := _look_up(words)) or not words:
        return found, unit
    rest = words
    if own := unit_of(words[-1]):
        rest = words[:-1]
    elif words[0].endswith("s") and (own := unit_of(words[0])):  # A leading "min" is a minimum.
        rest = words[1:]
    if own and not rest:
        return (("p", GUESSED), own) if len(words[0]) > 2 else (None, unit)  # "Hours" is a time.
    found = _look_up(rest) or (_look_up([*rest, "time"]) if own else None)
    is_late_cost = vocabulary.LATENESS & {*rest} and {"cost", "weight", "fee"} & {*rest}
    if ("penalty" in rest or is_late_cost) and _PENALTY_WORDS.issuperset(rest):
        found = found or ("w", UNSURE)
    if found is None and words[-1] in ("w", "d", "m"):  # Such a letter is too often a symbol.
        return None, unit
    return found, own or unit


def is_harmless(text: str) -> bool:
    """Tell whether the whole of a name is known to have no bearing on a plan."""
    if parse_heading(text).role in ("id", "quantity", "family", "operation", "order_date"):
        return True
    words, remark = split_name(text)
    words = [w for w in words if w[1:] and not (w in FILLERS | vocabulary.SUFFIXES or w.isdigit())]
    known = _HARMLESS | vocabulary.SIZES | vocabulary.LENGTHS | vocabulary.MASSES
    if _HARMLESS_TIMES.intersection(words):
        known |= _HARMLESS_TIMES | vocabulary.DATE_OR_TIME | {"start", "end", "finish"}
    if vocabulary.MASSES.intersection(words + remark):
        known |= vocabulary.TWO_MEANINGS
    return bool(words) and known.issuperset(words)


def is_size(text: str) -> bool:
    return not vocabulary.SIZES.isdisjoint(split_name(text)[0])


def machine_field(text: str) -> str | None:
    """Tell what a column in a table of machines stands for."""
    if (role := parse_heading(text).role) in ("machine", "eligible", "id", "rate"):
        return "speed" if role == "rate" else "name"
    words, remark = split_name(text)
    for field, whole_names in vocabulary.MACHINE_HOURS.items():
        if "".join(words) in whole_names:
            return field
    if words[1:] and unit_of(words[-1]) and {"from", "at", "per", "start"} & {*words}:
        words = words[:-1]  # "Available hours" is a capacity, and no moment.
    for field, names in vocabulary.MACHINE_FIELDS.items():
        own, beside = map(word_set, names.split("|"))
        is_known = own | beside | FILLERS | PIECES | {"machine", "line"} >= {*words}
        if own & {*words} and is_known and not (field == "start" and {"until", "to"} & {*remark}):
            return field
    return None


def _is_rate(tokens: list[str]) -> bool:
    """Such as "Output (pcs/h)"; but no demand or penalty, nor 1000 pcs/h, whose scale is open."""
    if len(tokens) < 3:
        return False
    *name, pieces, per, unit = tokens
    is_named = vocabulary.RATES.issuperset(_without_fillers(name)) and PER.isdisjoint(name)
    return is_named and pieces in PIECES and per in PER and unit_of(unit) is not None


def rate_unit(text: str) -> str | None:
    """The time after the stroke, for the m of m/h is no minute."""
    pairs = pairwise(re.findall(r"[^\W_]+|/", fold(text)))
    return next((unit_of(unit) for per, unit in pairs if per in PER and unit_of(unit)), None)


def _time_heading(tokens: list[str], found: tuple[str, int], unit: str | None) -> Heading:
    """Tell the job's time from that of a piece, and both from a rate."""
    role, rank = found
    is_per_piece = role == "piece_time" or "each" in tokens
    for before, per, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if per not in PER or after in vocabulary.WHOLE_JOB:
            continue
        # The unit is one such as min/100 pcs, or pcs/h.
        if after.isdigit() or (before in PIECES and unit_of(after)):
            return Heading(None, GUESSED, unit)
        is_per_piece |= after in PIECES or bool(unit_of(before) and not unit_of(after))
    return Heading("p", PER_PIECE if is_per_piece else rank, unit, is_per_piece)


def _look_up(words: list[str]) -> tuple[str, int] | None:
    for kept in (words, _without_fillers(words)):
        name = "".join(kept)
        if found := _ROLES.get(name) or (len(name) > 3 and _ROLES.get(name.removesuffix("s"))):
            return found
    if len(words) > 1 and words[0] in vocabulary.AGREED and (found := _look_up(words[1:])):
        return found if found[0] == "d" else None
    found = _look_up(words[:-1]) if len(words) > 1 and words[-1] in vocabulary.SUFFIXES else None
    return found if found and found[0] in _NAMED else None


def role_of(text: str) -> str | None:
    role = parse_heading(text).role
    return role if role in FIELDS else None


def says_total(text: str) -> bool:
    words = [w.removeprefix("sub") for w in words_of(text[:40]) if w not in ("grand", "sub")]
    return bool(words) and words[0] in vocabulary.TOTALS


def progress_field(text: str) -> str | None:
    """Tell what a column says about how far its job has come."""
    if parse_heading(text).role == "status":
        return "status"
    words = [word for word in split_name(text)[0] if not unit_of(word)]
    return next((k for k, names in vocabulary.PROGRESS.items() if "".join(words) in names), None)
