"""A backward DP over sets, guided by Lagrange multipliers, in O(n² · 2^n) at worst.

It takes a plain problem with any numbers, and prunes Held and Karp's (1962) recursion. It builds
schedules from the back, a job a level. A suffix is the cheapest known way to do some set of jobs
last. It is dropped if the multipliers show that the other jobs cannot be done cheaply enough, or if
a move improves it. Where a level would take too much work, the cost to beat is lowered instead: the
pass then ends with that as a bound, and not with a proof. Within the sublimation DP, it gives up.

The optimum of proof.pyx survives, though perhaps in another order of the same cost: the rules that
break ties look only at the set that is waiting, and the others need a strict gain.
"""

cdef enum:
    BINS_PER_JOB = 4
    GRADES = 256       # A new cost to beat is chosen among so many grades of bounds.
    MAX_WIDTH = 2000000  # This limit on a level keeps every index within 32 bits.
    MOVE_REACH = 5

cdef struct Precedences:  # These are the precedences of one job.
    JobSet before  # This has the job itself too.
    JobSet after

cdef struct Pass:
    # This is NULL for so few jobs that the moves alone leave few suffixes.
    const TimeMultipliers* multipliers
    # Unless NULL, these are the sublimation DP's shortest paths to each tick, which bound a prefix.
    const PathLabel* prefixes
    double rounding
    double cutoff     # No suffix with a higher bound is kept.
    bint is_narrowed  # The cutoff is below the known cost.
    double bins_per_time
    # This has for each bin of time the least that each job pays if it has ended by then.
    Block charges
    Block dearer  # This has for each bin the jobs that would pay less if they could end later.
    Block precedences  # There is a row for each job.
    Block steps       # These are the steps of all the levels so far.
    uint32_t step_count
    Level level
    Level next


cdef void prove_by_backward_dp(
    Proof* proof, const TimeMultipliers* multipliers, const PathLabel* prefixes, int64_t work
) noexcept nogil:
    """Make one pass, of about that much work at most. The precedences must have been found."""
    cdef Pass run
    cdef int waiting = proof.n
    cdef int64_t stop = proof.work + work, before
    cdef double width
    memset(&run, 0, sizeof(run))
    run.multipliers, run.prefixes = multipliers, prefixes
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
        if run.is_narrowed and proof.has_shortcuts:
            break
        close_level(proof, &run)
        waiting -= 1
    if not (has_ended(proof, 0) or (run.is_narrowed and proof.has_shortcuts)):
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
    discard(proof, &run.dearer)
    discard(proof, &run.precedences)
    discard(proof, &run.steps)
    discard(proof, &run.level.suffixes)
    discard(proof, &run.next.suffixes)
    discard(proof, &run.next.slots)


cdef void open_pass(Proof* proof, Pass* run) noexcept nogil:
    cdef int n = proof.n
    cdef job_t job, other
    if not (
        (run.multipliers == NULL or fill_charges(proof, run))
        and resize(proof, &run.precedences, n, sizeof(Precedences))
        and reserve(proof, &run.level.suffixes, 1, sizeof(Suffix))
        and reserve(proof, &run.steps, 1, sizeof(BackwardStep))
    ):
        return
    cdef Precedences* known = <Precedences*>run.precedences.data
    cdef Suffix* empty = suffix_at(&run.level, 0)
    memset(known, 0, n * sizeof(Precedences))
    memset(empty, 0, sizeof(Suffix))
    for job in range(n):
        flip(&empty.waiting, job)
        flip(&known[job].before, job)
        for other in range(n):
            flip_if(&known[job].after, other, proof.precedes[job * n + other])
            flip_if(&known[other].before, job, proof.precedes[job * n + other])
    empty.begin, empty.step.job = proof.jobs.horizon, -1
    empty.prize = multiplier_sum(proof) if run.prefixes != NULL else 0
    for job in range(n if run.multipliers != NULL else 0):
        empty.charges += least_charges(proof, run)[job]
    empty.bound = bound_of(proof, run, empty)
    (<BackwardStep*>run.steps.data)[0] = empty.step
    run.level.size = run.step_count = 1


