"""A labelling algorithm: Held and Karp's (1962) DP over subsets, in O(n · 2^n · labels²).

It takes side constraints, and numbers of any sizes.

With setups and releases, what a set of jobs leaves to the others depends on its order, but only
through its end and its last family. A label is one such way to do a set first. It is dropped if
another with the same set and family is sure to do as well, or if it cannot beat the known schedule.
Neither rule assumes anything of the setups, such as a triangle inequality.

Labels take the caller's own numbers through the very steps of an evaluation, and each step is
monotone. So no sequence evaluates to less than the result, whatever is rounded on the way.

To break ties, a label also counts its setup time, and drops only those that have no less.
"""

cdef struct Outline:  # This is a job, as the bound sees it.
    double setup  # This is its least setup.
    double release
    double p
    double w      # This is 0 if it is never late.
    double due    # This is later by what rounding could gain it.

cdef struct Label:
    double end
    double cost
    double setups
    uint32_t parent  # This is the label of the set without `last`.
    job_t last

cdef struct Table:
    int machine
    const View* view
    bint is_partial  # Other machines may take the jobs that a subset leaves.
    const double* others  # It is NULL, or bounds by subset what those jobs cost there.
    uint32_t allowed      # Only subsets of these jobs get labels.
    Block labels
    Block firsts  # Each subset's labels begin here, and end where the next one's begin.
    Block rests   # This bounds the other jobs' cost, if the subset ends as soon as it could.
    uint32_t count
    uint64_t[MAX_SPARSE_JOBS] needs  # These come before each job, in some optimal sequence.
    uint64_t[MAX_SPARSE_JOBS] by_family  # These jobs leave the machine set up as each job does.
    Outline[MAX_SPARSE_JOBS] outlines
    double start
    double setups_to_beat
    bint counts_setups
    bint is_steady  # The problem has only STEADY_FEATURES.
    double to_beat  # A bound from here on rules a label out.
    double drift    # Rounding changes the time between two labels' later jobs by less than this.
    double blur     # Rounding changes those jobs' costs by less than this.

cdef struct Rest:  # These are the jobs that a subset leaves.
    uint64_t jobs
    double soonest      # No order of the subset ends before this.
    double bound        # They cost at least this much from then on.
    double late_weight  # This is the weight of those that are late even then.
    double weight


cdef inline bint is_lower(Score one, Score other) noexcept nogil:
    return one.cost <= other.cost and (one.cost < other.cost or one.setups < other.setups)


cdef inline bint beats_known(const Proof* proof, Score score) noexcept nogil:
    """In breaking ties, a rounding error in the cost is not worth a setup."""
    if not proof.breaks_ties:
        return score.cost < proof.cost
    if score.cost < proof.cost * (1 - 1e-12):
        return True
    return score.cost <= proof.cost and score.setups < proof.setups


cdef void label_one_machine(Proof* proof) noexcept nogil:
    cdef Table table
    cdef const Label* best
    table.others, table.allowed = NULL, (1U << proof.n) - 1
    if fill_table(proof, &table, 0, False):
        best = cheapest(&table, (1U << proof.n) - 1)
        if best != NULL and beats_known(proof, Score(best.cost, best.setups)):
            proof.cost = best.cost
            trace_labels(&table, best, proof.best + proof.n)
        proof.outcome, proof.bound = PROVED, proof.cost
    discard_table(proof, &table)


cdef void price_subsets(
    Proof* proof, int machine, const double* others, Score* least
) noexcept nogil:
    """Find the least cost of each subset on one of several machines, where it could beat the known
    solution.
    """
    cdef Table table
    cdef const Label* best
    cdef uint32_t subset
    if has(proof.jobs, EARLINESS):
        enumerate_orders(proof, machine, least, 0, NULL)
        return
    table.others, table.allowed = others, (1U << proof.n) - 1
    if fill_table(proof, &table, machine, True):
        for subset in range(1U << proof.n):
            best = cheapest(&table, subset)
            least[subset] = Score(INFINITY, 0) if best == NULL else Score(best.cost, best.setups)
    discard_table(proof, &table)


