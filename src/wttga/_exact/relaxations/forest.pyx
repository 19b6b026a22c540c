"""Precedence as a spanning forest of the tightest pairs, timed by a tree DP in O(n · cells)."""


cdef inline bint grow_forest(Proof* proof, Forest* forest) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef int n = proof.n, position
    cdef double end = 0, wait = 0
    cdef job_t job
    forest.n, forest.horizon, forest.other_count = n, 0, 0
    forest.members = <Member*>take(&proof.arena, n, sizeof(Member))
    forest.leaves_first = <job_t*>take(&proof.arena, n, sizeof(job_t))
    forest.others = <Pair*>take(&proof.arena, 2 * n, sizeof(Pair))
    if proof.arena.failed:
        return False
    for position in range(n):
        job = proof.best[position]
        end = max(end + jobs.least_time[job], jobs.soonest_end[job])
        forest.members[job].known_end = end
        forest.horizon += jobs.least_time[job]
        wait = max(wait, jobs.soonest_end[job] - jobs.least_time[job])
    forest.horizon += wait
    return find_cell_windows(proof, forest) and choose_pairs(proof, forest)


cdef inline bint find_cell_windows(Proof* proof, Forest* forest) noexcept nogil:
    """A job ends after all that it waits for, and leaves room for all that wait for it."""
    cdef const Jobs* jobs = proof.jobs
    cdef const Arcs* arcs = &jobs.predecessors
    cdef Member* members = forest.members
    cdef int n = proof.n, words = (n + 63) // 64 if n <= MAX_CLOSED_JOBS else 0, k, arc, word
    cdef uint64_t* ancestors = <uint64_t*>take(&proof.arena, 2 * n * words, sizeof(uint64_t))
    cdef uint64_t bits
    cdef double chain, total
    cdef job_t job, other
    if ancestors == NULL:
        return False
    forest.remote, forest.words = ancestors + n * words, words
    for job in range(n):
        members[job].latest = forest.horizon
    for k in range(n):
        # In this order, its predecessors have come up already.
        job, chain, total = proof.best[k], 0, 0
        for arc in range(arcs.first[job], arcs.first[job + 1]):
            other = arcs.job[arc]
            chain = max(chain, members[other].earliest)
            for word in range(words):
                forest.remote[job * words + word] |= ancestors[other * words + word]
            if words:
                ancestors[job * words + other // 64] |= (<uint64_t>1) << (other % 64)
        for word in range(words):
            ancestors[job * words + word] |= forest.remote[job * words + word]
            bits = ancestors[job * words + word]
            while bits:
                other, bits = 64 * word + lowest_bit(bits), bits & (bits - 1)
                total += jobs.least_time[other]
                members[other].latest -= jobs.least_time[job]
        members[job].earliest = max(max(chain, total) + jobs.least_time[job], jobs.soonest_end[job])
    proof.work += <size_t>arcs.first[n] * (words + 2) + 32 * n * words
    return True


cdef inline job_t root_of(job_t* links, job_t job) noexcept nogil:
    while links[job] != job:
        links[job] = links[links[job]]
        job = links[job]
    return job


cdef inline bint choose_pairs(Proof* proof, Forest* forest) noexcept nogil:
    """Kruskal's method, by how far apart the known schedule has each pair."""
    cdef const Arcs* arcs = &proof.jobs.predecessors
    cdef int n = proof.n, count = 0, arc, k
    cdef int room = min(arcs.first[n], PAIRS_PER_JOB * n)
    cdef Keyed* keyed = <Keyed*>take(&proof.arena, 2 * room, sizeof(Keyed))
    cdef Pair* pairs = <Pair*>take(&proof.arena, room, sizeof(Pair))
    cdef job_t* links = <job_t*>take(&proof.arena, 3 * n, sizeof(job_t))
    cdef Pair pair
    cdef job_t job
    if proof.arena.failed:
        return False
    cdef job_t* degree = links + n
    cdef job_t* neighbours = links + 2 * n  # Each job's neighbours are joined by exclusive or.
    for job in range(n):
        links[job], k = job, count
        for arc in range(arcs.first[job], arcs.first[job + 1]):
            pair = Pair(arcs.job[arc], job)
            if not is_implied(forest, pair) and count - k < PAIRS_PER_JOB:
                keyed[count], pairs[count] = Keyed(slack_of(proof, forest, pair), count), pair
                count += 1
    sort_keyed(keyed, count)
    for k in range(count):
        pair = pairs[keyed[k].item]
        if root_of(links, pair.before) != root_of(links, pair.after):
            links[root_of(links, pair.before)] = root_of(links, pair.after)
            degree[pair.before] += 1
            degree[pair.after] += 1
            neighbours[pair.before] ^= pair.after
            neighbours[pair.after] ^= pair.before
        elif forest.other_count < 3 * n // 2:
            forest.others[forest.other_count] = pair
            forest.other_count += 1
    for k in range(n):
        links[proof.best[k]] = k
    peel_leaves(forest, degree, neighbours, links)
    proof.work += 60 * count + 2 * arcs.first[n]
    return True


cdef inline bint is_implied(const Forest* forest, Pair pair) noexcept nogil:
    if forest.words == 0:
        return False
    return forest.remote[pair.after * forest.words + pair.before // 64] >> (pair.before % 64) & 1


cdef inline double slack_of(const Proof* proof, const Forest* forest, Pair pair) noexcept nogil:
    cdef double start = forest.members[pair.after].known_end - proof.jobs.least_time[pair.after]
    return start - forest.members[pair.before].known_end


cdef inline void peel_leaves(
    Forest* forest, job_t* degree, job_t* neighbours, const job_t* position
) noexcept nogil:
    """A leaf's one neighbour is its parent."""
    cdef int done = 0, listed = 0
    cdef job_t job, parent
    for job in range(forest.n):
        if degree[job] <= 1:
            forest.leaves_first[listed] = job
            listed += 1
    while done < listed:
        job = forest.leaves_first[done]
        done += 1
        parent = forest.members[job].parent = neighbours[job] if degree[job] else -1
        forest.members[job].goes_first = parent < 0 or position[job] < position[parent]
        if parent >= 0:
            neighbours[parent] ^= job
            degree[parent] -= 1
            if degree[parent] == 1:
                forest.leaves_first[listed] = parent
                listed += 1


cdef inline int partner_cell(const Member* member, int parents) noexcept nogil:
    """Return the nearest cell to its parent's in which it may end, or else the nearest that it has.
    """
    parents += -member.lag if member.goes_first else member.lag
    return min(max(parents, member.first), member.last)


cdef inline void add_to_parent(
    const Member* member, const double* own, const Member* parent, double* charges
) noexcept nogil:
    """Pair the cells as `partner_cell` does, in three plain loops."""
    cdef int shift = -member.lag if member.goes_first else member.lag, stop = parent.last + 1, cell
    cdef int low = min(max(member.first - shift, parent.first), stop)
    cdef int high = min(max(member.last - shift, low), stop)
    cdef double first = own[member.first], last = own[member.last]
    for cell in range(parent.first, low):
        charges[cell] += first
    for cell in range(low, high):
        charges[cell] += own[cell + shift]
    for cell in range(high, stop):
        charges[cell] += last


cdef inline double time_forest(
    const Forest* forest, double* charges, double* shares, Corner corner
) noexcept nogil:
    """Return at most the least sum of charges that keeps the lags.

    `shares`, unless NULL, makes it soft. Each job's charges become the least of its subtree, up to
    each cell or from it on.
    """
    cdef const Member* member
    cdef const Member* parent
    cdef double* own
    cdef double total = 0, least
    cdef int k, cell, step, _
    for k in range(forest.n):
        member = &forest.members[forest.leaves_first[k]]
        own, least = charges + member.row, INFINITY
        cell, step = member.first if member.goes_first else member.last, 2 * member.goes_first - 1
        for _ in range(member.last - member.first + 1):
            if shares == NULL:
                least = min(least, own[cell])
            elif own[cell] > least + corner.width:  # Most cells are far from a tie.
                shares[member.row + cell] = 0
            elif own[cell] < least - corner.width:
                shares[member.row + cell], least = 1, own[cell]
            else:
                least = -soft_max(-least, -own[cell], corner, shares + member.row + cell)
            own[cell] = least
            cell += step
        if member.parent < 0:
            total += least
            continue
        parent = &forest.members[member.parent]
        add_to_parent(member, own, parent, charges + parent.row)
    return total


cdef inline void spread_ends(const Forest* forest, double* shares, double* spare) noexcept nogil:
    """Turn the shares into the derivative by each charge: how likely the job ends there."""
    cdef const Member* member
    cdef const Member* parent
    cdef double* own
    cdef double left
    cdef int k, cell, step, _
    for k in range(forest.n - 1, -1, -1):
        member = &forest.members[forest.leaves_first[k]]
        own, left = shares + member.row, member.parent < 0
        for cell in range(member.first, member.last + 1):
            spare[cell] = 0
        if member.parent >= 0:
            parent = &forest.members[member.parent]
            for cell in range(parent.first, parent.last + 1):
                if shares[parent.row + cell] > 0:
                    spare[partner_cell(member, cell)] += shares[parent.row + cell]
        cell, step = member.last if member.goes_first else member.first, 1 - 2 * member.goes_first
        for _ in range(member.last - member.first + 1):
            left += spare[cell]
            if own[cell] > 0:
                own[cell], left = left * own[cell], left * (1 - own[cell])
            cell += step
