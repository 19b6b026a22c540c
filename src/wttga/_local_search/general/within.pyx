"""Neighbourhood scans within one sequence: block insertion (Or, 1976) and swap.

A filter bounds each move in O(1), and the few that pass are priced exactly.
"""

cdef enum:
    MOST_PARTNERS = 10
    LONGEST_CHAIN = 16  # A job moves with a successor that is at most so many positions away.
    PARTNER_POOL = 24  # So many candidates are gathered before the worst are dropped.

cdef extern from "general/within.h" nogil:
    ctypedef struct WithinScan:
        WithinKind kind
        int low
        int high
        int first
        int stop
        const double* into
        const double* out_of
        const double* gap_into
        const double* gap_out_of
        double joint
        const double* latest_before
        const double* latest_after
        double latest
        double to_beat
        int* found
        double* bounds

    ctypedef int (*WithinScanner)(const Columns*, const WithinScan*) noexcept nogil
    int baseline_scan_within(const Columns*, const WithinScan*) noexcept
    int avx2_scan_within(const Columns*, const WithinScan*) noexcept
    double baseline_price_block(const Columns*, int, int, double*) noexcept
    double avx2_price_block(const Columns*, int, int, double*) noexcept

cdef WithinScanner scan_within = avx2_scan_within if uses_avx2() else baseline_scan_within


cdef void make_scratch(GeneralSchedule* s, Arena* arena) noexcept nogil:
    cdef Scratch* x = &s.scratch
    cdef double** column
    cdef double** columns[11]
    columns[:] = [
        &x.into, &x.out_of, &x.gap_into, &x.gap_out_of, &x.latest_before, &x.latest_after,
        &x.pushed_weight, &x.pushed_due, &x.away_p, &x.away_setup, &x.bounds,
    ]
    for column in columns:
        column[0] = take_padded(arena, s.base.jobs.n)
    x.found = <int*>take(arena, s.base.jobs.n + 8, sizeof(int))
    s.price_block = avx2_price_block if uses_avx2() else baseline_price_block


# The filter's inputs


cdef inline double setup_at(const Sequence* q, int before, int after) noexcept nogil:
    """Return the setup between two positions, were they adjacent."""
    if after == q.c.size:
        return 0
    return setup_time(q.view, job_before_cut(q, before + 1), q.job[after])


cdef inline void fill_out_of(
    const Sequence* q, double* setups, int before, int first, int stop
) noexcept nogil:
    """Write for each cut the setup from a position to the job after the cut."""
    cdef const View* view = q.view
    cdef const double* row
    cdef const int* family = q.family
    cdef int k
    if view.table != NULL and before >= 0:
        row = view.table + family[before] * view.families
        for k in range(first, stop):
            setups[k] = row[family[k]]
    elif view.has_setups:
        for k in range(first, stop):
            setups[k] = setup_at(q, before, k)


cdef inline void fill_into(
    const Sequence* q, double* setups, int after, int first, int stop
) noexcept nogil:
    """Write for each cut the setup from the job before it to a position."""
    cdef const View* view = q.view
    cdef const double* column
    cdef const int* family = q.family
    cdef int k, families = view.families
    if view.table != NULL:
        column = view.table + family[after]
        setups[0] = setup_at(q, -1, after)
        for k in range(max(first, 1), stop):
            setups[k] = column[family[k - 1] * families]
    elif view.has_setups:
        for k in range(first, stop):
            setups[k] = setup_at(q, k - 1, after)


cdef inline double fill_latest_before(
    const Scratch* x, const Columns* c, int first, int stop
) noexcept nogil:
    """Write for each cut after `first` the latest release between them. Return that at `stop`."""
    cdef double latest = -INFINITY
    cdef int k
    for k in range(first, stop if c.may_idle else first):
        latest = max(latest, c.release[k])
        x.latest_before[k + 1] = latest
    return latest


cdef inline void fill_latest_after(
    const Scratch* x, const Columns* c, int first, int stop
) noexcept nogil:
    """Write for each cut before `stop` the latest release between them."""
    cdef double latest = -INFINITY
    cdef int k
    for k in range(stop - 1, (first if c.may_idle else stop) - 1, -1):
        latest = max(latest, c.release[k])
        x.latest_after[k] = latest


cdef inline void prepare_scans(
    GeneralSchedule* s, Sequence* q, int position, int reach
) noexcept nogil:
    """Fill in what all moves that cut before this position share."""
    cdef Scratch* x = &s.scratch
    x.first, x.last = max(position - reach, 0), min(position + reach + 1, movable_count(s, q))
    if s.is_convex:
        fill_into(q, x.into, position, x.first, x.last + 1)
    fill_out_of(q, x.gap_out_of, position - 1, x.first, x.last + 1)
    s.base.work[0] += x.last - x.first


