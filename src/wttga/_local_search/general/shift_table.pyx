"""Lower bounds in O(1) on the cost of a shifted block, for costs that are not convex.

Breaks, deadlines and late penalties make a job's cost jump, so no tangent bounds it. But it never
falls as the job ends later, and it rises at least by the job's weight once that is late. So each
sequence has running sums of its costs and of its late weights at a few shifts in working time. A
block costs at least what the nearest lower shift says, plus that slope for the rest of the way.

A move spoils the sums from its first position on. They are made anew when a scan next needs them,
in O(SHIFTS) for each job.
"""

# These are in quanta, of which a mean job with its setup takes 8 to 16. The first shift stands for
# all below the second.
cdef int[SHIFTS] SHIFT_QUANTA
SHIFT_QUANTA[:] = [-64, -40, -24, -16, -10, -6, -3, -1, 0, 2, 4, 7, 10, 15, 22, 32]


cdef void choose_shifts(Shifts* shifts, const Jobs* jobs) noexcept nogil:
    """A quantum is a power of two, so that shifted times stay exact."""
    cdef double mean = jobs.mean_setup / 2
    cdef int exponent, lane = 0, k
    for k in range(jobs.n):
        mean += jobs.p[k] / jobs.n
    frexp(max(mean, 1e-200), &exponent)
    shifts.per_time = ldexp(1, 4 - exponent)
    shifts.count = SHIFTS if jobs.n <= MOST_TABLED_JOBS else 2
    for k in range(1, shifts.count):
        shifts.size[k] = SHIFT_QUANTA[k] / shifts.per_time if shifts.count == SHIFTS else 0
    for k in range(2 * FARTHEST_QUANTUM):
        while (
            lane + 1 < shifts.count
            and shifts.size[lane + 1] * shifts.per_time <= k - FARTHEST_QUANTUM
        ):
            lane += 1
        shifts.below[k] = lane


cdef void price_shifts(
    const GeneralSchedule* s, const Sequence* q, int position, ShiftCosts* costs
) noexcept nogil:
    """A cost is capped where it rules any move out, as a larger one would only round the sums."""
    cdef View view = q.view[0]
    cdef job_t job = q.job[position]
    cdef double cap = 2 * s.base.cost + 1, limit = latest_allowed_end(&view, job), end, slope
    cdef double soonest = (0 if view.release == NULL else view.release[job]) + q.p[position]
    cdef double rises = max(q.release[position] + q.p[position], q.d[position])
    cdef int lane
    costs.view, costs.worked = q.view, time_at(q, position + 1)
    costs.at[0] = ShiftSums(min(cost_of_end(&view, job, soonest), cap), 0)
    for lane in range(1, s.shifts.count):
        costs.at[lane], end = costs.at[0], costs.worked + s.shifts.size[lane]
        if end >= rises:
            end = max(end if view.calendar == NULL else end_of_work(view.calendar, end), soonest)
            slope = view.w[job] * (end >= view.d[job]) + (view.miss_rate if end > limit else 0)
            costs.at[lane] = ShiftSums(min(cost_of_end(&view, job, end), cap), slope)
    s.base.work[0] += s.shifts.count


cdef void fill_table_rows(const GeneralSchedule* s, Sequence* q) noexcept nogil:
    cdef int count = s.shifts.count, lane, k
    cdef ShiftCosts unkept
    cdef ShiftCosts* costs = &unkept
    cdef ShiftSums* row
    for k in range(q.tabled, q.c.size):
        if s.shift_costs != NULL:
            costs = s.shift_costs + q.job[k]
        if costs == &unkept or costs.view != q.view or costs.worked != time_at(q, k + 1):
            price_shifts(s, q, k, costs)
        row = q.table + k * count
        for lane in range(count):
            row[count + lane].cost = row[lane].cost + costs.at[lane].cost
            row[count + lane].slope = row[lane].slope + costs.at[lane].slope
    s.base.work[0] += 10 + count // 3 * (q.c.size - q.tabled)
    q.tabled = q.c.size


cdef inline void update_table(const GeneralSchedule* s, Sequence* q) noexcept nogil:
    if q.tabled < q.c.size:
        fill_table_rows(s, q)


cdef inline double shifted_cost(
    const Shifts* shifts, const Sequence* q, int first, int stop, double shift
) noexcept nogil:
    """Bound what depends on the ends of these jobs, if none is shifted by less."""
    cdef double quanta = min(max(shift * shifts.per_time, -FARTHEST_QUANTUM), FARTHEST_QUANTUM - 1)
    cdef int lane = shifts.below[<int>quanta - (quanta < <int>quanta) + FARTHEST_QUANTUM]
    cdef const ShiftSums* before = q.table + first * shifts.count + lane
    cdef const ShiftSums* after = q.table + stop * shifts.count + lane
    return after.cost - before.cost + (shift - shifts.size[lane]) * (after.slope - before.slope)


cdef inline double shift_after_wait(
    const Sequence* q, int position, int stop, double shift
) noexcept nogil:
    """Bound the shift of the jobs from one that waits, given that of the job before it.

    That job begins sooner only if it can end before its present start, in an earlier gap.
    """
    cdef const double* idle = q.c.idle
    cdef double ready = max(q.c.begin[position] + idle[position - 1] + shift, q.release[position])
    cdef double begin = q.c.begin[position] + idle[position]
    shift -= idle[stop - 1] - idle[position - 1]
    return shift if shift > 0 or (ready < begin and ready + q.p[position] <= begin) else 0


cdef inline void bound_block(
    const GeneralSchedule* s, const Sequence* q, Walk* walk, int first, int stop
) noexcept nogil:
    """Append some of a sequence's own jobs. The walk's cost and end become lower bounds."""
    if first == stop:
        return
    cdef const View* view = q.view
    cdef double setup = setup_time(view, walk.last, q.job[first])
    cdef double shift = max(walk.end.worked + setup, q.release[first])
    cdef int waiting = q.next_wait[first]
    shift = first_start(view, q.job[first], shift, q.p[first]) - begin_at(q, first)
    if view.has_other_costs:
        walk.cost += q.fixed[stop] - q.fixed[first]
        walk.cost += view.setup_weight * (setup - setup_at_cut(q, first))
    if waiting < stop:
        walk.cost += shifted_cost(&s.shifts, q, first, waiting, shift)
        first, shift = waiting, shift_after_wait(q, waiting, stop, shift)
    walk.cost += shifted_cost(&s.shifts, q, first, stop, shift)
    shift += time_at(q, stop)
    walk.end, walk.last = Moment(shift, shift), q.job[stop - 1]
