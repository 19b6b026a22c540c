"""Random exchanges that are likely to save a setup, and what they would save."""


cdef inline bint share_family(const Jobs* jobs, int one, int other) noexcept nogil:
    return max(one, other) < jobs.n and jobs.family[one] == jobs.family[other]


cdef inline int batch_edge(Chains* c, int job, bint is_end) noexcept nogil:
    cdef int other
    while True:
        other = c.nodes[job].next if is_end else c.nodes[job].before
        c.work += 1
        if not share_family(c.jobs, job, other):
            return job
        job = other


cdef inline int batches_on(Chains* c, int node, int count, bint is_forward) noexcept nogil:
    """Return the last job of the batch that is so many away, or the head."""
    cdef int _
    for _ in range(count):
        if is_forward and c.nodes[node].next < c.jobs.n:
            node = batch_edge(c, c.nodes[node].next, True)
        elif not is_forward and node < c.jobs.n:
            node = c.nodes[batch_edge(c, node, False)].before
    return node


cdef inline Piece piece_around(MoveSampler* d, job_t job) noexcept nogil:
    """Draw the job, a part of its batch, all of it, or some batches."""
    cdef Chains* c = d.chains
    cdef int draw = below(&d.random, 10)
    cdef int first = job if draw < 4 else batch_edge(c, job, False)
    cdef int last = job if 2 <= draw < 6 else batch_edge(c, job, True)
    if draw == 9:
        last = batches_on(c, last, 1 + below(&d.random, 3), True)
    return piece_of(c, first, last)


cdef inline int beside_family(MoveSampler* d, Piece piece) noexcept nogil:
    """Return the node after which a piece would meet its family in order of due dates, or -1."""
    cdef bint is_forward = below(&d.random, 2)
    cdef job_t job = piece.last if is_forward else piece.first
    cdef int family = d.chains.jobs.family[job]
    cdef int step = 1 if below(&d.random, 3) else 1 + below(&d.random, 8)
    cdef int place = d.by_family.place[job] + (step if is_forward else -step)
    if not d.by_family.first[family] <= place < d.by_family.first[family + 1]:
        return -1
    return d.chains.nodes[d.by_family.jobs[place]].before if is_forward else d.by_family.jobs[place]


cdef inline Piece partner_of(MoveSampler* d, Piece piece) noexcept nogil:
    """Draw mostly a gap, or else a batch or a job, with which to change places."""
    cdef Chains* c = d.chains
    cdef int n = c.jobs.n, draw = below(&d.random, 16), node = -1, count
    if draw < 7:
        node = beside_family(d, piece)
    elif draw == 7 and c.count > 1:
        node = n + below(&d.random, c.count)
    elif draw < 11 and c.count > 1:
        node = d.by_due_date[nearby(&d.random, n, d.due_rank[piece.first], 10 * c.count)]
        node = batches_on(c, node, 1, below(&d.random, 2))
    if node < 0:
        count = 1 + below(&d.random, 1 + below(&d.random, 12))
        if below(&d.random, 2):
            node = batches_on(c, piece.last, count, True)
        else:
            node = batches_on(c, piece.before, count, False)
    if node >= n or below(&d.random, 4):
        return gap_after(c, node)
    return piece_of(c, batch_edge(c, node, False) if below(&d.random, 3) else node, node)


cdef inline double joint(const MoveSampler* d, int machine, int before, int after) noexcept nogil:
    cdef const Jobs* jobs = d.chains.jobs
    cdef bint is_amiss = (
        share_family(jobs, before, after) and jobs.real.d[before] > jobs.real.d[after]
    )
    return setup_for(jobs, machine, before, after) + d.disorder * is_amiss


cdef inline double joints(const MoveSampler* d, Piece place, Piece content) noexcept nogil:
    cdef int machine = d.chains.nodes[place.before].machine
    if content.first < 0:
        return joint(d, machine, place.before, place.after)
    return (
        joint(d, machine, place.before, content.first)
        + joint(d, machine, content.last, place.after)
    )


cdef inline double change_at_joints(const MoveSampler* d, Piece one, Piece other) noexcept nogil:
    cdef double change = joints(d, one, other) + joints(d, other, one)
    return change - joints(d, one, one) - joints(d, other, other)
