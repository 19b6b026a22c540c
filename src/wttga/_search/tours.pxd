"""These are the types of tours.pyx."""

cdef struct Tours:
    const Jobs* jobs
    job_t* own       # These are the links of the parent that the child will resemble.
    job_t* before    # These are the same links, backward.
    job_t* other     # These are the other parent's.
    job_t* links     # These are the child's, which may form several loops.
    int* position    # This has each job's position in the first parent.
    int* machine     # This has each node's machine in the child, or -1 until its loop is joined.
    job_t* sequence  # This is room for a child on trial.
