"""The memetic algorithm's state, start-up and bookkeeping. _core.pyx has its loop.

The bookkeeping takes O(population · n) in each generation.
"""


cdef inline bint needs_initial(const Memetic* m) noexcept nogil:
    return m.population.size < max(m.population.capacity, 2) or m.run.arrival_count > 0


cdef void make_memetic(Memetic* m, Run* run, MemeticSettings settings) noexcept nogil:
    """The caller checks the run's arena."""
    cdef int n = run.jobs.n
    m.run, m.kind, m.settings = run, kind_of(run.jobs), settings
    m.restart_best = INFINITY
    m.tuning = m.kind.tuning(run.jobs)
    cdef int size = settings.population_size or m.tuning.population
    make_population(&m.population, size, run.jobs, &run.arena)
    if m.tuning.crosses_edges:
        make_tours(&m.tours, run.jobs, &run.arena)
    m.child = take_solutions(run.jobs, 1, &run.arena)
    m.merged = take_solutions(run.jobs, 1, &run.arena)
    m.table = <int*>take(&run.arena, n, sizeof(int))
    m.unpaired = <uint8_t*>take(&run.arena, n, sizeof(uint8_t))
    cdef Schedule* schedule = m.kind.make_schedule(run.jobs, &run.work, &run.arena)
    cdef bint is_large = m.population.capacity == 1 or n > LARGE
    m.kit = NULL if run.arena.failed else m.kind.make_toolkit(run, schedule, is_large)
    if m.kit != NULL:
        m.kit[0] = Toolkit(
            run, schedule, m.child, 1, settings.memory_limit, settings.seeks_proof, is_large, False,
            False, Cycle(0, 0),
        )
        m.kit.allowance += work_allowance(&m.tuning, settings.effort or 1)
    m.improver.run, m.improver.kind = run, m.kind
    m.improver.kit, m.improver.window = m.kit, schedule


cdef void open_slice(Memetic* m) noexcept nogil:
    if m.run.generation < 0:
        start_from_rules(m)
    apply_stopping_rule(m)


cdef inline bint restarts_disagree(const Memetic* m) noexcept nogil:
    return m.disagreement > 0.05


cdef inline void note_restart(Memetic* m, double cost, double best_before) noexcept nogil:
    """A run that ends far from the best before it, either way, shows that luck still matters."""
    cdef double scale = min(cost, best_before) + m.tuning.usual_loss
    if m.tuning.usual_loss > 0 and max(cost, best_before) < m.run.jobs.forbidden / 2:
        m.disagreement += (min(fabs(cost - best_before) / scale, 1) - m.disagreement) / 4


cdef void apply_stopping_rule(Memetic* m) noexcept nogil:
    cdef double effort = effort_now(m.run, &m.tuning, m.settings.effort)
    # A slice ends where the rule's allowance does, so that its length cannot change the result.
    m.run.work_limit = min(m.run.work_limit, work_allowance(&m.tuning, effort))
    m.run.converged |= has_stalled(m.run, &m.tuning, m.idle, effort)


cdef void start_from_rules(Memetic* m) noexcept nogil:
    """Generation 0: EDD and WSPT, or the optimum itself when there are few jobs."""
    cdef Run* run = m.run
    survey(run)
    offer_rule(m, run.starts.by_due_date)
    offer_rule(m, run.starts.by_ratio)
    if not is_plain(run.jobs):  # A job of no weight may save a setup where its due date puts it.
        sort_by_given_dates(&run.starts, m.child)
        repair(&run.repair, m.child, run.jobs.n, False)
        if memcmp(m.child, run.starts.by_due_date, run.jobs.n * sizeof(job_t)):
            offer_rule(m, m.child)
    m.kind.begin(m.kit)
    run.generation = 0
    record(run, NULL, 0, False)


cdef inline void offer_rule(Memetic* m, const job_t* sequence) noexcept nogil:
    """Machines are assigned here once, or else each later look at the best would take O(nm)."""
    if m.run.jobs.m > 1:
        copy_solution(m.run.jobs, m.merged, sequence)
        assign_machines(m.run.jobs, m.merged)
        sequence = m.merged
    offer(m.run, sequence, cost_of(m.run, sequence))


cdef inline bint takes_best(const Memetic* m) noexcept nogil:
    return m.population.capacity == 1 or (m.kit.is_large and m.run.generation == 0)


cdef bint continue_start(Memetic* m) noexcept nogil:
    """Take one step of the work before the next initial solution. Return False if none is left."""
    cdef bint is_supplied = m.kit.has_initial or takes_best(m) or m.run.arrival_count > 0
    cdef Step step = m.kind.prepare_initial(m.kit, is_supplied)
    if step == CANDIDATE:
        merge_into_best(m, m.child)
    return step != NOTHING_LEFT


