"""The C interface. capi.pxd describes it."""

from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, uint8_t
from libc.string cimport memset

from wttga._base.arena cimport release, take
from wttga._descent.descent cimport Schedule, descend_fully
from wttga._descent.plain.schedule cimport make_schedule
from wttga._model.jobs cimport MAX_JOBS, Jobs
from wttga._model.loading cimport NO_FAULT, NO_MEMORY, load_jobs
from wttga._model.timing cimport job_t
from wttga._search.memetic cimport Memetic, MemeticSettings, make_memetic
from wttga._search.run cimport Run, is_over, open_run


from wttga cimport _core

cdef double DEFAULT_KICKS = 0.15  # as in wttga.Memetic


cdef int open_jobs(
    Jobs* jobs, int64_t n, const double* p, const double* w, const double* d, double start,
    const int64_t* sequence, const double* cost,
) noexcept nogil:
    memset(jobs, 0, sizeof(Jobs))
    if not 0 <= n <= MAX_JOBS or cost == NULL:
        return WTTGA_BAD_ARGUMENT
    if n > 0 and (p == NULL or w == NULL or d == NULL or sequence == NULL):
        return WTTGA_BAD_ARGUMENT
    cdef int fault = load_jobs(jobs, <int>n, p, w, d, start)
    if fault == NO_FAULT:
        return WTTGA_OK
    return WTTGA_NO_MEMORY if fault == NO_MEMORY else WTTGA_BAD_JOB


cdef int checked_cost(Jobs* jobs, const int64_t* sequence, double* cost) noexcept nogil:
    cdef uint8_t* seen = <uint8_t*>take(&jobs.arena, jobs.n, sizeof(uint8_t))
    if seen == NULL:
        return WTTGA_NO_MEMORY
    cdef double found = _core.evaluate_checked(jobs, sequence, seen)
    if found < 0:
        return WTTGA_BAD_SEQUENCE
    cost[0] = found
    return WTTGA_OK


cdef int hand_over(
    const Jobs* jobs, const job_t* order, int64_t* sequence, double* cost
) noexcept nogil:
    cdef int k
    for k in range(jobs.n):
        sequence[k] = order[k]
    cost[0] = _core.evaluate(jobs, order)
    return WTTGA_OK


cdef int descend_from(Jobs* jobs, int64_t* sequence, double* cost) noexcept nogil:
    cdef int64_t work = 0
    cdef int k
    cdef Schedule* schedule = make_schedule(jobs, &work, &jobs.arena)
    cdef job_t* order = <job_t*>take(&jobs.arena, jobs.n, sizeof(job_t))
    if jobs.arena.failed:
        return WTTGA_NO_MEMORY
    for k in range(jobs.n):
        order[k] = <job_t>sequence[k]
    schedule.descent.load(schedule, order, 0, jobs.n)
    descend_fully(schedule, INT64_MAX)
    _core.keep_unless_worse(jobs, order, schedule.job)
    return hand_over(jobs, order, sequence, cost)


cdef int search(
    const Jobs* jobs, int64_t max_generations, uint64_t seed, int64_t* sequence, double* cost
) noexcept nogil:
    cdef Run run
    cdef Memetic memetic
    cdef int status = WTTGA_NO_MEMORY
    memset(&run, 0, sizeof(run))
    memset(&memetic, 0, sizeof(memetic))
    open_run(&run, jobs, _core.evaluate, seed, 0)
    run.generation_limit = max_generations
    make_memetic(&memetic, &run, MemeticSettings(0, DEFAULT_KICKS, 0, INFINITY, False))
    if not run.arena.failed:
        while run.generation < max_generations and not is_over(&run):
            run.recorded = 0
            _core.advance_memetic(&memetic)
        status = hand_over(jobs, run.best, sequence, cost)
    release(&run.arena)
    return status


cdef int evaluate(
    int64_t n, const double* p, const double* w, const double* d, double start,
    const int64_t* sequence, double* cost,
) noexcept nogil:
    cdef Jobs jobs
    cdef int status = open_jobs(&jobs, n, p, w, d, start, sequence, cost)
    if status == WTTGA_OK:
        status = checked_cost(&jobs, sequence, cost)
    release(&jobs.arena)
    return status


cdef int improve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t* sequence, double* cost,
) noexcept nogil:
    cdef Jobs jobs
    cdef double first_cost
    cdef int status = open_jobs(&jobs, n, p, w, d, start, sequence, cost)
    if status == WTTGA_OK:
        status = checked_cost(&jobs, sequence, &first_cost)
    if status == WTTGA_OK:
        status = descend_from(&jobs, sequence, cost)
    release(&jobs.arena)
    return status


cdef int solve(
    int64_t n, const double* p, const double* w, const double* d, double start,
    int64_t max_generations, uint64_t seed, int64_t* sequence, double* cost,
) noexcept nogil:
    if max_generations < 0:
        return WTTGA_BAD_ARGUMENT
    cdef Jobs jobs
    cdef int status = open_jobs(&jobs, n, p, w, d, start, sequence, cost)
    if status == WTTGA_OK:
        status = search(&jobs, max_generations, seed, sequence, cost)
    release(&jobs.arena)
    return status
