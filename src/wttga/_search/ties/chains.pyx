"""Each machine's jobs as a linked ring, with exchanges that never raise the cost.

A node is a job, or n + k for the head of machine k. Times are the caller's own, taken through the
steps of an evaluation. Far behind an exchange they may stay too late, as if the machine had paused,
until `refresh`.
"""


cdef inline void make_chains(Chains* c, const Jobs* jobs, Arena* arena) noexcept nogil:
    c.jobs, c.count = jobs, jobs.m
    c.nodes = <ChainNode*>take(arena, jobs.n + c.count, sizeof(ChainNode))


cdef inline double start_of(const Jobs* jobs, int machine) noexcept nogil:
    return jobs.machines[machine].given.start


cdef inline double setup_for(const Jobs* jobs, int machine, int before, int after) noexcept nogil:
    """Return the setup between two nodes."""
    if after >= jobs.n:
        return 0
    return setup_time(&jobs.machines[machine].given, before if before < jobs.n else -1, after)


cdef inline double end_of(
    const Jobs* jobs, int machine, job_t job, double free, double setup
) noexcept nogil:
    """The end is infinite where the job cannot run."""
    cdef const View* view = &jobs.machines[machine].given
    if not may_run(jobs, machine, job):
        return INFINITY
    return time_job(view, job, free, setup, duration(view, job)).end


cdef inline double late_cost(const Jobs* jobs, int machine, job_t job, double end) noexcept nogil:
    """Tie-breaking does not support a cost for setups."""
    return job_cost(&jobs.machines[machine].given, job, Times(0, end, end))


cdef inline void link(Chains* c, int before, int after) noexcept nogil:
    c.nodes[before].next, c.nodes[after].before = after, before


cdef inline void retime_chain(Chains* c, int node, int until) noexcept nogil:
    """Retime what follows a node, at least up to another, and then while anything changes."""
    cdef int machine = c.nodes[node].machine, job = c.nodes[node].next, beyond = 0
    cdef ChainNode* own
    cdef ChainNode old
    while job < c.jobs.n:
        own = &c.nodes[job]
        old, own.machine, own.rank = own[0], machine, c.nodes[node].rank + 1
        own.setup = setup_for(c.jobs, machine, node, job)
        own.end = end_of(c.jobs, machine, job, c.nodes[node].end, own.setup)
        own.cost = c.nodes[node].cost + late_cost(c.jobs, machine, job, own.end)
        c.setups += own.setup - old.setup
        c.work += 3
        if job == until:
            if own.cost == old.cost and own.rank == old.rank:
                if own.end == old.end or (own.end < old.end and beyond > CARRIED):
                    own.end = old.end
                    return
            until, beyond = own.next, beyond + 1
        node, job = job, own.next


cdef inline void add_up(Chains* c) noexcept nogil:
    cdef int head
    c.cost = 0
    for head in range(c.jobs.n, c.jobs.n + c.count):
        c.cost += c.nodes[c.nodes[head].before].cost
    c.work += c.count


cdef inline void refresh(Chains* c) noexcept nogil:
    """Retime all, and sum the setups anew, as that sum drifts and a huge setup spoils it."""
    cdef int node
    for node in range(c.jobs.n, c.jobs.n + c.count):
        retime_chain(c, node, node)
    add_up(c)
    c.setups = 0
    for node in range(c.jobs.n):
        c.setups += c.nodes[node].setup


cdef inline void load_chains(Chains* c, const job_t* solution) noexcept nogil:
    cdef int n = c.jobs.n, k, head
    for head in range(n, n + c.count):
        c.nodes[head] = ChainNode(head, head, head - n, 0, 0, 0, start_of(c.jobs, head - n), 0)
    for k in range(n):
        head = n + machine_in(c.jobs, solution, solution[k])
        link(c, c.nodes[head].before, solution[k])
        link(c, solution[k], head)
    refresh(c)


cdef inline void store_chains(Chains* c, job_t* solution) noexcept nogil:
    cdef int n = c.jobs.n, k = 0, head, job
    for head in range(n, n + c.count):
        job = c.nodes[head].next
        while job < n:
            set_machine(c.jobs, solution, job, head - n)
            solution[k], k, job = job, k + 1, c.nodes[job].next
    c.work += 2 * n


