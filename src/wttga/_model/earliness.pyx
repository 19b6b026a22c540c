"""Check the earliness weights and the costs of frozen prefixes, and hand them to the views."""


cdef bint check_earliness(Jobs* jobs, const double* d) noexcept nogil:
    """Note the features and extremes. Return False for a bad number; the caller checks the arena.

    A job with no due date is never early.
    """
    cdef const double* given = jobs.sources.earliness
    cdef double* weights
    cdef int k
    for k in range(jobs.m):
        if not check_prefix(jobs, &jobs.machines[k].given):
            return False
    if given == NULL and not has(jobs, EARLINESS):
        return True
    weights = <double*>take(&jobs.arena, jobs.n, sizeof(double))
    for k in range(jobs.n if given != NULL and weights != NULL else 0):
        if not 0 <= given[k] < REAL_LIMIT:
            return False
        if given[k] > 0 and jobs.start < d[k] < INFINITY:
            weights[k] = given[k]
            jobs.features |= EARLINESS
            jobs.is_whole &= is_whole(given[k])
            jobs.longest_idle = max(jobs.longest_idle, d[k] - jobs.start)
            jobs.most_fixed_cost += given[k] * (d[k] - jobs.start)
    jobs.earliness = weights if has(jobs, EARLINESS) else NULL
    return True


cdef bint check_prefix(Jobs* jobs, View* view) noexcept nogil:
    """The function must begin at time 0, and fall to a plateau."""
    cdef Segment piece = Segment(0, 0, 0), before
    cdef double joint
    cdef int k
    for k in range(view.prefix_size):
        before, piece = piece, view.prefix[k]
        if not (0 <= piece.cost < REAL_LIMIT and -REAL_LIMIT < piece.slope <= 0):
            return False
        if not (before.time <= piece.time < REAL_LIMIT if k > 0 else piece.time == 0):
            return False
        jobs.is_whole &= is_whole(piece.time) and is_whole(piece.cost) and is_whole(piece.slope)
        if k > 0:
            joint = before.cost + before.slope * (piece.time - before.time)
            view.has_jumps |= piece.slope < before.slope
            view.has_jumps |= joint - piece.cost > 8 * DBL_EPSILON * view.prefix.cost
    if view.prefix_size == 0:
        return True
    jobs.features |= WAITS
    jobs.longest_idle = max(jobs.longest_idle, view.start + piece.time - jobs.start)
    jobs.most_fixed_cost += view.prefix.cost
    return piece.slope == 0


cdef bint has_whole_times(const Jobs* jobs, RealColumns given) noexcept nogil:
    cdef bint whole = not jobs.sources.has_fractions and is_grid_exact(jobs, 1)
    cdef int k
    for k in range(jobs.m):
        whole = whole and is_whole(jobs.machines[k].given.closing)
    for k in range(jobs.n):
        whole = whole and is_whole(given.d[k])
        whole = whole and (jobs.sources.deadline == NULL or is_whole(jobs.sources.deadline[k]))
    return whole


cdef void give_earliness(Jobs* jobs, RealColumns given) noexcept nogil:
    """Among fractions, a tick is a few hundred times what rounding does to a due date."""
    cdef bint whole = has_whole_times(jobs, given)
    cdef double weight = 0, tick = 1
    cdef View* view
    cdef int exponent, k
    if not (whole and fabs(jobs.start) + jobs.longest_idle < EXACT_LIMIT):
        frexp(fabs(jobs.start) + jobs.longest_idle, &exponent)
        tick = ldexp(1, max(exponent - 44, -1000))
    for k in range(jobs.m):
        view = &jobs.machines[k].given
        view.earliness, view.tick = jobs.earliness, tick
        view.last_end = jobs.start + jobs.longest_idle
        view.rounds = not (whole and fabs(jobs.start) + jobs.reach < EXACT_LIMIT)
        view.has_jumps |= view.calendar != NULL or has(jobs, LATE_PENALTIES)
        weight -= view.prefix.slope if view.prefix_size > 0 else 0
        if has(jobs, PREFIX_COSTS):
            jobs.machines[k].full_class = k
    for k in range(jobs.n):
        weight += given.w[k] * can_be_late(jobs, given, k) + jobs.earliness[k]
    if not jobs.exact:
        jobs.timing_error = 4 * weight * (tick if tick != 1 else DBL_EPSILON * jobs.longest_idle)
