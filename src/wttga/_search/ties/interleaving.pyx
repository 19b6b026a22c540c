"""Weave one machine's families into a plan that ends sooner, with no job later than it may be.

A job's deadline is its due date, or its end if it is late. Plans grow from the back, with each
family in order of deadlines, so a state is only a count for each family and the front job. A batch
takes every job that would be in time there. Neither rule loses anything where no detour through a
third family is quicker than a change.
"""


cdef inline bint can_weave(const Jobs* jobs) noexcept nogil:
    """It must not matter which job of a family begins a batch."""
    cdef const View* view = &jobs.machines[0].given
    cdef job_t[WOVEN_FAMILIES] example
    cdef int job, other
    if not has_only(jobs, SETUPS | FORBIDDEN_ARCS):
        return False
    if jobs.families > WOVEN_FAMILIES or jobs.n > WOVEN_JOBS:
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


cdef inline void make_weave(Weave* v, const Jobs* jobs, Arena* arena) noexcept nogil:
    v.jobs = jobs
    v.order = <job_t*>take(arena, jobs.n, sizeof(job_t))
    v.deadline = <double*>take(arena, jobs.n, sizeof(double))
    v.slots = <int*>take(arena, 1 << SLOT_BITS, sizeof(int))
    make_kin(&v.kin, jobs, arena)


cdef inline void free_weave(Weave* v) noexcept nogil:
    free(v.strands)
    v.strands, v.capacity = NULL, 0


cdef inline void begin_weave(Weave* v, const Chains* c) noexcept nogil:
    """From the plan to beat."""
    cdef const Jobs* jobs = v.jobs
    cdef double end = c.nodes[c.nodes[jobs.n].before].end, size = fabs(end) + fabs(jobs.start)
    cdef Strand empty = Strand(0, end - 1e-11 * size, 0, -1, -1)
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
    add_strand(v, empty)


cdef inline void sort_by_deadline(Weave* v, const Chains* c) noexcept nogil:
    cdef const Jobs* jobs = v.jobs
    cdef Keyed[2 * WOVEN_JOBS] keyed
    cdef int job
    for job in range(jobs.n):
        v.deadline[job] = max(jobs.real.d[job], c.nodes[job].end) if jobs.real.w[job] else INFINITY
        keyed[job] = Keyed(v.deadline[job], job)
    sort_keyed(keyed, jobs.n)
    for job in range(jobs.n):
        v.order[job] = keyed[job].item
    memset(v.kin.first, 0, (jobs.families + 2) * sizeof(int))
    find_kin(&v.kin, jobs, v.order)


cdef inline double least_entry(const Weave* v, job_t job) noexcept nogil:
    cdef double least = setup_of(v, -1, job)
    cdef int other
    for other in range(v.jobs.n):
        if v.jobs.family[other] != v.jobs.family[job]:
            least = min(least, setup_of(v, other, job))
    return least


cdef inline double setup_of(const Weave* v, job_t before, job_t job) noexcept nogil:
    return setup_time(&v.jobs.machines[0].given, before, job) if job >= 0 else 0


cdef inline int count_left(const Strand* strand, int family) noexcept nogil:
    return strand.left >> 8 * family & 255


cdef inline job_t last_left(const Weave* v, const Strand* strand, int family) noexcept nogil:
    return v.kin.jobs[v.kin.first[family] + count_left(strand, family) - 1]


cdef inline void add_strand(Weave* v, Strand strand) noexcept nogil:
    cdef void* grown
    if v.count == v.capacity:
        grown = realloc(v.strands, (2 * v.count + 1024) * sizeof(Strand))
        if grown == NULL:
            v.has_failed = True
            return
        v.strands, v.capacity = <Strand*>grown, 2 * v.count + 1024
    v.strands[v.count] = strand
    v.count += 1
    v.has_failed |= v.count - v.longest > WIDEST


cdef inline void keep_strand(Weave* v, Strand strand) noexcept nogil:
    cdef uint64_t key = strand.left * 257 + strand.front
    cdef int slot = key * 0x9E3779B97F4A7C15ULL >> 64 - SLOT_BITS
    cdef Strand* rival
    while v.longest <= v.slots[slot] < v.count:
        rival = &v.strands[v.slots[slot]]
        if rival.left == strand.left and rival.front == strand.front:
            if strand.begin > rival.begin:
                rival[0] = strand
            return
        slot = (slot + 1) % (1 << SLOT_BITS)
    v.slots[slot] = v.count
    add_strand(v, strand)


cdef inline void put_in_front(Weave* v, int parent, int family) noexcept nogil:
    cdef Strand strand = v.strands[parent]
    cdef job_t job = last_left(v, &strand, family)
    cdef double length = v.jobs.real.p[job], need
    strand.begin = min(strand.begin - setup_of(v, job, strand.front), v.deadline[job]) - length
    strand.left -= 1ULL << 8 * family
    strand.front, strand.parent = job, parent
    strand.need -= length
    need = strand.need if strand.left else setup_of(v, -1, job)
    if count_left(&strand, family) == 0:
        strand.need -= v.entry[family]
    if strand.begin - need >= v.earliest:
        keep_strand(v, strand)


cdef inline bint must_go_on(const Weave* v, const Strand* strand) noexcept nogil:
    """With its batch. A family's first job may stay apart, to serve as a detour."""
    cdef int family = v.jobs.family[strand.front]
    if count_left(strand, family) <= 1:
        return False
    return v.deadline[last_left(v, strand, family)] >= strand.begin


cdef inline bint extend_next(Weave* v, int64_t* work) noexcept nogil:
    """False when all is done, or too much is left."""
    cdef int parent = v.next, family
    if v.has_failed or parent == v.count:
        return False
    if parent == v.longest:
        v.longest = v.count
    v.next += 1
    cdef Strand old = v.strands[parent]
    if old.front >= 0 and must_go_on(v, &old):
        put_in_front(v, parent, v.jobs.family[old.front])
        work[0] += 10
        return True
    for family in range(v.jobs.families):
        if count_left(&old, family):
            put_in_front(v, parent, family)
            work[0] += 6
    return True


cdef inline const job_t* woven_plan(Weave* v) noexcept nogil:
    """After a weave that has not failed. NULL if no plan beats the known one."""
    cdef double latest = -INFINITY, start
    cdef int best = -1, k
    for k in range(max(v.count - WOVEN_FAMILIES, 0), v.count):
        start = v.strands[k].begin - setup_of(v, -1, v.strands[k].front)
        if v.strands[k].left == 0 and start > latest:
            best, latest = k, start
    if best < 0:
        return NULL
    for k in range(v.jobs.n):
        v.order[k], best = v.strands[best].front, v.strands[best].parent
    return v.order
