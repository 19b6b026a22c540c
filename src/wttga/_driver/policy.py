"""What `solve` does, in order. stages.py has the stages, and thresholds.py the numbers."""

from __future__ import annotations

from wttga._driver import stages
from wttga._driver.options import Options
from wttga._driver.runner import Runner
from wttga._driver.stages import Stage, Step, search_until
from wttga._driver.thresholds import (
    BOUND_SHARE,
    COMPOSITE_TIME,
    FEW_TO_COMPOSE,
    FEW_TO_RELAX,
    LARGE_OPENING,
    MOST_TO_COMPOSE,
    OPENING,
    SEARCH_PER_RELAXATION,
    SEARCH_SHARE,
    SURE_JOBS,
    TIES_SHARE,
    WAITING_OPENING,
)
from wttga._input.features import (
    CALENDARS,
    DEADLINES,
    EARLINESS,
    FORBIDDEN_ARCS,
    OTHER_COSTS,
    PRECEDENCE,
    RELEASES,
    SETUPS,
    WAITS,
)
from wttga._input.jobs import Jobs
from wttga._methods import Memetic


def stages_for(jobs: Jobs, options: Options, hears_bound: bool) -> list[Stage]:
    """`hears_bound` says that the search stops sooner when it is near its bound."""
    # The paper's methods keep their own answers, so that they can be measured.
    is_default = isinstance(options.method, Memetic) and options.max_generations > 0
    breaks_ties = is_default and jobs.features & SETUPS
    end = 1 - TIES_SHARE if breaks_ties else 1
    found: list[Stage] = []

    # A target or a count of generations cannot be shared out among groups of machines.
    if is_default and options.seeks_bound and jobs.machine_count > 1 and len(jobs) > SURE_JOBS:
        found = _by_groups(jobs, end)
    if not found:
        found = _as_a_whole(jobs, options, hears_bound, is_default, end)
    if jobs.features & (FORBIDDEN_ARCS | DEADLINES):
        found += [Stage(stages.seek_allowed_order, follows_success=True)]
    if breaks_ties:
        found += [Stage(stages.break_ties, follows_success=True)]
    return found


def _by_groups(jobs: Jobs, end: float) -> list[Stage]:
    """Groups of machines that share no job are separate problems."""
    if jobs.machines.allowed.all():
        return []
    from wttga._driver.groups import independent_groups  # It is seldom needed.

    if not (groups := independent_groups(jobs)):
        return []
    from wttga._driver.subproblems import solve_groups

    def stages_of(part: Runner) -> list[Stage]:
        whole_run = stages_for(part.jobs, part.options, part.search.hears_bound)
        return [stage for stage in whole_run if stage.run is not stages.break_ties]

    return [Stage(search_until(0), end), Stage(solve_groups(groups, stages_of), end)]


def _as_a_whole(
    jobs: Jobs, options: Options, hears_bound: bool, is_default: bool, end: float
) -> list[Stage]:
    is_bounded_first = hears_bound and options.proof_work and not (options.prove or options.gap)
    found: list[Stage] = []
    bound_early: Step = stages.bound_early
    bound: Step = stages.bound

    if is_default and jobs.features & PRECEDENCE and FEW_TO_COMPOSE < len(jobs) <= MOST_TO_COMPOSE:
        from wttga._driver.subproblems import start_from_composites  # It is seldom needed.

        found += [Stage(search_until(0), end), Stage(start_from_composites, end, COMPOSITE_TIME)]

    # The table bound sees every cost, but neither batches nor precedence. The other bounds know
    # only tardiness, so they work on a relaxation. A plain one is solved at once, which may settle
    # the problem, and else gives the search a good start.
    if jobs.features & (CALENDARS | OTHER_COSTS | WAITS):
        early, late = (stages.relax(_for_relaxation, is_default, k) for k in (True, False))
        if jobs.has_only(CALENDARS | OTHER_COSTS) and (
            options.seeks_bound or options.prove or options.gap
        ):
            found += [Stage(search_until(0), end), Stage(late, end, BOUND_SHARE)]
        else:
            bound_early = stages.in_turn(bound_early, early)
            bound = stages.in_turn(bound, late)

    # An early bound lets the search stop as soon as it is near enough.
    if options.gap or is_bounded_first:
        opening = LARGE_OPENING if is_bounded_first else 1 if hears_bound else OPENING
        found += [Stage(search_until(opening), end), Stage(bound_early, end, BOUND_SHARE)]

    if is_bounded_first or not (options.prove or options.seeks_bound):
        found += [Stage(stages.search, end)]
    else:
        pause = SEARCH_SHARE * end
        if options.proof_work:
            found += [
                Stage(search_until(_opening(jobs)), pause),
                Stage(stages.prove_quickly, pause),
            ]
        found += [Stage(stages.search_before_proof, pause)]
        if not options.prove:
            found += [Stage(stages.prove_again, end)]
        has_few_costs = bound is stages.bound or jobs.has_only(RELEASES | EARLINESS)
        if not (options.prove and has_few_costs):
            found += [Stage(bound, end, BOUND_SHARE)]
        if options.prove:
            found += [Stage(stages.prove, end)]
        found += [Stage(stages.resume_search, end)]
    return found


def _opening(jobs: Jobs) -> int:
    return WAITING_OPENING if jobs.features & EARLINESS and len(jobs) > FEW_TO_RELAX else OPENING


def _for_relaxation(relaxed: Runner, work: int) -> list[Stage]:
    """A large relaxation with side constraints needs only a fair schedule for its bound."""
    jobs, options = relaxed.jobs, relaxed.options
    if options.prove or not jobs.features or len(jobs) <= FEW_TO_RELAX:
        whole_run = stages_for(jobs, options, relaxed.search.hears_bound)
        return [stage for stage in whole_run if not stage.follows_success]
    search = stages.search_for(work // SEARCH_PER_RELAXATION)
    return [Stage(search, 1 / SEARCH_PER_RELAXATION), Stage(stages.bound_for(work))]


def first_pause(options: Options) -> int:
    """Return the generation up to which a search can run before any other stage."""
    return OPENING if options.proof_work else options.max_generations