cdef bint fill_charges(Proof* proof, Pass* run) noexcept nogil:
    cdef int n = proof.n, bins = BINS_PER_JOB * n, place
    cdef job_t job
    cdef Task task
    cdef Slide slide
    cdef double until
    if not (
        resize(proof, &run.charges, (bins + 1) * n, sizeof(double))
        and resize(proof, &run.dearer, bins + 1, sizeof(JobSet))
    ):
        return False
    cdef double* charges = <double*>run.charges.data
    memset(run.dearer.data, 0, (bins + 1) * sizeof(JobSet))
    run.bins_per_time = bins / proof.jobs.horizon
    for job in range(n):
        task = task_of(proof, job)
        slide = begin_slide(run.multipliers, &task)
        for place in range(bins + 1):
            # This lies past the bin, whatever the rounding.
            until = (place + 1.000001) / run.bins_per_time
            slide_to(run.multipliers, &task, &slide, until)
            charges[place * n + job] = slide.least if until >= task.earliest else INFINITY
        place = 0
        while charges[place * n + job] > charges[bins * n + job]:
            flip(<JobSet*>run.dearer.data + place, job)
            place += 1
    return not has_ended(proof, 4 * bins * n)


cdef inline int bin_at(const Pass* run, double time) noexcept nogil:
    return <int>(time * run.bins_per_time)


cdef inline const double* charges_by(
    const Proof* proof, const Pass* run, double time
) noexcept nogil:
    return <double*>run.charges.data + bin_at(run, time) * proof.n


cdef inline const double* least_charges(const Proof* proof, const Pass* run) noexcept nogil:
    return <double*>run.charges.data + BINS_PER_JOB * proof.n * proof.n


