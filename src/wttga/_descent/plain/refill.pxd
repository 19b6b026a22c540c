"""A kick for a due date that many jobs share: choose anew which jobs fill the time before it."""

from libc.stdint cimport int16_t

from wttga._base.arena cimport Arena
from wttga._base.random cimport Random
from wttga._descent.plain.schedule cimport PlainSchedule
from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport job_t


cdef struct Refill:
    double chance   # that a kick is a refill; 0 where due dates do not crowd
    double close    # due dates within this count as the same
    int16_t* trail  # for each job and slot of the dynamic program, the slot before


cdef void make_refill(Refill* refill, const Jobs* jobs, Arena* arena) noexcept nogil
cdef void find_crowds(
    Refill* refill, const Jobs* jobs, const job_t* by_due_date, int size
) noexcept nogil
cdef bint try_refill(Refill* refill, PlainSchedule* s, Random* random) noexcept nogil
