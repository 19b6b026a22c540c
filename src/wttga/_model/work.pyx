"""The unit of work, and the budgets of the compiled code. _driver/thresholds.py has the driver's.

A unit is what a scan spends on one position: 1.5 to 3 ns on a core of 2 GHz, and about 1.6 times
that in a bound. Work is counted and never timed, so a run that it limits is the same anywhere. A
routine adds its own steps beside its loop; what is charged for a whole sequence stands here.
"""

cdef enum:
    SLICE = 2000000        # Outside a search, Ctrl-C is checked after this much work.
    POLL_WORK = 1000000    # A proof asks its caller whether to go on after this much.
    # The backward DP's first pass gets this much, and each later one six times more.
    FIRST_PASS = 30000000
    OUTRIGHT_WORK = 3000000  # A proof within the search gets this much.
    # On several machines, an improving mutation gets this much on either side.
    MUTATION_WORK = 20000

    # These are charged for each job.
    INITIAL_WORK = 60   # This draws a plain initial solution.
    RULE_WORK = 30      # This sets a dispatching rule up.
    SURVIVAL_WORK = 25  # This prices a child, admits it and merges it into the best.
    WMDD_WORK = 300     # This places a job by the tournament.

cdef extern from *:  # A search ends by itself after this much work, at an effort of 1.
    const int64_t PLAIN_ALLOWANCE "6000000000LL"
    const int64_t ONE_MACHINE_ALLOWANCE "2000000000LL"
    const int64_t WALKS_ALLOWANCE "900000000LL"  # This holds where moves are priced by walks.
    const int64_t BATCHES_ALLOWANCE "1050000000LL"
    const int64_t MACHINES_ALLOWANCE "1650000000LL"
    const int64_t MACHINE_SETUPS_ALLOWANCE "1100000000LL"  # A unit takes longer there.


cdef inline int work_of_solution(const Jobs* jobs) noexcept nogil:
    """Return the work of evaluating a sequence whose machines are open."""
    return max(jobs.n * (2 * jobs.m if jobs.m > 1 else 1), 1)
