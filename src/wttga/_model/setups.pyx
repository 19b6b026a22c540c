"""Check a shop's numbers and lay them out. Its `given` and `family` are set before."""

from libc.math cimport floor

from wttga._base.arena cimport take


cdef bint link_arcs(Shop* shop, int n, const double* pairs, int count, Arena* arena) noexcept nogil:
    """Take `count` pairs (before, after). False if one is no job, or if they form a circle."""
    cdef int k, arc, ready_count = 0, done = 0
    for k in range(2 * count):
        if not 0 <= pairs[k] < n:
            return False
    shop.has_precedence = count > 0
    shop.successors = group_arcs(n, pairs, count, 0, arena)
    shop.predecessors = group_arcs(n, pairs, count, 1, arena)
    cdef int* waiting = <int*>take(arena, 2 * n, sizeof(int))
    if arena.failed:
        return False
    cdef int* ready = waiting + n
    for k in range(n):
        waiting[k] = shop.predecessors.first[k + 1] - shop.predecessors.first[k]
        ready[ready_count] = k
        ready_count += waiting[k] == 0
    while done < ready_count:
        k = ready[done]
        done += 1
        for arc in range(shop.successors.first[k], shop.successors.first[k + 1]):
            waiting[shop.successors.job[arc]] -= 1
            if waiting[shop.successors.job[arc]] == 0:
                ready[ready_count] = shop.successors.job[arc]
                ready_count += 1
    return done == n


cdef Arcs group_arcs(int n, const double* pairs, int count, int side, Arena* arena) noexcept nogil:
    cdef Arcs arcs
    cdef int k, owner
    arcs.first = <int*>take(arena, n + 2, sizeof(int))
    arcs.job = <int32_t*>take(arena, count, sizeof(int32_t))
    if arena.failed:
        return arcs
    for k in range(count):
        arcs.first[<int>pairs[2 * k + side] + 2] += 1
    for k in range(n):
        arcs.first[k + 2] += arcs.first[k + 1]
    for k in range(count):
        owner = <int>pairs[2 * k + side]
        arcs.job[arcs.first[owner + 1]] = <int32_t>pairs[2 * k + 1 - side]
        arcs.first[owner + 1] += 1
    return arcs


cdef inline int cell_count(const Shop* shop) noexcept nogil:
    return shop.families * shop.families if shop.given.table != NULL else 0


cdef bint are_setups(Shop* shop, const double* values, int count, bint* whole) noexcept nogil:
    cdef int k
    for k in range(count):
        if not values[k] >= 0:
            return False
        whole[0] &= values[k] == floor(values[k])
        shop.has_setups |= values[k] > 0
        shop.has_forbidden |= values[k] == INFINITY
    return True


cdef bint check_delays(Shop* shop, int n, double start, bint* whole) noexcept nogil:
    """Note which kinds there are, and clear `whole` for a fraction. False for a bad number."""
    cdef const Delays* given = &shop.given
    cdef int job
    for job in range(n):
        if not given.release[job] < INFINITY:
            return False
        whole[0] &= given.release[job] <= start or given.release[job] == floor(given.release[job])
        shop.has_releases |= given.release[job] > start
    return (
        are_setups(shop, given.first, n, whole)
        and are_setups(shop, given.change, n, whole)
        and are_setups(shop, given.table, cell_count(shop), whole)
    )


cdef inline double unless_from(double setup, double limit) noexcept nogil:
    return setup if setup < limit else 0


cdef double longest_setups(const Shop* shop, int n, double below, Arena* arena) noexcept nogil:
    """The most that the setups below a limit can add to a schedule."""
    cdef const Delays* given = &shop.given
    cdef double* longest = <double*>take(arena, shop.families, sizeof(double))
    cdef double total = 0
    cdef int k
    if longest == NULL:
        return 0
    for k in range(cell_count(shop)):
        longest[k % shop.families] = max(
            longest[k % shop.families], unless_from(given.table[k], below)
        )
    for k in range(n):
        total += max(
            unless_from(given.first[k], below), unless_from(given.change[k], below),
            longest[shop.family[k]],
        )
    return total


cdef double needed_setups(const Shop* shop, int n, Arena* arena) noexcept nogil:
    """A finite time that the setups of every schedule add up to, at least."""
    cdef const Delays* given = &shop.given
    cdef double* entry = <double*>take(arena, shop.families, sizeof(double))
    cdef double first = INFINITY, total = 0, dearest = 0
    cdef int k
    if entry == NULL:
        return 0
    for k in range(shop.families):
        entry[k] = INFINITY
    for k in range(cell_count(shop)):
        if k // shop.families != k % shop.families:
            entry[k % shop.families] = min(entry[k % shop.families], given.table[k])
    for k in range(n):
        first = min(first, given.first[k])
        if given.table == NULL:
            entry[shop.family[k]] = min(entry[shop.family[k]], given.change[k])
    for k in range(shop.families):  # the dearest family to enter may go first
        total += unless_from(min(entry[k], dearest), INFINITY)
        dearest = max(entry[k], dearest)
    return total + unless_from(first, INFINITY)


