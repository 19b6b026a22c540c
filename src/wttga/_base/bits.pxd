"""Sets of jobs as the bits of a word."""

cdef extern from "bits.h":
    int lowest_bit(uint64_t bits) noexcept nogil
    int highest_bit(uint64_t bits) noexcept nogil
