"""A perturbation that changes which jobs are late, in O(n) for each of a few priced moves.

Where being late has a fixed cost, the choice of jobs to give up on is a knapsack problem. Neither
half of such an exchange pays alone, so no local search finds it.
"""

cdef enum:
    POSTPONED_TRIALS = 24


cdef inline int cut_before_due(
    const GeneralSchedule* s, const Sequence* q, job_t job, Random* random
) noexcept nogil:
    """Return a late cut at which the job would be on time: with setups, mostly by its family."""
    cdef double latest = in_working_time(q.view, due_date_of(s, job)) - duration(q.view, job)
    cdef int cut = cut_between(q, latest, 0, q.c.size), mate = cut
    if not q.view.has_setups:
        return cut
    while mate > 0 and q.family[mate - 1] != q.view.family[job]:
        mate -= 1
    if mate > 0 and below(random, 4):
        return mate
    return batch_start(q, cut) if cut < q.c.size else cut


cdef inline void try_on_time(GeneralSchedule* s, job_t job, Random* random) noexcept nogil:
    cdef int position = s.base.position[job], cut, _
    cdef JobBlock own = JobBlock(sequence_with(s, job), position, position + 1)
    cdef Sequence* q
    if clock_time_at(own.sequence, position + 1) <= due_date_of(s, job):
        return
    for _ in range(min(s.count, 3)):
        q = &s.sequences[below(random, s.count)]
        if may_run(s.base.jobs, q.number, job):
            cut = cut_before_due(s, q, job, random)
            try_exchange(s, own, JobBlock(q, cut, cut))
    s.base.work[0] += 30


cdef inline job_t give_up_on_one(
    GeneralSchedule* s, Sequence* q, int stop, job_t spared, double most, Random* random
) noexcept nogil:
    """Postpone the cheapest of some jobs before a cut, if that costs less. Return it, or -1."""
    cdef int position, cut, _
    cdef job_t job
    begin_scans(s, -most)
    for _ in range(1 + below(random, POSTPONED_TRIALS)):
        position, cut = below(random, stop), q.c.size
        if q.job[position] != spared and q.c.idle[position] <= q.c.due[position]:
            if q.c.w[position] > 0 or below(random, 4) == 0:
                cut = max(cut_between(q, q.d[position], 0, cut), stop - 1)
                cut = batch_border(q, cut + below(random, q.c.size + 1 - cut), random)
            if cut > position + 1:
                try_exchange(s, JobBlock(q, position, position + 1), JobBlock(q, cut, cut))
        s.base.work[0] += 15
    if not s.has_found:
        return -1
    job = q.job[s.best.one.first]
    make_move(s, s.best, random)
    return job


cdef inline bint exchange_late_jobs(GeneralSchedule* s, Random* random) noexcept nogil:
    """Bring one job on time and give up on a few, or the reverse. Return False if nothing moved."""
    if s.exchange_share == 0 or below(random, 100) >= s.exchange_share:
        return False
    cdef job_t job = late_job(s, random), other
    cdef Sequence* q = sequence_with(s, job)
    cdef int turn, stop, _
    if below(random, 2):
        job = give_up_on_one(s, q, s.base.position[job] + 1, -1, INFINITY, random)
        for turn in range(3 if job >= 0 else 0):
            begin_scans(s, 0 if turn else -INFINITY)
            for _ in range(4):
                other = late_job(s, random)
                if other != job:
                    try_on_time(s, other, random)
            if not s.has_found:
                break
            make_move(s, s.best, random)
        return job >= 0
    begin_scans(s, -INFINITY)
    try_on_time(s, job, random)
    if not s.has_found:
        return False
    make_move(s, s.best, random)
    q = sequence_with(s, job)
    for turn in range(3):
        stop = s.base.position[job] + 1
        stop += below(random, min(q.c.size - stop, 10) + 1)
        if give_up_on_one(s, q, stop, job, 0 if turn else INFINITY, random) < 0:
            break
    return True
