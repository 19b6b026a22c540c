"""The bound of batch_bound.pyx made smooth, with its derivatives. Soundness does not rest on it."""


cdef inline size_t shares_at_node(const BatchDual* t, int families) noexcept nogil:
    return families * (1 + t.rounds * (families + 2))


cdef inline double measure_batches(
    void* model, const double* point, double temperature, double* slope
) noexcept nogil:
    cdef BatchDual* t = <BatchDual*>model
    cdef const Batches* b = t.b
    cdef const MachineClass* machine_class
    cdef double[MAX_CLASS_FAMILIES] chances
    cdef double value = b.sure_cost
    cdef int n = b.proof.n, k, row
    memset(slope + n, 0, b.rows * b.nodes * sizeof(double))
    for k in range(n):
        value += point[k]
        slope[k], t.latest[k].share = 1, 0.05
    for k in range(b.class_count):
        machine_class = &b.classes[k]
        row = n + machine_class.row * b.nodes
        if machine_class.families > 0:
            add_soft_profits(t, machine_class, point, point + row, temperature)
            value += (
                machine_class.copies
                * walk_paths(t, machine_class, point + row, temperature, chances)
            )
            trace_paths(t, machine_class, point + row, temperature, chances, slope + row)
            trace_jobs(t, machine_class, point, temperature, slope)
    for k in range(b.rows):
        slope[n + (k + 1) * b.nodes - 1] = 0  # The last multiplier stays 0.
    return value


cdef inline Corner job_corner(
    const BatchDual* t, const Visit* visit, double temperature
) noexcept nogil:
    return corner_of(temperature * t.job_temperature * (visit.length + 0.1 * t.b.mean_length))


cdef inline void raise_peak(Peak* peak, NodeRange window, Corner corner) noexcept nogil:
    cdef double until = 0, since = 0
    cdef int k, back
    for k in range(window.first, window.stop):
        back = window.first + window.stop - 1 - k
        peak.until[k] = until = soft_max(until, peak.profit[k], corner, &peak.until_share[k])
        peak.since[back] = since = soft_max(
            since, peak.profit[back], corner, &peak.since_share[back]
        )
    peak.top = (until + since) / 2 + 1e-9 * corner.width


cdef inline void add_soft_profits(
    BatchDual* t, const MachineClass* machine_class, const double* job_multipliers,
    const double* multipliers, double temperature,
) noexcept nogil:
    cdef const Batches* b = t.b
    cdef const Visit* visit
    cdef Peak peak
    cdef Corner corner
    cdef NodeRange window
    cdef double scale
    cdef int v, k, row
    memset(t.profits.on_entry, 0, machine_class.families * b.nodes * sizeof(double))
    memset(t.profits.on_the_way, 0, machine_class.families * b.nodes * sizeof(double))
    for v in range(machine_class.visit_count):
        visit = &machine_class.visits[v]
        row, corner = visit.family * b.nodes, job_corner(t, visit, temperature)
        write_profits(b, visit, job_multipliers[visit.job], multipliers + row, peak.profit)
        window = NodeRange(visit.first, b.nodes)
        while window.first < window.stop and peak.profit[window.first] < -corner.width:
            window.first += 1
        while window.first < window.stop and peak.profit[window.stop - 1] < -corner.width:
            window.stop -= 1
        t.windows[v] = window
        b.proof.work += 30 + b.nodes // 2 + 8 * (window.stop - window.first)
        if window.first == window.stop:
            continue
        raise_peak(&peak, window, corner)
        scale = 1 / peak.top
        t.profits.on_the_way[row + window.first] += peak.until[window.first]
        for k in range(window.first + 1, window.stop):
            t.profits.on_the_way[row + k] += peak.until[k] - peak.until[k - 1]
        for k in range(window.first, window.stop):
            t.profits.on_entry[row + k] += peak.until[k] * scale * peak.since[k]


cdef inline double soft_least(
    const BatchDual* t, const double* multiplier, NodeRange window, double temperature,
    double* shares,
) noexcept nogil:
    """Return what a unit of a setup's time costs."""
    cdef Corner corner = corner_of(temperature * t.multiplier_temperature)
    cdef double least = multiplier[window.first]
    cdef int k
    shares[window.first] = 1
    for k in range(window.first + 1, window.stop):
        least = -soft_max(-least, -multiplier[k], corner, &shares[k])
    t.b.proof.work += 4 * (window.stop - window.first)
    return least


