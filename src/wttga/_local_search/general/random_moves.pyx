"""Random moves between any sequences, of which perturbations are made."""


cdef inline JobBlock block_at(Sequence* q, int position, Random* random) noexcept nogil:
    """Draw a job, a few jobs, or with setups mostly its batch or a part of that."""
    cdef int draw = below(random, 8), first = position, stop = position + 1
    if q.view.has_setups and draw < 4:
        first = position if draw == 0 else batch_start(q, position)
        stop = stop if draw == 1 else batch_end(q, position, q.c.size)
    elif draw == 7:
        stop = min(stop + 1 + below(random, 3), q.c.size)
    return JobBlock(q, first, stop)


cdef inline int batch_border(const Sequence* q, int cut, Random* random) noexcept nogil:
    if not q.view.has_setups or cut == q.c.size:
        return cut
    return batch_start(q, cut) if below(random, 2) else batch_end(q, cut, q.c.size)


cdef inline JobBlock own_block(GeneralSchedule* s, job_t job, Random* random) noexcept nogil:
    return block_at(sequence_with(s, job), s.base.position[job], random)


cdef inline job_t costly_job(const GeneralSchedule* s, Random* random) noexcept nogil:
    """Mostly draw a job that is late or stands before one, as no other holds anything up."""
    cdef job_t job = 0
    cdef int _
    for _ in range(4 if s.prunes else 1):
        job = below(random, s.base.size)
        if not costs_nothing_from(sequence_with(s, job), s.base.position[job]):
            break
    return job


cdef inline BlockExchange to_time(
    GeneralSchedule* s, JobBlock own, double time, Random* random
) noexcept nogil:
    """Move a block to about that time on any machine, perhaps in exchange for what is there."""
    cdef Sequence* target = own.sequence
    cdef int _
    for _ in range(8):
        target = &s.sequences[below(random, s.count)]
        if may_run(s.base.jobs, target.number, own.sequence.job[own.first]):
            break
    cdef int cut = min(max(cut_at(target, time) + below(random, 3) - 1, 0), target.c.size)
    if below(random, 4):
        cut = batch_border(target, cut, random)
    if cut < target.c.size and below(random, 2):
        return BlockExchange(own, block_at(target, cut, random))
    return BlockExchange(own, JobBlock(target, cut, cut))


cdef inline BlockExchange to_nearby(
    GeneralSchedule* s, JobBlock own, Random* random
) noexcept nogil:
    cdef int[4] radii = [1, 3, 8, 30]
    cdef int radius = radii[below(random, 4)]
    cdef int cut = own.first - radius + below(random, 2 * radius + 1)
    cut = min(max(cut, 0), own.sequence.c.size)
    return to_time(s, own, clock_time_at(own.sequence, cut), random)


cdef inline double due_date_of(const GeneralSchedule* s, job_t job) noexcept nogil:
    """Return the time on the clock after which the job costs more."""
    return min(s.base.jobs.d[job], latest_allowed_end(sequence_with(s, job).view, job))


cdef inline job_t late_job(const GeneralSchedule* s, Random* random) noexcept nogil:
    """Return a late job that could be on time, if a few draws find one."""
    cdef const Jobs* jobs = s.base.jobs
    cdef double end
    cdef job_t job = 0
    cdef int _
    for _ in range(20):
        job = below(random, jobs.n)
        end = clock_time_at(sequence_with(s, job), s.base.position[job] + 1)
        if jobs.soonest_end[job] <= due_date_of(s, job) < end:
            break
    return job


cdef inline BlockExchange to_due_date(GeneralSchedule* s, job_t job, Random* random) noexcept nogil:
    """Move a job's block to about its due date, or a part of the way there."""
    cdef const Jobs* jobs = s.base.jobs
    cdef JobBlock own = own_block(s, job, random)
    cdef double time = max(due_date_of(s, job) - jobs.p[job], jobs.release[job])
    if below(random, 3) == 0:
        time += (clock_time_at(own.sequence, own.first) - time) * below(random, 100) / 100
    return to_time(s, own, time, random)


cdef inline BlockExchange to_family(
    GeneralSchedule* s, job_t job, Random* random
) noexcept nogil:
    """Move a job to or for one of its family that is due at about the same time."""
    cdef int family = s.base.jobs.family[job], first = s.by_family.first[family]
    cdef int size = s.by_family.first[family + 1] - first, draw = below(random, 8)
    cdef int[4] radii = [3, 8, 20, size]
    if size < 2:
        return to_nearby(s, own_block(s, job, random), random)
    cdef int radius = radii[below(random, 4)]
    cdef job_t mate = (
        s.by_family.jobs[first + nearby(random, size, s.by_family.place[job] - first, radius)]
    )
    cdef Sequence* target = sequence_with(s, mate)
    cdef Sequence* source = sequence_with(s, job)
    cdef int cut = s.base.position[mate], position = s.base.position[job]
    if draw < 2:
        return BlockExchange(
            JobBlock(source, position, position + 1), JobBlock(target, cut, cut + 1)
        )
    if draw < 5:
        cut = batch_start(target, cut) if draw == 2 else batch_end(target, cut, target.c.size)
    else:
        cut += draw & 1
    return BlockExchange(own_block(s, job, random), JobBlock(target, cut, cut))


cdef inline BlockExchange of_tails(Sequence* one, Sequence* other, Random* random) noexcept nogil:
    cdef int cut = below(random, one.c.size)
    cut = batch_start(one, cut) if one.view.has_setups else cut
    cdef int other_cut = cut_at(other, clock_time_at(one, cut)) + below(random, 2)
    other_cut = batch_border(other, min(other_cut, other.c.size), random)
    return BlockExchange(JobBlock(one, cut, one.c.size), JobBlock(other, other_cut, other.c.size))


cdef inline bint normalise(const GeneralSchedule* s, BlockExchange* move) noexcept nogil:
    """Return whether the move is allowed and changes anything, and put it in the usual form.

    Its first block has some jobs, and the other may have none.
    """
    cdef JobBlock early = move.one, late = move.other
    if early.sequence != late.sequence:
        return may_go(s, early, late.sequence) and may_go(s, late, early.sequence)
    if not (late.first >= early.stop < late.stop or late.stop <= early.first > late.first):
        return False
    if late.first < early.first:
        early, late = late, early
    early.stop = late.first if early.first == early.stop else early.stop
    late.first = early.stop if late.first == late.stop else late.first
    move[0] = BlockExchange(early, late)
    return True


cdef inline void try_exchange(GeneralSchedule* s, JobBlock one, JobBlock other) noexcept nogil:
    cdef BlockExchange move = BlockExchange(one, other)
    if normalise(s, &move):
        keep_if_best(s, move, price_move(s, move, s.best_change))


cdef inline void force_exchange(GeneralSchedule* s, BlockExchange move) noexcept nogil:
    if normalise(s, &move):
        make_move(s, move, NULL)
