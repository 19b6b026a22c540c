"""Estimates of a move's change in cost where machines may wait, in O(1) for most moves.

Each cut has a price of time, which is the dual value of the cheapest timing. A job that is moved
pays its own cost in full, and the time that it takes or frees at those prices. That leans towards
a gain, but is no bound: only a search uses it, to choose the few moves that are timed anew.
"""

cdef enum:
    LONGEST_PLACED = 3
    MOST_RETIMED = 2


cdef inline double cost_at_work(const View* view, job_t job, double worked) noexcept nogil:
    if unlikely(view.calendar != NULL):
        worked = end_of_work(view.calendar, worked)
    return cost_of_end(view, job, worked)


cdef inline double estimate_replacement(JobBlock old, JobBlock new) noexcept nogil:
    """The new block lies where it is best, between the jobs before the gap and those after it."""
    cdef const Sequence* q = old.sequence
    cdef const Sequence* source = new.sequence
    cdef const View* view = q.view
    cdef bint is_as_fast = source.machine.speed_class == q.machine.speed_class
    cdef double low = time_at(q, old.first), high = begin_at(q, old.stop), length = 0, setup = 0
    cdef double before = q.c.slope[old.first], after = q.c.slope[old.stop]
    cdef double early = 0, late = 0, wanted = low, p
    cdef job_t last = job_before_cut(q, old.first), job
    cdef int k
    for k in range(new.first, new.stop):
        job = source.job[k]
        length += setup_time(view, last, job) + (source.p[k] if is_as_fast else duration(view, job))
        last, early, late = job, early + source.earliness[k], late + source.c.w[k]
        if k == new.first:
            wanted = in_working_time(view, view.d[job]) - length if early > 0 else -INFINITY
    if old.stop < q.c.size:
        setup = setup_time(view, last, q.job[old.stop])
    cdef double latest = high - length - setup
    cdef double soonest = max(min(low, latest), low - q.advance[old.first])
    cdef double free = max(low, latest, wanted if old.stop == q.c.size else low)
    if after - before + late >= 0:
        free = soonest if after - before > early else max(min(wanted, free), soonest)
    cdef double change = before * (low - min(free, max(low, latest)))
    change += q.c.cost[old.first] - q.c.cost[old.stop]
    last = job_before_cut(q, old.first)
    for k in range(new.first, new.stop):
        job = source.job[k]
        p, length = source.p[k] if is_as_fast else duration(view, job), setup_time(view, last, job)
        free += length
        if view.release != NULL:
            free = max(free, in_working_time(view, view.release[job]))
        free, last = first_start(view, job, free, p) + p, job
        change += cost_at_work(view, job, free) + fixed_cost(view, job, length)
    change += view.setup_weight * (setup - setup_at_cut(q, old.stop))
    return change + after * (free + setup - high)


cdef inline double shift_block(
    const GeneralSchedule* s, JobBlock block, double* shift, double* turned
) noexcept nogil:
    """Return the change in the block's cost if it is shifted whole, as far as releases allow.

    `turned` adds up how much the slopes change of the jobs that pass their due dates.
    """
    cdef const Sequence* q = block.sequence
    cdef Columns c = q.c
    cdef double cost = c.cost[block.first] - c.cost[block.stop], by = shift[0], weight = 0, was, now
    cdef bint is_simple = has_only(s.base.jobs, CONVEX_FEATURES | WAITS)
    cdef int k
    for k in range(block.first, block.stop):
        if q.view.release != NULL:
            by = max(by, q.release[k] - begin_at(q, k))
        was = c.idle[k] - c.due[k]
        now = was + by
        weight += (c.w[k] + q.earliness[k]) * (was * now <= 0)
        if is_simple:
            cost += max(c.w[k] * now, -q.earliness[k] * now)
        else:
            cost += cost_at_work(q.view, q.job[k], time_at(q, k + 1) + by)
            cost += fixed_cost(q.view, q.job[k], setup_at_cut(q, k))
    shift[0] = by
    turned[0] += weight * min(fabs(by), s.mean_time)
    return cost


