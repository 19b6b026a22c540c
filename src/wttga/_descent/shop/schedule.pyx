"""The descent where there are setups, releases or precedence."""

from libc.math cimport fabs

from wttga._base.arena cimport take
from wttga._base.jobs cimport copy_sequence
from wttga._base.repair cimport make_repair
from wttga._base.shop cimport Shop, setup_between
from wttga._descent.shop.scans cimport Finder, ShopColumns, begin_search, find_around, make_finder
from wttga._descent.plain.schedule cimport (
    dequeue, enqueue, forget_changes, make_queues, reset_queues, tolerance,
)

cdef enum:
    NEAR_REACH = 10


cdef void make_shop_schedule(
    Schedule* s, const Jobs* jobs, int64_t* work, Arena* arena
) noexcept nogil:
    make_queues(s, jobs, work, arena)
    make_finder(&s.finder, jobs, work, arena)
    make_repair(&s.repair, jobs, arena)
    s.spare = <job_t*>take(arena, jobs.n, sizeof(job_t))
    s.reach = jobs.n
    s.finder.job, s.finder.position = s.job, s.position


cdef inline int barrier_count(const ShopColumns* c, double detour) noexcept nogil:
    cdef int count = 0, k
    for k in range(c.size):
        count += 2 * (c.begin[k] - c.end[k]) > detour
    return count


cdef void retime(Schedule* s, int first, int stop) noexcept nogil:
    """Bring the columns up to date after a change between two cuts."""
    cdef const Jobs* jobs = s.jobs
    cdef const Shop* shop = &jobs.shop
    cdef ShopColumns c = s.finder.columns
    cdef double end = c.end[first], idle = c.idle[first - 1], cost = c.cost[first]
    cdef double late_weight = c.late_weight[first], weight = c.weight[first]
    cdef double weighted_due = c.weighted_due[first], w, due
    cdef job_t job, before = s.job[first - 1] if first > 0 else -1
    cdef int k
    for k in range(first, stop):
        s.position[s.job[k]] = k
        s.finder.family[k] = shop.family[s.job[k]]
    for k in range(first, s.size):
        job = s.job[k]
        if shop.has_setups:
            end += setup_between(shop, &shop.grid, before, job)
        c.begin[k] = end
        if c.has_releases:
            c.release[k] = shop.grid.release[job] - end
            c.idle[k] = idle = max(idle, c.release[k])
        end += jobs.p[job]
        w, due = jobs.w[job], jobs.d[job] - end
        cost += w * (max(idle, due) - due)
        late_weight += w * (idle > due)
        weight += w
        weighted_due += w * due
        c.w[k], c.due[k] = w, due
        c.end[k + 1], c.cost[k + 1], c.late_weight[k + 1] = end, cost, late_weight
        c.weight[k + 1], c.weighted_due[k + 1] = weight, weighted_due
        before = job
    for k in range(s.size - 1, -1, -1):  # a job that waits for its release passes no shift on
        c.slope[k] = late_weight - c.late_weight[k]
        if c.has_releases and c.idle[k] > c.idle[k - 1]:
            late_weight = c.late_weight[k]
            if k < first:
                break
    s.cost = s.peak_cost = cost
    if shop.has_barriers:
        s.cost += shop.penalty * barrier_count(&c, shop.detour)
    s.work[0] += 40 + 6 * (s.size - first) + s.size


cdef void load_shop(Schedule* s, const job_t* sequence, int size, double start) noexcept nogil:
    """`sequence` is whole and keeps precedence, so `size` is n and `start` is 0."""
    copy_sequence(s.job, sequence, size)
    reset_queues(s, size)
    retime(s, 0, size)
    forget_changes(s)


cdef void load_variant(Schedule* s, const job_t* sequence, const job_t* model) noexcept nogil:
    """Load `sequence`, and queue the jobs that have another neighbour than in `model`."""
    cdef int k
    for k in range(s.jobs.n):
        s.job[k], s.position[model[k]] = sequence[k], k
    reset_queues(s, s.jobs.n)
    settle(s, 0, s.size)
    forget_changes(s)


cdef void restore_shop(Schedule* s, const job_t* sequence) noexcept nogil:
    cdef int first = s.changed_first, stop = s.changed_last + 1
    if first < stop:
        copy_sequence(s.job + first, sequence + first, stop - first)
        retime(s, first, stop)
    forget_changes(s)


cdef void recount_shop(Schedule* s) noexcept nogil:
    """The sums are made afresh with each move, and never drift."""


cdef void cross_bridge(Schedule* s, Bridge move) noexcept nogil:
    """Rearrange the jobs alone; `settle` must follow."""
    cdef job_t* out = s.spare
    copy_sequence(out, s.job + move.c, move.d - move.c)
    out += move.d - move.c
    copy_sequence(out, s.job + move.b, move.c - move.b)
    out += move.c - move.b
    copy_sequence(out, s.job + move.a, move.b - move.a)
    copy_sequence(s.job + move.a, s.spare, move.d - move.a)


cdef void settle(Schedule* s, int first, int stop) noexcept nogil:
    """After jobs were rearranged between two cuts, queue those that have a new neighbour."""
    cdef int k, was_before = first - 1
    for k in range(first, min(stop + 1, s.size)):
        if s.position[s.job[k]] != was_before + 1:
            enqueue(s, &s.far_jobs, s.job[k])
            if k > 0 and not s.jobs.shop.has_setups:  # else the partners' scans stand in for this
                enqueue(s, &s.near_jobs, s.job[k - 1])
        was_before = s.position[s.job[k]]
    retime(s, first, stop)
    s.changed_first = min(s.changed_first, first)
    s.changed_last = max(s.changed_last, stop - 1)
    s.confirmed = False


cdef bint descend_shop(Schedule* s, int64_t work_limit) noexcept nogil:
    """Give each queued job a move that gains. False if the work limit came first."""
    cdef Finder* finder = &s.finder
    cdef bint is_near
    cdef job_t job
    while s.far_jobs.size + s.near_jobs.size > 0:
        if s.work[0] >= work_limit:
            return False
        begin_search(finder, tolerance(s))
        is_near = s.near_jobs.size > 0
        job = dequeue(s, &s.near_jobs if is_near else &s.far_jobs)
        find_around(finder, s.position[job], NEAR_REACH if is_near else s.reach)
        if not finder.has_found:
            continue
        cross_bridge(s, finder.best)
        settle(s, finder.best.a, finder.best.d)
        if s.cost == 0 or (s.known_cost >= 0 and fabs(s.cost - s.known_cost) <= tolerance(s)):
            while s.far_jobs.size + s.near_jobs.size > 0:
                dequeue(s, &s.near_jobs if s.near_jobs.size else &s.far_jobs)
    return True
