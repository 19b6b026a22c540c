# cython: freethreading_compatible=True
"""What would each job's absence save? Many solves, all without the GIL.

Build it with ``cythonize -i what_if.pyx``, where wttga is installed.
"""

from libc.stdint cimport int64_t

from wttga cimport capi

import numpy as np


def savings(const double[::1] p, const double[::1] w, const double[::1] d):
    cdef int64_t n = len(p), job
    if n == 0 or len(w) != n or len(d) != n:
        raise ValueError("p, w and d must have the same length, of at least 1")
    cdef double[::1] times = np.array(p), weights = np.array(w), saved = np.empty(n)
    cdef int64_t[::1] order = np.empty(n, np.int64)
    cdef double full_cost = 0, cost = 0
    cdef int status
    with nogil:
        status = capi.solve(n, &p[0], &w[0], &d[0], 0, 30, 0, &order[0], &full_cost)
        for job in range(n):
            times[job] = weights[job] = 0
            # A descent from the last order is much cheaper than a new search.
            status = status or capi.improve(n, &times[0], &weights[0], &d[0], 0, &order[0], &cost)
            saved[job] = full_cost - cost
            times[job], weights[job] = p[job], w[job]
    if status != capi.WTTGA_OK:
        raise ValueError(f"wttga gave error code {status}")
    return np.asarray(saved)
