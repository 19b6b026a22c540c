"""The label DP of labels.pyx on one machine, over only the sets that it reaches.

Those are closed under precedence, and have a label that the batch bound cannot rule out. They are
kept in a hash table, one size at a time. So the time is linear in their number, not in 2^n.
"""

cdef enum:
    MOST_SETS = 500000  # A problem that has more sets of one size is beyond reach.
    NO_LABEL = 0  # This is the empty set's, which never ends a list.

cdef struct Reached:
    uint64_t done
    double weight  # This is the weight of the other jobs.
    double prize   # The batch bound has so much for those.
    uint32_t head  # Its labels form a list.

cdef struct Layer:  # These are the sets of one size.
    Block sets
    int size

cdef struct SparseTable:
    Table table
    const Completions* completions  # It may be NULL.
    Block links  # Each label has the next one of its set.
    Block slots  # Each has a place in `next`, counted from 1.
    int slot_bits
    Layer last
    Layer next


cdef void prove_by_closed_sets(Proof* proof) noexcept nogil:
    cdef SparseTable t
    cdef Completions completions
    cdef int k, _
    if not has_only(proof.jobs, LABEL_FEATURES) or proof.jobs.m > 1 or proof.n > MAX_SPARSE_JOBS:
        proof.outcome = TOO_LARGE
        return
    memset(&t, 0, sizeof(t))
    completions.table = NULL
    if has(proof.jobs, SETUPS) and proof.jobs.exact and may_gain(proof.jobs):
        bound_batches(proof, &completions)
    t.completions = &completions if completions.table != NULL else NULL
    if not has_ended(proof, 0) and open_sparse_table(proof, &t):
        for _ in range(proof.n):
            t.last, t.next = t.next, t.last
            t.next.size = 0
            spread_sets(proof, &t, 4 * t.last.size)
            for k in range(t.last.size):
                if not extend_set(proof, &t, (<Reached*>t.last.sets.data)[k]):
                    break
            if has_ended(proof, 0):
                break
    if not has_ended(proof, 0):
        take_cheapest(proof, &t)
    discard(proof, &t.table.labels)
    discard(proof, &t.links)
    discard(proof, &t.slots)
    discard(proof, &t.last.sets)
    discard(proof, &t.next.sets)


cdef bint open_sparse_table(Proof* proof, SparseTable* t) noexcept nogil:
    cdef Reached empty = Reached(0, 0, 0, NO_LABEL)
    cdef job_t job
    t.table.view = &proof.jobs.machines[0].given
    describe_jobs(proof.jobs, &t.table)
    allow_for_rounding(proof, &t.table)
    if not (make_room_for_label(proof, t) and reserve(proof, &t.next.sets, 1, sizeof(Reached))):
        return False
    for job in range(proof.n if t.completions != NULL else 0):
        empty.prize += t.completions.prizes[job]
    (<Label*>t.table.labels.data)[0] = Label(t.table.start, 0, 0, 0, -1)
    (<uint32_t*>t.links.data)[0], (<Reached*>t.next.sets.data)[0] = NO_LABEL, empty
    t.table.count = t.next.size = 1
    return True


cdef inline bint make_room_for_label(Proof* proof, SparseTable* t) noexcept nogil:
    if t.table.count == UINT32_MAX - 1:
        proof.outcome = OUT_OF_MEMORY
        return False
    return reserve(proof, &t.table.labels, t.table.count + 1, sizeof(Label)) and reserve(
        proof, &t.links, t.table.count + 1, sizeof(uint32_t)
    )


cdef inline int* find_set(const SparseTable* t, uint64_t done) noexcept nogil:
    cdef int* slots = <int*>t.slots.data
    cdef size_t slot = done * 0x9E3779B97F4A7C15ULL >> (64 - t.slot_bits)
    while slots[slot] and (<Reached*>t.next.sets.data)[slots[slot] - 1].done != done:
        slot = (slot + 1) & ((<size_t>1 << t.slot_bits) - 1)
    return slots + slot


cdef bint spread_sets(Proof* proof, SparseTable* t, int slots) noexcept nogil:
    cdef int k
    t.slot_bits = 6
    while 1 << t.slot_bits < slots:
        t.slot_bits += 1
    if not reserve(proof, &t.slots, 1 << t.slot_bits, sizeof(int)):
        return False
    memset(t.slots.data, 0, sizeof(int) << t.slot_bits)
    for k in range(t.next.size):
        find_set(t, (<Reached*>t.next.sets.data)[k].done)[0] = k + 1
    return True


cdef inline uint64_t all_jobs(const Proof* proof) noexcept nogil:
    return ~0ULL >> (64 - proof.n)


