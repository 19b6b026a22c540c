"""Stage 2 of the sublimation DP: adjacent pairwise dominance, in O(n²T).

A job may follow another only where swapping the two would not be better.
"""


cdef inline bint wins_tie(const Jobs* jobs, job_t a, job_t b) noexcept nogil:
    """A plain problem's jobs are numbered by due date already."""
    if is_plain(jobs) or pressing_date(jobs, a) == pressing_date(jobs, b):
        return a < b
    return pressing_date(jobs, a) < pressing_date(jobs, b)


cdef inline bint is_best_pair(const Proof* proof, job_t a, job_t b, int end) noexcept nogil:
    """Return whether the optimum may have a directly before b, which ends at `end`."""
    if a == b or proof.precedes[b * proof.n + a]:
        return False
    cdef double kept = node_cost(proof, a, end - proof.length[b]) + node_cost(proof, b, end)
    cdef double swapped = node_cost(proof, b, end - proof.length[a]) + node_cost(proof, a, end)
    return kept < swapped or (kept == swapped and wins_tie(proof.jobs, a, b))


cdef void connect_pairs(Proof* proof, const Timeline* timeline, Network* network) noexcept nogil:
    """Build the network from a timeline that has just been pruned."""
    cdef Block block = Block(NULL, 0)
    if (
        resize(proof, &block, proof.horizon + 2, sizeof(int))
        and reserve_network(proof, network, 1, 0)
    ):
        connect(proof, timeline, network, <int*>block.data)
    discard(proof, &block)


cdef void connect(
    Proof* proof, const Timeline* timeline, Network* network, int* first_node
) noexcept nogil:
    """`first_node` gets, for each time, the first node that ends then."""
    cdef double limit = path_limit(proof), cost, own, length, room
    cdef int time, start, source
    cdef size_t entry, count
    cdef uint32_t first_arc
    cdef job_t job, earlier
    cdef PathLabel label
    first_node[0] = 0
    network.before[0] = PathLabel(0, INFINITY, -1, proof.n)
    add_node(network, proof.n, 0, 0, 0)
    for time in range(1, proof.horizon + 1):
        first_node[time] = network.size
        count = timeline.first[time + 1] - timeline.first[time]
        if (
            has_ended(proof, 4)
            or not reserve_network(proof, network, count + 1, (count + 1) * proof.n)
        ):
            return
        for entry in range(timeline.first[time], timeline.first[time + 1]):
            job = timeline.jobs[entry]
            start = time - proof.length[job]
            cost = node_cost(proof, job, time)
            own = cost - proof.multiplier[job]
            room = limit - own - avoiding(&timeline.after[time], job)
            first_arc = network.arc_count
            label = PathLabel(INFINITY, INFINITY, -1, job)
            for source in range(first_node[start], first_node[start + 1]):
                earlier = network.before[source].job
                length = avoiding(&network.before[source], job)
                if length <= room and (source == 0 or is_best_pair(proof, earlier, job, time)):
                    add_arc(network, source)
                    relax(&label, length + own, earlier)
            proof.work += 4 + 2 * (first_node[start + 1] - first_node[start])
            if network.arc_count > first_arc:
                network.before[network.size] = label
                add_node(network, job, time, cost, first_arc)
    first_arc = network.arc_count
    for source in range(first_node[proof.horizon], network.size):
        add_arc(network, source)
    add_node(network, proof.n + 1, proof.horizon, 0, first_arc)
    close_network(proof, network)
