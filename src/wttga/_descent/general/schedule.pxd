from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._base.random cimport Random
from wttga._descent.descent cimport Schedule
from wttga._descent.general.sequences cimport BlockExchange, GeneralSchedule
from wttga._model.jobs cimport Jobs, copy_sequence
from wttga._model.timing cimport job_t


cdef Schedule* make_general_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void make_move(GeneralSchedule* s, BlockExchange move, Random* repairs) noexcept nogil


cdef inline void write_exchanged(job_t* out, BlockExchange move) noexcept nogil:
    """Write the jobs that a move within a sequence spans, in their new order."""
    cdef const job_t* jobs = move.one.sequence.job
    cdef int a = move.one.first, b = move.one.stop, c = move.other.first, d = move.other.stop
    copy_sequence(out, jobs + c, d - c)
    copy_sequence(out + d - c, jobs + b, c - b)
    copy_sequence(out + d - b, jobs + a, b - a)
