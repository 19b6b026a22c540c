"""These are the types of families.pyx."""

cdef struct JobsByFamily:
    job_t* jobs
    int* place  # This has each job's place in `jobs`.
    int* first  # Each family's jobs begin here, and one more entry ends the last.
