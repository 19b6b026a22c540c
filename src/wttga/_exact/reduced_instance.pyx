"""Prove a plain problem of few unfixed jobs by the backward DP, within its search."""

cdef enum:
    MAX_UNFIXED = 64

# This has the unfixed jobs that take time, numbered so that the rules break most ties.
cdef struct ReducedInstance:
    Jobs jobs
    Machine machine
    job_t[MAX_UNFIXED] original
    job_t[MAX_UNFIXED] order
    double[MAX_UNFIXED] p
    double[MAX_UNFIXED] w
    double[MAX_UNFIXED] d
    double[MAX_UNFIXED] earliest_end
    double[MAX_UNFIXED] latest_end
    uint8_t[MAX_UNFIXED * MAX_UNFIXED] precedes


cdef inline double order_unfixed(
    const Jobs* jobs, job_t* sequence, int size, bint with_multipliers, int64_t work
) noexcept nogil:
    """Put the unfixed jobs, which come first, in their best order, and bound its search cost.

    Return -1, with `sequence` spoilt, if that takes more than about `work`.
    """
    cdef ReducedInstance reduced
    cdef Proof proof
    cdef TimeMultipliers multipliers
    cdef int first = make_reduced(&reduced, jobs, sequence, size), k
    cdef double end = 0
    memset(&proof, 0, sizeof(proof))
    proof.jobs, proof.n, proof.best = &reduced.jobs, size - first, reduced.order
    proof.earliest_end, proof.latest_end = reduced.earliest_end, reduced.latest_end
    proof.precedes, proof.memory_left, proof.budget = reduced.precedes, INFINITY, work
    proof.is_rough = True
    memset(reduced.precedes, 0, proof.n * proof.n)
    for k in range(proof.n):
        end += reduced.p[reduced.order[k]]
        proof.cost += cost_at(&reduced.jobs, reduced.order[k], end)
    if proof.cost > 0:
        open_windows(&proof)
        find_precedences(&proof)
        if not with_multipliers or bound_by_dual_ascent(&proof, &multipliers):
            prove_by_backward_dp(
                &proof, &multipliers if with_multipliers else NULL, NULL, 1LL << 50
            )
        release(&proof.arena)
        if proof.outcome != PROVED:
            return -1
    for k in range(proof.n):
        sequence[first + k] = reduced.original[reduced.order[k]]
    return proof.bound


cdef inline int make_reduced(
    ReducedInstance* reduced, const Jobs* jobs, job_t* sequence, int size
) noexcept nogil:
    """Move the jobs that take no time to the front, where they cost nothing, and count them."""
    cdef int first = 0, count = 0, turn, k
    cdef job_t job
    for k in range(size):
        if jobs.p[sequence[k]] == 0:
            sequence[first], first = sequence[k], first + 1
        else:
            reduced.original[count], count = sequence[k], count + 1
    cdef job_t[MAX_UNFIXED] known
    copy_sequence(known, reduced.original, count)
    sort_for_proof(jobs, reduced.original, count, reduced.order)
    reduced.jobs = jobs[0]
    reduced.jobs.n, reduced.jobs.offset, reduced.jobs.horizon = count, 0, 0
    reduced.jobs.p = reduced.jobs.least_time = reduced.jobs.soonest_end = &reduced.p[0]
    reduced.jobs.w, reduced.jobs.d = &reduced.w[0], &reduced.d[0]
    reduced.machine, reduced.jobs.machines = jobs.machines[0], &reduced.machine
    reduced.machine.grid.p, reduced.machine.grid.w = reduced.jobs.p, reduced.jobs.w
    reduced.machine.grid.d = reduced.jobs.d
    for k in range(count):
        job, turn = reduced.original[k], 0
        while known[turn] != job:
            turn += 1
        reduced.order[turn] = k
        reduced.p[k], reduced.w[k], reduced.d[k] = jobs.p[job], jobs.w[job], jobs.d[job]
        reduced.jobs.horizon += jobs.p[job]
    return first
