"""Survey the machines' setups: how much they can add, and which of them count as forbidden."""


cdef inline void widen(SetupRange* known, double setup, double limit) noexcept nogil:
    if setup < limit:
        known[0] = SetupRange(min(known.least, setup), max(known.most, setup))


cdef inline const View* view_of(const Jobs* jobs, int machine, bint on_grid) noexcept nogil:
    return &jobs.machines[machine].grid if on_grid else &jobs.machines[machine].given


cdef inline SetupRange* survey_setups(Jobs* jobs, bint on_grid, double limit) noexcept nogil:
    """Return each job's range over all machines, or NULL. Shared setups are read only once."""
    cdef int n = jobs.n, families = jobs.families, machine, other, k
    cdef SetupRange* by_job = <SetupRange*>take(&jobs.arena, n + families, sizeof(SetupRange))
    cdef int* sizes = <int*>take(&jobs.arena, families, sizeof(int))
    cdef const View* view
    cdef const View* earlier
    cdef bint has_new_first, has_new_changes
    if jobs.arena.failed:
        return NULL
    cdef SetupRange* by_family = by_job + n
    for k in range(n + families):
        by_job[k].least = INFINITY
    for k in range(n):
        sizes[jobs.family[k]] += 1
    for machine in range(jobs.m):
        view, has_new_first, has_new_changes = view_of(jobs, machine, on_grid), True, True
        for other in range(machine):
            earlier = view_of(jobs, other, on_grid)
            has_new_first &= earlier.first != view.first
            has_new_changes &= earlier.table != view.table or earlier.change != view.change
        for k in range(n if has_new_first else 0):
            widen(&by_job[k], view.first[k], limit)
        for k in range(n if has_new_changes and view.table == NULL else 0):
            widen(&by_job[k], view.change[k], limit)
            if sizes[jobs.family[k]] > 1:
                widen(&by_job[k], 0, limit)
        for other in range(families if has_new_changes and view.table != NULL else 0):
            for k in range(families):
                if k != other or sizes[k] > 1:
                    widen(&by_family[k], view.table[other * families + k], limit)
    for k in range(n):
        widen(&by_job[k], by_family[jobs.family[k]].least, INFINITY)
        by_job[k].most = max(by_job[k].most, by_family[jobs.family[k]].most)
    return by_job


cdef inline double longest_setups(Jobs* jobs, double limit) noexcept nogil:
    """Return the most that the given setups below a limit can add to a schedule."""
    cdef const SetupRange* ranges = survey_setups(jobs, False, limit)
    cdef double total = 0
    cdef job_t job
    for job in range(jobs.n if ranges != NULL else 0):
        total += ranges[job].most
    return total


cdef inline double needed_setups(Jobs* jobs) noexcept nogil:
    """Return a finite time that the setups of every schedule add up to, at least.

    With several machines no setup is sure to be needed, as a family may have a machine to itself.
    """
    cdef const View* view = &jobs.machines[0].given
    cdef int families = jobs.families, k
    cdef double* entry = <double*>take(&jobs.arena, families, sizeof(double))
    cdef double first = INFINITY, total = 0, dearest = 0
    if entry == NULL or jobs.m > 1:
        return 0
    for k in range(families):
        entry[k] = INFINITY
    for k in range(families * families if view.table != NULL else 0):
        if k // families != k % families:
            entry[k % families] = min(entry[k % families], view.table[k])
    for k in range(jobs.n):
        first = min(first, view.first[k])
        if view.table == NULL:
            entry[jobs.family[k]] = min(entry[jobs.family[k]], view.change[k])
    for k in range(families):  # The dearest family to enter may go first.
        total += finite_part(min(entry[k], dearest))
        dearest = max(entry[k], dearest)
    return total + finite_part(first)


cdef inline double least_forbidden(Jobs* jobs, double busy) noexcept nogil:
    """Return the least setup that dwarfs any schedule of lesser ones. `busy` has no setups."""
    cdef const double* setups = jobs.sources.setups
    cdef double ordinary = 0, least
    cdef int k
    busy += needed_setups(jobs)
    while True:
        least = INFINITY
        for k in range(jobs.sources.setup_count):
            least = min(least, setups[k] if setups[k] > ordinary else INFINITY)
        if least == INFINITY or least > DWARFS * (busy + jobs.n * ordinary) > 0:
            return least
        ordinary = max(4 * least, busy)


cdef inline double mean_change(Jobs* jobs) noexcept nogil:
    """Return the mean over the jobs of a change into their family, on the first machine's grid."""
    cdef const View* view = &jobs.machines[0].grid
    cdef int families = jobs.families, before, k
    cdef double* means = <double*>take(&jobs.arena, families, sizeof(double))
    cdef double mean = 0
    if means == NULL:
        return 0
    for before in range(families if view.table != NULL else 0):
        for k in range(families):
            if k != before:
                means[k] += finite_part(view.table[before * families + k]) / (families - 1)
    for k in range(jobs.n):
        if view.table == NULL:
            mean += finite_part(view.change[k]) / jobs.n
        else:
            mean += means[jobs.family[k]] / jobs.n
    return mean
