"""Each machine's line of jobs, laid out by position as a shop's sequence is."""

from wttga._base.arena cimport Arena
from wttga._base.ordering cimport Keyed
from wttga._base.random cimport Random
from wttga._descent.descent cimport Schedule
from wttga._descent.general.within cimport Finder, ShopColumns
from wttga._model.jobs cimport Machine
from wttga._model.timing cimport job_t


cdef struct Line:
    ShopColumns c  # at the cut after the last job too, where nothing is left to shift
    double* p
    double* d
    double* release
    job_t* job
    int* family
    const Machine* machine
    int number
    int capacity
    double cost    # with the penalty for barriers
    int kept_until  # the jobs before this position are as at the last `keep`; -1 if all are

cdef struct MachinesSchedule:
    Schedule base  # `position` is within the job's line
    Line* lines
    int count
    int* line_of   # by job
    # The plan at the last `keep`: each job's successor, then each line's first job, or -1.
    job_t* kept_next
    int* changed   # the lines that differ from it
    int changed_count

    # All lines share one store, and are spread over it anew when one outgrows its part.
    double* store
    job_t* job_store
    int store_size
    int slack
    job_t* spare   # room for 3n jobs

    Finder finder  # for moves within a line; its columns by cut serve the others too
    double* away_p  # by position, for one scan: a line's times on another machine
    double* away_setup
    bint is_plain  # no setups and no releases
    int reach       # of a move within a line, in positions
    int far_reach   # and of one to another line, from the job's own time there
    int most_hosts  # that one look tries
    bint tries_pairs  # with no setups: exchanges of two jobs for one or two
    int turn        # the line that a look tried last
    Keyed* keyed

    # In a search where machines are alike, a descent that a kick began ends with new splits.
    void* split     # or NULL; see split.pxd
    int splits_left
    Random* random


cdef void make_lines(MachinesSchedule* s, Arena* arena) noexcept nogil
cdef void fill_lines(MachinesSchedule* s, const job_t* plan) noexcept nogil
cdef void splice(
    MachinesSchedule* s, Line* line, int first, int stop, const job_t* jobs, int count, bint queues
) noexcept nogil
cdef void add_up(MachinesSchedule* s) noexcept nogil


cdef inline double time_at(const Line* line, int cut) noexcept nogil:
    """When the job before the cut ends."""
    return line.c.end[cut] + line.c.idle[cut - 1]


cdef inline int cut_at(const Line* line, double time) noexcept nogil:
    """The last cut that is no later, or else the first."""
    cdef int first = 0, count = line.c.size + 1, half
    while count > 1:
        half = count // 2
        first += half * (time_at(line, first + half) <= time)
        count -= half
    return first


cdef inline int batch_end(const Line* line, int position) noexcept nogil:
    cdef int stop = position + 1
    while stop < line.c.size and line.family[stop] == line.family[position]:
        stop += 1
    return stop


cdef inline int batch_start(const Line* line, int position) noexcept nogil:
    while position > 0 and line.family[position - 1] == line.family[position]:
        position -= 1
    return position
