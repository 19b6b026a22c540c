"""These are the types of population.pyx."""

cdef struct Population:
    job_t* genes    # This has a row for each member.
    double* cost
    Keyed* ranking  # This lists the members from best to worst, as of the last `rank`.
    int n
    int width       # A row has so many genes.
    int size        # There are so many members so far.
    int capacity
