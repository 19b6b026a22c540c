"""The core's operators, one call at a time."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from wttga._base.arena cimport Arena, release, take
from wttga._base.jobs cimport job_t
from wttga._base.random cimport Random, below, seed_stream
from wttga._bindings.buffers cimport Permutations, pack_jobs
from wttga._bindings.job_arrays cimport JobArrays
from wttga._core cimport cross, mutate
from wttga._search.genetic cimport (
    CX, DISPLACEMENT, IMPROVING_INVERSION, MUTATION_COUNT, PMX, Crossover, Mutation, Workspace,
    make_workspace,
)


cdef Permutations one_permutation(sequence, int n):
    cdef Permutations rows = Permutations(sequence, n)
    if rows.count != 1:
        raise ValueError("expected one sequence")
    return rows


def crossover(int kind, one, two, int first, int stop):
    """Both children, as the bytes of an int64 array."""
    cdef int n = len(one)
    cdef Permutations parent = one_permutation(one, n), other = one_permutation(two, n)
    if not (PMX <= kind <= CX and 0 <= first <= stop <= n):
        raise ValueError("the cuts are out of range")
    cdef Arena arena = Arena(NULL, False)
    cdef job_t* children = <job_t*>take(&arena, 2 * n, sizeof(job_t))
    cdef int* table = <int*>take(&arena, n, sizeof(int))
    try:
        if arena.failed:
            raise MemoryError
        cross(
            <Crossover>kind, parent.jobs, other.jobs, children, children + n, n, first, stop, table
        )
        return pack_jobs(children, 2 * n)
    finally:
        release(&arena)


def mutation(int kind, JobArrays arrays, sequence, int first, int stop, int to):
    """The mutant, as the bytes of an int64 array. Only the improving kinds need `arrays`."""
    cdef int n = len(sequence)
    cdef Permutations mutant = one_permutation(sequence, n)
    cdef int last_place = n - (stop - first if kind == DISPLACEMENT else 1)
    if not (0 <= kind < MUTATION_COUNT and 0 <= first < stop <= n and 0 <= to <= last_place):
        raise ValueError("the positions are out of range")
    cdef Arena arena = Arena(NULL, False)
    cdef Workspace space
    cdef int64_t work = 0
    try:
        if kind >= IMPROVING_INVERSION:
            if arrays is None or arrays.jobs.n != n:
                raise ValueError("the sequence does not fit the problem")
            if arrays.jobs.shop.has_precedence:
                mutant = arrays.feasible(sequence)
            memset(&space, 0, sizeof(space))
            make_workspace(&space, &arrays.jobs, &work, &arena)
            if arena.failed:
                raise MemoryError
        mutate(<Mutation>kind, mutant.jobs, first, stop, to, &space)
    finally:
        release(&arena)
    return pack_jobs(mutant.jobs, n)


def draw(uint64_t seed, int stream, int bound):
    """A number below `bound`, the first of one of the seed's streams."""
    cdef Random random
    seed_stream(&random, seed, stream)
    return below(&random, bound)
