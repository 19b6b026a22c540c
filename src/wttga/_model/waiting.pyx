"""A sequence's cheapest timing where earliness costs, and the earliest of those.

pooling.pyx or prefix_costs.pyx plans the ends. The times then come from the one timing rule, which
is only told to begin some jobs later, so no plan is reported that rounding would make impossible.

No job waits past a deadline. One that misses it in any case ends as soon as it can.
"""


cdef inline void time_without_waits(
    Timer* timer, const View* view, int count, Clock clock
) noexcept nogil:
    cdef Slot* slot
    cdef int k
    for k in range(count):
        slot = timer.slots + k
        slot.setup = finite_part(setup_time(view, clock.last, slot.job))
        slot.p, clock.last = duration(view, slot.job), slot.job
        clock.end = slot.soonest = time_job(view, slot.job, clock.end, slot.setup, slot.p).end
        slot.upper = max(latest_allowed_end(view, slot.job), clock.end)


cdef inline double free_before(const Timer* timer, int k, Clock clock) noexcept nogil:
    return timer.slots[k - 1].soonest if k > 0 else clock.end


cdef inline void narrow_windows(
    Timer* timer, const View* view, int count, Clock clock
) noexcept nogil:
    """No job need end before the timing in which each is as late as it can be, and none is late."""
    cdef double limit = view.last_end
    cdef Slot* slot
    cdef int k
    for k in range(count - 1, -1, -1):
        slot = timer.slots + k
        slot.lower = max(min(limit, view.d[slot.job], slot.upper), slot.soonest)
        limit = latest_free(view, slot, slot.setup, slot.lower, free_before(timer, k, clock))


cdef inline double forgive_rounding(
    const View* view, Slot* slot, double limit, double soonest
) noexcept nogil:
    """Lower the slot's `upper` to a hair after its end, and return by when it must be free.

    Going backwards may round otherwise than going forwards did, and so just miss a jump in cost.
    The jobs before may then use that hair, as far as this one meets no jump of its own.
    """
    cdef const Calendar* calendar = view.calendar
    cdef double latest = min(slot.end + view.tick / 4, limit), due = view.d[slot.job]
    cdef int gap
    slot.upper = max(min(latest, due if slot.end <= due else INFINITY), slot.end)
    limit = latest_free(view, slot, slot.setup, slot.end, soonest)
    if calendar != NULL:
        gap = gap_at(calendar, limit)
        if limit + view.tick / 4 >= calendar.closes[gap]:
            if leaves_time(view, slot, calendar.opens[gap + 1]):
                return calendar.opens[gap + 1]
    return limit


cdef inline double settle_ends(
    Timer* timer, const View* view, int count, Clock clock, bint by_functions
) noexcept nogil:
    """Go backwards, ending each job in time for the next. Return by when the first must be free."""
    cdef double limit = INFINITY, latest = INFINITY, end, due, soonest
    cdef const Slot* following = NULL
    cdef Slot* slot
    cdef int k
    for k in range(count - 1, -1, -1):
        slot, soonest = timer.slots + k, free_before(timer, k, clock)
        limit, due = min(limit, slot.upper), view.d[slot.job]
        end = min(slot.end, limit)
        if by_functions:
            end = min(best_end_by(timer, view, slot, following, limit), slot.upper)
        if unlikely(view.rounds) and fabs(end - due) < view.tick / 2:
            end = min(due, max(limit, end))
        slot.end, following = max(end, slot.soonest), slot
        if unlikely(view.rounds) and by_functions:
            limit = forgive_rounding(view, slot, min(max(latest, limit), slot.upper), soonest)
            latest = latest_free(view, slot, slot.setup, slot.upper, soonest)
        else:
            limit = latest_free(view, slot, slot.setup, slot.end, soonest)
    return limit


cdef inline Clock after_prefix(
    const View* view, const Slot* following, Clock clock, double limit
) noexcept nogil:
    """Let the frozen jobs end by the limit, as cheaply as they can."""
    cdef const Segment* piece = view.prefix
    cdef const Segment* last = piece + view.prefix_size - 1
    while piece < last and is_reached(view, following, clock.end + piece[1].time, limit):
        piece += 1
    cdef double begin = clock.end + piece.time
    clock.end = max(limit, begin) if piece.slope < 0 else begin
    clock.cost = positive_part(piece.cost + piece.slope * (clock.end - begin))
    return clock


cdef double time_sequence(Timer* timer, const View* given, int count, Clock clock) noexcept nogil:
    """Time the jobs of the first slots after the clock's, and return their cost.

    A forbidden arc takes no time. A job whose earliness is free never waits.
    """
    cdef View view = given[0]
    cdef bint by_functions = False
    cdef Slot* slot
    cdef Times times, later
    cdef int k
    time_without_waits(timer, &view, count, clock)
    if view.has_jumps and not timer.is_rough:
        narrow_windows(timer, &view, count, clock)
        by_functions = plan_by_functions(timer, given, count, clock)
    if not by_functions:
        plan_by_pooling(timer, &view, count, clock.done == 0)
    cdef double limit = settle_ends(timer, &view, count, clock, by_functions)
    clock.cost = 0
    if view.prefix_size > 0 and clock.done == 0:
        clock = after_prefix(&view, timer.slots if by_functions and count else NULL, clock, limit)
    timer.prefix_cost = clock.cost
    for k in range(count):
        slot = timer.slots + k
        times = time_job(&view, slot.job, clock.end, slot.setup, slot.p)
        if times.end < slot.end and view.earliness[slot.job] > 0:
            if slot.end - times.end > view.tick / 2 or slot.end == view.d[slot.job]:
                later = time_job(
                    &view, slot.job, latest_free(&view, slot, 0, slot.end, times.begin), 0, slot.p
                )
                if times.end < later.end <= slot.end:
                    times.begin, times.end = later.begin, later.end
        slot.times, clock.end = times, times.end
        clock.cost += job_cost(&view, slot.job, times)
    timer.work += 30 + (9 if view.calendar == NULL else 28) * count
    return clock.cost


cdef bint price_prefix(Timer* timer, const View* view, int count) noexcept nogil:
    """Leave the whole function of the first slots in `pieces`. Return False if there is no room."""
    cdef int k
    time_without_waits(timer, view, count, start_clock(view))
    for k in range(count):
        timer.slots[k].lower = timer.slots[k].soonest
    return plan_by_functions(timer, view, count, start_clock(view))
