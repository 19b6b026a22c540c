"""Lagrangian relaxation of the capacity of parallel machines, in O(nm · knots).

A moment of each machine costs the one multiplier times its share of the total speed. No solution
uses a moment twice, so its cost is at least what each job would pay on its own best machine at its
own best time, less the charge for all machines' time. The multipliers end a little after the known
solution, and later time is free. That holds for any multipliers of 0 or more.

Only the dual ascent simplifies: it keeps each job on its quickest machine.
"""

cdef struct ParallelRelaxation:
    # This has each job as it is on its quickest machine, up to the end of the multipliers.
    Jobs quickest
    double* rates  # This has for each job that machine's share of the speed.
    double speed   # This is the speed of all machines together.
    Keyed* ends    # These are the jobs of the known solution, by their ends.
    job_t* solution


cdef inline void bound_parallel(Proof* proof) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef int n = proof.n
    cdef ParallelRelaxation relaxation
    cdef TimeMultipliers multipliers
    relaxation.quickest = jobs[0]
    relaxation.rates = <double*>take(&proof.arena, 4 * n, sizeof(double))
    relaxation.ends = <Keyed*>take(&proof.arena, 2 * n, sizeof(Keyed))
    relaxation.solution = <job_t*>take(&proof.arena, 2 * n, sizeof(job_t))
    cdef Clock* clocks = <Clock*>take(&proof.arena, jobs.m, sizeof(Clock))
    if proof.arena.failed:
        proof.outcome = OUT_OF_MEMORY
        return
    read_solution(proof, &relaxation, clocks)
    if not is_in_range(relaxation.quickest.horizon) or not describe_quickest(proof, &relaxation):
        return
    choose_knots(proof, &relaxation, &multipliers)
    proof.jobs = &relaxation.quickest
    cdef bint has_ascended = ascend_multipliers(proof, &multipliers, relaxation.rates)
    cdef double rounding = (jobs.m + 4) * rounding_of(proof, &multipliers)
    proof.jobs = jobs
    if has_ascended:
        settle_parallel(proof, &relaxation, &multipliers, rounding)


cdef inline void read_solution(
    Proof* proof, ParallelRelaxation* relaxation, Clock* clocks
) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef double longest = 0
    cdef int n = proof.n, number, k
    cdef job_t job
    copy_solution(jobs, relaxation.solution, proof.best)
    assign_machines(jobs, relaxation.solution)
    relaxation.speed = 0
    for number in range(jobs.m):
        clocks[number] = start_clock(&jobs.machines[number].grid)
        relaxation.speed += jobs.machines[number].given.speed
    for k in range(n):
        job = relaxation.solution[k]
        number = relaxation.solution[n + job]
        append_job(&jobs.machines[number].grid, &clocks[number], job)
        relaxation.ends[k], longest = Keyed(clocks[number].end, job), max(longest, jobs.p[job])
    sort_keyed(relaxation.ends, n)
    relaxation.quickest.horizon = min(relaxation.ends[n - 1].key + longest, jobs.horizon)
    proof.work += n * (30 + 2 * jobs.m)


cdef inline bint describe_quickest(Proof* proof, ParallelRelaxation* relaxation) noexcept nogil:
    """Return False if the speeds are too far apart for their shares to be sure."""
    cdef const Jobs* jobs = proof.jobs
    cdef double horizon = relaxation.quickest.horizon, least
    cdef int n = proof.n, machine, quickest
    cdef job_t job
    for machine in range(jobs.m):
        if not jobs.machines[machine].given.speed > 1e-30 * relaxation.speed:
            return False
    relaxation.quickest.least_time = relaxation.rates + n
    proof.earliest_end, proof.latest_end = relaxation.rates + 2 * n, relaxation.rates + 3 * n
    for job in range(n):
        least, quickest = INFINITY, 0
        for machine in range(jobs.m):
            if duration(&jobs.machines[machine].grid, job) < least and may_run(jobs, machine, job):
                least, quickest = duration(&jobs.machines[machine].grid, job), machine
        relaxation.rates[job] = jobs.machines[quickest].given.speed / relaxation.speed
        relaxation.quickest.least_time[job] = least = min(least + jobs.least_setup[job], horizon)
        proof.earliest_end[job] = min(max(proof.jobs.soonest_end[job], least), horizon)
        proof.latest_end[job] = horizon
        if has_ended(proof, 3 * jobs.m):
            return False
    return True


