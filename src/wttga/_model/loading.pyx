"""Check a problem's numbers, find its features, and copy what evaluation reads."""

cdef enum Fault:
    NO_FAULT
    BAD_VALUE     # A number is NaN, or negative or infinite where it must not be.
    OUT_OF_RANGE  # Some schedule's cost would overflow.
    TOO_MANY_JOBS  # The cheapest timing could take too long.
    NO_MEMORY


cdef Fault load_jobs(
    Jobs* jobs, int n, const double* p, const double* w, const double* d, double start
) noexcept nogil:
    """Fill `jobs`. The caller always releases its arena.

    A plain problem comes zeroed. Any other comes with its machines, sources, families, arcs,
    eligibility and frozen jobs, and its `p` is not read.
    """
    cdef double* longest = NULL
    cdef double busy = 0, weight = 0
    cdef int job
    if not isfinite(start):
        return BAD_VALUE
    jobs.n, jobs.m, jobs.start, jobs.is_whole = n, max(jobs.m, 1), start, is_whole(start)
    jobs.genes = 2 * n if jobs.m > 1 else n
    if jobs.machines != NULL:
        longest = <double*>take(&jobs.arena, 2 * n, sizeof(double))
        if longest == NULL:
            return NO_MEMORY
        if not (check_times(jobs, longest + n, longest) and check_delays(jobs)):
            return BAD_VALUE
        if not (check_breaks(jobs) and check_other_costs(jobs) and check_earliness(jobs, d)):
            return BAD_VALUE
        if jobs.arena.failed:
            return NO_MEMORY
        p = longest + n
    cdef RealColumns given = RealColumns(<double*>p, <double*>w, <double*>d)
    cdef bint whole = jobs.is_whole
    for job in range(n):
        if not (0 <= p[job] < INFINITY and 0 <= w[job] < INFINITY and d[job] > -INFINITY):
            return BAD_VALUE
        whole = whole and is_whole(p[job]) and is_whole(w[job]) and is_whole(d[job])
        busy += p[job]
        weight += w[job]
    if not is_plain(jobs):
        busy += longest_wait(jobs, jobs.sources.release)
        jobs.reach = longest_setups(jobs, INFINITY)
        for job in range(n):
            jobs.reach += longest[job] - p[job]
    jobs.reach += busy
    jobs.is_whole = whole
    if jobs.machines != NULL and jobs.reach < MAX_JOBS * REAL_LIMIT:
        jobs.break_delay = load_breaks(jobs, longest)
        jobs.reach, busy = jobs.reach + jobs.break_delay, busy + jobs.break_delay
        find_binding_limits(jobs, given)
    cdef double worst = worst_cost(jobs, given, jobs.reach)
    if not (fabs(start) + busy < REAL_LIMIT and weight < REAL_LIMIT and worst < 1e300):
        return OUT_OF_RANGE
    if not jobs.reach < MAX_JOBS * REAL_LIMIT:
        return OUT_OF_RANGE

    jobs.exact = whole and fabs(start) + jobs.reach < EXACT_LIMIT and worst < EXACT_LIMIT
    jobs.forbidden = INFINITY
    if has(jobs, FORBIDDEN_ARCS | DEADLINES):  # The margins leave room for the rounding of times.
        worst = worst_cost(jobs, given, 1.001 * jobs.reach + 1e-9 * fabs(start))
        jobs.forbidden = jobs.arc_cost = ceil(2 * worst) + 1
    if has(jobs, OTHER_COSTS | EARLINESS):
        give_other_costs(jobs)
    if has(jobs, EARLINESS):
        give_earliness(jobs, given)
        if n > MAX_JUMPING_JOBS and has(jobs, BREAKS | LATE_PENALTIES):
            return TOO_MANY_JOBS
    if has(jobs, DEADLINES) and not jobs.arc_cost < 1e280:
        return OUT_OF_RANGE
    if jobs.exact:
        jobs.exact_below = EXACT_LIMIT
    elif whole and fabs(start) + busy < EXACT_LIMIT and worst_cost(jobs, given, busy) < EXACT_LIMIT:
        jobs.exact_below = EXACT_LIMIT - latest_due_date(jobs, given)
    if jobs.arena.failed or not take_columns(jobs, given):
        return NO_MEMORY
    complete_given_views(jobs)
    lay_out_grid(jobs, given, longest)
    return NO_MEMORY if jobs.arena.failed else NO_FAULT


