"""The C interface, which capi.pxd describes."""

from wttga._core cimport c_evaluate, c_improve, c_solve


cdef int evaluate(
    int64_t n, const double* p, const double* w, const double* d, double start,
    const int64_t* sequence, double* cost,
) noexcept nogil:
    return c_evaluate(n, p, w, d, start, sequence, cost)


cdef int improve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t* sequence, double* cost,
) noexcept nogil:
    return c_improve(n, p, w, d, start, sequence, cost)


cdef int solve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t max_generations, uint64_t seed, int64_t* sequence, double* cost,
) noexcept nogil:
    return c_solve(n, p, w, d, start, max_generations, seed, sequence, cost)
