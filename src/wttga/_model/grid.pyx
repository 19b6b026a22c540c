"""Lay a problem out on the search grid, which jobs.pyx describes."""

cdef enum:
    AEON = 1000000  # So many times all that matters is as good as for ever.


cdef inline void lay_out_grid(Jobs* jobs, RealColumns given, double* longest) noexcept nogil:
    """`longest` has each job's longest time on any machine, unless the problem is plain."""
    cdef double step = 1, weight = 0, due
    cdef double* setups = NULL
    cdef int job, exponent
    if not is_plain(jobs):
        jobs.release = <double*>take(&jobs.arena, 4 * jobs.n, sizeof(double))
        if jobs.arena.failed:
            return
    cdef double length = shorten_bystanders(jobs, given)
    if not is_plain(jobs):
        length = with_delays(jobs, given, longest, length) + jobs.break_delay
    if not jobs.exact:
        frexp(fabs(jobs.start) + length, &exponent)
        step = ldexp(1, max(exponent - 52, -1000))
    cdef double origin = floor(jobs.start / step) * step
    for job in range(jobs.n):
        if not jobs.exact:
            jobs.p[job] = floor(jobs.p[job] / step) * step
        jobs.horizon += jobs.p[job]
    jobs.least_time = jobs.soonest_end = jobs.p
    if not is_plain(jobs) and not jobs.exact:
        setups = setups_on_grid(jobs, step)
    make_grid_views(jobs, origin, step, longest, setups)
    if not is_plain(jobs) and not jobs.arena.failed:
        add_delays(jobs, origin, step, longest)
    if has(jobs, BREAKS) and not jobs.arena.failed:
        put_breaks_on_grid(jobs, origin, step)
        jobs.horizon += ceil(jobs.break_delay / step) * step
    if has(jobs, OTHER_COSTS) and not jobs.arena.failed:
        put_other_costs_on_grid(jobs, given, origin, step)
    for job in range(jobs.n):
        due = given.d[job] if can_be_late(jobs, given, job) or can_be_early(jobs, job) else INFINITY
        weight += jobs.w[job]
        jobs.offset += jobs.w[job] * positive_part(origin - due)
        due = min(max(due, origin), origin + jobs.horizon)
        jobs.d[job] = (due if jobs.exact else ceil(due / step) * step) - origin
    if has(jobs, FORBIDDEN_ARCS) and not jobs.arena.failed:
        jobs.big_m = DWARFS * jobs.horizon or 1
        weight += jobs.machines[0].grid.setup_weight + jobs.most_fixed_cost / jobs.big_m
        if has(jobs, DEADLINES):
            weight += jobs.n * (jobs.machines[0].grid.miss_rate + jobs.forbidden / jobs.big_m)
        jobs.arc_penalty = min(2.0 * (jobs.n + 1) * jobs.big_m * weight, 1e300) or 1
        for job in range(jobs.sources.setup_count):
            setups[job] = min(setups[job], jobs.big_m)


cdef inline double shorten_bystanders(Jobs* jobs, RealColumns given) noexcept nogil:
    """Copy p and the releases, and return how long they can take.

    A job that is never late may be very long, or released very late, and must not coarsen the grid.
    """
    cdef const double* release = jobs.sources.release
    cdef double work = 0, latest = 0, most
    cdef int job
    for job in range(0 if jobs.exact else jobs.n):
        if can_be_late(jobs, given, job):
            work += given.p[job]
            latest = max(latest, given.d[job] - jobs.start)
            if not is_plain(jobs):
                latest = max(latest, release[job] - jobs.start)
    cdef double aeon = AEON * (work + latest) or INFINITY
    work = 0
    for job in range(jobs.n):
        most = aeon
        if can_be_late(jobs, given, job) or has(jobs, DEADLINES | EARLINESS):
            most = INFINITY
        jobs.p[job] = min(given.p[job], most)
        work += jobs.p[job]
        if not is_plain(jobs):
            jobs.release[job] = min(release[job], jobs.start + most)
    return work + (0 if is_plain(jobs) else longest_wait(jobs, jobs.release))