cdef inline void charge_setups(
    const BatchDual* t, const double* multiplier, NodeRange window, double temperature, double time,
    double* slope,
) noexcept nogil:
    cdef double[MAX_NODES] shares
    cdef int k
    if time > 0:
        soft_least(t, multiplier, window, temperature, shares)
        for k in range(window.stop - 1, window.first - 1, -1):
            slope[k] += time * shares[k]
            time *= 1 - shares[k]


cdef inline double walk_paths(
    BatchDual* t, const MachineClass* machine_class, const double* multipliers, double temperature,
    double* chances,
) noexcept nogil:
    """Return the soft shortest path, and the chance that it ends in each family.

    Lengths are negated here. A node's shares are: of the two ends of the cell before it; then for
    each round, whether each family was left, whether it was entered, and from which.
    """
    cdef const Batches* b = t.b
    cdef double[MAX_CLASS_FAMILIES] best, fresh, entered, setup_multipliers
    cdef double[MAX_NODES] unused
    cdef Corner corner = corner_of(2.5 * temperature)
    cdef int families = machine_class.families, nodes = b.nodes, first = machine_class.first_node
    cdef int k, f, turn
    cdef double* shares
    cdef double width, lean, paid, granted = 0
    for f in range(families):
        paid = soft_least(
            t, multipliers + f * nodes, first_setup_nodes(b, machine_class, f), temperature, unused
        )
        best[f] = t.profits.on_entry[f * nodes + first] - machine_class.first[f] * paid
        granted += t.profits.on_entry[(f + 1) * nodes - 1]
    for k in range(first, nodes):
        shares = t.shares + k * shares_at_node(t, families)
        width = b.node[k] - b.node[k - 1] if k > first else 0
        lean = half_rise(b, machine_class, multipliers + k - 1) if k > first else 0
        for f in range(families):
            setup_multipliers[f] = soft_least(
                t, multipliers + f * nodes, setup_nodes(b, machine_class, f, k), temperature, unused
            )
        for f in range(families if k > first else 0):
            best[f] += t.profits.on_the_way[f * nodes + k] + soft_max(
                width * (multipliers[f * nodes + k - 1] + lean),
                width * (multipliers[f * nodes + k] - lean),
                corner, &shares[f],
            )
        memcpy(fresh, best, families * sizeof(double))
        for turn in range(t.rounds if k < nodes - 1 else 0):
            shares += families * (families + 2 if turn else 1)
            change_softly(t, machine_class, setup_multipliers, best, fresh, entered, corner, shares)
            for f in range(families):
                fresh[f] = entered[f] + t.profits.on_entry[f * nodes + k]
                best[f] = soft_max(best[f], fresh[f], corner, &shares[families + f])
    b.proof.work += nodes * families * 25
    paid, width = -1e300, 1
    for f in range(families):
        paid = soft_max(paid, best[f], corner, &chances[f])
    for f in range(families - 1, -1, -1):
        chances[f], width = width * chances[f], width * (1 - chances[f])
    return -paid - granted


cdef inline void change_softly(
    BatchDual* t, const MachineClass* machine_class, const double* multipliers, const double* best,
    const double* fresh,
    double* entered, Corner corner, double* shares,
) noexcept nogil:
    """Allow one more change, after each path of the last round that is not far behind the best."""
    cdef int families = machine_class.families, a, f
    cdef const double* setup
    cdef double* row
    cdef double multiplier, own, start
    for f in range(families):
        entered[f] = -1e300
    for a in range(families):
        shares[a] = fresh[a] > best[a] - 2 * corner.width
        if shares[a]:
            setup, row = machine_class.setup + a * families, shares + (a + 2) * families
            multiplier, own, start = multipliers[a], entered[a], fresh[a]
            for f in range(families):
                entered[f] = soft_max(entered[f], start - setup[f] * multiplier, corner, &row[f])
            entered[a], row[a] = own, 0
            t.b.proof.work += 6 + families


