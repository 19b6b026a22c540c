"""Dispatching rules for a shop."""

from libc.math cimport INFINITY, frexp
from libc.string cimport memmove

from wttga._base.arena cimport take
from wttga._model.features cimport FORBIDDEN_ARCS
from wttga._model.jobs cimport Arcs, has, may_run, positive_part
from wttga._model.timing cimport setup_time, time_job


cdef void make_dispatcher(Dispatcher* d, const Jobs* jobs, Arena* arena) noexcept nogil:
    d.jobs = jobs
    d.candidates = <Candidate*>take(arena, jobs.n, sizeof(Candidate))
    d.blockers = <int*>take(arena, jobs.n, sizeof(int))


cdef Rule atc_rule(const Jobs* jobs, double k, double k_setup, double k_release) noexcept nogil:
    cdef double mean_p = 0
    cdef job_t job
    for job in range(jobs.n):
        mean_p += jobs.p[job]
    mean_p = mean_p / jobs.n if mean_p > 1e-200 else 1
    return Rule(False, k * mean_p, k_setup * max(jobs.mean_setup, 1e-200), k_release * mean_p)


cdef inline double logarithm(double value) noexcept nogil:
    """By its series, as the C library's may round otherwise elsewhere, and change a seeded run."""
    cdef int exponent, k
    cdef double fraction = frexp(value, &exponent), total = 0
    cdef double x = (fraction - 0.7071067811865476) / (fraction + 0.7071067811865476)
    for k in range(21, 0, -2):
        total = total * x * x + 1.0 / k
    return 2 * x * total + (exponent - 0.5) * 0.6931471805599453


cdef void begin_dispatch(Dispatcher* d, Rule rule, const job_t* order, int pool) noexcept nogil:
    """Ties go to the first in `order`, which must keep precedence unless the pool holds all."""
    cdef const Jobs* jobs = d.jobs
    cdef Arcs arcs = jobs.predecessors
    cdef int k
    cdef job_t job
    cdef double key, w, due
    d.rule, d.pool, d.placed, d.now = rule, pool, 0, 0
    for k in range(jobs.n):
        job = order[k]
        w, due = jobs.real.w[job], jobs.real.d[job] - jobs.start  # not clipped to the horizon
        if rule.is_wmdd:
            key = w
        elif w == 0:
            key = INFINITY
        else:
            key = logarithm(min(jobs.p[job] / w, 1e300)) if jobs.p[job] / w > 0 else -1000
        d.candidates[k] = Candidate(key, due - jobs.p[job], job)
        d.blockers[job] = arcs.first[job + 1] - arcs.first[job]


cdef int choose_next(
    const Dispatcher* d, const View* shop, job_t last, double now, int machine
) noexcept nogil:
    """A place among the candidates that are left. With a `machine`, -1 if it can take none."""
    cdef const Candidate* left = d.candidates + d.placed
    cdef job_t job
    cdef int chosen = -1, k
    cdef double least = INFINITY, score, setup, ready
    cdef bint is_barred, was_barred = False
    cdef double by_slack = 1 / d.rule.slack, by_setup = 1 / d.rule.setup, by_wait = 1 / d.rule.wait
    for k in range(min(d.pool, d.jobs.n - d.placed)):
        job = left[k].job
        if d.blockers[job] > 0 or (machine >= 0 and not may_run(d.jobs, machine, job)):
            continue
        setup, ready = setup_time(shop, last, job), max(d.jobs.release[job], now)
        if d.rule.is_wmdd:
            score = (max(ready, now + setup, left[k].latest) + d.jobs.p[job] - now) / left[k].key
            score = score if left[k].key > 0 else INFINITY
        else:
            score = left[k].key + positive_part(left[k].latest - ready) * by_slack
            score += setup * by_setup + (ready - now) * by_wait
        is_barred = has(d.jobs, FORBIDDEN_ARCS) and setup >= d.jobs.big_m
        if chosen < 0 or (score < least if is_barred == was_barred else was_barred):
            chosen, least, was_barred = k, score, is_barred
    return chosen


cdef job_t take_candidate(Dispatcher* d, int chosen) noexcept nogil:
    cdef Candidate* left = d.candidates + d.placed
    cdef Arcs arcs = d.jobs.successors
    cdef job_t job = left[chosen].job
    cdef int k
    memmove(left + 1, left, <size_t>max(chosen, 0) * sizeof(Candidate))
    d.placed += 1
    for k in range(arcs.first[job], arcs.first[job + 1]):
        d.blockers[arcs.job[k]] -= 1
    return job


cdef int64_t dispatch_next(Dispatcher* d, job_t* sequence) noexcept nogil:
    """Place one more job, and return the work done."""
    cdef const View* shop = &d.jobs.machines[0].grid
    cdef int position = d.placed, count = min(d.pool, d.jobs.n - position)
    cdef job_t last = sequence[position - 1] if position else -1
    cdef job_t job = take_candidate(d, choose_next(d, shop, last, d.now, -1))
    if not (has(d.jobs, FORBIDDEN_ARCS) and setup_time(shop, last, job) >= d.jobs.big_m):
        d.now = time_job(shop, job, d.now, setup_time(shop, last, job), 0).begin
    sequence[position] = job
    d.now += d.jobs.p[job]
    return 20 + 3 * count
