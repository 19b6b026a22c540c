"""The data of repair.pyx."""

cdef struct Repair:
    const Jobs* jobs
    int* turn     # for each job, its place in the pass, from 1; 0 outside a call
    int* waiting  # and how many jobs block it
    Keyed* freed  # a heap of jobs that were held back and may now go