cdef void order_subset(
    Proof* proof, int machine, uint32_t wanted, Score* spare, job_t* order_end
) noexcept nogil:
    """Write the best order of a subset on one of several machines, up to `order_end`."""
    cdef Table table
    if has(proof.jobs, EARLINESS):
        enumerate_orders(proof, machine, spare, wanted, order_end)
        return
    table.others, table.allowed = NULL, wanted
    if fill_table(proof, &table, machine, True):
        trace_labels(&table, cheapest(&table, wanted), order_end)
    discard_table(proof, &table)


cdef bint fill_table(Proof* proof, Table* table, int machine, bint is_partial) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef uint32_t subset, everything = (1U << proof.n) - 1
    cdef uint32_t* firsts
    cdef bint is_fed
    table.labels = table.firsts = table.rests = Block(NULL, 0)
    table.is_partial = is_partial
    table.machine, table.view = machine, &jobs.machines[machine].given
    if (
        resize(proof, &table.firsts, everything + 2, sizeof(uint32_t))
        and resize(proof, &table.rests, 0 if is_partial else everything + 1, sizeof(double))
        and reserve(proof, &table.labels, 1, sizeof(Label))
    ):
        describe_jobs(jobs, table)
        allow_for_rounding(proof, table)
        if not is_partial:
            bound_rests(proof, table, everything)
        (<Label*>table.labels.data)[0] = Label(table.start, 0, 0, 0, -1)
        firsts = <uint32_t*>table.firsts.data
        memset(firsts, 0, (everything + 1) * sizeof(uint32_t))
        feed(firsts, 0, table.allowed)
        table.count = 1
        for subset in range(1, everything + 1):
            is_fed, firsts[subset] = firsts[subset], table.count
            if has_ended(proof, proof.n if is_fed else 1):
                break
            if is_fed:
                label_subset(proof, table, subset, everything)
                if table.count > firsts[subset]:
                    feed(firsts, subset, table.allowed)
        firsts[everything + 1] = table.count
    return not has_ended(proof, 0)


cdef inline void feed(uint32_t* firsts, uint32_t subset, uint32_t everything) noexcept nogil:
    """Mark the subsets of one more job, whose turn is yet to come. Most are never marked."""
    cdef uint32_t left = everything ^ subset
    while left:
        firsts[subset | 1U << lowest_bit(left)] = True
        left &= left - 1


cdef void discard_table(Proof* proof, Table* table) noexcept nogil:
    discard(proof, &table.labels)
    discard(proof, &table.firsts)
    discard(proof, &table.rests)


cdef void describe_jobs(const Jobs* jobs, Table* table) noexcept nogil:
    cdef const View* view = table.view
    cdef int job, other, arc
    cdef double least
    table.start, table.is_steady = view.start, has_only(jobs, STEADY_FEATURES)
    for job in range(jobs.n):
        table.needs[job] = table.by_family[job] = 0
        if has(jobs, PRECEDENCE):
            for arc in range(jobs.predecessors.first[job], jobs.predecessors.first[job + 1]):
                table.needs[job] |= 1ULL << jobs.predecessors.job[arc]
        least = setup_time(view, -1, job)
        for other in range(jobs.n):
            if other != job:
                least = min(least, setup_time(view, other, job))
            if not has(jobs, SETUPS) or jobs.family[other] == jobs.family[job]:
                table.by_family[job] |= 1ULL << other
        table.outlines[job] = Outline(
            least if least < INFINITY else 0,
            view.release[job] if view.release != NULL else -INFINITY,
            duration(view, job) if may_run(jobs, table.machine, job) else INFINITY,
            jobs.real.w[job] * (jobs.real.d[job] - view.start <= 2 * jobs.reach),
            jobs.real.d[job],
        )
    if jobs.exact and has(jobs, SETUPS) and has_only(jobs, SWAP_FEATURES):
        for job in range(jobs.n):
            for other in range(jobs.n):
                table.needs[job] |= <uint64_t>leads_in_family(jobs, other, job) << other


cdef inline bint leads_in_family(const Jobs* jobs, job_t i, job_t j) noexcept nogil:
    """Return whether Emmons' (1969) rule puts i first, of two jobs whose swap changes no setup.

    All such pairs follow one total order, so swaps that never cost bring any sequence in line.
    """
    cdef const View* view = &jobs.machines[0].given
    cdef double p_i = duration(view, i), p_j = duration(view, j)
    cdef const double* w = jobs.real.w
    cdef const double* d = jobs.real.d
    if jobs.family[i] != jobs.family[j] or view.first[i] != view.first[j]:
        return False
    if view.table == NULL and view.change[i] != view.change[j]:
        return False
    if p_i == p_j and w[i] == w[j]:
        return d[i] < d[j] or (d[i] == d[j] and i < j)
    return p_i <= p_j and w[i] >= w[j] and d[i] <= max(d[j], view.start + p_j)


