"""A problem as C arrays: jobs, and one or more machines. Nothing changes it after `load_jobs`.

A solution is a sequence of all jobs, which gives the order on each machine. With several machines,
each job's machine follows. Where that is OPEN, the job goes in its turn to the first machine on
which it ends soonest.

The search works on a grid. Its time counts from the start, in binary steps so coarse that sums are
exact: a job's end then does not depend on the order of the additions, and a local search cannot
cycle. Times are rounded down and due dates up. So no job ends later than in an evaluation, and a
bound on the grid holds for the caller's numbers, however coarse the grid.

The search counts forbidden arcs before any cost. It gives them all one time, the big M, so that
their size cannot coarsen the grid.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from wttga._base.arena cimport Arena, take
from wttga._model.timing cimport View, job_t


cdef enum:
    MAX_JOBS = 1000000
    MAX_MACHINES = 1000
    MAX_PAIRINGS = 100000000  # This limits jobs times machines.
    MAX_CELLS = 50000000      # This limits a table of times, and all setups together.
    MAX_FAMILIES = 5000       # This limits a table of setups.
    MAX_ARCS = 20000000
    DWARFS = 1024  # A setup counts as forbidden if it takes so many times a whole schedule.
    OPEN = -1

cdef extern from *:
    const double EXACT_LIMIT "9007199254740992.0"  # This is 2^53.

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
    # Each class is named by its first machine.
    int speed_class  # Its machines take the same time for every job.
    int setup_class  # They also have the same setups between jobs.
    int full_class   # They are identical in all respects.

cdef struct Sources:  # The caller keeps this memory. A plain problem has none of it.
    const double* times  # There is one for each job, or with `is_by_machine` a row for each.
    bint is_by_machine
    const double* release
    const double* setups  # The machines' given views point into these.
    int setup_count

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
    double forbidden    # An evaluation adds this, more than any true cost, for an infinite setup.

    # The rest is on the grid.
    double* p  # A job takes this long on its quickest machine.
    double* w
    double* d        # These lie within the horizon, which is the due date of a job of no weight.
    double* release  # A plain problem has none.
    double horizon   # No schedule without forbidden arcs ends later.
    double offset    # The true cost is higher by this lateness before the start.
    double* least_setup
    double* least_time   # A job holds up all others for so long, with its setup.
    double* soonest_end
    double mean_setup    # This is the mean over changes of family on the first machine.
    double last_release
    double forbidden_from  # A given setup counts as forbidden from here on.
    double big_m           # A forbidden arc takes this long, far more than the horizon.
    double arc_penalty     # It also costs this, more than any schedule's lateness.
    Arena arena


cdef inline bint has(const Jobs* jobs, int features) noexcept nogil:
    """Return whether the problem has any of these features."""
    return jobs.features & features != 0


cdef inline bint has_only(const Jobs* jobs, int features) noexcept nogil:
    return jobs.features & ~features == 0


cdef inline bint is_plain(const Jobs* jobs) noexcept nogil:
    return jobs.features == 0


cdef inline bint has_whole_columns(const Jobs* jobs) noexcept nogil:
    return jobs.exact and is_plain(jobs)


cdef inline bint may_run(const Jobs* jobs, int machine, job_t job) noexcept nogil:
    return jobs.group == NULL or jobs.allowed[<size_t>jobs.group[job] * jobs.m + machine]


cdef inline bint is_ready(const Jobs* jobs, job_t job, const uint8_t* done) noexcept nogil:
    cdef int arc
    for arc in range(jobs.predecessors.first[job], jobs.predecessors.first[job + 1]):
        if not done[jobs.predecessors.job[arc]]:
            return False
    return True


cdef inline int machine_in(const Jobs* jobs, const job_t* plan, job_t job) noexcept nogil:
    return plan[jobs.n + job] if jobs.m > 1 else 0


cdef inline void set_machine(const Jobs* jobs, job_t* plan, job_t job, int machine) noexcept nogil:
    if jobs.m > 1:
        plan[jobs.n + job] = machine


cdef inline void copy_sequence(job_t* to, const job_t* source, int size) noexcept nogil:
    memcpy(to, source, size * sizeof(job_t))


cdef inline void copy_plan(const Jobs* jobs, job_t* to, const job_t* source) noexcept nogil:
    copy_sequence(to, source, jobs.genes)


cdef inline void leave_machines_open(const Jobs* jobs, job_t* plan) noexcept nogil:
    cdef int k
    for k in range(jobs.n, jobs.genes):
        plan[k] = OPEN


cdef inline job_t* take_plans(const Jobs* jobs, int count, Arena* arena) noexcept nogil:
    """Return room for solutions whose machines are open, or NULL."""
    cdef job_t* plans = <job_t*>take(arena, <size_t>count * jobs.genes, sizeof(job_t))
    cdef int row
    for row in range(count if plans != NULL and jobs.genes > jobs.n else 0):
        leave_machines_open(jobs, plans + <size_t>row * jobs.genes)
    return plans


cdef inline double positive_part(double value) noexcept nogil:
    return value if value > 0 else 0


cdef inline double cost_at(const Jobs* jobs, job_t job, double end) noexcept nogil:
    """Return the weighted tardiness on the grid, which plain problems and the bounds use."""
    return jobs.w[job] * positive_part(end - jobs.d[job])
