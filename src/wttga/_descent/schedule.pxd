"""A sequence, or a window of one, laid out by position for the descent."""

from libc.stdint cimport int64_t, uint8_t

from wttga._base.arena cimport Arena
from wttga._base.jobs cimport Jobs, job_t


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
    bint confirmed  # no move was made since every job was queued


cdef void make_schedule(Schedule* s, const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void load(Schedule* s, const job_t* sequence, int size, double start) noexcept nogil
cdef void restore(Schedule* s, const job_t* sequence) noexcept nogil
cdef void recount(Schedule* s) noexcept nogil
cdef void queue_all(Schedule* s) noexcept nogil
cdef Move best_move(Schedule* s, int position, int reach, bint insertions) noexcept nogil
cdef void force_move(Schedule* s, int position, int to, bint is_swap) noexcept nogil
cdef bint descend(Schedule* s, int64_t work_limit) noexcept nogil
cdef bint descend_fully(Schedule* s, int64_t work_limit) noexcept nogil


cdef inline double start_at(const Schedule* s, int position) noexcept nogil:
    return s.end[position - 1]


cdef inline void forget_changes(Schedule* s) noexcept nogil:
    s.changed_first = s.size
    s.changed_last = -1
