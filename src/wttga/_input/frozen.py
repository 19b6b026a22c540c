"""What is left to plan once the frozen jobs are done."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from wttga._input.jobs import Jobs


@dataclass(frozen=True)
class Rest:
    jobs: Jobs  # the others, on machines that are free when the frozen ones end
    free: NDArray[np.int64]  # their positions in the whole problem
    frozen: NDArray[np.int64]  # machine by machine, each in order
    homes: NDArray[np.int64] | None  # their machines, if there are several
    fixed_cost: int | float

    def narrow(self, plans: NDArray[np.int64]) -> NDArray[np.int64]:
        """From one allowed plan of the whole problem, or a row of them."""
        n = len(self.free) + len(self.frozen)
        places = np.full(n, -1, np.int64)
        places[self.free] = range(len(self.free))
        order = places[plans[..., :n]]
        order = order[order >= 0].reshape(*plans.shape[:-1], len(self.free))
        machines = plans[..., n:][..., self.free] if self.homes is not None else order[..., :0]
        return np.concatenate([order, machines], axis=-1)

    def widen(self, plans: NDArray[np.int64]) -> NDArray[np.int64]:
        count, n = len(self.free), len(self.free) + len(self.frozen)
        whole = np.empty((*plans.shape[:-1], n if self.homes is None else 2 * n), np.int64)
        whole[..., :n] = self.widen_sequence(plans[..., :count])
        if self.homes is not None:
            whole[..., n + self.frozen], whole[..., n + self.free] = self.homes, plans[..., count:]
        return whole

    def widen_sequence(self, sequences: NDArray[np.int64]) -> NDArray[np.int64]:
        frozen = np.broadcast_to(self.frozen, (*sequences.shape[:-1], len(self.frozen)))
        return np.concatenate([frozen, self.free[sequences]], axis=-1)
