"""Rolling-horizon decomposition: a window of one machine's sequence is searched on its own.

A window begins where the one before it ends. The job after it stands in for all later ones: it
cannot move, it is always late, and its weight is what a unit of delay would cost them. Pricing
those delays takes O(n) for each sweep.
"""

cdef enum:
    WINDOW_FEATURES = RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL


cdef inline void make_windows(Window* window, const Jobs* jobs, Arena* arena) noexcept nogil:
    """Four columns follow the prices, for the numbers that a window restates."""
    window.slots = <int*>take(arena, jobs.n, sizeof(int))
    window.starts = <int*>take(arena, jobs.m + 2, sizeof(int))
    window.price = <double*>take(arena, 5 * jobs.n, sizeof(double))


cdef inline double clamp_share(double value) noexcept nogil:
    return min(max(value, 0), 1)


cdef inline void price_delays(
    GeneralSchedule* s, const job_t* solution, int machine
) noexcept nogil:
    """A price is the mean slope of the cost, over a shift of a setup or two either way.

    Many jobs are just on time, so a delay seems dearer than a gain is worth. Yet others would make
    way for them, and the truth lies between.
    """
    cdef const Jobs* jobs = s.base.jobs
    cdef const View* view = &jobs.machines[machine].grid
    cdef Window* window = &s.window
    cdef Clock clock = start_clock(view)
    cdef double width = 1.5 * jobs.mean_setup, later = 0, sooner = 0, late, wait
    cdef double* price = window.price
    cdef int first = window.starts[machine], stop = window.starts[machine + 1], k
    cdef job_t job
    cdef Times times
    for k in range(first, stop):
        price[k] = clock.end  # The price holds the end of the job before until its turn comes.
        append_job(view, &clock, solution[window.slots[k]])
    for k in range(stop - 1, first - 1, -1):
        job = solution[window.slots[k]]
        clock.end, clock.last = price[k], solution[window.slots[k - 1]] if k > first else -1
        times = next_times(view, &clock, job)
        late, wait = (times.end - jobs.d[job]) / width, times.begin - clock.end - times.setup
        later = (later + jobs.w[job] * clamp_share(1 + late)) * clamp_share(1 - wait / width)
        sooner += jobs.w[job] * clamp_share(late)
        if jobs.release[job] > 0:
            sooner *= clamp_share((times.begin - jobs.release[job]) / width)
        price[k] = window.price_scale * (later + sooner) / 2
        price[k] = floor(price[k] + 0.5) if jobs.exact else price[k]
        window.mean_price += price[k] / jobs.n


cdef inline void begin_sweep(GeneralSchedule* s, const job_t* solution) noexcept nogil:
    cdef const Jobs* jobs = s.base.jobs
    cdef int machine
    group_by_machine(jobs, solution, s.window.slots, s.window.starts)
    s.window.mean_price = 0
    for machine in range(jobs.m):
        price_delays(s, solution, machine)
    s.base.work[0] += 30 * jobs.n


cdef inline void load_window(
    GeneralSchedule* s, const job_t* solution, int first, int size
) noexcept nogil:
    """The window ends early at the end of its machine. Where time is dear, it gets more effort."""
    cdef const Jobs* jobs = s.base.jobs
    cdef Window* window = &s.window
    cdef int k
    if first == 0:
        begin_sweep(s, solution)
    cdef int machine = machine_in(jobs, solution, solution[window.slots[first]])
    cdef int left = window.starts[machine + 1] - first
    cdef bint is_first = first == window.starts[machine]
    window.view = jobs.machines[machine].grid
    if not is_first:
        window.view.start = time_at(s.sequences, s.base.size)
    size = min(size, left)
    for k in range(min(size + 1, left)):
        s.base.job[k] = solution[window.slots[first + k]]
    s.base.first, window.stand_in = first, s.base.job[size] if size < left else -1
    reset_queues(&s.base, size)
    restate_jobs(s, -1 if is_first else solution[window.slots[first - 1]])
    load_one_sequence(s, machine, &window.view)
    cdef double price = window.price[first + size // 2]
    s.base.threshold = window.threshold * price
    s.base.interest = 0.1 + 0.9 * min(price / window.mean_price, 10) if window.mean_price > 0 else 1


cdef inline void restate_jobs(GeneralSchedule* s, job_t before) noexcept nogil:
    """Point the window's view to its own columns, in which the jobs follow the job `before`."""
    cdef const Jobs* jobs = s.base.jobs
    cdef Window* window = &s.window
    cdef double* first = window.price + jobs.n
    cdef double* release = first + jobs.n
    cdef double* w = release + jobs.n
    cdef double* d = w + jobs.n
    cdef job_t job
    cdef int k
    for k in range(s.base.size + (window.stand_in >= 0)):
        job = s.base.job[k]
        first[job], release[job] = setup_time(&window.view, before, job), jobs.release[job]
        w[job], d[job] = jobs.w[job], jobs.d[job]
    if window.stand_in >= 0:  # Its price has taken its release in.
        job = window.stand_in
        w[job], d[job] = window.price[s.base.first + s.base.size], window.view.start
        release[job] = 0
    window.view.first, window.view.w, window.view.d = first, w, d
    window.view.release = release if has(jobs, RELEASES) else NULL
