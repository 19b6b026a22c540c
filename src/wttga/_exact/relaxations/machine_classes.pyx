"""A problem as the batch bound sees it: nodes in time, and classes of identical machines."""


cdef inline double length_on(const Jobs* jobs, int number, job_t job) noexcept nogil:
    """The length is infinite where the job may not run."""
    return duration(&jobs.machines[number].grid, job) if may_run(jobs, number, job) else INFINITY


cdef inline bint read_known_solution(Batches* b) noexcept nogil:
    cdef Proof* proof = b.proof
    cdef const Jobs* jobs = proof.jobs
    cdef int n = proof.n, number, k
    cdef job_t* solution = <job_t*>take(&proof.arena, jobs.genes, sizeof(job_t))
    cdef Clock* clocks = <Clock*>take(&proof.arena, jobs.m, sizeof(Clock))
    cdef Times times
    cdef double end
    cdef job_t job
    b.deadlines = <Deadline*>take(&proof.arena, n, sizeof(Deadline))
    if proof.arena.failed:
        return False
    copy_solution(jobs, solution, proof.best)
    assign_machines(jobs, solution)
    for k in range(jobs.m):
        clocks[k] = start_clock(&jobs.machines[k].grid)
    for k in range(n):
        job = solution[k]
        number = machine_in(jobs, solution, job)
        times = append_job(&jobs.machines[number].grid, &clocks[number], job)
        b.known_setups += min(times.setup, jobs.horizon)
        b.known_batches += times.setup > 0
        b.mean_length += length_on(jobs, number, job) / n
        end = min(jobs.soonest_end[job], jobs.horizon)
        b.deadlines[job] = Deadline(max(jobs.d[job], end), 0, times.end, number)
        b.sure_cost += jobs.w[job] * (b.deadlines[job].due - jobs.d[job])
        b.horizon = max(b.horizon, times.end)
    b.horizon = min(1.03 * b.horizon, jobs.horizon)
    proof.work += n * (30 + 2 * jobs.m * (jobs.m > 1))
    return True


cdef inline int node_before(const Batches* b, double time) noexcept nogil:
    """Return the last node that is not after the time, or else the first."""
    cdef int low = 0, high = b.nodes, middle
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if b.node[middle] <= time else (low, middle)
    return low


cdef inline int node_after(const Batches* b, double time) noexcept nogil:
    """Return the first node that is not before the time, or else the last."""
    cdef int k = node_before(b, time)
    return k if b.node[k] >= time else min(k + 1, b.nodes - 1)


cdef inline NodeRange first_setup_nodes(
    const Batches* b, const MachineClass* machine_class, int family
) noexcept nogil:
    """Return the nodes around the time that a first setup takes."""
    cdef double end = (machine_class.ready + machine_class.first[family]) * (1 + 1e-9)
    return NodeRange(machine_class.first_node, node_after(b, end) + 1)


cdef inline NodeRange setup_nodes(
    const Batches* b, const MachineClass* machine_class, int family, int node
) noexcept nogil:
    """Up to a node, those around any setup from a family that ends in the cell on either side."""
    cdef int first = max(node - 1, machine_class.first_node)
    cdef double since = b.node[first] * (1 - 1e-9) - machine_class.reach[family]
    while (
        first > machine_class.first_node and b.node[first] > since
        and machine_class.reach[family] > 0
    ):
        first -= 1
    return NodeRange(first, node + 1)


cdef inline void place_nodes(Batches* b, int bins) noexcept nogil:
    """Put a node in each bin: if it can be, on a machine's start, a due date or a release.

    Times that lie between nodes are rounded in the jobs' favour.
    """
    cdef const Jobs* jobs = b.proof.jobs
    cdef double[MAX_NODES] due, release
    cdef double width = b.horizon / bins, time
    cdef int k, job
    for k in range(bins):
        due[k], release[k] = 0, INFINITY
    for job in range(jobs.n):
        time = b.deadlines[job].due
        if time < b.horizon:
            k = min(<int>(time / width), bins - 1)
            due[k] = max(due[k], time)
        time = jobs.release[job]
        if 0 < time < b.horizon:
            k = min(<int>(time / width), bins - 1)
            release[k] = min(release[k], time)
    for k in range(jobs.m):
        time = jobs.machines[k].grid.start
        if 0 < time < b.horizon:
            due[min(<int>(time / width), bins - 1)] = time
    b.node[0], b.nodes = 0, 1
    for k in range(bins):
        time = due[k] if due[k] > 0 else release[k] if release[k] < INFINITY else (k + 0.5) * width
        if b.node[b.nodes - 1] < time < b.horizon:
            b.node[b.nodes] = time
            b.nodes += 1
    b.node[b.nodes] = b.horizon
    b.nodes += 1
    for job in range(jobs.n):
        b.deadlines[job].last_free = node_after(b, b.deadlines[job].due)


