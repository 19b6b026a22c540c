"""Read a sequence by its cuts, and describe moves between them."""


cdef inline double time_at(const Sequence* q, int cut) noexcept nogil:
    """Return when the job before the cut ends."""
    return q.c.end[cut] + q.c.idle[cut - 1]


cdef inline double clock_time_at(const Sequence* q, int cut) noexcept nogil:
    """Unlike working times, these can be compared between machines."""
    return time_at(q, cut) if q.finish == NULL else q.finish[cut]


cdef inline double begin_at(const Sequence* q, int position) noexcept nogil:
    return q.c.begin[position] + q.c.idle[position]


cdef inline double setup_at_cut(const Sequence* q, int cut) noexcept nogil:
    return q.c.begin[cut] - q.c.end[cut]


cdef inline job_t job_after_cut(const Sequence* q, int cut) noexcept nogil:
    return q.job[cut] if cut < q.c.size else -1


cdef inline job_t job_before_cut(const Sequence* q, int cut) noexcept nogil:
    return q.job[cut - 1] if cut > 0 else -1


cdef inline Clock clock_at(const Sequence* q, int cut) noexcept nogil:
    """The clock's cost counts from the cut."""
    return Clock(time_at(q, cut), 0, job_before_cut(q, cut), cut)


cdef inline int cut_at(const Sequence* q, double clock_time) noexcept nogil:
    return cut_between(q, in_working_time(q.view, clock_time), 0, q.c.size)


cdef inline int cut_between(const Sequence* q, double time, int first, int last) noexcept nogil:
    """Return the last of these cuts that is no later than the time, or else the first."""
    cdef int count = last + 1 - first, half
    while count > 1:
        half = count // 2
        first += half * (time_at(q, first + half) <= time)
        count -= half
    return first


cdef inline int movable_count(const GeneralSchedule* s, const Sequence* q) noexcept nogil:
    return q.c.size - (s.window.stand_in >= 0)


cdef inline Sequence* sequence_with(const GeneralSchedule* s, job_t job) noexcept nogil:
    return &s.sequences[s.sequence_of[job]]


cdef inline int batch_start(const Sequence* q, int position) noexcept nogil:
    while position > 0 and q.family[position - 1] == q.family[position]:
        position -= 1
    return position


cdef inline int batch_end(const Sequence* q, int position, int limit) noexcept nogil:
    cdef int stop = position + 1
    while stop < limit and q.family[stop] == q.family[position]:
        stop += 1
    return stop


cdef inline bint costs_nothing_from(const Sequence* q, int cut) noexcept nogil:
    return q.cost == q.c.cost[cut]


cdef inline bint splits_batch(const Sequence* q, int cut, int family) noexcept nogil:
    """Return whether the cut lies within a batch of another family."""
    return q.view.has_setups and 0 < cut < q.c.size and q.family[cut - 1] == q.family[cut] != family


cdef inline BlockExchange within(Sequence* q, int a, int b, int c, int d) noexcept nogil:
    """Return the exchange of the jobs from cut a to b with those from c to d. Both have some."""
    return BlockExchange(JobBlock(q, a, b), JobBlock(q, c, d))


cdef inline int reach_alone(const GeneralSchedule* s) noexcept nogil:
    """Return the reach of a move when one sequence is loaded."""
    return s.reach if s.base.size == s.base.jobs.n else min(s.base.size, LONGEST_REACH)


cdef inline bint waits_at(const Sequence* q, int position) noexcept nogil:
    return q.c.idle[position] > q.c.idle[position - 1]


cdef inline BlockExchange move_of(WithinKind kind, JobBlock block, int k) noexcept nogil:
    cdef Sequence* q = block.sequence
    if kind == BLOCK_FORWARD:
        return within(q, block.first, block.stop, block.stop, k)
    if kind == BLOCK_BACKWARD:
        return within(q, k, block.first, block.first, block.stop)
    if kind == BLOCK_TURNED:
        return within(q, block.first, k, k, block.stop)
    if kind == SWAP_FORWARD:
        return within(q, block.first, block.stop, k, k + 1)
    return within(q, k, k + 1, block.first, block.stop)


cdef inline bint may_go(
    const GeneralSchedule* s, JobBlock block, const Sequence* target
) noexcept nogil:
    cdef int k
    for k in range(block.first, block.stop if s.base.jobs.group != NULL else 0):
        if not may_run(s.base.jobs, target.number, block.sequence.job[k]):
            return False
    return True


cdef inline int pass_all(const GeneralSchedule* s, int first, int stop) noexcept nogil:
    """Stand in for a filter that is not valid for the problem."""
    cdef int k
    for k in range(first, stop):
        s.scratch.found[k - first], s.scratch.bounds[k] = k, -INFINITY
    return max(stop - first, 0)
