"""These are the types of timing.pyx."""

ctypedef int32_t job_t  # A job is named by its position in the input.

cdef struct Segment:  # This is a linear piece of a function of time. It lasts until the next one.
    double time
    double cost
    double slope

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

    const Calendar* calendar  # It is NULL if the machine has no break.
    const int* resumable      # It is NULL if every job may pause.

    const double* w
    const double* d

    bint has_other_costs  # The fields below count only with this. Each pointer may be NULL.
    const double* late_penalty
    double setup_weight
    const double* machine_cost  # This is a column of a table with so many `machines` to a row.
    int machines
    const double* deadline
    double closing    # The machine's last break begins then and never ends, or this is infinite.
    double miss_cost  # A job that ends after its deadline or the closing costs this much more.
    double miss_rate  # It also costs this much for each unit of time.

    const double* earliness  # It is NULL if no machine waits, and the fields below are then unset.
    double tick      # Planned times differ by this at least. It is 1 if all times are whole.
    double last_end  # No job gains by ending later than this.
    bint rounds      # Sums of times may round.
    bint has_jumps   # Some cost is not convex in time.
    # Frozen jobs cost so much more if the machine must be free so long after its start.
    const Segment* prefix
    int prefix_size

cdef struct Moment:
    double time
    double worked  # This is the same moment in the machine's working time.

cdef struct Times:
    double setup
    double begin
    double end

cdef struct Clock:  # This is the state of a machine as its sequence unfolds.
    double end
    double cost
    job_t last  # It is -1 before the first job.
    int done
