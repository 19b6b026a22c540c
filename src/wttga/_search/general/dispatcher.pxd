"""These are the types of dispatcher.pyx."""

cdef enum:
    RULE_TRIALS = 12  # A large problem's first initial solution is the best of so many rules.
    # The rule for an initial solution chooses among so many jobs, those due first.
    RULE_POOL = 5000

cdef struct Rule:
    bint is_wmdd  # Otherwise the rule is ATC, with these scales, each of which is a time.
    double slack
    double setup
    double wait
    double most_early  # A job whose earliness costs waits until it ends at most so early.

cdef struct Candidate:
    double key     # This is log(p / w) for ATC, and w for WMDD.
    double latest  # The job is on time if it begins by then.
    job_t job

cdef struct Dispatcher:
    const Jobs* jobs
    Rule rule
    int pool              # So many of the jobs that are left compete, in the order given.
    Candidate* candidates  # Those from `placed` on are left.
    int* blockers         # This counts each job's predecessors that are left.
    int placed
    Clock* clocks
    # Each machine chooses next at this time: later if its last choice went elsewhere.
    double* turns