cdef void allow_for_rounding(const Proof* proof, Table* table) noexcept nogil:
    """The margins go by the times and costs of schedules that could beat the known one."""
    cdef double latest = 0, precision = 8 * (proof.n + 2) * DBL_EPSILON
    cdef Outline* job
    cdef int k
    for k in range(proof.n):
        job = &table.outlines[k]
        if job.w > 0:
            latest = max(latest, fabs(job.due) + proof.cost / job.w)
    latest = fabs(table.start) + min(latest, proof.jobs.reach)
    if proof.jobs.is_whole and proof.cost < EXACT_LIMIT and latest < EXACT_LIMIT:
        precision = 0
    for k in range(proof.n):
        job = &table.outlines[k]
        job.due += precision * (fabs(job.due) + fabs(table.start))
    table.drift, table.blur = precision * latest, precision * proof.cost
    table.to_beat = proof.cost + 4 * table.blur
    table.counts_setups, table.setups_to_beat = proof.breaks_ties, INFINITY
    if proof.breaks_ties:  # A label may then also match the known cost.
        table.to_beat, table.setups_to_beat = table.to_beat * (1 + 1e-12) + 1e-300, proof.setups


cdef inline double soonest_end(const Table* table, uint32_t subset) noexcept nogil:
    cdef double end = table.start
    while subset:
        end += table.outlines[lowest_bit(subset)].p + table.outlines[lowest_bit(subset)].setup
        subset &= subset - 1
    return end


cdef inline double soonest_cost(const Outline* job, double now) noexcept nogil:
    return job.w * positive_part(max(now + job.setup, job.release) + job.p - job.due)


cdef void bound_rests(Proof* proof, Table* table, uint32_t everything) noexcept nogil:
    """Solve the problem in which every setup is least, and a wait delays no other job."""
    cdef double* least = <double*>table.rests.data
    cdef uint32_t subset = everything, rest, followers = 0
    cdef double now, cost
    cdef job_t job
    least[everything] = 0
    for job in range(proof.n):
        followers |= <uint32_t>(table.needs[job] != 0) << job
    while subset > 0 and not has_ended(proof, 2):
        subset -= 1
        if not has_predecessors(table, subset & followers, subset):
            continue
        rest, now = everything ^ subset, soonest_end(table, subset)
        least[subset], proof.work = INFINITY, proof.work + 2 * proof.n - 2
        while rest:
            job = lowest_bit(rest)
            rest &= rest - 1
            if not table.needs[job] & ~subset:
                cost = soonest_cost(&table.outlines[job], now) + least[subset | 1U << job]
                least[subset] = min(least[subset], cost)


cdef inline bint has_predecessors(const Table* table, uint32_t jobs, uint32_t done) noexcept nogil:
    while jobs and not table.needs[lowest_bit(jobs)] & ~done:
        jobs &= jobs - 1
    return jobs == 0


cdef Rest describe_rest(const Table* table, uint32_t subset, uint32_t everything) noexcept nogil:
    cdef uint32_t left = everything ^ subset
    cdef const double* bounds = table.others if table.is_partial else <double*>table.rests.data
    cdef double bound = 0 if bounds == NULL else bounds[subset]
    cdef Rest rest = Rest(left, soonest_end(table, subset), bound, 0, 0)
    cdef const Outline* job
    cdef double begin
    while left:
        job = &table.outlines[lowest_bit(left)]
        left &= left - 1
        begin = rest.soonest + job.setup
        rest.weight += job.w
        if begin >= job.release and begin + job.p >= job.due:
            rest.late_weight += job.w
    return rest