cdef inline bint make_machine_classes(Batches* b) noexcept nogil:
    """Return False if there is no room, or a machine class has too many families."""
    cdef const Jobs* jobs = b.proof.jobs
    cdef int count = jobs.m, number
    cdef double speed = 0
    cdef Machine machine
    cdef bint is_new
    b.classes = <MachineClass*>take(&b.proof.arena, count, sizeof(MachineClass))
    b.class_of = <int*>take(&b.proof.arena, count, sizeof(int))
    if b.proof.arena.failed:
        return False
    for number in range(count):
        speed += jobs.machines[number].given.speed / count
    for number in range(count):
        machine = jobs.machines[number]
        is_new = machine.full_class == number
        b.class_of[number] = (
            b.class_count if is_new else b.class_of[machine.full_class]
        )
        b.classes[b.class_of[number]].copies += 1
        if is_new:
            b.classes[b.class_count].machine = number
            b.classes[b.class_count].row = b.rows
            b.classes[b.class_count].speed = machine.given.speed / speed
            b.classes[b.class_count].ready = machine.grid.start
            b.classes[b.class_count].first_node = node_before(b, machine.grid.start)
            if not fill_machine_class(b, &b.classes[b.class_count], &jobs.machines[number]):
                return False
            b.rows += b.classes[b.class_count].families
            b.class_count += 1
    return True


cdef inline double sure_setup(
    const Batches* b, const Machine* machine, job_t before, job_t job
) noexcept nogil:
    """The search's time for a forbidden arc may be more than the true one."""
    cdef double searched = setup_time(&machine.grid, before, job)
    cdef double given = setup_time(&machine.given, before, job)
    return min(searched if searched <= given else given / 2, b.horizon / 4)


cdef inline bint fill_machine_class(
    Batches* b, MachineClass* machine_class, const Machine* machine
) noexcept nogil:
    cdef const Jobs* jobs = b.proof.jobs
    cdef Arena* arena = &b.proof.arena
    cdef job_t[MAX_CLASS_FAMILIES] example  # This has a job of each family.
    cdef int k, a
    cdef double length, start
    cdef double* setup
    cdef Visit visit
    cdef job_t job
    machine_class.visits = <Visit*>take(arena, jobs.n, sizeof(Visit))
    # The families are numbered from 1 here.
    cdef int* numbers = <int*>take(arena, max(jobs.families, 1), sizeof(int))
    if arena.failed:
        return False
    for job in range(jobs.n):
        length = length_on(jobs, machine_class.machine, job)
        a = jobs.family[job] if has(jobs, SETUPS) else 0
        if length == INFINITY:
            continue
        if numbers[a] == 0:
            if machine_class.families == MAX_CLASS_FAMILIES:
                return False
            example[machine_class.families] = job
            numbers[a] = machine_class.families = machine_class.families + 1
        start = max(machine_class.ready, jobs.release[job])
        machine_class.visits[machine_class.visit_count] = Visit(
            job, numbers[a] - 1, node_before(b, start), length
        )
        machine_class.visit_count += 1
    machine_class.setup = (
        <double*>take(arena, (machine_class.families + 2) * machine_class.families, sizeof(double))
    )
    if arena.failed:
        return False
    machine_class.first = machine_class.setup + machine_class.families * machine_class.families
    machine_class.reach = machine_class.first + machine_class.families
    for k in range(
        (machine_class.families + 1) * machine_class.families if has(jobs, SETUPS) else 0
    ):
        machine_class.setup[k] = INFINITY
    for k in range(machine_class.visit_count if has(jobs, SETUPS) else 0):
        visit = machine_class.visits[k]
        machine_class.first[visit.family] = min(
            machine_class.first[visit.family], sure_setup(b, machine, -1, visit.job)
        )
        for a in range(machine_class.families):
            setup = &machine_class.setup[a * machine_class.families + visit.family]
            length = sure_setup(b, machine, example[a], visit.job) if a != visit.family else 0
            setup[0] = min(setup[0], length)
    for k in range(machine_class.families * machine_class.families):
        a = k // machine_class.families
        machine_class.reach[a] = max(machine_class.reach[a], machine_class.setup[k] * (1 + 1e-9))
    b.proof.work += <int64_t>jobs.n * (20 + 3 * machine_class.families)
    return True


cdef inline void write_profits(
    const Batches* b, const Visit* visit, double job_multiplier, const double* multiplier,
    double* profit,
) noexcept nogil:
    """Write a visit's profit at each node: its multiplier, less its lateness and its time there."""
    cdef const Deadline* deadline = &b.deadlines[visit.job]
    cdef double weight = b.proof.jobs.w[visit.job], length = visit.length, due = deadline.due
    cdef const double* node = &b.node[0]
    cdef int late = max(deadline.last_free + 1, visit.first), k
    for k in range(visit.first, late):
        profit[k] = job_multiplier - length * multiplier[k]
    for k in range(late, b.nodes):
        profit[k] = (
            job_multiplier - length * multiplier[k] - weight * ((node[k] - due) + length / 2)
        )


cdef inline double half_rise(
    const Batches* b, const MachineClass* machine_class, const double* multiplier
) noexcept nogil:
    """Return half the rise of a class's mean multiplier, from the node at `multiplier` to the next.
    """
    cdef double total = 0
    cdef int family
    for family in range(machine_class.families):
        total += multiplier[family * b.nodes + 1] - multiplier[family * b.nodes]
    return total / (2 * machine_class.families)
