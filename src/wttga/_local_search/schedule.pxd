"""These are the types of schedule.pyx."""

cdef enum:  # These bits make up a job's state.
    LATE = 1
    NEAR = 2
    FAR = 4

cdef struct Queue:  # This ring holds the jobs that are worth another scan, each at most once.
    job_t* jobs
    int head
    int size
    int flag  # This bit is set in a job's state while it is in this queue.

cdef struct LocalSearch

cdef struct Schedule:  # This is a sequence, or a window of one.
    const LocalSearch* local_search
    const Jobs* jobs
    int64_t* work      # This is the owner's count, which work.pyx describes.
    int first          # The window begins at this position of its sequence.
    int size
    double cost        # This is the cost on the grid. With fractions, it may drift until `recount`.
    double peak_cost   # The highest cost since `recount` sets the size of rounding errors.
    # The local search need not confirm a minimum of this cost again. It is -1 if there is none.
    double known_cost
    double interest    # This scales the window's count of perturbations.
    double threshold      # The window adds this to the sweep's acceptance threshold.

    double busy        # The machines work and are set up for so long. It is 0 in a plain schedule.
    double busy_price  # The acceptance of a perturbation adds this cost for each unit of that.

    job_t* job         # This has the job at each position.
    int changed_first  # Moves have touched this range since the last `keep` or `undo`.
    int changed_last
    int* position      # This has each job's position.
    uint8_t* state     # This says for each job whether it is late, and in which queues it is.

    # Cheap scans of nearby positions come first, and often make the full ones needless.
    Queue near_jobs
    Queue far_jobs
    bint confirmed  # No move was made since every job was queued.

cdef struct LocalSearch:
    # Lay out `size` jobs of a sequence, with empty queues. A window follows the one before it.
    void (*load)(Schedule* s, const job_t* sequence, int first, int size) noexcept nogil
    # Lay out all jobs, and queue those that differ from a local minimum. It may be NULL.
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
