"""The data of exchanges.pyx."""

cdef struct MoveSampler:
    Chains* chains
    Random random
    JobsByFamily by_family
    job_t* by_due_date
    int* due_rank  # by job
    double disorder  # what it counts that a job follows one of its family that is due later
