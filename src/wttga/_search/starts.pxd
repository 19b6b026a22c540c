"""These are the types of starts.pyx."""

cdef struct Starts:
    const Jobs* jobs
    job_t* by_due_date  # This is the EDD order. After a run's survey, both orders keep precedence.
    job_t* by_ratio     # This is the WSPT order, by p / w.
    # The jobs after this many in `by_due_date` are on time there whatever comes before,
    # so some optimal sequence ends with them and the search leaves them alone.
    int unfixed
    Keyed* scratch
