"""Choose the cells and the multipliers for table_bound.pyx. Nothing here affects soundness.

Each job takes a soft minimum of its charges, which makes the bound smooth enough for L-BFGS.
"""

cdef enum:
    TABLE_STEPS = 200  # The cells are so coarse that the work allows for so many steps.
    LEAST_CELLS = 12
    COARSER = 4  # Fine cells need many steps from a poor start, so wider ones come first.
    STAGE_STEPS = 150
    FARTHEST_SOFT = 12  # A charge that is so many temperatures above the least has no weight.


cdef const double* bound_by_table(Proof* proof, int64_t work) noexcept nogil:
    """Return what each job pays, or NULL if the bound was not tried."""
    cdef const Jobs* jobs = proof.jobs
    cdef CapacityTable t
    cdef int64_t stop = proof.work + work
    if not has_only(jobs, TABLE_FEATURES) or not 1 / LARGEST < proof.cost < jobs.forbidden:
        return NULL
    memset(&t, 0, sizeof(t))
    t.proof, t.blur = proof, 16 * DBL_EPSILON * (fabs(jobs.start) + jobs.reach)
    cdef double* times = <double*>take(&proof.arena, 3 * proof.n, sizeof(double))
    if times == NULL or not time_known(proof, times) or not choose_axes(&t, times, work):
        return NULL
    cdef int size = t.axis_count * (t.cells + 1), cells = t.cells
    t.firsts = <size_t*>take(&proof.arena, proof.n + 1, sizeof(size_t))
    t.paid = <double*>take(&proof.arena, 4 * size, sizeof(double))
    if proof.arena.failed:
        return NULL
    t.starts_here, t.spare = t.paid + size, t.paid + 2 * size
    cdef double* rates = t.paid + 3 * size
    cdef double temperature = 0.1 * proof.cost / proof.n
    cdef int stages = 6
    cdef bint has_levels = cells >= COARSER * LEAST_CELLS
    set_cells(&t, cells // COARSER if has_levels else cells)
    cdef bint is_tried = guess_rates(&t, times, rates)
    if is_tried and has_levels:
        is_tried = tune_rates(&t, rates, 4 * temperature, 4, work // 5 * 2)
        refine_rates(&t, rates, cells)
        temperature, stages = temperature / 4, 4
    if is_tried and tune_rates(&t, rates, temperature, stages, stop - proof.work):
        settle_table(&t, rates, times)
    else:
        times = NULL
    discard(proof, &t.placements)
    return times


cdef bint tune_rates(
    CapacityTable* t, double* rates, double temperature, int stages, int64_t work
) noexcept nogil:
    """Return False if the placements could not be listed."""
    cdef Ascent ascent
    cdef int size = t.axis_count * (t.cells + 1)
    cdef int64_t stop = t.proof.work + work
    make_ascent(
        &ascent, SmoothFunction(t, measure_table, stay, precondition_table, size, 0),
        &t.proof.arena,
    )
    if t.proof.arena.failed or not list_placements(t):
        return False
    memcpy(ascent.point, rates, size * sizeof(double))
    ascend(t.proof, &ascent, temperature, stages, stop - t.proof.work, STAGE_STEPS)
    memcpy(rates, ascent.point, size * sizeof(double))
    return True


cdef void set_cells(CapacityTable* t, int cells) noexcept nogil:
    cdef int k
    for k in range(t.axis_count):
        t.axes[k].width *= t.cells / <double>cells
    t.cells = cells


cdef void refine_rates(CapacityTable* t, double* rates, int cells) noexcept nogil:
    """Go over to more cells, with multipliers that run straight between the old cells' middles."""
    cdef double share = t.cells / <double>cells, place
    cdef const double* old
    cdef double* own
    cdef int number, k, left
    memcpy(t.spare, rates, t.axis_count * (t.cells + 1) * sizeof(double))
    for number in range(t.axis_count):
        old, own = t.spare + number * (t.cells + 1), rates + number * (cells + 1)
        for k in range(cells):
            place = min(positive_part((k + 0.5) * share - 0.5), t.cells - 1)
            left = <int>place
            place -= left
            own[k] = share * ((1 - place) * old[left] + place * old[left + 1])
        own[cells] = 0
    set_cells(t, cells)


cdef bint time_known(const Proof* proof, double* times) noexcept nogil:
    """Write the rows of `fill_timetable` for the known solution."""
    fill_timetable(proof.jobs, proof.best, proof.n, times, False)
    if not has(proof.jobs, EARLINESS):
        return True
    return time_with_waits(proof.jobs, proof.best, proof.n, times, False) < INFINITY


cdef bint choose_axes(CapacityTable* t, const double* times, int64_t work) noexcept nogil:
    """They end a little after the known solution. Return False if the work is too little."""
    cdef const Jobs* jobs = t.proof.jobs
    cdef double last = jobs.start, pairs = 0, breaks = 0
    cdef Axis* axis
    cdef int machine, k
    t.axes = <Axis*>take(&t.proof.arena, jobs.m, sizeof(Axis))
    for k in range(jobs.n):
        last = max(last, times[2 * jobs.n + k])
    for machine in range(jobs.m if t.axes != NULL and jobs.n * jobs.m < work // 20 else 0):
        if jobs.machines[machine].full_class != machine:
            continue
        axis, t.axis_count = t.axes + t.axis_count, t.axis_count + 1
        axis.view, axis.machine = &jobs.machines[machine].given, machine
        axis.origin = in_working_time(axis.view, axis.view.start)
        axis.width = positive_part(in_working_time(axis.view, last) - axis.origin)
        axis.width += mean_of(jobs.p, jobs.n)
        for k in range(jobs.m):
            axis.machines += jobs.machines[k].full_class == machine
        for k in range(jobs.n):
            pairs += may_run(jobs, machine, k)
        if axis.view.calendar != NULL:
            breaks = max(breaks, gap_at(axis.view.calendar, last))
        if not is_in_range(axis.width):
            return False
    if t.axis_count == 0:
        return False
    cdef double placements = min(work / (1.5 * TABLE_STEPS), t.proof.memory_left / 64) / pairs
    t.cells = <int>max(min((placements - breaks) / 2, 2 * jobs.n // jobs.m + 20, MOST_CELLS), 0)
    for k in range(t.axis_count):
        t.axes[k].width /= max(t.cells, 1)
    return t.cells >= LEAST_CELLS


cdef bint guess_rates(CapacityTable* t, const double* times, double* rates) noexcept nogil:
    """A moment costs what a delay of the known solution would, up to its machine's next wait."""
    cdef const Jobs* jobs = t.proof.jobs
    cdef double[MAX_MACHINES] slopes, begins
    cdef const Axis* axis
    cdef double begin, end
    cdef int n = jobs.n, machine, cell, k
    cdef job_t job
    for machine in range(jobs.m):
        slopes[machine] = begins[machine] = 0
    for k in range(n - 1, -1, -1):
        job, axis = t.proof.best[k], t.axes
        machine = machine_in(jobs, t.proof.best, job)
        while axis.machine != jobs.machines[machine].full_class:
            axis += 1
        end = times[2 * n + job]
        if in_working_time(axis.view, end) + 2 * t.blur < begins[machine]:
            slopes[machine] = 0
        if end > axis.view.d[job]:
            slopes[machine] += jobs.w[job]
        elif can_be_early(jobs, job) and end < axis.view.d[job]:
            slopes[machine] = positive_part(slopes[machine] - jobs.earliness[job])
        begins[machine] = in_working_time(axis.view, times[n + job]) - finite_part(times[job])
        begin = positive_part(begins[machine] - axis.origin) / axis.width
        end = (in_working_time(axis.view, end) - axis.origin) / axis.width
        for cell in range(<int>min(begin, t.cells), <int>min(end + 1, t.cells)):
            rates[(axis - t.axes) * (t.cells + 1) + cell] += min(
                positive_part(min(end, cell + 1) - max(begin, cell)) * axis.width * slopes[machine]
                / axis.machines, LARGEST / n,
            )
    return t.proof.cost < LARGEST


cdef inline void add_use(CapacityTable* t, double* use, double time, double share) noexcept nogil:
    """Count a share of a job as running in all time before this one."""
    cdef int cell = <int>time
    t.starts_here[cell] += share
    use[cell] += share * (time - cell)


cdef double measure_table(
    void* model, const double* rates, double temperature, double* slope
) noexcept nogil:
    cdef CapacityTable* t = <CapacityTable*>model
    cdef int size = t.axis_count * (t.cells + 1), count, near, number, k
    cdef double value = -charge_for_all_cells(t, rates), least, total, running
    cdef double* charges = t.charges
    cdef const Placement* place
    cdef job_t job
    memset(slope, 0, size * sizeof(double))
    memset(t.starts_here, 0, size * sizeof(double))
    for job in range(t.proof.n):
        place = <Placement*>t.placements.data + t.firsts[job]
        count, least = t.firsts[job + 1] - t.firsts[job], charge_placements(t, rates, job)
        total, near = 0, 0
        for k in range(count):
            if charges[k] < least + FARTHEST_SOFT * temperature:
                t.near[near], charges[near] = k, decay((charges[k] - least) / temperature)
                total, near = total + charges[near], near + 1
        value += least - temperature * logarithm(max(total, 1))
        for k in range(near):
            add_use(t, slope, place[t.near[k]].end, charges[k] / total)
            add_use(t, slope, place[t.near[k]].begin, -charges[k] / total)
        t.proof.work += 20 + count // 2 + 6 * near
    for number in range(t.axis_count):
        k = number * (t.cells + 1) + t.cells
        running, slope[k] = t.starts_here[k], 0
        for k in range(k - 1, k - 1 - t.cells, -1):
            slope[k] += running - t.axes[number].machines
            running += t.starts_here[k]
    return value


cdef void precondition_table(void* model, double* slope) noexcept nogil:
    """Jobs answer to the slope of the multipliers, so slow waves in them need the longest steps."""
    cdef CapacityTable* t = <CapacityTable*>model
    cdef double* own
    cdef int number, k
    for number in range(t.axis_count):
        own = slope + number * (t.cells + 1)
        blur(own, t.cells, 1 + t.cells / 200.0, t.spare)
        for k in range(t.cells):
            own[k] *= 30.0 / t.axes[number].machines
