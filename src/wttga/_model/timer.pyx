"""The timer's memory, and the timing rule run backwards."""


cdef inline bint grow(Timer* timer, Room* room, int64_t size, size_t item_size) noexcept nogil:
    """Make room for so many items, and keep those that are there."""
    if size <= room.capacity:
        return True
    cdef void* items = take(timer.arena, 2 * size + 32, item_size) if size < 1 << 29 else NULL
    if items == NULL:
        timer.arena.failed = True
        return False
    if room.size > 0:
        memcpy(items, room.items, room.size * item_size)
    room.items, room.capacity = items, 2 * size + 32
    return True


cdef void make_timer(Timer* timer, const Jobs* jobs, Arena* arena) noexcept nogil:
    """The caller checks the arena."""
    cdef int kinks = 0, machine
    memset(timer, 0, sizeof(Timer))
    for machine in range(jobs.m):
        kinks = max(kinks, jobs.machines[machine].given.prefix_size)
    timer.arena, timer.slots = arena, <Slot*>take(arena, jobs.n + 1, sizeof(Slot))
    timer.kinks.items = take(arena, jobs.n + kinks + 2, sizeof(Kink))


cdef inline double latest_free(
    const View* view, const Slot* slot, double setup, double end, double soonest
) noexcept nogil:
    """Return the last moment from which a job and a setup are over by `end`, or else `soonest`."""
    cdef double free = end - slot.p - setup, worked, nudge
    if unlikely(view.calendar != NULL) and setup + slot.p > 0:
        worked = working_time(view.calendar, end)
        if view.resumable != NULL and not view.resumable[slot.job]:
            worked = last_fit(view.calendar, worked, slot.p - view.tick / 2 * view.rounds)
        free = min(free, start_of_work(view.calendar, worked - slot.p - setup))
    if unlikely(view.rounds):
        nudge = DBL_EPSILON / 2 * max(fabs(end), fabs(free)) + 1e-300
        while free > soonest and time_job(view, slot.job, free, setup, slot.p).end > end:
            free, nudge = free - nudge, 2 * nudge
    return max(free, soonest)


cdef inline bint leaves_time(const View* view, const Slot* slot, double free) noexcept nogil:
    return time_job(view, slot.job, free, slot.setup, slot.p).end <= slot.upper


cdef inline bint is_reached(
    const View* view, const Slot* following, double time, double limit
) noexcept nogil:
    """Return whether a prefix may end at this time, before the slot that follows it, if any."""
    if time <= limit or not view.rounds or following == NULL or time > limit + view.tick / 4:
        return time <= limit
    return leaves_time(view, following, time)
