"""The precedence graph as adjacency lists, with Kahn's test for cycles, in O(n + arcs)."""


cdef inline bint link_arcs(Jobs* jobs, int n, const double* pairs, int count) noexcept nogil:
    """Take `count` pairs (before, after). Return False for a bad job, or for a cycle."""
    cdef Arena* arena = &jobs.arena
    cdef int k, arc, ready_count = 0, done = 0
    for k in range(2 * count):
        if not 0 <= pairs[k] < n:
            return False
    jobs.features |= PRECEDENCE if count > 0 else 0
    jobs.successors = group_arcs(n, pairs, count, 0, arena)
    jobs.predecessors = group_arcs(n, pairs, count, 1, arena)
    cdef int* waiting = <int*>take(arena, 2 * n, sizeof(int))
    if arena.failed:
        return False
    cdef int* ready = waiting + n
    for k in range(n):
        waiting[k] = jobs.predecessors.first[k + 1] - jobs.predecessors.first[k]
        ready[ready_count] = k
        ready_count += waiting[k] == 0
    while done < ready_count:
        k = ready[done]
        done += 1
        for arc in range(jobs.successors.first[k], jobs.successors.first[k + 1]):
            waiting[jobs.successors.job[arc]] -= 1
            if waiting[jobs.successors.job[arc]] == 0:
                ready[ready_count] = jobs.successors.job[arc]
                ready_count += 1
    return done == n


cdef inline Arcs group_arcs(
    int n, const double* pairs, int count, int side, Arena* arena
) noexcept nogil:
    cdef Arcs arcs
    cdef int k, owner
    arcs.first = <int*>take(arena, n + 2, sizeof(int))
    arcs.job = <int32_t*>take(arena, count, sizeof(int32_t))
    if arena.failed:
        return arcs
    for k in range(count):
        arcs.first[<int>pairs[2 * k + side] + 2] += 1
    for k in range(n):
        arcs.first[k + 2] += arcs.first[k + 1]
    for k in range(count):
        owner = <int>pairs[2 * k + side]
        arcs.job[arcs.first[owner + 1]] = <int32_t>pairs[2 * k + 1 - side]
        arcs.first[owner + 1] += 1
    return arcs
