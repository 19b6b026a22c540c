"""The interface of a local search, and the part of a schedule that the plain and general ones
share.

Each one's own schedule begins with a `Schedule`, so a pointer to one is a pointer to the other.
"""


cdef inline Schedule* take_schedule(
    size_t size, const LocalSearch* local_search, const Jobs* jobs, int64_t* work, Arena* arena
) noexcept nogil:
    """Return zeroed room for a schedule, with the common part set up, or NULL."""
    cdef Schedule* s = <Schedule*>take(arena, 1, size)
    if s != NULL:
        s.local_search, s.jobs, s.work, s.interest = local_search, jobs, work, 1
        s.job = <job_t*>take(arena, jobs.n, sizeof(job_t))
        s.position = <int*>take(arena, jobs.n, sizeof(int))
        s.state = <uint8_t*>take(arena, jobs.n, sizeof(uint8_t))
        s.near_jobs = Queue(<job_t*>take(arena, jobs.n, sizeof(job_t)), 0, 0, NEAR)
        s.far_jobs = Queue(<job_t*>take(arena, jobs.n, sizeof(job_t)), 0, 0, FAR)
    return s


cdef inline void forget_changes(Schedule* s) noexcept nogil:
    s.changed_first = s.size
    s.changed_last = -1


cdef inline void enqueue(Schedule* s, Queue* queue, job_t job) noexcept nogil:
    if s.state[job] & queue.flag:
        return
    s.state[job] |= queue.flag
    cdef int slot = queue.head + queue.size
    queue.jobs[slot if slot < s.size else slot - s.size] = job
    queue.size += 1


cdef inline job_t dequeue(Schedule* s, Queue* queue) noexcept nogil:
    cdef job_t job = queue.jobs[queue.head]
    queue.head = queue.head + 1 if queue.head + 1 < s.size else 0
    queue.size -= 1
    s.state[job] &= ~queue.flag
    return job


cdef inline double tolerance(const Schedule* s) noexcept nogil:
    """Return what a move must gain to be sure: its terms add up to no more than twice the cost."""
    if s.jobs.exact and (s.peak_cost < EXACT_LIMIT / 4 or not has(s.jobs, DEADLINES)):
        return 0
    return s.peak_cost * (s.size + 8) * 4 * DBL_EPSILON + s.jobs.timing_error + 1e-300


cdef inline bint is_back(const Schedule* s) noexcept nogil:
    """Return whether the search is back at the minimum that a perturbation had left."""
    return s.known_cost >= 0 and fabs(s.cost - s.known_cost) <= tolerance(s)


cdef inline void reset_queues(Schedule* s, int size) noexcept nogil:
    """Empty the queues, for `size` jobs that have just been placed."""
    cdef int k
    s.size = size
    s.near_jobs.head = s.near_jobs.size = s.far_jobs.head = s.far_jobs.size = 0
    s.known_cost = -1
    s.confirmed = False
    for k in range(size):
        s.state[s.job[k]] = 0


cdef inline void queue_all(Schedule* s) noexcept nogil:
    cdef int k
    for k in range(s.size - 1, -1, -1):
        enqueue(s, &s.far_jobs, s.job[k])
    s.confirmed = True


cdef inline void empty_queues(Schedule* s) noexcept nogil:
    while s.near_jobs.size + s.far_jobs.size > 0:
        dequeue(s, &s.near_jobs if s.near_jobs.size else &s.far_jobs)


cdef inline bint descend_fully(Schedule* s, int64_t work_limit) noexcept nogil:
    """Descend until a pass over all jobs finds no move. False if the work limit came first."""
    while s.local_search.descend(s, work_limit):
        if s.confirmed:
            return True
        s.local_search.recount(s)
        queue_all(s)
    return False


cdef inline void keep_range(Schedule* s, job_t* sequence) noexcept nogil:
    """`keep` where the jobs form one sequence, which so is always up to date."""
    cdef int first = s.changed_first, count = s.changed_last + 1 - first
    if count > 0:
        copy_sequence(sequence + s.first + first, s.job + first, count)
        forget_changes(s)


cdef inline void store_window(Schedule* s, job_t* sequence, bint with_trial) noexcept nogil:
    """This is `store` where the jobs form one sequence."""
    if with_trial:
        copy_sequence(sequence + s.first, s.job, s.size)
