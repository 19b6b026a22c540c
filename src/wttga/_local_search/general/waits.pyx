"""Price a move by timing its sequences anew, where machines may wait.

A *run* is the jobs between two waits. A move hardly ever shifts any but its own runs, so a search
times only those. That may overstate the cost, but never understates it.
"""

cdef enum:
    RETIMED_MARGIN = 3  # The runs of so many jobs on either side of a move are timed with it.


cdef double price_by_timing(
    const GeneralSchedule* s, JobBlock old, const JobBlock* new, int blocks
) noexcept nogil:
    """Return the change in a sequence's cost if some blocks replace one, without any penalty."""
    cdef Sequence* q = old.sequence
    cdef Slot* slots = s.timer.slots
    cdef int size = q.c.size, first = 0, stop = size, count, k
    cdef double cost, setup
    if s.estimates and not s.timer.is_rough:  # A rough plan of a part could beat that of all.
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
