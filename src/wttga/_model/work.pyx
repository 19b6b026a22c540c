"""The unit of work, and the budgets of the compiled code. _driver/thresholds.py has the driver's.

A unit is what a scan spends on one position: 1.5 to 3 ns on a core of 2 GHz, and about 1.6 times
that in a bound. Work is counted and never timed, so a run that it limits is the same anywhere.
A kernel adds its own steps beside its loop; what is charged for a whole sequence stands here.
"""

cdef enum:
    SLICE = 2000000        # between looks at Ctrl-C, outside a search
    POLL_WORK = 1000000    # and in a proof
    FIRST_PASS = 30000000  # of the proof by endings; each later one has six times as much
    OUTRIGHT_WORK = 3000000  # of a proof that comes before any search
    MUTATION_WORK = 20000  # on either side, of an improving mutation with several machines

    # For each job.
    INITIAL_WORK = 60   # to draw a plain founder
    RULE_WORK = 30      # to set a rule up
    SURVIVAL_WORK = 25  # to price a child, admit it and merge it into the best
    WMDD_WORK = 300     # to place it by the tournament

cdef extern from *:  # after which a search ends by itself, at an effort of 1
    const int64_t PLAIN_ALLOWANCE "6000000000LL"
    const int64_t ONE_MACHINE_ALLOWANCE "2000000000LL"
    const int64_t BATCHES_ALLOWANCE "1050000000LL"
    const int64_t MACHINES_ALLOWANCE "1650000000LL"
    const int64_t MACHINE_SETUPS_ALLOWANCE "1100000000LL"  # where a unit takes longer


cdef inline int work_of_solution(const Jobs* jobs) noexcept nogil:
    """To evaluate a sequence whose machines are open."""
    return max(jobs.n * (2 * jobs.m if jobs.m > 1 else 1), 1)
