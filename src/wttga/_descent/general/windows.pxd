"""What a delay would cost the jobs from each position on, so that a window can leave them out."""

from libc.math cimport floor

from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport Clock, append_job, job_t, setup_time, start_clock


cdef struct Tail:
    double* price  # by position, for a unit of time
    double mean
    double scale   # on all prices; away from 1, it leans a sweep to fewer setups or to more


cdef inline double share(double value) noexcept nogil:
    return min(max(value, 0), 1)


cdef inline void price_tail(Tail* tail, const Jobs* jobs, const job_t* sequence) noexcept nogil:
    """The mean slope of the cost, over a shift of a setup or two either way.

    Many jobs are just on time, so a delay seems dearer than a gain is worth. Yet others would make
    way for them, and the truth lies between.
    """
    cdef double blur = 1.5 * jobs.mean_setup, end = 0, later = 0, sooner = 0, late, wait, begin
    cdef double* price = tail.price
    cdef Clock clock = start_clock(&jobs.machines[0].grid)
    cdef job_t job
    cdef int k
    for k in range(jobs.n):
        price[k] = end  # for now, when the job before ends
        end = append_job(&jobs.machines[0].grid, &clock, sequence[k]).end
    tail.mean = 0
    for k in range(jobs.n - 1, -1, -1):
        job = sequence[k]
        late, begin, end = (end - jobs.d[job]) / blur, end - jobs.p[job], price[k]
        wait = begin - end
        wait -= setup_time(&jobs.machines[0].grid, sequence[k - 1] if k else -1, job)
        later = (later + jobs.w[job] * share(1 + late)) * share(1 - wait / blur)
        sooner += jobs.w[job] * share(late)
        if jobs.release[job] > 0:
            sooner *= share((begin - jobs.release[job]) / blur)
        price[k] = tail.scale * (later + sooner) / 2
        price[k] = floor(price[k] + 0.5) if jobs.exact else price[k]
        tail.mean += price[k] / jobs.n
