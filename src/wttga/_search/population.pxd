"""The data of population.pyx."""

cdef struct Population:
    job_t* genes    # a row for each member
    double* cost
    Keyed* ranking  # members from best to worst, as of the last `rank`
    int n
    int width       # of a row
    int size        # members so far
    int capacity
