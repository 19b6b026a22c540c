"""Sequences whose machines may wait: their timing, and the pricing of a move by timing it anew.

A *run* is the jobs between two waits. A move hardly ever shifts any but its own runs, so a search
times only those. That may overstate the cost, but never understates it.
"""

cdef enum:
    RETIMED_MARGIN = 3  # The runs of so many jobs on either side of a move are timed with it.


cdef inline bint waits_at(const Sequence* q, int position) noexcept nogil:
    return q.c.idle[position] > q.c.idle[position - 1]


cdef inline double time_slots(
    const GeneralSchedule* s, const Sequence* q, int first, int count
) noexcept nogil:
    """Return the cost of the timer's jobs, if they follow the job before a cut."""
    cdef Clock clock = Clock(q.finish[first], 0, job_before_cut(q, first), first)
    s.timer.work = 0
    cdef double cost = time_sequence(s.timer, q.view, count, clock)
    s.base.work[0] += s.timer.work
    return cost


cdef void retime_with_waits(GeneralSchedule* s, Sequence* q) noexcept nogil:
    cdef View view = q.view[0]
    cdef Columns c = q.c
    cdef const Slot* slot
    cdef double busy = c.end[0], worked = busy
    cdef int k
    list_slots(s.timer.slots, JobBlock(q, 0, c.size))
    time_slots(s, q, 0, c.size)
    c.cost[0] = s.timer.prefix_cost
    for k in range(c.size):
        slot = s.timer.slots + k
        c.begin[k], worked = busy + slot.setup, in_working_time(&view, slot.times.end)
        busy += slot.setup + slot.p
        c.idle[k], c.due[k], c.end[k + 1] = worked - busy, q.d[k] - busy, busy
        c.cost[k + 1] = c.cost[k] + job_cost(&view, slot.job, slot.times)
        q.finish[k + 1], q.earliness[k] = slot.times.end, view.earliness[slot.job]
        q.advance[k + 1] = worked - in_working_time(&view, slot.soonest)
    c.begin[c.size], c.idle[c.size] = busy, worked - busy
    price_time(q)
    s.base.work[0] += 30 + 5 * c.size


cdef inline void price_time(Sequence* q) noexcept nogil:
    """Set what a unit of time costs at each cut: the jobs after it go later, or those before it
    sooner, whichever is cheaper.
    """
    cdef Columns c = q.c
    cdef double price = 0
    cdef int waiting = c.size, k
    c.slope[c.size] = 0
    for k in range(c.size - 1, -1, -1):
        price += c.w[k] if c.idle[k] >= c.due[k] else -q.earliness[k]
        q.next_wait[k] = waiting
        if waits_at(q, k):
            price, waiting = 0, k
        c.slope[k] = positive_part(price)
    for k in range(c.size):
        price = 0 if waits_at(q, k) else price if q.advance[k] > 0 else INFINITY
        c.slope[k] = min(c.slope[k], positive_part(price))
        price += q.earliness[k] if c.idle[k] <= c.due[k] else -c.w[k]


cdef inline int list_slots(Slot* slots, JobBlock block) noexcept nogil:
    cdef int k
    for k in range(block.first, block.stop):
        slots[k - block.first].job = block.sequence.job[k]
    return block.stop - block.first


cdef double price_by_timing(
    const GeneralSchedule* s, JobBlock old, const JobBlock* new, int blocks
) noexcept nogil:
    """Return the change in a sequence's cost if some blocks replace one, without any penalty."""
    cdef Sequence* q = old.sequence
    cdef Slot* slots = s.timer.slots
    cdef int size = q.c.size, first = 0, stop = size, count, k
    cdef double cost, setup
    if s.estimates:
        first, stop = max(old.first - RETIMED_MARGIN, 0), old.stop + RETIMED_MARGIN
    while first > 0 and not waits_at(q, first):
        first -= 1
    count = list_slots(slots, JobBlock(q, first, old.first))
    for k in range(blocks):
        count += list_slots(slots + count, new[k])
    while True:
        stop = q.next_wait[stop - 1] if stop < size else size
        k = count + list_slots(slots + count, JobBlock(q, old.stop, stop))
        cost = time_slots(s, q, first, k) - (q.c.cost[stop] - (q.c.cost[first] if first else 0))
        if stop == size:
            return cost
        setup = setup_at_cut(q, stop)
        if time_job(q.view, q.job[stop], slots[k - 1].times.end, setup, q.p[stop]).end <= (
            q.finish[stop + 1]
        ):
            return cost
        stop = 2 * stop - old.stop


cdef inline double retime_within(const GeneralSchedule* s, BlockExchange move) noexcept nogil:
    cdef Sequence* q = move.one.sequence
    cdef JobBlock[3] blocks
    cdef double turned = 0, change
    cdef bint is_rigid = has_only(s.base.jobs, PRECEDENCE | PARALLEL | WAITS)
    if s.estimates and is_rigid and q.next_wait[move.one.first] >= move.other.stop:
        change = estimate_in_run(s, move, True, &turned)  # That is then a real timing's cost.
        if change < -tolerance(&s.base):
            return change
    blocks[:] = [move.other, JobBlock(q, move.one.stop, move.other.first), move.one]
    return price_by_timing(s, JobBlock(q, move.one.first, move.other.stop), blocks, 3)


cdef inline double retime_replacement(
    const GeneralSchedule* s, JobBlock old, JobBlock new
) noexcept nogil:
    return penalty_of_replacing(s, old, new) + price_by_timing(s, old, &new, 1)
