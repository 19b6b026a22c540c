"""These are the types of setups.pyx."""

cdef struct SetupRange:  # This covers the setups into one job or family, below some limit.
    double least
    double most
