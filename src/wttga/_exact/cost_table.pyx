"""What the sublimation DP knows of a problem: each job's cost by the tick at which it ends.

Ticks count working time. The cost is infinite where the job may not end. Where the machine may
wait, each tick of waiting is a job of no cost, with a number of its own from n + 2 on.
"""


cdef double[2] COST_IF_ALLOWED = [INFINITY, 0]  # Looking this up takes no branch.


cdef inline bint is_wait(const Proof* proof, job_t job) noexcept nogil:
    return job > proof.n + 1


cdef inline job_t wait_ending_at(const Proof* proof, int time) noexcept nogil:
    return proof.n + 1 + time


cdef inline size_t count_numbers(const Proof* proof) noexcept nogil:
    """Return how many numbers stand for a job, the source, the sink or a wait."""
    return proof.n + 2 + <size_t>proof.horizon * proof.may_wait


cdef inline double own_cost_at(const JobCosts* job, double now) noexcept nogil:
    """This form compiles without a branch."""
    cdef double late = now - job.due
    return max(job.w * late, -job.earliness * late) + job.penalty * (late > 0)


cdef inline double node_cost(const Proof* proof, job_t job, int end) noexcept nogil:
    cdef const JobCosts* costs = proof.costs + job
    if proof.clock == NULL:
        return costs.w * (max(end * proof.tick, costs.due) - costs.due)
    cdef bint may_end = (costs.first <= end) & (end <= costs.last)
    may_end &= costs.unbroken <= proof.in_gap[end]
    return own_cost_at(costs, proof.clock[end]) + COST_IF_ALLOWED[may_end]


cdef inline double common_divisor(double one, double other) noexcept nogil:
    while other > 0:
        one, other = other, fmod(one, other)
    return one


cdef double choose_tick(const Jobs* jobs) noexcept nogil:
    """Return a time of which all ends of some optimum are multiples, in working time."""
    cdef const View* view = &jobs.machines[0].given
    cdef double start = in_working_time(view, view.start), tick = 0, limit
    cdef job_t job
    if has(jobs, BREAKS) and has(jobs, EARLINESS | NON_RESUMABLE):
        return 1
    for job in range(jobs.n):
        tick = common_divisor(tick, jobs.p[job])
        if has(jobs, RELEASES):
            tick = common_divisor(tick, in_working_time(view, view.release[job]) - start)
        for limit in (view.d[job], latest_allowed_end(view, job)):
            if has(jobs, EARLINESS) and limit - start < jobs.reach:
                tick = common_divisor(tick, limit - start)
    return tick


cdef double count_ticks(const Jobs* jobs, double tick) noexcept nogil:
    """Return a horizon by which some optimum has ended."""
    cdef const View* view = &jobs.machines[0].given
    cdef double work = 0
    cdef job_t job
    for job in range(jobs.n):
        work += jobs.p[job]
    if has(jobs, WAITING_SUBLIMATION):
        work = in_working_time(view, view.start + jobs.reach) - in_working_time(view, view.start)
    return ceil(work / tick)


cdef bint make_cost_table(Proof* proof) noexcept nogil:
    """The proof must have its tick and its horizon. Return False if there is no room."""
    cdef const Jobs* jobs = proof.jobs
    cdef const View* view = &jobs.machines[0].given
    cdef JobCosts* costs
    cdef double start = in_working_time(view, view.start), time
    cdef job_t job
    proof.costs = <JobCosts*>take(&proof.arena, proof.n, sizeof(JobCosts))
    proof.keyed = <Keyed*>take(&proof.arena, 2 * proof.n, sizeof(Keyed))
    if proof.arena.failed or not (is_plain(jobs) or make_clock(proof)):
        return False
    for job in range(proof.n):
        costs = proof.costs + job
        costs.w, costs.due, costs.rank = jobs.w[job], jobs.d[job], job
        proof.keyed[job] = Keyed(pressing_date(jobs, job), job)
        if is_plain(jobs):
            continue
        costs.due = min(view.d[job], view.start + 2 * jobs.reach)
        costs.earliness = jobs.earliness[job] if can_be_early(jobs, job) else 0
        costs.penalty = late_penalty(view, job, INFINITY)
        time = in_working_time(view, view.release[job]) if has(jobs, RELEASES) else start
        costs.first = <int>((time - start + jobs.p[job]) / proof.tick)
        time = in_working_time(view, min(latest_allowed_end(view, job), 1e300)) - start
        costs.last = <int>min(max(floor(time / proof.tick), -1), proof.horizon)
        if has(jobs, NON_RESUMABLE) and not view.resumable[job]:
            costs.unbroken = <int>(jobs.p[job] / proof.tick)
    if not is_plain(jobs):  # A plain problem's jobs are numbered by due date already.
        sort_keyed(proof.keyed, proof.n)
        for job in range(proof.n):
            proof.costs[proof.keyed[job].item].rank = job
    return True


cdef bint make_clock(Proof* proof) noexcept nogil:
    cdef const View* view = &proof.jobs.machines[0].given
    cdef double start = in_working_time(view, view.start)
    cdef int time
    proof.memory_left -= 12.0 * (proof.horizon + 1)
    if proof.memory_left < 0:
        return False
    proof.clock = <double*>take(&proof.arena, proof.horizon + 1, sizeof(double))
    proof.in_gap = <int*>take(&proof.arena, proof.horizon + 1, sizeof(int))
    for time in range(0 if proof.arena.failed else proof.horizon + 1):
        proof.clock[time] = start + time * proof.tick
        if view.calendar != NULL:
            proof.clock[time] = end_of_work(view.calendar, proof.clock[time])
        if time > 0 and proof.clock[time] - proof.clock[time - 1] == proof.tick:
            proof.in_gap[time] = proof.in_gap[time - 1]
        proof.in_gap[time] += time > 0
    return not proof.arena.failed
