"""A proof from start to end.

The caller zeroes the Proof, sets `jobs`, `n`, `best`, `cost`, `memory_left`, `budget` and the
poll, and afterwards releases its arena.
"""

cdef enum:
    MAX_SUBLIMATION_JOBS = 20000
    FEW_ARCS = 20000  # So small a network is soon done without triples. The tests use them on any.
    # Under these features, a job holds a machine for at least its time and its least setup, and
    # costs at least its weighted tardiness.
    LAGRANGIAN_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL

cdef struct Shortcuts:  # The backward DP often ends a plain proof sooner than the next stage would.
    TimeMultipliers multipliers
    int64_t[3] work  # It gets so much before the first stage, after that, and after the second.


cdef void bound_by_multipliers(Proof* proof) noexcept nogil:
    cdef TimeMultipliers multipliers
    cdef bint is_few = is_plain(proof.jobs) and proof.n <= MAX_BACKWARD_JOBS
    if not has_only(proof.jobs, LAGRANGIAN_FEATURES):
        return
    if proof.jobs.m > 1:
        bound_parallel(proof)
    elif find_windows(proof, is_few):
        bound_by_dual_ascent(proof, &multipliers)


cdef void prove_in_passes(Proof* proof, int64_t work) noexcept nogil:
    """Run the backward DP under the multipliers, first with so much work, then ever more widely."""
    cdef TimeMultipliers multipliers
    cdef bint is_few = proof.n <= MAX_BACKWARD_JOBS
    if not (find_windows(proof, is_few) and bound_by_dual_ascent(proof, &multipliers)):
        return
    while is_few and not has_ended(proof, 0):
        if (proof.budget - proof.work) // 4 < work:  # The last pass must end in time.
            prove_by_backward_dp(proof, &multipliers, NULL, (proof.budget - proof.work) // 10 * 9)
            return
        prove_by_backward_dp(proof, &multipliers, NULL, work)
        work = 6 * min(work, 1LL << 58)


cdef void bound_general(Proof* proof, bint with_multipliers) noexcept nogil:
    """Take the best of the bounds that suit the problem, as far as the budget goes."""
    if has(proof.jobs, CALENDARS | OTHER_COSTS | WAITS):
        if with_multipliers:
            bound_by_table(proof, min(proof.budget - proof.work, MOST_WORK // 10))
        return
    # Releases can make the horizon too long for the precedence bound, which else is the tighter.
    if has(proof.jobs, RELEASES) or not bound_precedence(proof):
        if with_multipliers:
            bound_by_multipliers(proof)
        if has(proof.jobs, RELEASES):
            bound_precedence(proof)
    if proof.bound < 0.98 * proof.cost and not has_ended(proof, 0) and may_gain(proof.jobs):
        bound_batches(proof, NULL)


cdef bint find_windows(Proof* proof, bint by_dominance) noexcept nogil:
    cdef int n = proof.n, job
    proof.precedes = <uint8_t*>take(&proof.arena, n * n if by_dominance else 0, sizeof(uint8_t))
    proof.earliest_end = <double*>take(&proof.arena, n, sizeof(double))
    proof.latest_end = <double*>take(&proof.arena, n, sizeof(double))
    if proof.arena.failed:
        proof.outcome = OUT_OF_MEMORY
        return False
    open_windows(proof)
    if proof.clock != NULL:  # These windows are in working time, and no dominance rule holds.
        for job in range(n):
            proof.earliest_end[job] = proof.costs[job].first * proof.tick
            proof.latest_end[job] = proof.costs[job].last * proof.tick
    elif by_dominance:
        find_precedences(proof)
    return not has_ended(proof, 0)


cdef void prove_by_sublimation(Proof* proof) noexcept nogil:
    cdef int patience = <int>min(12 + 0.001 * proof.n * proof.n, 100)
    cdef Shortcuts shortcuts
    cdef Bundle bundle
    if not prepare_sublimation(proof, &bundle):
        return
    if is_plain(proof.jobs):
        open_shortcuts(proof, &shortcuts)
    else:
        improve_known(proof)  # The steps of the dual ascent go by the known cost.
        guess_multipliers(proof)
    sublimate(proof, &bundle, &shortcuts, patience, repair_path)


cdef void open_shortcuts(Proof* proof, Shortcuts* shortcuts) noexcept nogil:
    """Find a plain problem's first multipliers. More work is risked to save a dearer stage."""
    shortcuts.work[:] = [min(20000000, proof.budget // 2), 60000000, 200000000]
    proof.has_shortcuts = proof.n <= MAX_BACKWARD_JOBS
    if bound_by_dual_ascent(proof, &shortcuts.multipliers):
        take_multipliers(proof, &shortcuts.multipliers)
    else:
        proof.has_shortcuts = False


cdef void try_shortcut(
    Proof* proof, const Shortcuts* shortcuts, int stage, const PathLabel* prefixes
) noexcept nogil:
    if proof.has_shortcuts and shortcuts.work[stage] > 0 and not has_ended(proof, 0):
        prove_by_backward_dp(proof, &shortcuts.multipliers, prefixes, shortcuts.work[stage])


cdef void guess_multipliers(Proof* proof) noexcept nogil:
    """Each job starts from the least that it can pay, for its end and for its time."""
    cdef int64_t work = min(1500LL * proof.n * (proof.n + 20), (proof.budget - proof.work) // 2)
    cdef const double* charges = NULL
    cdef job_t job
    if not has_ended(proof, 0):
        charges = bound_by_table(proof, work)
    for job in range(proof.n if charges != NULL else 0):
        set_multiplier(proof, job, charges[job])


cdef bint prepare_sublimation(Proof* proof, Bundle* bundle) noexcept nogil:
    memset(bundle, 0, sizeof(Bundle))
    if not has_only(proof.jobs, SUBLIMATION_FEATURES):
        proof.outcome = UNSUPPORTED
        return False
    proof.cost = min(proof.cost, proof.jobs.forbidden)  # Any schedule that is allowed beats that.
    return choose_units(proof) and allocate(proof, bundle) and find_windows(proof, True)


cdef void sublimate(
    Proof* proof, Bundle* bundle, const Shortcuts* shortcuts, int patience, Heuristic heuristic
) noexcept nogil:
    """Tighten the relaxation stage by stage, until its shortest path is a schedule."""
    cdef Timeline timeline
    cdef Network network
    memset(&timeline, 0, sizeof(timeline))
    memset(&network, 0, sizeof(network))
    cdef Relaxation loose = Relaxation(&timeline, shortest_in_timeline, prune_timeline, heuristic)
    cdef Relaxation tight = Relaxation(&network, shortest_in_network, prune_network, heuristic)
    cdef int first_patience = patience // 4 + 1 if proof.has_shortcuts else (patience + 1) // 2
    cdef int passes = 4 if proof.has_shortcuts else 1  # Fewer over the pairs end no plain proof.
    try_shortcut(proof, shortcuts, 0, NULL)
    if not has_ended(proof, 0):
        build_timeline(proof, &timeline)
    if not has_ended(proof, 0):
        ascend_by_bundle(proof, bundle, loose, first_patience)
    try_shortcut(proof, shortcuts, 1, timeline.before)
    if (
        not has_ended(proof, 0)
        and proof.work + passes * work_of_pairs(proof, &timeline) > proof.budget
    ):
        proof.outcome = SPENT  # Pairs that are only half connected give no better bound.
    if not has_ended(proof, 0):
        connect_pairs(proof, &timeline, &network)
    if not proof.has_shortcuts:
        discard_timeline(proof, &timeline)
    if not has_ended(proof, 0):
        ascend_by_bundle(proof, bundle, tight, patience)
    if proof.has_shortcuts and not has_ended(proof, 0):
        solve_relaxation(proof, tight)
        gather_by_tick(proof, &network, timeline.before)
        try_shortcut(proof, shortcuts, 2, timeline.before)
    discard_timeline(proof, &timeline)
    while not has_ended(proof, 0):
        if network.arc_count > FEW_ARCS * (heuristic != NULL):
            prune_by_triples(proof, &network)
        if not has_ended(proof, 0):
            enforce_more_jobs(proof, &network, bundle)
        if not has_ended(proof, 0):
            ascend_by_bundle(proof, bundle, tight, patience // 4)
    if proof.outcome == PROVED:
        proof.bound = proof.cost
    discard_network(proof, &network)


cdef double sublimation_ticks(const Jobs* jobs) noexcept nogil:
    """Return the horizon in ticks, which is infinite if the DP cannot take the problem."""
    cdef job_t job
    if not (has_only(jobs, SUBLIMATION_FEATURES) and jobs.exact) or jobs.n > MAX_SUBLIMATION_JOBS:
        return INFINITY
    for job in range(jobs.n):
        if jobs.p[job] == 0:
            return INFINITY
    return count_ticks(jobs, choose_tick(jobs))


cdef bint choose_units(Proof* proof) noexcept nogil:
    """Set the tick, and a grid for the multipliers on which no path's length is rounded."""
    cdef const Jobs* jobs = proof.jobs
    cdef double ticks = sublimation_ticks(jobs), shortest = jobs.horizon, longest = 0, weight = 0
    cdef job_t job
    cdef int exponent
    proof.outcome = TOO_LARGE
    if ticks > MAX_TICKS:
        return False
    proof.tick, proof.horizon = choose_tick(jobs), <int>ticks
    for job in range(proof.n):
        shortest, longest = min(shortest, jobs.p[job]), max(longest, jobs.p[job])
        weight += jobs.w[job] + (jobs.earliness[job] if can_be_early(jobs, job) else 0)
    proof.ceiling = proof.cost + longest * weight
    # A node costs less than the known schedule, and the bound adds each multiplier once more.
    frexp(
        2 * (proof.cost + proof.ceiling) * (ticks * proof.tick / shortest + proof.n + 2), &exponent
    )
    proof.resolution, proof.may_wait = ldexp(1, exponent - 53), has(jobs, WAITING_SUBLIMATION)
    proof.outcome = TOO_LARGE if proof.resolution > 1 else UNDER_WAY
    return proof.outcome == UNDER_WAY


cdef bint allocate(Proof* proof, Bundle* bundle) noexcept nogil:
    cdef int n = proof.n
    proof.memory_left -= 8.0 * (count_numbers(proof) - n - 2)
    if proof.memory_left < 0 or not make_cost_table(proof):
        proof.outcome = OUT_OF_MEMORY
        return False
    proof.length = <int*>take(&proof.arena, n, sizeof(int))
    proof.multiplier = <double*>take(&proof.arena, count_numbers(proof), sizeof(double))
    proof.visits = <int*>take(&proof.arena, n, sizeof(int))
    proof.last_seen = <double*>take(&proof.arena, n, sizeof(double))
    proof.known_ends = <double*>take(&proof.arena, n, sizeof(double))
    proof.sequence = <job_t*>take(&proof.arena, n, sizeof(job_t))
    if is_plain(proof.jobs):
        proof.schedule = make_schedule(proof.jobs, &proof.work, &proof.arena)
    else:
        proof.schedule = make_general_schedule(proof.jobs, &proof.work, &proof.arena)
    make_bundle(bundle, proof)
    if proof.arena.failed:
        proof.outcome = OUT_OF_MEMORY
        return False
    cdef job_t job
    for job in range(n):
        proof.length[job] = <int>(proof.jobs.p[job] / proof.tick)
    return True


cdef void prove_by_subsets(Proof* proof) noexcept nogil:
    """This takes few jobs, whatever their numbers."""
    cdef job_t[MAX_SUBSET_JOBS] items
    cdef Block table = Block(NULL, 0)
    cdef unsigned first = 0, stop, count
    cdef job_t job
    if proof.n > MAX_SUBSET_JOBS:
        proof.outcome = TOO_LARGE
        return
    count = 1U << proof.n
    if not resize(proof, &table, count, sizeof(double)):
        return
    for job in range(proof.n):
        items[job] = job
    while first < count and not has_ended(proof, 4096 * proof.n):
        stop = min(first + 4096U, count)
        fill_subsets(proof.jobs, items, proof.n, <double*>table.data, first, stop)
        first = stop
    if not has_ended(proof, 0):
        trace_subsets(proof.jobs, items, proof.n, <double*>table.data, proof.best)
        proof.bound = sure_bound(proof.jobs, (<double*>table.data)[count - 1])
        proof.outcome = PROVED
    discard(proof, &table)
