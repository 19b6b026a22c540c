"""Check a problem's numbers and lay them out for evaluation and search."""

from libc.math cimport INFINITY, ceil, fabs, floor, frexp, isfinite, ldexp

from wttga._base.arena cimport take
from wttga._model.machines cimport (
    check_fleet, find_fleet_barrier, lay_out_fleet, longest_setup, on_grid,
)
from wttga._model.setups cimport (
    DWARFS, check_delays, find_barrier, lay_on_grid, longest_setups, raise_barriers,
)

cdef double REAL_LIMIT = 1e150  # a product of two such numbers is still finite
cdef double AEON = 1e6  # so many times all that matters is as good as for ever


cdef inline bint is_whole(double value) noexcept nogil:
    return fabs(value) >= EXACT_LIMIT or value == <double><int64_t>value


cdef Fault load_jobs(
    Jobs* jobs, int n, const double* p, const double* w, const double* d, double start
) noexcept nogil:
    """Fill `jobs`, zeroed but for its kind, shop and fleet. The caller always releases its arena.

    With several machines, `p` is not read, and the shop has the releases and families alone.
    """
    cdef Shop* shop = &jobs.shop
    cdef double busy = 0, weight = 0
    cdef int job
    if not isfinite(start):
        return BAD_VALUE
    cdef bint whole = is_whole(start)
    jobs.n, jobs.genes, jobs.start = n, n, start
    if jobs.kind == MACHINES:
        if not check_fleet(&jobs.fleet, shop, n, &whole, &jobs.arena):
            return NO_MEMORY if jobs.arena.failed else BAD_VALUE
        p, jobs.genes = jobs.fleet.shortest, 2 * n
        for job in range(n):
            jobs.reach += jobs.fleet.longest[job] - p[job]
        jobs.reach += n * longest_setup(&jobs.fleet, INFINITY)
    cdef RealColumns given = RealColumns(<double*>p, <double*>w, <double*>d)
    for job in range(n):
        if not (0 <= p[job] < INFINITY and 0 <= w[job] < INFINITY and d[job] > -INFINITY):
            return BAD_VALUE
        whole = whole and is_whole(p[job]) and is_whole(w[job]) and is_whole(d[job])
        busy += p[job]
        weight += w[job]
    if jobs.kind != PLAIN:
        if not check_delays(shop, n, start, &whole):
            return BAD_VALUE
        busy += longest_wait(jobs, shop.given.release)
        jobs.reach += longest_setups(shop, n, INFINITY, &jobs.arena)
    jobs.reach += busy
    cdef double worst = worst_cost(jobs, given, jobs.reach)
    if not (fabs(start) + busy < REAL_LIMIT and weight < REAL_LIMIT and worst < 1e300):
        return OUT_OF_RANGE
    if not jobs.reach < MAX_JOBS * REAL_LIMIT:
        return OUT_OF_RANGE

    jobs.is_whole = whole
    jobs.exact = whole and fabs(start) + jobs.reach < EXACT_LIMIT and worst < EXACT_LIMIT
    jobs.forbidden = INFINITY
    if shop.has_forbidden:  # with room for the rounding of times
        jobs.forbidden = 2 * worst_cost(jobs, given, 1.001 * jobs.reach + 1e-9 * fabs(start)) + 1
    if jobs.exact:
        jobs.exact_below = EXACT_LIMIT
    elif whole and fabs(start) + busy < EXACT_LIMIT and worst_cost(jobs, given, busy) < EXACT_LIMIT:
        jobs.exact_below = EXACT_LIMIT - latest_due_date(jobs, given)
    if not take_columns(jobs, given):
        return NO_MEMORY
    lay_out(jobs, given)
    return NO_MEMORY if jobs.arena.failed else NO_FAULT


cdef double longest_wait(const Jobs* jobs, const double* release) noexcept nogil:
    """For a release, or for a machine."""
    cdef double start = jobs.start
    cdef double wait = jobs.fleet.latest_start - start if jobs.fleet.count else 0
    cdef int job
    for job in range(jobs.n):
        wait = max(wait, release[job] - start)
    return wait


cdef double worst_cost(const Jobs* jobs, RealColumns given, double length) noexcept nogil:
    cdef double cost = 0
    cdef int job
    for job in range(jobs.n):
        cost += given.w[job] * positive_part(length - (given.d[job] - jobs.start))
    return cost


cdef inline bint can_be_late(const Jobs* jobs, RealColumns given, int job) noexcept nogil:
    return given.w[job] > 0 and given.d[job] - jobs.start < jobs.reach


cdef double latest_due_date(const Jobs* jobs, RealColumns given) noexcept nogil:
    """Of those that a time beyond 2^53 could miss; else 0."""
    cdef double latest = 0
    cdef int job
    for job in range(jobs.n if fabs(jobs.start) + jobs.reach >= EXACT_LIMIT else 0):
        if can_be_late(jobs, given, job):
            latest = max(latest, given.d[job])
    return latest


cdef bint take_columns(Jobs* jobs, RealColumns given) noexcept nogil:
    """Copy what evaluation reads, and make room for what the search does."""
    cdef int n = jobs.n, job
    cdef double* block = <double*>take(&jobs.arena, 7 * n, sizeof(double))
    cdef int64_t* integers = <int64_t*>block
    cdef double due
    if block == NULL:
        return False
    jobs.p, jobs.w, jobs.d = block + 3 * n, block + 4 * n, block + 5 * n
    jobs.shop.grid.release = block + 6 * n
    if has_whole_columns(jobs):
        jobs.whole = WholeColumns(integers, integers + n, integers + 2 * n)
    else:
        jobs.real = RealColumns(block, block + n, block + 2 * n)
    for job in range(n):
        due = given.d[job] if given.w[job] > 0 else INFINITY
        jobs.w[job] = given.w[job] * can_be_late(jobs, given, job)  # else it may be of any size
        if has_whole_columns(jobs):
            jobs.whole.p[job] = <int64_t>given.p[job]
            jobs.whole.w[job] = <int64_t>jobs.w[job]
            jobs.whole.d[job] = <int64_t>min(due - jobs.start, jobs.reach)
        else:
            jobs.real.p[job], jobs.real.w[job] = given.p[job], given.w[job]
            jobs.real.d[job] = min(due, 1e300)
    return True


