"""These are the types of run.pyx."""

cdef enum:
    HISTORY_ROOM = 64

# The core's `evaluate` is handed in, as the core builds on this folder.
ctypedef double (*Evaluation)(const Jobs* jobs, const job_t* sequence) noexcept nogil

cdef struct Record:  # This is one row of Result.history.
    int64_t generation
    double best
    double mean
    double worst
    char extinction
    char[7] unused  # Python copies the bytes, and C need not copy zeros in mere padding.

cdef struct Run:
    const Jobs* jobs
    Evaluation evaluate
    Arena arena
    Random random
    Starts starts
    Repair repair

    job_t* best
    # This is always the evaluation of `best`, and infinite before the first offer.
    double best_cost
    double bound      # No sequence costs less.
    double target     # The run stops at this cost or below.
    double gap_factor    # It also stops at so many times the sum of the bound and `slack`.
    double slack      # This is 0, and `gap_factor` is 1, unless the caller accepts a gap.

    # The method has yet to take in these solutions, from the caller or another island.
    const job_t* arrivals
    int arrival_count

    # This is the last complete generation. The first is 0, and before it this is -1.
    int64_t generation
    int64_t work        # This counts roughly the positions scanned, and never depends on the clock.
    bint converged      # The method's own rule has ended the run.

    # The current slice pauses at these limits. A pause changes nothing about what follows.
    int64_t work_limit
    int64_t generation_limit

    Record[HISTORY_ROOM] history  # The owner empties this between slices.
    int recorded
