"""A family-interleaving DP, after Monma and Potts (1989), in O(f² · n^f) for f families at worst.

It seeks a sequence of one machine that ends sooner, with no job later than it may be.

A job's deadline is its due date, or its end if it is late. Solutions grow from the back, with each
family in order of deadlines, so a state is only a count for each family and the front job. A batch
takes every job that would be in time there. Neither rule loses anything where no detour through a
third family is quicker than a change.
"""


cdef inline bint can_interleave(const Jobs* jobs) noexcept nogil:
    """It must not matter which job of a family begins a batch."""
    cdef const View* view = &jobs.machines[0].given
    cdef job_t[INTERLEAVED_FAMILIES] example
    cdef int job, other
    if not has_only(jobs, SETUPS | FORBIDDEN_ARCS):
        return False
    if jobs.families > INTERLEAVED_FAMILIES or jobs.n > INTERLEAVED_JOBS:
        return False
    for job in range(jobs.n):
        example[jobs.family[job]] = job
    for job in range(jobs.n):
        other = example[jobs.family[job]]
        if view.first[job] != view.first[other]:
            return False
        if view.table == NULL and view.change[job] != view.change[other]:
            return False
    return True


cdef inline void make_interleaving(Interleaving* v, const Jobs* jobs, Arena* arena) noexcept nogil:
    v.jobs = jobs
    v.order = <job_t*>take(arena, jobs.n, sizeof(job_t))
    v.deadline = <double*>take(arena, jobs.n, sizeof(double))
    v.slots = <int*>take(arena, 1 << SLOT_BITS, sizeof(int))
    make_by_family(&v.by_family, jobs, arena)


cdef inline void free_interleaving(Interleaving* v) noexcept nogil:
    free(v.strands)
    v.strands, v.capacity = NULL, 0


cdef inline void begin_interleaving(Interleaving* v, const Chains* c) noexcept nogil:
    """Begin from the solution to beat."""
    cdef const Jobs* jobs = v.jobs
    cdef double end = c.nodes[c.nodes[jobs.n].before].end, size = fabs(end) + fabs(jobs.start)
    cdef InterleavingState empty = InterleavingState(0, end - 1e-11 * size, 0, -1, -1)
    cdef int job, family
    sort_by_deadline(v, c)
    for job in range(jobs.n):
        family = jobs.family[job]
        if count_left(&empty, family) == 0:
            v.entry[family] = least_entry(v, job)
            empty.need += v.entry[family]
        empty.left += 1ULL << 8 * family
        empty.need += jobs.real.p[job]
    memset(v.slots, 0, sizeof(int) << SLOT_BITS)
    v.earliest = jobs.start - 1e-13 * size
    v.count = v.next = v.longest = 0
    add_state(v, empty)


cdef inline void sort_by_deadline(Interleaving* v, const Chains* c) noexcept nogil:
    cdef const Jobs* jobs = v.jobs
    cdef Keyed[2 * INTERLEAVED_JOBS] keyed
    cdef int job
    for job in range(jobs.n):
        v.deadline[job] = max(jobs.real.d[job], c.nodes[job].end) if jobs.real.w[job] else INFINITY
        keyed[job] = Keyed(v.deadline[job], job)
    sort_keyed(keyed, jobs.n)
    for job in range(jobs.n):
        v.order[job] = keyed[job].item
    memset(v.by_family.first, 0, (jobs.families + 2) * sizeof(int))
    sort_by_family(&v.by_family, jobs, v.order)


cdef inline double least_entry(const Interleaving* v, job_t job) noexcept nogil:
    cdef double least = setup_of(v, -1, job)
    cdef int other
    for other in range(v.jobs.n):
        if v.jobs.family[other] != v.jobs.family[job]:
            least = min(least, setup_of(v, other, job))
    return least