cdef double least_above(const double* values, int count, double limit) noexcept nogil:
    cdef double least = INFINITY
    cdef int k
    for k in range(count):
        least = min(least, values[k] if values[k] > limit else INFINITY)
    return least


cdef void find_barrier(Shop* shop, int n, double busy, Arena* arena) noexcept nogil:
    """Find the least setup that dwarfs any schedule of the lesser ones. `busy` is without them."""
    cdef const Delays* given = &shop.given
    cdef double ordinary = 0
    busy += needed_setups(shop, n, arena)
    while True:
        shop.barrier = min(
            least_above(given.first, n, ordinary), least_above(given.change, n, ordinary),
            least_above(given.table, cell_count(shop), ordinary),
        )
        if dwarfs(shop.barrier, busy + n * ordinary):
            break
        ordinary = max(4 * shop.barrier, busy)
    shop.has_barriers = shop.has_forbidden or shop.barrier < INFINITY


cdef double* snapped(
    const Shop* shop, const double* setups, int count, double step, Arena* arena
) noexcept nogil:
    """Barriers are infinite until `raise_barriers`."""
    cdef double* on_grid = <double*>take(arena, count, sizeof(double))
    cdef int k
    for k in range(count if on_grid != NULL else 0):
        on_grid[k] = floor(setups[k] / step) * step if setups[k] < shop.barrier else INFINITY
    return on_grid


cdef double lay_on_grid(
    Shop* shop, int n, double step, double* least_setups, Arena* arena
) noexcept nogil:
    """Fill in what the search reads, after the grid's releases; `step` is 0 for whole numbers.

    Write each job's least setup, and return the longest delay, barriers aside.
    """
    cdef int families = shop.families, job
    cdef Delays* grid = &shop.grid
    grid.first, grid.change, grid.table = shop.given.first, shop.given.change, shop.given.table
    if step > 0:
        grid.first = snapped(shop, grid.first, n, step, arena)
        grid.change = snapped(shop, grid.change, n, step, arena)
        if grid.table != NULL:
            grid.table = snapped(shop, grid.table, families * families, step, arena)
    cdef Column* columns = <Column*>take(arena, families, sizeof(Column))
    if arena.failed:
        return 0
    for job in range(n):
        columns[shop.family[job]].jobs += 1
    if grid.table != NULL:
        survey_table(grid.table, families, columns)

    cdef double setups = 0, most
    cdef Column into
    for job in range(n):
        into = columns[shop.family[job]]
        if grid.table == NULL:
            into.mean = into.most = unless_from(grid.change[job], INFINITY)
            into.least = grid.change[job] if into.jobs == 1 else 0
        most = max(into.most, unless_from(grid.first[job], INFINITY))
        least_setups[job] = min(into.least, grid.first[job], most)
        shop.mean_setup += into.mean / n
        setups += most
        shop.last_release = max(shop.last_release, grid.release[job])
    return shop.last_release + setups


cdef void raise_barriers(Shop* shop, int n, double horizon, double weight) noexcept nogil:
    """`weight` is that of all jobs."""
    cdef int k
    shop.detour = DWARFS * horizon or 1
    shop.penalty = min(2.0 * (n + 1) * shop.detour * weight, 1e300) or 1
    for k in range(n):
        shop.grid.first[k] = min(shop.grid.first[k], shop.detour)
        shop.grid.change[k] = min(shop.grid.change[k], shop.detour)
    for k in range(cell_count(shop)):
        shop.grid.table[k] = min(shop.grid.table[k], shop.detour)


cdef struct Column:  # the setups into one family
    int jobs
    double least
    double mean
    double most


cdef void survey_table(const double* table, int families, Column* columns) noexcept nogil:
    cdef int before, after
    cdef double setup
    for after in range(families):
        columns[after].least = INFINITY
    for before in range(families):
        for after in range(families):
            setup = table[before * families + after]
            if setup == INFINITY:
                continue
            if before != after:
                columns[after].mean += setup / (families - 1)
            if before != after or columns[after].jobs > 1:
                columns[after].least = min(columns[after].least, setup)
                columns[after].most = max(columns[after].most, setup)
