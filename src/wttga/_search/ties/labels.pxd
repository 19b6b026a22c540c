"""The least setup time at a known cost, exactly, for few jobs.

The machines take their turns. A label is a way to have done a set of jobs, with the machine whose
turn it is still open. Only one that is no worse in cost, setup time and end drops another.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int16_t, int64_t, uint32_t, uint8_t
from libc.stdlib cimport free, realloc

from wttga._base.arena cimport Arena, take
from wttga._base.bits cimport lowest_bit
from wttga._exact.partitions cimport bit_count
from wttga._model.features cimport PRECEDENCE
from wttga._model.jobs cimport Jobs, has
from wttga._model.timing cimport job_t
from wttga._search.ties.chains cimport end_of, late_cost, setup_for, start_of

cdef enum:
    MOST_JOBS = 10
    MOST_LABELS = 1000000

cdef struct Share:  # the best way to do a set on the machines whose turns are over
    double cost
    double setups
    uint8_t[MOST_JOBS] order
    int16_t[MOST_JOBS] machine  # by position

cdef struct Label:
    double closed  # the cost on earlier machines; apart, so that sums round as an evaluation's do
    double cost
    double setups
    double end
    int last       # n if the machine is empty
    int parent
    int rival      # the set's next label, or -1

cdef struct Labels:
    const Jobs* jobs
    double most_cost
    double setups_to_beat
    Share* shares      # by set
    Share* new_shares
    int* firsts        # by set: a label, or -1
    Label* labels
    int count
    int capacity
    bint is_full
    uint32_t[MOST_JOBS] needs
    int64_t work


cdef inline void make_labels(Labels* t, const Jobs* jobs, Arena* arena) noexcept nogil:
    cdef int size = 1 << jobs.n, job, arc
    t.jobs = jobs
    t.shares = <Share*>take(arena, size, sizeof(Share))
    t.new_shares = <Share*>take(arena, size, sizeof(Share))
    t.firsts = <int*>take(arena, size, sizeof(int))
    for job in range(1, 0 if arena.failed else size):
        t.shares[job].cost = INFINITY
    for job in range(jobs.n if has(jobs, PRECEDENCE) else 0):
        for arc in range(jobs.predecessors.first[job], jobs.predecessors.first[job + 1]):
            t.needs[job] |= 1U << jobs.predecessors.job[arc]


cdef inline void free_labels(Labels* t) noexcept nogil:
    free(t.labels)
    t.labels = NULL


cdef inline bint is_as_good(const Jobs* jobs, const Label* one, const Label* other) noexcept nogil:
    if one.last == jobs.n or other.last == jobs.n:
        return False
    return (
        jobs.family[one.last] == jobs.family[other.last]
        and one.end <= other.end
        and one.setups <= other.setups
        and one.closed + one.cost <= other.closed + other.cost
    )


cdef inline void keep(Labels* t, uint32_t done, Label label) noexcept nogil:
    cdef int* place = &t.firsts[done]
    cdef void* grown = NULL
    while place[0] >= 0:
        t.work += 2
        if is_as_good(t.jobs, &t.labels[place[0]], &label):
            return
        if is_as_good(t.jobs, &label, &t.labels[place[0]]):
            place[0] = t.labels[place[0]].rival
        else:
            place = &t.labels[place[0]].rival
    if t.count == t.capacity:
        if t.count < MOST_LABELS:
            grown = realloc(t.labels, (2 * t.count + 1024) * sizeof(Label))
        if grown == NULL:
            t.is_full = True
            return
        t.labels, t.capacity = <Label*>grown, 2 * t.count + 1024
    label.rival, t.firsts[done] = t.firsts[done], t.count
    t.labels[t.count] = label
    t.count += 1


cdef inline void extend(
    Labels* t, int machine, uint32_t done, int parent, bint is_last
) noexcept nogil:
    """On the last machine, no job that is left can end sooner than without any setup."""
    cdef const Jobs* jobs = t.jobs
    cdef Label old = t.labels[parent], label = old
    cdef uint32_t left = ((1U << jobs.n) - 1) ^ done, rest = left if is_last else 0
    cdef double least = old.closed + old.cost, setup
    cdef job_t job
    t.work += 4 * jobs.n
    while rest:
        job, rest = lowest_bit(rest), rest & (rest - 1)
        least += late_cost(jobs, job, min(end_of(jobs, machine, job, old.end, 0), 1e300))
    while left and least <= t.most_cost * (1 + 1e-12):
        job, left = lowest_bit(left), left & (left - 1)
        setup = setup_for(jobs, machine, old.last, job)
        label.setups, label.end = old.setups + setup, end_of(jobs, machine, job, old.end, setup)
        if t.needs[job] & ~done or label.setups >= t.setups_to_beat or label.end == INFINITY:
            continue
        label.cost = old.cost + late_cost(jobs, job, label.end)
        label.last, label.parent = job, parent
        if label.closed + label.cost <= t.most_cost:
            keep(t, done | 1U << job, label)


cdef inline void close(Labels* t, int machine, uint32_t done, const Label* label) noexcept nogil:
    cdef Share* share = &t.new_shares[done]
    cdef double cost = label.closed + label.cost
    cdef int k = bit_count(done), earlier
    if cost > share.cost or (cost == share.cost and label.setups >= share.setups):
        return
    share.cost, share.setups = cost, label.setups
    while label.last < t.jobs.n:
        k -= 1
        share.order[k], share.machine[k] = label.last, machine
        done, label = done ^ 1U << label.last, &t.labels[label.parent]
    for earlier in range(k):
        share.order[earlier] = t.shares[done].order[earlier]
        share.machine[earlier] = t.shares[done].machine[earlier]


cdef inline void take_turn(Labels* t, int machine, bint is_last) noexcept nogil:
    cdef uint32_t size = 1U << t.jobs.n, done
    cdef double start = start_of(t.jobs, machine)
    cdef const Share* share
    cdef int index
    t.count = 0
    t.work += 4 * size
    for done in range(size):
        t.firsts[done] = -1
    for done in range(size):
        share = &t.shares[done]
        t.new_shares[done] = share[0]
        if share.cost < INFINITY:
            keep(t, done, Label(share.cost, 0, share.setups, start, t.jobs.n, -1, -1))
        index = t.firsts[done]
        while index >= 0 and not t.is_full:
            if not is_last or done == size - 1:
                close(t, machine, done, &t.labels[index])
            extend(t, machine, done, index, is_last)
            index = t.labels[index].rival
    t.shares, t.new_shares = t.new_shares, t.shares


cdef inline bint write_plan(const Labels* t, job_t* plan) noexcept nogil:
    """False if no plan beats the known one."""
    cdef int n = t.jobs.n, k
    cdef const Share* share = &t.shares[(1 << n) - 1]
    for k in range(n if share.cost < INFINITY else 0):
        plan[k] = share.order[k]
        if t.jobs.m > 1:
            plan[n + share.order[k]] = share.machine[k]
    return share.cost < INFINITY
