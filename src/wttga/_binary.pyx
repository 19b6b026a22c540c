"""The classic binary genetic algorithm (Holland, 1975), in O(n log n) for each child.

A string has a bit for each job, and 1 means that the job is meant to be on time.
"""


cdef void decode(const Run* run, const job_t* bits, job_t* sequence) noexcept nogil:
    """Fill from the back: the 1 due last if it is on time there, else the 0 of least w/p."""
    cdef const job_t* by_due_date = run.starts.by_due_date
    cdef const job_t* by_ratio = run.starts.by_ratio
    cdef int one = run.jobs.n - 1, zero = run.jobs.n - 1, position
    cdef double end = run.jobs.horizon
    for position in range(run.jobs.n - 1, -1, -1):
        while one >= 0 and not bits[by_due_date[one]]:
            one -= 1
        while zero >= 0 and bits[by_ratio[zero]]:
            zero -= 1
        if zero < 0 or (one >= 0 and run.jobs.d[by_due_date[one]] >= end):
            sequence[position] = by_due_date[one]
            one -= 1
        else:
            sequence[position] = by_ratio[zero]
            zero -= 1
        end -= run.jobs.p[sequence[position]]


cdef void encode(const Jobs* jobs, const job_t* sequence, job_t* bits) noexcept nogil:
    cdef double end = 0
    cdef int k
    for k in range(jobs.n):
        end += jobs.p[sequence[k]]
        bits[sequence[k]] = end <= jobs.d[sequence[k]]


cdef void make_binary(Binary* b, Run* run, BinarySettings settings) noexcept nogil:
    b.run = run
    b.settings = settings
    make_population(&b.parents, settings.population_size, run.jobs, &run.arena)
    make_population(&b.children, settings.population_size, run.jobs, &run.arena)
    make_roulette(&b.roulette, settings.scaling, settings.population_size, &run.arena)
    b.convergence = Convergence(settings.patience, settings.spread, INFINITY, INFINITY, 0)
    b.sequence = <job_t*>take(&run.arena, run.jobs.n, sizeof(job_t))


cdef void advance_binary(Binary* b) noexcept nogil:
    cdef Run* run = b.run
    while may_go_on(run):
        if b.children.size == b.children.capacity:
            b.parents, b.children = b.children, b.parents
            b.children.size = 0
            run.generation += 1
            run.converged = has_converged(
                &b.convergence, record(run, b.parents.cost, b.parents.size, False)
            )
            prepare(&b.roulette, b.parents.cost)
        elif run.arrival_count > 0:
            encode(run.jobs, next_arrival(run), member(&b.children, b.children.size))
            score_child(b)
        elif run.generation < 0:
            draw_child(b)
        else:
            breed_strings(b)


cdef void score_child(Binary* b) noexcept nogil:
    if b.children.size == b.children.capacity:
        return
    decode(b.run, member(&b.children, b.children.size), b.sequence)
    cdef double cost = evaluate(b.run.jobs, b.sequence)
    offer(b.run, b.sequence, cost)
    b.children.cost[b.children.size] = cost
    b.children.size += 1
    b.run.work += 50 + 5 * b.children.n


cdef void draw_child(Binary* b) noexcept nogil:
    cdef job_t* bits = member(&b.children, b.children.size)
    cdef int k
    for k in range(b.children.n):
        bits[k] = below(&b.run.random, 2)
    score_child(b)


cdef void breed_strings(Binary* b) noexcept nogil:
    cdef Random* random = &b.run.random
    cdef const job_t* one = member(&b.parents, spin(&b.roulette, random))
    cdef const job_t* two = member(&b.parents, spin(&b.roulette, random))
    cdef job_t* pair = member(&b.children, b.children.size)  # This points to two rows.
    cdef int n = b.children.n, cut = n
    if uniform(random) < b.settings.crossover_probability:
        cut = below(random, n + 1)
    copy_sequence(pair, one, cut)
    copy_sequence(pair + cut, two + cut, n - cut)
    copy_sequence(pair + n, two, cut)
    copy_sequence(pair + n + cut, one + cut, n - cut)
    cdef int64_t hit = gap_to_hit(random, b.settings.mutation_probability)
    while hit < 2 * n:
        pair[hit] ^= 1
        hit += 1 + gap_to_hit(random, b.settings.mutation_probability)
        b.run.work += 15
    score_child(b)
    score_child(b)
