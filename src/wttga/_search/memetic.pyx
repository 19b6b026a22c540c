"""The state, start-up and bookkeeping of the default method."""

from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from wttga._base.arena cimport take
from wttga._base.jobs cimport copy_sequence
from wttga._exact.labels cimport prove_by_labels
from wttga._exact.proof cimport PROVED, Proof
from wttga._exact.rounding cimport meets, sure_bound
from wttga._exact.subsets cimport fill_subsets, trace_subsets
from wttga._search.blocks cimport merge_blocks
from wttga._search.shop.dispatcher cimport begin_dispatch, dispatch_next, make_dispatcher
from wttga._search.improver cimport begin, make_improver, peek
from wttga._search.population cimport admit, admit_near, make_population
from wttga._search.plain.prices cimport fill_stretch, make_pricing
from wttga._descent.plain.refill cimport find_crowds
from wttga._search.run cimport cost_of, keep_precedence, next_arrival, offer, record, survey
from wttga._search.starts cimport copy_contested_first
from wttga._search.plain.tournament cimport make_wmdd, play
from wttga._search.tours cimport make_tours
from wttga._search.tuning cimport (
    FOUNDER_NOISE, LABEL_JOBS, PRICED_JOBS, PRICING_ROUNDS, RULE_POOL, RULE_TRIALS, SHOP_REACH,
    SUBSET_JOBS, draw_founder, draw_rule, plan_sweeps, tuning_for, work_allowance,
)


cdef void make_memetic(Memetic* m, Run* run, MemeticSettings settings) noexcept nogil:
    cdef int n = run.jobs.n
    m.run = run
    m.settings = settings
    m.era_best = INFINITY
    m.tuning = tuning_for(run.jobs)
    make_population(&m.population, settings.population_size or m.tuning.population, n, &run.arena)
    make_improver(&m.improver, run)
    m.is_large = m.population.capacity == 1 or n > PRICED_JOBS
    if run.jobs.shop.is_active:
        make_dispatcher(&m.dispatcher, run.jobs, &run.arena)
        if m.tuning.crosses_edges:
            make_tours(&m.tours, run.jobs, &run.arena)
        m.improver.window.reach = min(n, SHOP_REACH)
    elif m.is_large:
        make_wmdd(&m.wmdd, run.jobs, &run.arena)
        make_pricing(&m.pricing, run)
    m.child = <job_t*>take(&run.arena, n, sizeof(job_t))
    m.merged = <job_t*>take(&run.arena, n, sizeof(job_t))
    m.table = <int*>take(&run.arena, n, sizeof(int))
    m.unpaired = <uint8_t*>take(&run.arena, n, sizeof(uint8_t))


cdef void open_slice(Memetic* m) noexcept nogil:
    if m.run.generation < 0:
        start_from_rules(m)
    # A slice ends where the rule's allowance does, so that its length cannot change the result.
    m.run.work_limit = min(m.run.work_limit, work_allowance(&m.tuning, m.settings.effort))


cdef void start_from_rules(Memetic* m) noexcept nogil:
    """Generation 0: EDD and WSPT, or the optimum itself when few jobs are contested."""
    cdef Run* run = m.run
    survey(run)
    if not run.jobs.shop.is_active:
        find_crowds(&m.improver.refill, run.jobs, run.starts.by_due_date, run.starts.contested)
    offer(run, run.starts.by_due_date, cost_of(run, run.starts.by_due_date))
    offer(run, run.starts.by_ratio, cost_of(run, run.starts.by_ratio))
    if run.best_cost > run.bound and not run.jobs.shop.is_active:
        solve_by_subsets(run, m.child)
    if run.best_cost > run.bound and (run.converged or run.jobs.shop.is_active):
        solve_by_labels(run, m.child)
    run.generation = 0
    record(run, NULL, 0, False)


cdef void solve_by_subsets(Run* run, job_t* sequence) noexcept nogil:
    """Find the least search cost, if that is quick and there is the memory."""
    cdef int size = run.starts.contested
    cdef double* least = <double*>malloc(sizeof(double) << size) if size <= SUBSET_JOBS else NULL
    if least == NULL:
        return
    copy_sequence(sequence, run.starts.by_due_date, run.jobs.n)
    fill_subsets(run.jobs, run.starts.by_due_date, size, least, 0, 1U << size)
    trace_subsets(run.jobs, run.starts.by_due_date, size, least, sequence)
    offer(run, sequence, cost_of(run, sequence))
    run.bound = max(run.bound, sure_bound(run.jobs, least[(1U << size) - 1]))
    free(least)
    if meets(run.jobs, run.best, run.best_cost, run.bound):
        run.bound = run.best_cost
    run.converged = True  # whatever is left is too fine for the search to see


cdef void solve_by_labels(Run* run, job_t* sequence) noexcept nogil:
    """Likewise for the true cost."""
    cdef Proof proof
    if run.jobs.n > (LABEL_JOBS if run.jobs.shop.is_active else SUBSET_JOBS):
        return
    memset(&proof, 0, sizeof(proof))
    copy_sequence(sequence, run.best, run.jobs.n)
    proof.jobs, proof.n, proof.best, proof.cost = run.jobs, run.jobs.n, sequence, run.best_cost
    proof.memory_left, proof.budget = INFINITY, INT64_MAX
    prove_by_labels(&proof)
    if proof.outcome == PROVED:
        offer(run, sequence, cost_of(run, sequence))
        run.bound = run.best_cost


