"""A knapsack perturbation: choose anew which jobs fill the time before a shared due date.

The best set may differ from the present one by three jobs for two, with every single move a loss.
But the late jobs go by w/p, so the choice is a knapsack problem. A dynamic program after Lawler and
Moore (1969) goes through a pool of jobs from the back, and keeps the cheapest way to each total of
late time, in O(pool · slots).
"""

cdef enum:
    FEWEST = 15  # Fewer jobs than this are solved outright, and should not pay for the trail.
    CROWD = 6    # At least so many jobs must share the due date.
    SIDE = 40    # The pool takes at most so many jobs from each side of the due date.
    SLOTS = 512  # So many totals are told apart.
    IS_LATE = SLOTS  # This flag is added to an entry of the trail.

cdef struct Pool:
    job_t[2 * SIDE] jobs  # These are in the order that they would have if all were late.
    int size
    int stop      # This is the position after the last of them.
    double end    # The last of them ends then.
    double due

cdef struct KnapsackState:
    double late_time
    double cost


cdef void make_knapsack(Knapsack* knapsack, const Jobs* jobs, Arena* arena) noexcept nogil:
    cdef int rows = min(jobs.n, 2 * SIDE) if jobs.n >= FEWEST else 0
    knapsack.trail = <int16_t*>take(arena, rows * SLOTS, sizeof(int16_t))
    knapsack.close = 0.25 * jobs.horizon / max(jobs.n, 1)


