"""A shop, as the search sees it: its tuning, founders and kicks."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport take
from wttga._descent.descent cimport Schedule
from wttga._descent.general.kicks_within cimport kick
from wttga._descent.general.single cimport ShopSchedule, make_schedule, work_by_batches
from wttga._exact.labels cimport prove_by_labels
from wttga._model.features cimport FORBIDDEN_ARCS, PRECEDENCE, SETUPS
from wttga._model.jobs cimport Jobs, has
from wttga._model.work cimport BATCHES_ALLOWANCE, OUTRIGHT_WORK, RULE_WORK, SHOP_ALLOWANCE
from wttga._search.kind cimport CANDIDATE, NOTHING_LEFT, UNFINISHED, Step, Toolkit
from wttga._search.outright cimport solve_outright
from wttga._search.run cimport Run
from wttga._search.general.blocks cimport merge_blocks
from wttga._search.general.dispatcher cimport (
    RULE_POOL, RULE_TRIALS, Dispatcher, begin_dispatch, dispatch_next, draw_rule, make_dispatcher,
)
from wttga._search.tuning cimport LARGE, Sweeps, Tuning, add_sweep

cdef enum:
    LABEL_JOBS = 10   # up to here the labels take under a millisecond
    EARLY_JOBS = 13   # and up to here mostly a few, once there is a fair schedule to beat
    REACH = 1000      # of a move, in positions
    WINDOW = 120      # jobs, in a search by batches

cdef struct ShopToolkit:
    Toolkit base
    Dispatcher dispatcher
    int64_t rules_done

cdef Kind KIND = Kind(
    make_schedule, tuning, make_toolkit, begin, prepare_founder, plan_sweeps, NULL, kick_once,
    merge_blocks, try_proof,
)


cdef const Kind* shop_kind() noexcept nogil:
    return &KIND


cdef inline bint has_batches(const Jobs* jobs) noexcept nogil:
    if has(jobs, PRECEDENCE) or has(jobs, FORBIDDEN_ARCS):
        return False
    return jobs.mean_setup > 0 and jobs.n >= max(3 * jobs.families, 30)


cdef bint shares_due_dates(const Jobs* jobs) noexcept nogil:
    """As when they are days. That leaves far fewer ways to cut a family into batches. O(n²)."""
    cdef int distinct = 0, job, other
    for job in range(jobs.n):
        other = 0
        while jobs.real.d[other] != jobs.real.d[job]:
            other += 1
        distinct += other == job
    return 3 * distinct <= jobs.n


cdef Tuning tuning(const Jobs* jobs) noexcept nogil:
    cdef int n = jobs.n
    cdef Tuning chosen = Tuning(
        population=6, restart_patience=10, niche=n // 3, kicks=3, crosses_cycles=False,
        crosses_edges=False, wanders=False, hears_bound=False, patience=max(2 * n, 80), repeat=0,
        allowance=SHOP_ALLOWANCE,
    )
    if not has(jobs, SETUPS):
        chosen.restart_patience, chosen.niche, chosen.kicks = 3, n // 4, 1
        chosen.crosses_cycles, chosen.patience = True, max(1.5 * n, 80)
    elif jobs.machines[0].grid.table != NULL and 2 * jobs.families > n:
        # Which job follows which is most of the problem, and takes a varied population.
        chosen.population, chosen.restart_patience, chosen.niche = 16, 30, 3 * n // 7
        chosen.crosses_edges, chosen.patience = n <= 1000, min(max(0.6 * n * n, 200), 2000)
    if n > LARGE:
        chosen.population, chosen.kicks, chosen.patience = 1, 1, 80
    if has_batches(jobs) and n > LARGE:
        chosen.kicks, chosen.wanders, chosen.patience = 4, True, 400
        chosen.allowance = BATCHES_ALLOWANCE
    elif has_batches(jobs) and shares_due_dates(jobs):
        chosen.kicks, chosen.allowance = 1, min(max(16000.0 * n * n, 1.3e8), BATCHES_ALLOWANCE)
    return chosen


cdef Toolkit* make_toolkit(Run* run, Schedule* schedule, bint is_large) noexcept nogil:
    cdef ShopToolkit* kit = <ShopToolkit*>take(&run.arena, 1, sizeof(ShopToolkit))
    if kit != NULL:
        (<ShopSchedule*>schedule).reach = min(run.jobs.n, REACH)
        if has_batches(run.jobs):
            work_by_batches(<ShopSchedule*>schedule, &run.arena)
        make_dispatcher(&kit.dispatcher, run.jobs, &run.arena)
    return <Toolkit*>kit


cdef void begin(Toolkit* kit) noexcept nogil:
    if kit.run.best_cost > kit.run.bound and kit.run.jobs.n <= LABEL_JOBS:
        solve_outright(kit, prove_by_labels, OUTRIGHT_WORK)


cdef void try_proof(Toolkit* kit) noexcept nogil:
    if kit.seeks_proof and kit.run.generation == 1 and kit.run.jobs.n <= EARLY_JOBS:
        solve_outright(kit, prove_by_labels, OUTRIGHT_WORK)


cdef Step prepare_founder(Toolkit* base, bint is_supplied) noexcept nogil:
    """Founders come from rules."""
    cdef ShopToolkit* kit = <ShopToolkit*>base
    cdef Run* run = base.run
    if is_supplied and kit.rules_done >= (RULE_TRIALS if base.is_large else 0):
        return NOTHING_LEFT
    if not base.is_building:
        begin_dispatch(
            &kit.dispatcher, draw_rule(run, kit.rules_done), run.starts.by_due_date, RULE_POOL
        )
        run.work += RULE_WORK * run.jobs.n
    run.work += dispatch_next(&kit.dispatcher, base.child)
    base.is_building = kit.dispatcher.placed < run.jobs.n
    base.has_founder = not base.is_building
    kit.rules_done += base.has_founder
    return CANDIDATE if base.has_founder else UNFINISHED


cdef void plan_sweeps(
    Toolkit* kit, Sweeps* sweeps, double kicks, bint is_alone, bint is_variant
) noexcept nogil:
    sweeps.persist = not is_alone
    if is_alone and kit.run.jobs.n > WINDOW and (<ShopSchedule*>kit.schedule).batch_reach > 0:
        plan_windows(kit, sweeps, kicks)
    else:
        add_sweep(sweeps, kit.run.jobs.n, kicks / 15 if is_variant else kicks)


cdef void plan_windows(Toolkit* kit, Sweeps* sweeps, double kicks) noexcept nogil:
    """Kicks may lose, and prices swing, less and less until an allowance is spent; then anew."""
    cdef const Jobs* jobs = kit.run.jobs
    cdef ShopSchedule* s = <ShopSchedule*>kit.schedule
    cdef double heat = 1 - <double>(kit.run.work % kit.allowance) / kit.allowance, weight = 0
    cdef bint is_odd = kit.run.generation & 1
    cdef int job
    for job in range(jobs.n):
        weight += jobs.w[job] / jobs.n
    s.tail.scale = 1 + heat * (-0.3 if is_odd else 0.3)
    s.leeway = 1.5 * heat * jobs.mean_setup
    sweeps.leeway = 5 * heat * weight * jobs.mean_setup
    add_sweep(sweeps, WINDOW, kicks)
    if not is_odd:  # for the moves that no window holds
        add_sweep(sweeps, jobs.n, 0)


cdef void kick_once(Toolkit* kit) noexcept nogil:
    kick(<ShopSchedule*>kit.schedule, &kit.run.random)
