"""Find a shop's best moves. Every move is a bridge: three stretches put in reverse order."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._base.jobs cimport Jobs, job_t


cdef extern from "shop/columns.h" nogil:
    ctypedef struct ShopColumns:  # the header describes them
        int size
        int has_releases
        double* end
        double* begin
        double* idle
        double* release
        double* due
        double* w
        double* cost
        double* late_weight
        double* weight
        double* weighted_due
        double* slope
        double rounding

cdef struct Bridge:  # the stretches between these cuts; the middle one may be empty
    int a
    int b
    int c
    int d

cdef struct Finder:
    const Jobs* jobs
    int64_t* work
    const job_t* job      # by position
    const int* position   # by job
    int* family           # by position
    ShopColumns columns
    int first             # the cuts that the search under way may use
    int last

    Bridge best
    double change  # in cost, of `best`
    bint has_found

    # By cut, for one scan; scans.h describes them.
    double* into
    double* out_of
    double* hole_into
    double* hole_out_of
    double* latest_before
    double* latest_after
    double* bounds
    int* found
    double* pushed_weight  # stand in for the columns `weight` and `weighted_due`
    double* pushed_due


cdef void make_finder(Finder* f, const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void find_around(Finder* f, int position, int reach) noexcept nogil
cdef void find_swap(Finder* f, int position) noexcept nogil
cdef void find_place(Finder* f, int first, int stop) noexcept nogil


cdef inline void begin_search(Finder* f, double least_gain) noexcept nogil:
    """After this, the `find` functions keep the best move that they see, if any gains more."""
    f.change, f.has_found = -least_gain, False
