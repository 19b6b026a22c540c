"""A population of sequences or bit strings, with their costs."""


cdef inline void make_population(
    Population* population, int capacity, const Jobs* jobs, Arena* arena
) noexcept nogil:
    # One spare row takes the second child of the last pair when the capacity is odd.
    population.genes = take_solutions(jobs, capacity + 1, arena)
    population.cost = <double*>take(arena, capacity, sizeof(double))
    population.ranking = <Keyed*>take(arena, 2 * capacity, sizeof(Keyed))
    population.n, population.width = jobs.n, jobs.genes
    population.capacity = capacity


cdef inline job_t* member(const Population* population, int index) noexcept nogil:
    return population.genes + <size_t>index * population.width


cdef inline void put(
    Population* population, int index, const job_t* genes, double cost
) noexcept nogil:
    copy_sequence(member(population, index), genes, population.width)
    population.cost[index] = cost


cdef inline void rank(Population* population) noexcept nogil:
    cdef int index
    for index in range(population.size):
        population.ranking[index] = Keyed(population.cost[index], index)
    sort_keyed(population.ranking, population.size)


cdef inline void admit(Population* population, const job_t* genes, double cost) noexcept nogil:
    """Add a member; when full, in place of the worst, unless its cost is there already."""
    cdef int index, worst = 0
    if population.size < population.capacity:
        put(population, population.size, genes, cost)
        population.size += 1
        return
    for index in range(population.size):
        if population.cost[index] == cost:
            return
        if population.cost[index] > population.cost[worst]:
            worst = index
    if cost < population.cost[worst]:
        put(population, worst, genes, cost)


cdef inline bint admit_near(
    Population* population, const job_t* sequence, double cost, int radius, int* following
) noexcept nogil:
    """Let a sequence compete with the nearest member alone, if fewer than `radius` of that
    one's jobs have another successor. False if none is so near. `following` is scratch room.
    """
    cdef int n = population.n, nearest = -1, index, k, distance
    cdef const job_t* other
    if radius == 0:
        return False
    for k in range(n):
        following[sequence[k]] = sequence[k + 1] if k + 1 < n else -1
    for index in range(population.size):
        other, distance = member(population, index), 0
        for k in range(n - 1):
            distance += following[other[k]] != other[k + 1]
        if distance < radius:
            nearest, radius = index, distance
    if nearest >= 0 and cost < population.cost[nearest]:
        put(population, nearest, sequence, cost)
    return nearest >= 0
