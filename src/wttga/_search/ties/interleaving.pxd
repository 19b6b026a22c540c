"""The data of interleaving.pyx."""

cdef enum:
    INTERLEAVED_FAMILIES = 8  # so that each count is a byte
    INTERLEAVED_JOBS = 255
    SLOT_BITS = 13
    WIDEST = 6000       # strands of one length, which must leave slots free

cdef struct InterleavingState:  # the best way to end a plan, for its state
    uint64_t left  # how many jobs of each family come before it
    double begin   # the latest for its front job
    double need    # those jobs' times, and the least setup for each of their families
    int parent
    job_t front

cdef struct Interleaving:
    const Jobs* jobs
    job_t* order       # by deadline, and then the woven plan
    double* deadline
    JobsByFamily by_family
    double[INTERLEAVED_FAMILIES] entry  # the least setup into each family
    double earliest  # the start, less what rounding may take
    InterleavingState* strands  # the shorter ones first
    int* slots       # a hash table of the longest; a lower index than theirs is a free slot
    int count
    int capacity
    int next         # to be extended
    int longest      # where those begin that are being made
    bint has_failed
