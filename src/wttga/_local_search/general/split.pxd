"""These are the types of split.pyx."""

cdef enum:
    ROWS = 128    # A split takes so many jobs at most.
    # A state is a time of the first machine, around the mean of both. split.h has the same count.
    STATES = 128
    MARGIN = 64  # So many states on either side cannot be reached. That is half of the longest job.
    STRIDE = STATES + MARGIN

cdef extern from "general/split.h" nogil:
    ctypedef struct SplitWay:
        const float* before
        float late
        float ban

    float split_cost(SplitWay way, float weight, int state, float ticks) noexcept
    void baseline_split_row(float* costs, SplitWay first, SplitWay second, float weight) noexcept
    void avx2_split_row(float* costs, SplitWay first, SplitWay second, float weight) noexcept
    const float UNREACHED "1e30f"

cdef struct Row:  # A row is a job, in ticks.
    job_t job
    int length
    int before    # Both machines' times add up to this once the rows above are done.
    float weight
    float due
    float[2] ban  # This is UNREACHED for a machine on which it may not run.

cdef struct Split:
    void (*fill_row)(float*, SplitWay, SplitWay, float) noexcept nogil
    float* costs  # These go by the count of rows that are done, and by state.
    Row* rows
    int size
    Sequence* sequences[2]
    int[2] firsts  # The rows were taken between these cuts and `stops`.
    int[2] stops
    double origin  # The ticks count from this time.
    double tick
    double unit    # The weights are scaled by this.
