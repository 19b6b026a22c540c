"""One face for the two descents: that of a plain problem, and that of a shop."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._base.jobs cimport Jobs, job_t
from wttga._base.random cimport Random
from wttga._descent.plain.kicks cimport kick
from wttga._descent.plain.schedule cimport (
    Schedule, descend, load, make_schedule, queue_all, recount, restore,
)
from wttga._descent.shop.kicks cimport kick_shop
from wttga._descent.shop.schedule cimport (
    descend_shop, load_shop, make_shop_schedule, recount_shop, restore_shop,
)


cdef struct Descent:  # schedule.pyx describes each
    void (*make)(Schedule*, const Jobs*, int64_t*, Arena*) noexcept nogil
    void (*load)(Schedule*, const job_t*, int, double) noexcept nogil
    void (*restore)(Schedule*, const job_t*) noexcept nogil
    void (*recount)(Schedule*) noexcept nogil
    bint (*descend)(Schedule*, int64_t) noexcept nogil
    void (*kick)(Schedule*, Random*) noexcept nogil


cdef inline Descent descent_for(const Jobs* jobs) noexcept nogil:
    if jobs.shop.is_active:
        return Descent(
            make_shop_schedule, load_shop, restore_shop, recount_shop, descend_shop, kick_shop
        )
    return Descent(make_schedule, load, restore, recount, descend, kick)


cdef inline bint descend_fully(Schedule* s, int64_t work_limit) noexcept nogil:
    """Descend until a pass over all jobs finds no move. False if the work limit came first."""
    cdef Descent descent = descent_for(s.jobs)
    while descent.descend(s, work_limit):
        if s.confirmed:
            return True
        descent.recount(s)
        queue_all(s)
    return False
