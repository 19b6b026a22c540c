"""Roulette-wheel selection with fitness scaling (Goldberg, 1989), in O(log population) a draw."""

# Under every scaling the best member has fitness 1, and one of mean cost has this.
cdef double MEAN_FITNESS = 0.25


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


cdef void scale(Scaling scaling, const double* costs, int size, double* fitness) noexcept nogil:
    """Turn costs into fitness, from each one's distance to the best in units of the mean's."""
    cdef double best = costs[0], mean_excess = 0, distance
    cdef int k
    for k in range(size):
        best = min(best, costs[k])
    for k in range(size):
        mean_excess += (costs[k] - best) / size
    for k in range(size):
        distance = (costs[k] - best) / mean_excess if mean_excess > 0 else 0
        if scaling == LOGARITHMIC:
            fitness[k] = positive_part(1 - (1 - MEAN_FITNESS) * log2(1 + distance))
        elif scaling == LINEAR:
            fitness[k] = positive_part(1 - (1 - MEAN_FITNESS) * distance)
        elif scaling == EXPONENTIAL:
            fitness[k] = exp(log(MEAN_FITNESS) * distance)
        else:
            fitness[k] = best / costs[k] if costs[k] > 0 else 1


cdef void prepare(Roulette* roulette, const double* costs) noexcept nogil:
    cdef int k
    scale(roulette.scaling, costs, roulette.size, roulette.edges)
    for k in range(1, roulette.size):
        roulette.edges[k] += roulette.edges[k - 1]


cdef bint has_converged(Convergence* watch, Record latest) noexcept nogil:
    """Take note of a generation, and say whether the population has stopped developing."""
    watch.idle = 0 if latest.best < watch.best or latest.mean < watch.mean else watch.idle + 1
    watch.best = min(watch.best, latest.best)
    watch.mean = min(watch.mean, latest.mean)
    return 0 < watch.patience <= watch.idle or (
        latest.worst - latest.best <= watch.spread * latest.best and watch.spread >= 0
    )