# The filter


cdef inline bint is_unpromising(
    const GeneralSchedule* s, WithinKind kind, BlockExchange move, int k
) noexcept nogil:
    """Such a move splits another family's batch, or is a swap that an insertion would match."""
    cdef const Sequence* q = move.one.sequence
    cdef int first = move.one.first, later = move.other.first
    if kind == BLOCK_FORWARD or kind == BLOCK_BACKWARD:
        return splits_batch(q, k, q.family[first if kind == BLOCK_FORWARD else later])
    if kind == BLOCK_TURNED:
        return False
    if q.release[later] > q.d[first] and has_deadline(s.base.jobs, q.job[first]):
        return q.release[later] > latest_allowed_end(q.view, q.job[first])
    if q.family[later] == q.family[first]:
        return q.c.idle[later] <= q.c.due[later]
    return splits_batch(q, k, -1) or splits_batch(q, k + 1, -1)


cdef int filter_by_table(
    GeneralSchedule* s, WithinKind kind, JobBlock block, int first, int stop, double limit
) noexcept nogil:
    cdef int count = 0, k
    cdef BlockExchange move
    if s.estimates:
        return filter_by_estimates(s, kind, block, first, stop, limit)
    if not s.is_regular:
        return pass_all(s, first, stop)
    update_table(s, block.sequence)
    for k in range(first, stop):
        move = move_of(kind, block, k)
        if not (s.prunes and limit < INFINITY and is_unpromising(s, kind, move, k)):
            s.scratch.found[count], s.scratch.bounds[k] = k, bound_within(s, move)
            count += s.scratch.bounds[k] < limit
            s.base.work[0] += 9
    s.base.work[0] += 10 + stop - first
    return count


cdef inline int filter_within(
    GeneralSchedule* s, WithinKind kind, JobBlock block, int first, int stop, double limit
) noexcept nogil:
    """Bound the moves of one kind, for k from `first` to before `stop`. Return how many pass.

    The scans must be prepared for the block's first cut, or for its last if it is turned.
    """
    cdef const Sequence* q = block.sequence
    cdef const Scratch* x = &s.scratch
    cdef int low = block.first, high = block.stop
    cdef double joint = 0, latest = 0
    if not s.is_convex:
        return filter_by_table(s, kind, block, first, stop, limit)
    if kind == BLOCK_TURNED:
        joint = setup_at(q, high - 1, low)
        fill_out_of(q, x.out_of, low - 1, first, stop)
        fill_latest_before(x, &q.c, low, high)
        fill_latest_after(x, &q.c, low, high)
    elif kind == BLOCK_FORWARD or kind == BLOCK_BACKWARD:
        joint, latest = setup_at(q, low - 1, high), fill_latest_before(x, &q.c, low, high)
        fill_out_of(q, x.out_of, high - 1, first, stop)
    else:
        fill_out_of(q, x.out_of, low, first + 1, stop + 1)
        fill_into(q, x.gap_into, high, first + 1, stop + 1)
    if kind == BLOCK_FORWARD or kind == SWAP_FORWARD:
        fill_latest_before(x, &q.c, high, stop - 1)
    elif kind != BLOCK_TURNED:
        fill_latest_after(x, &q.c, first, low)
    cdef WithinScan scan = WithinScan(
        kind, low, high, first, stop, x.into, x.out_of, x.gap_into, x.gap_out_of, joint,
        x.latest_before, x.latest_after, latest, limit, x.found, x.bounds,
    )
    cdef int count = scan_within(&q.c, &scan)
    s.base.work[0] += 25 + 2 * (stop - first)
    return filter_again(s, q, &scan) if kind == BLOCK_BACKWARD and count > 3 else count


cdef int filter_again(GeneralSchedule* s, const Sequence* q, const WithinScan* scan) noexcept nogil:
    """Bound moves backward more closely: count as late those jobs that the block would make so."""
    cdef Columns c = q.c
    cdef double offset = c.idle[scan.low - 1] + c.end[scan.high] - c.begin[scan.low]
    cdef double weight = 0, weighted_due = 0, w
    cdef int k
    c.weight, c.weighted_due = s.scratch.pushed_weight, s.scratch.pushed_due
    c.weight[scan.low] = c.weighted_due[scan.low] = 0
    for k in range(scan.low - 1, scan.first - 1, -1):
        w = c.w[k] * (offset > c.due[k])
        weight -= w
        weighted_due -= w * c.due[k]
        c.weight[k], c.weighted_due[k] = weight, weighted_due
    s.base.work[0] += 25 + 3 * (scan.stop - scan.first)
    return scan_within(&c, scan)


