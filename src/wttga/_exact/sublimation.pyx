"""Stage 3 of the sublimation DP: enforce "exactly once" for k more jobs, in O(2^k · arcs).

Each node is split into a copy for each set of the new jobs that a path to it can hold. The jobs
enforced in earlier rounds need no bits: every path that is left has each of them once.
"""

ctypedef uint8_t set_t  # This is a set of the new jobs.

cdef enum:
    JOBS_A_ROUND = 6
    SETS = 1 << JOBS_A_ROUND

cdef struct Demand:  # A node asks this of the new jobs that are done by its end.
    int first_copy
    set_t possible_later  # These lie on some path from it, and all others must be done.
    set_t certain_later   # These lie on every path from it, and must not be done.

cdef struct JobDemand:  # A job asks this of the new jobs, by the precedences.
    set_t own
    set_t earlier
    set_t later

cdef struct Entry:  # This is an arc into a copy that is yet to be made.
    int source
    int next  # This is the entry before it with the same set, or -1.

cdef struct NodeSplit:
    const Network* old
    Network new
    set_t everything
    Block rules    # There is one for each job.
    Block demands  # There is one for each old node.
    Block sets     # There is one for each new node.
    Block entries


cdef void enforce_more_jobs(Proof* proof, Network* network, const Bundle* bundle) noexcept nogil:
    """Replace a network that has just been pruned."""
    cdef NodeSplit split
    memset(&split, 0, sizeof(split))
    split.old = network
    if (
        resize(proof, &split.rules, count_numbers(proof), sizeof(JobDemand))
        and resize(proof, &split.demands, network.size + 1, sizeof(Demand))
    ):
        choose_jobs(proof, &split, bundle)
        look_ahead(proof, &split)
        split_nodes(proof, &split)
    discard(proof, &split.rules)
    discard(proof, &split.demands)
    discard(proof, &split.sets)
    discard(proof, &split.entries)
    discard_network(proof, network)
    network[0] = split.new
    if not has_ended(proof, 0):
        close_network(proof, network)


cdef inline double how_wrong(const Proof* proof, const Bundle* bundle, job_t job) noexcept nogil:
    """Return how much the recent shortest paths skip or repeat the job."""
    cdef double wrong = 0.3 * (proof.visits[job] != 1)
    cdef int cut
    for cut in range(bundle.size):
        wrong += (bundle.share[cut] + 0.3 / bundle.size) * fabs(bundle.slopes[cut * proof.n + job])
    return wrong


cdef void choose_jobs(Proof* proof, NodeSplit* split, const Bundle* bundle) noexcept nogil:
    """Take jobs that the shortest paths skip or repeat; those with few nodes split least."""
    cdef JobDemand* rules = <JobDemand*>split.rules.data
    cdef Keyed* ranking = proof.keyed
    cdef int n = proof.n, node, place
    cdef job_t job, chosen
    cdef double wrong
    cdef set_t bit
    for job in range(n):
        ranking[job] = Keyed(1, job)
    for node in range(1, split.old.size - 1):
        if split.old.nodes[node].job < n:
            ranking[split.old.nodes[node].job].key += 1
    for job in range(n):
        wrong = how_wrong(proof, bundle, job)
        ranking[job].key = ranking[job].key / wrong if wrong > 0 else INFINITY
    sort_keyed(ranking, n)
    memset(rules, 0, count_numbers(proof) * sizeof(JobDemand))
    for place in range(min(n, JOBS_A_ROUND)):
        if ranking[place].key == INFINITY:
            break
        chosen, bit = ranking[place].item, 1 << place
        split.everything |= bit
        rules[chosen].own = bit
        for job in range(n):
            rules[job].earlier |= bit * proof.precedes[chosen * n + job]
            rules[job].later |= bit * proof.precedes[job * n + chosen]


