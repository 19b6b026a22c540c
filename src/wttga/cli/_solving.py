"""Solve an instance as a planner wants it: from its old plan, and staying close to that."""

from __future__ import annotations

from typing import Any, cast

import wttga
from wttga.io._instance import Instance, source_of
from wttga.io._plan import Plan
from wttga.io._replanning import cheaper, closest_to, previous_plan, with_price_of_moves
from wttga.io._writing.report import Report


def solved(title: str, instance: Instance, given: Plan | None, options: dict[str, Any]) -> Report:
    """A steady plan takes two searches, which share the time limit."""
    old = None if given else previous_plan(instance)
    asks_for_cheapest = options.get("prove") or source_of(instance).move_cost is not None
    is_steady = old is not None and source_of(instance).has_machines and not asks_for_cheapest
    if is_steady and "time_limit" in options:
        options = options | {"time_limit": options["time_limit"] / 2}
    try:
        result = instance.solve(initial=cast(Any, given or old), **options)
    except wttga.Infeasible as error:
        return Report(title, instance, _plan_of(error.result), error.result, infeasible=error)
    if old is None:
        return Report(title, instance, _plan_of(result), result)
    cheapest = closest_to(old, _plan_of(result), instance)
    if not is_steady or (priced := with_price_of_moves(instance, cheapest)) is None:
        return Report(title, instance, cheapest, result)
    options = {name: value for name, value in options.items() if name not in ("target", "gap")}
    try:
        found = priced.solve(initial=cast(Any, old), **options)
    except wttga.Interrupted:
        raise wttga.Interrupted(result) from None
    steady = cheaper(priced, closest_to(old, _plan_of(found), priced), cheapest)
    is_dearer = cheaper(instance, steady, cheapest) is cheapest
    return Report(title, instance, steady, result, cheapest if is_dearer else None)


def _plan_of(result: wttga.Result) -> Plan:
    return Plan(result.sequence, result.machine)