cdef inline bint may_wander(const Memetic* m) noexcept nogil:
    """Return whether a population of one goes on from its last child, and not from the best."""
    if not m.tuning.wanders or m.population.capacity > 1 or m.run.generation == 0:
        return False
    if m.tuning.anneals:
        return m.restart_best < INFINITY
    return cost_of(m.run, m.child) <= 1.2 * m.run.best_cost


cdef void make_initial(Memetic* m) noexcept nogil:
    cdef Run* run = m.run
    if run.arrival_count > 0:
        copy_unfixed_first(&run.starts, m.child, next_arrival(run))
    elif takes_best(m) and not may_wander(m):
        copy_unfixed_first(&run.starts, m.child, run.best)
    m.kit.has_initial = m.kit.is_building = False


cdef void start_improving(Memetic* m) noexcept nogil:
    keep_precedence(m.run, m.child)
    m.kind.plan_sweeps(
        m.kit, &m.improver.sweeps, m.settings.kicks * m.tuning.perturbations,
        m.population.capacity == 1,
        m.improver.parent != NULL,
    )
    begin_improving(&m.improver, m.child, m.run.starts.unfixed)
    m.improving = True


cdef void select_survivors(Memetic* m) noexcept nogil:
    cdef Run* run = m.run
    cdef double cost = cost_of(run, m.child)
    cdef int size = m.population.capacity, patience = m.tuning.restart_patience * size
    cdef int niche = m.tuning.niche * (patience - min(m.restart_idle, patience)) // patience
    cdef bint is_fresh = needs_initial(m) or cost < m.restart_best
    if needs_initial(m) or not admit_near(&m.population, m.child, cost, niche, m.table):
        admit(&m.population, m.child, cost)
    if size == 1 and not m.tuning.wanders and run.generation > 0:
        note_restart(m, cost, run.best_cost)
    cdef bint improved = merge_into_best(m, m.child)
    m.idle += not improved
    if is_fresh and not (improved or m.tuning.anneals) and cost == run.best_cost:
        m.idle += m.tuning.repeat

    m.restart_idle = 0 if cost < m.restart_best else m.restart_idle + 1
    m.restart_best = min(m.restart_best, cost)
    cdef bint extinction = m.restart_idle > patience and size > 1
    run.generation += 1
    run.work += SURVIVAL_WORK * run.jobs.n
    if m.kind.try_proof != NULL and run.best_cost > run.bound:
        cost = run.best_cost
        m.kind.try_proof(m.kit)
        improved |= run.best_cost < cost
    if improved or extinction:
        record(run, m.population.cost, m.population.size, extinction)
    if extinction:  # Only the best sequence survives, and it does not breed.
        note_restart(m, m.restart_best, run.best_cost)
        m.population.size, m.restart_best = 0, INFINITY
    if m.tuning.anneals and size == 1 and run.work >= m.kit.cycle.end:
        reheat(m)


cdef void reheat(Memetic* m) noexcept nogil:
    """Three ever longer cycles fill the allowance: the short ones serve a short time limit."""
    cdef int64_t unit = m.kit.allowance // 21 + 1, work = m.run.work
    cdef int64_t end = unit if work < unit else 5 * unit if work < 4 * unit else 21 * unit
    m.idle += m.tuning.repeat * (m.restart_best == m.cycle_start)
    m.kit.cycle = Cycle(work, end if work < 18 * unit else work + max(16 * unit, work // 2))
    m.cycle_start, m.restart_best = m.run.best_cost, INFINITY


cdef bint merge_into_best(Memetic* m, const job_t* sequence) noexcept nogil:
    """Elitism: the best sequence outlives every extinction, and takes others' better blocks."""
    cdef Run* run = m.run
    cdef double before = run.best_cost
    copy_solution(run.jobs, m.merged, sequence)
    if run.best_cost < INFINITY:
        m.kind.merge_blocks(m.kit, m.merged, run.best, m.unpaired)
    cdef bint improved = offer(run, m.merged, cost_of(run, m.merged))
    if not run.jobs.exact:  # Rounding or a forbidden arc may have misled the merge.
        improved |= offer(run, sequence, cost_of(run, sequence))
    if improved and not is_trifle(run, &m.tuning, before):
        m.idle = 0
    return improved


cdef const job_t* peek_best(Memetic* m, double* cost) noexcept nogil:
    """Return the best sequence and its cost, counting an unfinished child.

    The run is not changed.
    """
    cost[0] = m.run.best_cost
    if not m.improving:
        return m.run.best
    peek(&m.improver, m.merged)
    m.kind.merge_blocks(m.kit, m.merged, m.run.best, m.unpaired)
    cost[0] = min(cost[0], cost_of(m.run, m.merged))
    return m.merged if cost[0] < m.run.best_cost else m.run.best
