"""Dominance among three jobs in a row, for the sublimation DP's network, in O(paths of two arcs).

An arc stays only if it is the first and the second arc of some short enough path whose three jobs
no other order of them beats.
"""

cdef enum:
    HAS_NEXT = 1
    HAS_PREVIOUS = 2


cdef inline double cost_of_three(
    const Proof* proof, job_t a, job_t b, job_t c, int end
) noexcept nogil:
    cdef int middle = end - proof.length[c]
    return (
        node_cost(proof, a, middle - proof.length[b]) + node_cost(proof, b, middle)
        + node_cost(proof, c, end)
    )


cdef inline bint is_best_triple(
    const Proof* proof, job_t a, job_t b, job_t c, int end, double kept
) noexcept nogil:
    """The network has no pair that a swap improves, which leaves three other orders."""
    cdef double other = cost_of_three(proof, b, c, a, end)
    if other < kept or (other == kept and wins_tie(proof, c, a)):
        return False
    other = cost_of_three(proof, c, a, b, end)
    if other < kept or (other == kept and wins_tie(proof, c, b)):
        return False
    other = cost_of_three(proof, c, b, a, end)
    return not (other < kept or (other == kept and wins_tie(proof, c, a)))


cdef void mark_triples(Proof* proof, const Network* network, uint8_t* marks) noexcept nogil:
    cdef const Node* nodes = network.nodes
    cdef const Node* a
    cdef const Node* b
    cdef const Node* c
    cdef double limit = path_limit(proof), room
    cdef uint32_t arc, earlier
    cdef int node, n = proof.n
    for node in range(network.size - 1, 0, -1):
        c = nodes + node
        for arc in range(c.first_arc, c[1].first_arc):
            b = nodes + network.sources[arc]
            if node < network.size - 1 and not marks[arc] & HAS_NEXT:
                continue
            marks[arc] |= HAS_NEXT | (HAS_PREVIOUS if b == nodes else 0)
            room = limit - avoiding(&network.after[node], b.job)
            room -= c.cost - proof.multiplier[c.job] + (b.cost - proof.multiplier[b.job])
            for earlier in range(b.first_arc, b[1].first_arc):
                if marks[earlier] & HAS_NEXT and marks[arc] & HAS_PREVIOUS:
                    continue
                a = nodes + network.sources[earlier]
                if a.job == c.job or avoiding(&network.before[a - nodes], b.job) > room:
                    continue
                if max(a.job, b.job, c.job) < n:
                    proof.work += 15
                    if not is_best_triple(
                        proof, a.job, b.job, c.job, c.end, a.cost + b.cost + c.cost
                    ):
                        continue
                marks[earlier] |= HAS_NEXT
                marks[arc] |= HAS_PREVIOUS
            proof.work += 4 + b[1].first_arc - b.first_arc
        if has_ended(proof, 4):
            return


cdef void prune_by_triples(Proof* proof, Network* network) noexcept nogil:
    """The network must have just been pruned, and has been again afterwards."""
    cdef Block marks = Block(NULL, 0)
    cdef uint32_t arc
    if not resize(proof, &marks, network.arc_count, sizeof(uint8_t)):
        return
    memset(marks.data, 0, network.arc_count)
    solve_relaxation(proof, Relaxation(network, shortest_in_network, NULL, NULL))
    if not has_ended(proof, 0):
        mark_triples(proof, network, <uint8_t*>marks.data)
    for arc in range(0 if has_ended(proof, 0) else network.arc_count):
        if (<uint8_t*>marks.data)[arc] != HAS_NEXT | HAS_PREVIOUS:
            network.sources[arc] = -1
    discard(proof, &marks)
    if not has_ended(proof, 0):
        compact(proof, network)
    if not has_ended(proof, 0):
        solve_relaxation(proof, Relaxation(network, shortest_in_network, NULL, NULL))
    if not has_ended(proof, 0):
        prune_network(proof, network)
