"""Any problem that is not plain, as the default method sees it. One machine is the case m = 1."""

cdef enum:
    WINDOW_JOBS = 120
    FEW_TO_TIME = 25  # Longer sequences with earliness and breaks are at first timed roughly.
    FEW_TO_RUIN = 30
    RULE_JOBS = 50000  # On several machines, a large problem's first rules place so many in all.

cdef struct GeneralToolkit:
    Toolkit base
    Dispatcher dispatcher
    int64_t rules_done
    int* merge_room

cdef Kind GENERAL_KIND = Kind(
    make_general_schedule, tune_general, make_general_toolkit, begin_general, dispatch_initial,
    plan_general_sweeps, inherit_machines, perturb_general, merge_general, try_labels,
)


cdef const Kind* general_kind() noexcept nogil:
    return &GENERAL_KIND


cdef Tuning tune_general(const Jobs* jobs) noexcept nogil:
    return tuning_for_one(jobs) if jobs.m == 1 else tuning_for_several(jobs)


cdef Toolkit* make_general_toolkit(Run* run, Schedule* schedule, bint is_large) noexcept nogil:
    cdef const Jobs* jobs = run.jobs
    cdef GeneralSchedule* s = <GeneralSchedule*>schedule
    cdef GeneralToolkit* kit = <GeneralToolkit*>take(&run.arena, 1, sizeof(GeneralToolkit))
    cdef int classes = 0, machine
    if kit == NULL:
        return NULL
    for machine in range(jobs.m):
        classes += jobs.machines[machine].setup_class == machine
    s.reach = min(jobs.n, LONGEST_REACH) if jobs.m == 1 else 100 if s.has_no_delays else 30
    s.far_reach, s.most_targets = 30, 12
    if s.has_no_delays and classes < jobs.m:
        s.split, s.random = make_split(jobs.n, &run.arena), &run.random
    if s.has_no_delays and classes == 1:  # The splits do the rest.
        s.far_reach, s.tries_pairs = 8, False
    s.prunes = is_walked(jobs) or (
        jobs.m > 1 and is_annealed(jobs) and has_only(jobs, CONVEX_FEATURES)
    )
    s.estimates = has(jobs, EARLINESS) and has_only(jobs, WAITING_FEATURES)
    if s.estimates and has(jobs, SETUPS):
        s.partners, s.reach, s.far_reach = FAMILY_PARTNERS, 100 if jobs.m == 1 else 15, 8
    if is_walked(jobs):
        s.partners, s.far_reach = FAMILY_PARTNERS, 12
        s.reach = s.reach if jobs.m == 1 else 15
        s.exchange_share = 15 if has(jobs, SETUPS) else 60
    if has(jobs, SETUPS) and jobs.n > FEW_TO_RUIN and has_only(jobs, REGULAR_FEATURES):
        s.ruin_share = 25 if has(jobs, RELEASES) or is_walked(jobs) else 10
        s.ruin_share = 85 if has_setups_by_job(jobs) else s.ruin_share
    if has_batches(jobs):
        s.batch_reach = 16 if jobs.n > LARGE else min(max(jobs.n // 10, 10), 20)
        make_windows(&s.window, jobs, &run.arena)
    make_dispatcher(&kit.dispatcher, jobs, &run.arena)
    make_by_family(&s.by_family, jobs, &run.arena)
    kit.merge_room = <int*>take(&run.arena, 2 * (jobs.n + jobs.m + 2), sizeof(int))
    return <Toolkit*>kit


cdef void begin_general(Toolkit* kit) noexcept nogil:
    cdef Run* run = kit.run
    sort_by_family(&(<GeneralSchedule*>kit.schedule).by_family, run.jobs, run.starts.by_due_date)
    if run.best_cost > run.bound and is_small(run.jobs):
        solve_outright(kit)


cdef void try_labels(Toolkit* kit) noexcept nogil:
    cdef const Run* run = kit.run
    if run.generation == 1 and is_proved_early(run.jobs):
        if kit.seeks_proof or (run.jobs.m > 1 and work_of_labels(run.jobs) <= OUTRIGHT_WORK):
            solve_outright(kit)


cdef Step dispatch_initial(Toolkit* base, bint is_supplied) noexcept nogil:
    """A large problem begins from the best of several dispatching rules."""
    cdef GeneralToolkit* kit = <GeneralToolkit*>base
    cdef Run* run = base.run
    cdef int n = run.jobs.n
    cdef int trials = RULE_TRIALS if run.jobs.m == 1 else min(max(RULE_JOBS // n, 6), 100)
    if is_supplied and kit.rules_done >= (trials if base.is_large else 0):
        return NOTHING_LEFT
    if not base.is_building:
        begin_dispatch(
            &kit.dispatcher, draw_rule(run, kit.rules_done), run.starts.by_due_date, RULE_POOL
        )
        run.work += RULE_WORK * n
    run.work += dispatch_next(&kit.dispatcher, base.child)
    base.is_building = kit.dispatcher.placed < n
    base.has_initial = not base.is_building
    kit.rules_done += base.has_initial
    return CANDIDATE if base.has_initial else UNFINISHED


cdef void plan_general_sweeps(
    Toolkit* kit, Sweeps* sweeps, double perturbations, bint is_alone, bint is_variant
) noexcept nogil:
    cdef const Jobs* jobs = kit.run.jobs
    cdef Timer* timer = (<GeneralSchedule*>kit.schedule).timer
    sweeps.persist = not is_alone
    if timer != NULL and has(jobs, BREAKS) and jobs.n > FEW_TO_TIME * jobs.m:
        timer.is_rough = kit.run.work < kit.allowance // 4 * 3
    if is_alone and jobs.n > WINDOW_JOBS and has_batches(jobs):
        plan_windows(kit, sweeps, perturbations)
    elif is_alone and is_annealed(jobs):
        plan_annealing(kit, sweeps, perturbations)
    else:
        add_sweep(sweeps, jobs.n, perturbations / 15 if is_variant else perturbations)


cdef void plan_annealing(Toolkit* kit, Sweeps* sweeps, double perturbations) noexcept nogil:
    """Plan a run of perturbations that may lose a little, and the less as the cycle goes on.

    What they may lose shrinks with the cost that is left, and with the work for each job.
    """
    cdef const Jobs* jobs = kit.run.jobs
    cdef double length = kit.cycle.end - kit.cycle.begin, loss = usual_loss(jobs)
    cdef Sweep* sweep = add_sweep(sweeps, jobs.n, perturbations * min(300.0 / jobs.n, 1))
    if length == 0 or perturbations == 0:
        return
    cdef double cost = min(kit.run.best_cost, 100.0 * jobs.n * loss)
    cdef double temperature = max(kit.cycle.end - kit.run.work, 0) / length
    temperature *= min(sqrt(length / jobs.n / 1e6), 1)
    loss = min(0.8 * loss, 0.15 * (cost + loss))
    sweep.steady_threshold = temperature * (loss + 1.5 * cost / jobs.n)
    sweep.busy_price = 0.2 * temperature * loss / (mean_of(jobs.p, jobs.n) or INFINITY)


cdef void plan_windows(Toolkit* kit, Sweeps* sweeps, double perturbations) noexcept nogil:
    """Perturbations may lose, and prices swing, less and less until an allowance is spent."""
    cdef const Jobs* jobs = kit.run.jobs
    cdef Window* window = &(<GeneralSchedule*>kit.schedule).window
    cdef double temperature = 1 - <double>(kit.run.work % kit.allowance) / kit.allowance
    cdef double threshold = 5 * temperature * mean_of(jobs.w, jobs.n) * jobs.mean_setup
    cdef bint is_odd = kit.run.generation & 1
    window.price_scale = 1 + temperature * (-0.3 if is_odd else 0.3)
    window.threshold = 1.5 * temperature * jobs.mean_setup
    if jobs.m > 1:  # This sweep also settles the machines, which the windows need.
        add_sweep(sweeps, jobs.n, 2 * perturbations * min(500.0 / jobs.n, 1)).threshold = (
            3 * threshold
        )
    add_sweep(sweeps, WINDOW_JOBS, perturbations).threshold = threshold
    if not is_odd:  # This sweep takes each machine whole, for the moves that no window holds.
        add_sweep(sweeps, jobs.n - (jobs.m > 1), 0)


cdef void perturb_general(Toolkit* kit) noexcept nogil:
    cdef GeneralSchedule* s = <GeneralSchedule*>kit.schedule
    if s.count == 1:
        perturb_within(s, s.sequences, &kit.run.random)
    else:
        perturb_between(s, &kit.run.random)


cdef void merge_general(
    Toolkit* kit, job_t* into, const job_t* other, uint8_t* unpaired
) noexcept nogil:
    merge_sequences_of(kit.run.jobs, into, other, unpaired, (<GeneralToolkit*>kit).merge_room)
