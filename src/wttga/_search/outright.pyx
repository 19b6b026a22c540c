"""Solve a problem of few jobs within its search.

These proofs end sooner than a return to the driver would, so their thresholds stand here and not
in _driver/thresholds.py.
"""

cdef enum:
    # A plain problem goes by its unfixed jobs.
    SURE_JOBS = 14         # Up to here, even the worst case of a proof takes about a millisecond.
    UNGUIDED_JOBS = 26     # Up to here, one is usually over before multipliers could be tuned.
    GUIDED_GENERATION = 3  # By then, the schedule is good enough to tune them on.
    # Any other problem goes by all its jobs.
    LABEL_JOBS = 10  # Up to here, the labels of one machine take under a millisecond.
    EARLY_JOBS = 13  # Up to here, they mostly take a few, once there is a fair schedule to beat.


cdef inline bint is_small(const Jobs* jobs) noexcept nogil:
    return jobs.n <= LABEL_JOBS if jobs.m == 1 else work_of_labels(jobs) <= OUTRIGHT_WORK // 20


cdef inline bint is_proved_early(const Jobs* jobs) noexcept nogil:
    return jobs.n <= EARLY_JOBS if jobs.m == 1 else work_of_labels(jobs) <= 2 * OUTRIGHT_WORK


cdef inline void solve_outright(Toolkit* kit) noexcept nogil:
    """Try a proof on the caller's own numbers. The budget is small, as no clock is read here."""
    cdef Run* run = kit.run
    cdef Proof proof
    memset(&proof, 0, sizeof(proof))
    copy_solution(run.jobs, kit.child, run.best)
    proof.jobs, proof.n, proof.best, proof.cost = run.jobs, run.jobs.n, kit.child, run.best_cost
    proof.memory_left, proof.budget = kit.memory_limit, OUTRIGHT_WORK * min(run.jobs.m, 2)
    prove_by_labels(&proof)
    release(&proof.arena)
    if proof.outcome == PROVED:
        offer(run, kit.child, cost_of(run, kit.child))
        run.bound = run.best_cost
    else:
        run.work += proof.work
