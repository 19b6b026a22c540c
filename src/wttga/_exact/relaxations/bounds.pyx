"""The choice and start of the relaxations that see precedence, batches and unrelated machines."""

cdef enum:
    # Each bound relaxes what it does not model of these features.
    ORDER_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE
    BATCH_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL
    LEAST_BINS = 24
    WANTED_STEPS = 150  # Fewer nodes are better than fewer steps.
    LEAST_STEPS = 30
    MOST_STEPS = 100    # A stage takes so many steps at most.

cdef extern from *:
    const int64_t MOST_WORK "4000000000LL"


cdef bint bound_precedence(Proof* proof) noexcept nogil:
    """Return False if it was not tried."""
    if not has_only(proof.jobs, ORDER_FEATURES):
        return False
    if not has(proof.jobs, PRECEDENCE) or has_ended(proof, 0):
        return False
    cdef int64_t work = (proof.budget - proof.work) // (5 if has(proof.jobs, SETUPS) else 1)
    return bound_by_order(proof, min(work, MOST_WORK))


cdef void bound_batches(Proof* proof, Completions* completions) noexcept nogil:
    """`completions` may be NULL. Otherwise it gets its table, if the bound is reached."""
    cdef Batches b
    cdef BatchDual dual
    cdef Ascent ascent
    # A unit takes longer here than in the search, the more so on large tables.
    cdef int share = 14 if proof.n <= 50 else 12 if proof.n < 400 else 9
    cdef int64_t stop = min(proof.budget // 20 * share, MOST_WORK)
    cdef int64_t work = stop - proof.work
    cdef double step_work = work_by_node(proof.jobs)
    cdef int bins = choose_bins(proof.n, work / step_work)
    if work < LEAST_STEPS * LEAST_BINS * step_work or not has_only(proof.jobs, BATCH_FEATURES):
        return
    memset(&b, 0, sizeof(b))
    b.proof = proof
    if not read_known_solution(&b) or not is_in_range(b.horizon) or not is_in_range(b.mean_length):
        return
    place_nodes(&b, bins)
    if not make_machine_classes(&b) or not make_batch_dual(&b, &dual, &ascent):
        return
    cdef double temperature = first_point(&dual, ascent.point)
    cdef int stages = 4 + (work > 200 * bins * step_work)
    temperature = min(temperature, 0.45 * (proof.cost - proof.jobs.offset) / proof.n)
    if not 1 / LARGEST < temperature < LARGEST:
        return
    ascend(proof, &ascent, temperature, stages, stop - proof.work, MOST_STEPS)
    # The ascent's work is never left unsettled.
    proof.budget = max(proof.budget, proof.work + <int64_t>(10 * bins * step_work))
    if not has_ended(proof, 0):
        settle_batches(&b, ascent.point, dual.profits)
    if completions != NULL and not has_ended(proof, 0):
        fill_completions(&b, ascent.point, dual.profits, completions)


cdef int choose_bins(int n, double steps_by_nodes) noexcept nogil:
    """Past a hundred or so, more nodes pay only if they can be well tuned."""
    cdef double bins = min(steps_by_nodes / WANTED_STEPS, max(100 + n // 4, steps_by_nodes / 400))
    return <int>min(max(bins, LEAST_BINS), 2 * n + LEAST_BINS, MAX_NODES - 2)


cdef int count_machine_classes(const Jobs* jobs) noexcept nogil:
    cdef int machine_classes = 0, number
    for number in range(jobs.m):
        machine_classes += jobs.machines[number].full_class == number
    return machine_classes


cdef bint may_gain(const Jobs* jobs) noexcept nogil:
    """Return whether it may beat the capacity bound, which sees neither batches nor machine
    classes.
    """
    return 2 * jobs.families <= jobs.n if has(jobs, SETUPS) else count_machine_classes(jobs) > 1


cdef double work_by_node(const Jobs* jobs) noexcept nogil:
    """Return roughly the work for each node, in a step of the dual ascent."""
    cdef double families = jobs.families if has(jobs, SETUPS) else 1
    if families > MAX_CLASS_FAMILIES:
        return INFINITY
    cdef double work = 2.0 * jobs.n + families * (50 + 2 * families)
    # Few jobs have wide windows.
    return count_machine_classes(jobs) * max(work, min(2.5 * work, 700))


cdef bint make_batch_dual(Batches* b, BatchDual* t, Ascent* ascent) noexcept nogil:
    cdef Proof* proof = b.proof
    cdef int n = proof.n, families = 0, k
    for k in range(b.class_count):
        families = max(families, b.classes[k].families)
    cdef double changes = b.known_batches / <double>(b.nodes * proof.jobs.m)
    t.rounds = <int>min(2.7 + changes + (families < 6), 8) if families > 1 else 0
    cdef size_t table = families * b.nodes, shares = shares_at_node(t, families) * b.nodes
    cdef double size = n + <double>b.rows * b.nodes
    if 8 * (ASCENT_ARRAYS * size + 4 * table + shares) > proof.memory_left:
        return False
    t.b = b
    t.anchors = <Anchor*>take(&proof.arena, 2 * n, sizeof(Anchor))
    t.windows = <NodeRange*>take(&proof.arena, n, sizeof(NodeRange))
    t.load = <double*>take(&proof.arena, b.rows, sizeof(double))
    t.shares = <double*>take(&proof.arena, shares + 4 * table, sizeof(double))
    make_ascent(
        ascent, SmoothFunction(t, measure_batches, recentre, precondition_batches, <int>size, n),
        &proof.arena,
    )
    if proof.arena.failed:
        return False
    t.latest = t.anchors + n
    t.profits = Profits(t.shares + shares, t.shares + shares + table)
    t.usage = Profits(t.shares + shares + 2 * table, t.shares + shares + 3 * table)
    return True


cdef double first_point(BatchDual* t, double* point) noexcept nogil:
    """Start from the weight that is late after each node.

    Return a temperature, or 0 if out of range.
    """
    cdef const Batches* b = t.b
    cdef const Jobs* jobs = b.proof.jobs
    cdef double[MAX_NODES] late
    cdef double mean_multiplier = 0, setup = b.known_setups / max(b.known_batches, 1)
    cdef int n = jobs.n, k
    memset(late, 0, sizeof(late))
    for k in range(n):
        point[k], t.latest[k] = INFINITY, Anchor(n, 0, 0)
        if b.deadlines[k].known_end > jobs.d[k]:
            late[min(node_before(b, b.deadlines[k].known_end), b.nodes - 2)] += jobs.w[k]
    for k in range(b.nodes - 2, -1, -1):
        late[k] = late[k] / jobs.m + late[k + 1]
        mean_multiplier += late[k] / b.nodes
    for k in range(b.class_count):
        first_job_multipliers(t, &b.classes[k], late, point)
    for k in range(n + b.rows * b.nodes):
        if not point[k] < LARGEST:
            return 0
    t.job_temperature = 1.5 * sqrt((b.known_batches or n) / <double>n) / b.mean_length
    setup = max(setup, 0.2 * b.mean_length)
    t.multiplier_temperature = 0.45 / setup
    return 0.08 * mean_multiplier * setup


cdef void first_job_multipliers(
    BatchDual* t, const MachineClass* machine_class, const double* late, double* point
) noexcept nogil:
    """Each job's multiplier is the least that it can pay anywhere, with its share of the setups."""
    cdef const Batches* b = t.b
    cdef double[MAX_NODES] profit
    cdef int n = b.proof.n, row = n + machine_class.row * b.nodes, v, k, best
    cdef double total = 0, job_multiplier
    cdef const Visit* visit
    for k in range(machine_class.families * b.nodes):
        point[row + k] = late[k % b.nodes] * machine_class.speed
    for v in range(machine_class.visit_count):
        total += machine_class.visits[v].length + 0.1 * b.mean_length
    for v in range(machine_class.visit_count):
        visit = &machine_class.visits[v]
        t.load[machine_class.row + visit.family] += (visit.length + 0.1 * b.mean_length) / total
        write_profits(b, visit, 0, point + row, profit)
        best = visit.first
        for k in range(visit.first, b.nodes):
            best = k if profit[k] > profit[best] else best
        job_multiplier = b.known_setups / n * point[row + best] - profit[best]
        if job_multiplier < point[visit.job]:
            point[visit.job] = job_multiplier
            t.latest[visit.job] = Anchor(row + visit.family * b.nodes + best, visit.length, 0)
    b.proof.work += <int64_t>machine_class.visit_count * b.nodes
