"""Neighbourhood scans between two machines: insertion, swap, CROSS exchange and 2-opt*.

The last two come from vehicle routing (Taillard et al., 1997; Potvin and Rousseau, 1995). A filter
bounds each move in O(moved jobs), and the few that pass are priced exactly.
"""

cdef extern from "general/between.h" nogil:
    ctypedef int (*ExchangeScanner)(const Columns*, const ExchangeScan*) noexcept nogil
    int baseline_scan_exchanges(const Columns*, const ExchangeScan*) noexcept
    int avx2_scan_exchanges(const Columns*, const ExchangeScan*) noexcept

cdef ExchangeScanner scan_exchanges = (
    avx2_scan_exchanges if uses_avx2() else baseline_scan_exchanges
)

cdef enum:
    NEAR_CUTS = 2  # A near scan tries so many cuts on either side of the job's own time.


cdef Removal removal_of(const GeneralSchedule* s, JobBlock block) noexcept nogil:
    cdef double change = price_replacement(s, block, JobBlock(block.sequence, 0, 0), 0, INFINITY)
    return Removal(block, change, not borders_forbidden_arc(s, block))


# The filter


cdef inline void fill_joints(
    double* into, double* out_of, const View* view, const Sequence* q, job_t head, job_t last,
    int first, int stop,
) noexcept nogil:
    """Write two setups for each cut: from the job before it to `head`, and from `last` to the job
    after it. -1 stands for the end of a sequence, and for its start.
    """
    cdef const int* family = q.family
    cdef const double* table = view.table
    cdef int families = view.families, k
    if table != NULL and head >= 0 and last >= 0:
        into[0] = view.first[head]
        for k in range(max(first, 1), stop):
            into[k] = table[family[k - 1] * families + view.family[head]]
        table += view.family[last] * families
        for k in range(first, stop):
            out_of[k] = table[family[k]]
        return
    for k in range(first, stop):
        into[k] = setup_time(view, job_before_cut(q, k), head) if head >= 0 else 0
        out_of[k] = setup_time(view, last, q.job[k]) if k < q.c.size else 0


cdef inline void describe_return(
    GeneralSchedule* s, ExchangeScan* scan, JobBlock gap, const Sequence* target, int stop,
    int most_taken,
) noexcept nogil:
    """Describe how the target's jobs, up to `stop`, would fare in the gap."""
    cdef const Sequence* source = gap.sequence
    cdef const Columns* c = &source.c
    cdef const Scratch* x = &s.scratch
    cdef int k
    scan.p, scan.d, scan.release, scan.setup = target.p, target.d, target.release, x.away_setup
    if source.machine.speed_class != target.machine.speed_class:
        scan.p = x.away_p
        for k in range(scan.first, min(stop, target.c.size)):
            x.away_p[k] = duration(source.view, target.job[k])
        s.base.work[0] += 2 * (stop - scan.first)
    if scan.has_setups:
        fill_joints(
            x.gap_into, x.gap_out_of, source.view, target, job_after_cut(source, gap.stop),
            job_before_cut(source, gap.first), scan.first, stop,
        )
        for k in range(scan.first + 1, min(stop, target.c.size) if most_taken > 1 else 0):
            x.away_setup[k] = setup_time(source.view, target.job[k - 1], target.job[k])
    scan.time, scan.begin = time_at(source, gap.first), c.begin[gap.stop]
    scan.idle = c.idle[gap.stop]
    scan.least_offset = c.release[gap.stop] if c.may_idle else -INFINITY
    scan.slope, scan.tail_cost = c.slope[gap.stop], c.cost[c.size] - c.cost[gap.stop]


