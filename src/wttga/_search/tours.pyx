"""The edge assembly crossover's links (EAX: Nagata and Kobayashi, 1997), in about O(n) a child.

A solution is a link from each job to the next. Node n + k stands for the start of machine k and for
the end of the machine before it, so the links of a solution form one loop.
"""


cdef inline void make_tours(Tours* t, const Jobs* jobs, Arena* arena) noexcept nogil:
    cdef int nodes = jobs.n + jobs.m
    t.jobs, t.own = jobs, <job_t*>take(arena, 6 * nodes, sizeof(job_t))
    t.sequence = take_solutions(jobs, 1, arena)
    if t.own != NULL:
        t.before, t.other, t.links = t.own + nodes, t.own + 2 * nodes, t.own + 3 * nodes
        t.position, t.machine = <int*>t.own + 4 * nodes, <int*>t.own + 5 * nodes


cdef inline void link_solution(
    const Jobs* jobs, const job_t* solution, job_t* links
) noexcept nogil:
    cdef int n = jobs.n, head, k
    for k in range(jobs.m):
        links[n + k] = n + (k + 1) % jobs.m
    for k in range(n - 1, -1, -1):
        head = n + machine_in(jobs, solution, solution[k])
        links[solution[k]], links[head] = links[head], solution[k]


cdef inline void link_parents(Tours* t, const job_t* one, const job_t* two) noexcept nogil:
    cdef int k
    link_solution(t.jobs, one, t.own)
    link_solution(t.jobs, two, t.other)
    for k in range(t.jobs.n + t.jobs.m):
        t.before[t.own[k]] = k
    for k in range(t.jobs.n):
        t.position[one[k]] = k


cdef inline double link_time(const View* view, int n, job_t before, job_t after) noexcept nogil:
    return setup_time(view, before if before < n else -1, after) if after < n else 0


cdef inline void mark_joined(Tours* t, job_t job, int machine) noexcept nogil:
    while job < t.jobs.n and t.machine[job] < 0:
        t.machine[job] = machine
        job = t.links[job]


cdef inline int join_loop(Tours* t, const job_t* one, int first) noexcept nogil:
    """Splice in the loop whose earliest job is at `first`, and return the work done.

    It goes where that adds least setup, but near its old place, for the sake of due dates.
    """
    cdef const View* view
    cdef job_t* links = t.links
    cdef job_t job = one[first], inner = job, outer = t.jobs.n, node
    cdef int n = t.jobs.n, m = t.jobs.m, last = first, size = 0, k, _
    cdef double least = INFINITY, added
    while size == 0 or job != one[first]:
        last, size, job = max(last, t.position[job]), size + 1, links[job]
    cdef int work = 2 * (last - first)
    for k in range(max(first - 2 * m, -m), min(last + 3 * m, n)):
        node = one[k] if k >= 0 else n - 1 - k
        if t.machine[node] < 0:
            continue
        view = &t.jobs.machines[t.machine[node]].grid
        for _ in range(size):
            added = link_time(view, n, node, links[job]) + link_time(view, n, job, links[node])
            added -= link_time(view, n, node, links[node]) + link_time(view, n, job, links[job])
            if added < least:
                inner, outer, least = job, node, added
            job = links[job]
        work += 3 * size
    mark_joined(t, job, t.machine[outer])
    links[inner], links[outer] = links[outer], links[inner]
    return work


cdef inline int unlink(Tours* t, const job_t* one) noexcept nogil:
    """Join the child's loops, write it to `sequence`, and return the work done."""
    cdef int n = t.jobs.n, work = 3 * n, count = 0, k
    cdef job_t job
    memset(t.machine, -1, n * sizeof(int))
    for k in range(t.jobs.m):
        t.machine[n + k] = k
        mark_joined(t, t.links[n + k], k)
    for k in range(n):
        if t.machine[one[k]] < 0:
            work += join_loop(t, one, k)
    for k in range(t.jobs.m):
        job = t.links[n + k]
        while job < n:
            set_machine(t.jobs, t.sequence, job, k)
            t.sequence[count], count, job = job, count + 1, t.links[job]
    return work
