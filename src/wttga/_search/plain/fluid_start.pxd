"""These are the types of fluid_start.pyx."""

cdef enum:
    PERIODS = 64

cdef struct Waiting:  # This job has no position yet.
    double ratio      # This is w / p.
    double due
    double midpoint   # The job's midpoint lies here when it just meets its due date.
    double due_multiplier  # This is the multiplier at its due date.
    job_t job         # It is -1 once the job is placed.

cdef struct FluidStart:
    Run* run
    double earliest   # No job is due before this. The periods run from here to `horizon`.
    double horizon    # The unfixed jobs end then.
    double[PERIODS + 1] multiplier
    double noise      # Each job's w/p varies by up to this share.
    int rounds        # So many sequences are complete.

    # These describe the sequence under way, which is filled from the back.
    Waiting* waiting  # These are in order of due dates.
    int waiting_count
    double end
