"""The descent where there are setups, releases or precedence."""

from wttga._base.arena cimport take, take_padded
from wttga._descent.descent cimport (
    Descent, dequeue, empty_queues, enqueue, forget_changes, is_back, keep_range, reset_queues,
    store_window, take_schedule, tolerance,
)
from wttga._descent.general.within cimport (
    COLUMN_COUNT, ShopColumns, barrier_count, begin_search, fill_slopes, find_around, find_far,
    make_finder, place_columns, write_bridged,
)
from wttga._descent.general.windows cimport price_tail
from wttga._model.features cimport FORBIDDEN_ARCS, SETUPS
from wttga._model.jobs cimport copy_sequence, has
from wttga._model.repair cimport make_repair
from wttga._model.timing cimport setup_time

cdef enum:
    NEAR_REACH = 10
    SHORT = 45  # jobs; up to here, a near scan and a far one would be much the same
    LONG = 400  # jobs; in a longer stretch, near moves are left to the windows

cdef Descent DESCENT = Descent(load, load_variant, descend, recount, keep_range, undo, store_window)


cdef Schedule* make_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil:
    cdef Schedule* base = take_schedule(sizeof(ShopSchedule), &DESCENT, jobs, work, arena)
    cdef ShopSchedule* s = <ShopSchedule*>base
    cdef double* room = take_padded(arena, COLUMN_COUNT * (jobs.n + 16))
    if not arena.failed:
        place_columns(&s.finder.columns, room, jobs.n + 16)
        s.finder.family = <int*>take(arena, jobs.n + 1, sizeof(int))
        make_finder(&s.finder, jobs, work, arena)
        make_repair(&s.repair, jobs, arena)
        s.spare = <job_t*>take(arena, jobs.n, sizeof(job_t))
        s.reach = jobs.n
        s.finder.job, s.finder.position = base.job, base.position
    return base


