"""The data of families.pyx."""

cdef struct JobsByFamily:
    job_t* jobs
    int* place  # by job
    int* first  # by family, and one more
