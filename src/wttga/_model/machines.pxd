"""Several machines, each with its own times, setups and start.

A plan is 2n numbers: a sequence, which gives the order on each machine, and then each job's
machine. Where that is OPEN, the job goes in its turn to the first machine on which it ends soonest.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t

from wttga._base.arena cimport Arena
from wttga._model.setups cimport Shop, setup_between


cdef enum:
    MAX_MACHINES = 1000
    MAX_PAIRINGS = 100000000  # jobs times machines
    MAX_CELLS = 50000000      # in a table of times, and in all setups together
    OPEN = -1

cdef struct Machine:
    Shop shop     # the problem's, with this machine's setups
    double start
    double speed
    double ready  # its start in search time
    int frozen    # how many jobs must come first
    # The first machine that has the same...
    int timing    # time for every job
    int model     # and setups between them
    int twin      # and all else

cdef struct Fleet:  # all zero for one machine
    int count
    Machine* machines
    # The caller's numbers, in memory that the caller keeps.
    const double* p  # by job, or if `is_by_machine` a row for each job
    bint is_by_machine
    const double* setups  # into which each machine's point
    int setup_count
    int* group         # or NULL; for each job, its row of `allowed`
    uint8_t* allowed   # a flag for each machine
    int* home          # or NULL; for each job, the machine where it is frozen, or OPEN
    int* rank          # and its place there

    double* shortest     # of each job's given times
    double* longest      # in search time, where a huge one is cut short
    double* least_setup  # in search time
    double step          # of the grid
    double latest_start

cdef struct Clock:  # a machine as a plan unfolds, in the caller's numbers
    double end
    int32_t last  # -1 at first
    int done


cdef bint check_fleet(Fleet* fleet, Shop* shop, int n, bint* whole, Arena* arena) noexcept nogil
cdef double longest_setup(const Fleet* fleet, double below) noexcept nogil
cdef void find_fleet_barrier(const Fleet* fleet, Shop* shop, int n, double busy) noexcept nogil
cdef void lay_out_fleet(
    Fleet* fleet, Shop* shop, int n, double origin, double* soonest_end, Arena* arena
) noexcept nogil


cdef inline bint may_run(const Fleet* fleet, int machine, int32_t job) noexcept nogil:
    return fleet.group == NULL or fleet.allowed[<size_t>fleet.group[job] * fleet.count + machine]


cdef inline double given_time(const Fleet* fleet, int machine, int32_t job) noexcept nogil:
    cdef double time = fleet.p[job * fleet.count + machine if fleet.is_by_machine else job]
    return time / fleet.machines[machine].speed


cdef inline double on_grid(const Fleet* fleet, double time) noexcept nogil:
    """Round down a time within the horizon. Adding 2^52 steps drops the digits below one."""
    cdef double large = 4503599627370496.0 * fleet.step
    cdef double nearest = (time + large) - large if time < large else time
    return nearest - fleet.step if nearest > time else nearest


cdef inline double time_on(const Fleet* fleet, int machine, int32_t job) noexcept nogil:
    """In search time. A table of these would not be linear in the size of the input."""
    return on_grid(fleet, min(given_time(fleet, machine, job), fleet.longest[job]))


cdef inline void start_clocks(const Fleet* fleet, Clock* clocks) noexcept nogil:
    cdef int machine
    for machine in range(fleet.count):
        clocks[machine] = Clock(fleet.machines[machine].start, -1, 0)


cdef inline double setup_on(
    const Fleet* fleet, const Clock* clocks, int machine, int32_t job
) noexcept nogil:
    cdef const Shop* shop = &fleet.machines[machine].shop
    return setup_between(shop, &shop.given, clocks[machine].last, job) if shop.has_setups else 0


cdef inline double end_on(
    const Fleet* fleet, const Clock* clocks, int machine, int32_t job, double setup
) noexcept nogil:
    cdef double release = fleet.machines[machine].shop.given.release[job]
    return max(clocks[machine].end + setup, release) + given_time(fleet, machine, job)


cdef inline bint is_open_to(
    const Fleet* fleet, const Clock* clocks, int machine, int32_t job
) noexcept nogil:
    if fleet.home != NULL and fleet.home[job] != OPEN:
        return machine == fleet.home[job] and clocks[machine].done == fleet.rank[job]
    return may_run(fleet, machine, job) and clocks[machine].done >= fleet.machines[machine].frozen


cdef inline int machine_for(
    const Fleet* fleet, const Clock* clocks, int32_t job, int chosen
) noexcept nogil:
    """Where a job goes next, or -1 if it may not."""
    cdef double soonest = INFINITY, end
    cdef int machine
    if chosen != OPEN:
        return chosen if is_open_to(fleet, clocks, chosen, job) else -1
    for machine in range(fleet.count):  # Eligibility is tested last, as it predicts badly.
        end = end_on(fleet, clocks, machine, job, setup_on(fleet, clocks, machine, job))
        if (end < soonest or chosen == OPEN) and is_open_to(fleet, clocks, machine, job):
            chosen, soonest = machine, end
    return chosen


cdef inline bint run_on(const Fleet* fleet, Clock* clocks, int machine, int32_t job) noexcept nogil:
    """False if the change is forbidden. It then takes no time, so that the plan can go on."""
    cdef double setup = setup_on(fleet, clocks, machine, job)
    cdef double end = end_on(fleet, clocks, machine, job, setup if setup < INFINITY else 0)
    clocks[machine] = Clock(end, job, clocks[machine].done + 1)
    return setup < INFINITY


cdef inline int assign_machines(const Fleet* fleet, int32_t* plan, int n) noexcept nogil:
    """Settle each OPEN machine. Return how many jobs were placed before one could not be."""
    cdef Clock[MAX_MACHINES] clocks
    cdef int position, machine
    start_clocks(fleet, clocks)
    for position in range(n):
        machine = machine_for(fleet, clocks, plan[position], plan[n + plan[position]])
        if machine < 0:
            return position
        plan[n + plan[position]] = machine
        run_on(fleet, clocks, machine, plan[position])
    return n


cdef inline double earliest_end(const Fleet* fleet, int machine, int32_t job) noexcept nogil:
    """In search time."""
    cdef const Machine* own = &fleet.machines[machine]
    cdef double begin = max(own.ready + fleet.least_setup[job], own.shop.grid.release[job])
    return begin + time_on(fleet, machine, job)
