"""Which instruction set the scans use. It is fixed at import."""

cdef bint uses_avx2() noexcept nogil
