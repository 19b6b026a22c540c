"""The cheapest timing under convex costs, in O(n log n) (Garey, Tarjan and Wilfong, 1988).

Take from each job's end all the work up to it. These shifts may not fall along the sequence. The
least cost of a prefix is a convex function of its last shift, and a heap holds its kinks.

With breaks or late penalties this gives a fair timing, in working time, but not the cheapest.
"""


cdef inline void push_kink(Room* heap, double time, double weight) noexcept nogil:
    cdef Kink* kinks = <Kink*>heap.items
    cdef int place = heap.size
    heap.size += 1
    while place > 0 and kinks[(place - 1) >> 1].time < time:
        kinks[place] = kinks[(place - 1) >> 1]
        place = (place - 1) >> 1
    kinks[place] = Kink(time, weight)


cdef inline double pop_kink(Room* heap) noexcept nogil:
    """Remove the latest kink, and return its weight."""
    cdef Kink* kinks = <Kink*>heap.items
    cdef double weight = kinks[0].weight
    cdef int size = heap.size - 1, place = 0, child = 1
    while child < size:
        child += kinks[child + 1].time > kinks[child].time
        if kinks[child].time <= kinks[size].time:
            break
        kinks[place], place, child = kinks[child], child, 2 * child + 1
    kinks[place], heap.size = kinks[size], size
    return weight


cdef inline void flatten(Room* heap, double slope) noexcept nogil:
    """Drop the part of the function that rises. A plateau goes too, so that ties end early."""
    cdef Kink* top = <Kink*>heap.items
    while slope > 0 and heap.size > 0:
        if top.weight > slope * (1 + 4 * DBL_EPSILON):
            top.weight -= slope
            return
        slope -= pop_kink(heap)


cdef void plan_by_pooling(Timer* timer, const View* view, int count, bint is_first) noexcept nogil:
    """Give each slot the end that would be best if no job followed it."""
    cdef Room* heap = &timer.kinks
    cdef const Kink* top = <Kink*>heap.items
    cdef double work = 0, due, soonest, upper, early, late, weight
    cdef Slot* slot
    cdef int k
    heap.size = 0
    for k in range(1, view.prefix_size if is_first else 0):
        weight = view.prefix[k].slope - view.prefix[k - 1].slope
        if weight > 0:
            push_kink(heap, in_working_time(view, view.start + view.prefix[k].time), weight)
    for k in range(count):
        slot = timer.slots + k
        work += slot.setup + slot.p
        due, early, late = view.d[slot.job], view.earliness[slot.job], view.w[slot.job]
        soonest, upper = slot.soonest, slot.upper
        if unlikely(view.calendar != NULL):
            due = working_time(view.calendar, due)
            soonest = working_time(view.calendar, soonest)
            upper = working_time(view.calendar, min(upper, 1e300))
        if heap.size > 0 and due - work < top.time:
            if due > soonest and early + late > 0:
                push_kink(heap, due - work, early + late)
            flatten(heap, late)
        elif due > soonest and early > 0:
            push_kink(heap, due - work, early)
        weight = 0
        while heap.size > 0 and top.time > upper - work:
            weight += pop_kink(heap)
        if weight > 0:
            push_kink(heap, upper - work, weight)
        if heap.size > 0 and top.time + work <= soonest:
            heap.size = 0
        slot.end = top.time + work if heap.size > 0 else slot.soonest
        if unlikely(view.calendar != NULL) and heap.size > 0:
            slot.end = end_of_work(view.calendar, slot.end)
