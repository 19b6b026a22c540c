"""These are the types of random.pyx."""

cdef struct Random:
    uint64_t state
