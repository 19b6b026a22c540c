"""Evaluation, crossovers, mutations and the generation loops, over C arrays.

This is also the one compiled module, which includes the other topics in the order of their layers.
Only `_bindings/` checks its input. Fragments and cuts are half-open: they span positions `first` to
`stop - 1`.
"""

include "_base/all.pxi"
include "_model/all.pxi"
include "_local_search/all.pxi"
include "_exact/all.pxi"
include "_search/all.pxi"

ctypedef fused index_t:
    int32_t
    int64_t

ctypedef fused number:
    int64_t
    double

cdef enum:
    EDGE_TRIALS = 9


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
        if number is double:  # Each type gets the form that compiles without a branch.
            cost += w[job] * (max(end, d[job]) - d[job])
        else:
            cost += w[job] * max(end - d[job], 0)
    return <double>cost


cdef inline double sum_plain(
    const Jobs* jobs, const index_t* sequence, uint8_t* seen
) noexcept nogil:
    if jobs.exact:  # Integer sums are quicker.
        return sum_costs(
            jobs.n, jobs.whole.p, jobs.whole.w, jobs.whole.d, <int64_t>0, sequence, seen
        )
    return sum_costs(jobs.n, jobs.real.p, jobs.real.w, jobs.real.d, jobs.start, sequence, seen)


cdef inline bint is_simple(const Jobs* jobs) noexcept nogil:
    return has_only(jobs, RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE)


cdef double sum_on_one(const Jobs* jobs, const index_t* sequence, uint8_t* seen) noexcept nogil:
    """This is `sum_on_any` for the problems of `is_simple`, whose clock stays in registers."""
    cdef View view = jobs.machines[0].given
    cdef Clock clock = start_clock(&view)
    cdef int forbidden = 0, k
    view.calendar, view.has_other_costs = NULL, False  # The compiler can then drop their tests.
    for k in range(jobs.n):
        if seen != NULL and not mark_seen(jobs, sequence[k], seen):
            return -1
        forbidden += append_job(&view, &clock, sequence[k]).setup == INFINITY
    return with_forbidden(jobs, clock.cost, forbidden, seen)


cdef double sum_on_any(
    const Jobs* jobs, const index_t* sequence, const index_t* chosen, uint8_t* seen
) noexcept nogil:
    """Each machine's cost is summed on its own. Without `chosen`, all machines are open."""
    cdef Clock[MAX_MACHINES] clocks
    cdef double total = 0
    cdef int forbidden = 0, machine, k
    cdef job_t job
    cdef Times times
    start_clocks(jobs, clocks)
    for k in range(jobs.n):
        if seen != NULL and not mark_seen(jobs, sequence[k], seen):
            return -1
        job = <job_t>sequence[k]
        machine = 0 if jobs.m == 1 else OPEN if chosen == NULL else chosen[job]
        machine = machine_for(jobs, clocks, job, machine)
        if machine < 0:
            return -1 if seen != NULL else INFINITY
        times = append_job(&jobs.machines[machine].given, &clocks[machine], job)
        forbidden += times.setup == INFINITY
    for machine in range(jobs.m):
        total += clocks[machine].cost
    if index_t is int32_t:  # With earliness, it is always a whole solution of the core's own.
        if unlikely(has(jobs, EARLINESS)):
            total = time_with_waits(jobs, sequence, jobs.n, NULL, False)
    return with_forbidden(jobs, total, forbidden, seen)


cdef double sum_with_waits(const Jobs* jobs, const index_t* sequence, uint8_t* seen) noexcept nogil:
    """The timing reads each job twice, so it gets a copy that no other thread can change."""
    cdef job_t* copy = <job_t*>malloc((jobs.genes + 1) * sizeof(job_t))
    cdef double cost = INFINITY
    cdef uint64_t job
    cdef int k
    if copy != NULL:
        for k in range(jobs.n):
            job = sequence[k]
            copy[k] = min(job, <uint64_t>jobs.n)
        leave_machines_open(jobs, copy)
        cost = sum_on_any(jobs, copy, copy + jobs.n, seen)
    free(copy)
    return cost


