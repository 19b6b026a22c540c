"""These are the types of timing.pyx."""

ctypedef int32_t job_t  # A job is named by its position in the input.

cdef struct View:  # These are one machine's numbers: the caller's own, or those on the search grid.
    double start
    const double* p
    int stride             # It is 0 if `p` holds the times by job. Else `speed` divides them.
    double speed
    const double* longest  # On the grid, this caps a divided time by job. Else it is NULL.
    double step            # The grid rounds a divided time down to a multiple of this.
    const double* release  # It is NULL if no job waits for one.

    bint has_setups
    const int* family
    int families
    const double* first   # This has each job's setup if it goes first.
    const double* change  # This has its setup after another family, unless there is a table.
    const double* table   # It is NULL, or has a row for each family before.

    const double* w
    const double* d

cdef struct Times:
    double setup
    double begin
    double end

cdef struct Clock:  # This is the state of a machine as its sequence unfolds.
    double end
    double cost
    job_t last  # It is -1 before the first job.
    int done