cdef bint continue_start(Memetic* m) noexcept nogil:
    """Take one step of the work that comes before the next founder. False if none is left."""
    if m.run.jobs.shop.is_active:
        return continue_dispatch(m)
    return m.is_large and continue_pricing(m)


cdef bint continue_dispatch(Memetic* m) noexcept nogil:
    """A shop's founders come from rules; the first of a large one, from the best of several."""
    cdef Run* run = m.run
    if is_supplied(m) and m.rules_done >= (RULE_TRIALS if m.is_large else 0):
        return False
    if not m.is_dispatching:
        begin_dispatch(
            &m.dispatcher, draw_rule(run, m.rules_done), run.starts.by_due_date, RULE_POOL
        )
        run.work += 30 * run.jobs.n
    run.work += dispatch_next(&m.dispatcher, m.child)
    m.is_dispatching = m.dispatcher.placed < run.jobs.n
    m.has_founder = not m.is_dispatching
    if m.has_founder:
        m.rules_done += 1
        merge_into_best(m, m.child)
    return True


cdef bint continue_pricing(Memetic* m) noexcept nogil:
    """WMDD is hard to beat when most jobs are late, and prices are when few are.

    Once the prices have settled, each further round is a founder.
    """
    cdef bint is_complete, is_founder = m.pricing.rounds >= PRICING_ROUNDS
    if is_founder and is_supplied(m):
        return False
    m.pricing.noise = FOUNDER_NOISE / 100.0 if is_founder else 0
    if m.wmdd.placed < m.wmdd.n:
        is_complete = play(&m.wmdd, m.child, 100)
        m.run.work += 30000
    else:
        is_complete = fill_stretch(&m.pricing, m.child)
    if is_complete:
        merge_into_best(m, m.child)
        m.has_founder = is_founder
    return True


cdef inline bint takes_best(const Memetic* m) noexcept nogil:
    return m.population.capacity == 1 or (m.is_large and m.run.generation == 0)


cdef inline bint is_supplied(const Memetic* m) noexcept nogil:
    return m.has_founder or takes_best(m) or m.run.arrival_count > 0


cdef void make_founder(Memetic* m) noexcept nogil:
    cdef Run* run = m.run
    if run.arrival_count > 0:
        copy_contested_first(&run.starts, m.child, next_arrival(run))
    elif takes_best(m):
        copy_contested_first(&run.starts, m.child, run.best)
    elif not m.has_founder:
        draw_founder(run, m.child)
    m.has_founder = m.is_dispatching = False


cdef void start_improving(Memetic* m) noexcept nogil:
    keep_precedence(m.run, m.child)
    plan_sweeps(&m.improver, m.settings.kicks * m.tuning.kicks, m.population.capacity == 1)
    begin(&m.improver, m.child, m.run.starts.contested)
    m.improving = True


cdef void select_survivors(Memetic* m) noexcept nogil:
    cdef Run* run = m.run
    cdef double cost = cost_of(run, m.child)
    cdef int size = m.population.capacity, patience = m.tuning.era_patience * size
    cdef int niche = m.tuning.niche * (patience - min(m.era_idle, patience)) // patience
    if needs_founder(m) or not admit_near(&m.population, m.child, cost, niche, m.table):
        admit(&m.population, m.child, cost)
    cdef bint improved = merge_into_best(m, m.child)
    m.idle += not improved

    m.era_idle = 0 if cost < m.era_best else m.era_idle + 1
    m.era_best = min(m.era_best, cost)
    cdef bint extinction = m.era_idle > patience and size > 1
    run.generation += 1
    run.work += 25 * run.jobs.n
    if improved or extinction:
        record(run, m.population.cost, m.population.size, extinction)
    if extinction:  # only the best sequence survives, and it does not breed
        m.population.size, m.era_best = 0, INFINITY


cdef bint merge_into_best(Memetic* m, const job_t* sequence) noexcept nogil:
    """Elitism: the best sequence outlives every extinction, and takes others' better blocks."""
    cdef Run* run = m.run
    copy_sequence(m.merged, sequence, run.jobs.n)
    if run.best_cost < INFINITY:
        merge_blocks(run.jobs, m.merged, run.best, m.unpaired)
    cdef bint improved = offer(run, m.merged, cost_of(run, m.merged))
    if not run.jobs.exact:  # where rounding or a barrier may have misled the merge
        improved |= offer(run, sequence, cost_of(run, sequence))
    if improved:
        m.idle = 0
    return improved


cdef const job_t* peek_best(Memetic* m, double* cost) noexcept nogil:
    """The best sequence and its cost, counting an unfinished child. The run is not changed."""
    cost[0] = m.run.best_cost
    if not m.improving:
        return m.run.best
    peek(&m.improver, m.merged)
    merge_blocks(m.run.jobs, m.merged, m.run.best, m.unpaired)
    cost[0] = min(cost[0], cost_of(m.run, m.merged))
    return m.merged if cost[0] < m.run.best_cost else m.run.best
