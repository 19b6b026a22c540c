"""Exact pricing of any move, in O(n) at worst. It gives up once the move cannot beat a limit.

Where costs are convex, a long block is priced four jobs at a time, and a tangent bounds the tail.
waits.pyx prices the moves where machines may wait, and walks.pyx those of all other problems.
"""


cdef inline double offset_after(const Sequence* q, const Clock* clock, int cut) noexcept nogil:
    """Return the offset at which the job after a cut could begin, if it followed the clock's."""
    cdef double setup = setup_time(q.view, clock.last, q.job[cut]) if cut < q.c.size else 0
    return clock.end + setup - q.c.begin[cut]


cdef inline void append_block(
    const GeneralSchedule* s, const Sequence* target, Clock* clock, JobBlock block
) noexcept nogil:
    cdef const Sequence* source = block.sequence
    cdef const View* view = target.view
    cdef bint is_as_fast = source.machine.speed_class == target.machine.speed_class
    cdef double offset, p
    cdef Times times
    cdef job_t job
    cdef int k
    if block.stop - block.first > 3 and source.machine.setup_class == target.machine.setup_class:
        offset = clock.end + setup_time(view, clock.last, source.job[block.first])
        offset -= source.c.begin[block.first]
        clock.cost += s.price_block(&source.c, block.first, block.stop, &offset)
        clock.end, clock.last = source.c.end[block.stop] + offset, source.job[block.stop - 1]
        s.base.work[0] += (block.stop - block.first) // 2
        return
    for k in range(block.first, block.stop):
        job = source.job[k]
        p = source.p[k] if is_as_fast else duration(view, job)
        times = time_without_breaks(view, job, clock.end, setup_time(view, clock.last, job), p)
        clock.end, clock.last = times.end, job
        clock.cost += weighted_tardiness(view, job, times.end)
    s.base.work[0] += (1 if source == target else 3) * (block.stop - block.first)


cdef inline double tail_bound(const Sequence* q, int cut, double offset) noexcept nogil:
    """Return a lower bound on the change in the cost of the jobs from a cut on."""
    if q.c.may_idle:
        offset = max(offset, q.c.release[cut]) - q.c.idle[cut]
    return max(offset * q.c.slope[cut], q.c.cost[cut] - q.c.cost[q.c.size])


cdef inline double with_tail(
    const GeneralSchedule* s, const Sequence* q, int first, Clock clock, double change, double limit
) noexcept nogil:
    """Add the change in the cost of the jobs from a cut on, which now follow the clock."""
    cdef const Columns* c = &q.c
    cdef double offset = offset_after(q, &clock, first), shift
    cdef int stop
    while first < c.size:
        shift = (max(offset, c.release[first]) if c.may_idle else offset) - c.idle[first]
        if shift == 0:
            break
        if change + shift * c.slope[first] >= limit:
            return INFINITY
        stop = min(first + 64, c.size)
        change += s.price_block(c, first, stop, &offset) - (c.cost[stop] - c.cost[first])
        s.base.work[0] += 10 + (stop - first) // 2
        first = stop
    return change


cdef inline double price_within(
    const GeneralSchedule* s, BlockExchange move, double penalty, double limit
) noexcept nogil:
    if not s.is_convex:
        if s.timer != NULL:
            return penalty + retime_within(s, move)
        return walk_within(s, move, penalty, limit)
    cdef Sequence* q = move.one.sequence
    cdef Clock clock = clock_at(q, move.one.first)
    append_block(s, q, &clock, move.other)
    append_block(s, q, &clock, JobBlock(q, move.one.stop, move.other.first))
    append_block(s, q, &clock, move.one)
    cdef double change = clock.cost - (q.c.cost[move.other.stop] - q.c.cost[move.one.first])
    return with_tail(s, q, move.other.stop, clock, penalty + change, limit)


cdef inline Clock after_replacing(
    const GeneralSchedule* s, JobBlock old, JobBlock new
) noexcept nogil:
    """Return the clock before the tail. Its cost is the change so far, with any penalty."""
    cdef const Sequence* q = old.sequence
    cdef Clock clock = clock_at(q, old.first)
    clock.cost = q.c.cost[old.first] - q.c.cost[old.stop]
    append_block(s, q, &clock, new)
    if has(s.base.jobs, FORBIDDEN_ARCS):
        clock.cost += penalty_of_replacing(s, old, new)
    return clock


cdef inline double price_replacement(
    const GeneralSchedule* s, JobBlock old, JobBlock new, double change, double limit
) noexcept nogil:
    """Add the change in a sequence's cost if one of its blocks gives way to another's."""
    if not s.is_convex:
        if s.timer != NULL:
            return change + retime_replacement(s, old, new)
        return walk_replacement(s, old, new, change, limit)
    cdef Clock clock = after_replacing(s, old, new)
    return with_tail(s, old.sequence, old.stop, clock, clock.cost + change, limit)


cdef inline double price_between(
    const GeneralSchedule* s, BlockExchange move, double limit
) noexcept nogil:
    cdef JobBlock one = move.one, other = move.other
    if not s.is_convex:
        if s.timer != NULL:
            return retime_replacement(s, one, other) + retime_replacement(s, other, one)
        return walk_between(s, move, limit)
    cdef Clock here = after_replacing(s, one, other), there = after_replacing(s, other, one)
    cdef double change = here.cost + there.cost
    cdef double offset = offset_after(one.sequence, &here, one.stop)
    cdef double pending = tail_bound(one.sequence, one.stop, offset)
    offset = offset_after(other.sequence, &there, other.stop)
    if change + pending + tail_bound(other.sequence, other.stop, offset) >= limit:
        return INFINITY
    change = with_tail(s, other.sequence, other.stop, there, change, limit - pending)
    if change + pending >= limit:
        return INFINITY
    return with_tail(s, one.sequence, one.stop, here, change, limit)


cdef inline double price_move(
    const GeneralSchedule* s, BlockExchange move, double limit
) noexcept nogil:
    """Return the move's change in cost, which is exact if it is below the limit."""
    if move.one.sequence != move.other.sequence:
        return price_between(s, move, limit)
    return price_within(s, move, penalty_within(s, move), limit)


cdef inline void begin_scans(GeneralSchedule* s, double least_gain) noexcept nogil:
    """After this, the scans keep the best move that they see, if any gains more."""
    s.best_change, s.has_found = -least_gain, False


cdef inline void keep_if_best(GeneralSchedule* s, BlockExchange move, double change) noexcept nogil:
    if change < s.best_change:
        s.best, s.best_change, s.has_found = move, change, True
