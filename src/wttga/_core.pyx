"""Evaluation, crossovers, mutations and the generation loops, over C arrays."""

from libc.math cimport INFINITY
from libc.stdlib cimport free, malloc
from libc.string cimport memchr, memset

from wttga._base.arena cimport take
from wttga._base.jobs cimport copy_sequence, cost_at
from wttga._base.ordering cimport sort_keyed
from wttga._base.random cimport (
    Random, below, gap_to_hit, next_bits, other_than, shuffle, uniform,
)
from wttga._descent.schedule cimport best_move, load, make_schedule
from wttga._exact.subsets cimport fill_subsets, trace_subsets
from wttga._search.blocks cimport merge_blocks
from wttga._search.improver cimport begin, improve, make_improver, peek
from wttga._search.population cimport admit, make_population, member, put, rank
from wttga._search.prices cimport fill_stretch, make_pricing
from wttga._search.run cimport may_go_on, next_arrival, offer, record, survey
from wttga._search.selection cimport has_converged, make_roulette, prepare, spin
from wttga._search.starts cimport copy_contested_first
from wttga._search.tournament cimport make_wmdd, play
from wttga._search.tuning cimport (
    ERA_PATIENCE, PRICED_JOBS, PRICING_ROUNDS, SUBSET_JOBS, draw_founder, has_stalled,
    plan_sweeps, population_for, work_allowance,
)

ctypedef fused number:
    int64_t
    double

cdef enum:
    EXTINCTION_PERIOD = 10  # generations over which the paper's algorithm judges its progress


# Evaluation


cdef inline double sum_costs(
    int n, const number* p, const number* w, const number* d, number end,
    const index_t* sequence, uint8_t* seen,
) noexcept nogil:
    """Sum in the order of a plain loop. With `seen`, mark each job and give -1 for a non-job."""
    cdef number cost = 0
    cdef uint64_t job
    cdef Py_ssize_t k
    for k in range(n):
        job = sequence[k]
        if seen != NULL:
            if job >= <uint64_t>n:
                return -1
            seen[job] = 1
        end += p[job]
        if number is double:  # for each type, the form that compiles without a branch
            cost += w[job] * (max(end, d[job]) - d[job])
        else:
            cost += w[job] * max(end - d[job], 0)
    return <double>cost


cdef inline double total_cost(
    const Jobs* jobs, const index_t* sequence, uint8_t* seen
) noexcept nogil:
    if jobs.exact:  # integer sums are quicker
        return sum_costs(
            jobs.n, jobs.whole.p, jobs.whole.w, jobs.whole.d, <int64_t>0, sequence, seen
        )
    return sum_costs(jobs.n, jobs.real.p, jobs.real.w, jobs.real.d, jobs.start, sequence, seen)


cdef double evaluate(const Jobs* jobs, const job_t* sequence) noexcept nogil:
    return total_cost(jobs, sequence, NULL)


cdef double evaluate_checked(
    const Jobs* jobs, const index_t* sequence, uint8_t* seen
) noexcept nogil:
    """The cost, or -1 if `sequence` is no permutation. `seen` has room for n."""
    memset(seen, 0, jobs.n)
    cdef double cost = total_cost(jobs, sequence, seen)
    return cost if memchr(seen, 0, jobs.n) == NULL else -1


cdef void keep_unless_worse(const Jobs* jobs, job_t* sequence, const job_t* other) noexcept nogil:
    """Replace `sequence` by its descendant, which with fractions may be worse by a rounding."""
    if jobs.exact or evaluate(jobs, other) <= evaluate(jobs, sequence):
        copy_sequence(sequence, other, jobs.n)


# Crossovers, each O(n). `table` is scratch room for a number a job.


cdef void mapped_child(
    const job_t* outer, const job_t* inner, job_t* child, int size, int first, int stop, int* table
) noexcept nogil:
    """PMX: `inner` between the cuts; elsewhere `outer`, mapped where it would repeat a job."""
    cdef int k
    for k in range(size):
        child[k] = outer[k]
        table[outer[k]] = k
    for k in range(first, stop):
        table[child[k]] = table[inner[k]]
        exchange(child, k, table[inner[k]])


