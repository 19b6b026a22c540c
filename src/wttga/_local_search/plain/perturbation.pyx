"""Perturbations of a plain schedule, each in O(n), for an iterated local search."""


cdef inline void exchange_places(PlainSchedule* s, Random* random) noexcept nogil:
    """Give up on an on-time job that is cheap to delay, and bring a valuable late one on time.

    Neither half pays alone, so no local search finds this. Both jobs are the best of a sample.
    """
    cdef int late = 0, early = -1, k, _
    cdef double most = -INFINITY, least = INFINITY, score
    for _ in range(8):
        k = below(random, s.base.size)
        if start_at(s, 0) < s.d[k] < s.end[k] and s.p[k] > 0:
            # The late jobs that it would pass count against it.
            score = s.w[k] / s.p[k] * (s.end[k] - s.d[k])
            score -= s.late_weight[k] - s.late_weight[position_at(s, s.d[k])]
            if score > most:
                late, most = k, score
    for _ in range(20 if late else 0):
        k = below(random, late)
        if s.end[k] <= s.d[k] < s.end[late] and s.p[k] > 0:
            score = s.w[k] / s.p[k] * (1.1 * s.end[late] - s.d[k])
            if score < least:
                early, least = k, score
    if early < 0:
        scramble(s, random)
        return
    force_move(s, early, late, False)
    late -= 1
    k = position_at(s, s.d[late] - s.p[late])
    if k < late:
        force_move(s, late, k, False)


cdef inline void scramble(PlainSchedule* s, Random* random) noexcept nogil:
    """Make one to three swaps or insertions. Most take a late job, often to about its due date."""
    cdef int[4] radii = [8, 30, 100, s.base.size]
    cdef int radius = radii[below(random, 4)], position = below(random, s.base.size), to, _
    cdef bint to_due_date
    cdef double due_after
    for _ in range(1 + below(random, 3)):
        to_due_date = below(random, 10) < 6
        due_after = start_at(s, 0) if to_due_date else -1
        position = nearby(random, s.base.size, position, radius)
        for _ in range(20):
            if due_after < s.d[position] < s.end[position]:
                break
            position = below(random, s.base.size)
        else:
            to_due_date = False
        if to_due_date:
            to = nearby(random, s.base.size, position_at(s, s.d[position]), 3)
        else:
            to = nearby(random, s.base.size, position, radius)
        if to != position:
            force_move(s, position, to, below(random, 2))


cdef inline void perturb(PlainSchedule* s, Knapsack* knapsack, Random* random) noexcept nogil:
    if knapsack.chance > 0 and try_knapsack(knapsack, s, random):
        return
    if below(random, 4):
        exchange_places(s, random)
    else:
        scramble(s, random)
