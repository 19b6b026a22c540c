"""Emmons' (1969) dominance rules, and the time windows that follow, in O(n²) a pass.

They are in Rinnooy Kan, Lageweg and Lenstra's (1975) weighted form.
"""


cdef inline void open_windows(Proof* proof) noexcept nogil:
    """Set the windows that hold for every schedule."""
    cdef const Jobs* jobs = proof.jobs
    cdef double end
    cdef int position, arc
    cdef job_t job
    for position in range(proof.n):
        job, end = proof.best[position], 0  # In this order, its predecessors have come up already.
        if has(jobs, PRECEDENCE):
            for arc in range(
                jobs.predecessors.first[job], jobs.predecessors.first[job + 1]
            ):
                end = max(end, proof.earliest_end[jobs.predecessors.job[arc]])
        end = max(end + jobs.least_time[job], jobs.soonest_end[job])
        proof.earliest_end[job], proof.latest_end[job] = min(end, jobs.horizon), jobs.horizon


cdef inline bint comes_first(const Proof* proof, job_t i, job_t j) noexcept nogil:
    """Return whether the optimum cannot have j before i, given the time windows so far."""
    cdef const double* p = proof.jobs.p
    cdef const double* w = proof.jobs.w
    cdef const double* d = proof.jobs.d
    cdef double earliest = proof.earliest_end[j]
    cdef double most_late = proof.latest_end[i] - d[j]  # j is at most this late right after i.
    cdef bint is_heavier = w[i] >= w[j], is_shorter = p[i] <= p[j]
    # These forms have no branch to mispredict.
    if i > j:  # By the order of ties, swapping them must lower the cost.
        return is_shorter & is_heavier & (d[i] < earliest) & ((p[i] < p[j]) | (w[i] > w[j]))
    cdef bint swap_is_free = is_shorter & (d[i] <= max(d[j], earliest))
    cdef bint move_is_repaid = (d[i] <= d[j]) & (w[j] * most_late < w[i] * p[j])
    return (most_late <= 0) | (is_heavier & (swap_is_free | move_is_repaid))


cdef inline bint note_precedence(Proof* proof, job_t i, job_t j, bint is_rare) noexcept nogil:
    """Return whether i is newly found to come before j. A branch pays only where that is rare."""
    cdef uint8_t* known = proof.precedes + i * proof.n + j
    cdef uint8_t is_new = comes_first(proof, i, j) & ~known[0]
    if is_rare > is_new:
        return False
    known[0] |= is_new
    proof.earliest_end[j] += is_new * proof.jobs.p[i]
    proof.latest_end[i] -= is_new * proof.jobs.p[j]
    return is_new


cdef inline void find_precedences(Proof* proof) noexcept nogil:
    """Fill in `precedes` and narrow the open windows of a plain problem. Each helps the other."""
    cdef int n = proof.n
    cdef job_t i, j
    cdef bint changed = True, is_rare = False
    for i in range(n):
        if proof.jobs.p[i] == 0 or proof.jobs.w[i] == 0:  # The rules would miss some ties.
            return
    while changed:
        changed = False
        for i in range(n):
            if has_ended(proof, 2 * n):
                return
            for j in range(i):
                changed |= note_precedence(proof, i, j, is_rare)
            for j in range(i + 1, n):
                changed |= note_precedence(proof, i, j, is_rare)
        is_rare = True
        changed &= n > 16  # Among so few jobs, a second round costs more than it saves.
