"""Perturbations across several machines, each in O(n), for an iterated local search."""

cdef enum:
    REGROUP_TRIALS = 20


cdef inline void scramble_machines(GeneralSchedule* s, Random* random) noexcept nogil:
    """Make one to three moves from about one time."""
    cdef job_t job = costly_job(s, random)
    cdef Sequence* q = sequence_with(s, job)
    cdef double time = clock_time_at(q, s.base.position[job])
    cdef int _
    for _ in range(1 + below(random, 3)):
        if q.c.size > 0:
            job = q.job[min(cut_at(q, time), q.c.size - 1)]
            force_exchange(s, to_nearby(s, own_block(s, job, random), random))
        q = &s.sequences[below(random, s.count)]


cdef inline bint regroup_between(GeneralSchedule* s, Random* random) noexcept nogil:
    """Give one job's batch, or a part of it, the least bad of some other places.

    With setups, a move at random is mostly so bad that the local search spends long on undoing it.
    """
    cdef job_t job = costly_job(s, random)
    cdef Sequence* q = sequence_with(s, job)
    cdef int first = batch_start(q, s.base.position[job])
    cdef int stop = batch_end(q, s.base.position[job], q.c.size), draw, _
    cdef BlockExchange move
    cdef double change
    begin_scans(s, -INFINITY)
    for _ in range(REGROUP_TRIALS):
        draw = below(random, 10)
        if draw < 5:
            move = to_family(s, job, random)
        elif draw < 8:
            move = to_nearby(s, own_block(s, job, random), random)
        else:
            move = to_due_date(s, job, random)
        s.base.work[0] += 60
        if move.one.stop - move.one.first == 1 < stop - first:
            continue  # The local search moves single jobs itself.
        if move.other.sequence == q and first <= move.other.first <= stop:
            continue
        if normalise(s, &move):
            change = price_move(s, move, s.best_change)
            keep_if_best(s, move, change or INFINITY)
    if s.has_found:
        make_move(s, s.best, NULL)
    return s.has_found


cdef inline void perturb_between(GeneralSchedule* s, Random* random) noexcept nogil:
    cdef Sequence* one = sequence_with(s, below(random, s.base.size))
    cdef Sequence* other = &s.sequences[other_than(random, s.count, one.number)]
    cdef Split* split = <Split*>s.split
    cdef int draw = below(random, 100)
    s.splits_left = min(s.count, 6)
    if exchange_late_jobs(s, random):
        return
    if s.ruin_share and below(random, 100) < s.ruin_share:
        ruin_and_recreate(s, random)
        return
    if has(s.base.jobs, SETUPS) and below(random, 10) and regroup_between(s, random):
        return
    if split != NULL and draw < 20 and split_anew(split, s, one, other, False, random):
        return
    if draw < 45:
        force_exchange(s, to_due_date(s, late_job(s, random), random))
    elif draw < 55 and one.machine.setup_class == other.machine.setup_class:
        force_exchange(s, of_tails(one, other, random))
    else:
        scramble_machines(s, random)
    # Without a new split, the local search would mostly just undo the move.
    if split != NULL and s.changed_count > 1:
        split_anew(split, s, &s.sequences[s.changed[0]], &s.sequences[s.changed[1]], True, random)
