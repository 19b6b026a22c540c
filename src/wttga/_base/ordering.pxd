"""These are the types of ordering.pyx."""

cdef struct Keyed:
    double key
    int item
