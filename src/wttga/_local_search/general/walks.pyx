"""Exact pricing of a move under any cost, in O(n), and the filter in front of it, in O(1).

A move's new sequence is a cached prefix, a few blocks and a tail. Pricing walks them through the
timing rule, until the times are as before or the move cannot beat a limit. The filter walks only
the jobs that are moved alone or change machine, and bounds the other blocks by the shift table.
"""


cdef inline Walk walk_from(const Sequence* q, int cut, double change) noexcept nogil:
    """The walk's cost is the change so far, as if the jobs from the cut on were gone."""
    change += q.c.cost[cut] - q.c.cost[q.c.size]
    return Walk(Moment(q.finish[cut], time_at(q, cut)), change, job_before_cut(q, cut))


cdef inline void walk_job(const View* view, Walk* walk, job_t job, double p) noexcept nogil:
    cdef double setup = setup_time(view, walk.last, job)
    walk.end, walk.last = end_of_job(view, job, walk.end, setup, p), job
    walk.cost += cost_of_end(view, job, walk.end.time)
    if view.has_other_costs:
        walk.cost += fixed_cost(view, job, setup)


cdef inline void walk_block(
    const Sequence* target, Walk* walk, JobBlock block, double limit
) noexcept nogil:
    """No job costs less than 0, so the walk is given up at the limit."""
    cdef const Sequence* source = block.sequence
    cdef bint is_as_fast = source.machine.speed_class == target.machine.speed_class
    cdef job_t job
    cdef int k
    for k in range(block.first, block.stop):
        job = source.job[k]
        walk_job(target.view, walk, job, source.p[k] if is_as_fast else duration(target.view, job))
        if walk.cost >= limit:
            return


cdef inline double bound_tail(
    const GeneralSchedule* s, const Sequence* q, Walk walk, int cut
) noexcept nogil:
    """Return a lower bound on the cost of the walk, once the jobs from a cut on have followed."""
    if not s.is_regular or cut == q.c.size:
        return walk.cost
    if q.tabled == q.c.size:
        bound_block(s, q, &walk, cut, q.c.size)
        return walk.cost
    walk_job(q.view, &walk, q.job[cut], q.p[cut])
    if walk.end.time >= q.finish[cut + 1]:
        return walk.cost + (q.c.cost[q.c.size] - q.c.cost[cut + 1])
    return walk.cost + (q.fixed[q.c.size] - q.fixed[cut + 1])


cdef double walk_tail(
    const GeneralSchedule* s, Sequence* q, Walk walk, int cut, double limit
) noexcept nogil:
    """Return the cost of the walk once the jobs from a cut on have followed, or else infinity.

    Under a regular objective, jobs that are delayed cost no less, and those on time gain nothing.
    """
    cdef View view = q.view[0]
    cdef const double* cost = q.c.cost
    cdef int size = q.c.size, k
    cdef double rest, least, shift
    if q.tabled == size and s.is_regular and limit < INFINITY:
        if bound_tail(s, q, walk, cut) >= limit:
            return INFINITY
    for k in range(cut, size):
        walk_job(&view, &walk, q.job[k], q.p[k])
        rest = cost[size] - cost[k + 1]
        shift = walk.end.time - q.finish[k + 1]
        least = (rest if shift >= 0 else q.fixed[size] - q.fixed[k + 1]) * s.is_regular
        if shift == 0 or (shift < 0 and least == rest and s.is_regular):
            s.base.work[0] += 5 + 2 * (k - cut)
            return walk.cost + rest
        if walk.cost + least >= limit:
            s.base.work[0] += 5 + 2 * (k - cut)
            return INFINITY
    s.base.work[0] += 5 + 2 * (size - cut)
    return walk.cost


cdef double walk_within(
    const GeneralSchedule* s, BlockExchange move, double penalty, double limit
) noexcept nogil:
    cdef Sequence* q = move.one.sequence
    cdef Walk walk = walk_from(q, move.one.first, penalty)
    walk_block(q, &walk, move.other, limit)
    walk_block(q, &walk, JobBlock(q, move.one.stop, move.other.first), limit)
    walk_block(q, &walk, move.one, limit)
    if walk.cost >= limit:
        return INFINITY
    s.base.work[0] += 2 * (move.other.stop - move.one.first)
    return walk_tail(s, q, walk, move.other.stop, limit)


