"""Dispatching rules whose priorities change with time, in about O(n log^2 n).

At each time t, the job of least (base + max(0, latest - t)) / scale goes next.
"""

from wttga._base.arena cimport Arena
from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport job_t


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


cdef void make_matches(Tournament* t, Arena* arena) noexcept nogil
cdef void make_wmdd(Tournament* t, const Jobs* jobs, Arena* arena) noexcept nogil
cdef bint play(Tournament* t, job_t* sequence, int count) noexcept nogil
