"""Dispatching rules whose priorities change with time, in about O(n log^2 n).

At each time t, the job of least (base + max(0, latest - t)) / scale goes next.
"""

cdef struct Match:  # a node of a kinetic tournament
    job_t winner    # -1 when no job is left below
    double expires  # the winner stands until this time

cdef struct Tournament:
    int n
    const double* p
    const double* base
    const double* latest
    const double* scale
    Match* matches  # a binary tree in an array; job j is leaf `leaves + j`
    int leaves
    int placed
    double now
