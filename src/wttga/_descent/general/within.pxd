"""Find a shop's best moves. Every move is a bridge: three stretches put in reverse order."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._model.jobs cimport Jobs, copy_sequence
from wttga._model.timing cimport View, job_t


cdef extern from "general/columns.h" nogil:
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

cdef enum:
    COLUMN_COUNT = 11

cdef struct Bridge:  # the stretches between these cuts; the middle one may be empty
    int a
    int b
    int c
    int d

cdef struct Finder:
    const Jobs* jobs
    const View* shop
    int64_t* work
    const job_t* job      # by position
    const int* position   # by job
    int* family           # by position
    ShopColumns columns
    int partners          # how many other successors a job's predecessor tries
    int fixed             # how many of the last positions no move may touch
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
cdef double stretch_cost(const ShopColumns* c, int first, int stop, double* offset) noexcept nogil
cdef double with_tail(
    const ShopColumns* c, int first, double offset, double change, double to_beat, int64_t* work
) noexcept nogil
cdef void find_around(Finder* f, int position, int reach) noexcept nogil
cdef void find_far(Finder* f, int position, int reach) noexcept nogil
cdef void find_bridge(Finder* f, Bridge move) noexcept nogil
cdef void find_swap(Finder* f, int position) noexcept nogil
cdef void find_place(Finder* f, int first, int stop) noexcept nogil


cdef inline void place_columns(ShopColumns* c, double* room, size_t stride) noexcept nogil:
    """Each column needs eight more doubles at either end, within the stride."""
    c.end, c.begin, c.idle, c.release = room, room + stride, room + 2 * stride, room + 3 * stride
    c.due, c.w, c.cost = room + 4 * stride, room + 5 * stride, room + 6 * stride
    c.late_weight, c.weight = room + 7 * stride, room + 8 * stride
    c.weighted_due, c.slope = room + 9 * stride, room + 10 * stride


cdef inline void fill_slopes(const ShopColumns* c, int first) noexcept nogil:
    """After a change from `first` on. A job that waits for its release passes no shift on."""
    cdef double late_weight = c.late_weight[c.size]
    cdef int k
    for k in range(c.size - 1, -1, -1):
        c.slope[k] = late_weight - c.late_weight[k]
        if c.has_releases and c.idle[k] > c.idle[k - 1]:
            late_weight = c.late_weight[k]
            if k < first:
                break


cdef inline int barrier_count(const ShopColumns* c, double detour) noexcept nogil:
    cdef int count = 0, k
    for k in range(c.size):
        count += 2 * (c.begin[k] - c.end[k]) > detour
    return count


cdef inline void write_bridged(job_t* out, const job_t* jobs, Bridge move) noexcept nogil:
    """The jobs from cut `a` to cut `d`, in their new order."""
    copy_sequence(out, jobs + move.c, move.d - move.c)
    copy_sequence(out + move.d - move.c, jobs + move.b, move.c - move.b)
    copy_sequence(out + move.d - move.b, jobs + move.a, move.b - move.a)


cdef inline void begin_search(Finder* f, double least_gain) noexcept nogil:
    """After this, the `find` functions keep the best move that they see, if any gains more."""
    f.change, f.has_found = -least_gain, False


cdef inline int batch_start(const int* family, int position) noexcept nogil:
    while position > 0 and family[position - 1] == family[position]:
        position -= 1
    return position


cdef inline int batch_end(const int* family, int position, int size) noexcept nogil:
    cdef int stop = position + 1
    while stop < size and family[stop] == family[position]:
        stop += 1
    return stop
