"""These are the types of repair.pyx."""

cdef struct Repair:
    const Jobs* jobs
    int* turn     # This has each job's place in the pass, from 1. It is 0 outside a call.
    int* waiting  # This counts the jobs that block each job.
    Keyed* freed  # This heap has the jobs that were held back and may now go.
