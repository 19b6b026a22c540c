"""A shortest path over batches bounds a plan's cost. docs/algorithms.md has the argument.

Each job has a reward, and each family of each lane a price at each node. A machine's path is in
one family between two nodes, and is paid that family's price. It pays for each setup, and each
batch collects every job's greatest profit at one of its nodes. The bound is the sum of the rewards
and of every machine's shortest path. It holds for any rewards, and any prices of 0 or more that
end at 0.
"""


cdef inline void settle_batches(Batches* b, double* point, Takings takings) noexcept nogil:
    """`point` has the rewards, and then the rows of prices."""
    cdef int n = b.proof.n, k
    cdef double bound = b.sure_cost, sizes = b.sure_cost + 1e-150, largest, rounding = 0
    cdef const Lane* lane
    cdef const double* prices
    for k in range(b.rows):
        point[n + (k + 1) * b.nodes - 1] = 0
    for k in range(n):
        bound += point[k]
        sizes += fabs(point[k])
    for k in range(b.lane_count):
        lane = &b.lanes[k]
        prices, largest = point + n + lane.row * b.nodes, 0
        if lane.families > 0:
            add_up_takings(b, lane, point, prices, takings)
            # A machine that runs nothing is paid nothing.
            bound += lane.copies * min(shortest_path(b, lane, prices, takings, &largest), 0)
        rounding += lane.copies * (sizes + largest)
        if has_ended(b.proof, 0):
            return
    raise_bound(b.proof, bound - 4 * DBL_EPSILON * (n + 16.0) * (n + b.nodes) * rounding)


cdef inline void add_up_takings(
    Batches* b, const Lane* lane, const double* rewards, const double* prices, Takings takings
) noexcept nogil:
    """Each job's profits are raised so that they only climb to one peak, and then only fall."""
    cdef double[MAX_NODES] profit, from_here
    cdef const Visit* visit
    cdef double best
    cdef int v, k, row
    memset(takings.on_entry, 0, lane.families * b.nodes * sizeof(double))
    memset(takings.on_the_way, 0, lane.families * b.nodes * sizeof(double))
    for v in range(lane.visit_count):
        visit = &lane.visits[v]
        row, best = visit.family * b.nodes, 0
        write_profits(b, visit, rewards[visit.job], prices + row, profit)
        for k in range(b.nodes - 1, visit.first - 1, -1):
            from_here[k] = best = max(best, profit[k])
        best = 0
        for k in range(visit.first, b.nodes):
            takings.on_the_way[row + k] += max(profit[k] - best, 0)
            best = max(best, profit[k])
            takings.on_entry[row + k] += min(best, from_here[k])
        if has_ended(b.proof, 3 * b.nodes):
            return


cdef inline double least_price(const double* price, NodeRange window) noexcept nogil:
    cdef double least = INFINITY
    cdef int k
    for k in range(window.first, window.stop):
        least = min(least, price[k])
    return least


cdef inline double shortest_path(
    Batches* b, const Lane* lane, const double* prices, Takings takings, double* largest
) noexcept nogil:
    cdef Paths paths
    cdef const double* price
    cdef double lean, paid, shortest = INFINITY
    cdef int families = lane.families, nodes = b.nodes, f, k
    paths.granted = paths.largest = 0
    for f in range(families):
        paid = lane.first[f] * least_price(prices + f * nodes, first_setup_nodes(b, lane, f))
        paths.length[f] = paid - takings.on_entry[f * nodes + lane.first_node]
    for k in range(lane.first_node, nodes):
        lean = half_rise(b, lane, prices + k - 1) if k > lane.first_node else 0
        for f in range(families):
            price = prices + f * nodes
            if k > lane.first_node:  # the least line above the price that has the common slope
                paid = (b.node[k] - b.node[k - 1]) * max(price[k - 1] + lean, price[k] - lean)
                paths.length[f] -= paid + takings.on_the_way[f * nodes + k]
            paths.price[f] = least_price(price, setup_nodes(b, lane, f, k))
            paths.entry[f] = takings.on_entry[f * nodes + k]
            paths.largest = max(paths.largest, fabs(paths.length[f]), price[k] * b.horizon)
        change_families(b, lane, &paths)
        if has_ended(b.proof, 20 * families):
            break
    for f in range(families):
        shortest = min(shortest, paths.length[f])
    largest[0] = paths.largest + fabs(shortest) + paths.granted
    return shortest - paths.granted


cdef inline void change_families(Batches* b, const Lane* lane, Paths* paths) noexcept nogil:
    """Any number of changes at one node. A round trip must not gain by collecting a job again.

    If one does, a part of what its batches collect on entry is granted outright, once, instead.
    At the last attempt all is, so that no change gains and the lengths come to rest.
    """
    cdef double[MAX_LANE_FAMILIES] before
    cdef int families = lane.families, restless, f, _
    memcpy(before, paths.length, families * sizeof(double))
    for _ in range(families + 8):
        restless = relax_changes(b, lane, paths)
        if restless < 0:
            return
        break_round_trip(lane, paths, restless)
        memcpy(paths.length, before, families * sizeof(double))
    for f in range(families):
        grant(paths, f, 1)
    relax_changes(b, lane, paths)


cdef inline void grant(Paths* paths, int family, double share) noexcept nogil:
    paths.granted += share * paths.entry[family]
    paths.entry[family] *= 1 - share


cdef inline int relax_changes(Batches* b, const Lane* lane, Paths* paths) noexcept nogil:
    """Bellman and Ford's method. Return -1 if it came to rest, else a family on a round trip."""
    cdef bint[MAX_LANE_FAMILIES] is_fresh
    cdef int families = lane.families, latest = -1, a, f, _
    cdef double length
    for a in range(families):
        is_fresh[a], paths.source[a] = True, -1
    for _ in range(families + 1):
        latest = -1
        for a in range(families):
            if not is_fresh[a]:
                continue
            is_fresh[a] = False
            b.proof.work += families
            for f in range(families):
                length = lane.setup[a * families + f] * paths.price[a] - paths.entry[f]
                length += paths.length[a]
                if length < paths.length[f] and f != a:
                    paths.length[f], paths.source[f], is_fresh[f], latest = length, a, True, f
        f = latest
        a = 0
        while f >= 0 and a < families:
            f, a = paths.source[f], a + 1
        if latest < 0 or f >= 0:
            return f
    return latest


cdef inline void break_round_trip(const Lane* lane, Paths* paths, int start) noexcept nogil:
    cdef double setups = 0, collected = 0
    cdef int f = start, count = 0, _
    while paths.source[f] >= 0 and count < lane.families and (f != start or count == 0):
        setups += lane.setup[paths.source[f] * lane.families + f] * paths.price[paths.source[f]]
        collected += paths.entry[f]
        f, count = paths.source[f], count + 1
    cdef double share = min(1.001 - setups / collected, 1) if setups < collected else 0.001
    f = start
    for _ in range(count):
        grant(paths, f, share)
        f = paths.source[f]
