"""Check a problem's numbers and lay them out for evaluation and search."""

from libc.math cimport INFINITY, fabs, frexp, isfinite, ldexp, rint

from wttga._base.arena cimport take
from wttga._base.shop cimport lay_on_grid, longest_delay

cdef double EXACT_LIMIT = 9007199254740992.0  # 2^53
cdef double REAL_LIMIT = 1e150  # a product of two such numbers is still finite


cdef inline bint is_whole(double value) noexcept nogil:
    return fabs(value) >= EXACT_LIMIT or value == <double><int64_t>value


cdef Fault load_jobs(
    Jobs* jobs, int n, const double* p, const double* w, const double* d, double start
) noexcept nogil:
    """Fill a `jobs` that is zeroed but for its shop. The caller always releases its arena."""
    cdef double horizon = 0, total_w = 0, worst_cost = 0, delay
    cdef int job
    if not isfinite(start):
        return BAD_VALUE
    cdef bint whole = is_whole(start)
    for job in range(n):
        if not (0 <= p[job] < INFINITY and 0 <= w[job] < INFINITY and d[job] > -INFINITY):
            return BAD_VALUE
        whole = whole and is_whole(p[job]) and is_whole(w[job]) and is_whole(d[job])
        horizon += p[job]
        total_w += w[job]
    if jobs.shop.is_active:
        delay = longest_delay(&jobs.shop, n, start, &whole, &jobs.arena)
        if delay < 0:
            return NO_MEMORY if jobs.arena.failed else BAD_VALUE
        horizon += delay
    for job in range(n):
        if w[job] > 0:
            worst_cost += w[job] * positive_part(horizon - (d[job] - start))
    if not (fabs(start) + horizon < REAL_LIMIT and total_w < REAL_LIMIT and worst_cost < 1e300):
        return OUT_OF_RANGE

    jobs.n = n
    jobs.start = start
    jobs.exact = whole and fabs(start) + horizon < EXACT_LIMIT and worst_cost < EXACT_LIMIT
    cdef double* block = <double*>take(&jobs.arena, 6 * n, sizeof(double))
    cdef int64_t* integers = <int64_t*>block
    if block == NULL:
        return NO_MEMORY
    jobs.p, jobs.w, jobs.d = block + 3 * n, block + 4 * n, block + 5 * n
    if has_whole_columns(jobs):
        jobs.whole = WholeColumns(integers, integers + n, integers + 2 * n)
    else:
        jobs.real = RealColumns(block, block + n, block + 2 * n)

    cdef double due
    for job in range(n):
        due = d[job] if w[job] > 0 else INFINITY
        jobs.p[job] = p[job]
        jobs.w[job] = w[job]
        jobs.d[job] = min(positive_part(due - start), horizon)
        jobs.offset += w[job] * positive_part(start - due)
        if jobs.exact and due - start >= horizon:  # never late, so its weight may be of any size
            jobs.w[job] = 0
        if not has_whole_columns(jobs):
            jobs.real.p[job], jobs.real.w[job], jobs.real.d[job] = p[job], w[job], min(due, 1e300)
            continue
        jobs.whole.p[job] = <int64_t>p[job]
        jobs.whole.w[job] = <int64_t>jobs.w[job]
        jobs.whole.d[job] = <int64_t>min(due - start, horizon)
    jobs.horizon = horizon
    if not jobs.exact:
        snap_to_grid(jobs)
    elif jobs.shop.is_active:
        lay_on_grid(&jobs.shop, n, start, 0, &jobs.arena)
    return NO_MEMORY if jobs.arena.failed else NO_FAULT


cdef void snap_to_grid(Jobs* jobs) noexcept nogil:
    cdef int job, exponent
    cdef double unsnapped = jobs.horizon
    frexp(unsnapped, &exponent)
    cdef double step = ldexp(1, max(exponent - 52, -1000))
    jobs.horizon = 0
    if jobs.shop.is_active:
        jobs.horizon = lay_on_grid(&jobs.shop, jobs.n, jobs.start, step, &jobs.arena)
    for job in range(jobs.n):
        jobs.p[job] = rint(jobs.p[job] / step) * step
        jobs.horizon += jobs.p[job]
    for job in range(jobs.n):
        if jobs.d[job] >= unsnapped:
            jobs.d[job] = jobs.horizon
        else:
            jobs.d[job] = min(rint(jobs.d[job] / step) * step, jobs.horizon)
