"""What `solve` does, in order. stages.py has the stages, and thresholds.py the numbers."""

from __future__ import annotations

from wttga._driver import stages
from wttga._driver.options import Options
from wttga._driver.runner import Runner
from wttga._driver.stages import Stage, Step, search_until
from wttga._driver.thresholds import (
    BOUND_SHARE,
    FEW_TO_RELAX,
    LARGE_OPENING,
    OPENING,
    SEARCH_PER_RELAXATION,
    SEARCH_SHARE,
    TIES_SHARE,
)
from wttga._input.features import CALENDARS, DEADLINES, FORBIDDEN_ARCS, OTHER_COSTS, SETUPS
from wttga._input.jobs import Jobs
from wttga._methods import Memetic


def stages_for(jobs: Jobs, options: Options, hears_bound: bool) -> list[Stage]:
    """`hears_bound` says that the search stops sooner when it is near its bound."""
    # The paper's methods keep their own answers, so that they can be measured.
    is_default = isinstance(options.method, Memetic) and options.max_generations > 0
    breaks_ties = is_default and jobs.features & SETUPS
    end = 1 - TIES_SHARE if breaks_ties else 1
    is_bounded_first = hears_bound and options.proof_work and not (options.prove or options.gap)
    found: list[Stage] = []
    bound_early: Step = stages.bound_early
    bound: Step = stages.bound

    # The bounds know only tardiness, so they work on a relaxation of any other problem. A plain one
    # is solved at once, which may settle the problem, and else gives the search a good start.
    if jobs.features & (CALENDARS | OTHER_COSTS):
        early, late = (stages.relax(_for_relaxation, is_default, k) for k in (True, False))
        if jobs.has_only(CALENDARS | OTHER_COSTS) and (
            options.seeks_bound or options.prove or options.gap
        ):
            found += [Stage(search_until(0), end), Stage(late, end, BOUND_SHARE)]
        else:
            bound_early, bound = early, late

    # An early bound lets the search stop as soon as it is near enough.
    if options.gap or is_bounded_first:
        opening = LARGE_OPENING if is_bounded_first else 1 if hears_bound else OPENING
        found += [Stage(search_until(opening), end), Stage(bound_early, end, BOUND_SHARE)]

    if is_bounded_first or not (options.prove or options.seeks_bound):
        found += [Stage(stages.search, end)]
    else:
        pause = SEARCH_SHARE * end
        if options.proof_work:
            found += [Stage(search_until(OPENING), pause), Stage(stages.prove_quickly, pause)]
        found += [Stage(stages.search_before_proof, pause)]
        if not options.prove:
            found += [Stage(stages.prove_again, end)]
        if not options.prove or bound is not stages.bound:
            found += [Stage(bound, end, BOUND_SHARE)]
        if options.prove:
            found += [Stage(stages.prove, end)]
        found += [Stage(stages.resume_search, end)]

    if jobs.features & (FORBIDDEN_ARCS | DEADLINES):
        found += [Stage(stages.seek_allowed_order, follows_success=True)]
    if breaks_ties:
        found += [Stage(stages.break_ties, follows_success=True)]
    return found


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
