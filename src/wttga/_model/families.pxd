"""The data of families.pyx."""

cdef struct Kin:
    job_t* jobs
    int* place  # by job
    int* first  # by family, and one more
