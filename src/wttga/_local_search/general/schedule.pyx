"""The general local search: first improvement by job, with don't-look bits (Bentley, 1992).

A scan of one job takes O(n), and a move O(n) to retime its sequences.
"""

cdef enum:
    NEAR_REACH = 7           # A near scan tries so many positions on either side.
    NEAR_REACH_ALONE = 10    # On a single sequence, a near scan tries so many.
    SHORT_FOR_BATCHES = 45   # Up to so many jobs, a near scan and a far one would be much the same.
    LONG_FOR_BATCHES = 400   # In a longer sequence, near moves are left to the windows.
    FAMILY_PARTNERS = 3      # Among few families, further partners save the same setup.
    FEW_TO_ESTIMATE = 30     # Outside a search, each move among so many jobs is timed in full.
    FEW_FOR_PARTNERS = 80    # Among more jobs than this, they pay all the same.

cdef LocalSearch GENERAL_LOCAL_SEARCH = LocalSearch(
    load_general, load_general_variant, descend_general, recount_general, keep_general,
    undo_general, store_general,
)


cdef inline void write_exchanged(job_t* out, BlockExchange move) noexcept nogil:
    """Write the jobs that a move within a sequence spans, in their new order."""
    cdef const job_t* jobs = move.one.sequence.job
    cdef int a = move.one.first, b = move.one.stop, c = move.other.first, d = move.other.stop
    copy_sequence(out, jobs + c, d - c)
    copy_sequence(out + d - c, jobs + b, c - b)
    copy_sequence(out + d - b, jobs + a, b - a)


cdef Schedule* make_general_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil:
    cdef Schedule* base = take_schedule(
        sizeof(GeneralSchedule), &GENERAL_LOCAL_SEARCH, jobs, work, arena
    )
    cdef GeneralSchedule* s = <GeneralSchedule*>base
    if s == NULL:
        return NULL
    s.is_convex, s.is_regular = has_only(jobs, CONVEX_FEATURES), has_only(jobs, REGULAR_FEATURES)
    s.has_no_delays = has_only(jobs, PARALLEL)
    if s.is_regular and not s.is_convex:
        choose_shifts(&s.shifts, jobs)
    if has(jobs, EARLINESS):
        s.timer = <Timer*>take(arena, 1, sizeof(Timer))
        s.estimates = jobs.n > FEW_TO_ESTIMATE and has_only(jobs, WAITING_FEATURES)
    if s.timer != NULL:
        make_timer(s.timer, jobs, arena)
        s.mean_time = mean_of(jobs.p, jobs.n)
    if s.shifts.count == SHIFTS:
        s.shift_costs = <ShiftCosts*>take(arena, jobs.n, sizeof(ShiftCosts))
    make_sequences(s, arena)
    make_scratch(s, arena)
    make_repair(&s.repair, jobs, arena)
    s.keyed = <Keyed*>take(arena, 2 * jobs.n if jobs.m > 1 else 0, sizeof(Keyed))
    s.reach, s.far_reach, s.most_targets = jobs.n + 1, jobs.n + 1, jobs.m
    s.tries_pairs = not has(jobs, SETUPS)
    cdef bint has_few = jobs.m == 1 and 2 * jobs.families <= jobs.n <= FEW_FOR_PARTNERS
    s.partners = FAMILY_PARTNERS if has_few else MOST_PARTNERS
    return base


# Loading and storing


cdef void load_general(Schedule* base, const job_t* solution, int first, int size) noexcept nogil:
    cdef GeneralSchedule* s = <GeneralSchedule*>base
    if size < base.jobs.n:
        load_window(s, solution, first, size)
    else:
        copy_solution(base.jobs, s.spare, solution)
        copy_sequence(base.job, solution, size)
        assign_machines(base.jobs, s.spare)
        base.work[0] += work_of_solution(base.jobs) if base.jobs.m > 1 else 0
        base.first, base.interest, base.threshold, s.window.stand_in = 0, 1, 0, -1
        reset_queues(base, size)
        load_sequences(s, s.spare)
    keep_general(base, NULL)


cdef void load_general_variant(
    Schedule* base, const job_t* solution, const job_t* model
) noexcept nogil:
    cdef GeneralSchedule* s = <GeneralSchedule*>base
    cdef int n = base.jobs.n, machine, k
    cdef int* last = s.changed  # No sequence has changed yet, so this is free.
    load_general(base, solution, 0, n)
    for machine in range(s.count):
        last[machine] = n + machine
    for k in range(n):
        machine = machine_in(base.jobs, model, model[k])
        if s.kept_next[last[machine]] != model[k]:
            queue_joint(s, sequence_with(s, model[k]), base.position[model[k]])
        last[machine] = model[k]