cdef inline double estimate_in_run(
    const GeneralSchedule* s, BlockExchange move, bint is_fine, double* turned
) noexcept nogil:
    """The jobs before the move stay. Unless `is_fine`, prices stand for a long block's cost."""
    cdef Sequence* q = move.one.sequence
    cdef const View* view = q.view
    cdef int first = move.one.first, stop = move.other.stop, k
    cdef double free = begin_at(q, first) - setup_at_cut(q, first), change = 0
    cdef double setup, shift
    cdef job_t last = job_before_cut(q, first)
    cdef JobBlock block
    for k in range(3):
        block = move.other if k == 0 else move.one if k == 2 else JobBlock(
            q, move.one.stop, move.other.first
        )
        if block.first == block.stop:
            continue
        setup = setup_time(view, last, q.job[block.first])
        shift = max(free + setup, q.release[block.first]) - begin_at(q, block.first)
        change += view.setup_weight * (setup - setup_at_cut(q, block.first))
        if is_fine or block.stop - block.first == 1:
            change += shift_block(s, block, &shift, turned)
        else:
            change += shift * (q.c.slope[block.first] - q.c.slope[block.stop])
        free, last = time_at(q, block.stop) + shift, q.job[block.stop - 1]
    if stop < q.c.size:
        setup = setup_time(view, last, q.job[stop])
        change += q.c.slope[stop] * (free + setup - begin_at(q, stop))
        change += view.setup_weight * (setup - setup_at_cut(q, stop))
    return change


cdef inline double estimate_with_shift(
    const GeneralSchedule* s, BlockExchange move, bint is_fine
) noexcept nogil:
    """Where jobs pass their due dates, the run may gain by a shift, most if it is free to."""
    cdef double turned = 0, change = estimate_in_run(s, move, is_fine, &turned)
    return change - turned * (0.15 if move.one.sequence.advance[move.one.first + 1] > 0 else 0.02)


cdef inline double own_cost(
    const Sequence* q, int position, double end, double play
) noexcept nogil:
    """Return the change in a job's own cost, if it may end up to `play` from that time."""
    cdef double late = end - q.d[position]
    cdef double cost = max(q.c.w[position] * (late - play), -q.earliness[position] * (late + play))
    return positive_part(cost) - (q.c.cost[position + 1] - q.c.cost[position])


cdef inline double time_cost_at(const Sequence* q, int first, int stop) noexcept nogil:
    """Return the most that the setups before and after a block could be worth."""
    cdef double setups = setup_at_cut(q, first) + setup_at_cut(q, stop)
    return setups * (max(q.c.slope[first], q.c.slope[stop]) + q.view.setup_weight)


