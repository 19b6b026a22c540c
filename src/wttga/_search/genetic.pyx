"""Lipiński and Wodecki's genetic algorithm: its state and bookkeeping. _core.pyx has its loop.

A generation takes O(population · n), without the improving mutations.
"""

cdef enum:
    EXTINCTION_PERIOD = 10  # The paper's algorithm judges its progress over so many generations.


cdef void make_workspace(
    Workspace* space, const Jobs* jobs, int64_t* work, Arena* arena
) noexcept nogil:
    space.jobs, space.reach = jobs, jobs.n
    space.schedule = kind_of(jobs).make_schedule(jobs, work, arena)
    space.slacks = <Keyed*>take(arena, 2 * jobs.n, sizeof(Keyed))


cdef void make_genetic(Genetic* g, Run* run, GeneticSettings settings) noexcept nogil:
    g.run = run
    g.settings = settings
    make_population(&g.parents, settings.population_size, run.jobs, &run.arena)
    make_population(&g.children, settings.population_size, run.jobs, &run.arena)
    make_roulette(&g.roulette, settings.scaling, settings.population_size, &run.arena)
    make_workspace(&g.workspace, run.jobs, &run.work, &run.arena)
    g.workspace.reach = max(MUTATION_WORK // work_of_solution(run.jobs), 1)
    g.table = <int*>take(&run.arena, run.jobs.n, sizeof(int))
    g.convergence = Convergence(settings.patience, settings.spread, INFINITY, INFINITY, 0)


cdef void score(Genetic* g, Population* population, int index) noexcept nogil:
    population.cost[index] = cost_of(g.run, member(population, index))
    offer(g.run, member(population, index), population.cost[index])
    g.cursor += 1
    population.size = max(population.size, g.cursor)
    g.run.work += 10 + work_of_solution(g.run.jobs)


cdef void add_newcomer(Genetic* g) noexcept nogil:
    cdef int index = g.parents.ranking[g.cursor].item if g.run.generation >= 0 else g.cursor
    cdef job_t* sequence = member(&g.parents, index)
    cdef job_t job
    if g.run.arrival_count > 0:
        copy_sequence(sequence, next_arrival(g.run), g.parents.n)
    else:
        for job in range(g.parents.n):
            sequence[job] = job
        shuffle(&g.run.random, sequence, g.parents.n)
        keep_precedence(g.run, sequence)
    g.run.work += 2 * g.parents.n
    score(g, &g.parents, index)


cdef void close_generation(Genetic* g) noexcept nogil:
    g.run.generation += 1
    g.run.converged = has_converged(
        &g.convergence, record(g.run, g.parents.cost, g.parents.size, g.extinction)
    )
    if g.run.generation == 0 or g.since_marked == EXTINCTION_PERIOD:
        g.marked_cost, g.since_marked = g.run.best_cost, 0
    prepare(&g.roulette, g.parents.cost)
    g.run.work += 60 * g.parents.size


cdef void keep_elite(Genetic* g) noexcept nogil:
    """The best parents replace the worst children."""
    cdef int k, parent
    rank(&g.parents)
    rank(&g.children)
    for k in range(g.settings.elite):
        parent = g.parents.ranking[k].item
        put(
            &g.children, g.children.ranking[g.children.size - 1 - k].item,
            member(&g.parents, parent), g.parents.cost[parent],
        )


cdef int survivor_count(Genetic* g) noexcept nogil:
    """Return how many of the best members stay.

    The others make way for an extinction or arrivals.
    """
    g.since_marked += 1
    g.extinction = (
        g.settings.extinct_count > 0
        and g.since_marked == EXTINCTION_PERIOD
        and g.marked_cost - g.run.best_cost < g.settings.extinction_threshold * g.marked_cost
    )
    cdef int leaving = max(g.extinction * g.settings.extinct_count, g.run.arrival_count)
    if leaving > 0:
        rank(&g.parents)
    return max(g.parents.size - leaving, g.settings.elite, 1)
