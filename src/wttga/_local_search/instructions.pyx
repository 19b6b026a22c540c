"""The choice of the scans' instruction set, which is fixed at import."""

cdef extern from "lanes.h" nogil:
    bint avx2_is_usable()

cdef bint is_chosen = avx2_is_usable() and os.environ.get("WTTGA_BASELINE", "0") in ("", "0")


cdef bint uses_avx2() noexcept nogil:
    return is_chosen
