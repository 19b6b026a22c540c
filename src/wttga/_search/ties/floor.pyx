"""A lower bound on one machine's setup time, by Held and Karp's (1962) DP over few families.

It takes O(2^f · f²) for f families, and ignores the due dates.
"""

cdef enum:
    FEW = 8


cdef inline double least_setup_time(const Jobs* jobs) noexcept nogil:
    """Return the shortest walk through all families, or 0 if it is not sought."""
    cdef const View* view = &jobs.machines[0].grid
    cdef double[FEW + 1][FEW] step  # The last row is from the start.
    # This goes by the families that a walk has seen, and the last of them.
    cdef double[1 << FEW][FEW] way
    cdef job_t[FEW + 1] example
    cdef int count = jobs.families, seen, rest, last, other, via, job
    cdef double least = INFINITY
    if count > FEW or jobs.m > 1:
        return 0
    for other in range(count + 1):
        example[other] = -1
        for last in range(count):
            step[other][last] = INFINITY
    for job in range(jobs.n):
        example[jobs.family[job]] = job
    for job in range(jobs.n):
        for other in range(count + 1):
            last = jobs.family[job]
            step[other][last] = min(
                step[other][last], setup_time(view, example[other], job)
            )
    for via in range(count):
        for other in range(count + 1):
            for last in range(count):
                step[other][last] = min(step[other][last], step[other][via] + step[via][last])
    for seen in range(1, 1 << count):
        for last in range(count):
            rest = seen ^ 1 << last if seen >> last & 1 else 0
            way[seen][last] = step[count][last] if seen == 1 << last else INFINITY
            while rest:
                other, rest = lowest_bit(rest), rest & (rest - 1)
                way[seen][last] = min(
                    way[seen][last], way[seen ^ 1 << last][other] + step[other][last]
                )
    for last in range(count):
        least = min(least, way[(1 << count) - 1][last])
    return least if least < INFINITY else 0
