"""Dispatching rules whose priorities change with time, in about O(n log^2 n)."""

from libc.math cimport INFINITY

from wttga._bindings.buffers cimport Numbers, pack_jobs
from wttga._search.arena cimport Arena, release, take
from wttga._search.jobs cimport job_t, positive_part


cdef struct Match:  # a node of a kinetic tournament
    job_t winner    # -1 when no job is left below
    double expires  # the winner stands until this time

cdef struct Tournament:
    const double* base
    const double* latest
    const double* scale
    Match* matches  # a binary tree in an array; job j is leaf `leaves + j`
    int leaves
    double now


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
        if t.latest[winner] > t.now:  # it stops falling then
            expires = min(expires, t.latest[winner])
        closing = fall_rate(t, loser) - fall_rate(t, winner)
        if closing > 0:
            lead = priority(t, loser) - priority(t, winner)
            expires = min(expires, t.now + 0.999 * lead / closing)  # early, against rounding
    t.matches[node] = Match(winner, expires)


cdef void play(Tournament* t, const double* p, int n, job_t* order) noexcept nogil:
    cdef int node, position
    for node in range(t.leaves):
        t.matches[node].expires = -INFINITY
        t.matches[t.leaves + node] = Match(node if node < n else -1, INFINITY)
    for position in range(n):
        replay(t, 1)
        order[position] = t.matches[1].winner
        t.now += p[order[position]]
        node = t.leaves + order[position]
        t.matches[node].winner = -1
        while node > 1:
            node //= 2
            t.matches[node].expires = -INFINITY


def dispatch(p, base, latest, scale):
    """Order jobs by taking at each time t the least (base + max(0, latest - t)) / scale."""
    cdef Numbers times = Numbers(p)
    cdef int n = times.size
    cdef Numbers bases = Numbers(base, n), lasts = Numbers(latest, n), scales = Numbers(scale, n)
    cdef Arena arena = Arena(NULL, False)
    cdef Tournament t = Tournament(bases.values, lasts.values, scales.values, NULL, 2, 0)
    while t.leaves < n:
        t.leaves *= 2
    t.matches = <Match*>take(&arena, 2 * t.leaves, sizeof(Match))
    cdef job_t* order = <job_t*>take(&arena, n, sizeof(job_t))
    try:
        if arena.failed:
            raise MemoryError
        with nogil:
            play(&t, times.values, n, order)
        return pack_jobs(order, n)
    finally:
        release(&arena)
