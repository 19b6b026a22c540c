"""These are the types of forest.pyx."""

cdef enum:
    MAX_CLOSED_JOBS = 1024  # Up to here, all the jobs that a job waits for are listed.
    PAIRS_PER_JOB = 8       # So many of a job's predecessors are considered.

cdef struct Pair:
    job_t before
    job_t after

# A member's times are those of the relaxed problem, whose jobs take their least time.
cdef struct Member:
    double earliest  # Its end lies between this and `latest`.
    double latest
    double known_end
    job_t parent     # A root has -1.
    bint goes_first  # It goes before its parent. This is true for a root.
    int first        # It can end in the cells from this one to `last`.
    int last
    int lag          # So many cells, at least, lie between its end and its parent's.
    double offset    # The end that stands for a cell lies at this share of its width.
    size_t row       # Its cells begin here in the tables, less `first`.

cdef struct Forest:
    int n
    double horizon
    Member* members
    job_t* leaves_first
    uint64_t* remote  # This has for each job, as bits, all that its predecessors wait for.
    int words         # Each job has so many words, or 0 if there are too many jobs.
    Pair* others  # These are the tightest pairs that the forest lacks.
    int other_count
