"""Judge each unused column by what it would change, whatever its name or language.

Its values are tried against a quick plan, as each thing that they could be. A name only ranks
those uses, unless the whole of it is known to be harmless.
"""

from collections.abc import Iterator
from datetime import date
from itertools import islice

import numpy as np

from wttga.io._cells import as_text
from wttga.io._errors import Doubt, Remedy
from wttga.io._reading.checks.reading import Floats, Reading, not_used
from wttga.io._reading.fields import FIELDS, LABELS
from wttga.io._reading.grid import Column
from wttga.io._reading.tables import column_types, vocabulary
from wttga.io._reading.tables.column_types import SAMPLE, content_of, texts_of, word_of
from wttga.io._reading.tables.headings import is_harmless, parse_heading, subject_of

_SETTLED_BY = {"p": ("p", "setup"), "times by machine": ("p", "machine")}
_MOST_WEIGHT = 1000
_LEAST_TIME, _MOST_TIME = 0.02, 30  # A time lies within these multiples of a job's mean time.


def unused_columns(reading: Reading) -> Iterator[Doubt]:
    groups: dict[str, dict[Column, list[str]]] = {}
    for column in reading.found.unused[:SAMPLE]:
        if uses := _uses_of(column, reading)[:2]:
            groups.setdefault(uses[0], {})[column] = uses
    for group in groups.values():
        uses = next(iter(group.values()))
        remedies = [remedy for use in uses for remedy in _remedies(use, [*group], reading)]
        yield not_used("column", [column.name for column in group], uses, remedies)


def _uses_of(column: Column, reading: Reading) -> list[str]:
    """Return what it could be that would change the plan, the likeliest first."""
    settings, heading = reading.settings, parse_heading(column.name)
    named = subject_of(column.name) or ("p" if heading.unit else "")
    named = "times by machine" if column_types.MACHINE.fullmatch(column.name) else named
    is_settled = any(map(settings.settles, _SETTLED_BY.get(named, [named])))
    is_settled &= named != "d" or bool(heading.role)  # Naming the due date rules out no deadline.
    if is_settled or settings.ignores(column.name) or is_harmless(column.name):
        return []
    filled = (k for k, cell in enumerate(column.cells) if cell != "" and as_text(cell).strip("-–"))
    if not (jobs := list(islice(filled, SAMPLE))):
        return []
    sample, varies = column.only(jobs), len(set(column.cells)) > 1
    uses = _uses_of_labels(sample, named, varies, reading)
    if not (uses or content_of(sample.cells) == "text" or column_types.is_numbering(column)):
        uses = _uses_of_values(sample, jobs, reading) if varies or named else []
        if heading.role and named in FIELDS.keys() - LABELS and (varies or named != "w"):
            uses = [named] * (heading.role == named or named not in reading.found.fields)
        elif uses and named in (*FIELDS, *_SETTLED_BY):
            uses = list(dict.fromkeys([named, *uses]))
    if uses and settings.columns.get(uses[0]) == "":  # The user has said that there is none.
        return []
    return [use for use in uses if use not in settings.columns or use == "d"]


def _uses_of_labels(sample: Column, named: str, varies: bool, reading: Reading) -> list[str]:
    texts = texts_of(sample)
    words, names = set(map(word_of, texts)), column_types.listed_names(texts)
    is_usual = words <= vocabulary.OPEN | vocabulary.FINISHED or column_types.are_flags(texts)
    if column_types.names_machines(sample) and not reading.settings.settles("machine"):
        return ["machine"] * (varies or len(names) > 1)
    if named == "resumable":
        return [named] * bool(words & vocabulary.NO)
    if named == "resource":
        return [named] * (reading.machine_count > 1 and len(words) < len(texts))
    if words & (vocabulary.RUNNING | vocabulary.ON_HOLD) or (
        named == "status" and varies and not is_usual
    ):
        return ["status"]
    if named in ("after", "successor") or content_of(texts) != "text":
        return [named] * (named in ("after", "successor"))
    if len(texts) < min(SAMPLE, len(reading.found.ids)) and {*reading.found.ids} >= {*names}:
        return ["after"]  # Some job always follows none.
    is_ranking = named == "w" or (
        column_types.are_flags(texts) and not named and reading.is_any_late(0)
    )
    return ["w"] * (is_ranking and varies and "w" not in reading.found.fields)


