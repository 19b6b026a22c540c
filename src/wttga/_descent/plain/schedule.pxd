"""A plain problem's sequence, or a window of one, laid out by position for the descent."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._descent.descent cimport Schedule
from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport job_t


cdef struct Move:
    int to         # the other position; -1 when there is no move
    bint is_swap   # else the job is taken out and inserted at `to`
    double change  # in cost

cdef struct PlainSchedule:
    Schedule base
    # By position, and padded at both ends, as the scans read four at a time.
    double* p
    double* w
    double* d
    double* end          # completion times; before the first stands the start
    double* late_weight  # running sum of the weights of late jobs; before the first, 0
    bint prunes_swaps    # scans leave out far swaps that hardly ever pay


cdef Schedule* make_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void load_to_scan(PlainSchedule* s, const job_t* sequence) noexcept nogil
cdef Move best_move(PlainSchedule* s, int position, int reach, bint insertions) noexcept nogil
cdef Move best_move_among(
    const double* p, const double* w, const double* d, const double* end, const double* late_weight,
    int position, int first, int stop, double to_beat, int64_t* work,
) noexcept nogil
cdef void force_move(PlainSchedule* s, int position, int to, bint is_swap) noexcept nogil


cdef inline double start_at(const PlainSchedule* s, int position) noexcept nogil:
    return s.end[position - 1]


cdef inline int position_at(const PlainSchedule* s, double time) noexcept nogil:
    cdef int first = 0, count = s.base.size, half
    while count > 1:
        half = count // 2
        first += half * (s.end[first + half - 1] < time)
        count -= half
    return first