# Precedence


cdef inline int position_in(const GeneralSchedule* s, const Sequence* q, job_t job) noexcept nogil:
    """Return -1 for a job outside the window, which no move within it can pass."""
    cdef int position = s.base.position[job]
    return position if 0 <= position < q.c.size and q.job[position] == job else -1


cdef inline int next_successor(const GeneralSchedule* s, JobBlock block, int limit) noexcept nogil:
    """Return the first position after a block that must follow it, or `limit` if that is sooner."""
    cdef Arcs arcs = s.base.jobs.successors
    cdef const job_t* job = block.sequence.job
    cdef int k, arc, position
    for k in range(block.first, block.stop if has(s.base.jobs, PRECEDENCE) else 0):
        s.base.work[0] += 2 + arcs.first[job[k] + 1] - arcs.first[job[k]]
        for arc in range(arcs.first[job[k]], arcs.first[job[k] + 1]):
            position = position_in(s, block.sequence, arcs.job[arc])
            limit = min(limit, position if position >= block.stop else limit)
    return limit


cdef inline int last_predecessor(
    const GeneralSchedule* s, JobBlock block, int limit
) noexcept nogil:
    """This is the mirror image of `next_successor`."""
    cdef Arcs arcs = s.base.jobs.predecessors
    cdef const job_t* job = block.sequence.job
    cdef int k, arc, position
    for k in range(block.first, block.stop if has(s.base.jobs, PRECEDENCE) else 0):
        s.base.work[0] += 2 + arcs.first[job[k] + 1] - arcs.first[job[k]]
        for arc in range(arcs.first[job[k]], arcs.first[job[k] + 1]):
            position = position_in(s, block.sequence, arcs.job[arc])
            limit = max(limit, position if 0 <= position < block.first else limit)
    return limit


cdef inline bint keeps_precedence(const GeneralSchedule* s, BlockExchange move) noexcept nogil:
    return next_successor(s, move.one, move.other.stop) == move.other.stop and (
        move.one.stop == move.other.first
        or last_predecessor(s, move.other, move.one.first - 1) < move.one.first
    )


# The neighbourhoods


cdef void try_within(GeneralSchedule* s, BlockExchange move, double bound) noexcept nogil:
    """`bound` is on the move's change in cost, without any penalty."""
    cdef double penalty = penalty_within(s, move)
    if penalty > 0 or bound + penalty >= s.best_change:
        return
    s.base.work[0] += 30
    cdef double change = price_within(s, move, penalty, s.best_change)
    if change < s.best_change and keeps_precedence(s, move):
        keep_if_best(s, move, change)


cdef inline void scan_kind(
    GeneralSchedule* s, WithinKind kind, JobBlock block, int first, int stop
) noexcept nogil:
    """Price the moves that pass the filter, the most promising first."""
    if first >= stop:
        return
    cdef double limit = INFINITY if borders_forbidden_arc(s, block) else s.best_change
    cdef int count = filter_within(s, kind, block, first, stop, limit), index, least = 0
    cdef int* found = s.scratch.found
    cdef const double* bounds = s.scratch.bounds
    for index in range(1, count):
        least = index if bounds[found[index]] < bounds[found[least]] else least
    found[0], found[least] = found[least], found[0]
    for index in range(count):
        if bounds[found[index]] < s.best_change or limit == INFINITY:
            try_within(s, move_of(kind, block, found[index]), bounds[found[index]])


cdef void scan_places(GeneralSchedule* s, JobBlock block) noexcept nogil:
    cdef int first = last_predecessor(s, block, s.scratch.first - 1) + 1
    cdef int last = next_successor(s, block, s.scratch.last)
    if s.prunes and not s.is_convex and not borders_forbidden_arc(s, block):
        first = earliest_cut(s, block, first, s.best_change)
        last = farthest_cut(s, block, last, s.best_change)
    scan_kind(s, BLOCK_FORWARD, block, block.stop + 1, last + 1)
    scan_kind(s, BLOCK_BACKWARD, block, first, block.first)


cdef void scan_swaps(GeneralSchedule* s, Sequence* q, int position) noexcept nogil:
    """Swap a job with every other but its neighbours, for which an insertion does the same."""
    cdef JobBlock block = JobBlock(q, position, position + 1)
    cdef int first = last_predecessor(s, block, s.scratch.first - 1) + 1
    scan_kind(s, SWAP_FORWARD, block, position + 2, next_successor(s, block, s.scratch.last))
    scan_kind(s, SWAP_BACKWARD, block, first, position - 1)