def _uses_of_values(sample: Column, jobs: list[int], reading: Reading) -> list[str]:
    scale, plan, count = reading.built.scale, reading.plan, len(reading.found.ids)
    unit = (parse_heading(sample.name).unit or "").rstrip("?") or None
    known = scale.parse(sample, unit, is_strict=False)
    jobs = [job for job, cell in zip(jobs, sample.cells, strict=True) if cell in known]
    if not (values := [known[cell] for cell in sample.cells if cell in known]):
        return ["d", "release"] if content_of(sample.cells) == "dates" else ["p"]
    start, end, due = (times[jobs] for times in plan)
    soonest, latest = (np.array(scale.on_clock(values, ends), float) for ends in (False, True))
    are_dates = any(isinstance(value, date) for value in values)
    if not are_dates and _is_schedule(soonest, end - start):
        return []
    origin, horizon = plan.start.min(), due[due < np.inf].max(initial=plan.end.max())
    uses = []
    if (are_dates or scale.clock is None) and (soonest <= horizon).mean() > 0.5:
        is_copy = len(jobs) == min(SAMPLE, count) and (latest == due).all()
        can_be_met = (latest >= origin + end - start).mean() >= 0.5
        uses += ["release"] * bool((soonest < due).mean() >= 0.5 and (soonest > start).any())
        uses += ["d"] * bool(can_be_met and not is_copy and (latest < end).any())
    if are_dates or soonest.min() < 0:
        return uses
    is_weight = not unit and "w" not in reading.found.fields and soonest.max() <= _MOST_WEIGHT
    others = ["w"] if is_weight and reading.is_any_late(0) else []
    if _LEAST_TIME * (end - start).mean() < soonest.mean() < _MOST_TIME * (end - start).mean():
        others += ["setup"] * reading.is_any_late(soonest.mean() * count / reading.machine_count)
    is_small = origin < soonest.min() <= soonest.max() < origin + (horizon - origin) / 4
    return others + uses if is_small else uses + others


def _is_schedule(moments: Floats, lengths: Floats) -> bool:
    """Tell whether these are the starts or the ends of the jobs, done one right after another."""
    steps, lengths = np.diff(np.sort(moments)), lengths[np.argsort(moments)]
    return len(steps) > 1 and (np.allclose(steps, lengths[1:]) or np.allclose(steps, lengths[:-1]))


def _remedies(use: str, columns: list[Column], reading: Reading) -> Iterator[Remedy]:
    column, texts = columns[0], sorted({*texts_of(columns[0])})
    if use == "machine":
        yield Remedy("machines", ",".join(column_types.listed_names(texts)), "lets wttga choose")
        if len(column_types.listed_names(texts)) == len(texts):
            yield Remedy("by", column.name, "plans each on its own")
    elif use == "times by machine" and columns[1:]:
        yield Remedy("machines", ",".join(one.name for one in columns), "takes them so")
    elif use in FIELDS:
        effect = f"takes it as the {FIELDS[use].title}" + " if more is more urgent" * (use == "w")
        yield column.taken_as(use, effect, reading.found.unused)
    if use == "d" and "deadline" not in reading.found.fields:
        yield column.taken_as("deadline", "takes it as a hard deadline", reading.found.unused)
    if use == "w" and len(texts) < 6:
        texts.sort(key=lambda text: word_of(text) not in vocabulary.URGENT)
        weights = ",".join(f"{text}={len(texts) - k}" for k, text in enumerate(texts))
        yield Remedy("weights", weights, "weighs them as you choose")
