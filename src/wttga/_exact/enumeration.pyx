"""Try every order of every subset of a few jobs on one machine, at its cheapest timing: O(n · n!).

This takes the labels' place where machines may wait, as a prefix then has no one end. Each cost
comes from the very function that evaluates. More jobs never make a prefix cheaper, so an order is
cut off once it costs as much as the known solution.
"""

cdef enum:
    MAX_ENUMERATED_JOBS = 10
    ENUMERATION_FEATURES = LABEL_FEATURES | WAITS

cdef struct Enumeration:
    Timer timer
    int machine
    Score* least      # This goes by subset. It is NULL if only all jobs together count.
    uint32_t wanted   # The best order of this subset is written up to `order_end`.
    job_t* order_end
    double wanted_cost


cdef void enumerate_orders(
    Proof* proof, int machine, Score* least, uint32_t wanted, job_t* order_end
) noexcept nogil:
    """This answers as `price_subsets` and `order_subset` do.

    With no `least`, it lowers the proof's own cost.
    """
    cdef Enumeration e
    cdef Arena arena = Arena(NULL, False)
    cdef uint32_t subset
    e.machine, e.least, e.wanted, e.order_end = machine, least, wanted, order_end
    e.wanted_cost = proof.cost if least == NULL else INFINITY
    for subset in range(0 if least == NULL else 1U << proof.n):
        least[subset] = Score(INFINITY if subset else 0, 0)
    make_timer(&e.timer, proof.jobs, &arena)
    if not arena.failed:
        extend_order(proof, &e, 0, 0)
    if arena.failed:
        proof.outcome = OUT_OF_MEMORY
    release(&arena)


cdef inline bint may_follow(
    const Jobs* jobs, const Enumeration* e, uint32_t subset, job_t last, job_t job
) noexcept nogil:
    cdef int arc
    if subset >> job & 1 or not may_run(jobs, e.machine, job):
        return False
    for arc in range(jobs.predecessors.first[job], jobs.predecessors.first[job + 1]):
        if not subset >> jobs.predecessors.job[arc] & 1:
            return False
    return setup_time(&jobs.machines[e.machine].given, last, job) < INFINITY


cdef inline double least_for_others(
    const Jobs* jobs, const View* view, uint32_t subset, double free
) noexcept nogil:
    """Return the tardiness of the other jobs, if each came next with no setup."""
    cdef double cost = 0
    cdef job_t job
    for job in range(jobs.n):
        if not subset >> job & 1:
            cost += weighted_tardiness(
                view, job, time_job(view, job, free, 0, duration(view, job)).end
            )
    return cost


cdef void extend_order(Proof* proof, Enumeration* e, uint32_t subset, int count) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef const View* view = &jobs.machines[e.machine].given
    cdef Slot* slots = e.timer.slots
    cdef uint32_t more
    cdef double cost
    cdef job_t job
    cdef int k
    for job in range(proof.n):
        if not may_follow(jobs, e, subset, slots[count - 1].job if count else -1, job):
            continue
        slots[count].job, more, e.timer.work = job, subset | 1U << job, 0
        cost = time_sequence(&e.timer, view, count + 1, start_clock(view))
        if has_ended(proof, e.timer.work) or e.timer.arena.failed:
            return
        if e.least != NULL:
            e.least[more].cost = min(e.least[more].cost, cost)
        else:
            cost += least_for_others(jobs, view, more, slots[count].soonest)
        if more == e.wanted and cost < e.wanted_cost:
            e.wanted_cost, proof.cost = cost, cost if e.least == NULL else proof.cost
            for k in range(count + 1):
                e.order_end[k - count - 1] = slots[k].job
        if cost < proof.cost * (1 + 1e-12 * (not jobs.exact)) + jobs.timing_error:
            extend_order(proof, e, more, count + 1)
