"""What `solve` does, in order. stages.py has the stages, and thresholds.py the numbers."""

from __future__ import annotations

from wttga._driver import stages
from wttga._driver.options import Options
from wttga._driver.stages import Stage, search_until
from wttga._driver.thresholds import BOUND_SHARE, LARGE_OPENING, OPENING, SEARCH_SHARE, TIES_SHARE
from wttga._input.features import FORBIDDEN_ARCS, SETUPS
from wttga._input.jobs import Jobs
from wttga._methods import Memetic


def stages_for(jobs: Jobs, options: Options, hears_bound: bool) -> list[Stage]:
    """`hears_bound` says that the search stops sooner when it is near its bound."""
    # The paper's methods keep their own answers, so that they can be measured.
    is_default = isinstance(options.method, Memetic) and options.max_generations > 0
    breaks_ties = is_default and jobs.features & SETUPS
    end = 1 - TIES_SHARE if breaks_ties else 1
    is_bounded_first = hears_bound and options.proof_work and not (options.prove or options.gap)
    found = []

    # An early bound lets the search stop as soon as it is near enough.
    if options.gap or is_bounded_first:
        opening = LARGE_OPENING if is_bounded_first else 1 if hears_bound else OPENING
        found += [Stage(search_until(opening), end), Stage(stages.bound_early, end, BOUND_SHARE)]

    if is_bounded_first or not (options.prove or options.seeks_bound):
        found += [Stage(stages.search, end)]
    else:
        pause = SEARCH_SHARE * end
        if options.proof_work:
            found += [Stage(search_until(OPENING), pause), Stage(stages.prove_quickly, pause)]
        found += [Stage(stages.search_before_proof, pause)]
        if options.prove:
            found += [Stage(stages.prove, end)]
        else:
            found += [Stage(stages.prove_again, end), Stage(stages.bound, end, BOUND_SHARE)]
        found += [Stage(stages.resume_search, end)]

    if jobs.features & FORBIDDEN_ARCS:
        found += [Stage(stages.seek_allowed_order, follows_success=True)]
    if breaks_ties:
        found += [Stage(stages.break_ties, follows_success=True)]
    return found


def first_pause(options: Options) -> int:
    """Return the generation up to which a search can run before any other stage."""
    return OPENING if options.proof_work else options.max_generations
