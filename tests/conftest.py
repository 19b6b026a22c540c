import os
import signal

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
