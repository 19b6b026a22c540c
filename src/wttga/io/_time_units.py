"""Units of time, by their usual spellings."""

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400, "w": 604_800}
NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days", "w": "weeks"}

_SPELLINGS = {
    "s": "s sec secs second seconds",
    "min": "m mn min mins minute minutes",
    "h": "h hr hrs hour hours",
    "d": "d day days",
    "w": "w wk wks week weeks",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def unit_of(word: str) -> str | None:
    return _UNITS.get(word.strip(" .()[]").casefold())
