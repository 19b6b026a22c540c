"""Partition crossover (Whitley, Hains and Howe, 2009) for a plain problem, in O(n)."""


cdef inline void merge_blocks(
    Toolkit* kit, job_t* into, const job_t* other, uint8_t* unpaired
) noexcept nogil:
    """Take each block of `other` that is cheaper than the same block of `into`, in O(n).

    Where both hold the same set of jobs before a position, the order on one side of it
    changes no cost on the other.
    """
    cdef const Jobs* jobs = kit.run.jobs
    cdef double own_end = 0, other_end = 0, own_cost = 0, other_cost = 0
    cdef int first = 0, open_jobs = 0, k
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
