"""Tie-breaking by simulated annealing (Kirkpatrick et al., 1983), in O(n) a move at worst.

It lowers a solution's setup time at no cost, and puts each batch in order of due dates. Each round
starts from the best solution so far. Few families are interleaved by a dynamic program after the
first round. It can pause.
"""


cdef inline void make_breaker(
    Breaker* b, const Jobs* jobs, const job_t* solution, uint64_t seed, Arena* arena
) noexcept nogil:
    """Fill a zeroed `b`. The caller checks the arena, and frees the interleaving."""
    cdef int n = jobs.n, k
    cdef MoveSampler* d = &b.sampler
    cdef Keyed* keyed = <Keyed*>take(arena, 2 * n, sizeof(Keyed))
    make_chains(&b.chains, jobs, arena)
    make_by_family(&d.by_family, jobs, arena)
    b.best, b.loose = take_solutions(jobs, 1, arena), <job_t*>take(arena, n, sizeof(job_t))
    d.by_due_date = <job_t*>take(arena, n, sizeof(job_t))
    d.due_rank = <int*>take(arena, n, sizeof(int))
    if can_interleave(jobs):
        make_interleaving(&b.interleaving, jobs, arena)
        b.phase = INTERLEAVING_AWAITED
    if arena.failed:
        return
    for k in range(n):
        keyed[k] = Keyed(jobs.real.d[k], k)
    sort_keyed(keyed, n)
    for k in range(n):
        d.by_due_date[k], d.due_rank[keyed[k].item] = keyed[k].item, k
    sort_by_family(&d.by_family, jobs, d.by_due_date)
    seed_stream(&d.random, seed, 0)
    d.chains = &b.chains
    copy_solution(jobs, b.best, solution)
    load_chains(&b.chains, solution)
    b.cost = b.chains.cost
    b.setups = b.chains.setups
    b.floor = least_setup_time(jobs)
    b.is_exact = b.setups <= b.floor
    find_loose_jobs(b)
    size_rounds(b, usual_setup(&b.chains, keyed))


cdef inline void size_rounds(Breaker* b, double setup) noexcept nogil:
    """A high temperature pays only where a round has much work for each job."""
    cdef double n = b.chains.jobs.n, loose = b.loose_count, few = 200 / max(loose, 200)
    cdef double work = min(3000 * loose * loose, 1.5e7 * min(max(loose / 500, 1), 4))
    b.longest_round = <int64_t>(min(500 * n, 1e6) + work * loose / n)
    b.round_length = b.longest_round // (16 if b.phase == NO_INTERLEAVING else 48) + 1
    b.usual_temperature, b.sampler.disorder = setup * few * few, 0.6 * setup


