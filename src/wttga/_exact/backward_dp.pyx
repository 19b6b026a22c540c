"""A backward DP over sets, guided by Lagrange multipliers, in O(n² · 2^n) at worst.

It takes a plain problem with any numbers, and prunes Held and Karp's (1962) recursion. It builds
schedules from the back, a job a level. A suffix is the cheapest known way to do some set of jobs
last. It is dropped if the multipliers show that the other jobs cannot be done cheaply enough, or if
a move improves it. Where a level would take too much work, the cost to beat is lowered instead: the
pass then ends with that as a bound, and not with a proof.

The optimum of proof.pyx survives, though perhaps in another order of the same cost: the rules that
break ties look only at the set that is waiting, and the others need a strict gain.
"""

cdef enum:
    BINS_PER_JOB = 4
    GRADES = 256       # A new cost to beat is chosen among so many grades of bounds.
    MAX_WIDTH = 2000000  # This limit on a level keeps every index within 32 bits.
    MOVE_REACH = 5

cdef struct Pass:
    # This is NULL for so few jobs that the moves alone leave few suffixes.
    const TimeMultipliers* multipliers
    double rounding
    double cutoff     # No suffix with a higher bound is kept.
    bint is_narrowed  # The cutoff is below the known cost.
    double bins_per_time
    # This has for each bin of time the least that each job pays if it has ended by then.
    Block charges
    Block followers   # This has for each job the set of those that come after it.
    Block steps       # These are the steps of all the levels so far.
    uint32_t step_count
    Level level
    Level next


cdef void prove_by_backward_dp(
    Proof* proof, const TimeMultipliers* multipliers, int64_t work
) noexcept nogil:
    """Make one pass, of about that much work at most. The precedences must have been found."""
    cdef Pass run
    cdef int waiting = proof.n
    cdef int64_t stop = proof.work + work, before
    cdef double width
    memset(&run, 0, sizeof(run))
    run.multipliers = multipliers
    if multipliers == NULL:  # Every sum that matters is of costs, and below the known one.
        run.rounding = 16 * (proof.n + 2.0) * DBL_EPSILON * proof.cost + 1e-300
    else:
        run.rounding = rounding_of(proof, multipliers)
    run.cutoff = proof.cost - proof.jobs.offset - proof.jobs.exact + run.rounding
    open_pass(proof, &run)
    while waiting > 0 and run.level.size > 0 and not has_ended(proof, 0):
        before = proof.work
        extend_level(proof, &run)
        drop_hopeless(proof, &run)
        # Levels thin out towards the front, so this one may take more than its share.
        width = (stop - proof.work) / (1.0 + proof.work - before) * run.level.size
        narrow(&run, <int>min(max(width / (1 + waiting / 4.0), 1), MAX_WIDTH))
        if run.is_narrowed and proof.is_impatient and not has_ended(proof, 0):
            proof.outcome = SPENT
        close_level(proof, &run)
        waiting -= 1
    if not has_ended(proof, 0):
        if run.level.size > 0:
            trace_suffixes(proof, &run)
        if run.is_narrowed:
            raise_bound(proof, run.cutoff - run.rounding)
        else:
            if run.level.size > 0:
                raise_bound(proof, suffix_at(&run.level, 0).cost)
            elif proof.jobs.exact:  # Only then is the known schedule beyond the cutoff.
                proof.bound = proof.cost
            proof.outcome = PROVED
    discard(proof, &run.charges)
    discard(proof, &run.followers)
    discard(proof, &run.steps)
    discard(proof, &run.level.suffixes)
    discard(proof, &run.next.suffixes)
    discard(proof, &run.next.slots)


cdef void open_pass(Proof* proof, Pass* run) noexcept nogil:
    cdef int n = proof.n
    cdef job_t job, other
    if not (
        (run.multipliers == NULL or fill_charges(proof, run))
        and resize(proof, &run.followers, n, sizeof(JobSet))
        and reserve(proof, &run.level.suffixes, 1, sizeof(Suffix))
        and reserve(proof, &run.steps, 1, sizeof(BackwardStep))
    ):
        return
    cdef JobSet* followers = <JobSet*>run.followers.data
    cdef Suffix* empty = suffix_at(&run.level, 0)
    memset(followers, 0, n * sizeof(JobSet))
    memset(empty, 0, sizeof(Suffix))
    for job in range(n):
        flip(&empty.waiting, job)
        for other in range(n):
            if proof.precedes[job * n + other]:
                flip(followers + job, other)
    empty.begin, empty.step.job = proof.jobs.horizon, -1
    empty.bound = bound_of(proof, run, empty)
    (<BackwardStep*>run.steps.data)[0] = empty.step
    run.level.size = run.step_count = 1