cdef double walk_replacement(
    const GeneralSchedule* s, JobBlock old, JobBlock new, double change, double limit
) noexcept nogil:
    """Add the change in a sequence's cost if one of its blocks gives way to another's."""
    cdef Walk walk = walk_from(old.sequence, old.first, change + penalty_of_replacing(s, old, new))
    walk_block(old.sequence, &walk, new, limit)
    s.base.work[0] += 3 * (new.stop - new.first)
    return INFINITY if walk.cost >= limit else walk_tail(s, old.sequence, walk, old.stop, limit)


cdef double walk_between(const GeneralSchedule* s, BlockExchange move, double limit) noexcept nogil:
    cdef JobBlock one = move.one, other = move.other
    cdef Walk here = walk_from(one.sequence, one.first, penalty_of_replacing(s, one, other))
    walk_block(one.sequence, &here, other, INFINITY)
    s.base.work[0] += 3 * (other.stop - other.first)
    cdef double pending = bound_tail(s, one.sequence, here, one.stop)
    cdef double change = walk_replacement(s, other, one, 0, limit - pending)
    if change + pending >= limit:
        return INFINITY
    here.cost += change
    return walk_tail(s, one.sequence, here, one.stop, limit)


cdef inline void bound_own_block(
    const GeneralSchedule* s, const Sequence* q, Walk* walk, int first, int stop
) noexcept nogil:
    if stop - first == 1:
        walk_job(q.view, walk, q.job[first], q.p[first])
    else:
        bound_block(s, q, walk, first, stop)


cdef inline double bound_within(const GeneralSchedule* s, BlockExchange move) noexcept nogil:
    """Bound the move's change in cost, without any penalty. The table must be up to date."""
    cdef const Sequence* q = move.one.sequence
    cdef Walk walk = walk_from(q, move.one.first, 0)
    bound_own_block(s, q, &walk, move.other.first, move.other.stop)
    bound_block(s, q, &walk, move.one.stop, move.other.first)
    bound_own_block(s, q, &walk, move.one.first, move.one.stop)
    bound_block(s, q, &walk, move.other.stop, q.c.size)
    return walk.cost


# How far a block can go and still gain, unless a detour through it shortens a setup


cdef inline double time_cost_from(JobBlock block, double worked) noexcept nogil:
    """Bound what depends on the ends of the block's jobs, if none is set up before that time."""
    cdef const Sequence* q = block.sequence
    cdef const View* view = q.view
    cdef double cost = 0, end
    cdef int k
    for k in range(block.first, min(block.stop, block.first + 3)):
        worked += q.p[k]
        end = worked if view.calendar == NULL else end_of_work(view.calendar, worked)
        cost += cost_of_end(view, q.job[k], end)
    return cost


cdef inline int farthest_cut(
    const GeneralSchedule* s, JobBlock block, int last, double limit
) noexcept nogil:
    """Return the last cut at which the block's own cost leaves room for a gain."""
    cdef Sequence* q = block.sequence
    cdef Walk rest = walk_from(q, block.first, 0)
    cdef double length = q.c.end[block.stop] - q.c.end[block.first] + setup_at_cut(q, block.stop)
    cdef double time
    cdef int cut = block.stop + 1
    update_table(s, q)
    bound_block(s, q, &rest, block.stop, q.c.size)
    while cut < last:
        time = q.c.end[cut] + q.c.idle[block.first - 1] - length
        time = max(time, q.release[cut - 1] + q.p[cut - 1])
        s.base.work[0] += 4
        if rest.cost + time_cost_from(block, time) >= limit:
            return cut - 1
        cut += 1 + (cut - block.stop) // 3
    return last


cdef inline int earliest_cut(
    const GeneralSchedule* s, JobBlock block, int first, double limit
) noexcept nogil:
    """Return the first cut at which the delay of the jobs that it passes leaves room for a gain."""
    cdef Sequence* q = block.sequence
    cdef double length = 0, soonest = q.release[block.first] + q.p[block.first]
    cdef int cut = block.first - 1, k
    cdef Walk walk
    for k in range(block.first, block.stop):
        length += q.p[k]
    update_table(s, q)
    while cut > first:
        walk = walk_from(q, cut, 0)
        walk.end.worked = max(walk.end.worked + length, soonest - setup_at_cut(q, cut))
        bound_block(s, q, &walk, cut, block.first)
        bound_block(s, q, &walk, block.stop, q.c.size)
        s.base.work[0] += 6
        if walk.cost >= limit:
            return cut + 1
        cut -= 1 + (block.first - cut) // 2
    return first
