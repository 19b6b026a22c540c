"""Fix the jobs of a plain problem whose place is sure, in O(n log n).

A job that takes no time goes first. A job that is on time after all others goes last (Elmaghraby,
1968). The unfixed jobs are numbered so that the dominance rules break most ties.
"""


cdef inline int count_unfixed(
    const Jobs* jobs, const job_t* by_due_date, int count
) noexcept nogil:
    """Return how many remain once those that can go last are left out. No other job takes time."""
    cdef double end = jobs.horizon
    while count > 0 and jobs.d[by_due_date[count - 1]] >= end:
        count -= 1
        end -= jobs.p[by_due_date[count]]
    return count


cdef inline bint goes_before(const Jobs* jobs, job_t one, job_t other) noexcept nogil:
    if (jobs.p[one] == 0) != (jobs.p[other] == 0):
        return jobs.p[one] == 0
    if jobs.d[one] != jobs.d[other]:
        return jobs.d[one] < jobs.d[other]
    if jobs.p[one] != jobs.p[other]:
        return jobs.p[one] < jobs.p[other]
    return jobs.real.w[one] > jobs.real.w[other]


cdef inline void merge_sort_jobs(
    const Jobs* jobs, job_t* order, int count, job_t* room
) noexcept nogil:
    cdef int half = count // 2, left = 0, right = half
    if count < 2:
        return
    merge_sort_jobs(jobs, order, half, room)
    merge_sort_jobs(jobs, order + half, count - half, room)
    copy_sequence(room, order, half)
    while left < half:
        if right < count and goes_before(jobs, order[right], room[left]):
            order[left + right - half], right = order[right], right + 1
        else:
            order[left + right - half], left = room[left], left + 1


cdef inline int sort_for_proof(
    const Jobs* jobs, job_t* order, int count, job_t* room
) noexcept nogil:
    """Sort stably, with the jobs that take no time in front. Return how many those are."""
    cdef int first = 0
    merge_sort_jobs(jobs, order, count, room)
    while first < count and jobs.p[order[first]] == 0:
        first += 1
    return first
