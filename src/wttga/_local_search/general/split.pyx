"""Split the jobs of two identical machines anew, by dynamic programming in O(jobs · states).

Both sequences are merged into one order. Which machine takes each job is then Rothkopf's (1966)
dynamic program, as the time of the one gives that of the other. This finds gains that need many
exchanges at once, which is what is left where most jobs are late. It allows no setups and no
releases.

Times are rounded to ticks and costs to floats, so the result is only a proposal.
"""


cdef inline Split* make_split(int n, Arena* arena) noexcept nogil:
    cdef int cells = (min(n, ROWS) + 1) * STRIDE + MARGIN, k
    cdef Split* split = <Split*>take(arena, 1, sizeof(Split))
    if split != NULL:
        split.fill_row = avx2_split_row if uses_avx2() else baseline_split_row
        split.rows = <Row*>take(arena, ROWS + 1, sizeof(Row))
        split.costs = <float*>take(arena, cells, sizeof(float))
    for k in range(0 if arena.failed else cells):
        split.costs[k] = UNREACHED
    return split


cdef inline float* costs_at(const Split* split, int done) noexcept nogil:
    return split.costs + MARGIN + done * STRIDE


cdef inline int lowest_at(const Split* split, int done) noexcept nogil:
    """Return the first machine's time in state 0."""
    return split.rows[done].before // 2 - STATES // 2


cdef inline void merge_sequences(Split* split, Random* random) noexcept nogil:
    """Merge by some point of each job's time, but late jobs by w/p, as any machine would."""
    cdef double point = uniform(random)
    cdef double[2] times, ratios
    cdef bint by_ratio = below(random, 4) > 0, are_late
    cdef int* stops = split.stops
    cdef Sequence** sequences = split.sequences
    cdef int side, k
    split.size, stops[0], stops[1] = 0, split.firsts[0], split.firsts[1]
    while split.size < ROWS and (stops[0] < sequences[0].c.size or stops[1] < sequences[1].c.size):
        if stops[0] == sequences[0].c.size or stops[1] == sequences[1].c.size:
            side = stops[0] == sequences[0].c.size
        else:
            are_late = by_ratio
            for side in range(2):
                k = stops[side]
                times[side] = sequences[side].c.end[k] + point * sequences[side].p[k]
                ratios[side] = sequences[side].c.w[k] * sequences[1 - side].p[stops[1 - side]]
                are_late &= sequences[side].c.due[k] < 0
            are_late &= ratios[0] != ratios[1]
            side = ratios[1] > ratios[0] if are_late else times[1] < times[0]
        split.rows[split.size].job = sequences[side].job[stops[side]]
        split.size += 1
        stops[side] += 1


cdef inline double time_of(const GeneralSchedule* s, job_t job) noexcept nogil:
    return sequence_with(s, job).p[s.base.position[job]]


cdef inline int in_ticks(const Split* split, int side, int cut) noexcept nogil:
    return <int>((split.sequences[side].c.end[cut] - split.origin) / split.tick + 0.5)


cdef inline bint describe_rows(Split* split, const GeneralSchedule* s) noexcept nogil:
    """Return False if there is nothing to gain."""
    cdef const Jobs* jobs = s.base.jobs
    cdef double one = split.sequences[0].c.end[split.firsts[0]]
    cdef double other = split.sequences[1].c.end[split.firsts[1]]
    cdef double longest = max(one - other, other - one), heaviest = 0
    cdef int k, side, exponent
    cdef Row* row
    for k in range(split.size):
        longest = max(longest, time_of(s, split.rows[k].job))
        heaviest = max(heaviest, jobs.w[split.rows[k].job])
    if not (longest > 1e-200 and heaviest > 1e-200):
        return False
    frexp(heaviest, &exponent)
    split.origin, split.unit = min(one, other), ldexp(1, -exponent)
    split.tick = 1 if jobs.exact and longest <= 120 else longest / 110
    split.rows[0].before = in_ticks(split, 0, split.firsts[0]) + in_ticks(split, 1, split.firsts[1])
    for k in range(split.size):
        row = &split.rows[k]
        row.length = <int>(time_of(s, row.job) / split.tick + 0.5)
        row.weight = jobs.w[row.job] * split.unit
        row.due = min(max((jobs.d[row.job] - split.origin) / split.tick, -1e6), 1e6)
        for side in range(2):
            row.ban[side] = not may_run(jobs, split.sequences[side].number, row.job)
            row.ban[side] *= UNREACHED
        split.rows[k + 1].before = row.before + row.length
    return True


