"""Check several machines' numbers and lay them out. What the caller gives is set before."""

from libc.math cimport floor, isfinite

from wttga._base.arena cimport take
from wttga._model.setups cimport Delays, are_setups, dwarfs, least_above


cdef bint check_fleet(Fleet* fleet, Shop* shop, int n, bint* whole, Arena* arena) noexcept nogil:
    """Find each job's shortest and longest time, and clear `whole` for a fraction.

    False for a bad number, or a job with no machine.
    """
    cdef double time
    cdef int job, machine
    fleet.shortest = <double*>take(arena, 3 * n, sizeof(double))
    if fleet.shortest == NULL or not are_setups(shop, fleet.setups, fleet.setup_count, whole):
        return False
    fleet.longest, fleet.least_setup = fleet.shortest + n, fleet.shortest + 2 * n
    fleet.latest_start = -INFINITY
    for machine in range(fleet.count):
        time = fleet.machines[machine].start
        if not (isfinite(time) and 0 < fleet.machines[machine].speed < INFINITY):
            return False
        whole[0] &= time == floor(time)
        fleet.latest_start = max(fleet.latest_start, time)
    for job in range(n):
        fleet.shortest[job] = INFINITY
        for machine in range(fleet.count):
            if fleet.machines[machine].twin == machine and may_run(fleet, machine, job):
                time = given_time(fleet, machine, job)
                if not 0 <= time < INFINITY:
                    return False
                whole[0] = whole[0] and time == floor(time)
                fleet.shortest[job] = min(fleet.shortest[job], time)
                fleet.longest[job] = max(fleet.longest[job], time)
        if fleet.shortest[job] == INFINITY:
            return False
    return True


cdef double longest_setup(const Fleet* fleet, double below) noexcept nogil:
    cdef double longest = 0
    cdef int k
    for k in range(fleet.setup_count):
        longest = max(longest, fleet.setups[k] if fleet.setups[k] < below else 0)
    return longest


cdef void find_fleet_barrier(const Fleet* fleet, Shop* shop, int n, double busy) noexcept nogil:
    """As in a shop; but no setup is sure to be needed, as a family may have a machine to itself."""
    cdef double ordinary = 0
    shop.barrier = least_above(fleet.setups, fleet.setup_count, ordinary)
    while not dwarfs(shop.barrier, busy + n * ordinary):
        ordinary = max(4 * shop.barrier, busy)
        shop.barrier = least_above(fleet.setups, fleet.setup_count, ordinary)
    shop.has_barriers = shop.has_forbidden or shop.barrier < INFINITY


cdef void lay_out_fleet(
    Fleet* fleet, Shop* shop, int n, double origin, double* soonest_end, Arena* arena
) noexcept nogil:
    """Fill in what the search reads, once the shop has its releases and barriers."""
    cdef double* snapped = <double*>take(arena, fleet.setup_count, sizeof(double))
    cdef double* least_into = <double*>take(arena, 2 * shop.families, sizeof(double))
    cdef Machine* machine
    cdef Delays own
    cdef bint is_ordinary
    cdef int k, job
    if arena.failed:
        return
    for k in range(fleet.setup_count):
        is_ordinary = fleet.setups[k] < shop.barrier
        snapped[k] = on_grid(fleet, fleet.setups[k]) if is_ordinary else shop.detour
    shop.mean_setup = mean_setup(fleet, shop, n)
    for job in range(n):
        fleet.least_setup[job] = soonest_end[job] = INFINITY
        least_into[shop.families + shop.family[job]] += 1
    for k in range(fleet.count):
        machine = &fleet.machines[k]
        own, machine.shop = machine.shop.given, shop[0]
        machine.shop.given = Delays(shop.given.release, own.first, own.change, own.table)
        machine.shop.grid = Delays(
            shop.grid.release, snapped + (own.first - fleet.setups),
            snapped + (own.change - fleet.setups), NULL,
        )
        if own.table != NULL:
            machine.shop.grid.table = snapped + (own.table - fleet.setups)
        machine.ready = floor(machine.start / fleet.step) * fleet.step - origin
        if machine.twin == k:
            lower_least_setups(fleet, k, n, least_into)
    for job in range(n):
        if shop.has_barriers and fleet.least_setup[job] >= shop.detour:
            fleet.least_setup[job] = 0
        for k in range(fleet.count):
            if fleet.machines[k].twin == k and may_run(fleet, k, job):
                soonest_end[job] = min(soonest_end[job], earliest_end(fleet, k, job))


cdef double mean_setup(const Fleet* fleet, const Shop* shop, int n) noexcept nogil:
    """Of a change of family on the first machine, barriers aside."""
    cdef Delays given = fleet.machines[0].shop.given
    cdef const double* setups = given.change if given.table == NULL else given.table
    cdef int count = n if given.table == NULL else shop.families * shop.families, k
    cdef double total = 0
    for k in range(count):
        total += setups[k] if setups[k] < shop.barrier else 0
    return total / max(count if given.table == NULL else count - shop.families, 1)


cdef void lower_least_setups(Fleet* fleet, int machine, int n, double* least_into) noexcept nogil:
    """`least_into` has room for each family, and after that how many jobs each has."""
    cdef const Shop* shop = &fleet.machines[machine].shop
    cdef const double* sizes = least_into + shop.families
    cdef int families = shop.families, before, after, job
    cdef bint is_new = fleet.machines[machine].model == machine
    cdef double least
    for after in range(families if is_new and shop.grid.table != NULL else 0):
        least_into[after] = INFINITY
        for before in range(families):
            if before != after or sizes[after] > 1:
                least = shop.grid.table[before * families + after]
                least_into[after] = min(least_into[after], least)
    for job in range(n):
        least = shop.grid.first[job]
        if is_new and shop.grid.table != NULL:
            least = min(least, least_into[shop.family[job]])
        elif is_new:
            least = min(least, shop.grid.change[job] if sizes[shop.family[job]] == 1 else 0)
        fleet.least_setup[job] = min(fleet.least_setup[job], least)
