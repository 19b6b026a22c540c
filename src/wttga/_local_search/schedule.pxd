"""The data of schedule.pyx."""

cdef enum:  # a job's state
    LATE = 1
    NEAR = 2
    FAR = 4

cdef struct Queue:  # a ring of jobs that are worth another look, each at most once
    job_t* jobs
    int head
    int size
    int flag  # set in a job's state while it is in this queue

cdef struct LocalSearch

cdef struct Schedule:  # a sequence, or a window of one
    const LocalSearch* local_search
    const Jobs* jobs
    int64_t* work      # the owner's count; see work.pxd
    int first          # where the window begins in its sequence
    int size
    double cost        # search cost; with fractions it may drift until `recount`
    double peak_cost   # the highest since `recount`, which sets the size of rounding errors
    double known_cost  # of a minimum that the descent need not confirm again; else -1
    double interest    # a factor on this window's kicks
    double threshold      # and what it adds to that of the sweep

    job_t* job         # by position
    int changed_first  # the range that moves have touched since the last `keep` or `undo`
    int changed_last
    int* position      # by job
    uint8_t* state     # by job: late, and in which queues

    # Cheap looks at nearby positions come first, and often make the full ones needless.
    Queue near_jobs
    Queue far_jobs
    bint confirmed  # no move was made since every job was queued

cdef struct LocalSearch:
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
