"""Roulette selection with fitness scaling, and the stop on convergence."""

from wttga._base.arena cimport Arena, take
from wttga._base.random cimport Random, uniform
from wttga._search.run cimport Record


cdef enum Scaling:  # in the order of SCALINGS in _methods.py
    UNSCALED
    LOGARITHMIC
    LINEAR
    EXPONENTIAL

cdef struct Roulette:
    Scaling scaling
    double* edges  # running sum of fitness
    int size

cdef struct Convergence:
    int patience   # generations without progress that end the run; 0 for never
    double spread  # so does a worst cost within this fraction of the best; negative for never
    double best    # the least best and mean costs so far
    double mean
    int idle       # generations since either fell


cdef void scale(Scaling scaling, const double* costs, int size, double* fitness) noexcept nogil
cdef void prepare(Roulette* roulette, const double* costs) noexcept nogil
cdef bint has_converged(Convergence* watch, Record latest) noexcept nogil


cdef inline void make_roulette(
    Roulette* roulette, Scaling scaling, int size, Arena* arena
) noexcept nogil:
    roulette[0] = Roulette(scaling, <double*>take(arena, size, sizeof(double)), size)


cdef inline int spin(const Roulette* roulette, Random* random) noexcept nogil:
    """Draw a member in proportion to its fitness, in O(log size)."""
    cdef double point = uniform(random) * roulette.edges[roulette.size - 1]
    cdef int first = 0, count = roulette.size, half
    while count > 1:
        half = count // 2
        first += half * (roulette.edges[first + half - 1] <= point)
        count -= half
    return first
