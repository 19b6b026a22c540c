"""The data of random.pyx."""

cdef struct Random:
    uint64_t state
