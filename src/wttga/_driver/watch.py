"""What is looked at between slices of work: the clock, the callback and the progress bar."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wttga._driver.options import Options
from wttga._driver.runner import Runner
from wttga._support.extras import require
from wttga._support.text import format_number

# This makes what a callback sees, from the generation, cost, sequence, bound, time and machines.
MakeProgress = Callable[[int, float, NDArray[np.int64], float, float, Any], Any]

_REPORT_PERIOD = 0.1  # A long generation or a proof is reported after so many seconds.


class Watch:
    def __init__(
        self,
        options: Options,
        began: float,
        make_progress: MakeProgress,
        cancelled: Callable[[], bool] | None,
    ) -> None:
        self.make_progress = make_progress
        self.cancelled = cancelled
        self.began = self.reported_at = self.stage_began = began
        self.time_limit = options.time_limit
        self.deadline = self.end = began + options.time_limit
        self.callback = options.callback
        self.reported_generation = -1
        self.bar: Any = None
        if options.progress:
            self.bar = progress_bar(
                total=options.time_limit if 0 < options.time_limit < math.inf else None,
                bar_format="{elapsed} {bar} {desc}",
                leave=False,
                mininterval=0,  # Reports are spaced out here already.
                miniters=0,
            )

    def check(self, runner: Runner) -> str | None:
        """Report progress if it is due, and return the reason to stop, if any."""
        if self.cancelled is not None and self.cancelled():
            return "callback"
        now = perf_counter()
        if self.callback is not None or self.bar is not None:
            is_new = runner.generation > self.reported_generation
            is_due = now - self.reported_at >= _REPORT_PERIOD
            if (is_due or (is_new and self.callback is not None)) and self._report(runner, now):
                return "callback"
        return "time_limit" if now >= self.deadline else None

    def begin_stage(self, end: float, share: float) -> None:
        """The stage ends when `end` of the time limit is gone, and takes at most `share` of it."""
        if self.time_limit < math.inf:
            self.stage_began = perf_counter()
            latest = self.began + end * self.time_limit
            self.deadline = min(latest, self.stage_began + share * self.time_limit)

    def time_left(self) -> float:
        return self.deadline - perf_counter()

    def of_helper(self, runner: Runner, options: Options) -> Watch:
        """Return the watch for a run with these options, which helps the runner."""
        return Watch(
            options, perf_counter(), self.make_progress, lambda: self.check(runner) == "callback"
        )

    def is_pressed(self) -> bool:
        """Return whether half of the stage's time is gone."""
        return perf_counter() - self.stage_began > (self.deadline - self.stage_began) / 2

    def has_time(self) -> bool:
        return perf_counter() < self.deadline

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()

    def _report(self, runner: Runner, now: float) -> object:
        self.reported_at, self.reported_generation = now, runner.generation
        generation, (sequence, machine, cost, bound) = max(runner.generation, 0), runner.standing()
        if self.bar is not None:
            text = f"generation {generation}, cost {format_number(cost)}"
            if runner.proved_bound:
                text += f", bound {format_number(bound)}"
            self.bar.set_description_str(text, refresh=False)
            self.bar.update(min(now, self.end) - self.began - self.bar.n)
        if self.callback is None:
            return False
        progress = self.make_progress(generation, cost, sequence, bound, now - self.began, machine)
        try:
            return self.callback(progress)
        except StopIteration:
            return True


def progress_bar(**settings: Any) -> Any:
    tqdm = require("tqdm", "progress", "progress=True").tqdm

    class Bar(tqdm):  # type: ignore[misc, valid-type]
        monitor_interval = 0  # The monitor thread of tqdm would outlive the solve.

    return Bar(disable=sys.stderr is None, **settings)  # There is no standard error under pythonw.
