"""Stage 1 of the sublimation DP: any path in which no job follows itself, in O(nT) a pass.

Waiting has no nodes here: each time takes over the paths of the time before it.
"""


cdef void build_timeline(Proof* proof, Timeline* timeline) noexcept nogil:
    cdef size_t count = 0, times = proof.horizon + 2
    cdef job_t job
    cdef int time, open_count = 0, k
    cdef double change = -1  # No window opens or closes before this.
    for job in range(proof.n):
        count += <size_t>max((proof.latest_end[job] - proof.earliest_end[job]) / proof.tick + 1, 0)
    if not (
        resize(proof, &timeline.blocks[0], times, sizeof(size_t))
        and resize(proof, &timeline.blocks[1], count, sizeof(uint16_t))
        and resize(proof, &timeline.blocks[2], times, sizeof(PathLabel))
        and resize(proof, &timeline.blocks[3], times, sizeof(PathLabel))
    ):
        return
    timeline.first = <size_t*>timeline.blocks[0].data
    timeline.jobs = <uint16_t*>timeline.blocks[1].data
    timeline.before = <PathLabel*>timeline.blocks[2].data
    timeline.after = <PathLabel*>timeline.blocks[3].data
    count = 0
    for time in range(proof.horizon + 1):
        timeline.first[time] = count
        if time * proof.tick >= change:
            open_count = list_open_windows(proof, time * proof.tick, &change)
        for k in range(open_count):
            job = proof.sequence[k]
            if node_cost(proof, job, time) < proof.cost:
                timeline.jobs[count] = job
                count += 1
        if has_ended(proof, proof.n):
            return
    timeline.first[proof.horizon + 1] = count


cdef int list_open_windows(Proof* proof, double time, double* change) noexcept nogil:
    """Put the jobs that may end then in `sequence`, count them, and say when that may change."""
    cdef int count = 0
    cdef job_t job
    change[0] = INFINITY
    for job in range(proof.n):
        if time < proof.earliest_end[job]:
            change[0] = min(change[0], proof.earliest_end[job])
        elif time <= proof.latest_end[job]:
            change[0] = min(change[0], proof.latest_end[job])
            proof.sequence[count], count = job, count + 1
    return count


cdef void discard_timeline(Proof* proof, Timeline* timeline) noexcept nogil:
    cdef int k
    for k in range(4):
        discard(proof, &timeline.blocks[k])


cdef double shortest_in_timeline(Proof* proof, void* paths) noexcept nogil:
    cdef Timeline* timeline = <Timeline*>paths
    cdef PathLabel* before = timeline.before
    cdef const uint16_t* jobs = timeline.jobs
    cdef const int* length = proof.length
    cdef const double* multiplier = proof.multiplier
    cdef const JobCosts* costs = proof.costs
    cdef bint is_tardiness = not has(proof.jobs, EARLINESS | LATE_PENALTIES)
    cdef double best, second, total, now
    cdef job_t job, best_job
    cdef size_t node
    cdef int time
    before[0] = PathLabel(0, INFINITY, -1, -1)
    for time in range(1, proof.horizon + 1):
        best = second = INFINITY
        best_job = -1
        now = time * proof.tick if proof.clock == NULL else proof.clock[time]
        for node in range(timeline.first[time], timeline.first[time + 1]):
            job = jobs[node]
            if is_tardiness:
                total = costs[job].w * (max(now, costs[job].due) - costs[job].due)
            else:
                total = own_cost_at(costs + job, now)
            total = total - multiplier[job] + avoiding(&before[time - length[job]], job)
            best_job = job if total < best else best_job
            second = min(second, max(best, total))
            best = min(best, total)
        before[time] = PathLabel(best, second, best_job, -1)
        if proof.may_wait:
            join(before + time, before + time - 1)
        if has_ended(proof, 4 + timeline.first[time + 1] - timeline.first[time]):
            return INFINITY
    if before[proof.horizon].best < INFINITY:
        trace_timeline(proof, timeline)
    return before[proof.horizon].best


cdef void trace_timeline(Proof* proof, const Timeline* timeline) noexcept nogil:
    cdef int time = proof.horizon
    cdef job_t job, chosen = -1, later_job
    cdef double total, least
    cdef size_t node
    memset(proof.visits, 0, proof.n * sizeof(int))
    while time > 0:
        later_job, least = chosen, INFINITY
        for node in range(timeline.first[time], timeline.first[time + 1]):
            job = timeline.jobs[node]
            total = node_cost(proof, job, time) - proof.multiplier[job]
            total += avoiding(&timeline.before[time - proof.length[job]], job)
            if total < least and job != later_job:
                chosen, least = job, total
        if proof.may_wait and avoiding(&timeline.before[time - 1], later_job) <= least:
            chosen, time = later_job, time - 1
            continue
        proof.visits[chosen] += 1
        proof.last_seen[chosen] = time
        time -= proof.length[chosen]


cdef void prune_timeline(Proof* proof, void* paths) noexcept nogil:
    """Go backwards, filling `after` and keeping the nodes on some short enough path."""
    cdef Timeline* timeline = <Timeline*>paths
    cdef PathLabel* after = timeline.after
    cdef double limit = path_limit(proof), rest
    cdef size_t node, stop = timeline.first[proof.horizon + 1], kept = stop, first
    cdef int time, start
    cdef job_t job
    for time in range(proof.horizon):
        after[time] = PathLabel(INFINITY, INFINITY, -1, -1)
    after[proof.horizon] = PathLabel(0, INFINITY, -1, -1)
    for time in range(proof.horizon, -1, -1):
        first = timeline.first[time]
        if proof.may_wait and time < proof.horizon:
            join(after + time, after + time + 1)
        for node in range(stop - first):
            job = timeline.jobs[stop - 1 - node]
            start = time - proof.length[job]
            rest = node_cost(proof, job, time) - proof.multiplier[job] + avoiding(&after[time], job)
            if avoiding(&timeline.before[start], job) + rest <= limit:
                relax(&after[start], rest, job)
                kept -= 1
                timeline.jobs[kept] = job  # The survivors gather at the back.
        timeline.first[time] = kept
        if has_ended(proof, 4 + 2 * (stop - first)):
            return
        stop = first
