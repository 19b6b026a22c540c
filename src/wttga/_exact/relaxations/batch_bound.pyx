"""A Lagrangian bound by shortest paths over batches, in O(nodes · (n + families²)) a class.

docs/algorithms.md has the argument. Each job has a multiplier, and each family of each machine
class has a time multiplier at each node. A machine's path is in one family between two nodes, and
is paid that family's multiplier. It pays for each setup, and each batch collects every job's
greatest profit at one of its nodes. The bound is the sum of the job multipliers and of every
machine's shortest path. It holds for any job multipliers, and any time multipliers of 0 or more
that end at 0.
"""


cdef inline void settle_batches(Batches* b, double* point, Profits profits) noexcept nogil:
    """`point` has the job multipliers, and then the rows of time multipliers."""
    cdef int n = b.proof.n, k
    cdef double bound = b.sure_cost, sizes = b.sure_cost + 1e-150, largest, rounding = 0
    cdef const MachineClass* machine_class
    cdef const double* multipliers
    for k in range(b.rows):
        point[n + (k + 1) * b.nodes - 1] = 0
    for k in range(n):
        bound += point[k]
        sizes += fabs(point[k])
    for k in range(b.class_count):
        machine_class = &b.classes[k]
        multipliers, largest = point + n + machine_class.row * b.nodes, 0
        if machine_class.families > 0:
            add_up_profits(b, machine_class, point, multipliers, profits)
            # A machine that runs nothing is paid nothing.
            bound += (
                machine_class.copies
                * min(shortest_path(b, machine_class, multipliers, profits, &largest), 0)
            )
        rounding += machine_class.copies * (sizes + largest)
        if has_ended(b.proof, 0):
            return
    raise_bound(b.proof, bound - 4 * DBL_EPSILON * (n + 16.0) * (n + b.nodes) * rounding)


cdef inline void add_up_profits(
    Batches* b, const MachineClass* machine_class, const double* job_multipliers,
    const double* multipliers, Profits profits,
) noexcept nogil:
    """Each job's profits are raised so that they only climb to one peak, and then only fall."""
    cdef double[MAX_NODES] profit, from_here
    cdef const Visit* visit
    cdef double best
    cdef int v, k, row
    memset(profits.on_entry, 0, machine_class.families * b.nodes * sizeof(double))
    memset(profits.on_the_way, 0, machine_class.families * b.nodes * sizeof(double))
    for v in range(machine_class.visit_count):
        visit = &machine_class.visits[v]
        row, best = visit.family * b.nodes, 0
        write_profits(b, visit, job_multipliers[visit.job], multipliers + row, profit)
        for k in range(b.nodes - 1, visit.first - 1, -1):
            from_here[k] = best = max(best, profit[k])
        best = 0
        for k in range(visit.first, b.nodes):
            profits.on_the_way[row + k] += max(profit[k] - best, 0)
            best = max(best, profit[k])
            profits.on_entry[row + k] += min(best, from_here[k])
        if has_ended(b.proof, 3 * b.nodes):
            return


cdef inline double least_multiplier(const double* multiplier, NodeRange window) noexcept nogil:
    cdef double least = INFINITY
    cdef int k
    for k in range(window.first, window.stop):
        least = min(least, multiplier[k])
    return least


cdef inline double shortest_path(
    Batches* b, const MachineClass* machine_class, const double* multipliers, Profits profits,
    double* largest,
) noexcept nogil:
    cdef Paths paths
    cdef const double* multiplier
    cdef double lean, paid, shortest = INFINITY
    cdef int families = machine_class.families, nodes = b.nodes, f, k
    paths.granted = paths.largest = 0
    for f in range(families):
        paid = (
            machine_class.first[f]
            * least_multiplier(multipliers + f * nodes, first_setup_nodes(b, machine_class, f))
        )
        paths.length[f] = paid - profits.on_entry[f * nodes + machine_class.first_node]
    for k in range(machine_class.first_node, nodes):
        lean = (
            half_rise(b, machine_class, multipliers + k - 1) if k > machine_class.first_node else 0
        )
        for f in range(families):
            multiplier = multipliers + f * nodes
            # This takes the least line above the multiplier that has the common slope.
            if k > machine_class.first_node:
                paid = (
                    (b.node[k] - b.node[k - 1])
                    * max(multiplier[k - 1] + lean, multiplier[k] - lean)
                )
                paths.length[f] -= paid + profits.on_the_way[f * nodes + k]
            paths.multiplier[f] = least_multiplier(multiplier, setup_nodes(b, machine_class, f, k))
            paths.entry[f] = profits.on_entry[f * nodes + k]
            paths.largest = max(paths.largest, fabs(paths.length[f]), multiplier[k] * b.horizon)
        change_families(b, machine_class, &paths)
        if has_ended(b.proof, 20 * families):
            break
    for f in range(families):
        shortest = min(shortest, paths.length[f])
    largest[0] = paths.largest + fabs(shortest) + paths.granted
    return shortest - paths.granted


