"""What `capi`, the only other compiled module, takes from this one."""

from libc.stdint cimport int64_t, uint64_t


cdef int c_evaluate(
    int64_t n, const double* p, const double* w, const double* d, double start,
    const int64_t* sequence, double* cost,
) noexcept nogil

cdef int c_improve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t* sequence, double* cost,
) noexcept nogil

cdef int c_solve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t max_generations, uint64_t seed, int64_t* sequence, double* cost,
) noexcept nogil
