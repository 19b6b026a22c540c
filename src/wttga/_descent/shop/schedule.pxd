"""A shop's sequence, laid out for the descent. It is always whole, and keeps precedence."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._base.jobs cimport Jobs, job_t
from wttga._base.repair cimport Repair
from wttga._descent.descent cimport Schedule
from wttga._descent.shop.scans cimport Bridge, Finder


cdef struct ShopSchedule:
    Schedule base
    Finder finder  # has the columns by position
    Repair repair
    job_t* spare
    int reach      # how far from a job its moves may end


cdef Schedule* make_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void cross_bridge(ShopSchedule* s, Bridge move) noexcept nogil
cdef void settle(ShopSchedule* s, int first, int stop) noexcept nogil
