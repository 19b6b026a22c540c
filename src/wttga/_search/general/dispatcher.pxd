"""Dispatching rules (ATCSR and WMDD) as list scheduling, in O(n (pool + m)).

The machine that is free first chooses a job, and the job goes where it ends soonest. So the
sequence alone describes the solution.
"""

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