cdef inline double with_delays(
    Jobs* jobs, RealColumns given, double* longest, double busy
) noexcept nogil:
    """Find the forbidden arcs, cut huge times short, and return how long a schedule can take."""
    cdef double length = busy
    cdef job_t job
    jobs.forbidden_from = least_forbidden(jobs, busy)
    jobs.features |= FORBIDDEN_ARCS if jobs.forbidden_from < INFINITY else 0
    cdef double setups = longest_setups(jobs, jobs.forbidden_from)
    cdef double most = INFINITY if jobs.exact else DWARFS * (busy + setups) or INFINITY
    jobs.exact &= not has(jobs, FORBIDDEN_ARCS)
    for job in range(jobs.n):
        longest[job] = jobs.p[job] if jobs.p[job] < given.p[job] else min(longest[job], most)
        length += longest[job] - jobs.p[job]
    return length + setups


cdef inline double* setups_on_grid(Jobs* jobs, double step) noexcept nogil:
    """Forbidden arcs stay infinite here, as their big M depends on the horizon."""
    cdef const double* given = jobs.sources.setups
    cdef double* setups = <double*>take(&jobs.arena, jobs.sources.setup_count, sizeof(double))
    cdef int k
    for k in range(jobs.sources.setup_count if setups != NULL else 0):
        setups[k] = floor(given[k] / step) * step if given[k] < jobs.forbidden_from else INFINITY
    return setups


cdef inline void make_grid_views(
    Jobs* jobs, double origin, double step, const double* longest, const double* setups
) noexcept nogil:
    """`setups` is NULL if the given ones lie on the grid."""
    cdef const double* given = jobs.sources.setups
    cdef View* view
    cdef int machine
    for machine in range(jobs.m):
        view = &jobs.machines[machine].grid
        view[0] = jobs.machines[machine].given
        view.start, view.last_end = floor(view.start / step) * step - origin, view.last_end - origin
        if view.stride == 0:
            view.p = jobs.p
        view.longest, view.step, view.w, view.d = longest, step, jobs.w, jobs.d
        view.release = jobs.release if has(jobs, RELEASES) else NULL
        if setups != NULL:
            view.first, view.change = setups + (view.first - given), setups + (view.change - given)
            view.table = setups + (view.table - given) if view.table != NULL else NULL


cdef inline void add_delays(Jobs* jobs, double origin, double step, double* longest) noexcept nogil:
    """Extend the horizon by waiting, setups and slow machines, and find what the bounds read."""
    cdef const SetupRange* ranges = survey_setups(jobs, True, INFINITY)
    cdef double wait = ceil((jobs.longest_idle + (jobs.start - origin)) / step) * step
    cdef int n = jobs.n, machine
    cdef job_t job
    jobs.mean_setup = mean_change(jobs)
    jobs.least_setup, jobs.least_time = jobs.release + n, jobs.release + 2 * n
    jobs.soonest_end = jobs.release + 3 * n
    wait *= has(jobs, EARLINESS)
    for machine in range(jobs.m):
        wait = max(wait, jobs.machines[machine].grid.start)
    for job in range(n if ranges != NULL else 0):
        jobs.release[job] = floor(max(jobs.release[job], origin) / step) * step - origin
        jobs.last_release = max(jobs.last_release, jobs.release[job])
        longest[job] = floor(longest[job] / step) * step
        jobs.horizon += ranges[job].most + (longest[job] - jobs.p[job])
        jobs.least_setup[job] = finite_part(ranges[job].least)
        jobs.least_time[job] = jobs.least_setup[job] + jobs.p[job] if jobs.m == 1 else 0
        jobs.soonest_end[job] = INFINITY
        for machine in range(jobs.m):
            if jobs.machines[machine].full_class == machine and may_run(jobs, machine, job):
                jobs.soonest_end[job] = min(jobs.soonest_end[job], earliest_end(jobs, machine, job))
    jobs.horizon += max(wait, jobs.last_release)


cdef inline double earliest_end(const Jobs* jobs, int machine, job_t job) noexcept nogil:
    """Breaks are left out, as a rounding could decide whether the job ends before one."""
    cdef const View* view = &jobs.machines[machine].grid
    return time_without_breaks(
        view, job, view.start, jobs.least_setup[job], duration(view, job)
    ).end