cdef inline int keep_least(double* losses, int* partners, int count, int most) noexcept nogil:
    """Sort stably by counting ranks, which has no branch to mispredict, and keep the first few."""
    cdef double[PARTNER_POOL] sorted_losses
    cdef int[PARTNER_POOL] sorted_partners
    cdef int rank, k, other
    for k in range(count):
        rank = 0
        for other in range(k):
            rank += losses[other] <= losses[k]
        for other in range(k + 1, count):
            rank += losses[other] < losses[k]
        sorted_losses[rank], sorted_partners[rank] = losses[k], partners[k]
    for k in range(min(count, most)):
        losses[k], partners[k] = sorted_losses[k], sorted_partners[k]
    return min(count, most)


cdef int choose_partners(
    GeneralSchedule* s, const Columns* c, int position, int skipped, int* partners
) noexcept nogil:
    """Find the positions that would best follow the job before `position`, by the setup saved."""
    cdef double[PARTNER_POOL] losses
    cdef const double* setups = s.scratch.gap_out_of
    cdef double loss, limit = c.begin[position] - c.end[position] + s.base.jobs.mean_setup / 2
    cdef int count = 0, k
    for k in range(s.scratch.first, s.scratch.last):
        loss = setups[k] - (c.begin[k] - c.end[k])
        losses[count], partners[count] = loss, k
        count += (loss < limit) & (<unsigned>(k + 1 - position) > <unsigned>(skipped + 1))
        if count == min(2 * s.partners + 4, PARTNER_POOL):
            count = keep_least(losses, partners, count, s.partners)
            limit = losses[count - 1]
    s.base.work[0] += 100
    return keep_least(losses, partners, count, s.partners)


cdef inline void scan_with_successor(
    GeneralSchedule* s, Sequence* q, int position, int tried
) noexcept nogil:
    """Move the jobs from here to the first one's successor, which could not pass them alone."""
    cdef int last = min(position + LONGEST_CHAIN, s.scratch.last)
    cdef int stop = next_successor(s, JobBlock(q, position, position + 1), last) + 1
    if position + tried < stop <= last:
        scan_places(s, JobBlock(q, position, stop))


cdef void find_around(GeneralSchedule* s, Sequence* q, int position, int reach) noexcept nogil:
    """Try the moves that cut before a job, kind by kind, until one kind has a gain."""
    cdef int[PARTNER_POOL] partners
    cdef bint has_setups = q.view.has_setups
    cdef int longest = 3 if has(s.base.jobs, PRECEDENCE) else 1 + has_setups, length, index, other
    prepare_scans(s, q, position, reach)
    if s.is_regular and q.c.may_idle and not has_setups:  # It gains nothing before its release.
        s.scratch.first = cut_between(q, q.release[position], s.scratch.first, position)
    for length in range(1, min(longest, movable_count(s, q) - position) + 1):
        scan_places(s, JobBlock(q, position, position + length))
        if s.has_found:
            return
    if has(s.base.jobs, PRECEDENCE):
        scan_with_successor(s, q, position, longest)
        if s.has_found:
            return
    for index in range(choose_partners(s, &q.c, position, longest, partners) if has_setups else 0):
        other = partners[index]
        if other > position:
            scan_places(s, JobBlock(q, position, other))
        else:
            scan_kind(s, BLOCK_TURNED, JobBlock(q, other, position), other + 1, position)
        if s.has_found:
            return
    scan_swaps(s, q, position)


cdef void find_far(GeneralSchedule* s, Sequence* q, int position, int reach) noexcept nogil:
    """Try the few moves that are worth a long scan: of the job, and of the batch that it begins."""
    cdef int stop = position + 1
    prepare_scans(s, q, position, reach)
    scan_places(s, JobBlock(q, position, stop))
    if not s.has_found and batch_start(q, position) == position:
        stop = batch_end(q, position, s.scratch.last)
        if stop > position + 1:
            scan_places(s, JobBlock(q, position, stop))
    if not s.has_found:
        scan_swaps(s, q, position)


cdef void find_swap(GeneralSchedule* s, Sequence* q, int position) noexcept nogil:
    cdef int first
    prepare_scans(s, q, position, q.c.size)
    scan_swaps(s, q, position)
    for first in range(max(position - 1, 0), min(position + 1, q.c.size - 1)):
        try_within(s, within(q, first, first + 1, first + 1, first + 2), -INFINITY)


cdef void find_place(GeneralSchedule* s, JobBlock block) noexcept nogil:
    prepare_scans(s, block.sequence, block.first, block.sequence.c.size)
    scan_places(s, block)