cdef void ordered_child(
    const job_t* inner, const job_t* outer, job_t* child, int size, int first, int stop,
    bint wraps, int* table,
) noexcept nogil:
    """OX: `inner` between the cuts; the rest in `outer`'s order, from the second cut or from 0."""
    cdef int k, _, read = stop if wraps else 0, write = read
    for k in range(size):
        table[inner[k]] = first <= k < stop
    for _ in range(size):
        if read == size:
            read = 0
        if not table[outer[read]]:
            if write == size:
                write = 0
            if write == first:
                write = stop
            child[write] = outer[read]
            write += 1
        read += 1
    copy_sequence(child + first, inner + first, stop - first)


cdef void cycle_child(
    const job_t* one, const job_t* two, job_t* child, int size, uint64_t choices, int* table
) noexcept nogil:
    """CX: the cycle through position 0 from `one`; later cycles too where `choices` has a 1."""
    cdef const job_t* parent
    cdef int k, position
    for k in range(size):
        table[one[k]] = k
        child[k] = -1
    for k in range(size):
        if child[k] >= 0:
            continue
        parent = one if k == 0 or choices & 1 else two
        choices = choices >> 1 | choices << 63
        position = k
        while child[position] < 0:
            child[position] = parent[position]
            position = table[two[position]]


cdef void cross(
    Crossover kind, const job_t* one, const job_t* two, job_t* first_child, job_t* second_child,
    int size, int first, int stop, int* table,
) noexcept nogil:
    """Make both children as the paper does."""
    if kind == PMX:
        mapped_child(one, two, first_child, size, first, stop, table)
        mapped_child(two, one, second_child, size, first, stop, table)
    elif kind == OX:
        ordered_child(one, two, first_child, size, first, stop, True, table)
        ordered_child(two, one, second_child, size, first, stop, True, table)
    elif kind == CX:
        cycle_child(one, two, first_child, size, 0, table)
        cycle_child(two, one, second_child, size, 0, table)
    else:
        copy_sequence(first_child, one, size)
        copy_sequence(second_child, two, size)


# Mutations


cdef inline void exchange(job_t* sequence, int one, int other) noexcept nogil:
    sequence[one], sequence[other] = sequence[other], sequence[one]


