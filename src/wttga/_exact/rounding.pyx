"""When a bound is one, and when it is a proof, for numbers that round."""


cdef inline double sure_bound(const Jobs* jobs, double search_bound) noexcept nogil:
    """Return the bound on the true cost that follows from one on the search cost, itself a rounded
    sum.
    """
    if jobs.is_whole and jobs.offset + search_bound < EXACT_LIMIT:
        return jobs.offset + ceil(search_bound)
    return (jobs.offset + search_bound) * (1 - 2 * (jobs.n + 8) * DBL_EPSILON)


cdef inline bint meets(
    const Jobs* jobs, const job_t* sequence, double cost, double bound
) noexcept nogil:
    """Return whether a bound is within the rounding of this sequence's cost, and so proves it.

    Only its own late jobs add rounding, and never much: a heavy job that is late by the last digit
    of its time could otherwise excuse any gap.
    """
    cdef double gap = cost - bound, lightest = INFINITY, shortest = INFINITY, end
    cdef const View* view = &jobs.machines[0].given
    cdef Clock clock = start_clock(view)
    cdef double sizes = 0
    cdef job_t job
    cdef int k
    if gap <= 0 or (jobs.is_whole and cost < EXACT_LIMIT):
        return gap <= 0
    # The labels prove these problems exactly.
    if gap <= 1e-12 * cost or has(jobs, PARALLEL | CALENDARS | OTHER_COSTS | WAITS):
        return gap <= 1e-12 * cost
    for k in range(jobs.n):
        job = sequence[k]
        end = append_job(view, &clock, job).end
        if end > jobs.real.d[job]:
            sizes += jobs.real.w[job] * (fabs(jobs.start) + fabs(end))
        lightest = min(lightest, jobs.real.w[job] or INFINITY)
        shortest = min(shortest, jobs.real.p[job] or INFINITY)
    cdef double trifle = 1e-9 * lightest * shortest if shortest < INFINITY else 0
    return gap <= min(16 * (jobs.n + 8) * DBL_EPSILON * sizes, 1e-6 * cost + trifle)
