"""These are the types of exchanges.pyx."""

cdef struct MoveSampler:
    Chains* chains
    Random random
    JobsByFamily by_family
    job_t* by_due_date
    int* due_rank  # This has each job's place in the order of due dates.
    double disorder  # This is charged where a job follows one of its family that is due later.
