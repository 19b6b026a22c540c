"""The merge of independent blocks, in a shop."""

from libc.stdint cimport uint8_t

from wttga._model.jobs cimport Jobs, copy_sequence
from wttga._model.timing cimport Clock, View, append_job, job_t, start_clock
from wttga._search.kind cimport pair_off


cdef inline void merge_blocks(
    const Jobs* jobs, job_t* into, const job_t* other, uint8_t* unpaired
) noexcept nogil:
    """A block ends where both have had the same jobs, leave the machine set up alike, and one
    is no worse in either cost or time. Precedence holds, as the sets are the same.
    """
    cdef const View* shop = &jobs.machines[0].grid
    cdef Clock own = start_clock(shop), rival = own
    cdef int first = 0, open_jobs = 0, k
    for k in range(jobs.n):
        append_job(shop, &own, into[k])
        append_job(shop, &rival, other[k])
        open_jobs += pair_off(unpaired, into[k], other[k])
        if k == jobs.n - 1:
            own.end = rival.end
        elif open_jobs or (shop.has_setups and shop.family[own.last] != shop.family[rival.last]):
            continue
        if own.cost <= rival.cost and own.end <= rival.end:
            first, rival = k + 1, own
        elif rival.cost <= own.cost and rival.end <= own.end:
            copy_sequence(into + first, other + first, k + 1 - first)
            first, own = k + 1, rival
