"""The data of forest.pyx."""

cdef enum:
    MAX_CLOSED_JOBS = 1024  # up to here, all the jobs that a job waits for are listed
    PAIRS_PER_JOB = 8       # of its predecessors, so many are looked at

cdef struct Pair:
    job_t before
    job_t after

cdef struct Member:  # times are those of the relaxed problem, whose jobs take their least time
    double earliest  # of its end
    double latest
    double known_end
    job_t parent     # or -1
    bint goes_first  # before its parent; true for a root
    int first        # the cells of time in which it can end
    int last
    int lag          # so many cells, at least, lie between its end and its parent's
    double offset    # of the end that stands for a cell, as a share of its width
    size_t row       # where its cells begin in the tables, less `first`

cdef struct Forest:
    int n
    double horizon
    Member* members
    job_t* leaves_first
    uint64_t* remote  # by job, as bits: all that its predecessors wait for
    int words         # for each job; 0 if there are too many
    Pair* others  # the tightest pairs that it lacks
    int other_count
