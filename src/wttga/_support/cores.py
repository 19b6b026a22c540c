"""How many cores this process may keep busy."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress


def usable_cores(root: str = "/") -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min([cores, *(math.ceil(quota) for quota in _quotas(root) if quota > 0)])


def _quotas(root: str) -> Iterator[float]:
    """Return the quotas in cores, of the process's control group on Linux and of each above it."""
    for line in _text(root, "proc/self/cgroup").splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and "cpu" not in controllers.split(","):
            continue
        # A container sees its own group at the top, whatever the path says.
        parts = [part for part in group.split("/") if part not in ("", "..")]
        top = os.path.join(root, "sys/fs/cgroup", "cpu" if controllers else "")
        for depth in range(len(parts) + 1):
            folder = os.path.join(top, *parts[:depth])
            names = ["cpu.cfs_quota_us", "cpu.cfs_period_us"] if controllers else ["cpu.max"]
            # There are no such files, or they say "max".
            with suppress(ValueError, ZeroDivisionError):
                quota, period = map(int, " ".join(_text(folder, name) for name in names).split())
                yield quota / period


def _text(folder: str, name: str) -> str:
    try:
        with open(os.path.join(folder, name), encoding="utf-8", errors="surrogateescape") as file:
            return file.read()
    except OSError:
        return ""
