"""Units of time, by their usual spellings."""

from wttga.io._words import fold

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400, "w": 604_800}
NAMES = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days", "w": "weeks"}

_SPELLINGS = {  # These are in English, Polish, German, Spanish, Portuguese, French and Chinese.
    "s": "s sec secs second seconds sek sekundy sekunden seg segundos secondes 秒",
    "min": "m mn min mins minute minutes minuty minut minuta minuten minuto minutos 分 分钟 分鐘",
    "h": "h hr hrs hour hours godz godzina godziny godzin godzine std stunde stunden hora horas "
    "heure heures 小时 小時",
    "d": "d day days dni dzien tag tage tagen dia dias jour jours 天 日",
    "w": "w wk wks week weeks tydzien tygodnie woche wochen semana semanas semaine semaines 周",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def unit_of(word: str) -> str | None:
    return _UNITS.get(fold(word.strip(" .()[]")))
