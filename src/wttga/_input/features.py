"""The bits of `Jobs.features`, which _model/features.pxd describes."""

from wttga._core import FEATURES

RELEASES = FEATURES["releases"]
SETUPS = FEATURES["setups"]
FORBIDDEN_ARCS = FEATURES["forbidden arcs"]
PRECEDENCE = FEATURES["precedence"]
PARALLEL = FEATURES["parallel"]
FROZEN = FEATURES["frozen"]
CALENDARS = FEATURES["calendars"]
DEADLINES = FEATURES["deadlines"]
OTHER_COSTS = FEATURES["other costs"]
EARLINESS = FEATURES["earliness"]
WAITS = EARLINESS | FEATURES["prefix costs"]
