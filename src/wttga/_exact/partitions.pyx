"""A set-partitioning DP for parallel machines, in O(m · 3^n).

Labels give the least cost of every subset of the jobs on each machine. The machines then take their
shares in turn, in O(3^n) each. Both steps add as an evaluation does, and rounding is monotone, so
no solution evaluates to less than the result.
"""

cdef enum:
    MAX_PARTITION_JOBS = 18


cdef inline bint is_needed(const Jobs* jobs, int machine) noexcept nogil:
    """No solution needs more identical machines than there are jobs."""
    cdef int earlier = 0, k
    for k in range(machine):
        earlier += jobs.machines[k].full_class == jobs.machines[machine].full_class
    return earlier < jobs.n


cdef inline int most_label_jobs(const Jobs* jobs) noexcept nogil:
    if has(jobs, EARLINESS):
        return MAX_ENUMERATED_JOBS
    return MAX_LABEL_JOBS if jobs.m == 1 else MAX_PARTITION_JOBS


cdef inline double work_of_labels(const Jobs* jobs) noexcept nogil:
    """Return a guess, which is infinite if the labels cannot take the problem."""
    cdef double subsets = 1, splits = 1, orders = 1, work = 0
    cdef int k
    if jobs.n > most_label_jobs(jobs) or not has_only(jobs, ENUMERATION_FEATURES):
        return INFINITY
    for k in range(jobs.n):
        subsets, splits, orders = 2 * subsets, 3 * splits, (k + 1) * orders
    cdef double on_one = 5 * orders if has(jobs, EARLINESS) else 6 * subsets
    if jobs.m == 1:
        return jobs.n * on_one
    on_one = 15 * orders if has(jobs, EARLINESS) else 20 * subsets
    for k in range(jobs.m):
        if is_needed(jobs, k):
            work += splits / 2 + (jobs.machines[k].full_class == k) * jobs.n * on_one
    return work


cdef inline void prove_by_labels(Proof* proof) noexcept nogil:
    if not has_only(proof.jobs, LABEL_FEATURES if proof.breaks_ties else ENUMERATION_FEATURES):
        proof.outcome = UNSUPPORTED
    elif proof.n > most_label_jobs(proof.jobs):
        proof.outcome = TOO_LARGE
    elif proof.jobs.m > 1:
        prove_by_partitions(proof)
    elif has(proof.jobs, EARLINESS):
        enumerate_orders(proof, 0, NULL, (1U << proof.n) - 1, proof.best + proof.n)
        if not has_ended(proof, 0):
            proof.outcome, proof.bound = PROVED, proof.cost
    else:
        label_one_machine(proof)


cdef inline uint32_t best_share(
    const Score* before, const Score* own, uint32_t done, Score* result
) noexcept nogil:
    """Return which of the jobs that are `done` after a machine's turn it should take itself."""
    cdef uint32_t share = done, best = 0
    cdef Score least = before[done], total
    while share:
        total.cost = before[done ^ share].cost + own[share].cost
        if total.cost <= least.cost:
            total.setups = before[done ^ share].setups + own[share].setups
            if is_lower(total, least):
                least, best = total, share
        share = (share - 1) & done
    result[0] = least
    return best


cdef inline void prove_by_partitions(Proof* proof) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef Block table = Block(NULL, 0)
    cdef size_t size = 1U << proof.n
    cdef int turns = 0, priced = -1, machine
    cdef uint32_t done
    for machine in range(jobs.m):
        turns += is_needed(jobs, machine)
    if has_ended(proof, 0) or not resize(proof, &table, (turns + 2) * size, sizeof(Score)):
        return
    cdef Score* own = <Score*>table.data
    # There is a row before each machine's turn, and one after the last.
    cdef Score* least = own + size
    for done in range(size):
        least[done] = Score(INFINITY if done else 0, 0)
    for machine in range(jobs.m):
        if has_ended(proof, 0) or not is_needed(jobs, machine):
            continue
        if jobs.machines[machine].full_class != priced:
            priced = jobs.machines[machine].full_class
            price_subsets(proof, machine, own, 0, NULL)
        turns -= 1
        # The last machine must finish all jobs.
        for done in range(size - 1 if turns == 0 else 0, size):
            if has_ended(proof, 1LL << bit_count(done) >> 1):
                break
            best_share(least, own, done, least + size + done)
        least += size
    if not has_ended(proof, 0) and beats_known(proof, least[size - 1]):
        trace_shares(proof, own, least)
    if not has_ended(proof, 0):
        proof.outcome, proof.bound = PROVED, proof.cost
    discard(proof, &table)


cdef inline int bit_count(uint32_t bits) noexcept nogil:
    cdef int count = 0
    while bits:
        bits, count = bits & (bits - 1), count + 1
    return count


cdef inline void trace_shares(Proof* proof, Score* own, const Score* least) noexcept nogil:
    """Trace back from the last row. The solution is taken only once it is whole."""
    cdef const Jobs* jobs = proof.jobs
    cdef job_t[2 * MAX_PARTITION_JOBS] solution
    cdef size_t size = 1U << proof.n
    cdef uint32_t done = size - 1, share
    cdef Score total = least[done], score
    cdef int machine, k
    for machine in range(proof.jobs.m - 1, -1, -1):
        if not is_needed(jobs, machine):
            continue
        least -= size
        if not is_lower(least[size + done], least[done]):  # The machine can stay empty.
            continue
        price_subsets(proof, machine, own, 0, NULL)
        share = best_share(least, own, done, &score)
        price_subsets(proof, machine, own, share, solution + bit_count(done))
        if has_ended(proof, 0):
            return
        done ^= share
        while share:
            solution[proof.n + lowest_bit(share)], share = machine, share & (share - 1)
    proof.cost = total.cost
    for k in range(2 * proof.n):
        proof.best[k] = solution[k]
