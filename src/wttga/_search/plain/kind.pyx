"""A plain problem, as the memetic algorithm sees it."""

cdef enum:
    FLUID_ROUNDS = 24
    INITIAL_NOISE = 10  # An initial solution varies each job's w/p by so many percent.

cdef struct PlainToolkit:
    Toolkit base
    Knapsack knapsack
    Tournament wmdd  # This and `fluid` make a large problem's initial solutions.
    FluidStart fluid

cdef Kind KIND = Kind(
    make_schedule, tuning, make_toolkit, begin_plain, prepare_initial, plan_sweeps, NULL,
    perturb_plain,
    merge_blocks, try_proof,
)


cdef const Kind* plain_kind() noexcept nogil:
    return &KIND


cdef Tuning tuning(const Jobs* jobs) noexcept nogil:
    """Among very many jobs, time is better spent on one sequence than on several."""
    cdef int n = jobs.n
    return Tuning(
        population=1 if n > 1500 else 6, restart_patience=3, niche=0, perturbations=1,
        crosses_cycles=True, crosses_edges=False, wanders=False, anneals=False,
        hears_bound=n > LARGE, patience=110000 // n if 440 < n <= 1500 else 0, repeat=0,
        allowance=PLAIN_ALLOWANCE, usual_loss=0,
    )


cdef Toolkit* make_toolkit(Run* run, Schedule* schedule, bint is_large) noexcept nogil:
    cdef PlainToolkit* kit = <PlainToolkit*>take(&run.arena, 1, sizeof(PlainToolkit))
    if kit != NULL:
        (<PlainSchedule*>schedule).prunes_swaps = True
        make_knapsack(&kit.knapsack, run.jobs, &run.arena)
        if is_large:
            make_wmdd(&kit.wmdd, run.jobs, &run.arena)
            make_fluid_start(&kit.fluid, run)
    return <Toolkit*>kit


cdef void begin_plain(Toolkit* kit) noexcept nogil:
    cdef Run* run = kit.run
    find_crowds(
        &(<PlainToolkit*>kit).knapsack, run.jobs, run.starts.by_due_date, run.starts.unfixed
    )
    prove_if_few(kit)


cdef void prove_if_few(Toolkit* kit) noexcept nogil:
    """This needs only the run, `child` and the two settings of a proof."""
    cdef Run* run = kit.run
    if run.best_cost > run.bound and run.starts.unfixed <= SURE_JOBS:
        solve_unfixed(kit, False, INT64_MAX)
    elif run.best_cost > run.bound and run.starts.unfixed <= UNGUIDED_JOBS and kit.seeks_proof:
        solve_unfixed(kit, False, OUTRIGHT_WORK // 10)
    if run.best_cost > run.bound and run.converged and run.jobs.n <= SURE_JOBS:
        solve_outright(kit)


cdef void try_proof(Toolkit* kit) noexcept nogil:
    """This proof waits for a fair schedule, which its multipliers need."""
    cdef const Run* run = kit.run
    if kit.seeks_proof and run.generation == GUIDED_GENERATION:
        if run.starts.unfixed <= MAX_UNFIXED:
            solve_unfixed(kit, True, OUTRIGHT_WORK)


cdef void solve_unfixed(Toolkit* kit, bint with_multipliers, int64_t work) noexcept nogil:
    """Find the least search cost, if that is quick and there is the memory."""
    cdef Run* run = kit.run
    cdef int size = run.starts.unfixed
    copy_unfixed_first(&run.starts, kit.child, run.best)
    cdef double least = order_unfixed(run.jobs, kit.child, size, with_multipliers, work)
    if least < 0:
        return
    offer(run, kit.child, cost_of(run, kit.child))
    run.bound = max(run.bound, sure_bound(run.jobs, least))
    if meets(run.jobs, run.best, run.best_cost, run.bound):
        run.bound = run.best_cost
    run.converged = size <= SURE_JOBS  # Whatever is left is too fine for the search to see.


cdef Step prepare_initial(Toolkit* kit, bint is_supplied) noexcept nogil:
    cdef Run* run = kit.run
    if kit.is_large:
        return continue_fluid_start(<PlainToolkit*>kit, is_supplied)
    if is_supplied:
        return NOTHING_LEFT
    cdef double draw = uniform(&run.random)
    cdef double patience = 0.6 * run.jobs.horizon * draw * draw
    fill_from_back(&run.starts, kit.child, patience, min(0.4, 80.0 / run.jobs.n), &run.random)
    run.work += INITIAL_WORK * run.jobs.n
    kit.has_initial = True
    return NOTHING_LEFT


cdef Step continue_fluid_start(PlainToolkit* kit, bint is_supplied) noexcept nogil:
    """WMDD is hard to beat when most jobs are late, and multipliers are when few are.

    Once the multipliers have settled, each further round is an initial solution.
    """
    cdef bint is_complete, is_initial = kit.fluid.rounds >= FLUID_ROUNDS
    if is_initial and is_supplied:
        return NOTHING_LEFT
    kit.fluid.noise = INITIAL_NOISE / 100.0 if is_initial else 0
    if kit.wmdd.placed < kit.wmdd.n:
        is_complete = play(&kit.wmdd, kit.base.child, 100)
        kit.base.run.work += 100 * WMDD_WORK
    else:
        is_complete = fill_period(&kit.fluid, kit.base.child)
    kit.base.has_initial = is_complete and is_initial
    return CANDIDATE if is_complete else UNFINISHED


cdef void plan_sweeps(
    Toolkit* kit, Sweeps* sweeps, double perturbations, bint is_alone, bint is_variant
) noexcept nogil:
    """A scan costs as much as its window is wide, so a long sequence gets narrow ones too."""
    cdef const Run* run = kit.run
    cdef int size = run.starts.unfixed
    cdef int widest = 1000 << min(run.generation, 10)
    if is_alone and size > 400:
        add_sweep(sweeps, 100, 0)
        add_sweep(sweeps, min(size, widest), perturbations * max(400.0 / size, 0.05))
        add_sweep(sweeps, 400, perturbations / 5)
    elif size > 400:
        add_sweep(sweeps, 150, 0)
        add_sweep(sweeps, size, perturbations)
        add_sweep(sweeps, 120, perturbations / 3)
    else:
        add_sweep(sweeps, size, perturbations)


cdef void perturb_plain(Toolkit* kit) noexcept nogil:
    perturb(<PlainSchedule*>kit.schedule, &(<PlainToolkit*>kit).knapsack, &kit.run.random)