cdef bint check_times(Jobs* jobs, double* shortest, double* longest) noexcept nogil:
    """Find each job's extreme times. Return False for a bad number, or a job with no machine."""
    cdef View* view
    cdef double time
    cdef int job, machine
    jobs.features |= (PARALLEL if jobs.m > 1 else 0) | (FROZEN if jobs.frozen_on != NULL else 0)
    for machine in range(jobs.m):
        view = &jobs.machines[machine].given
        if not (jobs.start <= view.start < INFINITY and 0 < view.speed < INFINITY):
            return False
        jobs.is_whole &= is_whole(view.start)
        view.p = jobs.sources.times + (machine if jobs.sources.is_by_machine else 0)
        view.stride = jobs.m if jobs.sources.is_by_machine else 1
    for job in range(jobs.n):
        shortest[job] = INFINITY
        for machine in range(jobs.m):
            if jobs.machines[machine].full_class == machine and may_run(jobs, machine, job):
                time = duration(&jobs.machines[machine].given, job)
                if not 0 <= time < INFINITY:
                    return False
                jobs.is_whole = jobs.is_whole and is_whole(time)
                shortest[job], longest[job] = min(shortest[job], time), max(longest[job], time)
        if shortest[job] == INFINITY:
            return False
    return True


cdef bint check_delays(Jobs* jobs) noexcept nogil:
    """Note the features of the releases and setups. Return False for a bad number."""
    cdef double time
    cdef int k
    for k in range(jobs.n):
        time = jobs.sources.release[k]
        if not time < INFINITY:
            return False
        if time > jobs.start:
            jobs.features |= RELEASES
            jobs.is_whole &= is_whole(time)
    for k in range(jobs.sources.setup_count):
        time = jobs.sources.setups[k]
        if not time >= 0:
            return False
        jobs.is_whole &= is_whole(time)
        jobs.features |= (SETUPS if time > 0 else 0) | (FORBIDDEN_ARCS if time == INFINITY else 0)
    return True


cdef double worst_cost(const Jobs* jobs, RealColumns given, double length) noexcept nogil:
    cdef double cost = jobs.most_fixed_cost
    cdef int job
    if has(jobs, SETUP_COSTS):
        cost += jobs.sources.setup_weight * length
    for job in range(jobs.n):
        cost += given.w[job] * positive_part(length - (given.d[job] - jobs.start))
    return cost


cdef double latest_due_date(const Jobs* jobs, RealColumns given) noexcept nogil:
    """Return the latest due date that a time beyond 2^53 could miss, or else 0."""
    cdef double latest = 0
    cdef int job
    for job in range(jobs.n if fabs(jobs.start) + jobs.reach >= EXACT_LIMIT else 0):
        if can_be_late(jobs, given, job):
            latest = max(latest, given.d[job])
    return latest


cdef bint take_columns(Jobs* jobs, RealColumns given) noexcept nogil:
    """Copy what evaluation reads, and make room for the grid, all in one allocation."""
    cdef int n = jobs.n, job
    cdef int columns = 9 if has_whole_columns(jobs) else 6
    cdef double* block = <double*>take(&jobs.arena, columns * n + sizeof(Machine) // 8 + 1, 8)
    cdef int64_t* integers
    cdef double due
    if block == NULL:
        return False
    jobs.real = RealColumns(block, block + n, block + 2 * n)
    jobs.p, jobs.w, jobs.d = block + 3 * n, block + 4 * n, block + 5 * n
    if has_whole_columns(jobs):
        integers = <int64_t*>block + 6 * n
        jobs.whole = WholeColumns(integers, integers + n, integers + 2 * n)
    if jobs.machines == NULL:
        jobs.machines = <Machine*>(block + columns * n)
        jobs.machines.given.start, jobs.machines.given.speed = jobs.start, 1
        jobs.machines.given.closing = INFINITY
    for job in range(n):
        due = given.d[job]
        if not (minds_lateness(jobs, given, job) or can_be_early(jobs, job)):
            due = INFINITY
        # The weight of a job that is never late may be of any size.
        jobs.w[job] = given.w[job] * can_be_late(jobs, given, job)
        jobs.real.p[job], jobs.real.w[job] = given.p[job], given.w[job]
        jobs.real.d[job] = min(due, 1e300)
        if has_whole_columns(jobs):
            jobs.whole.p[job] = <int64_t>given.p[job]
            jobs.whole.w[job] = <int64_t>jobs.w[job]
            jobs.whole.d[job] = <int64_t>min(due - jobs.start, jobs.reach)
    return True


cdef void complete_given_views(Jobs* jobs) noexcept nogil:
    """Where all machines take the same times, those are divided by the speed only once."""
    cdef bint are_equally_fast = True
    cdef View* view
    cdef int machine
    for machine in range(jobs.m):
        are_equally_fast &= jobs.machines[machine].speed_class == 0
    for machine in range(jobs.m):
        view = &jobs.machines[machine].given
        if are_equally_fast:
            view.p, view.stride = jobs.real.p, 0
        view.release = jobs.sources.release if has(jobs, RELEASES) else NULL
        view.has_setups, view.family, view.families = has(jobs, SETUPS), jobs.family, jobs.families
        view.w, view.d = jobs.real.w, jobs.real.d