cdef inline double setup_of(const Interleaving* v, job_t before, job_t job) noexcept nogil:
    return setup_time(&v.jobs.machines[0].given, before, job) if job >= 0 else 0


cdef inline int count_left(const InterleavingState* state, int family) noexcept nogil:
    return state.left >> 8 * family & 255


cdef inline job_t last_left(
    const Interleaving* v, const InterleavingState* state, int family
) noexcept nogil:
    return v.by_family.jobs[v.by_family.first[family] + count_left(state, family) - 1]


cdef inline void add_state(Interleaving* v, InterleavingState state) noexcept nogil:
    cdef void* grown
    if v.count == v.capacity:
        grown = realloc(v.strands, (2 * v.count + 1024) * sizeof(InterleavingState))
        if grown == NULL:
            v.has_failed = True
            return
        v.strands, v.capacity = <InterleavingState*>grown, 2 * v.count + 1024
    v.strands[v.count] = state
    v.count += 1
    v.has_failed |= v.count - v.longest > WIDEST


cdef inline void keep_state(Interleaving* v, InterleavingState state) noexcept nogil:
    cdef uint64_t key = state.left * 257 + state.front
    cdef int slot = key * 0x9E3779B97F4A7C15ULL >> 64 - SLOT_BITS
    cdef InterleavingState* rival
    while v.longest <= v.slots[slot] < v.count:
        rival = &v.strands[v.slots[slot]]
        if rival.left == state.left and rival.front == state.front:
            if state.begin > rival.begin:
                rival[0] = state
            return
        slot = (slot + 1) % (1 << SLOT_BITS)
    v.slots[slot] = v.count
    add_state(v, state)


cdef inline void put_in_front(Interleaving* v, int parent, int family) noexcept nogil:
    cdef InterleavingState state = v.strands[parent]
    cdef job_t job = last_left(v, &state, family)
    cdef double length = v.jobs.real.p[job], need
    state.begin = min(state.begin - setup_of(v, job, state.front), v.deadline[job]) - length
    state.left -= 1ULL << 8 * family
    state.front, state.parent = job, parent
    state.need -= length
    need = state.need if state.left else setup_of(v, -1, job)
    if count_left(&state, family) == 0:
        state.need -= v.entry[family]
    if state.begin - need >= v.earliest:
        keep_state(v, state)


cdef inline bint must_go_on(const Interleaving* v, const InterleavingState* state) noexcept nogil:
    """Return whether a batch must go on. A family's first job may stay apart, as a way round."""
    cdef int family = v.jobs.family[state.front]
    if count_left(state, family) <= 1:
        return False
    return v.deadline[last_left(v, state, family)] >= state.begin


cdef inline bint extend_next(Interleaving* v, int64_t* work) noexcept nogil:
    """Return False when all is done, or too much is left."""
    cdef int parent = v.next, family
    if v.has_failed or parent == v.count:
        return False
    if parent == v.longest:
        v.longest = v.count
    v.next += 1
    cdef InterleavingState old = v.strands[parent]
    if old.front >= 0 and must_go_on(v, &old):
        put_in_front(v, parent, v.jobs.family[old.front])
        work[0] += 10
        return True
    for family in range(v.jobs.families):
        if count_left(&old, family):
            put_in_front(v, parent, family)
            work[0] += 6
    return True


cdef inline const job_t* interleaved_solution(Interleaving* v) noexcept nogil:
    """Return the sequence after a pass that has not failed, or NULL if none beats the known one."""
    cdef double latest = -INFINITY, start
    cdef int best = -1, k
    for k in range(max(v.count - INTERLEAVED_FAMILIES, 0), v.count):
        start = v.strands[k].begin - setup_of(v, -1, v.strands[k].front)
        if v.strands[k].left == 0 and start > latest:
            best, latest = k, start
    if best < 0:
        return NULL
    for k in range(v.jobs.n):
        v.order[k], best = v.strands[best].front, v.strands[best].parent
    return v.order
