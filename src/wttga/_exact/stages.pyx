"""A proof from start to end.

The caller zeroes the Proof, sets `jobs`, `n`, `best`, `cost`, `memory_left`, `budget` and the
poll, and afterwards releases its arena.
"""

cdef enum:
    MAX_SUBLIMATION_JOBS = 20000
    MAX_TICKS = 1000000000
    # Under these features, a job holds a machine for at least its time and its least setup, and
    # costs at least its weighted tardiness.
    LAGRANGIAN_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL
    # Under these, the machine never waits in its working time, and a job's cost depends on its end.
    SUBLIMATION_FEATURES = BREAKS | DEADLINES | LATE_PENALTIES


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
            prove_by_backward_dp(proof, &multipliers, (proof.budget - proof.work) // 10 * 9)
            return
        prove_by_backward_dp(proof, &multipliers, work)
        work = 6 * min(work, 1LL << 58)


cdef void bound_general(Proof* proof, bint with_multipliers) noexcept nogil:
    """Take the best of the bounds that suit the problem, as far as the budget goes."""
    # Releases can make the horizon too long for the precedence bound, which else is the tighter.
    if has(proof.jobs, RELEASES) or not bound_precedence(proof):
        if with_multipliers:
            bound_by_multipliers(proof)
        if has(proof.jobs, RELEASES):
            bound_precedence(proof)
    if proof.bound < 0.98 * proof.cost and not has_ended(proof, 0) and may_gain(proof.jobs):
        bound_batches(proof)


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
            proof.earliest_end[job] = proof.jobs.p[job]
            proof.latest_end[job] = proof.horizon * proof.tick
    elif by_dominance:
        find_precedences(proof)
    return not has_ended(proof, 0)


cdef void prove_by_sublimation(Proof* proof) noexcept nogil:
    cdef TimeMultipliers multipliers
    cdef Bundle bundle
    if not prepare_sublimation(proof, &bundle):
        return
    if not is_plain(proof.jobs):
        improve_known(proof)  # The steps of the dual ascent go by the known cost.
        guess_multipliers(proof)
    elif bound_by_dual_ascent(proof, &multipliers):
        take_multipliers(proof, &multipliers)
    sublimate(proof, &bundle, <int>min(12 + 0.001 * proof.n * proof.n, 100), repair_path)


cdef bint prepare_sublimation(Proof* proof, Bundle* bundle) noexcept nogil:
    memset(bundle, 0, sizeof(Bundle))
    if not has_only(proof.jobs, SUBLIMATION_FEATURES) or proof.cost >= proof.jobs.forbidden:
        proof.outcome = UNSUPPORTED
        return False
    return choose_units(proof) and allocate(proof, bundle) and find_windows(proof, True)


cdef void sublimate(Proof* proof, Bundle* bundle, int patience, Heuristic heuristic) noexcept nogil:
    """Tighten the relaxation stage by stage, until its shortest path is a schedule."""
    cdef Timeline timeline
    cdef Network network
    memset(&timeline, 0, sizeof(timeline))
    memset(&network, 0, sizeof(network))
    cdef Relaxation loose = Relaxation(&timeline, shortest_in_timeline, prune_timeline, heuristic)
    cdef Relaxation tight = Relaxation(&network, shortest_in_network, prune_network, heuristic)
    if not has_ended(proof, 0):
        build_timeline(proof, &timeline)
    if not has_ended(proof, 0):
        ascend_by_bundle(proof, bundle, loose, (patience + 1) // 2)
    if not has_ended(proof, 0):
        connect_pairs(proof, &timeline, &network)
    discard_timeline(proof, &timeline)
    if not has_ended(proof, 0):
        ascend_by_bundle(proof, bundle, tight, patience)
    while not has_ended(proof, 0):
        enforce_more_jobs(proof, &network)
        if not has_ended(proof, 0):
            ascend_by_bundle(proof, bundle, tight, patience // 4)
    if proof.outcome == PROVED:
        proof.bound = proof.cost
    discard_network(proof, &network)


cdef bint choose_units(Proof* proof) noexcept nogil:
    """Set the tick, and a grid for the multipliers on which no path's length is rounded."""
    cdef const Jobs* jobs = proof.jobs
    cdef double shortest = jobs.horizon, longest = 0, weight = 0, total = 0, rest
    cdef job_t job
    cdef int exponent
    for job in range(proof.n):
        shortest, longest = min(shortest, jobs.p[job]), max(longest, jobs.p[job])
        weight, total = weight + jobs.w[job], total + jobs.p[job]
        rest = jobs.p[job]
        while rest > 0:
            proof.tick, rest = rest, fmod(proof.tick, rest)
    proof.ceiling = proof.cost + longest * weight
    # A node costs less than the known schedule, and the bound adds each multiplier once more.
    frexp(2 * (proof.cost + proof.ceiling) * (total / shortest + proof.n + 2), &exponent)
    proof.resolution = ldexp(1, exponent - 53)
    if (
        not jobs.exact or shortest == 0 or proof.resolution > 1
        or proof.n > MAX_SUBLIMATION_JOBS or total > MAX_TICKS * proof.tick
    ):
        proof.outcome = TOO_LARGE
        return False
    proof.horizon = <int>(total / proof.tick)
    return True


cdef void make_clock(Proof* proof) noexcept nogil:
    cdef const View* view = &proof.jobs.machines[0].given
    cdef double start = in_working_time(view, view.start), worked
    cdef int time
    proof.memory_left -= 8.0 * (proof.horizon + 1)
    if proof.memory_left >= 0:
        proof.clock = <double*>take(&proof.arena, proof.horizon + 1, sizeof(double))
    for time in range(proof.horizon + 1 if proof.clock != NULL else 0):
        worked = start + time * proof.tick
        proof.clock[time] = worked if view.calendar == NULL else end_of_work(view.calendar, worked)


cdef bint allocate(Proof* proof, Bundle* bundle) noexcept nogil:
    cdef int n = proof.n
    proof.length = <int*>take(&proof.arena, n, sizeof(int))
    proof.multiplier = <double*>take(&proof.arena, n + 2, sizeof(double))
    proof.visits = <int*>take(&proof.arena, n, sizeof(int))
    proof.last_seen = <double*>take(&proof.arena, n, sizeof(double))
    proof.keyed = <Keyed*>take(&proof.arena, 2 * n, sizeof(Keyed))
    proof.sequence = <job_t*>take(&proof.arena, n, sizeof(job_t))
    if is_plain(proof.jobs):
        proof.schedule = make_schedule(proof.jobs, &proof.work, &proof.arena)
    else:
        proof.schedule = make_general_schedule(proof.jobs, &proof.work, &proof.arena)
        make_clock(proof)
    make_bundle(bundle, proof)
    if proof.arena.failed or proof.memory_left < 0:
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
