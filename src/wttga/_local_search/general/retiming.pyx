"""Time a sequence anew after a move, and fill in its running sums, in O(n)."""


cdef inline void retime_sequence(GeneralSchedule* s, Sequence* q, int first) noexcept nogil:
    """Time the jobs from a cut on, and restate their times as the columns have them."""
    cdef int k
    if s.is_convex:
        retime_for_vectors(s, q, first)
    elif s.timer != NULL:
        retime_with_waits(s, q)
    else:
        retime_for_walks(s, q, first)
    q.family[q.c.size], q.cost = 0, q.c.cost[q.c.size]
    for k in range(q.c.size if has(s.base.jobs, FORBIDDEN_ARCS) else 0):
        q.cost += s.base.jobs.arc_penalty * (2 * setup_at_cut(q, k) > s.base.jobs.big_m)


cdef void retime_for_walks(GeneralSchedule* s, Sequence* q, int first) noexcept nogil:
    cdef View view = q.view[0]
    cdef Columns c = q.c
    cdef Moment end = Moment(q.finish[first], time_at(q, first))
    cdef double busy = c.end[first], cost = c.cost[first], fixed = q.fixed[first], setup, own
    cdef job_t before = job_before_cut(q, first), job
    cdef int waiting = c.size, k
    for k in range(first, c.size):
        job = q.job[k]
        setup, before = setup_time(&view, before, job), job
        end, own = end_of_job(&view, job, end, setup, q.p[k]), fixed_cost(&view, job, setup)
        cost, fixed = cost + (cost_of_end(&view, job, end.time) + own), fixed + own
        c.begin[k] = busy + setup
        busy += setup + q.p[k]
        c.idle[k], c.due[k], c.end[k + 1] = end.worked - busy, q.d[k] - busy, busy
        c.cost[k + 1], q.fixed[k + 1], q.finish[k + 1] = cost, fixed, end.time
    c.begin[c.size], c.idle[c.size] = busy, end.worked - busy
    for k in range(c.size - 1, -1, -1):
        q.next_wait[k] = waiting
        waiting = k if c.idle[k] > c.idle[k - 1] else waiting
    q.tabled = min(q.tabled, first)
    s.base.work[0] += 30 + 4 * (c.size - first) + c.size // 2


cdef void retime_for_vectors(GeneralSchedule* s, Sequence* q, int first) noexcept nogil:
    cdef View view = q.view[0]
    cdef Columns c = q.c
    cdef const double* p = q.p
    cdef const double* d = q.d
    cdef const double* release = q.release
    cdef double end = time_at(q, first), busy = c.end[first], cost = c.cost[first]
    cdef double late_weight = c.late_weight[first], weight = c.weight[first]
    cdef double weighted_due = c.weighted_due[first], w, due
    cdef bint has_delays = not s.has_no_delays
    cdef job_t before = job_before_cut(q, first), job
    cdef Times times
    cdef int k
    for k in range(first, c.size):
        job = q.job[k]
        times = time_without_breaks(&view, job, end, setup_time(&view, before, job), p[k])
        cost += weighted_tardiness(&view, job, times.end)
        before, end = job, times.end
        if c.may_idle:
            c.begin[k] = busy = busy + times.setup
            c.release[k] = release[k] - busy
            busy += p[k]
            c.idle[k] = end - busy
        else:
            c.begin[k], busy = times.begin, end
        w, due = c.w[k], d[k] - busy
        late_weight += w * (end > d[k])
        c.due[k], c.end[k + 1], c.cost[k + 1], c.late_weight[k + 1] = due, busy, cost, late_weight
        if has_delays:  # The plain scans do not read these.
            weight += w
            weighted_due += w * due
            c.weight[k + 1], c.weighted_due[k + 1] = weight, weighted_due
    c.begin[c.size], c.idle[c.size], c.release[c.size], c.slope[c.size] = busy, end - busy, 0, 0
    fill_slopes(&c, first)
    if s.count == 1:
        s.base.work[0] += 40 + 6 * (c.size - first) + c.size
    else:
        s.base.work[0] += 30 + (5 if has_delays else 3) * (c.size - first) + c.size // 2


cdef inline void fill_slopes(const Columns* c, int first) noexcept nogil:
    """A job that waits for its release passes no shift on, so the update can stop there."""
    cdef double late_weight = c.late_weight[c.size]
    cdef int k
    if not c.may_idle:
        for k in range(c.size):
            c.slope[k] = late_weight - c.late_weight[k]
        return
    for k in range(c.size - 1, -1, -1):
        c.slope[k] = late_weight - c.late_weight[k]
        if c.idle[k] > c.idle[k - 1]:
            late_weight = c.late_weight[k]
            if k < first:
                break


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