cdef inline void trace_paths(
    BatchDual* t, const MachineClass* machine_class, const double* multipliers, double temperature,
    double* staying, double* slope,
) noexcept nogil:
    """Follow the chances back through the shares, for the usage and the slope of the multipliers.
    """
    cdef const Batches* b = t.b
    cdef double[MAX_CLASS_FAMILIES] setups
    cdef int families = machine_class.families, nodes = b.nodes, first = machine_class.first_node
    cdef int k, f, row
    memset(t.usage.on_entry, 0, families * nodes * sizeof(double))
    for f in range(families):
        staying[f] *= machine_class.copies
        t.usage.on_entry[(f + 1) * nodes - 1] = machine_class.copies
        t.usage.on_the_way[f * nodes + first] = 0
    for k in range(nodes - 1, first - 1, -1):
        if k < nodes - 1:
            trace_node(t, machine_class, k, staying, setups)
        for f in range(families if k < nodes - 1 else 0):
            row = f * nodes
            charge_setups(
                t, multipliers + row, setup_nodes(b, machine_class, f, k), temperature, setups[f],
                slope + row,
            )
        if k > first:
            trace_cell(t, machine_class, k, staying, slope)
    for f in range(families):
        row, setups[f] = f * nodes, staying[f] * machine_class.first[f]
        t.usage.on_entry[row + first] += staying[f]
        charge_setups(
            t, multipliers + row, first_setup_nodes(b, machine_class, f), temperature, setups[f],
            slope + row,
        )


cdef inline void trace_cell(
    BatchDual* t, const MachineClass* machine_class, int node, const double* staying, double* slope
) noexcept nogil:
    """Trace the cell before that node."""
    cdef const double* shares = t.shares + node * shares_at_node(t, machine_class.families)
    cdef double width = t.b.node[node] - t.b.node[node - 1], lean = 0
    cdef int f, place
    for f in range(machine_class.families):
        lean += staying[f] * (2 * shares[f] - 1) / (2 * machine_class.families)
    for f in range(machine_class.families):
        place = f * t.b.nodes + node
        t.usage.on_the_way[place] = staying[f]
        slope[place] -= width * (staying[f] * shares[f] - lean)
        slope[place - 1] -= width * (staying[f] * (1 - shares[f]) + lean)


cdef inline void trace_node(
    BatchDual* t, const MachineClass* machine_class, int node, double* staying, double* setups
) noexcept nogil:
    """Go from the chances after a node's changes to those before, and find each family's setup
    time.
    """
    cdef double[MAX_CLASS_FAMILIES] entering, leaving
    cdef int families = machine_class.families, f, turn
    cdef const double* shares
    cdef double flow
    for f in range(families):
        leaving[f] = setups[f] = 0
    for turn in range(t.rounds - 1, -1, -1):
        shares = t.shares + node * shares_at_node(t, families)
        shares += families * (1 + turn * (families + 2))
        for f in range(families):
            flow = staying[f] * shares[families + f]
            staying[f] -= flow
            entering[f], leaving[f] = leaving[f] + flow, 0
            t.usage.on_entry[f * t.b.nodes + node] += entering[f]
        trace_changes(t, machine_class, shares, entering, leaving, setups)
    for f in range(families):
        staying[f] += leaving[f]


cdef inline void trace_changes(
    BatchDual* t, const MachineClass* machine_class, const double* shares, const double* entering,
    double* leaving,
    double* setups,
) noexcept nogil:
    cdef int families = machine_class.families, a, f
    cdef double left, flow
    for f in range(families):
        left, a = entering[f], families - 1
        while left > 1e-6 and a >= 0:
            if shares[a] and shares[(a + 2) * families + f] > 0:
                flow = left * shares[(a + 2) * families + f]
                left -= flow
                leaving[a] += flow
                setups[a] += flow * machine_class.setup[a * families + f]
            a -= 1
        t.b.proof.work += families - a


