"""A start for large problems, from the price of machine time. See fluid_start.pyx."""

cdef enum:
    PERIODS = 64

cdef struct Waiting:  # a job that has no position yet
    double ratio      # w / p
    double due
    double midpoint   # of the job when it just meets its due date
    double due_price  # the price at its due date
    job_t job         # -1 once placed

cdef struct FluidStart:
    Run* run
    double earliest   # no job is due before; the stretches run from here to `horizon`
    double horizon    # the end of the contested jobs
    double[PERIODS + 1] price
    double noise      # on each job's w/p, as a share of it
    int rounds        # how many sequences are complete

    # The sequence under way, which is filled from the back.
    Waiting* waiting  # by due date
    int waiting_count
    double end