cdef double shorten_bystanders(Jobs* jobs, RealColumns given) noexcept nogil:
    """Copy p and the releases, and return how long they can take.

    A job that is never late may be very long, or released very late, and must not coarsen the grid.
    """
    cdef Shop* shop = &jobs.shop
    cdef double work = 0, latest = 0, longest
    cdef int job
    for job in range(0 if jobs.exact else jobs.n):
        if can_be_late(jobs, given, job):
            work += given.p[job]
            latest = max(latest, given.d[job] - jobs.start)
            if jobs.kind != PLAIN:
                latest = max(latest, shop.given.release[job] - jobs.start)
    cdef double aeon = AEON * (work + latest) or INFINITY
    work = 0
    for job in range(jobs.n):
        longest = INFINITY if can_be_late(jobs, given, job) else aeon
        jobs.p[job] = min(given.p[job], longest)
        work += jobs.p[job]
        if jobs.kind != PLAIN:
            shop.grid.release[job] = min(shop.given.release[job], jobs.start + longest)
    return work + (longest_wait(jobs, shop.grid.release) if jobs.kind != PLAIN else 0)


cdef void lay_out(Jobs* jobs, RealColumns given) noexcept nogil:
    """Fill in what the search reads."""
    cdef Shop* shop = &jobs.shop
    cdef double length = shorten_bystanders(jobs, given), step = 1, weight = 0, due
    cdef int job, exponent
    if jobs.kind == SHOP:
        find_barrier(shop, jobs.n, length, &jobs.arena)
        length += longest_setups(shop, jobs.n, shop.barrier, &jobs.arena)
    elif jobs.kind == MACHINES:
        length = length_on_machines(jobs, length)
    jobs.exact &= not shop.has_barriers
    if not jobs.exact:
        frexp(fabs(jobs.start) + length, &exponent)
        step = ldexp(1, max(exponent - 52, -1000))
    cdef double origin = floor(jobs.start / step) * step
    for job in range(jobs.n):
        if not jobs.exact:
            jobs.p[job] = floor(jobs.p[job] / step) * step
        jobs.horizon += jobs.p[job]
        if jobs.kind != PLAIN:
            due = max(shop.grid.release[job], origin)
            shop.grid.release[job] = floor(due / step) * step - origin
    jobs.least_time = jobs.soonest_end = jobs.p
    if jobs.kind != PLAIN:
        lay_out_shop(jobs, 0 if jobs.exact else step)
    if jobs.kind == MACHINES:
        jobs.horizon = jobs.reach if jobs.exact else ceil(length / step) * step + step
    for job in range(jobs.n):
        due = given.d[job] if jobs.w[job] > 0 else INFINITY
        weight += jobs.w[job]
        jobs.offset += jobs.w[job] * positive_part(origin - due)
        due = min(max(due, origin), origin + jobs.horizon)
        jobs.d[job] = (due if jobs.exact else ceil(due / step) * step) - origin
    if shop.has_barriers and not jobs.arena.failed:
        raise_barriers(shop, jobs.n, jobs.horizon, weight)
    if jobs.kind == MACHINES and not jobs.arena.failed:
        jobs.fleet.step = step
        for job in range(jobs.n):
            jobs.least_time[job] = 0
            jobs.fleet.longest[job] = on_grid(&jobs.fleet, jobs.fleet.longest[job])
        lay_out_fleet(&jobs.fleet, shop, jobs.n, origin, jobs.soonest_end, &jobs.arena)


cdef double length_on_machines(Jobs* jobs, double busy) noexcept nogil:
    """Cut huge times short, find the barriers, and return how long a schedule can then take."""
    cdef Fleet* fleet = &jobs.fleet
    cdef double length = busy
    cdef int job
    cdef bint is_shortened
    find_fleet_barrier(fleet, &jobs.shop, jobs.n, busy)
    cdef double setups = jobs.n * longest_setup(fleet, jobs.shop.barrier)
    cdef double most = INFINITY if jobs.exact else DWARFS * (busy + setups) or INFINITY
    for job in range(jobs.n):
        is_shortened = jobs.p[job] < fleet.shortest[job]
        fleet.longest[job] = jobs.p[job] if is_shortened else min(fleet.longest[job], most)
        length += fleet.longest[job] - jobs.p[job]
    return length + setups


cdef void lay_out_shop(Jobs* jobs, double step) noexcept nogil:
    cdef int job
    jobs.may_idle = True
    jobs.least_time = <double*>take(&jobs.arena, 2 * jobs.n, sizeof(double))
    if jobs.least_time == NULL:
        return
    jobs.soonest_end = jobs.least_time + jobs.n
    jobs.horizon += lay_on_grid(&jobs.shop, jobs.n, step, jobs.least_time, &jobs.arena)
    for job in range(jobs.n):
        jobs.least_time[job] += jobs.p[job]
        jobs.soonest_end[job] = max(jobs.least_time[job], jobs.shop.grid.release[job] + jobs.p[job])
