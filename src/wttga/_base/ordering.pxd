"""The data of ordering.pyx."""

cdef struct Keyed:
    double key
    int item