cdef inline Piece piece_of(const Chains* c, int first, int last) noexcept nogil:
    return Piece(c.nodes[first].before, first, last, c.nodes[last].next)


cdef inline Piece gap_after(const Chains* c, int node) noexcept nogil:
    return Piece(node, -1, node, c.nodes[node].next)


cdef inline bint are_apart(const Chains* c, Piece one, Piece other) noexcept nogil:
    """Pieces can be exchanged only if they are on two machines, or have a job between them."""
    cdef const ChainNode* nodes = c.nodes
    return (
        nodes[one.before].machine != nodes[other.before].machine
        or nodes[other.before].rank > nodes[one.last].rank
        or nodes[one.before].rank > nodes[other.last].rank
    )


cdef inline void fill(Chains* c, Piece place, Piece content) noexcept nogil:
    if content.first < 0:
        link(c, place.before, place.after)
    else:
        link(c, place.before, content.first)
        link(c, content.last, place.after)


cdef inline bint follows_its_predecessors(Chains* c, job_t job, int rank) noexcept nogil:
    """Test a job in a trial that began after this rank."""
    cdef Arcs arcs = c.jobs.predecessors
    cdef int arc
    c.nodes[job].seen = c.trials
    c.work += arcs.first[job + 1] - arcs.first[job]
    for arc in range(arcs.first[job], arcs.first[job + 1]):
        if c.nodes[arcs.job[arc]].rank > rank and c.nodes[arcs.job[arc]].seen != c.trials:
            return False
    return True


cdef inline bint walk(Chains* c, int node, int until, Trial* trial) noexcept nogil:
    """Time the new order between two nodes, and on while it is behind. False if it costs more."""
    cdef const Jobs* jobs = c.jobs
    cdef int machine = c.nodes[node].machine, rank = c.nodes[node].rank, job = c.nodes[node].next
    cdef double end = c.nodes[node].end, setup
    while job < jobs.n:
        setup = setup_for(jobs, machine, node, job)
        end = end_of(jobs, machine, job, end, setup)
        trial.setups += setup - c.nodes[job].setup
        c.work += 3
        if end == INFINITY:
            return False
        if job == until:
            if end <= c.nodes[job].end:
                return True
            trial.room += late_cost(jobs, machine, job, c.nodes[job].end)
            until = c.nodes[job].next
        elif has(jobs, PRECEDENCE) and not follows_its_predecessors(c, job, rank):
            return False
        trial.room -= late_cost(jobs, machine, job, end)
        if trial.room < 0:
            return False
        node, job = job, c.nodes[job].next
    return True


cdef inline double cost_between(const Chains* c, Piece one, Piece other) noexcept nogil:
    return c.nodes[other.last].cost - c.nodes[one.before].cost


cdef inline void settle_exchange(Chains* c, Piece one, Piece other) noexcept nogil:
    if c.nodes[one.before].machine == c.nodes[other.before].machine:
        retime_chain(c, one.before, other.after)
    else:
        retime_chain(c, one.before, one.after)
        retime_chain(c, other.before, other.after)
    add_up(c)


cdef inline bint exchange_pieces(
    Chains* c, Piece one, Piece other, double most_setups
) noexcept nogil:
    """Let two pieces change places, if that adds no cost, and no more than so much setup time."""
    cdef Trial trial = Trial(0, 0)
    cdef bint is_one_machine = c.nodes[one.before].machine == c.nodes[other.before].machine, fits
    cdef double cost = c.cost
    if is_one_machine and c.nodes[one.before].rank > c.nodes[other.before].rank:
        one, other = other, one
    if is_one_machine:
        trial.room = cost_between(c, one, other)
    else:
        trial.room = cost_between(c, one, one) + cost_between(c, other, other)
    c.trials += 1
    fill(c, one, other)
    fill(c, other, one)
    if is_one_machine:
        fits = walk(c, one.before, other.after, &trial)
    else:
        fits = walk(c, one.before, one.after, &trial) and walk(c, other.before, other.after, &trial)
    fits &= trial.setups <= most_setups
    if fits:
        settle_exchange(c, one, other)
        if c.cost <= cost:  # Otherwise rounding has misled the trial.
            return True
    fill(c, one, one)
    fill(c, other, other)
    if fits:
        settle_exchange(c, one, other)
    return False
