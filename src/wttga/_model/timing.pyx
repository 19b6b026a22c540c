"""The one rule for when a job ends, and the one objective.

Evaluation, construction, exact pricing, the label DP and the results all call these functions, so
a new constraint on times goes into `time_job`, and a new cost into `job_cost`.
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


cdef inline Times time_job(
    const View* view, job_t job, double free, double setup, double p
) noexcept nogil:
    """Return the times of a job on a machine that is free from `free` on."""
    cdef double begin = free + setup
    if view.release != NULL:
        begin = max(begin, view.release[job])
    return Times(setup, begin, begin + p)


cdef inline double job_cost(const View* view, job_t job, Times times) noexcept nogil:
    """This form of the weighted tardiness compiles without a branch."""
    return view.w[job] * (max(times.end, view.d[job]) - view.d[job])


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