cdef inline void change_families(
    Batches* b, const MachineClass* machine_class, Paths* paths
) noexcept nogil:
    """Allow any number of changes at one node. A round trip must not gain by collecting a job
    again.

    If one does, a part of what its batches collect on entry is granted outright, once, instead. At
    the last attempt all is, so that no change gains and the lengths come to rest.
    """
    cdef double[MAX_CLASS_FAMILIES] before
    cdef int families = machine_class.families, restless, f, _
    memcpy(before, paths.length, families * sizeof(double))
    for _ in range(families + 8):
        restless = relax_changes(b, machine_class, paths)
        if restless < 0:
            return
        break_round_trip(machine_class, paths, restless)
        memcpy(paths.length, before, families * sizeof(double))
    for f in range(families):
        grant(paths, f, 1)
    relax_changes(b, machine_class, paths)


cdef inline void grant(Paths* paths, int family, double share) noexcept nogil:
    paths.granted += share * paths.entry[family]
    paths.entry[family] *= 1 - share


cdef inline int relax_changes(
    Batches* b, const MachineClass* machine_class, Paths* paths
) noexcept nogil:
    """Bellman and Ford's method. Return -1 if it came to rest, else a family on a round trip."""
    cdef bint[MAX_CLASS_FAMILIES] is_fresh
    cdef int families = machine_class.families, latest = -1, a, f, _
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
                length = (
                    machine_class.setup[a * families + f] * paths.multiplier[a] - paths.entry[f]
                )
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


cdef inline void break_round_trip(
    const MachineClass* machine_class, Paths* paths, int start
) noexcept nogil:
    cdef double setups = 0, collected = 0
    cdef int f = start, count = 0, _
    while paths.source[f] >= 0 and count < machine_class.families and (f != start or count == 0):
        setups += (
            machine_class.setup[paths.source[f] * machine_class.families + f]
            * paths.multiplier[paths.source[f]]
        )
        collected += paths.entry[f]
        f, count = paths.source[f], count + 1
    cdef double share = min(1.001 - setups / collected, 1) if setups < collected else 0.001
    f = start
    for _ in range(count):
        grant(paths, f, share)
        f = paths.source[f]


cdef void fill_completions(
    Batches* b, const double* point, Profits profits, Completions* out
) noexcept nogil:
    """Bound the problem anew for a machine that starts at each node, set up for each family.

    The multipliers must have been settled, for one machine whose numbers are exact. A path may
    still collect the profits of jobs that are done, which only lowers it.
    """
    cdef Proof* proof = b.proof
    cdef const Jobs* jobs = proof.jobs
    cdef MachineClass later = b.classes[0]
    cdef int n = proof.n, families = later.families, f, k
    cdef double sizes = 1e-150, largest, length
    out.nodes, out.families = b.nodes, families
    out.family = <int*>take(&proof.arena, n, sizeof(int))
    out.prizes = <double*>take(&proof.arena, n + b.nodes * families, sizeof(double))
    if proof.arena.failed:
        return
    for k in range(n):
        out.family[k], out.prizes[k] = later.visits[k].family, point[k]
        out.prizes[k] += jobs.w[k] * (b.deadlines[k].due - jobs.d[k])
        out.prizes[k] += jobs.w[k] * positive_part(jobs.start - jobs.real.d[k])
        sizes += fabs(point[k]) + fabs(out.prizes[k])
    for k in range(b.nodes):
        later.ready, later.first_node, out.node[k] = b.node[k], k, jobs.start + ceil(b.node[k])
        for f in range(families):
            later.first = later.setup + f * families
            length = min(shortest_path(b, &later, point + n, profits, &largest), 0)
            length -= 4 * DBL_EPSILON * (n + 16.0) * (n + b.nodes) * (sizes + largest)
            out.prizes[n + k * families + f] = length
        if has_ended(proof, 0):
            return
    out.table = out.prizes + n


cdef inline int completion_node(const Completions* completions, double time) noexcept nogil:
    cdef int low = 0, count = completions.nodes, half
    while count > 1:
        half = count // 2
        low += half * (completions.node[low + half] <= time)
        count -= half
    return low


cdef inline double completion_start(const Completions* completions, double time) noexcept nogil:
    return completions.node[completion_node(completions, time)]


cdef inline double completion_bound(
    const Completions* completions, job_t last, double time
) noexcept nogil:
    return completions.table[
        completion_node(completions, time) * completions.families + completions.family[last]
    ]
