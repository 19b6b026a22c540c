"""A shop's sequence, laid out for the descent. It keeps precedence.

Only a search by batches has windows. After a window comes the next job of the sequence, which
stands for all that follow: it is always late, and its weight is their price.
"""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._descent.descent cimport Schedule
from wttga._descent.general.within cimport Bridge, Finder
from wttga._descent.general.windows cimport Tail
from wttga._model.jobs cimport Jobs
from wttga._model.repair cimport Repair
from wttga._model.timing cimport View, job_t


cdef struct ShopSchedule:
    Schedule base
    Finder finder  # has the columns by position
    Repair repair
    job_t* spare
    int reach      # how far from a job its moves may end

    # Only in a search by batches.
    int batch_reach  # else 0; moves other than of a job or its batch end so near
    View shop        # the problem's, but a first setup is that after the window before
    Tail tail
    double leeway    # a time; a window's kicks may at first lose what so much would cost


cdef Schedule* make_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void work_by_batches(ShopSchedule* s, Arena* arena) noexcept nogil
cdef void cross_bridge(ShopSchedule* s, Bridge move) noexcept nogil
cdef void settle(ShopSchedule* s, int first, int stop) noexcept nogil
