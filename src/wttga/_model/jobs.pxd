"""These are the types of jobs.pyx."""

cdef enum:
    MAX_JOBS = 1000000
    MAX_MACHINES = 1000
    MAX_PAIRINGS = 100000000  # This limits jobs times machines.
    MAX_CELLS = 50000000      # This limits a table of times, and all setups together.
    MAX_FAMILIES = 5000       # This limits a table of setups.
    MAX_ARCS = 20000000
    MAX_JUMPING_JOBS = 10000  # This limits earliness beside breaks or late penalties.
    MAX_BREAKS = 1000000      # This limits the machines' distinct calendars together.
    DWARFS = 1024  # A setup counts as forbidden if it takes so many times a whole schedule.
    OPEN = -1

cdef extern from *:
    const double EXACT_LIMIT "9007199254740992.0"  # This is 2^53.
    const double REAL_LIMIT "1e150"  # A product of two such numbers is still finite.

cdef struct RealColumns:
    double* p
    double* w
    double* d

cdef struct WholeColumns:
    int64_t* p
    int64_t* w
    int64_t* d  # These count from the start.

cdef struct Arcs:  # Those of job j are job[first[j]] to job[first[j + 1] - 1].
    int* first
    int32_t* job

cdef struct Machine:
    View given
    View grid
    int frozen  # So many jobs must come first.
    const double* breaks  # These are its finite breaks, as pairs (begin, end) in rising order.
    int break_count
    # Each class is named by its first machine.
    int speed_class  # Its machines take the same time for every job.
    int calendar_class  # Its machines have the same breaks.
    int setup_class  # Its machines have the same times, breaks and setups between jobs.
    int full_class   # They are identical in all respects.

cdef struct Sources:  # The caller keeps this memory. A plain problem has none of it.
    const double* times  # There is one for each job, or with `is_by_machine` a row for each.
    bint is_by_machine
    const double* release
    const double* due     # Unlike `real.d`, this keeps the dates of the jobs of no weight.
    const double* setups  # The machines' given views point into these.
    int setup_count
    double setup_weight
    # Each of these may be NULL.
    const int* resumable
    const double* deadline
    const double* late_penalty
    const double* machine_cost  # It has a row for each job.
    const double* earliness
    bint has_fractions  # Some time of the whole problem, of which this is a part, is a fraction.

cdef struct Jobs:
    int features  # It is 0 for a plain problem; see features.pxd.
    int n
    int m
    int genes     # A solution has so many numbers.
    double start  # No machine is free earlier.
    Machine* machines
    Sources sources
    int* family
    int families
    Arcs successors
    Arcs predecessors
    int* group        # It is NULL, or has each job's row of `allowed`.
    uint8_t* allowed  # A row has a flag for each machine.
    int* frozen_on    # It is NULL, or has the machine on which each job is frozen, or OPEN.
    int* frozen_rank  # This has a frozen job's place on its machine.

    bint is_whole       # All numbers are whole.
    bint exact          # Every time and cost is also below 2^53, and no arc is forbidden.
    WholeColumns whole  # Evaluation reads these for a plain problem that is exact.
    RealColumns real    # These are the caller's numbers, on which costs match a plain loop.
    double reach        # No allowed schedule takes longer.
    double exact_below  # An evaluation that gives less has rounded nothing; 0 promises nothing.
    double break_delay  # Breaks make up so much of `reach`.
    double forbidden    # A solution is not allowed if its evaluation gives this much.
    double arc_cost     # An evaluation adds this, no less than `forbidden`, for an infinite setup.
    double least_fixed_cost  # Machines and setups cost at least this much.
    double most_fixed_cost   # Machines, late penalties and earliness cost at most this much.
    double* earliness        # It is NULL, or has the weights of the jobs that can be early.
    double longest_idle      # No machine waits for a due date longer than this after the start.
    double timing_error      # A timing may cost this much more than the cheapest, by rounding.

    # The rest is on the grid.
    double* p  # A job takes this long on its quickest machine.
    double* w
    double* d        # These lie within the horizon, which is the due date of a job of no weight.
    double* release  # A plain problem has none.
    double horizon   # No schedule without forbidden arcs ends later.
    double offset    # The true cost is higher by this, for lateness before the start.
    double* least_setup
    double* least_time   # A job holds up all others for so long, with its setup.
    double* soonest_end
    double mean_setup    # This is the mean over changes of family on the first machine.
    double last_release
    double forbidden_from  # A given setup counts as forbidden from here on.
    double big_m           # A forbidden arc takes this long, far more than the horizon.
    double arc_penalty     # It also costs this, more than any schedule's lateness.
    Arena arena