cdef inline bint mark_seen(const Jobs* jobs, uint64_t job, uint8_t* seen) noexcept nogil:
    """Return False if it is no job, or comes before a predecessor."""
    if job >= <uint64_t>jobs.n or (has(jobs, PRECEDENCE) and not is_ready(jobs, job, seen)):
        return False
    seen[job] = 1
    return True


cdef inline double with_forbidden(
    const Jobs* jobs, double cost, int count, const uint8_t* seen
) noexcept nogil:
    """A search ranks solutions by their forbidden arcs first, and a check refuses any."""
    return cost if count == 0 else cost + count * jobs.arc_cost if seen == NULL else -1


cdef double evaluate(const Jobs* jobs, const job_t* sequence) noexcept nogil:
    if is_plain(jobs):
        return sum_plain(jobs, sequence, NULL)
    if is_simple(jobs):
        return sum_on_one(jobs, sequence, NULL)
    return sum_on_any(jobs, sequence, sequence + jobs.n if jobs.m > 1 else NULL, NULL)


cdef double evaluate_checked(
    const Jobs* jobs, const index_t* sequence, uint8_t* seen
) noexcept nogil:
    """Return the cost with open machines, or -1 if `sequence` is no allowed permutation.

    One that misses a deadline costs `jobs.forbidden` or more. `seen` has room for n flags.
    """
    cdef double cost
    memset(seen, 0, jobs.n)
    if is_plain(jobs):
        cost = sum_plain(jobs, sequence, seen)
    elif is_simple(jobs):
        cost = sum_on_one(jobs, sequence, seen)
    elif unlikely(has(jobs, EARLINESS)):
        cost = sum_with_waits(jobs, sequence, seen)
    else:
        cost = sum_on_any(jobs, sequence, <const index_t*>NULL, seen)
    return cost if memchr(seen, 0, jobs.n) == NULL else -1


cdef void keep_unless_worse(const Jobs* jobs, job_t* sequence, const job_t* other) noexcept nogil:
    """Replace `sequence` by its descendant, which with fractions may be worse by a rounding."""
    if jobs.exact or evaluate(jobs, other) <= evaluate(jobs, sequence):
        copy_solution(jobs, sequence, other)


# Each crossover takes O(n). `table` is scratch room for one number for each job.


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
    cdef int begin = stop if wraps else 0, count = 0, k
    cdef int behind = size - stop
    for k in range(size):
        table[inner[k]] = 1
    for k in range(first, stop):
        table[inner[k]] = 0
    # The other jobs gather at the front, with no branch. `count` never passes those that were read.
    for k in range(begin, size):
        child[count] = outer[k]
        count += table[outer[k]]
    for k in range(begin):
        child[count] = outer[k]
        count += table[outer[k]]
    if wraps:
        copy_sequence(<job_t*>table, child, behind)
        memmove(child, child + behind, first * sizeof(job_t))
        copy_sequence(child + stop, <job_t*>table, behind)
    else:
        memmove(child + stop, child + first, behind * sizeof(job_t))
    copy_sequence(child + first, inner + first, stop - first)


cdef void cycle_children(
    const job_t* one, const job_t* two, job_t* first_child, job_t* second_child, int size,
    int* table,
) noexcept nogil:
    """CX: each child has its own parent's cycle through position 0, and the other's rest."""
    cdef int k
    copy_sequence(first_child, two, size)
    copy_sequence(second_child, one, size)
    if size == 0 or one[0] == two[0]:  # Late in a run, this is the usual case.
        return
    for k in range(size):
        table[one[k]] = k
    k = 0
    while first_child[k] != one[k]:
        first_child[k], second_child[k] = one[k], two[k]
        k = table[two[k]]


