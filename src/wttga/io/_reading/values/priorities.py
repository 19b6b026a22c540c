"""Priorities in words, to weights."""

from collections.abc import Mapping
from dataclasses import replace

from wttga.io._cells import as_text
from wttga.io._errors import ReadError, listed, quoted
from wttga.io._reading.grid import Column, unclear


def priority_column(candidates: list[Column], weights: Mapping[str, float]) -> Column:
    """Find the column with the most cells that --weights names."""
    counts = [sum(word in weights for word in _words(column)) for column in candidates]
    if not any(counts):
        raise ReadError(
            f"--weights names {listed(weights)}, but no free column holds any of these; "
            "use the file's own words"
        )
    best = [one for one, count in zip(candidates, counts, strict=True) if count == max(counts)]
    if len(best) > 1:
        raise unclear("the priorities", "w", best)
    return best[0]


def as_weights(column: Column, weights: Mapping[str, float]) -> Column:
    """Return a copy, so that the plan keeps the user's words."""
    words = _words(column)
    for job, word in enumerate(words):
        if not word:
            raise column.error(job, f"the cell is empty; fill in one of {listed(weights)}")
        if word not in weights:
            text = as_text(column.cells[job])
            raise column.error(job, f"{quoted(text)} has no weight; add it to --weights")
    return replace(column, cells=[weights[word] for word in words])


def _words(column: Column) -> list[str]:
    return [as_text(cell).casefold() for cell in column.cells]
