"""How the default method suits itself to the problem. bench/ measures all of it."""

from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int64_t

from wttga._base.jobs cimport Jobs, job_t
from wttga._base.random cimport uniform
from wttga._search.shop.dispatcher cimport Rule, atc_rule
from wttga._search.improver cimport Improver, add_sweep
from wttga._search.run cimport Run
from wttga._search.starts cimport fill_from_back

cdef enum:
    SUBSET_JOBS = 14     # up to here the subset DP takes under a millisecond
    LABEL_JOBS = 10      # and up to here a shop's
    PRICED_JOBS = 400    # above this, the founders come from prices
    PRICING_ROUNDS = 24
    FOUNDER_NOISE = 10   # in percent, on their w/p
    RULE_TRIALS = 12     # in a shop, it is the best of so many rules
    RULE_POOL = 5000     # jobs, those due first, among which a rule chooses
    SHOP_REACH = 1000    # of a move, in positions

cdef struct Tuning:
    int population
    int era_patience   # idle generations, for each member, before an extinction
    # Sequences that differ in fewer links compete only with each other. It shrinks to 0 as an
    # extinction draws near, so that the population first closes in on its best.
    int niche
    double kicks       # a factor on the setting
    bint crosses_edges
    double patience    # idle generations that end a run; 0 goes by the contested jobs
    double allowance   # work that ends a run


cdef inline Tuning tuning_for(const Jobs* jobs) noexcept nogil:
    """Among very many jobs, time is better spent on one sequence than on several."""
    cdef int n = jobs.n
    cdef Tuning tuning
    if not jobs.shop.is_active:
        if n > 1500:
            return Tuning(1, 3, 0, 1, False, 0, 6e9)
        return Tuning(6, 3, 0, 1, False, 110000 // n if n > 440 else 0, 6e9)
    if not jobs.shop.has_setups:
        tuning = Tuning(6, 3, n // 4, 1, False, max(1.5 * n, 80), 2e9)
    elif jobs.shop.grid.table == NULL or 2 * jobs.shop.families <= n:
        tuning = Tuning(6, 10, n // 3, 3, False, max(2 * n, 80), 2e9)
    else:  # which job follows which is most of the problem, and takes a varied population
        tuning = Tuning(16, 30, 3 * n // 7, 3, n <= 1000, min(max(0.6 * n * n, 200), 2000), 2e9)
    if n > PRICED_JOBS:
        tuning.population, tuning.kicks, tuning.patience = 1, 1, 80
    return tuning


cdef inline void draw_founder(Run* run, job_t* sequence) noexcept nogil:
    cdef double draw = uniform(&run.random)
    cdef double patience = 0.6 * run.jobs.horizon * draw * draw
    fill_from_back(&run.starts, sequence, patience, min(0.4, 80.0 / run.jobs.n), &run.random)
    run.work += 60 * run.jobs.n


cdef inline Rule draw_rule(Run* run, int64_t number) noexcept nogil:
    """First ATC and WMDD as in wttga.rules, then ATC with its scales drawn at random."""
    cdef Rule rule = atc_rule(run.jobs, 2, 0.5, 0.5)
    cdef double draw
    rule.is_wmdd = number == 1
    if number > 1:
        draw = uniform(&run.random)
        rule.slack *= 0.25 + 0.1 * run.jobs.n * draw * draw
        draw = uniform(&run.random)
        rule.setup *= 0.1 + 2 * draw * draw
        draw = uniform(&run.random)
        rule.wait *= 0.1 + 2 * draw * draw
    return rule


cdef inline void plan_sweeps(Improver* improver, double kicks, bint is_alone) noexcept nogil:
    """A scan costs as much as its window is wide, so a long sequence gets narrow ones too."""
    cdef int size = improver.run.starts.contested
    cdef int widest = 1000 << min(improver.run.generation, 10)
    if improver.run.jobs.shop.is_active:  # a window would not see what it does to the rest
        improver.persists = not is_alone
        add_sweep(improver, size, kicks if improver.parent == NULL else kicks / 15)
    elif is_alone and size > 400:
        add_sweep(improver, 100, 0)
        add_sweep(improver, min(size, widest), kicks * max(400.0 / size, 0.05))
        add_sweep(improver, 400, kicks / 5)
    elif size > 400:
        add_sweep(improver, 150, 0)
        add_sweep(improver, size, kicks)
        add_sweep(improver, 120, kicks / 3)
    else:
        add_sweep(improver, size, kicks)


cdef inline int64_t work_allowance(const Tuning* tuning, double effort) noexcept nogil:
    return <int64_t>(min(effort, 1e6) * tuning.allowance) if effort > 0 else INT64_MAX


cdef inline bint has_stalled(
    const Run* run, const Tuning* tuning, int64_t idle, double effort
) noexcept nogil:
    """The stopping rule: many generations without a better cost, or a great deal of work."""
    cdef double patience = tuning.patience or min(max(1.2 * run.starts.contested, 80), 250)
    if run.target > -INFINITY:  # the caller has reason to think that there is more to find
        patience *= 10
    return effort > 0 and (idle >= effort * patience or run.work >= work_allowance(tuning, effort))
