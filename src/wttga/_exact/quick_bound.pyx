"""Potts and Van Wassenhove's (1985) linear bound, in O(n). Side constraints only add cost."""

cdef enum:
    QUICK_FEATURES = (
        RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | CALENDARS | OTHER_COSTS
        | WAITS
    )


cdef inline double linear_bound(const Jobs* jobs, const job_t* sequence) noexcept nogil:
    """Return the bound for one sequence.

    For any weights 0 <= u <= w, the cost is at least the sum of u * (C - d), and where u / p does
    not rise along `sequence`, no other order makes that sum less. Each level of u / p may cover any
    prefix whose jobs allow it, and takes the prefix that adds most. What that sum may be off by is
    taken off each term.

    On m machines, Eastman, Even and Isaacs' bound gives the ends: each job takes its shortest time,
    and its midpoint comes m times as soon.
    """
    cdef double end = 0, prefix = 0, best_prefix = 0, level = INFINITY, bound = 0, ratio, p
    cdef double late
    cdef int machines = jobs.m
    cdef double precision = 4 * (jobs.n + 8) * DBL_EPSILON
    cdef job_t job
    cdef int k
    for k in range(jobs.n):
        job = sequence[k]
        p = jobs.least_time[job] if machines == 1 else jobs.p[job]
        if p == 0:
            continue
        ratio = jobs.w[job] / p * (1 - precision)
        if ratio < level:
            if best_prefix > 0:
                bound += (level - ratio) * best_prefix
            level = ratio
        end += p
        late = end if machines == 1 else ((end - p / 2) / machines + p / 2) * (1 - precision)
        late -= jobs.d[job]
        prefix += p * (late - precision * fabs(late)) - 1e-300
        best_prefix = max(best_prefix, prefix)
    return bound + level * best_prefix if best_prefix > 0 else bound


cdef inline double quick_bound(
    const Jobs* jobs, const job_t* by_due_date, const job_t* by_ratio
) noexcept nogil:
    cdef double each_first = 0, other_costs = jobs.least_fixed_cost
    cdef job_t job
    if not has_only(jobs, QUICK_FEATURES):
        return 0
    for job in range(jobs.n):
        each_first += cost_at(jobs, job, jobs.soonest_end[job])
    for job in range(jobs.n if has(jobs, LATE_PENALTIES) else 0):
        other_costs += late_penalty(&jobs.machines[0].grid, job, jobs.soonest_end[job])
    cdef double linear = max(linear_bound(jobs, by_due_date), linear_bound(jobs, by_ratio))
    return sure_bound(jobs, other_costs + max(each_first, linear if linear < INFINITY else 0))