cdef void describe_exchanges(
    GeneralSchedule* s, Exchanges* exchanges, const Removal* removal, JobBlock cuts, int most_taken
) noexcept nogil:
    """Fill in what the filter needs to put the block at these cuts, which may be out of range."""
    cdef JobBlock block = removal.block
    cdef const Sequence* source = block.sequence
    cdef const Sequence* target = cuts.sequence
    cdef const Scratch* x = &s.scratch
    cdef int stop = min(cuts.stop + most_taken, target.c.size + 1), k
    cdef ExchangeScan* scan = &exchanges.scan
    cdef MovedJob* job
    if not s.is_convex:
        for k in range(min(cuts.stop - max(cuts.first, 0), KEPT_CUTS)):
            exchanges.walks[k].taken = -1
        return
    scan.moved, scan.moved_count, exchanges.length = exchanges.moved, block.stop - block.first, 0
    for k in range(block.first, block.stop):
        job = &exchanges.moved[k - block.first]
        job[0] = MovedJob(0, source.release[k], source.p[k], source.c.w[k], source.d[k])
        if k > block.first:
            job.setup = setup_time(target.view, source.job[k - 1], source.job[k])
        if source.machine.speed_class != target.machine.speed_class:
            job.p = duration(target.view, source.job[k])
        exchanges.length += job.setup + job.p
    scan.first, scan.has_setups = max(cuts.first, 0), target.view.has_setups
    scan.into, scan.out_of, scan.found, scan.bounds = x.into, x.out_of, x.found, x.bounds
    scan.gap_into, scan.gap_out_of = x.gap_into, x.gap_out_of
    scan.pushed, scan.pushed_slope = x.pushed_due, x.pushed_weight
    if scan.has_setups:
        fill_joints(
            x.into, x.out_of, target.view, target, source.job[block.first],
            source.job[block.stop - 1], scan.first, stop,
        )
    if most_taken > 0:
        describe_return(s, scan, block, target, stop, most_taken)


cdef inline double bound_exchange(
    const GeneralSchedule* s, CutWalks* walks, const Removal* removal, JobBlock other
) noexcept nogil:
    """Bound the change in cost, without any penalty. No earlier call may have taken more jobs."""
    cdef JobBlock block = removal.block
    cdef Sequence* target = other.sequence
    if walks.taken < 0:
        walks.here, walks.taken = walk_from(block.sequence, block.first, 0), 0
        walks.there = walk_from(target, other.first, 0)
        walk_block(target, &walks.there, block, INFINITY)
    cdef Walk here = walks.here, there = walks.there
    bound_block(s, target, &there, other.stop, target.c.size)
    if other.first == other.stop:
        return removal.change + there.cost
    walk_block(
        block.sequence, &here, JobBlock(target, other.first + walks.taken, other.stop), INFINITY
    )
    walks.here, walks.taken = here, other.stop - other.first
    bound_block(s, block.sequence, &here, block.stop, block.sequence.c.size)
    return here.cost + there.cost


cdef int filter_exchanges_by_table(
    GeneralSchedule* s, CutWalks* walks, const Removal* removal, JobBlock cuts, int taken,
    double limit,
) noexcept nogil:
    cdef Sequence* target = cuts.sequence
    cdef int first = max(cuts.first, 0), stop = min(cuts.stop, target.c.size + 1 - taken)
    cdef int count = 0, family = removal.block.sequence.family[removal.block.first], k
    cdef JobBlock other
    cdef double bound
    if s.estimates:
        return filter_exchanges_by_estimates(s, removal, cuts, taken, limit)
    if not s.is_regular:
        return pass_all(s, first, stop)
    update_table(s, removal.block.sequence)
    update_table(s, target)
    for k in range(first, stop):
        other = JobBlock(target, k, k + taken)
        if s.prunes and removal.is_trusted:
            if splits_batch(target, k, family) or splits_batch(target, k + taken, family):
                continue
        if may_go(s, other, removal.block.sequence):
            walks[KEPT_CUTS].taken = -1
            bound = bound_exchange(s, walks + min(k - first, KEPT_CUTS), removal, other)
            s.scratch.found[count], s.scratch.bounds[k] = k, bound
            count += bound < limit
            s.base.work[0] += 3 + 5 * taken + 2 * (removal.block.stop - removal.block.first)
    s.base.work[0] += 20
    return count