cdef inline int sift(
    GeneralSchedule* s, WithinKind kind, JobBlock block, int first, int stop, double limit
) noexcept nogil:
    """List the moves that may gain, by a rougher and quicker estimate. New setups count as free."""
    cdef Sequence q = block.sequence[0]
    cdef const double* price = q.c.slope
    cdef int at = block.first, run_stop = q.next_wait[at], run_first = at, count = 0, k, low, high
    cdef double p = q.c.end[block.stop] - q.c.begin[at], setups = 0, change, play, shift
    limit += 0.1 * (q.c.w[at] + q.earliness[at]) * s.mean_time
    while run_first > first and not waits_at(&q, run_first):
        run_first -= 1
    if q.view.has_setups or block.stop > at + 1:
        run_first, run_stop, setups = stop + 1, -1, 2 * s.base.jobs.mean_setup
        limit += time_cost_at(&q, at, block.stop)
    for k in range(first, stop):
        if kind == BLOCK_FORWARD or kind == BLOCK_BACKWARD:
            play = p + setups + q.c.idle[k] - q.c.idle[k - 1]
            if kind == BLOCK_FORWARD:
                shift, play = time_at(&q, k) - time_at(&q, block.stop), play * (k > run_stop)
                change = p * (price[k] - price[block.stop])
            else:
                shift, play = begin_at(&q, k) - begin_at(&q, at), play * (k < run_first)
                change = p * (price[k] - price[at])
            for low in range(at, block.stop):
                change += own_cost(&q, low, time_at(&q, low + 1) + shift, play)
        else:
            low, high = min(at, k), max(at, k)
            shift = q.p[high] - q.p[low]
            play = 0 if run_first <= k < run_stop else fabs(shift) + s.mean_time + setups
            change = own_cost(&q, low, time_at(&q, high + 1), play)
            change += own_cost(&q, high, time_at(&q, low + 1) + shift, play)
            change += shift * (price[low + 1] - price[high])
            change -= time_cost_at(&q, k, k + 1) if q.view.has_setups else 0
        s.scratch.found[count] = k
        count += change < limit
    s.base.work[0] += (2 + (block.stop - at) // 2) * (stop - first)
    return count


cdef inline int keep_most_promising(Scratch* x, int count, double limit) noexcept nogil:
    """Timing a move anew takes as long as estimating all others, so only a few are."""
    cdef int place, k
    for place in range(MOST_RETIMED if count > MOST_RETIMED and limit < INFINITY else 0):
        for k in range(place + 1, count):
            if x.bounds[x.found[k]] < x.bounds[x.found[place]]:
                x.found[k], x.found[place] = x.found[place], x.found[k]
    return min(count, MOST_RETIMED) if limit < INFINITY else count


cdef int filter_by_estimates(
    GeneralSchedule* s, WithinKind kind, JobBlock block, int first, int stop, double limit
) noexcept nogil:
    cdef Sequence* q = block.sequence
    cdef bint is_placed = kind != BLOCK_TURNED and block.stop - block.first <= LONGEST_PLACED
    cdef int listed, count = 0, index, k
    cdef BlockExchange move
    cdef double change
    if kind == BLOCK_TURNED or limit == INFINITY:
        listed = pass_all(s, first, stop)
    else:
        listed = sift(s, kind, block, first, stop, limit)
    cdef double removal = estimate_replacement(block, JobBlock(q, 0, 0)) if listed else 0
    for index in range(listed):
        k = s.scratch.found[index]
        move = move_of(kind, block, k)
        if not is_placed or q.next_wait[move.one.first] >= move.other.stop:
            change = estimate_with_shift(s, move, False)
            if change < limit:
                change = estimate_with_shift(s, move, True)
                s.base.work[0] += 8 + move.other.stop - move.one.first
        elif kind == BLOCK_FORWARD or kind == BLOCK_BACKWARD:
            change = removal + estimate_replacement(JobBlock(q, k, k), block)
        else:
            change = estimate_replacement(move.one, move.other)
            change += estimate_replacement(move.other, move.one)
        s.scratch.found[count], s.scratch.bounds[k] = k, change
        count += change < limit
    s.base.work[0] += 20 + (10 + 10 * q.view.has_setups) * listed
    return keep_most_promising(&s.scratch, count, limit)


cdef int filter_exchanges_by_estimates(
    GeneralSchedule* s, const Removal* removal, JobBlock cuts, int taken, double limit
) noexcept nogil:
    cdef int first = max(cuts.first, 0), stop = min(cuts.stop, cuts.sequence.c.size + 1 - taken)
    cdef int count = 0, k
    cdef JobBlock other
    cdef double change
    for k in range(first, stop):
        other = JobBlock(cuts.sequence, k, k + taken)
        if may_go(s, other, removal.block.sequence):
            change = estimate_replacement(removal.block, other) if taken else removal.change
            change += estimate_replacement(other, removal.block)
            s.scratch.found[count], s.scratch.bounds[k] = k, change
            count += change < limit
            s.base.work[0] += 12 + 16 * taken
    s.base.work[0] += 20
    return keep_most_promising(&s.scratch, count, limit)
