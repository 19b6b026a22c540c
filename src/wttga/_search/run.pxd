"""What every method keeps: its limits, the best sequence so far and the history."""

cdef enum:
    HISTORY_ROOM = 64

# The core's `evaluate`. It is handed in, as the core builds on this folder.
ctypedef double (*Evaluation)(const Jobs* jobs, const job_t* sequence) noexcept nogil

cdef struct Record:  # one row of Result.history
    int64_t generation
    double best
    double mean
    double worst
    char extinction

cdef struct Run:
    const Jobs* jobs
    Evaluation evaluate
    Arena arena
    Random random
    Starts starts
    Repair repair

    job_t* best
    double best_cost  # always the evaluation of `best`; infinite before the first offer
    double bound      # no sequence costs less
    double target     # stop at this cost or below
    double gap_factor    # or at so many times the sum of the bound
    double slack      # and this; 1 and 0 unless the caller accepts a gap

    # Sequences from the caller or from another island, which the method has yet to take in.
    const job_t* arrivals
    int arrival_count

    int64_t generation  # the last complete one; -1 before the first, which is 0
    int64_t work        # roughly in positions scanned; never depends on the clock
    bint converged      # the method's own rule has ended the run

    # Where the current slice pauses. A pause changes nothing about what follows.
    int64_t work_limit
    int64_t generation_limit

    Record[HISTORY_ROOM] history  # the owner empties it between slices
    int recorded