cdef void look_ahead(Proof* proof, NodeSplit* split) noexcept nogil:
    cdef const Node* nodes = split.old.nodes
    cdef const JobDemand* rules = <JobDemand*>split.rules.data
    cdef Demand* demands = <Demand*>split.demands.data
    cdef Demand* earlier
    cdef int node, sink = split.old.size - 1
    cdef uint32_t arc
    cdef set_t own
    for node in range(sink):
        demands[node] = Demand(0, 0, split.everything)
    demands[sink] = Demand(0, 0, 0)
    for node in range(sink, 0, -1):
        own = rules[nodes[node].job].own
        for arc in range(nodes[node].first_arc, nodes[node + 1].first_arc):
            earlier = demands + split.old.sources[arc]
            earlier.possible_later |= demands[node].possible_later | own
            earlier.certain_later &= demands[node].certain_later | own
        if has_ended(proof, 4 + nodes[node + 1].first_arc - nodes[node].first_arc):
            return


cdef void split_nodes(Proof* proof, NodeSplit* split) noexcept nogil:
    cdef Demand* demands = <Demand*>split.demands.data
    cdef Network* new = &split.new
    cdef double limit = path_limit(proof)
    cdef int[SETS] last_entry
    cdef int node
    if not (reserve_network(proof, new, 1, 0) and reserve(proof, &split.sets, 1, sizeof(set_t))):
        return
    memset(last_entry, -1, sizeof(last_entry))
    new.before[0] = PathLabel(0, INFINITY, -1, proof.n)
    (<set_t*>split.sets.data)[0] = 0
    add_node(new, proof.n, 0, 0, 0)
    for node in range(1, split.old.size):
        demands[node].first_copy = new.size
        if has_ended(proof, 10) or not split_node(proof, split, node, limit, last_entry):
            return
    if new.nodes[new.size - 1].job != proof.n + 1 and reserve_network(proof, new, 1, 0):
        add_node(new, proof.n + 1, proof.horizon, 0, new.arc_count)  # No path reaches this sink.


cdef inline bint split_node(
    Proof* proof, NodeSplit* split, int node, double limit, int* last_entry
) noexcept nogil:
    """Add the copies of one node. `last_entry` holds -1 for each set, before and after."""
    cdef const Node* old = split.old.nodes + node
    cdef const Demand* demands = <Demand*>split.demands.data
    cdef const JobDemand* rule = <JobDemand*>split.rules.data + old.job
    cdef Network* new = &split.new
    cdef set_t last_chance = split.everything & ~demands[node].possible_later
    cdef set_t required = (rule.earlier | last_chance) & ~rule.own
    cdef set_t forbidden = rule.own | rule.later | demands[node].certain_later
    cdef double own = old.cost - proof.multiplier[old.job], room
    cdef set_t[SETS] met
    cdef set_t done
    cdef int met_count = 0, entry_count = 0, source, copy, k, entry
    cdef uint32_t arc, first_arc
    cdef Entry* entries
    cdef PathLabel label
    if rule.own & demands[node].certain_later:
        return True
    for arc in range(old.first_arc, old[1].first_arc):
        source = split.old.sources[arc]
        room = limit - own - avoiding(&split.old.after[node], split.old.nodes[source].job)
        if not reserve(proof, &split.entries, entry_count + SETS, sizeof(Entry)):
            return False
        entries = <Entry*>split.entries.data
        for copy in range(demands[source].first_copy, demands[source + 1].first_copy):
            done = (<set_t*>split.sets.data)[copy]
            if done & forbidden or required & ~done or avoiding(&new.before[copy], old.job) > room:
                continue
            if last_entry[done] < 0:
                met[met_count] = done
                met_count += 1
            entries[entry_count] = Entry(copy, last_entry[done])
            last_entry[done] = entry_count
            entry_count += 1
        proof.work += 4 + 2 * (demands[source + 1].first_copy - demands[source].first_copy)

    if not (
        reserve_network(proof, new, met_count, entry_count)
        and reserve(proof, &split.sets, new.size + met_count, sizeof(set_t))
    ):
        return False
    entries = <Entry*>split.entries.data
    for k in range(met_count):
        first_arc = new.arc_count
        label = PathLabel(INFINITY, INFINITY, -1, old.job)
        entry, last_entry[met[k]] = last_entry[met[k]], -1
        while entry >= 0:
            copy = entries[entry].source
            add_arc(new, copy)
            relax(&label, avoiding(&new.before[copy], old.job) + own, new.before[copy].job)
            entry = entries[entry].next
        new.before[new.size] = label
        (<set_t*>split.sets.data)[new.size] = met[k] | rule.own
        add_node(new, old.job, old.end, old.cost, first_arc)
    return True