cdef void cycle_child(
    const job_t* one, const job_t* two, job_t* child, int size, uint64_t choices, int* table
) noexcept nogil:
    """Uniform CX: the cycle through position 0 from `one`, and each later one as `choices` says."""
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


cdef double edge_child(
    Run* run, Tours* t, const job_t* one, const job_t* two, job_t* child, double least
) noexcept nogil:
    """EAX: `one`, with one cycle of the links that only `two` has. So it has few new setups.

    Several cycles are tried. Write the cheapest child if it beats `least`, and return the lower.
    """
    cdef int nodes = run.jobs.n + run.jobs.m, first = below(&run.random, nodes), trials = 0, k
    cdef double own_cost = evaluate(run.jobs, one), cost
    cdef job_t job
    link_parents(t, one, two)
    for k in range(first, first + nodes):
        job = k % nodes
        if t.other[job] == t.own[job] or trials == EDGE_TRIALS:
            continue
        copy_sequence(t.links, t.own, nodes)
        while t.other[job] != t.own[job]:
            t.links[job], t.other[job] = t.other[job], t.own[job]
            job = t.before[t.links[job]]
        run.work += unlink(t, one)
        keep_precedence(run, t.sequence)
        cost = evaluate(run.jobs, t.sequence)
        if cost < least and cost != own_cost:
            copy_solution(run.jobs, child, t.sequence)
            least = cost
        trials += 1
    return least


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
        cycle_children(one, two, first_child, second_child, size, table)
    else:
        copy_sequence(first_child, one, size)
        copy_sequence(second_child, two, size)


# Mutations


cdef inline void exchange(index_t* sequence, int one, int other) noexcept nogil:
    sequence[one], sequence[other] = sequence[other], sequence[one]


