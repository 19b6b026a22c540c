"""These are the types of interleaving.pyx."""

cdef enum:
    INTERLEAVED_FAMILIES = 8  # With so few families, each count is a byte of one word.
    INTERLEAVED_JOBS = 255
    SLOT_BITS = 13
    WIDEST = 6000       # So many states of one length are kept, which must leave slots free.

# This is the best way to end a sequence, for its counts and front job.
cdef struct InterleavingState:
    uint64_t left  # This counts how many jobs of each family come before it.
    double begin   # Its front job must begin by then.
    double need  # Those jobs need this much time, with the least setup for each of their families.
    int parent
    job_t front

cdef struct Interleaving:
    const Jobs* jobs
    job_t* order       # This has the jobs by deadline, and then the interleaved sequence.
    double* deadline
    JobsByFamily by_family
    double[INTERLEAVED_FAMILIES] entry  # This has the least setup into each family.
    double earliest  # This is the start, less what rounding may take.
    InterleavingState* strands  # The shorter suffixes come first.
    int* slots  # This hash table has the longest states. A lower index than theirs is a free slot.
    int count
    int capacity
    int next         # This state is extended next.
    int longest      # The states that are being made begin here.
    bint has_failed
