from wttga._base.arena cimport Arena
from wttga._descent.general.sequences cimport (
    BlockExchange, GeneralSchedule, JobBlock, Sequence, within,
)


cdef extern from "general/within.h" nogil:
    ctypedef enum WithinKind:
        BLOCK_FORWARD
        BLOCK_BACKWARD
        BLOCK_TURNED
        SWAP_FORWARD
        SWAP_BACKWARD

cdef enum:
    MOST_PARTNERS = 10


cdef void make_scratch(GeneralSchedule* s, Arena* arena) noexcept nogil
cdef void prepare_scans(GeneralSchedule* s, Sequence* q, int position, int reach) noexcept nogil
cdef int filter_within(
    GeneralSchedule* s, WithinKind kind, JobBlock block, int first, int stop,
    double limit,
) noexcept nogil
cdef void find_around(GeneralSchedule* s, Sequence* q, int position, int reach) noexcept nogil
cdef void find_far(GeneralSchedule* s, Sequence* q, int position, int reach) noexcept nogil
cdef void find_swap(GeneralSchedule* s, Sequence* q, int position) noexcept nogil
cdef void find_place(GeneralSchedule* s, JobBlock block) noexcept nogil


cdef inline BlockExchange move_of(WithinKind kind, JobBlock block, int k) noexcept nogil:
    cdef Sequence* q = block.sequence
    if kind == BLOCK_FORWARD:
        return within(q, block.first, block.stop, block.stop, k)
    if kind == BLOCK_BACKWARD:
        return within(q, k, block.first, block.first, block.stop)
    if kind == BLOCK_TURNED:
        return within(q, block.first, k, k, block.stop)
    if kind == SWAP_FORWARD:
        return within(q, block.first, block.stop, k, k + 1)
    return within(q, k, k + 1, block.first, block.stop)
