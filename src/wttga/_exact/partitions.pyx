"""A set-partitioning DP for parallel machines, in O(m · 3^n).

Labels give the least cost of every subset of the jobs on each machine. The machines then take their
shares in turn, in O(3^n) each. Both steps add as an evaluation does, and rounding is monotone, so
no solution evaluates to less than the result.
"""

cdef enum:
    MAX_PARTITION_JOBS = 18
    MOST_BOUNDED_MACHINES = 4  # Among more, bounding the other jobs takes longer than it saves.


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


cdef bint bound_others(Proof* proof, double* others, double* alone) noexcept nogil:
    """Bound for each subset what the jobs that it leaves cost.

    Every machine is taken to be quickest for each job, with its least setup and no wait. The
    subset's own machine may take some of those jobs too, after it. `alone` has room for two rows.
    """
    cdef const Jobs* jobs = proof.jobs
    cdef uint32_t everything = (1U << proof.n) - 1, done, share, rest
    cdef double end, least, cost
    cdef int _
    cdef job_t job
    alone[0] = others[0] = 0
    for done in range(1, everything + 1):  # `others` has each set's end, for now.
        job = lowest_bit(done)
        end = others[done] = others[done & (done - 1)] + jobs.p[job] + jobs.least_setup[job]
        rest, least = done, INFINITY
        while rest:
            job, rest = lowest_bit(rest), rest & (rest - 1)
            least = min(least, alone[done ^ 1U << job] + cost_at(jobs, job, end))
        alone[done] = least
    cdef double* shared = alone + everything + 1
    memcpy(shared, alone, (everything + 1) * sizeof(double))
    for _ in range(min(jobs.m, proof.n) - 2):
        for done in range(everything, 0, -1):  # Some machine has the set's lowest job.
            share = rest = done & (done - 1)
            least = shared[done]
            while share:
                least = min(least, alone[done ^ share] + shared[share])
                share = (share - 1) & rest
            shared[done] = least
            if has_ended(proof, 1 + (1LL << bit_count(done) >> 2)):
                return False
    for share in range(everything + 1):
        done = everything - share
        end, rest, least = others[done], everything ^ done, shared[everything ^ done]
        while rest:
            job, rest = lowest_bit(rest), rest & (rest - 1)
            cost = cost_at(jobs, job, end + jobs.p[job] + jobs.least_setup[job])
            least = min(least, cost + others[done | 1U << job])
        others[done] = least
    return not has_ended(proof, 3LL * proof.n << proof.n >> 1)


cdef void take_turn(
    Proof* proof, const Score* before, const Score* own, Score* after
) noexcept nogil:
    """Let one more machine take its share. Most sets were ruled out, and are not gone through."""
    cdef uint32_t everything = (1U << proof.n) - 1, done, share, rest
    cdef Score total
    memcpy(after, before, (everything + 1) * sizeof(Score))
    for done in range(everything + 1):
        share = rest = everything ^ done if before[done].cost < INFINITY else 0
        if share and has_ended(proof, 1LL << bit_count(rest) >> 1):
            return
        while share:
            total.cost = before[done].cost + own[share].cost
            if total.cost <= min(after[done | share].cost, 1.001 * proof.cost):
                total.setups = before[done].setups + own[share].setups
                if is_lower(total, after[done | share]):
                    after[done | share] = total
            share = (share - 1) & rest


cdef inline void prove_by_partitions(Proof* proof) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef Block table = Block(NULL, 0)
    cdef size_t size = 1U << proof.n
    cdef int turns = 0, priced = -1, machine
    cdef uint32_t done
    for machine in range(jobs.m):
        turns += is_needed(jobs, machine)
    if has_ended(proof, 0) or not resize(proof, &table, (turns + 3) * size, sizeof(Score)):
        return
    cdef double* others = <double*>table.data
    cdef Score* own = <Score*>table.data + size
    # There is a row before each machine's turn, and one after the last.
    cdef Score* least = own + size
    if not (jobs.exact and has_only(jobs, LABEL_FEATURES) and jobs.m <= MOST_BOUNDED_MACHINES):
        others = NULL
    elif bound_others(proof, others, <double*>own):
        for done in range(size):
            others[done] += overdue_cost(jobs, (size - 1) ^ done)
    for done in range(size):
        least[done] = Score(INFINITY if done else 0, 0)
    for machine in range(jobs.m):
        if has_ended(proof, 0) or not is_needed(jobs, machine):
            continue
        if jobs.machines[machine].full_class != priced:
            priced = jobs.machines[machine].full_class
            price_subsets(proof, machine, others, own)
        turns -= 1
        if turns == 0 and not has_ended(proof, size):  # The last machine must finish all jobs.
            best_share(least, own, size - 1, least + 2 * size - 1)
        elif not has_ended(proof, 0):
            take_turn(proof, least, own, least + size)
        least += size
    if not has_ended(proof, 0) and beats_known(proof, least[size - 1]):
        trace_shares(proof, others, own, priced, least)
    if not has_ended(proof, 0):
        proof.outcome, proof.bound = PROVED, proof.cost
    discard(proof, &table)


cdef inline double overdue_cost(const Jobs* jobs, uint32_t subset) noexcept nogil:
    """Return the lateness before the start, which the grid leaves out."""
    cdef double cost = 0
    cdef job_t job
    while subset and jobs.offset > 0:
        job, subset = lowest_bit(subset), subset & (subset - 1)
        cost += jobs.w[job] * positive_part(jobs.start - jobs.real.d[job])
    return cost


cdef inline int bit_count(uint32_t bits) noexcept nogil:
    cdef int count = 0
    while bits:
        bits, count = bits & (bits - 1), count + 1
    return count


cdef inline void trace_shares(
    Proof* proof, const double* others, Score* own, int priced, const Score* least
) noexcept nogil:
    """Trace back from the last row. `own` is of the class `priced`, and is needed no longer."""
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
        if jobs.machines[machine].full_class != priced or has(jobs, EARLINESS):
            priced = jobs.machines[machine].full_class
            price_subsets(proof, machine, others, own)
        share = best_share(least, own, done, &score)
        order_subset(proof, machine, share, own, solution + bit_count(done))
        if has_ended(proof, 0):
            return
        done ^= share
        while share:
            solution[proof.n + lowest_bit(share)], share = machine, share & (share - 1)
    proof.cost = total.cost
    for k in range(2 * proof.n):
        proof.best[k] = solution[k]
