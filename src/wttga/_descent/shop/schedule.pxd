"""The descent where there are setups, releases or precedence. It works on whole sequences."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._base.jobs cimport Jobs, job_t
from wttga._descent.shop.scans cimport Bridge
from wttga._descent.plain.schedule cimport Schedule


cdef void make_shop_schedule(
    Schedule* s, const Jobs* jobs, int64_t* work, Arena* arena
) noexcept nogil
cdef void load_shop(Schedule* s, const job_t* sequence, int size, double start) noexcept nogil
cdef void load_variant(Schedule* s, const job_t* sequence, const job_t* model) noexcept nogil
cdef void restore_shop(Schedule* s, const job_t* sequence) noexcept nogil
cdef void recount_shop(Schedule* s) noexcept nogil
cdef bint descend_shop(Schedule* s, int64_t work_limit) noexcept nogil
cdef void cross_bridge(Schedule* s, Bridge move) noexcept nogil
cdef void settle(Schedule* s, int first, int stop) noexcept nogil
