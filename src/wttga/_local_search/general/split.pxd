"""The data of split.pyx."""

cdef enum:
    ROWS = 128    # jobs, at the most
    STATES = 128  # times of the first machine, around the mean of both; as in split.h
    MARGIN = 64   # states on either side that cannot be reached: half of the longest job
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

cdef struct Row:  # a job, in ticks
    job_t job
    int length
    int before    # both machines' times together, once the rows above are done
    float weight
    float due
    float[2] ban  # UNREACHED for a machine on which it may not run

cdef struct Split:
    void (*fill_row)(float*, SplitWay, SplitWay, float) noexcept nogil
    float* costs  # by the count of rows that are done, and by state
    Row* rows
    int size
    Sequence* sequences[2]
    int[2] firsts  # the cuts between which the rows were taken
    int[2] stops
    double origin  # of the ticks
    double tick
    double unit    # of the weights
