"""Dispatching rules (ATCSR and WMDD) as list scheduling, in O(n (pool + m)).

The machine that is free first chooses a job, and the job goes where it ends soonest. So the
sequence alone describes the solution.
"""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._base.random cimport uniform
from wttga._model.jobs cimport Jobs
from wttga._model.timing cimport Clock, job_t
from wttga._search.run cimport Run

cdef enum:
    RULE_TRIALS = 12  # a large problem's first founder is the best of so many rules
    RULE_POOL = 5000  # jobs, those due first, among which a founder's rule chooses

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
    Clock* clocks
    # Each machine chooses next at this time: later if its last choice went elsewhere.
    double* turns


cdef void make_dispatcher(Dispatcher* d, const Jobs* jobs, Arena* arena) noexcept nogil
cdef void begin_dispatch(Dispatcher* d, Rule rule, const job_t* order, int pool) noexcept nogil
cdef int64_t dispatch_next(Dispatcher* d, job_t* plan) noexcept nogil
cdef Rule atc_rule(const Jobs* jobs, double k, double k_setup, double k_release) noexcept nogil


cdef inline Rule draw_rule(Run* run, int64_t number) noexcept nogil:
    """First ATC and WMDD as in wttga.rules, then ATC with its scales drawn at random."""
    cdef Rule rule = atc_rule(run.jobs, 2, 0.5, 0.5)
    cdef double draw
    rule.is_wmdd = number == 1
    if number > 1:
        draw = uniform(&run.random)
        rule.slack *= 0.25 + 0.1 * (run.jobs.n // run.jobs.m) * draw * draw
        draw = uniform(&run.random)
        rule.setup *= 0.1 + 2 * draw * draw
        draw = uniform(&run.random)
        rule.wait *= 0.1 + 2 * draw * draw
    return rule
