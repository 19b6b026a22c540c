"""A kinetic tournament (Basch, Guibas and Hershberger, 1997), in about O(n log² n).

It runs dispatching rules whose priorities change with time. At each time t, the job of least (base
+ max(0, latest - t)) / scale goes next.
"""


cdef void make_matches(Tournament* t, Arena* arena) noexcept nogil:
    """Finish a zeroed tournament whose `n` and columns are set."""
    t.leaves = 2
    while t.leaves < t.n:
        t.leaves *= 2
    t.matches = <Match*>take(arena, 2 * t.leaves, sizeof(Match))


cdef void make_wmdd(Tournament* t, const Jobs* jobs, Arena* arena) noexcept nogil:
    """Weighted modified due date: the least max(p, d - t) / w."""
    cdef int n = jobs.n
    cdef double* columns = <double*>take(arena, 3 * n, sizeof(double))
    cdef job_t job
    if columns == NULL:
        return
    for job in range(n):
        columns[job] = jobs.p[job] if jobs.w[job] > 0 else INFINITY
        columns[n + job] = jobs.d[job] - jobs.p[job]
        columns[2 * n + job] = jobs.w[job] if jobs.w[job] > 0 else 1
    t.n, t.p, t.base, t.latest, t.scale = n, jobs.p, columns, columns + n, columns + 2 * n
    make_matches(t, arena)


cdef inline double priority(const Tournament* t, job_t job) noexcept nogil:
    return (t.base[job] + positive_part(t.latest[job] - t.now)) / t.scale[job]


cdef inline double fall_rate(const Tournament* t, job_t job) noexcept nogil:
    return 1 / t.scale[job] if t.latest[job] > t.now else 0


cdef void replay(Tournament* t, int node) noexcept nogil:
    """Play again every expired match at or below `node`."""
    if node >= t.leaves or t.matches[node].expires > t.now:
        return
    replay(t, 2 * node)
    replay(t, 2 * node + 1)
    cdef job_t winner = t.matches[2 * node].winner, loser = t.matches[2 * node + 1].winner
    cdef double expires = min(t.matches[2 * node].expires, t.matches[2 * node + 1].expires)
    cdef double closing, lead
    if winner < 0 or (loser >= 0 and priority(t, loser) < priority(t, winner)):
        winner, loser = loser, winner
    if loser >= 0:
        if t.latest[winner] > t.now:  # The winner's key stops falling then.
            expires = min(expires, t.latest[winner])
        closing = fall_rate(t, loser) - fall_rate(t, winner)
        if closing > 0:
            lead = priority(t, loser) - priority(t, winner)
            # The match expires a little early, against rounding.
            expires = min(expires, t.now + 0.999 * lead / closing)
    t.matches[node] = Match(winner, expires)


cdef bint play(Tournament* t, job_t* sequence, int count) noexcept nogil:
    """Place up to `count` more jobs. True when `sequence` is complete."""
    cdef int node, position
    for node in range(t.leaves if t.placed == 0 else 0):
        t.matches[node].expires = -INFINITY
        t.matches[t.leaves + node] = Match(node if node < t.n else -1, INFINITY)
    for position in range(t.placed, min(t.placed + count, t.n)):
        replay(t, 1)
        sequence[position] = t.matches[1].winner
        t.now += t.p[sequence[position]]
        t.placed += 1
        node = t.leaves + sequence[position]
        t.matches[node].winner = -1
        while node > 1:
            node //= 2
            t.matches[node].expires = -INFINITY
    return t.placed == t.n
