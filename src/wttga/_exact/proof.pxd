"""The data of proof.pyx."""

cdef enum Outcome:
    UNDER_LABEL
    PROVED         # on the search's numbers; `bound` says what that means for the caller's
    STOPPED        # by the caller
    OUT_OF_MEMORY
    TOO_LARGE      # sums would not be exact
    SPENT          # its budget
    UNSUPPORTED    # The problem has a feature that this way does not know.

cdef struct Proof:
    const Jobs* jobs  # for paths: exact, from time 0, with positive p and w and no negative d
    int n
    double tick       # the greatest common divisor of p: the unit of the times below
    int horizon
    int* length       # p in ticks
    Outcome outcome

    job_t* best
    double cost       # of `best`
    double bound      # never above `cost`
    bint breaks_ties  # The labels then seek less setup time than `setups`, at no more than `cost`.
    double setups

    uint8_t* precedes  # n by n: job i comes before job j in the optimum
    double* earliest_end
    double* latest_end

    double* multiplier  # for each job; 0 for n and n + 1, which stand for no job
    double resolution   # their grid
    double ceiling      # on their size

    # The shortest path of the latest relaxation.
    int* visits        # how often it has each job
    double* last_seen  # and when it last ends, in ticks

    # To turn that path into a schedule.
    Schedule* schedule
    Keyed* keyed
    job_t* sequence

    Arena arena         # for all that is O(n) or O(n^2)
    double memory_left  # bytes, for what grows with the horizon
    int64_t work
    int64_t budget      # of work; the proof ends at the first poll past it
    bint is_impatient   # another way follows, so endings that cannot end in a proof give up
    bint is_rough       # prices need not be good, as the endings are few under any
    bint is_hurried     # the caller's time runs out, so prices must be settled now
    int64_t next_poll
    bint (*poll)(void* caller) noexcept nogil  # true to stop; may be NULL
    void* caller

ctypedef void (*Part)(Proof* proof) noexcept nogil  # A part is one bound or proof.

cdef struct Block:  # memory that counts against the limit
    void* data
    size_t size

cdef struct PathLabel:  # the two shortest paths to or from a place that differ in the adjacent job
    double best
    double second
    job_t via  # the adjacent job on the best
    job_t job  # in a network, the node's own
