"""These are the types of tournament.pyx."""

cdef struct Match:  # This is a node of a kinetic tournament.
    job_t winner    # It is -1 when no job is left below.
    double expires  # The winner stands until this time.

cdef struct Tournament:
    int n
    const double* p
    const double* base
    const double* latest
    const double* scale
    Match* matches  # This is a binary tree in an array, where job j is leaf `leaves + j`.
    int leaves
    int placed
    double now
