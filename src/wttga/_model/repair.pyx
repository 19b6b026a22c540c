"""Kahn's (1962) topological sort in O(n log n + arcs), which keeps as much of an order as it can.
"""


cdef inline void make_repair(Repair* r, const Jobs* jobs, Arena* arena) noexcept nogil:
    r.jobs = jobs
    if has(jobs, PRECEDENCE):
        r.turn = <int*>take(arena, jobs.n, sizeof(int))
        r.waiting = <int*>take(arena, jobs.n, sizeof(int))
        r.freed = <Keyed*>take(arena, jobs.n, sizeof(Keyed))


cdef inline int repair(Repair* r, job_t* part, int size, bint pulls) noexcept nogil:
    """Sort a part of a sequence topologically, and return the work done.

    A job is held back until its predecessors have gone; with `pulls`, they come forward to it.
    A part that is in order stays as it is.
    """
    if not has(r.jobs, PRECEDENCE):
        return 0
    cdef Arcs blocked = r.jobs.predecessors if pulls else r.jobs.successors
    cdef int step = -1 if pulls else 1, read, written = 0, freed_count = 0, work = 8 * size, arc
    cdef job_t* head = part + (size - 1 if pulls and size else 0)
    cdef job_t job, other
    for read in range(size):
        r.turn[head[read * step]] = read + 1
    for read in range(size):
        job = part[read]
        work += 4 * (blocked.first[job + 1] - blocked.first[job])
        for arc in range(blocked.first[job], blocked.first[job + 1]):
            r.waiting[blocked.job[arc]] += r.turn[blocked.job[arc]] > 0
    for read in range(size):
        job = head[read * step]
        if r.waiting[job] > 0:
            continue
        while True:
            head[written * step] = job
            written += 1
            r.turn[job] = 0
            for arc in range(blocked.first[job], blocked.first[job + 1]):
                other = blocked.job[arc]
                if r.turn[other] > 0:
                    r.waiting[other] -= 1
                    if r.waiting[other] == 0 and r.turn[other] <= read:
                        push(r.freed, &freed_count, r.turn[other], other)
            if freed_count == 0:
                break
            job = pop_least(r.freed, &freed_count)
    return work