cdef int filter_between(
    GeneralSchedule* s, Exchanges* exchanges, const Removal* removal, JobBlock cuts, int taken,
    double limit,
) noexcept nogil:
    """Bound the exchanges of the block for `taken` jobs at each cut. Return how many pass."""
    cdef ExchangeScan* scan = &exchanges.scan
    cdef const Columns* c = &cuts.sequence.c
    cdef const double* cost = removal.block.sequence.c.cost
    if not s.is_convex:
        return filter_exchanges_by_table(s, exchanges.walks, removal, cuts, taken, limit)
    scan.taken, scan.stop, scan.to_beat = taken, min(cuts.stop, c.size + 1 - taken), limit
    cdef bint is_wide = 8 * (cuts.stop - cuts.first) > c.size - cuts.first
    scan.push = exchanges.length if taken == 0 and not c.may_idle and is_wide else 0
    scan.fixed_change = removal.change
    if taken > 0:
        scan.fixed_change = cost[removal.block.first] - cost[removal.block.stop]
    cdef int width = max(scan.stop - scan.first, 0)
    s.base.work[0] += 40 + width * (2 + 2 * scan.has_setups + scan.moved_count // 2)
    return scan_exchanges(c, scan)


# The neighbourhoods


cdef void try_between(GeneralSchedule* s, const Removal* removal, JobBlock other) noexcept nogil:
    cdef BlockExchange move = BlockExchange(removal.block, other)
    cdef double change
    if not may_go(s, other, move.one.sequence):
        return
    s.base.work[0] += 30
    if other.first < other.stop:
        change = price_between(s, move, s.best_change)
    else:
        change = price_replacement(s, other, move.one, removal.change, s.best_change)
    keep_if_best(s, move, change)


cdef void scan_target(
    GeneralSchedule* s, const Removal* removal, JobBlock cuts, int least_taken, int most_taken
) noexcept nogil:
    """Put the block at each of the cuts, in exchange for a few jobs."""
    cdef Exchanges exchanges
    cdef double limit
    cdef int taken, index, k
    describe_exchanges(s, &exchanges, removal, cuts, most_taken)
    for taken in range(least_taken, most_taken + 1):
        limit = s.best_change if removal.is_trusted else INFINITY
        for index in range(filter_between(s, &exchanges, removal, cuts, taken, limit)):
            k = s.scratch.found[index]
            if s.scratch.bounds[k] < s.best_change or not removal.is_trusted:
                try_between(s, removal, JobBlock(cuts.sequence, k, k + taken))


cdef inline double tails_bound(
    const GeneralSchedule* s, JobBlock one, JobBlock other
) noexcept nogil:
    """Bound the change in the cost of one tail, if it takes the place of the other."""
    cdef Walk walk
    if s.estimates:
        return one.sequence.c.slope[one.first] * (
            time_at(other.sequence, other.first) - time_at(one.sequence, one.first)
        )
    if not s.is_convex:
        if not s.is_regular or has(s.base.jobs, MACHINE_COSTS):
            return -INFINITY  # The sums have the costs of the tail's own machine.
        walk = walk_from(one.sequence, one.first, 0)
        walk.end.worked = time_at(other.sequence, other.first)
        walk.last = job_before_cut(other.sequence, other.first)
        update_table(s, one.sequence)
        return bound_tail(s, one.sequence, walk, one.first)
    cdef Clock clock = clock_at(other.sequence, other.first)
    cdef double begin = clock.end
    begin += setup_time(other.sequence.view, clock.last, one.sequence.job[one.first])
    return tail_bound(one.sequence, one.first, begin - one.sequence.c.begin[one.first])


cdef inline void try_tails(
    GeneralSchedule* s, JobBlock one, Sequence* target, int cut
) noexcept nogil:
    """Let two machines of one setup class finish each other's sequences."""
    cdef JobBlock other = JobBlock(target, cut, target.c.size)
    cdef BlockExchange move = BlockExchange(one, other)
    if cut >= target.c.size:
        return
    s.base.work[0] += 10
    if tails_bound(s, one, other) + tails_bound(s, other, one) < s.best_change:
        if may_go(s, one, target) and may_go(s, other, one.sequence):
            keep_if_best(s, move, price_between(s, move, s.best_change))


cdef inline void try_batches(
    GeneralSchedule* s, const Removal* removal, Sequence* target, int cut
) noexcept nogil:
    """Exchange the block for the target's batch at its time, or for one next to that."""
    cdef int first = batch_start(target, min(cut, target.c.size - 1)), stop, _
    first = batch_start(target, max(first - 1, 0))
    for _ in range(3):
        if first < target.c.size:
            stop = batch_end(target, first, target.c.size)
            if stop - first + removal.block.stop - removal.block.first > 2:
                try_between(s, removal, JobBlock(target, first, stop))
            first = stop


cdef inline JobBlock cuts_around(Sequence* target, int cut, int reach) noexcept nogil:
    return JobBlock(target, cut - reach + 1, cut + reach + 1)


cdef inline void scan_far(
    GeneralSchedule* s, const Removal* removals, int count, Sequence* target, int cut
) noexcept nogil:
    """Try the moves of longer blocks, which a near scan leaves out."""
    cdef JobBlock own = removals[0].block
    cdef bint has_setups = target.view.has_setups
    cdef JobBlock cuts = cuts_around(target, cut, s.far_reach if has_setups else NEAR_CUTS)
    cdef int index
    if not s.has_found and s.tries_pairs:
        scan_target(s, removals, cuts, 2, 2)
    for index in range(1, count):
        if not s.has_found and may_go(s, removals[index].block, target):
            scan_target(s, removals + index, cuts, not has_setups, 0 if has_setups else 2)
    if has_setups and target.c.size > 0 and own.first == batch_start(own.sequence, own.first):
        index = count > 1 and own.sequence.family[own.stop] == own.sequence.family[own.first]
        if may_go(s, removals[index].block, target):
            try_batches(s, removals + index, target, cut)


cdef inline int find_removals(
    const GeneralSchedule* s, Sequence* source, int position, bint is_near, Removal* removals
) noexcept nogil:
    """Describe the job, and for a far scan the blocks that it begins and ends. Count them."""
    cdef bint has_setups = source.view.has_setups
    cdef int size = source.c.size, count = 1
    removals[0] = removal_of(s, JobBlock(source, position, position + 1))
    if is_near or not (has_setups or s.tries_pairs):
        return count
    cdef int cut = (
        batch_end(source, position, min(size, position + MOST_MOVED)) if has_setups else 0
    )
    cut = min(max(cut, position + 2), size)
    if cut > position + 1:
        removals[count], count = removal_of(s, JobBlock(source, position, cut)), count + 1
    cut = batch_start(source, position) if has_setups else position
    if position - MOST_MOVED < cut < position:
        removals[count], count = removal_of(s, JobBlock(source, cut, position + 1)), count + 1
    return count


cdef void find_between(
    GeneralSchedule* s, Sequence* source, int position, bint is_near
) noexcept nogil:
    """Try a job on machine after machine, until one has a gain.

    A near scan keeps to the sequences that have changed.
    """
    cdef Removal[3] removals
    cdef int count = find_removals(s, source, position, is_near, removals), targets = 0, cut, _
    cdef int reach = NEAR_CUTS if is_near else s.far_reach
    cdef JobBlock tail = JobBlock(source, position, source.c.size)
    cdef Sequence* target
    for _ in range(s.count):
        s.last_target = s.last_target + 1 if s.last_target + 1 < s.count else 0
        target = &s.sequences[s.last_target]
        if target == source or (is_near and target.kept_front < 0):
            continue
        if not may_go(s, removals[0].block, target):
            continue
        cut = cut_at(target, clock_time_at(source, position))
        if s.prunes and costs_nothing_from(source, position):
            if costs_nothing_from(target, max(cut - reach, 0)):
                continue
        scan_target(s, removals, cuts_around(target, cut, reach), 0, 1)
        if not is_near:
            scan_far(s, removals, count, target, cut)
        if source.machine.setup_class == target.machine.setup_class:
            try_tails(s, tail, target, cut)
            try_tails(s, tail, target, cut + 1)
        targets += 1
        s.base.work[0] += 30
        if s.has_found or targets == s.most_targets:
            return
