"""Find a shop's best moves: a scan bounds them all, and the few that pass get priced."""

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY

from wttga._base.arena cimport take, take_padded
from wttga._descent.instructions cimport uses_avx2
from wttga._model.features cimport FORBIDDEN_ARCS, PRECEDENCE, RELEASES
from wttga._model.jobs cimport Arcs, has
from wttga._model.timing cimport setup_time


cdef extern from "general/within.h" nogil:
    ctypedef enum ShopScanKind:
        BLOCK_FORWARD
        BLOCK_BACKWARD
        BLOCK_TURNED
        SWAP_FORWARD
        SWAP_BACKWARD

    ctypedef struct ShopScan:
        ShopScanKind kind
        int low
        int high
        int first
        int stop
        const double* into
        const double* out_of
        const double* hole_into
        const double* hole_out_of
        double joint
        const double* latest_before
        const double* latest_after
        double latest
        double to_beat
        int* found
        double* bounds

    ctypedef int (*ShopScanner)(const ShopColumns*, const ShopScan*) noexcept nogil
    ctypedef double (*StretchPricer)(const ShopColumns*, int, int, double*) noexcept nogil
    int baseline_scan_shop(const ShopColumns*, const ShopScan*) noexcept
    int avx2_scan_shop(const ShopColumns*, const ShopScan*) noexcept
    double baseline_price_stretch(const ShopColumns*, int, int, double*) noexcept
    double avx2_price_stretch(const ShopColumns*, int, int, double*) noexcept

cdef enum:
    MOST_PARTNERS = 10
    FAMILY_PARTNERS = 3  # among few families, further ones save the same setup
    SMALL_SHOP = 80      # jobs; in larger ones they pay all the same

cdef ShopScanner scan_shop = avx2_scan_shop if uses_avx2() else baseline_scan_shop
cdef StretchPricer price_stretch = avx2_price_stretch if uses_avx2() else baseline_price_stretch


