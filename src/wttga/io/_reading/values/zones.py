"""Bring moments that have an offset onto the plan's wall clock."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime
from typing import Any

from wttga.io._errors import ReadError
from wttga.io._instance import Source


def on_wall_clock(when: Any, source: Source) -> Any:
    """Convert a moment with an offset, and return any other value as it is.

    The plan's zone is its start's, or the computer's if it starts now. Otherwise the first moment
    with an offset settles it, so that no result depends on the computer.
    """
    if getattr(when, "tzinfo", None) is None or (clock := source.clock) is None:
        return when
    if clock.zone is None and not clock.is_local:
        source.clock = clock = replace(clock, zone=when.tzinfo)
    name = clock.start.replace(tzinfo=clock.zone).tzname() if clock.zone else "of this computer"
    if (note := f"all times are in the zone {name}") not in source.notes:
        source.notes.append(note)
    try:
        return when.astimezone(clock.zone).replace(tzinfo=None)
    except (OverflowError, ValueError, OSError):
        raise ReadError(f"the date {when} is out of range; use a year from 1971 to 2999") from None


def present_time(source: Source) -> datetime:
    """Return what the plan's wall clock shows now."""
    clock, zone = source.clock, None
    # An offset that the computer had at the start stands for its zone, summer time included.
    if clock and clock.zone and 1970 < clock.start.year < 3000:
        is_computers = clock.start.replace(tzinfo=clock.zone) == clock.start.astimezone()
        zone = None if is_computers else clock.zone
    return datetime.now(zone).replace(second=0, microsecond=0, tzinfo=None)
