"""With no header: which list of numbers is which field, judged from the values."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def guess_order(fields: Floats) -> list[str] | None:
    """`fields` has a row for each field, and a column for each job. None if it is unclear."""
    count, n = fields.shape
    is_numbering = any(np.array_equal(fields[0], np.arange(n) + first) for first in (0, 1))
    if count == 4:
        rest = guess_order(fields[1:]) if is_numbering else None
        return rest and ["id", *rest]
    if count == 3 and is_numbering and n > 2:  # The fields may be id p d, or p w d.
        return None
    if count == 2:
        return ["p", "d"] if is_due(fields[1], fields[0]) and not (is_numbering and n > 2) else None
    if count == 3:
        p, second, third = fields
        for order, w, d in (("pwd", second, third), ("pdw", third, second)):
            if is_due(d, p) and _is_weight(w, d, p.sum()):
                return list(order)
    return None


def is_due(d: Floats, p: Floats) -> bool:
    """Due dates are on the scale of the sum of p, or all past."""
    return bool(d.max() <= 0 or d.min() < 0 or d.max() >= max(p.max(), 0.03 * p.sum()))


def _is_weight(w: Floats, d: Floats, total: float) -> bool:
    if w.min() < 0 or w.max() == 0:
        return False
    if d.min() < 0 or d.max() == 0:
        return True
    far_below = 2.5 * w.max() <= d.max() and w.max() <= 0.35 * total
    far_above = np.median(w) > 2 * total and 0.4 * total <= d.max() <= 1.3 * total
    return bool(far_below or far_above)


def guess_stream_jobs(stream: Floats) -> int | None:
    """Return the n of a stream of instances, each n times p, n times w and n times d.

    Only at the right n is one of the last two thirds far above the rest. An n of 1 means that the
    stream goes job by job.
    """
    thirds, rest = divmod(len(stream), 3)
    if rest or not thirds:
        return None
    small = [n for n in range(1, int(thirds**0.5) + 1) if thirds % n == 0]
    sizes = np.abs(stream)
    contrast = {}
    for n in {*small, *(thirds // n for n in small)}:
        p, *others = sizes.reshape(-1, 3, n).sum(axis=(0, 2))
        contrast[n] = max(others) / max(p, min(others), 1e-100)
    best, *others = sorted(contrast, key=contrast.__getitem__, reverse=True)
    return best if all(contrast[best] >= 1.3 * contrast[n] for n in others) else None
