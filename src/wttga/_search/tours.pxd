"""A sequence as links from each job to the next, which the edge crossover cuts and joins.

Job n stands for the machine's start and end, so the links of a sequence form one loop.
"""

from libc.math cimport INFINITY
from libc.string cimport memset

from wttga._base.arena cimport Arena, take
from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport job_t, setup_time


cdef struct Tours:
    const Jobs* jobs
    job_t* own       # the links of the parent that the child will resemble
    job_t* other     # and of the other parent
    job_t* links     # the child's, which may form several loops
    int* position    # in the first parent
    int* is_joined   # to the loop through job n
    job_t* sequence  # room for a child on trial


cdef inline void make_tours(Tours* t, const Jobs* jobs, Arena* arena) noexcept nogil:
    t.jobs = jobs
    t.own = <job_t*>take(arena, jobs.n + 1, sizeof(job_t))
    t.other = <job_t*>take(arena, jobs.n + 1, sizeof(job_t))
    t.links = <job_t*>take(arena, jobs.n + 1, sizeof(job_t))
    t.position = <int*>take(arena, jobs.n + 1, sizeof(int))
    t.is_joined = <int*>take(arena, jobs.n + 1, sizeof(int))
    t.sequence = <job_t*>take(arena, jobs.n, sizeof(job_t))


cdef inline job_t job_before(const job_t* sequence, int position, int n) noexcept nogil:
    return sequence[position - 1] if position > 0 else n


cdef inline void link_parents(Tours* t, const job_t* one, const job_t* two) noexcept nogil:
    cdef int n = t.jobs.n, k
    for k in range(n):
        t.own[job_before(one, k, n)], t.other[job_before(two, k, n)] = one[k], two[k]
        t.position[one[k]] = k
    t.own[one[n - 1]] = t.other[two[n - 1]] = t.position[n] = n


cdef inline double link_time(const Jobs* jobs, job_t before, job_t after) noexcept nogil:
    if after == jobs.n:
        return 0
    return setup_time(&jobs.machines[0].grid, before if before < jobs.n else -1, after)


cdef inline void mark_joined(Tours* t, job_t job) noexcept nogil:
    while not t.is_joined[job]:
        t.is_joined[job] = True
        job = t.links[job]


cdef inline int join_loop(Tours* t, const job_t* one, int first) noexcept nogil:
    """Splice in the loop whose earliest job is at `first`, and return the work done.

    It goes where that adds least setup, but near its old place, for the sake of due dates.
    """
    cdef const Jobs* jobs = t.jobs
    cdef job_t* links = t.links
    cdef job_t job = one[first], inner = job, outer = jobs.n, host
    cdef int last = first, size = 0, k, _
    cdef double least = INFINITY, added
    while size == 0 or job != one[first]:
        last, size, job = max(last, t.position[job]), size + 1, links[job]
    cdef int work = 2 * (last - first)
    for k in range(max(first - 1, 0), min(last + 3, jobs.n) + 1):
        host = job_before(one, k, jobs.n)
        for _ in range(size if t.is_joined[host] else 0):
            added = link_time(jobs, host, links[job]) + link_time(jobs, job, links[host])
            added -= link_time(jobs, host, links[host]) + link_time(jobs, job, links[job])
            if added < least:
                inner, outer, least = job, host, added
            job = links[job]
            work += 3
    mark_joined(t, job)
    links[inner], links[outer] = links[outer], links[inner]
    return work


cdef inline int unlink(Tours* t, const job_t* one) noexcept nogil:
    """Join the child's loops, write it to `sequence`, and return the work done."""
    cdef int n = t.jobs.n, work = 3 * n, k
    memset(t.is_joined, 0, (n + 1) * sizeof(int))
    mark_joined(t, n)
    for k in range(n):
        if not t.is_joined[one[k]]:
            work += join_loop(t, one, k)
    for k in range(n):
        t.sequence[k] = t.links[job_before(t.sequence, k, n)]
    return work
