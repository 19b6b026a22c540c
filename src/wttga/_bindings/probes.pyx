"""Parts of the paper's and the binary algorithm, on their own, for the tests."""

from libc.stdint cimport uint64_t
from libc.string cimport memset

from wttga._base.arena cimport Arena, release, take
from wttga._base.random cimport Random, seed_stream
from wttga._binary cimport decode
from wttga._bindings.buffers cimport Numbers, pack_jobs
from wttga._bindings.job_arrays cimport JobArrays
from wttga._core cimport evaluate
from wttga._model.timing cimport job_t
from wttga._search.run cimport Run, open_run, survey
from wttga._search.selection cimport Roulette, Scaling, make_roulette, prepare, scale, spin


def roulette(int scaling, costs, int spins, uint64_t seed):
    """Each member's fitness, and the members that `spins` draws choose."""
    cdef Numbers numbers = Numbers(costs)
    if numbers.size == 0:
        raise ValueError("expected at least one cost")
    cdef Arena arena = Arena(NULL, False)
    cdef Roulette wheel
    cdef Random random
    seed_stream(&random, seed, 0)
    make_roulette(&wheel, <Scaling>scaling, numbers.size, &arena)
    try:
        if arena.failed:
            raise MemoryError
        scale(wheel.scaling, numbers.values, numbers.size, wheel.edges)
        fitness = [wheel.edges[k] for k in range(numbers.size)]
        prepare(&wheel, numbers.values)
        return fitness, [spin(&wheel, &random) for _ in range(spins)]
    finally:
        release(&arena)


def decode_bits(JobArrays arrays not None, bits):
    """The binary method's sequence for a string, as the bytes of an int64 array."""
    cdef int n = arrays.jobs.n, k
    cdef Numbers numbers = Numbers(bits, n)
    cdef Run run
    memset(&run, 0, sizeof(run))
    open_run(&run, &arrays.jobs, evaluate, 0, 0)
    cdef job_t* string = <job_t*>take(&run.arena, n, sizeof(job_t))
    try:
        if run.arena.failed:
            raise MemoryError
        for k in range(n):
            string[k] = numbers.values[k] != 0
        survey(&run)
        decode(&run, string, run.best)
        return pack_jobs(run.best, n)
    finally:
        release(&run.arena)
