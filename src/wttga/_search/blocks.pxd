"""The merge of independent blocks."""

from libc.stdint cimport uint8_t

from wttga._base.jobs cimport Jobs, copy_sequence, cost_at, end_after, job_t
from wttga._base.shop cimport Shop


cdef inline int pair_off(uint8_t* unpaired, job_t one, job_t other) noexcept nogil:
    """Note a job of each sequence, and return the change in how many only one of them has had."""
    unpaired[one] ^= 1
    cdef int change = 2 * unpaired[one] - 1
    unpaired[other] ^= 1
    return change + 2 * unpaired[other] - 1


cdef inline void merge_blocks(
    const Jobs* jobs, job_t* into, const job_t* other, uint8_t* unpaired
) noexcept nogil:
    """Take each block of `other` that is cheaper than the same block of `into`, in O(n).

    Where both hold the same set of jobs before a position, the order on one side of it
    changes no cost on the other. `unpaired` has a zero for each job, before and after.
    """
    cdef double own_end = 0, other_end = 0, own_cost = 0, other_cost = 0
    cdef int first = 0, open_jobs = 0, k
    if jobs.shop.is_active:
        merge_shop_blocks(jobs, into, other, unpaired)
        return
    for k in range(jobs.n):
        own_end += jobs.p[into[k]]
        other_end += jobs.p[other[k]]
        own_cost += cost_at(jobs, into[k], own_end)
        other_cost += cost_at(jobs, other[k], other_end)
        open_jobs += pair_off(unpaired, into[k], other[k])
        if open_jobs == 0:
            if other_cost < own_cost:
                copy_sequence(into + first, other + first, k + 1 - first)
            first = k + 1
            own_cost = other_cost = 0


cdef struct Track:  # a shop's sequence, followed from the start of a block
    job_t last
    double end
    double cost


cdef inline void follow(const Jobs* jobs, Track* track, job_t job) noexcept nogil:
    track.end = end_after(jobs, track.last, track.end, job)
    track.cost += cost_at(jobs, job, track.end)
    track.last = job


cdef inline void merge_shop_blocks(
    const Jobs* jobs, job_t* into, const job_t* other, uint8_t* unpaired
) noexcept nogil:
    """Likewise in a shop. A block ends only where both also leave the machine set up alike,
    and one is no worse in either cost or time. Precedence holds, as the sets are the same.
    """
    cdef const Shop* shop = &jobs.shop
    cdef Track own = Track(-1, 0, 0), rival = own
    cdef int first = 0, open_jobs = 0, k
    for k in range(jobs.n):
        follow(jobs, &own, into[k])
        follow(jobs, &rival, other[k])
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