cdef void work_by_batches(ShopSchedule* s, Arena* arena) noexcept nogil:
    """Not with precedence or barriers."""
    cdef int n = s.base.jobs.n
    s.batch_reach = 16 if n > LONG else min(max(n // 10, 10), 20)
    s.shop, s.finder.shop = s.base.jobs.machines[0].grid, &s.shop
    s.shop.first = <double*>take(arena, n, sizeof(double))
    s.tail.price = <double*>take(arena, n, sizeof(double))


cdef void retime(ShopSchedule* s, int first, int stop) noexcept nogil:
    """Bring the columns up to date after a change between two cuts."""
    cdef const Jobs* jobs = s.base.jobs
    cdef const View* shop = s.finder.shop
    cdef ShopColumns c = s.finder.columns
    cdef double end = c.end[first], idle = c.idle[first - 1], cost = c.cost[first]
    cdef double late_weight = c.late_weight[first], weight = c.weight[first]
    cdef double weighted_due = c.weighted_due[first], w, due
    cdef job_t job, before = s.base.job[first - 1] if first > 0 else -1
    cdef int k
    for k in range(first, stop):
        s.base.position[s.base.job[k]] = k
        s.finder.family[k] = shop.family[s.base.job[k]]
    for k in range(first, c.size):
        job = s.base.job[k]
        if shop.has_setups:
            end += setup_time(shop, before, job)
        c.begin[k] = end
        if c.has_releases:
            c.release[k] = shop.release[job] - end
            c.idle[k] = idle = max(idle, c.release[k])
        end += jobs.p[job]
        w, due = jobs.w[job], jobs.d[job] - end
        if k == s.base.size:
            w, due = s.tail.price[s.base.first + k], c.end[0] - end
            if c.has_releases:  # the price has taken that in
                c.release[k] = -end
                c.idle[k] = idle = c.idle[k - 1]
        cost += w * (max(idle, due) - due)
        late_weight += w * (idle > due)
        weight += w
        weighted_due += w * due
        c.w[k], c.due[k] = w, due
        c.end[k + 1], c.cost[k + 1], c.late_weight[k + 1] = end, cost, late_weight
        c.weight[k + 1], c.weighted_due[k + 1] = weight, weighted_due
        before = job
    fill_slopes(&c, first)
    s.base.cost = s.base.peak_cost = cost
    if has(jobs, FORBIDDEN_ARCS):
        s.base.cost += jobs.arc_penalty * barrier_count(&c, jobs.big_m)
    s.base.work[0] += 40 + 6 * (s.base.size - first) + s.base.size


cdef void frame_window(ShopSchedule* s, const job_t* sequence, int first, int size) noexcept nogil:
    """Give a window what comes before and after it. Where time is dear, it gets more kicks."""
    cdef const Jobs* jobs = s.base.jobs
    cdef ShopColumns* c = &s.finder.columns
    cdef job_t before = sequence[first - 1] if first > 0 else -1, job
    cdef int k
    c.end[0] = c.end[s.base.size] + c.idle[s.base.size - 1] if first > 0 else 0
    s.finder.fixed = first + size < jobs.n
    s.base.first, c.size = first, size + s.finder.fixed
    for k in range(c.size):
        s.base.job[k] = job = sequence[first + k]
        (<double*>s.shop.first)[job] = setup_time(&jobs.machines[0].grid, before, job)
    s.base.interest, s.base.leeway = 1, 0
    if size == jobs.n:
        return
    if first == 0:
        price_tail(&s.tail, jobs, sequence)
        s.base.work[0] += 30 * jobs.n
    cdef double price = s.tail.price[first + size // 2]
    s.base.leeway = s.leeway * price
    if s.tail.mean > 0:
        s.base.interest = 0.1 + 0.9 * min(price / s.tail.mean, 10)


cdef void load(Schedule* base, const job_t* sequence, int first, int size) noexcept nogil:
    cdef ShopSchedule* s = <ShopSchedule*>base
    copy_sequence(base.job, sequence + first, size)
    if s.batch_reach > 0:
        frame_window(s, sequence, first, size)
    reset_queues(base, size)
    retime(s, 0, s.finder.columns.size)
    forget_changes(base)


cdef void load_variant(Schedule* base, const job_t* sequence, const job_t* model) noexcept nogil:
    cdef int k
    for k in range(base.jobs.n):
        base.job[k], base.position[model[k]] = sequence[k], k
    reset_queues(base, base.jobs.n)
    settle(<ShopSchedule*>base, 0, base.size)
    forget_changes(base)


cdef void undo(Schedule* base, const job_t* sequence) noexcept nogil:
    cdef int first = base.changed_first, stop = base.changed_last + 1
    if first < stop:
        copy_sequence(base.job + first, sequence + base.first + first, stop - first)
        retime(<ShopSchedule*>base, first, stop)
    forget_changes(base)


cdef void recount(Schedule* base) noexcept nogil:
    """The sums are made afresh with each move, and never drift."""


cdef void cross_bridge(ShopSchedule* s, Bridge move) noexcept nogil:
    """Rearrange the jobs alone; `settle` must follow."""
    write_bridged(s.spare, s.base.job, move)
    copy_sequence(s.base.job + move.a, s.spare, move.d - move.a)


cdef void settle(ShopSchedule* s, int first, int stop) noexcept nogil:
    """After jobs were rearranged between two cuts, queue those that have a new neighbour."""
    cdef int k, was_before = first - 1
    for k in range(first, min(stop + 1, s.base.size)):
        if s.base.position[s.base.job[k]] != was_before + 1:
            enqueue(&s.base, &s.base.far_jobs, s.base.job[k])
            if k > 0 and not has(s.base.jobs, SETUPS):  # else the partners' scans do for this
                enqueue(&s.base, &s.base.near_jobs, s.base.job[k - 1])
        was_before = s.base.position[s.base.job[k]]
    retime(s, first, stop)
    s.base.changed_first = min(s.base.changed_first, first)
    s.base.changed_last = max(s.base.changed_last, stop - 1)
    s.base.confirmed = False


cdef bint descend(Schedule* base, int64_t work_limit) noexcept nogil:
    cdef ShopSchedule* s = <ShopSchedule*>base
    cdef Finder* finder = &s.finder
    cdef bint is_near
    cdef job_t job
    while base.far_jobs.size + base.near_jobs.size > 0:
        if base.work[0] >= work_limit:
            return False
        begin_search(finder, tolerance(base))
        is_near = base.near_jobs.size > 0
        job = dequeue(base, &base.near_jobs if is_near else &base.far_jobs)
        if s.batch_reach == 0 or base.jobs.n <= SHORT:
            find_around(finder, base.position[job], NEAR_REACH if is_near else s.reach)
        else:
            if base.size <= LONG:
                find_around(finder, base.position[job], s.batch_reach)
            if not finder.has_found:
                find_far(finder, base.position[job], s.reach)
        if not finder.has_found:
            continue
        cross_bridge(s, finder.best)
        settle(s, finder.best.a, finder.best.d)
        if base.cost == 0 or is_back(base):
            empty_queues(base)
    return True
