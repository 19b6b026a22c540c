"""Check the machines' breaks, and give each machine's views their calendars."""


cdef bint check_breaks(Jobs* jobs) noexcept nogil:
    """Return False unless each machine's breaks are finite and in rising order."""
    cdef const Machine* machine
    cdef int number, k
    for number in range(jobs.m):
        machine = &jobs.machines[number]
        if not machine.given.closing > -REAL_LIMIT:
            return False
        jobs.is_whole &= is_whole(machine.given.closing)
        for k in range(2 * machine.break_count if machine.calendar_class == number else 0):
            if not (machine.breaks[k - 1] if k else -REAL_LIMIT) <= machine.breaks[k] < REAL_LIMIT:
                return False
            jobs.is_whole &= is_whole(machine.breaks[k])
    return True


cdef double load_breaks(Jobs* jobs, const double* longest) noexcept nogil:
    """Return the most by which breaks can lengthen a schedule. Those beyond `reach` are ignored."""
    cdef double wait = longest_wait(jobs, jobs.sources.release), whole = 0, delay = 0, end
    cdef double margin = 0 if jobs.is_whole else 1e-9 * (fabs(jobs.start) + jobs.reach)
    cdef Machine* machine
    cdef int k
    for k in range(jobs.n if jobs.sources.resumable != NULL else 0):
        whole = max(whole, 0 if jobs.sources.resumable[k] else longest[k])
    for k in range(jobs.m):
        machine = &jobs.machines[k]
        if machine.calendar_class != k:
            machine.given.calendar = jobs.machines[machine.calendar_class].given.calendar
        elif machine.break_count > 0 and machine.breaks[0] < jobs.start + jobs.reach + margin:
            machine.given.calendar = make_calendar(
                machine.breaks, machine.break_count, 0, 0, &jobs.arena
            )
            if jobs.arena.failed:
                return 0
            jobs.features |= BREAKS | (NON_RESUMABLE if whole > 0 else 0)
            end = latest_end(
                machine.given.calendar, jobs.start + wait, jobs.reach - wait + margin, whole
            )
            delay = max(delay, end - jobs.start - jobs.reach)
        machine.given.resumable = jobs.sources.resumable if whole > 0 else NULL
    return delay


cdef void put_breaks_on_grid(Jobs* jobs, double origin, double step) noexcept nogil:
    cdef Machine* machine
    cdef int k
    for k in range(jobs.m):
        machine = &jobs.machines[k]
        if machine.calendar_class != k:
            machine.grid.calendar = jobs.machines[machine.calendar_class].grid.calendar
        elif machine.given.calendar != NULL and not (jobs.exact and origin == 0):
            machine.grid.calendar = make_calendar(
                machine.breaks, machine.break_count, origin, step, &jobs.arena
            )
