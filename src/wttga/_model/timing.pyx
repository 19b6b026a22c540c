"""The one rule for when a job ends, and the one objective.

Evaluation, construction, exact pricing, the label DP and the results all call these functions, so
a new constraint on times goes into `time_job`, and a new cost into `job_cost`. A hot loop may call
the parts that its features leave. A later start never gives an earlier end. Only earliness makes a
later end cheaper, and waiting.pyx then chooses the starts.
"""


cdef inline double round_down(double time, double step) noexcept nogil:
    """Adding 2^52 steps drops the digits below one step, which is quicker than `floor`."""
    cdef double large = 4503599627370496.0 * step
    cdef double nearest = (time + large) - large if time < large else time
    return nearest - step if nearest > time else nearest


cdef inline double duration(const View* view, job_t job) noexcept nogil:
    """A table of these for all machines would not be linear in the size of the input."""
    if view.stride == 0:
        return view.p[job]
    cdef double time = view.p[job * view.stride] / view.speed
    return time if view.longest == NULL else round_down(min(time, view.longest[job]), view.step)


cdef inline double setup_time(const View* view, job_t before, job_t after) noexcept nogil:
    """`before` is -1 for a machine's first job."""
    if not view.has_setups:
        return 0
    if before < 0:
        return view.first[after]
    if view.table != NULL:
        return view.table[view.family[before] * view.families + view.family[after]]
    return view.change[after] if view.family[before] != view.family[after] else 0


cdef inline Times time_without_breaks(
    const View* view, job_t job, double free, double setup, double p
) noexcept nogil:
    cdef double begin = free + setup
    if view.release != NULL:
        begin = max(begin, view.release[job])
    return Times(setup, begin, begin + p)


cdef inline double in_working_time(const View* view, double time) noexcept nogil:
    return time if view.calendar == NULL else working_time(view.calendar, time)


cdef inline double first_start(const View* view, job_t job, double ready, double p) noexcept nogil:
    """Return when a job that is set up and released begins. Both times are working times."""
    if view.resumable == NULL or view.resumable[job] or view.calendar == NULL:
        return ready
    return first_fit(view.calendar, ready, p)


cdef inline double start_in_working_time(
    const View* view, job_t job, Moment free, double setup, double p
) noexcept nogil:
    cdef double ready = free.worked + setup
    if view.release != NULL and view.release[job] > free.time:
        ready = max(ready, working_time(view.calendar, view.release[job]))
    return first_start(view, job, ready, p)


cdef inline Moment end_of_job(
    const View* view, job_t job, Moment free, double setup, double p
) noexcept nogil:
    """A job of no length needs no working time, so it may end within a break."""
    cdef double end = time_without_breaks(view, job, free.time, setup, p).end
    if view.calendar == NULL:
        return Moment(end, end)
    cdef double worked = start_in_working_time(view, job, free, setup, p) + p
    return Moment(max(end, end_of_work(view.calendar, worked)), worked)


cdef Times time_with_breaks(
    const View* view, job_t job, double free, double setup, double p
) noexcept nogil:
    cdef Moment moment = Moment(free, working_time(view.calendar, free))
    cdef double end = end_of_job(view, job, moment, setup, p).time
    cdef double begin = start_of_work(
        view.calendar, start_in_working_time(view, job, moment, setup, p)
    )
    begin = max(begin, time_without_breaks(view, job, free, setup, p).begin)
    return Times(setup, min(begin, end), end)


cdef inline Times time_job(
    const View* view, job_t job, double free, double setup, double p
) noexcept nogil:
    """Return the times of a job on a machine that is free from `free` on."""
    if unlikely(view.calendar != NULL):
        return time_with_breaks(view, job, free, setup, p)
    return time_without_breaks(view, job, free, setup, p)


cdef inline double weighted_tardiness(const View* view, job_t job, double end) noexcept nogil:
    """This form compiles without a branch."""
    return view.w[job] * (max(end, view.d[job]) - view.d[job])


cdef inline double late_penalty(const View* view, job_t job, double end) noexcept nogil:
    return 0 if view.late_penalty == NULL else view.late_penalty[job] * (end > view.d[job])


cdef inline double weighted_earliness(const View* view, job_t job, double end) noexcept nogil:
    return 0 if view.earliness == NULL else view.earliness[job] * (max(end, view.d[job]) - end)


cdef inline double machine_cost(const View* view, job_t job) noexcept nogil:
    return 0 if view.machine_cost == NULL else view.machine_cost[<size_t>job * view.machines]


cdef inline double latest_allowed_end(const View* view, job_t job) noexcept nogil:
    return INFINITY if view.deadline == NULL else min(view.deadline[job], view.closing)


cdef inline double cost_of_end(const View* view, job_t job, double end) noexcept nogil:
    """Return the terms that depend on when the job ends."""
    cdef double cost = weighted_tardiness(view, job, end), limit
    if view.has_other_costs:
        cost += late_penalty(view, job, end) + weighted_earliness(view, job, end)
        limit = latest_allowed_end(view, job)
        if end > limit:
            cost += view.miss_cost + view.miss_rate * (end - limit)
    return cost


cdef inline double fixed_cost(const View* view, job_t job, double setup) noexcept nogil:
    """Return the terms that depend only on the job's machine and its predecessor there."""
    return view.setup_weight * setup + machine_cost(view, job)


cdef inline double job_cost(const View* view, job_t job, Times times) noexcept nogil:
    if unlikely(view.has_other_costs):
        return cost_of_end(view, job, times.end) + fixed_cost(view, job, times.setup)
    return weighted_tardiness(view, job, times.end)


cdef inline Clock start_clock(const View* view) noexcept nogil:
    return Clock(view.start, 0, -1, 0)


cdef inline Times next_times(const View* view, const Clock* clock, job_t job) noexcept nogil:
    """The times are infinite after a forbidden arc."""
    return time_job(view, job, clock.end, setup_time(view, clock.last, job), duration(view, job))


cdef inline Times append_job(const View* view, Clock* clock, job_t job) noexcept nogil:
    """A forbidden arc takes no time, so that the sequence can go on. Its `setup` stays infinite."""
    cdef double setup = setup_time(view, clock.last, job)
    cdef Times times = time_job(
        view, job, clock.end, setup if setup < INFINITY else 0, duration(view, job)
    )
    clock[0] = Clock(times.end, clock.cost + job_cost(view, job, times), job, clock.done + 1)
    times.setup = setup
    return times
