"""Check a shop's numbers and lay them out. Its `given` and `family` are set before."""

from libc.math cimport INFINITY, floor, rint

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


cdef inline bint are_times(const double* values, int count, bint* whole) noexcept nogil:
    cdef int k
    for k in range(count):
        if not 0 <= values[k] < INFINITY:
            return False
        whole[0] &= values[k] == floor(values[k])
    return True


cdef double longest_delay(
    Shop* shop, int n, double start, bint* whole, Arena* arena
) noexcept nogil:
    """The most that waiting and setups can add to a schedule, or -1 for a bad number.

    Clears `whole` if there is a fraction.
    """
    cdef const Delays* given = &shop.given
    cdef int cells = shop.families * shop.families if given.table != NULL else 0, job, k
    cdef double wait = 0, setups = 0
    cdef double* longest = <double*>take(arena, shop.families, sizeof(double))
    if arena.failed or not (
        are_times(given.first, n, whole)
        and are_times(given.change, n, whole)
        and are_times(given.table, cells, whole)
    ):
        return -1
    for k in range(cells):
        longest[k % shop.families] = max(longest[k % shop.families], given.table[k])
    for job in range(n):
        if not given.release[job] < INFINITY:
            return -1
        whole[0] &= given.release[job] <= start or given.release[job] == floor(given.release[job])
        wait = max(wait, given.release[job] - start)
        setups += max(given.first[job], given.change[job], longest[shop.family[job]])
    shop.has_releases, shop.has_setups = wait > 0, setups > 0
    return wait + setups


cdef double* snapped(
    const double* values, int count, double origin, double step, Arena* arena
) noexcept nogil:
    cdef double* on_grid = <double*>take(arena, count, sizeof(double))
    cdef int k
    for k in range(count if on_grid != NULL else 0):
        on_grid[k] = rint(max(values[k] - origin, 0) / step) * step
    return on_grid


cdef double lay_on_grid(Shop* shop, int n, double start, double step, Arena* arena) noexcept nogil:
    """Fill in what the search reads; `step` is 0 for whole numbers. Return the longest delay."""
    cdef int families = shop.families, job
    cdef Delays* grid = &shop.grid
    grid[0] = shop.given
    grid.release = snapped(grid.release, n, start, step or 1, arena)
    if step > 0:
        grid.first = snapped(grid.first, n, 0, step, arena)
        grid.change = snapped(grid.change, n, 0, step, arena)
        if grid.table != NULL:
            grid.table = snapped(grid.table, families * families, 0, step, arena)
    shop.least_setup = <double*>take(arena, n, sizeof(double))
    cdef Column* columns = <Column*>take(arena, families, sizeof(Column))
    if arena.failed:
        return 0
    for job in range(n):
        columns[shop.family[job]].jobs += 1
    if grid.table != NULL:
        survey_table(grid.table, families, columns)

    cdef double setups = 0
    cdef Column into
    for job in range(n):
        into = columns[shop.family[job]]
        if grid.table == NULL:
            into.mean = into.most = grid.change[job]
            into.least = into.most if into.jobs == 1 else 0
        shop.least_setup[job] = min(into.least, grid.first[job])
        shop.mean_setup += into.mean / n
        setups += max(into.most, grid.first[job])
        shop.last_release = max(shop.last_release, grid.release[job])
    return shop.last_release + setups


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
            if before != after:
                columns[after].mean += setup / (families - 1)
            if before != after or columns[after].jobs > 1:
                columns[after].least = min(columns[after].least, setup)
                columns[after].most = max(columns[after].most, setup)
