"""A sequence, or a window of one, laid out by position for the descent."""

from libc.float cimport DBL_EPSILON
from libc.stdint cimport int64_t, uint8_t

from wttga._base.arena cimport Arena
from wttga._base.jobs cimport Jobs, job_t
from wttga._base.repair cimport Repair
from wttga._descent.shop.scans cimport Finder


cdef enum:  # a job's state
    LATE = 1
    NEAR = 2
    FAR = 4

cdef struct Move:
    int to         # the other position; -1 when there is no move
    bint is_swap   # else the job is taken out and inserted at `to`
    double change  # in cost

cdef struct Queue:  # a ring of jobs that are worth another look, each at most once
    job_t* jobs
    int head
    int size
    int flag  # set in a job's state while it is in this queue

cdef struct Schedule:
    const Jobs* jobs
    int64_t* work  # the owner's count of work done, roughly in positions scanned
    int size
    double cost        # search cost; with fractions it drifts until `recount`
    double peak_cost   # the highest since `recount`, which sets the size of rounding errors
    double known_cost  # of a minimum that the descent need not confirm again; else -1

    # By position. The doubles are padded at both ends, as the scans read four at a time.
    job_t* job
    double* p
    double* w
    double* d
    double* end          # completion times; before the first stands the start
    double* late_weight  # running sum of the weights of late jobs; before the first, 0
    int changed_first    # the range that moves have touched since `forget_changes`
    int changed_last

    # By job.
    int* position
    uint8_t* state  # flags: late, and in which queues

    # Cheap looks at nearby positions come first, and often make the full ones needless.
    Queue near_jobs
    Queue far_jobs
    bint is_hasty   # scans leave out far swaps that hardly ever pay
    bint confirmed  # no move was made since every job was queued

    # A shop's descent has these in place of the doubles by position.
    Finder finder
    Repair repair
    job_t* spare
    int reach  # how far from a job its moves may end


cdef void make_queues(Schedule* s, const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void make_schedule(Schedule* s, const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void load(Schedule* s, const job_t* sequence, int size, double start) noexcept nogil
cdef void load_to_scan(Schedule* s, const job_t* sequence) noexcept nogil
cdef void restore(Schedule* s, const job_t* sequence) noexcept nogil
cdef void recount(Schedule* s) noexcept nogil
cdef void queue_all(Schedule* s) noexcept nogil
cdef Move best_move(Schedule* s, int position, int reach, bint insertions) noexcept nogil
cdef void force_move(Schedule* s, int position, int to, bint is_swap) noexcept nogil
cdef bint descend(Schedule* s, int64_t work_limit) noexcept nogil


cdef inline double start_at(const Schedule* s, int position) noexcept nogil:
    return s.end[position - 1]


cdef inline int position_at(const Schedule* s, double time) noexcept nogil:
    cdef int first = 0, count = s.size, half
    while count > 1:
        half = count // 2
        first += half * (s.end[first + half - 1] < time)
        count -= half
    return first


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


cdef inline void reset_queues(Schedule* s, int size) noexcept nogil:
    """For `size` jobs that have just been placed."""
    cdef int k
    s.size = size
    s.near_jobs.head = s.near_jobs.size = s.far_jobs.head = s.far_jobs.size = 0
    s.known_cost = -1
    s.confirmed = False
    for k in range(size):
        s.state[s.job[k]] = 0