cdef inline bint may_win(const Table* table, const Rest* rest, Label label) noexcept nogil:
    cdef double room = table.to_beat - label.cost
    cdef uint64_t left = rest.jobs
    cdef const Outline* outline
    cdef Times times
    cdef job_t job
    if table.is_partial:
        return room > rest.bound
    if rest.bound + rest.late_weight * positive_part(label.end - rest.soonest) >= room:
        return False
    while left:
        job, left = lowest_bit(left), left & (left - 1)
        outline = &table.outlines[job]
        if table.is_steady:
            room -= soonest_cost(outline, label.end)
        else:
            times = time_job(table.view, job, label.end, outline.setup, outline.p)
            room -= job_cost(table.view, job, times)
    return room > 0


cdef inline bint is_as_good(
    const Table* table, Label one, Label other, const Rest* rest
) noexcept nogil:
    """A later end can be made up for only where its cost to the jobs that are left is bounded."""
    if not table.is_steady and one.end > other.end:
        return False
    cdef double most_lost = rest.weight * (one.end - other.end + table.drift) + table.blur
    cdef double most_cost = one.cost + (most_lost if one.end > other.end else 0)
    return most_cost <= other.cost and one.setups <= other.setups


cdef inline Label extended(const Table* table, Label label, job_t job) noexcept nogil:
    cdef double setup = setup_time(table.view, label.last, job)
    if setup + table.outlines[job].p == INFINITY:
        return Label(INFINITY, 0, 0, 0, job)
    cdef Times times = time_job(table.view, job, label.end, setup, table.outlines[job].p)
    cdef double setups = label.setups + setup if table.counts_setups else 0
    return Label(times.end, label.cost + job_cost(table.view, job, times), setups, 0, job)


cdef void label_subset(
    Proof* proof, Table* table, uint32_t subset, uint32_t everything
) noexcept nogil:
    cdef const uint32_t* firsts = <uint32_t*>table.firsts.data
    cdef uint32_t untried = subset, group, before, parent, rivals
    cdef Rest rest = Rest(0, 0, -1, 0, 0)
    cdef Label label
    cdef job_t job
    while untried:
        group, rivals = <uint32_t>(untried & table.by_family[lowest_bit(untried)]), table.count
        untried ^= group
        while group:
            job = lowest_bit(group)
            group &= group - 1
            before = subset ^ 1U << job
            if table.needs[job] & ~before:
                continue
            for parent in range(firsts[before], firsts[before + 1]):
                if rest.bound < 0:
                    rest = describe_rest(table, subset, everything)
                label = extended(table, (<Label*>table.labels.data)[parent], job)
                label.parent = parent
                if label.end == INFINITY or label.setups >= table.setups_to_beat:
                    continue
                if not keep(proof, table, rivals, label, &rest):
                    return


cdef inline bint keep(
    Proof* proof, Table* table, uint32_t rivals, Label label, const Rest* rest
) noexcept nogil:
    """Add a label if it is of use, and drop those from `rivals` on that it beats.

    False if there is no room.
    """
    cdef Label* labels = <Label*>table.labels.data
    cdef uint32_t index, kept = rivals
    proof.work += 10 + table.count - rivals
    for index in range(rivals, table.count):
        if is_as_good(table, labels[index], label, rest):
            return True
    if not may_win(table, rest, label):
        return True
    for index in range(rivals, table.count):
        labels[kept] = labels[index]
        kept += not is_as_good(table, label, labels[index], rest)
    if kept == UINT32_MAX - 1:
        proof.outcome = OUT_OF_MEMORY
        return False
    if not reserve(proof, &table.labels, kept + 1, sizeof(Label)):
        return False
    (<Label*>table.labels.data)[kept] = label
    table.count = kept + 1
    return True


cdef const Label* cheapest(const Table* table, uint32_t subset) noexcept nogil:
    """Return NULL if the subset has no label."""
    cdef const Label* labels = <Label*>table.labels.data
    cdef const uint32_t* firsts = <uint32_t*>table.firsts.data
    cdef const Label* best = NULL
    cdef Score score
    cdef uint32_t index
    for index in range(firsts[subset], firsts[subset + 1]):
        score = Score(labels[index].cost, labels[index].setups)
        if best == NULL or is_lower(score, Score(best.cost, best.setups)):
            best = labels + index
    return best


cdef void trace_labels(const Table* table, const Label* label, job_t* order_end) noexcept nogil:
    while label != NULL and label.last >= 0:
        order_end -= 1
        order_end[0] = label.last
        label = <Label*>table.labels.data + label.parent
