"""Keep rounding from deciding whether a job ends in time.

Three jobs of 20 minutes may add up to a little over an hour. So where times are no binary
fractions, each limit moves later by a share that is too small to show in any output.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from wttga.io._reading.building.constraints import Arguments

_SHARE = 2.0**-46


def with_room_for_rounding(own: Arguments) -> Arguments:
    machines = own.get("machines", ())
    breaks = [one for one in (own.get("breaks"), *(m.breaks for m in machines)) if one is not None]
    limits = [name for name in ("deadline", "late_penalty") if own.get(name) is not None]
    if not (breaks or limits):
        return own
    times = [own["p"], own["start"], own.get("release"), own.get("setup"), *breaks]
    times += [part for one in machines for part in (one.start, one.setup)]
    times += [np.divide(own["p"], speed) for speed in {one.speed for one in machines}]
    if all(map(_is_exact, times)):
        return own
    own = dict(own)
    for name in ["d" if name == "late_penalty" else name for name in limits]:
        own[name] = _later(own[name], 2 * _SHARE)
    if own.get("breaks") is not None:
        own["breaks"] = _later_breaks(own["breaks"])
    if machines:
        own["machines"] = tuple(
            one if one.breaks is None else replace(one, breaks=_later_breaks(one.breaks))
            for one in machines
        )
    return own


def _is_exact(times: Any) -> bool:
    times = [*times.values()] if isinstance(times, Mapping) else 0 if times is None else times
    scaled = 1024 * np.asarray(times, float)
    return bool((scaled == np.floor(scaled)).all())


def _later_breaks(breaks: Any) -> Any:
    """No break gets longer by rounding, which would add up over a long job."""
    begins, ends = _later(breaks, _SHARE).T
    ends = np.where(ends < np.inf, np.nextafter(ends, begins), ends)
    return np.stack([begins, ends], axis=1)


def _later(times: Any, share: float) -> Any:
    times = np.asarray(times, float)
    return times * np.where(times > 0, 1 + share, 1 - share)
