"""These are the types of suffixes.pyx."""

cdef enum:
    MAX_BACKWARD_JOBS = 256
    WORDS = MAX_BACKWARD_JOBS // 64

cdef struct JobSet:
    uint64_t[WORDS] words

cdef struct BackwardStep:  # This has a suffix's first job, and where the step of the rest is kept.
    uint32_t rest
    job_t job      # It is -1 in the empty suffix.

cdef struct Suffix:
    JobSet waiting  # These jobs are not in the suffix.
    double begin
    double cost
    double prize    # The waiting jobs' multipliers add up to this, if there are prefixes.
    double charges  # They pay at least this much, each at its best time of all.
    double bound    # No schedule that ends so costs less.
    BackwardStep step

cdef struct Level:
    Block suffixes
    int size
    Block slots  # This is a hash table of places in `suffixes`, from 1.
    uint32_t slot_mask