cdef void invert(job_t* sequence, int first, int stop) noexcept nogil:
    cdef int k
    for k in range((stop - first) // 2):
        exchange(sequence, first + k, stop - 1 - k)


cdef void displace(job_t* sequence, int first, int stop, int to) noexcept nogil:
    """Move the fragment so that it begins at `to`: a rotation, made of three inversions."""
    cdef int low = min(first, to), high = max(stop, to + stop - first)
    cdef int middle = first if to < first else stop
    invert(sequence, low, middle)
    invert(sequence, middle, high)
    invert(sequence, low, high)


cdef void invert_if_better(const Jobs* jobs, job_t* sequence, int first, int stop) noexcept nogil:
    cdef double end = 0, change = 0
    cdef int k
    for k in range(first):
        end += jobs.p[sequence[k]]
    cdef double inverted_end = end
    for k in range(first, stop):
        end += jobs.p[sequence[k]]
        inverted_end += jobs.p[sequence[first + stop - 1 - k]]
        change += cost_at(jobs, sequence[first + stop - 1 - k], inverted_end)
        change -= cost_at(jobs, sequence[k], end)
    if change < 0:
        invert(sequence, first, stop)


cdef void exchange_best(Schedule* schedule, job_t* sequence, int position) noexcept nogil:
    load(schedule, sequence, schedule.jobs.n, 0)
    cdef int partner = best_move(schedule, position, schedule.size, False).to
    if partner >= 0:
        exchange(sequence, position, partner)


cdef void displace_best(
    const Jobs* jobs, job_t* sequence, int first, int stop, Keyed* slacks
) noexcept nogil:
    """Slide the fragment from front to back, adding its jobs' weights as they turn late."""
    cdef int length = stop - first, late = 0, best_place = first, place, k
    cdef double duration = 0, start = 0, late_weight = 0, cost = 0, least = INFINITY, step
    cdef job_t passed
    for k in range(length):
        duration += jobs.p[sequence[first + k]]
        slacks[k] = Keyed(jobs.d[sequence[first + k]] - duration, sequence[first + k])
    sort_keyed(slacks, length)
    for place in range(jobs.n - length + 1):
        if place > 0:
            passed = sequence[place - 1 if place <= first else place - 1 + length]
            step = jobs.p[passed]
            start += step
            cost += cost_at(jobs, passed, start) - cost_at(jobs, passed, start + duration)
            cost += late_weight * step
        while late < length and slacks[late].key < start:
            late_weight += jobs.w[slacks[late].item]
            cost += jobs.w[slacks[late].item] * (start - slacks[late].key)
            late += 1
        if cost < least or (cost == least and place == first):
            best_place, least = place, cost
    displace(sequence, first, stop, best_place)


cdef void make_workspace(
    Workspace* space, const Jobs* jobs, int64_t* work, Arena* arena
) noexcept nogil:
    make_schedule(&space.schedule, jobs, work, arena)
    space.slacks = <Keyed*>take(arena, 2 * jobs.n, sizeof(Keyed))


cdef void mutate(
    Mutation kind, job_t* sequence, int first, int stop, int to, Workspace* space
) noexcept nogil:
    """Mutate the fragment, or the job at `first`. Only the improving kinds read `space`."""
    if kind == INVERSION:
        invert(sequence, first, stop)
    elif kind == INSERTION:
        displace(sequence, first, first + 1, to)
    elif kind == DISPLACEMENT:
        displace(sequence, first, stop, to)
    elif kind == EXCHANGE:
        exchange(sequence, first, to)
    elif kind == IMPROVING_INVERSION:
        invert_if_better(space.schedule.jobs, sequence, first, stop)
    elif kind == BEST_EXCHANGE:
        exchange_best(&space.schedule, sequence, first)
    else:
        displace_best(space.schedule.jobs, sequence, first, stop, space.slacks)


# The paper's generation loop. It takes one small step at a time, so that it can pause.


cdef void make_genetic(Genetic* g, Run* run, GeneticSettings settings) noexcept nogil:
    g.run = run
    g.settings = settings
    make_population(&g.parents, settings.population_size, run.jobs.n, &run.arena)
    make_population(&g.children, settings.population_size, run.jobs.n, &run.arena)
    make_roulette(&g.roulette, settings.scaling, settings.population_size, &run.arena)
    make_workspace(&g.workspace, run.jobs, &run.work, &run.arena)
    g.table = <int*>take(&run.arena, run.jobs.n, sizeof(int))
    g.convergence = Convergence(settings.patience, settings.spread, INFINITY, INFINITY, 0)


cdef void advance_genetic(Genetic* g) noexcept nogil:
    cdef int size = g.settings.population_size
    while may_go_on(g.run):
        if g.stage == POPULATING:  # the first population, and what an extinction has emptied
            if g.cursor < size:
                add_newcomer(g)
            else:
                close_generation(g)
                g.stage, g.cursor = BREEDING, 0
        elif g.stage == BREEDING:  # selection and crossover
            if g.cursor < size:
                breed_pair(g)
            else:
                g.stage, g.mutation, g.hit = MUTATING, -1, <int64_t>size * g.run.jobs.n
        elif g.stage == MUTATING:
            if not mutate_next(g):
                g.stage, g.cursor = EVALUATING, 0
        elif g.cursor < size:
            score(g, &g.children, g.cursor)
        else:
            keep_elite(g)
            g.parents, g.children = g.children, g.parents
            g.stage, g.cursor = POPULATING, survivor_count(g)


cdef void score(Genetic* g, Population* population, int index) noexcept nogil:
    population.cost[index] = evaluate(g.run.jobs, member(population, index))
    offer(g.run, member(population, index), population.cost[index])
    g.cursor += 1
    population.size = max(population.size, g.cursor)
    g.run.work += 10 + population.n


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


cdef void breed_pair(Genetic* g) noexcept nogil:
    cdef Random* random = &g.run.random
    cdef const job_t* one = member(&g.parents, spin(&g.roulette, random))
    cdef const job_t* two = member(&g.parents, spin(&g.roulette, random))
    cdef Crossover kind = g.settings.crossover
    cdef int n = g.parents.n, parts = n, part_length = 1
    cdef int64_t past_phases = g.run.generation - g.settings.phase_generations
    if past_phases < 0:
        parts, part_length = 3, (n + 2) // 3
    elif past_phases < g.settings.block_generations:
        part_length = g.settings.block_length
        parts = (n + part_length - 1) // part_length
    if kind == CX and past_phases < g.settings.block_generations:
        kind = OX  # CX has no cuts to put on borders
    if uniform(random) >= g.settings.crossover_probability:
        kind = NO_CROSSOVER
    cdef int cut = below(random, parts + 1)
    cdef int other_cut = other_than(random, parts + 1, cut)
    cross(
        kind, one, two, member(&g.children, g.cursor), member(&g.children, g.cursor + 1), n,
        min(min(cut, other_cut) * part_length, n), min(max(cut, other_cut) * part_length, n),
        g.table,
    )
    g.cursor += 2
    g.run.work += 30 + 4 * n


cdef bint mutate_next(Genetic* g) noexcept nogil:
    """Apply one mutation at the position that chance hits next. False when all are done."""
    cdef Random* random = &g.run.random
    cdef int n = g.children.n
    if g.run.generation < g.settings.phase_generations:  # the order inside the parts is left alone
        return False
    while g.hit >= <int64_t>g.children.capacity * n:
        g.mutation += 1
        if g.mutation == MUTATION_COUNT:
            return False
        g.hit = gap_to_hit(random, g.settings.mutation_probability[g.mutation])
    cdef int first = g.hit % n
    cdef int to = other_than(random, n, first), stop = first + 1
    if g.mutation not in (INSERTION, EXCHANGE, BEST_EXCHANGE):
        first, stop = min(first, to), max(first, to) + 1
        to = other_than(random, n - (stop - first) + 1, first)
    mutate(<Mutation>g.mutation, member(&g.children, g.hit // n), first, stop, to, &g.workspace)
    g.hit += 1 + gap_to_hit(random, g.settings.mutation_probability[g.mutation])
    g.run.work += 30 + (10 * n if g.mutation == BEST_DISPLACEMENT else n)
    return True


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
    """How many of the best members stay; the others make way for an extinction or arrivals."""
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


# The default method: the same scheme, with one child a generation and a descent on each.


cdef void make_memetic(Memetic* m, Run* run, MemeticSettings settings) noexcept nogil:
    cdef int n = run.jobs.n
    m.run = run
    m.settings = settings
    m.era_best = INFINITY
    make_population(&m.population, settings.population_size or population_for(n), n, &run.arena)
    make_improver(&m.improver, run)
    if m.population.capacity == 1 or n > PRICED_JOBS:
        make_wmdd(&m.wmdd, run.jobs, &run.arena)
        make_pricing(&m.pricing, run)
    m.child = <job_t*>take(&run.arena, n, sizeof(job_t))
    m.merged = <job_t*>take(&run.arena, n, sizeof(job_t))
    m.table = <int*>take(&run.arena, n, sizeof(int))
    m.unpaired = <uint8_t*>take(&run.arena, n, sizeof(uint8_t))


cdef void advance_memetic(Memetic* m) noexcept nogil:
    cdef Run* run = m.run
    if run.generation < 0:
        start_from_rules(m)
    # A slice ends where the rule's allowance does, so that its length cannot change the result.
    run.work_limit = min(run.work_limit, work_allowance(m.settings.effort))
    while may_go_on(run):
        if m.pricing.run != NULL and m.pricing.rounds < PRICING_ROUNDS:
            build_large_start(m)
        elif m.improving:
            m.improving = not improve(&m.improver)
            if not m.improving:
                select_survivors(m)
        elif m.population.size < max(m.population.capacity, 2) or run.arrival_count > 0:
            make_founder(m)
            start_improving(m)
        else:
            breed_child(m)
            start_improving(m)
        run.converged = has_stalled(run, m.idle, m.settings.effort)


cdef void start_from_rules(Memetic* m) noexcept nogil:
    """Generation 0: EDD and WSPT, or the optimum itself when few jobs are contested."""
    cdef Run* run = m.run
    survey(run)
    offer(run, run.starts.by_due_date, evaluate(run.jobs, run.starts.by_due_date))
    offer(run, run.starts.by_ratio, evaluate(run.jobs, run.starts.by_ratio))
    cdef int size = run.starts.contested
    cdef double* least = NULL
    if size <= SUBSET_JOBS and run.best_cost > run.bound:
        least = <double*>malloc(sizeof(double) << size)
    if least != NULL:
        copy_sequence(m.child, run.starts.by_due_date, run.jobs.n)
        fill_subsets(run.jobs, run.starts.by_due_date, size, least, 0, 1U << size)
        trace_subsets(run.jobs, run.starts.by_due_date, size, least, m.child)
        free(least)
        offer(run, m.child, evaluate(run.jobs, m.child))
        run.bound = run.best_cost
    run.generation = 0
    record(run, NULL, 0, False)


cdef void build_large_start(Memetic* m) noexcept nogil:
    """One step: WMDD is hard to beat when most jobs are late, and prices are when few are."""
    cdef bint is_complete
    if m.wmdd.placed < m.wmdd.n:
        is_complete = play(&m.wmdd, m.child, 100)
        m.run.work += 30000
    else:
        is_complete = fill_stretch(&m.pricing, m.child)
    if is_complete:
        merge_into_best(m, m.child)


cdef void make_founder(Memetic* m) noexcept nogil:
    cdef Run* run = m.run
    if run.arrival_count > 0:
        copy_contested_first(&run.starts, m.child, next_arrival(run))
    elif m.population.capacity == 1 or (m.pricing.run != NULL and run.generation == 0):
        copy_contested_first(&run.starts, m.child, run.best)
    else:
        draw_founder(run, m.child)


cdef void breed_child(Memetic* m) noexcept nogil:
    cdef Random* random = &m.run.random
    cdef int size = m.run.starts.contested, parent = below(random, m.population.size)
    cdef const job_t* one = member(&m.population, parent)
    cdef const job_t* two = member(&m.population, other_than(random, m.population.size, parent))
    cdef int cut = below(random, size)
    cdef int other_cut = below(random, size)
    if below(random, 2):
        cycle_child(one, two, m.child, size, next_bits(random), m.table)
    else:
        ordered_child(
            one, two, m.child, size, min(cut, other_cut), max(cut, other_cut) + 1, False, m.table
        )
    exchange(m.child, cut, other_cut)


cdef void start_improving(Memetic* m) noexcept nogil:
    cdef double excess = evaluate(m.run.jobs, m.child) - max(m.run.target, m.run.bound)
    plan_sweeps(&m.improver, m.settings.kicks, m.population.capacity == 1)
    begin(&m.improver, m.child, m.run.starts.contested, excess)
    m.improving = True


cdef void select_survivors(Memetic* m) noexcept nogil:
    cdef Run* run = m.run
    cdef double cost = evaluate(run.jobs, m.child)
    admit(&m.population, m.child, cost)
    cdef bint improved = merge_into_best(m, m.child)
    m.idle += not improved

    m.era_idle = 0 if cost < m.era_best else m.era_idle + 1
    m.era_best = min(m.era_best, cost)
    cdef bint extinction = m.era_idle > ERA_PATIENCE * m.population.capacity > ERA_PATIENCE
    run.generation += 1
    run.work += 25 * run.jobs.n
    if improved or extinction:
        record(run, m.population.cost, m.population.size, extinction)
    if extinction:  # only the best sequence survives, and it does not breed
        m.population.size, m.era_best = 0, INFINITY


cdef bint merge_into_best(Memetic* m, const job_t* sequence) noexcept nogil:
    """Elitism: the best sequence outlives every extinction, and takes others' better blocks."""
    cdef Run* run = m.run
    copy_sequence(m.merged, sequence, run.jobs.n)
    if run.best_cost < INFINITY:
        merge_blocks(run.jobs, m.merged, run.best, run.jobs.n, m.unpaired)
    cdef bint improved = offer(run, m.merged, evaluate(run.jobs, m.merged))
    if not run.jobs.exact:  # where rounding may have misled the merge
        improved |= offer(run, sequence, evaluate(run.jobs, sequence))
    if improved:
        m.idle = 0
    return improved


cdef const job_t* peek_best(Memetic* m, double* cost) noexcept nogil:
    """The best sequence and its cost, counting an unfinished child. The run is not changed."""
    cost[0] = m.run.best_cost
    if not m.improving:
        return m.run.best
    peek(&m.improver, m.merged)
    merge_blocks(m.run.jobs, m.merged, m.run.best, m.run.jobs.n, m.unpaired)
    cost[0] = min(cost[0], evaluate(m.run.jobs, m.merged))
    return m.merged if cost[0] < m.run.best_cost else m.run.best
