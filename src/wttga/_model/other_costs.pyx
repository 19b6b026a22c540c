"""Check the deadlines and the costs beyond tardiness, and hand them to the machines' views.

A missed deadline is a cost too, which is higher than that of any allowed solution. So a search may
pass through such solutions, and the label DP finds the one that misses least.
"""


cdef bint check_other_costs(Jobs* jobs) noexcept nogil:
    """Note their features and their extremes. Return False for a bad number."""
    cdef const Sources* given = &jobs.sources
    cdef double cost, least, most
    cdef int job, machine
    if not 0 <= given.setup_weight < REAL_LIMIT:
        return False
    jobs.is_whole &= is_whole(given.setup_weight)
    jobs.features |= SETUP_COSTS if given.setup_weight > 0 and has(jobs, SETUPS) else 0
    for job in range(jobs.n if given.deadline != NULL else 0):
        if not given.deadline[job] > -INFINITY:
            return False
        jobs.is_whole &= is_whole(given.deadline[job])
    for job in range(jobs.n if given.late_penalty != NULL else 0):
        cost = given.late_penalty[job]
        if not 0 <= cost < REAL_LIMIT:
            return False
        jobs.is_whole &= is_whole(cost)
        jobs.most_fixed_cost += cost
    for job in range(jobs.n if given.machine_cost != NULL else 0):
        least, most = INFINITY, 0
        for machine in range(jobs.m):
            cost = given.machine_cost[<size_t>job * jobs.m + machine]
            if not 0 <= cost < REAL_LIMIT:
                return False
            jobs.is_whole &= is_whole(cost)
            if may_run(jobs, machine, job):
                least, most = min(least, cost), max(most, cost)
        jobs.features |= MACHINE_COSTS if most > 0 else 0
        jobs.least_fixed_cost += least
        jobs.most_fixed_cost += most
    return True


cdef void find_binding_limits(Jobs* jobs, RealColumns given) noexcept nogil:
    """A deadline or a penalty that no schedule can reach is no feature."""
    cdef double end = jobs.start + jobs.reach
    cdef int k
    end += 0 if jobs.is_whole else 1e-9 * (fabs(jobs.start) + jobs.reach)
    for k in range(jobs.m):
        jobs.features |= DEADLINES if jobs.machines[k].given.closing < end else 0
    for k in range(jobs.n):
        if jobs.sources.deadline != NULL and jobs.sources.deadline[k] < end:
            jobs.features |= DEADLINES
        if has_penalty(jobs, k) and given.d[k] < end:
            jobs.features |= LATE_PENALTIES


cdef inline double overrun_unit(const Jobs* jobs) noexcept nogil:
    """Return a time by which one solution clearly misses deadlines more than another."""
    return 1 if jobs.is_whole else max(jobs.reach / (1000.0 * jobs.n), 1e-100)


cdef void give_other_costs(Jobs* jobs) noexcept nogil:
    """Solutions rank by their forbidden arcs, their overrun, their misses, and then their cost."""
    cdef double* deadline = NULL
    cdef double rate = (jobs.n + 1) * jobs.forbidden / overrun_unit(jobs), past = jobs.reach + 1
    cdef View* view
    cdef int k
    if has(jobs, DEADLINES):
        deadline = <double*>take(&jobs.arena, jobs.n, sizeof(double))
        jobs.arc_cost = 2 * jobs.n * (jobs.forbidden + 2 * past * rate)
    for k in range(jobs.n if deadline != NULL else 0):
        deadline[k] = INFINITY if jobs.sources.deadline == NULL else jobs.sources.deadline[k]
        deadline[k] = max(deadline[k], jobs.start - past)
    for k in range(jobs.m):
        view = &jobs.machines[k].given
        view.has_other_costs, view.closing = True, max(view.closing, jobs.start - past)
        view.deadline, view.miss_cost, view.miss_rate = deadline, jobs.forbidden, rate
        view.late_penalty = jobs.sources.late_penalty if has(jobs, LATE_PENALTIES) else NULL
        view.setup_weight = jobs.sources.setup_weight if has(jobs, SETUP_COSTS) else 0
        if has(jobs, MACHINE_COSTS):
            view.machine_cost, view.machines = jobs.sources.machine_cost + k, jobs.m


cdef bint are_on_grid(const double* times, int count, double step) noexcept nogil:
    cdef int k
    for k in range(count):
        if times[k] < INFINITY and fmod(times[k], step) != 0:
            return False
    return True


cdef bint is_grid_exact(const Jobs* jobs, double step) noexcept nogil:
    """Return whether the grid has rounded no time."""
    cdef const Machine* machine
    cdef double time
    cdef int number, job
    for number in range(jobs.m):
        machine = &jobs.machines[number]
        if not are_on_grid(&machine.given.start, 1, step):
            return False
        if not are_on_grid(machine.breaks, 2 * machine.break_count, step):
            return False
        for job in range(jobs.n if machine.speed_class == number else 0):
            time = duration(&machine.given, job)
            if not are_on_grid(&time, 1, step):
                return False
    return are_on_grid(jobs.sources.release, jobs.n, step) and are_on_grid(
        jobs.sources.setups, jobs.sources.setup_count, step
    )


cdef void put_other_costs_on_grid(
    Jobs* jobs, RealColumns given, double origin, double step
) noexcept nogil:
    """Deadlines come sooner by what rounding may gain, so that a search really meets them."""
    cdef double* deadline = <double*>take(&jobs.arena, 2 * jobs.n, sizeof(double))
    cdef const View* first = &jobs.machines[0].given
    cdef double margin = 0, setups = 0
    cdef View* view
    cdef int k
    if deadline == NULL:
        return
    cdef double* penalty = deadline + jobs.n
    if has(jobs, DEADLINES) and not jobs.exact and not is_grid_exact(jobs, step):
        margin = 8 * (jobs.n + 1) * step
    for k in range(jobs.n):
        setups += jobs.least_setup[k]
        if first.deadline != NULL:
            deadline[k] = floor(first.deadline[k] / step) * step - origin - margin
        if first.late_penalty != NULL:  # A job that is due before the start pays it in any case.
            penalty[k] = first.late_penalty[k] * (origin <= given.d[k])
            penalty[k] *= can_be_late(jobs, given, k)
            jobs.offset += first.late_penalty[k] * (given.d[k] < origin)
    jobs.least_fixed_cost += first.setup_weight * setups
    for k in range(jobs.m):
        view = &jobs.machines[k].grid
        view.closing = floor(view.closing / step) * step - origin - margin
        view.deadline = deadline if first.deadline != NULL else NULL
        view.late_penalty = penalty if first.late_penalty != NULL else NULL
        view.miss_cost = 0 if jobs.is_whole else jobs.forbidden
        view.miss_rate = jobs.forbidden / overrun_unit(jobs)
