"""The dispatching rules' tournament as Python sees it."""

from libc.string cimport memset

from wttga._base.arena cimport Arena, release, take
from wttga._base.jobs cimport job_t
from wttga._bindings.buffers cimport Numbers, pack_jobs
from wttga._search.tournament cimport Tournament, make_matches, play


def dispatch(p, base, latest, scale):
    """The sequence, as the bytes of an int64 array."""
    cdef Numbers times = Numbers(p)
    cdef int n = times.size
    cdef Numbers bases = Numbers(base, n), lasts = Numbers(latest, n), scales = Numbers(scale, n)
    cdef Arena arena = Arena(NULL, False)
    cdef Tournament t
    memset(&t, 0, sizeof(t))
    t.n, t.p, t.base, t.latest, t.scale = n, times.values, bases.values, lasts.values, scales.values
    make_matches(&t, &arena)
    cdef job_t* sequence = <job_t*>take(&arena, n, sizeof(job_t))
    try:
        if arena.failed:
            raise MemoryError
        with nogil:
            play(&t, sequence, n)
        return pack_jobs(sequence, n)
    finally:
        release(&arena)
