"""Lagrangian relaxation of the machines' capacity under any cost by end time, in O(placements).

Each class of machines has a multiplier of 0 or more for each cell of its working time. No solution
uses a moment twice. So its cost is at least what each job would pay at its own best place, for its
end and its time, less the charge for all cells. That holds for any multipliers and any numbers.

A job's charge is linear in its end until it begins or ends at the edge of a cell, or ends at a
break or a date of its own. So the least charge is at one of those placements. Where the cost jumps,
a placement has the lower value.
"""


cdef inline double least_cost_at(
    const View* view, job_t job, double worked, double blur
) noexcept nogil:
    """Return the least that a job costs at a working time, which in a break is many moments."""
    cdef double first = worked - blur, last = worked + blur
    if view.calendar != NULL:
        first, last = end_of_work(view.calendar, first), start_of_work(view.calendar, last)
    cdef double end = min(max(view.d[job], first), last)
    return (
        weighted_tardiness(view, job, end) + late_penalty(view, job, end)
        + weighted_earliness(view, job, end)
    )


cdef inline int breaks_within(const CapacityTable* t, const Axis* axis, int* first) noexcept nogil:
    """Count the breaks in which a job that begins on the axis could end."""
    cdef const Calendar* calendar = axis.view.calendar
    cdef double longest = 0
    cdef job_t job
    if calendar == NULL:
        return 0
    for job in range(t.proof.n):
        if may_run(t.proof.jobs, axis.machine, job):
            longest = max(longest, duration(axis.view, job) + t.proof.jobs.least_setup[job])
    first[0] = count_below(&calendar.by_work, axis.origin - t.blur)
    longest += axis.origin + t.cells * axis.width
    return count_below(&calendar.by_work, longest + 2 * t.blur) - first[0]


cdef int list_ends(
    const CapacityTable* t, const Axis* axis, job_t job, double length, int first_break, int breaks,
    double* ends,
) noexcept nogil:
    """Write the working times at which the job's charge may be least, and count them."""
    cdef const View* view = axis.view
    cdef double low = axis.origin + length, high = latest_allowed_end(view, job), end
    cdef int count = 2, k
    if view.release != NULL:
        low = max(low, in_working_time(view, view.release[job]) + duration(view, job) - t.blur)
    high = in_working_time(view, min(high, 1e300)) + t.blur
    if low > high:
        return 0
    ends[0] = low
    ends[1] = min(max(in_working_time(view, view.d[job]), low), high)
    if ends[1] > 1e200:  # The job has no due date.
        ends[1] = low
    for k in range(2 * t.cells + 2 + breaks):
        if k < 2 * t.cells + 2:
            end = axis.origin + (k >> 1) * axis.width + length * (k & 1)
        else:
            end = view.calendar.before[first_break + k - 2 * t.cells - 1]
        ends[count] = end
        count += low < end < high
    ends[count] = high
    return count + (high < axis.origin + t.cells * axis.width + length)


cdef bint list_placements(CapacityTable* t) noexcept nogil:
    """A placement that costs as much as the known solution is left out."""
    cdef Proof* proof = t.proof
    cdef const Jobs* jobs = proof.jobs
    cdef int[MAX_MACHINES] first_breaks, breaks
    cdef const Axis* axis
    cdef Placement* out
    cdef double length, fixed, cost, offset, end
    cdef size_t size = 0, room = 0
    cdef int number, count, k
    cdef job_t job
    for number in range(t.axis_count):
        first_breaks[number] = 0
        breaks[number] = breaks_within(t, t.axes + number, first_breaks + number)
        room += 2 * t.cells + 5 + breaks[number]
    t.charges = <double*>take(&proof.arena, room, sizeof(double))
    t.near = <int*>take(&proof.arena, room, sizeof(int))
    for job in range(0 if proof.arena.failed else proof.n):
        t.firsts[job] = size
        if not reserve(proof, &t.placements, size + room, sizeof(Placement)):
            return False
        out = <Placement*>t.placements.data
        for number in range(t.axis_count):
            axis, offset = t.axes + number, number * (t.cells + 1)
            if not may_run(jobs, axis.machine, job):
                continue
            length = positive_part(duration(axis.view, job) + jobs.least_setup[job] - t.blur)
            fixed = fixed_cost(axis.view, job, jobs.least_setup[job])
            count = list_ends(t, axis, job, length, first_breaks[number], breaks[number], t.charges)
            for k in range(count):
                cost = fixed + least_cost_at(axis.view, job, t.charges[k], t.blur)
                end = t.charges[k] - axis.origin
                out[size] = Placement(
                    cost, offset + min(positive_part(end - length) / axis.width, t.cells),
                    offset + min(end / axis.width, t.cells),
                )
                size += cost < proof.cost
            if has_ended(proof, 20 + 5 * count):
                return False
    t.firsts[proof.n] = size
    return not proof.arena.failed


cdef inline double charge_for_all_cells(CapacityTable* t, const double* rates) noexcept nogil:
    """This also adds the multipliers up. That of each axis's last cell does not count."""
    cdef double total = 0
    cdef int number, k
    for number in range(t.axis_count):
        k = number * (t.cells + 1)
        t.paid[k] = 0
        for k in range(k, k + t.cells):
            t.paid[k + 1] = t.paid[k] + rates[k]
        total += t.axes[number].machines * t.paid[number * (t.cells + 1) + t.cells]
    return total


cdef inline double charge_placements(
    CapacityTable* t, const double* rates, job_t job
) noexcept nogil:
    """Fill in the job's charges and return the least, which is at most the known cost."""
    cdef const Placement* place = <Placement*>t.placements.data + t.firsts[job]
    cdef const double* paid = t.paid
    cdef double* charges = t.charges
    cdef double least = t.proof.cost, until_end, until_begin
    cdef int count = t.firsts[job + 1] - t.firsts[job], begin, end, k
    for k in range(count):
        begin, end = <int>place[k].begin, <int>place[k].end
        until_end = paid[end] + (place[k].end - end) * rates[end]
        until_begin = paid[begin] + (place[k].begin - begin) * rates[begin]
        charges[k] = place[k].cost + (until_end - until_begin)
        least = min(least, charges[k])
    t.proof.work += 10 + count
    return least


cdef void settle_table(CapacityTable* t, const double* rates, double* least) noexcept nogil:
    """Raise the proof's bound to that of the multipliers, and write what each job pays."""
    cdef Proof* proof = t.proof
    cdef const Jobs* jobs = proof.jobs
    cdef double all_cells = charge_for_all_cells(t, rates), total = 0, weight = 0, dearest = 0
    cdef int size = t.axis_count * (t.cells + 1), k
    cdef job_t job
    for k in range(size):
        dearest = max(dearest, rates[k] / t.axes[k // (t.cells + 1)].width)
    for job in range(proof.n):
        least[job] = charge_placements(t, rates, job)
        total += least[job]
        weight += jobs.w[job] + (jobs.earliness[job] if jobs.earliness != NULL else 0)
    cdef double rounding = 4 * t.blur * (weight + (proof.n + jobs.m) * dearest)
    rounding += 8 * (proof.n + 2.0) * DBL_EPSILON * (total + (size + 2.0) * all_cells)
    if total - all_cells - rounding > jobs.offset:
        raise_bound(proof, total - all_cells - rounding - jobs.offset)