cdef inline double usual_setup(const Chains* c, Keyed* keyed) noexcept nogil:
    """Return the median of the solution's setups."""
    cdef int count = 0, job
    for job in range(c.jobs.n):
        keyed[count] = Keyed(c.nodes[job].setup, job)
        count += c.nodes[job].setup > 0
    sort_keyed(keyed, count)
    return keyed[count // 2].key if count else 0


cdef inline void find_loose_jobs(Breaker* b) noexcept nogil:
    cdef const Jobs* jobs = b.chains.jobs
    cdef const ChainNode* nodes = b.chains.nodes
    cdef int head, job
    cdef bint is_loose
    for head in range(jobs.n, jobs.n + b.chains.count):
        job, is_loose = nodes[head].before, True
        while job < jobs.n:
            is_loose &= cost_of_end(&jobs.machines[head - jobs.n].given, job, nodes[job].end) == 0
            # A job that waited for its release is not held up by those before it.
            is_loose |= nodes[job].end == end_of(jobs, head - jobs.n, job, jobs.start, 0)
            b.loose[b.loose_count] = job
            b.loose_count += is_loose
            job = nodes[job].before


cdef inline bint is_better(const Breaker* b) noexcept nogil:
    """A rounding error in the cost is not worth a setup."""
    cdef double least_gain = 0 if b.chains.jobs.exact else 1e-12 * b.cost
    return b.chains.cost < b.cost - least_gain or b.chains.setups < b.setups


cdef inline void save(Breaker* b) noexcept nogil:
    if b.is_unsaved:
        refresh(&b.chains)
        if is_better(b):
            store_chains(&b.chains, b.best)
            b.cost, b.setups = b.chains.cost, b.chains.setups
    b.is_unsaved = False


cdef inline void try_an_exchange(Breaker* b) noexcept nogil:
    cdef Chains* c = &b.chains
    cdef MoveSampler* d = &b.sampler
    cdef job_t job = below(&d.random, c.jobs.n)
    if b.loose_count > 0 and below(&d.random, 8):
        job = b.loose[below(&d.random, b.loose_count)]
    cdef Piece one = piece_around(d, job)
    cdef Piece other = partner_of(d, one)
    c.work += 25
    if not are_apart(c, one, other):
        return
    # This draw is about exponential, and calls no logarithm, which platforms round differently.
    cdef double threshold = lowest_bit(next_bits(&d.random) | 1ULL << 20) + uniform(&d.random)
    threshold *= b.temperature * max(b.round_end - c.work, 0) / b.round_length
    cdef double change = change_at_joints(d, one, other)
    if not change <= threshold:
        return
    if change > 0:  # The best solution is copied only when it is about to be lost.
        save(b)
    if exchange_pieces(c, one, other, threshold):
        b.is_unsaved = is_better(b)
        if c.setups <= b.floor:
            save(b)
            b.is_exact = b.setups <= b.floor


cdef inline void next_round(Breaker* b) noexcept nogil:
    save(b)
    b.idle_rounds += b.round_length == b.longest_round
    b.idle_rounds *= b.setups >= b.round_setups
    if b.round_end > 0:
        b.round_length = min(4 * b.round_length, b.longest_round)
    load_chains(&b.chains, b.best)
    b.temperature = b.usual_temperature * (0.55 + 0.55 * uniform(&b.sampler.random))
    b.round_setups, b.round_end = b.setups, b.chains.work + b.round_length


cdef inline void open_interleaving(Breaker* b) noexcept nogil:
    save(b)
    load_chains(&b.chains, b.best)
    begin_interleaving(&b.interleaving, &b.chains)
    b.phase, b.interleaving_end = INTERLEAVING, b.chains.work + 2 * b.longest_round


cdef inline void end_interleaving(Breaker* b) noexcept nogil:
    """Interleave again after a gain. Once a whole pass finds none, little is left for annealing."""
    cdef bint is_whole = (
        b.interleaving.next == b.interleaving.count and not b.interleaving.has_failed
    )
    cdef const job_t* solution = interleaved_solution(&b.interleaving) if is_whole else NULL
    cdef double setups = b.setups
    if solution != NULL:
        load_chains(&b.chains, solution)
        b.is_unsaved = b.chains.cost <= b.cost
        save(b)
        b.is_exact = b.setups <= b.floor
    if b.setups < setups:
        begin_interleaving(&b.interleaving, &b.chains)
        return
    if is_whole:
        b.round_length = b.longest_round = max(b.longest_round // 32, 500 * b.chains.jobs.n)
    b.phase = NO_INTERLEAVING
    free_interleaving(&b.interleaving)


cdef inline void advance_breaker(Breaker* b, int64_t work_limit, int patience) noexcept nogil:
    while b.chains.work < work_limit and not b.is_exact and b.idle_rounds < patience:
        if b.phase == INTERLEAVING:
            if (
                b.chains.work >= b.interleaving_end
                or not extend_next(&b.interleaving, &b.chains.work)
            ):
                end_interleaving(b)
        elif b.chains.work >= b.round_end > 0 and b.phase == INTERLEAVING_AWAITED:
            open_interleaving(b)
        elif b.chains.work >= b.round_end:
            next_round(b)
        elif b.chains.work >= b.next_refresh:
            refresh(&b.chains)
            b.is_unsaved = is_better(b)
            b.next_refresh = b.chains.work + max(50 * <int64_t>b.chains.jobs.n, 100000)
        else:
            try_an_exchange(b)


cdef inline bint bring_forward(Chains* c, job_t job) noexcept nogil:
    """Move a job past those of its batch that are due later: all of them, or else one."""
    cdef const double* due = c.jobs.real.d
    cdef int before = c.nodes[job].before, node = before
    while share_family(c.jobs, node, job) and due[node] > due[job]:
        node = c.nodes[node].before
        c.work += 1
    if node == before:
        return False
    if exchange_pieces(c, piece_of(c, job, job), gap_after(c, node), 0):
        return True
    if node == c.nodes[before].before:
        return False
    return exchange_pieces(c, piece_of(c, job, job), gap_after(c, c.nodes[before].before), 0)


cdef inline void sort_batches(Breaker* b, int64_t work) noexcept nogil:
    """Take the last step, with so much work at most."""
    cdef Chains* c = &b.chains
    cdef bint has_moved = True
    cdef int k
    save(b)
    load_chains(c, b.best)
    work += c.work
    while has_moved:
        has_moved = False
        for k in range(c.jobs.n):
            while c.work < work and bring_forward(c, b.sampler.by_due_date[k]):
                has_moved = True
        c.work += 3 * c.jobs.n
    store_chains(c, b.best)
