"""What every method keeps: its limits, the best sequence so far and the history."""


cdef inline double cost_of(const Run* run, const job_t* sequence) noexcept nogil:
    return run.evaluate(run.jobs, sequence)


cdef inline double goal_of(const Run* run) noexcept nogil:
    """Return the cost that would end the run."""
    cdef double near = min(run.gap_factor * (run.bound + run.slack), 0.75 * run.jobs.forbidden)
    return max(run.target, run.bound, near)


cdef inline double excess_of(const Run* run, const job_t* sequence) noexcept nogil:
    return cost_of(run, sequence) - goal_of(run)


cdef inline void keep_precedence(Run* run, job_t* sequence) noexcept nogil:
    """Every sequence that is made passes through here before it is evaluated."""
    if has(run.jobs, PRECEDENCE):
        run.work += repair(&run.repair, sequence, run.jobs.n, below(&run.random, 2))


cdef inline bint is_solved(const Run* run) noexcept nogil:
    return run.best_cost <= goal_of(run)


cdef inline bint is_over(const Run* run) noexcept nogil:
    return run.converged or is_solved(run)


cdef inline bint may_go_on(const Run* run) noexcept nogil:
    return (
        run.work < run.work_limit
        and run.generation < run.generation_limit
        and run.recorded < HISTORY_ROOM
        and not is_over(run)
    )


cdef inline bint offer(Run* run, const job_t* sequence, double cost) noexcept nogil:
    """Remember `sequence` if it is the best so far."""
    if cost >= run.best_cost:
        return False
    copy_solution(run.jobs, run.best, sequence)
    run.best_cost = cost
    return True


cdef inline const job_t* next_arrival(Run* run) noexcept nogil:
    run.arrival_count -= 1
    return run.arrivals + <size_t>run.arrival_count * run.jobs.genes


cdef void open_run(
    Run* run, const Jobs* jobs, Evaluation evaluate, uint64_t seed, int stream
) noexcept nogil:
    """Fill a zeroed `run`. The caller checks and releases its arena."""
    if jobs.n <= 64:  # This sets aside about what a plain search takes.
        set_aside(&run.arena, 2000 + 200 * jobs.n)
    run.jobs = jobs
    run.evaluate = evaluate
    seed_stream(&run.random, seed, stream)
    make_starts(&run.starts, jobs, &run.arena)
    make_repair(&run.repair, jobs, &run.arena)
    run.best = take_solutions(jobs, 1, &run.arena)
    run.best_cost = INFINITY
    run.target, run.gap_factor = -INFINITY, 1
    run.generation = -1
    run.work_limit = run.generation_limit = INT64_MAX


cdef void survey(Run* run) noexcept nogil:
    """Sort the jobs and bound the cost: the first step of every method."""
    sort_by_due_date(&run.starts, False)
    sort_by_ratio(&run.starts)
    run.bound = quick_bound(run.jobs, run.starts.by_due_date, run.starts.by_ratio)
    if has(run.jobs, DEADLINES | LATE_PENALTIES):
        sort_by_due_date(&run.starts, True)
    repair(&run.repair, run.starts.by_due_date, run.jobs.n, False)
    repair(&run.repair, run.starts.by_ratio, run.jobs.n, False)


cdef Record summarise(const Run* run, const double* costs, int count) noexcept nogil:
    cdef Record row
    cdef int member
    memset(&row, 0, sizeof(row))
    row.generation = max(run.generation, 0)
    row.best = row.worst = run.best_cost
    for member in range(count):
        row.mean += costs[member]
        row.worst = max(row.worst, costs[member])
    row.mean = min(max(row.mean / count, row.best), row.worst) if count else row.best
    return row


cdef Record record(Run* run, const double* costs, int count, bint extinction) noexcept nogil:
    """Add a row to the history. At most once after each `may_go_on`."""
    cdef Record row = summarise(run, costs, count)
    row.extinction = extinction
    run.history[run.recorded] = row
    run.recorded += 1
    return row
