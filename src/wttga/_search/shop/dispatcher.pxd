"""Dispatching rules for a shop, in O(n * pool): priorities depend on the time and the last job."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._base.jobs cimport Jobs, job_t


cdef struct Rule:
    bint is_wmdd  # else ATC, with these scales; each is a time
    double slack
    double setup
    double wait

cdef struct Candidate:
    double key     # ATC: log(p / w); WMDD: w
    double latest  # its last beginning on time
    job_t job

cdef struct Dispatcher:
    const Jobs* jobs
    Rule rule
    int pool              # how many of the jobs that are left compete, in the order given
    Candidate* candidates  # those from `placed` on are left
    int* blockers         # for each job, its predecessors that are left
    int placed
    double now


cdef void make_dispatcher(Dispatcher* d, const Jobs* jobs, Arena* arena) noexcept nogil
cdef void begin_dispatch(Dispatcher* d, Rule rule, const job_t* order, int pool) noexcept nogil
cdef int64_t dispatch_next(Dispatcher* d, job_t* sequence) noexcept nogil
cdef Rule atc_rule(const Jobs* jobs, double k, double k_setup, double k_release) noexcept nogil
