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
    cdef int machine
    if chosen != OPEN:
        return chosen if is_open_to(jobs, clocks, chosen, job) else -1
    for machine in range(jobs.m):  # Eligibility is tested last, as it predicts badly.
        end = next_times(&jobs.machines[machine].given, &clocks[machine], job).end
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
    const Jobs* jobs, const job_t* solution, int count, double* rows
) noexcept nogil:
    """Write the first jobs' setups, starts, ends and costs. Return False if one may not run."""
    cdef Clock[MAX_MACHINES] clocks
    cdef const View* view
    cdef int n = jobs.n, machine, position
    cdef job_t job
    cdef Times times
    start_clocks(jobs, clocks)
    for position in range(count):
        job = solution[position]
        machine = machine_for(jobs, clocks, job, machine_in(jobs, solution, job))
        if machine < 0:
            return False
        view = &jobs.machines[machine].given
        times = append_job(view, &clocks[machine], job)
        rows[job], rows[n + job], rows[2 * n + job] = times.setup, times.begin, times.end
        rows[3 * n + job] = job_cost(view, job, times)
    return True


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
