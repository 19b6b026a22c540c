"""The core's operators, one call at a time."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from wttga._base.arena cimport Arena, release, take
from wttga._base.jobs cimport job_t
from wttga._base.random cimport Random, below, seed_stream
from wttga._binary cimport decode
from wttga._bindings.buffers cimport Numbers, Permutations, pack_jobs
from wttga._bindings.job_arrays cimport JobArrays
from wttga._core cimport cross, evaluate, mutate
from wttga._search.genetic cimport (
    CX, DISPLACEMENT, IMPROVING_INVERSION, MUTATION_COUNT, PMX, Crossover, Mutation, Workspace,
    make_workspace,
)
from wttga._search.run cimport Run, open_run, survey
from wttga._search.selection cimport Roulette, Scaling, make_roulette, prepare, scale, spin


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


def roulette(int scaling, costs, int spins, uint64_t seed):
    """Each member's fitness, and the members that `spins` draws choose. For the tests."""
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
    """The binary method's sequence for a string, as the bytes of an int64 array. For the tests."""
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