cdef inline int shift_of(const Split* split, int k, int side) noexcept nogil:
    """Return the step from a state to the one before, if row k goes to that machine."""
    return lowest_at(split, k + 1) - lowest_at(split, k) - (0 if side else split.rows[k].length)


cdef inline SplitWay way_of(const Split* split, int k, int side) noexcept nogil:
    cdef int low = lowest_at(split, k + 1)
    cdef float late = (split.rows[k + 1].before - low if side else low) - split.rows[k].due
    return SplitWay(costs_at(split, k) + shift_of(split, k, side), late, split.rows[k].ban[side])


cdef inline void fill_costs(Split* split) noexcept nogil:
    cdef int start = in_ticks(split, 0, split.firsts[0]) - lowest_at(split, 0), k
    for k in range(STATES):
        costs_at(split, 0)[k] = 0 if k == start else UNREACHED
    for k in range(split.size):
        split.fill_row(
            costs_at(split, k + 1), way_of(split, k, 0), way_of(split, k, 1), split.rows[k].weight
        )


cdef inline int best_state(const Split* split, bint must_gain, Random* random) noexcept nogil:
    """Return the best last state, or -1. The two tails shift in opposite directions."""
    cdef const float* costs = costs_at(split, split.size)
    cdef double least = UNREACHED / 2, slope = 0, cost = 0
    cdef int offset = below(random, STATES), best = -1, side, state, k
    for side in range(2):
        cost += split.sequences[side].c.cost[split.stops[side]]
        cost -= split.sequences[side].c.cost[split.firsts[side]]
        slope += (1 - 2 * side) * split.sequences[side].c.slope[split.stops[side]] * split.unit
    if must_gain:
        least = min((cost / split.tick * (1 - 1e-6) - 0.01) * split.unit, least)
    cdef double low = lowest_at(split, split.size)
    low -= (split.sequences[0].c.end[split.stops[0]] - split.origin) / split.tick
    for k in range(STATES):
        state = (k + offset) & (STATES - 1)
        cost = costs[state] + (low + state) * slope
        if cost < least and costs[state] < UNREACHED / 2:
            best, least = state, cost
    return best


cdef inline void take_split(
    const Split* split, GeneralSchedule* s, int state, Random* random
) noexcept nogil:
    cdef job_t[2][ROWS] taken
    cdef int[2] firsts = [ROWS, ROWS]
    cdef float one, two
    cdef JobBlock old
    cdef int side, k
    for k in range(split.size - 1, -1, -1):
        one = split_cost(way_of(split, k, 0), split.rows[k].weight, state, state)
        two = split_cost(way_of(split, k, 1), split.rows[k].weight, state, -state)
        side = below(random, 2) if one == two else two < one
        state += shift_of(split, k, side)
        firsts[side] -= 1
        taken[side][firsts[side]] = split.rows[k].job
    for side in range(2):
        for k in range(firsts[side] + 1, ROWS):
            if s.sequence_of[taken[side][k]] != s.sequence_of[taken[side][k - 1]]:
                enqueue(&s.base, &s.base.near_jobs, taken[side][k])
    for side in range(2):
        old = JobBlock(split.sequences[side], split.firsts[side], split.stops[side])
        splice(s, old, taken[side] + firsts[side], ROWS - firsts[side], True)
    add_up_costs(s)


cdef inline bint split_anew(
    Split* split, GeneralSchedule* s, Sequence* one, Sequence* other, bint must_gain, Random* random
) noexcept nogil:
    """Return False if nothing has changed."""
    cdef int side = one.machine.grid.start < other.machine.grid.start, cut, state
    if one == other or one.machine.setup_class != other.machine.setup_class:
        return False
    split.sequences[0], split.sequences[1] = one, other
    split.firsts[0] = split.firsts[1] = 0
    if one.c.size + other.c.size > ROWS or one.machine.grid.start != other.machine.grid.start:
        cut = max(below(random, split.sequences[side].c.size + 1) - ROWS // 4, 0)
        split.firsts[side] = cut
        split.firsts[1 - side] = cut_at(split.sequences[1 - side], split.sequences[side].c.end[cut])
    merge_sequences(split, random)
    if not describe_rows(split, s):
        return False
    fill_costs(split)
    s.base.work[0] += 200 + split.size * 40
    state = best_state(split, must_gain, random)
    if state >= 0:
        take_split(split, s, state, random)
    return state >= 0