cdef void make_finder(Finder* f, const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil:
    """The owner then gives it `job`, `position`, `family` and room for the columns."""
    cdef ShopColumns* c = &f.columns
    cdef double** column
    cdef double weight = 0
    cdef job_t job
    f.jobs, f.shop, f.work = jobs, &jobs.machines[0].grid, work
    cdef bint is_small = jobs.m == 1 and 2 * jobs.families <= jobs.n <= SMALL_SHOP
    f.partners = FAMILY_PARTNERS if is_small else MOST_PARTNERS
    cdef double** columns[9]
    columns[:] = [
        &f.into, &f.out_of, &f.hole_into, &f.hole_out_of, &f.latest_before, &f.latest_after,
        &f.bounds, &f.pushed_weight, &f.pushed_due,
    ]
    for column in columns:
        column[0] = take_padded(arena, jobs.n)
    f.found = <int*>take(arena, jobs.n + 8, sizeof(int))
    for job in range(jobs.n):
        weight += jobs.w[job]
    c.size, c.has_releases = jobs.n, has(jobs, RELEASES)
    if not jobs.exact or weight * jobs.horizon * DBL_EPSILON > 0.25:
        c.rounding = 4 * (jobs.n + 8) * DBL_EPSILON * weight * jobs.horizon


# Setups, and what releases and precedence allow


cdef inline double setup_at(const Finder* f, int before, int after) noexcept nogil:
    """Between two positions, were they adjacent."""
    cdef const View* shop = f.shop
    if not shop.has_setups or after == f.columns.size:
        return 0
    return setup_time(shop, f.job[before] if before >= 0 else -1, f.job[after])


cdef inline int is_barred(const Finder* f, int before, int after) noexcept nogil:
    return setup_at(f, before, after) >= f.jobs.big_m


cdef inline int barriers_added(const Finder* f, Bridge move) noexcept nogil:
    cdef int added = is_barred(f, move.a - 1, move.c) + is_barred(f, move.b - 1, move.d)
    added -= is_barred(f, move.a - 1, move.a) + is_barred(f, move.d - 1, move.d)
    added -= is_barred(f, move.b - 1, move.b)
    if move.b == move.c:
        return added + is_barred(f, move.d - 1, move.a)
    added -= is_barred(f, move.c - 1, move.c)
    return added + is_barred(f, move.d - 1, move.b) + is_barred(f, move.c - 1, move.a)


cdef inline void fill_out_of(
    const Finder* f, double* setups, int before, int first, int stop
) noexcept nogil:
    """For each cut, the setup from a position to the job after the cut."""
    cdef const View* shop = f.shop
    cdef const double* row
    cdef const int* family = f.family
    cdef int k
    if shop.table != NULL and before >= 0:
        row = shop.table + family[before] * shop.families
        for k in range(first, stop):
            setups[k] = row[family[k]]
    elif shop.has_setups:
        for k in range(first, stop):
            setups[k] = setup_at(f, before, k)


cdef inline void fill_into(
    const Finder* f, double* setups, int after, int first, int stop
) noexcept nogil:
    """For each cut, the setup from the job before it to a position."""
    cdef const View* shop = f.shop
    cdef const double* column
    cdef const int* family = f.family
    cdef int k, families = shop.families
    if shop.table != NULL:
        column = shop.table + family[after]
        setups[0] = setup_at(f, -1, after)
        for k in range(max(first, 1), stop):
            setups[k] = column[family[k - 1] * families]
    elif shop.has_setups:
        for k in range(first, stop):
            setups[k] = setup_at(f, k - 1, after)


cdef inline double fill_latest_before(Finder* f, int first, int stop) noexcept nogil:
    """For each cut after `first`, the latest release between them. Return that at `stop`."""
    cdef double latest = -INFINITY
    cdef int k
    for k in range(first, stop if f.columns.has_releases else first):
        latest = max(latest, f.columns.release[k])
        f.latest_before[k + 1] = latest
    return latest


cdef inline void fill_latest_after(Finder* f, int first, int stop) noexcept nogil:
    """For each cut before `stop`, the latest release between them."""
    cdef double latest = -INFINITY
    cdef int k
    for k in range(stop - 1, (first if f.columns.has_releases else stop) - 1, -1):
        latest = max(latest, f.columns.release[k])
        f.latest_after[k] = latest


cdef inline int next_successor(const Finder* f, int first, int stop, int limit) noexcept nogil:
    """The first position after a stretch that must follow it, or `limit` if that is sooner."""
    cdef Arcs arcs = f.jobs.successors
    cdef int k, arc, position
    for k in range(first, stop if has(f.jobs, PRECEDENCE) else first):
        f.work[0] += 2 + arcs.first[f.job[k] + 1] - arcs.first[f.job[k]]
        for arc in range(arcs.first[f.job[k]], arcs.first[f.job[k] + 1]):
            position = f.position[arcs.job[arc]]
            limit = min(limit, position if position >= stop else limit)
    return limit


cdef inline int last_predecessor(const Finder* f, int first, int stop, int limit) noexcept nogil:
    """The mirror image of `next_successor`."""
    cdef Arcs arcs = f.jobs.predecessors
    cdef int k, arc, position
    for k in range(first, stop if has(f.jobs, PRECEDENCE) else first):
        f.work[0] += 2 + arcs.first[f.job[k] + 1] - arcs.first[f.job[k]]
        for arc in range(arcs.first[f.job[k]], arcs.first[f.job[k] + 1]):
            position = f.position[arcs.job[arc]]
            limit = max(limit, position if position < first else limit)
    return limit


# Pricing


cdef double stretch_cost(const ShopColumns* c, int first, int stop, double* offset) noexcept nogil:
    return price_stretch(c, first, stop, offset)


cdef inline double append(Finder* f, int* before, int first, int stop, double* time) noexcept nogil:
    """The cost of a stretch that follows position `before`, which ended at `time`."""
    cdef double offset = time[0] + setup_at(f, before[0], first) - f.columns.begin[first]
    cdef double cost = price_stretch(&f.columns, first, stop, &offset)
    before[0], time[0] = stop - 1, f.columns.end[stop] + offset
    return cost


cdef void try_bridge(Finder* f, Bridge move, double bound) noexcept nogil:
    """`bound` is on the move's change in cost, barriers aside."""
    cdef const ShopColumns* c = &f.columns
    cdef int before = move.a - 1
    cdef double time = c.end[move.a] + c.idle[before], change = 0
    if has(f.jobs, FORBIDDEN_ARCS):
        change = f.jobs.arc_penalty * barriers_added(f, move)
        f.work[0] += 10
        if change > 0 or bound + change >= f.change:
            return
    f.work[0] += 30 + (move.d - move.a) // 2
    change += append(f, &before, move.c, move.d, &time)
    if move.b < move.c:
        change += append(f, &before, move.b, move.c, &time)
    change += append(f, &before, move.a, move.b, &time) - (c.cost[move.d] - c.cost[move.a])
    if move.d < c.size:
        time += setup_at(f, before, move.d)
        change = with_tail(c, move.d, time - c.begin[move.d], change, f.change, f.work)
    if (
        change < f.change
        and next_successor(f, move.a, move.b, move.d) == move.d
        and (move.b == move.c or last_predecessor(f, move.c, move.d, move.a - 1) < move.a)
    ):
        f.best, f.change, f.has_found = move, change, True


cdef double with_tail(
    const ShopColumns* c, int first, double offset, double change, double to_beat, int64_t* work
) noexcept nogil:
    """Add the tail's change in cost, piece by piece, until it is known or cannot win."""
    cdef int stop
    cdef double shift
    while first < c.size:
        shift = (max(offset, c.release[first]) if c.has_releases else offset) - c.idle[first]
        if shift == 0:
            break
        if change + shift * c.slope[first] >= to_beat:
            return INFINITY
        stop = min(first + 64, c.size)
        change += price_stretch(c, first, stop, &offset) - (c.cost[stop] - c.cost[first])
        work[0] += 10 + (stop - first) // 2
        first = stop
    return change


cdef int scan_again(Finder* f, const ShopScan* scan) noexcept nogil:
    """Bound moves backward more closely: count as late those jobs that the block would make so."""
    cdef ShopColumns c = f.columns
    cdef double offset = c.idle[scan.low - 1] + c.end[scan.high] - c.begin[scan.low]
    cdef double weight = 0, weighted_due = 0, w
    cdef int k
    c.weight, c.weighted_due = f.pushed_weight, f.pushed_due
    c.weight[scan.low] = c.weighted_due[scan.low] = 0
    for k in range(scan.low - 1, scan.first - 1, -1):
        w = c.w[k] * (offset > c.due[k])
        weight -= w
        weighted_due -= w * c.due[k]
        c.weight[k], c.weighted_due[k] = weight, weighted_due
    f.work[0] += 25 + 3 * (scan.stop - scan.first)
    return scan_shop(&c, scan)


cdef void run_scan(
    Finder* f, ShopScanKind kind, int low, int high, int first, int stop,
    double joint, double latest,
) noexcept nogil:
    """Bound the moves of one kind, and price those that pass, the most promising first."""
    if first >= stop:
        return
    cdef bint may_unbar = has(f.jobs, FORBIDDEN_ARCS) and (
        is_barred(f, low - 1, low) or is_barred(f, high - 1, high)
    )
    cdef double to_beat = INFINITY if may_unbar else f.change  # the bounds know of no penalty
    cdef ShopScan scan = ShopScan(
        kind, low, high, first, stop, f.into, f.out_of, f.hole_into, f.hole_out_of, joint,
        f.latest_before, f.latest_after, latest, to_beat, f.found, f.bounds,
    )
    cdef int count = scan_shop(&f.columns, &scan), index, k, least = 0
    f.work[0] += 25 + 2 * (stop - first)
    if kind == BLOCK_BACKWARD and count > 3:
        count = scan_again(f, &scan)
    for index in range(1, count):
        least = index if f.bounds[f.found[index]] < f.bounds[f.found[least]] else least
    f.found[0], f.found[least] = f.found[least], f.found[0]
    for index in range(count):
        k = f.found[index]
        if f.bounds[k] >= f.change and not may_unbar:
            continue
        if kind == BLOCK_FORWARD:
            try_bridge(f, Bridge(low, high, high, k), f.bounds[k])
        elif kind == BLOCK_BACKWARD:
            try_bridge(f, Bridge(k, low, low, high), f.bounds[k])
        elif kind == BLOCK_TURNED:
            try_bridge(f, Bridge(low, k, k, high), f.bounds[k])
        elif kind == SWAP_FORWARD:
            try_bridge(f, Bridge(low, high, k, k + 1), f.bounds[k])
        else:
            try_bridge(f, Bridge(k, k + 1, low, high), f.bounds[k])


# The neighbourhoods. Each needs `into` filled for the position that it starts from.


cdef void scan_places(Finder* f, int low, int high) noexcept nogil:
    """Put a stretch at every other cut."""
    cdef int first = last_predecessor(f, low, high, f.first - 1) + 1
    cdef int last = next_successor(f, low, high, f.last)
    cdef double joint = setup_at(f, low - 1, high), latest = fill_latest_before(f, low, high)
    fill_out_of(f, f.out_of, high - 1, first, low)
    fill_out_of(f, f.out_of, high - 1, high + 1, last + 1)
    fill_latest_before(f, high, last)
    fill_latest_after(f, first, low)
    run_scan(f, BLOCK_FORWARD, low, high, high + 1, last + 1, joint, latest)
    run_scan(f, BLOCK_BACKWARD, low, high, first, low, joint, latest)


cdef void scan_turns(Finder* f, int low, int high) noexcept nogil:
    """Cut a stretch in two at every point, and let the parts change places."""
    fill_out_of(f, f.out_of, low - 1, low + 1, high)
    fill_latest_before(f, low, high)
    fill_latest_after(f, low, high)
    run_scan(f, BLOCK_TURNED, low, high, low + 1, high, setup_at(f, high - 1, low), 0)


cdef void scan_swaps(Finder* f, int position) noexcept nogil:
    """Swap a job with every other but its neighbours. Needs `hole_out_of` too."""
    cdef int after = position + 1
    cdef int first = last_predecessor(f, position, after, f.first - 1) + 1
    cdef int stop = next_successor(f, position, after, f.last)
    fill_out_of(f, f.out_of, position, first, stop + 1)
    fill_into(f, f.hole_into, after, first, stop + 1)
    fill_latest_before(f, after, stop)
    fill_latest_after(f, first, position)
    run_scan(f, SWAP_FORWARD, position, after, after + 1, stop, 0, 0)
    run_scan(f, SWAP_BACKWARD, position, after, first, position - 1, 0, 0)


cdef int choose_partners(Finder* f, int position, int skipped, int* partners) noexcept nogil:
    """The positions that would best follow the job before `position`, by the setup saved."""
    cdef const ShopColumns* c = &f.columns
    cdef double[MOST_PARTNERS + 1] losses
    cdef double loss, limit = c.begin[position] - c.end[position] + f.jobs.mean_setup / 2
    cdef int count = 0, k, at
    for k in range(f.first, f.last):
        loss = f.hole_out_of[k] - (c.begin[k] - c.end[k])
        if loss >= limit or position - 1 <= k <= position + skipped:
            continue
        at = count
        while at > 0 and loss < losses[at - 1]:
            losses[at], partners[at] = losses[at - 1], partners[at - 1]
            at -= 1
        losses[at], partners[at] = loss, k
        count = min(count + 1, f.partners)
        if count == f.partners:
            limit = losses[count - 1]
    f.work[0] += 100
    return count


cdef inline void prepare(Finder* f, int position, int reach) noexcept nogil:
    f.first, f.last = max(position - reach, 0), min(position + reach + 1, f.columns.size - f.fixed)
    fill_into(f, f.into, position, f.first, f.last + 1)
    fill_out_of(f, f.hole_out_of, position - 1, f.first, f.last + 1)
    f.work[0] += f.last - f.first


cdef inline int cut_at_release(const Finder* f, int position) noexcept nogil:
    """The last cut before a job's release. With no setups, it gains nothing by going earlier."""
    cdef const ShopColumns* c = &f.columns
    cdef double release = c.release[position] + c.begin[position]
    cdef int first = f.first, count = position + 1 - first, half
    while count > 1:
        half = count // 2
        first += half * (c.end[first + half] + c.idle[first + half - 1] <= release)
        count -= half
    return first


cdef void find_around(Finder* f, int position, int reach) noexcept nogil:
    """Try the moves that cut before a job, kind by kind, until one kind has a gain."""
    cdef int[MOST_PARTNERS + 1] partners
    cdef int length, index
    cdef int longest = 3 if has(f.jobs, PRECEDENCE) else 1 + f.shop.has_setups
    prepare(f, position, reach)
    if f.columns.has_releases and not f.shop.has_setups:
        f.first = cut_at_release(f, position)
    for length in range(1, min(longest, f.columns.size - f.fixed - position) + 1):
        scan_places(f, position, position + length)
        if f.has_found:
            return
    if f.shop.has_setups:
        for index in range(choose_partners(f, position, longest, partners)):
            if partners[index] > position:
                scan_places(f, position, partners[index])
            else:
                scan_turns(f, partners[index], position)
            if f.has_found:
                return
    scan_swaps(f, position)


cdef void find_far(Finder* f, int position, int reach) noexcept nogil:
    """The few moves that are worth a long scan: of the job, and of the batch that it begins."""
    cdef int stop = position + 1
    prepare(f, position, reach)
    scan_places(f, position, stop)
    if not f.has_found and batch_start(f.family, position) == position:
        stop = batch_end(f.family, position, f.last)
        if stop > position + 1:
            scan_places(f, position, stop)
    if not f.has_found:
        scan_swaps(f, position)


cdef void find_swap(Finder* f, int position) noexcept nogil:
    cdef int first
    prepare(f, position, f.columns.size)
    scan_swaps(f, position)
    for first in range(max(position - 1, 0), min(position + 1, f.columns.size - 1)):
        try_bridge(f, Bridge(first, first + 1, first + 1, first + 2), -INFINITY)


cdef void find_place(Finder* f, int first, int stop) noexcept nogil:
    prepare(f, first, f.columns.size)
    scan_places(f, first, stop)


cdef void find_bridge(Finder* f, Bridge move) noexcept nogil:
    try_bridge(f, move, -INFINITY)