cdef bint fill_charges(Proof* proof, Pass* run) noexcept nogil:
    cdef int n = proof.n, bins = BINS_PER_JOB * n, place
    cdef job_t job
    cdef Task task
    cdef Slide slide
    cdef double until
    if not resize(proof, &run.charges, (bins + 1) * n, sizeof(double)):
        return False
    cdef double* charges = <double*>run.charges.data
    run.bins_per_time = bins / proof.jobs.horizon
    for job in range(n):
        task = task_of(proof, job)
        slide = begin_slide(run.multipliers, &task)
        for place in range(bins + 1):
            # This lies past the bin, whatever the rounding.
            until = (place + 1.000001) / run.bins_per_time
            slide_to(run.multipliers, &task, &slide, until)
            charges[place * n + job] = slide.least if until >= task.earliest else INFINITY
    return not has_ended(proof, 4 * bins * n)


cdef inline const double* charges_by(
    const Proof* proof, const Pass* run, double time
) noexcept nogil:
    return <double*>run.charges.data + <int>(time * run.bins_per_time) * proof.n


cdef inline double bound_of(
    const Proof* proof, const Pass* run, const Suffix* suffix
) noexcept nogil:
    if run.multipliers == NULL:
        return suffix.cost
    cdef double charges = sum_over(&suffix.waiting, charges_by(proof, run, suffix.begin))
    return suffix.cost + (charges - paid_until(run.multipliers, suffix.begin))


cdef void extend_level(Proof* proof, Pass* run) noexcept nogil:
    cdef int index
    run.next.size = 0
    if rehash(proof, &run.next, 2 * run.level.size):
        for index in range(run.level.size):
            if has_ended(proof, extend(proof, run, index)):
                return


cdef inline int extend(Proof* proof, Pass* run, int index) noexcept nogil:
    """Put each job that may go there before a suffix, and return the work."""
    cdef job_t[MAX_BACKWARD_JOBS] candidates
    cdef const Suffix* suffix = suffix_at(&run.level, index)
    cdef const double* charges = NULL
    cdef double unpaid = suffix.bound, cost, begin, least
    if run.multipliers != NULL:
        charges = charges_by(proof, run, suffix.begin)
        unpaid += paid_until(run.multipliers, suffix.begin)
    cdef int count = list_candidates(proof, run, suffix, candidates), k, other
    cdef int work = 20 + 2 * proof.n + 8 * count
    cdef Suffix longer
    cdef job_t job
    for k in range(count):
        job = candidates[k]
        cost, begin = cost_at(proof.jobs, job, suffix.begin), suffix.begin - proof.jobs.p[job]
        least = unpaid + cost
        if charges != NULL:
            least = least - charges[job] - paid_until(run.multipliers, begin)
        if least > run.cutoff:
            continue
        work += 30
        longer = suffix[0]
        flip(&longer.waiting, job)
        longer.begin, longer.cost = begin, suffix.cost + cost
        longer.step = BackwardStep(run.step_count - run.level.size + index, job)
        if is_better_later(proof, run, &longer, 1):
            continue
        for other in range(count):
            if other != k and is_better_last(proof, run, candidates[other], job, suffix.begin):
                break
        else:
            if not keep_cheaper(proof, &run.next, &longer):
                break
    return work


cdef inline int list_candidates(
    const Proof* proof, const Pass* run, const Suffix* suffix, job_t* candidates
) noexcept nogil:
    """List the waiting jobs that no other must follow, from the highest number down."""
    cdef job_t[MAX_BACKWARD_JOBS] waiting
    cdef int count = 0, k
    for k in range(list_jobs(&suffix.waiting, waiting) - 1, -1, -1):
        candidates[count] = waiting[k]
        count += not overlap(<JobSet*>run.followers.data + waiting[k], &suffix.waiting)
        if proof.jobs.d[waiting[k]] >= suffix.begin:  # It can go last for free, and wins the tie.
            break
    return count