cdef inline job_t* kept_link(GeneralSchedule* s, const Sequence* q, int cut) noexcept nogil:
    return s.kept_next + (q.job[cut - 1] if cut > 0 else s.base.jobs.n + q.number)


cdef void keep_general(Schedule* base, job_t* solution) noexcept nogil:
    cdef GeneralSchedule* s = <GeneralSchedule*>base
    cdef Sequence* q
    cdef int index, k
    for index in range(s.changed_count):
        q = &s.sequences[s.changed[index]]
        for k in range(q.kept_front, q.c.size - q.kept_back + 1):
            kept_link(s, q, k)[0] = job_after_cut(q, k)
        q.kept_front = -1
    s.changed_count = 0
    forget_changes(base)


cdef void undo_general(Schedule* base, const job_t* solution) noexcept nogil:
    cdef GeneralSchedule* s = <GeneralSchedule*>base
    cdef Sequence* q
    cdef int index, count, stop
    cdef job_t job, unchanged
    for index in range(s.changed_count):
        q, count = &s.sequences[s.changed[index]], 0
        stop = q.c.size - q.kept_back
        job, unchanged = kept_link(s, q, q.kept_front)[0], job_after_cut(q, stop)
        while job != unchanged:
            s.spare[count], job = job, s.kept_next[job]
            count += 1
        splice(s, JobBlock(q, q.kept_front, stop), s.spare, count, False)
        q.kept_front = -1
    s.changed_count = 0
    add_up_costs(s)
    forget_changes(base)


cdef void recount_general(Schedule* base) noexcept nogil:
    """The sums are made afresh with each move, and never drift."""


cdef inline job_t next_stored(
    const GeneralSchedule* s, const Sequence* q, const Clock* clock, bint with_trial
) noexcept nogil:
    if with_trial:
        return job_after_cut(q, clock.done)
    return s.kept_next[clock.last if clock.done else s.base.jobs.n + q.number]


cdef void store_general(Schedule* base, job_t* solution, bint with_trial) noexcept nogil:
    """Several sequences are merged in order of start, which is what a crossover needs."""
    cdef GeneralSchedule* s = <GeneralSchedule*>base
    cdef const Sequence* q = s.sequences
    cdef Clock clock = start_clock(q.view)
    cdef int count = 0, number, k
    cdef job_t job
    for k in range(base.size if s.count == 1 else 0):
        clock.last, clock.done = next_stored(s, q, &clock, with_trial), k + 1
        solution[s.window.slots[base.first + k] if base.size < base.jobs.n else k] = clock.last
    if s.count == 1:
        return
    for number in range(s.count):
        q = &s.sequences[number]
        clock = start_clock(q.view)
        job = next_stored(s, q, &clock, with_trial)
        while job >= 0:
            s.keyed[count] = Keyed(append_job(q.view, &clock, job).begin, job)
            set_machine(base.jobs, solution, job, number)
            count, job = count + 1, next_stored(s, q, &clock, with_trial)
    sort_keyed(s.keyed, count)
    for k in range(count):
        solution[k] = s.keyed[k].item


# Moves


cdef inline void queue_joint(GeneralSchedule* s, const Sequence* q, int cut) noexcept nogil:
    """Queue the jobs beside a cut that have become neighbours.

    With setups, the partners' scans do for the job before the cut.
    """
    cdef bint is_alone = s.count == 1
    if cut < movable_count(s, q):
        enqueue(&s.base, &s.base.far_jobs if is_alone else &s.base.near_jobs, q.job[cut])
    if cut > 0 and (s.has_no_delays or (is_alone and not q.view.has_setups and cut < q.c.size)):
        enqueue(&s.base, &s.base.near_jobs, q.job[cut - 1])


cdef inline void move_within(
    GeneralSchedule* s, BlockExchange move, Random* repairs
) noexcept nogil:
    cdef Sequence* q = move.one.sequence
    cdef int first = move.one.first, count = move.other.stop - first, joints = 0, k
    cdef int* cuts = s.scratch.found
    cdef const int* position = s.base.position
    cdef const job_t* jobs = s.spare
    cdef int was_before = first - 1, was_at
    write_exchanged(s.spare, move)
    if repairs != NULL and has(s.base.jobs, PRECEDENCE):
        s.base.work[0] += repair(&s.repair, s.spare, count, below(repairs, 2))
    for k in range(count):
        was_at = position[jobs[k]]
        if was_at != was_before + 1:
            cuts[joints], joints = first + k, joints + 1
        was_before = was_at
    cuts[joints] = first + count
    joints += was_before + 1 != first + count
    if s.count > 1:
        enqueue(&s.base, &s.base.far_jobs, q.job[move.other.first])
        enqueue(&s.base, &s.base.far_jobs, q.job[first])
    splice(s, JobBlock(q, first, first + count), s.spare, count, True)
    for k in range(joints):
        queue_joint(s, q, cuts[k])


