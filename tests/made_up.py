"""A feature that no part of wttga knows, which every bound, proof and filter must refuse."""

from dataclasses import dataclass

import numpy as np

from wttga._input.jobs import Jobs
from wttga._input.side_constraints import SideConstraints


@dataclass(frozen=True, eq=False)
class WithMadeUpFeature(SideConstraints):
    made_up: np.ndarray | None = None


def with_made_up_feature(jobs):
    """Return the same jobs with a column that no part of wttga knows."""
    side = WithMadeUpFeature(**vars(jobs.side), made_up=np.ones(len(jobs)))
    return Jobs(jobs.p, jobs.w, jobs.d, jobs.start, jobs.machines, side)
