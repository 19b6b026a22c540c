"""The one face of every descent, and the part of a schedule that all kinds have.

A kind's own schedule begins with a `Schedule`, so that a pointer to one is a pointer to the other.
"""

from libc.float cimport DBL_EPSILON
from libc.math cimport fabs
from libc.stdint cimport int64_t, uint8_t

from wttga._base.arena cimport Arena, take
from wttga._model.jobs cimport Jobs, copy_sequence
from wttga._model.timing cimport job_t

cdef enum:  # a job's state
    LATE = 1
    NEAR = 2
    FAR = 4

cdef struct Queue:  # a ring of jobs that are worth another look, each at most once
    job_t* jobs
    int head
    int size
    int flag  # set in a job's state while it is in this queue

cdef struct Descent

cdef struct Schedule:  # a sequence, or a window of one
    const Descent* descent
    const Jobs* jobs
    int64_t* work      # the owner's count; see work.pxd
    int first          # where the window begins in its sequence
    int size
    double cost        # search cost; with fractions it may drift until `recount`
    double peak_cost   # the highest since `recount`, which sets the size of rounding errors
    double known_cost  # of a minimum that the descent need not confirm again; else -1
    double interest    # a factor on this window's kicks
    double leeway      # and what it adds to that of the sweep

    job_t* job         # by position
    int changed_first  # the range that moves have touched since the last `keep` or `undo`
    int changed_last
    int* position      # by job
    uint8_t* state     # by job: late, and in which queues

    # Cheap looks at nearby positions come first, and often make the full ones needless.
    Queue near_jobs
    Queue far_jobs
    bint confirmed  # no move was made since every job was queued

cdef struct Descent:
    # Lay out `size` jobs of a sequence, with empty queues. A window follows the one before it.
    void (*load)(Schedule* s, const job_t* sequence, int first, int size) noexcept nogil
    # Or all of them, and queue those that differ from a local minimum. NULL if no child does.
    void (*load_variant)(Schedule* s, const job_t* sequence, const job_t* model) noexcept nogil
    # Give each queued job a move that gains. False if the work limit came first.
    bint (*descend)(Schedule* s, int64_t work_limit) noexcept nogil
    # Compute the sums afresh, dropping any rounding that they have gathered.
    void (*recount)(Schedule* s) noexcept nogil
    # Accept the moves since the last of these two, or take them back. The caller restores `cost`.
    void (*keep)(Schedule* s, job_t* sequence) noexcept nogil
    void (*undo)(Schedule* s, const job_t* sequence) noexcept nogil
    # Bring the sequence that was loaded, or a copy of it, up to the last `keep`, or the last move.
    void (*store)(Schedule* s, job_t* sequence, bint with_trial) noexcept nogil


cdef inline Schedule* take_schedule(
    size_t size, const Descent* descent, const Jobs* jobs, int64_t* work, Arena* arena
) noexcept nogil:
    """Zeroed room for a kind's own schedule, with the common part set up; or NULL."""
    cdef Schedule* s = <Schedule*>take(arena, 1, size)
    if s != NULL:
        s.descent, s.jobs, s.work, s.interest = descent, jobs, work, 1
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
    """What a move must gain to be sure: its terms add up to no more than twice the cost."""
    return 0 if s.jobs.exact else s.peak_cost * (s.size + 8) * 4 * DBL_EPSILON + 1e-300


cdef inline bint is_back(const Schedule* s) noexcept nogil:
    """At the minimum that a kick had left."""
    return s.known_cost >= 0 and fabs(s.cost - s.known_cost) <= tolerance(s)


cdef inline void reset_queues(Schedule* s, int size) noexcept nogil:
    """For `size` jobs that have just been placed."""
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
    while s.descent.descend(s, work_limit):
        if s.confirmed:
            return True
        s.descent.recount(s)
        queue_all(s)
    return False


cdef inline void keep_range(Schedule* s, job_t* sequence) noexcept nogil:
    """`keep` where the jobs form one sequence, which so is always up to date."""
    cdef int first = s.changed_first, count = s.changed_last + 1 - first
    if count > 0:
        copy_sequence(sequence + s.first + first, s.job + first, count)
        forget_changes(s)


cdef inline void store_window(Schedule* s, job_t* sequence, bint with_trial) noexcept nogil:
    """And `store`."""
    if with_trial:
        copy_sequence(sequence + s.first, s.job, s.size)
