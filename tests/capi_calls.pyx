# cython: freethreading_compatible=True
"""Calls the C interface for test_capi.py. The assignments pin its signatures."""

from libc.stdint cimport int64_t, uint64_t

from wttga cimport capi

ctypedef const double* column

cdef int (*evaluate)(
    int64_t, column, column, column, double, const int64_t*, double*
) noexcept nogil
cdef int (*improve)(int64_t, column, column, column, double, int64_t*, double*) noexcept nogil
cdef int (*solve)(
    int64_t, column, column, column, double, int64_t, uint64_t, int64_t*, double*
) noexcept nogil
evaluate, improve, solve = capi.evaluate, capi.improve, capi.solve

CODES = [
    capi.WTTGA_OK, capi.WTTGA_BAD_ARGUMENT, capi.WTTGA_BAD_JOB, capi.WTTGA_BAD_SEQUENCE,
    capi.WTTGA_NO_MEMORY,
]


def call(name, int64_t n, double[:, ::1] jobs, int64_t[::1] order, generations=9, null=False):
    cdef double cost = -1
    cdef column p = NULL if null else &jobs[0, 0], w = &jobs[1, 0], d = &jobs[2, 0]
    if name == "solve":
        status = solve(n, p, w, d, 2, generations, 7, &order[0], &cost)
    elif name == "improve":
        status = improve(n, p, w, d, 2, &order[0], &cost)
    else:
        status = evaluate(n, p, w, d, 2, &order[0], &cost)
    return status, cost
