"""A plain problem, as the search sees it: its tuning, founders and kicks."""

cdef enum:
    PRICING_ROUNDS = 24
    FOUNDER_NOISE = 10  # in percent, on their w/p

cdef struct PlainToolkit:
    Toolkit base
    Refill refill
    Tournament wmdd  # these two make a large problem's founders
    Pricing pricing

cdef Kind KIND = Kind(
    make_schedule, tuning, make_toolkit, begin_plain, prepare_founder, plan_sweeps, NULL, kick_once,
    merge_blocks, try_proof,
)


cdef const Kind* plain_kind() noexcept nogil:
    return &KIND


cdef Tuning tuning(const Jobs* jobs) noexcept nogil:
    """Among very many jobs, time is better spent on one sequence than on several."""
    cdef int n = jobs.n
    return Tuning(
        population=1 if n > 1500 else 6, restart_patience=3, niche=0, kicks=1,
        crosses_cycles=True, crosses_edges=False, wanders=False, hears_bound=n > LARGE,
        patience=110000 // n if 440 < n <= 1500 else 0, repeat=0, allowance=PLAIN_ALLOWANCE,
    )


cdef Toolkit* make_toolkit(Run* run, Schedule* schedule, bint is_large) noexcept nogil:
    cdef PlainToolkit* kit = <PlainToolkit*>take(&run.arena, 1, sizeof(PlainToolkit))
    if kit != NULL:
        (<PlainSchedule*>schedule).prunes_swaps = True
        make_refill(&kit.refill, run.jobs, &run.arena)
        if is_large:
            make_wmdd(&kit.wmdd, run.jobs, &run.arena)
            make_pricing(&kit.pricing, run)
    return <Toolkit*>kit


cdef void begin_plain(Toolkit* kit) noexcept nogil:
    cdef Run* run = kit.run
    find_crowds(
        &(<PlainToolkit*>kit).refill, run.jobs, run.starts.by_due_date, run.starts.contested
    )
    if run.best_cost > run.bound and run.starts.contested <= SURE_JOBS:
        solve_contested(kit, False, INT64_MAX)
    elif run.best_cost > run.bound and run.starts.contested <= UNPRICED_JOBS and kit.seeks_proof:
        solve_contested(kit, False, OUTRIGHT_WORK // 10)
    if run.best_cost > run.bound and run.converged and run.jobs.n <= SURE_JOBS:
        solve_outright(kit)


cdef void try_proof(Toolkit* kit) noexcept nogil:
    """Under prices, which need a fair schedule."""
    cdef const Run* run = kit.run
    if kit.seeks_proof and run.generation == PRICED_GENERATION:
        if run.starts.contested <= MAX_CONTESTED:
            solve_contested(kit, True, OUTRIGHT_WORK)


cdef void solve_contested(Toolkit* kit, bint with_prices, int64_t work) noexcept nogil:
    """Find the least search cost, if that is quick and there is the memory."""
    cdef Run* run = kit.run
    cdef int size = run.starts.contested
    copy_contested_first(&run.starts, kit.child, run.best)
    cdef double least = order_contested(run.jobs, kit.child, size, with_prices, work)
    if least < 0:
        return
    offer(run, kit.child, cost_of(run, kit.child))
    run.bound = max(run.bound, sure_bound(run.jobs, least))
    if meets(run.jobs, run.best, run.best_cost, run.bound):
        run.bound = run.best_cost
    run.converged = size <= SURE_JOBS  # whatever is left is too fine for the search to see


cdef Step prepare_founder(Toolkit* kit, bint is_supplied) noexcept nogil:
    cdef Run* run = kit.run
    if kit.is_large:
        return continue_pricing(<PlainToolkit*>kit, is_supplied)
    if is_supplied:
        return NOTHING_LEFT
    cdef double draw = uniform(&run.random)
    cdef double patience = 0.6 * run.jobs.horizon * draw * draw
    fill_from_back(&run.starts, kit.child, patience, min(0.4, 80.0 / run.jobs.n), &run.random)
    run.work += FOUNDER_WORK * run.jobs.n
    kit.has_founder = True
    return NOTHING_LEFT


cdef Step continue_pricing(PlainToolkit* kit, bint is_supplied) noexcept nogil:
    """WMDD is hard to beat when most jobs are late, and prices are when few are.

    Once the prices have settled, each further round is a founder.
    """
    cdef bint is_complete, is_founder = kit.pricing.rounds >= PRICING_ROUNDS
    if is_founder and is_supplied:
        return NOTHING_LEFT
    kit.pricing.noise = FOUNDER_NOISE / 100.0 if is_founder else 0
    if kit.wmdd.placed < kit.wmdd.n:
        is_complete = play(&kit.wmdd, kit.base.child, 100)
        kit.base.run.work += 100 * WMDD_WORK
    else:
        is_complete = fill_stretch(&kit.pricing, kit.base.child)
    kit.base.has_founder = is_complete and is_founder
    return CANDIDATE if is_complete else UNFINISHED


cdef void plan_sweeps(
    Toolkit* kit, Sweeps* sweeps, double kicks, bint is_alone, bint is_variant
) noexcept nogil:
    """A scan costs as much as its window is wide, so a long sequence gets narrow ones too."""
    cdef const Run* run = kit.run
    cdef int size = run.starts.contested
    cdef int widest = 1000 << min(run.generation, 10)
    if is_alone and size > 400:
        add_sweep(sweeps, 100, 0)
        add_sweep(sweeps, min(size, widest), kicks * max(400.0 / size, 0.05))
        add_sweep(sweeps, 400, kicks / 5)
    elif size > 400:
        add_sweep(sweeps, 150, 0)
        add_sweep(sweeps, size, kicks)
        add_sweep(sweeps, 120, kicks / 3)
    else:
        add_sweep(sweeps, size, kicks)


cdef void kick_once(Toolkit* kit) noexcept nogil:
    kick(<PlainSchedule*>kit.schedule, &(<PlainToolkit*>kit).refill, &kit.run.random)