cdef void invert(index_t* sequence, int first, int stop) noexcept nogil:
    cdef int k
    for k in range((stop - first) // 2):
        exchange(sequence, first + k, stop - 1 - k)


cdef void displace(index_t* sequence, int first, int stop, int to) noexcept nogil:
    """Move the fragment so that it begins at `to`: a rotation, made of three inversions."""
    cdef int low = min(first, to), high = max(stop, to + stop - first)
    cdef int middle = first if to < first else stop
    invert(sequence, low, middle)
    invert(sequence, middle, high)
    invert(sequence, low, high)


cdef inline void insert(index_t* sequence, int position, int to) noexcept nogil:
    cdef index_t job = sequence[position]
    if position < to:
        memmove(sequence + position, sequence + position + 1, (to - position) * sizeof(index_t))
    else:
        memmove(sequence + to + 1, sequence + to, (position - to) * sizeof(index_t))
    sequence[to] = job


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


cdef void exchange_best(PlainSchedule* schedule, job_t* sequence, int position) noexcept nogil:
    load_to_scan(schedule, sequence)
    cdef int partner = best_move(schedule, position, schedule.base.size, False).to
    if partner >= 0:
        exchange(sequence, position, partner)


cdef void exchange_cheapest(const Jobs* jobs, job_t* sequence, int position) noexcept nogil:
    """Make the best exchange by the cost of the one job that comes to `position`.

    The job that is there wins a tie, and then the first after it, going round.
    """
    cdef const View* view = &jobs.machines[0].given
    cdef Clock clock = start_clock(view)
    cdef double least = INFINITY, cost
    cdef int partner = position, k
    for k in range(position):
        append_job(view, &clock, sequence[k])
    for k in range(position, jobs.n):
        cost = job_cost(view, sequence[k], next_times(view, &clock, sequence[k]))
        if cost < least:
            partner, least = k, cost
    cdef Times times = next_times(view, &clock, sequence[position])
    for k in range(position):  # With one of these, the same jobs are done by then.
        cost = job_cost(view, sequence[k], times)
        if cost < least:
            partner, least = k, cost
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


cdef void improve_plain(
    Mutation kind, job_t* sequence, int first, int stop, Workspace* space
) noexcept nogil:
    if kind == IMPROVING_INVERSION:
        invert_if_better(space.jobs, sequence, first, stop)
    elif kind == BEST_EXCHANGE:
        exchange_best(<PlainSchedule*>space.schedule, sequence, first)
    else:
        displace_best(space.jobs, sequence, first, stop, space.slacks)


cdef void improve_by_scan(
    Mutation kind, job_t* sequence, int first, int stop, Workspace* space
) noexcept nogil:
    """Make the best exchange or displacement that is allowed on one machine."""
    cdef GeneralSchedule* s = <GeneralSchedule*>space.schedule
    s.base.local_search.load(&s.base, sequence, 0, space.jobs.n)
    begin_scans(s, tolerance(&s.base))
    if kind == BEST_EXCHANGE:
        find_swap(s, s.sequences, first)
    else:
        find_place(s, JobBlock(s.sequences, first, stop))
    if s.has_found:
        write_exchanged(sequence + s.best.one.first, s.best)


cdef void improve_by_trial(
    Mutation kind, job_t* sequence, int first, int stop, Workspace* space
) noexcept nogil:
    """Evaluate each mutant in full, as a change may send every later job to another machine."""
    cdef const Jobs* jobs = space.jobs
    cdef job_t* trial = space.schedule.job
    cdef int low = max(first - space.reach, 0), best = -1, to
    cdef int high = min(first + space.reach, jobs.n - (stop - first))
    cdef double least = evaluate_checked(jobs, sequence, space.schedule.state), cost
    cdef Mutation blind = DISPLACEMENT if kind == BEST_DISPLACEMENT else EXCHANGE
    if kind == IMPROVING_INVERSION:
        blind, low, high = INVERSION, first, first
    for to in range(low, high + 1):
        copy_sequence(trial, sequence, jobs.n)
        mutate_blindly(blind, trial, first, stop, to)
        cost = evaluate_checked(jobs, trial, space.schedule.state)
        if cost >= 0 and (cost < least or least < 0):
            best, least = to, cost
    space.schedule.work[0] += <int64_t>(high + 2 - low) * work_of_solution(jobs)
    if best >= 0:
        mutate_blindly(blind, sequence, first, stop, best)


cdef void mutate_blindly(
    Mutation kind, index_t* sequence, int first, int stop, int to
) noexcept nogil:
    if kind == INVERSION:
        invert(sequence, first, stop)
    elif kind == INSERTION:
        insert(sequence, first, to)
    elif kind == DISPLACEMENT:
        displace(sequence, first, stop, to)
    else:
        exchange(sequence, first, to)


cdef void mutate(
    Mutation kind, job_t* sequence, int first, int stop, int to, Workspace* space
) noexcept nogil:
    """Mutate the fragment, or the job at `first`. Only the improving kinds read `space`."""
    if kind < IMPROVING_INVERSION:
        mutate_blindly(kind, sequence, first, stop, to)
    elif kind == CHEAPEST_JOB:
        exchange_cheapest(space.jobs, sequence, first)
    elif is_plain(space.jobs):
        improve_plain(kind, sequence, first, stop, space)
    elif kind == IMPROVING_INVERSION or has(space.jobs, PARALLEL | FROZEN):
        improve_by_trial(kind, sequence, first, stop, space)
    else:
        improve_by_scan(kind, sequence, first, stop, space)


# The paper's generation loop takes one small step at a time, so that it can pause.


cdef void advance_genetic(Genetic* g) noexcept nogil:
    cdef int size = g.settings.population_size
    while may_go_on(g.run):
        # This fills the first population, and what an extinction has emptied.
        if g.stage == POPULATING:
            if g.cursor < size:
                add_newcomer(g)
            else:
                close_generation(g)
                g.stage, g.cursor = BREEDING, 0
        elif g.stage == BREEDING:  # This stage selects and crosses.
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
        kind = OX  # CX has no cuts to put on borders.
    if uniform(random) >= g.settings.crossover_probability:
        kind = NO_CROSSOVER
    cdef int cut = below(random, parts + 1)
    cdef int other_cut = other_than(random, parts + 1, cut)
    cross(
        kind, one, two, member(&g.children, g.cursor), member(&g.children, g.cursor + 1), n,
        min(min(cut, other_cut) * part_length, n), min(max(cut, other_cut) * part_length, n),
        g.table,
    )
    keep_precedence(g.run, member(&g.children, g.cursor))
    keep_precedence(g.run, member(&g.children, g.cursor + 1))
    g.cursor += 2
    g.run.work += 30 + 4 * n


cdef bint mutate_next(Genetic* g) noexcept nogil:
    """Apply one mutation at the position that chance hits next. False when all are done."""
    cdef Random* random = &g.run.random
    cdef int n = g.children.n
    if g.run.generation < g.settings.phase_generations:  # The order inside the parts is left alone.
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
    cdef Mutation kind = <Mutation>g.mutation
    if kind == BEST_EXCHANGE and g.settings.exchanges_by_job:
        kind = CHEAPEST_JOB
    mutate(kind, member(&g.children, g.hit // n), first, stop, to, &g.workspace)
    if kind < IMPROVING_INVERSION or kind == CHEAPEST_JOB:
        keep_precedence(g.run, member(&g.children, g.hit // n))
    g.hit += 1 + gap_to_hit(random, g.settings.mutation_probability[g.mutation])
    g.run.work += 30 + (10 * n if g.mutation == BEST_DISPLACEMENT else n)
    return True


# The memetic algorithm (Moscato, 1989) has the same scheme, with one child in each generation and a
# local search on it.


cdef void advance_memetic(Memetic* m) noexcept nogil:
    open_slice(m)
    while may_go_on(m.run):
        if m.improving:  # The local search can pause.
            m.improving = not improve(&m.improver)
            if not m.improving:
                select_survivors(m)
        elif not needs_initial(m):  # This selects, crosses and mutates.
            breed_child(m)
            start_improving(m)
        # This fills the first population, and what an extinction has emptied.
        elif not continue_start(m):
            make_initial(m)
            start_improving(m)
        apply_stopping_rule(m)


cdef void breed_child(Memetic* m) noexcept nogil:
    cdef Random* random = &m.run.random
    cdef int size = m.run.starts.unfixed, parent = below(random, m.population.size)
    if m.tuning.crosses_edges and below(random, 100) < 85 and breed_by_edges(m, parent):
        return
    cdef const job_t* one = member(&m.population, parent)
    cdef const job_t* two = mate_of(m, parent)
    cdef int cut = below(random, size)
    cdef int other_cut = below(random, size)
    cdef int first = min(cut, other_cut), stop = max(cut, other_cut) + 1
    if m.tuning.crosses_cycles and below(random, 2):
        cycle_child(one, two, m.child, size, next_bits(random), m.table)
    else:
        ordered_child(one, two, m.child, size, first, stop, False, m.table)
    if m.kind.finish_child != NULL:
        m.kind.finish_child(m.kit, one, two, first, stop)
    exchange(m.child, cut, other_cut)


cdef inline const job_t* mate_of(Memetic* m, int parent) noexcept nogil:
    return member(&m.population, other_than(&m.run.random, m.population.size, parent))


cdef bint breed_by_edges(Memetic* m, int parent) noexcept nogil:
    """Take the best child with either of two mates. False if they have nothing new to give."""
    cdef const job_t* one = member(&m.population, parent)
    cdef double cost = edge_child(m.run, &m.tours, one, mate_of(m, parent), m.child, INFINITY)
    cost = edge_child(m.run, &m.tours, one, mate_of(m, parent), m.child, cost)
    m.improver.parent = one if cost < INFINITY else NULL
    return cost < INFINITY


include "_binary.pxd"
include "_binary.pyx"
include "_bindings/all.pxi"
