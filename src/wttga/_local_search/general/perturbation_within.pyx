"""Perturbations of a single sequence, each in O(n), for an iterated local search.

The double bridge is that of Martin, Otto and Felten (1991).
"""


cdef inline BlockExchange swap_or_insertion(
    Sequence* q, int one, int other, Random* random
) noexcept nogil:
    cdef int draw = below(random, 4)
    if draw == 0:
        return within(q, one, other, other, other + 1)
    if draw == 1:
        return within(q, one, one + 1, one + 1, other + 1)
    return within(q, one, one + 1, other, other + 1)


cdef inline void double_bridge(GeneralSchedule* s, Sequence* q, Random* random) noexcept nogil:
    """Put three short blocks in reverse order, which no single move of the local search undoes."""
    cdef int size = movable_count(s, q)
    cdef int longest = min(12 if below(random, 2) else 4, size // 3)
    cdef int one = 1 + below(random, longest)
    cdef int two = one + 1 + below(random, longest)
    cdef int three = two + 1 + below(random, longest)
    cdef int first = below(random, size - three + 1)
    make_move(s, within(q, first, first + one, first + two, first + three), random)


cdef inline void hurry_late_job(GeneralSchedule* s, Sequence* q, Random* random) noexcept nogil:
    """Bring a late job forward: to where it would be on time, or part of the way."""
    cdef int late = 1, _
    for _ in range(20):
        late = 1 + below(random, movable_count(s, q) - 1)
        if q.c.idle[late] > q.c.due[late]:
            break
    cdef double wanted = max(q.d[late] - q.p[late], q.release[late])
    cdef int to = late - 1
    while to > max(late - reach_alone(s), 0) and begin_at(q, to) > wanted:
        to -= 1
    to = to + below(random, late - to) if below(random, 2) else max(to - below(random, 8), 0)
    make_move(s, swap_or_insertion(q, to, late, random), random)


cdef inline void scramble_released(GeneralSchedule* s, Sequence* q, Random* random) noexcept nogil:
    """Make one to three swaps or insertions at one place, which leave the machine little idle."""
    cdef const Jobs* jobs = s.base.jobs
    cdef int[4] radii = [5, 15, reach_alone(s), reach_alone(s)]
    cdef int size = movable_count(s, q), around = below(random, size), one = 0, other = 1, radius, _
    if begin_at(q, around) > jobs.last_release > 0:  # The hard choices come before that.
        around = below(random, size)
    for _ in range(1 + below(random, 3)):
        radius = radii[below(random, 4)]
        for _ in range(10):
            one = nearby(random, size, around, 5)
            other = nearby(random, size, one, radius)
            one, other = min(one, other), max(one, other)
            if q.release[other] <= begin_at(q, one) + 0.3 * q.p[one]:
                break
        make_move(s, swap_or_insertion(q, one, other, random), random)


cdef inline void try_batch_move(
    GeneralSchedule* s, Sequence* q, int position, Random* random
) noexcept nogil:
    """Move a job's batch or a part of it: to its family's next batch, or to or for one nearby."""
    cdef int size = movable_count(s, q), draw = below(random, 8)
    cdef int step = 2 * below(random, 2) - 1
    cdef int first = position if draw in (0, 1, 2) else batch_start(q, position)
    cdef int stop = position + 1 if draw in (2, 3) else batch_end(q, position, size)
    cdef int to = batch_end(q, position, size) if step > 0 else batch_start(q, first) - 1
    draw = below(random, 8)
    if draw < 3:
        while 0 <= to < size and q.family[to] != q.family[position]:
            to += step
    else:
        to += step * below(random, 1 + below(random, 3 * s.batch_reach))
    to = min(max(to, 0), size - 1)
    cdef JobBlock other = JobBlock(q, batch_start(q, to), batch_end(q, to, size))
    if other.first <= position < other.stop:
        return
    if draw != 7:
        to = to if draw == 6 else other.first if (step > 0) == (draw < 2) else other.stop
        other = JobBlock(q, to, to)
    try_exchange(s, JobBlock(q, first, stop), other)


cdef inline bint regroup_within(GeneralSchedule* s, Sequence* q, Random* random) noexcept nogil:
    """Make the least bad of some moves of one batch, as one at random is mostly only undone."""
    cdef int position = below(random, movable_count(s, q)), _
    begin_scans(s, -INFINITY)
    for _ in range(1 + below(random, 4)):
        s.base.work[0] += 90
        try_batch_move(s, q, position, random)
    if s.has_found:
        make_move(s, s.best, random)
    return s.has_found


cdef inline void perturb_within(GeneralSchedule* s, Sequence* q, Random* random) noexcept nogil:
    """The sequence must have three jobs that can move."""
    cdef int draw = below(random, 10)
    if s.batch_reach > 0 and below(random, 10) < 7 and regroup_within(s, q, random):
        return
    if exchange_late_jobs(s, random):
        return
    if draw == 0:
        hurry_late_job(s, q, random)
    elif draw < 3 or not q.view.has_setups:
        scramble_released(s, q, random)
    else:
        double_bridge(s, q, random)