cdef bint extend_set(Proof* proof, SparseTable* t, Reached before) noexcept nogil:
    cdef uint64_t left = all_jobs(proof) ^ before.done
    cdef Reached after
    cdef uint32_t parent
    cdef double room
    cdef Label label
    cdef job_t job
    if has_ended(proof, proof.n):
        return False
    while left:
        job, left = lowest_bit(left), left & (left - 1)
        if t.table.needs[job] & ~before.done:
            continue
        after, parent = Reached(before.done | 1ULL << job, 0, 0, NO_LABEL), before.head
        if t.completions != NULL:
            after.prize = before.prize - t.completions.prizes[job]
        while True:
            label = extended(&t.table, (<Label*>t.table.labels.data)[parent], job)
            label.parent, proof.work = parent, proof.work + 8
            room = t.table.to_beat - label.cost
            if label.end < INFINITY and least_to_come(t, after, label) < room:
                if not keep_sparse(proof, t, after, label):
                    return False
            parent = (<uint32_t*>t.links.data)[parent]
            if parent == NO_LABEL:
                break
    return True


cdef inline double least_to_come(const SparseTable* t, Reached after, Label label) noexcept nogil:
    if t.completions == NULL:
        return 0
    return positive_part(after.prize + completion_bound(t.completions, label.last, label.end))


cdef inline double cost_of_delay(
    const Proof* proof, const SparseTable* t, uint64_t left, double end
) noexcept nogil:
    """The batch bound lets the others begin at a node. Those late even then pay for the rest."""
    if t.completions == NULL or has(proof.jobs, RELEASES):
        return 0
    cdef double node = completion_start(t.completions, end), weight = 0
    cdef const Outline* job
    while left:
        job = &t.table.outlines[lowest_bit(left)]
        left &= left - 1
        weight += job.w * (node + job.p >= job.due)
    return weight * (end - node)


cdef bint keep_sparse(Proof* proof, SparseTable* t, Reached after, Label label) noexcept nogil:
    """Add a label if it is of use, and unlink those that it beats. False if the proof has ended."""
    cdef int* slot = find_set(t, after.done)
    cdef Reached* reached = <Reached*>t.next.sets.data + slot[0] - 1 if slot[0] else &after
    cdef Rest rest = Rest(all_jobs(proof) ^ after.done, 0, 0, 0, reached.weight)
    cdef uint64_t family = t.table.by_family[label.last], left = rest.jobs
    cdef uint32_t index = reached.head, spare = t.table.count
    cdef Label* labels = <Label*>t.table.labels.data
    cdef uint32_t* link
    while index != NO_LABEL:
        proof.work += 6
        if family >> labels[index].last & 1 and is_as_good(&t.table, labels[index], label, &rest):
            return True
        index = (<uint32_t*>t.links.data)[index]
    proof.work += 20 + 2 * proof.n
    cdef double to_come = least_to_come(t, after, label)
    if to_come > 0:
        to_come += cost_of_delay(proof, t, rest.jobs, label.end)
    if label.cost + to_come >= t.table.to_beat or not may_win(&t.table, &rest, label):
        return True
    if not make_room_for_label(proof, t):
        return False
    labels, link = <Label*>t.table.labels.data, &reached.head
    while link[0] != NO_LABEL:
        index = link[0]
        if family >> labels[index].last & 1 and is_as_good(&t.table, label, labels[index], &rest):
            spare, link[0] = index, (<uint32_t*>t.links.data)[index]
        else:
            link = <uint32_t*>t.links.data + index
    labels[spare], (<uint32_t*>t.links.data)[spare], reached.head = label, reached.head, spare
    t.table.count += spare == t.table.count
    if slot[0]:
        return True
    while left:
        after.weight, left = after.weight + t.table.outlines[lowest_bit(left)].w, left & (left - 1)
    return add_set(proof, t, after, slot)


cdef inline bint add_set(Proof* proof, SparseTable* t, Reached reached, int* slot) noexcept nogil:
    if t.next.size == MOST_SETS:
        proof.outcome = TOO_LARGE
        return False
    if not reserve(proof, &t.next.sets, t.next.size + 1, sizeof(Reached)):
        return False
    (<Reached*>t.next.sets.data)[t.next.size] = reached
    slot[0] = t.next.size = t.next.size + 1
    return 2 * t.next.size < 1 << t.slot_bits or spread_sets(proof, t, 4 * t.next.size)


cdef void take_cheapest(Proof* proof, const SparseTable* t) noexcept nogil:
    cdef const Label* labels = <Label*>t.table.labels.data
    cdef uint32_t index = (<Reached*>t.next.sets.data).head if t.next.size else NO_LABEL
    while index != NO_LABEL:
        if labels[index].cost < proof.cost:
            proof.cost = labels[index].cost
            trace_labels(&t.table, labels + index, proof.best + proof.n)
        index = (<uint32_t*>t.links.data)[index]
    proof.outcome, proof.bound = PROVED, proof.cost
