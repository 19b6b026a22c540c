import itertools
import os
import signal
from time import perf_counter

import pytest
from hypothesis import HealthCheck, settings

from support import SHARED, load_set

os.environ.setdefault("MPLBACKEND", "Agg")
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def instances():
    """The folder of the public benchmark sets."""
    folder = SHARED / "instances"
    if not (folder / "optima.csv").exists():
        reason = f"the public benchmark sets are not in {folder}; set WTTGA_SHARED"
        if os.environ.get("WTTGA_REQUIRE_SHARED"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder


@pytest.fixture(scope="session")
def public_set(instances):
    return lambda name: load_set(instances, name)


@pytest.fixture
def hasty_clock(monkeypatch):
    """A second more passes at each look at the clock, so every report and deadline comes soon."""
    seconds = itertools.count(1)
    monkeypatch.setattr("wttga._driver.watch.perf_counter", lambda: perf_counter() + next(seconds))
