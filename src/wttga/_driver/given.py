"""Describe the caller's own solution as the outcome of a run would."""

from __future__ import annotations

from time import perf_counter
from typing import Any

from wttga._driver.run import Outcome
from wttga._driver.runner import RECORD
from wttga._input.jobs import Jobs
from wttga._input.solutions import check_solutions, evaluate, split


def outcome_of_solution(jobs: Jobs, sequence: Any, machine: Any) -> Outcome:
    began = perf_counter()
    solution = check_solutions(jobs, "sequence", sequence, machine)
    if solution.ndim > 1:
        raise ValueError(f"sequence has {len(solution)} rows; pass one plan, or evaluate a batch")
    sequence, machine = split(jobs, solution.copy())
    sequence.setflags(write=False)
    cost = evaluate(jobs, sequence, machine)
    return {
        "sequence": sequence,
        "cost": cost,
        "lower_bound": type(cost)(0),
        "stop_reason": "given",
        "generations": 0,
        "seed": 0,
        "_history": RECORD.pack(0, cost, cost, cost, False),
        "_machine": machine,
        "runtime": perf_counter() - began,
    }