cdef inline bint is_better_last(
    const Proof* proof, const Pass* run, job_t rival, job_t job, double end
) noexcept nogil:
    """Return whether `rival`, wherever it stands, gains by suffix at `end` in place of `job`."""
    cdef const Jobs* jobs = proof.jobs
    cdef double earliest = proof.earliest_end[rival], longer_by = jobs.p[rival] - jobs.p[job], at
    cdef double margin = cost_at(jobs, job, end) - cost_at(jobs, rival, end) - run.rounding
    cdef int k
    if margin + cost_at(jobs, rival, earliest) > cost_at(jobs, job, end - jobs.p[rival]):
        return True  # It gains by moving there.
    if longer_by < 0:
        return False
    for k in range(3):  # A swap gains least where the rival ended at one of these.
        at = earliest if k == 0 else jobs.d[rival] if k == 1 else end
        at = min(max(at, earliest), end - jobs.p[job])
        if margin + cost_at(jobs, rival, at) <= cost_at(jobs, job, at - longer_by):
            return False
    return True


cdef inline bint is_better_later(
    const Proof* proof, const Pass* run, const Suffix* suffix, int reach
) noexcept nogil:
    """Return whether a suffix gains if its first job moves back by up to `reach` places."""
    cdef const Jobs* jobs = proof.jobs
    cdef const BackwardStep* steps = <BackwardStep*>run.steps.data
    cdef job_t first = suffix.step.job
    cdef BackwardStep step = steps[suffix.step.rest]
    cdef double end = suffix.begin + jobs.p[first], saved = cost_at(jobs, first, end)
    cdef int _
    for _ in range(reach):
        if step.job < 0:
            break
        end += jobs.p[step.job]
        saved += cost_at(jobs, step.job, end) - cost_at(jobs, step.job, end - jobs.p[first])
        if cost_at(jobs, first, end) + run.rounding < saved:
            return True
        step = steps[step.rest]
    return False


cdef void drop_hopeless(Proof* proof, Pass* run) noexcept nogil:
    cdef int count = run.next.size, index
    cdef Suffix* suffix
    run.next.size = 0
    for index in range(count):
        if has_ended(proof, 40 + proof.n // 2):
            return
        suffix = suffix_at(&run.next, index)
        suffix.bound = bound_of(proof, run, suffix)
        if suffix.bound <= run.cutoff and not is_better_later(proof, run, suffix, MOVE_REACH):
            suffix_at(&run.next, run.next.size)[0] = suffix[0]
            run.next.size += 1


cdef void narrow(Pass* run, int width) noexcept nogil:
    """Lower the cutoff until no more than `width` suffixes of the next level are within it."""
    cdef int[GRADES] counts
    cdef int index, grade = 0
    cdef double least = INFINITY
    if run.next.size <= width:
        return
    for index in range(run.next.size):
        least = min(least, suffix_at(&run.next, index).bound)
    cdef double step = (run.cutoff - least + run.rounding) / (GRADES - 1)
    memset(counts, 0, sizeof(counts))
    for index in range(run.next.size):
        counts[<int>((suffix_at(&run.next, index).bound - least) / step)] += 1
    while counts[grade] <= width:
        width -= counts[grade]
        grade += 1
    run.cutoff = min(run.cutoff, least + grade * step - run.rounding)
    run.is_narrowed = True


cdef void close_level(Proof* proof, Pass* run) noexcept nogil:
    """Make the next level the current one."""
    cdef const Suffix* suffix
    cdef int index
    run.level.suffixes, run.next.suffixes = run.next.suffixes, run.level.suffixes
    run.level.size = 0
    if not reserve(proof, &run.steps, run.step_count + run.next.size, sizeof(BackwardStep)):
        return
    for index in range(run.next.size):
        suffix = suffix_at(&run.level, index)
        if suffix.bound <= run.cutoff:
            (<BackwardStep*>run.steps.data)[run.step_count] = suffix.step
            suffix_at(&run.level, run.level.size)[0] = suffix[0]
            run.level.size += 1
            run.step_count += 1


cdef void trace_suffixes(Proof* proof, const Pass* run) noexcept nogil:
    """The last level holds one suffix: a whole schedule."""
    cdef const Suffix* whole = suffix_at(&run.level, 0)
    cdef BackwardStep step = whole.step
    cdef int position
    if proof.jobs.offset + whole.cost < proof.cost:
        proof.cost = proof.jobs.offset + whole.cost
        for position in range(proof.n):
            proof.best[position] = step.job
            step = (<BackwardStep*>run.steps.data)[step.rest]