cdef inline void choose_knots(
    const Proof* proof, const ParallelRelaxation* relaxation, TimeMultipliers* multipliers
) noexcept nogil:
    """Put the knots at the known solution's ends. The multiplier falls by each late weight."""
    cdef const Jobs* jobs = proof.jobs
    cdef double horizon = relaxation.quickest.horizon, multiplier = 0, end
    cdef double apart = horizon / min(KNOTS, 2 * proof.n + 10)
    cdef int size = 1, machine, k
    for k in range(proof.n):
        multiplier += (
            jobs.w[relaxation.ends[k].item]
            * (relaxation.ends[k].key > jobs.d[relaxation.ends[k].item])
        )
    multipliers.knot[0], multipliers.value[0] = 0, multiplier
    for k in range(proof.n):
        end = relaxation.ends[k].key
        multiplier -= jobs.w[relaxation.ends[k].item] * (end > jobs.d[relaxation.ends[k].item])
        if multipliers.knot[size - 1] + apart < end < horizon - apart and size < MAX_KNOTS - 1:
            multipliers.knot[size], multipliers.value[size] = end, multiplier
            size += 1
    multipliers.knot[size], multipliers.value[size], multipliers.size = horizon, 0, size + 1
    for k in range(multipliers.size):
        multipliers.capacity[k] = 0
        for machine in range(jobs.m):
            if jobs.machines[machine].grid.start <= multipliers.knot[k]:
                multipliers.capacity[k] += jobs.machines[machine].given.speed / relaxation.speed
    index_knots(multipliers)
    add_up_multipliers(multipliers)


cdef inline void settle_parallel(
    Proof* proof, const ParallelRelaxation* relaxation, TimeMultipliers* multipliers,
    double rounding,
) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef double horizon = relaxation.quickest.horizon, bound = 0, least, charge, rate, best_rate = 0
    cdef int machine, k
    cdef job_t job
    cdef Task task, best
    cdef bint is_beaten
    for k in range(multipliers.size):
        multipliers.value[k] = max(multipliers.value[k], 0)
    add_up_multipliers(multipliers)
    for machine in range(jobs.m):
        least = paid_until(multipliers, min(jobs.machines[machine].grid.start, horizon))
        rate = jobs.machines[machine].given.speed / relaxation.speed
        bound -= rate * (multipliers.paid[multipliers.size - 1] - least)
    for job in range(proof.n):
        least = best.length = best.earliest = INFINITY
        for machine in range(jobs.m):
            if jobs.machines[machine].full_class != machine:
                continue
            rate = jobs.machines[machine].given.speed / relaxation.speed
            task.length = duration(&jobs.machines[machine].grid, job) + jobs.least_setup[job]
            task.earliest = earliest_end(jobs, machine, job)
            # A machine that is no quicker, sooner or cheaper than the best so far cannot beat it.
            is_beaten = task.length >= best.length and task.earliest >= best.earliest
            if (is_beaten and rate >= best_rate) or not may_run(jobs, machine, job):
                continue
            task = Task(task.length, jobs.w[job] / rate, jobs.d[job], task.earliest, horizon)
            charge = rate * tardiness_cost(&task, max(task.earliest, horizon))
            if task.earliest < horizon and rate * tardiness_cost(&task, task.earliest) < least:
                charge = min(charge, rate * least_charge(multipliers, task))
                proof.work += SLIDE_WORK * multipliers.size
            if charge <= least:
                least, best, best_rate = charge, task, rate
        bound += least
        if has_ended(proof, 5 * jobs.m):
            return
    raise_bound(proof, bound - rounding)
