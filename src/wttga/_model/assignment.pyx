"""List scheduling (Graham, 1966) in O(nm): each job goes in turn to its machine, or where it ends
soonest.
"""


cdef inline void start_clocks(const Jobs* jobs, Clock* clocks) noexcept nogil:
    cdef int machine
    for machine in range(jobs.m):
        clocks[machine] = start_clock(&jobs.machines[machine].given)


cdef inline bint is_open_to(
    const Jobs* jobs, const Clock* clocks, int machine, job_t job
) noexcept nogil:
    if jobs.frozen_on != NULL and jobs.frozen_on[job] != OPEN:
        return machine == jobs.frozen_on[job] and clocks[machine].done == jobs.frozen_rank[job]
    return may_run(jobs, machine, job) and clocks[machine].done >= jobs.machines[machine].frozen


cdef inline int machine_for(
    const Jobs* jobs, const Clock* clocks, job_t job, int chosen
) noexcept nogil:
    """Return the machine to which a job goes next, or -1 if it may not."""
    cdef double soonest = INFINITY, end
    cdef const View* view
    cdef int machine
    if chosen != OPEN:
        return chosen if is_open_to(jobs, clocks, chosen, job) else -1
    for machine in range(jobs.m):  # Eligibility is tested last, as it predicts badly.
        view = &jobs.machines[machine].given
        end = next_times(view, &clocks[machine], job).end
        if unlikely(end > view.closing):  # A machine that has closed for good is the last resort.
            end += jobs.reach + 1
        if (end < soonest or chosen == OPEN) and is_open_to(jobs, clocks, machine, job):
            chosen, soonest = machine, end
    return chosen


cdef inline int assign_machines(const Jobs* jobs, job_t* solution) noexcept nogil:
    """Settle each OPEN machine. Return how many jobs were placed before one could not be."""
    cdef Clock[MAX_MACHINES] clocks
    cdef int position, machine
    cdef job_t job
    if jobs.m == 1 and jobs.frozen_on == NULL:
        return jobs.n
    start_clocks(jobs, clocks)
    for position in range(jobs.n):
        job = solution[position]
        machine = machine_for(jobs, clocks, job, machine_in(jobs, solution, job))
        if machine < 0:
            return position
        set_machine(jobs, solution, job, machine)
        append_job(&jobs.machines[machine].given, &clocks[machine], job)
    return jobs.n


cdef inline bint fill_timetable(
    const Jobs* jobs, const job_t* solution, int count, double* rows, bint with_costs
) noexcept nogil:
    """Write the first jobs' setups, starts and ends. Return False if one may not run.

    `with_costs` adds a row for each of the five terms of the cost, and one for the overruns.
    """
    cdef Clock[MAX_MACHINES] clocks
    cdef const View* view
    cdef int machine, position
    cdef job_t job
    start_clocks(jobs, clocks)
    for position in range(count):
        job = solution[position]
        machine = machine_for(jobs, clocks, job, machine_in(jobs, solution, job))
        if machine < 0:
            return False
        view = &jobs.machines[machine].given
        write_row(view, job, append_job(view, &clocks[machine], job), rows, jobs.n, with_costs)
    return True


cdef inline void write_row(
    const View* view, job_t job, Times times, double* rows, size_t n, bint with_costs
) noexcept nogil:
    rows[job], rows[n + job], rows[2 * n + job] = times.setup, times.begin, times.end
    if with_costs:
        rows[3 * n + job] = weighted_tardiness(view, job, times.end)
        rows[4 * n + job] = late_penalty(view, job, times.end)
        rows[5 * n + job] = view.setup_weight * finite_part(times.setup)
        rows[6 * n + job] = machine_cost(view, job)
        rows[7 * n + job] = weighted_earliness(view, job, times.end)
        rows[8 * n + job] = positive_part(times.end - latest_allowed_end(view, job))


cdef inline void group_by_machine(
    const Jobs* jobs, const job_t* solution, int* slots, int* starts
) noexcept nogil:
    """List a settled solution's positions machine by machine. `starts` has room for m + 2."""
    cdef int machine, k
    for machine in range(jobs.m + 2):
        starts[machine] = 0
    for k in range(jobs.n):
        starts[machine_in(jobs, solution, k) + 2] += 1
    for machine in range(jobs.m):
        starts[machine + 2] += starts[machine + 1]
    for k in range(jobs.n):
        machine = machine_in(jobs, solution, solution[k])
        slots[starts[machine + 1]] = k
        starts[machine + 1] += 1


cdef inline double total_setup_time(const Jobs* jobs, const job_t* solution) noexcept nogil:
    """No machine of the solution may be open."""
    cdef Clock[MAX_MACHINES] clocks
    cdef double total = 0
    cdef int machine, k
    start_clocks(jobs, clocks)
    for k in range(jobs.n):
        machine = machine_in(jobs, solution, solution[k])
        total += append_job(&jobs.machines[machine].given, &clocks[machine], solution[k]).setup
    return total


cdef bint can_end_in_time(const Jobs* jobs, job_t job, bint with_deadline) noexcept nogil:
    """Try the job as the first on each machine, with no setup."""
    cdef const View* view
    cdef double limit
    cdef int machine
    for machine in range(jobs.m):
        view = &jobs.machines[machine].given
        limit = latest_allowed_end(view, job) if with_deadline else view.closing
        if may_run(jobs, machine, job):
            if time_job(view, job, view.start, 0, duration(view, job)).end <= limit:
                return True
    return False


cdef double time_with_waits(
    const Jobs* jobs, const job_t* solution, int count, double* rows, bint with_costs
) noexcept nogil:
    """Return the cost of the first jobs at their cheapest timing, or infinity if there is no room.

    Each must be able to run. Unless `rows` is NULL, this corrects what `fill_timetable` wrote.
    """
    cdef Clock[MAX_MACHINES] clocks
    cdef int[MAX_MACHINES] lasts
    cdef Arena arena = Arena(NULL, False)
    cdef Timer timer
    cdef const View* view
    cdef Slot* slot
    cdef double total = 0
    cdef int machine, size, k
    set_aside(&arena, 256 + (jobs.n + 2) * (sizeof(Slot) + sizeof(Kink) + sizeof(int)))
    make_timer(&timer, jobs, &arena)
    cdef int* links = <int*>take(&arena, count, sizeof(int))
    start_clocks(jobs, clocks)
    for k in range(0 if arena.failed else count):  # This links each machine's positions backwards.
        machine = machine_for(jobs, clocks, solution[k], machine_in(jobs, solution, solution[k]))
        links[k], lasts[machine] = lasts[machine] if clocks[machine].done else -1, k
        append_job(&jobs.machines[machine].given, &clocks[machine], solution[k])
    for machine in range(0 if arena.failed else jobs.m):
        view, size = &jobs.machines[machine].given, clocks[machine].done
        for k in range(size - 1, -1, -1):
            timer.slots[k].job, lasts[machine] = solution[lasts[machine]], links[lasts[machine]]
        total += time_sequence(&timer, view, size, start_clock(view))
        for k in range(size if rows != NULL else 0):
            slot = timer.slots + k
            slot.times.setup = rows[slot.job]
            write_row(view, slot.job, slot.times, rows, jobs.n, with_costs)
    total = INFINITY if arena.failed else total
    release(&arena)
    return total
