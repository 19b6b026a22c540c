"""Prove a plain problem of few contested jobs by endings, within its search."""

cdef enum:
    MAX_CONTESTED = 64

cdef struct Kernel:  # those that take time, numbered so that the rules break most ties
    Jobs jobs
    Machine machine
    job_t[MAX_CONTESTED] original
    job_t[MAX_CONTESTED] order
    double[MAX_CONTESTED] p
    double[MAX_CONTESTED] w
    double[MAX_CONTESTED] d
    double[MAX_CONTESTED] earliest_end
    double[MAX_CONTESTED] latest_end
    uint8_t[MAX_CONTESTED * MAX_CONTESTED] precedes


cdef inline double order_contested(
    const Jobs* jobs, job_t* sequence, int size, bint with_prices, int64_t work
) noexcept nogil:
    """Put the contested jobs, which come first, in their best order, and bound its search cost.

    Return -1, with `sequence` spoilt, if that takes more than about `work`.
    """
    cdef Kernel kernel
    cdef Proof proof
    cdef Prices prices
    cdef int first = make_kernel(&kernel, jobs, sequence, size), k
    cdef double end = 0
    memset(&proof, 0, sizeof(proof))
    proof.jobs, proof.n, proof.best = &kernel.jobs, size - first, kernel.order
    proof.earliest_end, proof.latest_end = kernel.earliest_end, kernel.latest_end
    proof.precedes, proof.memory_left, proof.budget = kernel.precedes, INFINITY, work
    proof.is_rough = True
    memset(kernel.precedes, 0, proof.n * proof.n)
    for k in range(proof.n):
        end += kernel.p[kernel.order[k]]
        proof.cost += cost_at(&kernel.jobs, kernel.order[k], end)
    if proof.cost > 0:
        open_windows(&proof)
        find_precedences(&proof)
        if not with_prices or bound_by_prices(&proof, &prices):
            prove_by_endings(&proof, &prices if with_prices else NULL, 1LL << 50)
        release(&proof.arena)
        if proof.outcome != PROVED:
            return -1
    for k in range(proof.n):
        sequence[first + k] = kernel.original[kernel.order[k]]
    return proof.bound


cdef inline int make_kernel(
    Kernel* kernel, const Jobs* jobs, job_t* sequence, int size
) noexcept nogil:
    """Move the jobs that take no time to the front, where they cost nothing, and count them."""
    cdef int first = 0, count = 0, turn, k
    cdef job_t job
    for k in range(size):
        if jobs.p[sequence[k]] == 0:
            sequence[first], first = sequence[k], first + 1
        else:
            kernel.original[count], count = sequence[k], count + 1
    cdef job_t[MAX_CONTESTED] known
    copy_sequence(known, kernel.original, count)
    sort_for_proof(jobs, kernel.original, count, kernel.order)
    kernel.jobs = jobs[0]
    kernel.jobs.n, kernel.jobs.offset, kernel.jobs.horizon = count, 0, 0
    kernel.jobs.p = kernel.jobs.least_time = kernel.jobs.soonest_end = &kernel.p[0]
    kernel.jobs.w, kernel.jobs.d = &kernel.w[0], &kernel.d[0]
    kernel.machine, kernel.jobs.machines = jobs.machines[0], &kernel.machine
    kernel.machine.grid.p, kernel.machine.grid.w = kernel.jobs.p, kernel.jobs.w
    kernel.machine.grid.d = kernel.jobs.d
    for k in range(count):
        job, turn = kernel.original[k], 0
        while known[turn] != job:
            turn += 1
        kernel.order[turn] = k
        kernel.p[k], kernel.w[k], kernel.d[k] = jobs.p[job], jobs.w[job], jobs.d[job]
        kernel.jobs.horizon += jobs.p[job]
    return first
