"""Sets of jobs as the bits of a word."""

from libc.stdint cimport uint64_t

cdef extern from "bits.h":
    int lowest_bit(uint64_t bits) noexcept nogil
