"""Stage 2 of the sublimation DP: adjacent pairwise dominance, in O(n²T).

A job may follow another only where swapping the two would not be better.
"""


cdef inline bint wins_tie(const Proof* proof, job_t a, job_t b) noexcept nogil:
    return proof.costs[a].rank < proof.costs[b].rank


cdef double work_of_pairs(const Proof* proof, const Timeline* timeline) noexcept nogil:
    """Return about the least that connecting the pairs and a first pass over them will take."""
    cdef double work = 0, count
    cdef int time
    for time in range(proof.horizon + 1):
        count = timeline.first[time + 1] - timeline.first[time]
        work += count * count
    return work


cdef void connect_pairs(Proof* proof, const Timeline* timeline, Network* network) noexcept nogil:
    """Build the network from a timeline that has just been pruned."""
    cdef Block firsts = Block(NULL, 0), costs = Block(NULL, 0)
    if (
        resize(proof, &firsts, proof.horizon + 2, sizeof(int))
        and resize(proof, &costs, proof.n, sizeof(double))
        and reserve_network(proof, network, 1, 0)
    ):
        connect(proof, timeline, network, <int*>firsts.data, <double*>costs.data)
    discard(proof, &firsts)
    discard(proof, &costs)


cdef inline int list_near(
    Network* network, int first, int stop, job_t job, double room
) noexcept nogil:
    """List after the last arc the sources whose paths are short enough, and count them."""
    cdef int* listed = network.sources + network.arc_count
    cdef int count = 0, source
    for source in range(first, stop):
        listed[count] = source
        count += avoiding(network.before + source, job) <= room
    return count


cdef inline void add_best_pairs(
    const Proof* proof, Network* network, int count, job_t b, int end, const double* costs
) noexcept nogil:
    """Keep the listed arcs whose job the optimum may have directly before b, which ends at `end`.

    `costs` has each job's cost if it ends then. Costs are whole, so half a unit breaks a tie.
    """
    cdef int* listed = network.sources + network.arc_count
    cdef const uint8_t* follows = proof.precedes + b * proof.n
    cdef const Node* source
    cdef double swapped
    cdef int kept = 0, k
    cdef job_t a
    for k in range(count):
        listed[kept], source = listed[k], network.nodes + listed[k]
        a = source.job
        if unlikely(a >= proof.n):  # A wait wins every tie, and so comes as late as it can.
            kept += not is_wait(proof, a) or costs[b] < node_cost(proof, b, end - 1)
            continue
        swapped = node_cost(proof, b, end - proof.length[a]) + costs[a]
        kept += (source.cost + costs[b] < swapped + 0.5 * wins_tie(proof, a, b)) & ~follows[a]
    network.arc_count += kept


cdef inline void add_waits(
    Network* network, int count, int jobs, const double* costs
) noexcept nogil:
    """A wait follows only a job that would cost no less after it."""
    cdef int* listed = network.sources + network.arc_count
    cdef const Node* source
    cdef int k
    for k in range(count):
        source = network.nodes + listed[k]
        if source.job >= jobs or source.cost <= costs[source.job]:
            add_arc(network, listed[k])


cdef void connect(
    Proof* proof, const Timeline* timeline, Network* network, int* first_node, double* costs
) noexcept nogil:
    """`first_node` gets, for each time, the first node that ends then."""
    cdef double limit = path_limit(proof), cost, own, room
    cdef int time, start, source, near
    cdef size_t entry, count
    cdef uint32_t first_arc, arc
    cdef const PathLabel* before
    cdef job_t job
    cdef PathLabel label
    first_node[0] = 0
    network.before[0] = PathLabel(0, INFINITY, -1, proof.n)
    add_node(network, proof.n, 0, 0, 0)
    for time in range(1, proof.horizon + 1):
        first_node[time] = network.size
        count = timeline.first[time + 1] - timeline.first[time]
        if (
            has_ended(proof, 4 + proof.n // 2)
            or not reserve_network(proof, network, count + 2, (count + 2) * (proof.n + 2))
        ):
            return
        for job in range(proof.n if count > 0 or proof.may_wait else 0):
            costs[job] = node_cost(proof, job, time)
        for entry in range(count + proof.may_wait):
            job, start, cost = wait_ending_at(proof, time), time - 1, 0
            if entry < count:
                job = timeline.jobs[timeline.first[time] + entry]
                start, cost = time - proof.length[job], costs[job]
            own, first_arc = cost - proof.multiplier[job], network.arc_count
            room = limit - own - avoiding(&timeline.after[time], job)
            near = list_near(network, first_node[start], first_node[start + 1], job, room)
            if entry < count:
                add_best_pairs(proof, network, near, job, time, costs)
            else:
                add_waits(network, near, proof.n, costs)
            proof.work += 4 + (first_node[start + 1] - first_node[start]) // 2 + 2 * near
            if network.arc_count == first_arc:
                continue
            label = PathLabel(INFINITY, INFINITY, -1, job)
            for arc in range(first_arc, network.arc_count):
                before = network.before + network.sources[arc]
                relax(&label, avoiding(before, job) + own, before.job)
            network.before[network.size] = label
            add_node(network, job, time, cost, first_arc)
    first_arc = network.arc_count
    for source in range(first_node[proof.horizon], network.size):
        add_arc(network, source)
    add_node(network, proof.n + 1, proof.horizon, 0, first_arc)
    close_network(proof, network)
