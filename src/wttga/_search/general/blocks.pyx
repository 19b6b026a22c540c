"""Partition crossover (Whitley, Hains and Howe, 2009), in O(n).

It takes the better version of each block that two solutions share.
"""

cdef enum:
    # Under these features, a block matters to later jobs only by its end and its last family, and
    # an earlier end is never worse.
    MERGE_FEATURES = (
        RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | CALENDARS | OTHER_COSTS
    )

cdef struct Grouped:  # This is one machine's part of a solution.
    job_t* solution
    const int* slots
    int size


cdef inline void merge_machine(
    const View* view, Grouped into, Grouped other, uint8_t* unpaired
) noexcept nogil:
    """A block ends where both have had the same jobs, leave the machine set up alike, and one
    is no worse in either cost or time. Precedence holds, as the sets are the same.
    """
    cdef Clock own = start_clock(view), rival = own
    cdef int size = min(into.size, other.size), first = 0, open_jobs = 0, k, at
    for k in range(size):
        append_job(view, &own, into.solution[into.slots[k]])
        append_job(view, &rival, other.solution[other.slots[k]])
        open_jobs += pair_off(unpaired, own.last, rival.last)
        if open_jobs:
            continue
        if k + 1 == into.size:
            own.end = rival.end
        elif view.has_setups and view.family[own.last] != view.family[rival.last]:
            continue
        if own.cost <= rival.cost and own.end <= rival.end:
            first, rival = k + 1, own
        elif rival.cost <= own.cost and rival.end <= own.end:
            for at in range(first, k + 1):
                into.solution[into.slots[at]] = other.solution[other.slots[at]]
            first, own = k + 1, rival
    for k in range(first, size if open_jobs else 0):
        unpaired[into.solution[into.slots[k]]] = unpaired[other.solution[other.slots[k]]] = 0


cdef inline void merge_sequences_of(
    const Jobs* jobs, job_t* into, const job_t* other, uint8_t* unpaired, int* room
) noexcept nogil:
    """Neither solution has an open machine. `room` holds 2(n + m + 2) numbers."""
    cdef int* starts = room + jobs.n
    cdef int* other_slots = starts + jobs.m + 2
    cdef int* other_starts = other_slots + jobs.n
    cdef Grouped own, rival
    cdef int k
    if not has_only(jobs, MERGE_FEATURES):
        return
    group_by_machine(jobs, into, room, starts)
    group_by_machine(jobs, other, other_slots, other_starts)
    for k in range(jobs.m):
        own = Grouped(into, room + starts[k], starts[k + 1] - starts[k])
        rival = Grouped(
            <job_t*>other, other_slots + other_starts[k], other_starts[k + 1] - other_starts[k]
        )
        merge_machine(&jobs.machines[k].grid, own, rival, unpaired)
