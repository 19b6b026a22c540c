"""The data of suffixes.pyx."""

cdef enum:
    MAX_BACKWARD_JOBS = 256
    WORDS = MAX_BACKWARD_JOBS // 64

cdef struct JobSet:
    uint64_t[WORDS] words

cdef struct BackwardStep:  # of an ending: its first job, and where the step of the rest is kept
    uint32_t rest
    job_t job      # -1 in the empty ending

cdef struct Suffix:
    JobSet waiting  # the jobs that are not in it
    double begin
    double cost
    double bound    # on the cost of any schedule that ends so
    BackwardStep step

cdef struct Level:
    Block suffixes
    int size
    Block slots  # a hash table of places in `suffixes`, from 1
    uint32_t slot_mask
