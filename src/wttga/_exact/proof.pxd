"""These are the types of proof.pyx."""

cdef enum Outcome:
    UNDER_WAY
    PROVED  # This holds on the grid, and `bound` says what it means for the caller's numbers.
    STOPPED        # The caller has stopped it.
    OUT_OF_MEMORY
    TOO_LARGE      # Sums would not be exact.
    SPENT          # Its budget is spent.
    UNSUPPORTED    # The problem has a feature that this way does not know.

cdef enum:
    MAX_TICKS = 1000000000
    WAITING_SUBLIMATION = RELEASES | NON_RESUMABLE | EARLINESS  # The machine may then wait.
    # Under these features, a job's cost and whether it may run depend on its own end alone.
    SUBLIMATION_FEATURES = WAITING_SUBLIMATION | BREAKS | DEADLINES | LATE_PENALTIES

cdef struct JobCosts:  # This is one job's row of the cost table.
    double w
    double earliness
    double penalty
    double due
    int rank      # Among equal costs, the job of lower rank comes first.
    int first     # It may end from this tick to `last`.
    int last
    int unbroken  # It needs so many ticks with no break before its end.

cdef struct Proof:
    # The sublimation DP needs them exact, with positive p. A plain problem must also start at 0,
    # with positive w and no negative d.
    const Jobs* jobs
    int n
    double tick       # The times below are in this unit.
    int horizon
    int* length       # This is p in ticks.
    double* clock     # Each tick of working time ends then. A plain problem has none.
    int* in_gap       # So many ticks have then passed since the last break.
    JobCosts* costs
    bint may_wait
    Outcome outcome

    job_t* best
    double cost       # This is the cost of `best`.
    double bound      # This is never above `cost`.
    bint breaks_ties  # The labels then seek less setup time than `setups`, at no more than `cost`.
    double setups

    uint8_t* precedes  # This n by n table says that job i comes before job j in the optimum.
    double* earliest_end
    double* latest_end

    double* multiplier  # Each job has one. It is 0 from n on, where numbers stand for no job.
    double resolution   # The multipliers are multiples of this.
    double ceiling      # No multiplier is larger than this.

    # These describe the shortest path of the latest relaxation.
    int* visits        # This counts how often the path has each job.
    double* last_seen  # Each job last ends at this tick.

    # These turn that path into a schedule.
    double* known_ends  # Each job ends at this tick in `best`.
    Schedule* schedule
    Keyed* keyed
    job_t* sequence

    Arena arena         # This holds all that is O(n) or O(n²).
    double memory_left  # So many bytes are left for what grows with the horizon.
    int64_t work
    int64_t budget      # The proof ends at the first poll past this much work.
    bint has_shortcuts  # The sublimation DP tries the backward DP between its stages.
    bint is_rough       # The multipliers need not be good, as the suffixes are few under any.
    bint is_hurried     # The caller's time runs out, so the multipliers must be settled now.
    int64_t next_poll
    bint (*poll)(void* caller) noexcept nogil  # It returns true to stop, and may be NULL.
    void* caller

ctypedef void (*Part)(Proof* proof) noexcept nogil  # A part is one bound or proof.

cdef struct Block:  # This memory counts against the limit.
    void* data
    size_t size

# These are the two shortest paths to or from a place that differ in the adjacent job.
cdef struct PathLabel:
    double best
    double second
    job_t via  # This is the adjacent job on the best path.
    job_t job  # In a network, this is the node's own job.