cdef inline void replace_block(
    GeneralSchedule* s, JobBlock old, const job_t* jobs, int count
) noexcept nogil:
    splice(s, old, jobs, count, True)
    queue_joint(s, old.sequence, old.first)
    if count > 0:
        enqueue(&s.base, &s.base.far_jobs, jobs[0])
        queue_joint(s, old.sequence, old.first + count)


cdef void make_move(GeneralSchedule* s, BlockExchange move, Random* repairs) noexcept nogil:
    """Make it whatever it costs. With `repairs`, a job carries along those that would block it."""
    cdef JobBlock one = move.one, other = move.other
    cdef int count = one.stop - one.first, other_count = other.stop - other.first
    if one.sequence == other.sequence:
        move_within(s, move, repairs)
    else:
        copy_sequence(s.spare, one.sequence.job + one.first, count)
        copy_sequence(s.spare + count, other.sequence.job + other.first, other_count)
        replace_block(s, one, s.spare + count, other_count)
        replace_block(s, other, s.spare, count)
    add_up_costs(s)


# The local search


cdef inline void find_plain_move(
    GeneralSchedule* s, Sequence* q, int position, int reach
) noexcept nogil:
    cdef Move move = best_move_among(
        q.p, q.c.w, q.d, q.c.end + 1, q.c.late_weight + 1, position, max(position - reach, 0),
        min(position + reach + 1, q.c.size), s.best_change, s.base.work,
    )
    cdef int low = min(position, move.to), high = max(position, move.to)
    s.has_found = move.to >= 0
    if move.is_swap:
        s.best = within(q, low, low + 1, high, high + 1)
    elif position == low:
        s.best = within(q, low, low + 1, low + 1, high + 1)
    else:
        s.best = within(q, low, high, high, high + 1)


cdef inline void scan_job(GeneralSchedule* s, job_t job, bint is_near) noexcept nogil:
    """Look for a move that gains: first within the job's sequence, and then to another."""
    cdef Sequence* q = sequence_with(s, job)
    cdef int position = s.base.position[job]
    cdef int reach = (NEAR_REACH if s.count > 1 else NEAR_REACH_ALONE) if is_near else s.reach
    begin_scans(s, tolerance(&s.base))
    if s.prunes and costs_nothing_from(q, position):
        s.base.work[0] += 5
    elif s.has_no_delays:
        find_plain_move(s, q, position, reach)
    elif s.batch_reach == 0 or s.count > 1 or s.base.jobs.n <= SHORT_FOR_BATCHES:
        find_around(s, q, position, reach)
    else:
        if s.base.size <= LONG_FOR_BATCHES:
            find_around(s, q, position, s.batch_reach)
        if not s.has_found:
            find_far(s, q, position, reach_alone(s))
    if not s.has_found and s.count > 1:
        find_between(s, q, position, is_near)


cdef bint split_again(GeneralSchedule* s) noexcept nogil:
    """Try a sequence that has changed with another, until that gains."""
    cdef Sequence* one
    cdef Sequence* other
    if s.split == NULL or s.changed_count == 0 or s.base.cost == 0 or is_back(&s.base):
        return False
    cdef double cost = s.base.cost
    while s.splits_left > 0:
        s.splits_left -= 1
        one = &s.sequences[s.changed[below(s.random, s.changed_count)]]
        other = &s.sequences[other_than(s.random, s.count, one.number)]
        if split_anew(<Split*>s.split, s, one, other, True, s.random):
            s.splits_left += s.base.jobs.exact and s.base.cost < cost
            return True
    return False


cdef bint descend_general(Schedule* base, int64_t work_limit) noexcept nogil:
    cdef GeneralSchedule* s = <GeneralSchedule*>base
    cdef bint is_near
    while base.far_jobs.size + base.near_jobs.size > 0 or split_again(s):
        if base.work[0] >= work_limit:
            return False
        if base.far_jobs.size + base.near_jobs.size == 0:
            continue
        is_near = base.near_jobs.size > 0
        scan_job(s, dequeue(base, &base.near_jobs if is_near else &base.far_jobs), is_near)
        if s.has_found:
            make_move(s, s.best, NULL)
            if base.cost == 0 or is_back(base):
                empty_queues(base)
    return True
