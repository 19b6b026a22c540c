"""A Lagrangian heuristic for large problems, from a fluid relaxation, in O(n log n) a round.

Among thousands of jobs, the hard choice is which to give up on, and single moves change that choice
very slowly. Seen as a fluid, time has a multiplier λ that falls to 0 at the horizon, at each moment
as steeply as the w/p of the late jobs there. A job should be late at time t only if
w/p * (t - d) + λ(t) <= λ(d). Multipliers give a sequence, and a sequence gives multipliers.
Averaging them over some rounds comes close to the balance.
"""


cdef void make_fluid_start(FluidStart* fluid, Run* run) noexcept nogil:
    fluid.run = run
    fluid.waiting = <Waiting*>take(&run.arena, run.jobs.n, sizeof(Waiting))


cdef bint fill_period(FluidStart* fluid, job_t* sequence) noexcept nogil:
    """Fill one more period, in about O(n). Return True when `sequence` is complete."""
    if fluid.waiting_count == 0:
        open_round(fluid, sequence)
    cdef double until = fluid.end - (fluid.horizon - fluid.earliest) / PERIODS
    cdef Keyed* chosen = fluid.run.starts.scratch + fluid.run.jobs.n
    cdef int chosen_count = choose_late_jobs(fluid, until, chosen)
    cdef Waiting* waiting = fluid.waiting
    cdef int latest = fluid.waiting_count - 1, position = latest, used = 0, index
    while position >= 0:
        while waiting[latest].job < 0:
            latest -= 1
        index = latest
        if waiting[latest].due < fluid.end:
            while used < chosen_count and waiting[chosen[used].item].job < 0:
                used += 1
            if used == chosen_count or fluid.end < until:
                break
            index = chosen[used].item
        sequence[position] = waiting[index].job
        fluid.end -= fluid.run.jobs.p[waiting[index].job]
        waiting[index].job = -1
        position -= 1

    fluid.run.work += 100 + 6 * fluid.waiting_count + 60 * chosen_count
    fluid.waiting_count = 0
    for index in range(latest + 1):
        if waiting[index].job >= 0:
            waiting[fluid.waiting_count] = waiting[index]
            fluid.waiting_count += 1
    if fluid.waiting_count == 0:
        learn_multipliers(fluid, sequence)
    return fluid.waiting_count == 0


cdef inline double period_of(const FluidStart* fluid, double time) noexcept nogil:
    cdef double share = (time - fluid.earliest) / (fluid.horizon - fluid.earliest)
    return min(share * PERIODS, PERIODS - 1e-9) if share > 0 else 0


cdef inline double multiplier_at(const FluidStart* fluid, double time) noexcept nogil:
    cdef double period = period_of(fluid, time)
    cdef int k = <int>period
    return fluid.multiplier[k] + (period - k) * (fluid.multiplier[k + 1] - fluid.multiplier[k])


cdef void open_round(FluidStart* fluid, job_t* sequence) noexcept nogil:
    cdef const Jobs* jobs = fluid.run.jobs
    cdef double noise
    cdef int k
    cdef job_t job
    copy_sequence(sequence, fluid.run.starts.by_due_date, jobs.n)
    fluid.waiting_count = fluid.run.starts.unfixed
    fluid.earliest, fluid.end = jobs.d[sequence[0]], 0
    for k in range(fluid.waiting_count):
        fluid.end += jobs.p[sequence[k]]
    fluid.horizon = fluid.end
    for k in range(fluid.waiting_count):
        job = sequence[k]
        noise = 1 + fluid.noise * (uniform(&fluid.run.random) - 0.5)
        fluid.waiting[k] = Waiting(
            min(jobs.w[job] * noise / jobs.p[job], 1e150) if jobs.p[job] > 0 else 1e150,
            jobs.d[job],
            jobs.d[job] - jobs.p[job] / 2,
            multiplier_at(fluid, jobs.d[job]) if fluid.rounds else INFINITY,
            job,
        )


cdef int choose_late_jobs(FluidStart* fluid, double until, Keyed* chosen) noexcept nogil:
    """Choose enough to fill the room that on-time jobs leave, and sort them by w/p.

    Those that the multipliers let be late come first, by w/p; then those that miss by least.
    """
    cdef const double* p = fluid.run.jobs.p
    cdef Keyed* heap = fluid.run.starts.scratch
    cdef double middle = (fluid.end + until) / 2, room = fluid.end - until, lateness, loss
    cdef double multiplier = multiplier_at(fluid, middle), tie_break = 1e-6 / fluid.horizon
    cdef int heap_size = fluid.waiting_count, count = 0, index
    cdef const Waiting* job
    for index in range(heap_size):
        job = fluid.waiting + index
        lateness = max(middle - job.midpoint, (fluid.end - job.midpoint) / 2)
        loss = job.ratio * lateness + multiplier - job.due_multiplier
        if loss <= 0:  # Among equal ratios, the least late goes last.
            loss = (lateness * tie_break - 1) / job.ratio
        heap[index] = Keyed(loss, index)
        if job.due > until:
            room -= p[job.job]
    make_heap(heap, heap_size)
    # The least number keeps the count of calls bounded; the most leaves room for the sort.
    cdef int least = 2 + fluid.run.jobs.n // (32 * PERIODS)
    cdef int most = max(fluid.run.jobs.n // 2, 1)
    while heap_size > 0 and count < most and (count < least or room > 0):
        index = pop_least(heap, &heap_size)
        chosen[count] = Keyed(fluid.waiting[index].ratio, index)
        room -= p[fluid.waiting[index].job]
        count += 1
    sort_keyed(chosen, count)
    return count


cdef void learn_multipliers(FluidStart* fluid, const job_t* sequence) noexcept nogil:
    cdef const Jobs* jobs = fluid.run.jobs
    cdef double[PERIODS] late_p, late_w
    cdef double end = 0, multiplier = 0, width = (fluid.horizon - fluid.earliest) / PERIODS
    cdef int k, period
    for period in range(PERIODS):
        late_p[period] = late_w[period] = 0
    for k in range(fluid.run.starts.unfixed):
        end += jobs.p[sequence[k]]
        if end > jobs.d[sequence[k]]:
            period = <int>period_of(fluid, end)
            late_p[period] += jobs.p[sequence[k]]
            late_w[period] += jobs.w[sequence[k]]
    fluid.rounds += 1
    for period in range(PERIODS - 1, -1, -1):
        if late_p[period] > 0:
            multiplier += late_w[period] / late_p[period] * width
        fluid.multiplier[period] += (multiplier - fluid.multiplier[period]) / fluid.rounds
