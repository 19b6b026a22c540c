"""First sequences, each in O(n log n)."""

cdef struct Starts:
    const Jobs* jobs
    job_t* by_due_date  # EDD; after a run's survey, both keep precedence
    job_t* by_ratio     # WSPT: by p / w
    # The jobs after this many in `by_due_date` are on time there whatever comes before,
    # so some optimal sequence ends with them and the search leaves them alone.
    int unfixed
    Keyed* scratch