cdef inline double bound_of(
    const Proof* proof, const Pass* run, const Suffix* suffix
) noexcept nogil:
    """Few of the waiting jobs pay more than their least charges, so only those are visited."""
    if run.multipliers == NULL:
        return suffix.cost
    cdef const JobSet* dearer = <JobSet*>run.dearer.data + bin_at(run, suffix.begin)
    cdef const double* charges = charges_by(proof, run, suffix.begin)
    cdef const double* least = least_charges(proof, run)
    cdef double total = suffix.charges
    cdef uint64_t bits
    cdef int word
    cdef job_t job
    for word in range((proof.n + 63) // 64):
        bits = suffix.waiting.words[word] & dearer.words[word]
        while bits:
            job, bits = 64 * word + lowest_bit(bits), bits & (bits - 1)
            total += charges[job] - least[job]
    return suffix.cost + (total - paid_until(run.multipliers, suffix.begin))


cdef void extend_level(Proof* proof, Pass* run) noexcept nogil:
    cdef int index
    run.next.size = 0
    if rehash(proof, &run.next, 2 * run.level.size):
        for index in range(run.level.size):
            if has_ended(proof, extend(proof, run, index)):
                return


cdef inline int extend(Proof* proof, Pass* run, int index) noexcept nogil:
    """Put each job that may go there before a suffix, and return the work."""
    cdef job_t[MAX_BACKWARD_JOBS] candidates, hopeful
    cdef const Suffix* suffix = suffix_at(&run.level, index)
    cdef int count = list_candidates(proof, run, suffix, candidates), k, other
    cdef int kept = list_hopeful(proof, run, suffix, candidates, count, hopeful)
    cdef double[MAX_BACKWARD_JOBS] losses  # A candidate loses at least this by coming last.
    cdef job_t[MAX_BACKWARD_JOBS] rivals
    cdef int rival_count
    cdef double cost
    cdef Suffix longer
    cdef job_t job
    for k in range(count if kept else 0):
        job = candidates[k]
        losses[k] = cost_at(proof.jobs, job, suffix.begin)
        losses[k] -= cost_at(proof.jobs, job, proof.earliest_end[job])
    for k in range(kept):
        job, rival_count = hopeful[k], 0
        cost = cost_at(proof.jobs, job, suffix.begin)
        for other in range(count):
            rivals[rival_count] = candidates[other]
            rival_count += (losses[other] < cost) & (candidates[other] != job)
        for other in range(rival_count):
            if is_better_last(proof, run, rivals[other], job, suffix.begin):
                break
        else:
            longer = suffix[0]
            flip(&longer.waiting, job)
            longer.begin -= proof.jobs.p[job]
            longer.cost += cost
            longer.prize -= proof.multiplier[job] if run.prefixes != NULL else 0
            longer.charges -= least_charges(proof, run)[job] if run.multipliers != NULL else 0
            longer.step = BackwardStep(run.step_count - run.level.size + index, job)
            if not keep_cheaper(proof, &run.next, &longer):
                break
    return 60 + 14 * count + kept * (30 + 4 * count)


cdef inline int list_hopeful(
    const Proof* proof, const Pass* run, const Suffix* suffix, const job_t* candidates, int count,
    job_t* hopeful,
) noexcept nogil:
    """List the candidates that neither a bound nor a swap with the next job rules out.

    These loops have no branch to mispredict.
    """
    cdef const Jobs* jobs = proof.jobs
    cdef job_t first = suffix.step.job, job
    cdef double end = suffix.begin, later = end + jobs.p[first] if first >= 0 else end, room, least
    cdef const double* charges
    cdef int kept = 0, k
    for k in range(count):
        job = hopeful[kept] = candidates[k]
        kept += first < 0 or (
            cost_at(jobs, job, later) + cost_at(jobs, first, later - jobs.p[job]) + run.rounding
            >= cost_at(jobs, job, end) + cost_at(jobs, first, later)
        )
    if run.prefixes != NULL:
        count, kept, room = kept, 0, run.cutoff - suffix.cost - suffix.prize
        for k in range(count):
            job = hopeful[kept] = hopeful[k]
            least = avoiding(run.prefixes + <int>((end - jobs.p[job]) / proof.tick), job)
            kept += cost_at(jobs, job, end) - proof.multiplier[job] + least <= room
    count, kept = kept, 0
    if run.multipliers == NULL:
        for k in range(count):
            job = hopeful[kept] = hopeful[k]
            kept += suffix.cost + cost_at(jobs, job, end) <= run.cutoff
        return kept
    charges, least = charges_by(proof, run, end), suffix.bound + paid_until(run.multipliers, end)
    for k in range(count):
        job = hopeful[kept] = hopeful[k]
        room = charges[job] + paid_until(run.multipliers, end - jobs.p[job])
        kept += not least + cost_at(jobs, job, end) - room > run.cutoff
    return kept


cdef inline int list_candidates(
    const Proof* proof, const Pass* run, const Suffix* suffix, job_t* candidates
) noexcept nogil:
    """List the waiting jobs that no other must follow, from the highest number down."""
    cdef const Precedences* known = <Precedences*>run.precedences.data
    cdef JobSet untried = suffix.waiting
    cdef int count = 0, word, lower
    cdef uint64_t bits
    cdef job_t job
    for word in range((proof.n - 1) // 64, -1, -1):
        bits = untried.words[word]  # The loop waits for this word, so it stays in a register.
        while bits:
            job = 64 * word + highest_bit(bits)
            bits &= ~known[job].before.words[word]
            candidates[count] = job
            count += not overlap(&known[job].after, &suffix.waiting)
            if proof.jobs.d[job] >= suffix.begin:  # It can go last for free, and wins the tie.
                return count
            for lower in range(WORDS):
                untried.words[lower] &= ~known[job].before.words[lower]
    return count


cdef inline bint is_better_last(
    const Proof* proof, const Pass* run, job_t rival, job_t job, double end
) noexcept nogil:
    """Return whether it gains to move or swap `rival`, from anywhere, into the place of `job`."""
    cdef const Jobs* jobs = proof.jobs
    cdef double earliest = proof.earliest_end[rival], longer_by = jobs.p[rival] - jobs.p[job], at
    cdef double margin = cost_at(jobs, job, end) - cost_at(jobs, rival, end) - run.rounding
    cdef bint swap_gains = longer_by >= 0
    cdef int k
    for k in range(3):  # A swap gains least where the rival ended at one of these.
        at = earliest if k == 0 else jobs.d[rival] if k == 1 else end
        at = min(max(at, earliest), end - jobs.p[job])
        swap_gains &= margin + cost_at(jobs, rival, at) > cost_at(jobs, job, at - longer_by)
    margin += cost_at(jobs, rival, earliest)
    return swap_gains | (margin > cost_at(jobs, job, end - jobs.p[rival]))


cdef inline bint is_better_later(
    const Proof* proof, const Pass* run, const Suffix* suffix
) noexcept nogil:
    """Return whether a suffix gains if its first job moves back by a few places."""
    cdef const Jobs* jobs = proof.jobs
    cdef const BackwardStep* steps = <BackwardStep*>run.steps.data
    cdef job_t first = suffix.step.job
    cdef BackwardStep step = steps[suffix.step.rest]
    cdef double end = suffix.begin + jobs.p[first], saved = cost_at(jobs, first, end)
    cdef int _
    for _ in range(MOVE_REACH):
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
        if suffix.bound <= run.cutoff and not is_better_later(proof, run, suffix):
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