cdef void find_crowds(
    Knapsack* knapsack, const Jobs* jobs, const job_t* by_due_date, int size
) noexcept nogil:
    """Set the chance by how many of the first `size` jobs are due with many others."""
    cdef int crowd = min(max(size // 8, CROWD), 16), count = 0, counted_until = 0, k
    cdef double due
    for k in range(size - crowd + 1 if jobs.n >= FEWEST else 0):
        due = jobs.d[by_due_date[k]]
        if due > 0 and jobs.d[by_due_date[k + crowd - 1]] - due <= knapsack.close:
            count += k + crowd - max(counted_until, k)
            counted_until = k + crowd
    knapsack.chance = 0.3 * count / max(size, 1) * min(50.0 / max(size, 1), 1)


cdef bint try_knapsack(Knapsack* knapsack, PlainSchedule* s, Random* random) noexcept nogil:
    """Return False if the schedule does not suit this perturbation."""
    cdef Pool pool
    cdef KnapsackState[SLOTS] states
    if uniform(random) >= knapsack.chance or not gather(knapsack, s, random, &pool):
        return False
    cdef int slots = fill_knapsack(knapsack, s, &pool, states), slot, best_slot = -1
    cdef double least = INFINITY, cost
    cdef job_t across, best_across = -1
    for slot in range(slots):
        if states[slot].cost < least:
            cost = states[slot].cost + cost_across(knapsack, s, &pool, slot, states[slot], &across)
            if cost < least:
                least, best_slot, best_across = cost, slot, across
    if best_slot >= 0:
        rearrange(knapsack, s, &pool, best_slot, best_across)
    return best_slot >= 0


cdef bint gather(
    const Knapsack* knapsack, const PlainSchedule* s, Random* random, Pool* pool
) noexcept nogil:
    """Take a job's due date, the jobs after it, and some of those before that could wait."""
    cdef Keyed[2 * SIDE] early
    cdef int count = 0, met = 0, taken = 0, k, place
    cdef double due = s.d[below(random, s.base.size)]
    cdef int middle = position_at(s, due)
    middle += s.end[middle] <= due
    if middle == s.base.size:
        return False
    for k in range(middle):
        if s.d[k] >= due - knapsack.close and s.p[k] > 0:
            met += 1
            place = count if count < SIDE else below(random, met)
            # The most urgent job goes first, after those that would still be on time.
            if place < SIDE:
                early[place] = Keyed(
                    -s.w[k] / s.p[k] if s.d[k] <= s.end[middle] else -INFINITY, s.base.job[k]
                )
                count = min(met, SIDE)
    sort_keyed(early, count)
    pool.size, pool.stop, pool.due = 0, min(middle + SIDE, s.base.size), due
    pool.end = s.end[pool.stop - 1]
    for k in range(middle, pool.stop + 1):
        while (
            taken < count and (k == pool.stop or has_higher_ratio(early[taken].key, s, k, middle))
        ):
            pool.jobs[pool.size] = early[taken].item
            pool.size, taken = pool.size + 1, taken + 1
        if k < pool.stop:
            pool.jobs[pool.size] = s.base.job[k]
            pool.size += 1
    s.base.work[0] += middle + 20 * pool.size
    return count > 0


cdef inline bint has_higher_ratio(
    double key, const PlainSchedule* s, int position, int middle
) noexcept nogil:
    # This job is not placed by its own w/p.
    if position == middle or s.end[position] <= s.d[position]:
        return key == -INFINITY
    return -key * s.p[position] > s.w[position]


cdef int fill_knapsack(
    const Knapsack* knapsack, const PlainSchedule* s, const Pool* pool, KnapsackState* states
) noexcept nogil:
    """Return how many slots are in use."""
    cdef const Jobs* jobs = s.base.jobs
    cdef double most = 0, per_time, late_time, cost
    cdef int row, slot, to
    cdef int16_t* trail
    cdef job_t job
    cdef KnapsackState state
    for row in range(pool.size):
        most = max(most, jobs.p[pool.jobs[row]])
    most += pool.end - pool.due
    per_time = 1 if jobs.exact and most < SLOTS else (SLOTS - 1) / max(most, 1e-300)
    cdef int slots = <int>(most * per_time) + 1
    for slot in range(slots):
        states[slot] = KnapsackState(0, INFINITY if slot else 0)
    for row in range(pool.size - 1, -1, -1):
        job, trail = pool.jobs[row], knapsack.trail + row * SLOTS
        for slot in range(slots - 1, -1, -1):
            state, trail[slot] = states[slot], slot
            if state.cost == INFINITY:
                continue
            if jobs.d[job] < pool.due - knapsack.close:  # It would not be on time there either.
                states[slot].cost = INFINITY
            late_time = state.late_time + jobs.p[job]
            cost = state.cost + cost_at(jobs, job, pool.end - state.late_time)
            to = <int>(min(late_time, most) * per_time)
            if late_time <= most and cost < states[to].cost:
                states[to], trail[to] = KnapsackState(late_time, cost), slot + IS_LATE
    s.base.work[0] += pool.size * slots
    return slots


cdef double cost_across(
    const Knapsack* knapsack, const PlainSchedule* s, const Pool* pool, int slot,
    KnapsackState state,
    job_t* across,
) noexcept nogil:
    """Find the cheapest of the early jobs to go last among them, across the due date if need be."""
    cdef double end = pool.end - state.late_time, least = INFINITY, cost
    cdef int row, entry
    cdef job_t job
    across[0] = -1
    if end <= pool.due:
        return 0
    for row in range(pool.size):
        job, entry = pool.jobs[row], knapsack.trail[row * SLOTS + slot]
        slot, cost = entry % IS_LATE, cost_at(s.base.jobs, job, end)
        if entry < IS_LATE and end - s.base.jobs.p[job] <= pool.due and cost < least:
            least, across[0] = cost, job
    s.base.work[0] += 2 * pool.size
    return least


cdef void rearrange(
    const Knapsack* knapsack, PlainSchedule* s, const Pool* pool, int slot, job_t across
) noexcept nogil:
    """Move the late jobs into place from the back. The others close up in front of them."""
    cdef job_t[2 * SIDE + 1] late
    cdef int count = across >= 0, row, entry, to
    late[0] = across
    for row in range(pool.size):
        entry = knapsack.trail[row * SLOTS + slot]
        late[count] = pool.jobs[row]
        slot, count = entry % IS_LATE, count + (entry >= IS_LATE)
    for row in range(count - 1, -1, -1):
        to = pool.stop - count + row
        if s.base.position[late[row]] != to:
            force_move(s, s.base.position[late[row]], to, False)
