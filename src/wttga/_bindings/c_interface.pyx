"""The functions behind the C interface, which capi.pxd describes."""

cdef enum:  # capi.pxd has the same values under public names.
    STATUS_OK
    STATUS_BAD_ARGUMENT
    STATUS_BAD_JOB
    STATUS_BAD_SEQUENCE
    STATUS_NO_MEMORY

cdef double DEFAULT_KICKS = 0.15  # This is the default of wttga.Memetic.


cdef int open_jobs(
    Jobs* jobs, int64_t n, const double* p, const double* w, const double* d, double start,
    const int64_t* sequence, const double* cost,
) noexcept nogil:
    memset(jobs, 0, sizeof(Jobs))
    if not 0 <= n <= MAX_JOBS or cost == NULL:
        return STATUS_BAD_ARGUMENT
    if n > 0 and (p == NULL or w == NULL or d == NULL or sequence == NULL):
        return STATUS_BAD_ARGUMENT
    cdef int fault = load_jobs(jobs, <int>n, p, w, d, start)
    if fault == NO_FAULT:
        return STATUS_OK
    return STATUS_NO_MEMORY if fault == NO_MEMORY else STATUS_BAD_JOB


cdef int checked_cost(Jobs* jobs, const int64_t* sequence, double* cost) noexcept nogil:
    cdef uint8_t* seen = <uint8_t*>take(&jobs.arena, jobs.n, sizeof(uint8_t))
    if seen == NULL:
        return STATUS_NO_MEMORY
    cdef double found = evaluate_checked(jobs, sequence, seen)
    if found < 0:
        return STATUS_BAD_SEQUENCE
    cost[0] = found
    return STATUS_OK


cdef int hand_over(
    const Jobs* jobs, const job_t* order, int64_t* sequence, double* cost
) noexcept nogil:
    cdef int k
    for k in range(jobs.n):
        sequence[k] = order[k]
    cost[0] = evaluate(jobs, order)
    return STATUS_OK


cdef int descend_from(Jobs* jobs, int64_t* sequence, double* cost) noexcept nogil:
    cdef int64_t work = 0
    cdef int k
    cdef Schedule* schedule = make_schedule(jobs, &work, &jobs.arena)
    cdef job_t* order = <job_t*>take(&jobs.arena, jobs.n, sizeof(job_t))
    if jobs.arena.failed:
        return STATUS_NO_MEMORY
    for k in range(jobs.n):
        order[k] = <job_t>sequence[k]
    schedule.local_search.load(schedule, order, 0, jobs.n)
    descend_fully(schedule, INT64_MAX)
    keep_unless_worse(jobs, order, schedule.job)
    return hand_over(jobs, order, sequence, cost)


cdef int search_plainly(
    const Jobs* jobs, int64_t max_generations, uint64_t seed, int64_t* sequence, double* cost
) noexcept nogil:
    cdef Run run
    cdef Memetic memetic
    cdef int status = STATUS_NO_MEMORY
    memset(&run, 0, sizeof(run))
    memset(&memetic, 0, sizeof(memetic))
    open_run(&run, jobs, evaluate, seed, 0)
    run.generation_limit = max_generations
    make_memetic(&memetic, &run, MemeticSettings(0, DEFAULT_KICKS, 0, INFINITY, False))
    if not run.arena.failed:
        while run.generation < max_generations and not is_over(&run):
            run.recorded = 0
            advance_memetic(&memetic)
        status = hand_over(jobs, run.best, sequence, cost)
    release(&run.arena)
    return status


cdef int c_evaluate(
    int64_t n, const double* p, const double* w, const double* d, double start,
    const int64_t* sequence, double* cost,
) noexcept nogil:
    cdef Jobs jobs
    cdef int status = open_jobs(&jobs, n, p, w, d, start, sequence, cost)
    if status == STATUS_OK:
        status = checked_cost(&jobs, sequence, cost)
    release(&jobs.arena)
    return status


cdef int c_improve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t* sequence, double* cost,
) noexcept nogil:
    cdef Jobs jobs
    cdef double first_cost
    cdef int status = open_jobs(&jobs, n, p, w, d, start, sequence, cost)
    if status == STATUS_OK:
        status = checked_cost(&jobs, sequence, &first_cost)
    if status == STATUS_OK:
        status = descend_from(&jobs, sequence, cost)
    release(&jobs.arena)
    return status


cdef int c_solve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t max_generations, uint64_t seed, int64_t* sequence, double* cost,
) noexcept nogil:
    if max_generations < 0:
        return STATUS_BAD_ARGUMENT
    cdef Jobs jobs
    cdef int status = open_jobs(&jobs, n, p, w, d, start, sequence, cost)
    if status == STATUS_OK:
        status = search_plainly(&jobs, max_generations, seed, sequence, cost)
    release(&jobs.arena)
    return status
