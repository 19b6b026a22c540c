"""The sublimation DP's network: shortest paths and pruning, each in O(arcs).

A node says that job j ends at time t. No path counts that has a job twice among three in a row.
"""


cdef inline void add_arc(Network* network, int source) noexcept nogil:
    """Add an arc into the node that `add_node` adds next. There must be room."""
    network.sources[network.arc_count] = source
    network.arc_count += 1


cdef inline void add_node(
    Network* network, job_t job, int end, double cost, uint32_t first_arc
) noexcept nogil:
    network.nodes[network.size] = Node(cost, job, end, first_arc)
    network.size += 1


cdef bint reserve_network(Proof* proof, Network* network, size_t nodes, size_t arcs) noexcept nogil:
    """Make room for this many more. False, with the outcome set, if there is none."""
    nodes += network.size + 1
    arcs += network.arc_count
    if max(nodes, arcs) > <size_t>INT32_MAX:
        proof.outcome = OUT_OF_MEMORY
        return False
    cdef bint has_room = (
        reserve(proof, &network.blocks[0], nodes, sizeof(Node))
        and reserve(proof, &network.blocks[1], arcs, sizeof(int))
        and reserve(proof, &network.blocks[2], nodes, sizeof(PathLabel))
    )
    network.nodes = <Node*>network.blocks[0].data
    network.sources = <int*>network.blocks[1].data
    network.before = <PathLabel*>network.blocks[2].data
    return has_room


cdef void close_network(Proof* proof, Network* network) noexcept nogil:
    """Finish a network whose sink has been added."""
    network.nodes[network.size].first_arc = network.arc_count
    resize(proof, &network.blocks[3], network.size, sizeof(PathLabel))
    network.after = <PathLabel*>network.blocks[3].data


cdef void discard_network(Proof* proof, Network* network) noexcept nogil:
    cdef int k
    for k in range(4):
        discard(proof, &network.blocks[k])
    network.size = network.arc_count = 0


cdef double shortest_in_network(Proof* proof, void* paths) noexcept nogil:
    cdef Network* network = <Network*>paths
    cdef const Node* nodes = network.nodes
    cdef const int* sources = network.sources
    cdef PathLabel* before = network.before
    cdef const PathLabel* source
    cdef PathLabel label
    cdef double own
    cdef uint32_t arc
    cdef int node
    before[0] = PathLabel(0, INFINITY, -1, proof.n)
    for node in range(1, network.size):
        label = PathLabel(INFINITY, INFINITY, -1, nodes[node].job)
        for arc in range(nodes[node].first_arc, nodes[node + 1].first_arc):
            source = before + sources[arc]
            relax(&label, avoiding(source, label.job), source.job)
        own = nodes[node].cost - proof.multiplier[label.job]
        before[node] = PathLabel(label.best + own, label.second + own, label.via, label.job)
        if has_ended(proof, 4 + nodes[node + 1].first_arc - nodes[node].first_arc):
            return INFINITY
    if before[network.size - 1].best < INFINITY:
        trace_network(proof, network)
    return before[network.size - 1].best


cdef void trace_network(Proof* proof, const Network* network) noexcept nogil:
    cdef int node = network.size - 1, source, best_source = 0
    cdef job_t job, later_job = -1
    cdef double length, least
    cdef uint32_t arc
    memset(proof.visits, 0, proof.n * sizeof(int))
    while node > 0:
        job = network.nodes[node].job
        if job < proof.n:
            proof.visits[job] += 1
            proof.last_seen[job] = network.nodes[node].end
        least = INFINITY
        for arc in range(network.nodes[node].first_arc, network.nodes[node + 1].first_arc):
            source = network.sources[arc]
            length = avoiding(&network.before[source], job)
            if length < least and network.nodes[source].job != later_job:
                best_source, least = source, length
        node, later_job = best_source, job


cdef void gather_by_tick(
    const Proof* proof, const Network* network, PathLabel* paths
) noexcept nogil:
    """Fill in the shortest paths to each tick, from those to the nodes, if the proof goes on."""
    cdef const Node* nodes = network.nodes
    cdef int k
    paths[0] = PathLabel(0, INFINITY, -1, -1)
    for k in range(1, proof.horizon + 1):
        paths[k] = PathLabel(INFINITY, INFINITY, -1, -1)
    for k in range(1, network.size - 1 if proof.outcome == UNDER_WAY else 0):
        relax(paths + nodes[k].end, network.before[k].best, nodes[k].job)


cdef void prune_network(Proof* proof, void* paths) noexcept nogil:
    """Go backwards, filling `after` and keeping the arcs on some short enough path."""
    cdef Network* network = <Network*>paths
    cdef const Node* nodes = network.nodes
    cdef PathLabel* after = network.after
    cdef double limit = path_limit(proof), own, rest
    cdef int node, source
    cdef uint32_t arc
    cdef job_t job
    for node in range(network.size):
        after[node] = PathLabel(INFINITY, INFINITY, -1, nodes[node].job)
    after[network.size - 1].best = 0
    for node in range(network.size - 1, 0, -1):
        if after[node].best == INFINITY:
            continue
        job = nodes[node].job
        own = nodes[node].cost - proof.multiplier[job]
        for arc in range(nodes[node].first_arc, nodes[node + 1].first_arc):
            source = network.sources[arc]
            rest = own + avoiding(&after[node], after[source].job)
            if avoiding(&network.before[source], job) + rest <= limit:
                relax(&after[source], rest, job)
            else:
                network.sources[arc] = -1
        if has_ended(proof, 4 + 2 * (nodes[node + 1].first_arc - nodes[node].first_arc)):
            return
    compact(proof, network)


cdef void compact(Proof* proof, Network* network) noexcept nogil:
    """Drop the deleted arcs, and the nodes that are left without a way in or out."""
    cdef Node* nodes = network.nodes
    cdef PathLabel* renumbered = network.before  # Its `via` holds each node's new number.
    cdef int old_size = network.size, node, source
    cdef uint32_t arc, first_arc
    network.size, network.arc_count = 1, 0
    renumbered[0].via = 0
    for node in range(1, old_size):
        first_arc = network.arc_count
        renumbered[node].via = -1
        if network.after[node].best < INFINITY:
            for arc in range(nodes[node].first_arc, nodes[node + 1].first_arc):
                source = network.sources[arc]
                if source >= 0 and renumbered[source].via >= 0:
                    add_arc(network, renumbered[source].via)
        if has_ended(proof, 4 + nodes[node + 1].first_arc - nodes[node].first_arc):
            return
        if network.arc_count > first_arc or node == old_size - 1:
            renumbered[node].via = network.size
            network.after[network.size] = network.after[node]
            add_node(network, nodes[node].job, nodes[node].end, nodes[node].cost, first_arc)
    nodes[network.size].first_arc = network.arc_count
