"""Kicks where there are setups, releases or precedence."""

from libc.math cimport INFINITY

from wttga._base.random cimport Random, below, nearby
from wttga._descent.general.within cimport Bridge, batch_end, batch_start, begin_search, find_bridge
from wttga._descent.general.single cimport ShopSchedule, cross_bridge, settle
from wttga._model.features cimport SETUPS
from wttga._model.jobs cimport Jobs, has
from wttga._model.repair cimport repair


cdef inline double begin_at(const ShopSchedule* s, int position) noexcept nogil:
    return s.finder.columns.begin[position] + s.finder.columns.idle[position]


cdef inline void force(ShopSchedule* s, Bridge move, Random* random) noexcept nogil:
    """Make a move whatever it costs. A job carries along those that would block it."""
    cross_bridge(s, move)
    s.base.work[0] += repair(&s.repair, s.base.job + move.a, move.d - move.a, below(random, 2))
    settle(s, move.a, move.d)


cdef inline Bridge swap_or_insertion(int one, int other, Random* random) noexcept nogil:
    cdef int draw = below(random, 4)
    if draw == 0:
        return Bridge(one, other, other, other + 1)
    if draw == 1:
        return Bridge(one, one + 1, one + 1, other + 1)
    return Bridge(one, one + 1, other, other + 1)


cdef inline void double_bridge(ShopSchedule* s, Random* random) noexcept nogil:
    """Three short stretches in reverse order, which no single move of the descent undoes."""
    cdef int longest = min(12 if below(random, 2) else 4, s.base.size // 3)
    cdef int one = 1 + below(random, longest)
    cdef int two = one + 1 + below(random, longest)
    cdef int three = two + 1 + below(random, longest)
    cdef int first = below(random, s.base.size - three + 1)
    force(s, Bridge(first, first + one, first + two, first + three), random)


cdef inline void hurry_late_job(ShopSchedule* s, Random* random) noexcept nogil:
    """Bring a late job forward: to where it would be on time, or part of the way."""
    cdef int late = 1, _
    for _ in range(20):
        late = 1 + below(random, s.base.size - 1)
        if s.finder.columns.idle[late] > s.finder.columns.due[late]:
            break
    cdef int job = s.base.job[late], to = late - 1
    cdef const Jobs* jobs = s.base.jobs
    cdef double wanted = max(jobs.d[job] - jobs.p[job], jobs.release[job])
    while to > max(late - s.reach, 0) and begin_at(s, to) > wanted:
        to -= 1
    to = to + below(random, late - to) if below(random, 2) else max(to - below(random, 8), 0)
    force(s, swap_or_insertion(to, late, random), random)


cdef inline void scramble_released(ShopSchedule* s, Random* random) noexcept nogil:
    """One to three swaps or insertions from one place, which leave the machine little idle."""
    cdef int[4] radii = [5, 15, s.reach, s.reach]
    cdef int around = below(random, s.base.size), one = 0, other = 1, radius, _
    cdef double latest
    if begin_at(s, around) > s.base.jobs.last_release > 0:  # the hard choices come before
        around = below(random, s.base.size)
    for _ in range(1 + below(random, 3)):
        radius = radii[below(random, 4)]
        for _ in range(10):
            one = nearby(random, s.base.size, around, 5)
            other = nearby(random, s.base.size, one, radius)
            one, other = min(one, other), max(one, other)
            latest = begin_at(s, one) + 0.3 * s.base.jobs.p[s.base.job[one]]
            if s.base.jobs.release[s.base.job[other]] <= latest:
                break
        force(s, swap_or_insertion(one, other, random), random)


cdef inline Bridge batch_move(const ShopSchedule* s, int position, Random* random) noexcept nogil:
    """A job's batch, or a part of it: to its family's next batch, or to or for another nearby."""
    cdef const int* family = s.finder.family
    cdef int size = s.base.size, draw = below(random, 8)
    cdef int step = 2 * below(random, 2) - 1
    cdef int first = position if draw in (0, 1, 2) else batch_start(family, position)
    cdef int stop = position + 1 if draw in (2, 3) else batch_end(family, position, size)
    cdef int to = batch_end(family, position, size) if step > 0 else batch_start(family, first) - 1
    draw = below(random, 8)
    if draw < 3:
        while 0 <= to < size and family[to] != family[position]:
            to += step
    else:
        to += step * below(random, 1 + below(random, 3 * s.batch_reach))
    to = min(max(to, 0), size - 1)
    cdef int low = batch_start(family, to), high = batch_end(family, to, size)
    if low <= position < high:
        return Bridge(0, 0, 0, 0)
    if draw == 7:
        return Bridge(first, stop, low, high) if step > 0 else Bridge(low, high, first, stop)
    to = to if draw == 6 else low if (step > 0) == (draw < 2) else high
    if first <= to <= stop:
        return Bridge(0, 0, 0, 0)
    return Bridge(first, stop, stop, to) if step > 0 else Bridge(to, first, first, stop)


cdef inline bint regroup(ShopSchedule* s, Random* random) noexcept nogil:
    """Make the least bad of some moves of one batch. One at random is mostly only undone."""
    cdef int position = below(random, s.base.size), _
    cdef Bridge move
    begin_search(&s.finder, -INFINITY)
    for _ in range(1 + below(random, 4)):
        move = batch_move(s, position, random)
        s.base.work[0] += 60
        if move.a < move.d:
            find_bridge(&s.finder, move)
    if s.finder.has_found:
        force(s, s.finder.best, random)
    return s.finder.has_found


cdef inline void kick(ShopSchedule* s, Random* random) noexcept nogil:
    cdef int draw = below(random, 10)
    if s.batch_reach > 0 and below(random, 10) < 7 and regroup(s, random):
        return
    if draw == 0:
        hurry_late_job(s, random)
    elif draw < 3 or not has(s.base.jobs, SETUPS):
        scramble_released(s, random)
    else:
        double_bridge(s, random)