cdef inline void trace_jobs(
    BatchDual* t, const MachineClass* machine_class, const double* point, double temperature,
    double* slope,
) noexcept nogil:
    """Each visit's peak is raised again, as a table of them all would be large."""
    cdef const Batches* b = t.b
    cdef const Visit* visit
    cdef Peak peak
    cdef NodeRange window
    cdef double[MAX_NODES] collected
    cdef const double* entries
    cdef const double* passes
    cdef double scale, by_top, left, total, moment
    cdef int v, k, row
    for v in range(machine_class.visit_count):
        visit, window = &machine_class.visits[v], t.windows[v]
        if window.first == window.stop:
            continue
        row = visit.family * b.nodes
        entries, passes = t.usage.on_entry + row, t.usage.on_the_way + row
        row += b.proof.n + machine_class.row * b.nodes
        write_profits(b, visit, point[visit.job], point + row, peak.profit)
        raise_peak(&peak, window, job_corner(t, visit, temperature))
        scale, by_top, total, moment = 1 / peak.top, 0, 0, 0
        for k in range(window.first, window.stop):
            by_top -= entries[k] * (peak.until[k] * scale) * (peak.since[k] * scale) / 2
        left = by_top
        for k in range(window.stop - 1, window.first - 1, -1):
            left += entries[k] * peak.since[k] * scale + passes[k]
            collected[k] = left * peak.until_share[k]
            left = left * (1 - peak.until_share[k]) - passes[k]
        left = by_top
        for k in range(window.first, window.stop):
            left += entries[k] * peak.until[k] * scale
            collected[k] += left * peak.since_share[k]
            left *= 1 - peak.since_share[k]
            slope[row + k] += collected[k] * visit.length
            total += collected[k]
            moment += collected[k] * k
        slope[visit.job] -= total
        if total > t.latest[visit.job].share:
            k = <int>min(max(moment / total + 0.5, 0), b.nodes - 1)
            t.latest[visit.job] = Anchor(row + k, visit.length, total)


cdef inline void recentre(void* model) noexcept nogil:
    cdef BatchDual* t = <BatchDual*>model
    memcpy(t.anchors, t.latest, t.b.proof.n * sizeof(Anchor))


cdef inline void precondition_batches(void* model, double* slope) noexcept nogil:
    """Job multipliers follow their anchors. Long waves that families share are softest."""
    cdef const BatchDual* t = <BatchDual*>model
    cdef const Batches* b = t.b
    cdef double[MAX_NODES] everywhere, spare
    cdef int n = b.proof.n, machines = 0, k, row
    for k in range(n):
        slope[t.anchors[k].place] += t.anchors[k].length * slope[k]
    memset(everywhere, 0, sizeof(everywhere))
    for row in range(b.rows):
        slope[n + (row + 1) * b.nodes - 1] = 0
        for k in range(b.nodes):
            everywhere[k] += slope[n + row * b.nodes + k]
    for k in range(b.class_count):
        machines += b.classes[k].copies
    blur(everywhere, b.nodes, 0.15 * b.nodes, spare)
    for k in range(b.nodes):
        everywhere[k] *= 10.0 / machines
    for k in range(b.class_count):
        precondition_class(
            t, &b.classes[k], everywhere, slope + n + b.classes[k].row * b.nodes
        )
    for k in range(n):
        slope[k] *= t.anchors[k].length / b.mean_length + 0.1
        slope[k] += t.anchors[k].length * slope[t.anchors[k].place]


cdef inline void precondition_class(
    const BatchDual* t, const MachineClass* machine_class, const double* everywhere, double* slope
) noexcept nogil:
    cdef double[MAX_NODES] shared, waves, spare
    cdef int nodes = t.b.nodes, f, k
    cdef double unit = nodes / (t.b.mean_length * t.b.horizon), own
    cdef double* row
    memset(shared, 0, nodes * sizeof(double))
    for f in range(machine_class.families):
        for k in range(nodes):
            shared[k] += slope[f * nodes + k]
    memcpy(waves, shared, nodes * sizeof(double))
    blur(waves, nodes, 0.15 * nodes, spare)
    for k in range(nodes):
        shared[k] = everywhere[k] + (0.25 * shared[k] + 5 * waves[k]) / machine_class.copies
    for f in range(machine_class.families):
        row, own = slope + f * nodes, 0.1 / (t.load[machine_class.row + f] * machine_class.copies)
        memcpy(waves, row, nodes * sizeof(double))
        blur(waves, nodes, 0.025 * nodes, spare)
        for k in range(nodes):
            row[k] = unit * (shared[k] + own * (0.5 * row[k] + waves[k]))
        row[nodes - 1] = 0
